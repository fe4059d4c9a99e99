// The data file of LAMMPS: a title, a header of counts and bounds, then named sections.
#include "core/io/format.h"
#include "core/io/formats/lammps_atom_style.h"
#include "core/io/rows/cell_text.h"
#include "core/io/rows/row_collector.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// A line as its leading numbers and the lower-case words after them: "0 10" and "xlo xhi".
struct DataLine {
    Fields numbers;
    std::string keyword;

    explicit DataLine(std::string_view line) {
        for (const std::string_view word : wordsOf(before(line, '#'))) {
            if (keyword.empty() && !isLabel(word))
                numbers.push_back(word);
            else
                keyword += (keyword.empty() ? "" : " ") + lowerCase(word);
        }
    }
};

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
        return std::ranges::count(vectors_, Vec3{}) > 0 ? std::nullopt
                                                        : cellFromVectors(vectors_, origin_, where_);
    }

private:
    std::array<Vec3, 3> vectors_;
    Vec3 origin_;
    std::string where_;
};

class LammpsDataReader final : public FrameReader {
public:
    LammpsDataReader(Stream& stream, const ReadOptions& options) {
        TextReader text(stream);
        readUpToAtoms(text);
        if (atoms_.count == 0)
            text.fail("a number of atoms above zero before this section");
        columns_ =
            options.columns.empty() ? atomStyleColumns(text, atoms_) : columnsFromOption(options.columns);
    }

    std::optional<UnitSystem> statedUnits() const override { return units_; }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        TextReader text(stream);
        const Place start = stream.place();
        RowCollector rows(columns_, Frame{box_.cell()}, atoms_.count);
        Fields fields;
        for (std::size_t row = 0; row < atoms_.count; ++row) {
            text.requireParticleRow(row, atoms_.count);
            splitAtomRow(text, columns_.count, fields);
            if (fields.size() < 3)
                text.fail("particle " + std::to_string(row + 1) + " of " + std::to_string(atoms_.count));
            rows.add(text, fields);
        }
        if (text.nextRow() && numberIn(text.words()[0]))
            text.fail("the end of the Atoms section after " + std::to_string(atoms_.count) + " atoms");
        Frame frame = rows.finish(stream.file().name());
        stream.seek(start);
        if (!columns_.allowsMore) // as those of --columns do
            checkInferredCharges(text, atoms_, frame);
        for (std::size_t type = 0; type < frame.typeNames.size(); ++type)
            if (const auto label = labels_.find(frame.typeNames[type]); label != labels_.end())
                frame.typeAliases[type] = label->second;
        return frame;
    }

private:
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
                return;
            }
            if (line.numbers.empty() && !line.keyword.empty() && atoms_.count > 0)
                section = line.keyword;
            else if (line.numbers.size() == 1 && section == "atom type labels" && !line.keyword.empty())
                labels_[std::string(line.numbers[0])] = printable(text.words()[1]);
            else if (!line.numbers.empty())
                takeHeaderLine(text, line);
        }
    }

    void takeHeaderLine(const TextReader& text, const DataLine& line) {
        if (line.keyword == "atoms")
            atoms_.count = text.particleCount(line.numbers[0]);
        else if (line.keyword == "atom types")
            atoms_.types = text.integer(line.numbers[0], "the number of atom types");
        else if (line.keyword == "bonds")
            atoms_.hasBonds = text.integer(line.numbers[0], "the number of bonds") > 0;
        else
            box_.take(text, line);
    }

    AtomsSection atoms_;
    DataBox box_;
    Columns columns_;
    std::map<std::string, std::string> labels_;
    std::optional<UnitSystem> units_;
};

} // namespace

extern const Format lammpsDataFormat{.name = "LAMMPS data",
                                     .recognises = isLammpsData,
                                     .open = openReader<LammpsDataReader>,
                                     .singleFrame = true,
                                     .keyedById = true};

} // namespace p3m::io
