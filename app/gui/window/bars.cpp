#include "app/gui/window/bars.h"

#include "app/gui/document/pin_board.h"
#include "app/gui/lessons/lesson_card.h"
#include "app/gui/lessons/lessons.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "core/workbench/scenario_edits.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QToolButton>

namespace p3m::gui {
namespace {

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
    QObject::connect(&document, &Document::scenarioChanged, relative, [&document, relative] {
        relative->setChecked(document.scenario().relative);
        relative->setVisible(document.scenario().quantity == Quantity::force);
    });
    return relative;
}

QToolButton* createQuantitySelector(Document& document) {
    auto* menu = new QMenu;
    QToolButton* selector = menuButton("quantity", "Quantity",
                                       "Whose error the plot, the best α and the target are about: the "
                                       "force's, the energy's or the pressure's.",
                                       menu);
    menu->setParent(selector, menu->windowFlags());
    auto* choices = new QActionGroup(menu);
    for (const Quantity quantity : allQuantities) {
        const QString name = toQt(nameOf(quantity));
        const QString title = name.left(1).toUpper() + name.mid(1);
        QAction* choice = menu->addAction(title, &document, [&document, quantity] {
            const Scenario before = document.scenario();
            document.edit("quantity",
                          [quantity](Scenario& scenario) { scenario = withQuantity(scenario, quantity); });
            if (before.quantity != quantity)
                document.present([](Presentation& shown) { shown.errorRange.reset(); });
            if (before.target && !document.scenario().target)
                document.announce("The target is cleared, since it was in another unit");
        });
        choice->setObjectName("quantity-" + name);
        choice->setCheckable(true);
        choices->addAction(choice);
        const auto show = [&document, selector, choice, quantity, title] {
            choice->setChecked(document.scenario().quantity == quantity);
            if (choice->isChecked())
                selector->setText(title + " ▾");
        };
        show();
        QObject::connect(choice, &QAction::triggered, choice, show);
        QObject::connect(&document, &Document::scenarioChanged, choice, show);
    }
    whenThemed(selector, [selector] { selector->setFont(theme().font(1, true)); });
    return selector;
}

} // namespace

QWidget* createWelcomeBar(Document& document) {
    QWidget* bar = paperWidget();
    bar->setObjectName("welcome");
    QLabel* title = plainLabel("How accurate is P3M?");
    QLabel* meaning = noteLabel("It sums Coulomb forces over near pairs and a mesh.");
    title->setToolTip("The particle–particle particle–mesh method");
    title->setWordWrap(false);
    whenThemed(title, [title] { title->setFont(theme().font(1.25, true)); });
    QPushButton* learn =
        pushButton("learn", "Learn how it works",
                   "Starts a short course. The Lessons menu lists it, and the paper's figures.");

    QPushButton* check = pushButton("check-run", "Check my run",
                                    "Measures the error of your engine's run, and proposes better settings.");
    QObject::connect(learn, &QPushButton::clicked, &document,
                     [&document] { openLesson(document, builtInLessons().front().name); });

    QObject::connect(check, &QPushButton::clicked, &document, [&document] { document.showView("check"); });

    auto* row = new QHBoxLayout;
    row->setContentsMargins(14, 7, 12, 7);
    row->setSpacing(8);
    row->addWidget(title);
    row->addSpacing(6);
    row->addWidget(meaning, 1);
    for (QPushButton* way : {learn, check}) {
        way->setProperty("inviting", true);
        whenThemed(way, [way] { way->setMinimumHeight(theme().scaled(30)); });
        row->addWidget(way);
    }
    auto* rows = new QVBoxLayout(bar);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(0);
    rows->addLayout(row);
    rows->addWidget(ruleWidget(Qt::Horizontal));
    return bar;
}

QWidget* createPlotBar(Document& document, ErrorPlot& plot, const std::function<void()>& showViews) {
    QToolButton* pin = flatButton(
        "pin", "Pin curve", "Keeps this curve in the plot. Then change something, and compare (Ctrl+P).");
    QToolButton* home = flatButton("reset-zoom", "Unzoom", "Shows the whole curve again (Ctrl+0).");
    QToolButton* views = flatButton("show-views", "‹ Views", "Opens the views beside the plot.");
    QObject::connect(pin, &QToolButton::clicked, &document.pins(), &PinBoard::pinCurrent);
    QObject::connect(home, &QToolButton::clicked, &plot, &Plot::goHome);
    QObject::connect(views, &QToolButton::clicked, views, showViews);

    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(18, 0, 8, 0);
    row->setSpacing(2);
    row->addWidget(createQuantitySelector(document));
    row->addStretch();
    row->addWidget(home);
    row->addSpacing(6);
    row->addWidget(createRelativeSwitch(document));
    row->addWidget(pin);

    row->addWidget(views);

    const auto showWhatApplies = [&document, home, views] {
        home->setVisible(document.scenario().alphaRange || document.presentation().errorRange);
        views->setVisible(document.presentation().view.empty());
    };
    showWhatApplies();
    QObject::connect(&document, &Document::scenarioChanged, bar, showWhatApplies);
    QObject::connect(&document, &Document::presentationChanged, bar, showWhatApplies);
    return bar;
}

} // namespace p3m::gui
