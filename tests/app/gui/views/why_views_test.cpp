#include "core/estimate/real_space.h"
#include "tests/app/gui/views/open_view.h"
#include "tests/support/suite.h"

namespace p3m::test {

class WhyViewsTest : public QObject {
    Q_OBJECT

    static QPointF highestOf(const QList<QPointF>& points) {
        return std::ranges::max(points, {}, &QPointF::y);
    }

private slots:
    void theSplitAddsUpAndFollowsTheCutoff() {
        OpenView open;
        open.show("split");
        open.type("alpha-field", "0.5");
        open.type("cutoff-field", "3");
        const auto pairs = open.series("Steep");
        const auto mesh = open.series("Smooth");
        QVERIFY(pairs.size() > 100);
        for (qsizetype index = 0; index < pairs.size(); ++index)
            P3M_COMPARE_RELATIVE(pairs[index].y() + mesh[index].y(), 1 / pairs[index].x(), 1e-13);
        QCOMPARE(open.series("Dropped tail").front().x(), 3.0);
        P3M_COMPARE_RELATIVE(open.series("Dropped tail").front().y(), 0.0338948535246893 / 3,
                             1e-12); // erfc(1.5)
        QVERIFY(open.view().message().contains("3.4%"));
        open.click("split-logarithmic");
        QCOMPARE(open.viewPlot().yAxis->scaleType(), QCPAxis::stLogarithmic);
        QVERIFY(open.viewPlot().yAxis->range().contains(0.011));
    }

    void theChargeMovesByMouseAndByKeys() {
        OpenView open;
        open.show("assignment");
        open.type("order-field", "2");
        open.type("charge-position-field", "0.25");
        QCOMPARE(open.series("Share"), (QList<QPointF>{{0, 0.75}, {1, 0.25}}));

        open.type("order-field", "5");
        gui::Plot& plot = open.viewPlot();
        QTest::mouseClick(&plot, Qt::LeftButton, {},
                          {qRound(plot.xAxis->coordToPixel(-0.7)), plot.height() / 2});
        open.settle();
        const double position = open.series("Charge").front().x();
        P3M_COMPARE_ABSOLUTE(position, -0.7, 0.02);
        double centre = 0;
        for (const QPointF share : open.series("Share"))
            centre += share.x() * share.y();
        P3M_COMPARE_ABSOLUTE(centre, position, 1e-13);
        open.press("charge-position-slider", Qt::Key_Right);
        QVERIFY(open.series("Charge").front().x() > position);
    }

    void theErrorComesFromTheWavesThatTheoryNames() {
        OpenView open;
        open.show("wave");
        open.type("box-field", "40");
        open.type("mesh-field", "128");
        open.type("alpha-field", "0.6");
        // For small hα the squared error of a shell goes as k^{2P}·exp(−k²/2α²), which peaks at α·√(2P).
        P3M_COMPARE_RELATIVE(highestOf(open.series("Mesh error")).x(), 0.6 * std::sqrt(10.0), 0.15);
        const QPointF nyquist = open.series("Aliased").back();
        P3M_COMPARE_RELATIVE(nyquist.x(), std::numbers::pi * 128 / 40, 1e-12);
        P3M_COMPARE_RELATIVE(nyquist.y(), std::sqrt(0.5), 1e-4); // a wave and its first alias are alike
    }

    void theBarsFallWithTheError() {
        OpenView open;
        open.show("wave");
        open.type("alpha-field", "1");
        const QCPRange axis = open.viewPlot().yAxis->range();
        for (const char* mesh : {"8", "32"}) {
            open.type("mesh-field", mesh);
            double squares = 0;
            for (const QPointF bar : open.series("Mesh error"))
                squares += squared(bar.y() * open.estimate().system.ensemble.neighbourForce());
            P3M_COMPARE_RELATIVE(std::sqrt(squares), open.estimate().chosen.full, 1e-4);
            QCOMPARE(open.viewPlot().yAxis->range(), axis);
        }
    }

    void theInfluenceFunctionInUseIsCompared() {
        OpenView open;
        open.show("influence-function");
        const QPointF longest = open.series("Optimal").front();
        const double x = std::numbers::pi / 32;
        P3M_COMPARE_RELATIVE(longest.y(), std::pow(x / std::sin(x), 10), 1e-9);
        QVERIFY(open.series("In use").isEmpty());
        QVERIFY(open.view().message().contains("5.9e-6 with the optimal"));
        open.change([](Scenario& scenario) { scenario.method.scheme = Scheme::spme; });
        QCOMPARE(open.series("In use").size(), 15);
        open.click("influence-over-plain");
        const double k = longest.x();
        P3M_COMPARE_RELATIVE(
            open.series("Plain").front().y(),
            4 * std::numbers::pi / (k * k) * std::exp(-squared(k / 2 / open.estimate().chosen.alpha)), 1e-12);
    }

    void thePairErrorsAddUpToTheCurves() {
        OpenView open;
        open.show("pair-error");
        open.change([](Scenario& scenario) {
            scenario.system.prefactor = 3;
            scenario.alpha = 0.9;
        });
        const Ensemble& ensemble = open.estimate().system.ensemble;
        const auto errorFrom = [&](const QList<QPointF>& points) {
            double integral = 0;
            for (qsizetype index = 1; index < points.size(); ++index)
                integral += 2 * std::numbers::pi * (points[index].x() - points[index - 1].x()) *
                            (squared(points[index].x() * points[index].y()) +
                             squared(points[index - 1].x() * points[index - 1].y()));
            return ensemble.forceErrorOf(integral) / ensemble.prefactor;
        };
        P3M_COMPARE_RELATIVE(errorFrom(open.series("Mesh error")), open.estimate().chosen.full, 0.1);
        P3M_COMPARE_RELATIVE(errorFrom(open.series("Cutoff error")), exactRealSpaceError(ensemble, 4, 0.9),
                             0.01);
        QVERIFY(!open.view().message().contains("smaller cell"));
        open.type("box-field", "60");
        open.type("mesh-field", "192");
        QVERIFY(open.view().message().contains("smaller cell"));
    }

    void axesHoldStillDuringADrag() {
        OpenView open;
        open.show("split");
        const QCPRange before = open.viewPlot().xAxis->range();
        open.document.adjust("cutoff", [](Scenario& scenario) { scenario.method.cutoff = 2; });
        QTRY_COMPARE(open.series("Dropped tail").front().x(), 2.0);
        QVERIFY(!open.document.adjusting() || open.viewPlot().xAxis->range() == before);
        open.settle();
        QVERIFY(open.viewPlot().xAxis->range().upper < before.upper);
    }
};

P3M_TEST_SUITE(WhyViewsTest)

} // namespace p3m::test

#include "why_views_test.moc"
