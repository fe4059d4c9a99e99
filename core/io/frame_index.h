#pragma once

#include "core/io/format.h"

#include <condition_variable>
#include <deque>
#include <mutex>

namespace p3m::io {

/// Where the frames of a file start, found on demand. One thread skims at a time, and others wait only
/// until it has passed the frame that they want.
class FrameIndex {
public:
    FrameIndex(const InputFile& file, FrameReader& reader, Place firstFrame);

    /// Nothing if the file has no such frame.
    std::optional<Place> find(std::size_t index, const Job& job);
    std::size_t count(const Job& job);
    std::optional<std::size_t> knownCount() const;
    std::vector<std::string> warnings() const;

private:
    void skimThrough(std::size_t index, const Job& job);
    bool skimFrame(Stream& stream);
    bool endsInsideLine(Stream& stream) const;
    bool unendedFrameIsWhole(const Stream& stream);
    void warn(std::string warning);

    const InputFile& file_;
    FrameReader& reader_;
    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Place> starts_;
    Place next_;
    bool skimming_ = false;
    bool complete_ = false;
    std::vector<std::string> warnings_;
};

} // namespace p3m::io
