#pragma once

#include <array>
#include <string_view>

namespace p3m {

/// Where a run computes its forces. Each has its own set of schemes and orders.
enum class Platform { cpu, openmp, intel, gpu, kokkos };
inline constexpr std::array allPlatforms{Platform::cpu, Platform::openmp, Platform::intel, Platform::gpu,
                                         Platform::kokkos};

inline std::string_view nameOf(Platform platform) {
    constexpr std::array names{"cpu", "openmp", "intel", "gpu", "kokkos"};
    return names.at(static_cast<std::size_t>(platform));
}

} // namespace p3m
