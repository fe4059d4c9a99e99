#include "app/gui/plots/quick_graph.h"
#include "core/system/random.h"
#include "tests/support/suite.h"

namespace p3m::test {

class QuickGraphTest : public QObject {
    Q_OBJECT

    /// A wavy line with a gap, which leaves the plot at the top.
    static QImage pictureOf(bool quick, const QPen& pen, const QCPScatterStyle& markers, int ratio) {
        QCustomPlot plot;
        plot.resize(400, 300);
        QCPGraph* const graph = quick ? new gui::QuickGraph(plot) : plot.addGraph();
        graph->setPen(pen);
        graph->setScatterStyle(markers);
        const int step = markers.isNone() ? 1 : 10;
        for (int index = 0; index < 200; index += step)
            graph->addData(index / 40.0, index / 10 == 9 ? qQNaN() : 3 + 2.5 * std::sin(index / 20.0));
        plot.grab(); // which sets the size, and the ratio to the screen's
        plot.setBufferDevicePixelRatio(ratio);
        plot.replot();
        return plot.grab().toImage();
    }

    static double inkOf(const QImage& picture, const QRect& area) {
        double ink = 0;
        for (int y = area.top(); y <= area.bottom(); ++y)
            for (int x = area.left(); x <= area.right(); ++x)
                ink += 1 - picture.pixelColor(x, y).valueF();
        return ink;
    }

private slots:
    void aThinnedLineStaysBesideEveryPoint() {
        Random random(4);
        for (int trial = 0; trial < 50; ++trial) {
            const double wave = random.uniform(0.002, 0.008);
            QVector<QPointF> line;
            for (int x = 0; x < 800; x += 4)
                line << QPointF(x, random.below(40) == 0 ? qQNaN() : 100 * std::sin(wave * x));
            const QVector<QPointF> thinned = gui::thinnedLine(line, 0.1);
            QVERIFY(thinned.size() < line.size() * 2 / 3);
            for (const QPointF& point : line) {
                const auto next = std::ranges::lower_bound(thinned, point.x(), {}, &QPointF::x);
                QVERIFY(next != thinned.end());
                if (next->x() == point.x())
                    continue;
                const QPointF chord = *next - next[-1];
                const QPointF offset = point - next[-1];
                QVERIFY(std::abs(chord.x() * offset.y() - chord.y() * offset.x()) <=
                        0.1001 * std::hypot(chord.x(), chord.y()));
            }
        }
    }

    void itLooksLikeThePlainGraph() {
        const QCPScatterStyle discs(QCPScatterStyle::ssCircle, Qt::black, Qt::black, 7);
        for (const Qt::PenStyle style : {Qt::SolidLine, Qt::DashLine, Qt::NoPen}) {
            const QPen pen(Qt::black, 2, style, Qt::FlatCap);
            const QCPScatterStyle markers = style == Qt::NoPen ? discs : QCPScatterStyle();
            const int ratio = style == Qt::NoPen ? 2 : 1;
            const QImage plain = pictureOf(false, pen, markers, ratio);
            const QImage quick = pictureOf(true, pen, markers, ratio);
            for (int x = 0; x < 400; x += 20)
                for (int y = 0; y < 300; y += 20) // a line across such a square has 40
                    P3M_COMPARE_ABSOLUTE(inkOf(quick, {x, y, 20, 20}), inkOf(plain, {x, y, 20, 20}), 5);
        }
    }
};

P3M_TEST_SUITE(QuickGraphTest)

} // namespace p3m::test

#include "quick_graph_test.moc"
