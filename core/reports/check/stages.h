#pragma once

#include "core/reports/check/assessment.h"

namespace p3m {

/// One stage of a run, with its own settings assessed.
struct JudgedStage {
    std::size_t index = 0; ///< in Run::stages
    std::shared_ptr<const Run> run;
    std::shared_ptr<Assessor> assessor; ///< shared by the stages that have the same atoms
    Assessment present;
    std::optional<Goal> target;
    bool followsBarostat = false;
    /// The engine computes wrong forces with the present scheme, whatever is measured here.
    bool isUnsound = false;

    const Assessment& assess(const Setting& setting) const { return assessor->assess(setting, *run); }
};

/// The stages that get their mesh from the same lines of the input, so that one edit must suit them all.
struct StageGroup {
    std::vector<JudgedStage> stages =
        {}; ///< of those that are alike, one. The first is the one that the answer is about.
    std::vector<std::string> whyUnjudged = {}; ///< a sentence for each of the others

    /// One mesh and α can serve: all stages are known, have the same box, and keep it.
    bool mayPin() const;
    const JudgedStage& lead() const { return stages.front(); }
};

/// The first group has the case's own stage, with the case's settings. The other stages keep their own.
std::vector<StageGroup> judgeStages(const Case& prepared, const Job& job);

/// The engine computes wrong forces with this scheme in the run's slab.
bool isUnsoundIn(const Run& run, Scheme scheme);

} // namespace p3m
