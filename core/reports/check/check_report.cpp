#include "core/reports/check/check_report.h"

#include "core/engines/run_reader.h"
#include "core/measure/quantity_errors.h"
#include "core/reports/export_report.h"
#include "core/reports/snapshot_report.h"
#include "core/tune/judges/frames_judge.h"
#include "core/tune/judges/quantity_judge.h"
#include "core/tune/timed_choice.h"
#include "core/tune/timing.h"
#include "core/workbench/perfect_lattice.h"
#include "core/workbench/system_series.h"
#include "core/workbench/warnings.h"

#include <algorithm>

namespace p3m {
namespace {

/// The cost model ranks meshes to about 15% of their time, and a few per cent of a step are not worth an
/// edit.
bool savesBeyondNoise(const Setting& proposed, const Setting& present) {
    constexpr double leastShareOfStep = 0.03;
    if (proposed.timedSeconds && present.timedSeconds)
        return *proposed.timedSeconds < (1 - leastShareOfStep) * *present.timedSeconds;
    const Cost& cost = present.cost;
    return cost.total() - proposed.cost.total() >
           std::max(0.15 * cost.mesh(), leastShareOfStep * cost.total());
}

/// The gradient of an assignment function below order 3 jumps, which heats a run whatever the rms error is.
bool hasContinuousForces(const Method& method) {
    return method.order >= 3 || !differentiatesAnalytically(method.scheme);
}

class RunCheck {
public:
    RunCheck(Workbench& workbench, const Scenario& scenario, const Job& job, Ranking ranking)
        : workbench_(workbench), job_(job), ranking_(ranking), systems_(workbench, scenario, job.silent()),
          scenario_(scenario) {
        scenario_.system = systems_.front();
        scenario_.locks.cutoff = scenario_.locks.cutoff || !scenario_.freeCutoff;
        const SystemSummary system = workbench.summary(scenario_.system, job.silent());
        report_.run = system.run();
        if (scenario.method.engine != report_.run->engine)
            throw InputError("This is a run of " + std::string(titleOf(report_.run->engine)) +
                             ", and is checked for that engine alone. For another, tune or export it.");
        Method method = resolveMethod(scenario.method, system.ensemble);
        if (scenario.quantity != Quantity::force)
            requireNo(obstacleToMeasurement(method));
        const std::vector<Scheme>& soundSchemes = recordOf(report_.run->engine).slab.schemes;
        report_.isUnsound = report_.run->slab && method.scheme == report_.run->method.scheme &&
                            std::ranges::count(soundSchemes, method.scheme) == 0;
        if (report_.isUnsound)
            method.scheme = soundSchemes.front();
        requireAccepted(report_.run->engine, method, system.ensemble.cell);
        if (ranking == Ranking::timed)
            requireTimeable(report_.run->engine);
        frames_ = ensemblesOf(workbench, systems_, job.silent());
        references_ = referencesOf(workbench, systems_, job.part(0, 0.3));
        costs_ = std::make_unique<CostModel>(
            CostModel::ofCharges(references_.front()->charged, system.isSlab(), job.silent()));
        measurePresent(scenario);
    }

    CheckReport finish() {
        const bool mustChange = report_.isUnsound || !report_.meetsTarget().value_or(true);
        // A large system is searched on a sample. Only if the choice then misses is each candidate confirmed.
        for (const bool confirmsEach : {false, true}) {
            std::vector<Setting> found = candidates(mustChange, confirmsEach);
            if (ranking_ == Ranking::timed)
                found = fastestFirst(std::move(found));
            if (found.empty() || !(mustChange || savesBeyondNoise(found.front(), report_.present.setting)))
                break;
            const Assessment choice = measured(found.front());
            if (confirmsEach || report_.judgedAmount(choice) <= allowedError()) {
                propose(choice);
                break;
            }
        }
        if (!report_.proposed && mayOfferAlpha())
            report_.betterAlpha =
                betterAlphaThan(report_.present, report_.estimate, references_, frames_, job_.silent());
        job_.report(1, "Checked");
        return std::move(report_);
    }

private:
    void measurePresent(Scenario given) {
        given.system = scenario_.system;
        const Run& run = *report_.run;
        EstimateReport& estimate = report_.estimate = estimateScenario(workbench_, given, {}, job_.silent());
        const Ensemble& ensemble = estimate.system.ensemble;
        report_.frames = systems_.size();
        report_.isAsInRun = describe(estimate.method) == describe(run.method) &&
                            estimate.chosen.alpha == run.alpha && ensemble.prefactor == run.prefactor &&
                            !given.system.box && !given.system.shuffle;
        report_.isPerfectLattice = isPerfectLattice(workbench_, given.system, job_.silent());
        estimate.scale = workbench_.forceScale(given.system, job_.silent());
        // What is left of the forces in a lattice whose positions were rounded is no yardstick.
        if (report_.isPerfectLattice && estimate.scale.force < 0.01 * ensemble.neighbourForce())
            estimate.scale = neighbourScaleOf(ensemble);
        report_.present = measured(settingOf(estimate));
        const double smallestError =
            0.5 * std::min(report_.present.error.value, estimate.absoluteTarget().value_or(unbounded));
        if (needsPlainSum(*references_.front(), std::array{MeasuredPoint{.total = {smallestError}}})) {
            references_ = referencesOf(workbench_, systems_, job_.silent(), smallestError);
            report_.present = measured(settingOf(estimate));
        }
        report_.reference = references_.front();

        Warnings& warnings = estimate.warnings;
        std::erase_if(warnings,
                      [&](const std::string& one) { return std::ranges::count(run.unmodelled, one) > 0; });
        if (!given.relative)
            warnOfMissingBonds(workbench_.lacksBonds(given.system, job_.silent()), warnings);
        if (given.quantity != Quantity::pressure)
            warnOfBackgroundVirial(run.engine, ensemble, estimate.chosen.alpha, estimate.system.units,
                                   warnings);
        warnOfQuantityFloor(estimate);
        warnOfReference(*report_.reference, warnings);
        if (const auto warning =
                pairKernelWarningOf(run.engine, estimate.chosen.alpha, estimate.method.cutoff))
            warnings.push_back(*warning);
    }

    Assessment forceMeasured(Setting setting) const {
        setting.total = worstErrorOf(setting.method, setting.alpha, frames_, job_.silent());
        setting.cost = costs_->of(setting.method);
        return withMeasuredForce(setting, references_, job_.silent());
    }

    Assessment measured(const Setting& setting) const {
        return withMeasuredQuantities(forceMeasured(setting), references_, report_.estimate, job_.silent());
    }

    bool runsAsModelled(const Method& method) const {
        const auto holds = readerOf(*report_.run).runsAsModelled;
        return holds == nullptr || std::ranges::all_of(frames_, [&](const Ensemble& frame) {
                   return holds(*report_.run, method, frame.cell);
               });
    }

    bool mayOfferAlpha() const {
        return report_.isAsInRun && !report_.isPerfectLattice && scenario_.quantity == Quantity::force &&
               !scenario_.locks.alpha && runsAsModelled(report_.estimate.method);
    }

    /// One for each scheme that the run can take, plain and interlaced. A slab has its own gap, and one that
    /// suits the aim.
    std::vector<SearchSpace> spaces(double aim) const {
        const SystemSummary& system = report_.estimate.system;
        const EngineLimits accepted = limitsOf(*report_.run, system.ensemble.cell);
        LayerGauge gauge;
        if (!report_.isPerfectLattice)
            gauge = [&](const Slab& slab) { return worstLayerError(references_, slab, job_); };
        std::vector<SearchSpace> all;
        for (const Scheme scheme :
             system.isSlab() ? recordOf(report_.run->engine).slab.schemes : accepted.schemes) {
            for (const bool interlaced : {false, true}) {
                // What fails on a mesh of two points can hold on another only by chance.
                if ((interlaced && !accepted.canInterlace) ||
                    !runsAsModelled({.mesh = {2, 2, 2}, .scheme = scheme}))
                    continue;
                Scenario variant = scenario_;
                variant.method.scheme = scheme;
                variant.method.interlaced = interlaced;
                variant.locks.order = variant.locks.order || report_.run->meshServesDispersion;
                const SearchSpace own = searchSpaceOf(variant, system, frames_);
                all.push_back(withChosenGap(own, variant, system, frames_, aim, gauge));
                if (all.back().slab != own.slab)
                    all.push_back(own);
            }
        }
        return all;
    }

    /// A lattice's own error counts too, since its symmetry can also add errors up.
    Setting cheapestForLattice(const SearchSpace& space, double aim, const Job& job) const {
        // This ends: at the latest, the aim falls out of reach.
        for (double share = 1;; share *= 0.7) {
            const Setting setting =
                forceMeasured(tuneOnFrames(space, share * aim, frames_, job).best).setting;
            if (setting.measuredTotal <= aim)
                return setting;
        }
    }

    /// Timing may prefer a setting that the model puts second, so it gets the alternatives too.
    std::vector<Setting> bestIn(const SearchSpace& space, double aim, bool confirms, const Job& job) const {
        const Observable observable = observableOf(scenario_, report_.estimate.system);
        const bool isOfForce = observable.quantity == Quantity::force;
        if (report_.isPerfectLattice && isOfForce)
            return {cheapestForLattice(space, aim, job)};
        ErrorJudge judge =
            isOfForce
                ? measuredJudgeOf(references_, space.slab,
                                  snapshotHintsOf(workbench_, scenario_.system, space.slab, job.silent()),
                                  job)
                : measuredJudgeOf(observable, references_, job);
        if (!confirms)
            judge.confirm = nullptr;
        const SearchSpace narrowest = inNarrowestCell(space, references_);
        if (ranking_ == Ranking::timed && !judge.confirm)
            return tuneWith(judge, narrowest, aim, job).all();
        return {cheapestWith(judge, narrowest, aim, job)};
    }

    /// A mesh that serves dispersion too never gets coarser, since that error is not measured.
    std::vector<Setting> soundIn(SearchSpace space, double aim, bool confirms, const Job& job) const {
        std::vector<Setting> best = bestIn(space, aim, confirms, job);
        if (!report_.run->meshServesDispersion)
            return best;
        const MeshSize& present = report_.present.setting.method.mesh;
        std::erase_if(best, [&](const Setting& setting) {
            return !std::ranges::equal(setting.method.mesh, present, std::greater_equal());
        });
        space.mesh = present;
        return best.empty() ? bestIn(space, aim, confirms, job) : best;
    }

    /// In the scenario's quantity.
    double allowedError() const {
        const EstimateReport& estimate = report_.estimate;
        return scenario_.target ? aimFor(*scenario_.target * estimate.divisor(), scenario_, estimate.system)
                                : report_.judgedAmount(report_.present);
    }

    /// The best of each space, by cost. Where the present settings will do, there may be none.
    std::vector<Setting> candidates(bool mustChange, bool confirmsEach) const {
        const double aim = allowedError();
        const std::vector<SearchSpace> all = spaces(aim);
        const Job searching = job_.part(0.35, ranking_ == Ranking::timed ? 0.6 : 1);
        const auto count = static_cast<double>(all.size());
        std::vector<Setting> found;
        std::optional<OutOfReach> nearestMiss;
        for (std::size_t index = 0; index < all.size() && aim > 0; ++index) {
            const Job job =
                searching.part(static_cast<double>(index) / count, static_cast<double>(index + 1) / count);
            try {
                for (const Setting& setting : soundIn(all[index], aim, confirmsEach, job))
                    if (runsAsModelled(setting.method) && hasContinuousForces(setting.method))
                        found.push_back(setting);
            } catch (const OutOfReach& miss) {
                if (!nearestMiss || miss.bestError() < nearestMiss->bestError())
                    nearestMiss = miss;
            }
        }
        if (found.empty() && mustChange && nearestMiss && scenario_.target)
            refuseTarget(*nearestMiss, report_.estimate);
        std::ranges::stable_sort(found, {}, [](const Setting& setting) { return setting.cost.total(); });
        return found;
    }

    /// Times the first few, and the present settings beside them.
    std::vector<Setting> fastestFirst(std::vector<Setting> settings) {
        constexpr std::size_t mostTimed = 5;
        settings.resize(std::min(settings.size(), mostTimed));
        settings.push_back(report_.present.setting);
        settings = withTimes(std::move(settings), report_.run->engine,
                             *workbench_.configuration(scenario_.system, job_.silent()), job_.part(0.6, 1));
        report_.present.setting = settings.back();
        settings.pop_back();
        std::ranges::stable_sort(settings, {}, &Setting::timedSeconds);
        return settings;
    }

    void propose(const Assessment& proposed) {
        report_.proposed = proposed;
        ExportRequest request = exportRequestOf(report_.estimate, proposed.setting);
        request.error = report_.judgedError(proposed);
        request.allowedError = proposed.setting.quantity ? 0 : allowedError();
        request.errorIsMeasured = request.error == proposed.error.value;
        report_.input = exportTo(report_.run->engine, request);
        Warnings fresh = report_.input.warnings;
        std::erase_if(fresh, [&](const std::string& one) {
            return std::ranges::count(report_.run->unmodelled, one) > 0;
        });
        mergeWarnings(fresh, report_.estimate.warnings);
    }

    Workbench& workbench_;
    const Job& job_;
    Ranking ranking_;
    SystemSeries systems_;
    Scenario scenario_; ///< of the first frame, with all that the search keeps locked
    std::vector<Ensemble> frames_;
    References references_;
    std::unique_ptr<const CostModel> costs_;
    CheckReport report_;
};

} // namespace

double CheckReport::judgedError(const Assessment& checked) const {
    return isPerfectLattice ? std::max(checked.error.value, checked.setting.total) : checked.error.value;
}

double CheckReport::judgedAmount(const Assessment& checked) const {
    return checked.setting.quantity ? checked.setting.quantity->bound : judgedError(checked);
}

std::optional<bool> CheckReport::meetsTarget() const {
    const std::optional<double>& target = estimate.scenario.target;
    if (!target)
        return std::nullopt;
    return !isUnsound &&
           judgedAmount(present) <= aimFor(*target * estimate.divisor(), estimate.scenario, estimate.system);
}

CheckReport checkRun(Workbench& workbench, const Scenario& scenario, const Job& job, Ranking ranking) {
    if (!scenario.system.snapshot || scenario.system.snapshot->run.empty())
        throw InputError("A check needs a run. " + askForRun() +
                         " For a snapshot alone, validate measures the settings that you give.");
    return RunCheck(workbench, scenario, job, ranking).finish();
}

Scenario withProposal(const CheckReport& report) {
    const Scenario& checked = report.estimate.scenario;
    if (!report.proposed)
        return checked;
    const std::string name = "Your settings";
    Scenario scenario = withSetting(checked, report.proposed->setting);
    std::erase_if(scenario.pins, [&](const Pin& pin) { return pin.name == name; });
    if (scenario.pins.size() < mostPins)
        scenario.pins.push_back({name, checked.system, checked.method, report.present.setting.alpha});
    return scenario;
}

} // namespace p3m
