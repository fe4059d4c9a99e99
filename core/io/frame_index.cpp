#include "core/io/frame_index.h"

#include "core/io/input/fields.h"
#include "core/io/limits.h"

#include <limits>

namespace p3m::io {
namespace {

/// The text that ends at an offset, from at most a few lines before.
std::string textBefore(const Stream& stream, std::uint64_t end) {
    const std::size_t length = std::min<std::uint64_t>(end, 1024);
    return std::string(stream.branch({end - length}).peek(length).substr(0, length));
}

Fields lastLineOf(std::string_view text, char lineEnd) {
    text = cleanedLine(text);
    return wordsOf(text.substr(text.rfind(lineEnd) + 1));
}

} // namespace

FrameIndex::FrameIndex(const InputFile& file, FrameReader& reader, Place firstFrame)
    : file_(file), reader_(reader), next_(firstFrame) {}

std::optional<Place> FrameIndex::find(std::size_t index, const Job& job) {
    std::unique_lock lock(mutex_);
    const auto settled = [&] { return index < starts_.size() || complete_; };
    if (!changed_.wait(lock, job.stop, [&] { return settled() || !skimming_; }))
        throw Cancelled();
    if (!settled()) {
        skimming_ = true;
        lock.unlock();
        std::exception_ptr failure;
        try {
            skimThrough(index, job);
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        skimming_ = false;
        changed_.notify_all();
        if (failure)
            std::rethrow_exception(failure);
    }
    return index < starts_.size() ? std::optional(starts_[index]) : std::nullopt;
}

std::size_t FrameIndex::count(const Job& job) {
    find(std::numeric_limits<std::size_t>::max(), job);
    return knownCount().value_or(0);
}

std::optional<std::size_t> FrameIndex::knownCount() const {
    const std::lock_guard lock(mutex_);
    return complete_ ? std::optional(starts_.size()) : std::nullopt;
}

std::vector<std::string> FrameIndex::warnings() const {
    const std::lock_guard lock(mutex_);
    return warnings_;
}

// Only the skimming thread changes the index, so it reads it without the lock.
void FrameIndex::skimThrough(std::size_t index, const Job& job) {
    Stream stream(file_, job, next_, "Indexing frames");
    while (starts_.size() <= index && !complete_) {
        job.throwIfCancelled();
        const bool found = skimFrame(stream);
        if (found && starts_.size() == limits::frames)
            throw InputError(file_.name() + " has more frames than the limit of " +
                             std::to_string(limits::frames) + ".");
        const bool last = !found || stream.atEnd();
        if (last && warnings_.empty() && file_.bytes().endsEarly())
            warn("The packed data of " + file_.name() +
                 " is cut off, so frames or particles may be missing.");
        const std::lock_guard lock(mutex_);
        if (found)
            starts_.push_back(next_);
        next_ = stream.place();
        complete_ = last;
        changed_.notify_all();
    }
}

bool FrameIndex::skimFrame(Stream& stream) {
    const std::size_t index = starts_.size();
    try {
        if (!reader_.skim(stream, index))
            return false;
        if (index > 0 && !file_.headLines().empty() && stream.atEnd())
            checkUnendedFrame(stream, next_);
        return true;
    } catch (const CutOff&) {
        if (index == 0)
            throw;
        warn("The last frame of " + file_.name() + " is cut off and was left out; " + std::to_string(index) +
             (index == 1 ? " whole frame remains." : " whole frames remain."));
        return false;
    }
}

// Text without a final line break was either saved so or cut in its last line. Skimming cannot tell which.
void FrameIndex::checkUnendedFrame(Stream& stream, Place start) {
    const std::string tail = textBefore(stream, stream.place().offset);
    if (tail.ends_with(file_.lineEnd()))
        return;
    Stream again = stream.branch(start);
    reader_.read(again, starts_.size());
    const std::string earlierTail = textBefore(stream, start.offset);
    const Fields last = lastLineOf(tail, file_.lineEnd());
    const Fields earlier = lastLineOf(earlierTail, file_.lineEnd());
    if (!last.empty() && !earlier.empty() && numberIn(last.back()) &&
        (last.size() < earlier.size() || decimalsOf(last.back()) < decimalsOf(earlier.back())))
        warn("The last line of " + file_.name() + " has no line break and may be cut off in a number.");
}

void FrameIndex::warn(std::string warning) {
    const std::lock_guard lock(mutex_);
    warnings_.push_back(std::move(warning));
}

} // namespace p3m::io
