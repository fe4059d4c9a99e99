#pragma once

#include "core/tune/search/slab_gap.h"
#include "core/tune/search_space.h"
#include "core/workbench/case.h"

#include <span>

// What tuning may change in a scenario, and what it must leave to the force field and the engine.
namespace p3m {

/// A cutoff that tuning keeps although it is not locked, since it belongs to the force field.
struct KeptCutoff {
    enum class Source {
        run,
        convention, ///< 1 nm, for a snapshot in physical units
        cell,       ///< the most that fits, where 1 nm does not
    };
    double value = 0;
    Source source = Source::run;
};

/// Nothing if the cutoff is locked or freed, or the system has no force field to speak of. It must fit
/// `otherFrames` too.
std::optional<KeptCutoff> keptCutoffOf(const Scenario& scenario, const SystemSummary& system,
                                       std::span<const Ensemble> otherFrames = {});

/// The space with only those orders and meshes that may be advised for a run.
SearchSpace within(const EngineLimits& advised, SearchSpace space);

/// The scenario's scheme and engine, with the settings that it locks.
SearchSpace searchSpaceOf(const Scenario& scenario, const Ensemble& ensemble);

/// The same with the kept cutoff, and within what the system's run allows. This is what tuning searches.
/// Throws an InputError if the run rules out the scheme or a locked cutoff.
SearchSpace searchSpaceOf(const Scenario& scenario, const SystemSummary& system,
                          std::span<const Ensemble> otherFrames = {});

/// For a slab, the space with a gap whose layers take a small share of the absolute target in all the frames.
/// A locked factor stays. An engine with ELC gets a wave number too, unless one is given. Without a gauge,
/// the layers are those of random charges.
SearchSpace withChosenGap(SearchSpace space, const Scenario& scenario, const SystemSummary& system,
                          std::span<const Ensemble> frames, double target, const LayerGauge& gauge = {});

} // namespace p3m
