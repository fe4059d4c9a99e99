#include "core/commands/invocation.h"

#include "core/output/curve_table.h"
#include "core/output/notes.h"
#include "core/output/report_json.h"
#include "core/output/report_text.h"

namespace p3m {
namespace {

Answer runEstimate(Invocation& invocation) {
    invocation.scenario.frames.reset(); // an estimate is of one frame
    const Case prepared = invocation.prepare({.placesCharges = invocation.placesCharges()});
    EstimateReport report =
        estimateOf(prepared, prepared.scale(invocation.job), invocation.given.alphas(), invocation.job);
    invocation.addSnapshot(prepared, report);
    const Request& request = invocation.request;
    return {request.wantsJson ? printed(jsonOf(report)) : "", request.wantsText ? textOf(report) : "",
            request.wantsCsv ? curveTable(report).csv() : "", describe(notesOf(report))};
}

} // namespace

Command estimateCommand() {
    return {
        "estimate",
        "The estimated error curves and the best alpha",
        "  p3mx estimate --charges 200:+1,200:-1 --box 20 --mesh 32 --order 5 --cutoff 8\n"
        "  p3mx estimate --particles 30000 --q2 10776 --box 67 --units real --alpha-range 0.2:0.5:31 --csv",
        {},
        runEstimate,
        {"--seeds", "--frames", "--free-cutoff", "--temperature"}};
}

} // namespace p3m
