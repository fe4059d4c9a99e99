#pragma once

#include "core/io/input/input_file.h"
#include "core/support/input_error.h"

namespace p3m::io {

/// A point in a file, with the number of lines before it.
struct Place {
    std::uint64_t offset = 0;
    std::int64_t line = 0;
};

/// The file ends too soon. In any frame but the first, that is a warning and no error.
class CutOff : public InputError {
public:
    using InputError::InputError;
};

/// One thread's buffered way through a file. It checks the job whenever it reads.
class Stream {
public:
    /// With a stage, such as "Indexing frames", it also reports its progress.
    Stream(const InputFile& file, Job job, Place start = {}, std::string_view stage = {});

    const InputFile& file() const { return *file_; }
    /// Another stream on the same file and job.
    Stream branch(Place start) const { return {*file_, job_, start}; }
    const Job& job() const { return job_; }
    Place place() const { return place_; }
    void seek(Place place) { place_ = place; }

    /// At least this many bytes, unless the file ends first. They are valid until the next peek.
    std::string_view peek(std::size_t count) {
        const std::uint64_t skipped = place_.offset - bufferOffset_;
        if (place_.offset < bufferOffset_ || skipped > filled_ || filled_ - skipped < count)
            return refill(count);
        return {buffer_.data() + skipped, filled_ - skipped};
    }

    void advance(std::uint64_t bytes, std::int64_t lines = 0) {
        place_.offset += bytes;
        place_.line += lines;
    }

    bool atEnd() { return peek(1).empty(); }

private:
    std::string_view refill(std::size_t count);

    const InputFile* file_;
    Job job_;
    std::string_view stage_;
    Place place_;
    std::vector<char> buffer_;
    std::uint64_t bufferOffset_ = 0;
    std::size_t filled_ = 0;
    std::uint64_t nextReport_ = 0;
};

} // namespace p3m::io
