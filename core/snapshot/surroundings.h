#pragma once

#include "core/estimate/ensemble.h"
#include "core/snapshot/neighbour_list.h"
#include "core/snapshot/probes.h"
#include "core/support/job.h"

#include <functional>
#include <vector>

namespace p3m::snapshot {

/// Probes, each with its neighbours out to a radius.
struct Sample {
    Probes probes;
    double radius = 0;
    std::vector<NeighbourList> lists;

    /// Calls visit(probe, neighbours) for each probe, from several threads. The shell must end within the
    /// radius.
    void forEach(const Shell& shell, const Job& job,
                 const std::function<void(std::size_t, const Neighbours&)>& visit) const;
};

/// A snapshot as the estimate sees it: samples of 1024, 512, 256 and 128 probes. The fewer the probes, the
/// further their lists go, so that a sum costs about the same however far it extends.
class Surroundings {
public:
    Surroundings(const Configuration& configuration, const Job& job);

    /// The charged particles, scaled to an rms charge of 1 so that floats hold them in any units.
    const Configuration& charged() const { return charged_; }
    /// The same charges at random places.
    const Ensemble& ensemble() const { return ensemble_; }

    /// The radius within which a probe has this many neighbours on average, or else largestRadius().
    double radiusHolding(double neighbours) const;
    /// How far the longest lists go: to about 8000 neighbours.
    double largestRadius() const { return samples_.back().radius; }

    /// The largest sample of at most this many probes, or else the smallest.
    const Sample& sampleOfSize(std::size_t most) const;
    /// The largest sample that covers the radius with at most this many pairs, or else the smallest.
    const Sample& sampleWithin(double radius, double pairs) const;

    std::size_t bytes() const;

private:
    void countNeighbours(const Probes& probes, const Job& job);
    Sample withLists(Probes probes, double radius, const Job& job) const;

    Configuration charged_;
    Ensemble ensemble_;
    std::vector<double> neighboursWithin_; ///< the mean count, at equal steps of the radius
    double radiusStep_ = 0;
    std::vector<Sample> samples_; ///< the largest comes first
};

} // namespace p3m::snapshot
