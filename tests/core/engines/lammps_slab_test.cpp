#include "core/forces/p3m.h"
#include "core/measure/validation.h"
#include "core/reports/export_report.h"
#include "tests/support/engine_runs.h"
#include "tests/support/slabs.h"
#include "tests/support/suite.h"

using namespace p3m;

class LammpsSlabTest : public QObject {
    Q_OBJECT

    static std::vector<Vec3> lammpsForces(const Configuration& slab, const Method& method, double alpha) {
        const auto& [x, y, z] = method.mesh;
        const QString lines = QString("change_box all boundary p p f\nkspace_style pppm 1e-4\n"
                                      "kspace_modify slab %1 mesh %2 %3 %4 order %5 gewald %6\n")
                                  .arg(method.slab.value_or(Slab{}).factor)
                                  .arg(x)
                                  .arg(y)
                                  .arg(z)
                                  .arg(method.order)
                                  .arg(alpha);
        return test::runLammps({slab, method.cutoff, lines.toStdString()}).forces;
    }

private slots:
    void givesOurForces() {
        if (!test::isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        struct Case {
            const char* name;
            Configuration slab;
            MeshSize mesh;
            double factor;
        };
        const ChargeSet neutral = test::unitCharges(400);
        for (const auto& [name, slab, mesh, factor] : std::vector<Case>{
                 {"tall", test::randomSlab(neutral, {{12, 14, 40}}), {12, 15, 80}, 2},
                 {"wide", test::randomSlab(neutral, {{40, 36, 5}}), {36, 32, 15}, 3},
                 {"charged", test::randomSlab({{230, 1}, {170, -1}}, {{20, 20, 15}}), {20, 20, 45}, 3},
                 {"gap below the cutoff", test::randomSlab(neutral, {{20, 20, 10}}), {20, 20, 15}, 1.4}}) {
            const Method method{.mesh = mesh,
                                .order = 5,
                                .cutoff = 5.5,
                                .influence = Influence::lammps,
                                .slab = Slab{factor}};
            const std::vector<Vec3> theirs = lammpsForces(slab, method, 0.55);
            const Reference exact = computeReference(slab, test::slabInteraction);
            const double difference =
                test::rmsDifference(theirs, p3mSum(slab, method, 0.55).forces) / exact.rmsForce;
            const double errorRatio = test::rmsDifference(theirs, exact.forces) /
                                      measureErrors(exact, method, std::array{0.55}).front().total.value;
            qInfo("%s: forces differ by %.2g, error ratio %.4f", name, difference, errorRatio);
            QVERIFY(difference < 5e-7); // its erfc is a polynomial that is good to 1.5e-7
            P3M_COMPARE_RELATIVE(errorRatio, 1.0, 0.01);
        }
    }

    void tunedLinesMeetTheTarget() {
        if (!test::isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        struct Case {
            const char* name;
            ChargeSet charges;
            CellShape box;
        };
        for (const auto& [name, charges, box] :
             std::vector<Case>{{"tall", test::unitCharges(400), {{12, 14, 40}}},
                               {"wide", test::unitCharges(400), {{40, 36, 5}}},
                               {"charged", {{230, 1}, {170, -1}}, {{20, 20, 15}}}})
            for (const double target : {3e-3, 1e-5}) {
                Workbench workbench;
                const Scenario scenario{
                    .system = {.charges = charges, .box = box, .periodicity = Periodicity::xy},
                    .method = {.engine = Engine::lammps},
                    .target = target};
                const TuningReport tuned = tuneScenario(workbench, scenario, TuningBasis::measured);
                const Method& method = tuned.tuning.best.method;
                const Reference exact =
                    computeReference(*workbench.configuration(scenario.system), test::slabInteraction);
                const std::string lines =
                    "change_box all boundary p p f\n" + exportTuned(tuned, Engine::lammps).input.lines;
                const double share =
                    test::rmsDifference(test::runLammps({exact.charged, method.cutoff, lines}).forces,
                                        exact.forces) /
                    target;
                qInfo("%s, %g: %.2f of the target, with %s", name, target, share, describe(method).c_str());
                QVERIFY(share > 0.5 && share < 1.05);
            }
    }

    void runsWithTheLeastPaddingThatWeAccept() {
        if (!test::isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        Configuration slab = test::randomSlab(test::unitCharges(100), {{10, 10, 10}});
        slab.positions[0].z = 10 - 1e-6;
        for (int order = 2; order <= 7; ++order)
            for (const double factor : {1.07, 1.2, 1.5}) {
                const Method method = nearestAccepted(
                    Engine::lammps, {.mesh = {8, 8, 2}, .order = order, .cutoff = 4, .slab = Slab{factor}},
                    slab.cell);
                const std::vector<Vec3> ours = p3mSum(slab, method, 0.3).forces;
                QVERIFY(test::rmsDifference(lammpsForces(slab, method, 0.3), ours) < 1e-5);
            }
    }
};

P3M_TEST_SUITE(LammpsSlabTest)
#include "lammps_slab_test.moc"
