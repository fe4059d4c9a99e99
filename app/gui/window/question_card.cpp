#include "app/gui/window/notices.h"

#include "app/gui/controls/sections.h"
#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/flow_layout.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QToolButton>

namespace p3m::gui {
namespace {

class QuestionCard : public Card {
public:
    explicit QuestionCard(Document& document)
        : Card([] { return theme().colour(Role::marker); }), document_(document),
          rows_(new QVBoxLayout(this)) {
        setObjectName("question");
        rows_->setContentsMargins(16, 8, 8, 10);
        hide();
        connect(&document, &Document::questionChanged, this, &QuestionCard::refresh);
    }

private:
    /// Past this many types, one field takes them all.
    static constexpr std::size_t mostTypeFields = 16;

    void refresh() {
        if (form_) {
            // Otherwise the focus would pass to some field, and select its text.
            if (QWidget* focused = window()->focusWidget(); form_->isAncestorOf(focused))
                focused->clearFocus();
            form_->hide();
            form_->setParent(nullptr);
            std::exchange(form_, nullptr)->deleteLater();
        }
        fields_.clear();
        const auto& question = document_.question();
        setVisible(question.has_value());
        if (!question || !question->exploration.scenario.system.snapshot)
            return;
        form_ = new QWidget;
        rows_->addWidget(form_);
        buildForm(*question, *question->exploration.scenario.system.snapshot);
        form_->show();
        if (!fields_.empty())
            QTimer::singleShot(20, fields_.front(),
                               [field = fields_.front()] { field->setFocus(); }); // once it is shown
    }

    void buildForm(const OpenQuestion& question, const SnapshotSource& source) {
        const QString file = pathText(source.mainFile().filename());
        QLabel* heading = headingLabel();
        heading->setMinimumWidth(1);
        QLabel* advice = plainLabel();
        QStringList understood;
        if (question.inspection)
            understood << "Read so far: " + contentsText(*question.inspection, question.inspection->frames) +
                              ".";
        if (question.need == Need::charges && question.inspection && question.inspection->charges)
            understood << "None of them is charged.";
        // For a snapshot, the first try's message only names options of the command line.
        if (question.need == Need::columns ||
            (!source.run.empty() && question.need != Need::engine && question.candidates.empty()) ||
            (question.need == Need::charges && source.options != ReadOptions{}))
            understood << question.message;
        QLabel* note = noteLabel(understood.join(' '));
        note->setMinimumWidth(1);
        note->setTextInteractionFlags(Qt::TextSelectableByMouse);
        QToolButton* close = closeButton("dismiss-question", "Do not open this file (Esc)");
        connect(close, &QToolButton::clicked, &document_, &Document::dismissQuestion);

        auto* column = new QVBoxLayout(form_);
        auto* top = new QHBoxLayout;
        answers_ = new FlowLayout;
        answers_->setSpacing(12);
        column->setContentsMargins(0, 0, 0, 0);
        column->setSpacing(4);
        column->addLayout(top);
        top->addWidget(heading, 1);
        top->addWidget(close);
        column->addWidget(note);
        note->setVisible(!understood.isEmpty());
        column->addWidget(advice);
        column->addLayout(answers_);
        if (!question.candidates.empty()) {
            heading->setText(
                QString("Which file has the %1 of ").arg(question.wantsSnapshot() ? "positions" : "charges") +
                file + "?");
            advice->setText("Several lie beside it.");
            addCandidates(question.candidates);
        } else if (question.need == Need::cell) {
            heading->setText("What is the periodic cell of " + file + "?");
            advice->setText("Give one edge for a cube, three edges, or three edges and three angles, in the "
                            "file's unit of length.");
            addAnswerField("answer-cell", "Cell", "such as 30 or 30,30,60", 260);
        } else if (question.need == Need::engine) {
            heading->setText("May LAMMPS build the atoms of " + file + "?");
            advice->setText("No file lists them. Your lmp would repeat only the script's set-up, in a "
                            "private folder. The script itself is never run. A yes holds until you quit.");
            addButton("answer-engine", "Let LAMMPS build them", &QuestionCard::consent)
                ->setProperty("primary", true);
            addButton("answer-no-engine", "Use a snapshot instead", &QuestionCard::decline);
            return;
        } else if (question.wantsSnapshot()) {
            heading->setText("Which snapshot has the atoms of " + file + "?");
            advice->setText("Drop a snapshot or a trajectory of this run on the window, or choose one.");
        } else if (question.need == Need::columns) {
            heading->setText("Which column of " + file + " is which?");
            advice->setText(
                "Name its leading columns in order. The positions are x, y and z, and the charge is q.");
            addAnswerField("answer-columns", "Columns", "such as id,x,y,z,q", 260);
        } else {
            heading->setText("What are the charges in " + file + "?");
            addTypeFields(question, source);
            advice->setText(fields_.empty()
                                ? "Choose the file that holds them: a PSF, a GROMACS or Amber topology, or a "
                                  "LAMMPS data file."
                                : "Give a charge for each type, or choose a topology file that holds them.");
        }
        if (!fields_.empty())
            addButton("answer", "Open", &QuestionCard::answer)->setProperty("primary", true);
        if (question.wantsSnapshot())
            addButton("answer-snapshot", "Choose a snapshot…", &QuestionCard::chooseFile);
        else if (question.need == Need::charges)
            addButton("answer-topology", "Choose a topology…", &QuestionCard::chooseFile);
    }

    void addCandidates(const std::vector<std::filesystem::path>& files) {
        constexpr std::size_t mostButtons = 8;
        for (std::size_t index = 0; index < std::min(files.size(), mostButtons); ++index) {
            const QString name = fontMetrics().elidedText(pathText(files[index].filename()), Qt::ElideMiddle,
                                                          theme().scaled(240));
            QPushButton* button =
                pushButton(QString("answer-file-%1").arg(index), QString(name).replace('&', "&&"), {}, true);
            connect(button, &QPushButton::clicked, this,
                    [this, path = files[index]] { document_.answerWithFile(path); });
            answers_->addWidget(button);
        }
    }

    void addTypeFields(const OpenQuestion& question, const SnapshotSource& source) {
        types_ = question.inspection ? question.inspection->typeNames : std::vector<std::string>();
        if (types_.size() > mostTypeFields) {
            addAnswerField("answer-charges", "Charges", toQt(types_[0] + ":-0.8," + types_[1] + ":0.4,…"),
                           420);
            return;
        }
        for (const std::string& type : types_) {
            QLineEdit* field = addAnswerField("answer-type-" + toQt(type), toQt(type).left(24), "charge", 76);
            if (const auto given = source.options.typeCharges.find(type);
                given != source.options.typeCharges.end())
                field->setText(numberText(given->second, 10));
        }
    }

    QLineEdit* addAnswerField(const QString& name, const QString& label, const QString& example, int width) {
        auto* pair = new QWidget;
        auto* field = new QLineEdit;
        QLabel* caption = plainLabel(label);
        caption->setWordWrap(false);
        describeControl(*field, name, label, {});
        field->setPlaceholderText(example);
        field->setFixedWidth(theme().scaled(width));
        auto* row = new QHBoxLayout(pair);
        row->setContentsMargins(0, 2, 0, 2);
        row->addWidget(caption);
        row->addWidget(field);
        answers_->addWidget(pair);
        connect(field, &QLineEdit::returnPressed, this, &QuestionCard::answer);
        return fields_.emplace_back(field);
    }

    QPushButton* addButton(const QString& name, const QString& text, void (QuestionCard::*action)()) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        connect(button, &QPushButton::clicked, this, action);
        answers_->addWidget(button);
        return button;
    }

    std::map<std::string, double> typedCharges() const {
        if (types_.size() > mostTypeFields)
            return parseTypeCharges(fields_.front()->text().toStdString());
        std::map<std::string, double> charges;
        for (std::size_t index = 0; index < types_.size(); ++index)
            charges[types_[index]] = requireTypedReal(fields_[index]->text().toStdString(),
                                                      "The charge of " + inQuotes(types_[index]));
        return charges;
    }

    void answer() {
        reopen([this](Need need, SystemSettings& system, ReadOptions& options) {
            const std::string text = fields_.front()->text().toStdString();
            if (need == Need::cell) {
                system.box = parseCellShape(text);
            } else if (need == Need::columns) {
                const auto names = splitAt(text, ',');
                options.columns.assign(names.begin(), names.end());
            } else {
                options.typeCharges = typedCharges();
            }
        });
    }

    void consent() { document_.answerWithConsent(true); }
    void decline() { document_.answerWithConsent(false); }

    void chooseFile() {
        const auto& question = document_.question();
        if (!question)
            return;
        const bool snapshot = question->wantsSnapshot();
        const QString chosen = QFileDialog::getOpenFileName(
            this, snapshot ? "Choose the file with the positions" : "Choose the file with the charges",
            QFileInfo(question->file).path(),
            snapshot
                ? ""
                : "Topologies (*.psf *.top *.itp *.tpr *.prmtop *.parm7 *.data data.* *.lmp *.gz *.bz2 *.xz "
                  "*.zst);;All files (*)");
        if (!chosen.isEmpty())
            document_.answerWithFile(toPath(chosen));
    }

    void reopen(const std::function<void(Need, SystemSettings&, ReadOptions&)>& complete) {
        std::optional<OpenQuestion> question = document_.question();
        if (!question)
            return;
        SystemSettings& system = question->exploration.scenario.system;
        try {
            if (system.snapshot)
                complete(question->need, system, system.snapshot->options);
            document_.open("opening a file", question->exploration, question->file, question->overrides);
        } catch (const InputError& error) {
            document_.reportProblem(inWindowWords(error.what()));
        }
    }

    Document& document_;
    QVBoxLayout* rows_;
    QWidget* form_ = nullptr;
    FlowLayout* answers_ = nullptr;
    std::vector<QLineEdit*> fields_;
    std::vector<std::string> types_;
};

} // namespace

QWidget* createQuestionCard(Document& document) {
    return new QuestionCard(document);
}

} // namespace p3m::gui
