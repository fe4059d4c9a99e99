#include "app/gui/views/choose/tuning.h"

#include "app/gui/views/choose/check_view.h"
#include "app/gui/views/choose/export_view.h"
#include "app/gui/views/choose/front_view.h"
#include "app/gui/views/choose/map_view.h"
#include "app/gui/views/choose/tuning_view.h"
#include "app/gui/widgets/text.h"

#include <QMenu>
#include <QPushButton>

namespace p3m::gui {
namespace {

QMenu* createCopyMenu(ExportView& view, QWidget& window) {
    auto* menu = new QMenu("&Copy for", &window);
    for (const Engine engine : allEngines) {
        QAction* action =
            menu->addAction(toQt(titleOf(engine)), &view, [&view, engine] { view.copyFor(engine); });
        action->setObjectName("copy-for-" + toQt(nameOf(engine)));
    }
    return menu;
}

QList<QAction*> createTuningActions(TuningSession& session, QMenu* copyMenu, QWidget& window) {
    auto* tune = new QAction("&Tune to the target", &window);
    tune->setShortcut(Qt::CTRL | Qt::Key_T);
    QObject::connect(tune, &QAction::triggered, &session, &TuningSession::tune);
    auto* measured = new QAction("On the &measured error", &window);
    measured->setCheckable(true);
    QObject::connect(measured, &QAction::toggled, &session, &TuningSession::setMeasures);
    QObject::connect(&session, &TuningSession::changed, measured,
                     [measured, &session] { measured->setChecked(session.measures()); });
    return {tune, measured, copyMenu->menuAction()};
}

} // namespace

TuningParts createTuning(Document& document, QWidget& window, const std::function<void()>& chooseFile) {
    auto* session = new TuningSession(document, &window);
    auto exportView = std::make_unique<ExportView>(document, *session);
    QMenu* copyMenu = createCopyMenu(*exportView, window);

    TuningParts parts{.button = std::unique_ptr<QWidget>(tuneButton(*session, "tune")),
                      .tune =
                          [session](TuningBasis basis) {
                              session->setMeasures(session->measures() || basis == TuningBasis::measured);
                              session->tune();
                          },
                      .actions = createTuningActions(*session, copyMenu, window)};
    parts.views.push_back(std::make_unique<TuningView>(document, *session, *copyMenu));
    parts.views.push_back(std::make_unique<CheckView>(document, chooseFile));
    parts.views.push_back(std::make_unique<MapView>(document));
    parts.views.push_back(std::make_unique<FrontView>(document));
    parts.views.push_back(std::move(exportView));
    return parts;
}

} // namespace p3m::gui
