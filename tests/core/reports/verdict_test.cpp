#include "core/output/verdict.h"

#include "core/output/pin_names.h"
#include "core/reports/analytic_validity.h"
#include "core/reports/measured_error.h"
#include "tests/support/suite.h"

namespace p3m::test {

class VerdictTest : public QObject {
    Q_OBJECT

    Workbench workbench_;

    double measuredAt(const Scenario& scenario, double alpha) {
        const Method method = estimateScenario(workbench_, scenario).method;
        return measureErrors(*workbench_.reference(scenario.system), method, std::array{alpha})[0]
            .total.value;
    }

private slots:
    void theHeadlineIsOnTheMeasurementAtTheUsersAlpha() {
        Scenario scenario{.alpha = 0.613, .target = 1e-4};
        const ValidationReport report = validateScenario(workbench_, scenario);
        QCOMPARE(report.measured.size(), report.estimate.curve.size());
        P3M_COMPARE_RELATIVE(report.atChosenAlpha.value_or(MeasuredPoint{}).total.value,
                             measuredAt(scenario, 0.613), 1e-6);
        const Verdict verdict = verdictOf(report);
        QVERIFY(verdict.meetsTarget == false && verdict.tone == Verdict::Tone::caution);
        QVERIFY(verdict.headline.starts_with("Measured ΔF = ") &&
                verdict.headline.find("0.613") != std::string::npos);

        const Advice advice = verdict.advice.value_or(Advice{});
        QCOMPARE(advice.step, Advice::Step::useAlpha);
        scenario.alpha = advice.alpha;
        QVERIFY(verdictOf(validateScenario(workbench_, scenario)).meetsTarget == true);
    }

    void aSampleGivesItsMarginAndAFineMeshItsResidual() {
        Scenario scenario{.system = {.charges = {{2500, 1}, {2500, -1}}, .box = CellShape{{37, 37, 37}}},
                          .alpha = 0.3,
                          .alphaRange = AlphaRange{0.3, 0.3, 1},
                          .target = 1e-3};
        scenario.system.sampling = {0, 400};
        const Verdict verdict = verdictOf(validateScenario(workbench_, scenario));
        QVERIFY2(verdict.headline.starts_with("Measured on a sample to ±"), verdict.headline.c_str());
        for (const Verdict& each :
             {verdict, verdictOf(tuneScenario(workbench_, scenario, TuningBasis::measured))})
            QVERIFY2(each.details.back().find("differ from the plain Ewald sum by") != std::string::npos,
                     each.details.back().c_str());
    }

    void betweenItsPointsAMeasurementIsInterpolated() {
        Scenario scenario{.system = {.arrangement = Arrangement::clusters}};
        const ValidationReport report = validateScenario(workbench_, scenario);
        for (const double alpha : {0.41, 0.73, 0.81, 0.86, 0.93, 1.37}) {
            scenario.alpha = alpha + 0.0013;
            const auto error = measuredErrorAt(report, estimateScenario(workbench_, scenario).chosen);
            QVERIFY(error && error->isInterpolated);
            P3M_COMPARE_RELATIVE(error.value_or(ErrorAtAlpha{}).total, measuredAt(scenario, alpha + 0.0013),
                                 0.02);
        }
        scenario.alpha = 5;
        QVERIFY(verdictOf(report, estimateScenario(workbench_, scenario)).headline.starts_with("Estimated"));
    }

    void theAdviceFitsTheCase() {
        const auto stepFor = [&](const Scenario& scenario) {
            const auto advice = verdictOf(estimateScenario(workbench_, scenario)).advice;
            return advice ? std::optional(advice->step) : std::nullopt;
        };
        QVERIFY(stepFor({}) == Advice::Step::measure);
        QVERIFY(stepFor({.alpha = 1.3}) == Advice::Step::useAlpha);
        QVERIFY(stepFor({.alpha = 1.3, .target = 1e-5}) == Advice::Step::useAlpha);
        QVERIFY(stepFor({.target = 1e-7}) == Advice::Step::tune);
        QVERIFY(stepFor({.target = 1e-2}) == Advice::Step::tune);
        QVERIFY(!stepFor({.system = {.sums = sumsOf(paperCharges())}}));
    }

    void aBrokenPromiseIsNotCalledKept() {
        const ValidationReport report =
            validateScenario(workbench_, {.method = {MeshSize{4, 4, 4}, 12, 0.5}});
        QVERIFY(report.comparison.measuredBest.total > 1.3 * report.estimate.optimum.total);
        QCOMPARE(findingOf(report), Finding::doesNotHold);
    }

    void nothingIsPromisedBelowRounding() {
        const EstimateReport report =
            estimateScenario(workbench_, {.method = {MeshSize{256, 256, 256}, 12, 5}, .target = 1e-18});
        QVERIFY(report.optimum.total < 1e-18);
        const Verdict verdict = verdictOf(report);
        QVERIFY(verdict.meetsTarget == false && verdict.headline.starts_with("Rounding") && !verdict.advice);
    }

    void theAnalyticEstimateEndsEarlierAtAHigherOrder() {
        const auto limitAt = [&](int order) {
            const Scenario scenario{.method = {MeshSize{16, 16, 16}, order},
                                    .alphaRange = AlphaRange{0.4, 2, 81}};
            return analyticLimitOf(estimateScenario(workbench_, scenario).curve).value_or(0) * 10 / 16;
        };
        P3M_COMPARE_ABSOLUTE(limitAt(3), 1, 0.02);
        QVERIFY(limitAt(12) > 0.25 && limitAt(12) < 0.7);
    }

    void pinsAreNamedByWhatDiffers() {
        const EstimateReport paper = estimateScenario(workbench_, {});
        const EstimateReport wider = estimateScenario(
            workbench_, {.system = {.box = Cell::cubic(12).shape()}, .method = {MeshSize{32, 32, 32}, 3, 4}});
        QCOMPARE(distinguishingNames(std::array{&paper})[0], "mesh 32, order 5, cutoff 4");
        const auto names = distinguishingNames(std::array{&paper, &wider});
        QCOMPARE(names, (std::vector<std::string>{"box 10, order 5", "box 12, order 3"}));
        QVERIFY(isAutomaticName(names[0], paper) && !isAutomaticName(names[1], paper));
        QVERIFY(!isAutomaticName("order 5, my best", paper));
    }
};

P3M_TEST_SUITE(VerdictTest)

} // namespace p3m::test

#include "verdict_test.moc"
