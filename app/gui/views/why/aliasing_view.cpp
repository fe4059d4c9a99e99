#include "app/gui/views/base/error_band.h"
#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/sketch.h"
#include "app/gui/views/base/views.h"
#include "core/support/limits.h"
#include "core/teaching/mesh_response.h"
#include "core/teaching/mesh_wave.h"

#include <QBoxLayout>
#include <QLabel>
#include <QMouseEvent>

namespace p3m::gui {
namespace {

/// One wave over the mesh points, and its alias.
class WaveCanvas : public Sketch {
public:
    explicit WaveCanvas(Document& document)
        : Sketch("wave-number", "Wave", "Left and Right make the wave longer and shorter."),
          document_(document) {
        setCursor(Qt::SizeHorCursor);
    }

    QSize minimumSizeHint() const override { return {220, 80}; }

    MeshLine line() const {
        return {meshCellOf(report().system.ensemble.cell, report().method), report().method.mesh};
    }
    double waveNumber() const { return line().waveNumber(wavelengths()); }
    double alias() const { return line().aliasOf(waveNumber()); }
    bool isAliased() const { return 2 * wavelengths() > line().points; }
    /// A little past where the alias has come back to 0.
    double highestWaveNumber() const { return std::max(2.3 * line().nyquist(), waveNumber()); }

    void setWaveNumber(double k) {
        const double step = shownSpacings() < 16 ? 100 : 20;
        const double count = std::clamp(k, 0.0, highestWaveNumber()) / line().waveNumber(1);
        const double kept = std::min(std::round(step * count) / step, 2.0 * limits::meshPerAxis);
        document_.present([kept](Presentation& shown) { shown.sandbox.wave = kept; });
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
                       "Its own is %4. Bars past the limit are slanting waves.")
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
    double wavelengths() const { return document_.presentation().sandbox.wave; }
    int shownSpacings() const { return std::min(line().points, 32); }

    void paint(QPainter& painter) const override {
        if (!document_.estimate())
            return;
        std::vector<KeyEntry> key{{KeyEntry::Mark::dot, theme().ink(), "Mesh"},
                                  {KeyEntry::Mark::line, theme().colour(Role::marker), "Wave"}};
        if (isAliased())
            key.push_back({KeyEntry::Mark::line, theme().colour(Role::ewald), "Alias"});
        paintKey(painter, {6, 0, std::min(width() - 30.0, 14 * smallLine()), smallLine()}, key, 3);
        paintWave(painter, QRectF(rect()).adjusted(10, 1.6 * smallLine(), -10, -8));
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

    void mousePressEvent(QMouseEvent* event) override {
        if (document_.estimate())
            grip_ = {event->position().x(), waveNumber()};
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        if (document_.estimate() && event->buttons().testFlag(Qt::LeftButton))
            setWaveNumber(grip_.second +
                          (event->position().x() - grip_.first) / width() * highestWaveNumber());
    }

    void keyPressEvent(QKeyEvent* event) override {
        const int direction = (event->key() == Qt::Key_Right) - (event->key() == Qt::Key_Left);
        if (direction != 0 && document_.estimate())
            setWaveNumber(waveNumber() + direction * line().nyquist() / 16);
        else
            Sketch::keyPressEvent(event);
    }

    Document& document_;
    std::pair<double, double> grip_; ///< the mouse's x and the wave number, at the start of a drag
};

/// Above, one wave. Below, where it lies among all waves, and the error that each of them makes.
class AliasingView : public PlotView {
public:
    explicit AliasingView(Document& document)
        : PlotView(document,
                   {"wave",
                    "Aliasing",
                    ViewGroup::why,
                    "A mesh knows a wave only at its points, and so mixes it up with others. It errs "
                    "where that happens to strong waves.",
                    false,
                    {"spectrum"}}),
          canvas_(new WaveCanvas(document)), sentence_(plainLabel()),
          shares_(addBars("Mesh error", Role::reciprocal)),
          strength_(plot().addLine("Strength", Role::total)),
          aliased_(plot().addLine("Aliased part", Role::ewald)),
          nyquist_(plot().addGuide(plot().xAxis, Role::guide, "Nyquist limit")),
          alias_(plot().addGuide(plot().xAxis, Role::ewald, "alias")),
          wave_(plot().addGuide(plot().xAxis, Role::marker, "◂ wave ▸")) {
        setSlabCaveat(spreadOutCaveat);
        plot().setLogarithmic(plot().yAxis);
        plot().yAxis->setLabel("Fraction");
        plot().setInteractions({});
        plot().setCursor(Qt::SizeHorCursor);
        plot().setFocusPolicy(Qt::NoFocus); // the wave above it takes the keys
        alias_->setLabelRow(2);
        wave_->setLabelRow(1);
        sentence_->setObjectName("wave-sentence");
        sentence_->setAlignment(Qt::AlignTop);
        whenThemed(this, [this] { fitSentence(); });
        body()->insertWidget(0, canvas_, 2);
        body()->setStretchFactor(&plot(), 4);
        body()->addWidget(sentence_);
        const auto drag = [this](const QMouseEvent* event) {
            if (event->buttons().testFlag(Qt::LeftButton) && this->document().estimate())
                canvas_->setWaveNumber(plot().xAxis->pixelToCoord(event->position().x()));
        };
        connect(&plot(), &QCustomPlot::mousePress, this, drag);
        connect(&plot(), &QCustomPlot::mouseMove, this, drag);
        connect(&document, &Document::presentationChanged, this, &AliasingView::invalidate);
    }

    Figure figure() override {
        return stackedFigure(info().title,
                             {canvas_->figure([this] { return canvas_->table(); }), plot().figure()});
    }

private:
    struct Errors {
        ErrorSpectrum spectrum;
        double total = 0;
    };

    /// As high as the longest sentence, so that the plot stays under the mouse.
    void fitSentence() {
        constexpr int mostLetters = 170;
        const QFontMetrics metrics(smallFont());
        sentence_->setFont(smallFont());
        sentence_->setFixedHeight((mostLetters * metrics.averageCharWidth() / std::max(width(), 300) + 1) *
                                      metrics.lineSpacing() +
                                  2);
    }

    void resizeEvent(QResizeEvent* event) override {
        fitSentence();
        PlotView::resizeEvent(event);
    }

    void refresh() override {
        sentence_->setText(canvas_->sentence());
        canvas_->update();
        wave_->setValue(canvas_->waveNumber());
        alias_->setValue(canvas_->isAliased() ? std::abs(canvas_->alias()) : qQNaN());
        const auto compute = [](const ViewInputs& inputs, const Job& job) {
            return Errors{errorSpectrumOf(inputs, job),
                          FullEstimate(inputs.ensemble, inputs.method).at(inputs.alpha, job)};
        };
        errors_.follow(ViewInputs::meshOf(report()), compute, [this] { draw(); });
    }

    void draw() {
        const ErrorSpectrum& spectrum = errors_->spectrum;
        const ViewInputs& inputs = errors_.inputs();
        const std::vector<double> bands = valuesAt(spectrum.shares, [&](double share) {
            return std::sqrt(share) * errors_->total / inputs.ensemble.neighbourForce();
        });
        const double peak = bands.empty() ? 0 : std::ranges::max(bands);
        // The axis keeps its decades for as long as it can, so that the bars fall with the error.
        const QCPRange fractions(peak > 1e-6    ? 1e-7
                                 : peak > 1e-11 ? 1e-12
                                                : 1e-18,
                                 std::max(100.0, 2 * peak));
        shares_->data()->clear();
        shares_->setWidth(0.85 * spectrum.binWidth);
        shares_->setBaseValue(1e-20);
        for (std::size_t bin = 0; bin < bands.size(); ++bin)
            if (bands[bin] > shares_->baseValue())
                shares_->addData((bin + 0.5) * spectrum.binWidth, bands[bin]);

        const double end = 1.03 * canvas_->highestWaveNumber();
        const std::vector<double> all = placesBetween(0, std::max(end, plot().xAxis->range().upper));
        Plot::setSeries(strength_, all,
                        valuesAt(all, [&](double k) { return longRangeShare(k, inputs.alpha); }));
        const std::vector<double> held = placesBetween(0, spectrum.nyquist);
        Plot::setSeries(aliased_, held, valuesAt(held, [&](double k) {
                            return aliasedShare(inputs.method.order, k / spectrum.nyquist);
                        }));
        nyquist_->setValue(spectrum.nyquist);
        plot().xAxis->setLabel(waveNumberLabel(report()));
        drawWithin({0, end}, fractions);
        if (spectrum.nyquist > plot().xAxis->range().upper) // not even a drag should take it out of sight
            plot().setHome({0, end}, fractions);
    }

    WaveCanvas* canvas_;
    QLabel* sentence_;
    QCPBars* shares_;
    QCPGraph* strength_;
    QCPGraph* aliased_;
    Guide* nyquist_;
    Guide* alias_;
    Guide* wave_;
    Computed<ViewInputs, Errors> errors_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createAliasingView(Document& document) {
    return std::make_unique<AliasingView>(document);
}

} // namespace p3m::gui
