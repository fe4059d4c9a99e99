#include "app/cli/command.h"
#include "app/cli/report_json.h"
#include "app/cli/report_text.h"
#include "core/reports/snapshot_report.h"

namespace p3m::cli {
namespace {

Output runEstimate(Invocation& invocation) {
    invocation.workbench.frameCount(invocation.scenario.system, invocation.job);
    placeChargesOnlyIfAsked(invocation.scenario);
    invocation.scenario.frames.reset(); // an estimate is of one frame
    EstimateReport report =
        estimateScenario(invocation.workbench, invocation.scenario, invocation.alphas, invocation.job);
    addSnapshotIfAsked(invocation, report);
    return {invocation.format == Format::json  ? printed(jsonOf(report))
            : invocation.format == Format::csv ? curveTable(report).csv()
                                               : textOf(report),
            warningsOf(report)};
}

} // namespace

bool asksForPlaces(const SystemSettings& system) {
    return system.snapshot || system.arrangement || system.shuffle;
}

void placeChargesOnlyIfAsked(Scenario& scenario) {
    scenario.relativeToNeighbours = !asksForPlaces(scenario.system);
}

void addSnapshotIfAsked(Invocation& invocation, EstimateReport& report) {
    if (asksForPlaces(report.scenario.system))
        report.snapshot = estimateSnapshot(invocation.workbench, report, invocation.job);
}

Command estimateCommand() {
    return {
        "estimate",
        "The estimated error curves and the best alpha",
        "  p3mx estimate --charges 200:+1,200:-1 --box 20 --mesh 32 --order 5 --cutoff 8\n"
        "  p3mx estimate --particles 30000 --q2 10776 --box 67 --units real --alpha-range 0.2:0.5:31 --csv",
        {},
        runEstimate,
        {"--seeds", "--frames", "--free-cutoff"}};
}

} // namespace p3m::cli
