#include "core/estimate/quantity_curve.h"
#include "core/forces/ewald.h"
#include "core/forces/wave_sum.h"
#include "core/measure/quantity_errors.h"
#include "core/measure/validation.h"
#include "tests/support/quantity_systems.h"
#include "tests/support/reference_tables.h"

using namespace p3m;

class QuantityErrorsTest : public QObject {
    Q_OBJECT

    static Configuration manyCharges() {
        return generate(Arrangement::random, {{1100, 1}, {900, -1}},
                        Cell(CellShape{{25, 27, 30}, {80, 95, 110}}));
    }

    /// The mean and the scatter of a sample, against their estimates.
    static void compareSample(const std::vector<double>& sample, const ErrorStatistics& estimate) {
        const auto count = static_cast<double>(sample.size());
        double mean = 0;
        for (const double value : sample)
            mean += value / count;
        double variance = 0;
        for (const double value : sample)
            variance += squared(value - mean) / (count - 1);
        P3M_COMPARE_ABSOLUTE(mean, estimate.bias, 3.5 * estimate.deviation / std::sqrt(count));
        P3M_COMPARE_RELATIVE(std::sqrt(variance), estimate.deviation, 3.5 / std::sqrt(2 * count));
    }

private slots:
    void matchesTheTable() {
        int compared = 0;
        for (const auto& row : test::referenceRows("energy-errors.tsv")) {
            const bool ofMesh = row[1] == "mesh";
            const auto method =
                ofMesh ? test::tableMethod(row[4], row[5], row[6]) : Method{.cutoff = test::numberIn(row[3])};
            if (!method)
                continue;
            Configuration system = test::tableSystem(row[0]);
            if (method->influence == Influence::espresso) // the table's mesh has no shift
                for (Vec3& position : system.positions)
                    position += 5.0 / method->mesh[0] * Vec3{1, 1, 1};
            const MeasuredQuantities measured =
                measureQuantities(computeReference(system), *method, std::array{test::numberIn(row[2])}, {},
                                  row[1] == "shifted" ? CutoffShift::shifted : CutoffShift::truncated)
                    .front();
            for (const Quantity quantity : {Quantity::energy, Quantity::pressure}) {
                const double expected = test::numberIn(row[quantity == Quantity::energy ? 7 : 10]);
                P3M_COMPARE_ABSOLUTE(ofMesh ? measured.of(quantity).mesh : measured.of(quantity).real,
                                     expected, std::max(1e-7 * std::abs(expected), 1e-12));
            }
            ++compared;
        }
        QCOMPARE(compared, 18);
    }

    // The value is that of an independent sum. With the seven modes that give no force, it would be 0.11962.
    void espressoLeavesTheModesWithoutForceOutOfTheEnergy() {
        const Reference slab = computeReference(
            generate(Arrangement::slab, test::unitCharges(200), Cell(parseCellShape("10,10,20"))), {2});
        const Method method{.mesh = {16, 16, 16}, .order = 4, .cutoff = 4, .influence = Influence::espresso};
        P3M_COMPARE_RELATIVE(measureErrors(slab, method, std::array{0.6}).front().energyError.value_or(0),
                             0.11875864, 1e-7);
        const auto energy = measureQuantities(slab, method, std::array{0.6}).front().of(Quantity::energy);
        P3M_COMPARE_RELATIVE(energy.real + energy.mesh, 0.11875864, 1e-7);
    }

    void agreesWithPlainSumsHoweverItIsSplit() {
        const Configuration system = manyCharges();
        const Method method{.mesh = {16, 18, 20}, .order = 5, .cutoff = 7, .interlaced = true};
        const std::array alphas{0.5, 0.02, 0.1, 0.3, 0.7};
        const double energy = ewaldSum(system).energy;
        const WaveSum waves(system, 0.7);
        const MeshSum mesh(system, {}, method);
        const double tolerance = 1e-11 * sumsOf(system.charges).squares;
        const double perTrace = 2 / (3 * system.cell.volume());
        for (const Reference& reference : {computeReference(system, {2}), computeReference(system, {2, 1.0}),
                                           computeReference(system, {2}, {.above = 100, .size = 50})}) {
            for (const MeasuredQuantities& point : measureQuantities(reference, method, alphas)) {
                const EnergyAndTrace p3m = tracedOf(test::p3mVirial(system, method, point.alpha));
                const EnergyAndTrace ofMesh =
                    tracedOf(mesh.virialAt(point.alpha)) - tracedOf(waves.virialAt(point.alpha));
                P3M_COMPARE_ABSOLUTE(point.energy.total() / 2, p3m.energy - energy, tolerance);
                P3M_COMPARE_ABSOLUTE(point.energy.mesh / 2, ofMesh.energy, tolerance);
                P3M_COMPARE_ABSOLUTE(point.pressure.total() / perTrace, p3m.trace - energy, tolerance);
                P3M_COMPARE_ABSOLUTE(point.pressure.mesh / perTrace, ofMesh.trace, tolerance);
            }
        }
    }

    void agreesWithTheForcesEnergyErrorOverAWideRange() {
        const Reference reference = computeReference(test::paperSystem(), {1, 80.0});
        const Method method{.mesh = {8, 8, 8}, .order = 3, .cutoff = 4};
        const std::array alphas{1e-3, 0.5, 3.0, 80.0};
        const auto ofForces = measureErrors(reference, method, alphas);
        const auto points = measureQuantities(reference, method, alphas);
        for (std::size_t index = 0; index < alphas.size(); ++index)
            P3M_COMPARE_RELATIVE(points[index].energy.total(), ofForces[index].energyError.value_or(0), 1e-8);
    }

    void shiftsNoExcludedPair() {
        Configuration dimer{Cell::cubic(10), {{0.5, 1, 1}, {9.5, 1, 1}}, {1, -1}};
        const auto shiftOf = [&] {
            const auto errorWith = [&](CutoffShift potential) {
                return measureQuantities(computeReference(dimer), {}, std::array{0.5}, {}, potential)
                    .front()
                    .energy.real;
            };
            return errorWith(CutoffShift::shifted) - errorWith(CutoffShift::truncated);
        };
        P3M_COMPARE_RELATIVE(shiftOf(), std::erfc(2.0) / 4, 1e-10);
        dimer.molecules = std::make_shared<Molecules>(Molecules{.exclusions = {{0, 1}}});
        P3M_COMPARE_ABSOLUTE(shiftOf(), 0, 1e-15);
    }

    void hasTheEstimatedMeanAndScatterOverSeeds() {
        const Cell cube = Cell::cubic(10);
        const Cell skewed(CellShape{{9, 10, 12}, {75, 100, 112}});
        struct Case {
            Cell cell;
            ChargeSet charges;
            Method method;
            double alpha;
            CutoffShift potential = CutoffShift::truncated;
        };
        const std::array<Case, 5> cases{{
            {cube, test::unitCharges(40), {.mesh = {8, 8, 8}, .order = 3, .cutoff = 4}, 0.6},
            {skewed,
             {{15, 2}, {20, -1}},
             {.mesh = {8, 9, 10}, .order = 5, .cutoff = 4, .scheme = Scheme::spme},
             0.7,
             CutoffShift::shifted},
            {skewed,
             test::unitCharges(30),
             {.mesh = {6, 6, 8}, .order = 2, .cutoff = 12, .scheme = Scheme::ad},
             0.2},
            {cube,
             {{25, 1}, {15, -1}},
             {.mesh = {9, 9, 9}, .order = 4, .cutoff = 10, .scheme = Scheme::fd4},
             0.3},
            {cube,
             test::unitCharges(30),
             {.mesh = {4, 4, 4}, .order = 2, .cutoff = 6, .influence = Influence::lammps},
             0.04},
        }};
        for (const Case& tried : cases) {
            std::vector<MeasuredQuantities> points;
            for (std::uint64_t seed = 1; seed <= 300; ++seed) {
                const Reference reference = computeReference(
                    generate(Arrangement::random, tried.charges, tried.cell, {.seed = seed}));
                points.push_back(
                    measureQuantities(reference, tried.method, std::array{tried.alpha}, {}, tried.potential)
                        .front());
            }
            for (const Quantity quantity : {Quantity::energy, Quantity::pressure}) {
                const QuantityPoint estimate =
                    QuantityCurve({tried.cell, sumsOf(tried.charges)}, tried.method, quantity,
                                  Precision::standard, tried.potential)
                        .at(tried.alpha);
                std::array<std::vector<double>, 3> samples;
                for (const MeasuredQuantities& point : points) {
                    samples[0].push_back(point.of(quantity).real);
                    samples[1].push_back(point.of(quantity).mesh);
                    samples[2].push_back(point.of(quantity).total());
                }
                compareSample(samples[0], estimate.real);
                compareSample(samples[1], estimate.mesh);
                compareSample(samples[2], estimate.total());
            }
        }
    }

    // At hα = 15 the estimate integrates over most aliases.
    void hasThemOnAVeryCoarseMeshToo() {
        const Method method{.mesh = {4, 4, 4}, .order = 3};
        const Ensemble ensemble{Cell::cubic(10), sumsOf(test::unitCharges(60))};
        std::vector<double> energies;
        std::vector<double> pressures;
        for (std::uint64_t seed = 1; seed <= 200; ++seed) {
            const Reference reference = computeReference(
                generate(Arrangement::random, test::unitCharges(60), ensemble.cell, {.seed = seed}));
            const MeasuredQuantities point = measureQuantities(reference, method, std::array{6.0}).front();
            energies.push_back(point.energy.mesh);
            pressures.push_back(point.pressure.mesh);
        }
        compareSample(energies, MeshStatistics(ensemble, method, Quantity::energy).at(6));
        compareSample(pressures, MeshStatistics(ensemble, method, Quantity::pressure).at(6));
    }

    void givesTheExactVirialOfASampledReference() {
        const Reference whole = computeReference(manyCharges(), {3});
        const Virial exact = exactVirial(whole);
        const Virial byMesh = exactVirial(computeReference(manyCharges(), {3}, {.above = 100, .size = 50}));
        P3M_COMPARE_RELATIVE(exact.trace(), whole.energy, 1e-10);
        for (std::size_t component = 0; component < 6; ++component)
            P3M_COMPARE_ABSOLUTE(byMesh.components[component], exact.components[component], 1e-11 * 3 * 2000);
    }

    void givesTheReasonWhereItHasNoFormula() {
        QVERIFY(!obstacleToMeasurement({.interlaced = true}));
        QVERIFY(obstacleToVirial({1, 80.0}) == QuantityObstacle::dielectricBoundary);
        P3M_VERIFY_REFUSED(exactVirial(computeReference(test::paperSystem(), {1, 80.0})), "metallic");
        QVERIFY(obstacleToVirial({.periodicity = Periodicity::xy}) == QuantityObstacle::slab);
        P3M_VERIFY_REFUSED(
            measureQuantities(computeReference(test::paperSystem()), {.slab = Slab{}}, std::array{1.0}),
            "slab");
    }
};

P3M_TEST_SUITE(QuantityErrorsTest)
#include "quantity_errors_test.moc"
