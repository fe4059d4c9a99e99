// A slab's energy is the metallic Ewald energy of its padded cell plus these two terms. A is the base's area,
// Lz the period and g the gap; M = Σq·z, q_t = Σq, ρ is the position in the plane, and k runs over the
// lateral wave vectors but 0.
//     E_dipole = (2π/A·Lz)·(M² − q_t·Σq·z² − q_t²·Lz²/12)
//     E_layers = −(2π/A) Σ_k (w/k)·Re(u·l*)         w = exp(−kg)/(1 − exp(−k·Lz))
//     u = Σq·exp(ik·ρ − k(z_max − z))               l = Σq·exp(ik·ρ − k(z − z_min))
#include "core/forces/slab_terms.h"

#include "core/mesh/lateral_waves.h"
#include "core/mesh/slab_geometry.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <complex>
#include <numbers>

namespace p3m {
namespace {

double heightOf(const Configuration& configuration, std::size_t particle) {
    return configuration.cell.toFractional(configuration.positions[particle]).z * configuration.cell.width(2);
}

/// q·exp(ik·ρ) as it reaches the slab's upper and lower face, for one charge or summed over many. Counting
/// from the faces keeps every exponent negative, however tall the slab.
struct FaceAmplitudes {
    std::complex<double> upper;
    std::complex<double> lower;
};

/// Gives the amplitudes of one charge after another. Each thread needs its own.
class FaceAmplitudeSource {
public:
    FaceAmplitudeSource(const Configuration& padded, const HeightRange& range,
                        std::span<const LateralWave> waves)
        : padded_(padded), reduced_(padded.cell.reduced()), range_(range), waves_(waves),
          amplitudes_(waves.size()) {
        for (const LateralWave& wave : waves)
            for (std::size_t axis = 0; axis < 2; ++axis)
                phases_[axis].resize(
                    std::max<std::size_t>(phases_[axis].size(), std::abs(wave.indices[axis]) + 1), 1);
    }

    /// One for each wave, valid until the next call.
    std::span<const FaceAmplitudes> of(std::size_t particle) {
        const Vec3 fractional = reduced_.toWrappedFractional(padded_.positions[particle]);
        for (std::size_t axis = 0; axis < 2; ++axis) {
            const std::complex<double> step = std::polar(1.0, 2 * std::numbers::pi * fractional[axis]);
            for (std::size_t index = 1; index < phases_[axis].size(); ++index)
                phases_[axis][index] = phases_[axis][index - 1] * step;
        }
        const double charge = padded_.charges[particle];
        // A neutral particle may lie beyond the faces.
        const double height = std::clamp(heightOf(padded_, particle), range_.lowest, range_.highest);
        double length = 0;
        double upper = 0;
        double lower = 0;
        for (std::size_t index = 0; index < waves_.size(); ++index) {
            if (waves_[index].length != length) {
                length = waves_[index].length;
                upper = charge * std::exp(-length * (range_.highest - height));
                lower = charge * std::exp(-length * (height - range_.lowest));
            }
            const auto [first, second] = waves_[index].indices;
            const std::complex<double> phase =
                phases_[0][first] * (second < 0 ? std::conj(phases_[1][-second]) : phases_[1][second]);
            amplitudes_[index] = {upper * phase, lower * phase};
        }
        return amplitudes_;
    }

private:
    const Configuration& padded_;
    Cell reduced_;
    HeightRange range_;
    std::span<const LateralWave> waves_;
    std::array<std::vector<std::complex<double>>, 2> phases_;
    std::vector<FaceAmplitudes> amplitudes_;
};

void addAmplitudes(std::span<const FaceAmplitudes> terms, std::vector<FaceAmplitudes>& sums) {
    for (std::size_t wave = 0; wave < sums.size(); ++wave) {
        sums[wave].upper += terms[wave].upper;
        sums[wave].lower += terms[wave].lower;
    }
}

std::vector<FaceAmplitudes> summedAmplitudes(const Configuration& padded, const HeightRange& range,
                                             std::span<const LateralWave> waves, const Job& job) {
    const std::size_t grain = std::max<std::size_t>(512, padded.size() / 16);
    std::vector<std::vector<FaceAmplitudes>> pieces((padded.size() + grain - 1) / grain,
                                                    std::vector<FaceAmplitudes>(waves.size()));
    parallelFor(padded.size(), grain, [&](std::size_t begin, std::size_t end) {
        FaceAmplitudeSource source(padded, range, waves);
        for (std::size_t particle = begin; particle < end; ++particle) {
            job.throwIfCancelled();
            addAmplitudes(source.of(particle), pieces[begin / grain]);
        }
    });
    std::vector<FaceAmplitudes> sums(waves.size());
    for (const std::vector<FaceAmplitudes>& piece : pieces)
        addAmplitudes(piece, sums);
    return sums;
}

} // namespace

ForcesAndEnergy slabDipoleTerm(const Configuration& padded, std::span<const std::size_t> targets) {
    // The dipole term does not depend on where heights are counted from. Counting from the slab's middle
    // loses the fewest digits.
    const HeightRange range = heightRangeOf(padded);
    const double middle = (range.lowest + range.highest) / 2;
    double net = 0;
    double moment = 0;
    double secondMoment = 0;
    for (std::size_t particle = 0; particle < padded.size(); ++particle) {
        const double z = heightOf(padded, particle) - middle;
        net += padded.charges[particle];
        moment += padded.charges[particle] * z;
        secondMoment += padded.charges[particle] * z * z;
    }
    const double scale = 2 * std::numbers::pi / padded.cell.volume();
    ForcesAndEnergy term{
        {}, scale * (squared(moment) - net * secondMoment - squared(net * padded.cell.edge(2)) / 12)};
    const Vec3 up = upwards(padded.cell);
    term.forces.reserve(targets.size());
    for (const std::size_t target : targets)
        term.forces.push_back(-2 * scale * padded.charges[target] *
                              (moment - net * (heightOf(padded, target) - middle)) * up);
    return term;
}

double lastLayerWave(const Configuration& padded, double above) {
    const double gap = padded.cell.edge(2) - filledHeight(padded);
    // The first bound makes the sum exact beside the forces. The second gives a sum that starts at a high
    // wave number a few correct digits, however small it is.
    return std::max(convergedLayerExponent / gap, above + shortestLateralWave(padded.cell) + 8 / gap);
}

ForcesAndEnergy layerTerms(const Configuration& padded, std::span<const std::size_t> targets, double above,
                           double upTo, const Job& job) {
    const HeightRange range = heightRangeOf(padded);
    const double period = padded.cell.edge(2);
    const double gap = period - range.extent();
    ForcesAndEnergy term{std::vector<Vec3>(targets.size())};
    if (above * gap > 4 * convergedLayerExponent) // far below anything that can be measured
        return term;
    const std::vector<LateralWave> waves =
        lateralWaves(padded.cell, above, std::min(upTo, lastLayerWave(padded, above)));

    // What the images below send to the lower face comes from the upper one, and the reverse.
    std::vector<FaceAmplitudes> incoming = summedAmplitudes(padded, range, waves, job);
    const double scale = 4 * std::numbers::pi / baseArea(padded.cell);
    std::vector<Vec3> directions;
    directions.reserve(waves.size());
    for (std::size_t wave = 0; wave < waves.size(); ++wave) {
        const double weight = scale * layerWeight(waves[wave].length, gap, period);
        const FaceAmplitudes sent = incoming[wave];
        term.energy -= weight / waves[wave].length * std::real(sent.upper * std::conj(sent.lower));
        incoming[wave] = {weight * std::conj(sent.lower), weight * std::conj(sent.upper)};
        directions.push_back(waves[wave].vector / waves[wave].length);
    }

    const Vec3 up = upwards(padded.cell);
    parallelFor(targets.size(), 512, [&](std::size_t begin, std::size_t end) {
        FaceAmplitudeSource source(padded, range, waves);
        for (std::size_t target = begin; target < end; ++target) {
            job.throwIfCancelled();
            const std::span<const FaceAmplitudes> own = source.of(targets[target]);
            Vec3 lateral;
            double vertical = 0;
            for (std::size_t wave = 0; wave < waves.size(); ++wave) {
                const std::complex<double> fromAbove = own[wave].upper * incoming[wave].upper;
                const std::complex<double> fromBelow = own[wave].lower * incoming[wave].lower;
                lateral -= std::imag(fromAbove + fromBelow) * directions[wave];
                vertical += std::real(fromAbove - fromBelow);
            }
            term.forces[target] = lateral + vertical * up;
        }
    });
    return term;
}

void addTerm(const ForcesAndEnergy& term, double factor, ForcesAndEnergy& sum) {
    for (std::size_t target = 0; target < sum.forces.size(); ++target)
        sum.forces[target] += factor * term.forces[target];
    sum.energy += factor * term.energy;
}

} // namespace p3m
