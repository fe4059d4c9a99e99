#include "app/gui/plots/error_plot.h"
#include "app/gui/views/choose/grade_panel.h"
#include "app/gui/widgets/text.h"
#include "app/gui/window/files.h"
#include "core/reports/check/check_report.h"
#include "core/support/atomic_file.h"
#include "core/workbench/examples.h"
#include "core/workbench/opening.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/core/engines/run_files.h"
#include "tests/support/suite.h"

#include <QClipboard>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTextEdit>

#include <QLabel>
#include <QRegularExpression>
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
    static QString gradeIn(const OpenWindow& open) {
        return open.find("check-grade").accessibleDescription();
    }
    static QColor tintIn(const OpenWindow& open) {
        return dynamic_cast<gui::GradePanel&>(open.find("check-grade")).tint();
    }
    static QString copiedFrom(OpenWindow& open) {
        open.click("check-copy");
        return QGuiApplication::clipboard()->text();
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
        QCOMPARE(open.document.estimate()->method, expected.present.setting.method);
        QVERIFY(open.document.scenario().pins.empty() && !open.find("welcome").isVisible());
        QCOMPARE(open.window.plot().marks().pinnedAlphas.at(0).point.alpha, proposed.alpha);
        QVERIFY(open.graph("Proposed: Measured") && open.verdict().startsWith("Measured ΔF = "));
        QVERIFY2(answerIn(open).contains("− kspace_modify mesh 40 40 40 gewald 0.25") &&
                     answerIn(open).contains(QString("+ kspace_modify gewald %1 ").arg(proposed.alpha)),
                 qPrintable(answerIn(open)));
        QCOMPARE(copiedFrom(open), gui::toQt(linesOrEditsOf(expected.input)));
        const QString all =
            open.find<QLabel>("check-subject").text() + ' ' + gradeIn(open) + ' ' + answerIn(open);
        QVERIFY2(all.split(QRegularExpression("[\\s·+−]+")).size() <= 60, qPrintable(all));
        open.document.showView("box");
        open.settle();
        QVERIFY(!open.graph("Proposed: Measured"));
    }

    void aRunIsDraggedFromFineToCoarse() {
        OpenWindow open;
        open.openFile(examplesFolder() / "water/in.water");
        const Scenario asInRun = open.document.scenario();
        QVERIFY(gradeIn(open).startsWith("Fine") && tintIn(open) == gui::theme().good());
        const QPoint button = open.find("check-copy").mapTo(&open.window, QPoint());
        bool wasGrey = false;
        connect(&open.document, &gui::Document::settled, this, [&] {
            wasGrey = tintIn(open) == gui::theme().mutedInk() && !open.find("check-copy").isEnabled();
        });
        open.dragSlider("mesh", 0);
        QVERIFY2(wasGrey && gradeIn(open).startsWith("Too coarse") && tintIn(open) == gui::theme().bad(),
                 qPrintable(gradeIn(open)));
        QCOMPARE(open.find<QLabel>("check-subject").text(), "Edited");
        QCOMPARE(open.find("check-copy").mapTo(&open.window, QPoint()), button);
        const int proposed = open.document.shownPins().back().method.mesh.value()[0];
        open.click("tune");
        QVERIFY2(gradeIn(open).startsWith("Fine") &&
                     copiedFrom(open).contains(QString("mesh %1 ").arg(proposed)),
                 qPrintable(gradeIn(open)));
        open.click("check-back");
        QVERIFY(open.document.scenario() == asInRun && !open.find("check-back").isVisible());
    }

    void theScaleAgreesWithTheGrade() {
        std::mt19937 random(3);
        std::uniform_real_distribution<double> power(-2, 1);
        for (int trial = 0; trial < 500; ++trial) {
            Effects effects;
            for (const GradeLimits& limits : gradeLimits)
                effects.*limits.effect = limits.fine * std::pow(10, power(random));
            const double place = placeOnScale(effects);
            QCOMPARE(place <= 0   ? Grade::fine
                     : place <= 1 ? Grade::marginal
                                  : Grade::coarse,
                     gradeOf(effects));
        }
    }

    void framesJoinTheOpenRun() {
        OpenWindow open;
        open.openFile(script());
        const Method own = open.document.estimate()->method;
        const std::filesystem::path frames = folder_.filePath("later.data").toStdString();
        std::filesystem::copy_file(saltData(), frames);
        open.openFile(frames);
        QCOMPARE(open.document.scenario().system.snapshot.value().path, frames);
        QVERIFY(open.document.estimate()->method == own && open.find("check-copy").isEnabled());
        QVERIFY2(open.window.windowTitle().startsWith("in.salt"),
                 "Save must not take the frames for saved work");
        open.openFile(examplesFolder() / "water/data.water");
        QVERIFY(open.document.scenario().system.snapshot.value().run.empty());
    }

    void oneOfSeveralFilesBesideIsChosen() {
        const std::filesystem::path given = sourcePath("tests/data/cases/reading/openmm-state-beside");
        const QTemporaryDir temporary;
        const std::filesystem::path folder = gui::toPath(temporary.path());
        std::filesystem::copy_file(given / "system.xml", folder / "system.xml");
        for (const char* name : {"early.xml", "late.xml"})
            std::filesystem::copy_file(given / "state.xml", folder / name);
        OpenWindow open;
        open.openFile(folder / "system.xml");
        open.click("answer-file-1");
        QCOMPARE(open.document.scenario().system.snapshot.value().path, folder / "late.xml");
    }

    void lammpsStartsOnlyWithConsent() {
        if (QStandardPaths::findExecutable("lmp").isEmpty())
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        const std::filesystem::path run = script(
            "region box block 0 25 0 25 0 25\ncreate_box 2 box\ncreate_atoms 1 random 50 1 box\ncreate_atoms "
            "2 random 50 2 box\nmass * 1\nset type 1 charge 1\nset type 2 charge -1");
        OpenWindow open;
        open.document.setEngineConsent(gui::EngineConsent::refused);
        open.openFile(run);
        QVERIFY(open.find("answer-snapshot").isVisible() &&
                !open.window.findChild<QWidget*>("answer-engine"));
        open.document.setEngineConsent(gui::EngineConsent::unasked);
        open.openFile(run);
        open.click("answer-no-engine");
        QVERIFY(open.document.question().value().message.contains("write_data") &&
                open.document.scenario() == Scenario{});
        open.openFile(run);
        open.click("answer-engine");
        QCOMPARE(open.document.estimate()->system.ensemble.charges.squares, 100.0);
        const QString saved = folder_.filePath("built.json");
        QVERIFY(open.window.files().saveTo(saved));
        open.openFile(run);
        QVERIFY2(!open.document.question(), "it asks once");
        OpenWindow later;
        later.openFile(gui::toPath(saved));
        QVERIFY(later.find("answer-engine").isVisible() && later.document.scenario() == Scenario{});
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

    void aTargetHasOneAnswer() {
        OpenWindow open;
        open.openFile(script());
        open.type("target-field", "1e-3");
        QVERIFY2(gradeIn(open).contains("misses your target"), qPrintable(gradeIn(open)));
        Workbench workbench;
        const Setting expected = checkRun(workbench, open.document.scenario()).proposed.value().setting;
        QVERIFY(copiedFrom(open).contains(QString("mesh %1 ").arg(expected.method.mesh[0])));
        open.click("tune");
        QCOMPARE(open.document.estimate()->method, expected.method);
        QVERIFY2(open.verdict().contains("target met"), qPrintable(open.verdict()));
        open.type("target-field", "1e-30");
        QVERIFY2(answerIn(open).contains("out of reach") && !open.find("check-copy").isEnabled(),
                 qPrintable(answerIn(open)));
    }

    void theSameStateGivesTheSameAnswer() {
        OpenWindow open;
        open.openFile(script());
        open.type("order-field", "7");
        const auto screen = [&] {
            return open.find<QLabel>("check-subject").text() + gradeIn(open) + answerIn(open);
        };
        const QString before = screen();
        QVERIFY(open.window.files().saveTo(folder_.filePath("check.json")));
        open.document.reset();
        open.settle();
        open.openFile(gui::toPath(folder_.filePath("check.json")));
        QCOMPARE(screen(), before);
        QVERIFY(before.startsWith("Edited"));
    }

    void theCutoffIsKeptUntilItIsFreed() {
        OpenWindow open;
        open.openFile(script());
        QVERIFY(open.document.shownPins().at(0).method.cutoff == 10.0);
        open.click("keep-cutoff");
        QVERIFY(open.document.shownPins().at(0).method.cutoff != 10.0);
    }

    void missingPositionsAreAskedFor() {
        OpenWindow open;
        open.openFile(script("read_restart salt.restart"));
        QVERIFY(open.find("answer-snapshot").isVisible() && open.document.scenario() == Scenario{});
        open.window.files().openDropped(folder_.filePath("data.salt"));
        open.settle();
        QVERIFY2(open.find("check-copy").isEnabled(), qPrintable(open.problem() + answerIn(open)));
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
