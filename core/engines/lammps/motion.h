#pragma once

#include "core/engines/lammps/atoms.h"

namespace p3m::engines::lammps {

/// How the atoms move in a run that their course is about to take.
Dynamics dynamicsOf(const Atoms& atoms, const ScriptState& settings, UnitSystem units, const Command& run);

/// The same text for runs in which the same atoms move alike.
std::string motionKeyOf(const Course& course, const Command& run);

/// How often `run_style respa` computes the pair forces for each time that it computes the mesh's.
int stepsPerMeshForceOf(const Course& course, const Command& run);

/// It is SHAKE or RATTLE.
bool fixesDistances(const Command& command);

} // namespace p3m::engines::lammps
