#include "app/gui/lessons/lessons.h"

#include "app/gui/document/measurer.h"
#include "app/gui/document/names.h"
#include "app/gui/widgets/text.h"
#include "core/reports/lesson_solution.h"
#include "tests/app/gui/views/lesson_scene.h"
#include "tests/support/suite.h"

#include <QAbstractAnimation>
#include <QLabel>

namespace p3m::test {

class LessonsTest : public QObject {
    Q_OBJECT

    static void pressShowMe(LessonScene& scene) {
        scene.click("lesson-show-me");
        QTRY_COMPARE(scene.find("lesson").findChild<QAbstractAnimation*>()->state(),
                     QAbstractAnimation::Stopped);
        scene.settle();
    }

private slots:
    void everyClaimHolds_data() {
        QTest::addColumn<QString>("name");
        for (const gui::BuiltInLesson& lesson : gui::builtInLessons())
            QTest::newRow(qPrintable(lesson.name)) << lesson.name;
        QCOMPARE(
            gui::builtInLessons().size(),
            static_cast<std::size_t>(courseChecks().size() + realRunChecks().size() + figureChecks().size()));
    }

    void everyClaimHolds() {
        LessonChecks checks = courseChecks();
        checks.insert(realRunChecks());
        checks.insert(figureChecks());
        QFETCH(QString, name);
        QVERIFY(checks.contains(name));
        LessonScene scene;
        scene.openLesson(name);
        QCOMPARE(scene.problem(), QString());
        const Exploration opened = scene.document.exploration();
        QVERIFY(scene.find(QString::fromStdString(opened.lesson.value_or(Lesson{}).control)).isVisible());
        const Lesson lesson = opened.lesson.value_or(Lesson{});
        for (const std::string& control : lesson.controls)
            QVERIFY(std::ranges::count(gui::controlNames, control) == 1);
        for (const std::string& part : lesson.hides)
            QVERIFY(std::ranges::count(gui::hideableNames, part) == 1 &&
                    !scene.find(gui::toQt(part)).isVisible());
        QVERIFY(solved(opened) != opened);
        const Exploration written = gui::loadLesson(name);
        QVERIFY(explorationFromJson(toJson(written, "/"), "/", "saved") == written);
        QVERIFY(opened.presentation.view.empty() || scene.view().isVisible());
        for (const std::string& curve : opened.presentation.hiddenCurves)
            QVERIFY(std::ranges::count(gui::curveNames, curve) == 1);
        for (const Pin& pin : written.scenario.pins)
            QCOMPARE(!scene.document.measurer().pointsOf(pin).empty(), opened.presentation.measure);

        const auto& answer = scene.find<QLabel>("lesson-answer");
        QVERIFY(!answer.isVisible());
        scene.click("lesson-reveal");
        QVERIFY(answer.isVisible() && scene.find("lesson-question").isVisible());
        StatedNumbers stated(answer.text());
        checks[name](scene, stated);
        QVERIFY2(stated.faults().isEmpty(), qPrintable(stated.faults()));
    }

    void noWordIsUsedBeforeItIsTaught() {
        // Each term, and the lesson whose own words bring it in.
        const std::vector<std::pair<QString, QString>> terms{{"α", "split"},
                                                             {"cutoff", "split"},
                                                             {"mesh", "split"},
                                                             {"P3M", "box"},
                                                             {"cloud", "box"},
                                                             {"ΔF", "alpha"},
                                                             {"rms", "alpha"},
                                                             {"order", "spreading"},
                                                             {"spread\\w*", "spreading"},
                                                             {"waves?", "aliasing"},
                                                             {"Nyquist", "aliasing"},
                                                             {"alias\\w*", "aliasing"},
                                                             {"k", "aliasing"},
                                                             {"FFTs?", "pipeline"},
                                                             {"G", "pipeline"},
                                                             {"influence", "pipeline"},
                                                             {"ik", "schemes"},
                                                             {"ad", "schemes"},
                                                             {"S?PME", "schemes"},
                                                             {"interlac\\w*", "schemes"},
                                                             {"snapshot", "snapshot"},
                                                             {"slab", "slab"},
                                                             {"ELC", "slab"},
                                                             {"bias", "pressure"},
                                                             {"grade", "grade"}};
        const auto mentions = [](const QString& words, const QString& term) {
            return words.contains(
                QRegularExpression("\\b" + term + "\\b", QRegularExpression::CaseInsensitiveOption |
                                                             QRegularExpression::UseUnicodePropertiesOption));
        };
        LessonScene scene;
        QStringList taught;
        for (const gui::BuiltInLesson& lesson : gui::builtInLessons()) {
            const Lesson own = gui::loadLesson(lesson.name).lesson.value_or(Lesson{});
            const QString words = gui::toQt(own.title + ' ' + own.question + ' ' + own.answer);
            QVERIFY2(!mentions(words, "real.space|reciprocal"), qPrintable(lesson.name));
            if (lesson.isFigure())
                continue;
            taught << lesson.name;
            scene.openLesson(lesson.name);
            QString seen = words;
            for (const QLabel* label : scene.window.findChildren<QLabel*>())
                seen += label->isVisible() ? ' ' + label->text() : QString();
            for (gui::Plot* plot : scene.window.findChildren<gui::Plot*>())
                for (int index = 0; plot->isVisible() && index < plot->plottableCount(); ++index)
                    if (const auto* series = plot->plottable(index); series->visible())
                        seen +=
                            ' ' + series->name() + ' ' + plot->xAxis->label() + ' ' + plot->yAxis->label();
            for (const auto& [term, teacher] : terms)
                QVERIFY2(teacher == lesson.name ? mentions(words, term)
                                                : taught.contains(teacher) || !mentions(seen, term),
                         qPrintable(lesson.name + ": " + term));
        }
    }

    void aLessonHasTheStageAndGivesItBack() {
        LessonScene scene;
        const auto shown = [&](const char* name) { return scene.find(name).isVisible(); };
        scene.openLesson("box");
        QVERIFY(shown("mesh") && shown("cutoff") && !shown("order") && !shown("validate") && !shown("plot") &&
                !shown("pipeline-step") && !shown("tab-box"));
        QVERIFY(scene.view().width() > 0.7 * scene.window.width());
        const auto places = [&] {
            return std::pair(scene.find("lesson-reveal").mapTo(&scene.window, QPoint()),
                             scene.view().geometry());
        };
        const auto before = places();
        scene.click("lesson-reveal");
        QVERIFY(places() == before);
        scene.click("lesson-close");
        QVERIFY(shown("mesh") && shown("order") && shown("plot") && shown("pipeline-step") &&
                !shown("lesson"));
        QCOMPARE(scene.estimate().method.mesh[0], 16);
    }

    void theFiguresAreNumberedApart() {
        LessonScene scene;
        const auto& place = scene.find<QLabel>("lesson-place");
        scene.openLesson("split");
        QCOMPARE(place.text(), "Lesson 1 of 13");
        scene.openLesson("figure-7");
        QCOMPARE(place.text(), "The paper's figure 7 of 7");
    }

    void showMeGlidesThereInOneUndoStep() {
        LessonScene scene;
        scene.openLesson("spreading");
        scene.withMesh(20);
        const Scenario before = scene.document.scenario();
        pressShowMe(scene);
        QCOMPARE(describe(scene.estimate().method), "mesh 32, order 7, cutoff 4, ik");
        QVERIFY(scene.find("lesson-answer").isVisible());
        scene.document.undo();
        QVERIFY(scene.document.scenario() == before);

        scene.openLesson("pipeline");
        pressShowMe(scene);
        QCOMPARE(scene.document.presentation().sandbox.step, PipelineStep::influence);

        scene.document.setLesson(Lesson{.title = "Mine", .solution = R"({"method": {"ordre": 3}})"});
        pressShowMe(scene);
        QVERIFY2(scene.problem().contains("ordre"), qPrintable(scene.problem()));
    }

    void showMeShufflesWidensTheGapAndSwitchesTheQuantity() {
        LessonScene scene;
        scene.openLesson("snapshot");
        pressShowMe(scene);
        QVERIFY(scene.estimate().scenario.system.shuffle);
        scene.openLesson("slab");
        pressShowMe(scene);
        QCOMPARE(describe(scene.estimate().method), "mesh 32,32,60, order 5, cutoff 6, ik, slab factor 9");
        scene.openLesson("grade");
        const SystemSettings run = scene.document.scenario().system; // with no leave to start an engine
        pressShowMe(scene);
        QVERIFY(scene.estimate().method.mesh[0] == 10 && scene.document.scenario().system == run);
        scene.openLesson("pressure");
        pressShowMe(scene);
        QVERIFY2(scene.verdict().startsWith("Measured pressure error"), qPrintable(scene.verdict()));
    }

    void theChallengeKeepsTheStudentsOwnBest() {
        LessonScene scene;
        scene.openLesson("challenge");
        const auto& score = scene.find<QLabel>("lesson-score");
        QVERIFY2(score.isVisible() && score.text().startsWith("☆☆☆") && !score.text().contains("Your best"),
                 qPrintable(score.text()));
        scene.withOrder(7);
        scene.withMesh(100);
        QVERIFY2(score.text().startsWith("★☆☆"), qPrintable(score.text()));
        const QString best = score.text().section("Your best", 1);
        pressShowMe(scene);
        QVERIFY2(score.text().startsWith("★★★") && !best.isEmpty() && score.text().endsWith(best),
                 qPrintable(score.text()));
        scene.openLesson("split");
        QVERIFY(!score.isVisible());
    }

    void aWrongOrUncheckedNumberIsCaught() {
        StatedNumbers stated("1/r gives 6.7e-6, 16% and 0.85, then 3.");
        stated.result(6.66e-6);
        stated.result(0.157);
        QCOMPARE(stated.faults(), " unchecked: 0.85 3");
        stated.result(0.856);
        stated.result(3);
        QCOMPARE(stated.faults(), "0.85 is stated for 0.856");
    }
};

P3M_TEST_SUITE(LessonsTest)

} // namespace p3m::test

#include "lessons_test.moc"
