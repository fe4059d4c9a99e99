// Tables and CSV: title lines, perhaps a header that names the columns, and a row for each particle.
#include "core/io/format.h"
#include "core/io/formats/table_layout.h"
#include "core/io/rows/cell_text.h"
#include "core/io/rows/row_collector.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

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
            const bool likeARow = row.numbers >= 2 && numberIn(row.fields[0]) &&
                                  row.fields.size() + 1 >= layout.firstRow.fields.size();
            const bool belowHeader = layout.header && line > layout.headerLine && row.numbers >= 1 &&
                                     !integerIn(text.line()) && !cellInComment(text.line());
            if (!isTableFiller(text.line()) && (likeARow || belowHeader))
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

    // The rows are counted first, so that too many are refused before they fill the memory.
    bool skim(Stream& stream, std::size_t index) override {
        TextReader text(stream);
        for (std::int64_t rows = 0; text.nextRow();)
            if (++rows > limits::particles)
                text.fail("no more rows than the limit of " + std::to_string(limits::particles) +
                          " particles");
        return index == 0;
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        TextReader text(stream);
        RowCollector rows(columns_, Frame{cellsDiffer_ ? std::nullopt : cell_});
        Fields fields;
        char decimalMark = 0;
        while (text.nextLine()) {
            if (isTableFiller(text.line()))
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
                askIfTable(text, layout,
                           "expected the " + std::to_string(layout.header->count) +
                               " columns of the header, found " + std::to_string(row.fields.size()),
                           "id,x,y,z,q");
            return *layout.header;
        }
        if (row.fields.size() != 4 || row.numbers != 4 || startsWithIds(text.stream().file(), layout) ||
            hasUnknownHeader(text.stream().file(), layout))
            askIfTable(text, layout, "no header names the columns x, y and z",
                       row.fields.size() == 3 ? "x,y,z" : "id,x,y,z,q");
        return columnsNamed({"x", "y", "z", "q"});
    }

    /// Many formats hold some rows of numbers. Names for the columns help only if all rows are alike.
    [[noreturn]] static void askIfTable(const TextReader& text, const TableLayout& layout,
                                        const std::string& reason, std::string_view example) {
        const InputFile& file = text.stream().file();
        if (const auto line = firstLineUnlikeRows(file, layout))
            throw InputError(file.name() + ", line " + std::to_string(*line + 1) +
                             ": expected a row like that of line " + std::to_string(layout.firstLine + 1) +
                             ", found " + inQuotes(printable(trimmed(file.headLines()[*line]))) +
                             ". If the file is no table, its format is not known here: "
                             "ASE or Open Babel may convert it to extended XYZ or PDB.");
        askForColumns(text, reason, example);
    }

    /// Four columns that count 1, 2, 3 in the first and hold fractions in the last may be id x y z.
    static bool startsWithIds(const InputFile& file, const TableLayout& layout) {
        const std::int64_t start = integerIn(layout.firstRow.fields[0]).value_or(-1);
        std::int64_t rows = 0;
        bool fractions = false;
        for (std::size_t at = layout.firstLine; at < file.headLines().size() && rows < 20; ++at) {
            const Fields fields = bestSplitOf(file.headLines()[at]).fields;
            if (fields.size() != 4)
                continue;
            if (start < 0 || start > 1 || integerIn(fields[0]) != start + rows++)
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
