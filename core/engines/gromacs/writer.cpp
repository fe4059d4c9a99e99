#include "core/engines/gromacs/writer.h"

#include "core/engines/gromacs/mdp_edits.h"
#include "core/engines/gromacs/settings.h"
#include "core/engines/writing.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"
#include "core/support/rounding.h"

namespace p3m::engines::gromacs {
namespace {

std::string mdpLine(std::string key, const std::string& value) {
    key.resize(std::max<std::size_t>(key.size(), 11), ' ');
    return key + " = " + value + "\n";
}

std::string toleranceLineOf(const ExportRequest& request) {
    return mdpLine("ewald-rtol", formatNumber(std::erfc(request.alpha * request.method.cutoff), 9) +
                                     " ; alpha " + formatNumber(request.alpha, 6) + "/nm");
}

std::string meshLinesOf(const ExportRequest& request) {
    const Method& method = request.method;
    std::string lines = mdpLine("coulombtype", "PME") + mdpLine("rcoulomb", number(method.cutoff));
    lines += toleranceLineOf(request);
    for (std::size_t axis = 0; axis < 3; ++axis)
        lines += mdpLine(std::string("fourier-n") + "xyz"[axis], std::to_string(method.mesh[axis]));
    return lines + mdpLine("pme-order", std::to_string(method.order));
}

std::string commentOnKeys(const std::vector<std::string_view>& keys) {
    std::string comment = "; First delete these keys, which may stand only once:\n;  ";
    for (const std::string_view key : keys)
        comment += " " + std::string(key);
    return comment + "\n";
}

void warnOfChangesToRun(const Run& run, const Details& details, const Method& method,
                        std::vector<std::string>& warnings) {
    if (details.usesP3m)
        warnings.emplace_back("The lines replace P3M-AD by PME, for which their error holds.");
    if (details.mayNeedEqualCutoffs && !isSameSetting(method.cutoff, run.method.cutoff))
        warnings.emplace_back(
            "If the .mdp file has vdwtype Switch or Shift, grompp refuses another rcoulomb. Write "
            "vdwtype Cut-off with the same vdw-modifier as the run has.");
    if (details.hasDispersionMesh && (method.mesh != run.method.mesh || method.order != run.method.order))
        warnings.emplace_back(
            "LJ-PME shares the mesh and the order, so its error changes too. That is not included.");
}

/// Without walls, GROMACS pads nothing.
void describeVacuum(const ExportRequest& request, const Slab& slab, EngineInput& input) {
    const std::string height = number(meshCellOf(request.ensemble.cell, request.method).edge(2));
    input.lines += "; With pbc = xyz the box must be " + height + " nm high, with the slab in one piece.\n";
    if (slab.factor >= 2)
        input.lines += "; With pbc = xy and nwall = 2, keep the box and set wall-ewald-zfac to " +
                       number(slab.factor) + ".\n";
    if (slab.factor > 1)
        input.warnings.push_back("The mesh spans a height of " + height +
                                 " nm. The lines alone do not add that vacuum: their comment says how.");
    input.warnings.emplace_back("With pbc = xyz, grompp warns of 3dc and needs -maxwarn.");
}

} // namespace

EngineInput write(const ExportRequest& given) {
    // GROMACS has no keyword for α. It solves erfc(α·rc) = ewald-rtol in floats, which end at erfc(9.2).
    if (given.alpha * given.method.cutoff > 9)
        throw InputError(
            "GROMACS takes α as erfc(α·cutoff), which is too small here for its precision: use cutoff " +
            formatNumber(roundedDown(9 / given.alpha, 3)) + ", which is just as accurate.");
    EngineInput input;
    const ExportRequest request = inNanometres(Engine::gromacs, given, input.warnings);
    const Method& method = request.method;
    const Run* run = request.run.get();
    const Details* details = run != nullptr ? std::any_cast<Details>(&run->details) : nullptr;
    const std::optional<double> dielectric = dielectricOf(request);

    std::vector<std::string_view> keys = meshKeys();
    std::string settings = meshLinesOf(request);
    if (request.epsilon && (details == nullptr || request.epsilon != run->epsilon)) {
        keys.emplace_back("epsilon-surface");
        settings += mdpLine("epsilon-surface", number(*request.epsilon * dielectric.value_or(1)));
    }
    if (method.slab) {
        keys.emplace_back("ewald-geometry");
        settings += mdpLine("ewald-geometry", "3dc");
        if (details != nullptr && details->hasWalls) {
            keys.emplace_back("wall-ewald-zfac");
            settings += mdpLine("wall-ewald-zfac", number(method.slab->factor));
        }
    }
    if (details != nullptr && details->listBuffer && !isSameSetting(method.cutoff, run->method.cutoff)) {
        keys.emplace_back("rlist");
        settings += mdpLine("rlist", number(method.cutoff + *details->listBuffer));
    }

    input.lines = heading(";", request);
    if (details == nullptr || !details->parameters.isEditable())
        input.lines += commentOnKeys(keys);
    if (details == nullptr) {
        input.lines +=
            "; Keep your force field's rvdw. It must equal rcoulomb, or be less with vdwtype Cut-off.\n";
    } else {
        input.replaces = details->parameters.linesOf(keys);
        if (details->parameters.isEditable())
            input.edits = editsOf(input.replaces, settings);
        warnOfChangesToRun(*run, *details, method, input.warnings);
    }
    if (details == nullptr ? dielectric.has_value()
                           : !isSameSetting(request.ensemble.prefactor, run->prefactor)) {
        input.lines += "; The prefactor needs epsilon-r " + number(dielectric.value_or(1)) + "\n";
        input.warnings.emplace_back(
            "The prefactor is not that of GROMACS. A comment gives the epsilon-r for it.");
    }
    if (method.slab && details == nullptr)
        describeVacuum(request, *method.slab, input);
    input.lines += settings;

    if (request.ensemble.charges.hasNetCharge())
        input.warnings.emplace_back(
            "grompp stops for a system that is not neutral, unless it gets -maxwarn.");
    if (method.order != 4 && (run == nullptr || !hasMeshOnCpu(*run)))
        input.warnings.emplace_back("GROMACS runs PME on a GPU only at order 4.");
    const bool keepsCutoff = details != nullptr && isSameSetting(method.cutoff, run->method.cutoff);
    if (!keepsCutoff &&
        method.cutoff >
            recordOf(Engine::gromacs).tunedShareOfCutoff *
                limitsOf(Engine::gromacs, meshCellOf(request.ensemble.cell, method)).longestCutoff)
        input.warnings.emplace_back(
            "The cutoff leaves little room for the buffer of the pair list, which must fit "
            "in half the box too. If grompp objects, shorten the cutoff or lower nstlist.");
    return input;
}

std::optional<AlphaLine> writeAlpha(const ExportRequest& request) {
    const auto& details = std::any_cast<const Details&>(request.run->details);
    if (details.usesP3m) // whose best α is not that of PME
        return std::nullopt;
    AlphaLine line{std::string(trimmed(toleranceLineOf(request))),
                   "into the .mdp file, in place of any ewald-rtol"};
    if (request.alpha < request.run->alpha)
        line.sideEffect = details.listBuffer
                              ? "The force at the cutoff grows, so the same rlist leaves more energy drift."
                              : "The force at the cutoff grows, so GROMACS may widen the buffer of its pair "
                                "list, which takes some time.";
    return line;
}

} // namespace p3m::engines::gromacs
