// The lines that are advised, pasted into the real engines.
#include "core/reports/check/check_report.h"
#include "core/reports/tuning_space.h"
#include "core/tune/judges/measured_judge.h"
#include "core/workbench/opening.h"
#include "tests/support/lammps_systems.h"
#include "tests/support/model_runs.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

#include <algorithm>

namespace p3m::test {

class AdviceTest : public QObject {
    Q_OBJECT

    static CheckReport checked(const std::filesystem::path& run, double target = 1e-4,
                               std::optional<Platform> platform = std::nullopt) {
        Workbench workbench;
        Scenario scenario = openExploration(workbench, run).scenario;
        scenario.target = target;
        scenario.relative = true;
        if (platform)
            scenario.system.snapshot.value().runOptions.platform = *platform;
        return checkRun(workbench, scenario);
    }

    /// With its margin and the engine's own floor, at any α of a fine scan.
    static bool canMeetTarget(const CheckReport& report, const Method& method, double nearAlpha) {
        const double aim = report.goal.aim;
        const std::vector<double> alphas = AlphaRange{0.85 * nearAlpha, 1.05 * nearAlpha, 11}.values();
        return std::ranges::any_of(
            measureErrors(*report.reference, method, alphas),
            [&](const MeasuredPoint& point) { return withMargin(std::array{point.total}) < 0.97 * aim; });
    }

    /// Tries the finest mesh of each order that may be advised, and would be cheaper.
    static bool allCheaperMiss(const CheckReport& report, const Setting& setting) {
        const Ensemble& ensemble = report.estimate.system.ensemble;
        const SearchSpace space =
            within(adviceLimitsOf(*report.run, ensemble.cell),
                   {.ensemble = ensemble, .scheme = setting.method.scheme, .engine = report.run->engine});
        const CostModel costs = CostModel(report.reference->charged).forRun(*report.run);
        return std::ranges::none_of(ordersOf(space), [&](int order) {
            std::optional<Method> finest;
            Method method = setting.method;
            method.order = order;
            for (const MeshSize& mesh : meshesOf(space, order)) {
                method.mesh = mesh;
                if (costs.of(method).mesh() < 0.98 * setting.cost.mesh())
                    finest = method;
            }
            return finest && canMeetTarget(report, *finest, setting.alpha);
        });
    }

    static void judge(const CheckReport& report, double trueRelativeError) {
        const Setting setting = report.proposed.value_or(report.present).setting;
        const double share = trueRelativeError / report.estimate.scenario.target.value_or(0);
        qInfo("%s: true error %.3f of the target", describe(setting.method).c_str(), share);
        QCOMPARE(setting.method.cutoff, report.run->method.cutoff);
        QVERIFY(share <= 1);
        QVERIFY(share > 0.6 || allCheaperMiss(report, setting));
    }

    /// With the mesh and order kept, nothing is faster.
    static CheckReport checkedOnItsMesh(const std::filesystem::path& run,
                                        const std::filesystem::path& snapshot = {}) {
        Workbench workbench;
        Scenario scenario = openExploration(workbench, run, {}, {.path = snapshot}).scenario;
        scenario.locks.mesh = scenario.locks.order = true;
        scenario.temperature = 3000; // at which the run is fine as it is
        return checkRun(workbench, scenario);
    }

    static std::string alphaLineOf(const CheckReport& report) {
        return report.betterAlpha.value().line.text + "\n";
    }

    static void judgeAlpha(const CheckReport& report, double trueBefore, double trueAfter) {
        qInfo("%strue error %.4g, and then %.4g", alphaLineOf(report).c_str(), trueBefore, trueAfter);
        QVERIFY(!report.proposed && trueAfter <= 0.75 * trueBefore);
        P3M_COMPARE_RELATIVE(trueAfter, report.betterAlpha.value().checked.error.value, 0.05);
    }

    static void addSystems() {
        QTest::addColumn<int>("index");
        int index = 0;
        for (const char* name : {"water", "TIP4P", "core-shell salt", "triclinic melt"})
            QTest::newRow(name) << index++;
    }

private slots:
    void usesItsSlackAtAKeptCutoff() {
        for (const ModelSystem& system : {threeSiteWater(), saltWithShells()}) {
            const GromacsFolder folder(system);
            folder.write("grompp.mdp", usualMdpOf(system) + "fourierspacing = 0.3\n");
            for (const double target : {3e-3, 5e-4, 2e-5}) {
                // Only a CPU has order 5, which the tightest target needs.
                const CheckReport report = checked(folder.path("grompp.mdp"), target, Platform::cpu);
                const Setting setting = report.proposed.value_or(report.present).setting;
                QVERIFY2(allCheaperMiss(report, setting), describe(setting.method).c_str());
            }
        }
    }

    void holdsInLammps_data() { addSystems(); }

    void holdsInLammps() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        QFETCH(int, index);
        const LammpsSystem system =
            std::array{spceWater(), tip4pWater(), coreShellSalt(), triclinicMelt()}.at(index);
        const EngineFolder folder;
        const CheckReport report = checked(system.writeInto(folder));
        const LammpsTruth truth = measureInLammps(system.withPasted(report.input));
        judge(report, truth.error / truth.coulombForce);
    }

    void holdsInGromacs_data() { addSystems(); }

    void holdsInGromacs() {
        if (!canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
        QFETCH(int, index);
        const ModelSystem system = modelSystems().at(index);
        const GromacsFolder folder(system);
        const std::string mdp = usualMdpOf(system);
        folder.preprocess(mdp);
        const CheckReport report = checked(folder.path("topol.tpr"));
        // A .tpr file has no lines, so the old keys go by name, as the comment in the new ones asks.
        const QRegularExpression oldKeys("^(coulombtype|rcoulomb) .*\n", QRegularExpression::MultilineOption);
        const auto forces =
            folder.forces(QString::fromStdString(mdp).remove(oldKeys).toStdString() + report.input.lines);
        const auto tight = folder.forces(tightMdpOf(system));
        judge(report, rmsOverAtoms(system, forces, tight) / rmsOverAtoms(system, tight));
    }

    void aBetterAlphaHoldsInLammps() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        // LAMMPS chooses the mesh by α here, and would change it with α.
        const LammpsSystem before = spceWater().with("1e-4", "1e-4\nkspace_modify gewald 0.25");
        const EngineFolder folder;
        const CheckReport report = checkedOnItsMesh(before.writeInto(folder));
        LammpsSystem after = before;
        after.setup += alphaLineOf(report);
        const LammpsTruth truth = measureInLammps(after);
        QVERIFY(truth.logged.mesh == report.run->method.mesh);
        judgeAlpha(report, measureInLammps(before).error, truth.error);
    }

    void aBetterAlphaHoldsInGromacs() {
        if (!canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
        const ModelSystem water = threeSiteWater();
        const GromacsFolder folder(water);
        const auto tight = folder.forces(tightMdpOf(water));
        const double before = rmsOverAtoms(water, folder.forces(usualMdpOf(water)), tight);
        const CheckReport report = checkedOnItsMesh(folder.path("topol.tpr"));
        judgeAlpha(report, before,
                   rmsOverAtoms(water, folder.forces(usualMdpOf(water) + alphaLineOf(report)), tight));
    }

    void aBetterAlphaHoldsInOpenMm() {
        if (!canRunOpenMm())
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        const ModelSystem water = threeSiteWater();
        const EngineFolder folder;
        const std::string given = "nb.setPMEParameters(3, 20, 20, 20)\n";
        const auto forces = openMmForces(folder, water, {given, tightOpenMmOf(water)});
        const CheckReport report = checkedOnItsMesh(folder.path("system0.xml"), folder.path("state0.xml"));
        const auto after = openMmForces(folder, water, {given + alphaLineOf(report)}).at(0);
        judgeAlpha(report, rmsOverAtoms(water, forces.at(0), forces.at(1)),
                   rmsOverAtoms(water, after, forces.at(1)));
    }
};

P3M_TEST_SUITE(AdviceTest)

} // namespace p3m::test

#include "advice_test.moc"
