#pragma once

#include "core/engines/export.h"

namespace p3m::engines::lammps {

// An accuracy and an order, from which LAMMPS chooses α and the mesh anew at each run. See RunReader.
std::optional<AccuracyRule> ruleOf(const Run& run);
RuleOutcome applyRule(const Run& run, const AccuracyRule& rule, const Job& job);
EngineInput writeRule(const Run& run, const AccuracyRule& rule);

} // namespace p3m::engines::lammps
