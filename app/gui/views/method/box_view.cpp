#include "app/gui/views/base/computed.h"
#include "app/gui/views/base/typesetter.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/base/wording.h"
#include "app/gui/views/method/cloud_canvas.h"
#include "app/gui/views/method/heat_map.h"
#include "app/gui/views/method/pipeline_words.h"
#include "app/gui/views/method/step_slider.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"

#include <QBoxLayout>
#include <QMenu>
#include <QToolButton>

namespace p3m::gui {
namespace {

/// Which maps a step needs.
enum class Maps { none, stages, errors };

struct BoxInputs {
    PlaneSystem system;
    Maps maps = Maps::none;
    bool operator==(const BoxInputs&) const = default;
};

struct BoxMaps {
    std::optional<MeshStages> stages;
    std::optional<ErrorMaps> errors;
};

std::pair<std::vector<PlaneForce>, BoxMaps> runBox(const BoxInputs& inputs, const Job& job) {
    BoxMaps maps;
    if (inputs.maps == Maps::errors)
        maps.errors = errorMaps(inputs.system, 90, job);
    if (inputs.maps == Maps::stages)
        maps.stages = meshStages(inputs.system, job);
    return {planeForces(inputs.system, job), std::move(maps)};
}

class BoxCanvas : public CloudCanvas {
public:
    using CloudCanvas::CloudCanvas;

    void setMaps(BoxMaps maps) { maps_ = std::move(maps); }

    DataTable table() const {
        if (step() == PipelineStep::error && maps_.errors)
            return tableOf({"x", "y", "cutoff error", "mesh error"},
                           {&maps_.errors->real, &maps_.errors->mesh});
        const std::optional<Layer> shown = layer();
        if (!shown || step() == PipelineStep::forces)
            return forceTable();
        return tableOf({showsCharges() ? "x" : "kx", showsCharges() ? "y" : "ky", shown->name}, {shown->map});
    }

private:
    static constexpr int waveDecades = 6; ///< below the strongest wave, before G and after it

    struct Layer {
        const PlaneMap<double>* map;
        HeatScale scale;
        QString name;
    };

    PipelineStep step() const { return sandbox().step; }
    bool showsCloud() const override { return step() == PipelineStep::charges; }
    bool showsCharges() const override {
        return step() != PipelineStep::spectrum && step() != PipelineStep::influence;
    }

    std::optional<Layer> layer() const {
        if (!maps_.stages || step() == PipelineStep::charges || step() == PipelineStep::error)
            return {};
        const MeshStages& stages = *maps_.stages;
        if (step() == PipelineStep::spread)
            return Layer{&stages.charge, HeatScale::signedFor(stages.charge), "Charge"};
        if (step() == PipelineStep::spectrum)
            return Layer{&stages.spectrum, HeatScale::sizesOf(stages.spectrum, waveDecades), "Amplitude"};
        if (step() == PipelineStep::influence)
            return Layer{&stages.weighted, HeatScale::sizesOf(stages.weighted, waveDecades), "Amplitude × G"};
        return Layer{&stages.potential, HeatScale::signedFor(stages.potential), "Potential"};
    }

    bool isWide() const { return width() > 1.2 * height() && width() > 34 * smallLine(); }

    /// For the key, the sentence and the equation. It is the same at every step, so that the picture holds
    /// still.
    QRectF notesArea() const {
        const double line = smallLine();
        const double wide =
            std::max(18 * line, 0.3 * height() + 3 * line); // the ruler grows with the picture
        if (isWide())
            return QRectF(rect()).adjusted(std::min(width() - wide, 1.15 * height()) + line, 0.12 * height(),
                                           0, 0);
        constexpr int mostLetters = 140;
        const double rows = std::ceil(mostLetters * 0.43 * line / width());
        const double notes = line * std::max(4.3, 1.3 + rows + (height() > 26 * line ? 2.4 : 0));
        return {0, height() - notes, 1.0 * width(), notes};
    }

    QRectF room() const override {
        const QRectF notes = notesArea();
        return isWide() ? QRectF(0, 0, notes.left() - smallLine(), height())
                        : QRectF(0, 0, width(), notes.top() - 4);
    }

    void paint(QPainter& painter) const override {
        if (!document().estimate())
            return;
        QRectF notes = notesArea();
        notes.setTop(paintLegend(painter, notes) + (isWide() ? smallLine() : 3));
        paintCaption(painter, notes);
        clipToStage(painter);
        if (showsCharges())
            paintPlane(painter);
        else
            paintWaves(painter);
        paintRemarks(painter);
    }

    void paintCaption(QPainter& painter, QRectF area) const {
        const StepWords words = wordsOf(step(), system());
        QRectF used;
        painter.setPen(words.equation.isEmpty() ? theme().accent() : theme().ink());
        painter.setFont(isWide() ? theme().font(1.05) : smallFont());
        painter.drawText(area, Qt::TextWordWrap, words.sentence, &used);
        painter.setFont(smallFont());
        area.setTop(used.bottom() + 2);
        area.setHeight(std::min(area.height(), 4 * smallLine()));
        if (words.equation.isEmpty() || area.height() < 1.6 * smallLine())
            return;
        painter.setPen(theme().mutedInk());
        painter.drawText(area, Qt::AlignRight | Qt::AlignVCenter, words.source);
        area.setWidth(area.width() - painter.fontMetrics().horizontalAdvance(words.source + ' '));
        const MathBox math = typeset(words.equation, 0.88 * smallLine());
        const double scale =
            std::min({1.0, area.width() / math.width, area.height() / (math.ascent + math.descent)});
        painter.fillPath(QTransform::fromTranslate(area.center().x(), area.center().y())
                             .scale(scale, scale)
                             .translate(-math.width / 2, (math.ascent - math.descent) / 2)
                             .map(math.outline),
                         theme().ink());
    }

    std::vector<KeyEntry> key() const {
        const QColor real = theme().colour(Role::real);
        const QColor mesh = theme().colour(Role::reciprocal);
        if (step() == PipelineStep::forces)
            return {keyOf("Steep", &PlaneForce::pairs, real), keyOf("Smooth", &PlaneForce::mesh, mesh),
                    keyOf("Exact", &PlaneForce::exact, blend(theme().paper(), theme().ink(), 0.3))};
        std::vector entries{keyOf("Cutoff error", &PlaneForce::realError, real),
                            keyOf("Mesh error", &PlaneForce::meshError, mesh)};
        if (step() == PipelineStep::charges)
            entries.push_back(keyOf("Exact force", &PlaneForce::exact, theme().ink()));
        return entries;
    }

    /// Returns its lower edge.
    double paintLegend(QPainter& painter, QRectF area) const {
        const double line = smallLine();
        if (step() != PipelineStep::charges && step() < PipelineStep::forces) {
            area.setSize({std::min(area.width(), 26 * line), line});
            if (const auto shown = layer(); shown && showsCharges())
                paintHeatScale(painter, area, shown->scale, shown->name);
            else if (shown)
                paintHeatScale(painter, area, {std::pow(0.1, waveDecades), 1, true}, "Over the strongest");
            return area.bottom();
        }
        const std::vector<KeyEntry> entries = key();
        const auto count = static_cast<int>(entries.size());
        const bool hasRuler = step() == PipelineStep::charges || (isWide() && step() == PipelineStep::error);
        const int columns = isWide() || hasRuler ? 1 : count;
        paintKey(painter, area, entries, columns);
        const double bottom = area.top() + line * count / columns;
        if (!hasRuler)
            return bottom;
        const QPointF corner = isWide() ? QPointF(area.left(), bottom + 0.7 * line)
                                        : QPointF(std::max(10.5 * line, 0.5 * width()), area.top());
        painter.setPen(theme().mutedInk());
        painter.drawText(QRectF(corner, QSizeF(width(), line)), Qt::AlignVCenter,
                         isWide() ? "Errors have their own, logarithmic scale:" : "Scale of the errors");
        paintErrorRuler(painter, corner + QPointF(0, 0.7 * line));
        return corner.y() + 3 * line;
    }

    void paintPlane(QPainter& painter) const {
        if (const auto shown = layer()) {
            painter.setOpacity(step() == PipelineStep::forces ? 0.22 : 1);
            paintMap(painter, heatImage(*shown->map, shown->scale), *shown->map, toPixels(), imageShifts());
            painter.setOpacity(1);
        } else if (step() == PipelineStep::error && maps_.errors) {
            painter.setRenderHint(QPainter::SmoothPixmapTransform);
            paintMap(painter, errorImage(*maps_.errors), maps_.errors->real, toPixels(), imageShifts());
        }
        if (step() <= PipelineStep::spread)
            paintMeshLines(painter);
        if (step() == PipelineStep::field && maps_.stages)
            paintField(painter, maps_.stages->field);
        paintCellEdge(painter);
        if (step() == PipelineStep::charges) {
            paintCutoff(painter);
            paintCloud(painter);
            paintTouchedPoints(painter);
            paintRimHandle(painter);
            paintExactForces(painter);
        }
        if (step() == PipelineStep::forces) {
            paintCutoff(painter);
            paintForceParts(painter);
        }
        if (step() == PipelineStep::charges || step() == PipelineStep::error)
            paintErrors(painter);
        paintCharges(painter, step() == PipelineStep::spread  ? 0.45
                              : step() == PipelineStep::field ? 0.7
                                                              : 1);
    }

    /// At as many mesh points as leave room for an arrow.
    void paintField(QPainter& painter, const PlaneMap<Vec3>& field) const {
        if (field.values.empty())
            return;
        const QTransform transform = toPixels();
        const double pitch = 13 * theme().scale();
        const auto stride = [&](std::size_t axis) {
            return static_cast<int>(std::ceil(pitch / (transform.m11() * norm(field.steps[axis]))));
        };
        const double strongest = norm(std::ranges::max(field.values, {}, squaredNorm));
        const double longest = std::min(stride(0) * norm(field.steps[0]) * transform.m11(), 3 * pitch);
        for (int first = stride(0) / 2; first < field.counts[0]; first += stride(0)) {
            for (int second = stride(1) / 2; second < field.counts[1]; second += stride(1)) {
                const Vec3& value = field.at(first, second);
                const Vec3 place = field.placeOf(first, second);
                const QPointF arrow =
                    longest / std::sqrt(strongest * norm(value)) * QPointF(value.x, -value.y);
                paintArrow(painter, transform.map(QPointF(place.x, place.y)) - arrow / 2, arrow,
                           withOpacity(theme().ink(), 0.7), theme().scale());
            }
        }
    }

    void paintWaves(QPainter& painter) const {
        const auto shown = layer();
        if (!shown)
            return;
        const QRectF extent = extentOf(*shown->map);
        const QRectF area = stage();
        const double scale = std::min(area.width() / extent.width(), area.height() / extent.height());
        const QTransform transform = QTransform::fromTranslate(area.center().x(), area.center().y())
                                         .scale(scale, -scale)
                                         .translate(-extent.center().x(), -extent.center().y());
        paintMap(painter, heatImage(*shown->map, shown->scale), *shown->map, transform, {Vec3{}});
        paintTag(painter, {area.center().x(), transform.mapRect(extent).bottom()}, "edge: Nyquist limit",
                 theme().ink(), area);
    }

    BoxMaps maps_;
};

class BoxView : public ComputingView {
public:
    explicit BoxView(Document& document)
        : ComputingView(document,
                        {"box",
                         "Box",
                         ViewGroup::method,
                         "A few charges of your own, the two errors that P3M makes in their forces, "
                         "and each step on the way.",
                         true,
                         {"pipeline"}}),
          canvas_(new BoxCanvas(document)) {
        setSlabCaveat(paddedCellCaveat);
        QStringList labels;
        for (std::size_t step = 0; step < pipelineStepNames.size(); ++step)
            labels << labelOf(static_cast<PipelineStep>(step));
        auto* steps = new StepSlider(labels);
        describeControl(*steps, "pipeline-step", "Step of the method", "Click a step, or use the arrows.");
        auto* tools = new QHBoxLayout;
        tools->addWidget(steps, 1);
        tools->addWidget(createEditButton(), 0, Qt::AlignTop | Qt::AlignRight);
        body()->setSpacing(4);
        body()->addLayout(tools);
        body()->addWidget(canvas_, 1);
        connect(steps, &QSlider::valueChanged, this, [&document](int step) {
            document.present(
                [step](Presentation& shown) { shown.sandbox.step = static_cast<PipelineStep>(step); });
        });
        connect(&document, &Document::presentationChanged, this, [this, steps, &document] {
            steps->setValue(static_cast<int>(document.presentation().sandbox.step));
            invalidate();
        });
        connect(&jobs(), &JobRunner::failed, this, [this] {
            canvas_->setMaps({});
            canvas_->setForces({});
        });
    }

    Figure figure() override {
        return canvas_->figure([this] { return canvas_->table(); });
    }

private:
    QWidget* createEditButton() {
        QToolButton* button = flatButton("box-edit", "±", "Adds, flips or removes a charge.");
        button->setAccessibleName("Edit the charges");
        auto* menu = new QMenu(button);
        menu->addAction("&Add a charge\tDouble click", canvas_, [this] { canvas_->addCharge(); });
        menu->addAction("&Flip the ringed one\tF", canvas_, &BoxCanvas::flipChosen);
        menu->addAction("&Remove the ringed one\tDelete", canvas_, &BoxCanvas::removeChosen);
        menu->addAction("&Start again\tHome", canvas_, &BoxCanvas::resetCharges)->setObjectName("box-reset");
        connect(button, &QToolButton::clicked, menu,
                [button, menu] { menu->popup(button->mapToGlobal(button->rect().bottomLeft())); });
        return button;
    }

    void refresh() override {
        const PlaneSystem system = canvas_->system();
        const PipelineStep step = document().presentation().sandbox.step;
        const Maps maps = step == PipelineStep::charges || !system.runsMesh() ? Maps::none
                          : step == PipelineStep::error                       ? Maps::errors
                                                                              : Maps::stages;
        canvas_->update();
        result_.follow({system, maps}, runBox, [this] {
            canvas_->setMaps(result_->second);
            canvas_->setForces(result_->first);
        });
    }

    BoxCanvas* canvas_;
    Computed<BoxInputs, std::pair<std::vector<PlaneForce>, BoxMaps>> result_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createBoxView(Document& document) {
    return std::make_unique<BoxView>(document);
}

} // namespace p3m::gui
