#include "core/engines/time_trial.h"
#include "core/tune/cost.h"
#include "tests/bench/engines/benchmarks.h"
#include "tests/bench/engines/weight_fit.h"
#include "tests/support/model_runs.h"

#include <cstdio>
#include <limits>
#include <utility>

namespace p3m::bench {
namespace {

/// The seconds of one call, by a row of mdrun's table of cycles. Its cycles have more digits than its
/// seconds.
double secondsOfRow(const QString& log, const QString& row) {
    const auto numberIn = [&](const QString& name, const QString& columns) {
        return test::numbersMatching(log, "\n " + name + "  +" + columns).at(0);
    };
    const double secondsPerCycle = numberIn("Total", R"((\S+))") / numberIn("Total", R"(\S+ +(\S+))");
    return secondsPerCycle * numberIn(row, R"((?:\S+ +){4}(\S+))") / numberIn(row, R"((?:\S+ +){2}(\S+))");
}

/// The table has wall times, so the least of three runs counts.
StepTime timeInMdrun(const test::GromacsFolder& folder, const Method& method, int steps) {
    // The atoms hardly move, and only the first and the last step sum the energy.
    std::string mdp = "dt = 1e-7\nnstcalcenergy = 10000\nnstenergy = 0\nnstlog = 0\ncomm-mode = none\n"
                      "verlet-buffer-tolerance = -1\nrlist = 1\nnstlist = 1000\ncoulombtype = PME\n";
    mdp += "nsteps = " + std::to_string(steps) + "\npme-order = " + std::to_string(method.order) + "\n";
    for (std::size_t axis = 0; axis < 3; ++axis)
        mdp += std::string("fourier-n") + "xyz"[axis] + " = " + std::to_string(method.mesh[axis]) + "\n";
    folder.write("grompp.mdp", mdp);
    folder.run("gmx", {"-nobackup", "grompp", "-maxwarn", "2"});
    StepTime least;
    least.pairs = least.mesh = std::numeric_limits<double>::infinity();
    for (int turn = 0; turn < 3; ++turn) {
        folder.run("gmx", {"-nobackup", "mdrun", "-nt", "1", "-nb", "cpu", "-notunepme", "-noconfout"});
        const QString log =
            folder.read("md.log").section("R E A L   C Y C L E", 1); // past the table of flops
        least.pairs = std::min(least.pairs, secondsOfRow(log, "Force"));
        least.mesh = std::min(least.mesh, secondsOfRow(log, "PME mesh"));
    }
    return least;
}

/// Water with Lennard-Jones forces on every atom. Pair and mesh times are entries of their own.
void timeWater(int perEdge, const std::vector<int>& meshes, std::vector<TimedWork>& timings) {
    const test::ModelSystem water = test::threeSiteWater(perEdge);
    const test::GromacsFolder folder(water);
    folder.write("topol.top",
                 folder.read("topol.top").replace("X 20 0 A 0 0", "X 20 0 A 0.1 0.1").toStdString());
    const CostModel costs = CostModel(water.configuration).forEngine(Engine::gromacs);
    for (int order = 3; order <= 8; ++order)
        for (std::size_t index = 0; index < meshes.size(); ++index) {
            if (order != 4 && order != 5 && index != order % meshes.size())
                continue;
            const Method method{{meshes[index], meshes[index], meshes[index]}, order, 1, Scheme::spme};
            const StepTime time = timeInMdrun(folder, method, stepsToTime(costs.of(method).total()));
            Work work = costs.workOf(method);
            timings.push_back({{.pairs = std::exchange(work.pairs, 0)}, time.pairs});
            timings.push_back({work, time.mesh});
        }
}

} // namespace

void fitGromacsCosts() {
    if (!test::isInstalled("gmx") || test::mdrunNeedsEmulator()) {
        std::puts("gmx is not installed, or its mdrun does not run on this processor, so it is not timed.");
        return;
    }
    std::vector<TimedWork> timings;
    timeWater(10, {16, 25, 36, 48, 60}, timings);
    timeWater(15, {24, 40, 52, 64, 80}, timings);

    // Only orders 4 and 5 are ever advised, so the others must not bend the terms that they share.
    std::vector<TimedWork> usual = timings;
    std::erase_if(usual, [](const TimedWork& timed) { return timed.work.unusualCharges > 0; });
    std::vector<Term> terms{{"pairs", &Work::pairs},
                            {"charges", &Work::charges},
                            {"gradientStencil", &Work::gradientStencil},
                            {"butterflies", &Work::butterflies},
                            {"haloPoints", &Work::haloPoints},
                            {"solvedPoints", &Work::solvedPoints}};
    const std::vector<Term> unusual{{"unusualCharges", &Work::unusualCharges},
                                    {"unusualStencil", &Work::unusualStencil}};
    Work fitted;
    fitWeights(fitted, terms, usual);
    fitWeights(fitted, unusual, timings);
    terms.insert(terms.end(), unusual.begin(), unusual.end());

    std::printf("\nCost model against %zu GROMACS timings (wall time, least of three runs)\n",
                timings.size());
    printWeights(fitted, recordOf(Engine::gromacs).weights, terms, timings);
}

} // namespace p3m::bench
