#include "app/gui/document/measurer.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/views/choose/map_grid.h"
#include "app/gui/window/view_dock.h"
#include "core/workbench/examples.h"
#include "tests/app/gui/views/open_view.h"
#include "tests/support/suite.h"

#include <QAction>
#include <QLabel>
#include <QTemporaryDir>

#include <fstream>

namespace p3m::test {

/// The snapshot's curve, slabs, the energy and the pressure, as the window shows them.
class RealErrorsTest : public QObject {
    Q_OBJECT

    static void openWater(OpenView& open) {
        Exploration water{{.system = {.snapshot = SnapshotSource{examplesFolder() / "water/data.water"},
                                      .units = UnitSystem::real},
                           .method = {MeshSize{20, 20, 20}, 4, 10.0}}};
        open.document.open("test", water);
        open.settle();
    }

    static void select(OpenWindow& open, const QString& quantity) {
        open.find<QAction>("quantity-" + quantity).trigger();
        open.settle();
    }

    static QString headline(const OpenWindow& open) { return open.verdict().section('\n', 0, 0); }

    static double measuredAt(const OpenView& open, const Method& method, double alpha) {
        const auto reference = open.document.workbench()->reference(open.document.scenario().system);
        return measureErrors(*reference, method, std::array{alpha}).front().total.value;
    }

private slots:
    void theSnapshotsCurveFollowsTheSliders() {
        OpenView open;
        QVERIFY(!open.graph("This snapshot") && !open.find("shuffle").isVisible() &&
                !open.find("slab").isVisible());
        openWater(open);
        for (const Qt::Key key : {Qt::Key_Right, Qt::Key_Right}) {
            open.press("order-slider", key);
            const QPointF point = open.plotted("This snapshot").at(140);
            P3M_COMPARE_RELATIVE(point.y(), measuredAt(open, open.estimate().method, point.x()), 0.15);
        }
        QVERIFY2(headline(open).startsWith("Estimated for this snapshot"), qPrintable(headline(open)));

        const auto partAt = [&](const char* name) { return open.plotted(name).at(140).y(); };
        P3M_COMPARE_RELATIVE(std::hypot(partAt("Cutoff error"), partAt("Mesh error")),
                             partAt("This snapshot"), 0.05);
        QVERIFY(open.graph("Total")->pen().widthF() < open.graph("This snapshot")->pen().widthF() / 2);
        open.click("best-alpha");
        P3M_COMPARE_RELATIVE(open.estimate().chosen.alpha,
                             open.document.snapshot().curve()->optimum.value().alpha, 1e-3);

        const auto asItLies = open.plotted("This snapshot");
        open.click("pin");
        open.click("shuffle");
        QCOMPARE(open.plotted(QString::fromStdString(open.document.scenario().pins.at(0).name) +
                              ": This snapshot"),
                 asItLies);
        P3M_COMPARE_RELATIVE(open.plotted("This snapshot").at(140).y(), open.plotted("Total").at(140).y(),
                             0.15);
        open.choose("arrangement", "Random");
        QVERIFY(!open.graph("This snapshot"));
    }

    void thePapersCurvesDoNotWaitForTheSnapshot() {
        OpenView open;
        openWater(open);
        bool cameFirst = false;
        connect(&open.document, &gui::Document::estimateChanged, this,
                [&] { cameFirst = !open.document.snapshot().isCurrent(); });
        open.change([](Scenario& scenario) { scenario.method.order = 6; });
        QVERIFY(cameFirst && open.document.snapshot().isCurrent());
        open.type("target-field", "1e-2");
        QVERIFY2(!cameFirst, "a target needs no new curve");
        QVERIFY2(headline(open).contains("snapshot") && headline(open).contains("target met"),
                 qPrintable(headline(open)));
    }

    void aSnapshotWithoutAValueSaysWhy() {
        OpenView open;
        openWater(open);
        open.change([](Scenario& scenario) {
            scenario.method.mesh = {512, 512, 512};
            scenario.method.interlaced = true;
        });
        const QString note = open.window.plot().marks().note;
        QVERIFY2(note.contains("interlacing"), qPrintable(note));
        QVERIFY2(open.verdict().contains("That is for random charges"), qPrintable(open.verdict()));
    }

    void theMapAndTheFrontAreTheSnapshotsAndKeepTheCutoff() {
        OpenView open;
        openWater(open);
        open.show("error-map");
        const Setting cell =
            open.view().findChild<gui::MapGrid*>()->map().cells.at(4).at(4).value_or(Setting{});
        QVERIFY(cell.snapshotTotal);
        P3M_COMPARE_RELATIVE(cell.expectedTotal(), measuredAt(open, cell.method, cell.alpha), 0.2);
        open.change([](Scenario& scenario) { scenario.method.cutoff = 8; });
        open.show("cost-front");
        open.press("cost-front-plot", Qt::Key_Right);
        open.press("cost-front-plot", Qt::Key_Return);
        QCOMPARE(open.estimate().method.cutoff, 10.0);
        QVERIFY(open.find<gui::Plot>("cost-front-plot").yAxis->label().startsWith("snapshot"));
    }

    void aSlabHasAFloorThatItsAdviceLowers() {
        OpenView open;
        open.type("box-field", "10,10,3");
        open.type("mesh-field", "32,32,10");
        const Method periodic = open.estimate().method;
        open.click("slab");
        QVERIFY(open.estimate().method.slab &&
                open.estimate().chosen.layers < open.estimate().chosen.total / 2);
        open.type("slab-factor-field", "3");
        QCOMPARE(open.estimate().method.mesh, (MeshSize{32, 32, 30}));
        QVERIFY(open.document.scenario().locks.slab);
        open.click("validate");
        const double floor = open.plotted("Image layers").front().y();
        P3M_COMPARE_RELATIVE(open.plotted("Measured, image layers").front().y(), floor, 0.5);
        P3M_COMPARE_RELATIVE(open.plotted("Measured").back().y(), floor, 0.5);
        open.click("take-advice");
        QVERIFY(open.plotted("Image layers").front().y() < floor / 100);

        for (const gui::View* view : open.window.views().views()) {
            open.show(view->info().id);
            QVERIFY2(open.problem().isEmpty(), qPrintable(view->info().id + open.problem()));
        }
        for (const QString id : {"box", "wave", "influence-function", "pair-error", "pair-distances"})
            QVERIFY2(open.find<QLabel>(id + "-caveats").text().contains("periodic"), qPrintable(id));
        open.click("slab");
        QCOMPARE(open.estimate().method, periodic);
    }

    void aFileThatIsOpenAlongZIsOfferedAsASlab() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("film.xyz").toStdString();
        const Configuration film = generate(Arrangement::paper, paperCharges(), Cell());
        std::ofstream file(path);
        file
            << film.size()
            << "\nLattice=\"10 0 0 0 10 0 0 0 10\" Properties=species:S:1:pos:R:3:charge:R:1 pbc=\"T T F\"\n";
        for (std::size_t index = 0; index < film.size(); ++index)
            file << "X " << film.positions[index].x << ' ' << film.positions[index].y << ' '
                 << film.positions[index].z << ' ' << film.charges[index] << '\n';
        file.close();
        OpenView open;
        open.openFile(path);
        QVERIFY2(!open.find("slab-offer").isVisible(), "one notice at a time");
        open.click("units-reduced");
        open.click("treat-as-slab");
        QVERIFY(open.graph("Image layers") && open.graph("This snapshot") &&
                !open.find("slab-offer").isVisible());
        QVERIFY(open.find("slab-factor").isVisible());
    }

    void anotherQuantityDropsTheTargetAndIsMeasuredToo() {
        OpenView open;
        open.click("relative");
        open.type("target-field", "1e-4");
        open.click("validate");
        select(open, "energy");
        QVERIFY(!open.document.scenario().target && !open.find("relative").isVisible());
        QVERIFY2(headline(open).startsWith("Measured energy error"), qPrintable(headline(open)));
        QVERIFY(open.window.plot().yAxis->label().contains("ΔE (charge²/length)") &&
                !open.graph("Cutoff error"));
        const std::vector<MeasuredPoint>& points = open.document.measurer().points();
        for (const std::size_t index : {std::size_t{0}, points.size() - 1}) {
            const double error = points[index].energyError.value_or(0);
            P3M_COMPARE_RELATIVE(open.plotted(error > 0 ? "Measured +" : "Measured −").at(index).y(),
                                 std::abs(error), 1e-4);
            QVERIFY(std::isnan(open.plotted(error > 0 ? "Measured −" : "Measured +").at(index).y()));
        }
        P3M_COMPARE_RELATIVE(
            std::hypot(open.plotted("Positive bias").front().y(), open.plotted("Scatter").front().y()),
            open.plotted("Total").front().y(), 1e-12);
        open.shortcut("Ctrl+Z");
        QCOMPARE(open.document.scenario().target, 1e-4);
        QVERIFY2(headline(open).startsWith("Measured ΔF"), qPrintable(headline(open)));
    }

    void thePressureIsPinnedAndTunedInItsOwnUnit() {
        OpenView open;
        openWater(open);
        select(open, "pressure");
        open.click("pin");
        QCOMPARE(open.plotted(QString::fromStdString(open.document.scenario().pins.at(0).name) + ": Total"),
                 open.plotted("Total"));
        open.type("target-field", "1");
        open.click("tune");
        QVERIFY2(headline(open).contains("atm") && headline(open).startsWith("Measured") &&
                     headline(open).endsWith("target met."),
                 qPrintable(headline(open)));
        QVERIFY(open.window.plot().table().columns.at(2).contains("atm"));
        open.show("cost-front");
        QVERIFY(open.find<QLabel>("cost-front-caveats").text().contains("not the pressure's"));
    }

    void aCombinationWithoutAFormulaGivesTheReason() {
        OpenView open;
        open.click("slab");
        select(open, "pressure");
        open.click("validate");
        QVERIFY(!open.graph("Total") && !open.graph("Bound"));
        QCOMPARE(open.window.plot().marks().note, QString::fromStdString(describe(QuantityObstacle::slab)));
        QCOMPARE(open.problem(), QString());
    }

    void aLargeSystemIsMeasuredOnASampleFirst() {
        OpenView open;
        open.change([](Scenario& scenario) {
            scenario.system = {.charges = {{10500, 1}, {10500, -1}}, .box = CellShape{{60, 60, 60}}};
            scenario.method = {MeshSize{32, 32, 32}, 3, 6.0};
            scenario.alphaRange = {0.3, 0.5, 3};
        });
        std::vector<std::vector<MeasuredPoint>> curves;
        gui::Measurer& measurer = open.document.measurer();
        connect(&measurer, &gui::Measurer::finished, this, [&] { curves.push_back(measurer.points()); });
        connect(&measurer, &gui::Measurer::pointsChanged, this,
                [&] { QVERIFY(curves.size() != 1 || measurer.points().size() == 3); });
        open.click("validate");
        QCOMPARE(curves.size(), 2U);
        const Measurement sampled = curves[0][1].total;
        QVERIFY(sampled.uncertainty > 2 * curves[1][1].total.uncertainty && !measurer.pointsArePreliminary());
        P3M_COMPARE_ABSOLUTE(sampled.value, curves[1][1].total.value, 4 * sampled.uncertainty);
        open.type("order-field", "4");
        QCOMPARE(curves.size(), 4U);
    }

    void theBoxsChargesAreUndoSteps() {
        OpenView open;
        open.show("box");
        const Sandbox before = open.document.presentation().sandbox;
        open.press("order-slider", Qt::Key_Right);
        open.press("box-charges", Qt::Key_Right);
        open.press("box-charges", Qt::Key_Up);
        QVERIFY(open.document.presentation().sandbox != before);
        open.document.present([](Presentation& shown) { shown.sandbox.wave = 9; });
        open.shortcut("Ctrl+Z");
        QVERIFY(open.document.presentation().sandbox.charges == before.charges);
        QCOMPARE(open.estimate().method.order, 6);
        open.shortcut("Ctrl+Z");
        QCOMPARE(open.estimate().method.order, 5);
        QCOMPARE(open.document.presentation().sandbox.wave, 9.0);
    }
};

P3M_TEST_SUITE(RealErrorsTest)

} // namespace p3m::test

#include "real_errors_test.moc"
