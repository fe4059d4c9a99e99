#include "core/engines/espresso/writer.h"

#include "core/engines/writing.h"
#include "core/mesh/lateral_waves.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m::engines::espresso {
namespace {

bool hasCubicCellAndMesh(const ExportRequest& request) {
    const Cell& cell = request.ensemble.cell;
    const MeshSize& mesh = request.method.mesh;
    return mesh[0] == mesh[1] && mesh[0] == mesh[2] &&
           cell.longestEdge() < (1 + 1e-12) * cell.narrowestWidth();
}

/// ESPResSo has the dipole term only within ELC, which takes at least the longest waves.
std::string elcLinesOf(const ExportRequest& request, const Slab& slab, double accuracy) {
    const Cell& cell = request.ensemble.cell;
    const double period = slab.factor * cell.edge(2);
    const double filled = request.ensemble.height.value_or(cell.edge(2));
    // With far_cut given, the gap only says where a charge is an error. Vacuum in the cell leaves some play.
    const double top =
        slab.factor > 1 && filled <= cell.edge(2) ? cell.edge(2) : filled + 0.1 * (period - filled);
    const double waveNumber = slab.elcWaveNumber.value_or(shortestLateralWave(cell));
    return "# The box must be " + number(period) + " high, with all charges from z = 0 to " + number(top) +
           ".\n" + "elc = espressomd.electrostatics.ELC(\n    actor=p3m, gap_size=" + number(period - top) +
           ", maxPWerror=" + formatNumber(accuracy) +
           ", far_cut=" + number(waveNumber / (2 * std::numbers::pi)) +
           (request.ensemble.charges.hasNetCharge() ? ",\n    neutralize=False, check_neutrality=False"
                                                    : "") +
           ")\n";
}

} // namespace

EngineInput write(const ExportRequest& request) {
    const Method& method = request.method;
    EngineInput input{heading("#", request), {}};
    std::string options;
    if (request.epsilon && hasCubicCellAndMesh(request))
        options += ", epsilon=" + number(*request.epsilon);
    else if (request.epsilon)
        input.warnings.emplace_back("ESPResSo takes ε′ only with a cubic box and mesh, so it is left out.");
    if (request.ensemble.charges.hasNetCharge()) {
        options += ", check_neutrality=False";
        input.warnings.emplace_back("The lines switch off ESPResSo's check that the system is neutral.");
    }
    const double width = meshCellOf(request.ensemble.cell, method).narrowestWidth();
    if (method.slab && method.slab->factor > 1)
        input.warnings.emplace_back(
            "ESPResSo's box holds the gap, so it must be made taller: a comment gives its height.");
    if (method.cutoff > 0.45 * width)
        input.warnings.push_back(
            "ESPResSo needs the cutoff plus the skin to fit in half the box, which leaves " +
            formatNumber(std::max(0.0, 0.5 * width - method.cutoff)) + " for the skin.");

    // The accuracy is required, and must be positive, though nothing is tuned to it.
    const double accuracy = std::max(request.error, 1e-16 * request.typicalForce);
    input.lines += "# These replace the script's own P3M solver, and the line that adds it.\n";
    input.lines += "import espressomd.electrostatics\n";
    input.lines += "p3m = espressomd.electrostatics.P3M(\n";
    input.lines += "    prefactor=" + number(request.ensemble.prefactor) +
                   ", accuracy=" + formatNumber(accuracy) + ", r_cut=" + number(method.cutoff) +
                   ", alpha=" + number(request.alpha) + ",\n";
    input.lines += "    mesh=[" + joined(method.mesh, ", ") + "], cao=" + std::to_string(method.order) +
                   ", tune=False" + options + ")\n";
    if (method.slab)
        input.lines += elcLinesOf(request, *method.slab, accuracy);
    const std::string solver = method.slab ? "elc" : "p3m";
    input.lines += "if hasattr(system, \"electrostatics\"):  # ESPResSo 5\n"
                   "    system.electrostatics.solver = " +
                   solver +
                   "\n"
                   "else:  # ESPResSo 4.2\n"
                   "    system.actors.add(" +
                   solver + ")\n";
    return input;
}

} // namespace p3m::engines::espresso
