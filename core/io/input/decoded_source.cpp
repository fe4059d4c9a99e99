#include "core/io/input/decoder.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>
#include <vector>

namespace p3m::io {
namespace {

class DecodedSource final : public ByteSource {
public:
    DecodedSource(std::unique_ptr<ByteSource> encoded, std::unique_ptr<Decoder> decoder)
        : encoded_(std::move(encoded)) {
        checkpoints_.emplace(0, std::move(decoder));
    }

    std::size_t readAt(std::uint64_t offset, std::span<char> buffer, const Job& job) const override {
        Cursor cursor = takeCursor(offset);
        std::vector<char> skipped(std::min(offset - cursor.offset, step));
        bool more = true;
        while (more && cursor.offset < offset) {
            const auto piece = std::span(skipped).first(std::min(offset - cursor.offset, step));
            more = advance(cursor, piece, job) == piece.size();
        }
        const std::size_t count = more ? advance(cursor, buffer, job) : 0;
        putBack(std::move(cursor));
        return count;
    }

    double fractionAt(std::uint64_t offset) const override {
        return encoded_->fractionAt(
            static_cast<std::uint64_t>(static_cast<double>(offset) * encodedPerByte_));
    }

    bool endsEarly() const override { return endsEarly_ || encoded_->endsEarly(); }

private:
    struct Cursor {
        std::uint64_t offset = 0;
        std::unique_ptr<Decoder> decoder;
    };

    static constexpr std::uint64_t step = 1 << 18;
    static constexpr std::size_t mostCheckpoints = 1024; // of 40 kB each for gzip
    static constexpr std::size_t mostIdleCursors = 4;

    Cursor takeCursor(std::uint64_t offset) const {
        const std::lock_guard lock(mutex_);
        const auto checkpoint = std::prev(checkpoints_.upper_bound(offset));
        auto best = idle_.end();
        for (auto cursor = idle_.begin(); cursor != idle_.end(); ++cursor)
            if (cursor->offset <= offset &&
                cursor->offset >= (best == idle_.end() ? checkpoint->first : best->offset))
                best = cursor;
        if (best == idle_.end())
            return {checkpoint->first, checkpoint->second->copy()};
        Cursor taken = std::move(*best);
        idle_.erase(best);
        return taken;
    }

    void putBack(Cursor cursor) const {
        const std::lock_guard lock(mutex_);
        if (idle_.size() == mostIdleCursors)
            idle_.erase(idle_.begin());
        idle_.push_back(std::move(cursor));
    }

    std::size_t advance(Cursor& cursor, std::span<char> buffer, const Job& job) const {
        job.throwIfCancelled();
        const std::size_t count = cursor.decoder->decode(*encoded_, buffer, job);
        cursor.offset += count;
        if (cursor.decoder->endedEarly())
            endsEarly_ = true;
        const std::lock_guard lock(mutex_);
        if (cursor.offset >= checkpoints_.rbegin()->first + spacing_)
            addCheckpoint(cursor);
        return count;
    }

    void addCheckpoint(const Cursor& cursor) const {
        if (checkpoints_.size() == mostCheckpoints) {
            std::erase_if(checkpoints_, [index = 0](const auto&) mutable { return index++ % 2 == 1; });
            spacing_ *= 2;
        }
        checkpoints_.emplace(cursor.offset, cursor.decoder->copy());
        encodedPerByte_ =
            static_cast<double>(cursor.decoder->consumed()) / static_cast<double>(cursor.offset);
    }

    std::unique_ptr<ByteSource> encoded_;
    mutable std::mutex mutex_;
    mutable std::map<std::uint64_t, std::unique_ptr<Decoder>> checkpoints_;
    mutable std::vector<Cursor> idle_;
    mutable std::uint64_t spacing_ = step;
    mutable std::atomic<double> encodedPerByte_ = 0;
    mutable std::atomic<bool> endsEarly_ = false;
};

} // namespace

std::unique_ptr<ByteSource> openDecodedSource(std::unique_ptr<ByteSource> encoded,
                                              std::unique_ptr<Decoder> decoder) {
    return std::make_unique<DecodedSource>(std::move(encoded), std::move(decoder));
}

} // namespace p3m::io
