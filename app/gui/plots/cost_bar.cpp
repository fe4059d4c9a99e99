#include "app/gui/plots/cost_bar.h"

#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QPainter>
#include <QPainterPath>
#include <array>

namespace p3m::gui {
namespace {

struct CostPart {
    QString text;
    double share;
    QColor colour;
};

std::array<CostPart, 3> partsOf(const Cost& cost) {
    const auto part = [&](const QString& slider, double seconds, const QColor& colour) {
        return CostPart{QString("%1 %2%").arg(slider).arg(qRound(100 * seconds / cost.total())),
                        seconds / cost.total(), colour};
    };
    const QColor mesh = theme().colour(Role::reciprocal);
    return {part("cutoff", cost.pairs, theme().colour(Role::real)),
            part("order", cost.assignment, blend(mesh, theme().paper(), 0.55)),
            part("mesh", cost.transforms, mesh)};
}

} // namespace

CostBar::CostBar(Document& document) : document_(document) {
    describeControl(*this, "cost", "Time of a step",
                    "Where the time of the Coulomb forces goes, by a model of one core. The cutoff costs "
                    "pairs, the order "
                    "costs spreading the charges, and the mesh costs Fourier transforms.");
    connect(&document, &Document::estimateChanged, this, &CostBar::refresh);
    connect(&document, &Document::opened, this, [this] {
        opened_.reset();
        refresh();
    });
    whenThemed(this,
               [this] { setFixedHeight(QFontMetrics(theme().font()).height() + theme().scaled(8) + 20); });
}

void CostBar::refresh() {
    const auto estimate = document_.estimate();
    if (!estimate)
        return;
    const Ensemble& ensemble = estimate->system.ensemble;
    if (!opened_ || opened_->first != ensemble)
        opened_ = {ensemble, estimate->method};
    const auto run = runFor(estimate->scenario, estimate->system);
    const bool isAgainstRun =
        run && !run->isPlainEwald && run->method.slab.has_value() == estimate->method.slab.has_value();
    const Method before = isAgainstRun ? run->method : opened_->second;
    const CostModel costs = pricedFor(estimate->scenario, estimate->system, CostModel(ensemble));
    cost_ = costs.of(estimate->method);
    relativeTime_ = cost_.total() / costs.of(before).total();
    const QString factor = numberText(relativeTime_, relativeTime_ < 1 ? 2 : 3);
    title_ = factor == "1" ? "Time" : "Time: " + factor + (isAgainstRun ? " × the run's" : " × at first");
    QStringList words{title_};
    for (const CostPart& part : partsOf(cost_))
        words << part.text;
    setAccessibleDescription(words.join(", "));
    update();
}

void CostBar::paintEvent(QPaintEvent* /*event*/) {
    if (title_.isEmpty())
        return;
    constexpr int margin = 18;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillRect(0, 0, width(), 1, theme().rule());
    const QRectF words(margin, 6, width() - 2 * margin, fontMetrics().height());
    const QRectF track(margin, words.bottom() + 4, words.width(), theme().scaled(8));
    painter.setPen(theme().ink());
    painter.drawText(words, Qt::AlignVCenter, title_);

    // The key is set from the right, and each part has room for its longest number so that it holds still.
    const std::array<CostPart, 3> parts = partsOf(cost_);
    const int dot = theme().scaled(9);
    const auto widthOf = [&](const QString& text) { return fontMetrics().horizontalAdvance(text); };
    const bool showsShares =
        words.width() > widthOf("Time: 0.00 × the run's  cutoff 00% order 00% mesh 00%") + 8 * dot;
    double left = words.right() + dot;
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
        const QString name = part->text.section(' ', 0, 0);
        left -= widthOf(name + (showsShares ? " 00%" : "")) + 2.5 * dot;
        if (left < margin + widthOf(title_))
            break;
        painter.setPen(Qt::NoPen);
        painter.setBrush(part->colour);
        painter.drawEllipse(QRectF(left, words.center().y() - dot / 2.0, dot, dot));
        painter.setPen(theme().mutedInk());
        painter.drawText(QRectF(left + 1.4 * dot, words.top(), 1, words.height()),
                         Qt::AlignVCenter | Qt::TextDontClip, showsShares ? part->text : name);
    }

    QPainterPath outline;
    outline.addRoundedRect(track, track.height() / 2, track.height() / 2);
    QRectF piece(track.topLeft(), QSizeF(0, track.height()));
    for (const CostPart& part : parts) {
        piece = {piece.topRight(), QSizeF(part.share * track.width(), track.height())};
        painter.setClipRect(piece);
        painter.fillPath(outline, part.colour);
    }
}

} // namespace p3m::gui
