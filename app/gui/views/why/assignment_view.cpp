#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "app/gui/widgets/slider_field.h"
#include "core/mesh/assignment.h"

#include <QBoxLayout>

namespace p3m::gui {
namespace {

class AssignmentView : public PlotView {
public:
    explicit AssignmentView(Document& document)
        : PlotView(document, {"assignment", "Spread", ViewGroup::why,
                              "Drag the charge. Its assignment function W gives each mesh point a share."}),
          weights_(addBars("Share", Role::reciprocal)), function_(plot().addLine("W", Role::total)),
          meshPoints_(plot().addPoints("Mesh point", Role::guide)),
          charge_(plot().addPoints("Charge", Role::marker)),
          slider_(new SliderField("charge-position", "Position of the charge",
                                  "In mesh spacings from mesh point 0. The pattern repeats every spacing.")) {
        plot().setInteractions({});
        plot().setCursor(Qt::SizeHorCursor);
        plot().setFocusPolicy(Qt::NoFocus); // the slider is the keyboard's way to the charge
        plot().xAxis->setLabel("Position (mesh spacings h)");
        plot().yAxis->setLabel("Share");
        plot().xAxis->setTicker(QSharedPointer<QCPAxisTickerFixed>::create());
        weights_->setWidth(0.4);
        for (QCPItemText*& label : labels_) {
            label = new QCPItemText(&plot());
            label->setPositionAlignment(Qt::AlignHCenter | Qt::AlignBottom);
            label->setPadding({1, 0, 1, 0});
        }
        whenThemed(this, [this] {
            charge_->setScatterStyle({QCPScatterStyle::ssCircle, QPen(theme().ink()),
                                      theme().colour(Role::marker), 13 * theme().scale()});
            plot().legend->setIconSize(theme().scaled(24), theme().scaled(16));
            for (QCPItemText* label : labels_) {
                label->setFont(theme().font(0.85));
                label->setColor(theme().colour(Role::reciprocal));
                label->setBrush(theme().paper());
            }
        });

        slider_->setStops(valuesAt(placesBetween(-50, 50, 100), [](double step) { return step / 50; }));
        slider_->setUnit("h");
        slider_->setValue(0.3);
        body()->addWidget(slider_);
        connect(slider_, &SliderField::edited, this, [this](double position) { moveCharge(position); });
        connect(slider_, &SliderField::refused, &document, &Document::reportProblem);
        const auto drag = [this](const QMouseEvent* event) {
            if (event->buttons().testFlag(Qt::LeftButton))
                moveCharge(std::round(100 * plot().xAxis->pixelToCoord(event->position().x())) / 100 + 0.0);
        };
        connect(&plot(), &QCustomPlot::mousePress, this, drag);
        connect(&plot(), &QCustomPlot::mouseMove, this, drag);
    }

private:
    void moveCharge(double position) {
        slider_->setValue(std::clamp(position, -1.0, 1.0));
        invalidate();
    }

    void refresh() override {
        const int order = report().method.order;
        const double position = slider_->value();
        const double reach = order / 2.0 + 1.3;
        const std::vector<double> places =
            placesBetween(position - order / 2.0 - 0.01, position + order / 2.0 + 0.01, 400);
        Plot::setSeries(function_, places,
                        valuesAt(places, [&](double x) { return assignmentFunction(order, x - position); }));
        const int last = static_cast<int>(reach);
        const std::vector<double> points = placesBetween(-last, last, 2 * last);
        Plot::setSeries(meshPoints_, points, std::vector<double>(points.size()));
        Plot::setSeries(charge_, std::array{position}, std::array{0.0});

        const AssignmentStencil stencil = assignmentStencil(order, position);
        const double top = 1.3 * assignmentFunction(order, 0);
        weights_->data()->clear();
        for (int index = 0; index < limits::order; ++index) {
            const double weight = index < order ? stencil.weights[index] : 0;
            if (index < order)
                weights_->addData(stencil.firstPoint + index, weight);
            labels_[index]->setVisible(weight >= 0.001);
            labels_[index]->setText(numberText(100 * weight, weight < 0.095 ? 1 : 2) + "%");
            const bool raised = order > 5 && (stencil.firstPoint + index) % 2 != 0; // to clear its neighbours
            labels_[index]->position->setCoords(stencil.firstPoint + index, (raised ? 0.88 : 0.8) * top);
        }

        plot().setHome({-reach, reach}, {-0.08 * top, top});
        setMessage(
            QString("Points touched in three dimensions: %1. The spacing h is %2.")
                .arg(order * order * order)
                .arg(numberText(largestSpacing(meshCellOf(report().system.ensemble.cell, report().method),
                                               report().method.mesh),
                                4)));
    }

    QCPBars* weights_;
    QCPGraph* function_;
    QCPGraph* meshPoints_;
    QCPGraph* charge_;
    SliderField* slider_;
    std::array<QCPItemText*, limits::order> labels_{};
};

} // namespace

std::unique_ptr<View> createAssignmentView(Document& document) {
    return std::make_unique<AssignmentView>(document);
}

} // namespace p3m::gui
