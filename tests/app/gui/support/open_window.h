#pragma once

#include "app/gui/document/document.h"
#include "app/gui/window/main_window.h"

#include <QLineF>

class QCPGraph;

namespace p3m::test {

/// The real window at 1366 × 768, worked with the mouse and the keys. It reads and writes no user's settings.
struct OpenWindow {
    gui::Document document;
    gui::MainWindow window;

    explicit OpenWindow(QSettings* settings = nullptr);

    /// Waits until no job runs and no drag is under way.
    void settle();
    /// Throws if there is none of this name.
    template <class Widget = QWidget>
    Widget& find(const QString& name) const {
        if (auto* widget = window.findChild<Widget*>(name))
            return *widget;
        throw std::runtime_error("The window has no " + name.toStdString());
    }

    // These open the control's section first, and settle afterwards.
    void click(const QString& name);
    void type(const QString& name, const QString& text);
    void choose(const QString& name, const QString& item);
    void press(const QString& name, Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void shortcut(const QString& keys);
    /// From the handle to this share of the slider's length.
    void dragSlider(const QString& name, double share);
    /// Between two points of the ΔF plot, each an α and an error.
    void dragInPlot(const QLineF& path);
    void openFile(const std::filesystem::path& path);

    /// A visible series of the ΔF plot, or null.
    const QCPGraph* graph(const QString& name) const;
    /// Its points; empty without it.
    QList<QPointF> plotted(const QString& name) const;
    QString verdict() const;
    /// What the problem card shows; empty while it is hidden.
    QString problem() const;

private:
    QWidget& reach(const QString& name) const;
};

} // namespace p3m::test
