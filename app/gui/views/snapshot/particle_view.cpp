#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/snapshot/particle_canvas.h"
#include "core/measure/error_distribution.h"
#include "core/measure/validation.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QTableWidget>

namespace p3m::gui {
namespace {

/// Labels such as 2·10⁻⁷ would run into each other along so short an axis.
QSharedPointer<QCPAxisTicker> sparseTicksAround(double low, double high) {
    const auto ticks = QSharedPointer<QCPAxisTickerText>::create();
    const int middle = qRound(std::log10(low * high) / 2);
    for (int power = middle - 12; power <= middle + 12; power += high > 1e4 * low ? 2 : 1)
        for (const double digit : {1, 3})
            if (const double tick = digit * std::pow(10.0, power); digit == 1 || high < 100 * low)
                ticks->addTick(tick, numberText(tick));
    return ticks;
}

/// The particles in their cell. Coloured by their errors, they have the histogram of those under them.
class ParticleView : public PlotView {
public:
    explicit ParticleView(Document& document)
        : PlotView(document,
                   {"configuration",
                    "Particles",
                    ViewGroup::snapshot,
                    "The particles in their cell. Drag to turn them, and click one to see its cutoff.",
                    true,
                    {"particle-errors"}}),
          canvas_(new ParticleCanvas), list_(new QTableWidget) {
        for (QCPGraph*& layer : layers_) {
            layer = plot().addLine({}, Role::total);
            layer->setLineStyle(QCPGraph::lsStepLeft);
        }
        gaussian_ = plot().addLine("If Gaussian", Role::total);
        plot().setLogarithmic(plot().xAxis);
        plot().yAxis->setLabel("Particles");
        plot().setTable([this] { return histogramTable(); });

        describeControl(*list_, "worst-particles", "The worst particles",
                        "A particle is named by its id in the file, or by its place counted from 1.");
        list_->setEditTriggers(QAbstractItemView::NoEditTriggers);
        list_->setTabKeyNavigation(false);
        list_->verticalHeader()->hide();
        list_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
        body()->insertWidget(0, canvas_, 3);
        body()->setStretchFactor(&plot(), 2);
        body()->addWidget(list_, 2);
        byError_ = addSwitch("colour-by-error", "Colour by force error",
                             "Runs P3M and an exact sum, and colours each charge by their difference.");
        listing_ = addSwitch("list-worst", "List the worst", "Shows their ids, charges and positions.");
        auto* switches = new QHBoxLayout;
        for (QCheckBox* box : {byError_, listing_}) {
            body()->removeWidget(box);
            switches->addWidget(box);
        }
        body()->addLayout(switches);
        arrange();
        connect(byError_, &QCheckBox::clicked, this, [&document](bool on) {
            document.present([on](Presentation& shown) { shown.colourByError = on; });
        });
        connect(listing_, &QCheckBox::toggled, this, &ParticleView::arrange);
        connect(&document, &Document::presentationChanged, this, &ParticleView::arrange);
        connect(&theme(), &Theme::changed, this, &ParticleView::invalidate);
        connect(&jobs(), &JobRunner::failed, this, [this] { canvas_->setScene(nullptr, 1, {}); });
    }

    void turnTo(const QString& /*formerId*/, Presentation& presentation) override {
        presentation.colourByError = true;
    }

    Figure figure() override {
        if (list_->isVisibleTo(this))
            return widgetFigure("Worst particles", *list_, [this] { return worstTable(); });
        return byError_->isChecked() ? stackedFigure("Particles", {canvas_->figure(), plot().figure()})
                                     : canvas_->figure();
    }

private:
    struct Found {
        std::shared_ptr<const ParticleScene> scene;
        ErrorDistribution distribution = {}; ///< if the scene shows errors
        bool sampled = false;
    };

    void arrange() {
        const bool byError = document().presentation().colourByError;
        byError_->setChecked(byError);
        listing_->setVisible(byError);
        plot().setVisible(byError && !listing_->isChecked());
        list_->setVisible(byError && listing_->isChecked());
    }

    void refresh() override {
        const auto find = [bench = document().workbench()](const ViewInputs& inputs, const Job& job) {
            const auto configuration = bench->configuration(inputs.system, job.silent());
            if (inputs.alpha == 0)
                return Found{std::make_shared<ParticleScene>(sceneOfCharges(configuration))};
            const auto reference = bench->reference(inputs.system, job.part(0, 0.8));
            const std::vector<Vec3> errors =
                forceErrors(*reference, inputs.method, inputs.alpha, job.part(0.8, 1));
            return Found{std::make_shared<ParticleScene>(sceneOfErrors(configuration, *reference, errors)),
                         distributionOfErrors(*reference, errors, 20), reference->sampled()};
        };
        found_.follow(byError_->isChecked() ? ViewInputs::of(report()) : ViewInputs::systemOf(report()), find,
                      [this] { draw(); });
    }

    void draw() {
        const ParticleScene& scene = *found_->scene;
        canvas_->setScene(found_->scene, report().divisor(), scene.showsErrors() ? errorLabel() : "Charge");
        canvas_->setMethod(report().method);
        QStringList notes;
        if (scene.showsErrors()) {
            drawHistogram();
            fillList();
            notes << errorsInWords();
        }
        if (scene.particles.size() < scene.configuration->size())
            notes << QString("A random %1 of the %2 particles are drawn.")
                         .arg(scene.particles.size())
                         .arg(scene.configuration->size());
        if (std::ranges::any_of(scene.particles, [](const auto& particle) { return particle.level < 0; }))
            notes << (found_->sampled ? "Grey ones were not measured." : "Grey ones are neutral.");
        setMessage(notes.join(' '));
    }

    QString errorLabel() const { return "Force error (" + toQt(report().errorUnit()) + ")"; }
    double shown(double error) const { return error / report().divisor(); }

    static QString nameOf(const ChargeClassErrors& group) {
        const QString low = chargeText(group.lowestCharge);
        const QString high = chargeText(group.highestCharge);
        return "q = " + low + (low == high ? "" : " to " + high);
    }

    /// The sign gives the hue, and weaker charges of that sign are paler.
    QColor colourOf(const ChargeClassErrors& group) const {
        const auto stronger = std::ranges::count_if(found_->distribution.classes, [&](const auto& other) {
            return other.lowestCharge * group.lowestCharge > 0 && other.rmsCharge > group.rmsCharge;
        });
        return blend(theme().paper(),
                     theme().colour(group.lowestCharge > 0 ? Role::positive : Role::negative),
                     0.9 * std::pow(0.6, stronger));
    }

    void drawHistogram() {
        const ErrorDistribution& found = found_->distribution;
        const std::vector<double> edges =
            valuesAt(found.binEdges, [this](double edge) { return shown(edge); });
        std::vector<double> heights(edges.size());
        for (QCPGraph* layer : layers_)
            setShown(layer, false);
        for (std::size_t index = 0; index < found.classes.size(); ++index) {
            const ChargeClassErrors& group = found.classes[index];
            std::ranges::transform(group.counts, heights, heights.begin(), std::plus());
            QCPGraph* layer = layers_[layers_.size() - 1 - index]; // a taller layer is drawn behind
            Plot::setSeries(layer, edges, heights);
            const bool hasRoom = found.classes.size() <= 3;
            layer->setName(nameOf(group) + (hasRoom ? ", rms " + numberText(shown(group.rmsError), 2) : ""));
            layer->setPen(QPen(Qt::transparent));
            layer->setBrush(colourOf(group));
            setShown(layer, true);
        }
        std::vector<double> middles;
        for (std::size_t bin = 0; bin + 1 < edges.size(); ++bin)
            middles.push_back(std::sqrt(edges[bin] * edges[bin + 1]));
        const std::vector<double> gaussian = found.gaussianCounts();
        middles.front() = qQNaN(); // that bin also holds all smaller errors
        Plot::setSeries(gaussian_, middles, gaussian);
        heights.insert(heights.end(), gaussian.begin(), gaussian.end());
        plot().xAxis->setLabel(errorLabel());
        plot().xAxis->setTicker(sparseTicksAround(edges.front(), edges.back()));
        drawWithin({edges.front() / 1.2, edges.back() * 1.2}, {0, 1.1 * std::ranges::max(heights)});
    }

    void fillList() {
        const DataTable numbers = worstTable();
        list_->setColumnCount(static_cast<int>(numbers.columns.size()));
        list_->setHorizontalHeaderLabels(numbers.columns);
        list_->setRowCount(static_cast<int>(numbers.rows.size()));
        for (int row = 0; row < list_->rowCount(); ++row) {
            for (int column = 0; column < list_->columnCount(); ++column) {
                const QVariant& cell = numbers.rows[row][column];
                auto* item =
                    new QTableWidgetItem(column == 0 ? cell.toString() : numberText(cell.toDouble()));
                item->setTextAlignment(Qt::AlignCenter);
                list_->setItem(row, column, item);
            }
        }
    }

    QString errorsInWords() const {
        const ErrorDistribution& found = found_->distribution;
        QString text =
            QString("The worst tenth carry %1 of the squared error.").arg(percentText(found.worstTenthShare));
        if (found_->sampled)
            text += QString(" This is a random sample of %1 charges.").arg(found.particles);
        return text;
    }

    DataTable histogramTable() const {
        DataTable numbers{{"charges", "their rms error", "error from", "error to", "particles"}, {}};
        if (!found_)
            return numbers;
        const std::vector<double>& edges = found_->distribution.binEdges;
        for (const ChargeClassErrors& group : found_->distribution.classes)
            for (std::size_t bin = 0; bin < group.counts.size(); ++bin)
                numbers.rows.push_back({nameOf(group), shown(group.rmsError),
                                        bin == 0 ? 0 : shown(edges[bin]), shown(edges[bin + 1]),
                                        group.counts[bin]});
        return numbers;
    }

    DataTable worstTable() const {
        DataTable numbers{{"id", "q", "error", "x", "y", "z"}, {}};
        if (found_)
            for (const ParticleError& particle : found_->distribution.worst)
                numbers.rows.push_back({QString::number(particle.id), particle.charge, shown(particle.error),
                                        particle.position.x, particle.position.y, particle.position.z});
        return numbers;
    }

    std::array<QCPGraph*, 6> layers_{};
    QCPGraph* gaussian_ = nullptr;
    ParticleCanvas* canvas_;
    QTableWidget* list_;
    QCheckBox* byError_ = nullptr;
    QCheckBox* listing_ = nullptr;
    Computed<ViewInputs, Found> found_{document(), jobs()}; ///< α is 0 where the colours show the charge
};

} // namespace

std::unique_ptr<View> createParticleView(Document& document) {
    return std::make_unique<ParticleView>(document);
}

} // namespace p3m::gui
