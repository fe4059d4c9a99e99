#include "app/gui/plots/error_plot.h"

#include "app/gui/document/pin_board.h"
#include "app/gui/window/files.h"
#include "core/support/number_text.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/support/suite.h"

#include <QClipboard>
#include <QSlider>
#include <QTemporaryDir>

#include <QXmlStreamReader>

namespace p3m::test {

class ErrorPlotTest : public QObject {
    Q_OBJECT

private slots:
    void theMarkerAndTheTargetCanBeDragged() {
        OpenWindow open;
        const double best = open.document.estimate()->optimum.alpha;
        open.dragInPlot({best, 1e-3, 1.2, 1e-3});
        P3M_COMPARE_RELATIVE(open.document.estimate()->chosen.alpha, 1.2, 0.01);
        QVERIFY(open.verdict().contains("The mesh limits"));
        open.type("target-field", "1e-2");
        QVERIFY(open.verdict().contains("target met"));
        open.dragInPlot({0.6, 1e-2, 0.6, 1e-5});
        P3M_COMPARE_RELATIVE(open.document.scenario().target.value_or(0), 1e-5, 0.11);
        QVERIFY(open.verdict().contains("target missed"));
        open.dragInPlot({1.2, 1e-3, best, 1e-3});
        QVERIFY(!open.document.scenario().alpha && open.verdict().contains("target met"));
    }

    void theKeysDoWhatTheMouseDoes() {
        OpenWindow open;
        const QCPRange fitted = open.window.plot().xAxis->range();
        open.press("error-plot", Qt::Key_Right);
        QVERIFY(open.document.estimate()->chosen.alpha > open.document.estimate()->optimum.alpha);
        open.press("error-plot", Qt::Key_Up);
        QVERIFY(open.document.scenario().target > open.document.estimate()->chosen.total);
        open.press("error-plot", Qt::Key_Plus);
        const auto total = open.plotted("Total");
        P3M_COMPARE_RELATIVE(total.back().x() - total.front().x(), 0.8 * fitted.size(), 1e-9);
        open.press("error-plot", Qt::Key_Home);
        QCOMPARE(open.window.plot().xAxis->range(), fitted);
    }

    void theAxesHoldStillDuringADragAndFitAfterIt() {
        OpenWindow open;
        const gui::ErrorPlot& plot = open.window.plot();
        const std::tuple before(plot.xAxis->range(), plot.yAxis->range(), plot.geometry());
        bool moved = false;
        int updates = 0;
        connect(&open.document, &gui::Document::estimateChanged, this, [&] {
            if (open.document.adjusting()) {
                ++updates;
                moved =
                    moved || before != std::tuple(plot.xAxis->range(), plot.yAxis->range(), plot.geometry());
            }
        });
        open.dragSlider("box", 1);
        QVERIFY(updates > 0 && !moved);
        QVERIFY(plot.xAxis->range().contains(open.document.estimate()->optimum.alpha));
        QVERIFY(plot.yAxis->range().contains(open.document.estimate()->optimum.total));
    }

    void theLegendTogglesAndReadsOut() {
        OpenWindow open;
        const double real = open.document.estimate()->chosen.real;
        P3M_COMPARE_RELATIVE(open.find("curve-real").accessibleName().section(' ', -1).toDouble(), real,
                             0.05);
        open.click("curve-real");
        QVERIFY(!open.graph("Cutoff error") && open.graph("Total"));
        open.press("curve-real", Qt::Key_Space);
        QVERIFY(open.graph("Cutoff error"));
    }

    void relativeErrorsSayWhatTheyAreRelativeTo() {
        OpenWindow open;
        open.type("size-field", "2000");
        const double absolute = open.plotted("Total")[50].y();
        open.click("relative");
        QVERIFY(open.window.plot().yAxis->label().contains("relative to the rms force"));
        P3M_COMPARE_RELATIVE(
            open.plotted("Total")[50].y(),
            absolute / open.document.workbench()->reference(open.document.scenario().system)->rmsForce, 1e-9);
    }

    void pinsKeepTheirCurves() {
        OpenWindow open;
        const auto pinned = open.plotted("Total");
        open.click("pin");
        open.document.pins().rename(0, "before");
        open.type("order-field", "4");
        QCOMPARE(open.plotted("before: Total"), pinned);
        QVERIFY(open.plotted("Total").back().y() > pinned.back().y());
        open.click("validate");
        const auto measured = open.plotted("before: Measured");
        QVERIFY(!measured.isEmpty());
        P3M_COMPARE_RELATIVE(measured.back().y(), pinned.back().y(), 0.3);
        open.press("pin-0", Qt::Key_Delete);
        QVERIFY(!open.graph("before: Total") && !open.graph("before: Measured"));
    }

    void pinsDifferInNameAndColour() {
        OpenWindow open;
        open.click("pin");
        open.type("box-field", "12");
        QVERIFY(open.find("pin-0").accessibleName().contains("other system"));
        open.click("pin");
        open.type("order-field", "3");
        open.click("pin");
        QVERIFY(open.graph("box 10, order 5: Total") && open.graph("box 12, order 5: Total") &&
                open.graph("box 12, order 3: Total"));

        QSet<QRgb> colours;
        for (const auto role :
             {gui::Role::total, gui::Role::real, gui::Role::reciprocal, gui::Role::analytic})
            colours << gui::theme().colour(role).rgb();
        for (std::size_t pin = 0; pin < mostPins; ++pin)
            colours << gui::theme().seriesColour(static_cast<int>(pin)).rgb();
        QCOMPARE(static_cast<std::size_t>(colours.size()), 4 + mostPins);
    }

    void theAnalyticLineIsFadedWhereItFails() {
        OpenWindow open;
        open.type("mesh-field", "8");
        open.type("order-field", "12");
        const auto analytic = open.plotted("Mesh error, analytic");
        const auto full = open.plotted("Mesh error");
        QVERIFY(analytic.size() == full.size() && std::isnan(analytic.back().y()));
        for (qsizetype index = 0; index < full.size(); ++index)
            QVERIFY(!(analytic[index].y() > 1.5 * full[index].y()));
    }

    void exportsPicturesAndNumbers() {
        OpenWindow open;
        const QTemporaryDir folder;
        open.click("pin");
        open.document.pins().rename(0, "=SUM(A1), \"x\"");
        open.settle();
        const auto exported = [&](const QString& name) {
            open.window.files().exportTo(open.window.plot().figure(), folder.filePath(name));
            open.settle();
            QFile file(folder.filePath(name));
            return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
        };
        QCOMPARE(QImage::fromData(exported("plot.png")).width(), 3 * open.window.plot().width());
        const QByteArray pdf = exported("plot.pdf");
        QVERIFY(pdf.startsWith("%PDF") && pdf.contains("/Font") && !pdf.contains("/Subtype /Image"));
        QXmlStreamReader svg(exported("plot.svg"));
        QStringList elements;
        while (!svg.atEnd())
            elements << (svg.readNext() == QXmlStreamReader::Characters ? svg.text() : svg.name()).toString();
        QVERIFY(!svg.hasError() && elements.contains("clipPath") && elements.contains("Cutoff error") &&
                !elements.contains("image"));
        const QByteArray csv = exported("plot.csv");
        const QPointF first = open.plotted("Total").front();
        QVERIFY(csv.contains(
            "\nTotal," + QByteArray::fromStdString(formatExact(first.x()) + ',' + formatExact(first.y()))));
        QVERIFY(csv.contains("\n\"'=SUM(A1), \"\"x\"\": Total\","));
        QVERIFY(exported("absent/plot.png").isEmpty() && open.problem().contains("absent"));
        open.shortcut("Ctrl+Shift+C");
        QCOMPARE(QGuiApplication::clipboard()->image().width(), 3 * open.window.plot().width());
    }

    void aRightClickOffersTheExports() {
        OpenWindow open;
        const QPoint place(200, 100);
        QContextMenuEvent click(QContextMenuEvent::Mouse, place, open.window.plot().mapToGlobal(place));
        QCoreApplication::sendEvent(&open.window.plot(), &click);
        QWidget* menu = QApplication::activePopupWidget();
        QVERIFY(menu && std::ranges::any_of(menu->actions(), [](const QAction* action) {
                    return action->text().contains("SVG");
                }));
        menu->close();
    }

    void themesKeepTheData() {
        OpenWindow open;
        const auto curve = open.plotted("Total");
        const QPen light = open.graph("Total")->pen();
        open.shortcut("Ctrl+D");
        open.shortcut("F5");
        const QPen dark = open.graph("Total")->pen();
        open.shortcut("Ctrl+D");
        open.shortcut("F5");
        QVERIFY(dark.color().lightness() > 200 && dark.widthF() > 1.3 * light.widthF());
        QCOMPARE(open.plotted("Total"), curve);
    }
};

P3M_TEST_SUITE(ErrorPlotTest)

} // namespace p3m::test

#include "error_plot_test.moc"
