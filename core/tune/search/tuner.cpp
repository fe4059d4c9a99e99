#include "core/tune/search/tuner.h"

#include "core/support/number_text.h"
#include "core/support/rounding.h"

#include <algorithm>

namespace p3m {
namespace {

std::vector<Setting> alternativesTo(const Setting& best, const SettingFinder& find) {
    constexpr std::size_t mostAlternatives = 3;
    const Method& method = best.method;
    const std::array<std::pair<Distinction, Restriction>, 4> kinds{{
        {Distinction::coarserMesh, {.mostPoints = 0.5 * pointCount(method.mesh)}},
        {Distinction::shorterCutoff, {.longestCutoff = 0.8 * method.cutoff}},
        {Distinction::lowerOrder, {.highestOrder = method.order - 1}},
        {Distinction::higherOrder, {.lowestOrder = method.order + 1}},
    }};
    std::vector<Setting> alternatives;
    for (auto [distinction, restriction] : kinds) {
        if (alternatives.size() == mostAlternatives)
            break;
        restriction.highestCost = 4 * best.cost.total();
        std::optional<Setting> found = find(restriction);
        const auto repeats = [&](const Setting& other) {
            return other.method.mesh == found->method.mesh && other.method.order == found->method.order;
        };
        if (!found || repeats(best) || std::ranges::any_of(alternatives, repeats))
            continue;
        found->distinction = distinction;
        alternatives.push_back(*found);
    }
    std::ranges::stable_sort(alternatives, {}, [](const Setting& setting) { return setting.cost.total(); });
    return alternatives;
}

std::string missInWords(OutOfReach::Cause cause, const std::optional<Method>& method) {
    const std::string settings = method ? describe(*method) : "";
    switch (cause) {
    case OutOfReach::Cause::rounding:
        return "where the rounding of doubles takes over";
    case OutOfReach::Cause::referenceAccuracy:
        return "where the exact forces themselves are no longer exact";
    case OutOfReach::Cause::meshSize:
        return "as estimated for the finest mesh worth measuring, with " + settings;
    case OutOfReach::Cause::measuredError:
        return "as measured, with its margin, for " + settings;
    case OutOfReach::Cause::imageLayers:
        return "which the slab's images leave at this gap";
    case OutOfReach::Cause::estimatedError:
        break;
    }
    return "as estimated with " + settings;
}

} // namespace

std::vector<Setting> Tuning::all() const {
    std::vector<Setting> settings{best};
    settings.insert(settings.end(), alternatives.begin(), alternatives.end());
    return settings;
}

OutOfReach::OutOfReach(Cause cause, double bestError, const std::optional<Method>& method)
    : InputError("The target is out of reach. The best error within reach is " +
                 formatNumber(roundedUp(bestError, 2)) + ", " + missInWords(cause, method) + "."),
      cause_(cause), bestError_(bestError), method_(method) {}

std::string OutOfReach::causeInWords() const {
    return missInWords(cause_, method_);
}

void requireRoomBeside(double layers, double target) {
    constexpr double room = 1.02;
    if (room * layers > target)
        throw OutOfReach(OutOfReach::Cause::imageLayers, room * layers);
}

Tuning tune(const SearchSpace& space, double target, const Job& job) {
    if (!(target > 0))
        requirePositive(target, "The target");
    requireValid(space);
    SettingSearch search(space, space.priced(CostModel(space.ensemble)), job);
    requireRoomBeside(search.layers(), target);
    const double floor = roundingFloorOf(space.ensemble);
    std::optional<Setting> best =
        target >= floor ? search.cheapest(target, {}, Precision::standard) : std::nullopt;
    if (!best) {
        best = search.mostAccurate();
        if (best->total < floor && target < floor)
            throw OutOfReach(OutOfReach::Cause::rounding, floor);
        if (best->total > target)
            throw OutOfReach(OutOfReach::Cause::estimatedError, best->total, best->method);
    }
    // Alternatives are estimated roughly, to about 0.1%, so they aim 0.5% below the target.
    Tuning tuning = withAlternatives(*best, [&](const Restriction& restriction) {
        return search.cheapest(0.995 * target, restriction, Precision::rough);
    });
    if (tuning.best.method != best->method)
        tuning.best = search.withCutoff(tuning.best, tuning.best.method.cutoff);
    return tuning;
}

Tuning withAlternatives(const Setting& best, const SettingFinder& find) {
    Tuning tuning{best, alternativesTo(best, find)};
    const auto isCheaper = [&](const Setting& other) {
        return other.cost.total() < tuning.best.cost.total();
    };
    if (!tuning.alternatives.empty() && isCheaper(tuning.alternatives.front())) {
        tuning.best = tuning.alternatives.front();
        tuning.best.distinction = Distinction::cheapest;
        tuning.alternatives = alternativesTo(tuning.best, find);
        std::erase_if(tuning.alternatives, isCheaper);
    }
    return tuning;
}

} // namespace p3m
