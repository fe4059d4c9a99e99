#include "core/engines/gromacs/tpr_extras.h"

namespace p3m::engines::gromacs {

std::size_t skipFreeEnergy(TprBody& body) {
    constexpr std::size_t components = 7;
    body.skipIntegers(1); // the first state
    body.skipLongs(2);    // λ and its step
    const std::size_t states = body.count("λ states");
    if (states > 0) {
        body.skipLongs(components * states);
        body.skipFlags(components * components);
    }
    body.skipReals(3); // the soft core, with its power and whether it covers Coulomb
    body.skipIntegers(1);
    body.skipFlags(1);
    body.skipIntegers(5); // what is written of dH/dλ, with the spacing of its histogram
    body.skipLongs(1);
    if (body.has(TprVersion::gapsysSoftCore)) {
        body.skipIntegers(1);
        body.skipReals(3);
    }
    body.skipIntegers(1); // the neighbours
    return states;
}

void skipExpandedEnsemble(TprBody& body, std::size_t states) {
    const bool hasCounts = body.has(TprVersion::histogramCounts);
    body.skipReals((hasCounts ? 3 : 1) * states + 6);
    body.skipIntegers(14);
    body.skipFlags(states > 0 && !hasCounts ? 3 : 2);
}

void skipPulling(TprBody& body) {
    constexpr std::int32_t externalPotential = 5;
    const std::size_t groups = body.count("pull groups");
    const std::size_t coordinates = body.count("pull coordinates");
    body.skipReals(2); // a radius and a tolerance, and then what is written
    body.skipFlags(4);
    body.skipIntegers(2);
    for (std::size_t group = 0; group < groups; ++group) {
        body.skipIntegers(body.count("atoms"));
        body.skipReals(body.count("weights"));
        body.skipIntegers(1);
    }
    for (std::size_t coordinate = 0; coordinate < coordinates; ++coordinate) {
        if (body.integer() == externalPotential)
            body.skipText();
        body.skipIntegers(1);                             // the geometry
        body.skipIntegers(body.count("pull groups") + 3); // and the dimensions
        if (body.has(TprVersion::pullExpressions))
            body.skipText();
        body.skipReals(10); // origin, direction, start, rate and stiffness
        body.skipFlags(1);
    }
    body.skipFlags(2); // whether averages are written
}

void skipAwh(TprBody& body) {
    const std::size_t biases = body.count("biases");
    body.skipIntegers(4);
    body.skipLongs(1);
    body.skipFlags(1);
    for (std::size_t bias = 0; bias < biases; ++bias) {
        body.skipIntegers(3);
        body.skipLongs(body.has(TprVersion::awhGrowthFactor) ? 4 : 3);
        if (body.has(TprVersion::awhMetricScaling)) {
            body.skipFlags(1);
            body.skipLongs(1);
        }
        const std::size_t dimensions = body.count("dimensions");
        body.skipIntegers(1 + 2 * dimensions);
        body.skipFlags(1);
        body.skipLongs(7 * dimensions + (body.has(TprVersion::awhHistogramTolerance) ? 1 : 0));
    }
}

void skipRotation(TprBody& body) {
    const std::size_t groups = body.count("rotated groups");
    body.skipIntegers(2);
    for (std::size_t group = 0; group < groups; ++group) {
        body.skipIntegers(2);
        const std::size_t atoms = body.count("atoms");
        body.skipIntegers(atoms + 2);
        body.skipReals(3 * atoms + 12);
    }
}

void skipSwapping(TprBody& body) {
    for (std::size_t left = body.count("swapped groups"); left > 0; --left) {
        body.skipText();
        body.skipIntegers(body.count("atoms") + 2);
    }
    body.skipFlags(2);
    body.skipIntegers(2);
    body.skipReals(9);
}

} // namespace p3m::engines::gromacs
