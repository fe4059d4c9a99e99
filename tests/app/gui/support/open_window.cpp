#include "tests/app/gui/support/open_window.h"

#include "app/gui/controls/sidebar.h"
#include "app/gui/plots/error_plot.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QLabel>
#include <QSlider>
#include <QTest>

namespace p3m::test {
namespace {

void dragMouse(QWidget& widget, QPoint from, QPoint to) {
    constexpr int steps = 8;
    QTest::mousePress(&widget, Qt::LeftButton, {}, from);
    for (int step = 1; step <= steps; ++step) {
        QTest::mouseMove(&widget, from + (to - from) * step / steps);
        QTest::qWait(1);
    }
    QTest::mouseRelease(&widget, Qt::LeftButton, {}, to);
}

} // namespace

OpenWindow::OpenWindow(QSettings* settings) : window(document, settings) {
    window.resize(1366, 768);
    window.show();
    window.activateWindow();
    if (!QTest::qWaitForWindowActive(&window))
        throw std::runtime_error("The window did not become active");
    settle();
}

void OpenWindow::settle() {
    QEventLoop loop;
    gui::whenAllWorkIsDone(document, loop, [&loop] { loop.quit(); });
    loop.exec();
}

QWidget& OpenWindow::reach(const QString& name) const {
    QWidget& control = find(name);
    dynamic_cast<gui::Sidebar&>(find("controls")).reveal(control);
    QCoreApplication::processEvents();
    if (!control.isVisible() || !control.isEnabled())
        throw std::runtime_error("A user could not reach " + name.toStdString());
    return control;
}

void OpenWindow::click(const QString& name) {
    QWidget& control = reach(name);
    QTest::mouseClick(&control, Qt::LeftButton, {}, {8, control.height() / 2});
    settle();
}

void OpenWindow::type(const QString& name, const QString& text) {
    QWidget& field = reach(name);
    field.setFocus();
    QTest::keyClick(&field, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(&field, Qt::Key_Backspace);
    QTest::keyClicks(&field, text);
    press(name, Qt::Key_Return);
}

void OpenWindow::choose(const QString& name, const QString& item) {
    auto& choice = dynamic_cast<QComboBox&>(reach(name));
    choice.showPopup();
    choice.view()->setCurrentIndex(choice.model()->index(choice.findText(item), 0));
    QTest::keyClick(choice.view(), Qt::Key_Return);
    window.activateWindow();
    settle();
}

void OpenWindow::press(const QString& name, Qt::Key key, Qt::KeyboardModifiers modifiers) {
    QTest::keyClick(&reach(name), key, modifiers);
    settle();
}

void OpenWindow::shortcut(const QString& keys) {
    QTest::keySequence(window.windowHandle(), QKeySequence(keys));
    settle();
}

void OpenWindow::dragSlider(const QString& name, double share) {
    auto& slider = dynamic_cast<QSlider&>(reach(name + "-slider"));
    const auto at = [&](double place) {
        return QPoint(9 + qRound(place * (slider.width() - 19)), slider.height() / 2);
    };
    dragMouse(slider, at(1.0 * slider.value() / slider.maximum()), at(share));
    settle();
}

void OpenWindow::dragInPlot(const QLineF& path) {
    gui::ErrorPlot& plot = window.plot();
    const auto at = [&](QPointF point) {
        return QPointF(plot.xAxis->coordToPixel(point.x()), plot.yAxis->coordToPixel(point.y())).toPoint();
    };
    dragMouse(plot, at(path.p1()), at(path.p2()));
    settle();
}

void OpenWindow::openFile(const std::filesystem::path& path) {
    document.openFile(path);
    settle();
}

const QCPGraph* OpenWindow::graph(const QString& name) const {
    for (int index = 0; index < window.plot().graphCount(); ++index)
        if (const QCPGraph* series = window.plot().graph(index); series->visible() && series->name() == name)
            return series;
    return nullptr;
}

QList<QPointF> OpenWindow::plotted(const QString& name) const {
    QList<QPointF> points;
    if (const QCPGraph* series = graph(name))
        for (const QCPGraphData& point : *series->data())
            points.append({point.key, point.value});
    return points;
}

QString OpenWindow::verdict() const {
    return find("verdict").accessibleDescription();
}

QString OpenWindow::problem() const {
    const auto& label = find<QLabel>("problem");
    return label.isVisible() ? label.text() : QString();
}

} // namespace p3m::test
