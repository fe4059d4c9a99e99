#pragma once

#include "core/forces/neighbour_grid.h"
#include "core/support/simd_select.h"

#include <algorithm>
#include <array>
#include <numbers>

namespace p3m {

/// What a unit charge adds to the real-space potential in its very place: the limit of erfc(αr)/r − 1/r.
inline double potentialInSamePlace(double alpha) {
    return -2 * std::numbers::inv_sqrtpi * alpha;
}

P3M_KERNELS_BEGIN

/// A few hundred pairs that lie within a radius, with one array for each of their values.
class NearPairs {
public:
    static constexpr std::size_t capacity = 256;
    /// The length of an array of their values. As a power of two, it would put all in the same sets of the
    /// cache.
    static constexpr std::size_t stride = capacity + simd::lanes;
    enum Value : std::size_t { distanceSquared, product, x, y, z, valueCount };

    NearPairs(const NeighbourGrid& grid, double radius) : grid_(grid), radiusSquared_(squared(radius)) {}

    std::size_t size() const { return size_; }
    void clear() { size_ = 0; }
    /// It may be read and written up to a whole number of SIMD blocks.
    double* operator[](std::size_t value) { return &values_[value * stride]; }

    /// Fills the last SIMD block with pairs at the radius that have no charge, and returns the size with
    /// them.
    std::size_t padWithoutCharge() {
        std::fill_n((*this)[distanceSquared] + size_, simd::lanes, radiusSquared_);
        std::fill_n((*this)[product] + size_, simd::lanes, 0.0);
        return simd::padded(size_);
    }

    /// Loads the pairs of a unit charge at this place of the grid, and calls use() for each load.
    template <class Register, class Use>
    void forEachLoad(std::size_t place, const Job& job, const Use& use) {
        const auto flush = [&] {
            use();
            clear();
            job.throwIfCancelled();
        };
        grid_.findRuns(place, runs_);
        for (const NeighbourGrid::Run& run : runs_)
            add<Register, true>(run, 1, flush);
        flush();
    }

    /// Adds the pairs of a charge with a run of the grid. Whenever there is no more room it calls
    /// flush(), which must clear() them. Without `Separations`, x, y and z stay undefined.
    template <class Register, bool Separations, class Flush>
    void add(const NeighbourGrid::Run& run, double charge, const Flush& flush) {
        auto [begin, end, centre] = run;
        using Pack = typename Register::Pack;
        const double* const xs = grid_.sorted().x.data();
        const double* const ys = grid_.sorted().y.data();
        const double* const zs = grid_.sorted().z.data();
        const double* const charges = grid_.sorted().charge.data();
        const double limit = radiusSquared_;
        while (begin < end) {
            std::size_t size = size_;
            for (; begin < end && size + Register::width <= capacity; begin += Register::width) {
                const Pack dx = centre.x - Register::load(xs + begin);
                const Pack dy = centre.y - Register::load(ys + begin);
                const Pack dz = centre.z - Register::load(zs + begin);
                const Pack squares = dx * dx + dy * dy + dz * dz;
                const Pack products = charge * Register::load(charges + begin);
                const std::size_t used = std::min(end - begin, Register::width);
                if constexpr (Separations)
                    size += simd::storeBelow<Register>(limit, used, {squares, products, dx, dy, dz},
                                                       &values_[size], stride);
                else
                    size +=
                        simd::storeBelow<Register>(limit, used, {squares, products}, &values_[size], stride);
            }
            size_ = size;
            if (begin < end)
                flush();
        }
    }

private:
    const NeighbourGrid& grid_;
    std::vector<NeighbourGrid::Run> runs_;
    double radiusSquared_;
    std::size_t size_ = 0;
    alignas(64) std::array<double, valueCount * stride> values_{};
};

P3M_KERNELS_END

} // namespace p3m
