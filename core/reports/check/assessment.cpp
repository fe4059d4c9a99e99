#include "core/reports/check/assessment.h"

#include "core/effects/constraint_virial.h"
#include "core/effects/heating.h"
#include "core/engines/run_reader.h"
#include "core/estimate/full.h"
#include "core/estimate/real_space.h"
#include "core/measure/quantity_errors.h"
#include "core/tune/judges/frames_judge.h"
#include "core/tune/judges/quantity_judge.h"

#include <algorithm>

namespace p3m {
namespace {

void keepLargest(std::optional<double>& largest, double error) {
    if (!largest || std::abs(error) > std::abs(*largest))
        largest = error;
}

/// How far one frame's pressure error lies from the mean. It is that of random charges, less where the force
/// error is less than theirs: in proportion for the cutoff's part, and with the square for the mesh's, which
/// follows S(k) and not its root. In five settings for water, that gave 0.8 to 1.7 times the scatter of 26
/// frames.
double pressureScatterOf(const Assessment& found, const Ensemble& ensemble, const Job& job) {
    Method plain = found.setting.method;
    plain.interlaced = false; // which has no estimate, and scatters no more
    const double alpha = found.setting.alpha;
    const QuantityPoint random =
        QuantityCurve(ensemble, plain, Quantity::pressure, Precision::rough).at(alpha, job);
    const double real = found.parts.real / boundedError(exactRealSpaceError(ensemble, plain.cutoff, alpha));
    const double mesh =
        found.parts.mesh / boundedError(FullEstimate(ensemble, plain, Precision::rough).at(alpha, job));
    return std::hypot(std::min(real, 1.0) * random.real.deviation,
                      squared(std::min(mesh, 1.0)) * random.mesh.deviation);
}

/// The atoms at the end of the run's deformation, which must be known.
Configuration stretched(Configuration atoms, const Run& run) {
    const Cell cell = run.deformation.value().finalCell.value();
    for (Vec3& position : atoms.positions)
        position = cell.origin() + cell.displacement(atoms.cell.toFractional(position));
    atoms.cell = cell;
    return atoms;
}

const Assessment* findIn(const std::deque<Assessment>& known, const Setting& setting) {
    const auto found = std::ranges::find_if(known, [&](const Assessment& one) {
        return one.setting.method == setting.method && one.setting.alpha == setting.alpha;
    });
    return found == known.end() ? nullptr : &*found;
}

} // namespace

Assessor::Assessor(Case prepared, const Job& job)
    : case_(std::move(prepared)), job_(job.silent()), frames_(case_.ensembles(job_)),
      references_(case_.references(job)),
      costs_(CostModel::ofCharges(references_.front()->charged, case_.system().isSlab(), job_)),
      isPerfectLattice_(case_.isPerfectLattice(job_)) {
    ForceScale scale = case_.exactScale(job_);
    // The forces that are left in a lattice come only from the rounding of its positions, and are no
    // yardstick.
    if (isPerfectLattice_ && scale.force < 0.01 * case_.ensemble().neighbourForce())
        scale = neighbourScaleOf(case_.ensemble());
    estimate_ = estimateOf(case_, scale, {}, job_);

    const Run& run = *case_.system().run();
    const double ownError = keepsPlainEwald(case_.scenario(), run)
                                ? assessPlainEwald(run).judgedError
                                : measured(settingOf(estimate_)).error.value;
    const double smallestError = 0.5 * std::min(ownError, estimate_.absoluteTarget().value_or(unbounded));
    if (needsPlainSum(*references_.front(), std::array{MeasuredPoint{.total = {smallestError}}})) {
        references_ = case_.references(job_, smallestError);
        measured_.clear();
    }
}

bool Assessor::hasAtomsOf(const Case& other) const {
    return case_.ensemble() == other.ensemble() &&
           case_.scenario().system.epsilon == other.scenario().system.epsilon &&
           std::ranges::equal(case_.configuration(job_)->positions, other.configuration(job_)->positions) &&
           case_.configuration(job_)->charges == other.configuration(job_)->charges;
}

const Assessment& Assessor::assess(const Setting& setting, const Run& run) {
    if (const Assessment* known = findIn(assessed_[run.stage], setting))
        return *known;
    Assessment found = measured(setting);
    found.setting.cost = costsIn(run).of(setting.method);
    if (run.deformation && run.deformation->finalCell) {

        found.stretchedError =
            measureErrors(stretchedReference(run), setting.method, std::array{setting.alpha}, job_)
                .front()
                .total.value;
        found.judgedError = std::max(found.judgedError, *found.stretchedError);
    }
    found.effects = effectsOfError(found.judgedError, run);
    if (const std::optional<double> temperature = found.effects.temperature) {
        const auto heatingIn = [&](const Configuration& atoms) {
            return heatingOf(atoms, run.dynamics, case_.system().units, case_.ensemble().prefactor,
                             setting.method, setting.alpha, *temperature, job_);
        };
        found.effects.heating = heatingIn(*case_.configuration(job_));
        if (found.stretchedError)
            found.effects.heating =
                std::max(found.effects.heating, heatingIn(stretched(*case_.configuration(job_), run)));
    }
    if (found.pressureError)
        addPressureAndDensity(run, found);
    found.grade = gradeOf(found.effects);
    return assessed_[run.stage].emplace_back(found);
}

Assessment Assessor::assessPlainEwald(const Run& run) const {
    const double force = case_.ensemble().neighbourForce();
    const double error = run.plainEwaldError.value_or(run.reportedError.value_or(1e-4 * force));
    // LAMMPS's belief can be three times the true error, so a mesh must be well below that. But none is asked
    // for more than an engine's own erfc can deliver.
    Assessment found{.setting = {run.method, run.alpha, error},
                     .error = {error},
                     .judgedError = std::max(run.plainEwaldError ? error : error / 4, 1e-7 * force)};
    found.isPlainEwald = true;
    if (run.plainEwaldError) {
        found.effects = effectsOfError(error, run);
        found.grade = gradeOf(found.effects);
    }
    return found;
}

bool Assessor::runsAsModelled(const Method& method, const Run& run) const {
    const auto holds = readerOf(run).runsAsModelled;
    return holds == nullptr || std::ranges::all_of(frames_, [&](const Ensemble& frame) {
               return holds(run, method, frame.cell);
           });
}

const Reference& Assessor::stretchedReference(const Run& run) {
    if (const auto known = stretched_.find(run.stage); known != stretched_.end())
        return known->second;
    const Reference& start = *references_.front();
    return stretched_[run.stage] = computeFastReference(stretched(start.charged, run), start.interaction,
                                                        case_.scenario().system.sampling, job_);
}

Effects Assessor::effectsOfError(double error, const Run& run) const {
    const double temperature =
        case_.scenario().temperature.value_or(ownTemperatureOf(run.dynamics).value_or(usualTemperature));
    if (const auto distortion = distortionOf(error, case_.system().units, temperature))
        return {.temperature = temperature, .distortion = distortion};
    // The forces in a lattice cancel, and are no yardstick for those of the run that follows.
    return {.forceShare = error / (case_.inhomogeneity(job_).isLattice() ? case_.ensemble().neighbourForce()
                                                                         : estimate_.scale.force)};
}

void Assessor::addPressureAndDensity(const Run& run, Assessment& found) const {
    const Setting& setting = found.setting;
    const SystemSummary& system = case_.system();
    const double unit = unitFactorOf(Quantity::pressure, unitsOf(system.units));
    found.backgroundPressure = backgroundPressureOf(run.engine, system, setting.alpha);
    const auto ofConstraints = [&](std::size_t frame) {
        const auto error = constraintPressureError(*references_[frame], *case_.configuration(job_, frame),
                                                   run.dynamics, setting.method, setting.alpha, job_);
        return error ? std::optional(unit * *error) : std::nullopt;
    };
    found.constraintPressure = ofConstraints(found.pressureFrame);
    if (!run.dynamics.hasBarostat || !run.dynamics.isAtomistic || hasNote(system.notes, NoteKind::vacuumGap))
        return;

    // The density follows the mean error.
    const auto frames = static_cast<double>(references_.size());
    double mean = found.meanPressureError;
    for (std::size_t frame = 0; frame < references_.size(); ++frame)
        mean += (frame == found.pressureFrame ? found.constraintPressure : ofConstraints(frame)).value_or(0) /
                frames;
    const double scatter = unit * pressureScatterOf(found, system.ensemble, job_);
    found.effects.density = densityShiftOf(mean, scatter / std::sqrt(frames), system.units);
}

const Assessment& Assessor::measured(Setting setting) {
    if (const Assessment* known = findIn(measured_, setting))
        return *known;
    const MeasuredPoint worst = worstOf(measureOnEach(setting, references_, job_));
    setting.total = worstErrorOf(setting.method, setting.alpha, frames_, job_);
    setting.measuredTotal = worst.total.value;

    Assessment found{.setting = setting,
                     .error = worst.total,
                     .judgedError =
                         isPerfectLattice_ ? std::max(worst.total.value, setting.total) : worst.total.value,
                     .layers = worst.layers.value,
                     .parts = {.real = worst.real.value, .mesh = worst.reciprocal.value}};
    if (obstacleToMeasurement(setting.method)) {
        found.energyError = worst.energyError;
        return measured_.emplace_back(found);
    }
    const Observable observable = observableOf(case_.scenario(), case_.system());
    const double pressureUnit = unitFactorOf(Quantity::pressure, unitsOf(case_.system().units));
    for (std::size_t frame = 0; frame < references_.size(); ++frame) {
        const MeasuredQuantities errors =
            measureQuantities(*references_[frame], setting.method, std::array{setting.alpha}, job_,
                              observable.potential)
                .front();
        const double pressure = errors.pressure.total() * pressureUnit;
        keepLargest(found.energyError, errors.energy.total());
        keepLargest(found.pressureError, pressure);
        found.pressureFrame = found.pressureError == pressure ? frame : found.pressureFrame;
        found.meanPressureError += pressure / static_cast<double>(references_.size());
    }
    if (observable.quantity != Quantity::force && !setting.quantity)
        found.setting = measuredJudgeOf(observable, references_, job_).assess(setting, job_).setting;
    return measured_.emplace_back(found);
}

} // namespace p3m
