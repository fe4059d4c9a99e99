#pragma once

#include "core/reports/case_search.h"

#include <deque>

namespace p3m {

/// A setting, and what it delivers on the worst of the frames.
struct Assessment {
    Setting setting;
    Measurement error;
    /// The force error that advice goes by: the measured one, or on a perfect lattice the estimate if that is
    /// larger.
    double judgedError = 0;
    /// Each is the largest of the frames, with its sign, in its unitOf(). A slab has no pressure, nor an
    /// energy if its exact forces are those of a sample.
    std::optional<double> energyError = {};
    std::optional<double> pressureError = {};
    double layers = 0; ///< a slab's part of `error`

    /// What must meet the target: the force error, or the bound on the scenario's other quantity.
    double judgedAmount() const { return setting.quantity ? setting.quantity->bound : judgedError; }
};

/// Measures settings on the frames of a run, and each only once. For one thread.
class Assessor {
public:
    /// Finds the exact forces, and assesses the case's own settings.
    Assessor(Case prepared, const Job& job);

    const Case& prepared() const { return case_; }
    const Run& run() const { return *case_.system().run(); }
    /// Of the case's own settings.
    const EstimateReport& estimate() const { return estimate_; }
    const Assessment& present() const { return assessed_.front(); }
    const std::vector<Ensemble>& frames() const { return frames_; }
    const References& references() const { return references_; }
    bool isPerfectLattice() const { return isPerfectLattice_; }

    const Assessment& assess(const Setting& setting);
    /// Whether the engine's forces would be those that are measured here, in every frame.
    bool runsAsModelled(const Method& method) const;

private:
    Assessment measure(Setting setting) const;

    Case case_;
    Job job_;
    std::vector<Ensemble> frames_;
    References references_;
    CostModel costs_;
    bool isPerfectLattice_;
    EstimateReport estimate_;
    std::deque<Assessment> assessed_;
};

} // namespace p3m
