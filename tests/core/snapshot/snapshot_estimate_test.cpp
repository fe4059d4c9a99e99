#include "core/estimate/curve.h"
#include "core/estimate/full.h"
#include "core/estimate/real_space.h"
#include "core/forces/real_space_sum.h"
#include "core/io/trajectory.h"
#include "core/snapshot/probe_waves.h"
#include "core/snapshot/shuffled_charges.h"
#include "core/snapshot/snapshot_estimate.h"
#include "core/support/parallel.h"
#include "tests/core/snapshot/snapshot_survey.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

#include <future>

using namespace p3m;

class SnapshotEstimateTest : public QObject {
    Q_OBJECT

    static Configuration generated(Arrangement arrangement, std::int64_t charges = 1500) {
        return generate(arrangement, test::unitCharges(charges), Cell::cubic(25));
    }

    /// Molecules of water's shape and charges, in Å, at random places and at about its density.
    static Configuration waterLike() {
        Random random(3);
        Configuration water{Cell::cubic(25)};
        for (int molecule = 0; molecule < 500; ++molecule) {
            const Vec3 oxygen = water.cell.toCartesian(random.inUnitCube());
            const Vec3 axis = random.direction();
            const Vec3 side = cross(axis, random.direction());
            water.positions.push_back(oxygen);
            for (const double sign : {-1, 1})
                water.positions.push_back(oxygen + 0.577 * axis + sign * 0.816 / norm(side) * side);
            water.charges.insert(water.charges.end(), {-0.82, 0.41, 0.41});
        }
        return water;
    }

    static Configuration polyelectrolyte() {
        const Frame frame =
            openTrajectory(test::sourcePath("resources/examples/polyelectrolyte/polyelectrolyte.lammpstrj"))
                ->readFrame(-1);
        return {frame.cell.value_or(Cell()), frame.positions, frame.charges};
    }

    static MeasuredPoint measured(const Reference& reference, const Method& method, double alpha) {
        return measureErrors(reference, method, std::array{alpha}).front();
    }

    /// All zero where there is no value, which then fails any comparison.
    static SnapshotErrors errorsOf(const SnapshotPoint& point) {
        return point.errors.value_or(SnapshotErrors{});
    }

private slots:
    void cleanup() { setThreadCount(0); }

    void agreesWithTheMeasurement() {
        Random random(2024);
        std::array<test::RatioTally, 5> tallies;
        int modelled = 0;
        for (const Configuration& system : {waterLike(), polyelectrolyte(), generated(Arrangement::clusters),
                                            generated(Arrangement::slab), generated(Arrangement::dipoles)}) {
            const Reference reference = computeReference(system);
            const SnapshotEstimate estimate(system);
            for (int trial = 0; trial < 10; ++trial) {
                const auto [method, alpha] = test::surveySetting(random, system.cell, 32, 64);
                const MeasuredPoint truth = measured(reference, method, alpha);
                const SnapshotErrors errors = errorsOf(estimate.at(method, alpha));
                const double randomReal = exactRealSpaceError(estimate.ensemble(), method.cutoff, alpha);
                const double randomMesh = FullEstimate(estimate.ensemble(), method).at(alpha);
                modelled += errors.route == SnapshotRoute::modelled ? 1 : 0;
                tallies[0].ratios.push_back(errors.real / truth.real.value);
                tallies[1].ratios.push_back(errors.reciprocal / truth.reciprocal.value);
                tallies[2].ratios.push_back(errors.total / truth.total.value);
                tallies[3].ratios.push_back(estimate.realFactor(method.cutoff, alpha) * randomReal /
                                            truth.real.value);
                tallies[4].ratios.push_back(estimate.meshFactor(method, alpha) * randomMesh /
                                            truth.reciprocal.value);
            }
        }
        // A guard against change, fitted to today's rules: both routes must be well represented.
        QVERIFY(modelled >= 10 && modelled <= 40);
        for (const test::RatioTally& tally : tallies)
            QVERIFY2(tally.share() >= 0.95, qPrintable(QString::number(tally.share())));
    }

    void randomChargesHaveFactorsOfOne() {
        const Cell cell(CellShape{{30, 36, 42}, {85, 95, 100}});
        const SnapshotEstimate estimate(generate(Arrangement::random, {{1000, 3}, {3000, -1}}, cell));
        for (const double alpha : {0.25, 0.5, 0.9}) {
            P3M_COMPARE_RELATIVE(estimate.realFactor(3 / alpha, alpha), 1.0, 0.1);
            for (const Scheme scheme : allSchemes)
                P3M_COMPARE_RELATIVE(estimate.meshFactor({{32, 40, 45}, 4, 9, scheme}, alpha), 1.0, 0.1);
        }
    }

    /// With every charge a probe, only the interpolation in α sets it apart from the measurement.
    void measuresWhatTheModelLacks() {
        Configuration system = generated(Arrangement::dipoles, 600);
        system.cell = Cell(system.cell.shape(), {0.3, 0.7, 0.1});
        const Reference reference = computeReference(system);
        const SnapshotEstimate estimate(system);
        const MeshSize mesh{50, 50, 50};
        for (const Method& method :
             {Method{mesh, 4, 5, Scheme::ad, true}, Method{mesh, 4, 5, Scheme::fd2},
              Method{mesh, 5, 5, Scheme::spme}, Method{mesh, 1, 5},
              Method{mesh, 5, 5, Scheme::ik, false, Influence::plain}, Method{{16, 16, 16}, 5, 5}}) {
            const SnapshotErrors errors = errorsOf(estimate.at(method, 0.6));
            QCOMPARE(errors.route, SnapshotRoute::measured);
            P3M_COMPARE_RELATIVE(errors.reciprocal, measured(reference, method, 0.6).reciprocal.value, 0.02);
        }
    }

    void quickWavesErrAsTheySay() {
        const Configuration system = generate(Arrangement::random, test::unitCharges(8000), Cell::cubic(43));
        const std::vector<std::size_t> probes = allIndices(1000);
        const snapshot::LogGrid alphas{0.3, 3};
        const snapshot::ProbeWaves quick(system, probes, alphas, Summation::onMesh);
        const snapshot::ProbeWaves plain(system, probes, alphas, Summation::plain);
        const WaveSum exact(system, alphas.at(2));
        std::array<snapshot::ProbeWaves::Scratch, 2> scratch;
        for (int node = 2; node > -5; --node) {
            const std::vector<Vec3> expected = exact.at(alphas.at(node), probes).forces;
            const double stated = test::ensembleOf(system).forceErrorOf(quick.pairErrorAt(node));
            QVERIFY(stated > 0 && plain.pairErrorAt(node) == 0);
            // The worst of a thousand lies a few times above the rms.
            P3M_COMPARE_ABSOLUTE(test::largestDifference(quick.forcesAt(node, scratch[0], {}), expected), 0,
                                 10 * stated + 1e-13);
            P3M_COMPARE_ABSOLUTE(test::largestDifference(plain.forcesAt(node, scratch[1], {}), expected), 0,
                                 1e-12);
        }
    }

    void followsTheMeshOrigin() {
        Configuration crystal =
            generate(Arrangement::crystal, test::unitCharges(512), Cell::cubic(8), {1, 0.05});
        const Vec3 shift{0.25, 0.25, 0.25};
        crystal.cell = Cell(crystal.cell.shape(), shift);
        for (Vec3& position : crystal.positions)
            position += shift;
        const Reference reference = computeReference(crystal);
        const SnapshotEstimate estimate(crystal);
        Method method{{8, 8, 8}, 4, 3, Scheme::spme};
        const double fromCorner = measured(reference, method, 1.1).reciprocal.value;
        P3M_COMPARE_RELATIVE(errorsOf(estimate.at(method, 1.1)).reciprocal, fromCorner, 0.05);
        method.meshOrigin = MeshOrigin::zero;
        const double fromZero = measured(reference, method, 1.1).reciprocal.value;
        P3M_COMPARE_RELATIVE(errorsOf(estimate.at(method, 1.1)).reciprocal, fromZero, 0.05);
        QVERIFY(std::abs(fromZero / fromCorner - 1) > 0.2);
    }

    void givesTheErrorThatAtomsFeel() {
        const Configuration water = test::withChargeSites(waterLike());
        const Reference reference = computeReference(water);
        const SnapshotEstimate estimate(water);
        for (const Method& method : {Method{{50, 50, 50}, 4, 4}, Method{{50, 50, 50}, 5, 4, Scheme::ad},
                                     Method{{24, 24, 24}, 4, 4}}) {
            const SnapshotErrors errors = errorsOf(estimate.at(method, 0.7));
            const MeasuredPoint truth = measured(reference, method, 0.7);
            P3M_COMPARE_RELATIVE(errors.real, truth.real.value, 0.08);
            P3M_COMPARE_RELATIVE(errors.reciprocal, truth.reciprocal.value, 0.08);
        }
    }

    void saysWhyItHasNoValue() {
        const SnapshotEstimate liquid(waterLike());
        const MeshSize huge{160, 160, 160};
        const auto limitOf = [](const SnapshotEstimate& estimate, const Method& method, double alpha) {
            const SnapshotPoint point = estimate.at(method, alpha);
            return point.errors ? std::nullopt : point.limit;
        };
        QVERIFY(liquid.at({huge, 4, 4, Scheme::spme}, 1).errors);
        QCOMPARE(limitOf(liquid, {huge, 5, 4, Scheme::spme}, 1), SnapshotLimit::oddOrderSpme);
        QCOMPARE(limitOf(liquid, {huge, 4, 4, Scheme::ik, true}, 1), SnapshotLimit::interlacing);
        QCOMPARE(limitOf(liquid, {huge, 4, 4, Scheme::fd4}, 1), SnapshotLimit::finiteDifferences);
        QCOMPARE(limitOf(liquid, {huge, 2, 4}, 1), SnapshotLimit::lowOrder);
        QCOMPARE(limitOf(liquid, {huge, 4, 4}, 0.15), SnapshotLimit::narrowCell);
        QCOMPARE(limitOf(liquid, {huge, 4, 4}, 20), SnapshotLimit::coarseMesh);
        QCOMPARE(limitOf(liquid, {huge, 4, 4}, 0.01), SnapshotLimit::longRealSpaceTail);
        QCOMPARE(limitOf(SnapshotEstimate(generated(Arrangement::crystal, 1728)), {huge, 4, 4}, 1),
                 SnapshotLimit::crystal);
        const Cell octahedron(CellShape{{25, 25, 25}, {109.47, 109.47, 109.47}});
        const SnapshotEstimate skewed(generate(Arrangement::random, test::unitCharges(1000), octahedron));
        QCOMPARE(limitOf(skewed, {huge, 4, 4}, 8), SnapshotLimit::skewedCell);
        QVERIFY(describe(SnapshotLimit::crystal).find("crystal") != std::string::npos);
    }

    void aCurveIsSmoothAcrossRoutes() {
        const SnapshotEstimate estimate(waterLike());
        const Method method{{50, 50, 50}, 5, 9};
        const std::vector<double> alphas = AlphaRange{0.12, 0.9, 200}.values();
        const std::vector<SnapshotPoint> curve = estimate.along(method, alphas);
        const std::vector<double> random = FullEstimate(estimate.ensemble(), method).along(alphas);
        QCOMPARE(errorsOf(curve.front()).route, SnapshotRoute::measured);
        QCOMPARE(errorsOf(curve.back()).route, SnapshotRoute::modelled);
        for (std::size_t index = 1; index < curve.size(); ++index)
            P3M_COMPARE_RELATIVE(errorsOf(curve[index]).reciprocal / random[index],
                                 errorsOf(curve[index - 1]).reciprocal / random[index - 1], 0.05);
        P3M_COMPARE_RELATIVE(errorsOf(estimate.at(method, alphas[77])).total, errorsOf(curve[77]).total,
                             1e-3);
    }

    void answersDependOnTheArgumentsAlone() {
        const Configuration system = generated(Arrangement::clusters);
        const auto answersOf = [](const SnapshotEstimate& estimate) {
            const std::array alphas{0.5, 0.8, 1.1};
            return std::tuple(estimate.along({{50, 50, 50}, 4, 4}, alphas),
                              estimate.along({{20, 20, 20}, 4, 4}, alphas), estimate.realFactor(4, 0.7),
                              estimate.meshFactor({}, 0.7));
        };
        setThreadCount(1);
        const auto expected = answersOf(SnapshotEstimate(system));
        setThreadCount(3);
        const SnapshotEstimate used(system);
        const std::size_t bytes = used.bytes();
        used.along({{18, 18, 18}, 6, 4, Scheme::ad}, std::array{0.3, 0.6, 2.0});
        auto other = std::async(std::launch::async, answersOf, used);
        QVERIFY(answersOf(used) == expected);
        QVERIFY(other.get() == expected);
        QCOMPARE(used.bytes(), bytes);
    }

    void scalesWithUnitsAndPrefactor() {
        const Configuration water = waterLike();
        Configuration inSi{Cell::cubic(25e-10), water.positions, water.charges};
        for (Vec3& position : inSi.positions)
            position = 1e-10 * position;
        for (double& charge : inSi.charges)
            charge *= 1e-19;
        const SnapshotErrors plain = errorsOf(SnapshotEstimate(water).at({{50, 50, 50}, 5, 5}, 0.6));
        const SnapshotErrors scaled =
            errorsOf(SnapshotEstimate(inSi, 7).withPrefactor(3e18).at({{50, 50, 50}, 5, 5e-10}, 0.6e10));
        P3M_COMPARE_RELATIVE(scaled.real / plain.real, 3.0, 1e-3);
        P3M_COMPARE_RELATIVE(scaled.reciprocal / plain.reciprocal, 3.0, 1e-3);
    }

    void factorsAlwaysHaveAValue() {
        const Configuration single{Cell::cubic(10), {{1, 2, 3}}, {1}};
        const Configuration perfect =
            generate(Arrangement::crystal, test::unitCharges(64), Cell::cubic(10), {1, 0});
        Random random(5);
        for (const Configuration& system : {single, perfect}) {
            const SnapshotEstimate estimate(system);
            for (const double alpha : {1e-20, 1e-2, 1.0, 1e2, 1e20}) {
                const Method method = test::randomMethod(random, 1, alpha < 1 ? 4096 : 12);
                for (const double factor :
                     {estimate.meshFactor(method, alpha), estimate.realFactor(1e-3, alpha),
                      estimate.realFactor(400, alpha)})
                    QVERIFY(std::isfinite(factor) && factor > 0);
                const SnapshotPoint point = estimate.at({{8, 8, 8}, method.order, 4}, alpha);
                QVERIFY(point.errors.has_value() != point.limit.has_value());
                QVERIFY(std::isfinite(errorsOf(point).total));
            }
        }
    }

    void refusesBadInputAndStops() {
        const Configuration system = test::paperSystem();
        const SnapshotEstimate estimate(system);
        P3M_VERIFY_REFUSED(SnapshotEstimate(Configuration{Cell(), {{1, 2, 3}}, {0}}), "charge");
        P3M_VERIFY_REFUSED(estimate.withPrefactor(0), "prefactor");
        P3M_VERIFY_REFUSED(estimate.at({}, -1), "α");
        P3M_VERIFY_REFUSED(estimate.meshFactor({{8, 8, 8}, 13}, 1), "order");
        P3M_VERIFY_REFUSED(estimate.realFactor(0, 1), "cutoff");
        P3M_VERIFY_REFUSED(estimate.at({.slab = Slab{}}, 1), "padded cell");

        std::stop_source source;
        source.request_stop();
        const Job stopped{source.get_token(), {}};
        QVERIFY_THROWS_EXCEPTION(Cancelled, SnapshotEstimate(system, 1, stopped));
        QVERIFY_THROWS_EXCEPTION(Cancelled, estimate.at({}, 1, stopped));
        QVERIFY_THROWS_EXCEPTION(Cancelled, estimate.meshFactor({}, 1, stopped));
        QVERIFY(estimate.at({}, 1) == SnapshotEstimate(system).at({}, 1));
    }

    void shufflingRemovesScreening() {
        Configuration water = test::withChargeSites(waterLike());
        water.positions.push_back({1, 2, 3});
        water.charges.push_back(0);
        const Configuration shuffled = shuffledCharges(water);
        QVERIFY(shuffled.positions == water.positions);
        QVERIFY(std::ranges::is_permutation(shuffled.charges, water.charges));
        QCOMPARE(shuffled.charges.back(), 0.0);
        QVERIFY(!shuffled.molecules);
        QVERIFY(shuffled.charges == shuffledCharges(water).charges);
        const Method method{{20, 20, 20}, 5, 9};
        QVERIFY(SnapshotEstimate(water).meshFactor(method, 0.3) < 0.7);
        P3M_COMPARE_RELATIVE(SnapshotEstimate(shuffled).meshFactor(method, 0.3), 1.0, 0.15);
    }
};

P3M_TEST_SUITE(SnapshotEstimateTest)
#include "snapshot_estimate_test.moc"
