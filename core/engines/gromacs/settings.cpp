#include "core/engines/gromacs/settings.h"

#include "core/engines/acceptance.h"
#include "core/engines/gromacs/mesh_choice.h"
#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::gromacs {
namespace {

constexpr std::array<std::string_view, 3> meshCountKeys{"fourier-nx", "fourier-ny", "fourier-nz"};

bool hasTwoWalls(const Parameters& parameters) {
    return parameters.is("pbc", "xyz", {"xy"}) && parameters.integer("nwall", 0, 0, 2) == 2;
}

void readGeometry(const Parameters& parameters, Run& run) {
    const bool hasWalls = hasTwoWalls(parameters);
    if (!hasWalls && !parameters.is("pbc", "xyz", {"xyz"}))
        parameters.fail("pbc", "xyz, or xy with nwall = 2,");
    // Older releases list the geometry by its number.
    const bool correctsDipole = parameters.is("ewald-geometry", "3d", {"3dc", "1"});
    if (!correctsDipole && !parameters.is("ewald-geometry", "3d", {"3d", "0"}))
        parameters.fail("ewald-geometry", "3d or 3dc");
    if (hasWalls || correctsDipole)
        run.slab = hasWalls ? parameters.positive("wall-ewald-zfac", 3) : 1;
    if (hasWalls && !correctsDipole)
        run.unmodelled.emplace_back(
            "The run has walls but not ewald-geometry = 3dc, so the dipoles of the slab's "
            "images pull on it. That error is not included.");

    const double dielectric = parameters.positive("epsilon-r", 1);
    run.prefactor = unitsOf(UnitSystem::gromacs).prefactor / dielectric;
    // The dipole term has 2·epsilon-surface + epsilon-r below it, and 0 stands for infinity.
    if (!correctsDipole && parameters.number("epsilon-surface", 0) != 0)
        run.epsilon = parameters.positive("epsilon-surface", 0) / dielectric;
}

void readMesh(const Parameters& parameters, const Cell& cell, Run& run) {
    Method& method = run.method;
    method.scheme = Scheme::spme;
    method.meshOrigin = recordOf(Engine::gromacs).meshOrigin;
    method.cutoff = parameters.positive("rcoulomb", 1);
    method.order = parameters.integer("pme-order", 4, 3, limits::order);
    bool usesSpacing = false;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        // A listing always has the counts, and may be of another cell than ours.
        method.mesh[axis] =
            parameters.integer(meshCountKeys[axis], 0, parameters.isEditable() ? 0 : 1, limits::meshPerAxis);
        if (method.mesh[axis] != 0)
            continue;
        usesSpacing = true;
        const double edge = cell.edge(axis) * (axis == 2 ? run.slab.value_or(1) : 1);
        method.mesh[axis] = chosenMeshCount(edge, parameters.positive("fourierspacing", 0.12), method.order);
    }
    const double tolerance = parameters.positive("ewald-rtol", 1e-5);
    if (tolerance >= 1)
        parameters.fail("ewald-rtol", "a number below 1");
    run.alpha = alphaOfTolerance(tolerance, method.cutoff);
    run.accuracy = "ewald-rtol " + formatNumber(tolerance);
    if (usesSpacing)
        run.accuracy += ", fourierspacing " + formatNumber(parameters.number("fourierspacing", 0.12), 4);
    try {
        requireValid(method, cell);
    } catch (const InputError& error) {
        throw InputError(parameters.file() + ": " + error.what());
    }
}

Details detailsOf(const Parameters& parameters, double cutoff) {
    Details details{.parameters = parameters,
                    .lennardJonesCutoff = parameters.positive("rvdw", 1),
                    .hasDispersionMesh = parameters.is("vdwtype", "Cut-off", {"PME"}),
                    .usesP3m = parameters.is("coulombtype", "", {"P3M-AD"}),
                    .hasWalls = hasTwoWalls(parameters)};
    // grompp turns Switch and Shift into modifiers, but first demands equal cutoffs for them.
    details.needsEqualCutoffs = !parameters.is("vdwtype", "Cut-off", {"Cut-off"});
    details.mayNeedEqualCutoffs = !parameters.isEditable() && cutoff == details.lennardJonesCutoff &&
                                  parameters.is("vdw-modifier", "", {"Force-switch", "Potential-switch"});
    if (parameters.number("verlet-buffer-tolerance", parameters.number("verlet-buffer-drift", 0.005)) < 0)
        details.listBuffer = std::max(0.0, parameters.number("rlist", 1) - cutoff);
    return details;
}

void nameUnmodelled(const Details& details, Run& run) {
    const Parameters& parameters = details.parameters;
    const auto name = [&](bool applies, const char* sentence) {
        if (applies)
            run.unmodelled.emplace_back(sentence);
    };
    name(details.usesP3m, "The run uses P3M-AD, whose influence function is not modelled. The numbers are "
                          "those of coulombtype = PME with the same settings.");
    name(details.hasDispersionMesh,
         "LJ-PME sums dispersion on the same mesh. Its error and its cost are not included.");
    name(!parameters.is("free-energy", "no", {"no"}),
         "The run perturbs its topology for a free energy. The charges are those of state A.");
    name(parameters.is("mts", "no", {"yes", "true"}),
         "With mts the mesh force may not be computed at every step. That error is not included.");
    name(parameters.is("QMMM", "no", {"yes", "true"}) ||
             parameters.is("qmmm-cp2k-active", "no", {"yes", "true"}),
         "The Coulomb forces of the quantum region are not modelled.");
    name(parameters.is("cutoff-scheme", "Verlet", {"group"}),
         "The group scheme cuts off whole charge groups. Here each pair is cut off by its own distance.");
    name(parameters.is("nnpot-active", "no", {"yes", "true"}),
         "The forces of the neural network's region are not modelled.");
}

} // namespace

std::vector<std::string_view> meshKeys() {
    return {"coulombtype",    "rcoulomb",       "ewald-rtol",     "fourierspacing",
            meshCountKeys[0], meshCountKeys[1], meshCountKeys[2], "pme-order"};
}

void requireMesh(const Parameters& parameters) {
    if (parameters.is("coulombtype", "Cut-off", {"PME", "P3M-AD"}))
        return;
    const std::string method =
        parameters.has("coulombtype") ? inQuotes(parameters.text("coulombtype", "")) : "Cut-off, the default";
    const bool altersPairs = plainSpelling(parameters.text("coulombtype", "")).starts_with("pme");
    throw InputError(parameters.where("coulombtype") + ": the run's coulombtype is " + method + ", which " +
                     (altersPairs ? "has pair forces of its own" : "uses no mesh") +
                     ". Only PME and P3M-AD can be checked.");
}

bool hasMeshOnCpu(const Run& run) {
    const auto* details = std::any_cast<Details>(&run.details);
    return run.platform == Platform::cpu || run.platform == Platform::openmp || run.meshServesDispersion ||
           (details != nullptr && details->leavesMeshToCpu);
}

Run runOf(const Parameters& parameters, const Cell& cell) {
    requireMesh(parameters);
    Run run;
    run.engine = Engine::gromacs;
    run.potential = parameters.is("coulomb-modifier", "Potential-shift", {"None"}) ? CutoffShift::truncated
                                                                                   : CutoffShift::shifted;
    readGeometry(parameters, run);
    readMesh(parameters, cell, run);
    const Details details = detailsOf(parameters, run.method.cutoff);
    nameUnmodelled(details, run);
    if (const auto warning = pairKernelWarningOf(run.engine, run.alpha, run.method.cutoff))
        run.warnings.push_back(*warning);
    run.meshServesDispersion = details.hasDispersionMesh;
    run.meshLines = parameters.linesOf(meshKeys());
    run.details = details;
    return run;
}

} // namespace p3m::engines::gromacs
