#include "tests/bench/numerics/timing.h"

#include "core/estimate/curve.h"
#include "core/mesh/alias_sums.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"

#include <cstdio>
#include <numbers>

namespace p3m::bench {
namespace {

/// The peer: Q as the paper approximates it before the series, with one exp for every mode and no aliases.
double plainLoop(const Cell& cell, const MeshSize& mesh, int order, double alpha) {
    std::array<std::vector<Vec3>, 3> waves;
    std::array<std::vector<double>, 3> kept;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (int index = -mesh[axis] / 2; index < (mesh[axis] + 1) / 2; ++index) {
            waves[axis].push_back(2 * std::numbers::pi * index * cell.reciprocal(axis));
            kept[axis].push_back(1 / squared(1 + aliasSum(2 * order, 1.0 * index / mesh[axis]).tail()));
        }
    }
    const double spread = 0.5 / (alpha * alpha);
    double sum = 0;
    for (int i = 0; i < mesh[0]; ++i)
        for (int j = 0; j < mesh[1]; ++j)
            for (int k = 0; k < mesh[2]; ++k)
                if (const double waveSquared = squaredNorm(waves[0][i] + waves[1][j] + waves[2][k]);
                    waveSquared > 0)
                    sum += std::exp(-waveSquared * spread) / waveSquared *
                           (1 - kept[0][i] * kept[1][j] * kept[2][k]);
    return squared(4 * std::numbers::pi) * sum / cell.volume();
}

const std::string dodecahedron = "100,100,100,60,60,90";

std::string estimateArguments(const std::string& box, const std::string& mesh, int order = 5) {
    return "estimate --json --alpha-range 0.1:0.6:200 --cutoff 10 --order " + std::to_string(order) +
           " --box " + box + " --mesh " + mesh;
}

void againstPlainLoop(const std::string& box, const std::string& mesh, double goal) {
    constexpr int timedAlphas = 10; // the loop takes as long for every α
    const Cell cell(parseCellShape(box));
    volatile double sink = 0;
    const auto peer = [&] {
        return 200.0 / timedAlphas * fastestOf(1, [&] {
                   for (const double alpha : AlphaRange{0.1, 0.6, timedAlphas}.values())
                       sink = plainLoop(cell, parseMeshSize(mesh), 5, alpha);
               });
    };
    printRatioInTurns(
        "box " + box + ", mesh " + mesh, 4, [&] { return fastestP3mx(10, estimateArguments(box, mesh)); },
        peer, goal);
}

/// What a moved slider asks for: a curve, its optimum and its crossing.
void againstFrame(const std::string& work, const std::string& box, const Method& method,
                  double largestAlpha) {
    const Ensemble ensemble{Cell(parseCellShape(box)), sumsOf(paperCharges())};
    const double ours = fastestOf(30, [&] {
        const ErrorCurve curve(ensemble, method);
        parallelInvoke(
            [&] {
                curve.along(AlphaRange{0.1, largestAlpha, 200}.values());
            },
            [&] {
                curve.optimum();
                curve.crossing();
            });
    });
    printRatio(work, ours, 16e-3, 1);
}

} // namespace

void benchEstimates() {
    std::puts("p3mx estimate, 200 alpha, as a whole process, against a plain loop over all modes");
    againstPlainLoop("100", "128", 300);
    againstPlainLoop("200", "256", 500);
    againstPlainLoop("75,100,125", "96,128,160", 100);
    againstPlainLoop("50,50,50,80,95,110", "64", 20);

    std::puts("A skewed cell against the cube, as a whole process");
    const auto spmeIn = [](const std::string& box) {
        return [box] { return fastestP3mx(5, estimateArguments(box, "128", 4) + " --scheme spme"); };
    };
    printRatioInTurns("dodecahedron, mesh 128, spme, order 4", 20, spmeIn(dodecahedron), spmeIn("100"),
                      1 / 1.3);
    const auto tinyCutoffIn = [](const std::string& box) {
        return fastestP3mx(3, "estimate --json --cutoff 1e-3 --mesh 512 --box " + box);
    };
    printRatio("80, 95, 110 degrees, mesh 512, cutoff 0.001", tinyCutoffIn("100,100,100,80,95,110"),
               tinyCutoffIn("100"), 1.0 / 16);

    std::puts("The estimates for one step of a drag, mesh 128, against a frame of 16 ms");
    againstFrame("cube, up to h alpha = 1", "100", {{128, 128, 128}, 5, 10}, 1.28);
    againstFrame("dodecahedron, spme, order 4", dodecahedron, {{128, 128, 128}, 4, 10, Scheme::spme}, 0.6);

    std::puts("Each scheme's estimate against that of ik, box 100, mesh 128");
    const double ik = fastestP3mx(20, estimateArguments("100", "128"));
    for (const Scheme scheme : allSchemes) {
        for (const char* const interlacing : {"", " --interlaced"}) {
            const std::string options = "--scheme " + std::string(nameOf(scheme)) + interlacing;
            printRatio(options, fastestP3mx(10, estimateArguments("100", "128") + " " + options), ik, 0.2);
        }
    }
}

} // namespace p3m::bench
