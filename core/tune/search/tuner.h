#pragma once

#include "core/support/input_error.h"
#include "core/tune/search/search.h"

#include <functional>

namespace p3m {

/// A setting that a search has tried, and the bound on its error that had to meet the target.
struct Trial {
    Setting setting;
    double bound = 0;
};

struct Tuning {
    Setting best;
    std::vector<Setting> alternatives; ///< by cost; each meets the target too
    std::vector<Trial> trials = {};    ///< all that a judge has seen

    /// The best, and then the alternatives.
    std::vector<Setting> all() const;
};

/// No setting that is allowed meets the target.
class OutOfReach : public InputError {
public:
    enum class Cause {
        rounding,          ///< of doubles, whatever the settings
        referenceAccuracy, ///< the exact forces are not exact enough to show it
        estimatedError,    ///< of the most accurate setting allowed
        meshSize,          ///< a mesh that is fine enough would be too large to measure
        measuredError,     ///< of the most accurate setting allowed, with its margin
        imageLayers,       ///< of a slab whose gap is kept
    };

    /// `method` is the one that has the best error, where the cause lies in the settings.
    OutOfReach(Cause cause, double bestError, const std::optional<Method>& method = {});
    Cause cause() const { return cause_; }
    /// Absolute.
    double bestError() const { return bestError_; }
    /// Other settings than those allowed might meet the target.
    bool liesInSettings() const { return method_.has_value(); }
    /// The cause as words that follow the best error: "with mesh 8, order 2, …".
    std::string causeInWords() const;

private:
    Cause cause_;
    double bestError_;
    std::optional<Method> method_;
};

/// The error that rounding leaves in a force calculation in doubles, whatever the settings.
inline double roundingFloorOf(const Ensemble& ensemble) {
    return 1e-14 * ensemble.neighbourForce();
}

/// Throws OutOfReach if a slab's layers leave next to nothing of the target.
void requireRoomBeside(double layers, double target);

/// The cheapest setting whose estimated error is at most the absolute target. It is deterministic.
Tuning tune(const SearchSpace& space, double target, const Job& job = {});

using SettingFinder = std::function<std::optional<Setting>(const Restriction&)>;

/// Asks `find` for settings that differ from the best in a way that matters on some machine.
/// One that turns out cheaper takes its place.
Tuning withAlternatives(const Setting& best, const SettingFinder& find);

} // namespace p3m
