#include "core/reports/lesson_solution.h"

#include "core/support/number_text.h"

#include <nlohmann/json.hpp>

#include <cmath>

namespace p3m {

Exploration solved(const Exploration& exploration) {
    if (!exploration.lesson || exploration.lesson->solution.empty())
        return exploration;
    const auto& snapshot = exploration.scenario.system.snapshot;
    const std::filesystem::path folder =
        snapshot ? std::filesystem::absolute(snapshot->mainFile()).parent_path() : std::filesystem::path("/");
    nlohmann::json saved = nlohmann::json::parse(toJson(exploration, folder));
    saved.merge_patch(nlohmann::json::parse(exploration.lesson->solution));
    Exploration result = explorationFromJson(saved.dump(), folder, "The lesson's show_me");
    // Whether an engine may be started is the user's word, which no file holds.
    const bool mayStartEngine = snapshot && !snapshot->run.empty() && snapshot->runOptions.mayStartEngine;
    const auto tell = [mayStartEngine](SystemSettings& system) {
        if (system.snapshot && !system.snapshot->run.empty())
            system.snapshot->runOptions.mayStartEngine = mayStartEngine;
    };
    tell(result.scenario.system);
    for (Pin& pin : result.scenario.pins)
        tell(pin.system);
    return result;
}

std::string solutionLeadingTo(const Scenario& scenario, std::size_t pin) {
    const nlohmann::json method = nlohmann::json::parse(toJson({scenario}, "/"))["pins"].at(pin)["method"];
    // What the pin leaves open must be cleared, which a merge patch does with null.
    nlohmann::json patch{{"alpha", nullptr}, {"method", method}};
    for (const char* key : {"mesh", "order", "cutoff", "scheme", "engine"})
        patch["method"].emplace(key, nullptr);
    return patch.dump();
}

Scenario onTheWay(const EstimateReport& from, const Scenario& to, double share) {
    if (share >= 1)
        return to;
    // A whole number is rounded towards its start, which suits the start's scheme.
    const auto whole = [share](auto start, auto end) {
        return start + static_cast<decltype(start)>(share * static_cast<double>(end - start));
    };
    const auto real = [share](double start, double end) {
        return start == end ? start : parseReal(formatNumber(std::lerp(start, end, share), 3)).value_or(end);
    };
    Scenario between = from.scenario;
    if (const auto& mesh = to.method.mesh)
        between.method.mesh = {whole(from.method.mesh[0], (*mesh)[0]), whole(from.method.mesh[1], (*mesh)[1]),
                               whole(from.method.mesh[2], (*mesh)[2])};
    if (to.method.order)
        between.method.order = whole(from.method.order, *to.method.order);
    if (to.method.cutoff)
        between.method.cutoff = real(from.method.cutoff, *to.method.cutoff);
    if (from.method.slab && to.method.slabFactor)
        between.method.slabFactor = real(from.method.slab->factor, *to.method.slabFactor);
    if (to.alpha)
        between.alpha = real(from.chosen.alpha, *to.alpha);
    if (auto& start = between.system.snapshot;
        start && to.system.snapshot && start->frame >= 0 && to.system.snapshot->frame >= 0)
        start->frame = whole(start->frame, to.system.snapshot->frame);
    return between;
}

Scenario challengeOf(Scenario scenario) {
    scenario.method.mesh.reset();
    scenario.method.order.reset();
    scenario.method.cutoff.reset();
    scenario.alpha.reset();
    scenario.locks = {};
    scenario.alphaRange.reset();
    scenario.pins.clear();
    return scenario;
}

Score::Score(const EstimateReport& estimate, const Setting& cheapest)
    : meetsTarget(estimate.chosen.total <= estimate.absoluteTarget().value_or(0)),
      overLeast(settingOf(estimate).cost.total() / cheapest.cost.total()) {}

int Score::stars() const {
    if (!meetsTarget)
        return 0;
    return overLeast < 1.15 ? mostStars : overLeast < 1.6 ? 2 : 1;
}

} // namespace p3m
