#include "app/gui/views/base/computed.h"
#include "app/gui/views/method/heat_map.h"
#include "app/gui/views/method/pipeline_words.h"
#include "app/gui/views/method/plane_canvas.h"
#include "app/gui/views/method/step_slider.h"
#include "app/gui/views/base/typesetter.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/base/wording.h"
#include "app/gui/widgets/text.h"

#include <QBoxLayout>

namespace p3m::gui {
namespace {

/// The last step has maps of its own, and needs none of the others.
struct PipelineMaps {
    std::optional<MeshStages> stages;
    std::optional<ErrorMaps> errors;
};

struct PipelineInputs {
    PlaneSystem system;
    bool atLastStep = false;
    bool operator==(const PipelineInputs&) const = default;
};

struct PipelineResult {
    std::vector<PlaneForce> forces;
    PipelineMaps maps;
};

PipelineResult runPipeline(const PipelineInputs& inputs, const Job& job) {
    PipelineResult result{planeForces(inputs.system, job)};
    if (inputs.atLastStep)
        result.maps.errors = errorMaps(inputs.system, 90, job);
    else
        result.maps.stages = meshStages(inputs.system, job);
    return result;
}

class PipelineCanvas : public PlaneCanvas {
public:
    explicit PipelineCanvas(Document& document) : PlaneCanvas(document, "pipeline-charges", "Pipeline") {}

    void setMaps(PipelineMaps maps) { maps_ = std::move(maps); }

    DataTable table() const {
        if (step() == PipelineStep::error && maps_.errors)
            return tableOf({"x", "y", "real-space error", "mesh error"},
                           {&maps_.errors->real, &maps_.errors->mesh});
        const std::optional<Layer> shown = layer();
        if (!shown || step() == PipelineStep::forces)
            return forceTable();
        return tableOf({showsCharges() ? "x" : "kx", showsCharges() ? "y" : "ky", shown->name}, {shown->map});
    }

private:
    struct Layer {
        const PlaneMap<double>* map;
        HeatScale scale;
        QString name;
    };

    PipelineStep step() const { return sandbox().step; }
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
            return Layer{&stages.spectrum, HeatScale::sizesOf(stages.spectrum), "Amplitude"};
        if (step() == PipelineStep::influence)
            return Layer{&stages.weighted, HeatScale::sizesOf(stages.weighted, 6), "Amplitude × G"};
        return Layer{&stages.potential, HeatScale::signedFor(stages.potential), "Potential"};
    }

    /// For the sentence and the equation. It is the same at every step, so that the picture holds still.
    QRectF captionArea() const {
        const double line = smallLine();
        if (width() > 1.4 * height() && width() > 26 * line)
            return QRectF(rect()).adjusted(0.56 * width() + line, 0.15 * height(), 0, 0);
        constexpr int mostLetters = 140;
        const double rows = std::ceil(mostLetters * 0.43 * line / width());
        const double caption =
            rows * QFontMetricsF(smallFont()).lineSpacing() + (height() > 17 * line ? 2.7 * line : 0);
        return {0, height() - caption, 1.0 * width(), caption};
    }

    QRectF room() const override {
        const QRectF caption = captionArea();
        const double key = smallLine() + 8;
        return caption.left() > 0 ? QRectF(0, 0, caption.left() - smallLine(), height() - key)
                                  : QRectF(0, 0, width(), caption.top() - key);
    }

    void paint(QPainter& painter) const override {
        if (!document().estimate())
            return;
        paintCaption(painter);
        paintLegend(painter);
        clipToStage(painter);
        if (showsCharges())
            paintPlane(painter);
        else
            paintWaves(painter);
        paintRemarks(painter);
    }

    void paintCaption(QPainter& painter) const {
        const StepWords words = wordsOf(step(), system(), magnificationText());
        QRectF area = captionArea();
        QRectF used;
        painter.setPen(theme().ink());
        painter.drawText(area, Qt::TextWordWrap, words.sentence, &used);
        area.setTop(used.bottom() + 2);
        area.setHeight(std::min(area.height(), 4 * smallLine()));
        if (area.height() < 1.6 * smallLine())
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

    void paintLegend(QPainter& painter) const {
        const double keyWidth = std::min(room().width(), std::max(stage().width(), 20 * smallLine()));
        const QRectF area(room().center().x() - keyWidth / 2, stage().bottom() + 3, keyWidth, smallLine());
        const QColor real = theme().colour(Role::real);
        const QColor mesh = theme().colour(Role::reciprocal);
        if (step() == PipelineStep::charges)
            paintKey(painter, area, {keyOf("Exact force", &PlaneForce::exact, theme().ink())}, 1);
        else if (step() == PipelineStep::forces)
            paintKey(painter, area,
                     {keyOf("Mesh", &PlaneForce::mesh, mesh), keyOf("Pairs", &PlaneForce::pairs, real),
                      keyOf("Exact", &PlaneForce::exact, blend(theme().paper(), theme().ink(), 0.3))},
                     3);
        else if (step() == PipelineStep::error)
            paintKey(
                painter, area,
                {keyOf("Cutoff", &PlaneForce::realError, real), keyOf("Mesh", &PlaneForce::meshError, mesh)},
                2);
        else if (const auto shown = layer())
            paintHeatScale(painter, area, shown->scale, shown->name);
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
        if (step() == PipelineStep::spread)
            paintMeshLines(painter);
        if (step() == PipelineStep::field && maps_.stages)
            paintField(painter, maps_.stages->field);
        paintCellEdge(painter);
        if (step() == PipelineStep::charges)
            paintExactForces(painter);
        if (step() == PipelineStep::forces) {
            paintCutoff(painter);
            paintForceParts(painter);
        }
        if (step() == PipelineStep::error)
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
        paintTag(painter, {area.center().x(), transform.mapRect(extent).bottom()}, "edge: Nyquist limit π/h",
                 theme().ink(), area);
    }

    PipelineMaps maps_;
};

class PipelineView : public ComputingView {
public:
    explicit PipelineView(Document& document)
        : ComputingView(document, {"pipeline", "Pipeline", ViewGroup::method,
                                   "The steps of P3M, one at a time, on the charges of the Box.", true}),
          canvas_(new PipelineCanvas(document)) {
        setSlabCaveat(paddedCellCaveat);
        QStringList labels;
        for (std::size_t step = 0; step < pipelineStepNames.size(); ++step)
            labels << labelOf(static_cast<PipelineStep>(step));
        steps_ = new StepSlider(labels);
        describeControl(*steps_, "pipeline-step", "Step of the method", "Click a step, or use the arrows.");
        body()->setSpacing(4);
        body()->addWidget(steps_);
        body()->addWidget(canvas_, 1);
        connect(steps_, &QSlider::valueChanged, this, [&document](int step) {
            document.present(
                [step](Presentation& shown) { shown.sandbox.step = static_cast<PipelineStep>(step); });
        });
        connect(&document, &Document::presentationChanged, this, [this, &document] {
            steps_->setValue(static_cast<int>(document.presentation().sandbox.step));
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
    void refresh() override {
        canvas_->update();
        result_.follow({canvas_->system(), document().presentation().sandbox.step == PipelineStep::error},
                       runPipeline, [this] {
                           canvas_->setMaps(result_->maps);
                           canvas_->setForces(result_->forces);
                       });
    }

    PipelineCanvas* canvas_;
    StepSlider* steps_ = nullptr;
    Computed<PipelineInputs, PipelineResult> result_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createPipelineView(Document& document) {
    return std::make_unique<PipelineView>(document);
}

} // namespace p3m::gui
