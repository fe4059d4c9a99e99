#include "core/engines/amber/writer.h"

#include "core/engines/amber/mesh_choice.h"
#include "core/engines/amber/settings.h"
#include "core/engines/direct_tolerance.h"
#include "core/engines/writing.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

namespace p3m::engines::amber {
namespace {

/// Why Amber would stop at this α, if it would.
std::optional<std::string> objectionToAlpha(const ExportRequest& request) {
    if (request.alpha < 0.1 || request.alpha > 0.7)
        return "Amber takes α from 0.1 to 0.7 per Å, not " + formatNumber(request.alpha, 4) + ": use a " +
               (request.alpha < 0.1 ? "shorter cutoff, which needs a larger α."
                                    : "longer cutoff, which needs a smaller α.");
    return std::nullopt;
}

bool hasUsualTolerance(const ExportRequest& request) {
    const double tolerance = directToleranceOf(request.alpha, request.method.cutoff);
    return tolerance >= 1e-12 && tolerance <= 1e-2;
}

/// What the user's own &ewald sets besides the mesh, one line for each name.
std::string otherAssignmentsOf(const Namelist& ewald) {
    std::string lines;
    for (const Assignment& assignment : ewald.all) {
        if (isMeshName(assignment.name) || assignment.values.empty())
            continue;
        lines += "  " + io::printable(assignment.name) + "=";
        for (const std::string& value : assignment.values)
            lines += io::printable(value) + ",";
        lines += "\n";
    }
    return lines;
}

void warnOfLimits(const ExportRequest& request, const Details* details, std::vector<std::string>& warnings) {
    const Method& method = request.method;
    const Run* const run = details != nullptr ? request.run.get() : nullptr;
    const bool mayBeOnGpu = run == nullptr || run->platform.value_or(Platform::gpu) == Platform::gpu;
    const bool mayBeOnCpu = run == nullptr || run->platform != Platform::gpu;
    if (run == nullptr || method.mesh != run->method.mesh) {
        if (mayBeOnGpu && !takesMesh(Program::pmemdCuda, method.mesh))
            warnings.emplace_back("pmemd.cuda takes only mesh counts that are multiples of 4, up to 512.");
        if (mayBeOnCpu && !takesMesh(Program::pmemd, method.mesh))
            warnings.emplace_back(
                "On a CPU, pmemd takes only mesh counts that are products of 2, 3 and 5, up to 512.");
    }
    if (mayBeOnGpu && method.order > 4)
        warnings.emplace_back("pmemd.cuda may take no order above 4.");
    if (method.order % 2 == 1)
        warnings.emplace_back(
            "At an odd order Amber leaves out the highest frequency of an even mesh. The error "
            "here is that with it.");
    if (!hasUsualTolerance(request))
        warnings.emplace_back(
            "erfc(α·cutoff)/cutoff is outside the range from 1e-12 to 0.01, which Amber may refuse.");
    const double skin = details != nullptr ? details->skin : 2;
    if (method.cutoff + skin > request.ensemble.cell.narrowestWidth() / 2 &&
        (run == nullptr || !isSameSetting(method.cutoff, run->method.cutoff)))
        warnings.emplace_back(
            "The cutoff plus skinnb must fit in half the cell. Shorten one of them, or Amber stops.");
}

} // namespace

EngineInput write(const ExportRequest& given) {
    EngineInput input;
    const ExportRequest request = inAngstroms(Engine::amber, given, "dielc", input.warnings);
    const Method& method = request.method;
    const Details* const details = request.run ? std::any_cast<Details>(&request.run->details) : nullptr;
    if (const auto objection = objectionToAlpha(request)) {
        if (given.units != UnitSystem::reduced) // whose lengths the user has yet to choose
            throw InputError(*objection);
        input.warnings.push_back(*objection);
    }
    warnOfLimits(request, details, input.warnings);

    // The comments stand inside the namelist, since Amber may read what follows &cntrl as a group of atoms.
    input.lines = " &ewald\n" + heading("  !", request);
    if (details == nullptr)
        input.lines += "  ! In cntrl, set cut=" + number(method.cutoff) + ". It serves Lennard-Jones too.\n";
    if (details == nullptr || !details->isEditable)
        input.lines += "  ! This namelist follows cntrl, in place of any other of its name.\n";
    input.lines += "  ew_coeff=" + number(request.alpha) + ",";
    for (std::size_t axis = 0; axis < 3; ++axis)
        input.lines += " nfft" + std::to_string(axis + 1) + "=" + std::to_string(method.mesh[axis]) + ",";
    input.lines += " order=" + std::to_string(method.order) + ",\n";
    if (details != nullptr && details->mdin)
        input.lines += otherAssignmentsOf(details->mdin->ewald);
    else
        input.lines += "  ! Keep the other values of the old one, such as skinnb.\n";
    input.lines += " /\n";

    if (details != nullptr && details->isEditable) {
        input.replaces = details->mdin->ewald.lines;
        const InputLine& end = details->mdin->control.lines.back();
        input.edits = {{end.file, input.replaces.empty() ? end.number + 1 : input.replaces.front().number,
                        input.replaces.size(), input.lines}};
    }
    return input;
}

std::optional<AlphaLine> writeAlpha(const ExportRequest& request) {
    if (objectionToAlpha(request) || !hasUsualTolerance(request))
        return std::nullopt;
    const std::string assignment = "ew_coeff=" + number(request.alpha) + ",";
    const auto& details = std::any_cast<const Details&>(request.run->details);
    if (details.mdin && details.mdin->ewald.lines.empty())
        return AlphaLine{" &ewald " + assignment + " /", "into the mdin file, after the end of &cntrl"};
    return AlphaLine{assignment, "into &ewald, in place of any ew_coeff or dsum_tol"};
}

} // namespace p3m::engines::amber
