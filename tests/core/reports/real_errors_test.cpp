#include "core/output/verdict.h"
#include "core/reports/snapshot_report.h"
#include "core/scenario/saved/exploration.h"
#include "core/tune/landscape.h"
#include "core/workbench/scenario_edits.h"
#include "tests/support/engine_runs.h"
#include "tests/support/suite.h"

#include <algorithm>

namespace p3m::test {

/// A scenario's snapshot estimate, slab, energy and pressure, and its fast reference.
class RealErrorsTest : public QObject {
    Q_OBJECT

    static Scenario placed(Arrangement arrangement, const CellShape& box = {{20, 20, 20}}) {
        return {.system = {.charges = {{300, 1}, {300, -1}}, .arrangement = arrangement, .box = box}};
    }

    static Scenario wideSlab() {
        Scenario scenario = placed(Arrangement::random, {{30, 30, 6}});
        scenario.system.periodicity = Periodicity::xy;
        return scenario;
    }

    static bool anySays(const std::vector<std::string>& sentences, const std::string& words) {
        return std::ranges::any_of(
            sentences, [&](const std::string& one) { return one.find(words) != std::string::npos; });
    }

    Workbench workbench_;

private slots:
    void theSnapshotFollowsTheMeasurement() {
        Scenario slab = placed(Arrangement::slab);
        slab.system.periodicity = Periodicity::xy;
        slab.method.slabFactor = 2;
        for (const Scenario& scenario :
             {placed(Arrangement::dipoles), placed(Arrangement::polyelectrolyte), slab}) {
            const ValidationReport report = validateScenario(workbench_, scenario);
            EstimateReport estimate = report.estimate;
            const SnapshotCurve snapshot =
                estimate.snapshot.emplace(estimateSnapshot(Case(workbench_, scenario), estimate));
            for (std::size_t index = 5; index < report.measured.size(); ++index)
                P3M_COMPARE_RELATIVE(snapshot.curve[index].errors.value_or(SnapshotErrors{}).total,
                                     report.measured[index].total.value, 0.15);
            P3M_COMPARE_RELATIVE(snapshot.optimum.value_or(OperatingPoint{}).total,
                                 report.comparison.measuredBest.total, 0.1);
            QVERIFY(verdictOf(estimate).headline.starts_with("Estimated for this snapshot"));
        }
    }

    void adviceIgnoresTheSnapshotOfALattice() {
        Scenario crystal = placed(Arrangement::crystal);
        crystal.system.charges = {{256, 1}, {256, -1}};
        crystal.system.generator.disorder = 0;
        crystal.target = 1e-4;
        QVERIFY(tuneScenario(workbench_, crystal, TuningBasis::estimated).tuning.best.total <= 1e-4);
        QVERIFY(
            !estimateSnapshot(Case(workbench_, crystal), estimateScenario(workbench_, crystal)).guidesAdvice);
    }

    void saysWhyTheSnapshotHasNoValue() {
        Scenario narrow = wideSlab();
        narrow.method = {.cutoff = 8, .slabFactor = 1.5};
        Scenario huge = placed(Arrangement::clusters);
        huge.system.charges = {{500'000'000, 1}, {500'000'000, -1}};
        for (const auto& [scenario, reason] : {std::pair{narrow, "gap"}, std::pair{huge, "at most"}}) {
            const SnapshotCurve snapshot =
                estimateSnapshot(Case(workbench_, scenario), estimateScenario(workbench_, scenario));
            QVERIFY(!snapshot.chosen.errors && !snapshot.optimum && anySays(snapshot.reasons, reason));
        }
    }

    void theMapFollowsTheSnapshotAndTheSlab() {
        Scenario scenario = placed(Arrangement::slab);
        for (const Periodicity periodicity : {Periodicity::xyz, Periodicity::xy}) {
            scenario.system.periodicity = periodicity;
            scenario.method.engine = Engine::lammps;
            const SearchSpace space = searchSpaceOf(scenario, workbench_.summary(scenario.system).ensemble);
            const ErrorMap map =
                mapErrors(space, 6, {}, snapshotHintsOf(Case(workbench_, scenario), space.slab));
            const Setting cell = map.cells.at(3).at(5).value_or(Setting{});
            const double measured =
                measureErrors(*workbench_.reference(scenario.system), cell.method, std::array{cell.alpha})[0]
                    .total.value;
            P3M_COMPARE_RELATIVE(cell.snapshotTotal.value_or(0), measured, 0.2);
        }
    }

    void shufflingKeepsThePlacesAndEndsTheScreening() {
        Scenario scenario = placed(Arrangement::dipoles);
        const auto before = workbench_.configuration(scenario.system);
        const double screened =
            validateScenario(workbench_, scenario).comparison.real.value_or(Measurement{}).value;
        scenario.system.shuffle = true;
        const auto after = workbench_.configuration(scenario.system);
        QVERIFY(after->positions == before->positions && after->charges != before->charges);
        QVERIFY(screened < 0.8);
        P3M_COMPARE_RELATIVE(
            validateScenario(workbench_, scenario).comparison.real.value_or(Measurement{}).value, 1.0, 0.15);
    }

    void aNarrowGapIsAFloorAndItsAdviceRemovesIt() {
        Scenario scenario = wideSlab();
        scenario.method = {.mesh = MeshSize{48, 48, 32}, .cutoff = 9, .slabFactor = 3};
        scenario.target = 1e-4;
        const ValidationReport narrow = validateScenario(workbench_, scenario);
        QVERIFY(narrow.comparison.measuredBest.total > 0.9 * narrow.measured.front().layers.value);
        P3M_COMPARE_RELATIVE(narrow.comparison.real.value_or(Measurement{}).value, 1.0, 0.1);
        const Advice advice = verdictOf(narrow).advice.value_or(Advice{});
        QVERIFY(advice.slabFactor > 3);
        const Scenario wider = asSlab(scenario, narrow.estimate.system, advice.slabFactor.value());
        QVERIFY(verdictOf(validateScenario(workbench_, wider)).meetsTarget == true);
    }

    void theTunedGapFollowsTheWidth() {
        Scenario scenario = wideSlab();
        scenario.target = 1e-4;
        for (const double width : {10.0, 30.0, 90.0}) {
            scenario.system.box = CellShape{{width, width, 6}};
            const TuningReport report = tuneScenario(workbench_, scenario, TuningBasis::estimated);
            const Setting& best = report.tuning.best;
            const double gap = 6 * (best.method.slab.value_or(Slab{}).factor - 1);
            QVERIFY(gap > 0.8 * width && gap < 2 * width && best.total <= 1e-4 && best.total > 0.8e-4);
            P3M_COMPARE_RELATIVE(report.estimate.chosen.total, best.total, 0.1);
        }
        scenario.method.slabFactor = 30;
        scenario.locks.slab = true;
        QVERIFY(tuneScenario(workbench_, scenario, TuningBasis::estimated).tuning.best.method.slab ==
                Slab{30});
        scenario.method.slabFactor = 3;
        P3M_VERIFY_REFUSED(tuneScenario(workbench_, scenario, TuningBasis::estimated), "--slab auto");
    }

    void aFileThatIsOpenAlongZSuggestsASlab() {
        const EngineFolder folder;
        folder.write(
            "open.xyz",
            "2\nLattice=\"9 0 0 0 9 0 0 0 9\" Properties=species:S:1:pos:R:3:charge:R:1 pbc=\"T T F\"\n"
            "Na 1 1 2 1\nCl 4 4 7 -1\n");
        SystemSettings system{SnapshotSource{folder.path("open.xyz")}};
        QVERIFY(workbench_.inspect(system).suggestsSlab &&
                hasNote(workbench_.summary(system).notes, NoteKind::openAxes));
        system.periodicity = Periodicity::xy;
        const SystemSummary slab = workbench_.summary(system);
        QVERIFY(!hasNote(slab.notes, NoteKind::openAxes));
        P3M_COMPARE_RELATIVE(slab.ensemble.height.value_or(0), 5.0, 1e-12);
    }

    void aQuantityTargetHoldsOverRandomSystems() {
        for (const auto& [quantity, target] :
             {std::pair{Quantity::energy, 1e-2}, std::pair{Quantity::pressure, 0.1}})
            for (const Engine engine : {Engine::lammps, Engine::gromacs}) {
                Scenario scenario{.system = {.arrangement = Arrangement::random, .units = UnitSystem::real},
                                  .method = {.engine = engine},
                                  .target = target,
                                  .quantity = quantity};
                const TuningReport tuned = tuneScenario(workbench_, scenario, TuningBasis::estimated);
                scenario = tuned.estimate.scenario;
                scenario.seeds = 60;
                const ValidationReport report =
                    validateScenario(workbench_, scenario, std::array{tuned.tuning.best.alpha});
                const double rms = report.quantity.value_or(QuantityValidation{}).curve.at(0).error;
                const QuantityOutcome promised = tuned.tuning.best.quantity.value_or(QuantityOutcome{});
                QVERIFY(promised.error <= promised.bound && promised.bound <= target &&
                        promised.bound > 0.6 * target);
                P3M_COMPARE_RELATIVE(rms, promised.error, 0.3);
            }
    }

    void adviceDoesNotRestOnAZeroCrossing() {
        Scenario scenario = placed(Arrangement::dipoles);
        scenario.quantity = Quantity::energy;
        scenario.alphaRange = AlphaRange{0.3, 0.7, 81};
        QVERIFY(anySays(verdictOf(estimateScenario(workbench_, scenario)).details, "even in sign"));
        const QuantityValidation found =
            validateScenario(workbench_, scenario).quantity.value_or(QuantityValidation{});
        const QuantityMeasurement best = found.best.value_or(QuantityMeasurement{});
        QVERIFY(found.bestIsBracketed);
        scenario.seeds = 10;
        const ValidationReport others = validateScenario(workbench_, scenario, std::array{best.alpha});
        QVERIFY(others.quantity.value_or(QuantityValidation{}).curve.at(0).error < best.bound);
        scenario.target = best.bound;
        QCOMPARE(tuneScenario(workbench_, scenario, TuningBasis::estimated).measuredSystems, 10U);
    }

    void whatHasNoFormulaIsEmptyOrRefused() {
        Scenario slab = wideSlab();
        slab.quantity = Quantity::pressure;
        slab.target = 1;
        const ValidationReport report = validateScenario(workbench_, slab, std::array{0.4});
        QVERIFY(report.quantity && report.quantity->curve.empty() && !report.quantity->virial);
        QCOMPARE(verdictOf(report).headline, describe(QuantityObstacle::slab));
        P3M_VERIFY_REFUSED(tuneScenario(workbench_, slab, TuningBasis::measured), "no formula");

        Scenario interlaced{.method = {.interlaced = true}, .target = 1e-4, .quantity = Quantity::energy};
        QVERIFY(!verdictOf(estimateScenario(workbench_, interlaced)).meetsTarget);
        P3M_VERIFY_REFUSED(tuneScenario(workbench_, interlaced, TuningBasis::estimated), "can be measured");
        QVERIFY(verdictOf(tuneScenario(workbench_, interlaced, TuningBasis::measured)).meetsTarget == true);
        interlaced.relative = true;
        P3M_VERIFY_REFUSED(requireValid(interlaced), "relative");
    }

    void savedWorkHoldsThem() {
        Exploration exploration{wideSlab()};
        exploration.scenario.system.shuffle = exploration.scenario.locks.slab = true;
        exploration.scenario.method = {.slabFactor = 2.5, .elcWaveNumber = 1.5};
        exploration.scenario.quantity = Quantity::energy;
        QVERIFY(loadExploration(sourcePath("tests/data/saved/version-2-slab.json")) == exploration);
        QVERIFY(explorationFromJson(toJson(exploration, "/"), "/", "copy") == exploration);
    }

    void aLargeSystemFallsBackOnThePlainSum() {
        Scenario scenario{.system = {.charges = {{2500, 1}, {2500, -1}}, .box = CellShape{{36, 36, 36}}}};
        const ValidationReport fast = validateScenario(workbench_, scenario, std::array{0.4});
        QVERIFY(fast.reference->residual > 0 &&
                fast.reference->residual < 1e-3 * fast.measured[0].total.value);
        scenario.method = {.mesh = MeshSize{64, 64, 64}, .order = 12, .cutoff = 14};
        const ValidationReport fine = validateScenario(workbench_, scenario, std::array{0.35});
        QVERIFY(!fine.reference->residual && fine.measured[0].total.value < 1e-9);
    }

    void onlyALargeSystemHasAPreview() {
        Scenario scenario{.system = {.charges = {{50'000, 1}, {50'000, -1}}}};
        const Scenario preview = previewOf(scenario, workbench_.summary(scenario.system)).value_or(scenario);
        QCOMPARE(preview.system.sampling.size, 2000U);
        QVERIFY(!previewOf(preview, workbench_.summary(preview.system)) &&
                !previewOf({}, workbench_.summary({})));
    }
};

P3M_TEST_SUITE(RealErrorsTest)

} // namespace p3m::test

#include "real_errors_test.moc"
