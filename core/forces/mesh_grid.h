#pragma once

#include "core/mesh/method.h"
#include "core/support/job.h"

#include <memory>

struct fftw_plan_s; // NOLINT(readability-identifier-naming): FFTW's own name

namespace p3m {

/// Where the values of a mesh lie in memory. Every row along the third axis has room for its half of the
/// spectrum, and for a stencil to run past its end, so that no inner loop has to wrap.
struct GridLayout {
    GridLayout(const MeshSize& meshSize, int order);

    double bytes() const { return 1.0 * mesh[0] * static_cast<double>(planeStride) * sizeof(double); }
    std::size_t rowOffset(std::size_t first, std::size_t second) const {
        return first * planeStride + second * rowStride;
    }

    MeshSize mesh;
    std::size_t overhang;   ///< the stencil's length, padded for SIMD
    std::size_t modesInRow; ///< M/2 + 1
    std::size_t rowStride;
    std::size_t planeStride;
};

/// The values on a mesh or, in the same memory, their spectrum. They start undefined. With several
/// components, those of a point lie side by side, and every offset is that many times the layout's.
class MeshGrid {
public:
    explicit MeshGrid(const GridLayout& layout, std::size_t components = 1)
        : MeshGrid(components * layout.mesh[0] * layout.planeStride) {}
    /// Room for a part of a grid.
    explicit MeshGrid(std::size_t values);

    double* at(std::size_t offset) { return values_.get() + offset; }
    const double* at(std::size_t offset) const { return values_.get() + offset; }

private:
    std::unique_ptr<double, void (*)(void*)> values_;
};

/// FFTW's real transforms, done plane by plane so that they share out over threads and can be cancelled.
class GridTransform {
public:
    /// The way back leads to a grid with one component, or three.
    GridTransform(const GridLayout& layout, std::size_t components);

    std::size_t components() const { return components_; }

    /// First adds each row's overhang to the points that it wraps onto.
    void forward(MeshGrid& grid, const Job& job) const;

    /// The way back takes two steps, so that a plane of modes can take the first while it is in the cache.
    /// This one reads one plane for each component, laid out as in a grid, and spoils them.
    void beginBackward(double* modes, MeshGrid& grid, std::size_t plane) const;
    /// Once all planes have begun. It is not normalised. Afterwards each row's overhang repeats its start.
    void finishBackward(MeshGrid& grid, const Job& job) const;

private:
    using Plan = std::shared_ptr<fftw_plan_s>;
    struct Plans {
        Plan forward;
        Plan backward;
    };

    void finishRowsInPairs(const double* modes, double* slice) const;

    GridLayout layout_;
    std::size_t components_;
    Plans rows_;
    Plans acrossRows_;
    Plans acrossPlanes_;
};

} // namespace p3m
