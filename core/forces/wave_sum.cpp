#include "core/forces/wave_sum.h"

#include "core/forces/real_space_sum.h"
#include "core/support/memory.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/support/simd_functions.h"

#include <algorithm>
#include <atomic>
#include <functional>
#include <numbers>
#include <utility>

namespace p3m {
namespace {

constexpr double waveTurn = 2 * std::numbers::pi;
/// cos·cos, cos·sin, sin·cos and sin·sin of the first two phases.
constexpr std::size_t planeTerms = 4;

P3M_KERNELS_BEGIN

/// Writes cos(nθ) and sin(nθ) for n below `count`, `stride` apart.
void writeHarmonics(double fraction, std::size_t count, double* out, std::size_t stride) {
    const double cosineStep = std::cos(waveTurn * fraction);
    const double sineStep = std::sin(waveTurn * fraction);
    double cosine = 1;
    double sine = 0;
    for (std::size_t n = 0; n < count; ++n) {
        out[2 * n * stride] = cosine;
        out[(2 * n + 1) * stride] = sine;
        sine = std::exchange(cosine, cosine * cosineStep - sine * sineStep) * sineStep + sine * cosineStep;
    }
}

/// sums[term][0 … Packs·width) += Σ_charge factors[term][charge] · harmonics[charge][…]
template <class Register, std::size_t Packs>
void addStructureTile(const double* factors, std::size_t charges, const double* harmonics,
                      std::size_t harmonicStride, double* sums, std::size_t sumStride) {
    typename Register::Pack tile[planeTerms][Packs] = {};
    for (std::size_t charge = 0; charge < charges; ++charge)
        for (std::size_t term = 0; term < planeTerms; ++term)
            for (std::size_t pack = 0; pack < Packs; ++pack)
                tile[term][pack] +=
                    factors[term * charges + charge] *
                    Register::load(harmonics + charge * harmonicStride + pack * Register::width);
    for (std::size_t term = 0; term < planeTerms; ++term)
        for (std::size_t pack = 0; pack < Packs; ++pack)
            Register::addTo(sums + term * sumStride + pack * Register::width, tile[term][pack]);
}

P3M_KERNELS_END

using simd::AlignedDoubles;

} // namespace

WaveSum::Layout WaveSum::layoutFor(double alpha) const {
    const double waveRadius = 2 * convergedArgument * alpha / waveTurn;
    const Vec3 third = cell_.reciprocal(2);
    Layout layout;
    for (int first = 0; first <= waveRadius * cell_.edge(0); ++first) {
        for (int second = 0; second <= waveRadius * cell_.edge(1); ++second) {
            double furthest = -1;
            for (const double sign : {1.0, -1.0}) {
                const Vec3 base = first * cell_.reciprocal(0) + sign * second * cell_.reciprocal(1);
                const double nearest = dot(base, third) / squaredNorm(third);
                if (const double room = squared(waveRadius) - squaredNorm(base - nearest * third); room >= 0)
                    furthest = std::max(furthest, std::abs(nearest) + std::sqrt(room) / norm(third));
            }
            if (furthest < 0)
                continue;
            const std::size_t length = static_cast<std::size_t>(furthest) + 1;
            layout.rows.push_back({first, second, length, layout.size});
            layout.size += planeTerms * simd::padded(2 * length);
            layout.lengths = {static_cast<std::size_t>(first) + 1,
                              std::max<std::size_t>(layout.lengths[1], second + 1),
                              std::max(layout.lengths[2], length)};
        }
    }
    return layout;
}

WaveSum::WaveSum(const Configuration& configuration, double largestAlpha, const Job& job)
    : configuration_(configuration), cell_(configuration.cell.reduced()) {
    // Each piece of the charges has its own sums, so the result does not depend on the threads.
    const std::size_t pieces = std::clamp<std::size_t>(configuration.size() / 1000, 1, 16);
    const double waveVectors =
        4.2 * std::pow(2 * convergedArgument * largestAlpha / waveTurn, 3) * cell_.volume();
    requireMemory(waveVectors * sizeof(double) * static_cast<double>(pieces + 1),
                  "An Ewald sum at α = " + formatNumber(largestAlpha));
    layout_ = layoutFor(largestAlpha);

    std::vector<std::vector<double>> sums(pieces);
    std::atomic<std::size_t> done = 0;
    parallelForEach(pieces, [&](std::size_t piece) {
        constexpr std::size_t block = 64; // whose harmonics fit the first-level cache
        sums[piece].resize(layout_.size);
        const std::size_t end = configuration.size() * (piece + 1) / pieces;
        for (std::size_t begin = configuration.size() * piece / pieces; begin < end; begin += block) {
            addStructure(begin, std::min(begin + block, end), sums[piece], job);
            done += std::min(block, end - begin);
            job.report(static_cast<double>(done) / static_cast<double>(configuration.size()),
                       "Summing waves");
        }
    });
    structure_ = std::move(sums.front());
    for (std::size_t piece = 1; piece < pieces; ++piece)
        std::ranges::transform(structure_, sums[piece], structure_.begin(), std::plus());
}

P3M_KERNELS_BEGIN

void WaveSum::addStructure(std::size_t begin, std::size_t end, std::vector<double>& sums,
                           const Job& job) const {
    const std::size_t charges = simd::padded(end - begin); // the padding has no charge
    const std::size_t stride = simd::padded(2 * layout_.lengths[2]);
    AlignedDoubles first(2 * layout_.lengths[0] * charges);
    AlignedDoubles second(2 * layout_.lengths[1] * charges);
    AlignedDoubles third(stride * charges);
    AlignedDoubles factors(planeTerms * charges);
    for (std::size_t charge = 0; charge < end - begin; ++charge) {
        const Vec3 fractional = cell_.toWrappedFractional(configuration_.positions[begin + charge]);
        writeHarmonics(fractional.x, layout_.lengths[0], first.data() + charge, charges);
        writeHarmonics(fractional.y, layout_.lengths[1], second.data() + charge, charges);
        writeHarmonics(fractional.z, layout_.lengths[2], third.data() + charge * stride, 1);
        for (std::size_t n = 0; n < 2 * layout_.lengths[0]; ++n)
            first.data()[n * charges + charge] *= configuration_.charges[begin + charge];
    }
    simd::run([&, a = first.data(), b = second.data(), c = third.data(),
               products = factors.data()]<class Register>(Register) {
        for (const Row& row : layout_.rows) {
            job.throwIfCancelled();
            for (std::size_t term = 0; term < planeTerms; ++term)
                for (std::size_t charge = 0; charge < charges; charge += Register::width)
                    Register::store(products + term * charges + charge,
                                    Register::load(a + (2 * row.first + term / 2) * charges + charge) *
                                        Register::load(b + (2 * row.second + term % 2) * charges + charge));
            const std::size_t width = simd::padded(2 * row.length);
            std::size_t done = 0;
            for (; done + Register::width < 2 * row.length; done += 2 * Register::width)
                addStructureTile<Register, 2>(products, charges, c + done, stride, &sums[row.offset + done],
                                              width);
            if (done < 2 * row.length)
                addStructureTile<Register, 1>(products, charges, c + done, stride, &sums[row.offset + done],
                                              width);
        }
    });
}

P3M_KERNELS_END

/// One term of the sum, for k and −k together.
struct WaveSum::Wave {
    Vec3 vector;
    double weight; ///< φ/V for each wave vector that it stands for
    /// How cos(k·r) and sin(k·r) are made of the products, by term and third factor.
    std::array<double, 2 * planeTerms> inCosine;
    std::array<double, 2 * planeTerms> inSine;
    double cosine = 0; ///< the two parts of ρ(k)
    double sine = 0;

    double energy() const { return weight * (cosine * cosine + sine * sine) / 2; }
};

/// Calls visit(offset, wave), with the place of the wave's eight products in the layout.
template <class Visit>
void WaveSum::forEachWave(const Layout& layout, double alpha, const Job& job, const Visit& visit) const {
    auto source = layout_.rows.begin();
    for (const Row& row : layout.rows) {
        job.throwIfCancelled();
        source = std::find_if(source, layout_.rows.end(), [&](const Row& other) {
            return other.first == row.first && other.second == row.second;
        });
        const std::size_t width = simd::padded(2 * source->length);
        for (std::size_t n = 0; n < row.length; ++n) {
            const auto sum = [&](std::size_t term, std::size_t sine) {
                return structure_[source->offset + term * width + 2 * n + sine];
            };
            const double copies = (row.first > 0 ? 2 : 1) * (row.second > 0 ? 1 : 0.5) * (n > 0 ? 1 : 0.5);
            for (const double signB : {1.0, -1.0}) {
                for (const double signC : {1.0, -1.0}) {
                    const Vec3 turns = row.first * cell_.reciprocal(0) +
                                       signB * row.second * cell_.reciprocal(1) +
                                       signC * static_cast<double>(n) * cell_.reciprocal(2);
                    const double waveSquared = squared(waveTurn) * squaredNorm(turns);
                    if (waveSquared == 0)
                        continue;
                    Wave wave{waveTurn * turns,
                              copies * 2 * waveTurn / cell_.volume() *
                                  simd::expNegative(waveSquared / (4 * alpha * alpha)) / waveSquared,
                              {1.0, 0.0, 0.0, -signB * signC, 0.0, -signC, -signB, 0.0},
                              {0.0, signC, signB, 0.0, 1.0, 0.0, 0.0, -signB * signC}};
                    for (std::size_t product = 0; product < wave.inCosine.size(); ++product) {
                        wave.cosine += wave.inCosine[product] * sum(product / 2, product % 2);
                        wave.sine += wave.inSine[product] * sum(product / 2, product % 2);
                    }
                    visit(row.offset + 2 * planeTerms * n, wave);
                }
            }
        }
    }
}

/// Fills in the amplitude of each product of sines and cosines in the potential, and returns the energy.
double WaveSum::weigh(const Layout& layout, double alpha, std::vector<double>& amplitudes,
                      const Job& job) const {
    long double energy = 0; // a double would drop the many small terms
    forEachWave(layout, alpha, job, [&](std::size_t offset, const Wave& wave) {
        for (std::size_t product = 0; product < wave.inCosine.size(); ++product)
            amplitudes[offset + product] +=
                wave.weight * (wave.cosine * wave.inCosine[product] + wave.sine * wave.inSine[product]);
        energy += wave.energy();
    });
    return static_cast<double>(energy);
}

EnergyAndVirial WaveSum::virialAt(double alpha, const Job& job) const {
    long double energy = 0;
    Virial virial;
    forEachWave(layoutFor(alpha), alpha, job, [&](std::size_t, const Wave& wave) {
        const double weight = strainWeight(squaredNorm(wave.vector), 0.25 / squared(alpha));
        energy += wave.energy();
        virial = virial + wave.energy() * (isotropicVirial(1) - weight * dyad(wave.vector, wave.vector));
    });
    return {static_cast<double>(energy), virial};
}

P3M_KERNELS_BEGIN

ForcesAndEnergy WaveSum::at(double alpha, std::span<const std::size_t> targets, const Job& job) const {
    const Layout layout = layoutFor(alpha);
    std::vector<double> amplitudes(layout.size);
    ForcesAndEnergy result{std::vector<Vec3>(targets.size()), weigh(layout, alpha, amplitudes, job)};

    std::atomic<std::size_t> done = 0;
    parallelFor(targets.size(), 64, [&](std::size_t begin, std::size_t end) {
        simd::run([&]<class Register>(Register) {
            using Pack = typename Register::Pack;
            constexpr std::size_t width = Register::width; // one target in each lane
            std::array harmonics{
                AlignedDoubles(2 * layout.lengths[0] * width), AlignedDoubles(2 * layout.lengths[1] * width),
                AlignedDoubles(2 * layout.lengths[2] * width), AlignedDoubles(2 * layout.lengths[2] * width)};
            const std::array table{harmonics[0].data(), harmonics[1].data(), harmonics[2].data(),
                                   harmonics[3].data()};
            for (std::size_t block = begin; block < end; block += width) {
                job.throwIfCancelled();
                const std::size_t used = std::min(width, end - block);
                for (std::size_t lane = 0; lane < used; ++lane) {
                    const Vec3 fractional =
                        cell_.toWrappedFractional(configuration_.positions[targets[block + lane]]);
                    for (std::size_t axis = 0; axis < 3; ++axis)
                        writeHarmonics(fractional[axis], layout.lengths[axis], table[axis] + lane, width);
                }
                for (std::size_t n = 0; n < layout.lengths[2];
                     ++n) { // table[3] holds the derivatives of table[2]
                    Register::store(table[3] + 2 * n * width,
                                    -static_cast<double>(n) * Register::load(table[2] + (2 * n + 1) * width));
                    Register::store(table[3] + (2 * n + 1) * width,
                                    static_cast<double>(n) * Register::load(table[2] + 2 * n * width));
                }
                Pack gradient[3] = {};
                for (const Row& row : layout.rows) {
                    Pack value[planeTerms] = {};
                    Pack slope[planeTerms] = {};
                    const double* const amplitude = &amplitudes[row.offset];
                    for (std::size_t n = 0; n < row.length; ++n) {
                        for (std::size_t sine = 0; sine < 2; ++sine) {
                            for (std::size_t term = 0; term < planeTerms; ++term) {
                                const double factor = amplitude[2 * (planeTerms * n + term) + sine];
                                value[term] += factor * Register::load(table[2] + (2 * n + sine) * width);
                                slope[term] += factor * Register::load(table[3] + (2 * n + sine) * width);
                            }
                        }
                    }
                    const Pack cosA = Register::load(table[0] + 2 * row.first * width);
                    const Pack sinA = Register::load(table[0] + (2 * row.first + 1) * width);
                    const Pack cosB = Register::load(table[1] + 2 * row.second * width);
                    const Pack sinB = Register::load(table[1] + (2 * row.second + 1) * width);
                    gradient[0] += 1.0 * row.first *
                                   (cosA * (cosB * value[2] + sinB * value[3]) -
                                    sinA * (cosB * value[0] + sinB * value[1]));
                    gradient[1] += 1.0 * row.second *
                                   (cosB * (cosA * value[1] + sinA * value[3]) -
                                    sinB * (cosA * value[0] + sinA * value[2]));
                    gradient[2] += cosA * (cosB * slope[0] + sinB * slope[1]) +
                                   sinA * (cosB * slope[2] + sinB * slope[3]);
                }
                for (std::size_t lane = 0; lane < used; ++lane)
                    for (std::size_t axis = 0; axis < 3; ++axis)
                        result.forces[block + lane] -= waveTurn *
                                                       configuration_.charges[targets[block + lane]] *
                                                       gradient[axis][lane] * cell_.reciprocal(axis);
            }
        });
        job.report(static_cast<double>(done += end - begin) / static_cast<double>(targets.size()),
                   "Summing waves");
    });
    return result;
}

P3M_KERNELS_END

double waveSumCost(const Cell& cell, double alpha, bool forForce) {
    double vectors = std::numbers::pi / 12; // half of a sphere's share of its cube
    for (std::size_t axis = 0; axis < 3; ++axis)
        vectors *= 1 + 4 * convergedArgument * alpha * cell.width(axis) / waveTurn;
    return 1e-7 + vectors * (forForce ? 1.0e-10 : 0.6e-10);
}

double pairSumCost(const Configuration& configuration, double radius) {
    const double density = static_cast<double>(configuration.size()) / configuration.cell.volume();
    return 4.5e-9 * 4 * std::numbers::pi / 3 * radius * radius * radius * density;
}

} // namespace p3m
