#include "app/gui/document/pin_board.h"

#include "app/gui/document/document.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/jobs/window_words.h"
#include "core/output/pin_names.h"
#include "core/reports/snapshot_report.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::gui {
namespace {

std::shared_ptr<const EstimateReport> estimateOfPinned(Workbench& workbench, const Scenario& pinned,
                                                       const Job& job) {
    auto report = std::make_shared<EstimateReport>(*estimateForPlot(workbench, pinned, {}, true, job).report);
    if (hasSnapshotCurve(pinned))
        report->snapshot = estimateSnapshot(Case(workbench, report->scenario, job), *report, job);
    return report;
}

} // namespace

PinBoard::PinBoard(Document& document) : document_(document) {
    connect(&document, &Document::estimateChanged, this, &PinBoard::update);
    // Cancelled estimates are asked for again at the next chance.
    connect(&document, &Document::cancelled, this, [this] {
        if (jobs_.busy())
            requested_.reset();
    });
}

void PinBoard::pinCurrent() {
    const auto report = document_.estimate();
    if (!report)
        return;
    document_.edit("pin", [&](Scenario& scenario) {
        Pin pin{{}, report->scenario.system, report->scenario.method};
        for (const Pin& other : scenario.pins)
            if (other.system == pin.system && other.method == pin.method)
                throw InputError("This curve is pinned already, as " + inQuotes(other.name) +
                                 ". Change a setting to compare with it.");
        if (scenario.pins.size() >= mostPins)
            throw InputError("The plot holds " + std::to_string(mostPins) + " pins. Remove one first.");
        scenario.pins.push_back(std::move(pin));
        renameAutomatically(scenario.pins, *report);
    });
}

void PinBoard::renameAutomatically(std::vector<Pin>& pins, const EstimateReport& ofLast) const {
    std::vector<const EstimateReport*> curves;
    std::vector<Pin*> estimated;
    for (Pin& pin : pins)
        if (const EstimateReport* curve = &pin == &pins.back() ? &ofLast : estimateOf(pin).get()) {
            curves.push_back(curve);
            estimated.push_back(&pin);
        }
    const std::vector<std::string> names = distinguishingNames(curves);
    for (std::size_t index = 0; index < names.size(); ++index)
        if (index + 1 == names.size() || isAutomaticName(estimated[index]->name, *curves[index]))
            estimated[index]->name = names[index];
}

void PinBoard::rename(std::size_t index, const QString& name) {
    if (index < document_.scenario().pins.size())
        document_.edit("renaming a pin",
                       [&](Scenario& scenario) { scenario.pins[index].name = name.toStdString(); });
}

void PinBoard::remove(std::size_t index) {
    if (index < document_.scenario().pins.size())
        document_.edit("removing a pin", [&](Scenario& scenario) {
            scenario.pins.erase(scenario.pins.begin() + static_cast<std::ptrdiff_t>(index));
        });
}

void PinBoard::recall(std::size_t index) {
    if (index < document_.scenario().pins.size())
        document_.edit("going back to a pin", [&](Scenario& scenario) {
            if (scenario.system != scenario.pins[index].system) {
                scenario.frames.reset();
                scenario.seeds = 1;
            }
            scenario.system = scenario.pins[index].system;
            scenario.method = scenario.pins[index].method;
            if (scenario.pins[index].alpha)
                scenario.alpha = scenario.pins[index].alpha;
        });
}

Scenario PinBoard::scenarioOf(const Pin& pin) const {
    Scenario scenario{pin.system, pin.method};
    scenario.alpha = pin.alpha;
    scenario.alphaRange = document_.alphaRange();
    scenario.relative = document_.scenario().relative;
    scenario.quantity = document_.scenario().quantity;
    scenario.seeds = pin.system.snapshot ? 1 : document_.scenario().seeds;
    return scenario;
}

std::shared_ptr<const EstimateReport> PinBoard::estimateOf(const Pin& pin) const {
    if (!estimated_ || !document_.filesAreAsIn(*estimated_))
        return nullptr;
    for (const auto& report : estimates_)
        if (report->scenario.system == pin.system && report->scenario.method == pin.method &&
            report->scenario.alpha == pin.alpha &&
            report->scenario.relative == document_.scenario().relative &&
            report->scenario.quantity == document_.estimate()->scenario.quantity)
            return report;
    return nullptr;
}

void PinBoard::update() {
    std::vector<Scenario> wanted;
    std::vector<std::string> names;
    for (const Pin& pin : document_.shownPins()) {
        wanted.push_back(scenarioOf(pin));
        names.push_back(pin.name);
    }
    const auto asked = document_.stamp(wanted);
    if (std::exchange(requested_, asked) == asked)
        return;
    struct Outcome {
        std::vector<std::shared_ptr<const EstimateReport>> reports;
        QString problem;
    };
    jobs_.request(
        [bench = document_.workbench(), wanted, names](const Job& job) {
            Outcome outcome;
            for (std::size_t index = 0; index < wanted.size(); ++index) {
                try {
                    outcome.reports.push_back(estimateOfPinned(*bench, wanted[index], job));
                } catch (const InputError& error) {
                    outcome.problem =
                        inWindowWords("The pin " + inQuotes(names[index]) + ": " + error.what());
                }
            }
            return outcome;
        },
        [this, asked](Outcome outcome) {
            estimated_ = asked;
            estimates_ = std::move(outcome.reports);
            for (const auto& report : estimates_)
                document_.noteFilesOf(report->system);
            if (!outcome.problem.isEmpty())
                document_.reportProblem(outcome.problem);
            emit changed();
        });
}

} // namespace p3m::gui
