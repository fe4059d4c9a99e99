#include "core/forces/mesh_grid.h"

#include "core/support/memory.h"
#include "core/support/parallel.h"
#include "core/support/simd.h"

#include <fftw3.h>

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <new>

namespace p3m {
namespace {

/// Only FFTW's execute functions are thread-safe.
std::mutex plannerMutex;

template <class MakePlan>
std::shared_ptr<fftw_plan_s> lockedPlan(const MakePlan& make) {
    const std::lock_guard planning(plannerMutex);
    return {make(), [](fftw_plan plan) {
                const std::lock_guard destroying(plannerMutex);
                fftw_destroy_plan(plan);
            }};
}

fftw_complex* asComplex(double* values) {
    return reinterpret_cast<fftw_complex*>(values);
}

/// Calls visit(slice, scratch) on the threads, with scratch memory for the values of one slice.
template <class Visit>
void forEachSlice(std::size_t slices, std::size_t valuesInSlice, const Job& job, const Visit& visit) {
    const std::size_t grain = std::max(60'000 / valuesInSlice + 1, slices / 32);
    parallelFor(slices, grain, [&](std::size_t begin, std::size_t end) {
        MeshGrid scratch(valuesInSlice);
        for (std::size_t slice = begin; slice < end; ++slice) {
            job.throwIfCancelled();
            visit(slice, scratch.at(0));
        }
    });
}

P3M_KERNELS_BEGIN

/// The whole spectrum of a + ib, from the halves of two real rows.
void joinSpectra(const double* a, const double* b, std::size_t points, double* joined) {
#pragma omp simd
    for (std::size_t mode = 1; mode < (points + 1) / 2; ++mode) {
        joined[2 * mode] = a[2 * mode] - b[2 * mode + 1];
        joined[2 * mode + 1] = b[2 * mode] + a[2 * mode + 1];
        joined[2 * (points - mode)] = a[2 * mode] + b[2 * mode + 1];
        joined[2 * (points - mode) + 1] = b[2 * mode] - a[2 * mode + 1];
    }
    for (const std::size_t real : {std::size_t{0}, points % 2 == 0 ? points : 0}) { // their own opposites
        joined[real] = a[real];
        joined[real + 1] = b[real];
    }
}

P3M_KERNELS_END

} // namespace

GridLayout::GridLayout(const MeshSize& meshSize, int order)
    : mesh(meshSize), overhang(simd::padded(order)), modesInRow(mesh[2] / 2 + 1),
      rowStride(simd::padded(mesh[2] + overhang)),
      // An odd number of cache lines keeps the planes of a column out of each other's cache sets.
      planeStride((mesh[1] * rowStride) | simd::lanes) {}

MeshGrid::MeshGrid(std::size_t values)
    : values_(static_cast<double*>(std::aligned_alloc(simd::lanes * sizeof(double), values * sizeof(double))),
              std::free) {
    if (!values_)
        throw std::bad_alloc();
    if (values > 250'000)
        preferHugePages(values_.get(), values * sizeof(double));
}

// Each step goes from the grid to a slice's worth of scratch memory, or back. FFTW's plans for transforms in
// place take up to twice as long, unless they are chosen by timing, which would make the results vary.
GridTransform::GridTransform(const GridLayout& layout, std::size_t components)
    : layout_(layout), components_(components) {
    simd::AlignedDoubles examples(2 * simd::lanes); // FFTW_ESTIMATE looks at their alignment only
    double* const from = examples.data();
    double* const to = examples.data() + simd::lanes;
    constexpr unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    const auto row = static_cast<std::ptrdiff_t>(layout.rowStride);
    const auto plane = static_cast<std::ptrdiff_t>(layout.planeStride);
    const auto side = static_cast<std::ptrdiff_t>(components);
    rows_.forward = lockedPlan([&] {
        const fftw_iodim64 along{layout.mesh[2], 1, 1};
        const fftw_iodim64 many{layout.mesh[1], row, row / 2};
        return fftw_plan_guru64_dft_r2c(1, &along, 1, &many, from, asComplex(to), flags);
    });
    rows_.backward = lockedPlan([&] {
        const fftw_iodim64 along{layout.mesh[2], 1, 1};
        const fftw_iodim64 many =
            components == 1 ? fftw_iodim64{layout.mesh[0], row / 2, plane} : fftw_iodim64{side, row, row};
        return components == 1 ? fftw_plan_guru64_dft_c2r(1, &along, 1, &many, asComplex(from), to, flags)
                               : fftw_plan_guru64_dft(1, &along, 1, &many, asComplex(from), asComplex(to),
                                                      FFTW_BACKWARD, flags);
    });
    const auto across = [&](const fftw_iodim64& along, int sign) {
        const fftw_iodim64 many{static_cast<std::ptrdiff_t>(layout.modesInRow), 1, 1};
        return lockedPlan([&] {
            return fftw_plan_guru64_dft(1, &along, 1, &many, asComplex(from), asComplex(to), sign, flags);
        });
    };
    acrossRows_ = {across({layout.mesh[1], row / 2, row / 2}, FFTW_FORWARD),
                   across({layout.mesh[1], row / 2, side * row / 2}, FFTW_BACKWARD)};
    acrossPlanes_ = {across({layout.mesh[0], row / 2, plane / 2}, FFTW_FORWARD),
                     across({layout.mesh[0], side * plane / 2, row / 2}, FFTW_BACKWARD)};
}

void GridTransform::forward(MeshGrid& grid, const Job& job) const {
    const std::size_t points = layout_.mesh[2];
    forEachSlice(layout_.mesh[0], layout_.planeStride, job, [&](std::size_t first, double* scratch) {
        for (int second = 0; second < layout_.mesh[1]; ++second) {
            double* const row = grid.at(layout_.rowOffset(first, second));
            for (std::size_t beyond = layout_.overhang; beyond-- > 0;)
                row[beyond] += row[points + beyond];
        }
        double* const plane = grid.at(layout_.rowOffset(first, 0));
        fftw_execute_dft_r2c(rows_.forward.get(), plane, asComplex(scratch));
        fftw_execute_dft(acrossRows_.forward.get(), asComplex(scratch), asComplex(plane));
    });
    forEachSlice(layout_.mesh[1], layout_.mesh[0] * layout_.rowStride, job,
                 [&](std::size_t second, double* scratch) {
                     for (int first = 0; first < layout_.mesh[0]; ++first)
                         std::copy_n(grid.at(layout_.rowOffset(first, second)), 2 * layout_.modesInRow,
                                     scratch + first * layout_.rowStride);
                     fftw_execute_dft(acrossPlanes_.forward.get(), asComplex(scratch),
                                      asComplex(grid.at(layout_.rowOffset(0, second))));
                 });
}

// Until the last step, the components of a row lie one after the other.
void GridTransform::beginBackward(double* modes, MeshGrid& grid, std::size_t plane) const {
    double* const target = grid.at(components_ * layout_.rowOffset(plane, 0));
    for (std::size_t component = 0; component < components_; ++component)
        fftw_execute_dft(acrossRows_.backward.get(), asComplex(modes + component * layout_.planeStride),
                         asComplex(target + component * layout_.rowStride));
}

P3M_KERNELS_BEGIN

/// Two real rows a and b go back as one complex row a + ib. For three components side by side, that takes
/// half as long as FFTW's real transform.
void GridTransform::finishRowsInPairs(const double* modes, double* slice) const {
    const std::size_t rows = layout_.mesh[0];
    const std::size_t points = layout_.mesh[2];
    const std::size_t stride = 2 * layout_.rowStride;
    MeshGrid joined(3 * stride);
    MeshGrid values(3 * stride);
    for (std::size_t row = 0; row < rows; row += 2) {
        const std::size_t partner = std::min(row + 1, rows - 1);
        simd::run([&](auto) {
            for (std::size_t component = 0; component < 3; ++component)
                joinSpectra(modes + (component * rows + row) * layout_.rowStride,
                            modes + (component * rows + partner) * layout_.rowStride, points,
                            joined.at(component * stride));
        });
        fftw_execute_dft(rows_.backward.get(), asComplex(joined.at(0)), asComplex(values.at(0)));
        simd::run([&, from = values.at(0), a = slice + 3 * row * layout_.planeStride,
                   b = slice + 3 * partner * layout_.planeStride](auto) {
#pragma omp simd
            for (std::size_t point = 0; point < points; ++point) {
                for (std::size_t component = 0; component < 3; ++component) {
                    b[3 * point + component] = from[component * stride + 2 * point + 1];
                    a[3 * point + component] = from[component * stride + 2 * point];
                }
            }
        });
    }
}

P3M_KERNELS_END

void GridTransform::finishBackward(MeshGrid& grid, const Job& job) const {
    const std::size_t sliceValues = layout_.mesh[0] * layout_.rowStride;
    forEachSlice(layout_.mesh[1], components_ * sliceValues, job, [&](std::size_t second, double* scratch) {
        double* const slice = grid.at(components_ * layout_.rowOffset(0, second));
        for (std::size_t component = 0; component < components_; ++component)
            fftw_execute_dft(acrossPlanes_.backward.get(), asComplex(slice + component * layout_.rowStride),
                             asComplex(scratch + component * sliceValues));
        if (components_ == 1)
            fftw_execute_dft_c2r(rows_.backward.get(), asComplex(scratch), slice);
        else
            finishRowsInPairs(scratch, slice);
        for (int first = 0; first < layout_.mesh[0]; ++first) {
            double* const row = slice + components_ * first * layout_.planeStride;
            for (std::size_t beyond = 0; beyond < components_ * layout_.overhang; ++beyond)
                row[components_ * layout_.mesh[2] + beyond] = row[beyond];
        }
    });
}

} // namespace p3m
