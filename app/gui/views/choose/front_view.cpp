#include "app/gui/views/choose/front_view.h"

#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/plots/plot.h"
#include "app/gui/widgets/text.h"
#include "core/reports/tuning_report.h"

namespace p3m::gui {

FrontView::FrontView(Document& document)
    : View(document,
           {"cost-front", "By time", ViewGroup::choosing,
            "What accuracy costs, within the locks. Nothing is both cheaper and better than a setting "
            "on the line; the numbers are their orders."}),
      plot_(new Plot("Accuracy against cost")), beaten_(plot_->addPoints("other orders", Role::guide)),
      unbeaten_(plot_->addLine("unbeaten", Role::total)), current_(plot_->addPoints("now", Role::marker)),
      pointer_(plot_->addPoints({}, Role::total)),
      target_(plot_->addGuide(plot_->yAxis, Role::target, "target")),
      readOut_(steadyReadOut("cost-front-read-out")) {
    setSlabCaveat("At the present slab factor.");
    setAboutForce();
    plot_->setObjectName("cost-front-plot");
    plot_->setAccessibleDescription("Left and Right move along the unbeaten settings, and Enter adopts one.");
    plot_->setLogarithmic(plot_->xAxis);
    plot_->setLogarithmic(plot_->yAxis);
    plot_->xAxis->setLabel("time of a step, by a model (ms)");
    plot_->placeLegend(Qt::AlignLeft | Qt::AlignBottom);
    beaten_->setLayer("grid");
    plot_->installEventFilter(this);
    connect(&document.snapshot(), &SnapshotEstimator::changed, this, &FrontView::invalidate);
    body()->addWidget(plot_, 1);
    body()->addWidget(readOut_);
    whenThemed(this, [this] {
        const double scale = theme().scale();
        beaten_->setScatterStyle({QCPScatterStyle::ssDisc, withOpacity(theme().mutedInk(), 0.45), 4 * scale});
        unbeaten_->setScatterStyle({QCPScatterStyle::ssDisc, theme().ink(), 6 * scale});
        current_->setScatterStyle(
            {QCPScatterStyle::ssDiamond, QPen(theme().ink()), theme().colour(Role::marker), 14 * scale});
        pointer_->setScatterStyle(
            {QCPScatterStyle::ssCircle, QPen(theme().accent(), 2), Qt::NoBrush, 15 * scale});
        invalidate();
    });
}

void FrontView::refresh() {
    const EstimateReport& estimate = *document().estimate();
    draw();
    Scenario scenario = estimate.scenario;
    scenario.alpha = estimate.chosen.alpha;
    const Landscape wanted(searchSpaceOf(scenario, estimate.system), scenario.system);
    if (requested_ == document().stamp(wanted) && (jobs().busy() || message().isEmpty()))
        return;
    requested_ = document().stamp(wanted);
    jobs().request([bench = document().workbench(), wanted](
                       const Job& job) { return costFrontOf(wanted.space, job, wanted.hints(*bench, job)); },
                   [this](CostFront front) {
                       front_ = std::move(front);
                       settings_ = front_.unbeaten;
                       settings_.insert(settings_.end(), front_.beaten.begin(), front_.beaten.end());
                       pointed_.reset();
                       draw();
                   });
}

Setting FrontView::currentSetting() const {
    const auto estimate = document().snapshot().informedEstimate();
    Setting current = settingOf(*estimate);
    if (isOfSnapshot() && estimate->snapshot && estimate->snapshot->chosen.errors)
        current.snapshotTotal = estimate->snapshot->chosen.errors->total;
    return current;
}

QPointF FrontView::placeOf(const Setting& setting) const {
    return {1e3 * setting.cost.total(), setting.expectedTotal() / document().estimate()->divisor()};
}

void FrontView::showSettings(QCPGraph* graph, const std::vector<Setting>& settings) const {
    std::vector<double> costs;
    std::vector<double> errors;
    for (const Setting& setting : settings) {
        costs.push_back(placeOf(setting).x());
        errors.push_back(placeOf(setting).y());
    }
    Plot::setSeries(graph, costs, errors);
}

void FrontView::draw() {
    const EstimateReport& estimate = *document().estimate();
    const Setting current = currentSetting();
    showSettings(beaten_, front_.beaten);
    showSettings(unbeaten_, front_.unbeaten);
    showSettings(current_, {current});
    target_->setValue(estimate.absoluteTarget().value_or(qQNaN()) / estimate.divisor());
    plot_->yAxis->setLabel((isOfSnapshot() ? "snapshot's ΔF (" : "estimated ΔF (") +
                           toQt(estimate.errorUnit()) + ")");

    // The axes follow the front, and the current setting only once it would leave them.
    const QPointF here = placeOf(current);
    const QPointF first = front_.unbeaten.empty() ? here : placeOf(front_.unbeaten.front());
    const QPointF last = front_.unbeaten.empty() ? here : placeOf(front_.unbeaten.back());
    const double lowest = std::max(std::min(last.y(), here.y()), 1e-6 * last.y());
    plot_->setHome({std::min(first.x(), here.x()) / 2.5, std::max(3 * last.x(), 1.5 * here.x())},
                   {lowest / 5, 5 * std::max(first.y(), here.y())});
    labelOrders();
    pointAt(pointed_);
}

void FrontView::labelOrders() {
    plot_->clearItems();
    const auto addLabel = [this](const Setting& setting, const QString& text, Qt::Alignment anchor) {
        auto* label = new QCPItemText(plot_);
        label->position->setCoords(placeOf(setting));
        label->setPositionAlignment(anchor | Qt::AlignVCenter);
        label->setPadding({theme().scaled(11), 0, theme().scaled(9), 0});
        label->setText(text);
        label->setFont(theme().font(0.9, anchor == Qt::AlignLeft));
        label->setColor(theme().ink());
        return label;
    };
    int labelled = 0;
    for (const Setting& setting : front_.unbeaten)
        if (std::exchange(labelled, setting.method.order) != setting.method.order)
            addLabel(setting, QString::number(labelled), Qt::AlignRight);
    // The current setting may lie on a point of the front, and yet have another order.
    const Setting current = currentSetting();
    QCPItemText* label = addLabel(current, QString("order %1").arg(current.method.order), Qt::AlignLeft);
    label->setBrush(theme().paper());
    label->setLayer("grid"); // over the beaten settings, and under the front
}

std::optional<std::size_t> FrontView::settingNear(QPointF pixel) const {
    std::optional<std::size_t> nearest;
    double least = theme().scaled(14);
    for (std::size_t index = 0; index < settings_.size(); ++index) {
        const QPointF place = placeOf(settings_[index]);
        // The unbeaten are what one aims at, and others crowd around them.
        const double handicap = index < front_.unbeaten.size() ? 0 : theme().scaled(6);
        const double distance =
            QLineF(unbeaten_->coordsToPixels(place.x(), place.y()), pixel).length() + handicap;
        if (distance < least) {
            least = distance;
            nearest = index;
        }
    }
    return nearest;
}

void FrontView::pointAt(std::optional<std::size_t> index) {
    pointed_ = index;
    showSettings(pointer_, index ? std::vector{settings_[*index]} : std::vector<Setting>{});
    readOut_->setText(index ? settingText(settings_[*index], *document().estimate())
                            : "Click a point to use it, or move with Left and Right and press Enter.");
    plot_->redraw();
}

void FrontView::adoptPointed() {
    // A point of a front that is out of date would bring back the old scheme or locked value.
    if (pointed_ && !jobs().busy() && message().isEmpty() && document().estimateIsCurrent())
        document().edit("setting", [this](Scenario& scenario) {
            scenario = withSetting(scenario, settings_[*pointed_]);
        });
}

bool FrontView::takeKey(int key) {
    if (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space) {
        adoptPointed();
        return true;
    }
    if ((key != Qt::Key_Left && key != Qt::Key_Right) || front_.unbeaten.empty())
        return false;
    const std::size_t last = front_.unbeaten.size() - 1;
    if (!pointed_ || *pointed_ > last)
        pointAt(key == Qt::Key_Right ? 0 : last);
    else
        pointAt(key == Qt::Key_Right ? std::min(*pointed_ + 1, last)
                                     : std::max<std::size_t>(*pointed_, 1) - 1);
    return true;
}

bool FrontView::eventFilter(QObject* /*watched*/, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::KeyPress)
        return takeKey(static_cast<QKeyEvent*>(event)->key());
    if (type != QEvent::MouseMove && type != QEvent::MouseButtonPress && type != QEvent::MouseButtonRelease)
        return false;
    const auto* mouse = static_cast<QMouseEvent*>(event);
    if (const auto near = settingNear(mouse->position()); near != pointed_)
        pointAt(near);
    if (type == QEvent::MouseButtonPress)
        pressed_ = mouse->position();
    if (type == QEvent::MouseButtonRelease && mouse->button() == Qt::LeftButton &&
        (mouse->position() - pressed_).manhattanLength() < QApplication::startDragDistance())
        adoptPointed();
    return false;
}

} // namespace p3m::gui
