#include "core/snapshot/axis_spectrum.h"

#include "core/support/special_functions.h"
#include "core/system/vec3.h"

#include <boost/math/quadrature/gauss.hpp>

#include <cmath>
#include <numbers>

namespace p3m::snapshot {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;
constexpr int nearAliases = 2; // where φ cuts a sum off
constexpr int farAliases = 20; // where nothing does

/// A value for each near alias m.
struct ByAlias {
    std::array<double, 2 * nearAliases + 1> values{};
    double& operator[](int alias) { return values[alias + nearAliases]; }
    double operator[](int alias) const { return values[alias + nearAliases]; }
};

/// A mode k of the mesh, with its aliases k_m = k + 2πm.
struct AliasedMode {
    AliasedMode(double k, int order, double alpha) {
        const double sine = std::sin(k / 2);
        for (int alias = -farAliases; alias <= farAliases; ++alias) {
            const double number = k + fullTurn * alias;
            const double unalternating = integerPower(2 * sine / number, order);
            sumU2 += squared(unalternating);
            sumU2K2 += squared(unalternating * number);
            splineModulus += unalternating;
            if (std::abs(alias) <= nearAliases) {
                numbers[alias] = number;
                u[alias] = alias * order % 2 == 0 ? unalternating : -unalternating;
                gaussian[alias] = std::exp(-squared(number / (2 * alpha)));
            }
        }
    }

    /// The operator D along the axis.
    double derivative(ModelScheme scheme, int alias) const {
        return numbers[scheme == ModelScheme::ik ? 0 : alias];
    }

    /// G at the transverse wave number t: Eq. (8) for ik, its counterpart for ad, and Essmann et al. for
    /// spme.
    double influence(ModelScheme scheme, double t, const ByAlias& potential) const {
        if (scheme == ModelScheme::spme)
            return potential[0] / squared(splineModulus);
        double overlap = 0;
        for (int alias = -nearAliases; alias <= nearAliases; ++alias)
            overlap +=
                squared(u[alias]) * (derivative(scheme, alias) * numbers[alias] + t * t) * potential[alias];
        const double along = scheme == ModelScheme::ik ? squared(numbers[0]) * sumU2 : sumU2K2;
        return overlap / (sumU2 * (along + t * t * sumU2));
    }

    ByAlias numbers;
    ByAlias u; ///< the assignment function's transform U
    ByAlias gaussian;
    double sumU2 = 0;
    double sumU2K2 = 0;
    double splineModulus = 0;
};

} // namespace

AxisSpectrum::AxisSpectrum(ModelScheme scheme, int order, double alpha, int period) {
    using Gauss = boost::math::quadrature::gauss<double, transverseNodes>;
    const double halfRange = 3.25 * alpha; // φ has fallen to 3e-5 at twice this
    OverTransverse weights{};
    OverTransverse gaussians{};
    for (std::size_t node = 0; node < transverseNodes; ++node) {
        const double t = halfRange * (1 + (node % 2 == 0 ? 1 : -1) * Gauss::abscissa()[node / 2]);
        transverse[node] = t;
        weights[node] = halfRange * Gauss::weights()[node / 2] * t / (fullTurn * period);
        gaussians[node] = std::exp(-squared(t / (2 * alpha)));
    }

    for (int index = 0; index < period; ++index) {
        const AliasedMode mode(fullTurn * ((index + 0.5) / period - 0.5), order, alpha);
        std::array<Wave, std::size_t{2} * nearAliases> ofMode;
        for (std::size_t node = 0; node < transverseNodes; ++node) {
            const double t = transverse[node];
            ByAlias potential;
            for (int alias = -nearAliases; alias <= nearAliases; ++alias)
                potential[alias] = 2 * fullTurn * mode.gaussian[alias] * gaussians[node] /
                                   (squared(mode.numbers[alias]) + t * t);
            const double influence = mode.influence(scheme, t, potential);
            for (int alias = -nearAliases; alias < nearAliases; ++alias) {
                Wave& wave = ofMode[alias + nearAliases];
                wave.number = mode.numbers[alias];
                // The part that varies with the mesh's position: charge is spread into one alias, and force
                // gathered from the next.
                const double turning = influence * mode.u[alias] * mode.u[alias + 1];
                wave.turningAlong[node] = weights[node] * mode.derivative(scheme, alias + 1) * turning;
                wave.turningAcross[node] = weights[node] * t * turning;
                if (alias == -nearAliases) // its mirror image is not among the waves
                    continue;
                // The steady part: charge is spread into an alias and force gathered from the same, less the
                // exact force.
                const double steady = influence * squared(mode.u[alias]);
                wave.steadyAlong[node] = weights[node] * (mode.derivative(scheme, alias) * steady -
                                                          wave.number * potential[alias]);
                wave.steadyAcross[node] = weights[node] * t * (steady - potential[alias]);
            }
        }
        waves.insert(waves.end(), ofMode.begin(), ofMode.end());
    }
}

} // namespace p3m::snapshot
