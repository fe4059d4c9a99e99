#include "app/gui/plots/plot.h"

#include "app/gui/plots/quick_graph.h"
#include "app/gui/widgets/text.h"

namespace p3m::gui {
namespace {

/// Powers of ten, and between them 2 and 5 where the axis spans few decades.
class DecadeTicker : public QCPAxisTicker {
protected:
    QVector<double> createTickVector(double step, const QCPRange& range) override {
        const double decades = std::log10(range.upper / range.lower);
        if (!(decades > 0.7))
            // NOLINTNEXTLINE(bugprone-parent-virtual-call): so narrow a range needs evenly spaced ticks
            return QCPAxisTicker::createTickVector(step, range);
        const int stride = std::max(1, static_cast<int>(std::ceil(decades / 9)));
        const int first = stride * static_cast<int>(std::floor(std::log10(range.lower) / stride));
        QVector<double> ticks;
        for (int power = first; power <= std::log10(range.upper) + stride; power += stride)
            for (const double digit : {1, 2, 5})
                if (digit == 1 || decades < 2)
                    ticks << digit * std::pow(10.0, power);
        return ticks;
    }

    /// Beside 0.02 and 0.05, a power of ten would look like another kind of number.
    QVector<QString> createLabelVector(const QVector<double>& ticks, const QLocale& locale, QChar format,
                                       int precision) override {
        if (ticks.size() < 2 || ticks[1] > 9 * ticks[0])
            return QCPAxisTicker::createLabelVector(ticks, locale, format, precision);
        QVector<QString> labels;
        for (const double tick : ticks)
            labels << numberText(tick, 6);
        return labels;
    }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/,
                         int /*precision*/) override {
        const double power = std::log10(tick);
        if (std::abs(power - std::round(power)) > 1e-9 || (power > -0.5 && power < 1.5))
            return numberText(tick, 6);
        QString label = "10";
        for (const QChar c : QString::number(qRound(power)))
            label += c == '-' ? QChar(u'⁻') : QStringView(u"⁰¹²³⁴⁵⁶⁷⁸⁹")[c.digitValue()];
        return label;
    }
};

/// It starts as paper, and so is copied to the window. QCustomPlot's own starts clear, and has to be blended.
class PaperBuffer : public QCPPaintBufferPixmap {
public:
    using QCPPaintBufferPixmap::QCPPaintBufferPixmap;
    void clear(const QColor& /*colour*/) override { QCPPaintBufferPixmap::clear(theme().paper()); }
};

void styleAxis(QCPAxis& axis) {
    const QPen line(blend(theme().rule(), theme().mutedInk(), 0.5), 0);
    axis.setBasePen(line);
    axis.setTickPen(line);
    axis.setSubTicks(false);
    axis.setTickLength(0, 4);
    axis.setTickLabelFont(theme().font(0.95));
    axis.setTickLabelColor(theme().mutedInk());
    axis.setLabelFont(theme().font());
    axis.setLabelColor(theme().ink());
    axis.grid()->setPen(QPen(blend(theme().paper(), theme().rule(), 0.7), 0));
    axis.grid()->setZeroLinePen(line);
}

void panAxis(QCPAxis& axis, double share) {
    if (axis.scaleType() == QCPAxis::stLogarithmic)
        axis.moveRange(std::pow(axis.range().upper / axis.range().lower, share));
    else
        axis.moveRange(share * axis.range().size());
}

} // namespace

Plot::Plot(const QString& name, QWidget* parent) : QCustomPlot(parent) {
    setAccessibleName(name);
    setFocusPolicy(Qt::StrongFocus);
    setLocale(QLocale::c());
    setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    setAutoAddPlottableToLegend(false);
    setPlottingHint(QCP::phImmediateRefresh, false); // one paint then serves the plot and its neighbours
    // At a high resolution, each buffer that is cleared and blended costs milliseconds.
    layer("overlay")->setMode(QCPLayer::lmLogical);
    mPaintBuffers = {QSharedPointer<PaperBuffer>::create(viewport().size(), bufferDevicePixelRatio())};
    setupPaintBuffers();
    setAttribute(Qt::WA_OpaquePaintEvent);
    setAttribute(Qt::WA_NoMousePropagation, false); // so that a right click reaches the window's menu
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    axisRect()->setMinimumMargins({8, 10, 16, 8});
    whenThemed(this, [this] { restyle(); });
}

void Plot::restyle() {
    setBackground(theme().paper());
    for (const QCPAxisRect* area : axisRects())
        for (QCPAxis* axis : area->axes())
            styleAxis(*axis);
    if (legend) {
        legend->setFont(theme().font(0.9));
        legend->setTextColor(theme().ink());
        legend->setBrush(withOpacity(theme().paper(), 0.85));
        legend->setBorderPen(Qt::NoPen);
        legend->setIconSize(theme().scaled(30), theme().scaled(12));
        legend->setRowSpacing(0);
    }
    redraw();
}

void Plot::setLogarithmic(QCPAxis* axis, bool logarithmic) {
    axis->setScaleType(logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    axis->setTicker(QSharedPointer<QCPAxisTicker>(logarithmic ? new DecadeTicker : new QCPAxisTicker));
}

QCPGraph* Plot::addNamedGraph(const QString& name) {
    QCPGraph* graph = new QuickGraph(*this);
    graph->setName(name);
    if (!name.isEmpty() && graph->addToLegend())
        legend->setVisible(true);
    return graph;
}

QCPGraph* Plot::addLine(const QString& name, Role role) {
    QCPGraph* graph = addNamedGraph(name);
    whenThemed(graph, [graph, role] { graph->setPen(theme().pen(role)); });
    return graph;
}

QCPGraph* Plot::addPoints(const QString& name, Role role) {
    QCPGraph* graph = addNamedGraph(name);
    graph->setLineStyle(QCPGraph::lsNone);
    whenThemed(graph, [graph, role] { graph->setScatterStyle(pointStyle(role, theme().colour(role))); });
    return graph;
}

QCPScatterStyle Plot::pointStyle(Role role, const QColor& colour) {
    const QPen outline(colour, 1.3 * theme().scale());
    if (role == Role::real)
        return {QCPScatterStyle::ssTriangle, outline, Qt::NoBrush, 10 * theme().scale()};
    if (role == Role::reciprocal)
        return {QCPScatterStyle::ssSquare, outline, Qt::NoBrush, 9 * theme().scale()};
    if (role == Role::layers)
        return {QCPScatterStyle::ssDiamond, outline, Qt::NoBrush, 11 * theme().scale()};
    if (role == Role::scatter)
        return {QCPScatterStyle::ssCircle, outline, Qt::NoBrush, 7 * theme().scale()};
    if (role == Role::positive || role == Role::negative)
        return {role == Role::positive ? QCPScatterStyle::ssTriangle : QCPScatterStyle::ssTriangleInverted,
                QPen(theme().paper(), 1), colour, 12 * theme().scale()};
    return {QCPScatterStyle::ssCircle, QPen(theme().paper(), 1), colour, 7.5 * theme().scale()};
}

Guide* Plot::addGuide(QCPAxis* axis, Role role, const QString& label) {
    return new Guide(axis, role, label);
}

void Plot::placeLegend(Qt::Alignment corner) {
    axisRect()->insetLayout()->setInsetAlignment(0, corner);
}

void Plot::setSeries(QCPGraph* graph, std::span<const double> x, std::span<const double> y) {
    const auto fits = [](double value, const QCPAxis* axis) {
        return std::isfinite(value) && (value > 0 || axis->scaleType() == QCPAxis::stLinear);
    };
    QVector<QCPGraphData> points;
    for (std::size_t index = 0; index < std::min(x.size(), y.size()); ++index)
        if (fits(x[index], graph->keyAxis()))
            points.append({x[index], fits(y[index], graph->valueAxis()) ? y[index] : qQNaN()});
    graph->data()->set(points);
}

void Plot::setHome(const QCPRange& x, const QCPRange& y) {
    home_ = {x, y};
    if (!awayFromHome_)
        Plot::goHome();
}

void Plot::goHome() {
    awayFromHome_ = false;
    if (home_) {
        xAxis->setRange(home_->first);
        yAxis->setRange(home_->second);
    } else {
        rescaleAxes(true);
    }
    redraw();
}

void Plot::setStale(bool stale) {
    if (std::exchange(stale_, stale) != stale)
        update();
}

Figure Plot::figure() {
    return {accessibleName(), size(), [this](QCPPainter& painter) { toPainter(&painter, width(), height()); },
            [this] { return table(); }};
}

DataTable Plot::table() const {
    if (table_)
        return table_();
    DataTable numbers{{"series", xAxis->label(), yAxis->label()}, {}};
    for (QCPAbstractPlottable* series : mPlottables) {
        const QCPPlottableInterface1D* points = series->interface1D();
        if (!points || !series->visible() || series->name().isEmpty())
            continue;
        for (int index = 0; index < points->dataCount(); ++index)
            numbers.rows.push_back(
                {series->name(), points->dataMainKey(index), points->dataMainValue(index)});
    }
    return numbers;
}

void Plot::noteNavigation(const QCPRange& oldX, const QCPRange& oldY) {
    if (xAxis->range() == oldX && yAxis->range() == oldY)
        return;
    awayFromHome_ = true;
    redraw();
    emit navigated();
}

void Plot::keyPressEvent(QKeyEvent* event) {
    const QCPRange oldX = xAxis->range();
    const QCPRange oldY = yAxis->range();
    const int key = interactions().testFlag(QCP::iRangeZoom) ? event->key() : 0;
    if (key == Qt::Key_Home || key == Qt::Key_0) {
        goHome();
        return;
    }
    if (key == Qt::Key_Left || key == Qt::Key_Right) {
        panAxis(*xAxis, key == Qt::Key_Left ? -0.1 : 0.1);
    } else if (key == Qt::Key_Down || key == Qt::Key_Up) {
        panAxis(*yAxis, key == Qt::Key_Down ? -0.1 : 0.1);
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        for (QCPAxis* axis : {xAxis, yAxis})
            axis->scaleRange(key == Qt::Key_Minus ? 1.25 : 0.8);
    } else {
        QCustomPlot::keyPressEvent(event);
    }
    noteNavigation(oldX, oldY);
}

void Plot::wheelEvent(QWheelEvent* event) {
    const QCPRange oldX = xAxis->range();
    const QCPRange oldY = yAxis->range();
    QCustomPlot::wheelEvent(event);
    noteNavigation(oldX, oldY);
}

void Plot::mouseMoveEvent(QMouseEvent* event) {
    const QCPRange oldX = xAxis->range();
    const QCPRange oldY = yAxis->range();
    QCustomPlot::mouseMoveEvent(event);
    noteNavigation(oldX, oldY);
}

void Plot::mouseDoubleClickEvent(QMouseEvent* event) {
    QCustomPlot::mouseDoubleClickEvent(event);
    if (interactions().testFlag(QCP::iRangeZoom))
        goHome();
}

void Plot::paintEvent(QPaintEvent* event) {
    const QBrush paperOfExports = std::exchange(mBackgroundBrush, Qt::NoBrush); // the buffer has its own
    QCustomPlot::paintEvent(event);
    mBackgroundBrush = paperOfExports;
    QPainter painter(this);
    if (stale_)
        painter.fillRect(axisRect()->rect(), withOpacity(theme().paper(), 0.6));
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(QPen(theme().accent(), 2));
        painter.drawRect(rect().adjusted(1, 1, -1, -1));
    }
}

} // namespace p3m::gui
