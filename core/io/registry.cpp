#include "core/io/format.h"

#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {

// The first to recognise a file reads it, so the formats with the clearest marks come first.
// clang-format off
#define P3M_SNAPSHOT_FORMATS(entry) \
    entry(dcdFormat) \
    entry(xtcFormat) \
    entry(trrFormat) \
    entry(gsdFormat) \
    entry(lammpsDumpFormat) \
    entry(extendedXyzFormat) \
    entry(lammpsDataFormat) \
    entry(espressoBlockFormat) \
    entry(pqrFormat) \
    entry(pdbFormat) \
    entry(vtfFormat) \
    entry(groFormat) \
    entry(amberRestartFormat) \
    entry(xyzFormat) \
    entry(tableFormat)

#define P3M_TOPOLOGY_FORMATS(entry) \
    entry(psfTopology) \
    entry(prmtopTopology) \
    entry(gromacsTopology) \
    entry(vsfTopology)
// clang-format on

#define P3M_DECLARE_FORMAT(format) extern const Format format;
#define P3M_DECLARE_TOPOLOGY(format) extern const TopologyFormat format;
#define P3M_FORMAT_ADDRESS(format) &(format),
P3M_SNAPSHOT_FORMATS(P3M_DECLARE_FORMAT)
P3M_TOPOLOGY_FORMATS(P3M_DECLARE_TOPOLOGY)

namespace {

struct UnreadFormat {
    std::string_view mark;
    std::size_t latestStart; ///< the mark starts no further into the file
    std::string_view what;
    std::string_view advice;
    bool isText = false;
};

void refuseUnreadFormat(const InputFile& file) {
    using namespace std::string_view_literals;
    constexpr std::string_view unpack = "Unpack it, or pack it with gzip";
    constexpr std::string_view convert = "Convert it to DCD, XTC or extended XYZ";
    constexpr std::string_view netcdf = "Convert it with cpptraj, to DCD or to a text restart file";
    constexpr std::string_view writeData = "Write a data file with write_data, or a text dump";
    static constexpr auto formats = std::to_array<UnreadFormat>({
        {"\xFD"
         "7zXZ",
         0, "packed with xz", unpack},
        {"BZh", 0, "packed with bzip2", unpack},
        {"\x28\xB5\x2F\xFD", 0, "packed with zstd", unpack},
        {"\x1F\x8B", 0, "packed with gzip twice", "Unpack it once"},
        {"PK\x03\x04", 0, "a zip archive or a spreadsheet", "Unpack it, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", 0, "a spreadsheet", "Save the sheet as CSV"},
        {"ustar", 257, "a tar archive", "Unpack it"},
        {"CDF\x01", 0, "a NetCDF file", netcdf},
        {"CDF\x02", 0, "a NetCDF file", netcdf},
        {"CDF\x05", 0, "a NetCDF file", netcdf},
        {"\x89HDF", 0, "an HDF5 file", convert},
        {"\x93NUMPY", 0, "a NumPy array", "Save it as a table with numpy.savetxt"},
        {"VERSION ", 8, "a GROMACS run input (tpr)",
         "Open the .gro, .xtc or .trr file, with the .top file as --topology"},
        {"\0\x02\x9F\x29"sv, 0, "a GROMACS checkpoint", "Convert it to .gro with gmx trjconv"},
        {"GENERAL INFO", 64, "a TNG trajectory", "Convert it to .xtc with gmx trjconv"},
        {"LammpS RestartT", 0, "a LAMMPS restart file", writeData},
        {"DUMPATOM", 8, "a binary LAMMPS dump", writeData},
        {"DUMPCUSTOM", 8, "a binary LAMMPS dump", writeData},
        {"@<TRIPOS>MOLECULE", 2000, "a MOL2 file", "Convert it to PQR or extended XYZ", true},
        {"\n_atom_site", 1 << 18, "a CIF file", "Convert it to PDB or extended XYZ", true},
        {"<?xml", 0, "an XML file", convert},
        {"version https://git-lfs", 0, "a Git LFS pointer", "Fetch the real file with git lfs pull"},
    });
    for (const UnreadFormat& format : formats)
        if (file.head().substr(0, format.latestStart + format.mark.size()).find(format.mark) !=
                std::string_view::npos &&
            (format.latestStart == 0 || format.isText || file.headLines().empty()))
            throw InputError(file.name() + " is " + std::string(format.what) + ", which cannot be read. " +
                             std::string(format.advice) + ".");
}

} // namespace

const Format& recogniseFormat(const InputFile& file, const std::string& expected) {
    refuseUnreadFormat(file);
    if (const TopologyFormat* topology = recogniseTopology(file))
        throw InputError(file.name() + " is a topology (" + std::string(topology->name) +
                         ") and holds no positions. Open the coordinates, and give this file as --topology.");
    std::string names;
    for (const Format* format : {P3M_SNAPSHOT_FORMATS(P3M_FORMAT_ADDRESS)}) {
        if (format->recognises(file))
            return *format;
        names += (names.empty() ? "" : ", ") + std::string(format->name);
    }
    const auto& lines = file.headLines();
    const auto first = std::ranges::find_if(lines, [](std::string_view line) { return !line.empty(); });
    if (first == lines.end() && (!lines.empty() || file.head().empty()))
        throw InputError(file.name() + ", line 1: expected " + expected + ", found an empty file.");
    throw InputError(file.name() + ", line " + std::to_string(first - lines.begin() + 1) + ": expected " +
                     expected + ", found " +
                     (lines.empty() ? "binary data" : inQuotes(printable(trimmed(*first)))) +
                     ". The snapshot formats are " + names + ".");
}

const TopologyFormat* recogniseTopology(const InputFile& file) {
    for (const TopologyFormat* format : {P3M_TOPOLOGY_FORMATS(P3M_FORMAT_ADDRESS)})
        if (format->recognises(file))
            return format;
    return nullptr;
}

} // namespace p3m::io
