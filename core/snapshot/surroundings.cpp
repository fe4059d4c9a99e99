#include "core/snapshot/surroundings.h"

#include "core/support/memory.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <string>
#include <utility>

namespace p3m::snapshot {
namespace {

constexpr std::array<std::size_t, 4> sampleSizes{1024, 512, 256, 128};
constexpr double pairsInSample = 5e5; // in all but the smallest
constexpr double mostNeighbours = 8192;
constexpr double widestRadiusInSpacings = 12.6; // random charges have just over mostNeighbours within it

Configuration scaledToUnitCharge(const Configuration& configuration) {
    requireValid(configuration);
    const ChargeSums sums = sumsOf(configuration.charges);
    requireMemory(120.0 * static_cast<double>(sums.charged),
                  "The estimate for a snapshot of " + std::to_string(sums.charged) + " charges");
    Configuration charged = chargedPart(configuration);
    charged.ids = std::vector<std::int64_t>();
    const double rmsCharge = std::sqrt(sums.squares / static_cast<double>(sums.charged));
    for (double& charge : charged.charges)
        charge /= rmsCharge;
    return charged;
}

} // namespace

void Sample::forEach(const Shell& shell, const Job& job,
                     const std::function<void(std::size_t, const Neighbours&)>& visit) const {
    parallelFor(lists.size(), 32, [&](std::size_t begin, std::size_t end) {
        job.throwIfCancelled();
        for (std::size_t probe = begin; probe < end; ++probe)
            visit(probe, lists[probe].within(shell));
    });
}

Surroundings::Surroundings(const Configuration& configuration, const Job& job)
    : charged_(scaledToUnitCharge(configuration)), ensemble_{charged_.cell, sumsOf(charged_.charges)} {
    job.throwIfCancelled();
    std::vector<Probes> drawn = drawProbes(charged_, sampleSizes);
    charged_.molecules = nullptr; // the probes keep what is needed of them
    countNeighbours(drawn.back(), job);
    for (std::size_t index = 0; index < drawn.size(); ++index) {
        const bool isSmallest = index + 1 == drawn.size();
        if (!isSmallest && charged_.size() <= sampleSizes[index + 1])
            continue; // the next sample holds every charge too
        const double neighbours =
            isSmallest ? mostNeighbours : pairsInSample / static_cast<double>(drawn[index].size());
        samples_.push_back(withLists(std::move(drawn[index]), radiusHolding(neighbours), job));
    }
}

void Surroundings::countNeighbours(const Probes& probes, const Job& job) {
    constexpr std::size_t steps = 1024;
    const std::size_t counted = std::min<std::size_t>(32, probes.size());
    const double radius = widestRadiusInSpacings * ensemble_.neighbourDistance();
    radiusStep_ = radius / steps;
    neighboursWithin_.resize(steps);
    const NeighbourGrid grid(charged_, radius);
    const NeighbourGrid::Sorted& sorted = grid.sorted();
    std::vector<NeighbourGrid::Run> runs;
    for (std::size_t probe = 0; probe < counted; ++probe) {
        job.throwIfCancelled();
        grid.findRuns(grid.placeOf(probes.particles[probe * probes.size() / counted]), runs);
        for (const auto& [begin, end, centre] : runs) {
            for (std::size_t other = begin; other < end; ++other) {
                const double distance =
                    norm(Vec3{sorted.x[other], sorted.y[other], sorted.z[other]} - centre);
                if (const auto step = static_cast<std::size_t>(distance / radiusStep_); step < steps)
                    neighboursWithin_[step] += 1 / static_cast<double>(counted);
            }
        }
    }
    std::partial_sum(neighboursWithin_.begin(), neighboursWithin_.end(), neighboursWithin_.begin());
}

Sample Surroundings::withLists(Probes probes, double radius, const Job& job) const {
    const NeighbourGrid grid(charged_, radius);
    std::vector<NeighbourList> lists(probes.size());
    parallelForEach(probes.size(), [&](std::size_t probe) {
        job.throwIfCancelled();
        lists[probe] = NeighbourList(grid, probes.particles[probe], radius);
    });
    return {std::move(probes), radius, std::move(lists)};
}

double Surroundings::radiusHolding(double neighbours) const {
    const auto beyond = std::ranges::upper_bound(neighboursWithin_, std::min(neighbours, mostNeighbours));
    return radiusStep_ * std::max(1.0, static_cast<double>(beyond - neighboursWithin_.begin()));
}

const Sample& Surroundings::sampleOfSize(std::size_t most) const {
    return *std::find_if(samples_.begin(), samples_.end() - 1,
                         [&](const Sample& sample) { return sample.probes.size() <= most; });
}

const Sample& Surroundings::sampleWithin(double radius, double pairs) const {
    return *std::find_if(samples_.begin(), samples_.end() - 1, [&](const Sample& sample) {
        return radius <=
               std::min(sample.radius, radiusHolding(pairs / static_cast<double>(sample.probes.size())));
    });
}

std::size_t Surroundings::bytes() const {
    constexpr std::size_t bytesPerCharge = sizeof(Vec3) + sizeof(double);
    std::size_t total =
        charged_.positions.capacity() * bytesPerCharge + neighboursWithin_.size() * sizeof(double);
    for (const Sample& sample : samples_)
        for (const NeighbourList& list : sample.lists)
            total += list.bytes() + 2 * bytesPerCharge;
    return total;
}

} // namespace p3m::snapshot
