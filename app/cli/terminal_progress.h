#pragma once

#include "core/support/job.h"

#include <chrono>
#include <mutex>

namespace p3m::cli {

/// A progress line on standard error, if that is a terminal and the work takes more than a moment.
/// The line is erased when this goes out of scope.
class TerminalProgress {
public:
    TerminalProgress() = default;
    ~TerminalProgress();
    TerminalProgress(const TerminalProgress&) = delete;
    TerminalProgress& operator=(const TerminalProgress&) = delete;

    Job job();

private:
    void show(double fraction, std::string_view stage);

    std::mutex mutex_;
    std::chrono::steady_clock::time_point due_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
    bool shown_ = false;
};

} // namespace p3m::cli
