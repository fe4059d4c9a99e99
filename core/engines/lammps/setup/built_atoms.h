#pragma once

#include "core/engines/lammps/atoms.h"

// Atoms that do not follow from a data file are built by the installed LAMMPS. The user's script is never
// run: LAMMPS gets an input of ours, which set_up_input.h describes.
namespace p3m::engines::lammps {

struct SetUp {
    Commands commands; ///< from the last `clear` up to the run
    Command run;
    double cutoff = 0;
    bool mayStartEngine = true;
};

/// Why replaying the commands has not given the atoms, their places, charges or bonds. Null if it has.
const std::string* whyHidden(const Atoms& replayed);

/// Completes the replayed atoms by those that LAMMPS builds. Throws a MissingInput with the next step if it
/// cannot: Need::engine where only the permission is lacking, and else Need::positions.
Atoms builtAtoms(const SetUp& setUp, const Atoms& replayed, const Job& job);

/// Whether a snapshot lists the built atoms in their order. LAMMPS numbers new atoms by their processor, so
/// those of a run on several need not be ours.
bool listsSameAtoms(const Frame& snapshot, const Frame& built, Commands setUp);

/// Whole sentences on how to get a snapshot of the atoms from LAMMPS.
std::string howToWriteAtoms(const SetUp& setUp);

} // namespace p3m::engines::lammps
