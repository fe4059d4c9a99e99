#include "app/gui/window/main_window.h"

#include "app/gui/controls/control_strip.h"
#include "app/gui/controls/section.h"
#include "app/gui/controls/sidebar.h"
#include "app/gui/document/measurer.h"
#include "app/gui/document/names.h"
#include "app/gui/lessons/lesson_card.h"
#include "app/gui/plots/cost_bar.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/plots/legend_bar.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/choose/answer_view.h"
#include "app/gui/views/choose/landscape_view.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/fitted_scroller.h"
#include "app/gui/widgets/text.h"
#include "app/gui/window/bars.h"
#include "app/gui/window/files.h"
#include "app/gui/window/notices.h"
#include "app/gui/window/recovery.h"
#include "app/gui/window/verdict_panel.h"
#include "app/gui/window/view_dock.h"

#include <QApplication>
#include <QLineEdit>
#include <QMenu>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QSplitter>

namespace p3m::gui {
namespace {

template <class Layout>
Layout* tightLayout(QWidget* owner) {
    auto* layout = new Layout(owner);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    return layout;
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

constexpr QSize smallestWindow(940, 490); // what 1920 × 1080 leaves at double scale
constexpr QSize smallestStage(1024, 640);
constexpr const char* firstView = "box";

bool isControlName(std::string_view name) {
    return std::ranges::count(controlNames, name) > 0;
}

std::vector<std::string> controlsFor(const std::optional<Lesson>& lesson) {
    if (!lesson || (lesson->controls.empty() && lesson->control.empty()))
        return {"mesh", "order", "cutoff"};
    std::vector<std::string> names =
        lesson->controls.empty() ? std::vector{lesson->control} : lesson->controls;
    std::ranges::replace(names, "keep-measuring", "validate"); // in the lessons of earlier releases
    return names;
}

QString droppedFile(const QDropEvent& event) {
    return event.mimeData()->urls().value(0).toLocalFile();
}

} // namespace

MainWindow::MainWindow(Document& document, QSettings* settings)
    : document_(document), settings_(settings), files_(new Files(document, *this, settings != nullptr)) {
    theme().install();
    setWindowIcon(QIcon(":/p3m-explorer.png"));
    setAcceptDrops(true);
    auto answer = std::make_unique<AnswerView>(document, [this] { files_->chooseAndOpen(); });
    answer_ = answer.get();
    std::vector<std::unique_ptr<View>> views = createViews(document);
    views.push_back(std::move(answer));
    views.push_back(createLandscapeView(document));
    welcome_ = createWelcomeBar(document);
    sidebar_ = new Sidebar(
        document, [this] { answer_->tune(TuningBasis::estimated); }, [this] { files_->chooseAndOpen(); });
    lesson_ = new LessonCard(document);
    plot_ = new ErrorPlot(document);
    views_ = new ViewDock(document, std::move(views));
    strip_ = new ControlStrip;
    createMenus();

    splitter_ = new QSplitter;
    splitter_->setChildrenCollapsible(false);
    splitter_->setHandleWidth(1);
    QWidget* results = createResults();
    splitter_->addWidget(results);
    splitter_->addWidget(views_);
    splitter_->setSizes({5600, 4400});
    QWidget* stage = paperWidget();
    auto* stageRows = tightLayout<QVBoxLayout>(stage);
    stageRows->addWidget(splitter_, 1);
    stageRows->addWidget(strip_);
    addNotices(document, *stage, *results);
    addToast(document_, *stage);

    setCentralWidget(new QWidget);
    auto* rows = tightLayout<QVBoxLayout>(centralWidget());
    auto* columns = new QHBoxLayout;
    rows->addWidget(welcome_);
    rows->addLayout(columns, 1);
    columns->addWidget(sidebar_);
    columns->addWidget(lesson_);
    columns->addWidget(ruleWidget(Qt::Vertical));
    columns->addWidget(stage, 1);

    connect(&document, &Document::presentationChanged, this, &MainWindow::arrangeStage);
    connect(&document, &Document::scenarioChanged, this, [this, hadFile = false]() mutable {
        if (const bool hasFile = document_.scenario().system.snapshot.has_value();
            std::exchange(hadFile, hasFile) != hasFile)
            arrangeStage();
    });
    whenThemed(this, [this] { arrangeStage(); });
    connect(qApp, &QApplication::focusChanged, this,
            [filter = new IdleFieldFilter(this)](QWidget*, QWidget* focused) {
                if (qobject_cast<QLineEdit*>(focused))
                    focused->installEventFilter(filter);
            });
    setMinimumSize(smallestWindow);
    resize(QSize(1440, 860).boundedTo(screen()->availableSize() - QSize(0, 30)));
    plot_->setFocus();
    restoreLayout();
}

QWidget* MainWindow::createResults() {
    plotBar_ = createPlotBar(document_, *plot_, [this] { views_->reopen(); });
    auto* results = new QWidget;
    results->setObjectName("plot");
    auto* rows = tightLayout<QVBoxLayout>(results);
    rows->addWidget(new VerdictPanel(document_, [this](TuningBasis basis) { answer_->tune(basis); }));
    rows->addWidget(plotBar_);
    rows->addWidget(plot_, 1);
    // The curves of the present settings get the four rows that they may need. Many pins scroll.
    auto* legend = new FittedScroller(new LegendBar(document_, *plot_), 0.17);
    connect(&document_, &Document::scenarioChanged, legend,
            [this, legend] { legend->setShareOfWindow(document_.scenario().pins.size() > 1 ? 0.13 : 0.17); });
    rows->addWidget(legend);
    rows->addWidget(new CostBar(document_));
    results->setMinimumWidth(318);
    return results;
}

void MainWindow::startAfresh() {
    document_.showView(settings_ ? settings_->value("view", firstView).toString() : firstView);
    if (const auto abandoned = recovery_ ? recovery_->takeAbandoned() : std::nullopt)
        files_->openRecovered(*abandoned);
}

void MainWindow::resizeEvent(QResizeEvent* event) {
    // In tenths, since each change restyles everything.
    const double room =
        std::min(1.0 * width() / smallestStage.width(), 1.0 * height() / smallestStage.height());
    theme().setMagnification(std::clamp(std::floor(10 * room + 0.01) / 10, 1.0, 2.0));
    QMainWindow::resizeEvent(event);
}

/// A lesson and presentation mode leave the scene, and the few controls that it needs.
void MainWindow::arrangeStage() {
    const auto& lesson = document_.exploration().lesson;
    const bool staged = theme().presenting() || lesson;
    std::vector<QWidget*> onStage;
    if (staged)
        for (const std::string& name : controlsFor(lesson))
            if (auto* control = centralWidget()->findChild<QWidget*>(toQt(name));
                control && isControlName(name) && std::ranges::count(onStage, control) == 0)
                onStage.push_back(control);
    // Otherwise the focus would pass from what is hidden to some field, and select its text.
    if (staged && sidebar_->isVisible())
        splitter_->setFocus();
    if (lesson)
        strip_->borrow({});
    lesson_->setStage(lesson ? onStage : std::vector<QWidget*>());
    if (!lesson)
        strip_->borrow(onStage);
    welcome_->setVisible(!staged && !document_.scenario().system.snapshot);
    sidebar_->setVisible(!staged);
    plotBar_->setVisible(!staged);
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
        files_->addExportActions(*menu.addMenu(errorSymbolOf(document_.scenario().quantity) + " &plot"),
                                 figureAt(plot_));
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
        menu->addAction("&Reset zoom", plot, &Plot::goHome);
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
    else if (theme().presenting())
        theme().setPresenting(false);
    else
        document_.measurer().stop();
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
    recovery_ = new Recovery(document_, QFileInfo(settings_->fileName()).dir().filePath("recovery"), this);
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
