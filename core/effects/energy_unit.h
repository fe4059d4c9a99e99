#pragma once

#include "core/system/units.h"

#include <optional>

namespace p3m {

/// In kcal/mol for each kelvin.
inline constexpr double boltzmannConstant = 1.987204259e-3;

/// One unit of energy. Empty for reduced units.
inline std::optional<double> kilocaloriesPerMoleIn(UnitSystem units) {
    constexpr double joule = 6.02214076e23 / 4184;
    switch (units) {
    case UnitSystem::reduced:
        break;
    case UnitSystem::real:
        return 1;
    case UnitSystem::metal:
        return 1.602176634e-19 * joule;
    case UnitSystem::si:
        return joule;
    case UnitSystem::cgs:
        return 1e-7 * joule;
    case UnitSystem::electron:
        return 4.3597447222e-18 * joule;
    case UnitSystem::micro:
        return 1e-15 * joule;
    case UnitSystem::nano:
        return 1e-21 * joule;
    case UnitSystem::gromacs:
    case UnitSystem::mdanalysis:
        return 1 / 4.184;
    }
    return std::nullopt;
}

} // namespace p3m
