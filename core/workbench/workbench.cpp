#include "core/workbench/workbench.h"

#include "core/measure/image_layers.h"
#include "core/measure/rms_statistics.h"
#include "core/mesh/slab_geometry.h"
#include "core/snapshot/shuffled_charges.h"
#include "core/structure/looks_molecular.h"
#include "core/support/input_error.h"
#include "core/workbench/loaded_frame.h"
#include "core/workbench/shared_results.h"

#include <algorithm>

namespace p3m {
namespace {

/// The settings that decide where the charges are, with all others at their defaults.
SystemSettings placementOf(const SystemSettings& system) {
    SystemSettings placement;
    placement.snapshot = system.snapshot;
    placement.box = system.box;
    placement.shuffle = system.shuffle;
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

/// The settings that the exact forces depend on, but for a factor.
SystemSettings withUnitPrefactor(const SystemSettings& system) {
    SystemSettings unit = placementOf(system);
    unit.epsilon = system.epsilon;
    unit.sampling = system.sampling;
    unit.prefactor = 1;
    unit.periodicity = system.periodicity;

    return unit;
}

SystemSettings unshuffled(SystemSettings system) {
    system.shuffle = false;
    return system;
}

bool isSlabSystem(const SystemSettings& system, const Run* run) {
    return system.periodicity == Periodicity::xy || (run != nullptr && run->slab);
}

Periodicity periodicityOf(const SystemSummary& summary) {
    return summary.isSlab() ? Periodicity::xy : Periodicity::xyz;
}

/// The one axis across which these vacuumGaps() make a slab, if there is one.
std::optional<std::size_t> vacuumAxisOf(const Vec3& gaps) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (gaps[axis] >= 0.25 && gaps[(axis + 1) % 3] == 0 && gaps[(axis + 2) % 3] == 0)
            return axis;
    return std::nullopt;
}

void notePeriodicity(const LoadedFrame& frame, bool isSlab, Inspection& inspection) {
    const auto [alongX, alongY, alongZ] = frame.periodic;
    if (!alongX || !alongY || !(alongZ || isSlab))
        inspection.notes.push_back({NoteKind::openAxes, {1.0 * alongX, 1.0 * alongY, 1.0 * alongZ}});
    if (isSlab)
        return;
    const std::optional<std::size_t> axis = vacuumAxisOf(frame.gaps);
    inspection.suggestsSlab = (alongX && alongY && !alongZ) || axis == 2U;
    if (axis)
        inspection.notes.push_back({NoteKind::vacuumGap, {frame.gaps[*axis], static_cast<double>(*axis)}});
    else if (inspection.suggestsSlab)
        inspection.notes.push_back({NoteKind::openAlongZ});
}

void noteNetCharge(const ChargeSums& charges, Notes& notes) {
    if (hasChargeBeyondRounding(charges))
        notes.push_back({NoteKind::netCharge, {charges.net}});
}

double generatedHeight(Workbench& workbench, const SystemSettings& system, const Cell& cell, const Job& job) {
    return hasStructure(system) ? filledHeight(*workbench.configuration(system, job)) : cell.edge(2);
}

/// All that a remembered result depends on.
struct SystemKey {
    SystemSettings settings;
    FileIdentities files;
    std::optional<Slab> slab = {};
    ReferenceSum sum = ReferenceSum::fast;
    bool operator==(const SystemKey&) const = default;
};

} // namespace

struct Workbench::Memory {
    static constexpr std::size_t particleBudget = 500'000;
    /// Enough for the present system and every pin, several times over.
    static constexpr std::size_t smallResults = 4 * mostPins;

    SharedResults<SnapshotSource, OpenSnapshot> snapshots{mostPins + 2};
    SharedResults<SystemKey, LoadedFrame> frames{
        particleBudget, [](const LoadedFrame& loaded) { return weightOf(loaded.configuration); }};
    SharedResults<SystemKey, Configuration> generated{particleBudget, weightOf};
    SharedResults<SystemKey, Reference> unitReferences{
        particleBudget, [](const Reference& reference) { return weightOf(reference.charged); }};
    SharedResults<SystemKey, Reference> scaledReferences{
        particleBudget / 2, [](const Reference& reference) { return weightOf(reference.charged); }};
    SharedResults<SystemKey, ForceScale> unitScales{smallResults};
    SharedResults<SystemKey, Inhomogeneity> inhomogeneities{smallResults};
    SharedResults<SystemKey, bool> molecularLooks{smallResults};
    SharedResults<SystemKey, SnapshotEstimate> snapshotEstimates{2};
    SharedResults<SystemKey, double> unitLayerErrors{smallResults};

    std::shared_ptr<const OpenSnapshot> snapshot(const SystemSettings& system, const Job& job) {
        if (!system.snapshot)
            throw InputError("No snapshot is loaded.");
        SnapshotSource source = *system.snapshot;
        source.frame = 0;
        const auto open = [&](const Job& opening) { return openSnapshot(source, opening); };
        auto known = snapshots.findOrMake(source, job, open);
        if (areUnchanged(known->files))
            return known;
        snapshots.forget(known);
        return snapshots.findOrMake(source, job, open);
    }

    SystemKey keyOf(const SystemSettings& settings, const Job& job) {
        return {settings, settings.snapshot ? snapshot(settings, job.silent())->files : FileIdentities{}};
    }

    std::shared_ptr<const LoadedFrame> frame(const OpenSnapshot& file, const SystemSettings& system,
                                             const Job& job) {
        return frames.findOrMake({placementOf(unshuffled(system)), file.files}, job, [&](const Job& loading) {
            return loadFrame(file, system.snapshot->frame, system.box, loading);
        });
    }
};

Workbench::Workbench() : memory_(std::make_unique<Memory>()) {}
Workbench::~Workbench() = default;

Inspection Workbench::inspect(const SystemSettings& system, const Job& job) {
    const auto opened = memory_->snapshot(system, job);
    const auto frame = memory_->frame(*opened, system, job);
    Inspection inspection = frame->inspection;
    const Trajectory* file = opened->trajectory.get();
    inspection.frames = file->knownFrameCount();
    inspection.units = system.units.value_or(file->units());
    inspection.unitsAreGuessed = file->unitsAreGuessed() && !system.units && !system.prefactor;
    const Run* run = opened->run.get();
    const bool isSlab = isSlabSystem(system, run);
    notePeriodicity(*frame, isSlab, inspection);
    const bool isAsInRun = run != nullptr && inspection.units == file->units();
    inspection.prefactor =
        system.prefactor.value_or(isAsInRun ? run->prefactor : unitsOf(inspection.units).prefactor);
    if (run != nullptr) {
        addSentences(NoteKind::run, run->warnings, inspection.notes);
        addSentences(NoteKind::leftOut, run->unmodelled, inspection.notes);
    }
    addSentences(NoteKind::file, file->warnings(), inspection.notes);
    const Units& stated = unitsOf(file->units());
    if (const Units& used = unitsOf(inspection.units);
        stated.nanometres && used.nanometres && stated.nanometres != used.nanometres)
        inspection.notes.push_back(
            {NoteKind::reinterpretedLengths,
             {},
             {std::string(stated.length), std::string(used.name), std::string(used.length)}});
    if (inspection.charges && !isSlab)
        noteNetCharge(*inspection.charges, inspection.notes);
    return inspection;
}

std::size_t Workbench::frameCount(const SystemSettings& system, const Job& job) {
    return system.snapshot ? memory_->snapshot(system, job)->trajectory->frameCount(job) : 1;
}

SystemSummary Workbench::summary(const SystemSettings& system, const Job& job) {
    SystemSummary summary;
    if (system.snapshot) {
        const Inspection& inspection = summary.snapshot.emplace(inspect(system, job));
        requireComplete(inspection, *system.snapshot);
        summary.ensemble = {*inspection.cell, *inspection.charges, inspection.prefactor};
        if (isSlabSystem(system, inspection.run.get()))
            summary.ensemble.height = inspection.filledHeight;
        summary.particles = static_cast<std::int64_t>(inspection.particles);
        summary.units = inspection.units;
        summary.notes = inspection.notes;
    } else {
        if (!system.sums)
            requireValid(system.charges);
        summary.units = system.units.value_or(UnitSystem::reduced);
        summary.ensemble = {Cell(system.box.value_or(CellShape{})),
                            system.sums.value_or(sumsOf(system.charges)),
                            system.prefactor.value_or(unitsOf(summary.units).prefactor)};
        summary.particles = system.sums ? system.sums->charged : particleCount(system.charges);
        if (system.periodicity == Periodicity::xy) {
            summary.ensemble.height = generatedHeight(*this, system, summary.ensemble.cell, job);
        } else {
            noteNetCharge(summary.ensemble.charges, summary.notes);
            if (system.arrangement == Arrangement::slab)
                summary.notes.push_back({NoteKind::vacuumGap, {0.75, 2}});
        }
    }
    requireValid(summary.ensemble.charges);
    requireValid(Interaction{summary.ensemble.prefactor, system.epsilon, periodicityOf(summary)});
    if (summary.isSlab())
        requireUpright(summary.ensemble.cell);
    if (system.shuffle)
        summary.notes.push_back({NoteKind::shuffled});
    if (const auto charged = static_cast<double>(summary.ensemble.charges.charged); charged < 50)
        summary.notes.push_back({NoteKind::fewCharges, {charged}});
    return summary;
}

std::shared_ptr<const Configuration> Workbench::configuration(const SystemSettings& system, const Job& job) {
    if (system.shuffle)
        return memory_->generated.findOrMake(
            memory_->keyOf(placementOf(system), job), job,
            [&](const Job& placing) { return shuffledCharges(*configuration(unshuffled(system), placing)); });
    if (system.snapshot) {
        const auto loaded = memory_->frame(*memory_->snapshot(system, job), system, job);
        requireComplete(loaded->inspection, *system.snapshot);
        return {loaded, &loaded->configuration};
    }
    if (system.sums)
        throw InputError("N and Q² alone give no charges to place and measure. Give a charge set with "
                         "--charges, or a snapshot.");
    return memory_->generated.findOrMake({placementOf(system), {}}, job, [&](const Job&) {
        return generate(arrangementOf(system), system.charges, Cell(system.box.value_or(CellShape{})),
                        system.generator);
    });
}

std::shared_ptr<const Reference> Workbench::reference(const SystemSettings& system, const Job& job,
                                                      ReferenceSum sum) {
    const SystemSummary whole = summary(system, job.silent());
    const double prefactor = whole.ensemble.prefactor;
    SystemKey key = memory_->keyOf(withUnitPrefactor(system), job);
    key.sum = sum;
    auto unit = memory_->unitReferences.findOrMake(key, job, [&](const Job& summing) {
        const auto compute = sum == ReferenceSum::plain ? computeReference : computeFastReference;
        return compute(*configuration(system, summing.silent()), {1, system.epsilon, periodicityOf(whole)},
                       system.sampling, summing);
    });
    if (prefactor == 1)
        return unit;
    key.settings.prefactor = prefactor;
    return memory_->scaledReferences.findOrMake(key, job,
                                                [&](const Job&) { return withPrefactor(*unit, prefactor); });
}

SnapshotEstimate Workbench::snapshotEstimate(const SystemSettings& system, const std::optional<Slab>& slab,
                                             const Job& job) {
    SystemKey key = memory_->keyOf(placementOf(system), job);
    if (slab)
        key.slab = Slab{slab->factor};
    const auto prepare = [&](const Job& preparing) {
        const auto charges = configuration(system, preparing.silent());
        if (!slab)
            return SnapshotEstimate(*charges, 1, preparing);
        Configuration padded = *charges;
        padded.cell = meshCellOf(padded.cell, {.slab = slab});
        return SnapshotEstimate(padded, 1, preparing);
    };
    return memory_->snapshotEstimates.findOrMake(key, job, prepare)
        ->withPrefactor(summary(system, job.silent()).ensemble.prefactor);
}

double Workbench::layerError(const SystemSettings& system, const Slab& slab, const Job& job) {
    SystemSettings sample = withUnitPrefactor(system);
    sample.sampling = {2000, 2000};
    SystemKey key = memory_->keyOf(sample, job);
    key.slab = slab;
    const auto measure = [&](const Job& measuring) {
        const auto exact = reference(sample, measuring);
        return RmsStatistics(*exact).of(layerForceErrors(*exact, slab, measuring.silent())).value;
    };
    return summary(system, job.silent()).ensemble.prefactor *
           *memory_->unitLayerErrors.findOrMake(key, job, measure);
}

ForceScale Workbench::forceScale(const SystemSettings& system, const Job& job) {
    const double prefactor = summary(system, job.silent()).ensemble.prefactor;
    const SystemSettings unit = withUnitPrefactor(system);
    ForceScale scale =
        *memory_->unitScales.findOrMake(memory_->keyOf(unit, job), job, [&](const Job& summing) {
            return forceScaleOf(summary(unit, summing.silent()).ensemble, *reference(unit, summing));
        });
    scale.force *= prefactor;
    return scale;
}

Inhomogeneity Workbench::inhomogeneity(const SystemSettings& system, const Job& job) {
    const auto measure = [&](const Job& measuring) {
        const auto charges = configuration(system, measuring);
        const Ensemble ensemble{charges->cell, sumsOf(charges->charges)};
        requireValid(ensemble.charges);
        const double radius = std::min(ensemble.neighbourDistance(), ensemble.cell.narrowestWidth()) / 2;
        return measureInhomogeneity(*charges, radius, measuring);
    };
    return *memory_->inhomogeneities.findOrMake(memory_->keyOf(placementOf(system), job), job, measure);
}

bool Workbench::lacksBonds(const SystemSettings& system, const Job& job) {
    if (!system.snapshot || system.shuffle)
        return false;
    return *memory_->molecularLooks.findOrMake(
        memory_->keyOf(placementOf(system), job), job, [&](const Job& looking) {
            const auto charges = configuration(system, looking);
            const auto& molecules = charges->molecules;
            // A run without bonds really excludes nothing, while a snapshot may only have left them out.
            const bool isTold =
                molecules && (!molecules->exclusions.empty() || !system.snapshot->run.empty());
            return !isTold && looksMolecular(*charges);
        });
}

} // namespace p3m
