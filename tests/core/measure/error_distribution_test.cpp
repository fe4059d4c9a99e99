#include "core/measure/error_distribution.h"

#include "tests/core/measure/scattered_charges.h"
#include "tests/support/suite.h"

#include <numeric>

namespace p3m::test {

class ErrorDistributionTest : public QObject {
    Q_OBJECT

    static Reference referenceOf(const std::vector<double>& charges) {
        Reference reference{scatteredCharges(Cell(), charges.size())};
        reference.charged.charges = charges;
        reference.targets.resize(charges.size());
        std::iota(reference.targets.begin(), reference.targets.end(), 0);
        return reference;
    }

private slots:
    void namesTheWorstOfASample() {
        Reference reference = referenceOf({1, -2, 1, 1, -2});
        reference.charged.ids = {10, 20, 30, 40, 50};
        reference.targets = {0, 1, 3};
        const std::vector<Vec3> errors{{3, 0, 0}, {0, 0, 12}, {0, -4, 0}};
        const ErrorDistribution found = distributionOfErrors(reference, errors, 2);
        QCOMPARE(found.rmsError, 13 / std::sqrt(3.0));
        QCOMPARE(found.worstTenthShare, 144.0 / 169);
        QCOMPARE(found.worst.size(), std::size_t{2});
        QCOMPARE(found.worst[0].id, 20);
        QCOMPARE(found.worst[1].id, 40);
        QCOMPARE(found.classes.size(), std::size_t{2});
        QCOMPARE(found.classes[0].rmsError, 12.0);
        QCOMPARE(found.classes[1].rmsError, 5 / std::sqrt(2.0));
    }

    void gaussianErrorsFollowTheGaussianCounts() {
        std::mt19937_64 engine(1);
        std::normal_distribution<double> normal;
        std::vector<double> charges;
        std::vector<Vec3> errors;
        for (int index = 0; index < 40'000; ++index) {
            charges.push_back(index % 4 == 0 ? -3 : 1);
            errors.push_back(1e-5 * charges.back() * Vec3{normal(engine), normal(engine), normal(engine)});
        }
        const ErrorDistribution found = distributionOfErrors(referenceOf(charges), errors);
        const std::vector<double> expected = found.gaussianCounts();
        for (std::size_t bin = 0; bin < expected.size(); ++bin)
            P3M_COMPARE_ABSOLUTE(found.classes[0].counts[bin] + found.classes[1].counts[bin], expected[bin],
                                 5 * std::sqrt(expected[bin] + 1));
    }

    void manyChargesShareSixClassesOfOneSignEach() {
        Random random(4);
        for (int count = 1; count < 60; ++count) {
            std::vector<double> charges(count);
            for (double& charge : charges)
                charge = std::round(random.uniform(-5, 10)) + 0.5;
            const ErrorDistribution found =
                distributionOfErrors(referenceOf(charges), std::vector<Vec3>(count));
            QVERIFY(found.classes.size() <= 6);
            double counted = 0;
            for (const ChargeClassErrors& group : found.classes) {
                QVERIFY(group.lowestCharge * group.highestCharge > 0);
                counted += std::accumulate(group.counts.begin(), group.counts.end(), 0.0);
            }
            QCOMPARE(counted, 1.0 * count);
        }
    }
};

P3M_TEST_SUITE(ErrorDistributionTest)

} // namespace p3m::test

#include "error_distribution_test.moc"
