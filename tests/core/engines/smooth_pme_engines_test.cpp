#include "core/estimate/real_space.h"
#include "core/forces/p3m.h"
#include "core/reports/export_report.h"
#include "core/support/number_text.h"
#include "tests/support/model_runs.h"
#include "tests/support/suite.h"

using namespace p3m;

class SmoothPmeEnginesTest : public QObject {
    Q_OBJECT

    static Scenario ionsInNanometres(const CellShape& box, const GivenMethod& method) {
        return {.system = {.charges = {{200, 1}, {200, -1}},
                           .arrangement = Arrangement::random,
                           .box = box,
                           .units = UnitSystem::gromacs},
                .method = method};
    }

    static test::ModelSystem modelOf(const Configuration& ions, const ExportReport& report) {
        return {"ions", ions, 1, report.estimate.method.cutoff};
    }

    static std::string mdpOf(const ExportReport& report) {
        return report.input.lines + "rvdw = " + formatExact(report.estimate.method.cutoff) + "\n";
    }

private slots:
    void gromacsEstimatesOurErrorLessTheSelfForce() {
        if (!test::isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed");
        Workbench workbench;
        Scenario scenario =
            ionsInNanometres({{20, 20, 20}}, {.mesh = MeshSize{16, 16, 16}, .order = 4, .cutoff = 9});
        scenario.alpha = 0.4;
        const ExportReport report = exportScenario(workbench, scenario, Engine::gromacs);
        const test::GromacsFolder folder(modelOf(*workbench.configuration(scenario.system), report));
        folder.preprocess(mdpOf(report) + "verlet-buffer-tolerance = -1\nrlist = 9\n");
        const QString output = folder.run("gmx_d", {"pme_error", "-s", "topol.tpr"});
        const double real = test::numbersMatching(output, R"(Direct space error est\. *: *(\S+))").at(0);
        const double mesh = test::numbersMatching(output, R"(Reciprocal sp\. err\. est\. *: *(\S+))").at(0);

        const FullEstimate ours(report.estimate.system.ensemble, report.estimate.method);
        const double withoutSelfForce = std::sqrt(squared(ours.at(0.4)) - squared(ours.selfForceError(0.4)));
        qInfo("gmx pme_error: %.4g; ours: %.4g without the self-force, %.4g with it", mesh, withoutSelfForce,
              ours.at(0.4));
        P3M_COMPARE_RELATIVE(report.estimate.chosen.real, real, 1e-3);
        P3M_COMPARE_RELATIVE(withoutSelfForce, mesh, 0.02);
    }

    void gromacsKeepsTunedSettings() {
        if (!test::isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed");
        Workbench workbench;
        Scenario scenario = forEngine(ionsInNanometres({{3, 3.3, 4.1}, {80, 95, 110}}, {}), Engine::gromacs);
        scenario.system.epsilon = 80;
        scenario.target = 0.01;
        const ExportReport report =
            exportTuned(tuneScenario(workbench, scenario, TuningBasis::estimated), Engine::gromacs);
        const test::GromacsFolder folder(modelOf(*workbench.configuration(scenario.system), report));
        folder.preprocess(mdpOf(report));
        const QString kept = folder.run("gmx_d", {"dump", "-s", "topol.tpr"});
        const auto valueOf = [&](const QString& key) {
            return test::numbersMatching(kept, " " + key + R"( += (\S+))").at(0);
        };
        const Method& method = report.estimate.method;
        QCOMPARE(valueOf("fourier-nx"), method.mesh[0]);
        QCOMPARE(valueOf("fourier-nz"), method.mesh[2]);
        QCOMPARE(valueOf("pme-order"), method.order);
        QCOMPARE(valueOf("epsilon-surface"), 80);
        P3M_COMPARE_RELATIVE(valueOf("rcoulomb"), method.cutoff, 1e-5);
        P3M_COMPARE_RELATIVE(valueOf("ewald-rtol"), std::erfc(report.estimate.chosen.alpha * method.cutoff),
                             1e-5);
    }

    void openMmGivesOurForces() {
        const test::EngineFolder folder;
        if (!test::canRunOpenMm())
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        for (const auto& [box, mesh] :
             {std::pair{CellShape{{3, 3.3, 4.1}}, MeshSize{12, 15, 16}},
              std::pair{CellShape{{3, 3.3, 4.1}, {80, 95, 110}}, MeshSize{21, 25, 27}}}) {
            Workbench workbench;
            const Scenario scenario = ionsInNanometres(box, {.mesh = mesh, .cutoff = 1.2});
            const ExportReport report = exportScenario(workbench, scenario, Engine::openmm);
            const auto exact = workbench.reference(scenario.system);
            const auto theirs =
                test::openMmForces(folder, modelOf(exact->charged, report), {report.input.lines});
            const auto ours = p3mSum(exact->charged, report.estimate.method, report.estimate.chosen.alpha,
                                     exact->interaction);
            const double difference = test::rmsDifference(theirs[0], ours.forces) / exact->rmsForce;
            qInfo("OpenMM's forces differ from ours by %.2g of the rms force", difference);
            // The two prefactors agree to eight digits.
            QVERIFY(difference < 1e-7);
        }
    }
};

P3M_TEST_SUITE(SmoothPmeEnginesTest)
#include "smooth_pme_engines_test.moc"
