#pragma once

#include "core/io/input/stream.h"

#include <algorithm>
#include <deque>
#include <mutex>
#include <optional>

namespace p3m::io {

/// Places that later frames depend on, such as a cell that holds until the next is given.
/// The skimming thread adds them while others look them up.
class Bookmarks {
public:
    /// A place that is already passed, as after a cancelled skim, is ignored.
    void add(Place place) {
        const std::lock_guard lock(mutex_);
        if (places_.empty() || places_.back().offset < place.offset)
            places_.push_back(place);
    }

    std::optional<Place> lastBefore(std::uint64_t offset) const {
        const std::lock_guard lock(mutex_);
        const auto next = std::ranges::lower_bound(places_, offset, {}, &Place::offset);
        return next == places_.begin() ? std::nullopt : std::optional(*std::prev(next));
    }

private:
    mutable std::mutex mutex_;
    std::deque<Place> places_;
};

} // namespace p3m::io
