#include "core/tune/timed_choice.h"

#include "core/tune/timing.h"

#include <algorithm>

namespace p3m {

std::vector<Setting> withTimes(std::vector<Setting> settings, Engine engine,
                               const Configuration& configuration, const Job& job) {
    const Timings timings = timeSettings(engine, configuration, settings, job);
    for (std::size_t index = 0; index < settings.size(); ++index)
        settings[index].timedSeconds = timings.steps[index].total();
    return settings;
}

Tuning withFastestFirst(const Tuning& tuning, Engine engine, const Configuration& configuration,
                        const Job& job) {
    std::vector<Setting> settings = withTimes(tuning.all(), engine, configuration, job);
    const auto fastest = std::ranges::min_element(settings, {}, &Setting::timedSeconds);
    Setting best = *fastest;
    best.distinction = Distinction::fastest;
    settings.erase(fastest);
    return {best, std::move(settings), tuning.trials};
}

} // namespace p3m
