#include "core/estimate/curve.h"
#include "core/estimate/layers.h"
#include "core/forces/ewald.h"
#include "core/forces/p3m.h"
#include "core/forces/real_space_sum.h"
#include "core/forces/slab_terms.h"
#include "core/measure/image_layers.h"
#include "core/measure/validation.h"
#include "core/mesh/slab_geometry.h"
#include "tests/support/reference_tables.h"
#include "tests/support/slabs.h"

using namespace p3m;

class SlabErrorsTest : public QObject {
    Q_OBJECT

    static double rmsOf(const std::vector<Vec3>& errors) {
        return test::rmsDifference(errors, std::vector<Vec3>(errors.size()));
    }

    static MeasuredPoint measuredAt(const Reference& reference, const Method& method, double alpha) {
        return measureErrors(reference, method, std::array{alpha}).front();
    }

private slots:
    void layersMatchTheTable() {
        const auto rows = test::referenceRows("slab-layers.tsv");
        QCOMPARE(rows.size(), 12U); // the column names hold a digit
        for (const auto& row : std::span(rows).subspan(1)) {
            const auto cell = [&](std::size_t column) { return test::numberIn(row[column]); };
            const Reference reference =
                computeReference(test::paperSlab(row[0] == "net"), test::slabInteraction);
            const Slab slab{cell(1) / 10, cell(2) > 0 ? std::optional(cell(2)) : std::nullopt};
            Configuration padded = reference.charged;
            padded.cell = withHeight(padded.cell, cell(1));
            P3M_COMPARE_RELATIVE(ewaldSum(padded).energy, cell(3), 1e-9);
            P3M_COMPARE_RELATIVE(slabDipoleTerm(padded, {}).energy, cell(4), 1e-9);
            P3M_COMPARE_ABSOLUTE(rmsOf(layerForceErrors(reference, slab)), cell(5), 1e-9 * cell(5) + 1e-12);
            P3M_COMPARE_ABSOLUTE(-layerTerms(padded, {}, cell(2)).energy, cell(6),
                                 1e-9 * std::abs(cell(6)) + 1e-12);

            const Ensemble ensemble = test::ensembleOf(reference.charged);
            P3M_COMPARE_RELATIVE(layerError(ensemble, slab), cell(7), 1e-9);
        }
    }

    void p3mMatchesTheTable() {
        const auto rows = test::referenceRows("slab-p3m.tsv");
        QCOMPARE(rows.size(), 6U);
        for (const auto& row : rows) {
            const auto cell = [&](std::size_t column) { return test::numberIn(row[column]); };
            // The vacuum may be padding, or in the cell already.
            for (const double cellHeight : {cell(0), cell(1)}) {
                Configuration slab = test::paperSlab(false);
                slab.cell = withHeight(slab.cell, cellHeight);
                for (Vec3& position : slab.positions)
                    position.z *= cell(0) / 10;
                const Method method{.mesh = parseMeshSize(row[2]),
                                    .order = static_cast<int>(cell(3)),
                                    .cutoff = cell(5),
                                    .scheme = parseScheme(row[6]),
                                    .slab = Slab{cell(1) / cellHeight}};
                const MeasuredPoint measured =
                    measuredAt(computeReference(slab, test::slabInteraction), method, cell(4));
                P3M_COMPARE_ABSOLUTE(measured.real.value, cell(7), 1e-7 * cell(7) + 1e-12);
                P3M_COMPARE_ABSOLUTE(measured.reciprocal.value, cell(9), 1e-7 * cell(9) + 1e-12);
                P3M_COMPARE_ABSOLUTE(measured.total.value, cell(11), 1e-7 * cell(11) + 1e-12);

                const Ensemble ensemble{slab.cell, sumsOf(slab.charges), 1, cell(0)};
                P3M_COMPARE_RELATIVE(exactRealSpaceError(ensemble, cell(5), cell(4), method.slab), cell(8),
                                     1e-7);
                P3M_COMPARE_RELATIVE(FullEstimate(ensemble, method).at(cell(4)), cell(10), 1e-6);
            }
        }
    }

    void measuredFollowsEstimatedOverSeeds() {
        struct Case {
            CellShape shape;
            Method method;
        };
        const ChargeSet charges{{60, 1}, {25, -2}};
        for (const auto& [shape, method] : std::vector<Case>{
                 {{{10, 10, 10}}, {.mesh = {20, 20, 32}, .order = 4, .cutoff = 3, .slab = Slab{1.6}}},
                 {{{20, 16, 2}, {90, 90, 70}},
                  {.mesh = {40, 32, 20}, .order = 5, .cutoff = 3, .scheme = Scheme::ad, .slab = Slab{5}}},
                 {{{12, 12, 4}},
                  {.mesh = {24, 24, 10},
                  .order = 4,
                  .cutoff = 3,
                  .scheme = Scheme::spme,
                  .slab = Slab{1.25, 2}}}}) {
            std::vector<std::vector<MeasuredPoint>> systems;
            for (std::uint64_t seed = 1; seed <= 60; ++seed)
                systems.push_back({measuredAt(
                    computeReference(test::randomSlab(charges, shape, seed), test::slabInteraction), method,
                    0.9)});
            const MeasuredPoint measured = averageOverSystems(systems).front();
            const Ensemble ensemble{Cell(shape), sumsOf(charges)};
            const EstimatePoint estimated = ErrorCurve(ensemble, method).at(0.9);
            const double real = exactRealSpaceError(ensemble, method.cutoff, 0.9, method.slab);
            qInfo("%s: real %.3f, mesh %.3f, layers %.3f, total %.3f", describe(method).c_str(),
                  measured.real.value / real, measured.reciprocal.value / estimated.full,
                  measured.layers.value / estimated.layers, measured.total.value / estimated.total);
            P3M_COMPARE_RELATIVE(measured.real.value, real, 0.05);
            P3M_COMPARE_RELATIVE(estimated.real, real, 0.08);
            P3M_COMPARE_RELATIVE(measured.reciprocal.value, estimated.full, 0.1);
            P3M_COMPARE_RELATIVE(measured.layers.value, estimated.layers, 0.12);
            P3M_COMPARE_RELATIVE(measured.total.value, estimated.total, 0.12);
        }
    }

    void oneReferenceServesEveryFactor() {
        const Configuration slab = test::paperSlab(true);
        const Reference reference = withPrefactor(computeReference(slab, test::slabInteraction), 3);
        for (const Slab& padding : {Slab{1.1}, Slab{1.1, 3}, Slab{1.3}, Slab{4}}) {
            const Method method{.mesh = {16, 16, 32}, .order = 5, .cutoff = 4.5, .slab = padding};
            const std::array alphas{0.2, 0.5, 0.9};
            for (const MeasuredPoint& point : measureErrors(reference, method, alphas)) {
                const ForcesAndEnergy sum = p3mSum(slab, method, point.alpha, {3});
                P3M_COMPARE_RELATIVE(point.total.value, test::rmsDifference(sum.forces, reference.forces),
                                     1e-8);
                P3M_COMPARE_RELATIVE(rmsOf(forceErrors(reference, method, point.alpha)), point.total.value,
                                     1e-8);
                P3M_COMPARE_ABSOLUTE(point.energyError.value_or(0), sum.energy - reference.energy, 1e-10);
                // The mesh does not know that this is a slab.
                Configuration padded = slab;
                padded.cell = meshCellOf(slab.cell, method);
                const MeasuredPoint bulk =
                    measuredAt(computeReference(padded, {3}), {method.mesh, 5, 4.5}, point.alpha);
                P3M_COMPARE_ABSOLUTE(point.reciprocal.value, bulk.reciprocal.value, 1e-10);
            }
        }
    }

    void aSampleHasTheSameForces() {
        const Configuration slab = test::randomSlab({{700, 1}, {600, -1}}, {{30, 30, 8}});
        const Reference whole = computeReference(slab, test::slabInteraction);
        const Reference sample = computeReference(slab, test::slabInteraction, {100, 300});
        QVERIFY(sample.sampled());
        const Method method{.mesh = {32, 32, 16}, .slab = Slab{2, 0.5}};
        const std::vector<Vec3> errors = forceErrors(whole, method, 0.7);
        const std::vector<Vec3> sampleErrors = forceErrors(sample, method, 0.7);
        for (std::size_t target = 0; target < sample.targets.size(); ++target) {
            P3M_COMPARE_ABSOLUTE(norm(sample.forces[target] - whole.forces[sample.targets[target]]), 0, 1e-9);
            P3M_COMPARE_ABSOLUTE(norm(sampleErrors[target] - errors[sample.targets[target]]), 0, 1e-9);
        }
        P3M_COMPARE_ABSOLUTE(sample.energy, whole.energy, 4 * sample.energyUncertainty);
    }

    void exclusionsAndSitesKnowNoImagesAlongZ() {
        Configuration slab{Cell::cubic(10), {{1, 1, 0.5}, {9, 1, 9.5}, {4, 5, 5}}, {1, -2, 1}};
        slab.molecules =
            std::make_shared<Molecules>(Molecules{.exclusions = {{0, 1}}, .sites = {{1, {0, 2}, 0.1}}});
        const Reference reference = computeReference(slab, test::slabInteraction);
        P3M_COMPARE_ABSOLUTE(reference.nonbondedEnergy.value_or(0), reference.energy + 2 / std::hypot(2, 9),
                             1e-12);
        // With a fine mesh, the layers are all the error, and both are passed on from the site alike.
        const MeasuredPoint point =
            measuredAt(reference, {.mesh = {32, 32, 48}, .order = 7, .cutoff = 4.9, .slab = Slab{1.5}}, 0.8);
        P3M_COMPARE_RELATIVE(point.total.value, point.layers.value, 1e-3);
        QVERIFY(point.reciprocal.value < 1e-3 * point.layers.value);
    }

    void aMismatchIsRefused() {
        const Reference bulk = computeReference(test::paperSystem());
        const Reference slab = computeReference(test::paperSystem(), test::slabInteraction);
        P3M_VERIFY_REFUSED(measuredAt(bulk, {.slab = Slab{}}, 1), "all three directions");
        P3M_VERIFY_REFUSED(forceErrors(bulk, {.slab = Slab{}}, 1), "all three directions");
        P3M_VERIFY_REFUSED(measuredAt(slab, {}, 1), "needs a slab factor");
        P3M_VERIFY_REFUSED(forceErrors(slab, {}, 1), "needs a slab factor");
        QCOMPARE(measuredAt(bulk, {}, 1).layers.value, 0.0);
    }
};

P3M_TEST_SUITE(SlabErrorsTest)
#include "slab_errors_test.moc"
