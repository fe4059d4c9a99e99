#include "core/engines/export.h"
#include "tests/support/engine_runs.h"
#include "tests/support/suite.h"

using namespace p3m;

class ExportTest : public QObject {
    Q_OBJECT

    /// 3000 charges in Å and kcal/mol.
    static ExportRequest requestFor(Engine engine) {
        const Cell cell(CellShape{{30, 30, 40}});
        return {.ensemble = {cell, sumsOf(ChargeSet{{1500, 1}, {1500, -1}}), 332.06371},
                .method = nearestAccepted(engine, {{30, 30, 40}, 5, 9}, cell),
                .alpha = 0.35,
                .error = 0.01,
                .typicalForce = 100,
                .units = UnitSystem::real};
    }

    static QString linesOf(Engine engine, const ExportRequest& request) {
        return QString::fromStdString(exportTo(engine, request).lines);
    }

    static bool warnsOf(Engine engine, const ExportRequest& request, const std::string& text) {
        return std::ranges::any_of(exportTo(engine, request).warnings, [&](const std::string& warning) {
            return warning.find(text) != std::string::npos;
        });
    }

private slots:
    void writesEachEngineInItsUnits() {
        QVERIFY(linesOf(Engine::lammps, requestFor(Engine::lammps))
                    .endsWith("\nkspace_style pppm 1e-4\n"
                              "kspace_modify gewald 0.35 mesh 30 30 40 order 5 diff ik\n"));
        QVERIFY(linesOf(Engine::espresso, requestFor(Engine::espresso))
                    .contains("prefactor=332.06371, accuracy=0.01, r_cut=9, alpha=0.35,\n"
                              "    mesh=[30, 30, 40], cao=5, tune=False)"));
        const QString openMm = linesOf(Engine::openmm, requestFor(Engine::openmm));
        QVERIFY(openMm.contains("setCutoffDistance(0.9)") &&
                openMm.contains("setPMEParameters(3.5, 30, 30, 40)"));
        QVERIFY(openMm.contains("0.418 kJ/mol/nm"));
        const QString gromacs = linesOf(Engine::gromacs, requestFor(Engine::gromacs));
        QVERIFY(gromacs.contains("rcoulomb    = 0.9\n") && gromacs.contains("fourier-nz  = 40\n"));
        P3M_COMPARE_RELATIVE(test::numbersMatching(gromacs, R"(ewald-rtol  = (\S+))").at(0), std::erfc(3.15),
                             1e-8);
        for (const Engine engine : allEngines)
            for (const QChar letter : linesOf(engine, requestFor(engine)))
                QVERIFY(letter.unicode() < 128);
    }

    void convertsOtherUnits() {
        ExportRequest request = requestFor(Engine::lammps);
        request.units = UnitSystem::gromacs;
        request.ensemble.prefactor = 138.935458;
        const QString lines = linesOf(Engine::lammps, request);
        QVERIFY(lines.contains("units real") && lines.contains("coul/long 90\n") &&
                lines.contains("gewald 0.035 "));
        QVERIFY(!lines.contains("dielectric"));

        request = requestFor(Engine::openmm);
        request.units = UnitSystem::si;
        request.ensemble = {Cell::cubic(3e-9), request.ensemble.charges, 8.9876e9};
        request.method.cutoff = 9e-10;
        request.alpha = 3.5e9;
        request.error = 1.66054e-12;
        QVERIFY(linesOf(Engine::openmm, request).contains("error 1 kJ/mol/nm"));
        QVERIFY(linesOf(Engine::openmm, request).contains("setPMEParameters(3.5, "));
    }

    void saysWhatItAssumes() {
        for (const Engine engine : {Engine::gromacs, Engine::openmm}) {
            ExportRequest request = requestFor(engine);
            QVERIFY(!warnsOf(engine, request, "prefactor"));
            request.ensemble.prefactor /= 4;
            QVERIFY(linesOf(engine, request).contains("epsilon-r 4") ||
                    warnsOf(engine, request, "charge by 2."));
            request.units = UnitSystem::reduced;
            QVERIFY(warnsOf(engine, request, "taken as nm"));
        }
        ExportRequest request = requestFor(Engine::lammps);
        request.ensemble.prefactor /= 80;
        QVERIFY(linesOf(Engine::lammps, request).contains("#   dielectric 80\n"));
    }

    void refusesWhatAnEngineWouldChange() {
        ExportRequest request = requestFor(Engine::lammps);
        request.method.mesh = {14, 17, 22};
        P3M_VERIFY_REFUSED(exportTo(Engine::lammps, request), "use mesh 15,18,24");
        request = requestFor(Engine::gromacs);
        request.alpha = 1.5;
        P3M_VERIFY_REFUSED(exportTo(Engine::gromacs, request), "use cutoff 6");
    }

    void warnsBeyondThePairKernelOfGromacs() {
        ExportRequest request = requestFor(Engine::gromacs);
        request.alpha = 4.0 / 9;
        QVERIFY(!warnsOf(Engine::gromacs, request, "pair kernel"));
        request.alpha = 0.5;
        QVERIFY(warnsOf(Engine::gromacs, request, "α·cutoff is 4.5"));
        QVERIFY(warnsOf(Engine::gromacs, request, "only up to 4."));
    }

    void namesTheKeysThatGromacsTakesOnce() {
        ExportRequest request = requestFor(Engine::gromacs);
        request.epsilon = 10;
        request.ensemble.prefactor /= 4;
        const QString lines = linesOf(Engine::gromacs, request);
        QVERIFY(lines.contains("rcoulomb ewald-rtol fourierspacing fourier-nx"));
        QVERIFY(lines.contains("pme-order epsilon-surface\n") && lines.contains("epsilon-surface = 40\n"));
    }

    /// The mocks have what each release's System has for a solver, and nothing else.
    void espressoLinesRunInBothInterfaces() {
        if (!test::isInstalled("python3"))
            P3M_SKIP_WITHOUT_ENGINE("python3 is not installed");
        const test::EngineFolder folder;
        folder.write("lines.py", linesOf(Engine::espresso, requestFor(Engine::espresso)).toStdString());
        folder.write("mocks.py", R"(
import sys, types
package = sys.modules['espressomd'] = types.ModuleType('espressomd')
package.electrostatics = sys.modules['espressomd.electrostatics'] = types.ModuleType('electrostatics')
package.electrostatics.P3M = lambda **settings: (settings['cao'], settings['tune'])
old = types.SimpleNamespace(actors=set())
new = types.SimpleNamespace(electrostatics=types.SimpleNamespace(solver=None))
for system in old, new:
    exec(open('lines.py').read(), {'system': system})
print(old.actors, new.electrostatics.solver)
)");
        QCOMPARE(folder.run("python3", {"mocks.py"}), "{(5, False)} (5, False)\n");
    }

    void warnsOfAnErrorBelowTheEnginesPrecision() {
        for (const Engine engine : allEngines) {
            ExportRequest request = requestFor(engine);
            QVERIFY(!precisionWarningOf(engine, request));
            request.error = 5e-8 * request.typicalForce;
            QVERIFY(warnsOf(engine, request, "erfc"));
        }
    }

    void warnsOfWhatAnEngineDoesDifferently() {
        ExportRequest request = requestFor(Engine::lammps);
        request.method.scheme = Scheme::ad;
        request.ensemble.cell = Cell(CellShape{{30, 30, 40}}, {-15, -15, -20});
        QVERIFY(exportTo(Engine::lammps, request).warnings.empty());
        request.ensemble.cell = Cell(CellShape{{30, 30, 40}}, {0, 0.5, 0});
        QVERIFY(warnsOf(Engine::lammps, request, "lower corner"));
        request.alpha = 1.6;
        QVERIFY(warnsOf(Engine::lammps, request, "beyond 1.5"));

        request = requestFor(Engine::lammps);
        request.ensemble.cell = Cell(CellShape{{30, 30, 40}, {90, 90, 50}});
        QVERIFY(warnsOf(Engine::lammps, request, "leans"));

        for (const Engine engine : allEngines) {
            request = requestFor(engine);
            request.epsilon = 1;
            request.ensemble.charges.net = 2;
            QCOMPARE(warnsOf(engine, request, "neutral"),
                     engine == Engine::gromacs || engine == Engine::espresso);
            QVERIFY(warnsOf(engine, request, "ε′") != linesOf(engine, request).contains("epsilon"));
        }
    }
};

P3M_TEST_SUITE(ExportTest)
#include "export_test.moc"
