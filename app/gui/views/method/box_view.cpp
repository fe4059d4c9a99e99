#include "app/gui/views/base/computed.h"
#include "app/gui/views/method/plane_canvas.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/base/wording.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/flow_layout.h"
#include "app/gui/widgets/text.h"

#include <QBoxLayout>
#include <QMouseEvent>
#include <QToolButton>

namespace p3m::gui {
namespace {

class BoxCanvas : public PlaneCanvas {
public:
    explicit BoxCanvas(Document& document) : PlaneCanvas(document, "box-charges", "Box") {
        setAccessibleDescription(accessibleDescription() + " The square brackets change α.");
    }

private:
    QRectF room() const override { return QRectF(rect()).adjusted(0, 0, 0, -2 * smallLine() - 4); }

    QPointF cloudCentre() const { return pixelOf(system().positionOf(sandbox().charges[sandbox().chosen])); }
    double cloudRadius() const { return toPixels().m11() / system().alpha; }

    void paint(QPainter& painter) const override {
        if (!document().estimate())
            return;
        const double keyWidth = std::min<double>(width(), std::max(stage().width(), 22 * smallLine()));
        paintKey(painter, {(width() - keyWidth) / 2, stage().bottom() + 4, keyWidth, 2 * smallLine()},
                 {keyOf("Exact force", &PlaneForce::exact, theme().ink()),
                  keyOf("Cutoff error", &PlaneForce::realError, theme().colour(Role::real)),
                  {KeyEntry::Mark::none, theme().mutedInk(), "Errors drawn × " + magnificationText()},
                  keyOf("Mesh error", &PlaneForce::meshError, theme().colour(Role::reciprocal))},
                 2);
        clipToStage(painter);
        paintMeshLines(painter);
        paintCellEdge(painter);
        paintCutoff(painter);
        paintCloud(painter);
        paintTouchedPoints(painter);
        paintRimHandle(painter);
        paintExactForces(painter);
        paintErrors(painter);
        paintCharges(painter);
        paintRemarks(painter);
    }

    /// The invitation is no part of an exported figure, and goes once it has been taken up.
    void paintEvent(QPaintEvent* event) override {
        PlaneCanvas::paintEvent(event);
        if (!document().estimate() || document().exploration().lesson ||
            sandbox().charges != defaultPlaneCharges())
            return;
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setFont(smallFont());
        paintTag(painter, {stage().center().x(), stage().bottom()}, "Drag a charge, or the rim of its cloud",
                 theme().accent(), stage());
    }

    void paintCloud(QPainter& painter) const {
        constexpr double widths = 2.2; // where the Gaussian has faded
        const QColor colour = theme().colour(Role::marker);
        const double radius = std::min<double>(cloudRadius(), 2 * (width() + height()));
        QImage cloud(49, 49, QImage::Format_ARGB32); // a gradient would lose its transparency in a PDF
        for (int row = 0; row < cloud.height(); ++row)
            for (int column = 0; column < cloud.width(); ++column)
                cloud.setPixelColor(
                    column, row,
                    withOpacity(colour,
                                0.42 * screeningDensity(std::hypot(row - 24, column - 24), widths / 24)));
        const QPointF corner(widths * radius, widths * radius);
        painter.setRenderHints(QPainter::SmoothPixmapTransform | QPainter::LosslessImageRendering);
        painter.drawImage(QRectF(cloudCentre() - corner, cloudCentre() + corner), cloud);
        painter.setPen(QPen(colour, (rimIsLit_ ? 2.6 : 1.3) * theme().scale()));
        painter.setBrush(Qt::NoBrush);
        painter.drawEllipse(cloudCentre(), radius, radius);
    }

    void paintTouchedPoints(QPainter& painter) const {
        const PlaneSystem now = system();
        const QTransform transform = toPixels();
        const double spacing =
            std::min(24 * theme().scale(), transform.m11() * std::min(now.cell.edge(0) / now.method.mesh[0],
                                                                      now.cell.edge(1) / now.method.mesh[1]));
        painter.setPen(Qt::NoPen);
        for (int layer = 0; layer < (now.method.interlaced ? 2 : 1); ++layer) {
            painter.setBrush(withOpacity(theme().colour(Role::reciprocal), layer == 0 ? 0.8 : 0.4));
            for (const TouchedPoint& point : touchedPoints(now, now.charges[sandbox().chosen], layer)) {
                const double radius = std::max(1.0, spacing * (0.13 + 0.42 * std::sqrt(point.share)));
                painter.drawEllipse(transform.map(QPointF(point.position.x, point.position.y)), radius,
                                    radius);
            }
        }
    }

    /// A knob on the rim. It follows the mouse, and otherwise keeps out of the arrows' way.
    void paintRimHandle(QPainter& painter) const {
        const QPointF direction = rimDirection_.value_or(clearestDirection());
        const QPointF knob = cloudCentre() + cloudRadius() * direction;
        if (!stage().contains(knob) || cloudRadius() < 1.6 * chargeRadius())
            return;
        const QColor colour = theme().colour(Role::marker);
        painter.setPen(QPen(theme().paper(), 1.5));
        painter.setBrush(colour);
        painter.drawEllipse(knob, 0.68 * chargeRadius(), 0.68 * chargeRadius());
        paintTag(painter, knob + 1.25 * smallLine() * direction, "1/α", blend(colour, theme().ink(), 0.25),
                 stage());
    }

    QPointF clearestDirection() const {
        QPointF best(0, 1);
        double least = qInf();
        for (const QPointF direction : {QPointF(0, 1), QPointF(0, -1), QPointF(-1, 0), QPointF(1, 0)}) {
            double crowding = stage().contains(cloudCentre() + (cloudRadius() + 20) * direction) ? 0.85 : 2;
            for (const auto part : {&PlaneForce::exact, &PlaneForce::realError, &PlaneForce::meshError})
                if (const Vec3 force = forces().empty() ? Vec3{} : forces()[sandbox().chosen].*part;
                    force != Vec3{})
                    crowding =
                        std::max(crowding, dot(force, {direction.x(), -direction.y(), 0}) / norm(force));
            if (crowding < least) {
                least = crowding;
                best = direction;
            }
        }
        return best;
    }

    bool isOnRim(QPointF pixel) const {
        return document().estimate() && stage().contains(pixel) && !chargeAt(pixel) &&
               std::abs(lengthOf(pixel - cloudCentre()) - cloudRadius()) < theme().scaled(7);
    }

    void setAlpha(double alpha) {
        const AlphaRange range = document().alphaRange();
        document().adjust("α", [&](Scenario& scenario) {
            scenario.alpha = parseReal(formatNumber(std::clamp(alpha, range.low, range.high), 3));
        });
    }

    void mousePressEvent(QMouseEvent* event) override {
        if (event->button() == Qt::LeftButton && isOnRim(event->position()))
            rimDirection_ = (event->position() - cloudCentre()) / lengthOf(event->position() - cloudCentre());
        else
            PlaneCanvas::mousePressEvent(event);
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        if (rimDirection_) {
            const QPointF offset = event->position() - cloudCentre();
            const double distance = std::max(1.0, lengthOf(offset));
            rimDirection_ = offset / distance;
            setAlpha(toPixels().m11() / distance);
            return;
        }
        PlaneCanvas::mouseMoveEvent(event);
        const bool lit = event->buttons() == Qt::NoButton && isOnRim(event->position());
        if (lit)
            setCursor(Qt::SizeAllCursor);
        if (std::exchange(rimIsLit_, lit) != lit)
            update();
    }

    void mouseReleaseEvent(QMouseEvent* event) override {
        rimDirection_.reset();
        PlaneCanvas::mouseReleaseEvent(event);
        update();
    }

    void keyPressEvent(QKeyEvent* event) override {
        const bool raises = event->key() == Qt::Key_BracketRight;
        if (document().estimate() && (raises || event->key() == Qt::Key_BracketLeft))
            setAlpha(document().scenario().alpha.value_or(system().alpha) * (raises ? 1.03 : 1 / 1.03));
        else
            PlaneCanvas::keyPressEvent(event);
    }

    std::optional<QPointF> rimDirection_; ///< while the rim is dragged
    bool rimIsLit_ = false;
};

class BoxView : public ComputingView {
public:
    explicit BoxView(Document& document)
        : ComputingView(document,
                        {"box", "Box", ViewGroup::method,
                         "A few charges of your own on the mesh, with their exact forces and the two "
                         "errors that P3M makes. Drag a charge, or the rim of its screening cloud.",
                         true}),
          canvas_(new BoxCanvas(document)), tools_(new FlowLayout) {
        setSlabCaveat(paddedCellCaveat);
        tools_->setSpacing(0);
        body()->setSpacing(2);
        body()->addLayout(tools_);
        body()->addWidget(canvas_, 1);
        addTool("box-add", "Add", "Adds a charge. A double click on an empty place does too (+ or −).",
                [this] { canvas_->addCharge(); });
        addTool("box-flip", "Flip", "Flips the sign of the ringed charge. So does a double click on it (F).",
                [this] { canvas_->flipChosen(); });
        addTool("box-remove", "Remove", "Removes the ringed charge (Delete).",
                [this] { canvas_->removeChosen(); });
        addTool("box-reset", "Reset", "Brings back the first charges (Home).",
                [this] { canvas_->resetCharges(); });
        hold_ = addTool("box-hold", "Hold scale",
                        "Keeps the errors' magnification. Otherwise it is fitted again after each change.",
                        [this] { holdScale(hold_->isChecked()); });
        hold_->setCheckable(true);
        connect(&document, &Document::presentationChanged, this, &BoxView::invalidate);
        connect(&jobs(), &JobRunner::failed, this, [this] { canvas_->setForces({}); });
    }

    Figure figure() override {
        return canvas_->figure([this] { return canvas_->forceTable(); });
    }

private:
    QToolButton* addTool(const QString& name, const QString& text, const QString& help,
                         const std::function<void()>& action) {
        QToolButton* button = flatButton(name, text, help);
        whenThemed(button, [button] { button->setFont(smallFont()); });
        connect(button, &QToolButton::clicked, this, action);
        tools_->addWidget(button);
        return button;
    }

    void holdScale(bool holds) {
        document().present([&](Presentation& shown) {
            shown.sandbox.magnification = holds ? std::optional(canvas_->magnification()) : std::nullopt;
        });
    }

    void refresh() override {
        hold_->setChecked(document().presentation().sandbox.magnification.has_value());
        canvas_->update();
        forces_.follow(canvas_->system(), planeForces, [this] { canvas_->setForces(*forces_); });
    }

    BoxCanvas* canvas_;
    FlowLayout* tools_;
    QToolButton* hold_ = nullptr;
    Computed<PlaneSystem, std::vector<PlaneForce>> forces_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createBoxView(Document& document) {
    return std::make_unique<BoxView>(document);
}

} // namespace p3m::gui
