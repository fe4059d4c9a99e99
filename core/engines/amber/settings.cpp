#include "core/engines/amber/settings.h"

#include "core/engines/amber/mesh_choice.h"
#include "core/engines/direct_tolerance.h"
#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::amber {
namespace {

constexpr std::array meshCountNames{"nfft1", "nfft2", "nfft3"};

bool isSet(const Assignments& settings, std::string_view name) {
    return settings.integer(name).value_or(0) != 0;
}

/// Amber takes 0 in place of these as a request for the default.
std::optional<double> unlessZero(const Assignments& settings, std::string_view name) {
    return settings.real(name).value_or(0) == 0 ? std::nullopt : settings.positive(name);
}

double cutoffOf(const Assignments& settings) {
    return unlessZero(settings, "es_cutoff").value_or(unlessZero(settings, "cut").value_or(8));
}

double toleranceOf(const Assignments& settings) {
    return settings.positive("dsum_tol").value_or(1e-5);
}

double alphaOf(const Assignments& settings) {
    if (const auto given = unlessZero(settings, "ew_coeff"))
        return *given;
    if (const auto alpha = alphaOfDirectTolerance(toleranceOf(settings), cutoffOf(settings)))
        return *alpha;
    settings.fail(settings.find("dsum_tol") != nullptr ? "dsum_tol"
                  : unlessZero(settings, "es_cutoff")  ? "es_cutoff"
                                                       : "cut",
                  "no α gives dsum_tol " + formatNumber(toleranceOf(settings)) + " at the cutoff " +
                      formatNumber(cutoffOf(settings)));
}

MeshSize meshIn(Program program, const Assignments& settings, const Cell& cell) {
    MeshSize mesh = meshChosenBy(program, cell, settings.positive("fft_grids_per_ang").value_or(1));
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (const int given = settings.integer(meshCountNames[axis], 0, limits::meshPerAxis).value_or(0);
            given > 0)
            mesh[axis] = given;
    return mesh;
}

/// An mdin file does not name its program. Most runs are on a GPU.
void chooseMesh(const Assignments& settings, const Cell& cell, Run& run) {
    const bool mayBeOnGpu =
        run.platform ? run.platform == Platform::gpu : run.method.order <= 4 && run.stepsPerMeshForce == 1;
    run.method.mesh = meshIn(mayBeOnGpu ? Program::pmemdCuda : Program::pmemd, settings, cell);
    const MeshSize inSander = meshIn(Program::sander, settings, cell);
    if (run.platform != Platform::gpu && inSander != run.method.mesh)
        run.warnings.push_back("The mesh " + formatMeshSize(run.method.mesh) + " is the one that " +
                               (mayBeOnGpu ? "pmemd.cuda" : "pmemd") + " chooses. sander would take " +
                               formatMeshSize(inSander) + ". The mdout file tells which a run had.");
}

Dynamics dynamicsOf(const Assignments& settings, const io::Prmtop& prmtop) {
    Dynamics dynamics{.isMinimisation = isSet(settings, "imin"), .masses = prmtop.masses};
    if (dynamics.isMinimisation)
        return dynamics;
    const double temperature = isSet(settings, "ntt")     ? settings.real("temp0").value_or(300)
                               : isSet(settings, "irest") ? 0
                                                          : settings.real("tempi").value_or(0);
    if (temperature > 0)
        dynamics.temperature = temperature;
    dynamics.hasBarostat = isSet(settings, "ntp");
    if (const double picoseconds = settings.real("dt").value_or(0.001); picoseconds > 0)
        dynamics.timeStep = 1000 * picoseconds;

    const int shake = settings.integer("ntc").value_or(1);
    const auto& molecules = prmtop.topology.particles.molecules;
    if (shake > 1 && molecules)
        dynamics.constraints = shake == 2 ? prmtop.bondsOfHydrogen : molecules->bonds;
    if (!dynamics.masses.empty()) // an extra point is built from its atoms
        std::erase_if(dynamics.constraints, [&](const Bond& bond) {
            return dynamics.masses[bond[0]] == 0 || dynamics.masses[bond[1]] == 0;
        });
    const Assignment* const exempt = settings.find("noshakemask");
    dynamics.hasOtherConstraints =
        isSet(settings, "ibelly") ||
        (shake > 1 && (!molecules || (exempt != nullptr && exempt->values.front().size() > 2)));
    return dynamics;
}

std::vector<std::string> unmodelledOf(const Assignments& settings, const io::Prmtop& prmtop, const Run& run) {
    std::vector<std::string> sentences;
    const auto addIf = [&](bool holds, const std::string& sentence) {
        if (holds)
            sentences.push_back(sentence);
    };
    addIf(run.stepsPerMeshForce > 1, noteOnSeveralTimeSteps("nrespa", run.stepsPerMeshForce));
    addIf(isSet(settings, "icfe"), "The run mixes two states (icfe). The charges here are all those of the "
                                   "prmtop file, at full strength.");
    addIf(isSet(settings, "ipol") || isSet(settings, "iamoeba"),
          "The atoms are polarisable. Only their point charges count here.");
    addIf(isSet(settings, "ifqnt"),
          "The quantum region (ifqnt) counts here with the charges of the prmtop file.");
    addIf(prmtop.hasExtraPoints, "Extra points count as particles here. Amber hands their forces, and the "
                                 "errors in them, on to the atoms that they are built from.");
    addIf(settings.integer("opt_infl") == 0,
          "opt_infl=0 asks sander for plain B-spline moduli. The figures here are for Amber's default, whose "
          "force error is within about 5% of that, and whose energy error is smaller.");
    addIf(run.method.order % 2 == 1 &&
              std::ranges::any_of(run.method.mesh, [](int points) { return points % 2 == 0; }),
          "At an odd order Amber leaves out the highest frequency of an even mesh, which is kept here.");
    addIf(settings.find("a") != nullptr,
          "&ewald gives a box of its own. The box here is that of the positions.");
    return sentences;
}

} // namespace

bool isMeshName(std::string_view name) {
    return io::isOneOf(
        name, {"ew_coeff", "dsum_tol", "nfft1", "nfft2", "nfft3", "order", "fft_grids_per_ang", "opt_infl"});
}

Assignments settingsOf(const Mdin& mdin) {
    for (const Assignment& misplaced : mdin.control.all)
        if (isMeshName(misplaced.name))
            throw InputError(describe(misplaced.line) + " belongs in &ewald. Amber stops at it in &cntrl.");
    for (const Assignment& misplaced : mdin.ewald.all)
        if (io::isOneOf(misplaced.name, {"cut", "es_cutoff"}))
            throw InputError(describe(misplaced.line) + " belongs in &cntrl. Amber stops at it in &ewald.");
    Assignments settings{mdin.control.all};
    settings.all.insert(settings.all.end(), mdin.ewald.all.begin(), mdin.ewald.all.end());
    return settings;
}

Assignments settingsOf(const Mdout& log, const std::string& fileName) {
    // What Amber does not print comes from its copy of the input.
    Assignments settings;
    for (const char* const name : {"ips", "ifqnt", "iamoeba", "opt_infl", "noshakemask", "skinnb"})
        if (log.echo)
            for (const Namelist* const list : {&log.echo->control, &log.echo->ewald})
                if (const Assignment* const assignment = list->find(name))
                    settings.all.push_back(*assignment);
    settings.all.insert(settings.all.end(), log.printed.all.begin(), log.printed.all.end());
    if (log.printed.find("temp0") != nullptr) // it is printed only for a thermostat, and ntt never is
        settings.all.push_back({"ntt", {"1"}, {}});
    requirePme(settings);
    for (const char* const name :
         {"nfft1", "nfft2", "nfft3", "cutoff", "ewald_coefficient", "interpolation_order"})
        if (!settings.positive(name))
            throw InputError(io::printable(fileName) +
                             " lacks some of its Ewald parameters. Give the mdin file.");

    const auto copy = [&](const char* from, const char* to, std::optional<double> value = {}) {
        Assignment assignment = *settings.find(from);
        assignment.name = to;
        if (value)
            assignment.values = {formatExact(*value)};
        settings.all.push_back(std::move(assignment));
    };
    copy("interpolation_order", "order");
    // Take each number from where it has the most digits, if those agree with the printed ones.
    if (std::abs(cutoffOf(settings) - *settings.real("cutoff")) > 5.1e-4)
        copy("cutoff", "es_cutoff");
    const double printed = *settings.real("ewald_coefficient");
    const auto isAsPrinted = [&](std::optional<double> alpha) {
        return alpha && std::abs(*alpha - printed) <= 5.1e-6;
    };
    const Assignment* const given = log.echo ? log.echo->ewald.find("ew_coeff") : nullptr;
    if (given != nullptr && isAsPrinted(io::numberIn(given->values.front())))
        copy("ewald_coefficient", "ew_coeff", io::numberIn(given->values.front()));
    else if (!isAsPrinted(alphaOfDirectTolerance(settings.real("dsum_tol").value_or(0), cutoffOf(settings))))
        copy("ewald_coefficient", "ew_coeff");
    return settings;
}

void requirePme(const Assignments& settings) {
    const auto refuseIf = [&](bool holds, const char* name, const std::string& what) {
        if (holds)
            settings.fail(name, std::string(name) + "=" + std::to_string(*settings.integer(name)) + " " +
                                    what + ", so this run has no mesh to check");
    };
    refuseIf(settings.integer("igb").value_or(0) > 0, "igb", "asks for an implicit solvent");
    refuseIf(settings.integer("ntb") == 0, "ntb", "leaves out the periodic box");
    refuseIf(settings.integer("ips").value_or(0) > 0, "ips", "asks for the isotropic periodic sum");
    refuseIf(settings.integer("use_pme") == 0, "use_pme", "turns PME off");
    refuseIf(settings.integer("ew_type") == 1, "ew_type", "asks for a plain Ewald sum");
    if (settings.integer("eedmeth").value_or(1) != 1)
        settings.fail("eedmeth", "only eedmeth=1 is modelled, which is Ewald's own real-space force");
}

Run runOf(const Assignments& settings, const io::Prmtop& prmtop, const Cell& cell,
          std::optional<Platform> platform, const std::string& fileName) {

    Run run{.engine = Engine::amber,
            .method = {.order = settings.integer("order", 3, limits::order).value_or(4),
                       .cutoff = cutoffOf(settings),
                       .scheme = Scheme::spme,
                       .influence = recordOf(Engine::amber).influence,
                       .meshOrigin = recordOf(Engine::amber).meshOrigin},
            .alpha = alphaOf(settings),
            .prefactor = prmtop.coulombConstant / unlessZero(settings, "dielc").value_or(1)};
    run.accuracy = unlessZero(settings, "ew_coeff") ? "ew_coeff " + formatNumber(run.alpha, 6)
                                                    : "dsum_tol " + formatNumber(toleranceOf(settings));
    run.platform = platform;
    run.dynamics = dynamicsOf(settings, prmtop);
    if (!run.dynamics.isMinimisation)
        run.stepsPerMeshForce = std::max(1, settings.integer("nrespa").value_or(1));
    chooseMesh(settings, cell, run);
    run.unmodelled = unmodelledOf(settings, prmtop, run);
    try {
        requireValid(run.method, cell);
    } catch (const InputError& error) {
        throw InputError(io::printable(fileName) + " cannot be checked. " + error.what());
    }
    return run;
}

} // namespace p3m::engines::amber
