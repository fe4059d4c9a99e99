#include "app/gui/window/files.h"

#include "app/gui/lessons/lesson_card.h"
#include "app/gui/widgets/text.h"
#include "core/engines/run_reader.h"
#include "core/workbench/examples.h"
#include "core/workbench/opening.h"

#include <QAbstractButton>
#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>
#include <QMenu>
#include <QMessageBox>
#include <QRegularExpression>

#include <algorithm>

namespace p3m::gui {
namespace {

const QString savedWorkFilter = "Saved work and lessons (*.json)";

QString fileNameFrom(const QString& words) {
    static const QRegularExpression others("[^a-z0-9]+");
    const QString name = words.toLower().split(others, Qt::SkipEmptyParts).join('-');
    return name.isEmpty() ? "untitled" : name;
}

} // namespace

Files::Files(Document& document, QWidget& window, bool attended)
    : QObject(&window), document_(document), window_(window), attended_(attended) {
    document.setReplacementGuard(
        [alive = QPointer(this)](const Exploration& next) { return !alive || alive->mayReplaceWith(next); });
    connect(&document, &Document::opened, this, &Files::noteOpened);
    connect(&document, &Document::scenarioChanged, this, &Files::showTitle);
    showTitle();
}

void Files::chooseAndOpen() {
    const QString path =
        QFileDialog::getOpenFileName(&window_, "Open a run, a snapshot or saved work",
                                     QFileInfo(recent_.value(0)).path(), "All files (*);;" + savedWorkFilter);
    if (!path.isEmpty())
        document_.openFile(toPath(path));
}

void Files::chooseCompanion(Companion kind) {
    const bool isPositions = kind == Companion::positions;
    const QString path = QFileDialog::getOpenFileName(
        &window_, isPositions ? "Choose the file with the positions" : "Choose the file with the charges",
        QFileInfo(recent_.value(0)).path());
    Exploration completed = document_.exploration();
    if (path.isEmpty())
        return;
    if (document_.question())
        return document_.answerWithFile(toPath(path));
    if (auto& source = completed.scenario.system.snapshot) {
        (isPositions ? source->path : source->options.topology) = toPath(path);
        source->frame = isPositions ? -1 : source->frame;
        document_.open("opening a file", completed);
    }
}

void Files::openDropped(const QString& path) {
    const auto& question = document_.question();
    const bool wantsCharges = question && question->need == Need::charges;
    const bool wantsFile = wantsCharges || (question && question->wantsSnapshot());
    if ((wantsFile && kindOfFile(toPath(path)) == FileKind::snapshot) ||
        (wantsCharges && readerOfTopology(toPath(path)) != nullptr))
        document_.answerWithFile(toPath(path));
    else
        document_.openFile(toPath(path));
}

void Files::openExample() {
    document_.open("opening the example", [] {
        Exploration example;
        example.scenario.system.snapshot = {
            examplesFolder() / "polyelectrolyte/polyelectrolyte.lammpstrj", {}, -1};
        example.scenario.system.prefactor = 3;
        example.presentation.view = "configuration";
        example.scenario.method = {MeshSize{32, 32, 32}, 7, 43.5};
        example.presentation.view = "configuration";
        return example;
    });
}

void Files::openRecovered(const Exploration& exploration) {
    recovered_ = document_.withConsent(exploration).scenario;
    document_.open("recovery", exploration);
}

void Files::noteOpened(const QString& file) {
    const auto& snapshot = document_.scenario().system.snapshot;
    const auto isOpened = [&](const std::filesystem::path& path) {
        return !path.empty() && std::filesystem::absolute(path) == toPath(file);
    };
    savedFile_ = snapshot && (isOpened(snapshot->run) || isOpened(snapshot->path)) ? QString() : file;
    const std::vector<Pin> savedPins = saved_.scenario.pins;
    saved_ = document_.exploration();
    if (std::exchange(recovered_, std::nullopt) == document_.scenario()) {
        saved_ = {};
        document_.announce("The program did not close properly. This is your last exploration.");
    }
    if (!file.isEmpty() && savedFile_.isEmpty()) // a snapshot takes the pins along, but does not hold them
        saved_.scenario.pins = savedPins;
    if (!file.isEmpty())
        remember(file);
    showTitle();
}

void Files::remember(const QString& file) {
    constexpr qsizetype mostRecent = 9;
    recent_.removeAll(file);
    recent_.prepend(file);
    recent_ = recent_.mid(0, mostRecent);
}

bool Files::modified() const {
    return saved_.scenario != document_.scenario() || hasUnsavedPinsOrLesson();
}

bool Files::hasUnsavedPinsOrLesson() const {
    const auto& lesson = document_.exploration().lesson;

    const auto isUnsaved = [&](const Pin& pin) { return std::ranges::count(saved_.scenario.pins, pin) == 0; };
    return std::ranges::any_of(document_.scenario().pins, isUnsaved) || (lesson && lesson != saved_.lesson);
}

void Files::showTitle() {
    const auto& snapshot = document_.scenario().system.snapshot;
    const QString name = savedFile_.isEmpty() && snapshot ? pathText(snapshot->mainFile().filename())
                                                          : QFileInfo(savedFile_).fileName();
    const QString title = name.isEmpty()
                              ? "P3M Explorer"
                              : name + (modified() && !savedFile_.isEmpty() ? "*" : "") + " – P3M Explorer";
    if (window_.windowTitle() != title)
        window_.setWindowTitle(title);
}

QString Files::askWhereToSave(const QString& title, const QString& name, const QString& filter,
                              const QString& suffix) {
    QFileDialog dialog(&window_, title, exportFolder_, filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    dialog.selectFile(name + '.' + suffix);
    if (dialog.exec() != QDialog::Accepted)
        return {};
    exportFolder_ = dialog.directory().path();
    return dialog.selectedFiles().value(0);
}

bool Files::save() {
    return savedFile_.isEmpty() ? saveAs() : saveTo(savedFile_);
}

bool Files::saveAs() {
    const auto& lesson = document_.exploration().lesson;
    const QString path = askWhereToSave("Save", lesson ? fileNameFrom(toQt(lesson->title)) : "exploration",
                                        savedWorkFilter, "json");
    return !path.isEmpty() && saveTo(path);
}

bool Files::saveTo(const QString& path) {
    const Exploration exploration = document_.asShown();
    try {
        saveExploration(exploration, toPath(path));
    } catch (const std::exception&) {
        document_.reportProblem(currentFailure().message);
        return false;
    }
    savedFile_ = QFileInfo(path).absoluteFilePath();
    saved_ = exploration;
    document_.noteSaved();
    remember(savedFile_);
    showTitle();
    document_.announce("Saved " + QFileInfo(path).fileName());
    return true;
}

void Files::saveAsLesson() {
    if (const auto lesson =
            askForLesson(window_, document_.exploration().lesson.value_or(Lesson{}), document_.scenario())) {
        document_.setLesson(lesson);
        saveAs();
    }
}

// Sliders that were moved in a lesson are no work to keep.
bool Files::mayClose() {
    const bool onlyTriedALesson = savedFile_.isEmpty() && saved_.lesson && !hasUnsavedPinsOrLesson();
    return !modified() || onlyTriedALesson || askToSave();
}

// Opening can be undone, so it asks only for what took some effort.
bool Files::mayReplaceWith(const Exploration& next) {
    const auto isKept = [&](const Pin& pin) {
        return pin.alpha || std::ranges::count(next.scenario.pins, pin) > 0;
    };
    const bool keepsPins =
        !document_.exploration().lesson && std::ranges::all_of(document_.scenario().pins, isKept);
    const auto& snapshot = document_.scenario().system.snapshot;
    const bool leavesOwnFile =
        !savedFile_.isEmpty() || (snapshot && !saved_.lesson && !next.scenario.system.snapshot);
    const bool losesWork = (hasUnsavedPinsOrLesson() && !keepsPins) || (modified() && leavesOwnFile);
    return !losesWork || askToSave();
}

bool Files::askToSave() {
    if (!attended_)
        return true;
    QMessageBox box(QMessageBox::NoIcon, "P3M Explorer",
                    savedFile_.isEmpty() ? "Save this exploration, with its settings and pins?"
                                         : "Save the changes to " + QFileInfo(savedFile_).fileName() + "?",
                    QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    box.button(QMessageBox::Discard)->setText("&Don't save");
    box.setTextFormat(Qt::PlainText);
    const int choice = box.exec();
    return choice == QMessageBox::Discard || (choice == QMessageBox::Save && save());
}

void Files::chooseAndExport(const std::function<Figure()>& figure, const QString& suffix) {
    const QString path = askWhereToSave("Export as " + suffix.toUpper(), fileNameFrom(figure().name),
                                        QString("%1 files (*.%2)").arg(suffix.toUpper(), suffix), suffix);
    if (!path.isEmpty())
        exportTo(figure(), path);
}

void Files::exportTo(const Figure& figure, const QString& path) {
    try {
        // Each export has a runner of its own, since a later one must not replace it.
        const auto write = prepareExport(figure, toPath(path));
        auto* writer = new JobRunner({}, this);
        connect(writer, &JobRunner::failed, this,
                [this](const Failure& failure) { document_.reportProblem(failure.message); });
        writer->request(
            [write, path](const Job&) {
                write();
                return path;
            },
            [this](const QString& written) {
                document_.announce("Exported " + QFileInfo(written).fileName());
            });
        connect(writer, &JobRunner::busyChanged, writer, &QObject::deleteLater);
    } catch (const InputError& error) {
        document_.reportProblem(toQt(error.what()));
    }
}

void Files::copy(const Figure& figure) {
    QGuiApplication::clipboard()->setImage(toImage(figure));
    document_.announce("Copied the picture");
}

void Files::addExportActions(QMenu& menu, const std::function<Figure()>& figure) {
    menu.addAction("&Copy the picture", this, [this, figure] { copy(figure()); });
    menu.addAction("Export as &PNG…", this, [this, figure] { chooseAndExport(figure, "png"); });
    menu.addAction("Export as vector P&DF…", this, [this, figure] { chooseAndExport(figure, "pdf"); });
    menu.addAction("Export as &SVG…", this, [this, figure] { chooseAndExport(figure, "svg"); });
    menu.addAction("Export the &numbers as CSV…", this, [this, figure] { chooseAndExport(figure, "csv"); })
        ->setEnabled(figure().table != nullptr);
}

} // namespace p3m::gui
