#include "core/estimate/analytic.h"
#include "core/estimate/curve.h"
#include "tests/support/reference_tables.h"

#include <numbers>

using namespace p3m;

/// The estimates against numbers that come from elsewhere.
class PublishedTest : public QObject {
    Q_OBJECT
private slots:
    void allPrintedCoefficients() {
        const auto rows = test::referenceRows("coefficients.tsv");
        QCOMPARE(rows.size(), 56U);
        for (const auto& row : rows) {
            const auto coefficient = row[0] == "c" ? taylorCoefficient : errorCoefficient;
            P3M_COMPARE_RELATIVE(coefficient(std::stoi(row[1]), std::stoi(row[2])),
                                 test::numberIn(row[3]) / test::numberIn(row[4]), 1e-13);
        }
    }

    void everyReferenceEstimate() {
        const auto rows = test::referenceRows("estimates.tsv");
        QCOMPARE(rows.size(), 77U);
        for (const auto& row : rows) {
            const Ensemble ensemble{Cell(parseCellShape(row[0])), sumsOf(paperCharges())};
            const Method method{parseMeshSize(row[1]), std::stoi(row[2]), 4, parseScheme(row[4]),
                                row[5] == "1"};
            const EstimatePoint point = ErrorCurve(ensemble, method).at(test::numberIn(row[3]));
            P3M_COMPARE_RELATIVE(point.full, test::numberIn(row[6]), 1e-6);
            QCOMPARE(point.analytic.has_value(), row[7] != "-");
            if (point.analytic)
                P3M_COMPARE_RELATIVE(*point.analytic, test::numberIn(row[7]), 1e-9);
        }
    }

    void scalingWithTheCharges() {
        const auto totalFor = [](int system) {
            return ErrorCurve({Cell(), sumsOf(paperCharges(system))}, {}).at(0.9).total;
        };
        P3M_COMPARE_RELATIVE(totalFor(2) / totalFor(1), std::sqrt(50), 1e-13);
        P3M_COMPARE_RELATIVE(totalFor(3) / totalFor(1), 50, 1e-13);
    }

    void crossingOfFigureSeven() {
        const ErrorCurve curve({Cell::cubic(179), sumsOf(ChargeSet{{288, 1}, {96, -3}}), 3},
                               {{32, 32, 32}, 7, 43.5});
        P3M_COMPARE_ABSOLUTE(curve.crossing().alpha, 0.0742, 0.00005);
        P3M_COMPARE_ABSOLUTE(curve.crossing().total, 9.4e-7, 0.05e-7);
    }

    void exactRealSpaceMeanIsItsIntegral() {
        for (const auto& [reach, overAsymptotic] : {std::pair{1.0, 1.19}, {2.0, 1.07}, {3.0, 1.04}}) {
            double integral = 0;
            for (int step = 0; step < 60'000; ++step) {
                const double r = reach + 1e-4 * (step + 0.5);
                const double force =
                    std::erfc(r) / (r * r) + 2 * std::numbers::inv_sqrtpi * std::exp(-r * r) / r;
                integral += 1e-4 * 4 * std::numbers::pi * squared(r * force);
            }
            P3M_COMPARE_RELATIVE(realSpacePairError(RealSpaceFormula::exactMean, reach, 1), integral, 1e-6);
            const Ensemble ensemble{Cell(), sumsOf(paperCharges())};
            P3M_COMPARE_ABSOLUTE(exactRealSpaceError(ensemble, reach, 1) / realSpaceError(ensemble, reach, 1),
                                 overAsymptotic, 0.005);
        }
    }

    void plainEwaldErrorIsTheSumOverDroppedWaves() {
        const Ensemble ensemble{Cell::cubic(40), sumsOf(paperCharges())};
        double sum = 0;
        for (int i = -40; i <= 40; ++i)
            for (int j = -40; j <= 40; ++j)
                for (int k = -40; k <= 40; ++k)
                    if (const double waveSquared =
                            squared(2 * std::numbers::pi / 40) * (i * i + j * j + k * k);
                        waveSquared > 9)
                        sum += squared(4 * std::numbers::pi) * std::exp(-waveSquared / 2) / waveSquared;
        P3M_COMPARE_RELATIVE(ewaldReciprocalError(ensemble, 3, 1),
                             ensemble.forceErrorOf(sum / ensemble.cell.volume()), 0.02);
    }
};

P3M_TEST_SUITE(PublishedTest)
#include "published_test.moc"
