#include "core/output/pin_names.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

constexpr std::string_view factSeparator = ", ";

struct CurveFact {
    std::string text; ///< empty where it does not apply
    bool namesACurveAlone = false;
};

/// Every curve has the same kinds of fact, in the same order.
std::vector<CurveFact> factsOf(const EstimateReport& curve) {
    const SystemSettings& system = curve.scenario.system;
    const Ensemble& ensemble = curve.system.ensemble;
    const Method& method = curve.method;
    const auto generatedAs = [&](Arrangement kind) {
        return !system.snapshot && arrangementOf(system) == kind;
    };
    return {{system.snapshot ? system.snapshot->mainFile().filename().string()
                             : std::string(nameOf(arrangementOf(system)))},
            {system.snapshot ? "frame " + std::to_string(system.snapshot->frame) : ""},
            {system.snapshot ? "" : "seed " + std::to_string(system.generator.seed)},
            {generatedAs(Arrangement::crystal) ? "disorder " + formatNumber(system.generator.disorder) : ""},
            {generatedAs(Arrangement::polyelectrolyte) ? "collapse " + formatNumber(system.generator.collapse)
                                                       : ""},
            {system.shuffle ? "shuffled" : ""},
            {"N " + std::to_string(ensemble.charges.charged)},
            {"Q² " + formatNumber(ensemble.charges.squares, 5)},
            {"box " + formatCellShape(ensemble.cell.shape(), 4)},
            {"prefactor " + formatNumber(ensemble.prefactor, 5)},
            {"mesh " + formatMeshSize(method.mesh), true},
            {"order " + std::to_string(method.order), true},
            {"cutoff " + formatNumber(method.cutoff, 4), true},
            {std::string(nameOf(method.scheme))},
            {method.interlaced ? "interlaced" : ""},
            {std::string(nameOf(method.influence)) + " G"},
            {method.slab ? "slab " + formatNumber(method.slab->factor, 4) : ""},
            {method.slab && method.slab->elcWaveNumber ? "ELC " + formatNumber(*method.slab->elcWaveNumber, 4)
                                                       : ""}};
}

} // namespace

std::vector<std::string> distinguishingNames(std::span<const EstimateReport* const> curves) {
    std::vector<std::vector<CurveFact>> facts;
    for (const EstimateReport* curve : curves)
        facts.push_back(factsOf(*curve));
    const auto differs = [&](std::size_t kind) {
        return std::ranges::any_of(
            facts, [&](const auto& other) { return other[kind].text != facts[0][kind].text; });
    };
    std::vector<std::string> names;
    for (const std::vector<CurveFact>& own : facts) {
        const auto joined = [&](const auto& isWanted) {
            std::string name;
            for (std::size_t kind = 0; kind < own.size(); ++kind)
                if (isWanted(kind) && !own[kind].text.empty())
                    name.append(name.empty() ? "" : factSeparator).append(own[kind].text);
            return name;
        };
        const std::string name = joined(differs);
        names.push_back(name.empty() ? joined([&](std::size_t kind) { return own[kind].namesACurveAlone; })
                                     : name);
    }
    return names;
}

bool isAutomaticName(std::string_view name, const EstimateReport& curve) {
    for (const CurveFact& fact : factsOf(curve)) {
        if (name == fact.text)
            return true;
        if (name.starts_with(fact.text + std::string(factSeparator)))
            name.remove_prefix(fact.text.size() + factSeparator.size());
    }
    return false;
}

} // namespace p3m
