#include "app/gui/document/names.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/widgets/text.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/support/suite.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>

#include <random>

namespace p3m::test {

class ControlsTest : public QObject {
    Q_OBJECT

    /// The real-space line against Kolafa and Perram's formula, and the others against a fresh estimate.
    static void expectCurves(const OpenWindow& open, const Ensemble& ensemble, const Method& method) {
        const ErrorCurve expected(ensemble, method);
        const auto real = open.plotted("Cutoff error");
        const auto full = open.plotted("Mesh error");
        const auto total = open.plotted("Total");
        QCOMPARE(total.size(), 200);
        for (const int index : {0, 77, 199}) {
            const double alpha = total[index].x();
            const double kolafaPerram =
                2 * ensemble.prefactor * ensemble.charges.squares *
                std::exp(-squared(alpha * method.cutoff)) /
                std::sqrt(ensemble.charges.charged * method.cutoff * ensemble.cell.volume());
            P3M_COMPARE_RELATIVE(real[index].y(), kolafaPerram, 1e-9);
            P3M_COMPARE_RELATIVE(full[index].y(), expected.at(alpha).full, 1e-6);
            P3M_COMPARE_RELATIVE(total[index].y(), std::hypot(real[index].y(), full[index].y()), 1e-12);
        }
    }

    static Ensemble paperEnsemble() { return {Cell(), sumsOf(paperCharges())}; }

private slots:
    void opensOnAComputedExample() {
        OpenWindow open;
        expectCurves(open, paperEnsemble(), {});
        QVERIFY2(open.verdict().startsWith("Estimated ΔF = 6.7e-6"), qPrintable(open.verdict()));
        QVERIFY(open.verdict().contains("parts per million of the force"));
        QVERIFY(open.window.plot().yAxis->range().contains(open.document.estimate()->optimum.total));
    }

    void slidersMoveTheCurves() {
        OpenWindow open;
        open.dragSlider("order", 2.0 / 11);
        open.dragSlider("mesh", 1);
        open.dragSlider("cutoff", 1);
        open.press("cutoff-slider", Qt::Key_Left);
        expectCurves(open, paperEnsemble(), {{256, 256, 256}, 3, 4.98});
        QCOMPARE(open.find<QLineEdit>("cutoff-field").text(), "4.98");
    }

    void fieldsTakeAnyCellAndMesh() {
        OpenWindow open;
        open.type("box-field", "10,12,30,80,95,110");
        QCOMPARE(open.document.estimate()->method, Method{});
        open.type("mesh-field", "16,18,45");
        open.type("angle-a", "85");
        open.type("mesh-b", "20");
        open.type("prefactor", "2.5");
        open.choose("scheme", "Analytic (ad)");
        open.click("interlaced");
        expectCurves(open, {Cell(CellShape{{10, 12, 30}, {85, 95, 110}}), sumsOf(paperCharges()), 2.5},
                     {{16, 20, 45}, 5, 4, Scheme::ad, true});
    }

    void theChargesCanBeChosenEditedAndResized() {
        OpenWindow open;
        const double first = open.plotted("Total")[50].y();
        open.choose("charges", "Set 3: 400 charges");
        P3M_COMPARE_RELATIVE(open.plotted("Total")[50].y(), 50 * first, 1e-9);
        open.choose("charges", "Set 1: 100 charges");
        open.type("valence-1", "2");
        open.click("add-charges");
        open.type("size-field", "1100");
        QCOMPARE(open.document.scenario().system.charges, (ChargeSet{{500, 2}, {500, -1}, {100, -5}}));
        QCOMPARE(open.document.estimate()->system.ensemble.charges.squares, 5000.0);
    }

    void anImpossibleValueChangesNothing_data() {
        QTest::addColumn<QString>("field");
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("cause");
        QTest::newRow("not a number") << "cutoff-field"
                                      << "<b>far</b>"
                                      << "<b>far</b>";
        QTest::newRow("negative") << "cutoff-field"
                                  << "-1"
                                  << "cutoff";
        QTest::newRow("too long for the cell") << "cutoff-field"
                                               << "1e6"
                                               << "cutoff";
        QTest::newRow("order") << "order-field"
                               << "13"
                               << "order";
        QTest::newRow("fraction") << "order-field"
                                  << "2.5"
                                  << "2.5";
        QTest::newRow("mesh") << "mesh-field"
                              << "0"
                              << "mesh";
        QTest::newRow("flat cell") << "box-field"
                                   << "10,10,10,10,10,170"
                                   << "angle";
        QTest::newRow("alpha") << "alpha-field"
                               << "0"
                               << "α";
        QTest::newRow("count") << "count-1"
                               << "-5"
                               << "particles";
    }
    void anImpossibleValueChangesNothing() {
        QFETCH(QString, field);
        QFETCH(QString, text);
        QFETCH(QString, cause);
        OpenWindow open;
        const auto curve = open.plotted("Total");
        const QString shown = open.find<QLineEdit>(field).text();
        open.type(field, text);
        QVERIFY2(open.problem().contains(cause, Qt::CaseInsensitive), qPrintable(open.problem()));
        QCOMPARE(open.find<QLabel>("problem").textFormat(), Qt::PlainText);
        QCOMPARE(open.find<QLineEdit>(field).text(), shown);
        QCOMPARE(open.plotted("Total"), curve);
        QVERIFY(open.document.scenario() == Scenario{} && !open.document.history().canUndo());
        open.click("relative");
        QCOMPARE(open.problem(), "");
    }

    void aDecimalCommaIsOneWhereAFieldHoldsOneNumber() {
        OpenWindow open;
        for (const char* field :
             {"cutoff-field", "alpha-field", "target-field", "prefactor", "edge-a", "valence-1"}) {
            open.type(field, "3,5");
            QCOMPARE(open.find<QLineEdit>(field).text().toDouble(), 3.5);
        }
        open.type("size-field", "1,000");
        QVERIFY2(open.problem().contains("1,000"), qPrintable(open.problem()));
    }

    void aDragIsOneUndoStep() {
        OpenWindow open;
        open.dragSlider("order", 0);
        open.type("mesh-field", "16");
        open.shortcut("Ctrl+Z");
        expectCurves(open, paperEnsemble(), {.order = 1});
        open.shortcut("Ctrl+Z");
        QVERIFY(open.document.scenario() == Scenario{});
        QCOMPARE(open.find<QLineEdit>("order-field").text(), "5");
        open.shortcut("Ctrl+Y");
        open.document.reset();
        open.settle();
        QVERIFY(open.document.scenario() == Scenario{});
        open.shortcut("Ctrl+Z");
        QCOMPARE(open.document.estimate()->method.order, 1);
    }

    /// Whatever is done, and however little time the jobs get in between, the plot ends up on the scenario.
    void hastyUseEndsInAConsistentState() {
        OpenWindow open;
        gui::Document& document = open.document;
        std::mt19937 random(11);
        const auto slide = [&](const QString& name) {
            auto& slider = open.find<QSlider>(name + "-slider");
            slider.setValue(static_cast<int>(random() % static_cast<unsigned>(slider.maximum() / 2 + 1)));
        };
        const std::vector<std::function<void()>> actions{
            [&] { slide("mesh"); },
            [&] { slide("order"); },
            [&] { slide("cutoff"); },
            [&] { slide("box"); },
            [&] { slide("alpha"); },
            [&] { document.edit("impossible", [](Scenario& scenario) { scenario.method.cutoff = 1e9; }); },
            [&] { document.undo(); },
            [&] { document.redo(); },
            [&] { document.reset(); },
            [&] { document.validate(); },
            [&] { document.cancelWork(); },
            [&] { document.pins().pinCurrent(); },
            [&] { document.pins().remove(0); },
            [&] { QTest::keyClick(&open.window.plot(), Qt::Key_Plus); },
            [&] { open.window.plot().goHome(); }};
        for (int round = 0; round < 5; ++round) {
            for (int step = 0; step < 80; ++step) {
                actions[random() % actions.size()]();
                if (random() % 2 == 0)
                    QTest::qWait(static_cast<int>(random() % 6));
            }
            open.settle();
            QVERIFY(document.estimateIsCurrent());
            Workbench fresh;
            const QPointF plotted = open.plotted("Total")[100];
            P3M_COMPARE_RELATIVE(
                plotted.y(),
                estimateScenario(fresh, document.scenario(), std::array{plotted.x()}).curve[0].total, 1e-6);
            for (const Pin& pin : document.scenario().pins)
                QVERIFY(open.graph(gui::toQt(pin.name) + ": Total"));
        }
    }

    void anEngineLimitsTheSliders() {
        OpenWindow open;
        open.type("order-field", "9");
        open.choose("engine", "LAMMPS");
        expectCurves(open, paperEnsemble(), {.order = 7, .influence = Influence::lammps});
        open.dragSlider("order", 0);
        QCOMPARE(open.document.estimate()->method.order, 2);
        open.choose("engine", "Any");
        QCOMPARE(open.document.estimate()->method.influence, Influence::standard);
    }

    void locksAreVisibleAndHoldAlpha() {
        OpenWindow open;
        const double best = open.document.estimate()->optimum.alpha;
        QVERIFY(!open.find("alpha-lock").isVisible());
        open.click("check-run");
        open.click("alpha-lock");
        open.type("mesh-field", "64");
        QVERIFY(open.find<QAbstractButton>("alpha-lock").isChecked());
        QCOMPARE(open.document.estimate()->chosen.alpha, best);
        open.click("best-alpha");
        QVERIFY(!open.document.scenario().locks.alpha && open.document.estimate()->chosen.alpha > best);
    }

    void everyControlHasANameAndTheKeyboardReachesIt() {
        OpenWindow open;
        for (const std::string_view name : gui::controlNames)
            QVERIFY(!open.find(gui::toQt(name)).toolTip().isEmpty());
        QSet<QWidget*> reached;
        for (int tab = 0; tab < 100; ++tab) {
            QTest::keyClick(open.window.focusWidget(), Qt::Key_Tab);
            reached << open.window.focusWidget();
        }
        for (QWidget* widget : open.window.centralWidget()->findChildren<QWidget*>()) {
            const auto* button = qobject_cast<QAbstractButton*>(widget);
            if (!widget->isVisible() || !widget->isEnabled() ||
                !(button || widget->inherits("QSlider") || widget->inherits("QLineEdit") ||
                  widget->inherits("QComboBox")))
                continue;
            QVERIFY2(reached.contains(widget), qPrintable(widget->objectName()));
            QVERIFY2(!widget->accessibleName().isEmpty() || (button && !button->text().isEmpty()),
                     qPrintable(widget->objectName()));
        }
    }
};

P3M_TEST_SUITE(ControlsTest)

} // namespace p3m::test

#include "controls_test.moc"
