#pragma once

#include "core/support/input_error.h"
#include "core/tune/search.h"

#include <functional>

namespace p3m {

struct Tuning {
    Setting best;
    std::vector<Setting> alternatives; ///< by cost; each meets the target too

    /// The best, distinguished as "cheapest", and then the alternatives.
    std::vector<Setting> all() const;
};

/// No setting that is allowed meets the target.
class OutOfReach : public InputError {
public:
    /// `limit` completes "The best within reach is …,": "with mesh 8, order 2, …".
    OutOfReach(double bestError, const std::string& limit);
    /// Absolute.
    double bestError() const { return bestError_; }
    const std::string& limit() const { return limit_; }

private:
    double bestError_;
    std::string limit_;
};

/// The error that rounding leaves in a force calculation in doubles, whatever the settings.
inline double roundingFloorOf(const Ensemble& ensemble) {
    return 1e-14 * ensemble.neighbourForce();
}

/// The cheapest setting whose estimated error is at most the absolute target. It is deterministic.
Tuning tune(const SearchSpace& space, double target, const Job& job = {});

using SettingFinder = std::function<std::optional<Setting>(const Restriction&)>;

/// Asks `find` for settings that differ from the best in a way that matters on some machine.
/// One that turns out cheaper takes its place.
Tuning withAlternatives(const Setting& best, const SettingFinder& find);

} // namespace p3m
