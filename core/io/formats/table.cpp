// Tables and CSV: title lines, perhaps a header that names the columns, and a row for each particle.
#include "core/io/format.h"
#include "core/io/rows/cell_text.h"
#include "core/io/rows/row_collector.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

constexpr std::string_view tableSeparators = ";,|\t ";

bool isTableComment(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \t\"");
    return first != std::string_view::npos &&
           std::string_view("#%!@").find(line[first]) != std::string_view::npos;
}

/// Also what a spreadsheet makes of an empty row, and a rule under a header.
bool isEmptyTableRow(std::string_view line) {
    return line.find_first_not_of(";,|\t \"-=+:") == std::string_view::npos;
}

void splitTableRow(std::string_view line, char separator, Fields& fields) {
    splitDelimited(separator == ' ' ? before(line, '#') : line, separator, fields);
}

std::size_t widthOfTableRow(const Fields& fields) {
    return std::find_if(fields.rbegin(), fields.rend(), [](auto field) { return !field.empty(); }).base() -
           fields.begin();
}

struct TableRow {
    char separator = ' ';
    Fields fields;
    std::size_t numbers = 0;
};

/// The line, split in the way that gives the most numbers.
TableRow bestSplitOf(std::string_view line) {
    TableRow best;
    for (const char separator : tableSeparators) {
        TableRow row{separator};
        splitTableRow(line, separator, row.fields);
        if (separator == ' ')
            partJoinedNumbers(row.fields);
        row.numbers = countNumbers(row.fields);
        if (row.numbers > best.numbers)
            best = std::move(row);
    }
    best.fields.resize(widthOfTableRow(best.fields));
    return best;
}

/// What the head of the file shows of a table.
struct TableLayout {
    std::size_t firstLine = 0; ///< of the rows
    TableRow firstRow;
    std::optional<Columns> header;
};

std::optional<Columns> tableHeaderFor(std::string_view line, const TableRow& row) {
    // A header in a comment may have its own separator.
    for (const char separator : row.separator + std::string(tableSeparators)) {
        Fields names = headerNames(line, separator);
        names.resize(widthOfTableRow(names));
        Columns columns = columnsNamed(names);
        const bool fits = separator == row.separator || names.size() == row.fields.size();
        if (columns.hasPositions() && fits && (!isTableComment(line) || names.size() == row.fields.size()))
            return columns;
    }
    return std::nullopt;
}

std::optional<TableLayout> findTableLayout(const InputFile& file) {
    constexpr std::size_t headerReach = 8;
    const auto& lines = file.headLines();
    for (std::size_t at = 0; at < std::min<std::size_t>(lines.size(), 2000); ++at) {
        if (isTableComment(lines[at]))
            continue;
        TableLayout layout{at, bestSplitOf(lines[at])};
        const TableRow& row = layout.firstRow;
        if (row.numbers < 3 || (row.numbers < row.fields.size() && cellInComment(lines[at])))
            continue;
        for (std::size_t back = 1; back <= std::min(at, headerReach) && !layout.header; ++back)
            layout.header = tableHeaderFor(lines[at - back], row);
        const auto filled = std::ranges::count_if(row.fields, [](auto field) { return !field.empty(); });
        if (layout.header || 2 * row.numbers > static_cast<std::size_t>(filled))
            return layout;
    }
    return std::nullopt;
}

class TableReader final : public FrameReader {
public:
    TableReader(Stream& stream, const ReadOptions& options) {
        const TableLayout layout = findTableLayout(stream.file()).value_or(TableLayout{});
        separator_ = layout.firstRow.separator;
        TextReader text(stream);
        for (std::size_t line = 0; line < layout.firstLine; ++line) {
            text.nextLine();
            takeTitle(text);
            const TableRow row = bestSplitOf(text.line());
            // A damaged first row must not pass for a title.
            if (!isTableComment(text.line()) && row.numbers >= 2 && numberIn(row.fields[0]) &&
                row.fields.size() + 1 >= layout.firstRow.fields.size())
                text.fail("a row of " + std::to_string(layout.firstRow.fields.size()) + " columns");
        }
        text.nextLine();
        // Tabs that only align columns leave empty fields that no header accounts for.
        TableRow row = layout.firstRow;
        if (separator_ == '\t' && std::ranges::count(row.fields, "") > 0 &&
            (!layout.header || layout.header->count != row.fields.size()))
            std::erase(row.fields, "");
        columns_ =
            options.columns.empty() ? chooseColumns(text, layout, row) : columnsFromOption(options.columns);
        text.unread();
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        TextReader text(stream);
        RowCollector rows(columns_, Frame{cellsDiffer_ ? std::nullopt : cell_});
        Fields fields;
        char decimalMark = 0;
        while (text.nextLine()) {
            if (isEmptyTableRow(text.line()) || isTableComment(text.line()))
                continue;
            split(text.line(), fields);
            requireOneDecimalMark(text, fields, decimalMark);
            rows.add(text, fields);
        }
        Frame frame = rows.finish(stream.file().name());
        if (statedCount_ && *statedCount_ != frame.positions.size())
            throw InputError(text.where() + ": expected the " + std::to_string(*statedCount_) +
                             " rows that the file announces, found " +
                             std::to_string(frame.positions.size()) + ".");
        return frame;
    }

private:
    void takeTitle(const TextReader& text) {
        if (const auto cell = cellInComment(text.line())) {
            cellsDiffer_ = cellsDiffer_ || (cell_ && cell_ != cell);
            cell_ = cell;
        }
        if (integerIn(text.line()))
            statedCount_ = text.particleCount(trimmed(text.line()));
    }

    static Columns chooseColumns(const TextReader& text, const TableLayout& layout, const TableRow& row) {
        if (layout.header) {
            if (!layout.header->doubled.empty())
                askForColumns(text, "the header names " + layout.header->doubled + " twice", "id,x,y,z,q");
            if (layout.header->count != row.fields.size() &&
                (row.separator == ' ' || layout.header->count < row.fields.size()))
                askForColumns(text,
                              "expected the " + std::to_string(layout.header->count) +
                                  " columns of the header, found " + std::to_string(row.fields.size()),
                              "id,x,y,z,q");
            return *layout.header;
        }
        if (row.fields.size() != 4 || row.numbers != 4 || startsWithIds(text.stream().file(), layout) ||
            hasUnknownHeader(text.stream().file(), layout))
            askForColumns(text, "no header names the columns x, y and z",
                          row.fields.size() == 3 ? "x,y,z" : "id,x,y,z,q");
        return columnsNamed({"x", "y", "z", "q"});
    }

    /// Four columns that count 1, 2, 3 in the first and hold fractions in the last may be id x y z.
    static bool startsWithIds(const InputFile& file, const TableLayout& layout) {
        const auto start = integerIn(layout.firstRow.fields[0]);
        std::int64_t rows = 0;
        bool fractions = false;
        for (std::size_t at = layout.firstLine; at < file.headLines().size() && rows < 20; ++at) {
            const Fields fields = bestSplitOf(file.headLines()[at]).fields;
            if (fields.size() != 4)
                continue;
            if ((start != 0 && start != 1) || integerIn(fields[0]) != start.value_or(0) + rows++)
                return false;
            const double last = numberIn(fields[3]).value_or(0);
            fractions = fractions || last != std::floor(last);
        }
        return rows >= 3 && fractions;
    }

    /// Four names over delimited rows say that the columns are something else.
    static bool hasUnknownHeader(const InputFile& file, const TableLayout& layout) {
        if (layout.firstLine == 0 || layout.firstRow.separator == ' ')
            return false;
        const Fields names = headerNames(file.headLines()[layout.firstLine - 1], layout.firstRow.separator);
        return names.size() == 4 && std::ranges::count(names, "") == 0 && countNumbers(names) == 0;
    }

    void split(std::string_view line, Fields& fields) const {
        splitTableRow(line, separator_, fields);
        if (separator_ == ' ' && fields.size() < columns_.count)
            partJoinedNumbers(fields);
        if (separator_ == '\t' && fields.size() > columns_.count && !columns_.allowsMore)
            std::erase(fields, "");
        // Empty cells at the end of a row may be written or left out.
        if (separator_ != ' ' && widthOfTableRow(fields) <= columns_.count)
            fields.resize(columns_.count);
    }

    // In a file with decimal commas, 1.250 may be a thousand and more.
    void requireOneDecimalMark(const TextReader& text, const Fields& fields, char& mark) const {
        for (const std::size_t column :
             {columns_.position[0], columns_.position[1], columns_.position[2], columns_.charge}) {
            const std::string_view field = column < fields.size() ? fields[column] : std::string_view();
            const auto* found =
                std::ranges::find_if(field, [](char letter) { return letter == '.' || letter == ','; });
            if (found == field.end())
                continue;
            if (mark != 0 && mark != *found)
                text.fail(mark == '.' ? "a decimal point, as in the numbers before"
                                      : "a decimal comma, as in the numbers before",
                          field);
            mark = *found;
        }
    }

    char separator_ = ' ';
    Columns columns_;
    std::optional<Cell> cell_;
    bool cellsDiffer_ = false;
    std::optional<std::size_t> statedCount_;
};

bool isTable(const InputFile& file) {
    return findTableLayout(file).has_value();
}

} // namespace

extern const Format tableFormat{
    .name = "table", .recognises = isTable, .open = openReader<TableReader>, .singleFrame = true};

} // namespace p3m::io
