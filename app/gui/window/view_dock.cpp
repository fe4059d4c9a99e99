#include "app/gui/window/view_dock.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/flow_layout.h"
#include "app/gui/widgets/text.h"

#include <QBoxLayout>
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

} // namespace

ViewDock::ViewDock(Document& document, std::vector<std::unique_ptr<View>> views)
    : document_(document), pages_(new QStackedWidget) {
    setObjectName("views");
    auto* rows = new QVBoxLayout(this);
    auto* tabRow = new FlowLayout;
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(0);
    rows->addLayout(tabRow);
    tabRow->setContentsMargins(8, 8, 4, 2);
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
    setMinimumWidth(320);
    hide();
    connect(&document, &Document::presentationChanged, this, &ViewDock::refresh);
}

View* ViewDock::current() const {
    for (View* view : views_)
        if (view->info().id == toQt(document_.presentation().view))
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
    for (std::size_t index = 0; shown && index < views_.size(); ++index) {
        tabs_[index]->setVisible(views_[index]->info().group == shown->info().group);
        if (views_[index] == shown) {
            tabs_[index]->setChecked(true);
            pages_->setCurrentIndex(static_cast<int>(index));
            lastSeen_[shown->info().group] = shown;
        }
    }
    setVisible(shown != nullptr);
}

} // namespace p3m::gui
