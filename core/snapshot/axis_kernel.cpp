#include "core/snapshot/axis_kernel.h"

#include "core/support/simd.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

namespace p3m::snapshot {
namespace {

using KernelValues = AxisKernel::Entry::Values;

constexpr int stepsPerSpacing = 12;
constexpr int stepsAcross = 32;
constexpr int rowLength = stepsAcross + 2; // one entry more, for a distance that rounds up
constexpr double negligibleWave = 1e-5;    // of the largest

double largestValueOf(const AxisSpectrum::Wave& wave) {
    double largest = 0;
    for (const OverTransverse* const part :
         {&wave.steadyAlong, &wave.steadyAcross, &wave.turningAlong, &wave.turningAcross})
        for (const double value : *part)
            largest = std::max(largest, std::abs(value));
    return largest;
}

/// J0(tρ) for the parts along the axis and J1(tρ)/ρ for those across it, by t and then by ρ. They are what
/// remains of a plane wave after the integral over its direction around the axis.
std::vector<AxisKernel::Entry> besselTable(const OverTransverse& transverse, double spacing) {
    std::vector<AxisKernel::Entry> table;
    for (const double perSpacing : transverse) {
        const double t = perSpacing / spacing;
        for (int step = 0; step < rowLength; ++step) {
            const double distance = 1.0 * step / stepsAcross;
            const auto along = static_cast<float>(::j0(t * distance));
            const auto across = static_cast<float>(step == 0 ? t / 2 : ::j1(t * distance) / distance);
            table.push_back({KernelValues{along, along, along, 0, across, across, across, 0}});
        }
    }
    return table;
}

/// Falls smoothly from 1 to 0 over the last 30% of the radius.
double fadeAt(double distance) {
    const double left = std::clamp((1 - distance) / 0.3, 0.0, 1.0);
    return left * left * (3 - 2 * left);
}

} // namespace

AxisFrame::AxisFrame(const Cell& cell, std::size_t axis)
    : normal(cell.width(axis) * cell.reciprocal(axis)),
      first(cell.vector((axis + 1) % 3) / cell.edge((axis + 1) % 3)), second(cross(normal, first)) {}

AxisKernel::AxisKernel(ModelScheme scheme, int order, double spacing, double alpha)
    : stepsAlong_(static_cast<int>(std::ceil(stepsPerSpacing / spacing))),
      table_(static_cast<std::size_t>(2 * stepsAlong_ + 2) * rowLength) {
    // A sum over discrete waves repeats in space. This period keeps the next repeat half a radius clear of
    // the table.
    const AxisSpectrum spectrum(scheme, order, alpha * spacing,
                                2 * static_cast<int>(std::ceil(1.25 / spacing)));
    const std::vector<Entry> bessels = besselTable(spectrum.transverse, spacing);
    double largest = 0;
    for (const AxisSpectrum::Wave& wave : spectrum.waves)
        largest = std::max(largest, largestValueOf(wave));
    for (const AxisSpectrum::Wave& wave : spectrum.waves)
        if (largestValueOf(wave) > negligibleWave * largest)
            simd::run([&](auto) { addWave(wave, bessels, 1 / largest, spacing); });
    fadeAndMirror(largest / squared(spacing));
}

AxisKernel::Entry* AxisKernel::rowAt(int step) {
    return &table_[static_cast<std::size_t>(stepsAlong_ + step) * rowLength];
}

P3M_KERNELS_BEGIN

void AxisKernel::addWave(const AxisSpectrum::Wave& wave, const std::vector<Entry>& bessels, double scale,
                         double spacing) {
    // Arithmetic on subnormal floats is very slow, so tiny values become 0.
    const auto scaled = [&](double value) {
        return std::abs(scale * value) < 1e-15 ? 0 : static_cast<float>(scale * value);
    };
    std::array<Entry, rowLength> profile;
    for (std::size_t node = 0; node < transverseNodes; ++node) {
        const float along = scaled(wave.turningAlong[node]);
        const float across = scaled(wave.turningAcross[node]);
        const KernelValues amplitudes{scaled(wave.steadyAlong[node]),  along,  along,  0,
                                      scaled(wave.steadyAcross[node]), across, across, 0};
        for (std::size_t column = 0; column < rowLength; ++column)
            profile[column].values += amplitudes * bessels[node * rowLength + column].values;
    }
    // The parts along the axis go with −i·exp(ikx), and those across it with exp(ikx).
    const std::complex<double> advance = std::polar(1.0, wave.number / spacing / stepsAlong_);
    std::complex<double> phase = 1;
    for (int step = 0; step <= stepsAlong_; ++step, phase *= advance) {
        const auto cosine = static_cast<float>(phase.real());
        const auto sine = static_cast<float>(phase.imag());
        const KernelValues phases{sine, sine, -cosine, 0, cosine, cosine, sine, 0};
        Entry* const row = rowAt(step);
        for (std::size_t column = 0; column < rowLength; ++column)
            row[column].values += phases * profile[column].values;
    }
}

P3M_KERNELS_END

void AxisKernel::fadeAndMirror(double scale) {
    const KernelValues parities{-1, -1, 1, 0, 1, 1, -1, 0}; // the sines change sign
    for (int step = 0; step <= stepsAlong_; ++step) {
        for (int column = 0; column < rowLength; ++column) {
            const double distance = norm({1.0 * step / stepsAlong_, 1.0 * column / stepsAcross, 0});
            Entry& entry = rowAt(step)[column];
            entry.values *= static_cast<float>(scale * fadeAt(distance));
            rowAt(-step)[column].values = parities * entry.values;
        }
    }
}

AxisField AxisKernel::fieldOf(const Neighbours& neighbours, const AxisFrame& frame) const {
    const auto inFloats = [&](const Vec3& direction) {
        const Vec3 unit = neighbours.scale * direction;
        return std::array{static_cast<float>(unit.x), static_cast<float>(unit.y), static_cast<float>(unit.z)};
    };
    const std::array units{inFloats(frame.normal), inFloats(frame.first), inFloats(frame.second)};
    const auto steps = static_cast<float>(stepsAlong_);
    std::array<Entry, 3> sums; // the table's values times q, and times q and each coordinate across the axis

    simd::run([&](auto) {
        // Finding the places in the table is a loop of its own, which vectorises over the neighbours.
        constexpr std::size_t block = 64;
        std::array<int, block> corners;
        std::array<float, block> rowShares, columnShares, firstMoments, secondMoments;
        KernelValues plain{}, byFirst{}, bySecond{};
        for (std::size_t begin = 0; begin < neighbours.size(); begin += block) {
            const std::size_t count = std::min(block, neighbours.size() - begin);
            const float* const x = &neighbours.x[begin];
            const float* const y = &neighbours.y[begin];
            const float* const z = &neighbours.z[begin];
            const float* const charge = &neighbours.charge[begin];
            for (std::size_t index = 0; index < count; ++index) {
                const auto coordinate = [&](std::size_t unit) {
                    return units[unit][0] * x[index] + units[unit][1] * y[index] + units[unit][2] * z[index];
                };
                const float first = coordinate(1);
                const float second = coordinate(2);
                const float rowPlace = (coordinate(0) + 1) * steps;
                const float columnPlace = std::sqrt(first * first + second * second) * stepsAcross;
                const auto row = static_cast<int>(rowPlace);
                const auto column = static_cast<int>(columnPlace);
                corners[index] = row * rowLength + column;
                rowShares[index] = rowPlace - static_cast<float>(row);
                columnShares[index] = columnPlace - static_cast<float>(column);
                firstMoments[index] = charge[index] * first;
                secondMoments[index] = charge[index] * second;
            }
            for (std::size_t index = 0; index < count; ++index) {
                const Entry* const low = &table_[corners[index]];
                const Entry* const high = low + rowLength;
                const KernelValues inner =
                    low[0].values + rowShares[index] * (high[0].values - low[0].values);
                const KernelValues outer =
                    low[1].values + rowShares[index] * (high[1].values - low[1].values);
                const KernelValues values = inner + columnShares[index] * (outer - inner);
                plain += charge[index] * values;
                byFirst += firstMoments[index] * values;
                bySecond += secondMoments[index] * values;
            }
        }
        sums = {Entry{plain}, Entry{byFirst}, Entry{bySecond}};
    });

    const auto partAt = [&](int lane) {
        return sums[0].values[lane] * frame.normal + sums[1].values[lane + 4] * frame.first +
               sums[2].values[lane + 4] * frame.second;
    };
    return {partAt(0), partAt(1), partAt(2)};
}

} // namespace p3m::snapshot
