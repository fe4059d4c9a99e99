#include "tests/bench/numerics/snapshot.h"

#include "core/estimate/curve.h"
#include "core/estimate/full.h"
#include "core/estimate/real_space.h"
#include "core/support/parallel.h"
#include "core/system/generators.h"
#include "tests/bench/numerics/timing.h"
#include "tests/core/snapshot/snapshot_survey.h"

#include <cstdio>
#include <ctime>
#include <functional>
#include <string>

namespace p3m::bench {
namespace {

double processorSecondsOf(const std::function<void()>& work) {
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Neutral pairs, as dense as the atoms of water in Å.
Configuration denseDipoles(std::int64_t charges) {
    return generate(Arrangement::dipoles, {{charges / 2, 1}, {charges / 2, -1}},
                    Cell::cubic(std::cbrt(10.0 * static_cast<double>(charges))));
}

void timePreparing() {
    std::puts("Preparing the snapshot's estimate, in CPU time, against 5 microseconds for each charge");
    for (const std::int64_t charges : {100'000, 300'000, 1'000'000}) {
        const Configuration system = denseDipoles(charges);
        std::size_t bytes = 0;
        const double seconds = processorSecondsOf([&] { bytes = SnapshotEstimate(system).bytes(); });
        printRatio(std::to_string(charges) + " charges, " + std::to_string(bytes / 1'000'000) + " MB",
                   seconds, 5e-6 * static_cast<double>(charges), 1);
    }
}

void timeDragging() {
    std::puts("A new curve of 200 alpha for 100000 charges, in CPU time, against two frames on two threads");
    constexpr double twoFramesOnTwoThreads = 4 / 60.0;
    const SnapshotEstimate estimate(denseDipoles(100'000));
    const std::vector<double> alphas = AlphaRange{0.12, 0.6, 200}.values();
    const auto curveSeconds = [&](const Method& method) {
        return processorSecondsOf([&] { estimate.along(method, alphas); });
    };
    const auto drag = [&](const std::string& name, const std::function<Method(int)>& methodAt) {
        constexpr int steps = 4;
        double seconds = 0;
        for (int step = 0; step < steps; ++step)
            seconds += curveSeconds(methodAt(step)) / steps;
        printRatio(name, seconds, twoFramesOnTwoThreads, 1);
    };
    const auto cube = [](int points) { return MeshSize{points, points, points}; };
    std::printf("  the first, modelled: %.0f ms\n", 1e3 * curveSeconds({cube(80), 3, 10}));
    drag("another mesh, 72 to 216", [&](int step) { return Method{cube(72 + 48 * step), 5, 10}; });
    drag("another mesh, three spacings", [&](int step) { return Method{{80, 90, 100 + 10 * step}, 5, 10}; });
    drag("another order, 4 to 7", [&](int step) { return Method{cube(80), 4 + step, 10, Scheme::ad}; });
    drag("another cutoff, 9 to 15", [&](int step) { return Method{cube(80), 3, 9.0 + 2 * step}; });
    std::printf("  the first, measured: %.0f ms\n", 1e3 * curveSeconds({cube(80), 3, 10, Scheme::spme}));
    for (const int points : {48, 80, 128})
        std::printf("  measured on a mesh of %d: %.0f ms\n", points,
                    1e3 * curveSeconds({cube(points), 5, 10, Scheme::spme}));

    const double search = processorSecondsOf([&] {
        for (int order = 3; order <= 7; ++order)
            for (int points = 50; points < 150; ++points)
                for (const double alpha : {0.25, 0.3, 0.35, 0.4})
                    estimate.meshFactor({cube(points), order, 10}, alpha);
    });
    std::printf("  the factors of 500 meshes and orders at 4 alpha: %.0f ms\n", 1e3 * search);
}

/// Estimated over measured, by what is estimated.
struct SurveyTallies {
    static constexpr std::array names{"real",       "reciprocal", "total",       "modelled",
                                      "realFactor", "meshFactor", "random total"};
    std::array<test::RatioTally, names.size()> tallies;

    void add(const SnapshotEstimate& estimate, const test::SurveySetting& setting,
             const MeasuredPoint& truth) {
        const auto& [method, alpha] = setting;
        // A missing value counts as a miss.
        const SnapshotErrors errors = estimate.at(method, alpha).errors.value_or(SnapshotErrors{});
        const double randomReal = exactRealSpaceError(estimate.ensemble(), method.cutoff, alpha);
        const double randomMesh = FullEstimate(estimate.ensemble(), method).at(alpha);
        tallies[0].ratios.push_back(errors.real / truth.real.value);
        tallies[1].ratios.push_back(errors.reciprocal / truth.reciprocal.value);
        tallies[2].ratios.push_back(errors.total / truth.total.value);
        if (errors.route == SnapshotRoute::modelled)
            tallies[3].ratios.push_back(errors.reciprocal / truth.reciprocal.value);
        tallies[4].ratios.push_back(estimate.realFactor(method.cutoff, alpha) * randomReal /
                                    truth.real.value);
        tallies[5].ratios.push_back(estimate.meshFactor(method, alpha) * randomMesh / truth.reciprocal.value);
        tallies[6].ratios.push_back(std::hypot(randomReal, randomMesh) / truth.total.value);
    }

    void print(const std::string& title) const {
        std::printf("  %-24s", title.c_str());
        for (const test::RatioTally& tally : tallies) {
            const bool none = tally.ratios.empty();
            std::printf(" %3zu/%-3zu %.2f-%-5.2f", tally.within15Percent(), tally.ratios.size(),
                        none ? 0 : std::ranges::min(tally.ratios), none ? 0 : std::ranges::max(tally.ratios));
        }
        std::puts("");
        std::fflush(stdout);
    }
};

void surveyAccuracy() {
    std::puts("Estimated over measured errors, on random settings: how many are within 15%, and their range");
    const std::vector<SurveySystem> systems = surveySystems();
    std::printf("  %-24s", "");
    for (const char* const name : SurveyTallies::names)
        std::printf(" %-18s", name);
    std::puts("");
    Random random(271828);
    SurveyTallies all;
    for (const auto& [name, system] : systems) {
        const Reference reference = computeReference(system, {}, {.above = 4000, .size = 4000});
        const SnapshotEstimate estimate(system);
        SurveyTallies own;
        for (int trial = 0; trial < 30; ++trial) {
            const test::SurveySetting setting = test::surveySetting(random, system.cell, 24, 96);
            const MeasuredPoint truth =
                measureErrors(reference, setting.method, std::array{setting.alpha}).front();
            own.add(estimate, setting, truth);
            all.add(estimate, setting, truth);
        }
        own.print(name);
    }
    all.print("all");
    const double share = std::min({all.tallies[0].share(), all.tallies[1].share(), all.tallies[2].share()});
    std::printf("  the worst of real, reciprocal and total: %.1f%%  goal 95%%  %s\n", 100 * share,
                share >= 0.95 ? "met" : "MISSED");
}

} // namespace

void benchSnapshot() {
    // An idle thread spins for a while, which would count as work.
    setThreadCount(1);
    timePreparing();
    timeDragging();
    surveyAccuracy();
    setThreadCount(0);
}

} // namespace p3m::bench
