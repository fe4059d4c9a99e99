#include "app/gui/plots/legend_bar.h"

#include "app/gui/document/document.h"
#include "app/gui/document/measurer.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/plots/plot.h"
#include "app/gui/widgets/flat_style.h"
#include "app/gui/widgets/flow_layout.h"
#include "app/gui/widgets/text.h"

#include <QAbstractButton>
#include <QInputDialog>
#include <QMenu>

namespace p3m::gui {
namespace {

constexpr int chipPadding = 6;

int sampleWidth() {
    return theme().scaled(26);
}

void paintSample(QCPPainter& painter, const ErrorSeries& sample, QPointF left) {
    const auto mark = [&](Role role, const QColor& colour, double place) {
        const QCPScatterStyle style = Plot::pointStyle(role, colour);
        style.applyTo(&painter, {});
        style.drawShape(&painter, left + QPointF(place * sampleWidth(), 0));
    };
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    if (sample.curve == "measured-parts") {
        mark(Role::real, theme().colour(Role::real), 0.25);
        mark(Role::reciprocal, theme().colour(Role::reciprocal), 0.8);
    } else if (sample.measured) {
        mark(sample.role, sample.colour, 0.5);
    } else {
        painter.setPen(linePenOf(sample));
        painter.drawLine(QLineF(left, left + QPointF(sampleWidth(), 0)));
    }
    painter.restore();
}

} // namespace

/// One entry of the legend, as a button.
class LegendChip : public QAbstractButton {
public:
    LegendChip() {
        setAttribute(Qt::WA_Hover);
        setFocusPolicy(Qt::TabFocus);
    }

    const LegendEntry& entry() const { return entry_; }
    /// The press that led to clicked() was on a pin's cross, or was the Delete key.
    bool asksRemoval() const { return asksRemoval_; }

    void setEntry(const LegendEntry& entry) {
        const QSize oldSize = sizeHint();
        entry_ = entry;
        const auto pin = entry.sample.pin;
        describeControl(*this, pin ? QString("pin-%1").arg(*pin) : "curve-" + entry.sample.curve,
                        (entry.sample.label + ' ' + valueText()).trimmed(), entry.help);
        setCheckable(!pin);
        setCursor(entry.isProposal ? Qt::ArrowCursor : Qt::PointingHandCursor);
        setChecked(entry.shown);
        if (sizeHint() != oldSize)
            updateGeometry();
        update();
    }

    QSize sizeHint() const override {
        const int label =
            std::min(fontMetrics().horizontalAdvance(entry_.sample.label) + 1, theme().scaled(330));
        return {3 * chipPadding + sampleWidth() + label + valueWidth() + crossWidth(),
                fontMetrics().height() + 8};
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QCPPainter painter(this);
        if (underMouse() || hasFocus())
            drawRoundedBox(painter, rect(), theme().panel(), hasFocus() ? theme().accent() : Qt::transparent,
                           2);
        painter.setOpacity(entry_.shown ? 1 : 0.4);
        paintSample(painter, entry_.sample, {chipPadding, height() / 2.0});
        QRect text = rect().adjusted(2 * chipPadding + sampleWidth(), 0,
                                     -chipPadding - crossWidth() - valueWidth(), 0);
        painter.setPen(theme().ink());
        painter.drawText(text, Qt::AlignVCenter | Qt::TextSingleLine,
                         fontMetrics().elidedText(entry_.sample.label, Qt::ElideRight, text.width()));
        painter.setPen(theme().mutedInk());
        text = {text.right() + chipPadding, 0, valueWidth(), height()};
        painter.drawText(text, Qt::AlignVCenter | Qt::TextDontClip, valueText());
        if (crossWidth() > 0)
            painter.drawText(rect().adjusted(0, 0, -chipPadding, 0), Qt::AlignVCenter | Qt::AlignRight, "✕");
    }

    void mousePressEvent(QMouseEvent* event) override {
        asksRemoval_ = event->position().x() > width() - crossWidth() - chipPadding;
        QAbstractButton::mousePressEvent(event);
    }

    void keyPressEvent(QKeyEvent* event) override {
        asksRemoval_ = event->key() == Qt::Key_Delete;
        if ((asksRemoval_ && entry_.sample.pin) || event->key() == Qt::Key_Return)
            click();
        else
            QAbstractButton::keyPressEvent(event);
    }

private:
    /// Fixed, so that the legend holds still while its numbers change.
    int valueWidth() const {
        return entry_.sample.measured ? 0 : chipPadding + fontMetrics().horizontalAdvance("0.0e-00");
    }
    int crossWidth() const { return entry_.sample.pin && !entry_.isProposal ? theme().scaled(14) : 0; }
    QString valueText() const {
        if (!entry_.value || !std::isfinite(*entry_.value))
            return {};
        return *entry_.value < 1e-99 ? "0" : numberText(*entry_.value, 2);
    }

    LegendEntry entry_;
    bool asksRemoval_ = false;
};

LegendBar::LegendBar(Document& document, QWidget& plot) : document_(document), plot_(plot) {
    setAccessibleName("Legend, with each curve's value at the α marker");
    auto* flow = new FlowLayout(this);
    flow->setContentsMargins(12, 0, 8, 6);
    flow->setSpacing(2);
    connect(&document, &Document::estimateChanged, this, &LegendBar::refresh);
    connect(&document, &Document::presentationChanged, this, &LegendBar::refresh);
    connect(&document.pins(), &PinBoard::changed, this, &LegendBar::refresh);
    connect(&document.snapshot(), &SnapshotEstimator::changed, this, &LegendBar::refresh);
    connect(&document.measurer(), &Measurer::pointsChanged, this, &LegendBar::refresh);
    whenThemed(this, [this] { refresh(); });
}

void LegendBar::refresh() {
    if (!document_.estimate())
        return;
    std::vector<LegendEntry> entries = legendOf(document_);
    if (theme().presenting() || document_.exploration().lesson)
        std::erase_if(entries, [](const LegendEntry& entry) { return !entry.shown; });
    while (chips_.size() < entries.size()) {
        auto* chip = new LegendChip;
        layout()->addWidget(chip);
        setTabOrder(chips_.empty() ? &plot_ : chips_.back(), chip);
        connect(chip, &QAbstractButton::clicked, this, [this, chip] { activate(*chip); });
        chips_.push_back(chip);
    }
    for (std::size_t index = 0; index < chips_.size(); ++index) {
        if (index < entries.size())
            chips_[index]->setEntry(entries[index]);
        else
            chips_[index]->setObjectName("");
        chips_[index]->setVisible(index < entries.size());
    }
}

void LegendBar::activate(const LegendChip& chip) {
    const ErrorSeries sample = chip.entry().sample;
    if (chip.entry().isProposal)
        return;
    if (!sample.pin)
        toggleCurve(document_, sample.curve);
    else if (chip.asksRemoval())
        document_.pins().remove(*sample.pin);
    else
        showPinMenu(chip, *sample.pin);
}

void LegendBar::showPinMenu(const LegendChip& chip, std::size_t pin) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction("&Go back to these settings", this, [this, pin] { document_.pins().recall(pin); });
    menu->addAction("Re&name…", this, [this, pin, name = toQt(document_.scenario().pins[pin].name)] {
        const QString typed = QInputDialog::getText(this, "Rename the pin", "Name", QLineEdit::Normal, name);
        if (!typed.trimmed().isEmpty())
            document_.pins().rename(pin, typed.trimmed());
    });
    menu->addAction("&Remove", this, [this, pin] { document_.pins().remove(pin); });
    menu->popup(chip.mapToGlobal(chip.rect().bottomLeft()));
}

Figure withLegend(Figure figure, std::vector<LegendEntry> entries, const QString& caption) {
    constexpr int margin = 18;
    std::erase_if(entries, [](const LegendEntry& entry) { return !entry.shown; });
    const QFontMetrics metrics(theme().font());
    const int lineHeight = metrics.height() + 6;
    std::vector<QPoint> places;
    QPoint next(margin, figure.size.height());
    for (const LegendEntry& entry : entries) {
        const int width =
            sampleWidth() + chipPadding + metrics.horizontalAdvance(entry.sample.label) + margin;
        if (next.x() + width > figure.size.width() && next.x() > margin)
            next = {margin, next.y() + lineHeight};
        places.push_back(next);
        next.rx() += width;
    }
    const QRect captionBox = metrics.boundingRect(
        margin, next.y() + lineHeight + 2, figure.size.width() - 2 * margin, 0, Qt::TextWordWrap, caption);
    figure.size.setHeight(captionBox.bottom() + margin / 2);
    figure.paint = [=, paintPlot = figure.paint](QCPPainter& painter) {
        paintPlot(painter);
        painter.setFont(theme().font());
        for (std::size_t index = 0; index < entries.size(); ++index) {
            paintSample(painter, entries[index].sample, places[index] + QPointF(0, lineHeight / 2.0));
            painter.setPen(theme().ink());
            painter.drawText(
                QRect(places[index] + QPoint(sampleWidth() + chipPadding, 0), QSize(1, lineHeight)),
                Qt::AlignVCenter | Qt::TextDontClip | Qt::TextSingleLine, entries[index].sample.label);
        }
        painter.setPen(theme().mutedInk());
        painter.drawText(captionBox.adjusted(0, 0, margin / 2, 0), Qt::TextWordWrap | Qt::TextDontClip,
                         caption);
    };
    return figure;
}

} // namespace p3m::gui
