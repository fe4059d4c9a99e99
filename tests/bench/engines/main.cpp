#include "tests/bench/engines/benchmarks.h"
#include "tests/support/engine_runs.h"

#include <cstdio>

/// bench_engines [speed|gromacs|fit|tuning|check] runs one part, or all.
int main(int argumentCount, char** arguments) {
    const std::string part = argumentCount > 1 ? arguments[1] : "";
    try {
        if (part.empty() || part == "speed")
            p3m::bench::timeTuning();
        if (part.empty() || part == "gromacs")
            p3m::bench::fitGromacsCosts();
        if (!p3m::test::isInstalled("lmp")) {
            std::puts("lmp is not installed, so nothing is compared with LAMMPS.");
            return 0;
        }
        if (part.empty() || part == "fit")
            p3m::bench::fitCostModel();
        if (part.empty() || part == "tuning")
            p3m::bench::compareWithOwnTuning();
        if (part.empty() || part == "check")
            p3m::bench::compareProposals();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
