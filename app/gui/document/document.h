#pragma once

#include "app/gui/document/freshness.h"
#include "app/gui/document/history.h"
#include "app/gui/document/plotted_estimate.h"
#include "app/gui/jobs/job_runner.h"
#include "core/reports/validation_report.h"

#include <QPointer>

namespace p3m::gui {

class Measurer;
class PinBoard;
class SnapshotEstimator;

/// Whether an installed engine may be started, to build atoms that a run's input does not list.
enum class EngineConsent { unasked, given, refused };

/// A snapshot or a run that cannot be opened until the user says more.
struct OpenQuestion {
    Need need = Need::cell;
    QString message;
    Exploration exploration; ///< complete it, and open it again
    std::optional<Inspection> inspection;
    QString file;
    std::function<void(Scenario&)> overrides;           ///< see Document::open()
    std::vector<std::filesystem::path> candidates = {}; ///< files beside it that could answer it

    /// A file that answers it gives the positions, and not a topology.
    bool wantsSnapshot() const;
};

/// How a run is shown when it is opened. Showing that view checks it.
Presentation presentationOfACheck();

/// The one state of the window: the scenario, its history, and the latest results. Controls edit the
/// scenario, jobs compute from a copy of it, and views read the results. Use it on the GUI thread alone.
class Document : public QObject {
    Q_OBJECT

public:
    using Change = std::function<void(Scenario&)>;

    /// Starts to estimate the paper's system.
    explicit Document(QObject* parent = nullptr);
    ~Document() override;

    const Exploration& exploration() const { return history_.current(); }
    const Scenario& scenario() const { return exploration().scenario; }
    const Presentation& presentation() const { return exploration().presentation; }
    /// For a job to capture. It caches the configuration and the exact forces for everyone.
    std::shared_ptr<Workbench> workbench() const { return workbench_; }

    /// See freshness.h.
    template <class Inputs>
    Stamp<Inputs> stamp(Inputs inputs) const {
        return {std::move(inputs), files_.number()};
    }
    /// No file has changed since, so the stamp is current for whoever still wants its inputs.
    template <class Inputs>
    bool filesAreAsIn(const Stamp<Inputs>& earlier) const {
        return earlier.filesVersion == files_.number();
    }
    /// From now on, a change to one of this system's files makes results stale.
    void noteFilesOf(const SystemSummary& system) { files_.note(system); }
    /// Estimates again if a file has changed. Editing, opening and validating look for themselves.
    void checkFiles();

    /// One undo step, named as in "Undo mesh". `change` may throw an InputError. An impossible value, found
    /// now (the result is false) or later by the estimate, is reported as a problem and taken back.
    bool edit(const QString& name, const Change& change);
    /// The same for a drag or a held key: changes under one name merge into one step until they settle.
    bool adjust(const QString& name, const Change& change);
    /// A drag is under way, so axes should hold still.
    bool adjusting() const { return settleTimer_.isActive(); }
    /// Changes what is shown, without an undo step.
    void present(const std::function<void(Presentation&)>& change);
    /// Changes the sandbox. If its charges change, that is an undo step, and one with the last if it
    /// `merges`.
    void rearrange(const QString& name, const std::function<void(Sandbox&)>& change, bool merges = false);
    /// Brings the view with this id to the front. An empty id closes the views.
    void showView(const QString& id);
    void setLesson(const std::optional<Lesson>& lesson);

    /// Reads and estimates in the background, and takes the exploration as one undo step only if that
    /// succeeds. With `overrides`, a run's own settings are read and then changed so, on another thread.
    void open(const QString& name, const std::function<Exploration()>& load, const QString& file = {},
              const Change& overrides = {});
    void open(const QString& name, const Exploration& exploration, const QString& file = {},
              const Change& overrides = {});
    /// Opens saved work, a run to check it, or a snapshot with a mesh, cutoff and α range that suit its cell.
    /// Frames that fit the open run join it.
    void openFile(const std::filesystem::path& path);
    void reset();
    /// It holds for all that is opened from then on.
    void setEngineConsent(EngineConsent consent) { consent_ = consent; }
    /// The exploration as it would be opened: its runs may start an engine only with consent.
    Exploration withConsent(Exploration exploration) const {
        return withConsent(std::move(exploration), consent_);
    }
    static Exploration withConsent(Exploration exploration, EngineConsent consent);
    /// Is asked before something that was opened replaces the exploration, and may refuse that.
    void setReplacementGuard(std::function<bool(const Exploration&)> guard) {
        mayReplace_ = std::move(guard);
    }
    /// The exploration with all that makes it open on the same figure: its α axis, and that it was measured.
    Exploration asShown() const;
    void noteSaved() { emit saved(); }
    bool opening() const { return opening_.busy(); }
    const History& history() const { return history_; }
    void undo();
    void redo();

    /// The latest estimate, along 200 α of the plot. Null only before the first. Its own `scenario`,
    /// `method`, `system` and `chosen.alpha` agree with each other, so a view should take everything from it.
    std::shared_ptr<const EstimateReport> estimate() const { return estimate_; }
    /// False between an edit and its estimate.
    bool estimateIsCurrent() const { return estimated_ == stamp(scenario()); }
    /// The α that the plot spans, and the count that Validate measures. Valid once there is an estimate.
    AlphaRange alphaRange() const { return alphaRange_; }
    /// Lets the α range follow the optimum again.
    void fitAlphaRange();
    /// Of the current snapshot, once it is indexed; 1 for a generated system.
    std::optional<std::size_t> frameCount() const { return frameCount_; }

    /// A curve to draw beside the pins. It follows from the scenario, and so is no part of it.
    void setProposal(const std::optional<Pin>& proposal);
    /// The scenario's pins, and then the proposal.
    std::vector<Pin> shownPins() const;
    /// For an edit. It also moves the settings to the nearest that the engine accepts, and says so.
    void setEngineOf(Scenario& scenario, std::optional<Engine> engine);

    /// Measures the present settings, the pins and the proposal, once.
    void validate();
    /// The last finished validation, or null. It may be for other settings than the current ones.
    std::shared_ptr<const ValidationReport> validation() const;
    bool validationIsCurrent() const;
    Measurer& measurer() const { return *measurer_; }
    PinBoard& pins() const { return *pins_; }
    SnapshotEstimator& snapshot() const { return *snapshot_; }

    /// Shows a message above the plot until the next edit. It is plain text.
    void reportProblem(const QString& message);
    const QString& problem() const { return problem_; }
    /// Shows a passing remark, such as "Copied", over the plot.
    void announce(const QString& message) { emit announced(message); }
    const std::optional<OpenQuestion>& question() const { return question_; }
    /// Opens the file in question with the positions or charges of this one.
    void answerWithFile(const std::filesystem::path& path);
    /// Answers the question whether to start an engine. Without consent, it asks for a snapshot instead.
    void answerWithConsent(bool given);
    void dismissQuestion();

    /// Gives a runner the window's progress bar and Cancel button, and reports its unhandled failures.
    void watch(JobRunner& runner, const QString& activity);
    /// Presses Cancel.
    void cancelWork();

signals:
    void scenarioChanged();
    /// Also for the lesson.
    void presentationChanged();
    void estimateChanged();
    /// A validation finished or was dropped.
    void validationChanged();
    void frameCountChanged();
    /// A drag has ended.
    void settled();
    /// The whole exploration was replaced. The file is empty for a lesson or a reset.
    void opened(const QString& file);
    void saved();
    /// Cancel was pressed. A runner that is not watched should stop too.
    void cancelled();
    void problemChanged();
    void questionChanged();
    void announced(const QString& message);
    /// What the watched runners are doing; empty once all are idle.
    void activityChanged(const QString& activity, double fraction);

private:
    struct Watched {
        QPointer<JobRunner> runner;
        QString activity;
    };

    bool apply(const QString& name, const Change& change, bool merges);
    void step(void (History::*direction)());
    void moveTo(History history);
    void requestEstimate();
    void accept(const PlottedEstimate& plotted, const Stamp<Scenario>& asked, const History& history);
    void takeBack(const QString& cause);
    void requestFrameCount();
    void requestForceScale();
    void commit(const QString& name, const Exploration& replacement, const PlottedEstimate& plotted);
    void settle();
    const Watched* foremostBusy() const;
    void showActivity();

    std::shared_ptr<Workbench> workbench_;
    History history_;
    History provenHistory_; ///< as it was at the last scenario that could be estimated
    std::shared_ptr<const EstimateReport> estimate_;
    std::optional<Stamp<Scenario>> estimated_;
    FilesVersion files_;
    AlphaRange alphaRange_;
    bool refitsAlphaRange_ = true;
    std::optional<std::size_t> frameCount_;
    std::optional<Stamp<std::optional<SnapshotSource>>> indexed_;
    std::optional<Stamp<SystemSettings>> scaled_;
    std::optional<Pin> proposal_;
    EngineConsent consent_ = EngineConsent::unasked;
    QString adjusted_;
    QTimer settleTimer_;
    QString activity_;
    QString problem_;
    std::optional<OpenQuestion> question_;
    std::function<bool(const Exploration&)> mayReplace_;
    std::vector<Watched> watched_;
    JobRunner estimating_;
    JobRunner opening_;
    JobRunner indexing_;
    JobRunner scaling_;
    std::unique_ptr<SnapshotEstimator> snapshot_;
    std::unique_ptr<PinBoard> pins_;
    std::unique_ptr<Measurer> measurer_;
};

} // namespace p3m::gui
