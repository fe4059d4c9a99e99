#pragma once

#include "core/support/job.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>
#include <string>

namespace p3m {

/// Makes each result once, however many threads ask for it, and remembers those last used: as many as fit a
/// budget, and always the newest.
///
/// The first thread to ask does the work, and the others wait. If it is cancelled or fails, one of them
/// starts afresh. Waiting inside a parallel loop is safe, since parallelForEach() never lets the working
/// thread take up a piece of an outer loop, in which it might wait for itself.
template <class Key, class Value>
class SharedResults {
public:
    using Result = std::shared_ptr<const Value>;
    using Weigh = std::function<std::size_t(const Value&)>;

    /// `weigh` gives a result's share of the budget. Without it, the budget is a number of results.
    explicit SharedResults(std::size_t budget, Weigh weigh = {})
        : budget_(budget), weigh_(std::move(weigh)) {}

    /// make(job) returns the value. It must not ask for the same key.
    template <class Make>
    Result findOrMake(const Key& key, const Job& job, const Make& make) {
        std::unique_lock lock(mutex_);
        while (const std::shared_ptr<Work> other = workOn(key)) {
            waitFor(*other, job, lock);
            if (other->value)
                return other->value;
        }
        if (const auto known = std::ranges::find(entries_, key, &Entry::key); known != entries_.end()) {
            entries_.splice(entries_.begin(), entries_, known);
            return known->value;
        }
        const auto work = underWay_.emplace_back(std::make_shared<Work>(Work{key}));
        lock.unlock();
        try {
            const Result value = std::make_shared<const Value>(make(sharingProgress(job, *work)));
            lock.lock();
            work->value = value;
        } catch (...) {
            lock.lock();
            end(work);
            throw;
        }
        end(work);
        remember(key, work->value);
        return work->value;
    }

    /// Drops this result, but not a newer one for the same key.
    void forget(const Result& value) {
        const std::lock_guard lock(mutex_);
        entries_.remove_if([&](const Entry& entry) { return entry.value == value; });
    }

private:
    struct Entry {
        Key key;
        Result value;
        std::size_t weight = 1;
    };
    struct Work {
        Key key;
        double fraction = 0;
        std::string stage = {};
        bool ended = false;
        Result value = {}; ///< stays null if the work fails or is cancelled
    };

    std::shared_ptr<Work> workOn(const Key& key) const {
        const auto found =
            std::ranges::find_if(underWay_, [&](const auto& work) { return work->key == key; });
        return found == underWay_.end() ? nullptr : *found;
    }

    /// Meanwhile the work's progress shows as the job's own, and the job can be cancelled.
    void waitFor(const Work& work, const Job& job, std::unique_lock<std::mutex>& lock) {
        while (!ended_.wait_for(lock, std::chrono::milliseconds(10), [&] { return work.ended; })) {
            const double fraction = work.fraction;
            const std::string stage = work.stage;
            lock.unlock();
            job.report(fraction, stage);
            lock.lock();
        }
    }

    Job sharingProgress(const Job& job, Work& work) {
        return {job.stop, [this, &job, &work](double fraction, std::string_view stage) {
                    if (job.onProgress)
                        job.onProgress(fraction, stage);
                    const std::lock_guard lock(mutex_);
                    work.fraction = fraction;
                    work.stage = stage;
                }};
    }

    void end(const std::shared_ptr<Work>& work) {
        work->ended = true;
        underWay_.remove(work);
        ended_.notify_all();
    }

    void remember(const Key& key, const Result& value) {
        entries_.push_front({key, value, weigh_ ? weigh_(*value) : 1});
        std::size_t total = entries_.front().weight;
        auto kept = std::next(entries_.begin());
        for (; kept != entries_.end() && total + kept->weight <= budget_; ++kept)
            total += kept->weight;
        entries_.erase(kept, entries_.end());
    }

    std::size_t budget_;
    Weigh weigh_;
    std::mutex mutex_;
    std::condition_variable ended_;
    std::list<Entry> entries_; ///< the last used first
    std::list<std::shared_ptr<Work>> underWay_;
};

} // namespace p3m
