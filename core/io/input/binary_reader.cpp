#include "core/io/input/binary_reader.h"

#include "core/support/limits.h"

namespace p3m::io {

std::string_view BinaryReader::bytes(std::size_t count) {
    lastRead_ = stream_->place().offset;
    const std::string_view available = stream_->peek(count);
    if (available.size() < count)
        failAtEnd(count);
    stream_->advance(count);
    return available.substr(0, count);
}

void BinaryReader::skip(std::uint64_t count) {
    if (count == 0)
        return;
    lastRead_ = stream_->place().offset;
    stream_->advance(count - 1);
    if (stream_->atEnd())
        failAtEnd(count);
    stream_->advance(1);
}

std::size_t BinaryReader::particleCount() {
    const auto count = read<std::int32_t>();
    if (count < 1 || count > limits::particles)
        fail("a number of particles from 1 to the limit of " + std::to_string(limits::particles),
             std::to_string(count));
    return static_cast<std::size_t>(count);
}

void BinaryReader::require(std::int64_t value, std::string_view what) {
    if (const auto found = read<std::int32_t>(); found != value)
        fail(std::to_string(value) + " for " + std::string(what), std::to_string(found));
}

std::string BinaryReader::where() const {
    return stream_->file().name() + ", byte " + std::to_string(lastRead_);
}

void BinaryReader::fail(std::string_view expected, const std::string& found) const {
    throw InputError(where() + ": expected " + std::string(expected) + ", found " + found + ".");
}

void BinaryReader::failAtEnd(std::uint64_t count) const {
    throw CutOff(where() + ": expected " + std::to_string(count) + " more bytes, found the end of the file.");
}

} // namespace p3m::io
