#include "core/teaching/mesh_wave.h"

#include <cmath>
#include <numbers>

namespace p3m {

MeshLine::MeshLine(const Cell& cell, const MeshSize& mesh) {
    std::size_t axis = 0;
    for (const std::size_t other : {1, 2})
        if (cell.edge(other) / mesh[other] > cell.edge(axis) / mesh[axis])
            axis = other;
    length = cell.width(axis);
    points = mesh[axis];
}

double MeshLine::waveNumber(double wavelengths) const {
    return 2 * std::numbers::pi * wavelengths / length;
}

double MeshLine::aliasOf(double k) const {
    return std::remainder(k, 2 * nyquist());
}

double MeshLine::keptBySpreading(int order, double k) const {
    const double phase = k * spacing() / 2;
    return phase == 0 ? 1 : std::pow(std::abs(std::sin(phase) / phase), order);
}

double waveAt(double k, double x) {
    return std::sin(k * x);
}

} // namespace p3m
