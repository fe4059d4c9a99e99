#pragma once

#include "core/io/input/binary_reader.h"

#include <map>
#include <optional>

// The file layer of GSD, versions 1 and 2: named arrays, called chunks, and an index of them by frame.
namespace p3m::io {

struct GsdChunk {
    std::uint64_t rows = 0;
    std::uint32_t columns = 0;
    std::uint64_t location = 0;
    std::uint8_t type = 0;

    std::uint64_t bytes() const;
    /// The next value of this chunk's type.
    double readValue(BinaryReader& in) const;
};

using GsdChunks = std::map<std::string, GsdChunk, std::less<>>;

bool isGsd(const InputFile& file);

class GsdFile {
public:
    /// Reads the header and the names, and leaves the stream at the start of the index.
    explicit GsdFile(Stream& stream);

    const std::string& schema() const { return schema_; }
    /// Moves past the index entries of a frame, which may be none. Nothing if no frame is left.
    std::optional<GsdChunks> readChunks(Stream& stream, std::size_t frame) const;

private:
    void readNames(BinaryReader& in, std::uint64_t slots, bool packed);

    std::string schema_;
    std::vector<std::string> names_;
    std::uint64_t indexEnd_ = 0;
};

} // namespace p3m::io
