#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/plots/plot.h"
#include "app/gui/views/base/view.h"
#include "app/gui/views/choose/map_grid.h"
#include "core/reports/tuning_report.h"
#include "core/support/number_text.h"
#include "core/workbench/examples.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/support/suite.h"

#include <QTextEdit>

namespace p3m::test {

class TuningTest : public QObject {
    Q_OBJECT

    static Setting settingIn(const OpenWindow& open) { return settingOf(*open.document.estimate()); }
    static QString answerIn(const OpenWindow& open) {
        return open.find("check-grade").accessibleDescription() + '\n' +
               open.find<QTextEdit>("check-answer").toPlainText();
    }

    static void showView(OpenWindow& open, const QString& id) {
        open.document.showView(id);
        open.settle();
    }

    static void clickAt(OpenWindow& open, QWidget& widget, QPointF place) {
        QTest::mouseClick(&widget, Qt::LeftButton, {}, place.toPoint());
        open.settle();
    }

    static QString copiedFor(OpenWindow& open, const QString& engine) {
        open.choose("check-engine", engine);
        open.click("check-copy");
        return QApplication::clipboard()->text();
    }

private slots:
    void tuneMeetsTheTargetAndKeepsLocks() {
        OpenWindow open;
        open.type("target-field", "1e-4");
        open.type("order-field", "4");
        open.click("tune");
        const Setting tuned = settingIn(open);
        QVERIFY(tuned.total <= 1e-4 && tuned.total > 0.9e-4);
        QCOMPARE(tuned.method.order, 4);
        QVERIFY2(answerIn(open).startsWith("Tuned"), qPrintable(answerIn(open)));

        open.type("target-field", "1e-6");
        QCOMPARE(settingIn(open).method, tuned.method);
        Workbench workbench;
        const Setting best =
            tuneScenario(workbench, open.document.scenario(), TuningBasis::estimated).tuning.best;
        QVERIFY(answerIn(open).startsWith("Not tuned") && open.graph("Proposed: Total"));
        QVERIFY(open.document.shownPins().at(0).method.mesh == best.method.mesh);
        open.click("tune");
        QCOMPARE(settingIn(open).method, best.method);
        open.shortcut("Ctrl+Z");
        QCOMPARE(settingIn(open).method, tuned.method);
    }

    void whatWasTypedIsKept() {
        OpenWindow open;
        open.type("cutoff-field", "3.3");
        open.click("tune");
        QVERIFY(answerIn(open).startsWith("Tuned"));
        QCOMPARE(settingIn(open).method.cutoff, 3.3);
    }

    void copyingTunedSettingsTunesForTheEngine() {
        OpenWindow open;
        open.type("target-field", "1e-3");
        showView(open, "tuning");
        open.click("tuning-measured");
        open.click("tune");
        const QString lines = copiedFor(open, "GROMACS");
        open.click("tune");
        QVERIFY2(lines.contains("fourier-nx") && lines.contains("Measured rms"), qPrintable(lines));
        QCOMPARE(settingIn(open).method.scheme, Scheme::spme);
        QVERIFY2(open.verdict().startsWith("Measured") && open.verdict().contains("target met"),
                 qPrintable(open.verdict()));
    }

    void theLinesStateTheErrorOfTheVerdict() {
        OpenWindow open;
        open.document.open(
            "water",
            Exploration{{.system = {.snapshot = SnapshotSource{examplesFolder() / "water/data.water"},
                                    .units = UnitSystem::real}}});
        open.settle();
        open.choose("engine", "LAMMPS");
        open.type("alpha-field", "0.25");
        showView(open, "engine-input");
        const auto states = [&](const std::string& basis, double error) {
            return copiedFor(open, "LAMMPS")
                .contains(QString::fromStdString(basis + " rms force error " + formatNumber(error)));
        };
        QVERIFY(states("Estimated", open.document.snapshot().curve()->chosen.errors.value().total));
        open.click("validate");
        QVERIFY(states("Measured", open.document.validation()->atChosenAlpha.value().total.value));
    }

    void tuneStartsFromAUsualTarget() {
        OpenWindow open;
        open.shortcut("Ctrl+T");
        QCOMPARE(open.document.scenario().target, 1e-5);
        QVERIFY(settingIn(open).total <= 1e-5 && settingIn(open).total > 0.9e-5);
    }

    void aRefusalChangesNothing() {
        OpenWindow open;
        open.type("target-field", "1e-30");
        const Scenario before = open.document.scenario();
        open.click("tune");
        QVERIFY(answerIn(open).contains("best error within reach"));
        QVERIFY(open.document.scenario() == before);
    }

    void tunesOnMeasuredFrames() {
        OpenWindow open;
        open.openFile(examplesFolder() / "polyelectrolyte/polyelectrolyte.lammpstrj");
        open.type("target-field", "1e-5");
        showView(open, "tuning");
        open.click("tuning-measured");
        open.type("frames-averaged", "12:20:2");
        open.click("tune");
        open.click("check-details");
        QVERIFY2(answerIn(open).contains("worst of 5 frames"), qPrintable(answerIn(open)));
        Workbench workbench;
        const Scenario& scenario = open.document.scenario();
        double worst = 0;
        for (const auto& frame :
             validateScenario(workbench, scenario, std::array{settingIn(open).alpha}).systems)
            worst = std::max(worst, frame.curve.front().total.value);
        QVERIFY(worst <= 1e-5 && worst > 0.5e-5);
    }

    void anEditStopsTuning() {
        OpenWindow open;
        open.type("size-field", "2000");
        open.type("target-field", "1e-3");
        QTest::mouseClick(&open.find("tune"), Qt::LeftButton);
        open.document.edit("order", [](Scenario& scenario) { scenario.method.order = 2; });
        open.settle();
        QCOMPARE(settingIn(open).method.order, 2);
    }

    void copiesWhatIsShown() {
        OpenWindow open;
        open.type("alpha-field", "0.8");
        open.click("check-run");
        QVERIFY(copiedFor(open, "LAMMPS").endsWith("gewald 0.8 mesh 32 32 32 order 5 diff ik\n"));
        open.type("mesh-field", "40");
        QVERIFY(answerIn(open).contains("mesh 40 40 40"));
        QVERIFY2(QApplication::clipboard()->text().contains("mesh 32"), "only a request copies");
    }

    void offersTheNearestSettingThatWorks() {
        OpenWindow open;
        open.type("mesh-field", "22");
        open.click("check-run");
        QVERIFY(copiedFor(open, "OpenMM").contains(", 24, 24, 24)"));
        QCOMPARE(settingIn(open).method.scheme, Scheme::spme);
        QVERIFY(answerIn(open).contains("taken as nm"));
        open.type("mesh-field", "22");
        QVERIFY2(!open.find("check-copy").isEnabled() && answerIn(open).contains("mesh 24"),
                 qPrintable(answerIn(open)));
    }

    void theMapAdoptsACell() {
        OpenWindow open;
        showView(open, "error-map");
        auto& grid = open.find<gui::MapGrid>("error-map-grid");
        QVERIFY(grid.contour().isEmpty());
        open.type("target-field", "1e-5");
        // The paper's setting meets it, and one order less does not.
        const QRectF paper = grid.rectOf({6, 4});
        QCOMPARE(grid.map().meshCounts[6], 32);
        QVERIFY(std::ranges::any_of(grid.contour(), [&](const QLineF& edge) {
            return edge == QLineF(paper.bottomLeft(), paper.bottomRight());
        }));

        clickAt(open, grid, grid.rectOf({4, 2}).center());
        QCOMPARE(settingIn(open).method, (Method{{16, 16, 16}, 3}));
        P3M_COMPARE_RELATIVE(grid.map().cells[2][4].value_or(Setting{}).total, settingIn(open).total, 0.05);
        for (const Qt::Key key : {Qt::Key_Right, Qt::Key_Up, Qt::Key_Return})
            open.press("error-map-grid", key);
        QCOMPARE(settingIn(open).method, (Method{{24, 24, 24}, 4}));
        QCOMPARE(open.find<gui::View>("error-map").figure().table().rows.size(), 11U * 12);
    }

    void theFrontAdoptsAPoint() {
        OpenWindow open;
        showView(open, "cost-front");
        auto& plot = open.find<gui::Plot>("cost-front-plot");
        plot.replot();
        const QCPGraph& unbeaten = *plot.graph(1);
        QCOMPARE(unbeaten.name(), "unbeaten");
        const QCPGraphData point = *unbeaten.data()->at(6);
        clickAt(open, plot, unbeaten.coordsToPixels(point.key, point.value));
        P3M_COMPARE_RELATIVE(settingIn(open).total, point.value, 0.05);
        P3M_COMPARE_RELATIVE(1e3 * settingIn(open).cost.total(), point.key, 1e-12);
        open.press("cost-front-plot", Qt::Key_Right);
        open.press("cost-front-plot", Qt::Key_Return);
        P3M_COMPARE_RELATIVE(settingIn(open).total, unbeaten.data()->at(7)->value, 0.05);
    }
};

P3M_TEST_SUITE(TuningTest)

} // namespace p3m::test

#include "tuning_test.moc"
