#include "core/output/check_details.h"

#include "core/output/verdict_words.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

/// "0.0081 kcal/mol/Å, or 4.1e-4 of the Coulomb force".
std::string errorBothWays(const CheckReport& report, double error) {
    const ForceScale& scale = report.estimate.scale;
    return forceInWords(report, error) + ", or " + formatNumber(error / scale.force, 2) +
           (error < scale.force ? " of " : " times ") +
           std::string(scale.isRmsForce() ? "the Coulomb force" : scale.label());
}

std::string quantitiesInWords(const CheckReport& report, const Assessment& checked) {
    if (!checked.energyError)
        return "";
    std::string text =
        "The energy is off by " + quantityInWords(report, Quantity::energy, *checked.energyError);
    text += checked.pressureError
                ? ", and the pressure by " +
                      quantityInWords(report, Quantity::pressure, *checked.pressureError) + "."
                : ". A slab's pressure has no formula here.";
    if (checked.pressureError && !checked.constraintPressure)
        text += " That leaves out the constraints' share.";
    else if (checked.constraintPressure.value_or(0) != 0)
        text += " The constraints add " +
                quantityInWords(report, Quantity::pressure, *checked.constraintPressure) + ".";
    if (checked.backgroundPressure > 0)
        text += " The net charge's background adds " +
                quantityInWords(report, Quantity::pressure, checked.backgroundPressure) + ".";
    if (const std::optional<double> offset = report.run->slabEnergyOffset)
        text += " The net charge adds " + quantityInWords(report, Quantity::energy, *offset) +
                " to the printed energy.";
    const Quantity quantity = report.estimate.scenario.quantity;
    if (const auto& outcome = checked.setting.quantity)
        text += " In other frames, allow " + quantityInWords(report, quantity, outcome->bound) + " for the " +
                std::string(nameOf(quantity)) + ".";
    return text;
}

std::string layersInWords(const CheckReport& report) {
    const Assessment& present = report.present;
    if (!present.setting.method.slab)
        return "";
    return "The slab's images leave " + forceInWords(report, present.layers) +
           (present.layers > 0.7 * present.error.value
                ? ", which is most of the error. No α or mesh removes that: only a wider gap does."
                : " of that.");
}

std::string deliveryInWords(const CheckReport& report) {
    const Assessment& present = report.present;
    if (!present.grade)
        return "The error of this Ewald sum is not known.";
    std::string measured =
        errorBothWays(report, present.error.value) + " (rms, measured" +
        (report.frames > 1 ? " on the worst of " + std::to_string(report.frames) + " frames)." : ").");
    if (!report.isPerfectLattice || present.setting.total <= present.error.value)
        return measured;
    return measured + " That is on a perfect lattice, where errors cancel. Disordered charges would have " +
           forceInWords(report, present.setting.total) + ", which is what is graded.";
}

std::string beliefInWords(const CheckReport& report) {
    const std::string engine(titleOf(report.run->engine));
    const std::optional<double> reported = report.reportedError();
    if (!reported)
        return report.isAsInRun ? engine + " reports no force error of its own." : "";
    // The engine's figure is an rms over all atoms, and ours over the charged ones.
    const SystemSummary& system = report.estimate.system;
    const double chargedShare =
        static_cast<double>(system.ensemble.charges.charged) / static_cast<double>(system.particles);
    const double error =
        std::sqrt(chargedShare) *
        std::max(report.present.error.value, report.isPerfectLattice ? report.present.setting.total : 0);
    const std::string belief = engine + " believes " + forceInWords(report, *reported);
    // Beside the engine's own floor, which is known only roughly, a ratio would mislead.
    if (error < 3 * report.run->errorFloor || !report.present.grade)
        return belief + ".";
    const double ratio = *reported / error;
    return belief +
           (chargedShare < 0.95 ? " over all " + std::to_string(system.particles) +
                                      " atoms. Counted so, the error is " + formatNumber(error, 2)
                                : "") +
           (ratio > 1.2    ? ", so you are " + formatNumber(ratio, 2) + " times as accurate as it says."
            : ratio < 0.83 ? (chargedShare < 0.95 ? ", or " : ", but the error is ") +
                                 formatNumber(1 / ratio, 2) + " times its figure."
            : chargedShare < 0.95 ? ", which makes it about right."
                                  : ", which is about right.");
}

std::string targetInWords(const CheckReport& report, double target) {
    const Quantity quantity = report.estimate.scenario.quantity;
    const std::string stated = quantity == Quantity::force ? errorBothWays(report, target)
                                                           : quantityInWords(report, quantity, target);
    if (report.stages[report.run->stage].meetsTarget)
        return "The target is met: it is " + stated + ".";
    if (report.isUnsound)
        return "The target is missed, whatever is measured here: it is " + stated + ".";
    const double overTarget = report.present.judgedAmount() / target;
    return "The target is missed" +
           (overTarget >= 1.1 ? " by a factor of " + formatNumber(overTarget, 2) : " narrowly") + ": it is " +
           stated + ".";
}

} // namespace

std::string forceInWords(const CheckReport& report, double force) {
    const Units& units = unitsOf(report.estimate.system.units);
    return formatNumber(force, 2) + " " + std::string(units.force);
}

std::string quantityInWords(const CheckReport& report, Quantity quantity, double amount) {
    return formatNumber(amount, std::abs(amount) < 100 ? 2 : 4) + " " +
           std::string(unitOf(quantity, unitsOf(report.estimate.system.units)));
}

std::vector<std::string> detailsOf(const CheckReport& report) {
    const std::optional<double>& target = report.estimate.scenario.target;
    std::vector<std::string> details{deliveryInWords(report), beliefInWords(report), layersInWords(report),
                                     quantitiesInWords(report, report.present),
                                     target ? targetInWords(report, *target * report.estimate.divisor())
                                            : std::string(recordOf(report.run->engine).usualAccuracy)};
    std::erase(details, "");
    return details;
}

std::vector<std::string> describeStages(const CheckReport& report) {
    std::vector<std::string> lines;
    const std::vector<Stage>& stages = report.run->stages;
    for (std::size_t index = 0; index < report.stages.size() && report.stages.size() > 1; ++index) {
        const std::optional<Assessment>& present = report.stages[index].present;
        if (stages[index].firstAlike == index)
            lines.push_back(std::to_string(index) + ": " + describe(stages[index].line) +
                            (present && present->grade
                                 ? " is " + std::string(nameOf(*present->grade)) + ", at " +
                                       forceInWords(report, present->judgedError)
                                 : " is not graded"));
    }
    return lines;
}

std::vector<std::string> describeTrials(const CheckReport& report) {
    std::vector<std::string> lines;
    if (report.search)
        lines = describeTrials(*report.search, report.goal.aim,
                               report.proposed ? std::optional(report.proposed->setting) : std::nullopt,
                               report.estimate.divisor());
    const Cell& cell = report.estimate.system.ensemble.cell;
    const EngineLimits all = limitsOf(report.run->engine, cell);
    const EngineLimits advised = adviceLimitsOf(*report.run, cell);
    const std::string why = ": not safe with this run's commands or on its platform";
    for (const Scheme scheme : all.schemes)
        if (std::ranges::count(advised.schemes, scheme) == 0)
            lines.push_back(std::string(nameOf(scheme)) + why);
    if (all.canInterlace && !advised.canInterlace)
        lines.push_back("interlacing" + why);
    if (all.lowestOrder != advised.lowestOrder || all.highestOrder != advised.highestOrder)
        lines.push_back("orders other than " + std::to_string(advised.lowestOrder) +
                        (advised.highestOrder > advised.lowestOrder
                             ? " to " + std::to_string(advised.highestOrder)
                             : "") +
                        why);
    return lines;
}

} // namespace p3m
