#include "app/gui/window/main_window.h"

#include "app/gui/controls/section.h"
#include "app/gui/controls/sidebar.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/plots/legend_bar.h"
#include "app/gui/tuning/tuning.h"
#include "app/gui/views/views.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/window/files.h"
#include "app/gui/window/lesson_card.h"
#include "app/gui/window/notices.h"
#include "app/gui/window/verdict_panel.h"
#include "app/gui/window/view_dock.h"

#include <QApplication>
#include <QCheckBox>
#include <QFocusFrame>
#include <QLineEdit>
#include <QMenu>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QToolButton>

namespace p3m::gui {
namespace {

template <class Layout>
Layout* tightLayout(QWidget* owner) {
    auto* layout = new Layout(owner);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    return layout;
}

QToolButton* menuButton(const QString& name, const QString& text, const QString& help, QMenu* menu) {
    QToolButton* button = flatButton(name, text + " ▾", help);
    button->setAccessibleName(text);
    QObject::connect(button, &QToolButton::clicked, menu,
                     [button, menu] { menu->popup(button->mapToGlobal(button->rect().bottomLeft())); });
    // The menu swallows the event that would tell the button that the mouse has left.
    QObject::connect(menu, &QMenu::aboutToHide, button, [button] {
        button->setAttribute(Qt::WA_UnderMouse, false);
        button->update();
    });
    return button;
}

QCheckBox* createRelativeSwitch(Document& document) {
    auto* relative = new QCheckBox("Relative");
    describeControl(*relative, "relative", "Relative error",
                    "Divides the errors by the rms force. The target is then relative too.");
    QObject::connect(relative, &QCheckBox::clicked, &document, [&document](bool on) {
        document.edit("relative errors", [on](Scenario& scenario) { scenario.relative = on; });
        document.present([](Presentation& shown) { shown.errorRange.reset(); });
    });
    QObject::connect(&document, &Document::scenarioChanged, relative,
                     [&document, relative] { relative->setChecked(document.scenario().relative); });
    return relative;
}

/// A field claims Ctrl+Z and other shortcuts for its text. Unless the user is typing, they belong to the
/// window.
class IdleFieldFilter : public QObject {
public:
    using QObject::QObject;

    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() != QEvent::ShortcutOverride || static_cast<QLineEdit*>(watched)->isModified())
            return false;
        return static_cast<QKeyEvent*>(event)->modifiers().testFlag(Qt::ControlModifier);
    }
};

QString droppedFile(const QDropEvent& event) {
    return event.mimeData()->urls().value(0).toLocalFile();
}

} // namespace

MainWindow::MainWindow(Document& document, QSettings* settings)
    : document_(document), settings_(settings), files_(new Files(document, *this)) {
    theme().install();
    setWindowIcon(QIcon(":/p3m-explorer.png"));
    setAcceptDrops(true);
    TuningParts tuning = createTuning(document, *this);
    std::vector<std::unique_ptr<View>> views = createViews(document);
    std::ranges::move(tuning.views, std::back_inserter(views));
    sidebar_ = new Sidebar(document, std::move(tuning.bar), [this] { files_->chooseAndOpen(); });
    lesson_ = new LessonCard(document);
    plot_ = new ErrorPlot(document);
    views_ = new ViewDock(document, std::move(views));
    createMenus(tuning.actions);

    auto* results = new QWidget;
    auto* resultRows = tightLayout<QVBoxLayout>(results);
    resultRows->addWidget(new VerdictPanel(document));
    resultRows->addWidget(plot_, 1);
    resultRows->addWidget(new LegendBar(document, *plot_));
    results->setMinimumWidth(340);
    addToast(document, *results);
    splitter_ = new QSplitter;
    splitter_->setChildrenCollapsible(false);
    splitter_->setHandleWidth(1);
    splitter_->addWidget(results);
    splitter_->addWidget(views_);
    splitter_->setSizes({5700, 4300});

    QWidget* stage = paperWidget();
    auto* stageRows = tightLayout<QVBoxLayout>(stage);
    for (QWidget* row : {createToolRow(), ruleWidget(Qt::Horizontal), static_cast<QWidget*>(lesson_),
                         createQuestionCard(document), createProblemCard(document)})
        stageRows->addWidget(row);
    stageRows->addWidget(splitter_, 1);
    setCentralWidget(new QWidget);
    auto* columns = tightLayout<QHBoxLayout>(centralWidget());
    columns->addWidget(sidebar_);
    columns->addWidget(ruleWidget(Qt::Vertical));
    columns->addWidget(stage, 1);

    connect(&document, &Document::presentationChanged, this, &MainWindow::highlightLessonControl);
    connect(qApp, &QApplication::focusChanged, this,
            [filter = new IdleFieldFilter(this)](QWidget*, QWidget* focused) {
                if (qobject_cast<QLineEdit*>(focused))
                    focused->installEventFilter(filter);
            });
    resize(QSize(1440, 860).boundedTo(screen()->availableSize() - QSize(0, 30)));
    plot_->setFocus();
    restoreLayout();
}

QWidget* MainWindow::createToolRow() {
    auto* row = new QWidget;
    auto* tools = new QHBoxLayout(row);
    tools->setContentsMargins(8, 4, 8, 4);
    tools->setSpacing(2);
    QToolButton* pin = flatButton(
        "pin", "Pin curve", "Keeps this curve in the plot. Then change something, and compare (Ctrl+P).");
    QToolButton* fit =
        flatButton("fit", "Fit", "Fits the axes to the curves. The wheel zooms, and a drag pans (Ctrl+0).");
    auto* exports = new QMenu(this);
    connect(pin, &QToolButton::clicked, &document_.pins(), &PinBoard::pinCurrent);
    connect(fit, &QToolButton::clicked, plot_, &Plot::goHome);
    connect(exports, &QMenu::aboutToShow, this, [this, exports] { fillExportMenu(*exports); });
    tools->addWidget(menuButton("lessons", "Lessons",
                                "A short course on Ewald methods, and the paper's figures.", lessonMenu_));
    tools->addWidget(pin);
    tools->addWidget(fit);
    tools->addWidget(
        menuButton("export", "Export", "Saves or copies a plot, for a slide or a paper.", exports));
    tools->addSpacing(10);
    tools->addWidget(createRelativeSwitch(document_));
    tools->addStretch();
    tools->addWidget(noteLabel("Views:"));
    for (const ViewGroupInfo& info : viewGroups) {
        QToolButton* button =
            flatButton(info.name, info.title, QString(info.help) + ". Click again to close them.");
        button->setCheckable(true);
        connect(button, &QToolButton::clicked, this, [this, group = info.group] { views_->toggle(group); });
        connect(&document_, &Document::presentationChanged, button, [this, button, group = info.group] {
            button->setChecked(views_->current() && views_->current()->info().group == group);
        });
        tools->addWidget(button);
    }
    return row;
}

std::function<Figure()> MainWindow::figureAt(QWidget* widget) const {
    for (; widget; widget = widget->parentWidget()) {
        if (auto* plot = qobject_cast<Plot*>(widget))
            return [plot] { return plot->figure(); };
        if (View* view = views_->current(); view && widget == views_)
            return [view] { return view->figure(); };
    }
    return [this] { return plot_->figure(); };
}

void MainWindow::fillExportMenu(QMenu& menu) {
    qDeleteAll(menu.findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    menu.clear();
    if (const View* view = views_->current()) {
        files_->addExportActions(*menu.addMenu("ΔF &plot"), figureAt(plot_));
        files_->addExportActions(*menu.addMenu("&View: " + view->info().title), figureAt(views_));
    } else {
        files_->addExportActions(menu, figureAt(plot_));
    }
}

void MainWindow::contextMenuEvent(QContextMenuEvent* event) {
    QWidget* under = event->reason() == QContextMenuEvent::Mouse ? childAt(event->pos()) : focusWidget();
    if (!under || !splitter_->isAncestorOf(under))
        return;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    if (auto* plot = qobject_cast<Plot*>(under))
        menu->addAction("&Fit the axes", plot, &Plot::goHome);
    files_->addExportActions(*menu, figureAt(under));
    menu->popup(event->globalPos());
}

void MainWindow::escape() {
    if (JobRunner::anyBusy())
        document_.cancelWork();
    else if (!document_.problem().isEmpty())
        document_.reportProblem({});
    else if (document_.question())
        document_.dismissQuestion();
    else if (isFullScreen())
        showNormal();
}

void MainWindow::highlightLessonControl() {
    const auto& lesson = document_.exploration().lesson;
    QWidget* control = lesson && !lesson->control.empty()
                           ? centralWidget()->findChild<QWidget*>(toQt(lesson->control))
                           : nullptr;
    if (control)
        sidebar_->reveal(*control);
    if (highlight_ && highlight_->widget() == control)
        return;
    delete highlight_;
    if (!control)
        return;
    highlight_ = new QFocusFrame(this);
    highlight_->setObjectName("highlight");
    highlight_->setWidget(control);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(*event).isEmpty())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    files_->openDropped(droppedFile(*event));
    event->acceptProposedAction();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_->mayClose());
    if (event->isAccepted()) {
        document_.cancelWork();
        rememberLayout();
    }
}

void MainWindow::restoreLayout() {
    if (!settings_)
        return;
    restoreGeometry(settings_->value("geometry").toByteArray());
    splitter_->restoreState(settings_->value("splitter").toByteArray());
    theme().setDark(settings_->value("dark", theme().dark()).toBool());
    files_->setRecent(settings_->value("recent").toStringList());
    for (Section* section : findChildren<Section*>())
        section->setOpen(settings_->value("sections/" + section->objectName(), section->isOpen()).toBool());
    document_.showView(settings_->value("view").toString());
}

void MainWindow::rememberLayout() const {
    if (!settings_)
        return;
    settings_->setValue("geometry", saveGeometry());
    settings_->setValue("splitter", splitter_->saveState());
    settings_->setValue("recent", files_->recent());
    settings_->setValue("view", toQt(document_.presentation().view));
    for (const Section* section : findChildren<Section*>())
        settings_->setValue("sections/" + section->objectName(), section->isOpen());
}

void whenAllWorkIsDone(const Document& document, QObject& owner, const std::function<void()>& action) {
    auto* timer = new QTimer(&owner);
    QObject::connect(timer, &QTimer::timeout, timer, [&document, timer, action, quietTicks = 0]() mutable {
        // One result starts the next job through a timer or two, so a single quiet moment proves nothing.
        quietTicks = JobRunner::anyBusy() || document.adjusting() ? 0 : quietTicks + 1;
        if (quietTicks < 4)
            return;
        timer->stop();
        timer->deleteLater();
        action();
    });
    timer->start(20);
}

} // namespace p3m::gui
