#include "core/output/curve_table.h"

#include <algorithm>

namespace p3m {
namespace {

/// A column with a value for each of the points.
template <class Point, class ValueOf>
void addColumn(Table& table, const Table::Column& column, const std::vector<Point>& points,
               const ValueOf& valueOf) {
    if (points.empty())
        return;
    table.columns.push_back(column);
    for (std::size_t index = 0; index < points.size(); ++index)
        table.rows[index].emplace_back(valueOf(points[index]));
}

Table tableOf(const std::vector<EstimatePoint>& estimated, const std::vector<MeasuredPoint>& measured,
              double divisor) {
    Table table{{{"alpha", "α", false},
                 {"real", "real"},
                 {"full", "full"},
                 {"analytic", "analytic"},
                 {"total", "total"},
                 {"analytic_in_range", ""}}};
    if (!measured.empty())
        table.columns.insert(table.columns.end(), {{"measured_real", "meas. real"},
                                                   {"measured_reciprocal", "meas. mesh"},
                                                   {"measured_total", "meas. total"},
                                                   {"uncertainty", "±"},
                                                   {"real_uncertainty", ""},
                                                   {"reciprocal_uncertainty", ""},
                                                   {"energy_error", "energy error"}});
    for (std::size_t index = 0; index < estimated.size(); ++index) {
        const EstimatePoint& point = estimated[index];
        const Table::Entry analytic(point.analytic ? std::optional(*point.analytic / divisor) : std::nullopt,
                                    !point.analyticInRange);
        table.rows.push_back({point.alpha, point.real / divisor, point.full / divisor, analytic,
                              point.total / divisor, point.analyticInRange ? 1.0 : 0.0});
        if (measured.empty())
            continue;
        const MeasuredPoint& found = measured[index];
        table.rows.back().insert(table.rows.back().end(),
                                 {found.real.value / divisor, found.reciprocal.value / divisor,
                                  found.total.value / divisor, found.total.uncertainty / divisor,
                                  found.real.uncertainty / divisor, found.reciprocal.uncertainty / divisor,
                                  found.energyError});
    }
    return table;
}

void addLayers(const std::vector<EstimatePoint>& estimated, const std::vector<MeasuredPoint>& measured,
               const EstimateReport& report, Table& table) {
    if (!report.method.slab)
        return;
    addColumn(table, {"layers", "layers"}, estimated,
              [&](const EstimatePoint& point) { return point.layers / report.divisor(); });
    addColumn(table, {"measured_layers", "meas. layers"}, measured,
              [&](const MeasuredPoint& point) { return point.layers.value / report.divisor(); });
}

void addSnapshot(const SnapshotCurve& snapshot, double divisor, Table& table) {
    const auto add = [&](const Table::Column& column, double SnapshotErrors::*part) {
        addColumn(table, column, snapshot.curve, [&](const SnapshotPoint& point) {
            return point.errors ? std::optional(*point.errors.*part / divisor) : std::nullopt;
        });
    };
    add({"snapshot_real", ""}, &SnapshotErrors::real);
    add({"snapshot_reciprocal", ""}, &SnapshotErrors::reciprocal);
    add({"snapshot_total", "snapshot"}, &SnapshotErrors::total);
}

void addQuantity(Quantity quantity, const std::vector<QuantityPoint>& estimated,
                 const std::vector<QuantityMeasurement>& measured, Table& table) {
    if (estimated.empty() && measured.empty())
        return;
    for (Table::Column& column : table.columns)
        if (column.isError)
            column.title.clear();
    const std::string name(nameOf(quantity));
    addColumn(table, {name + "_bias", "bias"}, estimated, [](const auto& at) { return at.total().bias; });
    addColumn(table, {name + "_sd", "sd"}, estimated, [](const auto& at) { return at.total().deviation; });
    addColumn(table, {name + "_rms", "rms"}, estimated, [](const auto& at) { return at.total().rms(); });
    addColumn(table, {name + "_real", "meas. real"}, measured,
              [](const auto& at) { return at.parts.real.bias; });
    addColumn(table, {name + "_mesh", "meas. mesh"}, measured,
              [](const auto& at) { return at.parts.mesh.bias; });
    // The force's measurement has a column for the energy already.
    const auto known = std::ranges::find(table.columns, name + "_error", &Table::Column::key);
    if (known != table.columns.end() && !measured.empty()) {
        for (std::vector<Table::Entry>& row : table.rows)
            row.erase(row.begin() + (known - table.columns.begin()));
        table.columns.erase(known);
    }
    addColumn(table, {name + "_error", "meas. total"}, measured, [](const auto& at) { return at.error; });
    addColumn(table, {name + "_bound", "bound"}, measured, [](const auto& at) { return at.bound; });
}

Table wholeTable(const EstimateReport& report, const std::vector<MeasuredPoint>& measured,
                 const std::vector<QuantityMeasurement>& measuredQuantity) {
    Table table = tableOf(report.curve, measured, report.divisor());
    addColumn(table, {"ewald_reciprocal", "plain Ewald"}, report.ewaldReciprocal,
              [&](double error) { return error / report.divisor(); });
    addLayers(report.curve, measured, report, table);
    if (report.snapshot)
        addSnapshot(*report.snapshot, report.divisor(), table);
    if (report.quantity)
        addQuantity(report.scenario.quantity, report.quantity->curve, measuredQuantity, table);
    return table;
}

} // namespace

Table curveTable(const EstimateReport& report) {
    return wholeTable(report, {}, {});
}

Table curveTable(const ValidationReport& report) {
    return wholeTable(report.estimate, report.measured, report.quantity.value_or(QuantityValidation{}).curve);
}

Table frameTable(const ValidationReport& report) {
    Table all;
    for (std::size_t index = 0; index < report.systems.size(); ++index) {
        const SystemMeasurement& frame = report.systems[index];
        Table table = tableOf(frame.estimated, frame.curve, report.estimate.divisor());
        addLayers(frame.estimated, frame.curve, report.estimate, table);
        if (report.quantity && !report.quantity->obstacle)
            addQuantity(report.estimate.scenario.quantity, {}, report.quantity->systems[index], table);
        all.columns = std::move(table.columns);
        for (std::vector<Table::Entry>& row : table.rows) {
            row.insert(row.begin(), static_cast<double>(frame.number));
            all.rows.push_back(std::move(row));
        }
    }
    all.columns.insert(all.columns.begin(), {"frame", "frame", false});
    return all;
}

} // namespace p3m
