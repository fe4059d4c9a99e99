// The XTC trajectory of GROMACS: big-endian frames of a box and packed positions.
#include "core/io/format.h"
#include "core/io/formats/xtc_packing.h"
#include "core/io/rows/cell_text.h"
#include "core/support/number_text.h"

namespace p3m::io {
namespace {

constexpr std::int32_t xtcMagic = 1995;
constexpr std::int32_t largeXtcMagic = 2023; ///< its frames count their bytes in 64 bits
constexpr std::size_t mostUnpackedXtcAtoms = 9;

bool isXtc(const InputFile& file) {
    const auto magic =
        file.head().size() < 4 ? 0 : decodeNumber<std::int32_t>(file.head().data(), std::endian::big);
    return magic == xtcMagic || magic == largeXtcMagic;
}

struct XtcHeader {
    std::size_t count = 0;
    std::array<Vec3, 3> box;
    std::optional<XtcPacking> packing;
};

XtcHeader readXtcHeader(BinaryReader& in) {
    const auto integer = [&] { return in.read<std::int32_t>(); };
    const std::int32_t magic = integer();
    if (magic != xtcMagic && magic != largeXtcMagic)
        in.fail("1995 for the mark of an XTC frame", std::to_string(magic));
    XtcHeader header{in.particleCount()};
    in.skip(8); // step and time
    header.box = {in.vector(4), in.vector(4), in.vector(4)};
    in.require(static_cast<std::int64_t>(header.count), "the number of atoms");
    if (header.count <= mostUnpackedXtcAtoms)
        return header;
    XtcPacking packing{in.read<float>()};
    if (!(packing.precision > 0) || !std::isfinite(packing.precision))
        in.fail("a positive precision", formatNumber(packing.precision));
    std::ranges::generate(packing.lowest, integer);
    std::ranges::generate(packing.highest, integer);
    packing.stepBits = integer();
    packing.bytes = magic == xtcMagic ? in.read<std::uint32_t>() : in.read<std::uint64_t>();
    if (packing.bytes > 16 * header.count + 64 || packing.bytes < header.count / 4)
        in.fail("a packed size that fits " + std::to_string(header.count) + " atoms",
                std::to_string(packing.bytes) + " bytes");
    header.packing = packing;
    return header;
}

class XtcReader final : public FrameReader {
public:
    bool skim(Stream& stream, std::size_t /*index*/) override {
        if (stream.atEnd())
            return false;
        BinaryReader in(stream, std::endian::big);
        const XtcHeader header = readXtcHeader(in);
        in.skip(header.packing ? (header.packing->bytes + 3) / 4 * 4 : 12 * header.count);
        return true;
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        BinaryReader in(stream, std::endian::big);
        const XtcHeader header = readXtcHeader(in);
        Frame frame{cellFromVectors(header.box, {}, in.where())};
        if (header.packing)
            frame.positions = unpackXtcPositions(in, *header.packing, header.count);
        else
            std::generate_n(std::back_inserter(frame.positions), header.count, [&] { return in.vector(4); });
        return frame;
    }
};

} // namespace

extern const Format xtcFormat{"XTC", isXtc, openReader<XtcReader>, UnitSystem::gromacs};

} // namespace p3m::io
