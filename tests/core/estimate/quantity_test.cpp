#include "core/estimate/curve.h"
#include "core/estimate/quantity_curve.h"
#include "tests/support/quantity_systems.h"
#include "tests/support/reference_tables.h"

#include <numbers>

using namespace p3m;

class QuantityTest : public QObject {
    Q_OBJECT

    static constexpr std::array signedQuantities{Quantity::energy, Quantity::pressure};

    static Ensemble paperEnsemble() { return test::ensembleOf(test::paperSystem()); }

    /// The larger miss of the bias and the deviation, over the rms.
    static double relativeMiss(const ErrorStatistics& actual, const ErrorStatistics& expected) {
        return std::hypot(actual.bias - expected.bias, actual.deviation - expected.deviation) /
               expected.rms();
    }

private slots:
    void matchesTheTable() {
        int compared = 0;
        for (const auto& row : test::referenceRows("energy-errors.tsv")) {
            const Ensemble ensemble = test::ensembleOf(test::tableSystem(row[0]));
            const double alpha = test::numberIn(row[2]);
            for (const Quantity quantity : signedQuantities) {
                ErrorStatistics error;
                if (row[1] != "mesh")
                    error = realSpaceStatistics(ensemble, quantity, test::numberIn(row[3]), alpha,
                                                row[1] == "shifted" ? CutoffShift::shifted
                                                                    : CutoffShift::truncated);
                else if (const auto method = test::tableMethod(row[4], row[5], row[6]))
                    error = MeshStatistics(ensemble, *method, quantity).at(alpha);
                else
                    continue;
                const std::size_t column = quantity == Quantity::energy ? 8 : 11;
                P3M_COMPARE_RELATIVE(error.bias, test::numberIn(row[column]), 2e-7);
                P3M_COMPARE_RELATIVE(error.deviation, test::numberIn(row[column + 1]), 2e-7);
                ++compared;
            }
        }
        QCOMPARE(compared, 36);
    }

    // As α → 0 the mesh does nothing, and a short cutoff drops the whole Coulomb sum.
    void tendsToTheWholeCoulombSum() {
        constexpr double cubicMadelung = 2.837297479;
        constexpr double cubicInverseFourthPowers = 16.5323159598; // Σ 1/n⁴
        const Ensemble ensemble = paperEnsemble();
        for (const double alpha : {1e-5, 1e-12}) {
            const ErrorStatistics error = realSpaceStatistics(ensemble, Quantity::energy, 1e-4, alpha);
            P3M_COMPARE_RELATIVE(error.bias, 100 * cubicMadelung / 20, 1e-4);
            P3M_COMPARE_RELATIVE(error.deviation,
                                 std::sqrt(9900.0 / 2 * cubicInverseFourthPowers) / (10 * std::numbers::pi),
                                 1e-3);
        }
    }

    // As α → ∞ the mesh misses nearly all of the sum over k, which cancels the self term.
    void followsTheSelfTermOnAVeryCoarseMesh() {
        const Method method{.mesh = {4, 4, 4}, .order = 3};
        const MeshStatistics energy(paperEnsemble(), method, Quantity::energy);
        P3M_COMPARE_RELATIVE(energy.at(200).bias - energy.at(100).bias, -100 * 100 * std::numbers::inv_sqrtpi,
                             1e-4);
    }

    void sumsLargeMeshesByQuadrature() {
        Random random(1);
        for (int trial = 0; trial < 24; ++trial) {
            const Ensemble ensemble{test::randomCell(random, trial % 3 == 0),
                                    sumsOf(test::unitCharges(1000))};
            Method method = test::randomMethod(random, 30, 50);
            method.interlaced = false;
            const double alpha = random.uniform(0.15, 0.9) / largestSpacing(ensemble.cell, method.mesh);
            const Quantity quantity = signedQuantities[trial % 2];
            const ErrorStatistics exact =
                MeshStatistics(ensemble, method, quantity, Precision::everyMode).at(alpha);
            P3M_COMPARE_ABSOLUTE(relativeMiss(MeshStatistics(ensemble, method, quantity).at(alpha), exact), 0,
                                 1e-5);
            P3M_COMPARE_ABSOLUTE(
                relativeMiss(MeshStatistics(ensemble, method, quantity, Precision::rough).at(alpha), exact),
                0, 5e-3);
        }
    }

    void interpolatesThroughAChangeOfSign() {
        const std::vector<double> alphas = AlphaRange{0.1, 1.6, 200}.values();
        for (const Quantity quantity : signedQuantities) {
            for (const Scheme scheme : {Scheme::ik, Scheme::fd2, Scheme::spme}) {
                const QuantityCurve curve(test::ensembleOf(test::tableSystem("net")),
                                          {.mesh = {16, 16, 16}, .order = 4, .cutoff = 8, .scheme = scheme},
                                          quantity);
                const std::vector<QuantityPoint> points = curve.along(alphas);
                QVERIFY(points.front().real.bias * points.back().real.bias < 0);
                for (std::size_t index = 0; index < alphas.size(); index += 7) {
                    const QuantityPoint exact = curve.at(alphas[index]);
                    P3M_COMPARE_ABSOLUTE(relativeMiss(points[index].real, exact.real), 0, 1e-4);
                    P3M_COMPARE_ABSOLUTE(relativeMiss(points[index].mesh, exact.mesh), 0, 1e-4);
                }
            }
        }
    }

    void findsTheGlobalOptimum() {
        Random random(2);
        for (int trial = 0; trial < 16; ++trial) {
            const Ensemble ensemble{test::randomCell(random, trial % 4 == 0),
                                    sumsOf(ChargeSet{{50 + 20 * (trial % 3), 1}, {50, -1}})};
            Method method = test::randomMethod(random, 8, 20);
            method.interlaced = false;
            method.cutoff = random.uniform(2, 9);
            const QuantityCurve curve(ensemble, method, signedQuantities[trial % 2]);
            const QuantityPoint best = curve.optimum();
            for (const QuantityPoint& point :
                 curve.along(AlphaRange{best.alpha / 2, best.alpha * 1.6, 2000}.values()))
                QVERIFY2(point.total().rms() > (1 - 1e-3) * best.total().rms(), describe(method).c_str());
        }
    }

    void findsTheDipWhereTheBiasesCancel() {
        const Method method{.mesh = {16, 16, 16}, .order = 4, .cutoff = 4, .scheme = Scheme::spme};
        const Ensemble lone{Cell::cubic(10), sumsOf(ChargeSet{{1, 1}})};
        const Ensemble charged{Cell::cubic(10), sumsOf(ChargeSet{{10'000, 1}})};
        QVERIFY(QuantityCurve(lone, method, Quantity::energy).optimum().total().rms() > 0);
        const QuantityPoint best = QuantityCurve(charged, method, Quantity::pressure).optimum();
        QVERIFY(best.real.bias < -2 * best.total().rms());
        QVERIFY(best.mesh.bias > 2 * best.total().rms());
    }

    void scalesWithTheUnits() {
        const Method method{.mesh = {16, 16, 16}, .order = 4, .cutoff = 4};
        Method tiny = method;
        tiny.cutoff = 4e-10;
        const Ensemble inMetres{Cell::cubic(1e-9), sumsOf(ChargeSet{{50, 1e-19}, {50, -1e-19}}), 9e9};
        const QuantityPoint plain = QuantityCurve(paperEnsemble(), method, Quantity::pressure).optimum();
        const QuantityPoint scaled = QuantityCurve(inMetres, tiny, Quantity::pressure).optimum();
        P3M_COMPARE_RELATIVE(scaled.alpha, 1e10 * plain.alpha, 1e-5);
        P3M_COMPARE_RELATIVE(scaled.total().rms(), 9e9 * 1e-38 * 1e40 * plain.total().rms(), 1e-8);
    }

    void namesItsUnits() {
        QCOMPARE(parseQuantity("Pressure"), Quantity::pressure);
        P3M_VERIFY_REFUSED(parseQuantity("stress"), "force, energy, pressure");
        const Units& gromacs = unitsOf(UnitSystem::gromacs);
        QVERIFY(unitOf(Quantity::pressure, gromacs) == "bar" &&
                unitOf(Quantity::energy, gromacs) == "kJ/mol");
        P3M_COMPARE_RELATIVE(unitFactorOf(Quantity::pressure, gromacs), 1e3 / 6.02214076e23 / 1e-27 / 1e5,
                             1e-8);
        QCOMPARE(unitFactorOf(Quantity::energy, gromacs), 1.0);
    }

    void givesTheReasonWhereItHasNoFormula() {
        QVERIFY(!obstacleToEstimate({}));
        QVERIFY(obstacleToEstimate({.interlaced = true}) == QuantityObstacle::interlacing);
        QVERIFY(obstacleToEstimate({.slab = Slab{}}) == QuantityObstacle::slab);
        P3M_VERIFY_REFUSED(QuantityCurve(paperEnsemble(), {.interlaced = true}, Quantity::energy),
                           "interlacing");
        P3M_VERIFY_REFUSED(QuantityCurve(paperEnsemble(), {}, Quantity::force), "force");
        P3M_VERIFY_REFUSED(QuantityCurve(paperEnsemble(), {}, Quantity::energy).at(-1), "α");
    }
};

P3M_TEST_SUITE(QuantityTest)
#include "quantity_test.moc"
