#pragma once

#include "core/measure/validation.h"
#include "core/workbench/workbench.h"

namespace p3m {

/// The systems that a scenario covers: one for each of its frames or seeds, and at least one. Each is made
/// when it is asked for, so a million take no more memory than one.
class SystemSeries {
public:
    /// Counts the file's frames if the scenario has a range of them. Throws an InputError for an empty range.
    SystemSeries(Workbench& workbench, const Scenario& scenario, const Job& job = {});

    std::size_t size() const { return size_; }
    SystemSettings operator[](std::size_t index) const;
    const SystemSettings& front() const { return first_; }
    /// The part of a job that falls to one system.
    Job partOf(const Job& job, std::size_t index) const;

private:
    SystemSettings first_;
    std::size_t size_ = 1;
    std::int64_t frameStep_ = 1;
};

/// The cells and charges of the series, in order. One that repeats the one before is left out.
std::vector<Ensemble> ensemblesOf(Workbench& workbench, const SystemSeries& systems, const Job& job = {});

using References = std::vector<std::shared_ptr<const Reference>>;

/// The exact forces of the whole series, held at once, since tuning measures every proposal on all of them.
/// They are exact enough to measure `smallestError`.
References referencesOf(Workbench& workbench, const SystemSeries& systems, const Job& job = {},
                        double smallestError = std::numeric_limits<double>::infinity());

/// A curve, and the exact forces that it was measured against.
struct CurveAndReference {
    std::shared_ptr<const Reference> reference;
    std::vector<MeasuredPoint> curve;
};

/// measureErrors() against the workbench's reference, and again against the plain sum if it needsPlainSum().
/// The listener hears only of the first.
CurveAndReference measureSystem(Workbench& workbench, const SystemSettings& system, const Method& method,
                                std::span<const double> alphas, const Job& job = {},
                                const PointListener& onPoint = {});

/// A partial result is due after this many systems: after each at first, and then at steps of a few per cent.
/// Work in proportion to all systems so far then adds up to a multiple of their number, and not to its
/// square.
bool isPartialResultDue(std::size_t systemsDone);

} // namespace p3m
