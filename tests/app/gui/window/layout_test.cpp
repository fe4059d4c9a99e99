#include "app/gui/jobs/window_words.h"
#include "app/gui/lessons/lesson_card.h"
#include "app/gui/lessons/lessons.h"
#include "app/gui/plots/cost_bar.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/window/view_dock.h"
#include "core/commands/scenario_options.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/support/suite.h"

#include <QListWidget>
#include <QTextBlock>
#include <QTextBrowser>

#include <QRegularExpression>

#include <QFile>

namespace p3m::test {

class LayoutTest : public QObject {
    Q_OBJECT

    /// Names what is too small, and each button or field that sticks out of its parent.
    static QString faultsOf(const OpenWindow& open) {
        QStringList faults;
        if (const QRect area = open.window.plot().axisRect()->rect();
            open.window.plot().isVisible() && (area.height() < 100 || area.width() < 250))
            faults << QString("a plot of %1 × %2").arg(area.width()).arg(area.height());
        for (const QWidget* widget : open.window.centralWidget()->findChildren<QWidget*>())
            if (widget->isVisible() &&
                (widget->inherits("QAbstractButton") || widget->inherits("QLineEdit")) &&
                (!widget->parentWidget()->rect().contains(widget->geometry()) ||
                 (widget->inherits("QPushButton") && widget->width() < widget->minimumSizeHint().width())))
                faults << widget->objectName();
        return faults.join(", ");
    }

private slots:
    void cleanup() { gui::theme().setPresenting(false); }

    void theSmallestWindowHoldsEveryLesson() {
        OpenWindow open;
        open.window.resize(1024, 640);
        for (const gui::BuiltInLesson& lesson : gui::builtInLessons()) {
            Exploration unmeasured = gui::loadLesson(lesson.name);
            unmeasured.presentation.measure = false;
            open.document.open("lesson", unmeasured);
            open.settle();
            open.shortcut("Ctrl+R");
            for (const bool presenting : {true, false}) {
                gui::theme().setPresenting(presenting);
                open.settle();
                QVERIFY2(faultsOf(open).isEmpty(), qPrintable(lesson.name + ": " + faultsOf(open)));
            }
        }
    }

    void theFirstScreenIsCalmAndFitsADoubledScale() {
        OpenWindow open;
        open.window.startAfresh();
        open.window.resize(960, 500);
        open.settle();
        QCOMPARE(open.window.size(), QSize(960, 500));
        QCOMPARE(faultsOf(open), "");
        const auto isControl = [](const QWidget* widget) {
            return widget->isVisible() &&
                   (widget->inherits("QAbstractButton") || widget->inherits("QLineEdit") ||
                    widget->inherits("QSlider") || widget->inherits("QComboBox"));
        };
        const auto controls =
            std::ranges::count_if(open.window.centralWidget()->findChildren<QWidget*>(), isControl) -
            std::ranges::count_if(open.find("views").findChildren<QWidget*>(), isControl);
        QVERIFY2(controls <= 24, qPrintable(QString::number(controls) + " beside the views"));
    }

    void noHeadlineOrNoticeMovesThePlot() {
        OpenWindow open;
        open.window.startAfresh();
        open.settle();
        const auto top = [&] { return open.window.plot().mapTo(&open.window, QPoint()); };
        const QPoint before = top();
        open.type("target-field", "1e-12");
        QCOMPARE(top(), before);
        open.type("order-field", "many");
        QVERIFY(!open.problem().isEmpty());
        QCOMPARE(top(), before);
    }

    void noMessageOfCoreKeepsAFlag() {
        const QRegularExpression flag("\"[^\"\\n]*?(?<![\\w-])(--[a-z][a-z-]+)");
        int count = 0;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath("core"))) {
            QFile file(gui::pathText(entry.path()));
            if (entry.path().parent_path().filename() == "commands" || entry.path().extension() != ".cpp" ||
                !file.open(QIODevice::ReadOnly))
                continue;
            for (const QRegularExpressionMatch& match : flag.globalMatch(QString::fromUtf8(file.readAll()))) {
                const std::string name = match.captured(1).toStdString();
                const bool isOurs = std::ranges::count(scenarioOptions(), name, &OptionText::name) > 0;
                QVERIFY2(!isOurs || !gui::inWindowWords(name).contains("--"), name.c_str());
                count += isOurs ? 1 : 0;
            }
        }
        QVERIFY(count > 20);
    }

    void noTextOrLegendSqueezesThePlot() {
        OpenWindow open;
        open.window.resize(1024, 640);
        Exploration crowded{.presentation = {.view = "tuning"}};
        for (std::size_t pin = 0; pin < mostPins; ++pin)
            crowded.scenario.pins.push_back(
                {std::string(40, 'x'), {}, {.cutoff = 3 + 0.1 * static_cast<double>(pin)}});
        open.document.open("pins", crowded);
        open.settle();
        open.document.reportProblem(QString("Many words. ").repeated(500));
        open.settle();
        QCOMPARE(faultsOf(open), "");
    }

    void theStageBorrowsOnlyTheLessonsControls() {
        OpenWindow open;
        const auto shown = [&](const char* name) { return open.find(name).isVisible(); };
        const QPoint place = open.find("order").pos();
        open.document.setLesson(Lesson{"Mine", "Why?", "", "order", {"order", "scheme"}});
        open.shortcut("F5");
        QVERIFY(shown("order") && shown("scheme") && shown("lesson") && !shown("mesh") && !shown("validate"));
        QCOMPARE(open.window.plot().width(), open.window.width() - open.find("lesson").width() - 1);
        open.dragSlider("order", 0);
        QCOMPARE(open.document.estimate()->method.order, 1);
        open.shortcut("Esc");
        open.click("lesson-close");
        QVERIFY(shown("order") && shown("mesh") && !shown("scheme"));
        QCOMPARE(open.find("order").pos(), place);
    }

    void aLongValueStaysWholeInAnotherTheme() {
        OpenWindow open;
        open.type("box-field", "11,11,11,60,60,90");
        const int width = open.find("box-field").width();
        for (int toggle = 0; toggle < 2; ++toggle) {
            open.shortcut("Ctrl+D");
            QCOMPARE(open.find("box-field").width(), width);
        }
    }

    void theCostBarFollowsEachSlider() {
        OpenWindow open;
        const auto& bar = dynamic_cast<gui::CostBar&>(open.find("cost"));
        for (const auto& [slider, part] :
             {std::pair("cutoff-slider", &Cost::pairs), std::pair("order-slider", &Cost::assignment),
              std::pair("mesh-slider", &Cost::transforms)}) {
            const double seconds = bar.cost().*part;
            const double time = bar.relativeTime();
            open.press(slider, Qt::Key_PageUp);
            QVERIFY(bar.cost().*part > seconds && bar.relativeTime() > time);
        }
        const EstimateReport& estimate = *open.document.estimate();
        QCOMPARE(bar.cost().total(), CostModel(estimate.system.ensemble).of(estimate.method).total());
    }

    void helpOpensTheManualWithItsPictures() {
        OpenWindow open;
        open.shortcut("F1");
        auto& page = open.find<QTextBrowser>("manual-page");
        QVERIFY(page.isVisible() && page.toPlainText().startsWith("A tour"));
        const auto picture = page.document()
                                 ->resource(QTextDocument::ImageResource, QUrl("../screenshots/main.png"))
                                 .value<QImage>();
        QVERIFY(picture.width() > 200 && picture.width() < page.width());
        emit page.anchorClicked(QUrl("window.md#keys"));
        QCOMPARE(page.textCursor().block().text(), "Keys");
        QCOMPARE(open.find<QListWidget>("manual-contents").currentItem()->text(), "The window");
    }
};

P3M_TEST_SUITE(LayoutTest)

} // namespace p3m::test

#include "layout_test.moc"
