#pragma once

#include "core/system/dynamics.h"
#include "core/system/units.h"

#include <array>
#include <optional>
#include <string_view>

namespace p3m {

enum class Grade { fine, marginal, coarse };

inline std::string_view nameOf(Grade grade) {
    return grade == Grade::fine ? "fine" : grade == Grade::marginal ? "marginal" : "coarse";
}

/// What a force error does to a run. Each is empty where there is no figure, and then does not count.
struct Effects {
    std::optional<double> temperature = {}; ///< in kelvin, at which the others hold
    std::optional<double> distortion = {};  ///< how far averages may move, over one atom's thermal spread
    std::optional<double> heating = {};     ///< in kT for each atom and ns
    std::optional<double> density = {};     ///< the size of its relative shift, under a barostat
    std::optional<double> forceShare = {};  ///< the error over the force: all that reduced units allow
};

/// The limits of one effect. They are judgement, backed by runs of water and of a molten salt.
struct GradeLimits {
    std::optional<double> Effects::*effect;
    double fine;
    double marginal;
    double power; ///< of the force error, with which the effect grows
};
inline constexpr std::array gradeLimits{
    // The engines' defaults give 1 to 3% in water. Near 15%, ik heats it by the marginal limit below.
    GradeLimits{&Effects::distortion, 0.05, 0.15, 1},
    // 2 is the drift that GROMACS allows its pair list at 300 K.
    GradeLimits{&Effects::heating, 0.2, 2, 2},
    // One frame's pressure error is noisy: 0.1% of the density in a small salt at LAMMPS's usual accuracy.
    GradeLimits{&Effects::density, 0.005, 0.02, 1},
    // The first row, for water.
    GradeLimits{&Effects::forceShare, 2e-3, 7e-3, 1},
};

/// The worst of the rows.
Grade gradeOf(const Effects& effects);

/// By what factor the force error must fall for every effect to be at most this share of its fine limit.
double excessOver(double shareOfLimits, const Effects& effects);

inline constexpr double usualTemperature = 300;

/// The run's own, unless it has none to speak of: a cold start and a minimisation lead on to a warmer run.
std::optional<double> ownTemperatureOf(const Dynamics& dynamics);

/// ΔF·0.5 Å/kT. To first order an average moves by at most σ(δU)/kT of its spread, and in eleven settings
/// σ(δU)/√N was ΔF times 0.06 to 0.43 Å. Empty in reduced units.
std::optional<double> distortionOf(double forceError, UnitSystem units, double temperature);

/// κ·δP, with the compressibility of water, less what lies within twice the scatter of δP. Both are in the
/// units' pressure. Empty in reduced units.
std::optional<double> densityShiftOf(double pressureError, double scatter, UnitSystem units);

} // namespace p3m
