#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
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

class ParticleErrorView : public PlotView {
public:
    explicit ParticleErrorView(Document& document)
        : PlotView(document,
                   {"particle-errors", "Errors", ViewGroup::snapshot,
                    "Each particle's own force error, stacked by charge q. A tail beyond the Gaussian "
                    "curve means that a few carry the error."}),
          list_(new QTableWidget) {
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
        list_->hide();
        body()->addWidget(list_, 1);
        connect(
            addSwitch("list-worst", "List the worst particles", "Shows their ids, charges and positions."),
            &QCheckBox::toggled, this, [this](bool listing) {
                plot().setVisible(!listing);
                list_->setVisible(listing);
            });
        connect(&theme(), &Theme::changed, this, &ParticleErrorView::invalidate);
    }

    Figure figure() override {
        return list_->isVisibleTo(this)
                   ? widgetFigure("Worst particles", *list_, [this] { return worstTable(); })
                   : plot().figure();
    }

private:
    struct Errors {
        ErrorDistribution distribution;
        bool sampled;
    };

    void refresh() override {
        const auto measure = [bench = document().workbench()](const ViewInputs& inputs, const Job& job) {
            const auto reference = bench->reference(inputs.system, job.part(0, 0.8));
            const std::vector<Vec3> errors =
                forceErrors(*reference, inputs.method, inputs.alpha, job.part(0.8, 1));
            return Errors{distributionOfErrors(*reference, errors, 20), reference->sampled()};
        };
        errors_.follow(ViewInputs::of(report()), measure, [this] {
            drawHistogram();
            fillList();
            describeErrors();
        });
    }

    double shown(double error) const { return error / report().divisor(); }

    static QString nameOf(const ChargeClassErrors& group) {
        const QString low = chargeText(group.lowestCharge);
        const QString high = chargeText(group.highestCharge);
        return "q = " + low + (low == high ? "" : " to " + high);
    }

    /// The sign gives the hue, and weaker charges of that sign are paler.
    QColor colourOf(const ChargeClassErrors& group) const {
        const auto stronger = std::ranges::count_if(errors_->distribution.classes, [&](const auto& other) {
            return other.lowestCharge * group.lowestCharge > 0 && other.rmsCharge > group.rmsCharge;
        });
        return blend(theme().paper(),
                     theme().colour(group.lowestCharge > 0 ? Role::positive : Role::negative),
                     0.9 * std::pow(0.6, stronger));
    }

    void drawHistogram() {
        const ErrorDistribution& found = errors_->distribution;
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
        plot().xAxis->setLabel("Force error (" + toQt(report().errorUnit()) + ")");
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

    void describeErrors() {
        const ErrorDistribution& found = errors_->distribution;
        const ParticleError& worst = found.worst.front();
        QString text =
            QString("The rms is %1. Particle %2 (q = %3) is the worst, with %4. The worst tenth carry %5 "
                    "of the squared error.")
                .arg(numberText(shown(found.rmsError), 2), QString::number(worst.id),
                     chargeText(worst.charge), numberText(shown(worst.error), 2),
                     percentText(found.worstTenthShare));
        if (errors_->sampled)
            text += QString(" This is a random sample of %1 charges.").arg(found.particles);
        setMessage(text);
    }

    DataTable histogramTable() const {
        DataTable numbers{{"charges", "their rms error", "error from", "error to", "particles"}, {}};
        if (!errors_)
            return numbers;
        const std::vector<double>& edges = errors_->distribution.binEdges;
        for (const ChargeClassErrors& group : errors_->distribution.classes)
            for (std::size_t bin = 0; bin < group.counts.size(); ++bin)
                numbers.rows.push_back({nameOf(group), shown(group.rmsError),
                                        bin == 0 ? 0 : shown(edges[bin]), shown(edges[bin + 1]),
                                        group.counts[bin]});
        return numbers;
    }

    DataTable worstTable() const {
        DataTable numbers{{"id", "q", "error", "x", "y", "z"}, {}};
        if (errors_)
            for (const ParticleError& particle : errors_->distribution.worst)
                numbers.rows.push_back({QString::number(particle.id), particle.charge, shown(particle.error),
                                        particle.position.x, particle.position.y, particle.position.z});
        return numbers;
    }

    std::array<QCPGraph*, 6> layers_{};
    QCPGraph* gaussian_ = nullptr;
    QTableWidget* list_;
    Computed<ViewInputs, Errors> errors_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createParticleErrorView(Document& document) {
    return std::make_unique<ParticleErrorView>(document);
}

} // namespace p3m::gui
