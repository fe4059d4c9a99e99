#include "core/engines/openmm/writer.h"

#include "core/engines/openmm/reader.h"
#include "core/engines/writing.h"

namespace p3m::engines::openmm {
namespace {

std::string forceOf(const Details& details) {
    return "system.getForce(" + std::to_string(details.forceIndex) + ")";
}

std::string pmeCallOf(const ExportRequest& request) {
    return "setPMEParameters(" + number(request.alpha) + ", " + joined(request.method.mesh, ", ") + ")";
}

} // namespace

EngineInput write(const ExportRequest& given) {
    EngineInput input;
    const ExportRequest request = inNanometres(Engine::openmm, given, input.warnings);
    input.lines = heading("#", request);
    if (const Details* details = request.run ? std::any_cast<Details>(&request.run->details) : nullptr) {
        input.replaces = request.run->meshLines;
        for (InputLine& setting : input.replaces)
            setting.number = 0; // the Python overrides it, and the XML file stays as it is
        input.lines +=
            "# Before the Context or Simulation is made, in place of any other setPMEParameters.\n";
        input.lines += "nb = " + forceOf(*details) + "  # the NonbondedForce\n";
    } else {
        input.lines +=
            "# nb is the system's NonbondedForce. These replace its cutoff and ewaldErrorTolerance.\n"
            "# The cutoff serves Lennard-Jones too, so it must be your force field's.\n"
            "if nb.getNonbondedMethod() != nb.LJPME:\n"
            "    nb.setNonbondedMethod(nb.PME)\n";
        input.lines += "nb.setCutoffDistance(" + number(request.method.cutoff) + ")  # nm\n";
    }
    input.lines += "nb." + pmeCallOf(request) + "  # alpha per nm, and the mesh\n";
    if (const auto dielectric = dielectricOf(request))
        input.warnings.push_back("OpenMM's prefactor is fixed. To get this one, divide every charge by " +
                                 number(std::sqrt(*dielectric)) + ".");
    if (request.epsilon)
        input.warnings.emplace_back("OpenMM has only the metallic boundary, so ε′ is left out.");
    return input;
}

std::optional<AlphaLine> writeAlpha(const ExportRequest& request) {
    return AlphaLine{forceOf(std::any_cast<const Details&>(request.run->details)) + "." + pmeCallOf(request),
                     "just before the Context or Simulation is made"};
}

} // namespace p3m::engines::openmm
