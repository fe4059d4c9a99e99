#include "core/workbench/case.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/workbench/opening.h"

#include <cmath>
#include <set>

namespace p3m {
namespace {

const Scenario& checked(const Scenario& scenario) {
    requireValid(scenario);
    return scenario;
}

} // namespace

Case::Case(Workbench& workbench, const Scenario& scenario, const Job& job, const CaseScope& scope)
    : workbench_(&workbench), scope_(scope), scenario_(checked(scenario)),
      systems_(scope.coversSeries ? SystemSeries(workbench, scenario, job) : SystemSeries(scenario.system)),
      system_(workbench.summary(first(), job)), method_(resolveMethod(scenario.method, ensemble())) {}

Case Case::with(const GivenMethod& method, std::optional<double> alpha) const {
    Case changed = *this;
    changed.scenario_.method = method;
    changed.scenario_.alpha = alpha;
    changed.method_ = resolveMethod(method, ensemble());
    return changed;
}

Case Case::ofStage(std::size_t stage, const Job& job) const {
    Scenario other = scenario_;
    other.system.snapshot.value().runOptions.stage = static_cast<std::int64_t>(stage);
    other.system.box.reset();
    return {*workbench_, withRunSettings(*workbench_, other, job), job, scope_};
}

std::vector<Ensemble> Case::ensembles(const Job& job) const {
    std::vector<Ensemble> all{ensemble()};
    // A seed changes neither the cell nor the charges.
    for (std::size_t index = 1; index < systems_.size() && first().snapshot; ++index) {
        systems_.partOf(job, index).report(0, "Reading frames");
        if (const Ensemble next = ensembleOf(index, job.silent()); next != all.back())
            all.push_back(next);
    }
    return all;
}

Ensemble Case::ensembleOf(std::size_t index, const Job& job) const {
    return index == 0 ? ensemble() : workbench_->summary(systems_[index], job).ensemble;
}

std::int64_t Case::numberOf(std::size_t index, const Job& job) const {
    const SystemSettings system = systems_[index];
    if (!system.snapshot)
        return static_cast<std::int64_t>(system.generator.seed);
    const std::int64_t frame = system.snapshot->frame;
    return frame >= 0 ? frame : frame + static_cast<std::int64_t>(workbench_->frameCount(system, job));
}

References Case::references(const Job& job, double smallestError) const {
    const std::size_t count = systems_.size();
    if (count > 1 &&
        static_cast<double>(count) * static_cast<double>(ensemble().charges.charged) > limits::particles)
        throw InputError("Tuning on " + std::to_string(count) + " systems would hold more than " +
                         std::to_string(limits::particles) + " charges at once: take fewer frames or seeds.");
    References all(count);
    for (std::size_t index = 0; index < count; ++index) {
        all[index] = workbench_->reference(systems_[index], systems_.partOf(job, index), scope_.sum);
        if (needsPlainSum(*all[index], std::array{MeasuredPoint{.total = {smallestError}}}))
            all[index] = workbench_->reference(systems_[index], job.silent(), ReferenceSum::plain);
    }
    return all;
}

CurveAndReference Case::measure(std::size_t index, std::span<const double> alphas, const Job& job,
                                const PointListener& onPoint) const {
    const double referenceShare = alphas.size() > 5 ? 0.35 : 0.75; // of the time, roughly
    CurveAndReference measured{
        workbench_->reference(systems_[index], job.part(0, referenceShare), scope_.sum)};
    measured.curve =
        measureErrors(*measured.reference, method_, alphas, job.part(referenceShare, 1), onPoint);
    if (needsPlainSum(*measured.reference, measured.curve)) {
        job.report(1, "Taking the plain Ewald sum, for so small an error");
        measured.reference = workbench_->reference(systems_[index], job.silent(), ReferenceSum::plain);
        measured.curve = measureErrors(*measured.reference, method_, alphas, job.silent());
    }
    return measured;
}

ForceScale Case::scale(const Job& job) const {
    return scope_.placesCharges && needsExactForces(scenario_) ? exactScale(job)
                                                               : neighbourScaleOf(ensemble());
}

SystemEstimate Case::snapshotEstimate(const std::optional<Slab>& slab, const Job& job) const {
    return {ensemble(), workbench_->snapshotEstimate(first(), slab, job),
            slab ? layerError(*slab, job.silent()) : 0};
}

std::optional<std::string> Case::obstacleToPlacing(const Job& job) const {
    constexpr std::int64_t mostPlaced = 2'000'000; // more would hold up an estimate that is otherwise instant
    if (first().snapshot)
        return std::nullopt;
    if (!first().sums && particleCount(first().charges) > mostPlaced)
        return "For the estimate of a generated system, at most " + std::to_string(mostPlaced) +
               " particles are placed.";
    try {
        configuration(job);
        return std::nullopt;
    } catch (const InputError& error) {
        return error.what();
    }
}

bool Case::followsSnapshot(const Job& job) const {
    return hasStructure(first()) && !obstacleToPlacing(job) && !inhomogeneity(job).isLattice();
}

bool Case::isPerfectLattice(const Job& job) const {
    // Equivalent sites feel forces of one size, where thermal motion spreads them over hundreds of these
    // steps.
    const double step = 1e-3 * ensemble().neighbourForce();
    const auto reference = workbench_->reference(first(), job);
    std::set<double> sizes;
    for (const Vec3& force : reference->forces)
        sizes.insert(std::round(norm(force) / step));
    constexpr std::size_t mostKindsOfSite = 16;
    return sizes.size() <= mostKindsOfSite && 4 * sizes.size() <= reference->forces.size() &&
           inhomogeneity(job).isLattice();
}

bool needsExactForces(const Scenario& scenario) {
    return scenario.relative && (scenario.system.snapshot || !scenario.system.sums);
}

std::shared_ptr<const Run> runFor(const Scenario& scenario, const SystemSummary& system) {
    const std::shared_ptr<const Run> run = system.run();
    return run && run->engine == scenario.method.engine ? run : nullptr;
}

Observable observableOf(const Scenario& scenario, const SystemSummary& system) {
    Observable observable{scenario.quantity, CutoffShift::truncated,
                          unitFactorOf(scenario.quantity, unitsOf(system.units))};
    if (const auto run = runFor(scenario, system))
        observable.potential = run->potential;
    else if (scenario.method.engine)
        observable.potential = recordOf(*scenario.method.engine).potential;
    return observable;
}

} // namespace p3m
