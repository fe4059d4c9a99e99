#pragma once

#include "app/gui/document/document.h"
#include "app/gui/widgets/slider_field.h"

class QCheckBox;
class QComboBox;
class QToolButton;
class QVBoxLayout;

namespace p3m::gui {

/// A titled group of controls that folds away. Each control edits the scenario, and display() shows it.
class Section : public QWidget {
    Q_OBJECT

public:
    template <class Value>
    using Setter = std::function<void(Scenario&, Value)>;

    /// One that is `permanent` has no heading, and never folds. The others start folded.
    Section(Document& document, const QString& title, bool permanent);

    bool isOpen() const;
    /// Opening also opens a section that holds this one.
    void setOpen(bool open);

signals:
    /// The user opened it.
    void unfolded();

protected:
    /// The report may lag behind the scenario by a moment. It supplies what the scenario leaves open.
    virtual void display(const Scenario& scenario, const EstimateReport& report) = 0;

    Document& document() const { return document_; }
    void addWidget(QWidget* widget);
    /// Puts a label before the control. Hide the row through the control's parent.
    void addRow(const QString& label, QWidget* control);
    SliderField* addSlider(const QString& name, const QString& label, const QString& help,
                           const Setter<double>& set);
    /// Lets the slider's field take more than a number.
    void takeText(SliderField& slider, const Setter<std::string>& set);
    QComboBox* addChoice(const QString& name, const QString& label, const QString& help,
                         const QStringList& items, const Setter<std::size_t>& set);
    QCheckBox* addSwitch(const QString& name, const QString& label, const QString& help,
                         const Setter<bool>& set);
    QLineEdit* addField(const QString& name, const QString& label, const QString& help,
                        const Setter<std::string>& set);
    /// As addField(), but the caller places it.
    QLineEdit* createField(const QString& name, const QString& label, const QString& help,
                           const Setter<std::string>& set);
    /// Holds the mesh and cutoff at their present values, where they would follow the cell.
    void holdMethod(Scenario& scenario) const;

private:
    void refresh();

    Document& document_;
    bool permanent_;
    QToolButton* header_;
    QWidget* content_;
    QVBoxLayout* rows_;
};

/// Leaves alone what the user is typing.
void displayText(QLineEdit& field, const QString& text);
/// Empty in reduced units.
QString sliderLengthUnit(const EstimateReport& report);

template <class Choices, class Choice>
int indexOfChoice(const Choices& choices, Choice choice) {
    return static_cast<int>(std::find(choices.begin(), choices.end(), choice) - choices.begin());
}

} // namespace p3m::gui
