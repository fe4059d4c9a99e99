#include "app/gui/lessons/lesson_card.h"

#include "app/gui/document/names.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/reports/lesson_solution.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>

namespace p3m::gui {
namespace {

/// Selects the item with this data, and adds one under `label` if there is none.
void selectData(QComboBox& choices, const QString& data, const QString& label) {
    if (choices.findData(data) < 0)
        choices.addItem(label, data);
    choices.setCurrentIndex(choices.findData(data));
}

} // namespace

std::optional<Lesson> askForLesson(QWidget& parent, const Lesson& draft, const Scenario& scene) {
    QDialog dialog(&parent);
    dialog.setWindowTitle("Save as a lesson");
    auto* title = new QLineEdit(toQt(draft.title));
    auto* question = new QPlainTextEdit(toQt(draft.question));
    auto* answer = new QPlainTextEdit(toQt(draft.answer));
    auto* control = new QComboBox;
    question->setTabChangesFocus(true);
    answer->setTabChangesFocus(true);
    control->addItem("mesh, order and cutoff", QString());
    for (const std::string_view name : controlNames)
        control->addItem(toQt(name), toQt(name));
    selectData(*control, toQt(draft.control), toQt(draft.control));
    auto* solution = new QComboBox;
    solution->addItem("none", QString());
    for (std::size_t pin = 0; pin < scene.pins.size(); ++pin)
        solution->addItem("goes to the pin " + toQt(scene.pins[pin].name),
                          toQt(solutionLeadingTo(scene, pin)));
    selectData(*solution, toQt(draft.solution), "as it is");
    auto* scored = new QCheckBox("Keep a s&core: the cost of meeting the target");
    scored->setEnabled(scene.target.has_value() || draft.scored);
    scored->setChecked(draft.scored);
    auto* plotted = new QCheckBox("Show the error &plot beside the view");
    plotted->setChecked(std::ranges::count(draft.hides, "plot") == 0);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Save | QDialogButtonBox::Cancel);
    auto* form = new QFormLayout(&dialog);
    form->addRow(
        noteLabel("The lesson opens on the present scene: its settings, pins, curves, zoom and view."));
    form->addRow("&Title", title);
    form->addRow("&Question", question);
    form->addRow("&Answer", answer);
    form->addRow("C&ontrol", control);
    form->addRow("Show &me", solution);
    form->addRow(plotted);
    form->addRow(scored);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    const auto requireWords = [=] {
        buttons->button(QDialogButtonBox::Save)
            ->setEnabled(!title->text().trimmed().isEmpty() && !question->toPlainText().trimmed().isEmpty());
    };
    QObject::connect(title, &QLineEdit::textChanged, &dialog, requireWords);
    QObject::connect(question, &QPlainTextEdit::textChanged, &dialog, requireWords);
    requireWords();
    dialog.resize(theme().scaled(620), theme().scaled(460));
    if (dialog.exec() != QDialog::Accepted)
        return {};
    std::vector<std::string> hides = draft.hides;
    std::erase(hides, "plot");
    if (!plotted->isChecked())
        hides.emplace_back("plot");
    return Lesson{title->text().trimmed().toStdString(),
                  question->toPlainText().trimmed().toStdString(),
                  answer->toPlainText().trimmed().toStdString(),
                  control->currentData().toString().toStdString(),
                  draft.controls,
                  solution->currentData().toString().toStdString(),
                  scored->isChecked(),
                  hides};
}

} // namespace p3m::gui
