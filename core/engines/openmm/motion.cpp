#include "core/engines/openmm/motion.h"

#include <algorithm>

namespace p3m::engines::openmm {

Dynamics dynamicsOfSystem(const XmlFile& system, std::size_t particles) {
    Dynamics dynamics;
    for (const pugi::xml_node particle : system.child(system.root(), "Particles")) {
        dynamics.masses.push_back(std::max(0.0, system.number(particle, "mass")));
        // A particle without mass never moves, unless it is a virtual site.
        if (dynamics.masses.back() == 0 && particle.first_child().empty())
            dynamics.hasOtherConstraints = true;
    }
    for (const pugi::xml_node constraint : system.root().child("Constraints"))
        dynamics.constraints.push_back(
            {system.index(constraint, "p1", particles), system.index(constraint, "p2", particles)});
    for (const pugi::xml_node force : system.root().child("Forces")) {
        const std::string_view type = force.attribute("type").value();
        const bool isBarostat = type.ends_with("Barostat") && force.attribute("frequency").as_int(1) != 0;
        dynamics.hasBarostat = dynamics.hasBarostat || isBarostat;
        dynamics.isAtomistic = dynamics.isAtomistic && type != "DrudeForce";
        if ((isBarostat || type.ends_with("Thermostat")) && !force.attribute("temperature").empty())
            dynamics.temperature =
                std::max(dynamics.temperature.value_or(0), system.number(force, "temperature"));
    }
    return dynamics;
}

void applyIntegrator(const XmlFile& integrator, Dynamics& dynamics) {
    const pugi::xml_node root = integrator.root();
    if (!root.attribute("stepSize").empty() && integrator.number(root, "stepSize") > 0)
        dynamics.timeStep = 1000 * integrator.number(root, "stepSize");
    if (!root.attribute("temperature").empty())
        dynamics.temperature = integrator.number(root, "temperature");
}

} // namespace p3m::engines::openmm
