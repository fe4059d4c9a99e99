#include "core/estimate/full.h"
#include "core/forces/fine_mesh.h"
#include "core/measure/quantity_errors.h"
#include "core/measure/validation.h"
#include "core/support/parallel.h"
#include "tests/core/measure/scattered_charges.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

class FastReferenceTest : public QObject {
    Q_OBJECT

    static constexpr std::size_t count = 5100;
    static Cell skewed() { return Cell(parseCellShape("38,40,44,60,70,65")); }
    static Cell upright() { return Cell(parseCellShape("44,48,24,90,90,70")); }

    static double rmsDifference(const Reference& a, const Reference& b) {
        double sum = 0;
        for (std::size_t target = 0; target < a.forces.size(); ++target)
            sum += squaredNorm(a.forces[target] - b.forces[target]);
        return std::sqrt(sum / static_cast<double>(a.forces.size()));
    }

    static void compareCurves(const Reference& fast, const Reference& plain, const Method& method,
                              const std::vector<double>& alphas) {
        std::size_t delivered = 0;
        const auto points =
            measureErrors(fast, method, alphas, {}, [&](const MeasuredPoint&) { ++delivered; });
        const auto expected = measureErrors(plain, method, alphas);
        QCOMPARE(delivered, alphas.size());
        QVERIFY(!needsPlainSum(fast, points));
        for (std::size_t index = 0; index < alphas.size(); ++index)
            for (const auto part : {&MeasuredPoint::real, &MeasuredPoint::reciprocal, &MeasuredPoint::total,
                                    &MeasuredPoint::layers})
                QVERIFY2(std::abs((points[index].*part).value - (expected[index].*part).value) <=
                             1e-4 * (expected[index].*part).value,
                         qPrintable(QString("α = %1: %2, not %3")
                                        .arg(alphas[index])
                                        .arg((points[index].*part).value, 0, 'g', 9)
                                        .arg((expected[index].*part).value, 0, 'g', 9)));
    }

    /// Sites with two partners each. A `shellDistance` puts the first partner that near its site.
    static Configuration molecular(double shellDistance) {
        Configuration system{skewed()};
        Molecules molecules;
        Random random(5);
        for (std::uint32_t atom = 0; atom < count; atom += 3) {
            const Vec3 site = system.cell.toCartesian(random.inUnitCube());
            system.positions.insert(system.positions.end(), {site, site + shellDistance * random.direction(),
                                                             site + random.direction()});
            system.charges.insert(system.charges.end(), {-1, 0.5, 0.5});
            molecules.exclusions.insert(molecules.exclusions.end(),
                                        {{atom, atom + 1}, {atom, atom + 2}, {atom + 1, atom + 2}});
            molecules.sites.push_back({atom, {atom + 1, atom + 2}, 0.13});
        }
        system.molecules = std::make_shared<Molecules>(molecules);
        return system;
    }

private slots:
    void cleanup() { setThreadCount(0); }

    void smallSystemsKeepThePlainSum() {
        const Configuration system = test::scatteredCharges(skewed(), 300);
        const Reference reference = computeFastReference(system);
        QVERIFY(!reference.residual);
        QVERIFY(reference.forces == computeReference(system).forces);
        QVERIFY(!needsPlainSum(reference, std::array{MeasuredPoint{}}));
    }

    void netChargeAndDielectricBoundary() {
        Configuration system = test::scatteredCharges(skewed(), count);
        std::fill_n(system.charges.begin(), 400, 1.0);
        const Interaction interaction{3, 2};
        const Reference plain = computeReference(system, interaction);
        const Reference fast = withPrefactor(computeFastReference(system, {1, 2}), 3);
        QVERIFY(!plain.residual);
        P3M_COMPARE_RELATIVE(fast.residual.value(), rmsDifference(fast, plain), 0.3);
        QVERIFY(*fast.residual < 3e-9 * 3 * test::ensembleOf(system).neighbourForce());
        P3M_COMPARE_RELATIVE(fast.energy, plain.energy, 1e-9);
        compareCurves(fast, plain, {{36, 40, 45}, 4, 9, Scheme::spme}, {0.1, 0.2, 0.25, 0.3, 0.4, 0.6});
        compareCurves(fast, plain, {{48, 48, 54}, 9, 5}, {0.5, 0.15, 0.7});

        const Method method{{36, 40, 45}, 5, 9};
        const std::array alphas{0.2, 0.35, 0.5};
        const auto quantities = measureQuantities(fast, method, alphas);
        const auto expected = measureQuantities(plain, method, alphas);
        for (std::size_t index = 0; index < alphas.size(); ++index)
            for (const Quantity quantity : {Quantity::energy, Quantity::pressure})
                for (const auto part : {&SignedError::real, &SignedError::mesh})
                    P3M_COMPARE_RELATIVE(quantities[index].of(quantity).*part,
                                         expected[index].of(quantity).*part, 1e-4);
    }

    void rockSaltHasMadelungsEnergy() {
        constexpr double madelung = 1.747564594633182;
        const Reference fast = computeFastReference(
            generate(Arrangement::crystal, test::unitCharges(5832), Cell::cubic(18), {.disorder = 0}));
        QVERIFY(fast.residual);
        P3M_COMPARE_RELATIVE(fast.energy, -madelung * 5832 / 2, 2e-11);
    }

    void slabs() {
        Configuration system = test::scatteredCharges(upright(), count);
        system.charges[0] = 4;
        const Interaction interaction{.periodicity = Periodicity::xy};
        const Reference plain = computeReference(system, interaction);
        const Reference fast = computeFastReference(system, interaction);
        QVERIFY(fast.residual.value() < 1e-9 && rmsDifference(fast, plain) < 1e-9);
        P3M_COMPARE_RELATIVE(fast.energy, plain.energy, 1e-9);
        for (const Slab& slab : {Slab{3}, Slab{1.2}, Slab{1.2, 1.5}})
            compareCurves(fast, plain, {.mesh = {40, 40, 48}, .cutoff = 8, .slab = slab}, {0.2, 0.45});
    }

    void sampledSitesAndExclusions() {
        const Configuration system = molecular(1);
        const Sampling sampling{1000, 900};
        const Reference plain = computeReference(system, {}, sampling);
        const Reference fast = computeFastReference(system, {}, sampling);
        QVERIFY(fast.residual && fast.targets == plain.targets);
        P3M_COMPARE_RELATIVE(fast.nonbondedForce.value(), plain.nonbondedForce.value(), 1e-8);
        QVERIFY(std::abs(fast.energy - plain.energy) < plain.energyUncertainty);
        compareCurves(fast, plain, {{32, 32, 36}, 4, 9, Scheme::ad}, {0.1, 0.2, 0.3, 0.5});
    }

    void shellsNearTheirCores() {
        for (const double distance : {0.0, 1e-7, 2e-3}) {
            const Configuration system = molecular(distance);
            const Reference plain = computeReference(system);
            const Reference fast = computeFastReference(system);
            QCOMPARE(fast.coincidentCharges, plain.coincidentCharges);
            P3M_COMPARE_RELATIVE(fast.nonbondedForce.value(), plain.nonbondedForce.value(), 1e-8);
            P3M_COMPARE_RELATIVE(fast.nonbondedEnergy.value(), plain.nonbondedEnergy.value(), 1e-8);
        }
    }

    // Its mesh error lies orders of magnitude below the estimate, from which the split is planned.
    void nearlyPerfectCrystal() {
        const Configuration system =
            generate(Arrangement::crystal, test::unitCharges(5832), Cell::cubic(36), {.disorder = 1e-3});
        compareCurves(computeFastReference(system), computeReference(system), {{36, 36, 36}, 4, 6.5},
                      {0.25, 0.35, 0.45});
    }

    void errorsNearTheResidualNeedThePlainSum() {
        const Reference fast = computeFastReference(test::scatteredCharges(Cell::cubic(37), count));
        QVERIFY(needsPlainSum(fast, measureErrors(fast, {{64, 64, 64}, 10, 13}, std::array{0.2, 0.33})));
    }

    void threadsChangeNothing() {
        const Configuration system = test::scatteredCharges(skewed(), 13'000); // enough to spread on threads
        const auto resultsOn = [&](int threads) {
            setThreadCount(threads);
            const Reference reference = computeFastReference(system, {}, {0, 2000});
            std::vector<double> results{reference.energy, reference.rmsForce, reference.residual.value()};
            for (const MeasuredPoint& point : measureErrors(reference, {.cutoff = 9}, std::array{0.15, 0.4}))
                results.insert(results.end(), {point.real.value, point.reciprocal.value, point.total.value});
            return results;
        };
        QVERIFY(resultsOn(1) == resultsOn(3));
    }

    void fineMeshErrorFollowsTheFullEstimate() {
        const Ensemble ensemble = test::ensembleOf(test::scatteredCharges(Cell::cubic(64), 26'000));
        for (const int order : {6, 8, 12}) {
            const FullEstimate full(ensemble,
                                    {{64, 64, 64}, order, 9, Scheme::ad, false, Influence::espresso});
            for (const double alpha : {0.14, 0.25, 0.45}) {
                const double ratio = std::sqrt(fineMeshPairError(1, order, alpha) / full.pairError(alpha));
                QVERIFY2(ratio > 0.9 && ratio < 2, qPrintable(QString::number(ratio)));
            }
        }
    }

    void crowdingSeesVacuum() {
        Configuration system = test::scatteredCharges(Cell::cubic(40), 30'000);
        P3M_COMPARE_RELATIVE(crowdingOf(system), 1, 0.02);
        system.cell = Cell(parseCellShape("40,40,160"));
        P3M_COMPARE_RELATIVE(crowdingOf(system), 4, 0.1);
    }
};

P3M_TEST_SUITE(FastReferenceTest)
#include "fast_reference_test.moc"
