#include "app/gui/plots/cost_bar.h"

#include "app/gui/document/pin_board.h"
#include "app/gui/widgets/flat_style.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/output/tuning_words.h"
#include "core/reports/tuning_report.h"

#include <QPainter>
#include <QPainterPath>

#include <array>

namespace p3m::gui {
namespace {

struct CostPart {
    QString name;
    double seconds;
    Role role;
};

std::array<CostPart, 3> partsOf(const Cost& cost) {
    return {{{"pairs", cost.pairs, Role::real},
             {"spreading", cost.assignment, Role::analytic},
             {"FFT", cost.transforms, Role::reciprocal}}};
}

} // namespace

CostBar::CostBar(Document& document) : document_(document) {
    describeControl(
        *this, "cost", "Cost of a step",
        "The time of one force evaluation, modelled on LAMMPS on one core. Pairs grow with the cutoff, "
        "spreading with the order, and the FFT with the mesh. A tick marks the cost of a pin.");
    connect(&document, &Document::estimateChanged, this, &CostBar::refresh);
    connect(&document, &Document::settled, this, &CostBar::refresh);
    connect(&document.pins(), &PinBoard::changed, this, &CostBar::refresh);
    whenThemed(this,
               [this] { setFixedHeight(QFontMetrics(theme().font()).height() + theme().scaled(10) + 20); });
}

void CostBar::refresh() {
    const auto estimate = document_.estimate();
    if (!estimate)
        return;
    cost_ = settingOf(*estimate).cost;
    double longest = cost_.total();
    ticks_.clear();
    int index = 0;
    for (const Pin& pin : document_.scenario().pins) {
        if (const auto pinned = document_.pins().estimateOf(pin);
            pinned && pin.system == estimate->scenario.system) {
            ticks_.push_back({settingOf(*pinned).cost.total(), index});
            longest = std::max(longest, ticks_.back().seconds);
        }
        ++index;
    }
    const bool suits = longest < 0.98 * fullSeconds_ && longest > 0.08 * fullSeconds_;
    if (fullSeconds_ == 0 || (!suits && !document_.adjusting()))
        fullSeconds_ = 2 * longest;

    QStringList words{toQt(formatSeconds(cost_.total()))};
    for (const CostPart& part : partsOf(cost_))
        words << part.name + ' ' + toQt(formatSeconds(part.seconds));
    setAccessibleDescription(words.join(", "));
    update();
}

void CostBar::paintEvent(QPaintEvent* /*event*/) {
    if (fullSeconds_ == 0)
        return;
    constexpr int margin = 18;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillRect(0, 0, width(), 1, theme().rule());
    const QRectF words(margin, 6, width() - 2 * margin, fontMetrics().height());
    const QRectF track(margin, words.bottom() + 4, words.width(), theme().scaled(10));

    const QString total = "Cost of a step: " + toQt(formatSeconds(cost_.total()));
    painter.setPen(theme().ink());
    painter.drawText(words, Qt::AlignVCenter, total);

    // The key is set from the right, and each part has room for its longest number so that it holds still.
    const std::array<CostPart, 3> parts = partsOf(cost_);
    const int dot = theme().scaled(9);
    const auto widthOf = [&](const QString& text) { return fontMetrics().horizontalAdvance(text); };
    const bool showsShares =
        words.width() > widthOf("Cost of a step: 0.00 ms  pairs 00% spreading 00% FFT 00%") + 9 * dot;
    double left = words.right() + dot;
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
        left -= widthOf(part->name + (showsShares ? " 00%" : "")) + 2.5 * dot;
        painter.setPen(Qt::NoPen);
        painter.setBrush(theme().colour(part->role));
        painter.drawEllipse(QRectF(left, words.center().y() - dot / 2.0, dot, dot));
        painter.setPen(theme().mutedInk());
        const QString share = QString(" %1%").arg(qRound(100 * part->seconds / cost_.total()));
        painter.drawText(QRectF(left + 1.4 * dot, words.top(), 1, words.height()),
                         Qt::AlignVCenter | Qt::TextDontClip, part->name + (showsShares ? share : ""));
    }

    QPainterPath outline;
    outline.addRoundedRect(track, track.height() / 2, track.height() / 2);
    painter.fillPath(outline, theme().shade());
    const double pixelsPerSecond = track.width() / std::max(fullSeconds_, cost_.total());
    QRectF piece(track.topLeft(), QSizeF(0, track.height()));
    for (const CostPart& part : parts) {
        piece = {piece.topRight(), QSizeF(part.seconds * pixelsPerSecond, track.height())};
        painter.setClipRect(piece);
        painter.fillPath(outline, theme().colour(part.role));
    }
    painter.setClipping(false);
    for (const Tick& tick : ticks_)
        drawRoundedBox(
            painter,
            {track.left() + tick.seconds * pixelsPerSecond - 2, track.top() - 3, 5, track.height() + 6},
            theme().seriesColour(tick.pin), theme().paper());
}

} // namespace p3m::gui
