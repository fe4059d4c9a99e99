#pragma once

#include "core/structure/nearest_image.h"
#include "core/support/job.h"
#include "core/system/configuration.h"
#include "core/system/dynamics.h"

#include <span>

namespace p3m {

/// Whether there is a mass for each particle, and one of them is not 0.
bool hasMasses(const Configuration& whole, const Dynamics& dynamics);

/// Where in `whole` each particle of its chargedPart() stands.
std::vector<std::size_t> chargedIndices(const Configuration& whole);

/// The massive atoms of a configuration, with the sites that they carry and the distances that are held
/// between them. It turns forces on charges into those that move the atoms.
/// It needs hasMasses().
class Bodies {
public:
    Bodies(const Configuration& whole, const Dynamics& dynamics);

    /// 0 for a particle without mass.
    double inverseMass(std::size_t particle) const { return inverseMasses_[particle]; }
    /// The same, but a virtual site has that of its nearest atom.
    double inverseMassBehind(std::size_t particle) const;
    /// Of the atoms' degrees of freedom, the share that no constraint holds.
    double freeShare() const;

    /// Hands the force on each massless site to the atoms that carry it. Returns what that adds to Σ r·F.
    double spreadVirtualSites(std::span<Vec3> forces) const;

    /// Takes away what the constraints absorb: Πf = f − Jᵀμ, with (J·M⁻¹·Jᵀ)μ = J·M⁻¹f, and J the gradients
    /// of ½d² over the constrained distances d. Returns what that adds to Σ r·F, which is −Σ μ·d².
    double constrain(std::span<Vec3> forces, const Job& job) const;

private:
    /// A site at r₀ + a·r₁ + b·r₂ + c·(r₁ × r₂), where the arms r₁ and r₂ lead from its nearest atom to the
    /// next two. That is exact for any site on three rigid atoms, however the engine defines it.
    struct VirtualSite {
        std::uint32_t site = 0;
        std::array<std::uint32_t, 3> atoms{};
        std::array<Vec3, 2> arms{};
        Vec3 weights = {}; ///< a, b and c
    };
    struct Rod {
        Bond ends;
        Vec3 span; ///< from the second end to the first
    };

    void findVirtualSites(const Configuration& whole, const NearestImage& nearest);
    /// J·M⁻¹f.
    void stretchRates(std::span<const Vec3> forces, std::span<double> rates) const;
    /// Adds factor·Jᵀμ.
    void addRodForces(std::span<const double> multipliers, double factor, std::span<Vec3> forces) const;

    std::vector<double> inverseMasses_;
    std::vector<VirtualSite> virtualSites_; ///< by ascending site
    std::vector<Rod> rods_;
};

} // namespace p3m
