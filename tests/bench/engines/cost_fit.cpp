#include "core/engines/export.h"
#include "core/tune/cost.h"
#include "tests/bench/engines/benchmarks.h"
#include "tests/bench/engines/molecular_runs.h"
#include "tests/bench/engines/weight_fit.h"

#include <cstdio>
#include <utility>

namespace p3m::bench {
namespace {

struct FittedSystem {
    test::LammpsSystem system;
    /// From so coarse that the charges take most of the time, to so fine that the FFTs do.
    std::array<int, 7> meshes;
};

std::vector<FittedSystem> fittedSystems() {
    const auto water = [](int perEdge, int cutoff) {
        test::LammpsSystem system = test::spceWater(perEdge).with("long 9", "long " + std::to_string(cutoff));
        system.cutoff = cutoff;
        return system;
    };
    std::vector<FittedSystem> systems{{water(7, 10), {8, 10, 12, 16, 20, 27, 40}},
                                      {water(10, 9), {10, 15, 18, 24, 30, 36, 54}},
                                      {water(16, 8), {15, 20, 25, 32, 45, 60, 72}}};
    if (const auto peptide = examplePeptide())
        systems.push_back({*peptide, {9, 12, 16, 18, 25, 30, 48}});
    return systems;
}

/// Every order with every scheme, on meshes that change with both.
std::vector<Method> methodsFor(const FittedSystem& fitted, std::size_t firstMesh) {
    std::vector<Method> methods;
    for (const bool interlaced : {false, true})
        for (const Scheme scheme : {Scheme::ik, Scheme::ad}) {
            // LAMMPS takes ten times as long to set up any but the plain ik mesh, so those get coarser ones.
            const std::size_t meshes = interlaced ? 4 : differentiatesAnalytically(scheme) ? 5 : 7;
            for (int order = 2; order <= 7; ++order) {
                const int count = fitted.meshes.at((firstMesh + 3 * methods.size()) % meshes);
                methods.push_back({{count, count, count},
                                   order,
                                   fitted.system.cutoff,
                                   scheme,
                                   interlaced,
                                   Influence::lammps});
            }
        }
    return methods;
}

Ensemble ensembleOf(const test::LammpsSystem& system) {
    const test::EngineFolder folder;
    const Frame atoms = openRun({system.writeInto(folder), {}, {}}).trajectory->readFrame(0);
    return {atoms.cell.value(), sumsOf(atoms.charges), unitsOf(UnitSystem::real).prefactor};
}

/// Pair and Kspace times are entries of their own.
std::vector<TimedWork> timeMolecularSystems() {
    std::vector<test::LammpsSystem> variants;
    std::vector<Work> works;
    std::size_t firstMesh = 0;
    for (const FittedSystem& fitted : fittedSystems()) {
        const Ensemble ensemble = ensembleOf(fitted.system);
        for (const Method& method : methodsFor(fitted, firstMesh++)) {
            const double alpha = std::min(3 / method.cutoff, 1 / largestSpacing(ensemble.cell, method.mesh));
            // So loose an error keeps the erfc table on.
            const ExportRequest request{.ensemble = ensemble,
                                        .method = method,
                                        .alpha = alpha,
                                        .error = 1,
                                        .typicalForce = 1,
                                        .units = UnitSystem::real};
            variants.push_back(
                fitted.system.with("kspace_style pppm 1e-4", exportTo(Engine::lammps, request).lines));
            works.push_back(CostModel(ensemble).workOf(method));
        }
    }
    const std::vector<StepTime> times = timeInTurns(variants, 3);
    std::vector<TimedWork> timings;
    for (std::size_t index = 0; index < works.size(); ++index) {
        timings.push_back({{.pairs = std::exchange(works[index].pairs, 0)}, times[index].pairs});
        timings.push_back({works[index], times[index].mesh});
    }
    return timings;
}

} // namespace

void fitCostModel() {
    const std::vector<TimedWork> timings = timeMolecularSystems();
    const std::vector<Term> terms{{"pairs", &Work::pairs},
                                  {"charges", &Work::charges},
                                  {"selfForces", &Work::selfForces},
                                  {"fieldStencil", &Work::fieldStencil},
                                  {"gradientStencil", &Work::gradientStencil},
                                  {"butterflies", &Work::butterflies},
                                  {"haloPoints", &Work::haloPoints}};
    Work fitted;
    fitWeights(fitted, terms, timings);

    std::printf("\nCost model against %zu LAMMPS timings (CPU time, least of three turns)\n", timings.size());
    printWeights(fitted, lammpsWeights, terms, timings);
}

} // namespace p3m::bench
