#pragma once

#include "core/effects/grade.h"
#include "core/reports/case_search.h"

#include <deque>
#include <map>

namespace p3m {

/// The run has a plain Ewald sum, and the scenario sets no mesh, order or α in its place.
inline bool keepsPlainEwald(const Scenario& scenario, const Run& run) {
    return run.isPlainEwald && !scenario.method.mesh && !scenario.alpha &&
           scenario.method.order == run.method.order;
}

/// A setting, and what it delivers in one stage of a run, on the worst of the frames.
struct Assessment {
    Setting setting;
    Measurement error;
    std::optional<double> stretchedError = {}; ///< once a deformation has taken the box to its end
    /// The force error that advice goes by: the larger of those two, and on a perfect lattice the estimate
    /// too.
    double judgedError = 0;
    /// Each is the largest of the frames, with its sign, in its unitOf(). A slab has no pressure, nor an
    /// energy if its exact forces are those of a sample.
    std::optional<double> energyError = {};
    std::optional<double> pressureError = {};
    double layers = 0;             ///< a slab's part of `error`
    std::size_t pressureFrame = 0; ///< the one that has `pressureError`
    double meanPressureError = 0;  ///< over the frames
    ErrorParts parts = {};         ///< of `error`

    /// These two come on top of `pressureError`. The first is empty where the constraints are not all known.
    std::optional<double> constraintPressure = {};
    double backgroundPressure = 0;
    bool isPlainEwald = false; ///< so `setting` has no mesh that means anything
    Effects effects = {};
    /// Empty for a plain Ewald sum whose error cannot be had. `error` is then only what its engine believes.
    std::optional<Grade> grade = {};

    /// What must meet the target: the force error, or the bound on the scenario's other quantity.
    double judgedAmount() const { return setting.quantity ? setting.quantity->bound : judgedError; }
};

/// Measures settings on one set of atoms, and each only once, however many stages share them. For one thread.
class Assessor {
public:
    /// Finds exact forces that are good enough for the case's own settings and target.
    Assessor(Case prepared, const Job& job);

    const Case& prepared() const { return case_; }
    const EstimateReport& estimate() const { return estimate_; } ///< of the case's own settings
    const std::vector<Ensemble>& frames() const { return frames_; }
    const References& references() const { return references_; }
    bool isPerfectLattice() const { return isPerfectLattice_; }
    CostModel costsIn(const Run& run) const { return costs_.forRun(run); }
    bool hasAtomsOf(const Case& other) const;

    const Assessment& assess(const Setting& setting, const Run& run);
    Assessment assessPlainEwald(const Run& run) const;
    /// Whether the engine's forces would be those that are measured here, in every frame.
    bool runsAsModelled(const Method& method, const Run& run) const;

private:
    /// All that is the same in every stage.
    const Assessment& measured(Setting setting);
    const Reference& stretchedReference(const Run& run);
    Effects effectsOfError(double error, const Run& run) const;
    void addPressureAndDensity(const Run& run, Assessment& found) const;

    Case case_;
    Job job_;
    std::vector<Ensemble> frames_;
    References references_;
    CostModel costs_;
    bool isPerfectLattice_;
    EstimateReport estimate_;
    std::deque<Assessment> measured_;
    std::map<std::size_t, std::deque<Assessment>> assessed_; ///< by stage
    std::map<std::size_t, Reference> stretched_;             ///< likewise
};

} // namespace p3m
