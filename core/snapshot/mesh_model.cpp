// A model of the mesh's error between two charges. Each axis is taken as a mesh that is discrete along that
// axis alone. Its pair error then has a steady part, and a part that oscillates as the mesh shifts along the
// axis. Both depend only on the distances along and from the axis, so they are tabulated, out to max(2.5/α,
// (P + 2)h). Averaged over the mesh's positions, the squared error of a probe is the square of the three
// steady parts' sum, plus twice the squares of the oscillating parts. With spme, a probe counts among its own
// neighbours. For spme of odd order, the nearest setting that can be modelled gave 0.7 to 2.8 times the
// measured error, so a search must confirm its result with SnapshotEstimate::at().
#include "core/snapshot/mesh_model.h"

#include "core/mesh/mesh_rules.h"
#include "core/snapshot/axis_kernel.h"
#include "core/snapshot/log_grid.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace p3m::snapshot {
namespace {

constexpr double radiusTimesAlpha = 2.5;
constexpr int spacingsBeyondOrder = 2;

ModelScheme nearestModelScheme(const MeshRules& rules) {
    if (!rules.differentiatesAnalytically())
        return ModelScheme::ik;
    return rules.selfForce == SelfForceHandling::kept ? ModelScheme::spme : ModelScheme::ad;
}

/// The spacing for which an axis's table is made. Tables grow as the spacing shrinks, so it stays above
/// hα = 1/16, where the factor has all but stopped changing, and above half the largest spacing, where the
/// axis adds next to nothing. Spacings within 3% of each other mostly share a table.
double tabulatedSpacing(const ModelSetting& setting, std::size_t axis) {
    const double largest = setting.largestSpacing();
    const double octaves = std::max(-1.0, std::round(12 * std::log2(setting.spacings[axis] / largest)) / 12);
    return std::max(largest, 1 / (16 * setting.alpha)) * std::exp2(octaves);
}

/// The three axes of a mesh. Lengths are in units of the setting's radius.
class ModelledMesh {
public:
    ModelledMesh(const Cell& cell, const ModelSetting& setting)
        : frames_{AxisFrame(cell, 0), AxisFrame(cell, 1), AxisFrame(cell, 2)} {
        const double radius = setting.radius();
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double spacing = spacings_[axis] = tabulatedSpacing(setting, axis) / radius;
            kernels_.try_emplace(spacing, setting.scheme, setting.order, spacing, setting.alpha * radius);
        }
    }

    /// The steady error, then two parts for each axis that turn with the mesh. Over all positions of the mesh
    /// they are independent, so that their squares add up to the mean squared error.
    using Parts = std::array<Vec3, 7>;

    /// The probe's position sets the phase of the turning parts, which matters between the atoms of a site.
    Parts fieldOf(const Neighbours& neighbours, const Vec3& position) const {
        Parts parts;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const AxisField field = kernels_.at(spacings_[axis]).fieldOf(neighbours, frames_[axis]);
            const double phase = 2 * std::numbers::pi * dot(position, frames_[axis].normal) / spacings_[axis];
            const double cosine = std::numbers::sqrt2 * std::cos(phase);
            const double sine = std::numbers::sqrt2 * std::sin(phase);
            parts[0] += field.steady;
            parts[2 * axis + 1] = cosine * field.turningReal + sine * field.turningImaginary;
            parts[2 * axis + 2] = cosine * field.turningImaginary - sine * field.turningReal;
        }
        return parts;
    }

    /// The mean squared error of the force between two unit charges.
    double squaredPairError(const Vec3& apart) const {
        const auto only = [](double value) { return std::array{static_cast<float>(value)}; };
        const auto x = only(apart.x), y = only(apart.y), z = only(apart.z), distance = only(norm(apart)),
                   charge = only(1);
        double sum = 0;
        for (const Vec3& part : fieldOf({x, y, z, distance, charge}, {}))
            sum += squaredNorm(part);
        return sum;
    }

private:
    std::array<AxisFrame, 3> frames_;
    std::array<double, 3> spacings_{};
    std::map<double, AxisKernel> kernels_;
};

/// Points in the unit ball that are evenly spread in radius and direction. They step by the powers of 1/g,
/// with g⁴ = g + 1, which fills a cube more evenly than chance does.
std::vector<Vec3> evenlySpreadPoints() {
    constexpr int count = 2048;
    constexpr double g = 1.2207440846057596;
    std::vector<Vec3> points;
    for (int index = 0; index < count; ++index) {
        const auto coordinate = [&](double step) { return std::fmod(0.5 + index * step, 1.0); };
        const double height = 2 * coordinate(1 / (g * g)) - 1;
        const double angle = 2 * std::numbers::pi * coordinate(1 / (g * g * g));
        const double across = std::sqrt(1 - height * height);
        points.push_back(coordinate(1 / g) *
                         Vec3{across * std::cos(angle), across * std::sin(angle), height});
    }
    return points;
}

/// The model's ΔF² for random charges: Eq. (21), with Q as the integral of the squared pair error.
double randomMeanSquare(const ModelledMesh& mesh, const Ensemble& ensemble, const ModelSetting& setting) {
    static const std::vector<Vec3> points = evenlySpreadPoints();
    double integral = 0;
    for (const Vec3& point : points)
        integral += 4 * std::numbers::pi * squaredNorm(point) * mesh.squaredPairError(point);
    integral *= std::pow(setting.radius(), 3) / static_cast<double>(points.size());
    const double selfForce = setting.scheme == ModelScheme::spme ? mesh.squaredPairError({}) : 0;
    return squared(ensemble.forceErrorOf(integral)) +
           ensemble.charges.fourthPowers / static_cast<double>(ensemble.charges.charged) * selfForce;
}

double snapshotMeanSquare(const ModelledMesh& mesh, const Surroundings& surroundings,
                          const ModelSetting& setting, const Job& job) {
    constexpr double pairBudget = 2.5e5;
    const double radius = setting.radius();
    const Sample& sample = surroundings.sampleWithin(radius, pairBudget);
    const Probes& probes = sample.probes;
    std::array<std::vector<Vec3>, std::tuple_size_v<ModelledMesh::Parts>> forces;
    forces.fill(std::vector<Vec3>(probes.size()));
    // Only spme lets a charge push itself.
    const Shell shell{0, radius, setting.scheme == ModelScheme::spme};
    sample.forEach(shell, job, [&](std::size_t probe, const Neighbours& found) {
        const ModelledMesh::Parts parts = mesh.fieldOf(found, probes.alone.positions[probe] / radius);
        for (std::size_t part = 0; part < parts.size(); ++part)
            forces[part][probe] = probes.alone.charges[probe] * parts[part];
    });
    double sum = 0;
    for (std::vector<Vec3>& part : forces)
        sum += probes.meanSquare(std::move(part));
    return sum;
}

} // namespace

ModelSetting::ModelSetting(const Cell& cell, const Method& method, double withAlpha)
    : scheme(nearestModelScheme(MeshRules(method))), order(method.order), alpha(withAlpha) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        spacings[axis] = cell.width(axis) / method.mesh[axis];
}

double ModelSetting::largestSpacing() const {
    return std::ranges::max(spacings);
}

double ModelSetting::radius() const {
    return std::max(radiusTimesAlpha / alpha, (order + spacingsBeyondOrder) * largestSpacing());
}

ModelSetting ModelSetting::with(double spacing, double otherAlpha) const {
    ModelSetting other = *this;
    other.spacings.fill(spacing);
    other.alpha = otherAlpha;
    return other;
}

ModelSetting withinModelRange(ModelSetting setting, const Surroundings& surroundings) {
    const double radius = surroundings.largestRadius();
    for (double& spacing : setting.spacings)
        spacing = std::min(spacing, radius / (setting.order + spacingsBeyondOrder));
    setting.alpha =
        std::clamp(setting.alpha, radiusTimesAlpha / radius, coarsestModelled / setting.largestSpacing());
    return setting;
}

double logModelFactor(const Surroundings& surroundings, const ModelSetting& setting, const Job& job) {
    job.throwIfCancelled();
    const ModelledMesh mesh(surroundings.ensemble().cell, setting);
    return logFactorOf(std::sqrt(snapshotMeanSquare(mesh, surroundings, setting, job)),
                       std::sqrt(randomMeanSquare(mesh, surroundings.ensemble(), setting)));
}

} // namespace p3m::snapshot
