#pragma once

#include "core/engines/lammps/atoms.h"

#include <span>

// LAMMPS's TIP4P water: the oxygen's charge sits on the bisector of its molecule, on a site that no file
// lists.
namespace p3m::engines::lammps {

/// One for each oxygen. Its hydrogens are the two atoms that follow it.
std::vector<ChargeSite> waterSitesOf(const PairStyle& pair, const WaterModel& water, const Frame& frame,
                                     std::span<const Command> bondedCommands);

/// Moves each oxygen to its site.
void moveToSites(std::span<const ChargeSite> sites, const Cell& cell, std::vector<Vec3>& positions);

} // namespace p3m::engines::lammps
