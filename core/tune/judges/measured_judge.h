#pragma once

#include "core/measure/validation.h"
#include "core/tune/search/judged_search.h"

#include <memory>

namespace p3m {

using MeasuredSystems = std::span<const std::shared_ptr<const Reference>>;

/// What an error is held to the target by, so that another frame meets it too: see docs/tuning.md. It is at
/// least the worst of them. With one system, its own uncertainty stands for the scatter.
double withMargin(std::span<const Measurement> errors);

/// The largest rms of their layerForceErrors().
double worstLayerError(MeasuredSystems systems, const Slab& slab, const Job& job = {});

/// The space in the smallest of the cells, so that the cutoff fits every frame.
SearchSpace inNarrowestCell(SearchSpace space, MeasuredSystems systems);

/// Judges by the force error as measured on all the systems, withMargin(). Large ones are assessed on a
/// sample of their charges, and confirmed in full. The hints's layers are measured too.
ErrorJudge measuredJudgeOf(MeasuredSystems systems, const std::optional<Slab>& slab, ErrorHints hints = {},
                           const Job& job = {});

/// tuneWith() that judge, for an absolute target. The space describes the first system.
Tuning tuneOnMeasurement(const SearchSpace& space, double target, MeasuredSystems systems,
                         const Job& job = {}, const ErrorHints& hints = {});

} // namespace p3m
