#include "app/gui/plots/error_plot.h"
#include "app/gui/widgets/text.h"
#include "app/gui/window/files.h"
#include "core/reports/check/check_report.h"
#include "core/support/atomic_file.h"
#include "core/workbench/opening.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/core/engines/run_files.h"
#include "tests/support/suite.h"

#include <QClipboard>
#include <QTemporaryDir>
#include <QTextEdit>

#include <random>

namespace p3m::test {

class CheckViewTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    std::filesystem::path written(const QString& name, const std::string& contents) const {
        std::filesystem::path path = gui::toPath(folder_.filePath(name));
        writeFileAtomically(path, contents);
        return path;
    }

    std::filesystem::path saltData() const {
        std::string text = "salt\n\n200 atoms\n1 atom types\n\n0 25 xlo xhi\n0 25 ylo yhi\n0 25 zlo "
                           "zhi\n\nAtoms # charge\n\n";
        std::mt19937 random(5);
        for (int atom = 1; atom <= 200; ++atom) {
            text += std::to_string(atom) + (atom % 2 == 0 ? " 1 1" : " 1 -1");
            for (int axis = 0; axis < 3; ++axis)
                text += " " + formatExact(static_cast<double>(random() % 2500) / 100);
            text += '\n';
        }
        return written("data.salt", text);
    }

    /// Its mesh is needlessly fine for its α.
    std::filesystem::path script(const std::string& atoms = "read_data data.salt") const {
        saltData();
        return written("in.salt", "units real\natom_style charge\n" + atoms +
                                      "\npair_style lj/cut/coul/long 10\nkspace_style pppm 1e-4\n"
                                      "kspace_modify mesh 40 40 40 gewald 0.25\nrun 0\n");
    }

    static QString answerIn(const OpenWindow& open) {
        return open.find<QTextEdit>("check-answer").toPlainText();
    }

private slots:
    void aDroppedRunIsCheckedAndItsLinesCopied() {
        OpenWindow open;
        const std::filesystem::path run = script();
        open.window.files().openDropped(gui::pathText(run));
        open.settle();
        Workbench workbench;
        const CheckReport expected = checkRun(workbench, openExploration(workbench, run).scenario);
        const Setting proposed = expected.proposed.value().setting;
        QCOMPARE(open.document.estimate()->method, proposed.method);
        QVERIFY(open.document.scenario().method.engine == Engine::lammps);
        QCOMPARE(open.window.plot().marks().pinnedAlphas.at(0).point.alpha, 0.25);
        QVERIFY(open.graph("Your settings: Measured") && open.verdict().startsWith("Measured ΔF = "));
        QVERIFY2(answerIn(open).contains("in.salt, line 6: kspace_modify"), qPrintable(answerIn(open)));
    }

    void aBetterAlphaIsShownAndCopied() {
        const GromacsFolder folder(threeSiteWater());
        folder.write("grompp.mdp", usualMdpOf(threeSiteWater()) + "ewald-rtol = 3e-5\n");
        OpenWindow open;
        open.openFile(folder.path("grompp.mdp"));
        open.document.edit("temperature",
                           [](Scenario& scenario) { scenario.temperature = 900; }); // so that it is fine
        open.settle();
        open.click("check-copy");
        const QString line = QGuiApplication::clipboard()->text().trimmed();
        QVERIFY2(line.startsWith("ewald-rtol") && answerIn(open).contains(line), qPrintable(answerIn(open)));
    }

    void aChangedTargetChecksTheRunsOwnSettingsAgain() {
        OpenWindow open;
        open.openFile(script());
        open.type("target-field", "1e-3");
        QVERIFY2(answerIn(open).contains("misses your target") && answerIn(open).contains("40, order 5"),
                 qPrintable(answerIn(open)));
        QVERIFY(open.verdict().contains("target met") && open.document.scenario().pins.size() == 1);
        const Method proposed = open.document.estimate()->method;
        open.type("mesh-field", "8");
        open.click("check-copy");
        QVERIFY(QGuiApplication::clipboard()->text().contains(QString("mesh %1 ").arg(proposed.mesh[0])));
        open.click("check-show");
        QCOMPARE(open.document.estimate()->method, proposed);

        open.type("target-field", "1e-30");
        QVERIFY2(answerIn(open).contains("out of reach") && !open.find("check-copy").isVisible(),
                 qPrintable(answerIn(open)));
    }

    void aSavedCheckKeepsItsSliders() {
        OpenWindow open;
        open.openFile(script());
        open.type("order-field", "7");
        const Scenario saved = open.document.scenario();
        QVERIFY(open.window.files().saveTo(folder_.filePath("check.json")));
        open.document.reset();
        open.settle();
        open.openFile(gui::toPath(folder_.filePath("check.json")));
        QVERIFY(open.document.scenario() == saved && open.find("check-copy").isVisible());
    }

    void theCutoffIsKeptUntilItIsFreed() {
        OpenWindow open;
        open.openFile(script());
        QCOMPARE(open.document.estimate()->method.cutoff, 10.0);
        open.click("keep-cutoff");
        QVERIFY(open.document.estimate()->method.cutoff != 10);
    }

    void missingPositionsAreAskedFor() {
        OpenWindow open;
        open.openFile(script("read_restart salt.restart"));
        QVERIFY(open.find("answer-snapshot").isVisible() && open.document.scenario() == Scenario{});
        open.window.files().openDropped(folder_.filePath("data.salt"));
        open.settle();
        QVERIFY2(open.find("check-copy").isVisible(), qPrintable(open.problem() + answerIn(open)));
        open.click("check-details");
        QVERIFY2(answerIn(open).contains("energy") && answerIn(open).contains("pressure"),
                 qPrintable(answerIn(open)));
    }

    void optionsOutlastTheQuestionForPositions() {
        OpenWindow open;
        const Exploration run{
            {.system = {.snapshot = SnapshotSource{.run = script("read_restart salt.restart")}}}};
        open.document.open("opening", run, {}, [](Scenario& scenario) { scenario.method.order = 7; });
        open.settle();
        open.window.files().openDropped(folder_.filePath("data.salt"));
        open.settle();
        QCOMPARE(open.document.estimate()->method.order, 7);
        QCOMPARE(open.document.estimate()->method.mesh[0], 40);
    }
};

P3M_TEST_SUITE(CheckViewTest)

} // namespace p3m::test

#include "check_view_test.moc"
