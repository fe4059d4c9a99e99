#pragma once

#include "core/io/trajectory.h"
#include "core/mesh/method.h"
#include "core/structure/nearest_image.h"
#include "core/system/configuration.h"
#include "core/system/dynamics.h"
#include "tests/support/engine_runs.h"
#include "tests/support/suite.h"

#include <utility>

// The water and the molten salt of tests/data/cases/heating, in real units.
namespace p3m::test {

inline const double realPrefactor = unitsOf(UnitSystem::real).prefactor;

struct Liquid {
    std::string name;
    Configuration whole;
    Dynamics dynamics;
};

inline Liquid liquidNamed(const std::string& name) {
    const Frame frame =
        openTrajectory(sourcePath("tests/data/cases/heating") / (name + ".data"))->readFrame(0);
    Liquid liquid{name, {*frame.cell, frame.positions, frame.charges}};
    const bool isWater = name == "water";
    liquid.dynamics.temperature = isWater ? 300 : 1200;
    for (const double charge : frame.charges)
        liquid.dynamics.masses.push_back(isWater ? (charge > 0 ? 1.008 : 15.9994)
                                                 : (charge > 0 ? 22.99 : 35.453));
    for (std::uint32_t oxygen = 0; isWater && oxygen < frame.charges.size(); oxygen += 3)
        liquid.dynamics.constraints.insert(
            liquid.dynamics.constraints.end(),
            {{oxygen, oxygen + 1}, {oxygen, oxygen + 2}, {oxygen + 1, oxygen + 2}});
    return liquid;
}

inline Method lammpsMethod(int mesh, int order, Scheme scheme = Scheme::ik, bool interlaced = false) {
    return {{mesh, mesh, mesh}, order, 7, scheme, interlaced, Influence::lammps};
}

/// Moves each oxygen's charge to a massless particle of its own, which follows all atoms. It lies `share` of
/// the way to each hydrogen, and `lift` times their cross product out of the plane.
inline Liquid withVirtualSites(Liquid water, double share, double lift = 0) {
    const NearestImage nearest(water.whole.cell);
    Molecules molecules;
    const std::size_t atoms = water.whole.size();
    for (std::uint32_t oxygen = 0; oxygen < atoms; oxygen += 3) {
        const Vec3 place = water.whole.positions[oxygen];
        const Vec3 first = nearest.of(water.whole.positions[oxygen + 1] - place);
        const Vec3 second = nearest.of(water.whole.positions[oxygen + 2] - place);
        for (const std::uint32_t atom : {oxygen, oxygen + 1, oxygen + 2})
            molecules.exclusions.push_back({atom, static_cast<std::uint32_t>(water.whole.size())});
        water.whole.positions.push_back(place + share * (first + second) + lift * cross(first, second));
        water.whole.charges.push_back(std::exchange(water.whole.charges[oxygen], 0));
        water.dynamics.masses.push_back(0);
    }
    water.whole.molecules = std::make_shared<Molecules>(molecules);
    return water;
}

/// The same charges as LAMMPS's TIP4P has them, with no particles of their own.
inline Liquid withChargeSites(Liquid water, double share) {
    const std::vector<Vec3> places = withVirtualSites(water, share).whole.positions;
    Molecules molecules;
    for (std::uint32_t oxygen = 0; oxygen < water.whole.size(); oxygen += 3) {
        water.whole.positions[oxygen] = places[water.whole.size() + oxygen / 3];
        molecules.sites.push_back({oxygen, {oxygen + 1, oxygen + 2}, share});
    }
    water.whole.molecules = std::make_shared<Molecules>(molecules);
    return water;
}

/// Runs common.in and then these lines, and returns the output.
inline QString runInLammps(const Liquid& liquid, const Method& method, double alpha,
                           const std::string& lines) {
    const EngineFolder folder;
    for (const auto& file : std::filesystem::directory_iterator(sourcePath("tests/data/cases/heating")))
        std::filesystem::copy_file(file, folder.path(file.path().filename().c_str()));
    QString common = folder.read("common.in");
    if (method.interlaced)
        common.replace("pppm", "pppm/stagger");
    folder.write("common.in", common.toStdString());
    folder.write("in", lines);
    return folder.run("lmp", {"-in",
                              "in",
                              "-log",
                              "none",
                              "-nocite",
                              "-var",
                              "sys",
                              liquid.name.c_str(),
                              "-var",
                              "M",
                              QString::number(method.mesh[0]),
                              "-var",
                              "P",
                              QString::number(method.order),
                              "-var",
                              "A",
                              QString::number(alpha),
                              "-var",
                              "D",
                              std::string(nameOf(method.scheme)).c_str()});
}

} // namespace p3m::test
