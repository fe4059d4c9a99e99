#pragma once

#include "core/engines/engine.h"
#include "core/estimate/ensemble.h"

#include <functional>
#include <optional>

// Chooses the gap between a slab and its images. See docs/tuning.md.
namespace p3m {

/// The slab factors to choose from.
struct GapRange {
    double lowest = 1;
    double highest = 1;
};

/// Those that the engine takes, and that keep the images beyond the cutoff.
GapRange gapRangeOf(const Ensemble& ensemble, const std::optional<Engine>& engine, double cutoff);

/// The least factor, in hundredths, whose layerError() meets the budget; else the highest.
Slab narrowestGap(const Ensemble& ensemble, const GapRange& range, const std::optional<double>& elcWaveNumber,
                  double budget);

/// Gives a slab that leaves no more than a budget to random charges.
using SlabChooser = std::function<Slab(double budget)>;
/// The layer error of the charges as they lie.
using LayerGauge = std::function<double(const Slab&)>;

/// The chooser's slab, for a budget that is corrected until the gauge meets the given one, if it can.
Slab gaugedSlab(const Ensemble& ensemble, const SlabChooser& choose, const LayerGauge& gauge, double budget);

} // namespace p3m
