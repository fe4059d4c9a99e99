#include "core/output/notes.h"
#include "core/output/verdict.h"
#include "core/workbench/examples.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

#include <algorithm>

using namespace p3m;

/// Situations in which other P3M tools have failed their users. Those of tuning and export are beside the
/// tuner's tests.
class HardCasesTest : public QObject {
    Q_OBJECT
    Workbench workbench_;

    static Scenario scenarioOf(std::int64_t charges, const char* box, const char* mesh, int order,
                               double cutoff) {
        Scenario scenario;
        scenario.system.charges = charges == 1 ? ChargeSet{{1, 1}} : test::unitCharges(charges);
        scenario.system.box = parseCellShape(box);
        scenario.method = {parseMeshSize(mesh), order, cutoff};
        return scenario;
    }

    static bool mentions(const std::vector<std::string>& sentences, std::string_view text) {
        return std::ranges::any_of(
            sentences, [&](const std::string& sentence) { return sentence.find(text) != std::string::npos; });
    }

private slots:
    void everyValueIsFiniteOverFourDecadesOfAlpha() {
        std::vector<double> alphas;
        for (int step = 0; step <= 24; ++step)
            alphas.push_back(1e-3 * std::pow(10, step / 6.0));
        EstimateReport report =
            estimateScenario(workbench_, scenarioOf(1600, "28,28,61", "128", 7, 12.5), alphas);
        QCOMPARE(report.curve.size(), alphas.size());
        for (const EstimatePoint& point : report.curve)
            for (const double value : {point.real, point.full, point.analytic.value_or(-1), point.total})
                QVERIFY(std::isfinite(value) && value >= 0);
        report.scenario.target = 1;
        report.chosen.total = std::nan("");
        QCOMPARE(verdictOf(report).tone, Verdict::Tone::caution);
    }

    void permutedAxesGiveTheSameEstimate() {
        for (const Scheme scheme : allSchemes) {
            const auto total = [&](const char* box, const char* mesh) {
                Scenario scenario = scenarioOf(100, box, mesh, 5, 4);
                scenario.method.scheme = scheme;
                return estimateScenario(workbench_, scenario).optimum.total;
            };
            P3M_COMPARE_RELATIVE(total("40,10,14", "90,24,33"), total("10,14,40", "24,33,90"), 1e-9);
            P3M_COMPARE_RELATIVE(total("10,40,10", "24,90,24"), total("10,10,40", "24,24,90"), 1e-9);
            P3M_COMPARE_RELATIVE(total("14,9,11,110,80,95", "24,15,18"),
                                 total("9,11,14,80,95,110", "15,18,24"), 1e-7);
        }
    }

    void prefactorScalesErrorsAndUnitsAreShown() {
        Scenario scenario;
        const EstimateReport reduced = estimateScenario(workbench_, scenario);
        scenario.system.units = UnitSystem::real;
        const EstimateReport real = estimateScenario(workbench_, scenario);
        QVERIFY(real.optimum.alpha == reduced.optimum.alpha);
        P3M_COMPARE_RELATIVE(real.optimum.total, 332.06371 * reduced.optimum.total, 1e-14);
        QVERIFY(mentions({verdictOf(real).headline}, "kcal/mol/Å"));
        scenario.relative = true;
        QCOMPARE(estimateScenario(workbench_, scenario).errorUnit(), "relative to the rms force");
        const Case counted(workbench_, scenario, {}, {.placesCharges = false});
        QCOMPARE(estimateOf(counted, counted.scale()).errorUnit(),
                 "relative to the force between typical neighbours");
        QCOMPARE(validateScenario(workbench_, scenario).estimate.errorUnit(), "relative to the rms force");
    }

    void meshBeyondMemoryIsRefusedWithItsSize() {
        P3M_VERIFY_REFUSED(validateScenario(workbench_, scenarioOf(100, "10", "4096", 5, 4)),
                           "2.2 TB of memory");
    }

    void longCutoffNamesTheWidthThatLimits() {
        Scenario scenario = scenarioOf(60, "1", "24", 7, 1.25);
        scenario.system.box = Cell({3.39, 0, 0}, {0, 3.39, 0}, {1.69, 1.69, 2.40}).shape();
        const ValidationReport report = validateScenario(workbench_, scenario, std::array{2.6});
        QVERIFY(mentions(describe(report.estimate.notes), "width (half of 2.40)"));
        P3M_COMPARE_RELATIVE(report.measured[0].total.value, report.estimate.curve[0].total, 0.3);
    }

    void analyticEstimateIsMarkedOutOfRange() {
        const EstimatePoint point =
            estimateScenario(workbench_, scenarioOf(400, "20", "4", 7, 9), std::array{0.4}).curve[0];
        P3M_COMPARE_ABSOLUTE(point.full, 0.1592, 0.00005);
        P3M_COMPARE_ABSOLUTE(point.analytic.value_or(0), 692, 0.5);
        QVERIFY(!point.analyticInRange);
    }

    void oneCharge() {
        Scenario scenario = scenarioOf(1, "1", "8", 4, 0.5);
        scenario.relative = true;
        const ValidationReport report = validateScenario(workbench_, scenario, std::array{2.0, 5.0, 9.0});
        P3M_COMPARE_ABSOLUTE(report.reference->energy, -1.4186487, 1e-7);
        P3M_COMPARE_ABSOLUTE(report.reference->rmsForce, 0, 1e-12);
        QVERIFY(hasNote(report.estimate.notes, NoteKind::netCharge));
        QCOMPARE(report.estimate.divisor(), 1.0);
        QVERIFY(report.measured[1].total.value < 1e-12);
        QVERIFY(!mentions(verdictOf(report).details, "nan") && !mentions(verdictOf(report).details, "inf"));
        QVERIFY(mentions(verdictOf(report).details, "no more than rounding"));
        scenario.method.scheme = Scheme::spme;
        QVERIFY(validateScenario(workbench_, scenario, std::array{5.0}).measured[0].total.value > 1e-3);
    }

    void slabIsShownAndExplained() {
        Scenario scenario = scenarioOf(400, "20", "16", 4, 9);
        scenario.system.arrangement = Arrangement::slab;
        scenario.seeds = 6;
        const ValidationReport report = validateScenario(workbench_, scenario, std::array{0.4});
        P3M_COMPARE_ABSOLUTE(report.measured[0].total.value / report.estimate.curve[0].total, 1.7, 0.15);
        QVERIFY(hasNote(report.estimate.notes, NoteKind::vacuumGap));
        QCOMPARE(verdictOf(report).tone, Verdict::Tone::caution);
        QVERIFY(mentions(verdictOf(report).details, "mesh error is above its estimate: close pairs"));
    }

    void collapsedPolyelectrolyteLeavesTheEstimate() {
        Scenario scenario = scenarioOf(100, "179", "32", 7, 43.5);
        scenario.system.snapshot =
            SnapshotSource{examplesFolder() / "polyelectrolyte/polyelectrolyte.lammpstrj", {}, -1};
        scenario.system.prefactor = 3;
        const ValidationReport report = validateScenario(workbench_, scenario);
        QCOMPARE(report.systems[0].number, 20);
        P3M_COMPARE_ABSOLUTE(report.estimate.optimum.alpha, 0.075, 0.0005);
        P3M_COMPARE_ABSOLUTE(report.comparison.measuredBest.alpha, 0.0715, 0.0005); // as in the paper
        P3M_COMPARE_ABSOLUTE(report.comparison.measuredBest.total, 1.2e-6, 0.05e-6);
        QVERIFY(verdictOf(report).details[0].starts_with("The estimate for random charges does not hold"));
    }
};

P3M_TEST_SUITE(HardCasesTest)
#include "hard_cases_test.moc"
