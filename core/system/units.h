#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace p3m {

/// Reduced units, those of LAMMPS by its names, those of GROMACS and OpenMM, and those of MDAnalysis.
enum class UnitSystem { reduced, real, metal, si, cgs, electron, micro, nano, gromacs, mdanalysis };

inline constexpr std::array allUnitSystems{
    UnitSystem::reduced,  UnitSystem::real,  UnitSystem::metal, UnitSystem::si,      UnitSystem::cgs,
    UnitSystem::electron, UnitSystem::micro, UnitSystem::nano,  UnitSystem::gromacs, UnitSystem::mdanalysis};

struct Units {
    std::string_view name;
    std::string_view length;
    std::string_view force;
    std::string_view energy;
    double prefactor;                 ///< C in C·q·q/r²
    std::optional<double> nanometres; ///< in one unit of length; reduced units have no size
    std::string_view pressure = {};
    double pressureFactor = 1; ///< turns an energy over a volume into that unit
};

const Units& unitsOf(UnitSystem system);
inline std::string_view nameOf(UnitSystem system) {
    return unitsOf(system).name;
}

/// Also takes "lj" and "espresso" for reduced, "amber" and "charmm" for real, and "openmm" for gromacs.
UnitSystem parseUnitSystem(std::string_view name);

} // namespace p3m
