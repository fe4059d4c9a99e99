#include "core/engines/openmm/reader.h"

#include "core/engines/files_beside.h"
#include "core/engines/openmm/motion.h"
#include "core/engines/openmm/particles.h"
#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <set>
#include <utility>

namespace p3m::engines::openmm {
namespace {

/// NonbondedForce's methods, in the order of their numbers.
constexpr std::array<std::string_view, 6> methodNames{
    "NoCutoff", "CutoffNonPeriodic", "CutoffPeriodic", "Ewald", "PME", "LJPME"};

std::string_view typeOf(pugi::xml_node force) {
    return force.attribute("type").value();
}

std::string_view methodOf(const XmlFile& xml, pugi::xml_node force) {
    return methodNames.at(xml.index(force, "method", methodNames.size()));
}

/// The first NonbondedForce that uses a mesh.
pugi::xml_node meshForceOf(const XmlFile& xml) {
    const pugi::xml_node forces = xml.child(xml.root(), "Forces");
    for (const pugi::xml_node force : forces)
        if (typeOf(force) == "NonbondedForce" && methodOf(xml, force).ends_with("PME"))
            return force;
    if (const pugi::xml_node force = forces.find_child_by_attribute("type", "NonbondedForce"))
        throw InputError(xml.where(force) + ": the NonbondedForce's method is " +
                         std::string(methodOf(xml, force)) +
                         ", which uses no mesh. Only PME and LJPME can be checked.");
    throw InputError(xml.where(forces) +
                     ": the System has no NonbondedForce. Only its PME can be checked, and "
                     "not that of multipoles such as AMOEBA's.");
}

/// The rule of the user guide's "Coulomb Interaction With Particle Mesh Ewald", for the System's default box.
void chooseFromTolerance(const XmlFile& xml, pugi::xml_node force, Run& run) {
    const double tolerance = xml.positive(force, "ewaldTolerance");
    if (tolerance >= 0.5)
        xml.fail(force, "ewaldTolerance", "a number below 0.5");
    run.accuracy = "ewaldErrorTolerance " + formatNumber(tolerance);
    run.alpha = std::sqrt(-std::log(2 * tolerance)) / run.method.cutoff;
    const Cell cell = xml.cell();
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double needed = 2 * run.alpha * cell.vector(axis)[axis] / (3 * std::pow(tolerance, 0.2));
        run.method.mesh[axis] =
            static_cast<int>(std::clamp(std::ceil(needed), 6.0, 2.0 * limits::meshPerAxis));
    }
}

Run settingsOf(const XmlFile& xml, pugi::xml_node force) {
    Run run;
    run.engine = Engine::openmm;
    run.prefactor = unitsOf(UnitSystem::gromacs).prefactor;
    Method& method = run.method;
    method = {.order = 5,
              .cutoff = xml.positive(force, "cutoff"),
              .scheme = Scheme::spme,
              .meshOrigin = recordOf(run.engine).meshOrigin};
    if (force.attribute("alpha").empty() || xml.number(force, "alpha") == 0) {
        chooseFromTolerance(xml, force, run);
    } else {
        run.accuracy = "setPMEParameters";
        run.alpha = xml.positive(force, "alpha");
        for (std::size_t axis = 0; axis < 3; ++axis)
            method.mesh[axis] = static_cast<int>(
                xml.index(force, std::array{"nx", "ny", "nz"}[axis], limits::meshPerAxis + 1));
    }

    const MeshSize asked = method.mesh;
    for (int& points : method.mesh)
        points = nextAcceptedMeshCount(run.engine, points, method.order);
    if (method.mesh != asked)
        run.warnings.push_back(
            "The System asks for mesh " + formatMeshSize(asked) + ". Here that is raised to " +
            formatMeshSize(method.mesh) +
            ", as for a GPU's FFT. Other platforms may keep it: getPMEParametersInContext tells.");
    const Cell cell = xml.cell();
    try {
        requireValid(method, cell);
    } catch (const InputError& error) {
        throw InputError(xml.where(force) + ": " + error.what());
    }

    std::string attributes;
    for (const char* name : {"alpha", "nx", "ny", "nz"})
        attributes +=
            std::string(" ") + name + "=\"" + io::printable(force.attribute(name).as_string("0")) + "\"";
    run.meshLines = {{xml.name(), xml.lineOf(force), attributes.substr(1)}};
    return run;
}

/// Bonded terms, restraints, thermostats and barostats.
bool leavesCoulombAlone(std::string_view type) {
    constexpr std::array<std::string_view, 8> marks{"BondForce",     "AngleForce", "Torsion",
                                                    "ExternalForce", "Barostat",   "MotionRemover",
                                                    "RMSDForce",     "Thermostat"};
    return std::ranges::any_of(marks, [&](std::string_view mark) { return type.find(mark) != type.npos; });
}

void nameOtherForces(const XmlFile& xml, pugi::xml_node force, Run& run) {
    if (methodOf(xml, force) == "LJPME")
        run.unmodelled.emplace_back(
            "LJPME sums dispersion on a mesh of its own. Its error and its cost are not included.");
    if (!force.attribute("includeDirectSpace").as_bool(true))
        run.unmodelled.emplace_back("The NonbondedForce leaves its real-space part to another force. It is "
                                    "taken to be the usual one.");
    std::set<std::string_view> types;
    for (const pugi::xml_node other : force.parent())
        if (other != force && !leavesCoulombAlone(typeOf(other)))
            types.insert(typeOf(other));
    for (const std::string_view type : types)
        run.unmodelled.push_back(type == "DrudeForce"
                                     ? "The DrudeForce's Thole damping is not modelled."
                                     : "The System has a further force of the type " +
                                           inQuotes(io::printable(type)) +
                                           ". Whatever it adds to the Coulomb forces is not included.");
}

/// The files beside the System that hold an object of this type.
std::vector<std::filesystem::path> serialisedBeside(const io::InputFile& system, std::string_view type,
                                                    const Job& job) {
    std::vector<std::filesystem::path> files = filesBeside(system.path(), ".xml");
    std::erase_if(files, [&](const std::filesystem::path& path) {
        try {
            return !isSerialised(io::InputFile(path, job), type);
        } catch (const InputError&) {
            return true; // nobody asked for this file
        }
    });
    return files;
}

std::filesystem::path stateBeside(const io::InputFile& system, Run& run, const Job& job) {
    const auto states = serialisedBeside(system, "State", job);
    if (states.empty())
        throw MissingInput(Need::positions, system.name() +
                                                " holds no positions. Give a serialised State, or a "
                                                "PDB or DCD file, as --snapshot.");
    if (states.size() > 1)
        throw SeveralFiles(Need::positions, states,
                           system.name() + " holds no positions, and the States " + namesOfFiles(states) +
                               " lie beside it. Give one as --snapshot.");
    run.warnings.insert(run.warnings.begin(), "The positions are those of " + namesOfFiles(states) +
                                                  ", which lies beside " + system.name() +
                                                  ". --snapshot names another file.");
    return states.front();
}

/// Without an Integrator the run can still be checked, so one that is unclear or damaged stops nothing.
void useIntegratorBeside(const io::InputFile& system, Run& run, RunParticles& particles, const Job& job) {
    const auto integrators = serialisedBeside(system, "Integrator", job);
    if (integrators.size() != 1)
        return;
    try {
        applyIntegrator(XmlFile(io::InputFile(integrators.front(), job), job), run.dynamics);
        particles.files.push_back(integrators.front());
        run.warnings.push_back("The time step and any thermostat are those of " + namesOfFiles(integrators) +
                               ", which lies beside " + system.name() + ".");
    } catch (const InputError& error) {
        run.warnings.push_back(namesOfFiles(integrators) + " is not used. " + error.what());
    }
}

} // namespace

bool recognisesRun(const io::InputFile& file) {
    return isSerialised(file, "System") || isSerialised(file, "State");
}

OpenedRun openRun(const RunSource& source, const Job& job) {
    const io::InputFile file(source.path, job);
    if (!isSerialised(file, "System"))
        throw InputError(file.name() +
                         " is an OpenMM State, which holds no charges and no settings. Open the "
                         "serialised System, and give this file as --snapshot.");
    const XmlFile xml(file, job);
    const pugi::xml_node force = meshForceOf(xml);
    Run run = settingsOf(xml, force);
    run.details = Details{
        static_cast<std::size_t>(std::distance(force.parent().begin(), pugi::xml_node_iterator(force)))};
    RunParticles particles = particlesOf(xml, force);
    particles.files = {source.path};
    run.unmodelled = particles.unmodelled;
    nameOtherForces(xml, force, run);
    warnOfUnusedCharges(source, run);
    run.dynamics = dynamicsOfSystem(xml, particles.frame.charges.size());
    useIntegratorBeside(file, run, particles, job);
    run.platform = source.runOptions.platform;

    const std::filesystem::path path =
        source.snapshot.empty() ? stateBeside(file, run, job) : source.snapshot;
    std::unique_ptr<Trajectory> snapshot;
    if (const io::InputFile positions(path, job); isSerialised(positions, "State")) {
        applyState(XmlFile(positions, job), particles);
        particles.files.push_back(path);
    } else {
        snapshot = openPositions(source, job);
    }
    return {std::move(run), trajectoryOf(std::move(particles), std::move(snapshot), job)};
}

} // namespace p3m::engines::openmm
