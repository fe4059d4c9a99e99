#pragma once

#include "core/mesh/method.h"
#include "core/snapshot/probe_waves.h"
#include "core/snapshot/surroundings.h"

#include <map>
#include <span>
#include <tuple>
#include <vector>

namespace p3m::snapshot {

/// The mesh error as measured on the probes: the real mesh's forces less the exact reciprocal ones.
class ProbeMeasurement {
public:
    /// The surroundings must outlive it.
    ProbeMeasurement(const Surroundings& surroundings, const LogGrid& alphas);

    /// The logarithm of the measured error over the full estimate, at these nodes of α.
    std::map<int, double> logFactors(const Method& method, std::span<const int> nodes, const Job& job) const;

    std::size_t bytes() const;

private:
    using Key = std::tuple<MeshSize, int, Scheme, bool, Influence, MeshOrigin, int>;

    const Surroundings& surroundings_;
    const Probes& probes_;
    LogGrid alphas_;
    ProbeWaves quickWaves_;
    ProbeWaves plainWaves_; ///< for errors that the quick ones would blur
    Memo<Key, double> logFactors_{4096};
};

} // namespace p3m::snapshot
