#include "app/gui/window/files.h"

#include "app/gui/lessons/lessons.h"
#include "app/gui/widgets/text.h"
#include "app/gui/window/view_dock.h"
#include "core/support/atomic_file.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/core/engines/run_files.h"
#include "tests/support/suite.h"

#include <QAction>
#include <QDropEvent>
#include <QLabel>
#include <QMimeData>
#include <QSettings>
#include <QTemporaryDir>

namespace p3m::test {

class FilesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    std::filesystem::path written(const QString& name, std::string_view contents) const {
        std::filesystem::path path = gui::toPath(folder_.filePath(name));
        writeFileAtomically(path, contents);
        return path;
    }

    std::filesystem::path saltFile() const {
        return written("salt.xyz",
                       "2\nLattice=\"30 0 0 0 30 0 0 0 30\" Properties=species:S:1:pos:R:3:charge:R:1\n"
                       "Na 1 2 3 1\nCl 4 5 7 -1\n");
    }

private slots:
    void aDroppedSnapshotGetsSettingsThatSuitIt() {
        OpenWindow open;
        open.type("box-field", "9");
        open.type("alpha-field", "1.1");
        QMimeData dropped;
        dropped.setUrls({QUrl::fromLocalFile(gui::pathText(saltFile()))});
        QDragEnterEvent enter({600, 400}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QDropEvent drop({600, 400}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QCoreApplication::sendEvent(&open.window, &enter);
        QCoreApplication::sendEvent(&open.window, &drop);
        open.settle();
        const auto report = open.document.estimate();
        P3M_COMPARE_RELATIVE(report->system.ensemble.cell.volume(), 27000, 1e-12);
        QVERIFY(report->method.cutoff > 4 && !report->scenario.alpha);
        QVERIFY(open.window.windowTitle().startsWith("salt.xyz"));
        open.shortcut("Ctrl+Z");
        QCOMPARE(open.document.estimate()->chosen.alpha, 1.1);
    }

    void anUnreadableFileChangesNothing() {
        OpenWindow open;
        open.click("validate");
        const auto measured = open.plotted("Measured");
        for (const auto& path :
             {written("cut.xyz", "3\n\nNa 0 0 0\nCl 1 one 1\n"), gui::toPath(folder_.filePath("absent.gro")),
              written("broken.json", "{\"version\": 1, ")}) {
            open.openFile(path);
            QVERIFY2(open.problem().contains(gui::pathText(path.filename())), qPrintable(open.problem()));
            QVERIFY(open.document.scenario() == Scenario{});
            QCOMPARE(open.plotted("Measured"), measured);
        }
    }

    void asksInPlaceForChargesAndThenACell() {
        OpenWindow open;
        open.openFile(written("water.xyz", "3\n\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0\n"));
        QVERIFY(open.find("question").isVisible() && open.document.scenario() == Scenario{});
        open.type("answer-type-O", "-0.8");
        QVERIFY2(open.problem().contains("charge of"), qPrintable(open.problem()));
        open.type("answer-type-H", "0.4");
        open.type("answer-cell", "12");
        QVERIFY(!open.find("question").isVisible());
        P3M_COMPARE_RELATIVE(open.document.estimate()->system.ensemble.charges.squares, 0.96, 1e-12);
        P3M_COMPARE_RELATIVE(open.document.estimate()->system.ensemble.cell.edge(2), 12, 1e-12);
    }

    void asksForUnitsThatAreAGuess() {
        OpenWindow open;
        open.openFile(saltFile());
        const double reduced = open.document.estimate()->optimum.total;
        open.click("units-real");
        QVERIFY(!open.find("units-question").isVisible());
        P3M_COMPARE_RELATIVE(open.document.estimate()->optimum.total, 332.06371 * reduced, 1e-9);
    }

    void asksWhichColumnIsWhich() {
        OpenWindow open;
        open.openFile(written("table.dat", "1 2 0.5 0.5 0.5\n2 -2 1.5 2.5 3.5\n"));
        open.type("answer-columns", "id,q,x,y,z");
        open.type("answer-cell", "5");
        QCOMPARE(open.document.estimate()->system.ensemble.charges.squares, 8.0);
    }

    void aFileDroppedOnTheQuestionIsItsTopology() {
        OpenWindow open;
        open.openFile(written("ions.gro", "ions\n2\n    1ION     NA    1   0.100   0.200   0.300\n"
                                          "    1ION     CL    2   0.500   0.600   0.900\n   2.0 2.0 2.0\n"));
        QVERIFY(open.find("answer-topology").isVisible());
        open.window.files().openDropped(gui::pathText(written(
            "ions.itp",
            "[ moleculetype ]\nION 1\n[ atoms ]\n1 Na 1 ION NA 1 1.0 23\n2 Cl 1 ION CL 2 -1.0 35\n")));
        open.settle();
        QCOMPARE(open.document.estimate()->system.units, UnitSystem::gromacs);
        QCOMPARE(open.document.estimate()->system.ensemble.charges.squares, 2.0);
    }

    void aRunDroppedOnTheQuestionIsItsTopologyToo() {
        if (!canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
        const GromacsFolder folder(threeSiteWater());
        folder.forces(usualMdpOf(threeSiteWater()) + "nstxout-compressed = 1\n");
        OpenWindow open;
        open.openFile(folder.path("traj_comp.xtc"));
        open.window.files().openDropped(gui::pathText(folder.path("topol.tpr")));
        open.settle();
        const SnapshotSource source = open.document.scenario().system.snapshot.value_or(SnapshotSource{});
        QVERIFY(source.path.extension() == ".xtc" && source.options.topology.extension() == ".tpr");
    }

    void savedWorkComesBackAsItWas() {
        const QString path = folder_.filePath("work.json");
        Scenario saved;
        QList<QPointF> measured;
        {
            OpenWindow open;
            open.openFile(saltFile());
            open.click("pin");
            open.type("order-field", "3");
            open.click("curve-real");
            open.shortcut("Ctrl+0");
            open.click("validate");
            QVERIFY(!open.window.files().saveTo(folder_.filePath("absent/work.json")));
            QVERIFY(open.window.files().saveTo(path));
            saved = open.document.scenario();
            measured = open.plotted("Measured");
        }
        OpenWindow open;
        open.openFile(gui::toPath(path));
        QVERIFY(open.document.scenario() == saved && !open.graph("Cutoff error"));
        QVERIFY(!measured.isEmpty());
        QCOMPARE(open.plotted("Measured"), measured);
    }

    void remembersTheLayoutAndRecentFiles() {
        QSettings settings(folder_.filePath("settings.ini"), QSettings::IniFormat);
        QString view;
        {
            OpenWindow open(&settings);
            open.openFile(saltFile());
            open.click("views-why");
            open.shortcut("Ctrl+Tab");
            view = open.window.views().current()->info().id;
            open.window.close();
        }
        OpenWindow open(&settings);
        open.window.startAfresh();
        QVERIFY(open.find(view).isVisible());
        QCOMPARE(open.window.files().recent(), QStringList{gui::pathText(saltFile())});
    }

    void aTeachersLessonShowsItsControlAndHidesItsAnswer() {
        const std::filesystem::path path = gui::toPath(folder_.filePath("lesson.json"));
        saveExploration({{}, {}, Lesson{"Mine", "<b>Why?</b>", "Because.", "interlaced"}}, path);
        OpenWindow open;
        open.openFile(path);
        QVERIFY(open.find("interlaced").isVisible() && !open.find("lesson-answer").isVisible());
        QCOMPARE(open.find<QLabel>("lesson-question").textFormat(), Qt::PlainText);
        open.click("lesson-reveal");
        QVERIFY(open.find("lesson-answer").isVisible());
        open.click("lesson-close");
        QVERIFY(!open.find("lesson").isVisible() && open.find("mesh").isVisible());
    }

    void theCourseCanBeWalked() {
        const auto& lessons = gui::builtInLessons();
        QVERIFY(lessons.size() >= 2);
        OpenWindow open;
        open.find<QAction>("lesson-" + lessons[0].name).trigger();
        open.settle();
        open.click("lesson-next");
        QCOMPARE(open.find<QLabel>("lesson-title").text(), lessons[1].title);
        open.shortcut("Alt+Left");
        QCOMPARE(open.find<QLabel>("lesson-title").text(), lessons[0].title);
    }
};

P3M_TEST_SUITE(FilesTest)

} // namespace p3m::test

#include "files_test.moc"
