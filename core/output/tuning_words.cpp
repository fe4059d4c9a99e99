#include "core/output/tuning_words.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

std::string errorOfTuned(const TuningReport& report) {
    const EstimateReport& estimate = report.estimate;
    const Setting& best = report.tuning.best;
    if (!best.quantity)
        return "ΔF is " + formatNumber(best.expectedTotal() / estimate.divisor()) + " " +
               estimate.errorUnit();
    return "the " + std::string(nameOf(estimate.scenario.quantity)) + "'s error is within " +
           formatNumber(best.quantity->bound) + " " + estimate.targetUnit();
}

} // namespace

std::string summaryOf(const TuningReport& report) {
    const EstimateReport& estimate = report.estimate;
    const Setting& best = report.tuning.best;
    std::string text = "With " + describe(best.method) + " and α = " + formatNumber(best.alpha, 6) + ", " +
                       errorOfTuned(report);
    if (report.measuredSystems > 1)
        text += ", as measured on the worst of " + std::to_string(report.measuredSystems) +
                (estimate.scenario.system.snapshot ? " frames" : " seeds");
    else if (report.estimatedFrames > 1)
        text += ", as estimated for the worst of " + std::to_string(report.estimatedFrames) + " frames";
    else if (best.snapshotTotal)
        text += ", as estimated for this snapshot";
    else
        text += report.measuredSystems == 1 ? ", as measured" : ", as estimated";
    return text + "; the target is " + formatNumber(report.goal.target / estimate.divisor()) + ".";
}

std::vector<std::string> describeTrials(const Tuning& tuning, double aim,
                                        const std::optional<Setting>& winner, double divisor) {
    std::vector<Trial> trials = tuning.trials;
    for (const Setting& setting : tuning.all())
        trials.push_back({setting, setting.total}); // only a search without a judge has not listed these yet
    std::ranges::stable_sort(trials, {}, [](const Trial& trial) { return trial.setting.cost.total(); });
    std::vector<std::string> lines;
    for (auto trial = trials.begin(); trial != trials.end(); ++trial) {
        const Setting& setting = trial->setting;
        const auto isSame = [&](const Setting& other) {
            return other.method == setting.method && other.alpha == setting.alpha;
        };
        // One line for each mesh and order is enough, whichever α were tried with it.
        const auto isAlike = [&](const Setting& other) { return other.method == setting.method; };
        if (winner && isAlike(*winner)
                ? !isSame(*winner) || std::ranges::any_of(trials.begin(), trial, isSame, &Trial::setting)
                : std::ranges::any_of(trials.begin(), trial, isAlike, &Trial::setting))
            continue;
        const std::string why =
            winner && isSame(*winner)      ? "chosen"
            : !std::isfinite(trial->bound) ? "the engine would not run it as it is modelled"
            : trial->bound > aim ? "misses, with " + formatNumber(trial->bound / divisor) + " against " +
                                       formatNumber(aim / divisor)
            : !winner ? "saves too little"
            : setting.cost.total() > winner->cost.total()
                ? "takes " + formatNumber(100 * (setting.cost.total() / winner->cost.total() - 1), 2) +
                      "% more time"
            : winner->timedSeconds ? "was not the fastest when timed"
                                   : "leaves too small a margin";
        lines.push_back(describeChoice(setting.method) + ": " + why);
    }
    return lines;
}

std::string describe(const Locks& locks) {
    std::string names;
    for (const auto& [locked, name] :
         {std::pair{locks.mesh, "mesh"}, std::pair{locks.order, "order"}, std::pair{locks.cutoff, "cutoff"},
          std::pair{locks.alpha, "α"}, std::pair{locks.slab, "slab factor"}})
        if (locked)
            names += std::string(names.empty() ? "" : ", ") + name;
    return names.empty() ? "nothing" : names;
}

} // namespace p3m
