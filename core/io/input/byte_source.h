#pragma once

#include "core/support/job.h"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

namespace p3m::io {

/// Bytes that can be read at any offset, by any thread.
class ByteSource {
public:
    virtual ~ByteSource() = default;

    /// Fills the buffer, unless the bytes end first. Returns how many it gave.
    virtual std::size_t readAt(std::uint64_t offset, std::span<char> buffer, const Job& job) const = 0;
    /// About how far through the file an offset lies, from 0 to 1.
    virtual double fractionAt(std::uint64_t offset) const = 0;
    /// A read has found that a packed stream stops before its end mark.
    virtual bool endsEarly() const { return false; }
};

/// Throws an InputError unless the path is a regular file that can be read.
std::unique_ptr<ByteSource> openFileSource(const std::filesystem::path& path);

} // namespace p3m::io
