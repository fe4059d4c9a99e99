#include "core/engines/lammps/rule.h"

#include "core/engines/lammps/exclusion_floor.h"
#include "core/engines/lammps/fitting.h"
#include "core/engines/writing.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// The run's settings once the rule is written into them.
ScriptState settingsUnder(const Run& run, const AccuracyRule& rule) {
    const RunDetails& details = *detailsOf(run);
    const EngineLimits limits = adviceLimitsOf(run, details.system.cell);
    requirePositive(rule.accuracy, "The accuracy");
    ScriptState settings = details.settings;
    KspaceSettings& kspace = settings.kspace;
    // The accuracy sets the mesh for dispersion too, whose error is not measured.
    const double own = askedErrorOf(kspace, details.units) / twoChargeForce(details.units);
    kspace.relativeAccuracy =
        kspace.family.starts_with("pppm/disp") && own > 0 ? std::min(rule.accuracy, own) : rule.accuracy;
    kspace.order = rule.order;
    kspace.absoluteAccuracy = kspace.alpha = std::nullopt;
    kspace.mesh.reset();
    chooseSlabFactor(settings, details.units, details.system.cell);
    if (kspace.isEwald() || std::ranges::count(limits.schemes, kspace.scheme) == 0)
        kspace.scheme = Scheme::ik;
    if (kspace.isEwald() || (kspace.isStaggered() && !limits.canInterlace))
        kspace.family = "pppm";
    if (tableMatters(settings.tableBits, details.system, settings.pair.cutoff,
                     askedErrorOf(kspace, details.units)))
        settings.tableBits = 0;
    return settings;
}

} // namespace

std::optional<AccuracyRule> ruleOf(const Run& run) {
    const RunDetails& details = *detailsOf(run);
    const KspaceSettings& kspace = details.settings.kspace;
    if (kspace.alpha || kspace.mesh)
        return std::nullopt;
    return AccuracyRule{kspace.absoluteAccuracy ? *kspace.absoluteAccuracy / twoChargeForce(details.units)
                                                : kspace.relativeAccuracy,
                        kspace.order};
}

RuleOutcome applyRule(const Run& run, const AccuracyRule& rule, const Job& job) {
    const RunDetails& details = *detailsOf(run);
    const ScriptState settings = settingsUnder(run, rule);
    const MeshChoice choice = ownChoice(settings, details.units, details.system, job);
    RuleOutcome outcome{run.method, choice.alpha};
    outcome.method.mesh = choice.mesh;
    outcome.method.order = choice.order;
    if (const auto& factor = settings.kspace.slab)
        outcome.method.slab = Slab{*factor};
    outcome.method.scheme = settings.kspace.scheme;
    outcome.method.interlaced = settings.kspace.isStaggered();
    if (choice.reportedError)
        outcome.usedShare = *choice.reportedError / askedErrorOf(settings.kspace, details.units);
    return outcome;
}

EngineInput writeRule(const Run& run, const AccuracyRule& rule) {
    const RunDetails& details = *detailsOf(run);
    const ScriptState settings = settingsUnder(run, rule);
    const KspaceSettings& kspace = settings.kspace;
    const double error = askedErrorOf(kspace, details.units);
    EngineInput input = fitInto(details,
                                {.options = "kspace_modify order " + std::to_string(rule.order) +
                                            (kspace.scheme == Scheme::ad ? " diff ad" : ""),
                                 .order = rule.order,
                                 .isStaggered = kspace.isStaggered(),
                                 .switchesTableOff = tableMatters(ScriptState().tableBits, details.system,
                                                                  settings.pair.cutoff, error) ||
                                                     settings.tableBits != details.settings.tableBits,
                                 .error = error,
                                 .accuracy = kspace.relativeAccuracy},
                                "# From these, LAMMPS chooses gewald and the mesh anew for each run.\n");
    if (const auto floor = exclusionFloorWarning(details.exclusionFloor, error))
        input.warnings.push_back(*floor);
    return input;
}

} // namespace p3m::engines::lammps
