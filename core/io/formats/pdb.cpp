// PDB, and PQR, which holds charge and radius in place of occupancy and temperature factor.
//
// MODEL, END or a new CRYST1 starts a frame, and a cell holds until the next. If the first cell follows the
// first ENDMDL, each cell belongs to the model before it. Only the first alternate location is kept, and
// symmetry mates are not made.
#include "core/io/format.h"
#include "core/io/formats/pdb_bonds.h"
#include "core/io/formats/pdb_record.h"
#include "core/io/input/bookmarks.h"
#include "core/io/rows/serial_numbers.h"
#include "core/io/rows/type_list.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

namespace p3m::io {
namespace {

/// Other formats begin their rows with "atom" too, and go on with a name.
bool hasNameForSerial(std::string_view line) {
    const Fields words = wordsOf(line);
    return words.size() > 1 && words[0] == "atom" && isLetter(words[1][0]);
}

Fields firstAtomRecords(const InputFile& file) {
    Fields records;
    for (const std::string_view line : file.headLines())
        if (records.size() < 200 && pdbRecordOf(line) == PdbRecord::atom && !hasNameForSerial(line))
            records.push_back(line);
    return records;
}

bool isPqr(const InputFile& file) {
    const bool namedSo = file.extension() == ".pqr";
    bool twoDecimals = true;
    bool allOccupancies = true;
    bool negative = false;
    std::size_t sound = 0;
    Fields scratch;
    const Fields records = firstAtomRecords(file);
    for (const std::string_view line : records) {
        const PdbAtom atom = splitPqrAtom(line, scratch);
        if (countNumbers({atom.numbers.begin(), atom.numbers.end()}) < 5)
            continue;
        const double value = numberIn(atom.numbers[3]).value_or(0);
        ++sound;
        twoDecimals = twoDecimals && decimalsOf(atom.numbers[3]) == 2 && decimalsOf(atom.numbers[4]) == 2;
        allOccupancies = allOccupancies && (value == 0 || value == 1);
        negative = negative || value < 0;
    }
    if (2 * sound <= records.size())
        return false;
    if (twoDecimals) // as in a PDB file, whose occupancy column people also use for other things
        return namedSo ? !allOccupancies : negative && file.extension() != ".pdb";
    return namedSo || negative || (!allOccupancies && file.extension() != ".pdb");
}

bool isPdb(const InputFile& file) {
    const Fields records = firstAtomRecords(file);
    const bool namedSo = isOneOf(file.extension(), {".pdb", ".ent", ".pqr"});
    if (records.empty()) // a long header may fill the head
        return !file.headLines().empty() &&
               isOneOf(fixedField(file.headLines()[0], 0, 6), {"header", "remark", "cryst1"}) &&
               (namedSo || file.headLines()[0].starts_with("HEADER"));
    Fields scratch;
    return std::ranges::any_of(records, [&](std::string_view line) {
        return !splitPdbAtom(line, scratch).numbers[2].empty() || (namedSo && line.starts_with("ATOM  "));
    });
}

bool hasStrayStart(std::string_view line) {
    const std::string_view start = trimmed(line).substr(0, 16);
    return !start.empty() && !isLetter(start[0]) && start[0] != '#' &&
           (start.find("ATOM ") != std::string_view::npos || start.find("HETATM") != std::string_view::npos);
}

template <bool hasCharges>
class PdbReader final : public FrameReader {
public:
    bool skim(Stream& stream, std::size_t index) override {
        TextReader text(stream);
        const Place start = stream.place();
        std::size_t atoms = 0;
        bool begun = false;
        bool connected = false;
        const bool closed = walkFrame(text, [&](PdbRecord record) {
            begun = record == PdbRecord::other ? begun : record != PdbRecord::end;
            connected = connected || (record == PdbRecord::other && isPdbConnection(text.line()));
            if (record == PdbRecord::cell)
                cells_.add(text.lineStart());
            if (record == PdbRecord::atom && ++atoms > limits::particles)
                text.fail("no more atoms than the limit of " + std::to_string(limits::particles));
        });
        const bool endsModel = closed && startsWithWord(trimmed(text.line()), "endmdl");
        if (index == 0) {
            firstCount_ = atoms;
            if (connected || connectionsFollow(stream.branch(stream.place()))) {
                Stream again = stream.branch(start);
                molecules_ = readPdbBonds(again, atoms);
            }
        } else if (!closed && begun && atoms < firstCount_) {
            text.failAtEnd("more atoms");
        }
        const auto trailing =
            endsModel && (index == 0 ? !cells_.lastBefore(stream.place().offset) : cellsTrail_)
                ? passTrailingCell(text)
                : std::nullopt;
        if (trailing)
            cells_.add(*trailing);
        if (index == 0)
            cellsTrail_ = trailing.has_value();
        return atoms > 0;
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        TextReader text(stream);
        Frame frame;
        TypeList types;
        Fields scratch;
        char keptLocation = ' ';
        std::size_t alternates = 0;
        walkFrame(text, [&](PdbRecord record) {
            if (record != PdbRecord::atom)
                return;
            const PdbAtom atom =
                hasCharges ? splitPqrAtom(text.line(), scratch) : splitPdbAtom(text.line(), scratch);
            if (isOtherLocation(atom, keptLocation)) {
                ++alternates;
                return;
            }
            if (atom.numbers[2].empty() || (!text.lineIsEnded() && atom.numbers[3].empty() &&
                                            decimalsOf(atom.numbers[2]) < decimalsOf(atom.numbers[0])))
                text.fail(hasCharges ? "an atom with x, y, z, charge and radius"
                                     : "an atom with x, y and z in columns 31 to 54");
            frame.positions.push_back({text.coordinate(atom.numbers[0]), text.coordinate(atom.numbers[1]),
                                       text.coordinate(atom.numbers[2])});
            if (hasCharges)
                frame.charges.push_back(text.charge(atom.numbers[3]));
            appendSerial(frame, atom.serial);
            types.append(frame, atom.name, atom.element);
        });
        if (frame.positions.size() == firstCount_)
            frame.molecules = molecules_;
        if (alternates > 0)
            frame.warnings.push_back("Of atoms with alternate locations, only location " +
                                     std::string(1, keptLocation) + " is kept, which leaves out " +
                                     std::to_string(alternates) + " of the records.");
        if (cellsTrail_)
            passTrailingCell(text);
        if (const auto place = cells_.lastBefore(stream.place().offset)) {
            stream.seek(*place);
            text.nextLine();
            frame.cell = readPdbCell(text);
            if (const std::string_view group = pdbSpaceGroupOf(text.line()); frame.cell && !group.empty())
                frame.warnings.push_back(
                    "The file names the space group " + inQuotes(printable(group)) +
                    ". Only the atoms that it lists are used, without their symmetry mates.");
        }
        return frame;
    }

private:
    /// Visits the records of one frame. False if only the end of the file closes it.
    template <class Visit>
    static bool walkFrame(TextReader& text, const Visit& visit) {
        bool hasAtoms = false;
        bool hasCell = false;
        while (text.nextLine()) {
            const PdbRecord record = pdbRecordOf(text.line());
            // Unknown records are skipped, but an atom behind stray characters must not vanish.
            if (record == PdbRecord::other && hasStrayStart(text.line()))
                text.fail("a record's name at the start of the line");
            if (hasAtoms && record == PdbRecord::end)
                return true;
            if (hasAtoms && (record == PdbRecord::model || (record == PdbRecord::cell && hasCell))) {
                text.unread();
                return true;
            }
            hasAtoms = hasAtoms || record == PdbRecord::atom;
            hasCell = hasCell || record == PdbRecord::cell;
            visit(record);
        }
        return false;
    }

    /// Moves past a CRYST1 record that stands between the end of a model and the next one, if there is one.
    static std::optional<Place> passTrailingCell(TextReader& text) {
        const Place end = text.stream().place();
        while (text.nextLine()) {
            const PdbRecord record = pdbRecordOf(text.line());
            if (record == PdbRecord::cell)
                return text.lineStart();
            if (record != PdbRecord::other)
                break;
        }
        text.stream().seek(end);
        return std::nullopt;
    }

    static bool connectionsFollow(Stream stream) {
        TextReader text(stream);
        return text.nextFilledLine() && isPdbConnection(text.line());
    }

    /// A letter or digit in column 17 may also belong to a long name, but then the occupancy is no fraction.
    static bool isOtherLocation(const PdbAtom& atom, char& kept) {
        if (!isLetter(atom.alternateLocation) && !isDigit(atom.alternateLocation))
            return false;
        const double occupancy = numberIn(atom.numbers[3]).value_or(1);
        if (occupancy <= 0 || occupancy >= 1)
            return false;
        if (kept == ' ')
            kept = atom.alternateLocation;
        return atom.alternateLocation != kept;
    }

    Bookmarks cells_;
    std::size_t firstCount_ = 0; ///< this and the next two are set by skimming the first frame
    bool cellsTrail_ = false;    ///< each model is followed by its cell
    std::shared_ptr<const Molecules> molecules_;
};

constexpr std::string_view pdbExclusions = "pairs one or two bonds apart, as the usual force fields do";

} // namespace

extern const Format pqrFormat{.name = "PQR",
                              .recognises = isPqr,
                              .open = openReader<PdbReader<true>>,
                              .units = UnitSystem::real,
                              .assumedExclusions = pdbExclusions};
extern const Format pdbFormat{.name = "PDB",
                              .recognises = isPdb,
                              .open = openReader<PdbReader<false>>,
                              .units = UnitSystem::real,
                              .assumedExclusions = pdbExclusions};

} // namespace p3m::io
