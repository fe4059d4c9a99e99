#include "core/structure/structure_factor.h"

#include "core/support/parallel.h"
#include "core/system/charges.h"
#include "core/system/random.h"

#include <algorithm>
#include <complex>

// The wave vectors are taken in rows along the cell's longest axis, and the charges in thin layers across it.
// One pass over the charges then serves a whole row.
namespace p3m {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;

/// A phase as a fraction of 2³², so that sums and multiples wrap by themselves.
using Turn = std::uint32_t;

Turn turnOf(double fraction) {
    return static_cast<Turn>(fraction * 0x1p32);
}

class PhaseTable {
public:
    PhaseTable() : values_(std::size_t{1} << bits) {
        for (std::size_t index = 0; index < values_.size(); ++index)
            values_[index] = std::polar(1.0, fullTurn * std::ldexp(static_cast<double>(index), -bits));
    }
    std::complex<double> operator()(Turn turn) const {
        return values_[(turn + (Turn{1} << (31 - bits))) >> (32 - bits)];
    }

private:
    static constexpr int bits = 13;
    std::vector<std::complex<double>> values_;
};

struct ChargeLayer {
    struct Member {
        Turn a;
        Turn b;
        double charge;
    };
    Turn height = 0;
    std::vector<Member> members;
};

std::vector<ChargeLayer> chargeLayersOf(const Configuration& configuration, const Cell& cell,
                                        double wavesAlong) {
    const auto layerCount = static_cast<std::size_t>(std::clamp(48 * wavesAlong, 2048.0, 32768.0));
    const bool oneEach = configuration.size() <= layerCount;
    std::vector<ChargeLayer> layers(std::min(layerCount, configuration.size()));
    for (std::size_t index = 0; index < configuration.size(); ++index) {
        if (configuration.charges[index] == 0)
            continue;
        const Vec3 place = cell.toWrappedFractional(configuration.positions[index]);
        const std::size_t slot = (std::uint64_t{turnOf(place.z)} * layerCount) >> 32;
        ChargeLayer& layer = layers[oneEach ? index : slot];
        layer.height = turnOf(oneEach ? place.z : (slot + 0.5) / layerCount);
        layer.members.push_back({turnOf(place.x), turnOf(place.y), configuration.charges[index]});
    }
    std::erase_if(layers, [](const ChargeLayer& layer) { return layer.members.empty(); });
    return layers;
}

/// The wave vectors (a, b, first) to (a, b, last).
struct WaveRow {
    int a;
    int b;
    int first;
    int last;
    double inverseWaveNumber; ///< 1/|k| of its longest wave
    double weight = 1;        ///< how many rows it stands for
};

Vec3 waveVectorAt(const Cell& cell, int a, int b, int c) {
    return fullTurn * (a * cell.reciprocal(0) + b * cell.reciprocal(1) + c * cell.reciprocal(2));
}

/// One of each pair ±k, within the sphere.
std::vector<WaveRow> waveRowsWithin(const Cell& cell, double radius) {
    const auto highestIndex = [&](std::size_t axis) {
        return static_cast<int>(radius * cell.edge(axis) / fullTurn);
    };
    const Vec3 step = waveVectorAt(cell, 0, 0, 1);
    std::vector<WaveRow> rows;
    for (int a = 0; a <= highestIndex(0); ++a) {
        for (int b = a == 0 ? 0 : -highestIndex(1), lastB = highestIndex(1); b <= lastB; ++b) {
            const Vec3 start = waveVectorAt(cell, a, b, 0);
            const double middle = -dot(start, step) / squaredNorm(step);
            const double closest = squaredNorm(start + middle * step);
            if (closest > squared(radius))
                continue;
            const double half = std::sqrt((squared(radius) - closest) / squaredNorm(step));
            const int first = a == 0 && b == 0 ? 1 : static_cast<int>(std::ceil(middle - half));
            const int last = static_cast<int>(std::floor(middle + half));
            if (first <= last)
                rows.push_back({a, b, first, last, 1 / std::sqrt(std::max(closest, squaredNorm(step)))});
        }
    }
    return rows;
}

/// Keeps about `wanted` rows. Those with long waves, of which a shell has few, are the likeliest to stay.
std::vector<WaveRow> sampleOfRows(const std::vector<WaveRow>& rows, double wanted) {
    const auto importance = [](const WaveRow& row) {
        return row.inverseWaveNumber * std::sqrt(row.inverseWaveNumber);
    };
    double total = 0;
    for (const WaveRow& row : rows)
        total += importance(row);
    Random random(1);
    std::vector<WaveRow> kept;
    for (WaveRow row : rows) {
        row.weight = std::max(1.0, total / (wanted * importance(row)));
        if (random.uniform() * row.weight < 1)
            kept.push_back(row);
    }
    return kept;
}

std::vector<std::complex<double>> amplitudesAlong(const WaveRow& row,
                                                  const std::vector<ChargeLayer>& layers) {
    static const PhaseTable phase;
    std::vector<std::complex<double>> amplitudes(row.last - row.first + 1);
    for (const ChargeLayer& layer : layers) {
        std::complex<double> sum;
        for (const ChargeLayer::Member& member : layer.members)
            sum += member.charge *
                   phase(static_cast<Turn>(row.a) * member.a + static_cast<Turn>(row.b) * member.b);
        Turn turn = static_cast<Turn>(row.first) * layer.height;
        for (std::complex<double>& amplitude : amplitudes) {
            const std::complex<double> factor = phase(turn); // operator* would check for NaN each time
            amplitude += std::complex(sum.real() * factor.real() - sum.imag() * factor.imag(),
                                      sum.real() * factor.imag() + sum.imag() * factor.real());
            turn += layer.height;
        }
    }
    return amplitudes;
}

class ShellSums {
public:
    void add(double waveNumber, double value, double weight) {
        ++waves_;
        weight_ += weight;
        squaredWeight_ += squared(weight);
        waveNumber_ += weight * waveNumber;
        value_ += weight * value;
        squaredValue_ += weight * squared(value);
    }
    bool empty() const { return waves_ == 0; }
    StructureShell mean() const {
        const double value = value_ / weight_;
        const double variance = std::max(0.0, squaredValue_ / weight_ - squared(value));
        const double independent = squared(weight_) / squaredWeight_;
        return {waveNumber_ / weight_, value, waves_ > 1 ? std::sqrt(variance / (independent - 1)) : value,
                waves_};
    }

private:
    std::size_t waves_ = 0;
    double weight_ = 0;
    double squaredWeight_ = 0;
    double waveNumber_ = 0;
    double value_ = 0;
    double squaredValue_ = 0;
};

Cell reducedWithLongestAxisLast(const Cell& cell) {
    const Cell reduced = cell.reduced();
    std::array axes{reduced.vector(0), reduced.vector(1), reduced.vector(2)};
    std::ranges::sort(axes, {}, squaredNorm);
    return {axes[0], axes[1], axes[2]};
}

} // namespace

double StructureFactor::meanBetween(double low, double high) const {
    double sum = 0;
    double count = 0;
    for (const StructureShell& shell : shells) {
        if (shell.waveNumber >= low && shell.waveNumber <= high) {
            sum += shell.value;
            ++count;
        }
    }
    return sum / count;
}

double largestWaveNumberFor(const Cell& cell, int order, double alpha) {
    const double wanted = std::max(1.3 * alpha * (std::sqrt(2 * order) + 1.5), 25 / cell.longestEdge());
    return std::exp2(std::ceil(2 * std::log2(wanted)) / 2);
}

StructureFactor measureStructureFactor(const Configuration& configuration, double largestWaveNumber,
                                       int shellCount, const Job& job) {
    const double chargeSquares = sumsOf(configuration.charges).squares;
    if (!(chargeSquares > 0 && largestWaveNumber > 0 && shellCount > 0))
        return {};
    const Cell cell = reducedWithLongestAxisLast(configuration.cell);
    const double wavesAlong = std::min(1024.0, largestWaveNumber * cell.edge(2) / fullTurn);
    const double radius = wavesAlong * fullTurn / cell.edge(2);
    const std::vector<ChargeLayer> layers = chargeLayersOf(configuration, cell, wavesAlong);

    std::vector<WaveRow> rows = waveRowsWithin(cell, radius);
    const double stepsPerRow = configuration.size() + 2 * wavesAlong * layers.size();
    const double affordable = std::clamp(1e8 / stepsPerRow, wavesAlong > 256 ? 30.0 : 200.0, 4000.0);
    StructureFactor result{.sampled = rows.size() > affordable};
    if (result.sampled)
        rows = sampleOfRows(rows, affordable);

    std::vector<std::vector<std::complex<double>>> amplitudes(rows.size());
    parallelForEach(rows.size(), [&](std::size_t index) {
        job.throwIfCancelled();
        amplitudes[index] = amplitudesAlong(rows[index], layers);
    });

    std::vector<ShellSums> sums(shellCount);
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const WaveRow& row = rows[index];
        for (int c = row.first; c <= row.last; ++c) {
            const double waveNumber = norm(waveVectorAt(cell, row.a, row.b, c));
            sums[std::min(shellCount - 1, static_cast<int>(waveNumber / radius * shellCount))].add(
                waveNumber, std::norm(amplitudes[index][c - row.first]) / chargeSquares, row.weight);
        }
    }
    for (const ShellSums& shell : sums)
        if (!shell.empty())
            result.shells.push_back(shell.mean());
    return result;
}

} // namespace p3m
