#pragma once

#include "core/support/input_error.h"
#include "core/support/job.h"

#include <QObject>
#include <QString>
#include <QTimer>

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace p3m::gui {

/// Why work ended without a result. The message is fit to show as it is.
struct Failure {
    QString message;
    std::optional<Need> need; ///< set if the input was only incomplete
};

/// Describes the exception being handled. Call it inside a catch block.
Failure currentFailure();

/// The Job that background work gets. Hand it to core as it is.
struct BackgroundJob : Job {
    /// Runs a function on the runner's own thread, unless the work is cancelled by then: for partial results.
    std::function<void(std::function<void()>)> post;
};

/// Runs work on a thread of its own, one piece at a time. The latest request wins: it replaces one that is
/// waiting and cancels the one that is running. Results arrive in the order of their requests, and nothing
/// arrives from cancelled work.
///
///     jobs_.request([bench = document.workbench(), system](const Job& job) { return bench->reference(system,
///     job); },
///                   [this](std::shared_ptr<const Reference> reference) { show(*reference); });
///
/// Work must capture values, never a widget or the document. All else runs on the runner's own thread.
class JobRunner : public QObject {
    Q_OBJECT

public:
    using FailureHandler = std::function<void(const Failure&)>;

    /// Work younger than `patience` may finish and deliver in spite of a newer request. Without that, a drag
    /// whose events come faster than its results would show none.
    explicit JobRunner(std::chrono::milliseconds patience = {}, QObject* parent = nullptr);
    /// Cancels the work and waits until it has stopped.
    ~JobRunner() override;

    /// `work` takes a Job or a BackgroundJob and returns what `onDone` takes. If it throws and no newer
    /// request has come, `onFailure` gets the cause, or without one the signal failed().
    template <class Work, class Done>
    void request(Work work, Done onDone, FailureHandler onFailure = {}) { // NOLINT(performance-*)
        enqueue(
            [work = std::move(work), onDone = std::move(onDone)](const BackgroundJob& job) -> Delivery {
                auto result = std::make_shared<decltype(work(job))>(work(job));
                return [onDone, result] { onDone(std::move(*result)); };
            },
            std::move(onFailure));
    }

    /// Returns at once, and the runner is idle from then on.
    void cancel();
    bool busy() const { return busy_; }
    /// Whether any runner in this process has a result to deliver.
    static bool anyBusy();

signals:
    void busyChanged(bool busy);
    /// Reports that come faster than they are shown are dropped.
    void progressed(double fraction, const QString& stage);
    void failed(const p3m::gui::Failure& failure);

private:
    using Delivery = std::function<void()>;
    using Task = std::function<Delivery(const BackgroundJob&)>;
    struct Request {
        Task task;
        FailureHandler onFailure;
        std::stop_source stop;
        std::uint64_t number = 0;
    };
    struct Letter {
        std::stop_token stop;
        Delivery deliver;
    };

    void enqueue(Task task, FailureHandler onFailure);
    void stopOverdueWork();
    void serve(const std::stop_token& closing);
    void execute(const Request& request);
    void noteProgress(const std::stop_token& stop, double fraction, std::string_view stage);
    void send(const std::stop_token& stop, Delivery deliver);
    void customEvent(QEvent* event) override;
    void setBusy(bool busy);

    std::chrono::milliseconds patience_;
    QTimer patienceTimer_;
    std::uint64_t latest_ = 0;
    bool busy_ = false;

    std::mutex mutex_; ///< guards the members from here to the thread
    std::condition_variable_any requested_;
    std::optional<Request> waiting_;
    std::optional<std::stop_source> running_;
    std::chrono::steady_clock::time_point runningSince_;
    std::vector<std::stop_source> undelivered_;
    std::vector<Letter> letters_;
    std::optional<std::pair<double, std::string>> progress_;
    std::jthread thread_;
};

} // namespace p3m::gui
