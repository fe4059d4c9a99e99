#include "core/output/report_json.h"

#include "core/output/notes.h"

namespace p3m {
namespace {

Json vectorJson(const Vec3& vector) {
    return {vector.x, vector.y, vector.z};
}

Json systemJson(std::int64_t particles, const std::optional<ChargeSums>& charges,
                const std::optional<Cell>& cell, double prefactor, UnitSystem unitSystem) {
    const Units& units = unitsOf(unitSystem);
    return {{"particles", particles},
            {"charged", charges ? Json(charges->charged) : Json()},
            {"sum_q", charges ? Json(charges->net) : Json()},
            {"sum_q2", charges ? Json(charges->squares) : Json()},
            {"sum_q4", charges ? Json(charges->fourthPowers) : Json()},
            {"cell", cell ? Json{vectorJson(cell->vector(0)), vectorJson(cell->vector(1)),
                                 vectorJson(cell->vector(2))}
                          : Json()},
            {"origin", cell ? vectorJson(cell->origin()) : Json()},
            {"volume", cell ? Json(cell->volume()) : Json()},
            {"prefactor", prefactor},
            {"units", units.name},
            {"length_unit", units.length},
            {"force_unit", units.force},
            {"energy_unit", units.energy},
            {"pressure_unit", units.pressure}};
}

Json operatingJson(const OperatingPoint& point, double divisor) {
    return {{"alpha", point.alpha}, {"total", point.total / divisor}};
}

Json ratioJson(const std::optional<Measurement>& ratio) {
    return ratio ? Json{{"value", ratio->value}, {"uncertainty", ratio->uncertainty}} : Json();
}

Json statisticsJson(const ErrorStatistics& error) {
    return {{"bias", error.bias}, {"sd", error.deviation}, {"rms", error.rms()}};
}

Json quantityJson(const QuantityPoint& point) {
    Json json = statisticsJson(point.total());
    json["real"] = statisticsJson(point.real);
    json["mesh"] = statisticsJson(point.mesh);
    return json;
}

/// `optimum` is about the scenario's quantity.
void addQuantity(const QuantityEstimate& estimate, Quantity quantity, Json& json) {
    for (std::size_t index = 0; index < json["curve"].size(); ++index)
        json["curve"][index][std::string(nameOf(quantity))] =
            estimate.obstacle ? Json() : quantityJson(estimate.curve[index]);
    const Json ofForce = json["optimum"];
    json["force_optimum"] = ofForce;
    const ErrorStatistics best = estimate.optimum.total();
    json["optimum"] = estimate.obstacle ? Json()
                                        : Json{{"alpha", estimate.optimum.alpha},
                                               {"total", best.rms()},
                                               {"bias", best.bias},
                                               {"sd", best.deviation}};
}

void addMeasuredQuantity(const std::vector<QuantityMeasurement>& measured, Quantity quantity, Json& curve) {
    const std::string name(nameOf(quantity));
    for (std::size_t index = 0; index < measured.size(); ++index) {
        Json& entry = curve[index]["measured"];
        entry[name + "_error"] = measured[index].error;
        entry[name + "_real"] = measured[index].parts.real.bias;
        entry[name + "_mesh"] = measured[index].parts.mesh.bias;
        entry[name + "_bound"] = measured[index].bound;
    }
}

void addQuantity(const QuantityValidation& found, Quantity quantity, Json& json) {
    if (quantity == Quantity::pressure) {
        json["reference"]["virial"] = found.virial ? Json(found.virial->components) : Json();
        for (Json& point : json["curve"])
            point["measured"]["pressure_error"] = nullptr;
    }
    addMeasuredQuantity(found.curve, quantity, json["curve"]);
    json["measured_optimum"] = found.best ? Json{{"alpha", found.best->alpha},
                                                 {"total", found.best->bound},
                                                 {"bracketed", found.bestIsBracketed}}
                                          : Json();
}

void addSnapshot(const SnapshotCurve& snapshot, bool isSlab, double divisor, Json& json) {
    for (std::size_t index = 0; index < snapshot.curve.size(); ++index) {
        Json& entry = json["curve"][index]["snapshot"];
        const std::optional<SnapshotErrors>& errors = snapshot.curve[index].errors;
        if (!errors)
            continue;
        entry = {{"real", errors->real / divisor},
                 {"reciprocal", errors->reciprocal / divisor},
                 {"total", errors->total / divisor}};
        if (isSlab)
            entry["layers"] = snapshot.layers / divisor;
    }
    json["snapshot_optimum"] = snapshot.optimum ? operatingJson(*snapshot.optimum, divisor) : Json();
    json["snapshot_limits"] = snapshot.reasons;
}

Json curveJson(const std::vector<EstimatePoint>& estimated, const std::vector<MeasuredPoint>& measured,
               const EstimateReport& report) {
    const double divisor = report.divisor();
    Json curve = Json::array();
    for (std::size_t index = 0; index < estimated.size(); ++index) {
        const EstimatePoint& point = estimated[index];
        Json& entry = curve.emplace_back();
        entry["alpha"] = point.alpha;
        entry["real"] = point.real / divisor;
        entry["full"] = point.full / divisor;
        entry["analytic"] = point.analytic ? Json(*point.analytic / divisor) : Json();
        entry["total"] = point.total / divisor;
        entry["analytic_in_range"] = point.analyticInRange;
        if (report.method.slab)
            entry["layers"] = point.layers / divisor;
        if (measured.empty())
            continue;
        const MeasuredPoint& found = measured[index];
        entry["measured"] = {{"real", found.real.value / divisor},
                             {"reciprocal", found.reciprocal.value / divisor},
                             {"total", found.total.value / divisor},
                             {"uncertainty", found.total.uncertainty / divisor},
                             {"real_uncertainty", found.real.uncertainty / divisor},
                             {"reciprocal_uncertainty", found.reciprocal.uncertainty / divisor},
                             {"energy_error", valueOrNull(found.energyError)}};
        if (report.method.slab)
            entry["measured"]["layers"] = found.layers.value / divisor;
    }
    return curve;
}

Json reportJson(const EstimateReport& report, const std::vector<MeasuredPoint>& measured,
                const Verdict& verdict) {
    Json json{{"system", jsonOf(report.system)},
              {"method", jsonOf(report.method)},
              {"error_unit", report.errorUnit()},
              {"relative", report.scenario.relative},
              {"quantity", nameOf(report.scenario.quantity)},
              {"force_scale",
               {{"force", report.scale.force},
                {"is_rms_force", report.scale.isRmsForce()},
                {"excludes_pairs", report.scale.kind == ForceScale::Kind::nonbondedForce}}}};
    json["method"]["engine"] =
        report.scenario.method.engine ? Json(nameOf(*report.scenario.method.engine)) : Json();
    Json& curve = json["curve"] = curveJson(report.curve, measured, report);
    for (std::size_t index = 0; index < report.ewaldReciprocal.size(); ++index)
        curve[index]["ewald_reciprocal"] = report.ewaldReciprocal[index] / report.divisor();
    json["optimum"] = operatingJson(report.optimum, report.divisor());
    const bool hasSnapshot =
        report.snapshot && report.snapshot->guidesAdvice && report.snapshot->chosen.errors;
    json["in_use"] = {{"alpha", report.chosen.alpha},
                      {"total", report.chosen.total / report.divisor()},
                      {"snapshot_total",
                       hasSnapshot ? Json(report.snapshot->chosen.errors->total / report.divisor()) : Json()},
                      {"measured_total", nullptr}};
    json["crossing"] = operatingJson(report.crossing, report.divisor());
    if (report.snapshot)
        addSnapshot(*report.snapshot, report.method.slab.has_value(), report.divisor(), json);
    if (report.quantity)
        addQuantity(*report.quantity, report.scenario.quantity, json);
    json["verdict"] = jsonOf(verdict);
    if (const auto run = report.system.run())
        json["run"] = jsonOf(*run, report.divisor());
    json["warnings"] = describe(notesOf(report));
    json["notes"] = notesJson(notesOf(report));
    return json;
}

} // namespace

Json jsonOf(const Inspection& inspection) {
    Json json = systemJson(static_cast<std::int64_t>(inspection.particles), inspection.charges,
                           inspection.cell, inspection.prefactor, inspection.units);
    json["format"] = inspection.format;
    json["frames"] = valueOrNull(inspection.frames);
    json["units_are_guessed"] = inspection.unitsAreGuessed;
    json["first_position"] = vectorJson(inspection.firstPosition);
    return json;
}

Json jsonOf(const SystemSummary& system) {
    if (system.snapshot)
        return jsonOf(*system.snapshot);
    return systemJson(system.particles, system.ensemble.charges, system.ensemble.cell,
                      system.ensemble.prefactor, system.units);
}

Json jsonOf(const Method& method) {
    return {{"scheme", nameOf(method.scheme)},
            {"interlaced", method.interlaced},
            {"mesh", method.mesh},
            {"order", method.order},
            {"cutoff", method.cutoff},
            {"influence", nameOf(method.influence)},
            {"slab", method.slab ? Json(method.slab->factor) : Json()},
            {"elc", method.slab ? valueOrNull(method.slab->elcWaveNumber) : Json()}};
}

Json jsonOf(const Run& run, double divisor) {
    return {{"engine", nameOf(run.engine)},
            {"accuracy", run.accuracy},
            {"reported_error", run.reportedError ? Json(*run.reportedError / divisor) : Json()},
            {"slab", valueOrNull(run.slab)},
            {"unmodelled", run.unmodelled},
            {"platform", run.platform ? Json(nameOf(*run.platform)) : Json()},
            {"plain_ewald", run.isPlainEwald},
            {"ranks", valueOrNull(run.ranks)},
            {"mesh_share", run.times ? Json(run.times->mesh) : Json()}};
}

Json jsonOf(const Reference& reference) {
    return {{"energy", reference.energy},
            {"rms_force", reference.rmsForce},
            {"nonbonded_force", valueOrNull(reference.nonbondedForce)},
            {"nonbonded_energy", valueOrNull(reference.nonbondedEnergy)},
            {"residual", valueOrNull(reference.residual)},
            {"sampled", reference.sampled()},
            {"measured_charges", reference.targets.size()},
            {"energy_uncertainty", reference.energyUncertainty}};
}

Json costJson(const Setting& setting) {
    return {{"seconds", setting.cost.total()},
            {"pairs", setting.cost.pairs},
            {"assignment", setting.cost.assignment},
            {"transforms", setting.cost.transforms},
            {"timed_seconds", valueOrNull(setting.timedSeconds)}};
}

Json exportJson(Engine engine, const std::optional<double>& alpha, const EngineInput& input) {
    Json json{{"engine", nameOf(engine)},  {"alpha", valueOrNull(alpha)},  {"lines", input.lines},
              {"replaces", Json::array()}, {"replaces_at", Json::array()}, {"edits", Json::array()}};
    for (const Edit& edit : input.edits)
        json["edits"].push_back(
            {{"file", edit.file}, {"line", edit.line}, {"remove", edit.remove}, {"insert", edit.insert}});
    for (const InputLine& line : input.replaces) {
        json["replaces"].push_back(line.text);
        json["replaces_at"].push_back(
            {{"file", line.file}, {"line", line.number > 0 ? Json(line.number) : Json()}});
    }
    return json;
}

Json notesJson(const Notes& notes) {
    Json json = Json::array();
    for (const Note& note : notes)
        json.push_back({{"kind", nameOf(note.kind)},
                        {"urgency", nameOf(urgencyOf(note.kind))},
                        {"text", describe(note)}});
    return json;
}

Json jsonOf(const Verdict& verdict) {
    return {{"headline", verdict.headline},
            {"details", verdict.details},
            {"meets_target", valueOrNull(verdict.meetsTarget)}};
}

Json jsonOf(const EstimateReport& report) {
    return reportJson(report, {}, verdictOf(report));
}

Json jsonOf(const ValidationReport& report) {
    const double divisor = report.estimate.divisor();
    Json json = reportJson(report.estimate, report.measured, verdictOf(report));
    json["reference"] = jsonOf(*report.reference);
    if (report.atChosenAlpha)
        json["in_use"]["measured_total"] = report.atChosenAlpha->total.value / divisor;
    json["measured_optimum"] = operatingJson(report.comparison.measuredBest, divisor);
    json["measured_optimum"]["bracketed"] = report.comparison.bestIsBracketed;
    json["measured_over_estimated"] = {{"alpha", report.comparison.alpha},
                                       {"real", ratioJson(report.comparison.real)},
                                       {"reciprocal", ratioJson(report.comparison.reciprocal)}};
    if (report.estimate.method.slab)
        json["measured_over_estimated"]["layers"] = ratioJson(report.comparison.layers);
    const Quantity quantity = report.estimate.scenario.quantity;
    if (report.quantity)
        addQuantity(*report.quantity, quantity, json);
    const bool byFrame = report.estimate.system.snapshot.has_value();
    if (byFrame ? !report.estimate.scenario.frames : report.systems.size() == 1)
        return json;
    for (std::size_t index = 0; index < report.systems.size(); ++index) {
        const SystemMeasurement& system = report.systems[index];
        Json curve = curveJson(system.estimated, system.curve, report.estimate);
        if (report.quantity && !report.quantity->obstacle)
            addMeasuredQuantity(report.quantity->systems[index], quantity, curve);
        json[byFrame ? "frames" : "seeds"].push_back({{byFrame ? "frame" : "seed", system.number},
                                                      {"energy", system.energy},
                                                      {"rms_force", system.rmsForce},
                                                      {"curve", std::move(curve)}});
    }
    return json;
}

std::string printed(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace p3m
