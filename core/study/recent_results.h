#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace p3m {

/// Remembers the results last used, as many as fit a budget and always the newest. Thread-safe. No lock is
/// held while a result is made, so two threads that ask at once may both make it.
template <class Key, class Value>
class RecentResults {
public:
    explicit RecentResults(std::size_t budget) : budget_(budget) {}

    std::shared_ptr<Value> find(const Key& key) {
        const std::lock_guard lock(mutex_);
        const auto found = std::ranges::find(entries_, key, &Entry::key);
        if (found == entries_.end())
            return nullptr;
        entries_.splice(entries_.begin(), entries_, found);
        return found->value;
    }

    /// make() gives a pointer to the value, and weigh(value) its share of the budget.
    template <class Make, class Weigh>
    std::shared_ptr<Value> findOrMake(const Key& key, const Make& make, const Weigh& weigh) {
        if (auto known = find(key))
            return known;
        std::shared_ptr<Value> value = make();
        const std::lock_guard lock(mutex_);
        entries_.remove_if([&](const Entry& entry) { return entry.key == key; });
        entries_.push_front({key, value, weigh(*value)});
        std::size_t used = 0;
        entries_.remove_if(
            [&](const Entry& entry) { return (used += entry.weight) > budget_ && entry.value != value; });
        return value;
    }

    void clear() {
        const std::lock_guard lock(mutex_);
        entries_.clear();
    }

private:
    struct Entry {
        Key key;
        std::shared_ptr<Value> value;
        std::size_t weight;
    };

    std::size_t budget_;
    std::mutex mutex_;
    std::list<Entry> entries_;
};

} // namespace p3m
