#pragma once

#include <exception>
#include <functional>
#include <stop_token>
#include <string_view>

namespace p3m {

/// Thrown out of long work once its Job is asked to stop.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

/// How long work is stopped and watched. The default never stops and reports to nobody.
struct Job {
    std::stop_token stop;
    /// Gets a fraction from 0 to 1 and a few words on the stage. Any thread may call it, several at once.
    std::function<void(double fraction, std::string_view stage)> onProgress;

    void throwIfCancelled() const {
        if (stop.stop_requested())
            throw Cancelled();
    }

    /// Also throws if cancelled.
    void report(double fraction, std::string_view stage) const {
        throwIfCancelled();
        if (onProgress)
            onProgress(fraction, stage);
    }

    /// A job for one step, whose progress fills [from, to] of this one's.
    Job part(double from, double to) const {
        if (!onProgress)
            return *this;
        return {stop, [whole = onProgress, from, to](double fraction, std::string_view stage) {
                    whole(from + (to - from) * fraction, stage);
                }};
    }

    /// A job that stops with this one and reports nothing.
    Job silent() const { return {stop, {}}; }
};

} // namespace p3m
