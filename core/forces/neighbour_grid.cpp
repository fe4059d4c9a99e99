#include "core/forces/neighbour_grid.h"

#include "core/support/parallel.h"
#include "core/support/simd.h"

#include <algorithm>
#include <numeric>

namespace p3m {
namespace {

/// The reduced cell with its origin at 0 and its longest vector third, which makes the runs long.
Cell columnCell(const Cell& cell) {
    const Cell reduced = cell.reduced();
    std::array vectors{reduced.vector(0), reduced.vector(1), reduced.vector(2)};
    std::ranges::stable_sort(vectors, {}, squaredNorm);
    return {vectors[0], vectors[1], vectors[2]};
}

P3M_KERNELS_BEGIN

int floorOf(double value) {
    return static_cast<int>(std::floor(value));
}

/// A count along one axis, as a periodic image and an index within it.
struct WrappedCount {
    WrappedCount(int position, int period)
        : image(floorOf((position + 0.5) * (1.0 / period))), index(position - image * period) {}
    void advance(int period) {
        if (++index == period) {
            index = 0;
            ++image;
        }
    }
    int image;
    int index;
};

P3M_KERNELS_END

} // namespace

P3M_KERNELS_BEGIN

NeighbourGrid::NeighbourGrid(const Configuration& configuration, double radius, const Job& job)
    : cell_(columnCell(configuration.cell)), radius_(radius * (1 + 1e-12)) {
    const std::size_t count = configuration.size();
    // Narrow columns waste fewer candidates, and wide ones cost less to walk.
    const double spacing = std::cbrt(cell_.volume() / static_cast<double>(count));
    const double side = std::max(radius / 8, std::clamp(radius / 2, 0.75 * spacing, 2.5 * spacing));
    for (std::size_t axis = 0; axis < 3; ++axis)
        counts_[axis] =
            std::max(1, floorOf(axis < 2 ? cell_.width(axis) / side : 4 * cell_.edge(axis) / side));

    const auto unit = [](const Vec3& vector) { return vector / norm(vector); };
    frame_[0] = unit(cell_.reciprocal(0));
    frame_[2] = unit(cell_.vector(2));
    frame_[1] = unit(cell_.vector(1) - dot(cell_.vector(1), frame_[2]) * frame_[2]);
    for (std::size_t axis = 0; axis < 3; ++axis)
        steps_[axis] = inColumnFrame(cell_.vector(axis)) / counts_[axis];

    starts_.assign(static_cast<std::size_t>(counts_[0]) * counts_[1] * counts_[2] + 1, 0);
    std::vector<Vec3> wrapped(count);
    places_.resize(count);
    const auto findBin = [&](std::size_t particle) {
        // Whole cell vectors are subtracted, so a position inside the cell keeps every bit.
        const Vec3 fractional = cell_.toFractional(configuration.positions[particle]);
        Vec3 image;
        std::size_t bin = 0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            image[axis] = std::floor(fractional[axis]);
            bin = bin * counts_[axis] +
                  std::min(floorOf((fractional[axis] - image[axis]) * counts_[axis]), counts_[axis] - 1);
        }
        wrapped[particle] = configuration.positions[particle] - cell_.displacement(image);
        places_[particle] = static_cast<std::uint32_t>(bin);
        ++starts_[bin];
    };
    inCancellablePieces(count, job, [&](std::size_t begin, std::size_t end) {
        simd::run([&](auto) { // for its rounding instruction
            for (std::size_t particle = begin; particle < end; ++particle)
                findBin(particle);
        });
    });
    std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
    for (auto* values : {&sorted_.x, &sorted_.y, &sorted_.z, &sorted_.charge})
        values->resize(count + simd::lanes);
    inCancellablePieces(count, job, [&](std::size_t begin, std::size_t end) {
        for (std::size_t particle = count - begin; particle-- > count - end;) {
            const std::uint32_t place = places_[particle] = --starts_[places_[particle]];
            sorted_.x[place] = wrapped[particle].x;
            sorted_.y[place] = wrapped[particle].y;
            sorted_.z[place] = wrapped[particle].z;
            sorted_.charge[place] = configuration.charges[particle];
        }
    });
}

// The sphere of the radius cuts a disc from each row of columns, and that disc a chord from each column. Each
// chord is a run.
void NeighbourGrid::findRuns(std::size_t place, std::vector<Run>& runs) const {
    runs.clear();
    simd::run([&](auto) {
        const Vec3 position{sorted_.x[place], sorted_.y[place], sorted_.z[place]};
        const Vec3 inFrame = inColumnFrame(position);
        const Vec3 toRow = steps_[0];
        const Vec3 toColumn = steps_[1];
        const std::array counts = counts_;
        // Half the edges of the box around a column's cross-section.
        const Vec3 extent =
            0.5 * Vec3{toRow.x, std::abs(toRow.y) + toColumn.y, std::abs(toRow.z) + std::abs(toColumn.z)};
        const double slicesPerLength = 1 / steps_[2].z;

        const int firstRow = floorOf((inFrame.x - radius_) / toRow.x);
        const int lastRow = floorOf((inFrame.x + radius_) / toRow.x);
        WrappedCount a(firstRow, counts[0]);
        for (int row = firstRow; row <= lastRow; ++row, a.advance(counts[0])) {
            const Vec3 fromRow = inFrame - (row + 0.5) * toRow - 0.5 * toColumn;
            const double discSquared =
                std::max(0.0, squared(radius_) - squared(std::max(0.0, std::abs(fromRow.x) - extent.x)));
            const double reach = std::sqrt(discSquared) + extent.y;
            const int firstColumn = floorOf((fromRow.y - reach) / toColumn.y) + 1;
            const int lastColumn = floorOf((fromRow.y + reach) / toColumn.y);
            WrappedCount b(firstColumn, counts[1]);
            for (int column = firstColumn; column <= lastColumn; ++column, b.advance(counts[1])) {
                const double gap = std::max(0.0, std::abs(fromRow.y - column * toColumn.y) - extent.y);
                const double along = fromRow.z - column * toColumn.z;
                const double half = std::sqrt(std::max(0.0, discSquared - squared(gap))) + extent.z;
                const int lowest = floorOf((along - half) * slicesPerLength);
                int slices = floorOf((along + half) * slicesPerLength) - lowest + 1;
                const std::uint32_t* const starts =
                    &starts_[(static_cast<std::size_t>(a.index) * counts[1] + b.index) * counts[2]];
                WrappedCount c(lowest, counts[2]);
                for (; slices > 0; slices -= counts[2] - c.index, c.index = 0, ++c.image)
                    runs.push_back(
                        {starts[c.index], starts[std::min(c.index + slices, counts[2])],
                         position - cell_.displacement({1.0 * a.image, 1.0 * b.image, 1.0 * c.image})});
            }
        }
    });
}

P3M_KERNELS_END

std::vector<std::size_t> NeighbourGrid::inGridOrder(std::span<const std::size_t> particles) const {
    std::vector<std::uint32_t> starts(places_.size());
    for (const std::size_t particle : particles)
        ++starts[places_[particle]];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    std::vector<std::size_t> order(particles.size());
    for (std::size_t index = 0; index < particles.size(); ++index)
        order[starts[places_[particles[index]]]++] = index;
    return order;
}

} // namespace p3m
