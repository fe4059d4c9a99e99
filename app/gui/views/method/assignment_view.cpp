#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/sketch.h"
#include "app/gui/views/base/views.h"
#include "app/gui/widgets/slider_field.h"
#include "core/mesh/assignment.h"

#include <QBoxLayout>

namespace p3m::gui {
namespace {

/// The mesh points that one charge touches in space. Their spacing stays, so the block grows with the order.
class StencilSketch : public Sketch {
public:
    StencilSketch() : Sketch("stencil", "Mesh points touched", {}) { setFocusPolicy(Qt::NoFocus); }

    QSize minimumSizeHint() const override { return {120, 110}; }

    void setCharge(int order, double position) {
        order_ = order;
        position_ = position;
        update();
    }

private:
    void paint(QPainter& painter) const override {
        const double text = 1.6 * smallLine();
        const double side = std::min<double>(width(), height() - text);
        const double spacing = side / (1.5 * std::max(order_, 7));
        const QPointF centre(width() / 2.0, (height() - text) / 2);
        const auto pixelAt = [&](double x, double y, double z) {
            const double middle = (order_ - 1) / 2.0;
            return centre +
                   spacing * QPointF(x - middle + 0.43 * (y - middle), middle - z - 0.3 * (y - middle));
        };
        const double last = order_ - 1;
        painter.setPen(QPen(withOpacity(theme().mutedInk(), 0.5), 1));
        for (const double first : {0.0, last}) {
            for (const double second : {0.0, last}) {
                painter.drawLine(pixelAt(0, first, second), pixelAt(last, first, second));
                painter.drawLine(pixelAt(first, 0, second), pixelAt(first, last, second));
                painter.drawLine(pixelAt(first, second, 0), pixelAt(first, second, last));
            }
        }
        const AssignmentStencil along = assignmentStencil(order_, position_);
        const AssignmentStencil across = assignmentStencil(order_, 0.25);
        painter.setPen(Qt::NoPen);
        for (int y = order_ - 1; y >= 0; --y) {
            painter.setBrush(blend(theme().colour(Role::marker), theme().paper(), 0.6 * y / order_));
            for (int point = 0; point < order_ * order_; ++point) {
                const int x = point % order_;
                const int z = point / order_;
                const double share = along.weights[x] * across.weights[y] * across.weights[z];
                const double radius = spacing * (0.08 + 0.4 * std::cbrt(share));
                painter.drawEllipse(pixelAt(x, y, z), radius, radius);
            }
        }
        painter.setPen(theme().ink());
        painter.setFont(theme().font(1, true));
        painter.drawText(QRectF(0, centre.y() + side / 2, width(), text), Qt::AlignCenter,
                         QString("%1 × %1 × %1 = %2 mesh point%3")
                             .arg(order_)
                             .arg(order_ * order_ * order_)
                             .arg(order_ > 1 ? "s" : ""));
    }

    int order_ = 1;
    double position_ = 0;
};

class AssignmentView : public PlotView {
public:
    explicit AssignmentView(Document& document)
        : PlotView(document, {"assignment", "Spread", ViewGroup::method,
                              "Drag the charge. Its assignment function W gives each mesh point a share."}),
          weights_(addBars("Share", Role::marker)),
          function_(plot().addLine("Share by distance, W", Role::total)),
          meshPoints_(plot().addPoints("Mesh point", Role::guide)),
          charge_(plot().addPoints("Charge", Role::marker)),
          slider_(new SliderField("charge-position", "Position of the charge",
                                  "In mesh spacings from mesh point 0. The pattern repeats every spacing.")),
          stencil_(new StencilSketch), pictures_(new QBoxLayout(QBoxLayout::TopToBottom)) {
        body()->removeWidget(&plot());
        pictures_->addWidget(&plot(), 3);
        pictures_->addWidget(stencil_, 2);
        body()->addLayout(pictures_, 1);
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
                label->setColor(theme().ink());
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
    void resizeEvent(QResizeEvent* event) override {
        pictures_->setDirection(width() > 1.1 * height() ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
        PlotView::resizeEvent(event);
    }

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
        stencil_->setCharge(order, position);
    }

    QCPBars* weights_;
    QCPGraph* function_;
    QCPGraph* meshPoints_;
    QCPGraph* charge_;
    SliderField* slider_;
    StencilSketch* stencil_;
    QBoxLayout* pictures_;
    std::array<QCPItemText*, limits::order> labels_{};
};

} // namespace

std::unique_ptr<View> createAssignmentView(Document& document) {
    return std::make_unique<AssignmentView>(document);
}

} // namespace p3m::gui
