#include "core/io/frame_index.h"

#include "core/io/input/fields.h"
#include "core/io/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <limits>

namespace p3m::io {
namespace {

/// The text that ends at an offset, from at most a few lines before.
std::string textBefore(const Stream& stream, std::uint64_t end) {
    const std::size_t length = std::min<std::uint64_t>(end, 1024);
    return std::string(stream.branch({end - length}).peek(length).substr(0, length));
}

/// The words of the last few lines, the last first. The text's own first line may be incomplete.
std::vector<Fields> lastLinesOf(std::string_view text, char lineEnd) {
    std::vector<Fields> lines;
    for (const std::string_view line : splitAt(after(text, lineEnd), lineEnd))
        if (!line.empty())
            lines.insert(lines.begin(), wordsOf(line));
    return lines;
}

enum class LastLine { whole, doubtful, cut };

/// Compares the file's last line with the last line of the frame before, and with the rows above it.
LastLine judgeLastLine(const std::vector<Fields>& lines, const std::vector<Fields>& earlierLines) {
    if (lines.empty() || earlierLines.empty() || lines[0].empty() || earlierLines[0].empty() ||
        !numberIn(lines[0].back()))
        return LastLine::whole;
    const Fields& last = lines[0];
    const bool likeTheRowAbove =
        last.size() != earlierLines[0].size() && lines.size() > 1 && lines[1].size() == last.size();
    const Fields& earlier = likeTheRowAbove ? lines[1] : earlierLines[0];
    if (last.size() < earlier.size())
        return countNumbers(last) >= 3 && last[0] == earlier[0] ? LastLine::cut : LastLine::doubtful;
    const std::size_t decimals = decimalsOf(earlier.back());
    if (last.size() > earlier.size() || decimalsOf(last.back()) >= decimals)
        return LastLine::whole;
    const bool fixedDecimals = std::all_of(lines.begin() + 1, lines.end(), [&](const Fields& row) {
        return row.size() != last.size() || decimalsOf(row.back()) == decimals;
    });
    return fixedDecimals || earlier.back().starts_with(last.back()) ? LastLine::cut : LastLine::doubtful;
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
    if (index == 0)
        return reader_.skim(stream, index);
    try {
        if (!reader_.skim(stream, index))
            return false;
        if (!endsInsideLine(stream) || unendedFrameIsWhole(stream))
            return true;
    } catch (const InputError& error) {
        if (dynamic_cast<const CutOff*>(&error) == nullptr && !endsInsideLine(stream))
            throw;
    }
    warn("The last frame of " + file_.name() + " is cut off and was left out; " + std::to_string(index) +
         (index == 1 ? " whole frame remains." : " whole frames remain."));
    return false;
}

bool FrameIndex::endsInsideLine(Stream& stream) const {
    return !file_.headLines().empty() && stream.atEnd() &&
           !textBefore(stream, stream.place().offset).ends_with(file_.lineEnd());
}

// Text without a final line break was either saved so or cut in its last line. Skimming cannot tell which.
bool FrameIndex::unendedFrameIsWhole(const Stream& stream) {
    Stream again = stream.branch(next_);
    reader_.read(again, starts_.size());
    const std::string tail = textBefore(stream, stream.place().offset);
    const std::string earlierTail = textBefore(stream, next_.offset);
    const LastLine last =
        judgeLastLine(lastLinesOf(tail, file_.lineEnd()), lastLinesOf(earlierTail, file_.lineEnd()));
    if (last == LastLine::doubtful)
        warn("The last line of " + file_.name() + " has no line break and may be cut off in a number.");
    return last != LastLine::cut;
}

void FrameIndex::warn(std::string warning) {
    const std::lock_guard lock(mutex_);
    warnings_.push_back(std::move(warning));
}

} // namespace p3m::io
