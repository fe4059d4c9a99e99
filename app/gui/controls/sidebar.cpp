#include "app/gui/controls/sidebar.h"

#include "app/gui/controls/sections.h"
#include "app/gui/document/measurer.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QEvent>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollArea>
#include <QSlider>

namespace p3m::gui {
namespace {

/// Appears only for work that takes longer than a moment.
QWidget* createProgressRow(Document& document) {
    auto* row = new QWidget;
    row->setObjectName("progress-row");
    QLabel* stage = noteLabel();
    auto* bar = new QProgressBar;
    auto* cancel = new QPushButton("Cancel");
    stage->setWordWrap(false);
    stage->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    bar->setTextVisible(false);
    bar->setFixedHeight(10);
    describeControl(*bar, "progress", "Progress", {});
    describeControl(*cancel, "cancel", "Cancel", "Stops the work under way (Esc).");
    auto* grid = new QGridLayout(row);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(0);
    grid->addWidget(stage, 0, 0, 1, 2);
    grid->addWidget(bar, 1, 0);
    grid->addWidget(cancel, 1, 1);
    row->hide();

    auto* delay = new QTimer(row);
    delay->setSingleShot(true);
    delay->setInterval(200);
    // During a drag each result is soon replaced, and a row that came and went would only distract.
    QObject::connect(delay, &QTimer::timeout, row, [&document, row, delay] {
        if (document.adjusting())
            delay->start();
        else
            row->show();
    });
    QObject::connect(cancel, &QPushButton::clicked, &document, &Document::cancelWork);
    QObject::connect(&document, &Document::activityChanged, row,
                     [=](const QString& activity, double fraction) {
                         if (activity.isEmpty()) {
                             delay->stop();
                             row->hide();
                             return;
                         }
                         stage->setText(stage->fontMetrics().elidedText(activity, Qt::ElideRight,
                                                                        row->parentWidget()->width() - 28));
                         bar->setValue(qRound(100 * fraction));
                         if (row->isHidden() && !delay->isActive())
                             delay->start();
                     });
    return row;
}

QPushButton* createValidateButton(Document& document) {
    QPushButton* validate = pushButton(
        "validate", "Validate",
        "Runs real P3M on these charges and compares its forces with an exact Ewald sum. The measured "
        "errors appear as points, and follow the sliders until you press Esc (Ctrl+Return).",
        true);
    QObject::connect(validate, &QPushButton::clicked, &document.measurer(), &Measurer::validateAndFollow);
    return validate;
}

} // namespace

Sidebar::Sidebar(Document& document, const std::function<void()>& tune,
                 const std::function<void()>& chooseFile)
    : scroller_(new QScrollArea) {
    setObjectName("controls");
    auto* sections = new QWidget;
    auto* column = new QVBoxLayout(sections);
    column->setContentsMargins(8, 10, 8, 4);
    column->setSpacing(12);
    for (Section* section : {createMethodSection(document), createSystemSection(document, chooseFile),
                             createMoreSection(document)})
        column->addWidget(section);
    for (Section* section : sections->findChildren<Section*>())
        connect(section, &Section::unfolded, this, [this, section] { reveal(*section); });
    column->addStretch();
    sections->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    scroller_->setWidget(sections);
    scroller_->setWidgetResizable(true);
    scroller_->setFrameShape(QFrame::NoFrame);
    scroller_->setFocusPolicy(Qt::NoFocus);
    scroller_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (QWidget* control : sections->findChildren<QWidget*>())
        if (qobject_cast<QSlider*>(control) || qobject_cast<QComboBox*>(control))
            control->installEventFilter(this);

    auto* rows = new QVBoxLayout(this);
    auto* footer = new QVBoxLayout;
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(0);
    rows->addWidget(scroller_, 1);
    rows->addWidget(ruleWidget(Qt::Horizontal));
    rows->addLayout(footer);
    footer->setContentsMargins(14, 8, 14, 10);
    footer->setSpacing(6);
    footer->addWidget(createProgressRow(document));

    QPushButton* tuneButton = pushButton("tune", "Tune",
                                         "Moves the sliders to the cheapest settings that are accurate "
                                         "enough, and keeps what is locked (Ctrl+T).");
    connect(tuneButton, &QPushButton::clicked, this, tune);
    auto* actions = new QHBoxLayout;
    footer->addLayout(actions);
    for (QWidget* button : std::initializer_list<QWidget*>{createValidateButton(document), tuneButton}) {
        actions->addWidget(button, 1);
        whenThemed(button, [button] {
            button->setFont(theme().font(1.05, true));
            button->setMinimumHeight(theme().scaled(32));
        });
    }
    whenThemed(this, [this] { setFixedWidth(theme().scaled(288)); });
}

void Sidebar::reveal(QWidget& control) {
    for (Section* section : findChildren<Section*>())
        if (section->isAncestorOf(&control)) {
            if (revealed_ != nullptr && !revealed_->isAncestorOf(&control) && section != &control)
                std::exchange(revealed_, nullptr)->setOpen(false);
            if (!section->isOpen())
                revealed_ = section;
            else if (section == &control && revealed_ == section)
                revealed_ = nullptr;
            section->setOpen(true);
            // The layout has to make room first.
            QTimer::singleShot(50, &control, [this, &control] {
                if (!isAncestorOf(&control)) // it has gone on stage
                    return;
                const QRect place(control.mapTo(scroller_->widget(), QPoint()), control.size());
                scroller_->ensureVisible(0, place.bottom(), 0, 8);
                scroller_->ensureVisible(0, place.top(), 0, 8);
            });
        }
}

/// The wheel scrolls the sidebar, unless the control under it was chosen.
bool Sidebar::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::Wheel || static_cast<QWidget*>(watched)->hasFocus())
        return false;
    event->ignore();
    return true;
}

} // namespace p3m::gui
