#include "app/gui/views/snapshot/particle_scene.h"

#include "core/system/random.h"

#include <algorithm>

namespace p3m::gui {
namespace {

/// Fills in the geometry. A sample keeps every particle whose error is `keptFrom` or more.
void placeParticles(ParticleScene& scene, double keptFrom = 0) {
    const Configuration& configuration = *scene.configuration;
    const Cell& cell = configuration.cell;
    for (std::size_t corner = 0; corner < 8; ++corner)
        scene.corners[corner] =
            cell.displacement({(corner & 1U) - 0.5, (corner >> 1 & 1U) - 0.5, (corner >> 2 & 1U) - 0.5});
    scene.lengthScale = 1 / norm(std::ranges::max(scene.corners, {}, squaredNorm));
    for (Vec3& corner : scene.corners)
        corner = scene.lengthScale * corner;

    const double largest = std::abs(std::ranges::max(configuration.charges, {}, squared));
    const double share = 1.0 * ParticleScene::mostParticles / configuration.size();
    Random random(1);
    for (std::size_t index = 0; index < configuration.size(); ++index) {
        if (random.uniform() >= share && !(scene.showsErrors() && scene.errors[index] >= keptFrom))
            continue;
        const Vec3 fractional =
            cell.toWrappedFractional(configuration.positions[index]) - Vec3{0.5, 0.5, 0.5};
        const double size = std::max(0.45, std::cbrt(std::abs(configuration.charges[index]) / largest));
        scene.particles.push_back(
            {scene.lengthScale * cell.displacement(fractional), static_cast<float>(size), -1, index});
    }
}

} // namespace

ParticleScene sceneOfCharges(std::shared_ptr<const Configuration> configuration) {
    ParticleScene scene{std::move(configuration)};
    placeParticles(scene);
    const std::vector<double>& charges = scene.configuration->charges;
    scene.scaleHigh = std::abs(std::ranges::max(charges, {}, squared));
    scene.scaleLow = -scene.scaleHigh;
    for (ParticleScene::Particle& particle : scene.particles)
        if (charges[particle.index] != 0)
            particle.level = static_cast<float>((1 + charges[particle.index] / scene.scaleHigh) / 2);
    return scene;
}

ParticleScene sceneOfErrors(std::shared_ptr<const Configuration> configuration, const Reference& reference,
                            std::span<const Vec3> errors) {
    ParticleScene scene{std::move(configuration)};
    std::vector<std::size_t> charged;
    for (std::size_t index = 0; index < scene.configuration->size(); ++index)
        if (scene.configuration->charges[index] != 0)
            charged.push_back(index);
    scene.errors.assign(scene.configuration->size(), std::nan(""));
    std::vector<double> ranked;
    for (std::size_t target = 0; target < errors.size(); ++target)
        scene.errors[charged[reference.targets[target]]] = ranked.emplace_back(norm(errors[target]));
    std::ranges::sort(ranked, std::greater());
    placeParticles(scene, ranked[std::min<std::size_t>(ranked.size() - 1, 10'000)]);

    // The few smallest errors would waste most of the colours.
    scene.scaleHigh = ranked.front() > 0 ? ranked.front() : 1;
    scene.scaleLow =
        std::clamp(ranked[ranked.size() * 19 / 20], 1e-3 * scene.scaleHigh, 0.5 * scene.scaleHigh);
    for (std::size_t place = 0; place < scene.particles.size(); ++place) {
        const double error = scene.errors[scene.particles[place].index];
        if (error == ranked.front())
            scene.worst = place;
        if (!std::isnan(error))
            scene.particles[place].level = static_cast<float>(
                std::log(std::max(error / scene.scaleLow, 1.0)) / std::log(scene.scaleHigh / scene.scaleLow));
    }
    return scene;
}

} // namespace p3m::gui
