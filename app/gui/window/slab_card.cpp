#include "app/gui/window/notices.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/workbench/scenario_edits.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace p3m::gui {
namespace {

class SlabCard : public Card {
public:
    explicit SlabCard(Document& document)
        : Card([] { return theme().colour(Role::marker); }), document_(document) {
        setObjectName("slab-offer");
        QLabel* words = plainLabel("This looks like a slab, but it is taken as periodic along z.");
        words->setMinimumWidth(1);
        QPushButton* accept = pushButton("treat-as-slab", "Treat it as a slab",
                                         "Periodic in x and y only, with a gap that suits its width.");
        QToolButton* close = closeButton("dismiss-slab", "Keep it periodic");
        auto* row = new QHBoxLayout(this);
        row->setContentsMargins(16, 5, 8, 5);
        row->addWidget(words, 1);
        row->addWidget(accept);
        row->addWidget(close);
        hide();
        connect(accept, &QPushButton::clicked, this, [&document] {
            document.edit("slab", [&](Scenario& scenario) {
                scenario = asSlab(scenario, document.estimate()->system, {});
            });
        });
        connect(close, &QToolButton::clicked, this, [this] {
            declined_ = true;
            hide();
        });
        connect(&document, &Document::opened, this, [this] {
            declined_ = false;
            refresh();
        });
        connect(&document, &Document::estimateChanged, this, &SlabCard::refresh);
    }

private:
    void refresh() {
        // A run says itself whether it is a slab.
        const std::optional<Inspection>& file = document_.estimate()->system.snapshot;
        setVisible(file && file->suggestsSlab && !file->run && !declined_ && !document_.exploration().lesson);
    }

    Document& document_;
    bool declined_ = false;
};

} // namespace

QWidget* createSlabCard(Document& document) {
    return new SlabCard(document);
}

} // namespace p3m::gui
