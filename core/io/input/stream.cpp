#include "core/io/input/stream.h"

#include <algorithm>
#include <cstring>

namespace p3m::io {

Stream::Stream(const InputFile& file, Job job, Place start, std::string_view stage)
    : file_(&file), job_(std::move(job)), stage_(stage), place_(start), buffer_(1 << 12) {}

std::string_view Stream::refill(std::size_t count) {
    job_.throwIfCancelled();
    if (!stage_.empty() && place_.offset >= nextReport_) {
        job_.report(file_->bytes().fractionAt(place_.offset), stage_);
        nextReport_ = place_.offset + (1 << 20);
    }
    std::size_t kept = 0;
    if (place_.offset >= bufferOffset_ && place_.offset - bufferOffset_ < filled_) {
        kept = filled_ - (place_.offset - bufferOffset_);
        std::memmove(buffer_.data(), buffer_.data() + filled_ - kept, kept);
    }
    if (filled_ == buffer_.size() && filled_ < 1 << 16) // larger reads pay only for longer frames
        buffer_.resize(2 * filled_);
    bufferOffset_ = place_.offset;
    filled_ = kept;
    // The buffer grows with the bytes that are really there, never to a size that the file only claims.
    do {
        if (filled_ == buffer_.size())
            buffer_.resize(2 * filled_);
        filled_ += file_->bytes().readAt(bufferOffset_ + filled_, std::span(buffer_).subspan(filled_), job_);
    } while (filled_ < count && filled_ == buffer_.size());
    return {buffer_.data(), filled_};
}

} // namespace p3m::io
