#include "core/forces/mesh_grid.h"

#include "core/support/memory.h"
#include "core/support/parallel.h"
#include "core/support/simd.h"

#include <fftw3.h>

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

/// Enough slices in one piece of work to outweigh handing it to a thread.
std::size_t slicesPerPiece(std::size_t valuesInSlice) {
    return 20'000 / valuesInSlice + 1;
}

} // namespace

GridLayout::GridLayout(const MeshSize& meshSize, int order)
    : mesh(meshSize), overhang(simd::padded(order)), modesInRow(mesh[2] / 2 + 1),
      rowStride(simd::padded(mesh[2] + overhang)),
      // An odd number of cache lines keeps the planes of a column out of each other's cache sets.
      planeStride((mesh[1] * rowStride) | simd::lanes) {}

MeshGrid::MeshGrid(const GridLayout& layout)
    : values_(static_cast<double*>(
                  std::aligned_alloc(simd::lanes * sizeof(double), static_cast<std::size_t>(layout.bytes()))),
              std::free) {
    if (!values_)
        throw std::bad_alloc();
    if (layout.bytes() > 2e6)
        preferHugePages(values_.get(), static_cast<std::size_t>(layout.bytes()));
}

GridTransform::GridTransform(const GridLayout& layout) : layout_(layout) {
    MeshGrid example(layout); // FFTW_ESTIMATE looks at its alignment only
    double* const values = example.at(0);
    const std::array plane{layout.mesh[1], layout.mesh[2]};
    const std::array realRoom{layout.mesh[1], static_cast<int>(layout.rowStride)};
    const std::array complexRoom{layout.mesh[1], static_cast<int>(layout.rowStride / 2)};
    planeForward_ = lockedPlan([&] {
        return fftw_plan_many_dft_r2c(2, plane.data(), 1, values, realRoom.data(), 1, 0, asComplex(values),
                                      complexRoom.data(), 1, 0, FFTW_ESTIMATE);
    });
    planeBackward_ = lockedPlan([&] {
        return fftw_plan_many_dft_c2r(2, plane.data(), 1, asComplex(values), complexRoom.data(), 1, 0, values,
                                      realRoom.data(), 1, 0, FFTW_ESTIMATE);
    });
    const auto columns = [&](int sign) {
        const auto stride = static_cast<std::ptrdiff_t>(layout.planeStride / 2);
        const fftw_iodim64 length{layout.mesh[0], stride, stride};
        const fftw_iodim64 many{static_cast<std::ptrdiff_t>(layout.modesInRow), 1, 1};
        return lockedPlan([&] {
            return fftw_plan_guru64_dft(1, &length, 1, &many, asComplex(values), asComplex(values), sign,
                                        FFTW_ESTIMATE);
        });
    };
    columnsForward_ = columns(FFTW_FORWARD);
    columnsBackward_ = columns(FFTW_BACKWARD);
}

void GridTransform::transformColumns(const Plan& plan, MeshGrid& grid, const Job& job) const {
    parallelFor(layout_.mesh[1], slicesPerPiece(layout_.mesh[0] * layout_.rowStride),
                [&](std::size_t begin, std::size_t end) {
                    job.throwIfCancelled();
                    for (std::size_t second = begin; second < end; ++second) {
                        fftw_complex* const values = asComplex(grid.at(layout_.rowOffset(0, second)));
                        fftw_execute_dft(plan.get(), values, values);
                    }
                });
}

void GridTransform::forward(MeshGrid& grid, const Job& job) const {
    const std::size_t points = layout_.mesh[2];
    parallelFor(layout_.mesh[0], slicesPerPiece(layout_.planeStride),
                [&](std::size_t begin, std::size_t end) {
                    job.throwIfCancelled();
                    for (std::size_t first = begin; first < end; ++first) {
                        for (int second = 0; second < layout_.mesh[1]; ++second) {
                            double* const row = grid.at(layout_.rowOffset(first, second));
                            for (std::size_t beyond = layout_.overhang; beyond-- > 0;)
                                row[beyond] += row[points + beyond];
                        }
                        double* const plane = grid.at(layout_.rowOffset(first, 0));
                        fftw_execute_dft_r2c(planeForward_.get(), plane, asComplex(plane));
                    }
                });
    transformColumns(columnsForward_, grid, job);
}

void GridTransform::backward(MeshGrid& grid, const Job& job) const {
    const std::size_t points = layout_.mesh[2];
    transformColumns(columnsBackward_, grid, job);
    parallelFor(layout_.mesh[0], slicesPerPiece(layout_.planeStride),
                [&](std::size_t begin, std::size_t end) {
                    job.throwIfCancelled();
                    for (std::size_t first = begin; first < end; ++first) {
                        double* const plane = grid.at(layout_.rowOffset(first, 0));
                        fftw_execute_dft_c2r(planeBackward_.get(), asComplex(plane), plane);
                        for (int second = 0; second < layout_.mesh[1]; ++second) {
                            double* const row = grid.at(layout_.rowOffset(first, second));
                            for (std::size_t beyond = 0; beyond < layout_.overhang; ++beyond)
                                row[points + beyond] = row[beyond];
                        }
                    }
                });
}

} // namespace p3m
