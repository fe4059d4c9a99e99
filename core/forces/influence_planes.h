#pragma once

#include "core/mesh/mode_kernel.h"
#include "core/support/job.h"

#include <boost/container/static_vector.hpp>

#include <algorithm>
#include <optional>

namespace p3m {

/// G along one row of modes, split into its parts that are even and odd in k. A real field needs the even
/// one.
struct InfluenceRow {
    explicit InfluenceRow(const ModeAxes& axes) : even(axes), mirrored(axes), odd(axes[2].count) {}

    std::array<std::size_t, 3> firstNodes{};
    ModeRow even;
    ModeRow mirrored;
    std::vector<double> odd;
};

/// G on one plane of modes in FFTW's order. In a cell with right angles G is even along each axis, so that
/// the plane also stands for its mirror image, and one row for up to four.
class InfluencePlanes {
public:
    using Nodes = boost::container::static_vector<std::size_t, 2>;

    /// `mirroredKernel` has the Nyquist indices negative. It is needed where that gives another G.
    InfluencePlanes(const ModeAxes& axes, bool rightAngles, const ModeKernel& kernel,
                    const std::optional<ModeKernel>& mirroredKernel)
        : axes_(axes), rightAngles_(rightAngles), kernel_(kernel), mirroredKernel_(mirroredKernel),
          row_(axes) {}

    /// How many nodes of the first or the second axis stand for all.
    static std::size_t distinctNodes(const ModeAxis& axis, bool rightAngles) {
        return rightAngles ? axis.count / 2 + 1 : axis.count;
    }

    void moveTo(std::size_t first) { firsts_ = nodesLike(axes_[0], first); }
    const Nodes& firsts() const { return firsts_; }

    /// Calls visit(row, the place of its plane in firsts()) for each row.
    template <class Visit>
    void forEachRow(const Job& job, const Visit& visit) {
        for (std::size_t distinct = 0; distinct < distinctNodes(axes_[1], rightAngles_); ++distinct) {
            job.throwIfCancelled();
            computeRow(distinct);
            for (const std::size_t second : nodesLike(axes_[1], distinct)) {
                for (std::size_t plane = 0; plane < firsts_.size(); ++plane) {
                    row_.firstNodes = {firsts_[plane], second, 0};
                    visit(row_, plane);
                }
            }
        }
    }

private:
    Nodes nodesLike(const ModeAxis& axis, std::size_t node) const {
        const std::size_t opposite = (axis.count - node) % axis.count;
        return rightAngles_ && opposite != node ? Nodes{node, opposite} : Nodes{node};
    }

    /// With zeros where G is negligible.
    void fill(const ModeKernel& kernel, std::size_t second, ModeRow& row) const {
        if (!kernel.evaluateInfluence(firsts_.front(), second, row))
            row.begin = row.end = 0;
        std::fill_n(row.influence.begin(), row.begin, 0.0);
        std::ranges::fill(std::span(row.influence).subspan(row.end), 0.0);
    }

    void computeRow(std::size_t second) {
        fill(kernel_, second, row_.even);
        if (!mirroredKernel_)
            return;
        fill(*mirroredKernel_, second, row_.mirrored);
        for (std::size_t mode = 0; mode < row_.odd.size(); ++mode) {
            row_.odd[mode] = (row_.even.influence[mode] - row_.mirrored.influence[mode]) / 2;
            row_.even.influence[mode] -= row_.odd[mode];
        }
    }

    const ModeAxes& axes_;
    bool rightAngles_;
    const ModeKernel& kernel_;
    const std::optional<ModeKernel>& mirroredKernel_;
    InfluenceRow row_;
    Nodes firsts_;
};

} // namespace p3m
