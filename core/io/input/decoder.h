#pragma once

#include "core/io/input/byte_source.h"

#include <string>

namespace p3m::io {

/// Turns one stream of bytes into another, from the start onwards. A copy carries on from the same point.
class Decoder {
public:
    virtual ~Decoder() = default;

    virtual std::unique_ptr<Decoder> copy() const = 0;
    /// Fills the buffer, unless the stream ends first. Returns how many bytes it gave.
    virtual std::size_t decode(const ByteSource& encoded, std::span<char> buffer, const Job& job) = 0;
    virtual std::uint64_t consumed() const = 0;
    virtual bool endedEarly() const { return false; }
};

std::unique_ptr<Decoder> makeGzipDecoder(const std::string& fileName);
/// From UTF-16 or UTF-32, whose units have 2 or 4 bytes, to UTF-8.
std::unique_ptr<Decoder> makeWideTextDecoder(std::size_t unitBytes, bool bigEndian);

/// Random access to the decoded bytes, through a bounded number of saved decoders.
std::unique_ptr<ByteSource> openDecodedSource(std::unique_ptr<ByteSource> encoded,
                                              std::unique_ptr<Decoder> decoder);

} // namespace p3m::io
