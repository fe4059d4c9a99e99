// The data file of LAMMPS: a title, a header of counts and bounds, then named sections.
//
// As in LAMMPS, the line after a section's name is skipped, and a tilt line makes the box triclinic even if
// it holds zeros. Bonds that are damaged, or too dense to follow, are ignored with a warning. Those of atom
// style template are not read.
#include "core/io/formats/lammps_data.h"

#include "core/io/format.h"
#include "core/io/formats/lammps_atom_style.h"
#include "core/io/formats/lammps_sections.h"
#include "core/io/rows/cell_text.h"
#include "core/io/rows/row_collector.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// write_data ends its title with "units = real".
std::optional<UnitSystem> unitsInDataTitle(std::string_view title) {
    std::string spaced = lowerCase(title);
    std::ranges::replace_if(
        spaced, [](char letter) { return !isLetter(letter); }, ' ');
    const Fields words = wordsOf(spaced);
    for (std::size_t at = 0; at + 1 < words.size(); ++at)
        if (words[at] == "units" &&
            isOneOf(words[at + 1], {"lj", "real", "metal", "si", "cgs", "electron", "micro", "nano"}))
            return parseUnitSystem(words[at + 1]);
    return std::nullopt;
}

/// A hub or a dense network has so many chains of up to three bonds that listing their ends would stall.
bool hasTooManyChains(const std::vector<Bond>& bonds, std::size_t atoms) {
    std::vector<double> bondCounts(atoms);
    for (const Bond& bond : bonds)
        for (const std::uint32_t atom : bond)
            ++bondCounts[atom];
    double chains = 0;
    for (const Bond& bond : bonds)
        chains += (bondCounts[bond[0]] + 1) * (bondCounts[bond[1]] + 1);
    return chains > std::max(1e8, 100.0 * static_cast<double>(atoms));
}

class DataBox {
public:
    void take(const TextReader& text, const DataLine& line) {
        static const Fields keywords{"xlo xhi", "ylo yhi", "zlo zhi",  "avec",
                                     "bvec",    "cvec",    "xy xz yz", "abc origin"};
        const auto kind =
            static_cast<std::size_t>(std::ranges::find(keywords, line.keyword) - keywords.begin());
        if (kind == keywords.size())
            return;
        if (line.numbers.size() != (kind < 3 ? 2 : 3))
            text.fail((kind < 3 ? "two numbers before " : "three numbers before ") + line.keyword);
        where_ = text.where();
        if (kind < 3) {
            origin_[kind] = text.coordinate(line.numbers[0]);
            vectors_[kind][kind] = text.coordinate(line.numbers[1]) - origin_[kind];
            if (!(vectors_[kind][kind] > 0))
                text.fail("a lower bound of the box, then a higher one");
            return;
        }
        listsTilt_ = true;
        const Vec3 numbers = text.position(line.numbers, 0);
        if (kind < 6) {
            vectors_[kind - 3] = numbers;
        } else if (kind == 6) {
            vectors_[1].x = numbers.x;
            vectors_[2].x = numbers.y;
            vectors_[2].y = numbers.z;
        } else {
            origin_ = numbers;
        }
    }

    std::optional<Cell> cell() const {
        if (std::ranges::count(vectors_, Vec3{}) > 0)
            return std::nullopt;
        const auto cell = cellFromVectors(vectors_, origin_, where_);
        return cell && listsTilt_ && !cell->hasTiltFactors() ? cell->withTiltFactors() : cell;
    }

private:
    std::array<Vec3, 3> vectors_;
    Vec3 origin_;
    bool listsTilt_ = false;
    std::string where_;
};

class LammpsDataReader final : public FrameReader {
public:
    LammpsDataReader(Stream& stream, const ReadOptions& options)
        : LammpsDataReader(stream, LammpsDataHints{.columns = options.columns}) {}

    LammpsDataReader(Stream& stream, const LammpsDataHints& hints) {
        TextReader text(stream);
        readUpToAtoms(text);
        if (atoms_.count == 0)
            text.fail("a number of atoms above zero before this section");
        skipLegend(text);
        if (!hints.atomStyle.empty())
            atoms_.styleComment = hints.atomStyle;
        if (!hints.wantsAngles)
            counts_.angles = 0;
        if (!hints.wantsDihedrals)
            counts_.dihedrals = 0;
        const Fields names = hints.columns.empty() ? atomStyleColumns(text, atoms_)
                                                   : Fields(hints.columns.begin(), hints.columns.end());
        columns_ = hints.columns.empty() ? columnsNamed(names) : columnsFromOption(hints.columns);
        if (const auto molecule = std::ranges::find(names, "mol"); molecule != names.end())
            moleculeColumn_ = molecule - names.begin();
        hasTemplates_ = std::ranges::count(names, "templateindex") > 0;
        if (idsAreZero(text))
            columns_.id = Columns::none;
    }

    std::optional<UnitSystem> statedUnits() const override { return units_; }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        LammpsData data = readAll(stream);
        if (auto& bonds = data.topology.bonds) {
            constexpr std::array<double, 3> defaultSpecialBonds{0, 0, 0};
            auto exclusions = exclusionsAlongBonds(*bonds, atoms_.count, defaultSpecialBonds);
            data.frame.molecules =
                std::make_shared<Molecules>(Molecules{std::move(*bonds), std::move(exclusions)});
        }
        return std::move(data.frame);
    }

    LammpsData readAll(Stream& stream) const {
        TextReader text(stream);
        const Place start = stream.place();
        LammpsData data{.topology = beforeAtoms_};
        Frame& frame = data.frame;
        readAtoms(text, data);
        const Place end = stream.place();
        stream.seek(start);
        if (!columns_.allowsMore) // as those of --columns do
            checkInferredCharges(text, atoms_, frame);
        for (std::size_t type = 0; type < frame.typeNames.size(); ++type)
            if (const auto label = labels_.find(frame.typeNames[type]); label != labels_.end())
                frame.typeAliases[type] = label->second;

        stream.seek(end);
        if (counts_.bonds == 0 && moleculeColumn_ != Columns::none && !hasTemplates_)
            data.topology.bonds.emplace();
        try {
            readBondedSections(text, frame.ids.empty() ? BondedCounts() : counts_, frame, data.topology);
        } catch (const InputError& fault) { // the charges are whole, and the absolute errors need no more
            data.topology.bonds.reset();
            frame.warnings.push_back(std::string(fault.what()) + " The bonds are ignored.");
            return data;
        }
        if (counts_.bonds > 0 && !data.topology.bonds && !hasTemplates_)
            frame.warnings.push_back(
                stream.file().name() + " announces bonds, but " +
                (frame.ids.empty() ? "its atoms have no ids." : "has no Bonds section."));
        if (data.topology.bonds && hasTooManyChains(*data.topology.bonds, atoms_.count)) {
            data.topology.bonds.reset();
            frame.warnings.push_back(
                stream.file().name() +
                " is bonded too densely to list its excluded pairs, so its bonds are ignored.");
        }
        return data;
    }

private:
    /// With "atom_modify id no", LAMMPS writes every id as 0. The reader stands before the rows, and stays.
    bool idsAreZero(TextReader& text) const {
        const Place start = text.stream().place();
        std::size_t zeros = 0;
        while (zeros < atoms_.count && text.nextRow() && columns_.id < text.words().size() &&
               text.words()[columns_.id] == "0")
            ++zeros;
        text.stream().seek(start);
        return zeros > 1 && zeros == atoms_.count;
    }

    void readAtoms(TextReader& text, LammpsData& data) const {
        RowCollector rows(columns_, Frame{box_.cell()}, atoms_.count);
        std::vector<std::array<std::int64_t, 2>> idsAndMolecules;
        Fields fields;
        for (std::size_t row = 0; row < atoms_.count; ++row) {
            text.requireParticleRow(row, atoms_.count);
            splitAtomRow(text, columns_.count, fields);
            if (fields.size() < 3)
                text.fail("particle " + std::to_string(row + 1) + " of " + std::to_string(atoms_.count));
            rows.add(text, fields);
            if (moleculeColumn_ != Columns::none)
                idsAndMolecules.push_back(
                    {columns_.id == Columns::none ? 0 : integerIn(fields[columns_.id]).value_or(0),
                     integerIn(fields[moleculeColumn_]).value_or(0)});
        }
        if (text.nextRow() && numberIn(text.words()[0]))
            text.fail("the end of the Atoms section after " + std::to_string(atoms_.count) + " atoms");
        text.unread();
        data.frame = rows.finish(text.stream().file().name());
        if (columns_.id != Columns::none && !std::ranges::is_sorted(idsAndMolecules))
            std::ranges::sort(idsAndMolecules);
        for (const auto& idAndMolecule : idsAndMolecules)
            data.topology.moleculeIds.push_back(idAndMolecule[1]);
    }

    void readUpToAtoms(TextReader& text) {
        std::string section;
        for (bool isTitle = true;; isTitle = false) {
            if (!text.nextFilledLine())
                text.failAtEnd("an Atoms section");
            if (!units_ && section.empty())
                units_ = unitsInDataTitle(text.line());
            const DataLine line(text.line());
            if (line.numbers.empty() && line.keyword == "atoms" && !isTitle) {
                atoms_.styleComment = after(text.line(), '#');
                atoms_.hasBonds = counts_.bonds > 0;
                return;
            }
            if (line.isHeading() && atoms_.count > 0) {
                section = line.keyword;
                if (!readCoefficients(text, line, beforeAtoms_) && section == "atom type labels")
                    skipLegend(text);
            } else if (line.numbers.size() == 1 && section == "atom type labels" && !line.keyword.empty()) {
                labels_[std::string(line.numbers[0])] = printable(text.words()[1]);
            } else if (!line.numbers.empty()) {
                takeHeaderLine(text, line);
            }
        }
    }

    void takeHeaderLine(const TextReader& text, const DataLine& line) {
        if (line.keyword == "atoms")
            atoms_.count = text.particleCount(line.numbers[0]);
        else if (line.keyword == "atom types")
            atoms_.types = text.integer(line.numbers[0], "the number of atom types");
        else if (line.keyword == "bonds")
            counts_.bonds = text.integer(line.numbers[0], "the number of bonds");
        else if (line.keyword == "angles")
            counts_.angles = integerIn(line.numbers[0]).value_or(0);
        else if (line.keyword == "dihedrals")
            counts_.dihedrals = integerIn(line.numbers[0]).value_or(0);
        else
            box_.take(text, line);
    }

    AtomsSection atoms_;
    DataBox box_;
    BondedCounts counts_;
    LammpsTopology beforeAtoms_;
    Columns columns_;
    std::size_t moleculeColumn_ = Columns::none;
    bool hasTemplates_ = false; ///< the bonds are in molecule files
    std::map<std::string, std::string> labels_;
    std::optional<UnitSystem> units_;
};

} // namespace

bool isLammpsData(const InputFile& file) {
    bool counted = false;
    bool confirmed = false;
    for (std::size_t at = 0; at < std::min<std::size_t>(file.headLines().size(), 500); ++at) {
        const DataLine line(file.headLines()[at]);
        counted = counted || (line.keyword == "atoms" && line.numbers.size() == 1);
        confirmed = confirmed || isOneOf(line.keyword, {"xlo xhi", "avec", "atom types"}) ||
                    (line.keyword == "atoms" && line.numbers.empty());
    }
    return counted && confirmed;
}

LammpsHeader readLammpsHeader(const InputFile& file, const Job& job) {
    Stream stream(file, job);
    TextReader text(stream);
    text.nextLine(); // the title
    DataBox box;
    std::size_t atoms = 0;
    while (text.nextFilledLine()) {
        const DataLine line(text.line());
        if (line.isHeading())
            break;
        if (line.keyword == "atoms")
            atoms = text.particleCount(line.numbers[0]);
        else
            box.take(text, line);
    }
    return {box.cell(), atoms};
}

LammpsData readLammpsData(const InputFile& file, const LammpsDataHints& hints, const Job& job) {
    Stream stream(file, job, {}, "Reading");
    return LammpsDataReader(stream, hints).readAll(stream);
}

extern const Format lammpsDataFormat{.name = "LAMMPS data",
                                     .recognises = isLammpsData,
                                     .open = openReader<LammpsDataReader>,
                                     .singleFrame = true,
                                     .keyedById = true};

} // namespace p3m::io
