#pragma once

#include "core/support/job.h"
#include "core/system/configuration.h"

#include <span>

namespace p3m {

/// A cell list for any cell and any radius, periodic images included. Charges are sorted into columns along
/// the third vector, so that those near a point come in a few long runs that SIMD can stream.
class NeighbourGrid {
public:
    NeighbourGrid(const Configuration& configuration, double radius, const Job& job = {});

    /// Wrapped positions and charges in sorted order. A whole SIMD block may be read from any index.
    struct Sorted {
        std::vector<double> x;
        std::vector<double> y;
        std::vector<double> z;
        std::vector<double> charge;
    };
    const Sorted& sorted() const { return sorted_; }
    std::size_t placeOf(std::size_t particle) const { return places_[particle]; }
    /// The indices of these particles' list, in the grid's order.
    std::vector<std::size_t> inGridOrder(std::span<const std::size_t> particles) const;

    /// Consecutive sorted charges. The separation from charge j of them is centre − position j.
    struct Run {
        std::size_t begin;
        std::size_t end;
        Vec3 centre;
    };
    /// Replaces `runs` by those that hold every image within the radius of the charge at `place`, and some
    /// more.
    void findRuns(std::size_t place, std::vector<Run>& runs) const;

private:
    /// A vector's parts across the rows of columns, along those rows, and along the columns.
    Vec3 inColumnFrame(const Vec3& vector) const {
        return {dot(vector, frame_[0]), dot(vector, frame_[1]), dot(vector, frame_[2])};
    }

    Cell cell_;
    double radius_;
    std::array<int, 3> counts_{}; ///< of rows, of columns in a row, and of slices in a column
    std::array<Vec3, 3> frame_;
    std::array<Vec3, 3> steps_; ///< to the next row, column and slice, in that frame
    Sorted sorted_;
    std::vector<std::uint32_t> starts_;
    std::vector<std::uint32_t> places_;
};

} // namespace p3m
