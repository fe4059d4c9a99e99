#include "app/gui/lessons/lessons.h"
#include "app/gui/views/snapshot/particle_canvas.h"
#include "app/gui/window/files.h"
#include "app/gui/window/view_dock.h"
#include "core/forces/ewald.h"
#include "core/forces/p3m.h"
#include "core/support/atomic_file.h"
#include "core/workbench/examples.h"
#include "tests/app/gui/views/open_view.h"
#include "tests/support/suite.h"

#include <QTableWidget>
#include <QTemporaryDir>

namespace p3m::test {

class SnapshotViewsTest : public QObject {
    Q_OBJECT

    static inline const QStringList allViews{"split",
                                             "assignment",
                                             "wave",
                                             "influence-function",
                                             "pair-error",
                                             "formulas",
                                             "configuration",
                                             "particle-errors",
                                             "pair-distances",
                                             "frames",
                                             "box"};

    /// |P3M − Ewald| for each particle of the system on show, neutral ones too.
    static std::vector<double> errorsOf(const OpenView& open) {
        const EstimateReport& estimate = open.estimate();
        const auto configuration = open.document.workbench()->configuration(estimate.scenario.system);
        const Interaction interaction{estimate.system.ensemble.prefactor};
        const auto exact = ewaldSum(*configuration, interaction).forces;
        const auto mesh = p3mSum(*configuration, estimate.method, estimate.chosen.alpha, interaction).forces;
        std::vector<double> errors;
        for (std::size_t index = 0; index < exact.size(); ++index)
            errors.push_back(norm(mesh[index] - exact[index]));
        return errors;
    }

    static double rmsOverCharged(const OpenView& open) {
        double squares = 0;
        for (const double error : errorsOf(open))
            squares += squared(error);
        return std::sqrt(squares / open.estimate().system.ensemble.charges.charged);
    }

    static void openChains(OpenView& open) {
        Exploration chains = gui::loadLesson("figure-6");
        chains.presentation.measure = false;
        open.document.open("test", chains);
        open.settle();
    }

private slots:
    void distancesAreComparedWithTheRandomCurve() {
        OpenView open;
        openChains(open);
        const auto measured = open.series("These");
        const auto random = open.series("Random");
        double area = 0;
        for (const QPointF point : measured)
            area += point.y() * 2 * measured[0].x();
        P3M_COMPARE_RELATIVE(area, 1, 1e-9);
        P3M_COMPARE_RELATIVE(random[3].y(), 4 * std::numbers::pi * squared(random[3].x()), 1e-12);
        QVERIFY(measured[3].y() > 100 * random[3].y());
        QVERIFY(open.view().message().contains("6% for random")); // 4π/3 · (43.5/179)³
        open.type("frame-field", "0");
        QVERIFY(open.series("These")[3].y() < measured[3].y() / 3);
    }

    void aCrystalShowsItsBraggPeak() {
        OpenView open;
        open.show("structure-factor");
        open.change([](Scenario& scenario) {
            scenario.system.charges = parseChargeSet("108:1,108:-1");
            scenario.system.arrangement = Arrangement::crystal;
        });
        QList<QPointF> points;
        for (const QVariantList& row : open.find<gui::Plot>("structure-waves").table().rows)
            points.append({row[0].toDouble(), row[1].toDouble()});
        QVERIFY(points.front().y() < 0.05);
        // Rock salt of spacing a has its first peak at √3·π/a.
        P3M_COMPARE_RELATIVE(std::ranges::max(points, {}, &QPointF::y).x(),
                             std::sqrt(3.0) * std::numbers::pi * 0.6, 0.03);
        // Nearest neighbours have opposite charges.
        const auto signs = open.find<gui::Plot>("structure-signs").table().rows;
        QCOMPARE(
            (*std::ranges::find_if(signs, [](const auto& row) { return !std::isnan(row[2].toDouble()); }))[2],
            -1.0);
    }

    void theWorstParticleIsNamedAndColoured() {
        OpenView open;
        openChains(open);
        const std::vector<double> errors = errorsOf(open);
        const auto worst = std::ranges::max_element(errors);
        const QString id = QString::number(worst - errors.begin() + 1);

        open.show("particle-errors");
        double stacked = 0;
        for (const QPointF bin : open.series("q = +1"))
            stacked += bin.y();
        QCOMPARE(stacked, 384.0);
        open.click("list-worst");
        QCOMPARE(open.find<QTableWidget>("worst-particles").item(0, 0)->text(), id);
        P3M_COMPARE_RELATIVE(open.view().figure().table().rows[0][2].toDouble(), *worst, 1e-5);

        open.click("list-worst");
        const gui::DataTable drawn = open.view().figure().table();
        QCOMPARE(drawn.rows.size(), errors.size());
        for (std::size_t index = 0; index < errors.size(); ++index) {
            if (drawn.rows[index][4].toDouble() == 0)
                QVERIFY(std::isnan(drawn.rows[index][5].toDouble()));
            else
                P3M_COMPARE_ABSOLUTE(drawn.rows[index][5].toDouble(), errors[index], 1e-5 * *worst);
        }
    }

    void everyFormerIdLeadsToItsNewHome() {
        OpenView open;
        for (const auto& [former, home] : {std::pair("pipeline", "box"), std::pair("spectrum", "wave"),
                                           std::pair("structure-factor", "pair-distances"),
                                           std::pair("particle-errors", "configuration")}) {
            open.document.open("saved", Exploration{.presentation = {.view = former}});
            open.settle();
            QCOMPARE(open.document.presentation().view, home);
            QVERIFY(open.view().isVisible());
        }
        QVERIFY(open.viewPlot().isVisible()); // the histogram of the errors
        QVERIFY(explorationFromJson(toJson(open.document.exploration(), "/"), "/", "saved")
                    .presentation.colourByError);
    }

    void aSnapshotOpensOnItsParticles() {
        OpenView open;
        open.window.files().openExample();
        open.settle();
        QVERIFY(open.view().findChild<gui::ParticleCanvas*>()->isVisible());
        open.show({});
        open.openFile(examplesFolder() / "polyelectrolyte/polyelectrolyte.lammpstrj");
        QCOMPARE(open.document.presentation().view, "configuration");
    }

    void aSlabIsDrawnWithItsImages() {
        OpenView open;
        open.openLesson("slab");
        auto& canvas = *open.view().findChild<gui::ParticleCanvas*>();
        const auto isDrawnOn = [&](double share) {
            const QImage picture = canvas.grab().toImage();
            for (int x = 0; x < picture.width(); ++x)
                if (picture.pixelColor(x, qRound(share * picture.height())) != gui::theme().paper())
                    return true;
            return false;
        };
        QVERIFY(!isDrawnOn(0.08));
        open.type("slab-factor-field", "9");
        QVERIFY(isDrawnOn(0.08));
    }

    void theCellTurnsAndZoomsByKeys() {
        OpenView open;
        open.show("configuration");
        auto& canvas = *open.view().findChild<gui::ParticleCanvas*>();
        const std::vector<gui::Ball> before = canvas.balls();
        QCOMPARE(before.size(), std::size_t{100});
        QVERIFY(qBlue(before[0].colour) > qRed(before[0].colour)); // the first charge is negative
        QVERIFY(qBlue(before[1].colour) < qRed(before[1].colour));
        QTest::keyClick(&canvas, Qt::Key_Right);
        const std::vector<gui::Ball> turned = canvas.balls();
        for (std::size_t index = 0; index < before.size(); ++index)
            QVERIFY(before[index].nearness < 0.3 ||
                    turned[index].x > before[index].x); // the front follows the key
        for (int press = 0; press < 6; ++press)
            QTest::keyClick(&canvas, Qt::Key_Plus);
        QVERIFY(canvas.balls().size() < 60);
        QTest::keyClick(&canvas, Qt::Key_Home);
        QCOMPARE(canvas.balls()[7].x, before[7].x);
    }

    void aHugeSystemIsDrawnFromASample() {
        OpenView open;
        open.show("configuration");
        open.type("size-field", "300000");
        auto& canvas = *open.view().findChild<gui::ParticleCanvas*>();
        P3M_COMPARE_RELATIVE(canvas.balls().size(), 150e3, 0.01);
        QVERIFY(open.view().message().contains("of the 300000 particles"));
        const QImage picture = canvas.grab().toImage();
        QVERIFY(picture.pixelColor(picture.rect().center()) != gui::theme().paper());
    }

    void relativeErrorsOfAllFramesAreOverTheFirstFramesForce() {
        OpenView open;
        openChains(open);
        open.show("frames");
        const auto absolute = open.series("Measured total");
        open.document.edit("relative", [](Scenario& scenario) { scenario.relative = true; });
        open.show("frames");
        SystemSettings first = open.document.scenario().system;
        first.snapshot.value().frame = 0;
        const double force = Workbench().forceScale(first).force;
        for (const int frame : {0, 20})
            P3M_COMPARE_RELATIVE(open.series("Measured total")[frame].y(), absolute[frame].y() / force, 1e-9);
    }

    void eachFrameIsMeasuredAndAClickGoesThere() {
        OpenView open;
        openChains(open);
        open.show("frames");
        const auto measured = open.series("Measured total");
        QCOMPARE(measured.size(), 21);
        P3M_COMPARE_RELATIVE(measured[20].y(), rmsOverCharged(open), 1e-5);
        P3M_COMPARE_RELATIVE(open.series("Estimated")[20].y(), open.estimate().chosen.total, 1e-6);
        gui::Plot& plot = open.viewPlot();
        QTest::mouseClick(&plot, Qt::LeftButton, {},
                          {qRound(plot.xAxis->coordToPixel(4.2)), plot.height() / 3});
        open.settle();
        QCOMPARE(open.document.scenario().system.snapshot.value_or(SnapshotSource{}).frame, 4);
        P3M_COMPARE_RELATIVE(measured[4].y(), rmsOverCharged(open), 1e-5);
    }

    void aFileThatChangedIsMeasuredAgain() {
        const QTemporaryDir folder;
        const std::filesystem::path path = folder.filePath("pair.xyz").toStdString();
        OpenView open;
        open.show("pair-distances");
        for (const int distance : {1, 4}) {
            writeFileAtomically(
                path, "2\nLattice=\"10 0 0 0 10 0 0 0 10\" Properties=species:S:1:pos:R:3:charge:R:1\n"
                      "Na 0 0 0 1\nCl 0 0 " +
                          std::to_string(distance) + " -1\n");
            open.openFile(path);
            P3M_COMPARE_ABSOLUTE(std::ranges::max(open.series("These"), {}, &QPointF::y).x(), distance / 10.0,
                                 0.03);
        }
    }

    void aHiddenViewComputesNothing() {
        OpenView open;
        open.show("pair-distances");
        gui::Plot& plot = open.viewPlot();
        const gui::DataTable before = plot.table();
        open.show("split");
        open.type("size-field", "500");
        QVERIFY(plot.table().rows == before.rows);
        open.show("pair-distances");
        QVERIFY(plot.table().rows != before.rows);

        open.show("frames");
        open.document.edit("size", [](Scenario& scenario) {
            scenario.system.charges = {{70'000, 1}, {70'000, -1}};
        });
        QTRY_VERIFY(open.document.estimateIsCurrent());
        QTest::qWait(50);
        QVERIFY(gui::JobRunner::anyBusy());
        open.document.showView({});
        QTRY_VERIFY(!gui::JobRunner::anyBusy());
    }

    void sumsAloneGetTheirCause() {
        OpenView open;
        open.change([](Scenario& scenario) { scenario.system.sums = sumsOf(paperCharges()); });
        for (const QString& id : allViews.sliced(6, 4)) {
            open.show(id);
            QVERIFY2(open.view().message().contains("no charges to place"), qPrintable(id));
        }
    }

    void everyViewCopesAndExports_data() {
        QTest::addColumn<QString>("settings");
        QTest::newRow("the paper's") << R"("relative": true)";
        QTest::newRow("one charge") << R"("system": {"charges": "1:1"})";
        QTest::newRow("one mesh point") << R"("method": {"mesh": "1", "order": 12})";
        QTest::newRow("tiny alpha") << R"("alpha": 0.01, "method": {"mesh": "8"})";
        QTest::newRow("huge alpha") << R"("alpha": 30, "method": {"mesh": "8", "order": 1})";
        QTest::newRow("metres")
            << R"("system": {"box": "3e-9", "units": "si", "charges": "9:1.6e-19,9:-1.6e-19"})";
        QTest::newRow("perfect crystal")
            << R"("system": {"generate": "crystal", "disorder": 0, "charges": "32:1,32:-1"})";
        QTest::newRow("skewed") << R"("system": {"box": "10,12,30,80,95,110"},
            "method": {"mesh": "9,10,25", "cutoff": 7, "scheme": "spme", "interlaced": true})";
    }

    void everyViewCopesAndExports() {
        QFETCH(QString, settings);
        const QString json =
            QString(R"({"format": "%1", "version": 1, %2})").arg(explorationFormat.data(), settings);
        OpenView open;
        open.document.open("test", explorationFromJson(json.toStdString(), {}, "test"));
        open.settle();
        for (const QString& id : allViews) {
            open.show(id);
            QCOMPARE(open.problem(), QString());
            const QString message = open.view().message();
            QVERIFY2(!message.contains(QRegularExpression(R"(\b(nan|inf)\b)")),
                     qPrintable(id + ": " + message));
            const gui::Figure figure = open.view().figure();
            QVERIFY2(!figure.table().rows.empty() || !message.isEmpty(), qPrintable(id));
            QVERIFY(gui::toPdf(figure).startsWith("%PDF"));
            for (const QWidget* control : open.view().findChildren<QWidget*>())
                if (control->isVisible() && (control->focusPolicy() & Qt::TabFocus) != 0)
                    QVERIFY2(!control->accessibleName().isEmpty(), control->metaObject()->className());
        }
    }
};

P3M_TEST_SUITE(SnapshotViewsTest)

} // namespace p3m::test

#include "snapshot_views_test.moc"
