// XYZ and extended XYZ: a count, a comment line, and a row for each particle.
//
// In extended XYZ the charges are the first column of charge, charges, q, partial_charges or initial_charges
// that is not all zero. Ids that repeat are dropped. In plain XYZ, more than five columns need names.
#include "core/io/format.h"
#include "core/io/formats/extxyz_header.h"
#include "core/io/formats/table_layout.h"
#include "core/io/rows/cell_text.h"
#include "core/io/rows/row_collector.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// A count alone, or followed by a remark without numbers: "600 atoms".
bool isXyzCount(std::string_view line) {
    const Fields words = wordsOf(before(line, '#'));
    return !words.empty() && std::ranges::all_of(words[0], isDigit) &&
           (words.size() == 1 || (words.size() == 2 && isOneOf(words[1], {"atoms", "particles"})));
}

bool looksLikeXyzRow(std::string_view line) {
    return (countNumbers(wordsOf(line)) >= 3 || bestSplitOf(line).numbers >= 3) &&
           line.find_first_of("=:") == std::string_view::npos;
}

bool isFreeText(std::string_view line) {
    return !looksLikeXyzRow(line) &&
           (countNumbers(wordsOf(line)) == 0 || line.find_first_of("=:") != std::string_view::npos);
}

/// Where the count stands among the lines of the head. A few title lines may come first.
std::optional<std::size_t> xyzCountLine(const InputFile& file) {
    const auto& lines = file.headLines();
    std::size_t titles = 0;
    for (std::size_t at = 0; at < lines.size() && titles <= 3; ++at) {
        if (isXyzCount(lines[at]))
            return at;
        if (lines[at].empty() || lines[at].starts_with('#'))
            continue;
        if (countNumbers(wordsOf(lines[at])) >= 3)
            break;
        ++titles;
    }
    return std::nullopt;
}

/// The first few filled lines after the count.
Fields linesAfterXyzCount(const InputFile& file, std::size_t countLine) {
    Fields lines;
    for (std::size_t at = countLine + 1; at < file.headLines().size() && lines.size() < 2; ++at)
        if (!file.headLines()[at].empty())
            lines.push_back(file.headLines()[at]);
    return lines;
}

bool isExtendedXyz(const InputFile& file) {
    const auto countLine = xyzCountLine(file);
    const Fields lines = countLine ? linesAfterXyzCount(file, *countLine) : Fields();
    return !lines.empty() && isExtxyzHeader(lines[0]);
}

bool isPlainXyz(const InputFile& file) {
    const auto countLine = xyzCountLine(file);
    if (!countLine)
        return false;
    const Fields lines = linesAfterXyzCount(file, *countLine);
    if (file.extension() == ".xyz")
        return true;
    if (lines.empty() || !looksLikeXyzRow(lines.back()))
        return false;
    // Rows of numbers straight after a count are a table.
    const TableRow comment = bestSplitOf(file.headLines()[*countLine + 1]);
    return comment.numbers < comment.fields.size() || comment.numbers != bestSplitOf(lines.back()).numbers;
}

std::optional<Columns> columnsInComment(std::string_view line) {
    for (const char separator : {' ', ',', ';'})
        if (Columns columns = columnsNamed(headerNames(line, separator)); columns.hasPositions())
            return columns;
    return std::nullopt;
}

class XyzReader final : public FrameReader {
public:
    XyzReader(Stream& stream, const ReadOptions& options) {
        if (!options.columns.empty())
            givenColumns_ = columnsFromOption(options.columns);
        TextReader text(stream);
        for (std::size_t titles = xyzCountLine(stream.file()).value_or(0); titles > 0; --titles)
            text.nextLine();
    }

    bool skim(Stream& stream, std::size_t /*index*/) override {
        TextReader text(stream);
        if (!text.nextRow())
            return false;
        const std::size_t count = readCountAndComment(text);
        text.skipParticleRows(count);
        // A count that is too small must not pass for a shorter frame.
        const Place end = stream.place();
        if (text.nextRow() && countNumbers(text.words()) >= 3)
            text.fail("the end of the frame after " + std::to_string(count) + " particles");
        stream.seek(end);
        return true;
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        TextReader text(stream);
        text.requireRow("the number of particles");
        const std::size_t count = readCountAndComment(text);
        Frame frame;
        std::optional<Columns> columns;
        if (isExtxyzHeader(text.line())) {
            columns = readExtxyzHeader(text, frame);
        } else {
            frame.cell = cellInComment(text.line());
            columns = columnsInComment(text.line());
        }
        if (count == 0)
            return frame;
        const bool declared = isExtxyzHeader(text.line()) && columns;
        text.requireParticleRow(0, count);
        const TableRow row = countNumbers(wordsOf(text.line())) >= 3 ? TableRow{} : bestSplitOf(text.line());
        const char separator = row.numbers >= 3 ? row.separator : ' ';
        const Fields first = separator == ' ' ? wordsOf(text.line()) : row.fields;
        if (givenColumns_) {
            columns = givenColumns_;
            frame.warnings.clear();
        } else if (!declared && (!columns || columns->count != first.size())) {
            columns = usualColumns(text, first, frame);
        }
        text.unread();
        return readRows(text, *columns, frame, count, separator);
    }

private:
    /// Of several columns of charges, the first that is not all zero counts.
    static Frame readRows(TextReader& text, Columns columns, const Frame& header, std::size_t count,
                          char separator) {
        const Place start = text.stream().place();
        const auto readWith = [&](std::size_t chargeColumn) {
            text.stream().seek(start);
            columns.charge = chargeColumn;
            RowCollector rows(columns, header, count);
            rows.addRows(text, count, separator);
            return rows.finish(text.stream().file().name());
        };
        if (columns.chargeChoices.size() < 2)
            return readWith(columns.charge);
        Frame frame;
        std::string used;
        std::string all;
        for (const auto& [name, column] : columns.chargeChoices) {
            all += (all.empty() ? "" : ", ") + name;
            if (std::ranges::all_of(frame.charges, [](double charge) { return charge == 0; })) {
                frame = readWith(column);
                used = name;
            }
        }
        frame.warnings.push_back("The file has several columns of charges: " + all + ". Column " +
                                 std::to_string(columns.charge + 1) + ", " + used +
                                 ", is used; --columns chooses another.");
        return frame;
    }

    /// Starts on the count, and ends on the comment.
    static std::size_t readCountAndComment(TextReader& text) {
        if (!isXyzCount(text.line()))
            text.fail("the number of particles");
        const std::size_t count = text.particleCount(wordsOf(before(text.line(), '#'))[0]);
        text.requireLine("a comment line");
        if (text.line().empty() && count > 0) { // the comment, unless an empty row has slipped in before it
            const Place blank = text.lineStart();
            if (!text.nextFilledLine() || !(isExtxyzHeader(text.line()) || isFreeText(text.line()))) {
                text.stream().seek(blank);
                text.nextLine();
            }
        }
        return count;
    }

    /// A species, x, y, z and perhaps a charge. The species may be absent.
    static Columns usualColumns(const TextReader& text, const Fields& first, Frame& frame) {
        if (first.size() < 3)
            text.fail("a species and three coordinates");
        const bool hasSpecies = !numberIn(first[0]) || (first.size() > 3 && integerIn(first[0]));
        const std::size_t x = hasSpecies ? 1 : 0;
        Columns columns{std::max(first.size(), x + 3)};
        columns.position = {x, x + 1, x + 2};
        if (hasSpecies)
            columns.type = 0;
        if (first.size() > x + 2 && !numberIn(first[x]) && numberIn(first.back()))
            askForColumns(text, "expected a species and three coordinates, found other columns",
                          "id,type,x,y,z,q");
        if (first.size() == x + 4 && !isLabel(first.back()))
            columns.charge = x + 3;
        else if (first.size() > x + 3)
            frame.warnings.emplace_back("The columns after x, y and z have no names and are ignored. If one "
                                        "holds the charge, name it with --columns, such as type,x,y,z,q.");
        return columns;
    }

    std::optional<Columns> givenColumns_;
};

} // namespace

extern const Format extendedXyzFormat{"extended XYZ", isExtendedXyz, openReader<XyzReader>};
extern const Format xyzFormat{"XYZ", isPlainXyz, openReader<XyzReader>};

} // namespace p3m::io
