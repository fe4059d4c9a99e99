#pragma once

#include "core/engines/run.h"
#include "tests/support/model_runs.h"
#include "tests/support/suite.h"

#include <QFile>

#include <algorithm>
#include <fstream>

// Small run files of GROMACS and OpenMM, for the suites that need no engine.
namespace p3m::test {

inline constexpr const char* smallMdp = "; A small run\n"
                                        "integrator = md\n"
                                        "CoulombType = pme ; on a mesh\n"
                                        "rcoulomb = 0.9\n"
                                        "rvdw = 0.8\n"
                                        "ewald_rtol = 1e-6\n"
                                        "fourier-spacing = 0.1\n"
                                        "fourier_nz = 17\n"
                                        "epsilon-r = 2\n"
                                        "epsilon-surface = 80\n"
                                        "pme-order =\n";

inline constexpr const char* smallMdrunLog = R"(  :-) GROMACS - gmx mdrun, 2022.5 (-:

Input Parameters:
   integrator                     = md
   pbc                            = xyz
   coulombtype                    = PME
   rcoulomb                       = 0.9
   epsilon-r                      = 2
   vdw-type                       = Cut-off
   rvdw                           = 0.8
   fourierspacing                 = 0.1
   fourier-nx                     = 20
   fourier-ny                     = 20
   fourier-nz                     = 17
   pme-order                      = 4
   ewald-rtol                     = 1e-06
   ewald-geometry                 = 0
   epsilon-surface                = 80
     qmmm-cp2k:
       active                     = false
grpopts:
   nrdf:        1317
)";

inline constexpr const char* smallSystemXml = R"(<?xml version="1.0" ?>
<System openmmVersion="7.7" type="System" version="1">
  <PeriodicBoxVectors><A x="2" y="0" z="0"/><B x="0" y="2" z="0"/><C x="0" y="0" z="3"/></PeriodicBoxVectors>
  <Particles><Particle mass="1"/><Particle mass="1"/><Particle mass="1"/></Particles>
  <Forces>
    <Force type="HarmonicBondForce"/>
    <Force alpha="0" cutoff=".9" ewaldTolerance=".0005" method="4" nx="0" ny="0" nz="0" type="NonbondedForce">
      <GlobalParameters><Parameter default=".5" name="lambda"/></GlobalParameters>
      <ParticleOffsets/>
      <Particles><Particle q="-2"/><Particle q="1"/><Particle q="1"/></Particles>
      <Exceptions><Exception p1="2" p2="0" q="-1"/><Exception p1="0" p2="1" q="0"/></Exceptions>
    </Force>
  </Forces>
</System>
)";

inline constexpr const char* smallStateXml = R"(<?xml version="1.0" ?>
<State openmmVersion="7.7" time="0" type="State" version="1">
  <PeriodicBoxVectors><A x="2.1" y="0" z="0"/><B x="0" y="2" z="0"/><C x="0" y="0" z="3"/></PeriodicBoxVectors>
  <Positions><Position x="0" y="0" z="0"/><Position x=".1" y="0" z="0"/><Position x="0" y=".1" z="1"/></Positions>
</State>
)";

/// A folder for run files.
class RunFolder {
public:
    std::filesystem::path write(const std::string& name, const std::string& text) const {
        std::ofstream(folder_.path(name.c_str()), std::ios::binary) << text;
        return folder_.path(name.c_str());
    }

    /// Adds conf.gro and topol.top.
    void writeWater(const ModelSystem& water = threeSiteWater()) const {
        write("conf.gro", groFileOf(water.configuration));
        write("topol.top", gromacsTopologyOf(water));
    }

private:
    EngineFolder folder_;
};

inline std::string edited(const char* text, const QString& from, const QString& to) {
    return QString(text).replace(from, to).toStdString();
}

inline std::string packedByGzip(const std::string& text) {
    const EngineFolder folder;
    folder.write("text", text);
    folder.run("gzip", {"text"});
    QFile file(folder.path("text.gz"));
    return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
}

inline bool mentions(const std::vector<std::string>& sentences, std::string_view text) {
    return std::ranges::any_of(sentences, [&](const std::string& one) { return one.find(text) != one.npos; });
}

/// What the run lacks, if opening it throws a MissingInput.
inline std::optional<Need> lackOf(const RunSource& source) {
    try {
        openRun(source);
    } catch (const MissingInput& missing) {
        return missing.need();
    }
    return std::nullopt;
}

} // namespace p3m::test
