#include "core/structure/pair_distribution.h"

#include "core/structure/nearest_image.h"
#include "core/system/random.h"
#include "tests/core/measure/scattered_charges.h"
#include "tests/support/suite.h"

namespace p3m::test {

class PairDistributionTest : public QObject {
    Q_OBJECT

    static void addCells() {
        QTest::addColumn<QString>("box");
        for (const char* box :
             {"10", "10,12,30", "10,10,0.5", "10,12,14,80,95,110", "10,10,10,60,60,90",
              "10,10,10,109.4712206,109.4712206,109.4712206", "10,10,7,90,90,120", "10,21,9,90,80,25"})
            QTest::newRow(box) << box;
    }

private slots:
    void cubeFollowsItsClosedForm() {
        constexpr double pi = std::numbers::pi;
        const NearestImage cube(Cell::cubic(1));
        P3M_COMPARE_RELATIVE(cube.longestDistance(), std::sqrt(3.0) / 2, 1e-12);
        for (const double r : {0.1, 0.3, 0.5})
            P3M_COMPARE_RELATIVE(cube.randomDensity(r), 4 * pi * r * r, 1e-12);
        for (const double r : {0.51, 0.6, 0.7}) // a sphere less six caps
            P3M_COMPARE_RELATIVE(cube.randomDensity(r), 2 * pi * r * (3 - 4 * r), 1e-12);
        P3M_COMPARE_ABSOLUTE(cube.randomDensity(0.866), 0, 1e-6);
    }

    void nearestImageIsTheNearest_data() { addCells(); }
    void nearestImageIsTheNearest() {
        QFETCH(QString, box);
        const Cell cell(parseCellShape(box.toStdString()));
        const NearestImage images(cell);
        Random random(3);
        for (int trial = 0; trial < 200; ++trial) {
            const Vec3 offset = cell.displacement(random.inUnitCube());
            const double distance = images.distance(images.cell().toFractional(offset));
            P3M_COMPARE_RELATIVE(distance, distanceByTrial(cell, offset, 4), 1e-10);
            QVERIFY(distance <= images.longestDistance());
            const Vec3 image = images.of(offset + cell.displacement({7, -3, 1000}));
            P3M_COMPARE_RELATIVE(norm(image), distance, 1e-9);
            P3M_COMPARE_ABSOLUTE(norm(withinHalfACell(cell.toFractional(image - offset))), 0, 1e-9);
        }
    }

    void randomChargesFollowTheExactCurve_data() { addCells(); }
    void randomChargesFollowTheExactCurve() {
        QFETCH(QString, box);
        const Cell cell(parseCellShape(box.toStdString()));
        const NearestImage images(cell);
        P3M_COMPARE_ABSOLUTE(images.randomShareWithin(0.99999 * images.longestDistance()), 1, 1e-4);

        const PairDistribution pairs = measurePairDistribution(scatteredCharges(cell, 1000));
        QCOMPARE(pairs.pairs, std::size_t{499'500});
        double area = 0;
        for (std::size_t bin = 0; bin < pairs.random.size(); ++bin) {
            area += pairs.random[bin] * pairs.binWidth;
            const double perUnitDensity = pairs.pairs * pairs.binWidth;
            const double expected = pairs.random[bin] * perUnitDensity;
            P3M_COMPARE_ABSOLUTE(pairs.measured[bin] * perUnitDensity, expected, 5 * std::sqrt(expected + 1));
        }
        P3M_COMPARE_ABSOLUTE(area, 1, 1e-3);
        const double distance = 0.7 * images.longestDistance();
        P3M_COMPARE_ABSOLUTE(pairs.measuredShareWithin(distance), images.randomShareWithin(distance), 3e-3);
    }

    void theCorrelationSeesScreeningThatTheDistancesHide() {
        Configuration salt{Cell::cubic(8)};
        for (int site = 0; site < 512; ++site) {
            const std::array steps{site % 8, site / 8 % 8, site / 64};
            salt.positions.push_back({1.0 * steps[0], 1.0 * steps[1], 1.0 * steps[2]});
            salt.charges.push_back((steps[0] + steps[1] + steps[2]) % 2 == 0 ? 2 : -2);
        }
        const PairDistribution ordered = measurePairDistribution(salt);
        const auto binOf = [&](double distance) {
            return static_cast<std::size_t>(distance / ordered.length / ordered.binWidth);
        };
        QVERIFY(std::isnan(ordered.correlation[binOf(0.5)]));
        QCOMPARE(ordered.correlation[binOf(1)], -1.0);
        QCOMPARE(ordered.correlation[binOf(std::sqrt(2.0))], 1.0);

        Random random(3);
        for (std::size_t site = 1; site < salt.size(); ++site)
            std::swap(salt.charges[site], salt.charges[random.below(site + 1)]);
        const PairDistribution shuffled = measurePairDistribution(salt);
        QVERIFY(shuffled.measured == ordered.measured);
        P3M_COMPARE_ABSOLUTE(shuffled.correlation[binOf(1)], 0, 4 / std::sqrt(3.0 * 512));
    }

    void aSampleStandsForAllPairs() {
        // Half of the charges sit in a small ball, so a quarter of the pairs are close.
        Configuration configuration = scatteredCharges(Cell::cubic(100), 20'000);
        Random random(2);
        for (std::size_t index = 0; index < 10'000; ++index)
            configuration.positions[index] = random.inUnitBall();
        const PairDistribution pairs = measurePairDistribution(configuration);
        QVERIFY(pairs.sampled);
        P3M_COMPARE_ABSOLUTE(pairs.measuredShareWithin(3), 0.25, 2e-3);
    }

    void neutralParticlesDoNotCount() {
        const Configuration configuration{
            Cell::cubic(10), {{0.5, 0, 0}, {5, 5, 5}, {28.5, 0, 0}}, {1, 0, -2}};
        const PairDistribution pairs = measurePairDistribution(configuration);
        QCOMPARE(pairs.pairs, std::size_t{1});
        QCOMPARE(pairs.measuredShareWithin(1.5), 0.0);
        QCOMPARE(pairs.measuredShareWithin(2.5), 1.0);
        QCOMPARE(measurePairDistribution(scatteredCharges(Cell(), 1)).measuredShareWithin(10), 0.0);
    }
};

P3M_TEST_SUITE(PairDistributionTest)

} // namespace p3m::test

#include "pair_distribution_test.moc"
