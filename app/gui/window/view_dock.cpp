#include "app/gui/window/view_dock.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/flat_style.h"
#include "app/gui/widgets/flow_layout.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QEvent>
#include <QPainter>
#include <QScrollArea>
#include <QStackedWidget>
#include <QToolButton>

namespace p3m::gui {
namespace {

/// Gives a view all the room there is, and scrolls only below the least that it needs. A QScrollArea by
/// itself would scroll as soon as a view with wrapped text had less than its preferred height.
class ViewPage : public QScrollArea {
public:
    explicit ViewPage(View* view) {
        setWidget(view);
        view->setAutoFillBackground(false);
        viewport()->setBackgroundRole(QPalette::Base);
        setFrameShape(QFrame::NoFrame);
        setFocusPolicy(Qt::NoFocus);
    }

protected:
    bool viewportEvent(QEvent* event) override {
        if (widget() && (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest)) {
            const QSize least = widget()->minimumSizeHint();
            const int width = std::max(viewport()->width(), least.width());
            const int height = std::max(least.height(), widget()->layout()->minimumHeightForWidth(width));
            widget()->resize(width, std::max(viewport()->height(), height));
        }
        return QScrollArea::viewportEvent(event);
    }
};

/// A word that is underlined while its group is shown.
class GroupTab : public QToolButton {
public:
    GroupTab() {
        setCheckable(true);
        setAttribute(Qt::WA_Hover);
        setFocusPolicy(Qt::TabFocus);
    }

    QSize sizeHint() const override {
        return QFontMetrics(theme().font(1, true)).size(0, text()) + QSize(14, 14);
    }

protected:
    void nextCheckState() override {} // it follows the document
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        if (hasFocus())
            drawRoundedBox(painter, rect(), Qt::transparent, theme().accent(), 2);
        painter.setFont(theme().font(1, true));
        painter.setPen(isChecked() || underMouse() ? theme().ink() : theme().mutedInk());
        painter.drawText(rect(), Qt::AlignCenter, text());
        if (isChecked())
            painter.fillRect(5, height() - 2, width() - 10, 2, theme().accent());
    }
};

} // namespace

ViewDock::ViewDock(Document& document, std::vector<std::unique_ptr<View>> views)
    : document_(document), heading_(new QWidget), pages_(new QStackedWidget) {
    setObjectName("views");
    auto* rows = new QVBoxLayout(this);
    auto* tabRow = new FlowLayout;
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(0);
    rows->addWidget(heading_);
    auto* headingRows = new QVBoxLayout(heading_);
    headingRows->setContentsMargins(0, 0, 0, 0);
    headingRows->setSpacing(0);
    headingRows->addLayout(createGroupRow());
    headingRows->addWidget(ruleWidget(Qt::Horizontal));
    headingRows->addLayout(tabRow);
    tabRow->setContentsMargins(8, 5, 4, 0);
    tabRow->setSpacing(0);
    for (const auto& view : views) {
        const ViewInfo& info = view->info();
        QToolButton* tab = flatButton("tab-" + info.id, info.title, info.explanation);
        tab->setCheckable(true);
        tab->setAutoExclusive(true);
        connect(tab, &QToolButton::clicked, this, [this, id = info.id] { document_.showView(id); });
        tabRow->addWidget(tab);
        tabs_.push_back(tab);
        lastSeen_.emplace(info.group, view.get());
    }
    rows->addWidget(pages_, 1);
    for (auto& view : views) {
        views_.push_back(view.get());
        pages_->addWidget(new ViewPage(view.release()));
    }
    setMinimumWidth(330);
    hide();
    connect(&document, &Document::presentationChanged, this, &ViewDock::refresh);
    connect(&theme(), &Theme::changed, this, &ViewDock::refresh);
}

QLayout* ViewDock::createGroupRow() {
    auto* row = new QHBoxLayout;
    row->setContentsMargins(8, 2, 4, 0);
    for (const ViewGroupInfo& info : viewGroups) {
        auto* tab = new GroupTab;
        tab->setText(info.title);
        describeControl(*tab, info.name, info.title, info.help);
        connect(tab, &QToolButton::clicked, this, [this, group = info.group] {
            if (lastSeen_.contains(group))
                document_.showView(lastSeen_[group]->info().id);
        });
        connect(&document_, &Document::presentationChanged, tab, [this, tab, group = info.group] {
            tab->setChecked(current() && current()->info().group == group);
        });
        row->addWidget(tab);
    }
    QToolButton* close = closeButton("close-views", "Close the views");
    connect(close, &QToolButton::clicked, this, [this] { document_.showView({}); });
    row->addStretch();
    row->addWidget(close);
    return row;
}

void ViewDock::reopen() {
    document_.showView((latest_ ? latest_ : views_.front())->info().id);
}

View* ViewDock::current() const {
    for (View* view : views_)
        if (view->info().answersTo(toQt(document_.presentation().view)))
            return view;
    return nullptr;
}

void ViewDock::toggle(ViewGroup group) {
    const View* shown = current();
    const bool closes = (shown && shown->info().group == group) || !lastSeen_.contains(group);
    document_.showView(closes ? QString() : lastSeen_[group]->info().id);
}

void ViewDock::step(int places) {
    if (const auto count = std::ssize(views_); count > 0) {
        const auto place = std::ranges::find(views_, current()) - views_.begin();
        document_.showView(
            views_[static_cast<std::size_t>(place == count ? 0 : (place + places + count) % count)]
                ->info()
                .id);
    }
}

void ViewDock::refresh() {
    View* shown = current();
    if (const QString asked = toQt(document_.presentation().view); shown && asked != shown->info().id) {
        document_.present([&](Presentation& presentation) {
            presentation.view = shown->info().id.toStdString();
            shown->turnTo(asked, presentation);
        });
        return; // that change has come back here
    }
    for (std::size_t index = 0; shown && index < views_.size(); ++index) {
        tabs_[index]->setVisible(views_[index]->info().group == shown->info().group);
        if (views_[index] == shown) {
            tabs_[index]->setChecked(true);
            pages_->setCurrentIndex(static_cast<int>(index));
            lastSeen_[shown->info().group] = latest_ = shown;
        }
    }
    heading_->setVisible(!theme().presenting() && !document_.exploration().lesson);
    setVisible(shown != nullptr);
}

} // namespace p3m::gui
