#include "core/engines/namd/writer.h"

#include "core/engines/direct_tolerance.h"
#include "core/engines/namd/settings.h"
#include "core/engines/writing.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"
#include "core/support/rounding.h"

#include <algorithm>

namespace p3m::engines::namd {
namespace {

std::string toleranceLineOf(const ExportRequest& request) {
    return "PMETolerance " + formatNumber(directToleranceOf(request.alpha, request.method.cutoff), 9) +
           " ;# alpha " + formatNumber(request.alpha, 6) + "/Angstrom";
}

std::string meshLinesOf(const ExportRequest& request) {
    const Method& method = request.method;
    std::string lines = toleranceLineOf(request) + "\nPMEInterpOrder " + std::to_string(method.order) + "\n";
    for (std::size_t axis = 0; axis < 3; ++axis)
        lines += std::string("PMEGridSize") + "XYZ"[axis] + " " + std::to_string(method.mesh[axis]) + "\n";
    // With the counts given, this is only a limit at which NAMD stops. It leaves room for a restart from a
    // cell that a barostat has widened.
    const double spacing = roundedUp(1.1 * largestSpacing(request.ensemble.cell, method.mesh), 2);
    return lines + "PMEGridSpacing " + number(spacing) + "\n";
}

/// Lines can go only if nothing else stands in them.
bool canBeEdited(const Details& details) {
    return !details.meshKeywords.empty() && std::ranges::all_of(details.meshKeywords, &Keyword::standsAlone);
}

/// The new lines take the place of the first of the old ones.
std::vector<Edit> editsOf(const Details& details, const std::string& lines) {
    std::vector<Edit> edits;
    for (const Keyword& keyword : details.meshKeywords) {
        const InputLine& first = keyword.lines.front();
        const auto isSamePlace = [&](const Edit& edit) {
            return edit.file == first.file && edit.line == first.number;
        };
        if (std::ranges::none_of(edits, isSamePlace))
            edits.push_back({first.file, first.number, keyword.lines.size(), edits.empty() ? lines : ""});
    }
    return edits;
}

} // namespace

EngineInput write(const ExportRequest& given) {
    constexpr double highestArgument = 24; // of erfc, for a tolerance that a double holds
    if (given.alpha * given.method.cutoff > highestArgument)
        throw InputError(
            "NAMD takes α as erfc(α·cutoff)/cutoff, which is too small here for its precision: use cutoff " +
            formatNumber(roundedDown(highestArgument / given.alpha, 3)) + ", which is just as accurate.");
    EngineInput input;
    const ExportRequest request = inAngstroms(Engine::namd, given, "dielectric", input.warnings);
    const Details* const details = request.run ? std::any_cast<Details>(&request.run->details) : nullptr;
    const bool isEdited = details != nullptr && canBeEdited(*details);

    input.lines = heading("#", request);
    if (!isEdited)
        input.lines += "# Before the first run or minimize. Delete the old lines of these keywords, which "
                       "may stand only once.\n";
    if (details == nullptr)
        input.lines += "PME on\ncutoff " + number(request.method.cutoff) + " ;# serves Lennard-Jones too\n";
    input.lines += meshLinesOf(request);
    if (isEdited) {
        input.replaces = request.run->meshLines;
        input.edits = editsOf(*details, input.lines);
    }
    if (request.method.order > 8 &&
        (details == nullptr || request.run->platform.value_or(Platform::gpu) == Platform::gpu))
        input.warnings.emplace_back("On a GPU, NAMD may take no order above 8.");
    return input;
}

std::optional<AlphaLine> writeAlpha(const ExportRequest& request) {
    return AlphaLine{toleranceLineOf(request),
                     "into the configuration, before its first run, in place of any PMETolerance"};
}

} // namespace p3m::engines::namd
