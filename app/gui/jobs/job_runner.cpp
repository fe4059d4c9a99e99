#include "app/gui/jobs/job_runner.h"

#include <QCoreApplication>
#include <QPointer>

#include <atomic>
#include <utility>

#include "app/gui/jobs/window_words.h"

namespace p3m::gui {
namespace {

std::atomic<int> busyRunners = 0;

} // namespace

Failure currentFailure() {
    try {
        throw;
    } catch (const MissingInput& missing) {
        return {inWindowWords(missing.what()), missing.need()};
    } catch (const std::bad_alloc&) {
        return {"There is not enough memory for this. Try a smaller mesh or fewer charges.", {}};
    } catch (const std::exception& error) {
        return {inWindowWords(error.what()), {}};
    }
}

JobRunner::JobRunner(std::chrono::milliseconds patience, QObject* parent)
    : QObject(parent), patience_(patience) {
    patienceTimer_.setSingleShot(true);
    connect(&patienceTimer_, &QTimer::timeout, this, &JobRunner::stopOverdueWork);
}

JobRunner::~JobRunner() {
    blockSignals(true); // the owner is half destroyed by now
    cancel();
    thread_ = {};
}

bool JobRunner::anyBusy() {
    return busyRunners > 0;
}

void JobRunner::cancel() {
    {
        const std::scoped_lock lock(mutex_);
        waiting_.reset();
        for (std::stop_source& source : undelivered_)
            source.request_stop();
        undelivered_.clear();
    }
    setBusy(false);
}

void JobRunner::enqueue(Task task, FailureHandler onFailure) {
    {
        const std::scoped_lock lock(mutex_);
        if (patience_.count() == 0)
            for (std::stop_source& source : undelivered_)
                source.request_stop();
        waiting_ = Request{std::move(task), std::move(onFailure), {}, ++latest_};
    }
    stopOverdueWork();
    if (!thread_.joinable())
        thread_ = std::jthread([this](const std::stop_token& closing) { serve(closing); });
    requested_.notify_one();
    setBusy(true);
}

void JobRunner::stopOverdueWork() {
    const std::scoped_lock lock(mutex_);
    if (!waiting_ || !running_)
        return;
    const auto left = runningSince_ + patience_ - std::chrono::steady_clock::now();
    if (left.count() <= 0)
        running_->request_stop();
    else
        patienceTimer_.start(std::chrono::ceil<std::chrono::milliseconds>(left));
}

void JobRunner::serve(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (requested_.wait(lock, closing, [this] { return waiting_.has_value(); })) {
        std::optional<Request> request = std::exchange(waiting_, std::nullopt);
        if (!request)
            continue;
        running_ = request->stop;
        runningSince_ = std::chrono::steady_clock::now();
        std::erase_if(undelivered_, [](const std::stop_source& source) { return source.stop_requested(); });
        undelivered_.push_back(request->stop);
        lock.unlock();
        execute(*request);
        request.reset();
        lock.lock();
        running_.reset();
    }
}

void JobRunner::execute(const Request& request) {
    const std::stop_token stop = request.stop.get_token();
    BackgroundJob job;
    job.stop = stop;
    job.onProgress = [this, stop](double fraction, std::string_view stage) {
        noteProgress(stop, fraction, stage);
    };
    job.post = [this, stop](Delivery deliver) { send(stop, std::move(deliver)); };

    Delivery outcome;
    try {
        outcome = request.task(job);
    } catch (const Cancelled&) {
        outcome = [] {};
    } catch (const std::exception&) {
        outcome = [this, failure = currentFailure(), handler = request.onFailure, number = request.number] {
            if (number != latest_)
                return;
            if (handler)
                handler(failure);
            else
                emit failed(failure);
        };
    }
    send(stop, [this, outcome = std::move(outcome), source = request.stop, number = request.number] {
        {
            const std::scoped_lock lock(mutex_);
            std::erase(undelivered_, source);
        }
        const QPointer<JobRunner> alive(this);
        outcome();
        if (alive && number == latest_)
            setBusy(false);
    });
}

void JobRunner::noteProgress(const std::stop_token& stop, double fraction, std::string_view stage) {
    {
        const std::scoped_lock lock(mutex_);
        if (std::exchange(progress_, std::pair(fraction, std::string(stage))))
            return; // the letter on its way will read the new value
    }
    send({}, [this, stop] {
        std::unique_lock lock(mutex_);
        const auto progress = std::exchange(progress_, std::nullopt);
        lock.unlock();
        if (progress && !stop.stop_requested())
            emit progressed(progress->first, QString::fromStdString(progress->second));
    });
}

void JobRunner::send(const std::stop_token& stop, Delivery deliver) {
    // Only an empty event passes through Qt, whose own locks a thread sanitizer cannot see.
    const std::scoped_lock lock(mutex_);
    letters_.push_back({stop, std::move(deliver)});
    if (letters_.size() == 1)
        QCoreApplication::postEvent(this, new QEvent(QEvent::User));
}

void JobRunner::customEvent(QEvent* /*event*/) {
    std::unique_lock lock(mutex_);
    const std::vector<Letter> letters = std::exchange(letters_, {});
    lock.unlock();
    const QPointer<JobRunner> alive(this);
    for (const Letter& letter : letters)
        if (alive && !letter.stop.stop_requested())
            letter.deliver();
}

void JobRunner::setBusy(bool busy) {
    if (std::exchange(busy_, busy) == busy)
        return;
    busyRunners += busy ? 1 : -1;
    emit busyChanged(busy);
}

} // namespace p3m::gui
