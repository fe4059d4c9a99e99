#include "core/engines/lammps/description.h"

#include "core/engines/lammps/details.h"
#include "core/engines/lammps/exclusion_floor.h"
#include "core/engines/lammps/hybrid_pairs.h"
#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/plain_ewald.h"
#include "core/engines/lammps/platforms.h"
#include "core/engines/lammps/self_force_phase.h"
#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"
#include "core/system/charges.h"

#include <numbers>

namespace p3m::engines::lammps {
namespace {

double prefactorOf(const ScriptState& settings, UnitSystem units) {
    constexpr double charmmPrefactor = 332.0716;
    const bool isCharmm = settings.pair.usesCharmmPrefactor && units == UnitSystem::real;
    return (isCharmm ? charmmPrefactor : unitsOf(units).prefactor) / settings.dielectric;
}

void requireFewNeighbours(const PairStyle& pair, const EstimatedSystem& system) {
    const double widths = pair.cutoff / system.cell.narrowestWidth();
    const double neighbours =
        4 * std::numbers::pi / 3 * std::pow(pair.cutoff, 3) * system.atoms / system.cell.volume();
    if (neighbours > limits::neighbours || widths > limits::cutoffInCellWidths)
        pair.command.fail(
            "the cutoff " + formatNumber(pair.cutoff, 6) + " spans " + formatNumber(widths) +
            " boxes, and gives each atom " + formatNumber(neighbours, 2) + " neighbours. The limit is " +
            (widths > limits::cutoffInCellWidths ? formatNumber(limits::cutoffInCellWidths) + " boxes"
                                                 : formatNumber(limits::neighbours) + " neighbours") +
            ". Check the units, and the size of the box");
}

/// INTEL looks the stencil up among 5000 points in a spacing, which costs about 1e-4 of the force.
void noteStencilTable(const OpenedStage& stage, Commands commands, RunDetails& details) {
    for (const Command& command : commands)
        if (command.name() == "package" && command.peek(1) == "intel")
            details.intelPackage = command;
    if (!hasIntelMesh(stage.settings.kspace.style, stage.platform) ||
        (details.intelPackage && !details.intelPackage->switchOf("pppm_table").value_or(true)))
        return;
    const auto charged = static_cast<double>(sumsOf(stage.frame.charges).charged);
    const double neighbourForce =
        details.system.chargeStrength / charged * std::pow(charged / details.system.cell.volume(), 2.0 / 3);
    details.stencilTableError = 1e-4 * neighbourForce;
    if (details.isFromLog) // its package line may be that of the command line
        details.intelPackage.reset();
}

double dipoleAlongZOf(const Frame& frame) {
    double dipole = 0;
    for (std::size_t atom = 0; atom < frame.charges.size(); ++atom)
        dipole += frame.charges[atom] * frame.positions[atom].z;
    return dipole;
}

/// Until October 2022, slabcorr in pppm.cpp took the height without its padding in the term −2πC·Q²·L²/12V.
void noteSlabEnergy(const OpenedStage& stage, Run& run) {
    constexpr double leastNetCharge = 0.01;
    constexpr int mendedInAnUpdate = 20220623;
    constexpr int firstMended = 20221103;
    const double charge = sumsOf(stage.frame.charges).net;
    const auto& release = stage.transcript.loggedRelease;
    if (!run.slab || std::abs(charge) < leastNetCharge || release >= firstMended)
        return;
    const Cell cell = stage.frame.cell.value_or(stage.meshBox);
    const double offset = std::numbers::pi * run.prefactor * squared(charge * cell.width(2)) *
                          (*run.slab - 1 / *run.slab) / (6 * cell.volume());
    const bool isCertain = release && release != mendedInAnUpdate;
    if (isCertain)
        run.slabEnergyOffset = offset;
    const std::string_view unit = unitsOf(stage.units).energy;
    run.warnings.push_back(
        "This slab has the net charge " + formatNumber(charge) + ", for which " +
        (isCertain ? "this release of LAMMPS prints" : "releases of LAMMPS before November 2022 print") +
        " an energy that is too high by " + formatNumber(offset, 5) + (unit.empty() ? "" : " ") +
        std::string(unit) + ". That changes with the slab factor, and leaves the forces right.");
}

void noteFloors(const OpenedStage& stage, const RunDetails& details, Run& run) {
    run.errorFloor = std::hypot(details.exclusionFloor, details.intelPackage ? 0 : details.stencilTableError);
    if (!run.reportedError)
        return;
    if (tableMatters(stage.settings.tableBits, details.system, run.method.cutoff, *run.reportedError))
        run.unmodelled.emplace_back(
            "At this accuracy LAMMPS's table of the real-space force adds to the error, which "
            "the measurement leaves out. pair_modify table 0 switches it off.");
    if (const auto floor = exclusionFloorWarning(details.exclusionFloor, *run.reportedError))
        run.unmodelled.push_back(*floor);
    // In water, that was up to 3e-5 kcal/mol for each molecule, which is the mesh's share at about this
    // accuracy.
    if (*run.reportedError < 2e-6 * twoChargeForce(stage.units))
        run.unmodelled.emplace_back(
            "At this accuracy LAMMPS's approximate erfc can shift the energy by more than the "
            "stated energy error, which leaves that out.");
    if (*run.reportedError < 3 * details.stencilTableError)
        run.unmodelled.push_back("The INTEL package's table of the stencil adds an error of roughly " +
                                 formatNumber(details.stencilTableError, 1) +
                                 " in the run's force units, which the measurement leaves out. pppm_table "
                                 "no, as an option of that package, switches it off.");
}

} // namespace

Run describeRun(const OpenedStage& stage, const Job& job) {
    const Transcript& transcript = stage.transcript;
    const StagePlan& plan = stage.stages.plans[stage.index];
    ScriptState settings = stage.settings;
    chooseSlabFactor(settings, stage.units, stage.meshBox);
    const KspaceSettings& kspace = settings.kspace;
    const Frame& frame = stage.frame;
    const double prefactor = prefactorOf(settings, stage.units);
    RunDetails details{.settings = settings,
                       .shared = stage.stages.shared.at(plan.stage.firstOfLines),
                       .units = stage.units,
                       .system = {stage.meshBox, static_cast<double>(frame.positions.size()),
                                  prefactor * sumsOf(frame.charges).squares},
                       .exclusionFloor = exclusionFloorOf(frame, prefactor, settings.pair),
                       .dipoleAlongZ = dipoleAlongZOf(frame),
                       .isFromLog = transcript.isLog};
    if (details.system.chargeStrength == 0)
        kspace.style.fail("no atom of this run has a charge");
    requireFewNeighbours(settings.pair, details.system);
    noteStencilTable(stage, transcript.upTo(plan.start), details);
    const LoggedRun& logged = plan.start.logged;
    const bool isLogged = logged.choice && (logged.choice->order == 0) == kspace.isEwald();
    const MeshChoice choice =
        isLogged ? *logged.choice : ownChoice(settings, stage.units, details.system, job);

    Run run{.engine = Engine::lammps,
            .method = {choice.mesh, choice.order, settings.pair.cutoff, kspace.scheme, kspace.isStaggered(),
                       Influence::lammps},
            .alpha = choice.alpha,
            .prefactor = prefactor,
            .slab = kspace.slab,
            .accuracy = io::printable(kspace.family) +
                        (kspace.absoluteAccuracy ? ", force " + formatNumber(*kspace.absoluteAccuracy, 6)
                                                 : " " + kspace.style.word(2)),
            .reportedError = choice.reportedError,
            .meshLines = {kspace.style.line},
            .unmodelled = settings.unmodelled,
            .warnings = transcript.warnings,
            .stage = stage.index,
            .platform = stage.platform,
            .ranks = logged.ranks,
            .times = logged.times,
            .isPlainEwald = kspace.isEwald()};
    if (kspace.family == "ewald/disp") // which reports just what it was asked for
        run.reportedError = askedErrorOf(kspace, stage.units);
    if (run.isPlainEwald) // so that the method is a valid one
        run.method = {MeshSize{8, 8, 8}, kspace.order, settings.pair.cutoff,
                      Scheme::ik,        false,        Influence::lammps};
    for (const StagePlan& other : stage.stages.plans)
        run.stages.push_back(other.stage);
    for (const Command& modifier : kspace.modifiers)
        if (modifier.line != run.meshLines.back())
            run.meshLines.push_back(modifier.line);
    run.warnings.insert(run.warnings.end(), settings.warnings.begin(), settings.warnings.end());
    if (transcript.isLog && !isLogged)
        run.warnings.push_back(
            transcript.fileName +
            " ends before LAMMPS reports its mesh, so α and the mesh come from LAMMPS's rule.");
    else if (!transcript.hasStarted())
        run.warnings.push_back(transcript.fileName + " starts no run. These are the settings at its end.");
    if (run.isPlainEwald)
        run.plainEwaldError = plainEwaldErrorOf(run, details, frame, job);
    noteSlabEnergy(stage, run);
    noteFloors(stage, details, run);
    if (const auto missing = missingCoulombWarning(settings.pair, transcript.upTo(plan.start), frame))
        run.unmodelled.push_back(*missing);
    if (const auto phase = selfForcePhaseWarning(run.method, frame.cell.value_or(stage.meshBox)))
        run.unmodelled.push_back(*phase);
    run.details = std::make_shared<const RunDetails>(std::move(details));
    return run;
}

} // namespace p3m::engines::lammps
