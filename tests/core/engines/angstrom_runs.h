#pragma once

#include "core/engines/export.h"
#include "core/measure/validation.h"
#include "tests/core/engines/run_files.h"

#include <numeric>

// Small runs of Amber and NAMD: a water molecule, and a chain H-C-C-H, in a box of about 21 Å.
namespace p3m::test {

inline constexpr const char* smallPrmtop = R"(%VERSION  VERSION_STAMP = V0001.000
%FLAG POINTERS
%FORMAT(10I8)
       7       3       5       1       0       0       1       0       0       0
%FLAG CHARGE
%FORMAT(5E16.8)
 -1.45778400E+01  7.28892000E+00  7.28892000E+00  3.64446000E+00 -3.64446000E+00
 -1.82223000E+00  1.82223000E+00
%FLAG MASS
%FORMAT(5E16.8)
  1.60000000E+01  1.00800000E+00  1.00800000E+00  1.00800000E+00  1.20100000E+01
  1.20100000E+01  1.00800000E+00
%FLAG NUMBER_EXCLUDED_ATOMS
%FORMAT(10I8)
       2       1       1       3       2       1       1
%FLAG BONDS_INC_HYDROGEN
%FORMAT(10I8)
       0       3       1       0       6       1       3       6       2       9
      12       3      15      18       3
%FLAG BONDS_WITHOUT_HYDROGEN
%FORMAT(10I8)
      12      15       4
%FLAG DIHEDRALS_INC_HYDROGEN
%FORMAT(10I8)
       9      12      15      18       1
%FLAG EXCLUDED_ATOMS_LIST
%FORMAT(10I8)
       2       3       3       0       5       6       7       6       7       7
       0
)";

inline constexpr const char* smallInpcrd = R"(seven atoms
    7
   1.0000000   1.0000000   1.0000000   1.9500000   1.0000000   1.0000000
   0.7600000   1.9200000   1.0000000   5.0000000   5.0000000   5.0000000
   6.0000000   5.2000000   5.0000000   7.2000000   5.2000000   5.4000000
   8.1000000   5.6000000   5.5000000
  20.5000000  21.0000000  25.3000000  90.0000000  90.0000000  90.0000000
)";

inline constexpr const char* smallMdin = R"(A title with cut=3
 &CNTRL  ! in any case
   imin=0, cut = 9.0 dt=2.d-3,
   ntc=2, ntt=3, temp0=310., ntp=1,
   restraintmask=':1 & !@H=/x',
 &end
 &ewald skinnb=1.0,
 dsum_tol=1.d-6, nfft3=27 /
 &wt type='END' /
Hold these atoms
)";

inline constexpr const char* smallMdout = R"(          Amber 22 PMEMD                              2022

File Assignments:
|   MDIN: run.in
| INPCRD: start/small.rst7
|   PARM: small.parm7

 Here is the input file:

A title with cut=3
 &CNTRL  ! in any case
   imin=0, cut = 9.0 dt=2.d-3,
   ntc=2, ntt=3, temp0=310., ntp=1,
   restraintmask=':1 & !@H=/x',
 &end
 &ewald skinnb=1.0,
 dsum_tol=1.d-6, nfft3=27 /

   1.  RESOURCE   USE:
 NATOM  =       7 NTYPES =       3
   2.  CONTROL  DATA  FOR  THE  RUN
General flags:
     imin    =       0, nmropt  =       0
     dielc   =   1.00000, cut     =   9.00000, intdiel =   1.00000
     t       =   0.00000, dt      =   0.00200, vlimit  =  -1.00000
     temp0   = 310.00000, tempi   =   0.00000, gamma_ln=   2.00000
     ntp     =       1
     ntc     =       2, jfastw  =       0
     tol     =   0.00001
Ewald parameters:
     Box X =   20.500   Box Y =   21.000   Box Z =   25.300
     Alpha =   90.000   Beta  =   90.000   Gamma =   90.000
     NFFT1 =   24       NFFT2 =   24       NFFT3 =   27
     Cutoff=    9.000   Tol   =0.100E-05
     Ewald Coefficient =  0.34883
     Interpolation order =    4
| Running AMBER/MPI version on    4 nodes
   3.  ATOMIC COORDINATES AND VELOCITIES
   4.  RESULTS
   5.  TIMINGS
|  NonSetup CPU Time in Major Routines, Average for All Tasks:
|     Total            50.00
|  PME Nonbond Pairlist CPU Time, Average for All Tasks:
|     Total                5.00   10.00
|  PME Direct Force CPU Time, Average for All Tasks:
|     Total               25.00   50.00
|  PME Reciprocal Force CPU Time, Average for All Tasks:
|     Scalar Sum           2.00    4.00
|     FFT                  3.00    6.00
|     Total               10.00   20.00
)";

inline constexpr const char* smallPsf = R"(PSF

       7 !NATOM
       1 W    1    TIP3 OH2  OT    -0.800000       16.0000           0
       2 W    1    TIP3 H1   HT     0.400000        1.0080           0
       3 W    1    TIP3 H2   HT     0.400000        1.0080           0
       4 A    1    ETH  H1   HA     0.200000        1.0080           0
       5 A    1    ETH  C1   CT    -0.200000       12.0100           0
       6 A    1    ETH  C2   CT    -0.100000       12.0100           0
       7 A    1    ETH  H2   HA     0.100000        1.0080           0

       5 !NBOND: bonds
       1       2       1       3       4       5       5       6
       6       7
)";

/// Its cell is not the run's.
inline constexpr const char* smallPdb =
    R"(CRYST1   50.000   50.000   50.000  90.00  90.00  90.00 P 1           1
ATOM      1  OH2 TIP3    1       1.000   1.000   1.000  1.00  0.00
ATOM      2  H1  TIP3    1       1.950   1.000   1.000  1.00  0.00
ATOM      3  H2  TIP3    1       0.760   1.920   1.000  1.00  0.00
ATOM      4  H1  ETH     1       5.000   5.000   5.000  1.00  0.00
ATOM      5  C1  ETH     1       6.000   5.200   5.000  1.00  0.00
ATOM      6  C2  ETH     1       7.200   5.200   5.400  1.00  0.00
ATOM      7  H2  ETH     1       8.100   5.600   5.500  1.00  0.00
END
)";

inline constexpr const char* smallNamdConfiguration = R"(# A small run
set name small; set edge 21
structure     $name.psf
Coordinates   ${name}.pdb
exclude       scaled1-4
1-4scaling    0.5
cutoff        = [expr {$edge / 2 - 1.0}]  ;# the division is of integers
timestep      2
rigidBonds    all
fullElectFrequency 2  # NAMD drops this too
cellBasisVector1  20.5 0 0
cellBasisVector2  0 $edge 0
cellBasisVector3  0 0 25.3
cellOrigin        1 2 3
if {$edge > 30} {
  PMETolerance 1e-3
} else {
  PME yes
 PMEGridSpacing 1.0
}
PMEGridSizeZ 27 ;# odd
langevin on
langevinTemp 310
LangevinPiston on
minimize 100
run 1000
)";

inline constexpr const char* smallNamdLog = R"(Charm++> Running on 1 hosts
Info: NAMD 3.0 for Linux-x86_64-multicore-CUDA
Info: Running on 8 processors, 1 nodes, 1 physical nodes.
Info: Configuration file is run.namd
TCL: CUTOFF 3
Info: TIMESTEP               2
Info: PERIODIC CELL BASIS 1  20.5 0 0
Info: PERIODIC CELL BASIS 2  0 21 0
Info: PERIODIC CELL BASIS 3  0 0 25.3
Info: PERIODIC CELL CENTER   1 2 3
Info: EXCLUDE                SCALED ONE-FOUR
Info: 1-4 ELECTROSTATICS SCALED BY 0.5
Info: CUTOFF                 9
Info: HYDROGEN GROUP CUTOFF  2.5
Info: LANGEVIN DYNAMICS ACTIVE
Info: LANGEVIN TEMPERATURE   310
Info: LANGEVIN PISTON PRESSURE CONTROL ACTIVE
Info: PARTICLE MESH EWALD (PME) ACTIVE
Info: PME TOLERANCE               1e-06
Info: PME EWALD COEFFICIENT       0.348832
Info: PME INTERPOLATION ORDER     4
Info: PME GRID DIMENSIONS         24 24 27
Info: PME MAXIMUM GRID SPACING    1
Info: FULL ELECTROSTATIC EVALUATION FREQUENCY      2
Info: RIGID BONDS TO HYDROGEN : ALL
Info: COORDINATE PDB         small.pdb
Info: STRUCTURE FILE         small.psf
Info: 7 ATOMS
TCL: Minimizing for 100 steps
TCL: Running for 1000 steps
)";

/// Adds small.parm7, small.rst7, small.psf and small.pdb.
inline void writeSmallAtoms(const RunFolder& folder) {
    folder.write("small.parm7", smallPrmtop);
    folder.write("small.rst7", smallInpcrd);
    folder.write("small.psf", smallPsf);
    folder.write("small.pdb", smallPdb);
}

inline Configuration atomsOfRun(const OpenedRun& opened, std::int64_t index = 0) {
    const Frame frame = opened.trajectory->readFrame(index);
    return {frame.cell.value(), frame.positions, frame.charges, {}, frame.molecules};
}

struct RunFigures {
    double energy = 0; ///< as the engine computes it
    double forceError = 0;
};

inline RunFigures figuresOf(const OpenedRun& opened, std::int64_t frame = 0) {
    const Reference reference = computeReference(atomsOfRun(opened, frame), {opened.run.prefactor});
    const MeasuredPoint point =
        measureErrors(reference, opened.run.method, std::array{opened.run.alpha}).front();
    return {reference.nonbondedEnergy.value() + point.energyError.value(), point.total.value};
}

/// The lines for this run with another method and α.
inline EngineInput exportedFor(const OpenedRun& opened, const Method& method, double alpha) {
    const Configuration atoms = atomsOfRun(opened);
    return exportTo(opened.run.engine, {.ensemble = {atoms.cell, sumsOf(atoms.charges), opened.run.prefactor},
                                        .method = method,
                                        .alpha = alpha,
                                        .error = 0.01,
                                        .typicalForce = 20,
                                        .units = UnitSystem::real,
                                        .run = std::make_shared<Run>(opened.run)});
}

/// The text of one file after the edits to it.
inline std::string withEditsTo(const std::string& name, const std::string& text,
                               const std::vector<Edit>& edits) {
    std::vector<std::string> lines;
    for (const QString& line : QString::fromStdString(text).chopped(1).split('\n'))
        lines.push_back(line.toStdString() + "\n");
    lines.emplace_back();
    for (const Edit& edit : edits)
        if (edit.file == name) {
            for (std::size_t line = edit.line; line < edit.line + edit.remove; ++line)
                lines.at(line - 1).clear();
            lines.at(edit.line - 1).insert(0, edit.insert);
        }
    return std::accumulate(lines.begin(), lines.end(), std::string());
}

} // namespace p3m::test
