#pragma once

#include <algorithm>

// Each prints a table.
namespace p3m::bench {

/// Times LAMMPS over many settings, and fits the weights of the cost model to it.
void fitCostModel();
/// The same for GROMACS. It says so and ends where mdrun does not run on this processor.
void fitGromacsCosts();
/// The true error and step time in LAMMPS, of our measured tuning and of its own.
void compareWithOwnTuning();
/// The same of what check proposes for molecular runs, and of the mesh that LAMMPS chose for them.
void compareProposals();
/// How long tuning on the estimates takes, over sizes, cells and schemes.
void timeTuning();

/// Enough steps for a timed run to take about a tenth of a second.
inline int stepsToTime(double modelledSeconds) {
    return static_cast<int>(std::clamp(0.1 / modelledSeconds, 2.0, 1000.0));
}

} // namespace p3m::bench
