#include "tests/bench/numerics/snapshot.h"

#include "core/io/trajectory.h"
#include "core/system/generators.h"
#include "tests/core/snapshot/snapshot_survey.h"

#include <cstdio>
#include <filesystem>
#include <optional>

namespace p3m::bench {
namespace {

std::optional<Configuration> lastFrameOf(const std::filesystem::path& path, const ReadOptions& options = {}) {
    if (!std::filesystem::exists(path)) {
        std::printf("  skipped: %s is absent\n", path.c_str());
        return std::nullopt;
    }
    const Frame frame = openTrajectory(path, options)->readFrame(-1);
    return Configuration{frame.cell.value_or(Cell()), frame.positions, frame.charges};
}

/// Copies of a cell, in the corner of one that has `room` times its edges.
Configuration tiled(const Configuration& tile, const std::array<int, 3>& copies, const Vec3& room) {
    const Cell& cell = tile.cell;
    Configuration whole{Cell(room.x * cell.vector(0), room.y * cell.vector(1), room.z * cell.vector(2))};
    for (int i = 0; i < copies[0]; ++i) {
        for (int j = 0; j < copies[1]; ++j) {
            for (int k = 0; k < copies[2]; ++k) {
                for (const Vec3& position : tile.positions)
                    whole.positions.push_back(position + cell.displacement({1.0 * i, 1.0 * j, 1.0 * k}));
                whole.charges.insert(whole.charges.end(), tile.charges.begin(), tile.charges.end());
            }
        }
    }
    return whole;
}

/// Four balls of whole molecules, of radius 1.2 nm, cut out of a cube of water.
Configuration dropletsOf(const Configuration& water) {
    Configuration droplets{water.cell};
    for (const Vec3& place :
         {Vec3{0.1, 0.1, 0.1}, {0.55, 0.5, 0.15}, {0.5, 0.12, 0.55}, {0.13, 0.55, 0.53}}) {
        const Vec3 centre = water.cell.toCartesian(place + Vec3{0.1, 0.1, 0.1});
        for (std::size_t atom = 0; atom < water.size(); ++atom) {
            if (norm(water.positions[atom - atom % 3] - centre) < 1.2) {
                droplets.positions.push_back(water.positions[atom]);
                droplets.charges.push_back(water.charges[atom]);
            }
        }
    }
    return droplets;
}

/// A molten salt, by Metropolis steps with soft cores and a Coulomb force that is shifted to end at 2.5.
Configuration moltenSalt() {
    constexpr double edge = 11;
    Configuration melt = generate(Arrangement::random, {{500, 1}, {500, -1}}, Cell::cubic(edge));
    const auto energyOf = [&](std::size_t ion, const Vec3& position) {
        double energy = 0;
        for (std::size_t other = 0; other < melt.size(); ++other) {
            double distanceSquared = 0;
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const double apart = std::abs(melt.positions[other][axis] - position[axis]);
                distanceSquared += squared(std::min(apart, edge - apart));
            }
            if (other == ion || distanceSquared > squared(2.5))
                continue;
            const double distance = std::sqrt(distanceSquared);
            energy += 3 / (distance * squared(squared(distanceSquared))) +
                      30 * melt.charges[ion] * melt.charges[other] * squared(1 - distance / 2.5) / distance;
        }
        return energy;
    };
    Random random(1);
    for (std::size_t step = 0; step < 100 * melt.size(); ++step) {
        const std::size_t ion = step % melt.size();
        const Vec3 moved = melt.cell.toCartesian(
            melt.cell.toWrappedFractional(melt.positions[ion] + 0.3 * random.inUnitBall()));
        if (random.uniform() < std::exp(energyOf(ion, melt.positions[ion]) - energyOf(ion, moved)))
            melt.positions[ion] = moved;
    }
    return melt;
}

} // namespace

std::vector<SurveySystem> surveySystems() {
    const std::filesystem::path source = P3M_SOURCE_DIR;
    std::vector<SurveySystem> systems;
    const ReadOptions spc{{}, parseTypeCharges("OW:-0.82,HW1:0.41,HW2:0.41")};
    if (const auto box = lastFrameOf("/usr/share/gromacs/top/spc216.gro", spc)) {
        const Configuration water = tiled(*box, {3, 3, 3}, {3, 3, 3});
        systems.push_back({"water", water});
        systems.push_back({"water with TIP4P sites", test::withChargeSites(water)});
        systems.push_back({"slab of water", tiled(*box, {3, 3, 1}, {3, 3, 4})});
        systems.push_back({"droplets of water", dropletsOf(water)});
    }
    if (const auto peptide = lastFrameOf("/usr/share/lammps/examples/peptide/data.peptide"))
        systems.push_back({"solvated peptide", tiled(*peptide, {2, 2, 2}, {2, 2, 2})});
    if (const auto dna = lastFrameOf(source / "../shared/samples/vtf/dna_water.vtf.gz"))
        systems.push_back({"solvated DNA", *dna});
    if (const auto skewed = lastFrameOf(source / "../shared/samples/gsd/spce_triclinic.gsd"))
        systems.push_back({"water in a skewed cell", tiled(*skewed, {2, 2, 2}, {2, 2, 2})});
    systems.push_back({"molten salt", tiled(moltenSalt(), {2, 2, 2}, {2, 2, 2})});
    if (const auto chains =
            lastFrameOf(source / "resources/examples/polyelectrolyte/polyelectrolyte.lammpstrj"))
        systems.push_back({"polyelectrolyte", *chains});
    return systems;
}

} // namespace p3m::bench
