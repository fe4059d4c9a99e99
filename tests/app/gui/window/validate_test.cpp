#include "app/gui/document/measurer.h"
#include "app/gui/plots/error_plot.h"
#include "core/workbench/examples.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/support/suite.h"

#include <QAbstractButton>
#include <QApplication>
#include <QLabel>
#include <QScrollBar>
#include <QTextEdit>

namespace p3m::test {

class ValidateTest : public QObject {
    Q_OBJECT

    /// Starts a validation that would take many minutes.
    static void startLongValidation(OpenWindow& open) {
        open.type("size-field", "20000");
        open.type("seeds", "5000");
        QTest::mouseClick(&open.find("validate"), Qt::LeftButton);
    }

private slots:
    void theButtonMeasuresThePapersSystem() {
        OpenWindow open;
        QList<std::size_t> counts;
        connect(&open.document.measurer(), &gui::Measurer::pointsChanged, this,
                [&] { counts << open.document.measurer().points().size(); });
        open.click("validate");
        const auto measured = open.plotted("Measured");
        QVERIFY(measured.size() >= 20);
        QVERIFY2(counts.contains(1) && counts.contains(2), "points appear one by one");
        const Reference reference = computeReference(generate(Arrangement::paper, paperCharges(), Cell()));
        const ErrorCurve estimate({Cell(), sumsOf(paperCharges())}, {});
        for (const QPointF point : {measured[2], measured[10], measured.back()}) {
            P3M_COMPARE_RELATIVE(point.y(),
                                 measureErrors(reference, {}, std::array{point.x()})[0].total.value, 1e-6);
            P3M_COMPARE_RELATIVE(point.y(), estimate.at(point.x()).total, 0.3);
        }
        QVERIFY2(open.verdict().contains("Measured over estimated"), qPrintable(open.verdict()));
    }

    void oldPointsFadeAndLeaveTheVerdict() {
        OpenWindow open;
        open.click("validate");
        open.shortcut("Esc");
        const auto measured = open.plotted("Measured");
        const int fresh = open.graph("Measured")->scatterStyle().brush().color().lightness();
        open.type("target-field", "1e-3");
        QVERIFY(open.verdict().contains("Measured") && open.verdict().contains("target met"));
        open.type("alpha-field", "0.4");
        QVERIFY(open.verdict().contains("Measured") && open.verdict().contains("target missed"));
        open.press("order-slider", Qt::Key_Left);
        QCOMPARE(open.plotted("Measured"), measured);
        QVERIFY(open.graph("Measured")->scatterStyle().brush().color().lightness() > fresh + 80);
        QVERIFY(!open.verdict().contains("Measured"));
    }

    void theAdviceHasAButtonThatTakesIt() {
        OpenWindow open;
        open.type("alpha-field", "0.61");
        open.type("target-field", "1e-4");
        open.click("validate");
        const auto headline = [&] { return open.verdict().section('\n', 0, 0); };
        QVERIFY2(headline().startsWith("Measured ΔF = ") && headline().contains("0.61: target missed"),
                 qPrintable(headline()));
        open.click("take-advice");
        QVERIFY2(headline().startsWith("Measured") && headline().endsWith("target met."),
                 qPrintable(headline()));
        open.type("target-field", "1e-6");
        open.click("take-advice");
        QVERIFY2(headline().startsWith("Measured ΔF = ") && headline().endsWith("target met."),
                 qPrintable(headline()));
        QVERIFY(!open.verdict().contains("missed"));
    }

    void theDetailsFitTheirTextAndClose() {
        OpenWindow open;
        open.click("validate");
        open.click("verdict-details");
        auto& text = open.find<QTextEdit>("verdict-text");
        QCOMPARE(text.verticalScrollBar()->maximum(), 0);
        QVERIFY(text.height() < text.document()->size().height() + 4 * text.fontMetrics().height());
        QTest::keyClick(&text, Qt::Key_Escape);
        QVERIFY(!QApplication::activePopupWidget());

        open.click("verdict-details");
        QVERIFY(QApplication::activePopupWidget());
        QTest::mousePress(QApplication::activePopupWidget(), Qt::LeftButton, {}, {-50, 50});
        QVERIFY(!QApplication::activePopupWidget());
    }

    void everyMeasuredTotalIsOnThePlot() {
        OpenWindow open;
        open.type("mesh-field", "4");
        open.type("order-field", "12");
        open.type("cutoff-field", "0.5");
        open.click("validate");
        QVERIFY(open.verdict().contains("does not hold") && !open.plotted("Measured").isEmpty());
        for (const QPointF point : open.plotted("Measured"))
            QVERIFY(open.window.plot().yAxis->range().contains(point.y()));
    }

    void validateFollowsTheSlidersWithTheSameExactForces() {
        OpenWindow open;
        open.click("validate");
        const auto reference = open.document.validation()->reference;

        open.dragSlider("order", 2.0 / 11);
        QVERIFY(open.document.validationIsCurrent());
        QCOMPARE(open.document.validation()->estimate.method.order, 3);
        QCOMPARE(open.document.validation()->reference, reference);
        P3M_COMPARE_RELATIVE(open.plotted("Measured").back().y(), open.plotted("Total").back().y(), 0.3);
    }

    void aDragIsMeasuredOnASampleAndThenInFull() {
        OpenWindow open;
        open.type("size-field", "1000");
        open.shortcut("Ctrl+Return");
        gui::Measurer& measurer = open.document.measurer();
        bool sawSample = false;
        connect(&measurer, &gui::Measurer::finished, this, [&] {
            sawSample =
                sawSample || (measurer.pointsArePreliminary() && measurer.report()->reference->sampled());
        });
        QVERIFY(QTest::qWaitFor(
            [&, order = 3]() mutable {
                if (!measurer.runner().busy())
                    order = 7 - order;
                open.document.adjust("order", [order](Scenario& scenario) { scenario.method.order = order; });
                return sawSample;
            },
            60'000));
        open.settle();
        QVERIFY(open.document.validationIsCurrent() && !measurer.pointsArePreliminary());
        QVERIFY(!measurer.report()->reference->sampled() && open.plotted("Measured").size() == 24);
    }

    void pointsThatFallBehindADragFade() {
        OpenWindow open;
        open.shortcut("Ctrl+Return");
        gui::Measurer& measurer = open.document.measurer();
        open.document.adjust("seeds", [](Scenario& scenario) { scenario.seeds = 10'000; });
        QTRY_VERIFY(open.document.estimateIsCurrent());
        QTRY_VERIFY(measurer.following() && measurer.pointsAreStale());
        open.document.cancelWork();
    }

    void theLastFrameOfThePolyelectrolyteLeavesTheEstimate() {
        OpenWindow open;
        open.openFile(examplesFolder() / "polyelectrolyte/polyelectrolyte.lammpstrj");
        open.dragSlider("frame", 1);
        open.type("mesh-field", "32");
        open.type("order-field", "7");
        open.type("cutoff-field", "43.5");
        open.type("prefactor", "3");
        open.click("validate");
        const QString summary = open.find<QLabel>("summary").text();
        for (const char* fact : {"LAMMPS dump", "21", "944", "384 charges, net charge 0", "prefactor 3"})
            QVERIFY2(summary.contains(fact), qPrintable(summary));
        const auto report = open.document.validation();
        P3M_COMPARE_ABSOLUTE(report->estimate.optimum.alpha, 0.075, 0.001);
        P3M_COMPARE_ABSOLUTE(report->comparison.measuredBest.alpha, 0.071, 0.0015);
        P3M_COMPARE_RELATIVE(report->comparison.measuredBest.total, 1.2e-6, 0.1);
        QVERIFY(open.plotted("Measured").back().y() > 1.5 * open.plotted("Total").back().y());
        QVERIFY2(open.verdict().contains("does not hold"), qPrintable(open.verdict()));
    }

    void longWorkShowsProgressAndCanBeCancelled() {
        OpenWindow open;
        startLongValidation(open);
        QTRY_VERIFY(open.find("progress").isVisible());
        open.click("cancel");
        QVERIFY(!open.find("progress").isVisible() && !open.document.validation());
        open.type("size-field", "100");
        open.type("seeds", "3");
        open.click("validate");
        QCOMPARE(open.document.validation()->systems.size(), 3U);
    }

    void closingInMidJobIsClean() {
        {
            OpenWindow open;
            startLongValidation(open);
            QTRY_VERIFY(open.find("progress").isVisible());
            QVERIFY(open.window.close());
        }
        {
            OpenWindow open;
            startLongValidation(open);
            QVERIFY(gui::JobRunner::anyBusy());
        }
        QVERIFY(!gui::JobRunner::anyBusy());
    }

    void aMeshTooLargeToMeasureIsRefused() {
        OpenWindow open;
        open.type("mesh-field", "4096");
        open.shortcut("Ctrl+Return");
        QVERIFY2(open.problem().contains("memory"), qPrintable(open.problem()));
        QVERIFY(!open.document.measurer().following());
        QCOMPARE(open.plotted("Total").size(), 200);
    }
};

P3M_TEST_SUITE(ValidateTest)

} // namespace p3m::test

#include "validate_test.moc"
