#include "core/effects/grade.h"

#include "core/effects/energy_unit.h"

#include <algorithm>
#include <cmath>

namespace p3m {

Grade gradeOf(const Effects& effects) {
    Grade worst = Grade::fine;
    for (const GradeLimits& limits : gradeLimits) {
        const double effect = (effects.*limits.effect).value_or(0);
        worst = std::max(worst, effect <= limits.fine       ? Grade::fine
                                : effect <= limits.marginal ? Grade::marginal
                                                            : Grade::coarse);
    }
    return worst;
}

double excessOver(double shareOfLimits, const Effects& effects) {
    double excess = 0;
    for (const GradeLimits& limits : gradeLimits)
        excess =
            std::max(excess, std::pow((effects.*limits.effect).value_or(0) / (shareOfLimits * limits.fine),
                                      1 / limits.power));
    return excess;
}

std::optional<double> ownTemperatureOf(const Dynamics& dynamics) {
    constexpr double coldest = 200;
    return !dynamics.isMinimisation && dynamics.temperature >= coldest ? dynamics.temperature : std::nullopt;
}

std::optional<double> distortionOf(double forceError, UnitSystem units, double temperature) {
    constexpr double reach = 0.05; // nm
    const std::optional<double> nanometres = unitsOf(units).nanometres;
    if (!nanometres)
        return std::nullopt;
    return forceError * reach / *nanometres * kilocaloriesPerMoleIn(units).value_or(0) /
           (boltzmannConstant * temperature);
}

std::optional<double> densityShiftOf(double pressureError, double scatter, UnitSystem units) {
    constexpr double compressibility = 4.5e-5; // per atm, in water and in molten NaCl alike
    const Units& own = unitsOf(units);
    if (!own.nanometres)
        return std::nullopt;
    const double atmospheres = kilocaloriesPerMoleIn(units).value_or(0) / std::pow(10 * *own.nanometres, 3) *
                               unitsOf(UnitSystem::real).pressureFactor / own.pressureFactor;
    return compressibility * atmospheres *
           std::sqrt(std::max(0.0, pressureError * pressureError - 4 * scatter * scatter));
}

} // namespace p3m
