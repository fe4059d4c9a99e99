#pragma once

#include "core/snapshot/axis_spectrum.h"
#include "core/snapshot/neighbour_list.h"

#include <vector>

namespace p3m::snapshot {

/// The error of the field at a probe that one axis of the mesh makes. With the probe a share s of a spacing
/// past a mesh plane, it is steady + 2·Re[(turningReal + i·turningImaginary)·exp(−2πis)].
struct AxisField {
    Vec3 steady;
    Vec3 turningReal;
    Vec3 turningImaginary;
};

/// An axis of the mesh: the unit normal of its planes, and two unit vectors within them.
struct AxisFrame {
    AxisFrame(const Cell& cell, std::size_t axis);

    Vec3 normal;
    Vec3 first;
    Vec3 second;
};

/// An AxisSpectrum in real space: a table over the distances along the axis and from it. Lengths are in units
/// of the radius at which the table ends, and it fades out towards there.
class AxisKernel {
public:
    AxisKernel(ModelScheme scheme, int order, double spacing, double alpha);

    AxisField fieldOf(const Neighbours& neighbours, const AxisFrame& frame) const;

    /// The three parts of an AxisField along the axis, then those away from it over the distance from it.
    /// Each three are padded to four.
    struct alignas(32) Entry {
        using Values [[gnu::vector_size(32)]] = float;
        Values values{};
    };

private:
    void addWave(const AxisSpectrum::Wave& wave, const std::vector<Entry>& bessels, double scale,
                 double spacing);
    void fadeAndMirror(double scale);
    Entry* rowAt(int step);

    int stepsAlong_; ///< on either side of the probe
    std::vector<Entry> table_;
};

} // namespace p3m::snapshot
