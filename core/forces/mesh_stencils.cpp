#include "core/forces/mesh_stencils.h"

#include "core/mesh/spline.h"
#include "core/support/limits.h"
#include "core/support/parallel.h"
#include "core/support/simd.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <type_traits>

namespace p3m {
namespace {

constexpr std::size_t chargesPerPiece = 2048;

/// Charges are sorted into tiles of this many mesh points, whose stencils fit the first-level cache together.
constexpr std::array<std::size_t, 3> stencilTile{4, 4, 8};

/// The spline's weights as polynomials in the fraction less ½: by power, and then by point, padded with
/// zeros. Its n-th derivative is the n-th difference of the spline whose order is lower by n.
simd::AlignedDoubles splinePolynomials(int order) {
    simd::AlignedDoubles polynomials;
    for (int power = 0; power < order; ++power) {
        std::array<double, simd::padded(limits::order)> terms{};
        std::array<double, limits::order> slopes{};
        splineWeights(order - power, 0.5, terms.data(), slopes.data());
        for (int difference = 1; difference <= power; ++difference)
            for (int point = order - 1; point >= 0; --point)
                terms[point] = ((point > 0 ? terms[point - 1] : 0) - terms[point]) / difference;
        polynomials.insert(polynomials.end(), terms.begin(), terms.begin() + simd::padded(order));
    }
    return polynomials;
}

P3M_KERNELS_BEGIN

/// The rows that one charge touches, and its weights and their slopes by axis, padded with zeros.
template <std::size_t Order, std::size_t WidestRegister>
struct Stencil {
    static constexpr std::size_t order = Order;
    using Register = simd::Register<std::clamp<std::size_t>(std::bit_ceil(Order), 2, WidestRegister)>;
    using Pack = typename Register::Pack;

    /// Calls visit(register, first value) for the parts of a row with so many values for each point. The last
    /// take narrower registers, since a wide one mostly straddles two cache lines.
    template <std::size_t Components = 1, std::size_t First = 0, class Visit>
    static void forEachPart(const Visit& visit) {
        if constexpr (First < Components * Order) {
            constexpr std::size_t pairsLeft = (Components * Order - First + 1) / 2;
            constexpr std::size_t width = std::min(2 * std::bit_floor(pairsLeft), WidestRegister);
            visit(simd::Register<width>(), First);
            forEachPart<Components, First + width>(visit);
        }
    }

    void weigh(const Vec3& fractions, const double* polynomials) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double offset = fractions[axis] - 0.5;
            for (std::size_t point = 0; point < Order; point += Register::width) {
                Pack weight = Register::load(polynomials + (Order - 1) * simd::padded(Order) + point);
                Pack slope{};
                for (std::size_t power = Order - 1; power-- > 0;) {
                    slope = slope * offset + weight;
                    weight =
                        weight * offset + Register::load(polynomials + power * simd::padded(Order) + point);
                }
                Register::store(&weights[axis][point], weight);
                Register::store(&slopes[axis][point], slope);
            }
        }
    }

    /// Fetches rows ahead of their use, since they lie too far apart for the processor to see them coming.
    void prefetchAhead(const double* values, std::size_t components = 1) const {
        for (const std::size_t plane : planes)
            __builtin_prefetch(values + components * (plane + rowAhead), 0, 2);
    }

    using Weights = std::array<std::array<double, simd::padded(Order)>, 3>;
    alignas(64) Weights weights;
    alignas(64) Weights slopes;
    std::array<std::size_t, Order> planes; ///< with the place along the row
    std::array<std::size_t, Order> rows;
    std::size_t rowAhead; ///< the last row of a charge one tile further on
};

/// Calls visit(std::integral_constant) with the order, so that the loops over a stencil can be unrolled.
template <std::size_t Order = limits::order, class Visit>
void withConstantOrder(std::size_t order, const Visit& visit) {
    if (order == Order)
        visit(std::integral_constant<std::size_t, Order>());
    else if constexpr (Order > 1)
        withConstantOrder<Order - 1>(order, visit);
}

MeshStencils::Charge placedOnMesh(const Configuration& configuration, std::size_t particle,
                                  const MeshPlacement& placement) {
    const Vec3 offset = configuration.positions[particle] - placement.cell.origin();
    MeshStencils::Charge charge{.charge = configuration.charges[particle]};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const int points = placement.layout.mesh[axis];
        const double fractional = dot(offset, placement.cell.reciprocal(axis));
        const double wrapped = fractional - std::floor(fractional); // a tiny negative value rounds up to 1
        const StencilPlace place =
            stencilPlace(placement.order, (wrapped < 1 ? wrapped : 0) * points - placement.shift[axis]);
        int first = place.firstPoint;
        while (first < 0)
            first += points;
        charge.firstPoint[axis] = first < points ? first : first - points;
        charge.fractions[axis] = place.fraction;
    }
    return charge;
}

P3M_KERNELS_END

} // namespace

P3M_KERNELS_BEGIN

MeshStencils::MeshStencils(const Configuration& configuration, std::span<const std::size_t> particles,
                           const MeshPlacement& placement, const Job& job)
    : layout_(placement.layout), order_(placement.order), polynomials_(splinePolynomials(order_)) {
    const MeshSize& mesh = layout_.mesh;
    const auto tileOf = [&](const std::array<int, 3>& point) {
        std::size_t tile = 0;
        for (std::size_t axis = 0; axis < 3; ++axis)
            tile = tile * (mesh[axis] / stencilTile[axis] + 1) + point[axis] / stencilTile[axis];
        return tile;
    };
    std::vector<Charge> unsorted;
    unsorted.reserve(particles.size());
    std::vector<std::uint32_t> starts(tileOf(mesh) + 1);
    inCancellablePieces(particles.size(), job, [&](std::size_t begin, std::size_t end) {
        simd::run([&](auto) {
            for (std::size_t index = begin; index < end; ++index) {
                unsorted.push_back(placedOnMesh(configuration, particles[index], placement));
                unsorted.back().index = static_cast<std::uint32_t>(index);
                ++starts[tileOf(unsorted.back().firstPoint)];
            }
        });
    });
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    charges_.resize(particles.size());
    inCancellablePieces(particles.size(), job, [&](std::size_t begin, std::size_t end) {
        for (const Charge& charge : std::span(unsorted).subspan(begin, end - begin))
            charges_[starts[tileOf(charge.firstPoint)]++] = charge;
    });
    for (std::size_t axis = 0; axis < 2; ++axis)
        for (int point = 0; point < mesh[axis] + order_ + static_cast<int>(stencilTile[axis]); ++point)
            offsets_[axis].push_back(point % mesh[axis] *
                                     (axis == 0 ? layout_.planeStride : layout_.rowStride));
}

/// Calls visit(charge, stencil) for each of these charges.
template <class Visit>
void MeshStencils::forEachStencil(std::size_t begin, std::size_t end, const Visit& visit) const {
    withConstantOrder(order_, [&]<class Order>(Order) {
        simd::run([&]<class Register>(Register) {
            const double* const polynomials = polynomials_.data();
            for (const Charge& charge : std::span(charges_).subspan(begin, end - begin)) {
                Stencil<Order::value, Register::width> stencil;
                stencil.weigh(charge.fractions, polynomials);
                for (std::size_t point = 0; point < Order::value; ++point) {
                    stencil.planes[point] = offsets_[0][charge.firstPoint[0] + point] + charge.firstPoint[2];
                    stencil.rows[point] = offsets_[1][charge.firstPoint[1] + point];
                }
                stencil.rowAhead = offsets_[1][charge.firstPoint[1] + Order::value - 1 + stencilTile[1]];
                visit(charge, stencil);
            }
        });
    });
}

void MeshStencils::spread(MeshGrid& grid, const Job& job) const {
    parallelFor(layout_.mesh[0], 100'000 / layout_.planeStride + 1, [&](std::size_t begin, std::size_t end) {
        job.throwIfCancelled();
        std::fill(grid.at(layout_.rowOffset(begin, 0)), grid.at(layout_.rowOffset(end, 0)), 0.0);
    });
    const auto add = [values = grid.at(0)]<class Points>(const Charge& charge, const Points& stencil) {
        stencil.prefetchAhead(values);
        Points::forEachPart([&]<class Register>(Register, std::size_t third) {
            const auto along = charge.charge * Register::load(&stencil.weights[2][third]);
#pragma GCC unroll 1
            for (std::size_t first = 0; first < Points::order; ++first) {
                double* const plane = values + stencil.planes[first] + third;
                const auto share = stencil.weights[0][first] * along;
                for (std::size_t second = 0; second < Points::order; ++second)
                    Register::addTo(plane + stencil.rows[second], stencil.weights[1][second] * share);
            }
        });
    };
    // The mesh is cut into slices so thick that a stencil reaches only into the next one. Threads can then
    // spread charges into every other slice at once.
    const std::size_t tiles = layout_.mesh[0] / stencilTile[0];
    const std::size_t tilesInSlice = (order_ + stencilTile[0] - 1) / stencilTile[0];
    const std::size_t pairsOfSlices =
        std::max<std::size_t>(std::min(tiles / tilesInSlice / 2, charges_.size() / chargesPerPiece / 2), 1);
    const auto startOf = [&](std::size_t slice) -> std::size_t {
        const auto isBefore = [&](const Charge& charge) {
            return charge.firstPoint[0] / stencilTile[0] < slice * tiles / (2 * pairsOfSlices);
        };
        return slice < 2 * pairsOfSlices
                   ? static_cast<std::size_t>(std::ranges::partition_point(charges_, isBefore) -
                                              charges_.begin())
                   : charges_.size();
    };
    for (const std::size_t parity : {0, 1}) {
        parallelForEach(pairsOfSlices, [&](std::size_t pair) {
            const std::size_t start = startOf(2 * pair + parity);
            inCancellablePieces(
                startOf(2 * pair + parity + 1) - start, job,
                [&](std::size_t begin, std::size_t end) { forEachStencil(start + begin, start + end, add); });
        });
    }
}

void MeshStencils::addValues(const MeshGrid& grid, std::span<Vec3> sums, const Job& job) const {
    const auto add = [values = grid.at(0), sums]<class Points>(const Charge& charge, const Points& stencil) {
        stencil.prefetchAhead(values, 3);
        stencil.prefetchAhead(values + simd::lanes, 3);
        std::array<double, 3 * Points::order + 1> row; // summed over the first two axes
        Points::template forEachPart<3>([&]<class Register>(Register, std::size_t part) {
            typename Register::Pack total = {};
#pragma GCC unroll 1
            for (std::size_t first = 0; first < Points::order; ++first) {
                const double* const plane = values + 3 * stencil.planes[first] + part;
                typename Register::Pack value = {};
                for (std::size_t second = 0; second < Points::order; ++second)
                    value += stencil.weights[1][second] * Register::load(plane + 3 * stencil.rows[second]);
                total += stencil.weights[0][first] * value;
            }
            Register::store(&row[part], total);
        });
        Vec3 sum;
        for (std::size_t third = 0; third < Points::order; ++third)
            sum += stencil.weights[2][third] * Vec3{row[3 * third], row[3 * third + 1], row[3 * third + 2]};
        sums[charge.index] += sum;
    };
    parallelFor(charges_.size(), chargesPerPiece, [&](std::size_t begin, std::size_t end) {
        job.throwIfCancelled();
        forEachStencil(begin, end, add);
    });
}

void MeshStencils::addGradients(const MeshGrid& grid, std::span<Vec3> sums, const Job& job) const {
    const auto add = [values = grid.at(0), sums]<class Points>(const Charge& charge, const Points& stencil) {
        stencil.prefetchAhead(values);
        Vec3 sum;
        Points::forEachPart([&]<class Register>(Register, std::size_t third) {
            using Pack = typename Register::Pack;
            Pack interpolated = {};
            Pack byFirst = {};
            Pack bySecond = {};
#pragma GCC unroll 1
            for (std::size_t first = 0; first < Points::order; ++first) {
                const double* const plane = values + stencil.planes[first] + third;
                Pack value = {};
                Pack slope = {};
                for (std::size_t second = 0; second < Points::order; ++second) {
                    const Pack row = Register::load(plane + stencil.rows[second]);
                    value += stencil.weights[1][second] * row;
                    slope += stencil.slopes[1][second] * row;
                }
                interpolated += stencil.weights[0][first] * value;
                byFirst += stencil.slopes[0][first] * value;
                bySecond += stencil.weights[0][first] * slope;
            }
            sum += Vec3{Register::sum(Register::load(&stencil.weights[2][third]) * byFirst),
                        Register::sum(Register::load(&stencil.weights[2][third]) * bySecond),
                        Register::sum(Register::load(&stencil.slopes[2][third]) * interpolated)};
        });
        sums[charge.index] += sum;
    };
    parallelFor(charges_.size(), chargesPerPiece, [&](std::size_t begin, std::size_t end) {
        job.throwIfCancelled();
        forEachStencil(begin, end, add);
    });
}

P3M_KERNELS_END

} // namespace p3m
