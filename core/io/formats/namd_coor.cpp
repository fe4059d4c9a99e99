// NAMD's binary coordinates: a 32-bit count, then three doubles for each atom. The cell is in the xsc file
// of the same name.
#include "core/io/formats/namd_coor.h"

#include "core/io/format.h"
#include "core/io/input/binary_reader.h"
#include "core/io/input/text_reader.h"
#include "core/io/rows/cell_text.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

namespace p3m::io {
namespace {

/// The format has no mark, but its count must match the file's length.
std::optional<std::endian> namdOrderOf(const InputFile& file, const Job& job) {
    if (file.head().size() < 4 || !file.headLines().empty())
        return std::nullopt;
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        const std::uint64_t count = decodeNumber<std::uint32_t>(file.head().data(), order);
        std::array<char, 2> last{};
        if (count >= 1 && count <= limits::particles &&
            file.bytes().readAt(4 + 24 * count - 1, last, job) == 1)
            return order;
    }
    return std::nullopt;
}

bool isNamdCoor(const InputFile& file) {
    return file.headLines().empty() && !file.head().empty() &&
           (file.extension() == ".coor" || namdOrderOf(file, {}));
}

/// run.xsc for run.coor and run.coor.gz, and run.xsc.old for run.coor.old.
std::filesystem::path xscBeside(std::filesystem::path path) {
    std::string name = path.filename().string();
    const std::size_t at = name.rfind(".coor");
    if (at == std::string::npos)
        return path.replace_extension(".xsc");
    std::error_code error;
    path.replace_filename(name.replace(at, 5, ".xsc"));
    return std::filesystem::exists(path, error) || name.ends_with(".old")
               ? path
               : path.replace_filename(name.substr(0, at + 4));
}

class NamdCoorReader final : public FrameReader {
public:
    explicit NamdCoorReader(Stream& stream) : xsc_(xscBeside(stream.file().path())) {
        if (isOneOf(stream.file().extension(), {".vel", ".force"}))
            throw InputError(stream.file().name() +
                             " holds NAMD's velocities or forces. Open the .coor file.");
        std::error_code error;
        hasXsc_ = xsc_ != stream.file().path() && std::filesystem::exists(xsc_, error);
    }

    std::vector<std::filesystem::path> companions() const override {
        return hasXsc_ ? std::vector{xsc_} : std::vector<std::filesystem::path>();
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        BinaryReader in(stream, namdOrderOf(stream.file(), stream.job()).value_or(std::endian::little));
        Frame frame;
        std::generate_n(std::back_inserter(frame.positions), in.particleCount(),
                        [&] { return in.vector(8); });
        if (!stream.atEnd())
            in.fail("the end of the file after " + std::to_string(frame.positions.size()) + " atoms", "more");
        if (hasXsc_)
            frame.cell = readXscCell(xsc_, stream.job());
        else
            frame.warnings.push_back("NAMD keeps the cell in " + xsc_.filename().string() +
                                     ", which is not beside " + stream.file().name() + ".");
        return frame;
    }

private:
    std::filesystem::path xsc_;
    bool hasXsc_ = false;
};

} // namespace

// The step, the three vectors and the cell's centre. An axis that is not periodic has no vector.
std::optional<Cell> readXscCell(const std::filesystem::path& path, const Job& job) {
    const InputFile file(path, job);
    Stream stream(file, job);
    TextReader text(stream);
    for (const std::string_view line : file.headLines())
        if (startsWithWord(line, "#$labels") && lowerCase(line).find("c_z") == std::string::npos)
            return std::nullopt;
    constexpr std::string_view expected = "the step, three cell vectors and the origin";
    text.requireRow(expected);
    const Fields& fields = text.words(13);
    if (fields.size() < 13)
        text.fail(expected);
    const std::array vectors{text.position(fields, 1), text.position(fields, 4), text.position(fields, 7)};
    return cellFromVectors(vectors, text.position(fields, 10) - (vectors[0] + vectors[1] + vectors[2]) / 2,
                           text.where());
}

extern const Format namdCoorFormat{.name = "NAMD coor",
                                   .recognises = isNamdCoor,
                                   .open = openReader<NamdCoorReader>,
                                   .units = UnitSystem::real,
                                   .singleFrame = true};

} // namespace p3m::io
