#include "core/output/check_summary.h"
#include "core/reports/export_report.h"
#include "core/workbench/opening.h"
#include "tests/support/model_runs.h"
#include "tests/support/slabs.h"
#include "tests/support/suite.h"

#include <numbers>

using namespace p3m;

class SlabExportTest : public QObject {
    Q_OBJECT

    static Scenario slabWith(const GivenMethod& method) {
        return {.system = {.periodicity = Periodicity::xy}, .method = method};
    }

    static QString linesOf(const Scenario& scenario, Engine engine) {
        Workbench workbench;
        return QString::fromStdString(exportScenario(workbench, scenario, engine).input.lines);
    }

private slots:
    void refusesWhatAnEngineCannotDo() {
        P3M_VERIFY_REFUSED(linesOf(slabWith({}), Engine::openmm), "no correction for a slab");
        P3M_VERIFY_REFUSED(linesOf(slabWith({.scheme = Scheme::ad}), Engine::lammps), "use ik");
        P3M_VERIFY_REFUSED(
            linesOf(slabWith({.mesh = MeshSize{16, 16, 16}, .slabFactor = 1.1}), Engine::lammps),
            "use mesh 16,16,40");
        for (const Engine engine : {Engine::lammps, Engine::gromacs})
            P3M_VERIFY_REFUSED(linesOf(slabWith({.elcWaveNumber = 2}), engine), "no layer correction");
        Scenario unpadded = slabWith({.slabFactor = 1});
        unpadded.system.arrangement = Arrangement::slab;
        P3M_VERIFY_REFUSED(linesOf(unpadded, Engine::lammps), "above 1");
        QVERIFY(linesOf(unpadded, Engine::gromacs).contains("ewald-geometry = 3dc\n"));
    }

    void espressoGetsAWaveNumberThatMeetsTheTarget() {
        Workbench workbench;
        Scenario scenario = slabWith({.engine = Engine::espresso});
        scenario.system.box = CellShape{{30, 30, 4}};
        scenario.target = 1e-5;
        const TuningReport tuned = tuneScenario(workbench, scenario, TuningBasis::measured);
        const Slab slab = tuned.tuning.best.method.slab.value_or(Slab{});
        QVERIFY(slab.elcWaveNumber && slab.factor < 5 && tuned.tuning.best.measuredTotal <= 1e-5);
        const QString lines = QString::fromStdString(exportTuned(tuned, Engine::espresso).input.lines);
        P3M_COMPARE_RELATIVE(test::numbersMatching(lines, R"(far_cut=([^,)]+))").at(0),
                             slab.elcWaveNumber.value_or(0) / (2 * std::numbers::pi), 1e-9);
        P3M_COMPARE_RELATIVE(test::numbersMatching(lines, R"(gap_size=([^,)]+))").at(0),
                             4 * (slab.factor - 1), 1e-9);
        QVERIFY(lines.contains("solver = elc\n") && lines.contains("actors.add(elc)\n"));
    }

    /// Ions, so that GROMACS excludes no pair and its forces can be held against the 2D sum itself.
    void gromacsDeliversWhatCheckSays() {
        if (!test::canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
        for (const bool hasWalls : {false, true}) {
            test::ModelSystem system{"ions", test::randomSlab(test::unitCharges(300), {{4, 4, 2}}), 1, 1.0};
            for (Vec3& position : system.configuration.positions)
                position.z += 0.3;
            system.configuration.cell = Cell(CellShape{{4, 4, hasWalls ? 2.6 : 9}});
            const test::GromacsFolder folder(system);
            const std::string mdp =
                test::usualMdpOf(system) + "ewald-geometry = 3dc\n" +
                (hasWalls
                     ? "pbc = xy\nnwall = 2\nwall-type = 12-6\nwall-atomtype = X X\nwall-ewald-zfac = 2\n"
                     : "");
            const int warnings = hasWalls ? 0 : 1;
            const std::vector<Vec3> before = folder.forces(mdp, warnings);
            Workbench workbench;
            Scenario scenario = openExploration(workbench, folder.path("grompp.mdp"), {},
                                                {folder.path("conf.gro"), {folder.path("topol.top")}})
                                    .scenario;
            scenario.target = 0.05;
            const CheckReport report = checkRun(workbench, scenario);
            const std::vector<Vec3>& exact = report.reference->forces;
            P3M_COMPARE_RELATIVE(test::rmsDifference(before, exact), report.present.error.value, 0.01);
            const double share =
                test::rmsDifference(folder.forces(test::pastedInto(mdp, report.input), warnings), exact) /
                0.05;
            qInfo("%s: %.2f of the target", describe(report.proposed.value().setting.method).c_str(), share);
            QVERIFY(share > 0.5 && share < 1.05);
        }
    }
};

P3M_TEST_SUITE(SlabExportTest)
#include "slab_export_test.moc"
