#pragma once

#include "core/engines/gromacs/tpr_body.h"

// The parts of a .tpr file's parameters that only some runs have. Nothing in them bears on the mesh.
namespace p3m::engines::gromacs {

/// Returns the number of λ states.
std::size_t skipFreeEnergy(TprBody& body);
void skipExpandedEnsemble(TprBody& body, std::size_t states);
void skipPulling(TprBody& body);
void skipAwh(TprBody& body);
void skipRotation(TprBody& body);
void skipSwapping(TprBody& body);

} // namespace p3m::engines::gromacs
