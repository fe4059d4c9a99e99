#include "app/gui/views/method/plane_canvas.h"
#include "tests/app/gui/views/open_view.h"
#include "tests/support/suite.h"

#include <QAction>
#include <QLabel>

namespace p3m::test {

class MethodViewsTest : public QObject {
    Q_OBJECT

    struct OpenBox : OpenView {
        OpenBox() { show("box"); }

        gui::PlaneCanvas& canvas() const { return dynamic_cast<gui::PlaneCanvas&>(find("box-charges")); }
        const Sandbox& sandbox() const { return document.presentation().sandbox; }
        QPoint pixelOf(const PlaneCharge& charge, const Vec3& offset = {}) const {
            return canvas().pixelOf(canvas().system().positionOf(charge) + offset).toPoint();
        }
        void drag(QPoint from, QPoint to) {
            QTest::mousePress(&canvas(), Qt::LeftButton, {}, from);
            QTest::mouseMove(&canvas(), to);
            QTest::mouseRelease(&canvas(), Qt::LeftButton, {}, to);
            settle();
        }
    };

private slots:
    void theMouseMovesAddsAndFlipsCharges() {
        OpenBox open;
        const Scenario scenario = open.document.scenario();
        const gui::DataTable before = open.view().figure().table();
        open.drag(open.pixelOf(open.sandbox().charges[3]), open.pixelOf({1.04, 0.6}));
        QCOMPARE(open.sandbox().chosen, 3U);
        P3M_COMPARE_ABSOLUTE(open.sandbox().charges[3].a, 0.04, 0.006); // it comes back in on the other side
        P3M_COMPARE_ABSOLUTE(open.sandbox().charges[3].b, 0.6, 0.006);
        QVERIFY(open.view().figure().table().rows[0] != before.rows[0]);

        QTest::mouseDClick(&open.canvas(), Qt::LeftButton, {}, open.pixelOf({0.2, 0.9}));
        QCOMPARE(open.sandbox().charges.size(), 7U);
        QCOMPARE(open.canvas().system().netCharge(), 1.0);
        QTest::mouseDClick(&open.canvas(), Qt::LeftButton, {}, open.pixelOf({0.2, 0.9}));
        QCOMPARE(open.canvas().system().netCharge(), -1.0);
        QVERIFY(open.document.scenario() == scenario);
        QVERIFY(explorationFromJson(toJson(open.document.exploration(), "/"), "/", "saved")
                    .presentation.sandbox == open.sandbox());
    }

    void theKeysDoTheSameWithinTheLimits() {
        OpenBox open;
        QTest::keyClick(&open.canvas(), Qt::Key_Space);
        QTest::keyClick(&open.canvas(), Qt::Key_Up);
        QTest::keyClick(&open.canvas(), Qt::Key_F);
        P3M_COMPARE_ABSOLUTE(open.sandbox().charges[1].b, defaultPlaneCharges()[1].b + 0.02, 1e-9);
        QCOMPARE(open.sandbox().charges[1].charge, -defaultPlaneCharges()[1].charge);
        for (const auto& [key, count] :
             {std::pair(Qt::Key_Minus, mostPlaneCharges), std::pair(Qt::Key_Delete, std::size_t{1})}) {
            for (int press = 0; press < 20; ++press)
                QTest::keyClick(&open.canvas(), key);
            open.settle();
            QCOMPARE(open.view().figure().table().rows.size(), count);
        }
        open.window.findChild<QAction*>("box-reset")->trigger();
        QVERIFY(open.sandbox() == Sandbox{});
    }

    void theRimOfTheCloudSetsAlpha() {
        OpenBox open;
        const PlaneCharge chosen = open.sandbox().charges[0];
        open.drag(open.pixelOf(chosen, {1 / open.estimate().chosen.alpha, 0, 0}),
                  open.pixelOf(chosen, {2, 0, 0}));
        P3M_COMPARE_RELATIVE(open.estimate().chosen.alpha, 0.5, 0.02);
        open.press("box-charges", Qt::Key_BracketRight);
        QVERIFY(open.estimate().chosen.alpha > 0.505);
    }

    void aWorseMeshLooksWorseAndTheExactForceStays() {
        OpenBox open;
        open.type("alpha-field", "0.85");
        const auto onFirst = [&](const QString& part) {
            const gui::DataTable table = open.view().figure().table();
            const qsizetype column = table.columns.indexOf(part + " x");
            return Vec3{table.rows[0][column].toDouble(), table.rows[0][column + 1].toDouble(), 0};
        };
        const Vec3 exact = onFirst("exact");
        const double yardstick = open.canvas().errorLength(1e-5);
        double shorter = 0;
        for (const char* mesh : {"96", "32", "16", "8"}) {
            open.type("mesh-field", mesh);
            const double length = open.canvas().errorLength(norm(onFirst("mesh error")));
            QVERIFY2(length > shorter || mesh == std::string("96"), mesh);
            shorter = length + 10;
            QCOMPARE(open.canvas().errorLength(1e-5), yardstick);
            QVERIFY(onFirst("exact") == exact);
        }
        open.type("mesh-field", "256");
        QVERIFY(onFirst("exact") == exact && open.problem().isEmpty());
    }

    void eachStepOfThePipelineExportsItsNumbers() {
        OpenView open;
        open.show("pipeline");
        open.type("mesh-field", "64");
        for (const auto& [column, rows] :
             {std::pair("q", 6), std::pair("Charge", 64 * 64), std::pair("Amplitude", 64 * 64),
              std::pair("Amplitude × G", 64 * 64), std::pair("Potential", 64 * 64), std::pair("q", 6),
              std::pair("cutoff error", 90 * 90)}) {
            const gui::Figure figure = open.view().figure();
            QCOMPARE(figure.table().columns[2], column);
            QCOMPARE(std::ssize(figure.table().rows), rows);
            QVERIFY(gui::toPdf(figure).startsWith("%PDF"));
            open.press("pipeline-step", Qt::Key_Right);
        }
    }

    void aWavePastTheLimitMeetsItsAliasAtEveryMeshPoint() {
        OpenView open;
        open.show("wave");
        open.type("mesh-field", "16");
        const auto& sentence = open.find<QLabel>("wave-sentence");
        QVERIFY(sentence.text().contains("can hold"));
        for (int press = 0; press < 16; ++press) // to 13 wavelengths, which pass for 3
            QTest::keyClick(&open.find("wave-number"), Qt::Key_Right);
        open.settle();
        QVERIFY2(sentence.text().contains("k = 1.9"), qPrintable(sentence.text()));
        double between = 0;
        for (const QVariantList& row : open.view().figure().table().rows) {
            const double gap = std::abs(row[1].toDouble() - row[2].toDouble());
            QVERIFY(row[3].isNull() || gap < 1e-12);
            between = std::max(between, gap);
        }
        QVERIFY(between > 1.9);
    }
};

P3M_TEST_SUITE(MethodViewsTest)

} // namespace p3m::test

#include "method_views_test.moc"
