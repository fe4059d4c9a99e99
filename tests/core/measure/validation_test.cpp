#include "core/forces/mesh_sum.h"
#include "core/forces/p3m.h"
#include "core/forces/real_space_sum.h"
#include "core/forces/wave_sum.h"
#include "core/measure/comparison.h"
#include "core/support/parallel.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

class ValidationTest : public QObject {
    Q_OBJECT

    static std::vector<Reference> randomSystems(const Cell& cell, std::int64_t charges, std::uint64_t count) {
        std::vector<Reference> references;
        for (std::uint64_t seed = 1; seed <= count; ++seed)
            references.push_back(
                computeReference(generate(Arrangement::random, test::unitCharges(charges), cell, {seed})));
        return references;
    }

    static std::vector<std::vector<MeasuredPoint>> measureAll(const std::vector<Reference>& systems,
                                                              const Method& method, double alpha) {
        std::vector<std::vector<MeasuredPoint>> curves(systems.size());
        for (std::size_t system = 0; system < systems.size(); ++system)
            curves[system] = measureErrors(systems[system], method, std::array{alpha});
        return curves;
    }

private slots:
    void cleanup() { setThreadCount(0); }

    void randomSystemsMeetTheEstimateForEveryScheme() {
        for (const char* const box : {"20", "18,22,25,80,95,110"}) {
            const std::vector<Reference> systems = randomSystems(Cell(parseCellShape(box)), 400, 12);
            const Ensemble ensemble = test::ensembleOf(systems[0].charged);
            for (const Scheme scheme : allSchemes) {
                for (const bool interlaced : {false, true}) {
                    const Method method{{24, 27, 30}, interlaced ? 5 : 4, 4.5, scheme, interlaced};
                    const MeasuredPoint mean = averageOverSystems(measureAll(systems, method, 0.6)).front();
                    const double real = exactRealSpaceError(ensemble, method.cutoff, 0.6);
                    const double full = FullEstimate(ensemble, method).at(0.6);
                    P3M_COMPARE_RELATIVE(mean.real.value, real, 0.05);
                    P3M_COMPARE_RELATIVE(mean.reciprocal.value, full, 0.05);
                    P3M_COMPARE_RELATIVE(mean.total.value, std::hypot(real, full), 0.05);
                }
            }
        }
    }

    void measuredErrorScalesWithTheCharges() {
        const auto meanError = [](int system) {
            std::vector<Reference> references;
            for (std::uint64_t seed = 1; seed <= 30; ++seed)
                references.push_back(
                    computeReference(generate(Arrangement::random, paperCharges(system), Cell(), {seed})));
            return averageOverSystems(measureAll(references, {{16, 16, 16}, 3, 4}, 1)).front().total.value;
        };
        P3M_COMPARE_RELATIVE(meanError(2) / meanError(1), std::sqrt(50), 0.05);
        P3M_COMPARE_RELATIVE(meanError(3) / meanError(1), 50, 0.05);
    }

    void theThreeErrorsFollowTheirDefinitions() {
        const Configuration system = test::paperSystem();
        const Reference reference = computeReference(system, {3, 2});
        const std::vector<std::size_t> all = allIndices(100);
        const Method method{{16, 16, 16}, 4, 3};
        for (const MeasuredPoint& point : measureErrors(reference, method, std::array{1.4, 0.15, 0.5, 0.9})) {
            const auto realSpace = [&](double cutoff) {
                return realSpaceSums(system, all, cutoff, std::array{RealSpaceRequest{point.alpha}})[0]
                    .forces;
            };
            const ForcesAndEnergy whole = p3mSum(system, method, point.alpha, {3, 2});
            P3M_COMPARE_RELATIVE(point.real.value,
                                 3 * test::rmsDifference(realSpace(3), realSpace(6.5 / point.alpha)), 1e-5);
            P3M_COMPARE_RELATIVE(
                point.reciprocal.value,
                3 * test::rmsDifference(MeshSum(system, all, method).at(point.alpha).forces,
                                        WaveSum(system, point.alpha).at(point.alpha, all).forces),
                1e-5);
            P3M_COMPARE_RELATIVE(point.total.value, test::rmsDifference(whole.forces, reference.forces),
                                 1e-8);
            P3M_COMPARE_ABSOLUTE(point.energyError.value_or(1e9), whole.energy - reference.energy, 1e-9);
        }
    }

    void uncertaintyIsTheScatterBetweenSystems() {
        const auto curves = measureAll(randomSystems(Cell::cubic(16), 400, 80), {{24, 24, 24}, 4, 5}, 0.7);
        for (const auto part : {&MeasuredPoint::real, &MeasuredPoint::reciprocal}) {
            const double mean = (averageOverSystems(curves).front().*part).value;
            double scatter = 0;
            double stated = 0;
            for (const auto& curve : curves) {
                scatter += squared((curve[0].*part).value - mean);
                stated += squared((curve[0].*part).uncertainty);
            }
            P3M_COMPARE_ABSOLUTE(std::sqrt(stated / scatter), 1, 0.25); // 80 systems fix the scatter to 8%
        }
    }

    void aSampleAgreesWithinItsUncertainty() {
        const Configuration system = generate(Arrangement::random, test::unitCharges(4000), Cell::cubic(34));
        const Reference whole = computeReference(system);
        const Reference sample = computeReference(system, {}, {0, 500});
        QVERIFY(sample.sampled() && !whole.sampled());
        P3M_COMPARE_ABSOLUTE(norm(sample.forces[77] - whole.forces[sample.targets[77]]), 0, 1e-10);
        P3M_COMPARE_ABSOLUTE(sample.energy, whole.energy, 3 * sample.energyUncertainty);
        const Method method{{32, 32, 32}, 5, 8};
        const MeasuredPoint sampled = measureErrors(sample, method, std::array{0.38}).front();
        QVERIFY(sampled.total.uncertainty < 0.05 * sampled.total.value && !sampled.energyError);
        P3M_COMPARE_ABSOLUTE(sampled.total.value,
                             measureErrors(whole, method, std::array{0.38})[0].total.value,
                             3 * sampled.total.uncertainty);
    }

    void threadsChangeNoBit() {
        const Configuration system =
            generate(Arrangement::clusters, test::unitCharges(2500), Cell::cubic(30));
        const auto errorsWith = [&](int threads) {
            setThreadCount(threads);
            return forceErrors(computeReference(system), {{36, 36, 36}, 5, 7, Scheme::ad, true}, 0.4);
        };
        QVERIFY(errorsWith(1) == errorsWith(4));
    }

    void aFewPointsFindTheMeasuredBest() {
        const Reference reference = computeReference(test::paperSystem());
        const auto bestOf = [&](int count) {
            SystemMeasurement system{.ensemble = test::ensembleOf(reference.charged),
                                     .curve =
                                         measureErrors(reference, {}, AlphaRange{0.6, 1.2, count}.values())};
            const ErrorCurve estimate(system.ensemble, {});
            for (const MeasuredPoint& point : system.curve)
                system.estimated.push_back(estimate.at(point.alpha));
            return compareWithEstimate(std::span(&system, 1), system.curve, {}, 0.85, 1);
        };
        const Comparison coarse = bestOf(5);
        QVERIFY(coarse.bestIsBracketed);
        P3M_COMPARE_RELATIVE(coarse.measuredBest.alpha, bestOf(121).measuredBest.alpha, 0.005);
        P3M_COMPARE_RELATIVE(coarse.measuredBest.total, bestOf(121).measuredBest.total, 0.02);
    }

    void cancellingStopsAtTheNextStep() {
        std::stop_source stop;
        int points = 0;
        setThreadCount(1);
        const PointListener stopAtThird = [&](const MeasuredPoint&) {
            if (++points == 3)
                stop.request_stop();
        };
        QVERIFY_THROWS_EXCEPTION(Cancelled, measureErrors(computeReference(test::paperSystem()), {},
                                                          AlphaRange{0.5, 1, 20}.values(), {stop.get_token()},
                                                          stopAtThird));
        QCOMPARE(points, 3);
    }
};

P3M_TEST_SUITE(ValidationTest)
#include "validation_test.moc"
