#include "core/engines/lammps/writer.h"

#include "core/engines/lammps/exclusion_floor.h"
#include "core/engines/lammps/fitting.h"
#include "core/engines/lammps/own_choice.h"
#include "core/engines/lammps/self_force_phase.h"
#include "core/engines/writing.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m::engines::lammps {
namespace {

std::vector<std::string> lammpsWarnings(const ExportRequest& request) {
    const Cell& cell = request.ensemble.cell;
    const Method& method = request.method;
    std::vector<std::string> warnings;
    if (const auto warning = selfForcePhaseWarning(method, cell))
        warnings.push_back(*warning);
    if (const double reach = largestSpacing(meshCellOf(cell, method), method.mesh) * request.alpha;
        reach > recordOf(Engine::lammps).highestSpacingTimesAlpha)
        warnings.push_back("At hα = " + formatNumber(reach) +
                           ", beyond 1.5, LAMMPS adds aliases to its influence function, so its error will "
                           "differ from ours.");
    if (request.epsilon)
        warnings.emplace_back("LAMMPS has only the metallic boundary, so ε′ is left out.");
    if (method.slab && method.slab->factor < 2)
        warnings.emplace_back(
            "LAMMPS warns of any slab factor below 2. The stated error includes what this gap leaves.");
    if (method.slab && cell.hasTiltFactors())
        warnings.emplace_back("Older releases of LAMMPS refuse a slab in a triclinic box.");
    if (method.slab && request.run && !request.run->slab)
        warnings.emplace_back("The run is periodic along z. As a slab it needs boundary p p f, and walls.");
    return warnings;
}

std::string openingComment(const ExportRequest& request) {
    return heading("#", request) + "# gewald and mesh override the accuracy of kspace_style.\n";
}

bool needsTableOff(const ExportRequest& request, int bits) {
    const Ensemble& ensemble = request.ensemble;
    const EstimatedSystem system{ensemble.cell, static_cast<double>(ensemble.charges.charged),
                                 ensemble.prefactor * ensemble.charges.squares};
    return tableMatters(bits, system, request.method.cutoff, request.error, request.allowedError);
}

/// The two go together, since LAMMPS chooses either one by the other.
std::string alphaAndMesh(const ExportRequest& request) {
    return "kspace_modify gewald " + number(request.alpha) + " mesh " + joined(request.method.mesh, " ");
}

std::string meshOptions(const ExportRequest& request) {
    const Method& method = request.method;
    return alphaAndMesh(request) + " order " + std::to_string(method.order) + " diff " +
           std::string(nameOf(method.scheme));
}

/// The dipole term has no virial, so the pressure lacks 2πC·M²/(V²·factor) of what the padded mesh gives.
std::optional<std::string> slabPressureWarning(const ExportRequest& request, const RunDetails& details) {
    const auto& old = details.settings.kspace.slab;
    const auto& slab = request.method.slab;
    if (!old || !slab || slab->factor == *old)
        return std::nullopt;
    const Units& units = unitsOf(details.units);
    const double shift = 2 * std::numbers::pi * request.run->prefactor *
                         squared(details.dipoleAlongZ / details.system.cell.volume()) *
                         std::abs(1 / slab->factor - 1 / *old) * units.pressureFactor;
    return "LAMMPS leaves the slab's dipole term out of its pressure, so the new slab factor moves that: "
           "by " +
           formatNumber(shift, 2) + (units.pressure.empty() ? "" : " ") + std::string(units.pressure) +
           " along each axis, for the dipole of these atoms.";
}

EngineInput fittedInput(const ExportRequest& request, const RunDetails& details) {
    const Method& method = request.method;
    const ScriptState& settings = details.settings;
    NewSettings wanted{.options = meshOptions(request),
                       .order = method.order,
                       .isStaggered = method.interlaced,
                       .switchesTableOff = needsTableOff(request, settings.tableBits),
                       .error = request.error};
    if (number(method.cutoff) != number(settings.pair.cutoff))
        wanted.cutoff = method.cutoff;
    if (method.slab && (method.slab->factor != settings.kspace.slab || settings.kspace.choosesSlab))
        wanted.slab = method.slab->factor;
    EngineInput input = fitInto(details, wanted, openingComment(request));

    std::vector<std::string> warnings = lammpsWarnings(request);
    if (const auto& line = details.shared.otherSystem)
        warnings.insert(warnings.begin(),
                        Command{*line}.located(
                            "runs that share these lines have another box, cutoff or other atoms after "
                            "this. The mesh holds for this stage alone: state kspace_style anew there."));
    if (const auto& why = details.shared.whyOpenEnded)
        warnings.insert(warnings.begin(),
                        *why + " The mesh holds only for runs with this box and these atoms.");
    if (const auto& deformation = request.run->deformation)
        warnings.insert(warnings.begin(),
                        Command{deformation->line}.located(
                            "this changes the box, and the mesh holds for its start alone."));
    if (const auto floor = exclusionFloorWarning(details.exclusionFloor, request.error))
        warnings.push_back(*floor);
    if (const auto pressure = slabPressureWarning(request, details))
        warnings.push_back(*pressure);
    if (method.scheme == Scheme::ad && settings.kspace.scheme != Scheme::ad && details.shared.boxMayMove)
        warnings.emplace_back("diff ad is this accurate only while the box keeps its size, and this run's "
                              "may not. Use the scheme ik.");
    input.warnings.insert(input.warnings.begin(), warnings.begin(), warnings.end());
    return input;
}

EngineInput standaloneInput(const ExportRequest& given) {
    const bool fromNanometres = given.units == UnitSystem::gromacs;
    const ExportRequest request =
        fromNanometres || given.units == UnitSystem::mdanalysis ? converted(given, UnitSystem::real) : given;
    const Method& method = request.method;
    const std::string units(request.units == UnitSystem::reduced ? "lj" : nameOf(request.units));

    EngineInput input{openingComment(request), lammpsWarnings(request)};
    if (fromNanometres)
        input.warnings.emplace_back("Lengths are converted from nm to Å, for LAMMPS's units real or metal.");
    input.lines += "# For units " + units + ", after a pair style such as\n";
    input.lines += "#   pair_style coul/long " + number(method.cutoff) + "\n";
    if (method.slab)
        input.lines += "# The slab needs boundary p p f, in a box that stays " +
                       number(request.ensemble.cell.edge(2)) + " high.\n";
    // It changes the physics, and the input that these lines go into may well have set it already.
    if (const auto dielectric = dielectricOf(request)) {
        input.lines += "# The prefactor " + number(request.ensemble.prefactor) + " needs\n";
        input.lines += "#   dielectric " + number(*dielectric) + "\n";
        input.warnings.push_back(
            "The prefactor is not that of LAMMPS's units " + units +
            ". The lines hold for any prefactor; a comment gives the dielectric for this one.");
    }
    if (needsTableOff(request, ScriptState().tableBits))
        input.lines += "pair_modify table 0\n";
    input.lines += std::string("kspace_style ") + (method.interlaced ? "pppm/stagger" : "pppm") + " 1e-4\n";
    input.lines += meshOptions(request) + (method.slab ? " slab " + number(method.slab->factor) : "") + "\n";
    return input;
}

} // namespace

EngineInput write(const ExportRequest& request) {
    const RunDetails* details = request.run ? detailsOf(*request.run) : nullptr;
    return details != nullptr ? fittedInput(request, *details) : standaloneInput(request);
}

std::optional<AlphaLine> writeAlpha(const ExportRequest& request) {
    // The line pins the mesh, so it must fit every run that follows.
    const RunDetails& details = *detailsOf(*request.run);
    const SharedStages& shared = details.shared;
    if (needsTableOff(request, details.settings.tableBits) || details.settings.kspace.isEwald() ||
        shared.otherSystem || shared.whyOpenEnded || shared.isDeformed || shared.followsBarostat ||
        shared.hasLateModifiers())
        return std::nullopt;
    return AlphaLine{alphaAndMesh(request), "after kspace_style and any kspace_modify"};
}

} // namespace p3m::engines::lammps
