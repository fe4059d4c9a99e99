#pragma once

#include "core/measure/validation.h"
#include "core/tune/search/judged_search.h"

#include <memory>

namespace p3m {

using ReferenceSpan = std::span<const std::shared_ptr<const Reference>>;

/// The point with the largest total, where one that is not a number counts as the largest. Its energy error
/// is the largest of them all.
MeasuredPoint worstOf(std::span<const MeasuredPoint> points);
/// The setting's errors on each of the systems.
std::vector<MeasuredPoint> measureOnEach(const Setting& setting, ReferenceSpan systems, const Job& job = {});

/// What an error is held to the target by, so that another frame meets it too. It is at
/// least the worst of them. With one system, its own uncertainty stands for the scatter.
double withMargin(std::span<const Measurement> errors);

/// The largest rms of their layerForceErrors().
double worstLayerError(ReferenceSpan systems, const Slab& slab, const Job& job = {});

/// The space in the smallest of the cells, so that the cutoff fits every frame.
SearchSpace inNarrowestCell(SearchSpace space, ReferenceSpan systems);

/// Judges by the force error as measured on all the systems, withMargin(). Large ones are assessed on a
/// sample of their charges, and confirmed in full. The layers in its hints are measured too.
ErrorJudge measuredJudgeOf(ReferenceSpan systems, const std::optional<Slab>& slab, ErrorHints hints = {},
                           const Job& job = {});

} // namespace p3m
