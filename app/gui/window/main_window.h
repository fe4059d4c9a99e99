#pragma once

#include "app/gui/document/document.h"
#include "app/gui/plots/figure.h"

#include <QMainWindow>

class QSettings;
class QSplitter;

namespace p3m::gui {

class AnswerView;
class ControlStrip;
class ErrorPlot;
class Files;
class LessonCard;
class Recovery;
class Sidebar;
class ViewDock;

/// Lays out the controls, the ΔF plot and the views of one document, which must outlive it.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// With settings, it remembers its layout, theme and recent files in them, and guards unsaved work.
    /// Without, it is unattended, as for a screenshot.
    explicit MainWindow(Document& document, QSettings* settings = nullptr);

    /// For a start with nothing to open: shows the first screen, or the work that a crash has left.
    void startAfresh();

    ErrorPlot& plot() const { return *plot_; }
    ViewDock& views() const { return *views_; }
    Files& files() const { return *files_; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* createResults();
    void createMenus();
    void createFileMenu();
    void createEditMenu();
    void createViewMenu();
    void createLessonMenu();
    void createHelpMenu();
    void fillExportMenu(QMenu& menu);
    /// The plot or view that holds this widget; else the ΔF plot.
    std::function<Figure()> figureAt(QWidget* widget) const;
    void escape();
    void arrangeStage();
    void restoreLayout();
    void rememberLayout() const;

    Document& document_;
    QSettings* settings_;
    Files* files_;
    Recovery* recovery_ = nullptr;
    QWidget* welcome_;
    QWidget* plotBar_;
    ControlStrip* strip_;
    Sidebar* sidebar_;
    LessonCard* lesson_;
    ErrorPlot* plot_;
    ViewDock* views_;
    AnswerView* answer_;
    QSplitter* splitter_;
};

/// Calls `action` once no job is running and nothing is about to start one: for a screenshot, or a test.
void whenAllWorkIsDone(const Document& document, QObject& owner, const std::function<void()>& action);

} // namespace p3m::gui
