#pragma once

#include <array>
#include <vector>

namespace p3m::snapshot {

/// The schemes that the model knows.
enum class ModelScheme { ik, ad, spme };

inline constexpr std::size_t transverseNodes = 30;
using OverTransverse = std::array<double, transverseNodes>;

/// The error of the force between two unit charges in Fourier space, for a mesh that is discrete along one
/// axis alone and has spacing 1. It is the term of Eq. (22) before squaring, split by how it depends on the
/// mesh's position: a steady part, and a part that turns once as the mesh moves by one spacing.
struct AxisSpectrum {
    /// `period` is the even number of spacings after which the error repeats along the axis.
    AxisSpectrum(ModelScheme scheme, int order, double alpha, int period);

    /// One wave number along the axis. The values hold the weights of the integral over all waves.
    struct Wave {
        double number = 0;
        OverTransverse steadyAlong{};
        OverTransverse steadyAcross{};
        OverTransverse turningAlong{};
        OverTransverse turningAcross{};
    };
    OverTransverse transverse{}; ///< the wave numbers across the axis
    std::vector<Wave> waves;
};

} // namespace p3m::snapshot
