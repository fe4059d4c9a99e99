#include "core/output/tuning_output.h"

#include "core/output/report_text.h"
#include "core/output/tuning_words.h"

namespace p3m {
namespace {

std::optional<double> shownMeasurement(const Setting& setting, double divisor) {
    return setting.measuredTotal ? std::optional(*setting.measuredTotal / divisor) : std::nullopt;
}

Json settingJson(const Setting& setting, double divisor) {
    return {{"alpha", setting.alpha},
            {"total", setting.total / divisor},
            {"measured_total", valueOrNull(shownMeasurement(setting, divisor))},
            {"snapshot_total", setting.snapshotTotal ? Json(*setting.snapshotTotal / divisor) : Json()},
            {"quantity_error", setting.quantity ? Json(setting.quantity->error) : Json()},
            {"quantity_bound", setting.quantity ? Json(setting.quantity->bound) : Json()},
            {"cost", costJson(setting)}};
}

} // namespace

Table settingTable(const TuningReport& report) {
    Table table{
        {{"mesh_a", "mesh a", false},
         {"mesh_b", "b", false},
         {"mesh_c", "c", false},
         {"order", "order", false},
         {"cutoff", "cutoff", false},
         {"alpha", "α", false},
         {"total", "estimated"},
         {"measured_total", report.measuredSystems > 0 && !report.tuning.best.quantity ? "measured" : ""},
         {"seconds", "seconds"}}};
    if (report.tuning.best.timedSeconds)
        table.columns.push_back({"timed_seconds", "timed"});
    const Setting& best = report.tuning.best;
    const std::string quantity(nameOf(report.estimate.scenario.quantity));
    if (best.snapshotTotal)
        table.columns.push_back({"snapshot_total", "snapshot"});
    if (best.quantity)
        table.columns.push_back({quantity + "_bound", quantity});
    if (best.method.slab)
        table.columns.push_back({"slab", "slab", false});
    const double divisor = report.estimate.divisor();
    for (const Setting& setting : report.tuning.all()) {
        const auto& [a, b, c] = setting.method.mesh;
        table.rows.push_back({1.0 * a, 1.0 * b, 1.0 * c, 1.0 * setting.method.order, setting.method.cutoff,
                              setting.alpha, setting.total / divisor, shownMeasurement(setting, divisor),
                              setting.cost.total()});
        if (setting.timedSeconds)
            table.rows.back().emplace_back(setting.timedSeconds);
        if (setting.snapshotTotal)
            table.rows.back().emplace_back(*setting.snapshotTotal / divisor);
        if (setting.quantity)
            table.rows.back().emplace_back(setting.quantity->bound);
        if (setting.method.slab)
            table.rows.back().emplace_back(setting.method.slab->factor);
    }
    return table;
}

std::string textOf(const TuningReport& report, bool isVerbose) {
    const Scenario& scenario = report.estimate.scenario;
    std::string text = textOf(report.estimate.system);
    if (scenario.method.engine)
        text += labelledLine("Engine", titleOf(*scenario.method.engine));
    text += labelledLine("Locked", describe(scenario.locks));
    if (report.keptCutoff)
        text += labelledLine("Cutoff", "kept for the force field's sake; --free-cutoff lets it move");
    text += "\n";

    const std::string table = settingTable(report).aligned();
    const std::vector<Setting> settings = report.tuning.all();
    std::size_t start = 0;
    for (std::size_t line = 0; line <= settings.size(); ++line) {
        const std::size_t end = table.find('\n', start);
        text += table.substr(start, end - start) +
                (line == 0 ? "" : "  " + std::string(nameOf(settings[line - 1].distinction))) + "\n";
        start = end + 1;
    }
    text += "Seconds are for one step on one core, by a model.\n\n";
    if (isVerbose)
        text += labelledList("Tried", describeTrials(report.tuning, report.goal.aim, report.tuning.best,
                                                     report.estimate.divisor())) +
                "\n";
    return text + summaryOf(report) + "\n";
}

void addTuning(const TuningReport& report, const std::optional<SnapshotCurve>& snapshot, Json& whole) {
    const double divisor = report.estimate.divisor();
    Json json = settingJson(report.tuning.best, divisor);
    if (snapshot && snapshot->chosen.errors)
        json["snapshot_total"] = snapshot->chosen.errors->total / divisor;
    json["target"] = valueOrNull(report.estimate.scenario.target);
    json["measured_systems"] = report.measuredSystems;
    json["alternatives"] = Json::array();
    for (const Setting& setting : report.tuning.alternatives) {
        Json& entry = json["alternatives"].emplace_back(jsonOf(setting.method));
        entry.update(settingJson(setting, divisor));
        entry["distinction"] = nameOf(setting.distinction);
    }
    if (report.reference)
        whole["reference"] = jsonOf(*report.reference);
    whole["tuned"] = std::move(json);
    whole["verdict"] = jsonOf(verdictOf(report));
}

} // namespace p3m
