#include "app/gui/window/notices.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/fitted_scroller.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QAccessible>
#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

#include <algorithm>

namespace p3m::gui {
namespace {

void alertReaders(QLabel& label) {
    QAccessibleEvent alert(&label, QAccessible::Alert);
    QAccessible::updateAccessibility(&alert);
}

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

/// Each card shows and hides itself. Its holder is shown only while no earlier card is.
class Notices : public FittedScroller {
public:
    Notices(QWidget* contents, const std::vector<QWidget*>& cards, QWidget& host, QWidget& results)
        : FittedScroller(contents, 0.4), cards_(cards), results_(results) {
        setObjectName("notices");
        setParent(&host);
        for (QWidget* card : cards) {
            auto* holder = new QWidget;
            (new QVBoxLayout(holder))->setContentsMargins(0, 0, 0, 0);
            holder->layout()->addWidget(card);
            contents->layout()->addWidget(holder);
            card->installEventFilter(this);
        }
        host.installEventFilter(this);
        results.installEventFilter(this);
        arrange();
    }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        const QEvent::Type type = event->type();
        if (watched != widget() && (type == QEvent::ShowToParent || type == QEvent::HideToParent ||
                                    type == QEvent::Resize || type == QEvent::Move))
            QTimer::singleShot(0, this, [this] { arrange(); });
        return FittedScroller::eventFilter(watched, event);
    }

private:
    void arrange() {
        const auto first = std::ranges::find(cards_, false, &QWidget::isHidden);
        const QWidget* shown = first == cards_.end() ? nullptr : *first;
        // A problem with an answer must leave its question there, to be answered again.
        for (const QWidget* card : cards_)
            card->parentWidget()->setVisible(card == shown || (card == cards_[1] && !card->isHidden()));
        const QWidget* under = results_.isVisible() ? &results_ : parentWidget();
        move(under->mapTo(parentWidget(), QPoint()));
        resize(under->width(), height());
        setVisible(shown != nullptr);
        raise();
    }

    std::vector<QWidget*> cards_;
    QWidget& results_;
};

} // namespace

void addNotices(Document& document, QWidget& host, QWidget& results) {
    auto* contents = new QWidget;
    auto* rows = new QVBoxLayout(contents);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(0);
    new Notices(contents,
                {createProblemCard(document), createQuestionCard(document), createUnitsCard(document),
                 createSlabCard(document)},
                host, results);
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
