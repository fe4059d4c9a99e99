#pragma once

#include <QWidget>

#include <functional>
#include <vector>

class QHBoxLayout;
class QLabel;
class QLineEdit;
class QSlider;

namespace p3m::gui {

/// A slider under its label and a field to type in. The slider covers the usual values, and the field takes
/// any.
class SliderField : public QWidget {
    Q_OBJECT

public:
    /// `name` is the object name; `help` is a tooltip that teaches.
    SliderField(const QString& name, const QString& label, const QString& help, QWidget* parent = nullptr);

    /// The values that the slider stops at, ascending. A change waits for the end of a drag.
    void setStops(std::vector<double> stops);
    /// Round values, about a hundred of them.
    void setLinearRange(double low, double high);
    /// Values of two or three digits, evenly spread over the decades.
    void setLogarithmicRange(double low, double high);
    /// Also refuses a typed fraction.
    void setIntegerRange(qint64 low, qint64 high);
    /// Shows with the next setUnit().
    void setLabel(const QString& label) { name_ = label; }
    /// `shortName` stands for the label where that leaves no room for a unit.
    void setUnit(const QString& unit, const QString& shortName = {});
    /// Puts a small widget, such as a lock, before the field.
    void addAccessory(QWidget* accessory);
    /// Takes over typed text, for a value such as "32,36,90".
    void setTextHandler(std::function<void(const QString&)> handler) { textHandler_ = std::move(handler); }

    /// Emits nothing. The field shows `text`, or without it the value.
    void setValue(double value, const QString& text = {});
    double value() const { return value_; }
    QSlider* slider() const { return slider_; }
    QLineEdit* field() const { return field_; }

signals:
    /// The user dragged, stepped or typed.
    void edited(double value);
    /// What was typed is no number, and the field shows its value again.
    void refused(const QString& message);

private:
    void fitField();
    void placeHandle();
    void takeTypedText();

    QString name_;
    QLabel* label_;
    QLineEdit* field_;
    QSlider* slider_;
    QHBoxLayout* heading_;
    std::vector<double> stops_;
    std::vector<double> nextStops_;
    std::function<void(const QString&)> textHandler_;
    bool integral_ = false;
    double value_ = 0;
    QString text_;
};

} // namespace p3m::gui
