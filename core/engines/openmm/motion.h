#pragma once

#include "core/engines/openmm/xml_file.h"
#include "core/system/dynamics.h"

namespace p3m::engines::openmm {

/// A System's masses and constraints, and what its thermostat or barostat tells. The particles were counted.
Dynamics dynamicsOfSystem(const XmlFile& system, std::size_t particles);

/// Adds the time step of a serialised Integrator, and its temperature if it has one.
void applyIntegrator(const XmlFile& integrator, Dynamics& dynamics);

} // namespace p3m::engines::openmm
