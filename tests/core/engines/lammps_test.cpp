#include "core/forces/p3m.h"
#include "core/measure/validation.h"
#include "core/reports/export_report.h"
#include "tests/support/engine_runs.h"
#include "tests/support/suite.h"

using namespace p3m;

class LammpsTest : public QObject {
    Q_OBJECT

    static Scenario randomCharges() {
        return {.system = {.charges = {{200, 1}, {200, -1}},
                           .arrangement = Arrangement::random,
                           .box = CellShape{{20, 20, 20}}},
                .method = {.mesh = MeshSize{16, 16, 16}, .order = 4, .cutoff = 9},
                .alpha = 0.4};
    }

    struct Comparison {
        double difference; ///< between its forces and ours, over the rms force
        double errorRatio; ///< its true error over the one we measure
    };

    static Comparison compare(const Scenario& scenario) {
        Workbench workbench;
        const ExportReport report = exportScenario(workbench, scenario, Engine::lammps);
        const Method& method = report.estimate.method;
        const double alpha = report.estimate.chosen.alpha;
        const auto exact = workbench.reference(scenario.system);
        // The lines keep LAMMPS's table where it does no harm, but it would blur this comparison.
        const std::string lines = report.input.lines + "pair_modify table 0\n";
        const auto theirs = test::runLammps({exact->charged, method.cutoff, lines}).forces;
        const Comparison result{test::rmsDifference(theirs, p3mSum(exact->charged, method, alpha).forces) /
                                    exact->rmsForce,
                                test::rmsDifference(theirs, exact->forces) /
                                    measureErrors(*exact, method, std::array{alpha}).front().total.value};
        qInfo("%s: forces differ by %.2g, error ratio %.4f", describe(method).c_str(), result.difference,
              result.errorRatio);
        return result;
    }

private slots:
    void initTestCase() {
        if (!test::isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
    }

    void givesOurForcesForIk() {
        std::vector<Scenario> scenarios(5, randomCharges());
        scenarios[1].alpha = 1.49 / 1.25;
        scenarios[2].system.box = CellShape{{18, 20, 31}};
        scenarios[2].method = {.mesh = MeshSize{15, 18, 27}, .order = 7, .cutoff = 11};
        scenarios[3].system.box = CellShape{{20, 21, 22}, {80, 95, 110}};
        scenarios[3].method = {.mesh = MeshSize{24, 25, 27}, .order = 5, .cutoff = 8};
        scenarios[4].method = {.mesh = MeshSize{2, 3, 4}, .order = 2, .cutoff = 9};
        scenarios[4].alpha = 0.1;
        // Its erfc is a polynomial that is good to 1.5e-7.
        for (const Scenario& scenario : scenarios)
            QVERIFY(compare(scenario).difference < 5e-7);
    }

    void hasTheErrorThatWeMeasure() {
        for (const Scheme scheme : {Scheme::ik, Scheme::ad})
            for (const bool interlaced : {false, true})
                for (const int order : {4, 5}) {
                    Scenario scenario = randomCharges();
                    scenario.method.scheme = scheme;
                    scenario.method.interlaced = interlaced;
                    scenario.method.order = order;
                    if (order == 5) {
                        scenario.system.box = CellShape{{18, 20, 31}};
                        scenario.method.mesh = {15, 12, 24};
                    }
                    P3M_COMPARE_RELATIVE(compare(scenario).errorRatio, 1.0, 0.1);
                }
    }

    void takesASystemInNanometresAsAngstroms() {
        Workbench workbench;
        Scenario scenario = randomCharges();
        scenario.system.units = UnitSystem::gromacs;
        const ExportReport report = exportScenario(workbench, scenario, Engine::lammps);
        Configuration inAngstroms = workbench.reference(scenario.system)->charged;
        inAngstroms.cell = Cell::cubic(200);
        for (Vec3& position : inAngstroms.positions)
            position = 10 * position;
        const auto theirs = test::runLammps({inAngstroms, 90, report.input.lines, "real"}).forces;
        const double promised =
            test::numbersMatching(QString::fromStdString(report.input.lines), R"(error (\S+) kcal)").at(0);
        P3M_COMPARE_RELATIVE(test::rmsDifference(theirs, computeReference(inAngstroms, {332.06371}).forces),
                             promised, 0.15);
    }

    void meetsATargetTunedOnMeasurement() {
        for (const auto& [name, system, target] : test::unevenSystems(test::sourcePath({}))) {
            Workbench workbench;
            const TuningReport report =
                tuneScenario(workbench, forEngine({.system = system, .target = target}, Engine::lammps),
                             TuningBasis::measured);
            const auto exact = workbench.reference(system);
            const auto theirs = test::runLammps({.charged = exact->charged,
                                                 .cutoff = report.tuning.best.method.cutoff,
                                                 .lines = exportTuned(report, Engine::lammps).input.lines,
                                                 .dielectric = 1 / exact->interaction.prefactor});
            const double share = test::rmsDifference(theirs.forces, exact->forces) / target;
            qInfo("%s: the true error is %.3f of the target", name.c_str(), share);
            QVERIFY(share <= 1.05 && share > 0.5);
        }
    }
};

P3M_TEST_SUITE(LammpsTest)
#include "lammps_test.moc"
