#include "core/engines/direct_tolerance.h"

#include "core/engines/writing.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m::engines {

double directToleranceOf(double alpha, double cutoff) {
    return std::erfc(alpha * cutoff) / cutoff;
}

std::optional<double> alphaOfDirectTolerance(double tolerance, double cutoff) {
    double low = 1e-3 / cutoff;
    double high = 25 / cutoff;
    if (!(tolerance < directToleranceOf(low, cutoff) && tolerance > directToleranceOf(high, cutoff)))
        return std::nullopt;
    for (int halving = 0; halving < 70; ++halving) {
        const double middle = (low + high) / 2;
        (directToleranceOf(middle, cutoff) > tolerance ? low : high) = middle;
    }
    return high;
}

ExportRequest inAngstroms(Engine engine, const ExportRequest& request, const std::string& dielectricKey,
                          std::vector<std::string>& warnings) {
    const std::string title(titleOf(engine));
    warnings.push_back("These lines follow the manual and source of " + title +
                       ", but have not been run in it. Check its log for the mesh and α.");
    if (request.units == UnitSystem::reduced)
        warnings.push_back(
            "Reduced units have no size, so lengths are taken as Å and charges as e, with the prefactor of " +
            title + ".");
    ExportRequest result = converted(request, UnitSystem::real);
    const std::optional<double> dielectric = dielectricOf(result);
    const bool isOwnRun = request.run && request.run->engine == engine;
    if (isOwnRun ? !isSameSetting(result.ensemble.prefactor, request.run->prefactor) : dielectric.has_value())
        warnings.push_back("The prefactor needs " + dielectricKey + " " +
                           formatNumber(dielectric.value_or(1), 6) + ", which the lines do not set.");
    if (request.epsilon)
        warnings.push_back(title + " has only metallic surroundings, so ε′ is left out.");
    return result;
}

void keepCutoffOf(const Run& run, EngineLimits& limits) {
    limits.shortestCutoff = run.method.cutoff;
    limits.longestCutoff = std::min(limits.longestCutoff, run.method.cutoff);
}

std::string noteOnSeveralTimeSteps(const std::string& key, int steps) {
    return "The mesh force is applied only every " + std::to_string(steps) + " steps (" + key +
           "). That has an error of its own.";
}

} // namespace p3m::engines
