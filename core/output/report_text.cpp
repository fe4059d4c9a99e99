#include "core/output/report_text.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

std::string systemLines(std::int64_t particles, const std::optional<ChargeSums>& charges,
                        const std::optional<Cell>& cell, double prefactor, UnitSystem unitSystem) {
    const Units& units = unitsOf(unitSystem);
    std::string text = labelledLine(
        "Particles", std::to_string(particles) +
                         (charges ? ", of which N = " + std::to_string(charges->charged) + " charged; Q² = " +
                                        formatNumber(charges->squares, 7) + ", net charge " +
                                        formatNumber(charges->hasNetCharge() ? charges->net : 0, 4)
                                  : "; no charges: give --topology or --type-charges"));
    const auto triple = [](const Vec3& values, const std::string& between) {
        return formatNumber(values.x, 6) + between + formatNumber(values.y, 6) + between +
               formatNumber(values.z, 6);
    };
    text += labelledLine(
        "Cell",
        !cell
            ? "none: give --box"
            : triple(cell->shape().edges, " × ") + (units.nanometres ? " " + std::string(units.length) : "") +
                  (cell->isOrthorhombic() ? "" : ", angles " + triple(cell->shape().angles, "°, ") + "°") +
                  ", volume " + formatNumber(cell->volume(), 6));
    return text + labelledLine("Units", std::string(units.name) + " (" + std::string(units.length) + ", " +
                                            std::string(units.force) + "), Coulomb prefactor " +
                                            formatNumber(prefactor, 9));
}

/// What the table holds: the force's errors, unless the energy's or the pressure's are estimated or measured.
std::string errorsInWords(const EstimateReport& report, bool quantityIsMeasured) {
    if (quantityIsMeasured || (report.quantity && !report.quantity->obstacle))
        return "of the " + std::string(nameOf(report.scenario.quantity)) + ", P3M less exact, in " +
               report.targetUnit();
    const std::string scale = report.scenario.relative ? ", " + formatNumber(report.scale.force, 5) + " " +
                                                             std::string(unitsOf(report.system.units).force)
                                                       : "";
    return "rms force errors ΔF, " + std::string(report.scenario.relative ? "" : "in ") + report.errorUnit() +
           scale;
}

std::string headerLines(const EstimateReport& report, bool quantityIsMeasured = false) {
    return textOf(report.system) + labelledLine("Method", describe(report.method)) +
           labelledLine("Errors", errorsInWords(report, quantityIsMeasured));
}

std::string snapshotLines(const SnapshotCurve& snapshot, double divisor) {
    std::string text;
    if (snapshot.optimum)
        text = labelledLine("Snapshot", "α = " + formatNumber(snapshot.optimum->alpha, 5) +
                                            ", ΔF = " + formatNumber(snapshot.optimum->total / divisor, 4) +
                                            " (the lowest for the charges as they lie)");
    for (const std::string& reason : snapshot.reasons)
        text += labelledParagraph(text.empty() ? "Snapshot" : "", reason);
    return text;
}

std::string closingLines(const EstimateReport& report) {
    if (const auto& quantity = report.quantity)
        return quantity->obstacle
                   ? ""
                   : "\n" + labelledLine("Optimum", "α = " + formatNumber(quantity->optimum.alpha, 5) +
                                                        ", rms " +
                                                        formatNumber(quantity->optimum.total().rms(), 4) +
                                                        " (the lowest for random charges)");
    const auto point = [&](const OperatingPoint& at) {
        return "α = " + formatNumber(at.alpha, 5) + ", ΔF = " + formatNumber(at.total / report.divisor(), 4);
    };
    const bool marked = std::ranges::any_of(
        report.curve, [](const EstimatePoint& at) { return at.analytic && !at.analyticInRange; });
    return (marked ? "* hα ≥ 1: out of the analytic estimate's range\n\n" : "\n") +
           labelledLine("Optimum", point(report.optimum) + " (the lowest estimated total)") +
           labelledLine("Crossing", point(report.crossing) + " (where real equals full)") +
           (report.snapshot ? snapshotLines(*report.snapshot, report.divisor()) : "");
}

/// A row for each frame, at the α that the comparison uses.
std::string frameLines(const ValidationReport& report) {
    Table table = frameTable(report);
    std::erase_if(table.rows, [&](const auto& row) { return row[1].value != report.comparison.alpha; });
    return "\nBy frame:\n" + table.aligned();
}

} // namespace

std::string textOf(const Inspection& inspection) {
    const std::string frames = inspection.frames ? ", " + std::to_string(*inspection.frames) +
                                                       (*inspection.frames == 1 ? " frame" : " frames")
                                                 : "";
    const Run* run = inspection.run.get();
    return (run == nullptr
                ? ""
                : labelledLine("Run",
                               std::string(titleOf(run->engine)) + ", " + run->accuracy +
                                   (run->slab ? ", slab factor " + formatNumber(*run->slab, 6) : ""))) +
           labelledLine("Format", inspection.format + frames) +
           systemLines(static_cast<std::int64_t>(inspection.particles), inspection.charges, inspection.cell,
                       inspection.prefactor, inspection.units);
}

std::string textOf(const SystemSummary& system) {
    if (system.snapshot)
        return textOf(*system.snapshot);
    return systemLines(system.particles, system.ensemble.charges, system.ensemble.cell,
                       system.ensemble.prefactor, system.units);
}

std::string textOf(const Verdict& verdict) {
    std::string text = verdict.headline + '\n';
    for (const std::string& detail : verdict.details)
        text += detail + '\n';
    return text;
}

std::string textOf(const EstimateReport& report) {
    return headerLines(report) + '\n' + curveTable(report).aligned() + closingLines(report) + '\n' +
           textOf(verdictOf(report));
}

std::string textOf(const ValidationReport& report) {
    const Units& units = unitsOf(report.estimate.system.units);
    const Reference& reference = *report.reference;
    const int energyDigits = reference.sampled() ? 4 : reference.residual ? 10 : 12;
    return headerLines(report.estimate, report.quantity && !report.quantity->curve.empty()) +
           labelledLine("Ewald sum",
                        "energy " + formatNumber(reference.energy, energyDigits) + " " +
                            std::string(units.energy) + ", rms force " + formatNumber(reference.rmsForce, 6) +
                            " " + std::string(units.force) + (reference.sampled() ? ", sampled" : "")) +
           '\n' + curveTable(report).aligned() + closingLines(report.estimate) +
           (report.estimate.scenario.frames ? frameLines(report) : "") + '\n' + textOf(verdictOf(report));
}

} // namespace p3m
