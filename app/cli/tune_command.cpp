#include "app/cli/tune_command.h"

#include "app/cli/report_text.h"
#include "core/support/number_text.h"

namespace p3m::cli {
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

std::string tuningText(const TuningReport& report) {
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
    return text + "Seconds are for one step on one core, by a model of LAMMPS.\n\n" + report.summary() + "\n";
}

Output runTune(Invocation& invocation) {
    TuningReport report = tuneAsInvoked(invocation);
    if (invocation.format != Format::json)
        return {invocation.format == Format::csv ? settingTable(report).csv() : tuningText(report),
                warningsOf(report.estimate)};
    addSnapshotIfAsked(invocation, report.estimate);
    Json json = jsonOf(report.estimate);
    addTuning(report, report.estimate.snapshot, json);
    return {printed(json), warningsOf(report.estimate)};
}

} // namespace

CommandOption measuredOption() {
    return {"--measured", "",
            "Tune on the error measured against an Ewald sum, over --frames or --seeds if given"};
}

CommandOption timeOption() {
    return {"--time", "", "Time the best few settings in the installed LAMMPS, and take the fastest"};
}

Ranking rankingOf(const Invocation& invocation) {
    return invocation.has("--time") ? Ranking::timed : Ranking::modelled;
}

TuningReport tuneAsInvoked(Invocation& invocation) {
    Scenario& scenario = invocation.scenario;
    if (!scenario.target)
        throw InputError("Tuning needs --target, the rms " + std::string(nameOf(scenario.quantity)) +
                         " error to reach.");
    if (invocation.alphas.size() > 1)
        throw InputError("Tuning can keep one α, and --alpha gives " +
                         std::to_string(invocation.alphas.size()) + ".");
    for (const auto lock : {&Locks::mesh, &Locks::order, &Locks::cutoff, &Locks::alpha, &Locks::slab})
        scenario.locks.*lock |= invocation.given.*lock;
    invocation.workbench.frameCount(scenario.system, invocation.job);
    const TuningBasis basis = invocation.has("--measured") ? TuningBasis::measured : TuningBasis::estimated;
    if (basis == TuningBasis::estimated)
        placeChargesOnlyIfAsked(scenario);
    return tuneScenario(invocation.workbench, scenario, basis, invocation.job, rankingOf(invocation));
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

Command tuneCommand() {
    return {"tune",
            "The cheapest settings that meet --target; those given are kept",
            "  p3mx tune --particles 30000 --q2 10776 --box 67 --units real --target 0.01 --cutoff 10\n"
            "  p3mx tune run.lammpstrj --frames 10:-1:2 --target 1e-4 --relative --measured --engine lammps",
            {measuredOption(), timeOption()},
            runTune,
            {"--alpha-range", "--k-cutoff"}};
}

} // namespace p3m::cli
