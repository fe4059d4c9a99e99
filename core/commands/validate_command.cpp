#include "core/commands/invocation.h"
#include "core/output/notes.h"
#include "core/output/report_json.h"
#include "core/output/report_text.h"
#include "core/reports/snapshot_report.h"
#include "core/support/atomic_file.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <charconv>

namespace p3m {
namespace {

void appendAllDigits(const Vec3& force, std::string& text) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::array<char, 32> buffer{};
        text.append(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), force[axis],
                                                 std::chars_format::scientific, 16)
                                       .ptr);
        text += ' ';
    }
}

std::string forceRows(const ValidationReport& report, const Job& job) {
    const Reference& reference = *report.reference;
    const double alpha = report.measured.front().alpha;
    std::string text = "# " + describe(report.estimate.method) + ", alpha " + formatExact(alpha) +
                       ", forces in " + std::string(unitsOf(report.estimate.system.units).force) +
                       "\n# One row per charged particle: exact fx fy fz, then P3M fx fy fz\n";
    const std::vector<Vec3> errors = forceErrors(reference, report.estimate.method, alpha, job);
    for (std::size_t target = 0; target < errors.size(); ++target) {
        appendAllDigits(reference.forces[target], text);
        appendAllDigits(reference.forces[target] + errors[target], text);
        text.back() = '\n';
    }
    return text;
}

/// The one α at which to list the forces.
double prepareForForces(Invocation& invocation) {
    Scenario& scenario = invocation.scenario;
    std::vector<double> alphas = invocation.given.alphas();
    if (alphas.empty() && scenario.alphaRange && scenario.alphaRange->count == 1)
        alphas = scenario.alphaRange->values();
    if (alphas.empty() && scenario.alpha)
        alphas = {*scenario.alpha};
    if (alphas.size() != 1)
        throw InputError("--forces needs exactly one α: give it with --alpha.");
    if (scenario.frames || scenario.seeds > 1)
        throw InputError("--forces is for one configuration, and cannot go with --frames or --seeds.");
    if (scenario.system.sampling != Sampling{} && scenario.system.sampling != Sampling::never())
        throw InputError("--forces lists every charge, and cannot go with --sample.");
    scenario.system.sampling = Sampling::never();

    if (const auto& snapshot = scenario.system.snapshot)
        for (const std::filesystem::path& input : {snapshot->run, snapshot->path, snapshot->options.topology})
            if (std::error_code absent;
                std::filesystem::equivalent(input, invocation.given.text("--forces"), absent))
                throw InputError("--forces would overwrite the input " + input.string() + ".");
    return alphas.front();
}

Answer runValidate(Invocation& invocation) {
    const Request& request = invocation.request;
    const bool listsForces = invocation.given.has("--forces");
    const std::vector<double> alphas =
        listsForces ? std::vector{prepareForForces(invocation)} : invocation.given.alphas();
    const Case prepared = invocation.prepare({.sum = listsForces ? ReferenceSum::plain : ReferenceSum::fast});
    const bool byFrame = invocation.scenario.frames.has_value();
    std::optional<SnapshotCurve> snapshot;
    ValidationListener listener;
    if (invocation.placesCharges() && (request.wantsJson || request.wantsText || !byFrame))
        listener.onEstimate = [&](const EstimateReport& estimate) {
            snapshot = estimateSnapshot(prepared, estimate, invocation.job.silent());
        };
    ValidationReport report = validationOf(prepared, alphas, invocation.job, listener);
    report.estimate.snapshot = std::move(snapshot);
    if (listsForces)
        writeFileAtomically(invocation.given.text("--forces"), forceRows(report, invocation.job));
    return {request.wantsJson ? printed(jsonOf(report)) : "", request.wantsText ? textOf(report) : "",
            request.wantsCsv ? (byFrame ? frameTable(report) : curveTable(report)).csv() : "",
            describe(notesOf(report.estimate))};
}

} // namespace

Command validateCommand() {
    return {"validate",
            "The estimates, and the errors measured against an Ewald sum",
            "  p3mx validate --generate slab --charges 200:+1,200:-1 --box 20 --seeds 5\n"
            "  p3mx validate traj.xtc --topology topol.top --frames 0:-1:100 --alpha 3.12 --csv\n"
            "  p3mx validate data.lmp --alpha 0.3 --forces forces.txt",
            {{"Options", "--forces", "OUT", "At one alpha, write each charge's exact and P3M force"}},
            runValidate,
            {"--q2", "--q4", "--free-cutoff", "--temperature"}};
}

} // namespace p3m
