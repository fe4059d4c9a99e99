#include "core/engines/run_reader.h"
#include "core/output/check_details.h"
#include "core/output/check_summary.h"
#include "core/reports/export_report.h"
#include "core/reports/validation_report.h"
#include "core/workbench/opening.h"
#include "tests/core/engines/run_files.h"
#include "tests/support/lammps_systems.h"

#include <QRegularExpression>

namespace p3m::test {

/// Runs as sources, and the advice on them. No engine is needed.
class CheckTest : public QObject {
    Q_OBJECT

    struct Opened {
        explicit Opened(const LammpsSystem& system)
            : scenario(openExploration(workbench, system.writeInto(folder)).scenario) {}
        CheckReport check() { return checkRun(workbench, scenario); }

        EngineFolder folder;
        Workbench workbench;
        Scenario scenario;
    };

    static LammpsSystem water(const std::string& accuracy = "1e-4") {
        return spceWater(6).with("pppm 1e-4", "pppm " + accuracy);
    }

    static LammpsSystem rockSalt() {
        std::string data =
            "salt\n\n512 atoms\n1 atom types\n0 22.56 xlo xhi\n0 22.56 ylo yhi\n0 22.56 zlo zhi\n"
            "\nAtoms\n\n";
        for (int ion = 0; ion < 512; ++ion)
            data += QString("%1 1 %2 %3 %4 %5\n")
                        .arg(ion + 1)
                        .arg((ion + ion / 8 + ion / 64) % 2 == 0 ? 1 : -1)
                        .arg(2.82 * (ion % 8))
                        .arg(2.82 * (ion / 8 % 8))
                        .arg(2.82 * (ion >> 6))
                        .toStdString();
        return {"rock salt", data,
                "units real\natom_style charge\nread_data data\npair_style coul/long 9\npair_coeff * *\n"
                "kspace_style pppm 1e-5\nkspace_modify mesh 48 48 48\n",
                9};
    }

private slots:
    void aRunSetsTheScenario() {
        const RunFolder folder;
        folder.writeWater();
        Workbench workbench;
        const Scenario scenario = openExploration(workbench, folder.write("grompp.mdp", smallMdp)).scenario;
        const EstimateReport estimate = estimateScenario(workbench, scenario);
        const Run& run = *estimate.system.run();
        QCOMPARE(describe(estimate.method), describe(run.method));
        QCOMPARE(estimate.chosen.alpha, run.alpha);
        QVERIFY(scenario.method.engine == Engine::gromacs && scenario.system.epsilon == 40);
        P3M_COMPARE_RELATIVE(estimate.system.ensemble.prefactor, 138.935458 / 2, 1e-6);
    }

    void anotherCutoffIsNotTheRunsOwnHoweverItPrints() {
        Opened opened(water());
        QVERIFY(opened.check().isAsInRun);
        opened.scenario.method.cutoff = 9.0004;
        const CheckReport report = opened.check();
        QCOMPARE(describe(report.estimate.method), describe(report.run->method));
        QVERIFY(!report.isAsInRun && !report.reportedError());
    }

    void anEditedRunIsReadAgain() {
        Opened opened(water());
        water().with("units real", "units real\ndielectric 4").writeInto(opened.folder);
        P3M_COMPARE_RELATIVE(opened.workbench.summary(opened.scenario.system).ensemble.prefactor,
                             332.06371 / 4, 1e-6);
    }

    void proposesWhatIsAsAccurateAndThenKeepsIt() {
        const LammpsSystem wasteful = water("1e-6");
        const CheckReport report = Opened(wasteful).check();
        QVERIFY(report.proposed && !report.isPerfectLattice);
        const Assessment proposed = report.proposed.value();
        QVERIFY(proposed.error.value <= report.present.error.value);
        QVERIFY(proposed.setting.cost.mesh() < 0.7 * report.present.setting.cost.mesh());
        QCOMPARE(proposed.setting.method.cutoff, 9);
        QCOMPARE(summaryOf(report).changes.at(0).replaces.size(), 1U);
        QVERIFY(summaryOf(report).changes.at(0).replaces.front().ends_with("line 9: kspace_style pppm 1e-6"));

        const CheckReport again = Opened(wasteful.withPasted(report.input)).check();
        P3M_COMPARE_RELATIVE(again.present.error.value, proposed.error.value, 1e-9);
        QVERIFY(!again.proposed && again.input.lines.empty());
        QCOMPARE(again.decision, Decision::tryAlpha);
    }

    void offersABetterAlphaOnlyWhereItIsClearlyBetter() {
        const RunFolder folder;
        folder.writeWater();
        const std::string mdp = usualMdpOf(threeSiteWater());
        const auto check = [&](const std::string& text, const std::function<void(Scenario&)>& change = {}) {
            Workbench workbench;
            Scenario scenario = openExploration(workbench, folder.write("grompp.mdp", text)).scenario;
            scenario.locks.mesh = scenario.locks.order = true; // so that nothing is faster
            scenario.temperature = 900;                        // and the run is fine
            if (change)
                change(scenario);
            return checkRun(workbench, scenario);
        };
        const CheckReport report = check(mdp);
        QVERIFY2(!report.proposed && report.betterAlpha, summaryOf(report).headline.c_str());
        const BetterAlpha better = report.betterAlpha.value();
        QVERIFY(better.checked.error.value <= 0.75 * report.present.error.value);
        for (const MeasuredPoint& point :
             measureErrors(*report.reference, report.run->method, AlphaRange{2.6, 4.2, 17}.values()))
            QVERIFY(better.checked.error.value < 1.02 * point.total.value);

        QVERIFY(mentions({summaryOf(report).betterAlpha}, "pair list"));

        const CheckReport again = check(mdp + better.line.text);
        P3M_COMPARE_RELATIVE(again.present.error.value, better.checked.error.value, 1e-6);
        QVERIFY(!again.betterAlpha && summaryOf(again).betterAlpha.empty());
        // One line would not set another mesh, and the force's best α says nothing of the energy.
        QVERIFY(!check(mdp, [](Scenario& scenario) { scenario.method.order = 3; }).betterAlpha);
        QVERIFY(!check(mdp, [](Scenario& scenario) { scenario.quantity = Quantity::energy; }).betterAlpha);
        QVERIFY(!check(edited(mdp.c_str(), "PME", "P3M-AD")).betterAlpha);
    }

    void warnsOnceOfANetCharge() {
        Opened opened(water("1e-6").with("pair_coeff * *", "set atom 1 charge 1\npair_coeff * *"));
        const CheckReport report = opened.check();
        QVERIFY(report.proposed);
        const auto countIn = [](const Notes& notes) {
            return std::ranges::count(notes, NoteKind::netCharge, &Note::kind);
        };
        QCOMPARE(countIn(report.estimate.notes), 1);
        for (const Engine engine : allEngines) {
            const Scenario scenario{.system = {.charges = {{60, 1}, {40, -1}}}};
            QCOMPARE(countIn(exportScenario(opened.workbench, scenario, engine).estimate.notes), 1);
        }
    }

    void aHandfulOfChargesInAPlaneIsNoSlab() {
        const RunFolder folder;
        const auto isCalledASlab = [&](int perEdge) {
            std::string table;
            for (int x = 0; x < perEdge; ++x)
                for (int y = 0; y < perEdge; ++y)
                    table +=
                        QString("%1 %2 1 %3\n").arg(x).arg(y).arg((x + y) % 2 == 0 ? 1 : -1).toStdString();
            const Inspection inspection =
                Workbench().inspect({.snapshot = SnapshotSource{folder.write("plane.txt", table),
                                                                {.columns = {"x", "y", "z", "q"}}},
                                     .box = CellShape{{1.0 * perEdge, 1.0 * perEdge, 10}}});
            return inspection.suggestsSlab || hasNote(inspection.notes, NoteKind::vacuumGap);
        };
        QVERIFY(!isCalledASlab(2));
        QVERIFY(isCalledASlab(6));
    }

    void paysForATargetThatIsMissed() {
        Opened opened(water("1e-3"));
        opened.scenario.target = 1e-4;
        opened.scenario.relative = true;
        const CheckReport report = opened.check();
        const Assessment proposed = report.proposed.value();
        QCOMPARE(report.meetsTarget, false);
        QVERIFY(proposed.error.value <= 1e-4 * report.reference->nonbondedForce.value_or(0));
        QVERIFY(proposed.setting.cost.total() > report.present.setting.cost.total());
        opened.scenario.target = 1e-20;
        P3M_VERIFY_REFUSED(opened.check(), "out of reach");
    }

    void proposesAdOnlyWhereLammpsKeepsItInPhase() {
        const LammpsSystem fixed = water("1e-6");
        LammpsSystem shifted = fixed;
        shifted.data = QString::fromStdString(fixed.data)
                           .replace(QRegularExpression("\\S+ \\S+ xlo"), "0.2 18.9 xlo")
                           .toStdString();
        const auto takesAd = [](const LammpsSystem& system) {
            const CheckReport report = Opened(system).check();
            return readerOf(*report.run)
                .runsAsModelled(*report.run, {.scheme = Scheme::ad}, report.estimate.system.ensemble.cell);
        };
        QVERIFY(takesAd(fixed) && !takesAd(shifted));
        QVERIFY(!takesAd(fixed.with("1e-6", "1e-6\nfix 1 all npt temp 300 300 100 iso 1 1 1000")));
        QVERIFY(!takesAd(fixed.with("1e-6", "1e-6\nrun 0\nfix 1 all nph iso 1 1 1000\nrun 0")));
        // With so fine a mesh the transforms weigh most, and ad has half as many.
        const auto schemeOnFineMesh = [](const LammpsSystem& system) {
            Opened opened(system.with("1e-6", "1e-6\nkspace_modify mesh 48 48 48 gewald 0.2"));
            opened.scenario.locks.mesh = true;
            opened.scenario.system.snapshot.value().runOptions.platform = Platform::cpu;
            opened.scenario.target = 0.01;
            return opened.check().proposed.value().setting.method.scheme;
        };
        QCOMPARE(schemeOnFineMesh(fixed), Scheme::ad);
        QCOMPARE(schemeOnFineMesh(shifted), Scheme::ik);
        QVERIFY(mentions(Opened(shifted.with("1e-6", "1e-3\nkspace_modify diff ad")).check().run->unmodelled,
                         "self-force"));
    }

    void refusesATargetBelowTheEnginesOwnFloor() {
        Opened salt(coreShellSalt());
        const double floor = salt.check().run->errorFloor;
        QVERIFY(floor > 0);
        salt.scenario.target = 0.5 * floor;
        P3M_VERIFY_REFUSED(salt.check(), "No mesh removes that");
    }

    void exportedLinesStateTheSnapshotsError() {
        Workbench workbench;
        Scenario liquid =
            openExploration(workbench, sourcePath("resources/examples/water/in.water")).scenario;
        liquid.alpha = 0.4;
        const ExportReport report = exportScenario(workbench, liquid, Engine::lammps);
        const double stated =
            numbersMatching(QString::fromStdString(report.input.lines), "force error (\\S+) kcal").at(0);
        const double measured =
            validateScenario(workbench, liquid, std::array{0.4}).measured.at(0).total.value;
        QVERIFY(report.estimate.chosen.total > 1.3 * measured); // random charges would not do
        P3M_COMPARE_RELATIVE(stated, measured, 0.15);
    }

    void neverCoarsensAMeshThatServesDispersion() {
        const RunFolder folder;
        folder.writeWater();
        const auto check = [&](const std::string& more) {
            Workbench workbench;
            const auto mdp =
                folder.write("grompp.mdp",
                             "coulombtype = PME\nrcoulomb = 0.8\nrvdw = 0.8\nfourierspacing = 0.06\n" + more);
            Scenario scenario = openExploration(workbench, mdp).scenario;
            scenario.target = 5;
            return checkRun(workbench, scenario);
        };
        QVERIFY(check("").proposed);
        QVERIFY(!check("vdwtype = PME\n").proposed);
    }

    void adviceOnAPerfectLatticeHoldsOnceItMelts() {
        Opened opened(rockSalt());
        const CheckReport report = opened.check();
        QVERIFY(report.isPerfectLattice && report.proposed);
        QVERIFY(report.present.error.value < 1e-3 * report.present.setting.total);
        Scenario melt = withSetting(opened.scenario, report.proposed.value().setting);
        melt.system = {.charges = {{256, 1}, {256, -1}},
                       .box = CellShape{{22.56, 22.56, 22.56}},
                       .units = UnitSystem::real};
        const ValidationReport molten =
            validateScenario(opened.workbench, melt, std::array{melt.alpha.value_or(0)});
        QVERIFY(molten.measured.front().total.value < 1.2 * report.present.setting.total);
        QVERIFY(!Opened(coreShellSalt(6)).check().isPerfectLattice);
    }

    void aSlabGetsItsNumbersAndAWiderGap() {
        const LammpsSystem narrow =
            water("1e-4\nkspace_modify slab 1.5").with("units real", "units real\nboundary p p f");
        Opened slab(narrow);
        slab.scenario.target = 1e-3;
        const CheckReport report = slab.check();
        QVERIFY(report.isAsInRun && report.present.layers > 1e-3 && !report.present.pressureError);
        const Assessment proposed = report.proposed.value();
        QVERIFY(proposed.error.value <= 1e-3 && proposed.setting.method.slab.value_or(Slab{1}).factor > 1.5);
        P3M_COMPARE_RELATIVE(Opened(narrow.withPasted(report.input)).check().present.error.value,
                             proposed.error.value, 1e-6);
        slab.scenario.locks.slab = true;
        P3M_VERIFY_REFUSED(slab.check(), "slab's images");
        slab.scenario.quantity = Quantity::pressure;
        P3M_VERIFY_REFUSED(slab.check(), "no formula");

        const CheckReport unsound = Opened(narrow.with("slab 1.5", "slab 3 diff ad")).check();
        QVERIFY(unsound.isUnsound && unsound.input.lines.find("diff ik") != std::string::npos);
    }

    void meetsATargetOnThePressure() {
        Opened opened(water());
        opened.scenario.quantity = Quantity::pressure;
        opened.scenario.target = 0.2;
        const CheckReport report = opened.check();
        QVERIFY(report.meetsTarget == false && report.proposed);
        const Assessment proposed = report.proposed.value();
        QVERIFY(proposed.judgedAmount() <= 0.2 && std::abs(proposed.pressureError.value_or(1)) <= 0.2);
        QVERIFY(mentions(detailsOf(report), "0.2 atm"));
    }

    void theCutoffBelongsToTheForceField() {
        const RunFolder folder;
        folder.writeWater();
        Workbench workbench;
        const auto tuned = [&](Scenario scenario, bool freeCutoff) {
            scenario.target = 1e-3;
            scenario.relative = true;
            scenario.freeCutoff = freeCutoff;
            return tuneScenario(workbench, scenario, TuningBasis::estimated);
        };
        const auto cutoffOf = [](const TuningReport& report) { return report.tuning.best.method.cutoff; };
        const std::filesystem::path mdp =
            folder.write("grompp.mdp", edited(smallMdp, "rvdw = 0.8", "rvdw = 0.88"));
        Scenario run = openExploration(workbench, mdp).scenario;
        QCOMPARE(cutoffOf(tuned(run, false)), 0.9);
        QCOMPARE(cutoffOf(tuned(run, true)), 0.88);
        run.method.cutoff = 0.6;
        run.locks.cutoff = true;
        P3M_VERIFY_REFUSED(tuned(run, false), "changes the force field");

        Scenario snapshot = openExploration(workbench, mdp.parent_path() / "conf.gro", {},
                                            {.options = {.topology = mdp.parent_path() / "topol.top"}})
                                .scenario;
        snapshot.method.engine = Engine::gromacs;
        snapshot.system.box = CellShape{{2.1, 2.1, 2.1}};
        QCOMPARE(cutoffOf(tuned(snapshot, false)), 1);
        QVERIFY(std::ranges::count(tuned(snapshot, false).estimate.notes,
                                   Note{NoteKind::assumedCutoff, {1, 0}, {"nm"}}) == 1);
        QVERIFY(cutoffOf(tuned(snapshot, true)) < 0.95 && !tuned(snapshot, true).keptCutoff);
        snapshot.system.box = CellShape{{1.9, 1.9, 1.9}};
        QCOMPARE(cutoffOf(tuned(snapshot, false)), 0.854);
        QVERIFY(std::ranges::count(tuned(snapshot, false).estimate.notes,
                                   Note{NoteKind::assumedCutoff, {0.854, 1}, {"nm"}}) == 1);
    }

    void warnsOfMoleculesWithoutBonds() {
        const RunFolder folder;
        const Configuration water = threeSiteWater().configuration;
        std::string table;
        for (std::size_t atom = 0; atom < water.size(); ++atom)
            table += QString("%1 %2 %3 %4\n")
                         .arg(water.positions[atom].x)
                         .arg(water.positions[atom].y)
                         .arg(water.positions[atom].z)
                         .arg(water.charges[atom])
                         .toStdString();
        Workbench workbench;
        Scenario bare{.system = {.snapshot = SnapshotSource{folder.write("water.txt", table),
                                                            {.columns = {"x", "y", "z", "q"}}},
                                 .box = water.cell.shape()}};
        QVERIFY(!hasNote(estimateScenario(workbench, bare).notes, NoteKind::missingBonds));
        bare.relative = true;
        QVERIFY(hasNote(estimateScenario(workbench, bare).notes, NoteKind::missingBonds));
        Opened bonded(spceWater(4));
        QVERIFY(!bonded.workbench.lacksBonds(bonded.scenario.system));
    }
};

P3M_TEST_SUITE(CheckTest)

} // namespace p3m::test

#include "check_test.moc"
