#include "tests/support/model_systems.h"

#include "core/system/random.h"

#include <numbers>
#include <stdexcept>

namespace p3m::test {
namespace {

struct ModelAtom {
    Vec3 place;
    double charge = 0;
};

/// Puts the molecule, turned at random, near each point of a lattice. `alternate` flips the charges of every
/// other one.
Configuration onJitteredLattice(const Cell& cell, int perAxis, const std::vector<ModelAtom>& molecule,
                                bool alternate = false) {
    Random random(7);
    Configuration configuration{cell, {}, {}, {}};
    for (int point = 0; point < perAxis * perAxis * perAxis; ++point) {
        const std::array steps{point % perAxis, point / perAxis % perAxis, point / perAxis / perAxis};
        const Vec3 centre = cell.toCartesian(Vec3{steps[0] + 0.5, steps[1] + 0.5, steps[2] + 0.5} / perAxis) +
                            0.03 * random.inUnitBall();
        const Vec3 along = random.direction();
        const Vec3 normal = cross(along, random.direction());
        const double sign = alternate && (steps[0] + steps[1] + steps[2]) % 2 == 1 ? -1 : 1;
        for (const ModelAtom& atom : molecule) {
            configuration.positions.push_back(centre + atom.place.x * along +
                                              atom.place.y * normal / norm(normal));
            configuration.charges.push_back(sign * atom.charge);
        }
    }
    return configuration;
}

/// At 0.99 g/cm³.
Cell cellOfWater(int perEdge) {
    return Cell::cubic(1.87 * (perEdge / 6.0));
}

std::vector<ModelAtom> waterMolecule(double bond, double degrees, double oxygen, double hydrogen) {
    const double half = degrees * std::numbers::pi / 360;
    const Vec3 arm = bond * Vec3{std::cos(half), std::sin(half), 0};
    return {{{}, oxygen}, {arm, hydrogen}, {{arm.x, -arm.y, 0}, hydrogen}};
}

} // namespace

ModelSystem threeSiteWater(int perEdge) {
    return {"water",
            onJitteredLattice(cellOfWater(perEdge), perEdge, waterMolecule(0.1, 109.47, -0.8476, 0.4238)), 3,
            0.8};
}

ModelSystem fourSiteWater(int perEdge) {
    constexpr double weight = 0.128;
    std::vector<ModelAtom> molecule = waterMolecule(0.09572, 104.52, 0, 0.52);
    molecule.push_back({weight * (molecule[1].place + molecule[2].place), -1.04});
    return {"TIP4P", onJitteredLattice(cellOfWater(perEdge), perEdge, molecule), 4, 0.8, std::nullopt,
            weight};
}

ModelSystem saltWithShells(int perEdge) {
    return {
        "core-shell salt",
        onJitteredLattice(Cell::cubic(0.285 * perEdge), perEdge, {{{}, -1.5}, {{0.005, 0, 0}, 2.5}}, true), 2,
        0.9};
}

ModelSystem meltOfChains(int perEdge) {
    const double scale = perEdge / 6.0;
    const Cell cell(scale * Vec3{2.3, 0, 0}, scale * Vec3{0.4, 2.2, 0}, scale * Vec3{-0.3, 0.5, 2.4});
    const std::vector<ModelAtom> chain{
        {{-0.1, 0, 0}, 0.7}, {{-0.05, 0.08, 0}, -0.2}, {{0.05, 0.08, 0}, 0.9}, {{0.1, 0, 0}, -0.4}};
    return {"triclinic melt", onJitteredLattice(cell, perEdge, chain, true), 4, 0.9, 0.5};
}

std::vector<ModelSystem> modelSystems() {
    return {threeSiteWater(), fourSiteWater(), saltWithShells(), meltOfChains()};
}

double rmsOverAtoms(const ModelSystem& system, const std::vector<Vec3>& forces,
                    const std::vector<Vec3>& others) {
    if (forces.size() != system.configuration.size())
        throw std::runtime_error("The engine gave " + std::to_string(forces.size()) + " forces");
    double sum = 0;
    double count = 0;
    for (std::size_t particle = 0; particle < forces.size(); ++particle)
        if (!system.isVirtual(particle)) {
            sum += squaredNorm(forces[particle] - (others.empty() ? Vec3{} : others.at(particle)));
            ++count;
        }
    return std::sqrt(sum / count);
}

} // namespace p3m::test
