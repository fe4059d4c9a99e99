#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "core/reports/validation_report.h"

#include <QCheckBox>
#include <QDeadlineTimer>

namespace p3m::gui {
namespace {

/// The errors of one frame, or of one seed of a generated system, as the scenario shows them.
struct FrameErrors {
    double number = 0;
    double real = 0;
    double reciprocal = 0;
    double total = 0;
    double estimated = 0;
};
using FrameSeries = std::vector<FrameErrors>;

FrameSeries frameSeriesOf(const ValidationReport& report) {
    const double divisor = report.estimate.divisor();
    FrameSeries series;
    for (const SystemMeasurement& system : report.systems) {
        const MeasuredPoint& point = system.curve.front();
        series.push_back({static_cast<double>(system.number), point.real.value / divisor,
                          point.reciprocal.value / divisor, point.total.value / divisor,
                          system.estimated.front().total / divisor});
    }
    return series;
}

class FrameView : public PlotView {
public:
    explicit FrameView(Document& document)
        : PlotView(document, {"frames", "Frames", ViewGroup::snapshot,
                              "The error at this α, measured frame by frame, or seed by seed for generated "
                              "charges. Click a point to go there."}),
          estimated_(plot().addLine("Estimated total", Role::total)),
          total_(plot().addPoints("Measured total", Role::total)),
          real_(plot().addPoints("Cutoff error", Role::real)),
          reciprocal_(plot().addPoints("Mesh error", Role::reciprocal)),
          current_(plot().addGuide(plot().xAxis, Role::marker, "shown")),
          everyFrame_(addSwitch("every-frame", "Measure every frame",
                                "Otherwise about 50 evenly spaced frames stand for the trajectory.")) {
        setSlabCaveat("Both totals include the slab's image layers.");
        setAboutForce();
        plot().setLogarithmic(plot().yAxis);
        const auto wholeNumbers = QSharedPointer<QCPAxisTickerFixed>::create();
        wholeNumbers->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
        plot().xAxis->setTicker(wholeNumbers);
        everyFrame_->hide();
        connect(&plot(), &QCustomPlot::mousePress, this,
                [this](const QMouseEvent* event) { pressed_ = event->pos(); });
        connect(&plot(), &QCustomPlot::mouseRelease, this, [this](const QMouseEvent* event) {
            if (event->button() == Qt::LeftButton && (event->pos() - pressed_).manhattanLength() < 4 &&
                plot().axisRect()->rect().contains(pressed_))
                goTo(plot().xAxis->pixelToCoord(pressed_.x()));
        });
    }

private:
    static constexpr std::int64_t usualFrames = 50;
    static constexpr int usualSeeds = 12;

    void refresh() override {
        const Scenario& scenario = report().scenario;
        const auto count = static_cast<std::int64_t>(document().frameCount().value_or(0));
        everyFrame_->setVisible(scenario.system.snapshot && !scenario.frames && count > usualFrames);
        Scenario request =
            withSetting({.system = scenario.system, .method = scenario.method, .relative = scenario.relative},
                        {report().method, report().chosen.alpha});
        SystemSettings& system = request.system;
        if (system.snapshot) {
            if (count == 0) {
                setMessage("Counting the frames…");
                return;
            }
            const std::int64_t step = everyFrame_->isChecked() ? 1 : (count + usualFrames - 1) / usualFrames;
            request.frames = scenario.frames.value_or(FrameRange{0, -1, step});
            const std::int64_t frame = std::exchange(system.snapshot->frame, 0);
            current_->setValue(frame < 0 ? frame + count : frame);
            span_ = {0, count - 1.0};
        } else {
            // Whole dozens, so that going to another seed leaves the points where they are.
            const std::uint64_t seed = system.generator.seed;
            current_->setValue(seed);
            system.generator.seed = seed == 0 ? 0 : seed - (seed - 1) % usualSeeds;
            request.seeds = usualSeeds;
            span_ = {1.0 * system.generator.seed, system.generator.seed + usualSeeds - 1.0};
        }
        const auto measure = [this, bench = workbench_](const Scenario& asked, const BackgroundJob& job) {
            // A series that is done in a moment appears whole, so that it does not flicker during a drag.
            QDeadlineTimer nextDrawing(200);
            const auto onSystems = [&](const ValidationReport& soFar) {
                if (!nextDrawing.hasExpired())
                    return;
                nextDrawing.setRemainingTime(50);
                job.post([this, series = frameSeriesOf(soFar)] { draw(series); });
            };
            return frameSeriesOf(validateScenario(*bench, asked, std::array{asked.alpha.value_or(0)}, job,
                                                  {.onSystems = onSystems}));
        };
        errors_.follow(request, measure, [this] { draw(*errors_); });
    }

    void draw(const FrameSeries& frames) {
        const std::vector<double> numbers = valuesAt(frames, &FrameErrors::number);
        std::vector<double> drawn;
        for (const auto& [graph, part] :
             {std::pair(estimated_, &FrameErrors::estimated), std::pair(total_, &FrameErrors::total),
              std::pair(real_, &FrameErrors::real), std::pair(reciprocal_, &FrameErrors::reciprocal)}) {
            const std::vector<double> values = valuesAt(frames, part);
            Plot::setSeries(graph, numbers, values);
            drawn.insert(drawn.end(), values.begin(), values.end());
        }
        if (frames.size() == 1)
            Plot::setSeries(estimated_, std::array{numbers[0] - 0.5, numbers[0] + 0.5},
                            std::array{drawn[0], drawn[0]});
        const bool isFile = report().scenario.system.snapshot.has_value();
        plot().xAxis->setLabel(isFile ? "Frame" : "Seed of the generator");
        plot().yAxis->setLabel(report().scenario.relative
                                   ? isFile ? "ΔF / first frame's rms force" : "ΔF / first seed's rms force"
                                   : "ΔF (" + toQt(report().errorUnit()) + ")");
        const double margin = std::max(0.6, 0.03 * span_.size());
        drawWithin({span_.lower - margin, span_.upper + margin}, logRangeOf(drawn, 3));

        const auto overEstimate = [](const FrameErrors& frame) { return frame.total / frame.estimated; };
        const auto [best, worst] = std::ranges::minmax(frames, {}, overEstimate);
        if (frames.size() == 1)
            setMessage("This frame's error is " + numberText(overEstimate(best), 2) + " times the estimate.");
        else
            setMessage(
                QString("The measured total runs from %2 times the estimate (%1 %3) to %4 times (%1 %5).")
                    .arg(isFile ? "frame" : "seed", numberText(overEstimate(best), 2),
                         numberText(best.number, 15), numberText(overEstimate(worst), 2),
                         numberText(worst.number, 15)));
    }

    void goTo(double place) {
        if (total_->dataCount() == 0)
            return;
        const auto distance = [place](const QCPGraphData& point) { return std::abs(point.key - place); };
        const std::int64_t number = std::llround(std::ranges::min(*total_->data(), {}, distance).key);
        document().edit(document().scenario().system.snapshot ? "frame" : "seed",
                        [number](Scenario& scenario) {
                            if (scenario.system.snapshot)
                                scenario.system.snapshot->frame = number;
                            else
                                scenario.system.generator.seed = number;
                        });
    }

    QCPGraph* estimated_;
    QCPGraph* total_;
    QCPGraph* real_;
    QCPGraph* reciprocal_;
    Guide* current_;
    QCheckBox* everyFrame_;
    QCPRange span_;
    QPoint pressed_;
    /// Its own, so that many frames do not push the one on show out of the window's.
    std::shared_ptr<Workbench> workbench_ = std::make_shared<Workbench>();
    Computed<Scenario, FrameSeries> errors_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createFrameView(Document& document) {
    return std::make_unique<FrameView>(document);
}

} // namespace p3m::gui
