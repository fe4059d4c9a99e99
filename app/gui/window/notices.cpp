#include "app/gui/window/notices.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QAccessible>
#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

namespace p3m::gui {
namespace {

void alertReaders(QLabel& label) {
    QAccessibleEvent alert(&label, QAccessible::Alert);
    QAccessible::updateAccessibility(&alert);
}

} // namespace

QWidget* createProblemCard(Document& document) {
    auto* card = new Card([] { return theme().caution(); });
    QLabel* message = plainLabel();
    message->setObjectName("problem");
    message->setTextInteractionFlags(Qt::TextSelectableByMouse);
    message->setMinimumWidth(1); // a long path must not widen the window
    QToolButton* close = closeButton("dismiss-problem", "Dismiss this message (Esc)");
    auto* row = new QHBoxLayout(card);
    row->setContentsMargins(16, 6, 8, 6);
    row->addWidget(message, 1);
    row->addWidget(close, 0, Qt::AlignTop);
    card->hide();
    QObject::connect(close, &QToolButton::clicked, &document, [&document] { document.reportProblem({}); });
    QObject::connect(&document, &Document::problemChanged, card, [&document, card, message] {
        message->setText(document.problem());
        card->setVisible(!document.problem().isEmpty());
        alertReaders(*message);
    });
    return card;
}

void addToast(Document& document, QWidget& host) {
    QLabel* toast = plainLabel();
    toast->setObjectName("toast");
    toast->setParent(&host);
    toast->setMargin(9);
    toast->setAttribute(Qt::WA_TransparentForMouseEvents);
    toast->setBackgroundRole(QPalette::Text);
    toast->setForegroundRole(QPalette::Base);
    toast->setAutoFillBackground(true);
    toast->hide();
    auto* timer = new QTimer(toast);
    timer->setSingleShot(true);
    QObject::connect(timer, &QTimer::timeout, toast, &QWidget::hide);
    QObject::connect(&document, &Document::announced, toast, [&host, toast, timer](const QString& message) {
        const int width =
            std::min(toast->fontMetrics().horizontalAdvance(message) + 24, host.width() * 3 / 4);
        toast->setText(message);
        toast->resize(width, toast->heightForWidth(width));
        toast->move((host.width() - width) / 2, host.height() - toast->height() - theme().scaled(110));
        toast->show();
        toast->raise();
        timer->start(2500 + 40 * static_cast<int>(message.size()));
        alertReaders(*toast);
    });
}

} // namespace p3m::gui
