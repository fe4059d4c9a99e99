#include "core/estimate/curve.h"
#include "core/estimate/layers.h"
#include "core/estimate/slab_profile.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

#include <numbers>

using namespace p3m;

class SlabEstimateTest : public QObject {
    Q_OBJECT

    /// At a density of 0.1.
    static Ensemble slabOf(double width, double height) {
        return {Cell(CellShape{{width, width, height}}),
                sumsOf(test::unitCharges(std::llround(0.1 * width * width * height)))};
    }

private slots:
    void theOptimumLiesOnTheFloorOfTheLayers() {
        const Method method{.mesh = {32, 32, 64}, .order = 6, .slab = Slab{2.5}};
        const Ensemble ensemble = slabOf(10, 10);
        const ErrorCurve curve(ensemble, method);
        const OperatingPoint best = curve.optimum();
        const EstimatePoint there = curve.at(best.alpha);
        QCOMPARE(there.layers, layerError(ensemble, {2.5}));
        P3M_COMPARE_RELATIVE(best.total, std::hypot(there.real, there.full, there.layers), 1e-9);
        for (const double factor : {0.99, 1.01})
            QVERIFY(curve.at(factor * best.alpha).total > best.total);
        P3M_COMPARE_RELATIVE(curve.crossing().total, curve.at(curve.crossing().alpha).total, 1e-7);
        P3M_COMPARE_RELATIVE(there.analytic.value_or(0), there.full, 0.2);
        QVERIFY(there.analyticInRange && !curve.at(2.7).analyticInRange); // the widest spacing is 25/64
    }

    void aCurveAgreesWithItsPointsAcrossTheKinks() {
        const ErrorCurve curve(slabOf(20, 1), {.mesh = {32, 32, 6}, .slab = Slab{3}});
        for (const EstimatePoint& point : curve.along(AlphaRange{0.1, 2, 80}.values()))
            P3M_COMPARE_RELATIVE(point.full, curve.at(point.alpha).full, 1e-5);
    }

    void theHeightCountsOnlyForASlab() {
        Ensemble thin = slabOf(10, 10);
        thin.height = 2;
        const EstimatePoint point = ErrorCurve(thin, {}).at(1);
        QCOMPARE(point.total, ErrorCurve(slabOf(10, 10), {}).at(1).total);
        QCOMPARE(point.layers, 0.0);
    }

    void imagesFillInForTheFacesAsTheGapCloses() {
        const SlabProfile profile(slabOf(10, 10), {1.011});
        for (const double distance : {0.5, 4.0, 10.05, 17.0, 1e6})
            P3M_COMPARE_RELATIVE(profile.crowding(distance), 1.0, 0.012);
    }

    void theGapFollowsTheWidth() {
        for (const double width : {10.0, 30.0, 100.0}) {
            const Ensemble ensemble = slabOf(width, 10);
            // An error of 1e-5 takes a gap of 1.5 widths, to a tenth.
            QVERIFY(layerError(ensemble, {1 + 1.35 * width / 10}) > 1e-5);
            QVERIFY(layerError(ensemble, {1 + 1.65 * width / 10}) < 1e-5);
        }
    }

    void elcMeetsABudget() {
        for (const double width : {10.0, 100.0, 3000.0}) {
            const Ensemble ensemble = slabOf(width, 10);
            const double wave = smallestElcWaveNumber(ensemble, 1.2, 1e-6).value_or(0);
            QVERIFY(layerError(ensemble, {1.2, wave}) <= 1e-6 &&
                    layerError(ensemble, {1.2, 0.99 * wave}) > 1e-6);
        }
        QVERIFY(!smallestElcWaveNumber(slabOf(10, 10), 5, 1e-6));
    }

    void aWideMonolayerHasTheErrorOfAContinuum() {
        // With ELC up to many times 1/g, the sum is A/2π times ∫ k·exp(−2kg) dk. Here g = 2.
        for (const double width : {40.0, 58.0, 1000.0}) {
            Ensemble sheet = slabOf(width, 2);
            sheet.height = 0;
            const double density = static_cast<double>(sheet.charges.charged - 1) / squared(width);
            P3M_COMPARE_RELATIVE(layerError(sheet, {1, 5}),
                                 std::sqrt(8 * std::numbers::pi * density * std::exp(-20) * 21 / 16), 0.02);
        }
    }

    void refusesASlabWithoutAGap() {
        P3M_VERIFY_REFUSED(ErrorCurve(slabOf(10, 10), {.slab = Slab{1}}), "no gap");
        Ensemble negative = slabOf(10, 10);
        negative.height = -1;
        P3M_VERIFY_REFUSED(layerError(negative, {}), "0 or more");
        P3M_VERIFY_REFUSED(smallestElcWaveNumber(slabOf(10, 10), 2, 0), "image layers");
    }
};

P3M_TEST_SUITE(SlabEstimateTest)
#include "slab_estimate_test.moc"
