#pragma once

#include <map>
#include <mutex>
#include <optional>

namespace p3m::snapshot {

/// Remembers the values of a pure function, for any thread. When it is full it starts afresh.
template <class Key, class Value>
class Memo {
public:
    explicit Memo(std::size_t capacity) : capacity_(capacity) {}

    std::optional<Value> find(const Key& key) const {
        const std::lock_guard lock(mutex_);
        const auto entry = values_.find(key);
        return entry == values_.end() ? std::nullopt : std::optional(entry->second);
    }

    void store(const Key& key, const Value& value) const {
        const std::lock_guard lock(mutex_);
        if (values_.size() >= capacity_)
            values_.clear();
        values_.emplace(key, value);
    }

    /// No lock is held during compute(), so that cancelling one caller never holds up another.
    template <class Compute>
    Value get(const Key& key, const Compute& compute) const {
        if (std::optional<Value> known = find(key))
            return std::move(*known);
        Value value = compute();
        store(key, value);
        return value;
    }

    /// When full, and without what the values own.
    std::size_t bytes() const { return capacity_ * (sizeof(Key) + sizeof(Value) + 4 * sizeof(void*)); }

private:
    std::size_t capacity_;
    mutable std::mutex mutex_;
    mutable std::map<Key, Value> values_;
};

} // namespace p3m::snapshot
