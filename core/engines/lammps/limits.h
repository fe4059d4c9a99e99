#pragma once

#include <chrono>
#include <cstddef>

/// What the readers of scripts and logs refuse. Each refusal names its limit.
namespace p3m::limits {

inline constexpr std::size_t scriptLines = 300'000;    ///< with those of a file each time that it is included
inline constexpr std::size_t scriptBytes = 20'000'000; ///< likewise, and with what variables add
inline constexpr std::size_t repeatedLines = 60'000;   ///< those of them that loops and includes take again
inline constexpr std::size_t formulaDepth = 64;        ///< brackets, and variables within variables
inline constexpr std::size_t formulaSteps = 10'000;    ///< values that one formula looks at
inline constexpr std::size_t allFormulaSteps = 2'000'000; ///< and all formulas of a script
inline constexpr std::size_t fixVisits = 500'000;
inline constexpr std::size_t jumps = 10'000;
inline constexpr std::size_t stages = 200;    ///< beyond these, no loop is followed
inline constexpr std::size_t groups = 32;     ///< as in LAMMPS
inline constexpr double neighbours = 200'000; ///< of one atom, within the Coulomb cutoff
/// What reading and measuring a run take for each atom, at the least.
inline constexpr double bytesPerAtom = 300;
/// LAMMPS's choice for ad, stagger and disp sums over every mode of each mesh that it tries.
inline constexpr double summedMeshPoints = 256 * 256 * 256;

// For the LAMMPS that builds a script's atoms.
inline constexpr std::chrono::seconds setUpTime{60};
inline constexpr double setUpMemoryBytes = 4e9; ///< or half of what is free
inline constexpr double setUpFileBytes = 2e9;   ///< of each file that is copied for it
inline constexpr std::size_t setUpLines = 300'000;

} // namespace p3m::limits
