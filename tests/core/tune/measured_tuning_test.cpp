#include "core/forces/p3m.h"
#include "core/output/tuning_words.h"
#include "core/reports/snapshot_report.h"
#include "core/reports/tuning_report.h"
#include "core/system/random.h"
#include "core/tune/judges/measured_judge.h"
#include "core/workbench/system_series.h"
#include "tests/support/engine_runs.h"
#include "tests/support/suite.h"

using namespace p3m;

// The lower bounds of 0.5 and 0.6 of a target are guards against change, fitted to the slack that the search
// allows itself today. Only the upper bounds are promised to users.
class MeasuredTuningTest : public QObject {
    Q_OBJECT

    static Scenario generated(Arrangement arrangement, double target) {
        return {.system = {.charges = {{256, 1}, {256, -1}},
                           .arrangement = arrangement,
                           .box = CellShape{{20, 20, 20}}},
                .target = target};
    }

    /// From whole force calculations, not from the validation that the tuner uses.
    static double trueError(Workbench& workbench, const SystemSettings& system, const Setting& setting) {
        const auto exact = workbench.reference(system, {}, ReferenceSum::plain);
        return test::rmsDifference(
            p3mSum(exact->charged, setting.method, setting.alpha, exact->interaction).forces, exact->forces);
    }

private slots:
    void anErrorThatIsNoNumberIsTheWorst() {
        std::array points{MeasuredPoint{.total = {1}, .energyError = -5},
                          MeasuredPoint{.total = {2}, .energyError = 3}};
        QVERIFY(worstOf(points).total.value == 2 && worstOf(points).energyError == -5);
        for (const std::size_t place : {0, 1}) {
            auto spoilt = points;
            spoilt.at(place).total.value = std::nan("");
            QVERIFY(std::isnan(worstOf(spoilt).total.value));
        }
    }

    void keepsAMarginForScatter() {
        QCOMPARE(withMargin(std::array{Measurement{1, 0.05}}), 1.1);
        QCOMPARE(withMargin(std::array{Measurement{1, 0.5}}), 1.3);
        // With two degrees of freedom, Student's quantile is (2p − 1)/√(2p(1 − p)).
        P3M_COMPARE_RELATIVE(withMargin(std::array{Measurement{0.9}, Measurement{1.0}, Measurement{1.1}}),
                             1 + 0.1 * 0.954 / std::sqrt(2 * 0.977 * 0.023) * std::sqrt(4.0 / 3), 1e-9);
        QCOMPARE(withMargin(std::array{Measurement{0.1}, Measurement{1.0}}), 1.7);
        QVERIFY(!(withMargin(std::array{Measurement{1}, Measurement{std::nan("")}}) <= 1e300));
    }

    void theMarginHoldsForAnotherFrame() {
        Random random(5);
        const auto draw = [&] { // nearly normal
            double sum = 0;
            for (int term = 0; term < 12; ++term)
                sum += random.uniform(-0.025, 0.025);
            return 1 + sum;
        };
        for (const std::size_t frames : {3U, 5U, 20U}) {
            int misses = 0;
            for (int trial = 0; trial < 2000; ++trial) {
                std::vector<Measurement> errors(frames);
                for (Measurement& error : errors)
                    error.value = draw();
                misses += draw() > withMargin(errors) ? 1 : 0;
            }
            QVERIFY2(misses > 20 && misses < 70, QByteArray::number(misses)); // 2.3% are 46
        }
    }

    void landsBetweenHalfTheTargetAndTheTarget() {
        for (const Arrangement arrangement : allArrangements)
            for (const double target : {1e-3, 1e-6}) {
                Workbench workbench;
                const Scenario scenario = generated(arrangement, target);
                const Tuning tuning = tuneScenario(workbench, scenario, TuningBasis::measured).tuning;
                QVERIFY2(tuning.best.measuredTotal > 0.6 * target, nameOf(arrangement).data());
                for (const Setting& setting : tuning.all()) {
                    const double error = trueError(workbench, scenario.system, setting);
                    QVERIFY2(error <= target && error > 0.5 * target, nameOf(arrangement).data());
                    P3M_COMPARE_RELATIVE(setting.measuredTotal.value_or(0), error, 1e-4);
                    QVERIFY(setting.cost.total() >= tuning.best.cost.total());
                }
            }
    }

    void holdsWhereTheEstimateFails() {
        Workbench workbench;
        Scenario scenario = generated(Arrangement::slab, 1e-4);
        scenario.system.box = CellShape{{20, 20, 40}};
        scenario.method.cutoff = 4;
        scenario.locks.cutoff = true;
        scenario.seeds = 2; // so the estimate is that for random charges
        const TuningReport estimated = tuneScenario(workbench, scenario, TuningBasis::estimated);
        QVERIFY(trueError(workbench, scenario.system, estimated.tuning.best) > 1.2e-4);
        QVERIFY(hasNote(estimated.estimate.notes, NoteKind::assumesRandom));
        const Setting measured = tuneScenario(workbench, scenario, TuningBasis::measured).tuning.best;
        QCOMPARE(measured.method.cutoff, 4.0);
        QVERIFY(trueError(workbench, scenario.system, measured) <= 1e-4);
    }

    void theSnapshotsEstimateIsNearlyAsGood() {
        for (const Arrangement arrangement :
             {Arrangement::slab, Arrangement::dipoles, Arrangement::polyelectrolyte})
            for (const Scheme scheme : {Scheme::ik, Scheme::spme}) {
                Workbench workbench;
                Scenario scenario = generated(arrangement, 1e-4);
                scenario.method.scheme = scheme;
                const Setting best = tuneScenario(workbench, scenario, TuningBasis::estimated).tuning.best;
                const double error = trueError(workbench, scenario.system, best);
                QVERIFY2(error > 0.6e-4 && error < 1.05e-4, QByteArray::number(error));
                P3M_COMPARE_RELATIVE(best.snapshotTotal.value_or(0), error, 0.15);
            }
    }

    void theSnapshotsFactorsSaveRounds() {
        std::array<int, 2> rounds{};
        for (const Arrangement arrangement :
             {Arrangement::slab, Arrangement::dipoles, Arrangement::clusters, Arrangement::polyelectrolyte})
            for (const double target : {1e-3, 1e-5}) {
                Workbench workbench;
                const Scenario scenario = generated(arrangement, target);
                const std::array systems{workbench.reference(scenario.system)};
                const SearchSpace space = searchSpaceOf(scenario, workbench.summary(scenario.system));
                for (const bool hinted : {false, true}) {
                    ErrorJudge judge = measuredJudgeOf(
                        systems, {}, hinted ? snapshotHintsOf(Case(workbench, scenario), {}) : ErrorHints{});
                    judge.assess = [&, assess = judge.assess](const Setting& setting, const Job& job) {
                        ++rounds.at(hinted ? 1 : 0);
                        return assess(setting, job);
                    };
                    tuneWith(std::array{JudgedSpace{space, judge}}, {target});
                }
            }
        qInfo("settings measured: %d unguided, %d guided", rounds[0], rounds[1]);
        QVERIFY(rounds[1] < rounds[0]);
    }

    void searchesOnASampleAndConfirmsInFull() {
        Workbench workbench;
        Scenario scenario{.system = {.charges = {{4500, 1}, {4500, -1}}, .box = CellShape{{45, 45, 45}}},
                          .target = 1e-3};
        const Setting best = tuneScenario(workbench, scenario, TuningBasis::measured).tuning.best;

        const double error = trueError(workbench, scenario.system, best);
        P3M_COMPARE_RELATIVE(best.measuredTotal.value_or(0), error, 1e-4);
        QVERIFY(error > 0.6e-3 && error <= 1e-3);
    }

    void aFailedConfirmationLowersTheAim() {
        Workbench workbench;
        const Scenario scenario = generated(Arrangement::random, 1e-4);
        const std::array systems{workbench.reference(scenario.system)};
        ErrorJudge judge = measuredJudgeOf(systems, {});
        judge.confirm = [&](const Setting& setting, const Job& job) {
            Judgement doubled = judge.assess(setting, job);
            doubled.bound *= 2;
            return doubled;
        };
        const JudgedSpace judged{searchSpaceOf(scenario, workbench.summary(scenario.system)), judge};
        const Setting best = tuneWith(std::array{judged}, {.target = 1e-4, .wantsAlternatives = false}).best;
        QVERIFY(best.measuredTotal > 0.3e-4 && best.measuredTotal < 0.5e-4);
    }

    void holdsOnEveryFrameAndThoseBetween() {
        Workbench workbench;
        Scenario scenario{.system = test::unevenSystems(test::sourcePath({})).back().system, .target = 1e-5};
        scenario.frames = FrameRange{12, 20, 2};
        const TuningReport report = tuneScenario(workbench, scenario, TuningBasis::measured);
        QCOMPARE(report.measuredSystems, 5U);
        QVERIFY(report.tuning.best.measuredTotal > 0.5e-5);
        scenario.frames = FrameRange{12, 20, 1};
        const SystemSeries frames(workbench, scenario);
        for (std::size_t index = 0; index < frames.size(); ++index)
            QVERIFY(trueError(workbench, frames[index], report.tuning.best) <= 1e-5);
    }

    void takesARelativeTargetOverTheRmsForce() {
        Workbench workbench;
        Scenario scenario = generated(Arrangement::clusters, 1e-5);
        scenario.relative = true;
        const TuningReport report = tuneScenario(workbench, scenario, TuningBasis::measured);
        const double share = trueError(workbench, scenario.system, report.tuning.best) /
                             workbench.reference(scenario.system)->rmsForce;
        QVERIFY(share <= 1e-5 && share > 0.5e-5);
        QVERIFY(summaryOf(report).find("rms force") != std::string::npos);
    }

    void tunesSystemsWithoutForces() {
        Workbench workbench;
        Scenario crystal = generated(Arrangement::crystal, 1e-5);
        crystal.system.generator.disorder = 0;
        Scenario lone = generated(Arrangement::random, 1e-5);
        lone.system.charges = {{1, 1}};
        for (const Scenario& scenario : {crystal, lone})
            QVERIFY(trueError(workbench, scenario.system,
                              tuneScenario(workbench, scenario, TuningBasis::measured).tuning.best) <= 1e-5);
    }
    void warnsThatALatticeHidesItsError() {
        Workbench workbench;
        Scenario scenario = generated(Arrangement::crystal, 1e-5);
        for (const double disorder : {0.0, 0.5}) {
            scenario.system.generator.disorder = disorder;
            const Notes notes = tuneScenario(workbench, scenario, TuningBasis::measured).estimate.notes;
            QCOMPARE(hasNote(notes, NoteKind::latticeCancels), disorder == 0);
        }
    }

    void refusesWithTheBestMeasuredError() {
        Workbench workbench;
        Scenario scenario = generated(Arrangement::slab, 1e-30);
        scenario.system.sums = sumsOf(scenario.system.charges); // so an Ewald sum would be refused instead
        P3M_VERIFY_REFUSED(tuneScenario(workbench, scenario, TuningBasis::measured),
                           "best error within reach is");
        scenario.system.sums.reset();

        scenario.target = 1e-6;
        scenario.method = {.mesh = MeshSize{16, 16, 16}, .order = 4, .cutoff = 9};
        scenario.locks = {true, true, true};
        const QString refusal =
            test::refusalOf([&] { tuneScenario(workbench, scenario, TuningBasis::measured); });
        QVERIFY2(refusal.contains("as measured") && refusal.contains("unlock"), qPrintable(refusal));
        scenario.target = test::numbersMatching(refusal, R"(within reach is (\S+))").at(0);
        const Setting best = tuneScenario(workbench, scenario, TuningBasis::measured).tuning.best;
        QVERIFY(best.measuredTotal <= scenario.target && best.measuredTotal > 0.7 * *scenario.target);
    }
};

P3M_TEST_SUITE(MeasuredTuningTest)
#include "measured_tuning_test.moc"
