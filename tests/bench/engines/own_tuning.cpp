#include "core/reports/export_report.h"
#include "core/support/number_text.h"
#include "tests/bench/engines/benchmarks.h"
#include "tests/support/engine_runs.h"

#include <cstdio>
#include <ctime>

namespace p3m::bench {

void compareWithOwnTuning() {
    std::printf("\nTrue error in LAMMPS over the target, and its CPU time for a step\n");
    std::printf("%-16s %-24s %-9s %5s %7s %7s %7s %8s\n", "system", "tuned by", "mesh", "order", "cutoff",
                "alpha", "error", "step, ms");
    for (const auto& [name, system, target] : test::unevenSystems(P3M_SOURCE_DIR)) {
        Workbench workbench;
        const Scenario scenario = forEngine({.system = system, .target = target}, Engine::lammps);
        const TuningReport report = tuneScenario(workbench, scenario, TuningBasis::measured);
        const auto reference = workbench.reference(system);
        const Setting& best = report.tuning.best;
        const auto printRun = [&, &name = name, target = target](const char* tuner, const std::string& lines,
                                                                 int order) {
            const test::LammpsResult result =
                test::runLammps({.charged = reference->charged,
                                 .cutoff = best.method.cutoff,
                                 .lines = lines,
                                 .dielectric = 1 / reference->interaction.prefactor,
                                 .timedSteps = stepsToTime(best.cost.total())});
            std::printf("%-16s %-24s %-9s %5d %7.4g %7.4g %7.2f %8.2f\n", name.c_str(), tuner,
                        formatMeshSize(result.mesh).c_str(), order, best.method.cutoff, result.alpha,
                        test::rmsDifference(result.forces, reference->forces) / target,
                        1e3 * (result.pairSeconds + result.meshSeconds));
        };
        printRun("p3mx --measured", exportTuned(report, Engine::lammps).input.lines, best.method.order);
        // LAMMPS chooses no cutoff and no order, so it gets our cutoff and keeps its default order.
        printRun("LAMMPS, at that cutoff",
                 "kspace_style pppm 1e-4\nkspace_modify force " + formatExact(target) + "\n", 5);
    }
}

void timeTuning() {
    std::printf(
        "\nTuning on the estimates: the slowest of 4 sizes (100 to 1e9) and 3 targets, CPU seconds\n");
    std::printf("%-16s %9s %13s %10s\n", "scheme", "cubic", "orthorhombic", "triclinic");
    const auto slowestFor = [](Scheme scheme, bool interlaced, const CellShape& shape) {
        double slowest = 0;
        for (const double count : {1e2, 1e4, 1e6, 1e9})
            for (const double target : {1e-2, 1e-5, 1e-9}) {
                const Ensemble ensemble{Cell(CellShape{std::cbrt(10 * count) * shape.edges, shape.angles}),
                                        {static_cast<std::int64_t>(count), 0, count, count}};
                const std::clock_t start = std::clock();
                try {
                    tune({ensemble, scheme, interlaced}, target);
                } catch (const OutOfReach&) {
                    // A refusal must be as quick as an answer.
                }
                slowest = std::max(slowest, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
            }
        return slowest;
    };
    for (const Scheme scheme : {Scheme::ik, Scheme::fd4, Scheme::ad, Scheme::spme})
        for (const bool interlaced : {false, true})
            std::printf("%-5s%-11s %9.3f %13.3f %10.3f\n", std::string(nameOf(scheme)).c_str(),
                        interlaced ? "interlaced" : "", slowestFor(scheme, interlaced, {{1, 1, 1}}),
                        slowestFor(scheme, interlaced, {{0.7, 1, 1.6}}),
                        slowestFor(scheme, interlaced, {{0.9, 1, 1.2}, {80, 95, 110}}));
}

} // namespace p3m::bench
