#include "app/gui/controls/section.h"

#include "app/gui/widgets/flat_style.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QToolButton>

namespace p3m::gui {
namespace {

class SectionHeader : public QToolButton {
public:
    QSize sizeHint() const override { return {100, fontMetrics().height() + 10}; }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        if (underMouse() || hasFocus())
            drawRoundedBox(painter, rect(), theme().shade(), hasFocus() ? theme().accent() : Qt::transparent,
                           2);
        painter.setFont(theme().font(1, true));
        painter.setPen(isChecked() ? theme().ink() : theme().mutedInk());
        painter.drawText(rect().adjusted(6, 0, 0, 0), Qt::AlignVCenter, text());
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(theme().mutedInk(), 1.5));
        painter.translate(width() - 14, height() / 2.0);
        painter.rotate(isChecked() ? 90 : 0);
        painter.drawPolyline(QPolygonF{{-2, -4}, {2, 0}, {-2, 4}});
    }
};

/// "Order" becomes "order", as in "Undo order".
QString stepNameOf(const QString& label) {
    return label.left(1).toLower() + label.mid(1);
}

} // namespace

Section::Section(Document& document, const QString& title, bool permanent)
    : document_(document), permanent_(permanent), header_(new SectionHeader), content_(new QWidget),
      rows_(new QVBoxLayout(content_)) {
    setObjectName(title);
    header_->setText(title);
    header_->setAccessibleName(title);
    header_->setCheckable(true);
    header_->setFocusPolicy(Qt::TabFocus);
    header_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    rows_->setContentsMargins(6, 1, 6, 4);
    rows_->setSpacing(5);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(header_);
    column->addWidget(content_);
    content_->hide();
    connect(header_, &QToolButton::toggled, content_, &QWidget::setVisible);
    connect(header_, &QToolButton::clicked, this, [this](bool opens) {
        if (opens)
            emit unfolded();
    });
    header_->setChecked(permanent);
    if (permanent)
        header_->hide();
    connect(&document, &Document::scenarioChanged, this, &Section::refresh);
    connect(&document, &Document::estimateChanged, this, &Section::refresh);
    connect(&document, &Document::frameCountChanged, this, &Section::refresh);
}

bool Section::isOpen() const {
    return header_->isChecked();
}

void Section::setOpen(bool open) {
    header_->setChecked(open || permanent_);
    if (auto* outer = parentWidget() ? qobject_cast<Section*>(parentWidget()->parentWidget()) : nullptr;
        outer && open)
        outer->setOpen(true);
}

void Section::refresh() {
    if (const auto report = document_.estimate())
        display(document_.scenario(), *report);
}

void Section::addWidget(QWidget* widget) {
    rows_->addWidget(widget);
}

void Section::addRow(const QString& label, QWidget* control) {
    auto* row = new QWidget;
    row->setObjectName(control->objectName() + "-row");
    auto* cells = new QHBoxLayout(row);
    QLabel* caption = plainLabel(label);
    caption->setWordWrap(false);
    caption->setToolTip(control->toolTip());
    cells->setContentsMargins(0, 0, 0, 0);
    cells->addWidget(caption, 1);
    cells->addWidget(control);
    addWidget(row);
}

SliderField* Section::addSlider(const QString& name, const QString& label, const QString& help,
                                const Setter<double>& set) {
    auto* slider = new SliderField(name, label, help);
    connect(slider, &SliderField::edited, this, [this, label, set](double value) {
        document_.adjust(stepNameOf(label), [&](Scenario& scenario) { set(scenario, value); });
    });
    connect(slider, &SliderField::refused, &document_, &Document::reportProblem);
    addWidget(slider);
    return slider;
}

void Section::takeText(SliderField& slider, const Setter<std::string>& set) {
    slider.setTextHandler([this, label = slider.accessibleName(), set](const QString& text) {
        document_.edit(stepNameOf(label),
                       [&](Scenario& scenario) { set(scenario, text.trimmed().toStdString()); });
    });
}

QComboBox* Section::addChoice(const QString& name, const QString& label, const QString& help,
                              const QStringList& items, const Setter<std::size_t>& set) {
    auto* choice = new QComboBox;
    describeControl(*choice, name, label, help);
    choice->addItems(items);
    choice->setFocusPolicy(Qt::StrongFocus);
    whenThemed(choice, [choice] { choice->setFixedWidth(theme().scaled(172)); });
    connect(choice, &QComboBox::activated, this, [this, label, set](int index) {
        document_.edit(stepNameOf(label),
                       [&](Scenario& scenario) { set(scenario, static_cast<std::size_t>(index)); });
        refresh();
    });
    addRow(label, choice);
    return choice;
}

QCheckBox* Section::addSwitch(const QString& name, const QString& label, const QString& help,
                              const Setter<bool>& set) {
    auto* box = new QCheckBox(label);
    describeControl(*box, name, label, help);
    connect(box, &QCheckBox::clicked, this, [this, label, set](bool on) {
        document_.edit(stepNameOf(label), [&](Scenario& scenario) { set(scenario, on); });
    });
    addWidget(box);
    return box;
}

QLineEdit* Section::createField(const QString& name, const QString& label, const QString& help,
                                const Setter<std::string>& set) {
    auto* field = new QLineEdit;
    describeControl(*field, name, label, help);
    field->setAlignment(Qt::AlignRight);
    connect(field, &QLineEdit::editingFinished, this, [this, field, label, set] {
        if (!field->isModified())
            return;
        field->setModified(false);
        const std::string text = field->text().trimmed().toStdString();
        document_.edit(stepNameOf(label), [&](Scenario& scenario) { set(scenario, text); });
        refresh();
    });
    return field;
}

QLineEdit* Section::addField(const QString& name, const QString& label, const QString& help,
                             const Setter<std::string>& set) {
    QLineEdit* field = createField(name, label, help, set);
    whenThemed(field, [field] { field->setFixedWidth(theme().scaled(92)); });
    addRow(label, field);
    return field;
}

void Section::holdMethod(Scenario& scenario) const {
    if (const auto report = document_.estimate()) {
        scenario.method.mesh = scenario.method.mesh.value_or(report->method.mesh);
        scenario.method.cutoff = scenario.method.cutoff.value_or(report->method.cutoff);
    }
}

void displayText(QLineEdit& field, const QString& text) {
    if (field.isModified() || field.text() == text)
        return;
    field.setText(text);
    field.setCursorPosition(0);
}

QString sliderLengthUnit(const EstimateReport& report) {
    return report.system.units == UnitSystem::reduced ? QString() : toQt(unitsOf(report.system.units).length);
}

} // namespace p3m::gui
