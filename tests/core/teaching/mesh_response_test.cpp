#include "core/teaching/mesh_response.h"

#include "core/estimate/full.h"
#include "core/estimate/real_space.h"
#include "core/teaching/coulomb_split.h"
#include "core/teaching/pair_error.h"
#include "tests/support/suite.h"

namespace p3m::test {

class MeshResponseTest : public QObject {
    Q_OBJECT

    static constexpr double pi = std::numbers::pi;

    static Ensemble hundredChargesIn(const char* box) {
        return {Cell(parseCellShape(box)), sumsOf(paperCharges())};
    }

private slots:
    void theForceIsTheSlopeOfThePotential() {
        constexpr double step = 1e-5;
        for (const double r : {0.2, 1.0, 3.5}) {
            const CoulombSplit force = splitForce(r, 0.7);
            for (const auto part :
                 {&CoulombSplit::whole, &CoulombSplit::shortRange, &CoulombSplit::longRange})
                P3M_COMPARE_RELATIVE(
                    force.*part,
                    (splitPotential(r - step, 0.7).*part - splitPotential(r + step, 0.7).*part) / (2 * step),
                    1e-7);
            P3M_COMPARE_RELATIVE(force.shortRange + force.longRange, 1 / (r * r), 1e-14);
        }
    }

    void theDroppedTailGivesTheRealSpaceError() {
        double integral = 0;
        for (int step = 0; step < 4000; ++step) {
            const double r = 4 + (step + 0.5) * 1e-3;
            integral += 4 * pi * squared(r * splitForce(r, 0.7).shortRange) * 1e-3;
        }
        const Ensemble ensemble = hundredChargesIn("10");
        P3M_COMPARE_RELATIVE(ensemble.forceErrorOf(integral), exactRealSpaceError(ensemble, 4, 0.7), 1e-5);
    }

    void aliasesFollowHockneyAndEastwoodsClosedSums() {
        for (const double overNyquist : {0.1, 0.5, 1.0}) {
            const double x = pi / 2 * overNyquist;
            const double sine = squared(std::sin(x));
            const std::array sums{1.0, 1 - 2 * sine / 3, 1 - sine + 2 * sine * sine / 15};
            for (const int order : {1, 2, 3})
                P3M_COMPARE_RELATIVE(aliasedShare(order, overNyquist),
                                     std::sqrt(1 - std::pow(sine / (x * x), order) / sums[order - 1]), 1e-5);
        }
    }

    void theOptimalInfluenceFunctionUndoesTheBlurAndWins() {
        const Ensemble ensemble = hundredChargesIn("10,10,20");
        const InfluenceComparison found = compareInfluences(ensemble, {{32, 32, 32}, 5}, 0.8);
        P3M_COMPARE_RELATIVE(found.nyquist, pi * 32 / 20, 1e-14);
        QCOMPARE(found.waveNumbers.size(), std::size_t{15});
        QVERIFY(found.inUse.values.empty());
        const double k = found.waveNumbers[3];
        const double x = k * 20 / 32 / 2;
        P3M_COMPARE_RELATIVE(found.plain.values[3], 4 * pi / (k * k) * longRangeShare(k, 0.8), 1e-12);
        P3M_COMPARE_RELATIVE(found.optimal.values[3] / found.plain.values[3], std::pow(x / std::sin(x), 10),
                             1e-7);

        for (const Scheme scheme : allSchemes) {
            const Influence influence = scheme == Scheme::spme ? Influence::standard : Influence::espresso;
            const InfluenceComparison other =
                compareInfluences(ensemble, {{16, 16, 16}, 4, 4, scheme, false, influence}, 0.8);
            QVERIFY(other.optimal.meshError < other.plain.meshError);
            QVERIFY(other.optimal.meshError < other.inUse.meshError);
        }
    }

    void theSeriesHasThePapersCoefficients() {
        P3M_COMPARE_RELATIVE(analyticSeries(3, 0.5), 1.0 / 588 + 7.0 / 1440 / 4 + 21.0 / 3872 / 16, 1e-13);
    }

    void pairErrorsIntegrateToTheFullEstimate_data() {
        QTest::addColumn<QString>("box");
        QTest::addColumn<int>("mesh");
        QTest::addColumn<int>("order");
        QTest::addColumn<QString>("scheme");
        QTest::addColumn<double>("alpha");
        QTest::addColumn<int>("meshUsed");
        QTest::newRow("the paper's") << "10" << 32 << 5 << "ik" << 1.0 << 32;
        QTest::newRow("low order") << "10" << 24 << 2 << "ik" << 1.2 << 24;
        QTest::newRow("triclinic") << "10,11,12,80,95,110" << 24 << 4 << "ad" << 1.2 << 24;
        QTest::newRow("finite differences") << "10" << 32 << 4 << "fd4" << 1.2 << 32;
        QTest::newRow("a smaller cell") << "100" << 256 << 5 << "ik" << 0.9 << 36;
    }
    void pairErrorsIntegrateToTheFullEstimate() {
        QFETCH(QString, box);
        QFETCH(int, mesh);
        QFETCH(int, order);
        QFETCH(QString, scheme);
        QFETCH(double, alpha);
        QFETCH(int, meshUsed);
        const Ensemble ensemble = hundredChargesIn(qPrintable(box));
        const Method method{{mesh, mesh, mesh}, order, 4, parseScheme(scheme.toStdString())};
        const PairErrors found = measurePairErrors(ensemble.cell, method, alpha);
        QCOMPARE(found.mesh[0], meshUsed);
        double integral = 0; // Hockney and Eastwood's Q
        for (std::size_t ring = 0; ring < found.errors.size(); ++ring)
            integral += 4 * pi * squared(found.distances[ring] * found.errors[ring]) * 2 * found.distances[0];
        P3M_COMPARE_RELATIVE(ensemble.forceErrorOf(integral), FullEstimate(ensemble, method).at(alpha), 0.1);
    }
};

P3M_TEST_SUITE(MeshResponseTest)

} // namespace p3m::test

#include "mesh_response_test.moc"
