#include "core/io/other_programs.h"

#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// Whether a line starts with one of the phrases, in any case and with any blanks between their words.
bool hasLineStarting(const InputFile& file, std::initializer_list<std::string_view> phrases) {
    return std::ranges::any_of(file.headLines(), [&](std::string_view line) {
        line = trimmed(line);
        if (line.empty() || isDigit(line.front()) || line.front() == '-')
            return false;
        return std::ranges::any_of(phrases, [&](std::string_view phrase) {
            for (std::string_view rest = line; !phrase.empty(); phrase = after(phrase, ' ')) {
                if (!startsWithWord(rest, before(phrase, ' ')))
                    return false;
                rest = trimmed(rest.substr(std::min(rest.size(), rest.find_first_of(" \t"))));
            }
            return true;
        });
    });
}

/// "import a, module.b as c" or "from simtk.module import d", also within the quotes of a notebook.
bool importsModule(const InputFile& file, std::string_view module) {
    const auto isImported = [&](std::string_view item) {
        const std::string_view name = item.substr(0, item.find_first_of(" \t\\\";"));
        return std::ranges::count(splitAt(name, '.'), module) > 0;
    };
    return file.head().find(module) != std::string_view::npos &&
           std::ranges::any_of(file.headLines(), [&](std::string_view line) {
               line = trimmed(before(line, '#'));
               line.remove_prefix(line.starts_with('"') ? 1 : 0);
               return (line.starts_with("import ") ||
                       (line.starts_with("from ") && line.find(" import") != std::string_view::npos)) &&
                      std::ranges::any_of(splitAt(after(line, ' '), ','), isImported);
           });
}

bool isCharmmRun(const InputFile& file) {
    return file.head().find("Chemistry at HARvard Macromolecular Mechanics") != std::string_view::npos ||
           (hasLineStarting(file, {"*"}) &&
            hasLineStarting(file,
                            {"read rtf", "read psf", "read coor", "open read", "open unit", "stream"}) &&
            hasLineStarting(file, {"nbon", "dyna", "mini", "ener", "crys", "stop"}));
}

bool isCp2kRun(const InputFile& file) {
    return hasLineStarting(file, {"cp2k|"}) ||
           (hasLineStarting(file, {"&force_eval", "&global"}) && hasLineStarting(file, {"&end"}));
}

/// CONTROL, FIELD or OUTPUT.
bool isDlPolyRun(const InputFile& file) {
    return (hasLineStarting(file, {"ensemble", "finish", "coul_method"}) &&
            hasLineStarting(file, {"ewald prec", "ewald sum", "spme", "coul_method", "rcut", "cutoff"}) &&
            hasLineStarting(file, {"timestep", "steps", "time_run", "temperature"})) ||
           (hasLineStarting(file, {"molecul"}) && hasLineStarting(file, {"nummol"})) ||
           std::ranges::any_of(file.headLines(), [](std::string_view line) {
               return trimmed(line).starts_with("**") && line.find("DL_POLY") != std::string_view::npos;
           });
}

struct OtherProgram {
    bool (*recognises)(const InputFile& file);
    std::string_view what;
    std::string_view way; ///< code ends it, with no full stop to be copied with it
};

constexpr auto otherPrograms = std::to_array<OtherProgram>({
    {[](const InputFile& file) { return importsModule(file, "openmm"); },
     "an OpenMM script, which is never run here",
     "Let it write its System and State, once the Simulation has its positions. Then open system.xml, with "
     "state.xml as --snapshot:\n"
     "import openmm, pathlib\n"
     "pathlib.Path('system.xml').write_text(openmm.XmlSerializer.serialize(simulation.system))\n"
     "pathlib.Path('state.xml').write_text(openmm.XmlSerializer.serialize("
     "simulation.context.getState(getPositions=True)))"},
    {[](const InputFile& file) { return importsModule(file, "hoomd"); },
     "a HOOMD-blue script, which is never run here",
     "Let it write its state, and open that with p3mx validate. Give its resolution as --mesh, its order as "
     "--order, r_cut as --cutoff, and lammps as --influence. HOOMD-blue chooses α itself, near the "
     "estimate's "
     "best. This line writes the state:\n"
     "hoomd.write.GSD.write(state=simulation.state, filename='state.gsd')"},
    {[](const InputFile& file) { return importsModule(file, "espressomd"); },
     "an ESPResSo script, which is never run here",
     "Let it write its charges once P3M is tuned, and open that table with p3mx validate. Give espresso as "
     "--engine and box_l as --box. From the solver's get_params(), give mesh as --mesh, cao as --order, "
     "r_cut as "
     "--cutoff, alpha as --alpha and prefactor as --prefactor. These lines write the table:\n"
     "import numpy\n"
     "numpy.savetxt('state.txt', [[*p.pos, p.q] for p in system.part], header='x y z q')"},
    {isCharmmRun, "an input or output of CHARMM, whose runs are not read",
     "Open its CRD, PDB or DCD file with p3mx validate. Give the PSF as --topology, spme as --scheme, and "
     "the "
     "crystal as --box if that file has none. From CHARMM's output, give FFTX, FFTY and FFTZ as --mesh, "
     "ORDER as "
     "--order, CTOFNB as --cutoff and KAPPA as --alpha."},
    {isCp2kRun, "an input or output of CP2K, whose runs are not read",
     "For a force field with SPME, open its XYZ, PDB or DCD file with p3mx validate. Give the PSF as "
     "--topology, "
     "or each &CHARGE in --type-charges, ABC as --box and real as --units. From &EWALD, give GMAX as --mesh, "
     "O_SPLINE as --order, and in Å RCUT as --cutoff and ALPHA as --alpha. The result is for ik with the "
     "best "
     "influence function, so CP2K's own error is larger."},
    {isDlPolyRun, "a CONTROL, FIELD or OUTPUT file of DL_POLY, whose runs are not read",
     "Convert its CONFIG or REVCON file, and open that with p3mx validate. Give the charges in FIELD, by "
     "element, as "
     "--type-charges, real as --units and spme as --scheme. From OUTPUT, give the Ewald convergence "
     "parameter as "
     "--alpha, the last kmax values marked (x2) as --mesh, the B-spline order as --order and the real space "
     "cutoff as "
     "--cutoff. "
     "ASE converts it:\n"
     "ase convert -i dlp4 CONFIG out.extxyz --arrays numbers,positions"},
});

} // namespace

std::optional<std::string> wayForOtherProgram(const InputFile& file) {
    for (const OtherProgram& program : otherPrograms)
        if (program.recognises(file))
            return file.name() + " is " + std::string(program.what) + ". " + std::string(program.way);
    return std::nullopt;
}

} // namespace p3m::io
