#pragma once

#include "core/mesh/method.h"
#include "core/snapshot/axis_spectrum.h"
#include "core/snapshot/surroundings.h"

#include <array>
#include <tuple>

namespace p3m::snapshot {

/// The model's sums hold up to this hα.
inline constexpr double coarsestModelled = 1.6;

/// All that the model needs to know of a mesh calculation.
struct ModelSetting {
    /// Takes the nearest scheme that the model knows.
    ModelSetting(const Cell& cell, const Method& method, double withAlpha);

    double largestSpacing() const;
    /// How far the error between two charges extends.
    double radius() const;
    /// The same scheme and order, on equal spacings and at another α.
    ModelSetting with(double spacing, double otherAlpha) const;
    auto key() const { return std::tuple(scheme, order, spacings, alpha); }

    ModelScheme scheme;
    int order;
    std::array<double, 3> spacings{}; ///< between the mesh's planes
    double alpha;
};

/// The setting itself if the model can serve it, and else the nearest that it can.
ModelSetting withinModelRange(ModelSetting setting, const Surroundings& surroundings);

/// The logarithm of the snapshot's mesh error over that of random charges, both by the model and averaged
/// over the mesh's position. The setting must be within the model's range.
double logModelFactor(const Surroundings& surroundings, const ModelSetting& setting, const Job& job);

} // namespace p3m::snapshot
