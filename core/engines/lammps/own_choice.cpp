// The rules are those of set_grid_global, adjust_gewald and final_accuracy in LAMMPS's src/KSPACE/pppm.cpp.
// They are followed step by step, since where each search stops decides the result.
#include "core/engines/lammps/own_choice.h"

#include "core/engines/lammps/box_change.h"
#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/own_mesh_error.h"
#include "core/estimate/analytic.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m::engines::lammps {
namespace {

/// LAMMPS's estimate of the rms force error from its table of the real-space force.
double tableError(int bits, const EstimatedSystem& system, double cutoff) {
    // For 6 to 16 bits, from estimate_table_accuracy in LAMMPS's src/kspace.cpp.
    constexpr std::array precisions{6.99e-3, 1.78e-3, 4.72e-4, 1.17e-4, 2.95e-5, 7.41e-6,
                                    1.76e-6, 9.28e-7, 7.46e-7, 7.32e-7, 7.30e-7};
    if (bits == 0)
        return 0;
    return precisions.at(std::clamp(bits, 6, 16) - 6) * system.chargeStrength /
           std::sqrt(system.atoms * cutoff * system.cell.volume());
}

class Chooser {
public:
    Chooser(const ScriptState& settings, UnitSystem units, const EstimatedSystem& system, const Job& job)
        : kspace_(settings.kspace), system_(system), job_(job), cell_(uprightCell(system.cell)),
          cutoff_(settings.pair.cutoff),
          accuracy_(askedErrorOf(kspace_, units)), lengths_{cell_.vector(0).x, cell_.vector(1).y,
                                                            cell_.vector(2).z * kspace_.slab.value_or(1)},
          sumsModes_(kspace_.scheme == Scheme::ad || kspace_.isStaggered() ||
                     kspace_.family.starts_with("pppm/disp")) {}

    MeshChoice choose(int tableBits) const {
        if (accuracy_ <= 0 && !(kspace_.alpha && kspace_.mesh))
            kspace_.style.failExpecting("an accuracy above 0", 2);
        double alpha = kspace_.alpha ? *kspace_.alpha : firstAlpha();
        if (kspace_.isEwald())
            return ewaldChoice(alpha, tableBits);
        MeshSize mesh = kspace_.mesh ? *kspace_.mesh
                        : sumsModes_ ? meshByShrinking(alpha)
                                     : meshByAxis(alpha);
        if (!kspace_.mesh && system_.cell.hasTiltFactors())
            mesh = scaledForTilt(mesh);
        for (int& points : mesh)
            points = countOf(nextSmoothCount(points));
        if (!kspace_.alpha)
            alpha = balancedAlpha(alpha, mesh);
        MeshChoice choice{alpha, mesh, kspace_.order};
        if (!sumsModes_ || pointCount(mesh) <= limits::summedMeshPoints)
            choice.reportedError =
                std::hypot(realError(alpha), meshError(alpha, mesh), tableError(tableBits, system_, cutoff_));
        if (choice.reportedError && !std::isfinite(*choice.reportedError))
            choice.reportedError.reset();
        return choice;
    }

    /// As Ewald::init in ewald.cpp, before it allows for a tilt.
    std::array<int, 3> highestWaves(double alpha) const {
        if (kspace_.highestWaves)
            return *kspace_.highestWaves;
        std::array highest{1, 1, 1};
        for (std::size_t axis = 0; axis < 3; ++axis)
            while (waveError(alpha, highest[axis], axis) > accuracy_)
                highest[axis] = countOf(highest[axis] + 1);
        return highest;
    }

private:
    /// Petersen's estimate for an Ewald sum that ends at this wave.
    double waveError(double alpha, int highest, std::size_t axis) const {
        return 2 * system_.chargeStrength * alpha / lengths_[axis] /
               std::sqrt(std::numbers::pi * highest * system_.atoms) *
               std::exp(-squared(std::numbers::pi * highest / (alpha * lengths_[axis])));
    }

    MeshChoice ewaldChoice(double alpha, int tableBits) const {
        const std::array<int, 3> highest = highestWaves(alpha);
        double sum = 0;
        for (std::size_t axis = 0; axis < 3; ++axis)
            sum += squared(waveError(alpha, highest[axis], axis));
        return {.alpha = alpha,
                .reportedError = std::hypot(realError(alpha) / std::sqrt(kspace_.slab.value_or(1)),
                                            std::sqrt(sum / 3), tableError(tableBits, system_, cutoff_))};
    }

    /// Kolafa and Perram's, over the height without a slab's padding.
    double realError(double alpha) const {
        return 2 * system_.chargeStrength * std::exp(-squared(alpha * cutoff_)) /
               std::sqrt(system_.atoms * cutoff_ * cell_.volume());
    }

    /// Deserno and Holm's series, for a cube of this axis's length.
    double axisError(double alpha, double spacing, std::size_t axis) const {
        double series = 0;
        for (int term = 0; term < kspace_.order; ++term)
            series +=
                errorCoefficient(kspace_.order, term) * std::pow(spacing * alpha, 2 * (kspace_.order + term));
        return system_.chargeStrength / squared(lengths_[axis]) *
               std::sqrt(alpha * lengths_[axis] * std::sqrt(2 * std::numbers::pi) * series / system_.atoms);
    }

    double meshError(double alpha, const MeshSize& mesh) const {
        if (sumsModes_) {
            if (pointCount(mesh) > limits::summedMeshPoints)
                kspace_.style.askForLog(
                    "LAMMPS's choice would take too long to follow on a mesh beyond 256³");
            const Method method{mesh, kspace_.order, cutoff_, kspace_.scheme, kspace_.isStaggered()};
            return std::sqrt(ownModeSum(lengths_, method, alpha, job_) / system_.atoms) *
                   system_.chargeStrength / (lengths_.x * lengths_.y * lengths_.z);
        }
        Vec3 densities; // of mesh points along x, y and z
        for (std::size_t axis = 0; axis < 3; ++axis)
            densities += mesh[axis] * cell_.reciprocal(axis);
        densities.z /= kspace_.slab.value_or(1);
        double sum = 0;
        for (std::size_t axis = 0; axis < 3; ++axis)
            sum += squared(axisError(alpha, 1 / densities[axis], axis));
        return std::sqrt(sum / 3);
    }

    double firstAlpha() const {
        const double share = accuracy_ / realError(0);
        const double alpha =
            (share >= 1 ? 1.35 - 0.15 * std::log(accuracy_) : std::sqrt(-std::log(share))) / cutoff_;
        return requireFound(alpha);
    }

    /// The test lags one step behind the count, so the mesh comes out a little finer than needed.
    MeshSize meshByAxis(double alpha) const {
        MeshSize mesh;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            double spacing = 1 / alpha;
            mesh[axis] = countOf(lengths_[axis] / spacing) + 1;
            for (double error = axisError(alpha, spacing, axis); error > accuracy_;) {
                error = axisError(alpha, spacing, axis);
                mesh[axis] = countOf(mesh[axis] + 1);
                spacing = lengths_[axis] / mesh[axis];
            }
        }
        return mesh;
    }

    MeshSize meshByShrinking(double alpha) const {
        constexpr int mostSteps = 500;
        double spacing = 4 / alpha;
        for (int step = 0; step <= mostSteps; ++step, spacing *= 0.95) {
            MeshSize mesh;
            for (std::size_t axis = 0; axis < 3; ++axis)
                mesh[axis] = std::max(countOf(lengths_[axis] / spacing), 2);
            if (meshError(alpha, mesh) <= accuracy_)
                return mesh;
        }
        kspace_.style.fail("LAMMPS finds no mesh for this accuracy");
    }

    MeshSize scaledForTilt(const MeshSize& mesh) const {
        const Vec3 densities{mesh[0] / cell_.vector(0).x, mesh[1] / cell_.vector(1).y,
                             mesh[2] / cell_.vector(2).z};
        MeshSize scaled;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const Vec3& edge = cell_.vector(axis);
            scaled[axis] =
                countOf(dot({std::abs(edge.x), std::abs(edge.y), std::abs(edge.z)}, densities)) + 1;
        }
        return scaled;
    }

    /// Newton's method. Its tolerance is in force units, so at a tight accuracy it stops after one step.
    double balancedAlpha(double alpha, const MeshSize& mesh) const {
        constexpr double step = 1e-6;
        constexpr double tolerance = 1e-5;
        const auto imbalanceAt = [&](double at) { return realError(at) - meshError(at, mesh); };
        double imbalance = imbalanceAt(alpha);
        for (int round = 0; round < 100; ++round) {
            alpha = requireFound(alpha - imbalance * step / (imbalanceAt(alpha + step) - imbalance));
            imbalance = imbalanceAt(alpha);
            if (std::abs(imbalance) < tolerance)
                return alpha;
        }
        return requireFound(0);
    }

    double requireFound(double alpha) const {
        if (!(alpha >= limits::smallestMagnitude && alpha <= limits::largestMagnitude))
            kspace_.style.askForLog("LAMMPS's rule finds no α for these settings");
        return alpha;
    }

    int countOf(double points) const {
        if (!(points <= limits::meshPerAxis))
            kspace_.style.fail("these settings lead to a mesh beyond the limit of " +
                               std::to_string(limits::meshPerAxis) + " points on an axis");
        return static_cast<int>(points);
    }

    const KspaceSettings& kspace_;
    const EstimatedSystem& system_;
    const Job& job_;
    Cell cell_;
    double cutoff_;
    double accuracy_;
    Vec3 lengths_; ///< that the mesh spans
    bool sumsModes_;
};

} // namespace

double twoChargeForce(UnitSystem units) {
    const double charge = units == UnitSystem::si      ? 1.6021765e-19
                          : units == UnitSystem::cgs   ? 4.8032044e-10
                          : units == UnitSystem::micro ? 1.6021765e-7
                                                       : 1;
    const double angstrom = 0.1 / unitsOf(units).nanometres.value_or(0.1);
    return unitsOf(units).prefactor * squared(charge / angstrom);
}

double askedErrorOf(const KspaceSettings& kspace, UnitSystem units) {
    return kspace.absoluteAccuracy.value_or(kspace.relativeAccuracy * twoChargeForce(units));
}

void chooseSlabFactor(ScriptState& settings, UnitSystem units, const Cell& cell) {
    KspaceSettings& kspace = settings.kspace;
    if (!kspace.choosesSlab)
        return;
    // The gap over which the longest lateral wave decays to the accuracy, or else the screening cloud.
    const Cell upright = uprightCell(cell);
    const double decay = -std::log(askedErrorOf(kspace, units) / twoChargeForce(units));
    const double gap = std::max(upright.vector(0).x, upright.vector(1).y) * decay / (2 * std::numbers::pi);
    const double cloud = kspace.alpha ? std::sqrt(decay) / *kspace.alpha : 1.5 * settings.pair.cutoff;
    if (!(gap >= cloud && gap < limits::cellAspect * upright.vector(2).z))
        kspace.style.fail(
            "the factor that slab auto gives in this box is not known. Write the one that LAMMPS's "
            "log reports in place of auto");
    kspace.slab = 1 + gap / upright.vector(2).z;
}

std::array<int, 3> ewaldWavesOf(const ScriptState& settings, UnitSystem units, const EstimatedSystem& system,
                                double alpha) {
    return Chooser(settings, units, system, {}).highestWaves(alpha);
}

MeshChoice ownChoice(const ScriptState& settings, UnitSystem units, const EstimatedSystem& system,
                     const Job& job) {
    const KspaceSettings& kspace = settings.kspace;
    constexpr std::array known{"pppm",           "pppm/cg",   "pppm/stagger",
                               "pppm/tip4p",     "pppm/disp", "pppm/disp/tip4p",
                               "pppm/electrode", "ewald",     "ewald/disp"};
    if ((std::ranges::count(known, kspace.family) == 0 || kspace.isWire) && !(kspace.alpha && kspace.mesh))
        kspace.style.askForLog("it is not known how the style " + inQuotes(kspace.family) +
                               " chooses α and its mesh");
    return Chooser(settings, units, system, job).choose(settings.tableBits);
}

bool tableMatters(int bits, const EstimatedSystem& system, double cutoff, double error, double allowed) {
    return std::hypot(error, tableError(bits, system, cutoff)) > std::max(1.01 * error, allowed);
}

} // namespace p3m::engines::lammps
