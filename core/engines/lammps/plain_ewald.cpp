#include "core/engines/lammps/plain_ewald.h"

#include "core/engines/lammps/box_change.h"
#include "core/forces/ewald.h"
#include "core/forces/real_space_sum.h"
#include "core/forces/slab_terms.h"
#include "core/support/parallel.h"
#include "core/system/random.h"

#include <algorithm>
#include <complex>
#include <numbers>

namespace p3m::engines::lammps {
namespace {

constexpr double mostWaveTerms = 2e9; // waves times charges
constexpr double mostWaves = 1e7;
constexpr std::size_t mostTargets = 2000;

using WaveIndices = std::array<int, 3>;

Vec3 waveVectorOf(const WaveIndices& wave, const Cell& cell) {
    return 2 * std::numbers::pi *
           (wave[0] * cell.reciprocal(0) + wave[1] * cell.reciprocal(1) + wave[2] * cell.reciprocal(2));
}

/// One of each pair ±k that Ewald::setup and Ewald::coeffs in LAMMPS's ewald.cpp keep. `cell` is the padded
/// one.
std::vector<WaveIndices> wavesKeptIn(const Cell& cell, WaveIndices highest, bool isGiven) {
    const Vec3 lengths{cell.vector(0).x, cell.vector(1).y, cell.vector(2).z};
    Vec3 densities;
    double reach = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        densities[axis] = highest[axis] / lengths[axis];
        reach = std::max(reach, 1.00001 * squared(2 * std::numbers::pi * densities[axis]));
    }
    for (std::size_t axis = 0; cell.hasTiltFactors() && !isGiven && axis < 3; ++axis) {
        const Vec3& edge = cell.vector(axis);
        highest[axis] = static_cast<int>(
            std::clamp(dot({std::abs(edge.x), std::abs(edge.y), std::abs(edge.z)}, densities), 1.0, 1e6));
    }
    const int furthest = std::ranges::max(highest);
    std::vector<WaveIndices> waves;
    if (4.0 * highest[0] * highest[1] * highest[2] > mostWaves)
        return waves;
    const auto offer = [&](const WaveIndices& wave) {
        if (wave > WaveIndices{} && squaredNorm(waveVectorOf(wave, cell)) <= reach)
            waves.push_back(wave);
    };
    for (int x = 0; x <= highest[0]; ++x)
        for (int y = -highest[1]; y <= highest[1]; ++y)
            for (int z = -highest[2]; z <= highest[2]; ++z)
                offer({x, y, z});
    // In a rectangular box, the waves along each axis go as far as those of any.
    for (std::size_t axis = 0; !cell.hasTiltFactors() && axis < 3; ++axis)
        for (WaveIndices wave{}; (wave[axis] = std::max(wave[axis], highest[axis]) + 1) <= furthest;)
            offer(wave);
    return waves;
}

/// exp(ik·r) of one position, for any wave up to a highest index.
class WavePhases {
public:
    explicit WavePhases(int highest)
        : highest_(highest), powers_(3 * static_cast<std::size_t>(2 * highest + 1)) {}

    void moveTo(const Vec3& fractional) {
        for (std::size_t axis = 0; axis < 3; ++axis)
            for (int index = -highest_; index <= highest_; ++index)
                powers_[placeOf(axis, index)] =
                    std::polar(1.0, 2 * std::numbers::pi * index * fractional[axis]);
    }
    std::complex<double> of(const WaveIndices& wave) const {
        return powers_[placeOf(0, wave[0])] * powers_[placeOf(1, wave[1])] * powers_[placeOf(2, wave[2])];
    }

private:
    std::size_t placeOf(std::size_t axis, int index) const {
        return 3 * static_cast<std::size_t>(index + highest_) + axis;
    }

    int highest_;
    std::vector<std::complex<double>> powers_;
};

/// Eq. (3) over these waves and their opposites, for a prefactor of 1.
std::vector<Vec3> forcesOfWaves(const Configuration& charged, std::span<const std::size_t> targets,
                                const std::vector<WaveIndices>& waves, double alpha, const Job& job) {
    int highest = 0;
    for (const WaveIndices& wave : waves)
        highest = std::max({highest, wave[0], std::abs(wave[1]), std::abs(wave[2])});
    std::vector<std::complex<double>> amplitudes(waves.size());
    parallelFor(waves.size(), 8192, [&](std::size_t begin, std::size_t end) {
        WavePhases phases(highest);
        for (std::size_t atom = 0; atom < charged.size(); ++atom) {
            job.throwIfCancelled();
            phases.moveTo(charged.cell.toWrappedFractional(charged.positions[atom]));
            for (std::size_t wave = begin; wave < end; ++wave)
                amplitudes[wave] += charged.charges[atom] * std::conj(phases.of(waves[wave]));
        }
    });
    std::vector<Vec3> vectors;
    vectors.reserve(waves.size());
    for (const WaveIndices& wave : waves) {
        const Vec3 k = waveVectorOf(wave, charged.cell);
        vectors.push_back(8 * std::numbers::pi / charged.cell.volume() *
                          std::exp(-squaredNorm(k) / squared(2 * alpha)) / squaredNorm(k) * k);
    }
    std::vector<Vec3> forces(targets.size());
    parallelForEach(targets.size(), [&](std::size_t target) {
        job.throwIfCancelled();
        WavePhases phases(highest);
        phases.moveTo(charged.cell.toWrappedFractional(charged.positions[targets[target]]));
        for (std::size_t wave = 0; wave < waves.size(); ++wave)
            forces[target] += charged.charges[targets[target]] *
                              (amplitudes[wave] * phases.of(waves[wave])).imag() * vectors[wave];
    });
    return forces;
}

} // namespace

std::optional<double> plainEwaldErrorOf(const Run& run, const RunDetails& details, const Frame& frame,
                                        const Job& job) {
    const Cell own = frame.cell.value_or(details.system.cell);
    if (uprightCell(own) != own || details.settings.kspace.family != "ewald") // ewald/disp keeps other waves
        return std::nullopt;
    const Cell padded(own.vector(0), own.vector(1), run.slab.value_or(1) * own.vector(2), own.origin());
    const Configuration charged = chargedPart(
        {own.hasTiltFactors() ? padded.withTiltFactors() : padded, frame.positions, frame.charges});
    // Unlike a mesh, the waves are chosen anew whenever the box changes.
    const EstimatedSystem system{own, details.system.atoms, details.system.chargeStrength};
    const std::vector<WaveIndices> waves =
        wavesKeptIn(charged.cell, ewaldWavesOf(details.settings, details.units, system, run.alpha),
                    details.settings.kspace.highestWaves.has_value());
    if (waves.empty() ||
        static_cast<double>(waves.size()) * static_cast<double>(charged.size()) > mostWaveTerms)
        return std::nullopt;

    std::vector<std::size_t> targets = allIndices(charged.size());
    Random(1).shuffle(targets);
    targets.resize(std::min(targets.size(), mostTargets));
    std::ranges::sort(targets);

    const std::vector<Vec3> exact = ewaldSum(charged, {}, {.targets = targets}, job).forces;
    const std::vector<Vec3> near = realSpaceSum(charged, targets, run.method.cutoff, run.alpha, job).forces;
    const std::vector<Vec3> far = forcesOfWaves(charged, targets, waves, run.alpha, job);
    const std::vector<Vec3> layers = run.slab ? layerTerms(charged, targets, 0, allLayerWaves, job).forces
                                              : std::vector<Vec3>(targets.size());
    double squares = 0;
    for (std::size_t target = 0; target < targets.size(); ++target)
        squares += squaredNorm(near[target] + far[target] - exact[target] - layers[target]);
    const double error = run.prefactor * std::sqrt(squares / static_cast<double>(targets.size()));
    // On a perfect lattice it vanishes by symmetry, which says nothing of the run.
    return error < 0.02 * run.reportedError.value_or(0) ? std::nullopt : std::optional(error);
}

} // namespace p3m::engines::lammps
