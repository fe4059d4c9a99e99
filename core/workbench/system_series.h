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
    /// Of this one system.
    explicit SystemSeries(SystemSettings system) : first_(std::move(system)) {}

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

/// A partial result is due after this many systems: after each at first, and then at steps of a few per cent.
/// Work in proportion to all systems so far then adds up to a multiple of their number, and not to its
/// square.
bool isPartialResultDue(std::size_t systemsDone);

} // namespace p3m
