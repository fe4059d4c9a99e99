#pragma once

#include "core/engines/export.h"

// What Amber and NAMD share. Both work in Å and kcal/mol, and take α from the pair potential at the cutoff.
namespace p3m::engines {

/// erfc(α·cutoff)/cutoff.
double directToleranceOf(double alpha, double cutoff);
/// The α of that tolerance. Empty if there is none.
std::optional<double> alphaOfDirectTolerance(double tolerance, double cutoff);

/// The request in Å, with warnings on what lines for these two engines cannot say. `dielectricKey` is the
/// engine's word for the dielectric constant.
ExportRequest inAngstroms(Engine engine, const ExportRequest& request, const std::string& dielectricKey,
                          std::vector<std::string>& warnings);

/// One cutoff serves Coulomb and Lennard-Jones, so it stays.
void keepCutoffOf(const Run& run, EngineLimits& limits);

/// A sentence for Run::unmodelled, with the setting that asks for it.
std::string noteOnSeveralTimeSteps(const std::string& key, int steps);

} // namespace p3m::engines
