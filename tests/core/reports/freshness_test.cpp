#include "core/reports/estimate_report.h"
#include "core/reports/validation_report.h"
#include "core/support/atomic_file.h"
#include "tests/core/reports/random_frames.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

#include <atomic>

using namespace p3m;

/// A report follows from its scenario and its files, whatever the workbench did before.
class FreshnessTest : public QObject {
    Q_OBJECT
    QTemporaryDir folder_;

    /// The Ewald sum reports its progress, and nothing else that the workbench does for generated charges.
    static bool takesASum(const std::function<void(const Job&)>& ask) {
        std::atomic<bool> reported = false;
        ask({{}, [&](double, std::string_view) { reported = true; }});
        return reported;
    }

private slots:
    void theYardstickFollowsFromTheScenario() {
        for (const bool relative : {false, true}) {
            Workbench workbench;
            const Scenario scenario{.relative = relative};
            const ForceScale before = estimateScenario(workbench, scenario).scale;
            QCOMPARE(before.isRmsForce(), relative);
            const ForceScale measured = validateScenario(workbench, scenario, std::array{0.8}).estimate.scale;
            QVERIFY(estimateScenario(workbench, scenario).scale == before);
            QCOMPARE(measured == before, relative);
        }
    }

    void theYardstickOutlastsItsExactForces() {
        Workbench workbench;
        const Scenario scenario{.relative = true};
        const ForceScale before = estimateScenario(workbench, scenario).scale;
        // As many small systems push it out as one pin of 260,000 charges does.
        for (SystemSettings other{.charges = test::unitCharges(2)}; other.generator.seed < 140;
             ++other.generator.seed)
            workbench.reference(other);
        ForceScale after;
        QVERIFY(!takesASum([&](const Job& job) { after = Case(workbench, scenario).scale(job); }));
        QVERIFY(after == before && estimateScenario(workbench, scenario).scale == before);
        QVERIFY(takesASum([&](const Job& job) { workbench.reference(scenario.system, job); }));
    }

    void otherUnitsRepeatNoEwaldSum() {
        Workbench workbench;
        SystemSettings system{.units = UnitSystem::metal, .epsilon = 5};
        QVERIFY(takesASum([&](const Job& job) { workbench.reference(system, job); }));
        system.units = UnitSystem::real;
        QVERIFY(!takesASum([&](const Job& job) { workbench.reference(system, job); }));
        system.prefactor = 3;
        QVERIFY(!takesASum([&](const Job& job) { workbench.forceScale(system, job); }));
        const Reference direct = computeReference(test::paperSystem(), {3, 5});
        const auto rescaled = workbench.reference(system);
        QVERIFY(test::largestDifference(rescaled->forces, direct.forces) < 1e-12 * direct.rmsForce);
        P3M_COMPARE_RELATIVE(rescaled->energy, direct.energy, 1e-13);
        P3M_COMPARE_RELATIVE(workbench.forceScale(system).force, direct.rmsForce, 1e-13);
    }

    void aRewrittenFileIsReadAgain() {
        const std::filesystem::path path = folder_.filePath("frames.xyz").toStdString();
        const Scenario scenario{.system = {.snapshot = SnapshotSource{path}}, .relative = true};
        Workbench used;
        for (const double edge : {10.0, 12.0}) {
            writeFileAtomically(path, test::randomFrames(20, {edge}));
            Workbench unused;
            const ValidationReport report = validateScenario(used, scenario, std::array{0.8});
            const ValidationReport expected = validateScenario(unused, scenario, std::array{0.8});
            QCOMPARE(report.estimate.system.ensemble.cell.edge(0), edge);
            QVERIFY(report.estimate.scale == expected.estimate.scale);
            QCOMPARE(report.measured[0].total.value, expected.measured[0].total.value);
        }
    }

    void theYardstickLeavesOutExcludedPairs() {
        const Ensemble ensemble = test::ensembleOf(test::paperSystem());
        Reference reference = computeReference(test::paperSystem());
        QVERIFY(forceScaleOf(ensemble, reference).kind == ForceScale::Kind::rmsForce);
        reference.nonbondedForce = 0.5;
        QVERIFY(forceScaleOf(ensemble, reference) == (ForceScale{0.5, ForceScale::Kind::nonbondedForce}));
        reference.nonbondedForce = 1e-14;
        QVERIFY(forceScaleOf(ensemble, reference) == neighbourScaleOf(ensemble));
    }
};

P3M_TEST_SUITE(FreshnessTest)
#include "freshness_test.moc"
