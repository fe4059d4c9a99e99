#include "core/io/formats/gsd_file.h"

#include "core/io/input/fields.h"
#include "core/io/limits.h"

namespace p3m::io {
namespace {

constexpr std::uint64_t gsdMagic = 0x65DF65DF65DF65DF;
constexpr std::size_t gsdNameBytes = 64;
constexpr std::size_t gsdEntryBytes = 32;
constexpr std::size_t mostGsdNames = 65536;
constexpr std::uint64_t largestGsdSize = std::uint64_t{1} << 50;
/// By type, from 1: four unsigned and four signed integers, float, double and character.
constexpr std::array<std::uint64_t, 12> gsdTypeBytes{0, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 1};

std::uint64_t readGsdSize(BinaryReader& in) {
    const auto size = in.read<std::uint64_t>();
    if (size > largestGsdSize)
        in.fail("a size or a place in the file", std::to_string(size));
    return size;
}

} // namespace

std::uint64_t GsdChunk::bytes() const {
    return rows * columns * gsdTypeBytes[type];
}

double GsdChunk::readValue(BinaryReader& in) const {
    switch (type) {
    case 2:
        return in.read<std::uint16_t>();
    case 3:
        return in.read<std::uint32_t>();
    case 4:
        return static_cast<double>(in.read<std::uint64_t>());
    case 5:
        return in.read<std::int8_t>();
    case 6:
        return in.read<std::int16_t>();
    case 7:
        return in.read<std::int32_t>();
    case 8:
        return static_cast<double>(in.read<std::int64_t>());
    case 9:
    case 10:
        return in.real(gsdTypeBytes[type]);
    default:
        return in.read<std::uint8_t>();
    }
}

bool isGsd(const InputFile& file) {
    return file.head().size() >= 8 &&
           decodeNumber<std::uint64_t>(file.head().data(), std::endian::little) == gsdMagic;
}

GsdFile::GsdFile(Stream& stream) {
    BinaryReader in(stream, std::endian::little);
    in.skip(8);
    const std::uint64_t indexStart = readGsdSize(in);
    indexEnd_ = indexStart + readGsdSize(in) * gsdEntryBytes;
    const std::uint64_t namesStart = readGsdSize(in);
    const std::uint64_t nameSlots = readGsdSize(in);
    in.skip(4); // the schema's version
    const std::uint32_t version = in.read<std::uint32_t>() >> 16;
    if (version > 2)
        in.fail("GSD version 1 or 2", "version " + std::to_string(version));
    in.skip(gsdNameBytes); // the application
    schema_ = before(in.bytes(gsdNameBytes), '\0');
    stream.seek({namesStart});
    readNames(in, std::min<std::uint64_t>(nameSlots, mostGsdNames), version == 2);
    stream.seek({indexStart});
}

// Version 1 gives each name a slot, and version 2 packs them.
void GsdFile::readNames(BinaryReader& in, std::uint64_t slots, bool packed) {
    std::string_view block = in.bytes(slots * gsdNameBytes);
    while (!block.empty() && block[0] != '\0' && names_.size() < mostGsdNames) {
        names_.emplace_back(before(packed ? block : block.substr(0, gsdNameBytes), '\0'));
        block.remove_prefix(std::min(block.size(), packed ? names_.back().size() + 1 : gsdNameBytes));
    }
}

std::optional<GsdChunks> GsdFile::readChunks(Stream& stream, std::size_t frame) const {
    BinaryReader in(stream, std::endian::little);
    GsdChunks chunks;
    while (stream.place().offset < indexEnd_) {
        const Place entry = stream.place();
        const std::uint64_t entryFrame = readGsdSize(in);
        GsdChunk chunk;
        chunk.rows = readGsdSize(in);
        chunk.location = readGsdSize(in);
        if (chunk.location == 0) { // the unused rest of the index
            stream.seek(entry);
            break;
        }
        if (entryFrame < frame || entryFrame > frame + limits::emptyGsdFrames)
            in.fail("frame " + std::to_string(frame) + " or the next in the index",
                    "frame " + std::to_string(entryFrame));
        if (entryFrame > frame) {
            stream.seek(entry);
            return chunks;
        }
        chunk.columns = in.read<std::uint32_t>();
        const auto name = in.read<std::uint16_t>();
        chunk.type = in.read<std::uint8_t>();
        in.skip(1);
        if (name >= names_.size() || chunk.type == 0 || chunk.type >= gsdTypeBytes.size() ||
            (chunk.columns != 0 && chunk.rows > largestGsdSize / chunk.columns))
            in.fail("an index entry with a known name, type and size", "a damaged one");
        chunks[names_[name]] = chunk;
    }
    return chunks.empty() ? std::nullopt : std::optional(chunks);
}

} // namespace p3m::io
