#include "core/engines/gromacs/motion.h"

#include "core/support/input_error.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::gromacs {
namespace {

/// The highest that a thermostat aims at, if there is one.
std::optional<double> thermostatTemperatureOf(const Parameters& parameters) {
    if (parameters.is("tcoupl", "no", {"no"}) && !parameters.is("integrator", "md", {"sd", "bd"}))
        return std::nullopt;
    std::vector<double> aims = parameters.numbers("ref-t");
    if (parameters.lists("annealing", "no", {"single", "periodic"}))
        for (const double aim : parameters.numbers("annealing-temp"))
            aims.push_back(aim);
    if (parameters.is("simulated-tempering", "no", {"yes", "true"}))
        aims.push_back(parameters.number("sim-temp-high", 300));
    return aims.empty() ? std::nullopt : std::optional(std::ranges::max(aims));
}

std::optional<Deformation> deformationOf(const Parameters& parameters, const Cell& cell) {
    std::vector<double> rates = parameters.numbers("deform");
    if (std::ranges::all_of(rates, [](double rate) { return rate == 0; }))
        return std::nullopt;
    Deformation deformation{parameters.linesOf({"deform"}).front(), std::nullopt};
    if (parameters.isEditable()) { // it has the diagonal first, and a listing has the whole matrix
        rates.resize(6);
        rates = {rates[0], 0, 0, rates[3], rates[1], 0, rates[4], rates[5], rates[2]};
    }
    rates.resize(9);
    const double time = parameters.number("nsteps", 0) * parameters.number("dt", 0.001);
    if (time < 0) // it has no end
        return deformation;
    // GROMACS takes whole edges off a box that leans too far, so shear is left out: it cannot build up.
    const auto stretched = [&](std::size_t axis) {
        Vec3 edge = cell.vector(axis);
        edge[axis] += time * rates[4 * axis];
        return edge;
    };
    try {
        if (stretched(0).x > 0 && stretched(1).y > 0 && stretched(2).z > 0)
            deformation.finalCell = Cell(stretched(0), stretched(1), stretched(2));
    } catch (const InputError&) {
        deformation.finalCell.reset(); // no run gets that far
    }
    return deformation;
}

/// Where the pairs are left out just as often, the mesh has no less of the time than without mts.
int stepsPerMeshForceOf(const Parameters& parameters) {
    const auto skips = [&](std::string_view force) {
        return parameters.lists("mts-level2-forces", "longrange-nonbonded", {force});
    };
    if (!parameters.is("mts", "no", {"yes", "true"}) || !skips("longrange-nonbonded") || skips("nonbonded"))
        return 1;
    return parameters.integer("mts-level2-factor", 2, 1, 1'000'000);
}

} // namespace

void describeMotion(const Parameters& parameters, Dynamics ofAtoms, const Cell& cell, Run& run) {
    Dynamics& dynamics = run.dynamics = std::move(ofAtoms);
    dynamics.isMinimisation = parameters.is("integrator", "md", {"steep", "cg", "l-bfgs"});
    dynamics.hasOtherConstraints = dynamics.hasOtherConstraints || parameters.lists("freezedim", "", {"Y"}) ||
                                   parameters.lists("nfreeze", "", {"Y"});
    // Nothing in the files names a coarse-grained model. But no atoms bear steps of 10 fs, and only a model
    // without the whole solvent screens its charges by more than the electrons do, which is by 2 at most.
    constexpr double stepOfBeads = 10;
    constexpr double electronicScreening = 2;
    if (parameters.number("epsilon-r", 1) > electronicScreening)
        dynamics.isAtomistic = false;
    if (dynamics.isMinimisation) {
        dynamics.temperature.reset();
        return;
    }
    if (const std::optional<double> aim = thermostatTemperatureOf(parameters))
        dynamics.temperature = aim;
    else if (parameters.is("gen-vel", "no", {"yes"}))
        dynamics.temperature = parameters.number("gen-temp", 300);
    if (parameters.is("integrator", "md", {"nm", "tpi", "tpic"})) // nothing moves
        return;
    if (const double step = 1000 * parameters.number("dt", 0.001); step > 0)
        dynamics.timeStep = step;
    if (dynamics.timeStep >= stepOfBeads)
        dynamics.isAtomistic = false;
    dynamics.hasBarostat = !parameters.is("pcoupl", "no", {"no"});
    run.deformation = deformationOf(parameters, cell);
    run.stepsPerMeshForce = stepsPerMeshForceOf(parameters);
}

} // namespace p3m::engines::gromacs
