#pragma once

#include "core/measure/reference.h"

#include <memory>
#include <span>

namespace p3m::gui {

/// A configuration made ready to draw: wrapped into its cell, centred, and scaled into the unit sphere.
struct ParticleScene {
    struct Particle {
        Vec3 place;
        float size;        ///< over that of the largest charge
        float level;       ///< on the colour scale, from 0 to 1; negative for a particle that has no value
        std::size_t index; ///< in the configuration
    };

    static constexpr std::size_t mostParticles = 150'000;

    std::shared_ptr<const Configuration> configuration;
    std::vector<Particle> particles; ///< all, or a seeded sample of about mostParticles
    std::array<Vec3, 8> corners;     ///< bit i of the index is the step along cell vector i
    double lengthScale = 1;          ///< a place is a position times this, less the centre

    /// For each particle of the configuration, or NaN; empty if the colours show the charge.
    std::vector<double> errors;
    double scaleLow = 0; ///< charges are on a linear scale, and errors on a logarithmic one
    double scaleHigh = 0;
    std::size_t worst = 0; ///< with errors, the place of the largest in `particles`

    bool showsErrors() const { return !errors.empty(); }
};

ParticleScene sceneOfCharges(std::shared_ptr<const Configuration> configuration);
/// `errors` holds one for each of the reference's targets.
ParticleScene sceneOfErrors(std::shared_ptr<const Configuration> configuration, const Reference& reference,
                            std::span<const Vec3> errors);

} // namespace p3m::gui
