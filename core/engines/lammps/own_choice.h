#pragma once

#include "core/engines/lammps/settings.h"

namespace p3m::engines::lammps {

/// All that LAMMPS's estimates know of a system.
struct EstimatedSystem {
    Cell cell;
    double atoms = 0;          ///< neutral ones too
    double chargeStrength = 0; ///< C·Σq²
};

/// The force between two elementary charges 1 Å apart, to which the accuracy is relative.
double twoChargeForce(UnitSystem units);
/// The rms force error that the settings ask for.
double askedErrorOf(const KspaceSettings& kspace, UnitSystem units);

/// For `slab auto`. Throws an InputError in a box so narrow that the factor depends on α.
void chooseSlabFactor(ScriptState& settings, UnitSystem units, const Cell& cell);

/// The highest wave on each axis by which a plain Ewald sum sets its reach.
std::array<int, 3> ewaldWavesOf(const ScriptState& settings, UnitSystem units, const EstimatedSystem& system,
                                double alpha);

/// The α and mesh with which LAMMPS starts a run, and the error that it reports. Whatever the settings fix
/// is kept. Throws an InputError where LAMMPS would fail, or where its rule is not known.
MeshChoice ownChoice(const ScriptState& settings, UnitSystem units, const EstimatedSystem& system,
                     const Job& job = {});

/// Whether LAMMPS's table of the real-space force would raise this rms force error by more than 1%, and
/// beyond what is allowed.
bool tableMatters(int bits, const EstimatedSystem& system, double cutoff, double error, double allowed = 0);

} // namespace p3m::engines::lammps
