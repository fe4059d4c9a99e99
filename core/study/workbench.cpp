#include "core/study/workbench.h"

#include "core/measure/vacuum_gap.h"
#include "core/study/recent_results.h"
#include "core/study/warnings.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

namespace p3m {
namespace {

/// The settings that decide where the charges are, with all others at their defaults.
SystemSettings placementOf(const SystemSettings& system) {
    SystemSettings placement;
    placement.snapshot = system.snapshot;
    placement.box = system.box;
    if (!system.snapshot) {
        placement.charges = system.charges;
        placement.sums = system.sums;
        placement.arrangement = arrangementOf(system);
        placement.generator = system.generator;
    }
    return placement;
}

/// Even a small result counts for this many particles, which bounds how many are kept.
std::size_t weightOf(const Configuration& configuration) {
    return configuration.size() + 4000;
}

void requireComplete(const Inspection& inspection, const SnapshotSource& source) {
    const std::string name = source.path.string();
    const std::string noCell = "no cell. Give one with --box, such as --box 30 or --box 30,30,45";
    std::string noCharges = "no charges. Give them with --topology FILE";
    if (!inspection.typeNames.empty()) {
        noCharges += ", or with --type-charges NAME:CHARGE,… for its types";
        for (std::size_t type = 0; type < std::min<std::size_t>(inspection.typeNames.size(), 8); ++type)
            noCharges += (type == 0 ? " " : ", ") + inQuotes(inspection.typeNames[type]);
        noCharges += inspection.typeNames.size() > 8 ? " and more" : "";
    }
    if (!inspection.charges)
        throw MissingInput(Need::charges, name + " has " + noCharges +
                                              (inspection.cell ? "." : ". It also has " + noCell + "."));
    if (!inspection.cell)
        throw MissingInput(Need::cell, name + " has " + noCell + ".");
    if (inspection.charges->charged == 0)
        throw MissingInput(Need::charges, name +
                                              " has no charged particle, so there is no force and no error. "
                                              "Give charges with --topology or --type-charges.");
}

} // namespace

struct Workbench::Memory {
    /// A frame with the user's box applied. Without a cell or charges, `configuration` is only partly filled.
    struct LoadedFrame {
        Inspection inspection;
        Configuration configuration;
    };

    static constexpr std::size_t particleBudget = 500'000;
    RecentResults<SnapshotSource, Trajectory> trajectories{4};
    RecentResults<SystemSettings, const LoadedFrame> frames{particleBudget};
    RecentResults<SystemSettings, const Configuration> generated{particleBudget};
    RecentResults<SystemSettings, const Reference> references{particleBudget};
    RecentResults<SystemSettings, const Inhomogeneity> inhomogeneities{16};

    std::shared_ptr<Trajectory> trajectory(SnapshotSource source, const Job& job) {
        source.frame = 0;
        return trajectories.findOrMake(
            source, [&] { return openTrajectory(source.path, source.options, job); },
            [](const Trajectory&) { return std::size_t{1}; });
    }

    std::shared_ptr<const LoadedFrame> frame(const SystemSettings& system, const Job& job) {
        if (!system.snapshot)
            throw InputError("No snapshot is loaded.");
        const auto load = [&] {
            const std::shared_ptr<Trajectory> file = trajectory(*system.snapshot, job);
            Frame read = file->readFrame(system.snapshot->frame, job);
            if (system.box)
                read.cell = Cell(*system.box, read.cell ? read.cell->origin() : Vec3{});
            auto loaded = std::make_shared<LoadedFrame>();
            Inspection& inspection = loaded->inspection;
            inspection.format = file->format();
            inspection.particles = read.positions.size();
            inspection.cell = read.cell;
            if (!read.charges.empty())
                inspection.charges = sumsOf(read.charges);
            inspection.typeNames = std::move(read.typeNames);
            inspection.firstPosition = read.positions.empty() ? Vec3{} : read.positions.front();
            inspection.warnings = std::move(read.warnings);
            loaded->configuration = {read.cell.value_or(Cell()), std::move(read.positions),
                                     std::move(read.charges), std::move(read.ids)};
            if (inspection.cell && inspection.charges)
                warnOfSlab(vacuumGaps(loaded->configuration), inspection.warnings);
            return loaded;
        };
        return frames.findOrMake(placementOf(system), load,
                                 [](const LoadedFrame& loaded) { return weightOf(loaded.configuration); });
    }
};

Workbench::Workbench() : memory_(std::make_unique<Memory>()) {}
Workbench::~Workbench() = default;

Inspection Workbench::inspect(const SystemSettings& system, const Job& job) {
    Inspection inspection = memory_->frame(system, job)->inspection;
    const std::shared_ptr<Trajectory> file = memory_->trajectory(*system.snapshot, job);
    inspection.frames = file->knownFrameCount();
    inspection.units = system.units.value_or(file->units());
    inspection.prefactor = system.prefactor.value_or(unitsOf(inspection.units).prefactor);
    for (std::string& warning : file->warnings())
        inspection.warnings.push_back(std::move(warning));
    warnOfReinterpretedLengths(file->units(), inspection.units, inspection.warnings);
    if (inspection.charges)
        warnOfNetCharge(*inspection.charges, inspection.warnings);
    return inspection;
}

std::size_t Workbench::frameCount(const SystemSettings& system, const Job& job) {
    return system.snapshot ? memory_->trajectory(*system.snapshot, job)->frameCount(job) : 1;
}

SystemSummary Workbench::summary(const SystemSettings& system, const Job& job) {
    SystemSummary summary;
    if (system.snapshot) {
        const Inspection& inspection = summary.snapshot.emplace(inspect(system, job));
        requireComplete(inspection, *system.snapshot);
        summary.ensemble = {*inspection.cell, *inspection.charges, inspection.prefactor};
        summary.particles = static_cast<std::int64_t>(inspection.particles);
        summary.units = inspection.units;
        summary.warnings = inspection.warnings;
    } else {
        if (!system.sums)
            requireValid(system.charges);
        summary.units = system.units.value_or(UnitSystem::reduced);
        summary.ensemble = {Cell(system.box.value_or(CellShape{})),
                            system.sums.value_or(sumsOf(system.charges)),
                            system.prefactor.value_or(unitsOf(summary.units).prefactor)};
        summary.particles = system.sums ? system.sums->charged : particleCount(system.charges);
        warnOfNetCharge(summary.ensemble.charges, summary.warnings);
        if (system.arrangement == Arrangement::slab)
            warnOfSlab({0, 0, 0.75}, summary.warnings);
    }
    requireValid(summary.ensemble.charges);
    requireValid(Interaction{summary.ensemble.prefactor, system.epsilon});
    warnOfFewCharges(summary.ensemble.charges, summary.warnings);
    return summary;
}

std::shared_ptr<const Configuration> Workbench::configuration(const SystemSettings& system, const Job& job) {
    if (system.snapshot) {
        const auto loaded = memory_->frame(system, job);
        requireComplete(loaded->inspection, *system.snapshot);
        return {loaded, &loaded->configuration};
    }
    if (system.sums)
        throw InputError("N and Q² alone give no charges to place and measure. Give a charge set with "
                         "--charges, or a snapshot.");
    const auto make = [&] {
        return std::make_shared<Configuration>(generate(
            arrangementOf(system), system.charges, Cell(system.box.value_or(CellShape{})), system.generator));
    };
    return memory_->generated.findOrMake(placementOf(system), make, weightOf);
}

std::shared_ptr<const Reference> Workbench::reference(const SystemSettings& system, const Job& job) {
    const auto make = [&] {
        const Interaction interaction{summary(system, job.silent()).ensemble.prefactor, system.epsilon};
        return std::make_shared<Reference>(
            computeReference(*configuration(system, job.silent()), interaction, system.sampling, job));
    };
    return memory_->references.findOrMake(system, make,
                                          [](const Reference& made) { return weightOf(made.charged); });
}

std::shared_ptr<const Reference> Workbench::knownReference(const SystemSettings& system) const {
    return memory_->references.find(system);
}

Inhomogeneity Workbench::inhomogeneity(const SystemSettings& system, const Job& job) {
    const auto make = [&] {
        const Ensemble ensemble = summary(system, job).ensemble;
        const double radius = std::min(ensemble.neighbourDistance(), ensemble.cell.narrowestWidth()) / 2;
        return std::make_shared<Inhomogeneity>(
            measureInhomogeneity(*configuration(system, job), radius, job));
    };
    return *memory_->inhomogeneities.findOrMake(placementOf(system), make,
                                                [](const Inhomogeneity&) { return std::size_t{1}; });
}

void Workbench::clear() {
    memory_->trajectories.clear();
    memory_->frames.clear();
    memory_->generated.clear();
    memory_->references.clear();
    memory_->inhomogeneities.clear();
}

std::vector<SystemSettings> measuredSystems(Workbench& workbench, const Scenario& scenario, const Job& job) {
    requireValid(scenario);
    SystemSettings system = scenario.system;
    std::vector<SystemSettings> systems;
    if (!system.snapshot) {
        for (int seed = 0; seed < scenario.seeds; ++seed, ++system.generator.seed)
            systems.push_back(system);
        return systems;
    }
    if (!scenario.frames)
        return {system};
    const auto count = static_cast<std::int64_t>(workbench.frameCount(system, job));
    const auto fromStart = [&](std::int64_t frame) { return frame < 0 ? frame + count : frame; };
    const FrameRange& range = *scenario.frames;
    const std::int64_t first = fromStart(range.first);
    const std::int64_t last =
        std::min(fromStart(range.last), count - 1); // so that the last share of a split may overrun
    if (first < 0 || first > last)
        throw InputError("There are no frames from " + std::to_string(range.first) + " to " +
                         std::to_string(range.last) + " in " + system.snapshot->path.string() +
                         ", whose frames are 0 to " + std::to_string(count - 1) + ".");
    for (std::int64_t taken = 0; taken <= (last - first) / range.step; ++taken) {
        system.snapshot->frame = first + taken * range.step;
        systems.push_back(system);
    }
    return systems;
}

} // namespace p3m
