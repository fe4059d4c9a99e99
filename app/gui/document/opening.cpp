// How a Document is replaced as a whole.
#include "app/gui/document/document.h"

#include "app/gui/document/measurer.h"
#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/text.h"
#include "core/engines/engine.h"
#include "core/engines/files_beside.h"
#include "core/engines/run_reader.h"
#include "core/workbench/opening.h"

#include <algorithm>
#include <variant>

namespace p3m::gui {
namespace {

struct ReadyExploration {
    Exploration exploration;
    PlottedEstimate plotted;
};

/// Keeps only the settings that mean the same in any cell and units.
Exploration onSnapshot(const std::filesystem::path& path, const Exploration& before) {
    Exploration after;
    after.scenario.system.snapshot = SnapshotSource{std::filesystem::absolute(path)};
    after.presentation.view = "configuration";
    if (before.lesson)
        return after;
    if (before.presentation.view == "pair-distances" || before.presentation.view == "frames")
        after.presentation.view = before.presentation.view; // these are about the new charges too
    after.scenario.pins = before.scenario.pins;
    std::erase_if(after.scenario.pins,
                  [](const Pin& pin) { return pin.alpha.has_value(); }); // those of a run
    after.scenario.method = before.scenario.method;
    after.scenario.method.mesh.reset();
    after.scenario.method.cutoff.reset();
    after.scenario.method.slabFactor.reset();
    after.scenario.method.elcWaveNumber.reset();
    after.scenario.quantity = before.scenario.quantity;
    after.scenario.relative = before.scenario.relative;
    if (before.scenario.relative)
        after.scenario.target = before.scenario.target;
    return after;
}

/// Its settings are read by prepare(), since the run may first need an answer from the user.
Exploration onRun(const std::filesystem::path& path) {
    Exploration run;
    run.scenario.system.snapshot = SnapshotSource{.run = std::filesystem::absolute(path)};
    run.presentation = presentationOfACheck();
    return run;
}

/// The open run with the last of these frames, if they are of its atoms.
std::optional<Exploration> joinedToRun(Workbench& workbench, const std::filesystem::path& path,
                                       Exploration run) {
    std::optional<SnapshotSource>& source = run.scenario.system.snapshot;
    if (!source || source->run.empty() || run.lesson)
        return std::nullopt;
    source->path = std::filesystem::absolute(path);
    source->frame = 0;
    try {
        workbench.inspect(run.scenario.system);
    } catch (const InputError&) {
        return std::nullopt;
    }
    source->frame = -1;
    run.scenario.method = {}; // the run's own, which may depend on the frame's box
    run.scenario.frames.reset();
    return run;
}

std::optional<Inspection> inspectionFor(Need need, Workbench& workbench, SystemSettings system,
                                        const Job& job) {
    if (system.snapshot && need == Need::charges)
        system.snapshot->options.typeCharges.clear();
    try {
        return workbench.inspect(system, job);
    } catch (const MissingInput&) {
        return std::nullopt; // nothing can be read before the answer
    }
}

std::variant<ReadyExploration, OpenQuestion> prepare(Workbench& workbench, const Exploration& exploration,
                                                     const Document::Change& overrides, const Job& job) {
    try {
        Exploration ready = exploration;
        if (overrides || !ready.scenario.method.mesh)
            ready.scenario = withRunSettings(workbench, ready.scenario, job);
        if (overrides)
            overrides(ready.scenario);
        return ReadyExploration{
            ready, estimateForPlot(workbench, ready.scenario, ready.presentation.alphaAxis, true, job)};
    } catch (const engines::SeveralFiles& several) {
        return OpenQuestion{.need = several.need(),
                            .message = inWindowWords(several.what()),
                            .exploration = exploration,
                            .candidates = several.files()};
    } catch (const MissingInput& missing) {
        return OpenQuestion{missing.need(), inWindowWords(missing.what()), exploration,
                            inspectionFor(missing.need(), workbench, exploration.scenario.system, job)};
    }
}

} // namespace

bool OpenQuestion::wantsSnapshot() const {
    const auto& source = exploration.scenario.system.snapshot;
    if (need != Need::charges || !source || !source->path.empty())
        return need == Need::positions || need == Need::engine;
    const auto engine = engineOfRun(source->run);
    return engine && recordOf(*engine).runs->keepsChargesWithPositions;
}

Presentation presentationOfACheck() {
    return {.view = "check", .hiddenCurves = {"analytic", "total", "measured-parts"}};
}

void Document::open(const QString& name, const std::function<Exploration()>& load, const QString& file,
                    const Change& overrides) {
    opening_.request(
        [bench = workbench_, load, overrides, consent = consent_](const Job& job) {
            return prepare(*bench, withConsent(load(), consent), overrides, job);
        },
        [this, name, file, overrides](const std::variant<ReadyExploration, OpenQuestion>& outcome) {
            reportProblem({});
            if (const auto* ready = std::get_if<ReadyExploration>(&outcome)) {
                if (mayReplace_ && !mayReplace_(ready->exploration))
                    return;
                commit(name, ready->exploration, ready->plotted);
                emit opened(file);
                return;
            }
            question_ = std::get<OpenQuestion>(outcome);
            question_->file = file;
            question_->overrides = overrides;
            if (question_->need == Need::engine && consent_ == EngineConsent::refused)
                question_->need = Need::positions;
            emit questionChanged();
        });
}

void Document::open(const QString& name, const Exploration& exploration, const QString& file,
                    const Change& overrides) {
    open(
        name, [exploration] { return exploration; }, file, overrides);
}

Exploration Document::withConsent(Exploration exploration, EngineConsent consent) {
    const auto tell = [consent](SystemSettings& system) {
        if (system.snapshot && !system.snapshot->run.empty())
            system.snapshot->runOptions.mayStartEngine = consent == EngineConsent::given;
    };
    tell(exploration.scenario.system);
    for (Pin& pin : exploration.scenario.pins)
        tell(pin.system);
    return exploration;
}

void Document::answerWithConsent(bool given) {
    if (!question_)
        return;
    if (given) {
        consent_ = EngineConsent::given;
        return open("opening a file", question_->exploration, question_->file, question_->overrides);
    }
    question_->need = Need::positions;
    emit questionChanged();
}

void Document::openFile(const std::filesystem::path& path) {
    dismissQuestion();
    open(
        "opening a file",
        [bench = workbench_, path, before = exploration()] {
            const FileKind kind = kindOfFile(path);
            if (auto joined = kind == FileKind::snapshot ? joinedToRun(*bench, path, before) : std::nullopt)
                return *joined;
            return kind == FileKind::savedWork ? loadExploration(path)
                   : kind == FileKind::run     ? onRun(path)
                                               : onSnapshot(path, before);
        },
        pathText(std::filesystem::absolute(path)));
}

Exploration Document::asShown() const {
    Exploration shown = exploration();
    const auto isMeasured = [this](const Pin& pin) { return !measurer_->pointsOf(pin).empty(); };
    shown.presentation.measure = validationIsCurrent() || std::ranges::any_of(scenario().pins, isMeasured);
    shown.presentation.alphaAxis =
        estimate_ && !scenario().alphaRange ? std::optional(alphaRange_) : std::nullopt;
    return shown;
}

void Document::reset() {
    Exploration fresh;
    if (!exploration().lesson)
        fresh.presentation.view = presentation().view;
    open("reset", fresh);
}

void Document::commit(const QString& name, const Exploration& replacement, const PlottedEstimate& plotted) {
    estimating_.cancel();
    settleTimer_.stop();
    adjusted_.clear();
    scaling_.cancel();
    files_.check();
    indexed_.reset();
    dismissQuestion();
    measurer_->clear();
    proposal_.reset();
    history_.push(name, replacement);
    accept(plotted, stamp(scenario()), history_);
    emit scenarioChanged();
    emit presentationChanged();
    if (presentation().measure)
        validate();
}

void Document::answerWithFile(const std::filesystem::path& path) {
    if (!question_)
        return;
    Exploration completed = question_->exploration;
    if (auto& source = completed.scenario.system.snapshot) {
        (question_->wantsSnapshot() ? source->path : source->options.topology) =
            std::filesystem::absolute(path);
        source->options.typeCharges.clear();
    }
    open("opening a file", completed, question_->file, question_->overrides);
}

void Document::dismissQuestion() {
    if (std::exchange(question_, std::nullopt))
        emit questionChanged();
}

} // namespace p3m::gui
