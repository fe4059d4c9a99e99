#include "core/engines/export.h"

#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// Engines keep each cell vector within half a step of those before it.
bool leansTooFar(const Cell& cell) {
    const Cell upright(cell.shape());
    const double lean = std::max({std::abs(upright.vector(1).x) / upright.vector(0).x,
                                  std::abs(upright.vector(2).x) / upright.vector(0).x,
                                  std::abs(upright.vector(2).y) / upright.vector(1).y});
    return lean > 0.5005;
}

/// The rms force error of a random system from the usual polynomial for erfc (Abramowitz and Stegun 7.1.26).
double polynomialErfcError(const Ensemble& ensemble, double alpha) {
    constexpr double integralOfSquaredSlip = 5e-14; // ∫ (polynomial − erfc)²/x² dx, from x = 0.2 on
    return ensemble.forceErrorOf(4 * std::numbers::pi * alpha * integralOfSquaredSlip);
}

} // namespace

std::optional<std::string> precisionWarningOf(Engine engine, const ExportRequest& request) {
    const double share = request.error / request.typicalForce;
    const std::string start =
        "The error is " + formatNumber(share, 2) + " of the force. " + std::string(titleOf(engine));
    // A third of the error, added in quadrature, raises it by 5%.
    if (share < 1e-7 || request.error < 3 * polynomialErfcError(request.ensemble, request.alpha))
        return start + " will not deliver that: its own erfc and precision leave a few times 1e-7 or more.";
    if (share < 1e-5 && recordOf(engine).usuallySinglePrecision)
        return start + " usually computes forces in single precision, which may not deliver that.";
    return std::nullopt;
}

std::vector<std::string> describeReplaced(const EngineInput& input) {
    std::vector<std::string> lines;
    for (const InputLine& line : input.replaces)
        if (line.number > 0)
            lines.push_back(describe(line));
    return lines;
}

std::string linesOrEditsOf(const EngineInput& input) {
    if (!input.lines.empty())
        return input.lines;
    std::string text;
    for (const Edit& edit : input.edits)
        text += "# " +
                std::string(edit.insert.empty() ? "Remove "
                            : edit.remove > 0   ? "In place of "
                                                : "Before ") +
                io::printable(edit.file) + ", line " + std::to_string(edit.line) +
                (edit.remove > 1 ? " to " + std::to_string(edit.line + edit.remove - 1) : "") + "\n" +
                edit.insert;
    return text;
}

EngineInput exportTo(Engine engine, const ExportRequest& request) {
    const Cell& cell = request.ensemble.cell;
    requireValid(request.method, cell);
    requirePositive(request.alpha, "α");
    requireAccepted(engine, request.method, cell);
    if (request.run)
        requireFitting(*request.run, request.method, cell);

    EngineInput input = recordOf(engine).write(request);
    const std::string title(titleOf(engine));
    if (const auto warning = precisionWarningOf(engine, request))
        input.warnings.insert(input.warnings.begin(), *warning);
    if (const auto warning = pairKernelWarningOf(engine, request.alpha, request.method.cutoff))
        input.warnings.insert(input.warnings.begin(), *warning);
    if (leansTooFar(cell))
        input.warnings.push_back(
            "The cell leans by more than half an edge. " + title +
            " wants the same lattice spanned by shorter vectors, and the mesh would then "
            "differ: reduce the cell first, and tune for that.");
    return input;
}

} // namespace p3m
