// The TRR trajectory of GROMACS: big-endian frames of box, positions, velocities and forces, each optional.
#include "core/io/format.h"
#include "core/io/input/binary_reader.h"
#include "core/io/rows/cell_text.h"

namespace p3m::io {
namespace {

constexpr std::int32_t trrMagic = 1993;

bool isTrr(const InputFile& file) {
    return file.head().size() >= 4 &&
           decodeNumber<std::int32_t>(file.head().data(), std::endian::big) == trrMagic;
}

/// The sizes are in bytes, and 0 for what a frame lacks.
struct TrrHeader {
    std::uint64_t box = 0;
    std::uint64_t tensors = 0; ///< virial and pressure
    std::uint64_t positions = 0;
    std::uint64_t rest = 0; ///< velocities and forces
    std::size_t count = 0;
    std::size_t realBytes = 4;
};

TrrHeader readTrrHeader(BinaryReader& in) {
    const auto size = [&] { return std::uint64_t{in.read<std::uint32_t>()}; };
    in.require(trrMagic, "the mark of a TRR frame");
    in.skip(4);
    in.skip((size() + 3) / 4 * 4); // "GMX_trn_file"
    in.skip(8);
    TrrHeader header;
    header.box = size();
    header.tensors = size() + size();
    in.skip(8);
    header.positions = size();
    const std::uint64_t velocities = size();
    const std::uint64_t forces = size();
    header.rest = velocities + forces;
    header.count = in.particleCount();
    header.realBytes = header.box != 0
                           ? header.box / 9
                           : std::max({header.positions, velocities, forces}) / (3 * header.count);
    const auto fits = [&](std::uint64_t bytes, std::uint64_t reals) {
        return bytes == 0 || bytes == reals * header.realBytes;
    };
    if ((header.realBytes != 4 && header.realBytes != 8) || !fits(header.box, 9) ||
        !fits(header.positions, 3 * header.count))
        in.fail("block sizes that fit " + std::to_string(header.count) + " atoms", "others");
    in.skip(8 + 2 * header.realBytes); // step, energy count, time and λ
    return header;
}

/// Stops after the header of the next frame that has positions.
std::optional<TrrHeader> findTrrPositions(Stream& stream, BinaryReader& in) {
    while (!stream.atEnd()) {
        const TrrHeader header = readTrrHeader(in);
        if (header.positions != 0)
            return header;
        in.skip(header.box + header.tensors + header.rest);
    }
    return std::nullopt;
}

class TrrReader final : public FrameReader {
public:
    bool skim(Stream& stream, std::size_t /*index*/) override {
        BinaryReader in(stream, std::endian::big);
        const auto header = findTrrPositions(stream, in);
        if (header)
            in.skip(header->box + header->tensors + header->positions + header->rest);
        return header.has_value();
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        BinaryReader in(stream, std::endian::big);
        const TrrHeader header = findTrrPositions(stream, in).value_or(TrrHeader{});
        const auto vector = [&] { return in.vector(header.realBytes); };
        Frame frame;
        if (header.box != 0) {
            const std::array box{vector(), vector(), vector()};
            frame.cell = cellFromVectors(box, {}, in.where());
        }
        in.skip(header.tensors);
        std::generate_n(std::back_inserter(frame.positions), header.count, vector);
        return frame;
    }
};

} // namespace

extern const Format trrFormat{"TRR", isTrr, openReader<TrrReader>, UnitSystem::gromacs};

} // namespace p3m::io
