#pragma once

#include "core/system/charges.h"
#include "core/system/configuration.h"

#include <array>
#include <string_view>

namespace p3m {

enum class Arrangement { paper, random, crystal, dipoles, clusters, slab, polyelectrolyte };

inline constexpr std::array allArrangements{
    Arrangement::paper,    Arrangement::random, Arrangement::crystal,        Arrangement::dipoles,
    Arrangement::clusters, Arrangement::slab,   Arrangement::polyelectrolyte};

std::string_view nameOf(Arrangement arrangement);
Arrangement parseArrangement(std::string_view name);

struct GeneratorSettings {
    std::uint64_t seed = 1;
    double disorder = 0.1; ///< crystal: 0 is perfect, and at 1 a charge strays up to one lattice spacing
    double collapse = 0.8; ///< polyelectrolyte: 0 gives open chains and free counterions, 1 gives globules
    bool operator==(const GeneratorSettings&) const = default;
};

void requireValid(const GeneratorSettings& settings);

/// Places the charges. The same arguments give the same positions. `paper` uses the paper's own random
/// numbers, so that its first charge set with seed 1 in a box of 10 is its exact test system.
Configuration generate(Arrangement arrangement, const ChargeSet& charges, const Cell& cell,
                       const GeneratorSettings& settings = {});

} // namespace p3m
