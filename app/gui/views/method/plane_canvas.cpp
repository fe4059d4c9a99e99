// A PlaneCanvas's geometry, and how its charges are handled. plane_layers.cpp paints it.
#include "app/gui/views/method/plane_canvas.h"

#include "app/gui/widgets/text.h"

#include <QMouseEvent>

namespace p3m::gui {
namespace {

/// The x and y that the cell spans.
QRectF faceExtentOf(const Cell& cell) {
    const QPointF a(cell.vector(0).x, cell.vector(0).y);
    const QPointF b(cell.vector(1).x, cell.vector(1).y);
    return QPolygonF({{}, a, a + b, b}).boundingRect();
}

/// The place on a coarse lattice that is furthest from every charge and its images.
PlaneCharge emptiestPlace(const std::vector<PlaneCharge>& charges) {
    PlaneCharge best;
    double widest = -1;
    for (int first = 1; first < 10; ++first) {
        for (int second = 1; second < 10; ++second) {
            const PlaneCharge place{first / 10.0, second / 10.0};
            double gap = 1;
            for (const PlaneCharge& charge : charges)
                gap = std::min(gap, std::hypot(std::remainder(charge.a - place.a, 1),
                                               std::remainder(charge.b - place.b, 1)));
            if (gap > widest) {
                widest = gap;
                best = place;
            }
        }
    }
    return best;
}

/// Wrapped into the cell, with few enough digits to read in a saved file.
void placeAt(PlaneCharge& charge, const Cell& cell, const Vec3& position) {
    const Vec3 fractional = cell.toWrappedFractional(position);
    charge.a = std::round(1e4 * fractional.x) / 1e4;
    charge.b = std::round(1e4 * fractional.y) / 1e4;
}

} // namespace

PlaneCanvas::PlaneCanvas(Document& document, const QString& objectName, const QString& title)
    : Sketch(
          objectName, title,
          "Space chooses the next charge, and the arrows move it. Plus and minus add one, F flips it, Delete "
          "removes it, and Home starts again."),
      document_(document) {}

PlaneSystem PlaneCanvas::system() const {
    const EstimateReport& report = *document_.estimate();
    return PlaneSystem::of(report.system.ensemble, report.method, report.chosen.alpha, sandbox().charges);
}

void PlaneCanvas::setForces(std::vector<PlaneForce> forces) {
    forces_ = std::move(forces);
    update();
}

std::span<const PlaneForce> PlaneCanvas::forces() const {
    return std::span(forces_).first(forces_.size() == sandbox().charges.size() ? forces_.size() : 0);
}

DataTable PlaneCanvas::forceTable() const {
    constexpr std::array parts{std::pair{"exact", &PlaneForce::exact}, std::pair{"pairs", &PlaneForce::pairs},
                               std::pair{"mesh", &PlaneForce::mesh},
                               std::pair{"cutoff error", &PlaneForce::realError},
                               std::pair{"mesh error", &PlaneForce::meshError}};
    DataTable table{{"x", "y", "q"}, {}};
    for (const auto& part : parts)
        for (const char* axis : {" x", " y", " z"})
            table.columns << QString(part.first) + axis;
    for (std::size_t index = 0; index < forces().size(); ++index) {
        const PlaneCharge& charge = sandbox().charges[index];
        const Vec3 position = system().positionOf(charge);
        QVariantList row{position.x, position.y, charge.charge};
        for (const auto& part : parts)
            for (std::size_t axis = 0; axis < 3; ++axis)
                row << (forces()[index].*part.second)[axis];
        table.rows.push_back(row);
    }
    return table;
}

QTransform PlaneCanvas::toPixels() const {
    const QRectF extent = faceExtentOf(system().cell);
    const double margin = 0.13 * std::min(extent.width(), extent.height());
    const QRectF area = room();
    const double scale =
        std::min(area.width() / (extent.width() + margin), area.height() / (extent.height() + margin));
    return QTransform::fromTranslate(area.center().x(), area.center().y())
        .scale(scale, -scale)
        .translate(-extent.center().x(), -extent.center().y());
}

QRectF PlaneCanvas::stage() const {
    const QRectF cell = toPixels().mapRect(faceExtentOf(system().cell));
    const double margin = std::max(0.3 * std::min(cell.width(), cell.height()), 60 * theme().scale());
    return cell.adjusted(-margin, -margin, margin, margin) & room();
}

QPointF PlaneCanvas::pixelOf(const Vec3& position) const {
    return toPixels().map(QPointF(position.x, position.y));
}

Vec3 PlaneCanvas::positionAt(QPointF pixel) const {
    const QPointF centre = room().center();
    const QPointF position = faceExtentOf(system().cell).center() +
                             QPointF(pixel.x() - centre.x(), centre.y() - pixel.y()) / toPixels().m11();
    return {position.x(), position.y(), 0};
}

double PlaneCanvas::chargeRadius() const {
    return std::clamp(std::min(room().width(), room().height()) / 44, 6.5, 13 * theme().scale());
}

std::vector<Vec3> PlaneCanvas::imageShifts() const {
    const Cell cell = system().cell;
    const QTransform transform = toPixels();
    // A map reaches up to half a spacing beyond its cell.
    const double slack = transform.m11() * largestSpacing(cell, system().method.mesh) / 2;
    const QRectF sight = stage().adjusted(-slack, -slack, slack, slack);
    std::vector<Vec3> shifts;
    for (int a = -2; a <= 2; ++a) {
        for (int b = -2; b <= 2; ++b) {
            const Vec3 shift = cell.displacement({1.0 * a, 1.0 * b, 0});
            if ((a != 0 || b != 0) &&
                transform.mapRect(faceExtentOf(cell).translated(shift.x, shift.y)).intersects(sight))
                shifts.push_back(shift);
        }
    }
    shifts.emplace_back();
    return shifts;
}

std::optional<std::size_t> PlaneCanvas::chargeAt(QPointF pixel) const {
    if (!document_.estimate() || !showsCharges() || !stage().contains(pixel))
        return {};
    const PlaneSystem now = system();
    const Vec3 fractional = now.cell.toFractional(positionAt(pixel));
    std::optional<std::size_t> nearest;
    double least = (chargeRadius() + 4) / toPixels().m11();
    for (std::size_t index = 0; index < now.charges.size(); ++index) {
        const double distance =
            norm(now.cell.displacement({std::remainder(now.charges[index].a - fractional.x, 1),
                                        std::remainder(now.charges[index].b - fractional.y, 1), 0}));
        if (distance < least) {
            least = distance;
            nearest = index;
        }
    }
    return nearest;
}

void PlaneCanvas::change(const QString& step, const std::function<void(Sandbox&)>& edit, bool merges) {
    document_.rearrange(step, edit, merges);
    update();
}

void PlaneCanvas::add(const Vec3& position, std::optional<double> sign) {
    const PlaneSystem now = system();
    if (now.charges.size() >= mostPlaneCharges) {
        document_.announce(QString("The box holds up to %1 charges").arg(mostPlaneCharges));
        return;
    }
    change("adding a charge", [&](Sandbox& box) {
        box.chosen = box.charges.size();
        box.charges.push_back({.charge = sign.value_or(now.netCharge() > 0 ? -1 : 1)});
        placeAt(box.charges.back(), now.cell, position);
    });
}

void PlaneCanvas::addCharge(std::optional<double> sign) {
    if (document_.estimate())
        add(system().positionOf(emptiestPlace(sandbox().charges)), sign);
}

void PlaneCanvas::flipChosen() {
    change("flipping a charge", [](Sandbox& box) { box.charges[box.chosen].charge *= -1; });
}

void PlaneCanvas::removeChosen() {
    if (sandbox().charges.size() == 1) {
        document_.announce("The last charge stays");
        return;
    }
    change("removing a charge", [](Sandbox& box) {
        box.charges.erase(box.charges.begin() + static_cast<std::ptrdiff_t>(box.chosen));
        box.chosen = std::min(box.chosen, box.charges.size() - 1);
    });
}

void PlaneCanvas::resetCharges() {
    change("resetting the charges", [](Sandbox& box) {
        box.charges = defaultPlaneCharges();
        box.chosen = 0;
    });
}

void PlaneCanvas::moveChosenTo(const Vec3& position) {
    change(
        "moving a charge",
        [&, cell = system().cell](Sandbox& box) { placeAt(box.charges[box.chosen], cell, position); }, true);
}

void PlaneCanvas::mousePressEvent(QMouseEvent* event) {
    const auto hit = chargeAt(event->position());
    if (event->button() != Qt::LeftButton || !hit)
        return;
    change({}, [&](Sandbox& box) { box.chosen = *hit; });
    grip_ = system().positionOf(sandbox().charges[*hit]) - positionAt(event->position());
    setCursor(Qt::ClosedHandCursor);
}

void PlaneCanvas::mouseMoveEvent(QMouseEvent* event) {
    if (grip_)
        moveChosenTo(positionAt(event->position()) + *grip_);
    else
        setCursor(chargeAt(event->position()) ? Qt::OpenHandCursor : Qt::ArrowCursor);
}

void PlaneCanvas::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (std::exchange(grip_, std::nullopt))
        setCursor(Qt::OpenHandCursor);
}

void PlaneCanvas::mouseDoubleClickEvent(QMouseEvent* event) {
    if (const auto hit = chargeAt(event->position())) {
        change({}, [&](Sandbox& box) { box.chosen = *hit; });
        flipChosen();
    } else if (document_.estimate() && showsCharges() && stage().contains(event->position())) {
        add(positionAt(event->position()), {});
    }
}

void PlaneCanvas::keyPressEvent(QKeyEvent* event) {
    const bool plain = !(event->modifiers() & (Qt::ControlModifier | Qt::AltModifier));
    const int key = document_.estimate() && plain ? event->key() : 0;
    const Vec3 arrow{1.0 * (key == Qt::Key_Right) - (key == Qt::Key_Left),
                     1.0 * (key == Qt::Key_Up) - (key == Qt::Key_Down), 0};
    if (arrow != Vec3{}) {
        const PlaneSystem now = system();
        const double share = event->modifiers().testFlag(Qt::ShiftModifier) ? 0.002 : 0.02;
        moveChosenTo(now.positionOf(now.charges[sandbox().chosen]) + share * now.cell.edge(0) * arrow);
    } else if (key == Qt::Key_Space) {
        change({}, [](Sandbox& box) { box.chosen = (box.chosen + 1) % box.charges.size(); });
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        addCharge(key == Qt::Key_Minus ? -1 : 1);
    } else if (key == Qt::Key_F) {
        flipChosen();
    } else if (key == Qt::Key_Delete || key == Qt::Key_Backspace) {
        removeChosen();
    } else if (key == Qt::Key_Home) {
        resetCharges();
    } else {
        Sketch::keyPressEvent(event);
    }
}

} // namespace p3m::gui
