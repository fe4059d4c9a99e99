#include "app/gui/views/choose/landscape_view.h"

#include "app/gui/views/choose/front_view.h"
#include "app/gui/widgets/card.h"

#include <QBoxLayout>
#include <QStackedWidget>
#include <QToolButton>

namespace p3m::gui {
namespace {

class LandscapeView : public View {
public:
    explicit LandscapeView(Document& document)
        : View(document, {"error-map",
                          "Map",
                          ViewGroup::choosing,
                          "The error of each mesh and order, and what accuracy costs.",
                          true,
                          {"cost-front"}}),
          parts_(new QStackedWidget) {
        layout()->setContentsMargins(0, 4, 0, 0);
        auto* row = new QHBoxLayout;
        row->setContentsMargins(12, 0, 12, 0);
        for (View* part : std::initializer_list<View*>{new MapView(document), new FrontView(document)}) {
            QToolButton* tab =
                flatButton("show-" + part->info().id, part->info().title, part->info().explanation);
            tab->setCheckable(true);
            tab->setAutoExclusive(true);
            tab->setChecked(parts_->addWidget(part) == 0);
            connect(tab, &QToolButton::clicked, parts_, [this, part] { parts_->setCurrentWidget(part); });
            row->addWidget(tab);
            tabs_.push_back(tab);
        }
        row->addStretch();
        body()->addLayout(row);
        body()->addWidget(parts_, 1);
    }

    Figure figure() override { return static_cast<View*>(parts_->currentWidget())->figure(); }
    void turnTo(const QString& /*formerId*/, Presentation& /*presentation*/) override {
        tabs_.back()->click();
    }

protected:
    void refresh() override {} // each part follows the document itself

private:
    QStackedWidget* parts_;
    std::vector<QToolButton*> tabs_;
};

} // namespace

std::unique_ptr<View> createLandscapeView(Document& document) {
    return std::make_unique<LandscapeView>(document);
}

} // namespace p3m::gui
