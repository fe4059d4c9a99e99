#include "app/gui/widgets/slider_field.h"

#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/support/input_error.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>

#include <algorithm>
#include <cmath>

namespace p3m::gui {

SliderField::SliderField(const QString& name, const QString& label, const QString& help, QWidget* parent)
    : QWidget(parent), name_(label), label_(plainLabel(label)), field_(new QLineEdit),
      slider_(new QSlider(Qt::Horizontal)), heading_(new QHBoxLayout) {
    describeControl(*this, name, label, help);
    describeControl(*slider_, name + "-slider", label, help);
    describeControl(*field_, name + "-field", label, help);
    label_->setWordWrap(false);
    field_->setAlignment(Qt::AlignRight);
    whenThemed(this, [this] { fitField(); });
    slider_->setFocusPolicy(Qt::StrongFocus);

    heading_->setSpacing(4);
    heading_->addWidget(label_, 1);
    heading_->addWidget(field_);
    auto* rows = new QVBoxLayout(this);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(0);
    rows->addLayout(heading_);
    rows->addWidget(slider_);

    connect(slider_, &QSlider::valueChanged, this, [this](int position) {
        if (stops_.empty())
            return;
        field_->setModified(false);
        setValue(stops_[static_cast<std::size_t>(position)]);
        emit edited(value_);
    });
    connect(
        slider_, &QSlider::sliderReleased, this, [this] { setStops(nextStops_); }, Qt::QueuedConnection);
    connect(field_, &QLineEdit::editingFinished, this, &SliderField::takeTypedText);
}

void SliderField::setStops(std::vector<double> stops) {
    nextStops_ = std::move(stops);
    if (slider_->isSliderDown() || nextStops_ == stops_)
        return;
    stops_ = nextStops_;
    const QSignalBlocker quiet(slider_);
    slider_->setRange(0, std::max(0, static_cast<int>(stops_.size()) - 1));
    slider_->setPageStep(std::max(1, slider_->maximum() / 10));
    placeHandle();
}

void SliderField::setLinearRange(double low, double high) {
    std::vector<double> stops;
    if (high > low) {
        const double rough = (high - low) / 100;
        const double decade = std::pow(10, std::floor(std::log10(rough) + 1e-9));
        const double step = decade * (rough >= 5 * decade ? 5 : rough >= 2 * decade ? 2 : 1);
        const double first = std::ceil(low / step - 1e-9);
        for (int index = 0; index <= 300 && (first + index) * step <= high + 1e-9 * step; ++index)
            stops.push_back(rounded((first + index) * step + 0.0, 12));
    }
    setStops(std::move(stops));
}

void SliderField::setLogarithmicRange(double low, double high) {
    constexpr int steps = 160;
    std::vector<double> stops;
    for (int step = 0; step <= steps; ++step)
        stops.push_back(rounded(low * std::pow(high / low, 1.0 * step / steps), high < 20 * low ? 3 : 2));
    stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
    setStops(std::move(stops));
}

void SliderField::setIntegerRange(qint64 low, qint64 high) {
    constexpr qint64 mostStops = 10'000;
    integral_ = true;
    std::vector<double> stops;
    for (qint64 value = low; value < high; value += 1 + (high - low) / mostStops)
        stops.push_back(static_cast<double>(value));
    stops.push_back(static_cast<double>(high));
    setStops(std::move(stops));
}

void SliderField::setUnit(const QString& unit, const QString& shortName) {
    label_->setText(unit.isEmpty() ? name_ : (shortName.isEmpty() ? name_ : shortName) + " (" + unit + ")");
}

void SliderField::addAccessory(QWidget* accessory) {
    heading_->insertWidget(heading_->count() - 1, accessory);
    setTabOrder(slider_, accessory);
}

void SliderField::setValue(double value, const QString& text) {
    value_ = value;
    text_ = text.isEmpty() ? numberText(value, integral_ ? 15 : 6) : text;
    if (!field_->isModified() && field_->text() != text_) {
        field_->setText(text_);
        field_->setCursorPosition(0);
        fitField();
    }
    if (!slider_->isSliderDown())
        placeHandle();
}

/// A triclinic cell needs more room than a number.
void SliderField::fitField() {
    const int needed = QFontMetrics(theme().font()).horizontalAdvance(field_->text()) + 14;
    field_->setFixedWidth(std::clamp(needed, theme().scaled(92), theme().scaled(210)));
}

void SliderField::placeHandle() {
    const auto nearest =
        std::ranges::min_element(stops_, {}, [&](double stop) { return std::abs(stop - value_); });
    const QSignalBlocker quiet(slider_);
    slider_->setValue(static_cast<int>(nearest - stops_.begin()));
}

void SliderField::takeTypedText() {
    const QString typed = field_->text();
    field_->setModified(false);
    if (typed == text_)
        return;
    field_->setText(text_);
    if (textHandler_) {
        textHandler_(typed);
        return;
    }
    try {
        const std::string what = name_.toStdString();
        setValue(integral_ ? requireInteger(typed.toStdString(), what)
                           : requireTypedReal(typed.toStdString(), what));
    } catch (const InputError& error) {
        emit refused(toQt(error.what()));
        return;
    }
    emit edited(value_);
}

} // namespace p3m::gui
