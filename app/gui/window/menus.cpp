// The menus of the MainWindow, which also hold every shortcut.
#include "app/gui/window/main_window.h"

#include "app/gui/document/measurer.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/lessons/lesson_card.h"
#include "app/gui/lessons/lessons.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/views/choose/answer_view.h"
#include "app/gui/widgets/text.h"
#include "app/gui/window/files.h"
#include "app/gui/window/manual.h"
#include "app/gui/window/view_dock.h"

#include <QLineEdit>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>

namespace p3m::gui {
namespace {

/// A file's name or a title may hold what a menu would take for a shortcut mark.
QString menuText(QString text) {
    return text.replace('&', "&&");
}

} // namespace

void MainWindow::createMenus() {
    createFileMenu();
    createEditMenu();
    createViewMenu();

    createLessonMenu();
    createHelpMenu();
}

void MainWindow::createFileMenu() {
    QMenu* menu = menuBar()->addMenu("&File");
    menu->addAction("&Open…", QKeySequence::Open, files_, &Files::chooseAndOpen);
    QMenu* recent = menu->addMenu("Open &recent");
    connect(menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        recent->setEnabled(!files_->recent().isEmpty());
        for (const QString& file : files_->recent())
            recent->addAction(QString("&%1  ").arg(recent->actions().size() + 1) +
                                  menuText(fontMetrics().elidedText(file, Qt::ElideLeft, 600)),
                              this, [this, file] { document_.openFile(toPath(file)); });
    });
    for (const auto& [title, kind] : {std::pair{"Pos&itions…", Files::Companion::positions},
                                      std::pair{"&Topology…", Files::Companion::topology}}) {
        QAction* action =
            menu->addAction(title, files_, [this, which = kind] { files_->chooseCompanion(which); });
        connect(menu, &QMenu::aboutToShow, action, [this, action] {
            action->setEnabled(document_.scenario().system.snapshot || document_.question());
        });
    }
    menu->addAction("Open the &polyelectrolyte example", files_, &Files::openExample);
    menu->addSeparator();
    menu->addAction("&Save", QKeySequence::Save, files_, &Files::save);
    menu->addAction("Save &as…", QKeySequence("Ctrl+Shift+S"), files_, &Files::saveAs);
    QMenu* exports = menu->addMenu("&Export");
    connect(exports, &QMenu::aboutToShow, this, [this, exports] { fillExportMenu(*exports); });
    menu->addSeparator();
    menu->addAction("&Quit", QKeySequence("Ctrl+Q"), this, &QWidget::close);
}

void MainWindow::createEditMenu() {
    QMenu* menu = menuBar()->addMenu("&Edit");
    QAction* undo = menu->addAction("&Undo", QKeySequence::Undo, &document_, &Document::undo);
    QAction* redo = menu->addAction("&Redo", &document_, &Document::redo);
    undo->setObjectName("undo");
    redo->setObjectName("redo");
    redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
    const auto showHistory = [this, undo, redo] {
        undo->setEnabled(document_.history().canUndo());
        redo->setEnabled(document_.history().canRedo());
        undo->setText("&Undo " + document_.history().undoName());
        redo->setText("&Redo " + document_.history().redoName());
    };
    showHistory();
    connect(&document_, &Document::scenarioChanged, this, showHistory);
    connect(&document_, &Document::presentationChanged, this, showHistory);
    menu->addAction("Re&set to the paper's system", QKeySequence::New, &document_, &Document::reset);
    menu->addSeparator();
    menu->addAction("&Validate", QKeySequence("Ctrl+Return"), this, [this] {
        if (auto* field = qobject_cast<QLineEdit*>(focusWidget()))
            emit field->editingFinished(); // what is half typed counts, as it does for a click on the button
        document_.measurer().validateAndFollow();
    });
    menu->addAction("C&lear the measured points", &document_.measurer(), &Measurer::clear);
    menu->addAction("&Tune", QKeySequence("Ctrl+T"), this, [this] { answer_->tune(TuningBasis::estimated); });
    menu->addAction("Ca&ncel", QKeySequence(Qt::Key_Escape), this, &MainWindow::escape);
    menu->addSeparator();
    menu->addAction("&Pin the curve", QKeySequence("Ctrl+P"), &document_.pins(), &PinBoard::pinCurrent);
    menu->addAction("Remove &all pins", this, [this] {
        document_.edit("removing the pins", [](Scenario& scenario) { scenario.pins.clear(); });
    });
    menu->addSeparator();
    menu->addAction("&Copy the picture", QKeySequence("Ctrl+Shift+C"), this,
                    [this] { files_->copy(figureAt(focusWidget())()); });
}

void MainWindow::createViewMenu() {
    QMenu* menu = menuBar()->addMenu("&View");
    int number = 0;
    for (const ViewGroupInfo& info : viewGroups) {
        QMenu* group = menu->addMenu(QString("&") + info.title);
        group->addAction("Show or hide", QKeySequence(QString("Ctrl+%1").arg(++number)), this,
                         [this, which = info.group] { views_->toggle(which); });
        group->addSeparator();
        for (const View* view : views_->views())
            if (view->info().group == info.group)
                group->addAction(menuText(view->info().title), this,
                                 [this, view] { document_.showView(view->info().id); });
    }
    menu->addAction("&Next view", QKeySequence("Ctrl+Tab"), this, [this] { views_->step(1); });
    menu->addAction("P&revious view", QKeySequence("Ctrl+Shift+Tab"), this, [this] { views_->step(-1); });
    menu->addSeparator();
    menu->addAction("Reset &zoom", QKeySequence("Ctrl+0"), plot_, &Plot::goHome);
    menu->addAction("&Go to the plot or the sliders", QKeySequence(Qt::Key_F6), this, [this] {
        (plot_->hasFocus() ? findChild<QWidget*>("mesh-slider") : plot_)->setFocus(Qt::ShortcutFocusReason);
    });
    menu->addSeparator();
    QAction* dark = menu->addAction("&Dark", QKeySequence("Ctrl+D"), this, [this](bool on) {
        theme().setDark(on);
        if (settings_)
            settings_->setValue("dark", on);
    });
    QAction* presenting =
        menu->addAction("&Presentation mode", QKeySequence(Qt::Key_F5), &theme(), &Theme::setPresenting);
    dark->setCheckable(true);
    presenting->setCheckable(true);
    whenThemed(this, [dark, presenting] {
        dark->setChecked(theme().dark());
        presenting->setChecked(theme().presenting());
    });
    menu->addAction("F&ull screen", QKeySequence(Qt::Key_F11), this,
                    [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
}

void MainWindow::createLessonMenu() {
    QMenu* menu = menuBar()->addMenu("&Lessons");
    bool inFigures = false;
    for (const BuiltInLesson& lesson : builtInLessons()) {
        if (const bool isFigure = lesson.isFigure(); std::exchange(inFigures, isFigure) != isFigure)
            menu->addSeparator();
        menu->addAction(menuText(lesson.title), this,
                        [this, name = lesson.name] { openLesson(document_, name); })
            ->setObjectName("lesson-" + lesson.name);
    }
    menu->addSeparator();
    menu->addAction("&Next lesson", QKeySequence("Alt+Right"), this, [this] { lesson_->step(1); });
    menu->addAction("&Previous lesson", QKeySequence("Alt+Left"), this, [this] { lesson_->step(-1); });
    menu->addAction("Show or hide the &answer", QKeySequence("Ctrl+R"), lesson_, &LessonCard::toggleAnswer);
    menu->addAction("&Save this scene as a lesson…", files_, &Files::saveAsLesson);
}

void MainWindow::createHelpMenu() {
    QMenu* menu = menuBar()->addMenu("&Help");
    menu->addAction("&Manual", QKeySequence(Qt::Key_F1), this, [this] { showManual(*this, "tour.md"); });
    menu->addAction("&Keys and mouse", this, [this] { showManual(*this, "window.md#keys"); });
    menu->addAction("&About P3M Explorer", this, [this] {
        QMessageBox::about(
            this, "About P3M Explorer",
            "<h3>P3M Explorer " P3M_VERSION "</h3>"
            "<p>Shows how accurate a particle–particle particle–mesh (P3M) Ewald sum is, and why.</p>"
            "<p>“The paper” is M. Deserno and C. Holm, <i>How to mesh up Ewald sums. II</i>, "
            "J. Chem. Phys. 109, 7694 (1998).</p>"
            "<p>Free software under the GNU General Public License, version 3 or later.</p>");
    });
}

} // namespace p3m::gui
