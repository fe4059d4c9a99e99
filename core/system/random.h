#pragma once

#include "core/system/vec3.h"

#include <cstdint>
#include <numbers>
#include <random>
#include <vector>

namespace p3m {

/// Seeded numbers that are the same everywhere, which the standard distributions do not promise.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    /// In [0, 1).
    double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
    double uniform(double low, double high) { return low + (high - low) * uniform(); }
    std::size_t below(std::size_t count) { return engine_() % count; }
    Vec3 inUnitCube() { return {uniform(), uniform(), uniform()}; }

    Vec3 direction() {
        const double z = uniform(-1, 1);
        const double turn = uniform(0, 2 * std::numbers::pi);
        const double radius = std::sqrt(1 - z * z);
        return {radius * std::cos(turn), radius * std::sin(turn), z};
    }

    Vec3 inUnitBall() {
        const double radius = std::cbrt(uniform());
        return radius * direction();
    }

    template <class Item>
    void shuffle(std::vector<Item>& items) {
        for (std::size_t left = items.size(); left > 1; --left)
            std::swap(items[left - 1], items[below(left)]);
    }

private:
    std::mt19937_64 engine_;
};

} // namespace p3m
