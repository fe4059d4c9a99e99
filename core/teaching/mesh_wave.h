#pragma once

#include "core/mesh/method.h"

namespace p3m {

/// The mesh along the axis with the widest spacing, where aliasing begins first.
struct MeshLine {
    MeshLine(const Cell& cell, const MeshSize& mesh);

    double spacing() const { return length / points; }
    /// The wave number of which this many wavelengths fit across the cell.
    double waveNumber(double wavelengths) const;
    /// π/h.
    double nyquist() const { return waveNumber(points / 2.0); }
    /// The wave number within ±π/h that has the same values at every mesh point.
    double aliasOf(double k) const;
    /// Eq. (10) along this axis, |U(k)|: how much of a wave's amplitude spreading keeps. Reading back keeps
    /// as much again.
    double keptBySpreading(int order, double k) const;

    double length = 0; ///< between the two faces that the axis crosses
    int points = 0;
};

/// A wave of unit amplitude, sin(kx).
double waveAt(double k, double x);

} // namespace p3m
