#include "app/gui/lessons/lesson_card.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/widgets/text.h"
#include "app/gui/window/files.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/support/suite.h"

#include <QMessageBox>
#include <QSettings>
#include <QTemporaryDir>

namespace p3m::test {

class UnsavedWorkTest : public QObject {
    Q_OBJECT

    /// Gives this answer to every question during the action, and counts them.
    static int questionsDuring(OpenWindow& open, QMessageBox::StandardButton answer,
                               const std::function<void()>& action) {
        int questions = 0;
        QTimer watcher;
        connect(&watcher, &QTimer::timeout, [&] {
            if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
                ++questions;
                box->button(answer)->click();
            }
        });
        watcher.start(5);
        action();
        open.settle();
        return questions;
    }

private slots:
    void quittingOrOpeningAsksAboutPins() {
        const QTemporaryDir folder;
        QSettings settings(folder.filePath("window.ini"), QSettings::IniFormat);
        OpenWindow open(&settings);
        const auto learn = [&] { open.click("learn"); };
        const auto quit = [&] { open.window.close(); };
        open.click("pin");
        QCOMPARE(questionsDuring(open, QMessageBox::Cancel, quit), 1);
        QCOMPARE(questionsDuring(open, QMessageBox::Cancel, learn), 1);
        QVERIFY(open.window.isVisible() && open.document.scenario().pins.size() == 1);
        QCOMPARE(questionsDuring(open, QMessageBox::Discard, learn), 1);
        QVERIFY(open.document.exploration().lesson);

        open.type("alpha-field", "0.5");
        QCOMPARE(
            questionsDuring(open, QMessageBox::Cancel, [&] { gui::openLesson(open.document, "aliasing"); }),
            0);
        QCOMPARE(questionsDuring(open, QMessageBox::Cancel, quit), 0);
    }

    void onlyACrashLeavesWorkToRecover() {
        const QTemporaryDir folder;
        QSettings settings(folder.filePath("window.ini"), QSettings::IniFormat);
        const QDir copies(folder.filePath("recovery"));
        Scenario work;
        {
            OpenWindow open(&settings);
            open.type("order-field", "3");
            open.click("pin");
            work = open.document.scenario();
            QTest::qWait(1200);
            OpenWindow second(&settings);
            second.window.startAfresh();
            second.settle();
            QVERIFY2(second.document.scenario() == Scenario{}, "a window that runs keeps its copy");
            // A crash would leave this file, and no process that holds its lock.
            QVERIFY(QFile::copy(copies.entryInfoList({"*.json"}).value(0).filePath(),
                                copies.filePath("crashed.json")));
        }
        {
            OpenWindow open(&settings);
            open.window.startAfresh();
            open.settle();
            QVERIFY(open.document.scenario() == work);
            QCOMPARE(questionsDuring(open, QMessageBox::Discard, [&] { open.window.close(); }), 1);
        }
        QCOMPARE(copies.entryList(QDir::Files), QStringList{});
    }

    void aReopenedFileShowsTheSameFigure() {
        const QTemporaryDir folder;
        OpenWindow before;
        before.click("pin");
        before.click("validate");
        before.type("order-field", "4");
        QVERIFY(before.window.files().saveTo(folder.filePath("figure.json")));
        OpenWindow after;
        after.openFile(gui::toPath(folder.filePath("figure.json")));
        QCOMPARE(after.window.plot().xAxis->range(), before.window.plot().xAxis->range());
        QCOMPARE(after.window.plot().yAxis->range(), before.window.plot().yAxis->range());
        const QString points = gui::toQt(before.document.scenario().pins.at(0).name) + ": Measured";
        QVERIFY(!before.plotted(points).isEmpty());
        QCOMPARE(after.plotted(points), before.plotted(points));
    }
};

P3M_TEST_SUITE(UnsavedWorkTest)

} // namespace p3m::test

#include "unsaved_work_test.moc"
