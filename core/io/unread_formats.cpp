#include "core/io/unread_formats.h"

#include "core/io/input/fields.h"
#include "core/io/input/unpacker.h"
#include "core/io/other_programs.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <array>

namespace p3m::io {
namespace {

/// A command ends the advice, with no full stop to be copied with it.
[[noreturn]] void refuseAs(const InputFile& file, std::string_view what, std::string_view advice) {
    throw InputError(file.name() + " is " + std::string(what) + ", which cannot be read. " +
                     std::string(advice));
}

struct MarkedFormat {
    std::string_view mark;
    std::size_t latestStart; ///< the mark starts no further into the file
    std::string_view what;
    std::string_view advice;
    bool isText = false;
};

/// The words of a line of the head, counted from 0. None if the head ends before it.
Fields headWords(const InputFile& file, std::size_t line) {
    return line < file.headLines().size() ? wordsOf(file.headLines()[line]) : Fields();
}

bool areIntegers(std::span<const std::string_view> words) {
    return !words.empty() &&
           std::ranges::all_of(words, [](auto word) { return integerIn(word).has_value(); });
}

bool isVectorLine(const InputFile& file, std::size_t line) {
    const Fields words = headWords(file, line);
    return words.size() == 3 && countNumbers(words) == 3;
}

bool startsWithLabel(const InputFile& file, std::size_t line) {
    const Fields words = headWords(file, line);
    return !words.empty() && isLabel(words[0]);
}

bool hasThreeVectorsFrom(const InputFile& file, std::size_t line) {
    return isVectorLine(file, line) && isVectorLine(file, line + 1) && isVectorLine(file, line + 2);
}

/// A title, a scale, three vectors, perhaps the elements, their counts, and a word such as "Direct".
bool isPoscar(const InputFile& file) {
    const std::size_t counts = startsWithLabel(file, 5) ? 6 : 5;
    return countNumbers(headWords(file, 1)) > 0 && hasThreeVectorsFrom(file, 2) &&
           areIntegers(headWords(file, counts)) && startsWithLabel(file, counts + 1);
}

bool hasTimestepLine(const InputFile& file) {
    return startsWithLabel(file, 2) && sameWord(headWords(file, 2)[0], "timestep");
}

/// A title, two keys, perhaps a timestep and three vectors, and each atom's name on a line above its
/// position.
bool isDlPoly(const InputFile& file) {
    const Fields keys = headWords(file, 1);
    if (keys.size() < 2 || !areIntegers(std::span(keys).first(2)))
        return false;
    std::size_t line = hasTimestepLine(file) ? 3 : 2;
    line += hasThreeVectorsFrom(file, line) ? 3 : 0;
    // Velocities and forces follow if the first key is 1 or 2.
    const auto vectors =
        static_cast<std::size_t>(std::clamp<std::int64_t>(integerIn(keys[0]).value_or(0), 0, 2)) + 1;
    return startsWithLabel(file, line) && isVectorLine(file, line + 1) &&
           startsWithLabel(file, line + 1 + vectors);
}

/// A count, perhaps a box, and rows of number, name, x, y, z, type and the bonded atoms.
bool isTinker(const InputFile& file) {
    const auto isRow = [](const Fields& row) {
        return row.size() >= 6 && integerIn(row[0]) && isLabel(row[1]) &&
               areIntegers(std::span(row).subspan(5));
    };
    const Fields title = headWords(file, 0);
    const std::size_t first = countNumbers(headWords(file, 1)) == headWords(file, 1).size() ? 2 : 1;
    const Fields row = headWords(file, first);
    if (title.empty() || !integerIn(title[0]) || !isRow(row) || row[0] != "1")
        return false;
    if (isOneOf(file.extension(), {".txyz", ".arc"}))
        return true;
    const std::int64_t partner = row.size() > 6 ? integerIn(row[6]).value_or(0) : 0;
    const Fields other =
        partner > 1 ? headWords(file, first + static_cast<std::size_t>(partner) - 1) : Fields();
    return isRow(other) && std::find(other.begin() + 6, other.end(), "1") != other.end();
}

bool isGromos(const InputFile& file) {
    const auto hasBlock = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::any_of(file.headLines(),
                                   [&](std::string_view line) { return isOneOf(line, names); });
    };
    return hasBlock({"title"}) && hasBlock({"end"}) &&
           hasBlock({"position", "positionred", "soluteatom", "physicalconstants"});
}

/// A title, thirty counts or a few more in the format 12I6, and the atoms' names.
bool isOldPrmtop(const InputFile& file) {
    const auto isFullLine = [&](std::size_t line) {
        return areIntegers(headWords(file, line)) && file.headLines()[line].size() == 72;
    };
    return isFullLine(1) && isFullLine(2) && areIntegers(headWords(file, 3)) && !headWords(file, 4).empty() &&
           !numberIn(headWords(file, 4)[0]);
}

/// A block "data_NAME" of tags such as "_cell_length_a", or "_cell.length_a" for macromolecules.
void refuseCif(const InputFile& file) {
    const auto& lines = file.headLines();
    const auto block = std::ranges::find_if(lines, [](auto line) { return line.starts_with("data_"); });
    const auto tag =
        std::find_if(block, lines.end(), [](auto line) { return trimmed(line).starts_with('_'); });
    if (tag == lines.end())
        return;
    if (wordsOf(*tag)[0].find('.') != std::string_view::npos)
        refuseAs(file, "an mmCIF file", "Convert it with Gemmi: gemmi convert --from=mmcif FILE out.pdb");
    refuseAs(file, "a CIF file", "Convert it with ASE: ase convert -i cif FILE out.extxyz");
}

/// These are read, but as runs (core/engines), and so they come here only from the wrong option.
void refuseRunFile(const InputFile& file) {
    const std::string_view head = file.head().substr(0, 400);
    const auto refuse = [&](const std::string& what) {
        throw InputError(
            file.name() + " is " + what +
            ", which describes a whole run. Open it as the run, and give other positions as --snapshot.");
    };
    if (file.headLines().empty() && head.substr(0, 16).find("VERSION ") != std::string_view::npos)
        refuse("a GROMACS run input (tpr)");
    if (head.starts_with("<?xml") && head.find("<System ") != std::string_view::npos)
        refuse("an OpenMM System");
    if (head.starts_with("<?xml") && head.find("<State ") != std::string_view::npos)
        throw InputError(file.name() +
                         " is an OpenMM State. Open its System, and give this file as --snapshot.");
}

} // namespace

void refuseMarkedFormat(const InputFile& file) {
    using namespace std::string_view_literals;
    refuseRunFile(file);
    if (const auto way = wayForOtherProgram(file))
        throw InputError(*way);
    refuseCif(file);
    constexpr std::string_view binary2txt = "Convert it with a tool of LAMMPS: binary2txt FILE";
    static constexpr auto formats = std::to_array<MarkedFormat>({
        {"\x1F\x8B", 0, "packed twice", "Unpack it once."},
        {"PK\x03\x04", 0, "a zip archive or a spreadsheet", "Unpack it, or save the sheet as CSV."},
        {"\xD0\xCF\x11\xE0", 0, "a spreadsheet", "Save the sheet as CSV."},
        {"ustar", 257, "a tar archive", "Unpack it."},
        {"\x89HDF", 0, "an HDF5 file",
         "Convert it to DCD, XTC or extended XYZ: MDTraj's mdconvert reads its own .h5 files. "
         "If it is NetCDF-4: nccopy -k 64-bit-offset FILE out.nc"},
        {"\x93NUMPY", 0, "a NumPy array", "Save it as a table with numpy.savetxt."},
        {"- of UlmASE-Trajectory", 0, "a trajectory of ASE",
         "Convert it with ASE: ase convert -i traj FILE out.extxyz"},
        {"\0\x02\x9F\x29"sv, 0, "a GROMACS checkpoint",
         "Convert it with GROMACS: gmx trjconv -f FILE.cpt -o out.trr"},
        {"GENERAL INFO", 64, "a TNG trajectory",
         "Convert it with GROMACS: gmx trjconv -f FILE.tng -o out.xtc"},
        {"LammpS RestartT", 0, "a LAMMPS restart file",
         "Convert it with LAMMPS: lmp -restart2data FILE out.data"},
        {"DUMPATOM", 8, "a binary LAMMPS dump", binary2txt},
        {"DUMPCUSTOM", 8, "a binary LAMMPS dump", binary2txt},
        {"@<TRIPOS>MOLECULE", 2000, "a MOL2 file",
         "Convert it with Open Babel: obabel -imol2 FILE -O out.pqr", true},
        {"%BLOCK LATTICE_", 2000, "a CASTEP cell file",
         "Convert it with ASE: ase convert -i castep-cell FILE out.extxyz", true},
        {"\n#keyword:", 400, "a V_Sim file", "Convert it with ASE: ase convert -i v-sim FILE out.extxyz",
         true},
        {"%FLAG ATOMIC_COORDS_NUM_LIST", 2000, "an AMOEBA restart file of Amber",
         "Convert it with ParmEd: python3 -c \"import parmed.amber as a; old = a.BeemanRestart('FILE'); "
         "new = a.Rst7(natom=old.natom); new.coordinates = old.coordinates; new.box = old.box; "
         "new.write('out.rst7')\"",
         true},
        {"#$LABELS step", 200, "a NAMD cell file (xsc)", "Open the .coor file beside it.", true},
        {"<?xml", 0, "an XML file other than OpenMM's System or State",
         "Convert it to DCD, XTC or extended XYZ."},
        {"version https://git-lfs", 0, "a Git LFS pointer", "Fetch the real file: git lfs pull"},
    });
    for (const MarkedFormat& format : formats)
        if (file.head().substr(0, format.latestStart + format.mark.size()).find(format.mark) !=
                std::string_view::npos &&
            (format.latestStart == 0 || format.isText || file.headLines().empty()))
            refuseAs(file, format.what, format.advice);
    if (packingOf(file.head()) != nullptr)
        refuseAs(file, "packed twice", "Unpack it once.");
}

void refuseLookalikeFormat(const InputFile& file) {
    const auto withAse = [](const std::string& format) {
        return "Convert it with ASE: ase convert -i " + format + " FILE out.extxyz";
    };
    // ASE's column of DL_POLY labels is blank where an atom is named as its element, which spoils the rows.
    if (isDlPoly(file))
        refuseAs(file, "a DL_POLY file",
                 hasTimestepLine(file)
                     ? withAse("dlp-history") + " --arrays numbers,positions,initial_charges"
                     : withAse("dlp4") + " --arrays numbers,positions");
    // As a POSCAR file, an XDATCAR file would give only its first frame.
    if (isPoscar(file))
        refuseAs(
            file, "a VASP file",
            withAse(file.head().find("configuration=") == std::string_view::npos ? "vasp" : "vasp-xdatcar"));
    if (isTinker(file))
        refuseAs(file, "a Tinker file",
                 "Convert it with MDAnalysis: python3 -c \"import MDAnalysis as m; "
                 "m.Universe('FILE', format='TXYZ').atoms.write('out.pdb', frames='all')\"");
    if (isGromos(file))
        refuseAs(
            file, "a GROMOS file",
            "GROMACS converts coordinates, but makes a wrong cell of a GENBOX block, so then give --box. "
            "The name must end in .g96: gmx editconf -f FILE.g96 -o out.gro");
    if (isOldPrmtop(file))
        refuseAs(file, "an Amber topology in the old layout, without %FLAG",
                 "Convert it with ParmEd: python3 -c \"import parmed.amber as a; "
                 "a.AmberFormat('FILE').write_parm('out.prmtop')\"");
}

} // namespace p3m::io
