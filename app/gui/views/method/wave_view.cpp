#include "app/gui/views/base/sketch.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/base/wording.h"
#include "core/teaching/mesh_response.h"
#include "core/teaching/mesh_wave.h"

#include <QBoxLayout>
#include <QLabel>
#include <QMouseEvent>

namespace p3m::gui {
namespace {

/// Above, a wave over the mesh points. Below, the axis of wave numbers along which it is dragged.
class WaveCanvas : public Sketch {
public:
    explicit WaveCanvas(Document& document)
        : Sketch("wave-number", "Wave", "Left and Right make the wave longer and shorter."),
          document_(document) {
        setCursor(Qt::SizeHorCursor);
    }

    QString sentence() const {
        const MeshLine mesh = line();
        const auto strengthOf = [this](double k) {
            const double share = longRangeShare(k, report().chosen.alpha);
            return share < 1e-6 ? QString("next to none") : percentText(share);
        };
        if (!isAliased())
            return "The mesh can hold this wave. At this α its strength is " + strengthOf(waveNumber()) + ".";
        return QString("Spreading lets %1 of this wave through. The mesh takes it for k = %2, whose strength "
                       "is %3. "
                       "Its own is %4.")
            .arg(percentText(mesh.keptBySpreading(report().method.order, waveNumber())),
                 numberText(std::abs(alias()), 2), strengthOf(alias()), strengthOf(waveNumber()));
    }

    DataTable table() const {
        DataTable numbers{{"x", "wave", "alias", "mesh point"}, {}};
        constexpr int perSpacing = 16;
        for (int step = 0; step <= perSpacing * shownSpacings(); ++step) {
            const double x = step * line().spacing() / perSpacing;
            numbers.rows.push_back({x, waveAt(waveNumber(), x), waveAt(alias(), x),
                                    step % perSpacing == 0 ? QVariant(step / perSpacing) : QVariant()});
        }
        return numbers;
    }

private:
    const EstimateReport& report() const { return *document_.estimate(); }
    MeshLine line() const {
        return {meshCellOf(report().system.ensemble.cell, report().method), report().method.mesh};
    }
    double wavelengths() const { return document_.presentation().sandbox.wave; }
    double waveNumber() const { return line().waveNumber(wavelengths()); }
    double alias() const { return line().aliasOf(waveNumber()); }
    bool isAliased() const { return 2 * wavelengths() > line().points; }
    int shownSpacings() const { return std::min(line().points, 32); }
    /// In wavelengths across the cell: a little past where the alias has come back to 0.
    double axisEnd() const { return heldEnd_.value_or(std::max(1.2 * line().points, 1.05 * wavelengths())); }

    QRectF axisArea() const {
        const double tall = std::clamp(0.26 * height(), 2.5 * smallLine(), 8 * smallLine());
        return {10, height() - tall - 2.5 * smallLine(), width() - 20.0, tall};
    }

    void paint(QPainter& painter) const override {
        if (!document_.estimate())
            return;
        std::vector<KeyEntry> key{{KeyEntry::Mark::line, theme().colour(Role::marker), "Wave"},
                                  {KeyEntry::Mark::dot, theme().ink(), "Mesh"}};
        if (isAliased())
            key.insert(key.begin() + 1, {KeyEntry::Mark::line, theme().colour(Role::ewald), "Alias"});
        paintKey(painter, {6, 0, std::min(width() - 30.0, 14 * smallLine()), smallLine()}, key, 3);
        const double top = 1.7 * smallLine();
        const double bottom = axisArea().top() - 1.8 * smallLine();
        const double spare = std::max(0.0, bottom - top - 0.5 * width()) / 2;
        paintWave(painter, QRectF(QPointF(10, top + spare), QPointF(width() - 10, bottom - spare)));
        paintAxis(painter, axisArea());
    }

    void paintWave(QPainter& painter, const QRectF& area) const {
        const double spacing = line().spacing();
        const double span = shownSpacings() * spacing;
        const auto pixelAt = [&](double k, double x) {
            return QPointF(area.left() + x / span * area.width(),
                           area.center().y() - waveAt(k, x) * area.height() / 2);
        };
        const auto curveOf = [&](double k) {
            QPolygonF curve;
            for (int step = 0; step <= 2 * width(); ++step)
                curve << pixelAt(k, span * step / (2 * width()));
            return curve;
        };
        painter.setPen(QPen(theme().rule(), 1));
        painter.drawLine(pixelAt(0, 0), pixelAt(0, span));
        for (int point = 0; point <= shownSpacings(); ++point) {
            const double x = pixelAt(0, point * spacing).x();
            painter.drawLine(QPointF(x, area.top() - 4), QPointF(x, area.bottom() + 4));
        }
        const double scale = theme().scale();
        painter.setPen(QPen(theme().colour(Role::marker), (isAliased() ? 1.6 : 2.4) * scale));
        painter.drawPolyline(curveOf(waveNumber()));
        if (isAliased()) {
            painter.setPen(QPen(theme().colour(Role::ewald), 3 * scale));
            painter.drawPolyline(curveOf(alias()));
        }
        painter.setPen(QPen(theme().paper(), 1.2));
        painter.setBrush(theme().ink());
        const double radius = std::min(5.5 * scale, 0.36 * area.width() / shownSpacings());
        for (int point = 0; point <= shownSpacings(); ++point)
            painter.drawEllipse(pixelAt(waveNumber(), point * spacing), radius, radius);
    }

    void paintAxis(QPainter& painter, const QRectF& area) const {
        const MeshLine mesh = line();
        const double end = mesh.waveNumber(axisEnd());
        const double text = smallLine();
        const auto footOf = [&](double k) {
            return QPointF(area.left() + k / end * area.width(), area.bottom());
        };
        const QPointF limit = footOf(mesh.nyquist());
        painter.fillRect(QRectF(QPointF(limit.x(), area.top()), area.bottomRight()), theme().shade());

        QPolygonF strength;
        for (int step = 0; step <= 200; ++step)
            strength << footOf(end * step / 200) -
                            QPointF(0,
                                    longRangeShare(end * step / 200, report().chosen.alpha) * area.height());
        const QColor blue = theme().colour(Role::reciprocal);
        painter.setPen(Qt::NoPen);
        painter.setBrush(withOpacity(blue, 0.2));
        painter.drawPolygon(QPolygonF(strength) << area.bottomRight() << area.bottomLeft());
        painter.setPen(QPen(blue, 1.6 * theme().scale()));
        painter.drawPolyline(strength);
        painter.drawText(area.topLeft() - QPointF(0, 4), "Strength");
        painter.setPen(theme().pen(Role::guide));
        painter.drawLine(limit, QPointF(limit.x(), area.top()));
        painter.drawText(QPointF(limit.x() - 4, area.top() - 4),
                         "Nyquist limit " + numberText(mesh.nyquist(), 2));
        painter.drawText(QRectF(area.left(), height() - text, area.width(), text), Qt::AlignCenter,
                         "◂ " + waveNumberLabel(report()) + " ▸");
        painter.setPen(QPen(theme().mutedInk(), 2));
        painter.drawLine(area.bottomLeft(), area.bottomRight());

        const QPointF handle = footOf(waveNumber());
        const double radius = 8 * theme().scale();
        if (isAliased()) {
            const QPointF image = footOf(std::abs(alias()));
            const QColor purple = theme().colour(Role::ewald);
            const double rise = std::min(0.7 * area.height(), (handle.x() - image.x()) / 2);
            painter.setPen(QPen(purple, 1.5 * theme().scale()));
            painter.drawArc(QRectF(image - QPointF(0, rise), handle + QPointF(0, rise)), 0, 180 * 16);
            painter.setBrush(purple);
            painter.drawEllipse(image, 0.6 * radius, 0.6 * radius);
        }
        painter.setPen(QPen(theme().paper(), 2));
        painter.setBrush(theme().colour(Role::marker));
        painter.drawEllipse(handle, radius, radius);
        paintTag(painter, handle + QPointF(0, radius + 0.5 * text), "k = " + numberText(waveNumber(), 2),
                 theme().ink(), rect());
    }

    void setWavelengths(double count) {
        const double step = shownSpacings() < 16 ? 100 : 20;
        const double kept = std::round(step * std::clamp(count, 0.0, axisEnd() / 1.05)) / step;
        document_.present([kept](Presentation& shown) { shown.sandbox.wave = kept; });
    }

    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }

    void mouseMoveEvent(QMouseEvent* event) override {
        if (!document_.estimate() || !event->buttons().testFlag(Qt::LeftButton))
            return;
        heldEnd_ = axisEnd();
        setWavelengths((event->position().x() - axisArea().left()) / axisArea().width() * axisEnd());
    }

    void mouseReleaseEvent(QMouseEvent* /*event*/) override {
        heldEnd_.reset();
        update();
    }

    void keyPressEvent(QKeyEvent* event) override {
        const int direction = (event->key() == Qt::Key_Right) - (event->key() == Qt::Key_Left);
        if (direction != 0 && document_.estimate())
            setWavelengths(wavelengths() + direction * line().points / 32.0);
        else
            Sketch::keyPressEvent(event);
    }

    Document& document_;
    std::optional<double> heldEnd_; ///< of the axis, during a drag
};

class WaveView : public View {
public:
    explicit WaveView(Document& document)
        : View(document,
               {"wave", "Aliasing", ViewGroup::method,
                "A mesh knows a wave only at its points. Drag the wave number past the Nyquist limit."}),
          canvas_(new WaveCanvas(document)), sentence_(plainLabel()) {
        sentence_->setObjectName("wave-sentence");
        sentence_->setAlignment(Qt::AlignTop);
        // As high as the longer sentence, so that the axis stays under the mouse.
        whenThemed(this, [this] {
            sentence_->setFont(smallFont());
            sentence_->setFixedHeight(3 * QFontMetrics(smallFont()).lineSpacing() + 2);
        });
        body()->addWidget(canvas_, 1);
        body()->addWidget(sentence_);
        connect(&document, &Document::presentationChanged, this, &WaveView::invalidate);
    }

    Figure figure() override {
        return canvas_->figure([this] { return canvas_->table(); });
    }

private:
    void refresh() override {
        sentence_->setText(canvas_->sentence());
        canvas_->update();
    }

    WaveCanvas* canvas_;
    QLabel* sentence_;
};

} // namespace

std::unique_ptr<View> createWaveView(Document& document) {
    return std::make_unique<WaveView>(document);
}

} // namespace p3m::gui
