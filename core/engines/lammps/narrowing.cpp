#include "core/engines/lammps/narrowing.h"

#include "core/engines/lammps/details.h"
#include "core/engines/lammps/platforms.h"
#include "core/engines/lammps/self_force_phase.h"

#include <algorithm>

namespace p3m::engines::lammps {

void narrow(const Run& run, EngineLimits& limits) {
    const RunDetails* details = detailsOf(run);
    if (run.slab)
        std::erase(limits.schemes, Scheme::ad);
    if (details == nullptr)
        return;
    const KspaceSettings& kspace = details->settings.kspace;
    // The classes of the GPU and KOKKOS packages stop at diff ad, and have no staggered form.
    const bool isOnDevice = std::max(run.platform, platformOfStyle(kspace.style.peek(1))) >= Platform::gpu;
    if (isOnDevice || details->shared.hasGroupGroup)
        std::erase(limits.schemes, Scheme::ad);
    const bool isPlain = kspace.style.peek(1) == "pppm" || kspace.style.peek(1) == "ewald";
    if (!kspace.isStaggered() && (!isPlain || isOnDevice || details->shared.hasGroupGroup))
        limits.canInterlace = false;
    for (const ScriptState& settings : details->shared.settings) {
        limits.lowestOrder = std::max(limits.lowestOrder, settings.kspace.lowestOrder);
        if (settings.pair.command.isFromRestart) // there is no line in which to change it
            limits.shortestCutoff = limits.longestCutoff = run.method.cutoff;
    }
}

void narrowAdvice(const Run& run, const Cell& cell, EngineLimits& limits) {
    // With diff ad, the forces are as modelled only if the box's origin lies on a mesh point. The mesh is not
    // chosen yet, so try one of 2 points: an origin that misses even those fits another mesh only by chance.
    if (!run.platform || !staysInPhase(run, {.mesh = {2, 2, 2}, .scheme = Scheme::ad}, cell))
        std::erase(limits.schemes, Scheme::ad);
    const RunDetails* details = detailsOf(run);
    if (details == nullptr)
        return;
    const SharedStages& shared = details->shared;
    const KspaceSettings& kspace = details->settings.kspace;
    // Staggering mends forces, and neither the energy nor the pressure. No accelerator has it.
    if (run.platform != Platform::cpu || shared.hasBarostat || shared.isDeformed || shared.needsEnergy ||
        shared.whyOpenEnded)
        limits.canInterlace = false;
    if (kspace.family.ends_with("/electrode") || kspace.family.ends_with("/dielectric"))
        limits.schemes = {run.method.scheme};
    // On many ranks LAMMPS may lower the order, while α and the mesh stay.
    const auto forbidsOverlap = [](const ScriptState& settings) { return !settings.kspace.mayOverlap; };
    if (run.ranks != 1 && std::ranges::any_of(shared.settings, forbidsOverlap))
        limits.highestOrder = std::clamp(run.method.order, limits.lowestOrder, limits.highestOrder);
    // The dipole term has no virial, so the factor moves the pressure.
    if (run.slab && (shared.hasBarostat || shared.whyOpenEnded))
        limits.lowestSlabFactor = limits.highestSlabFactor = *run.slab;
    if (shared.sharesPairStyle || shared.whyOpenEnded || shared.otherSystem)
        limits.shortestCutoff = limits.longestCutoff = run.method.cutoff;
}

} // namespace p3m::engines::lammps
