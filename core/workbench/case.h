#pragma once

#include "core/measure/quantity_bound.h"
#include "core/measure/validation.h"
#include "core/snapshot/system_estimate.h"
#include "core/workbench/resolved_method.h"
#include "core/workbench/system_series.h"

#include <limits>

namespace p3m {

using References = std::vector<std::shared_ptr<const Reference>>;

/// A curve, and the exact forces that it was measured against.
struct CurveAndReference {
    std::shared_ptr<const Reference> reference;
    std::vector<MeasuredPoint> curve;
};

/// How much of a scenario a Case takes in.
struct CaseScope {
    bool coversSeries = true; ///< all its frames or seeds, and not only the one that it shows
    /// Otherwise generated charges are only counted, and relative errors are over the force between
    /// neighbours.
    bool placesCharges = true;
    ReferenceSum sum = ReferenceSum::fast; ///< the plain one is taken anyway for an error that needs it
};

/// A Scenario that has been checked, with its files read and its method resolved. It never changes, and every
/// report follows from one. What takes long is computed when it is asked for, and the Workbench remembers it.
/// Where it covers several systems, all that is not said otherwise is about the first.
class Case {
public:
    /// Throws an InputError for an impossible scenario. The workbench must outlive the case.
    Case(Workbench& workbench, const Scenario& scenario, const Job& job = {}, const CaseScope& scope = {});

    /// The same systems with another method and α.
    Case with(const GivenMethod& method, std::optional<double> alpha) const;

    /// Another stage of the same run, with that stage's own settings.
    Case ofStage(std::size_t stage, const Job& job = {}) const;

    const Scenario& scenario() const { return scenario_; }
    const SystemSeries& systems() const { return systems_; }
    const SystemSummary& system() const { return system_; }
    const Ensemble& ensemble() const { return system_.ensemble; }
    const Method& method() const { return method_; }

    /// The cells and charges of all systems, in order. One that repeats the one before is left out.
    std::vector<Ensemble> ensembles(const Job& job = {}) const;
    Ensemble ensembleOf(std::size_t index, const Job& job = {}) const;
    /// The system's seed, or its frame counted from 0.
    std::int64_t numberOf(std::size_t index, const Job& job = {}) const;
    /// The exact forces of all systems, held at once. They are exact enough to measure `smallestError`.
    References references(const Job& job = {},
                          double smallestError = std::numeric_limits<double>::infinity()) const;
    /// The method's errors in one system. If the reference proves too rough for them, they are measured again
    /// against the plain sum, of which the listener does not hear.
    CurveAndReference measure(std::size_t index, std::span<const double> alphas, const Job& job = {},
                              const PointListener& onPoint = {}) const;

    /// What relative errors are over, where nothing is measured: see needsExactForces().
    ForceScale scale(const Job& job = {}) const;
    ForceScale exactScale(const Job& job = {}) const { return workbench_->forceScale(first(), job); }

    std::shared_ptr<const Configuration> configuration(const Job& job = {}, std::size_t index = 0) const {
        return workbench_->configuration(systems_[index], job);
    }
    Inhomogeneity inhomogeneity(const Job& job = {}) const { return workbench_->inhomogeneity(first(), job); }
    bool lacksBonds(const Job& job = {}) const { return workbench_->lacksBonds(first(), job); }
    double layerError(const Slab& slab, const Job& job = {}) const {
        return workbench_->layerError(first(), slab, job);
    }
    SystemEstimate snapshotEstimate(const std::optional<Slab>& slab, const Job& job = {}) const;
    /// Why the charges of a generated system have no places, if so.
    std::optional<std::string> obstacleToPlacing(const Job& job = {}) const;
    /// Advice and tuning rest on the snapshot's estimate, and not on that for random charges: the system
    /// hasStructure(), and is no lattice, whose errors cancel only until it melts.
    bool followsSnapshot(const Job& job = {}) const;
    /// The charges sit on a lattice without thermal motion, as at the start of many runs.
    bool isPerfectLattice(const Job& job = {}) const;

private:
    const SystemSettings& first() const { return systems_.front(); }

    Workbench* workbench_;
    CaseScope scope_;
    Scenario scenario_;
    SystemSeries systems_;
    SystemSummary system_;
    Method method_;
};

/// The scenario's errors are relative to its exact forces, so that even an estimate needs an Ewald sum.
bool needsExactForces(const Scenario& scenario);

/// The system's run, if the scenario's engine is that run's. Otherwise null.
std::shared_ptr<const Run> runFor(const Scenario& scenario, const SystemSummary& system);

/// The scenario's quantity, with the pair potential of its run or engine.
Observable observableOf(const Scenario& scenario, const SystemSummary& system);

} // namespace p3m
