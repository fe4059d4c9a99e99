#include "core/io/formats/table_layout.h"

#include "core/io/rows/cell_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

constexpr std::string_view tableSeparators = ";,|\t ";

bool isTableComment(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \t\"");
    if (first == std::string_view::npos)
        return false;
    const auto spreadsheetErrors = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
    return std::string_view("#%!@").find(line[first]) != std::string_view::npos &&
           std::ranges::none_of(spreadsheetErrors,
                                [&](const char* error) { return line.substr(first).starts_with(error); });
}

TableRow tableRowOf(std::string_view line, char separator) {
    TableRow row{separator};
    splitTableRow(line, separator, row.fields);
    if (separator == ' ')
        partJoinedNumbers(row.fields);
    row.fields.resize(widthOfTableRow(row.fields));
    row.numbers = countNumbers(row.fields);
    return row;
}

/// A header in a comment may have its own separator, but must name every column.
std::optional<Columns> tableHeaderIn(std::string_view line, const TableRow& row) {
    for (const char separator : row.separator + std::string(tableSeparators)) {
        Fields names = headerNames(line, separator);
        names.resize(widthOfTableRow(names));
        Columns columns = columnsNamed(names);
        if (columns.hasPositions() &&
            (names.size() == row.fields.size() || (separator == row.separator && !isTableComment(line))))
            return columns;
    }
    return std::nullopt;
}

TableLayout tableLayoutAt(const Fields& lines, std::size_t at, TableRow row) {
    constexpr std::size_t headerReach = 8;
    TableLayout layout{at, std::move(row)};
    for (std::size_t back = 1; back <= std::min(at, headerReach) && !layout.header; ++back) {
        layout.headerLine = at - back;
        layout.header = tableHeaderIn(lines[layout.headerLine], layout.firstRow);
    }
    return layout;
}

bool headerFitsRow(const TableLayout& layout) {
    return layout.header && layout.header->count == layout.firstRow.fields.size();
}

} // namespace

std::optional<TableLayout> findTableLayout(const InputFile& file) {
    const Fields& lines = file.headLines();
    for (std::size_t at = 0; at < std::min<std::size_t>(lines.size(), 2000); ++at) {
        const TableRow row = isTableComment(lines[at]) ? TableRow{} : bestSplitOf(lines[at]);
        if (row.numbers < 3 || (row.numbers < row.fields.size() && cellInComment(lines[at])))
            continue;
        TableLayout layout = tableLayoutAt(lines, at, row);
        if (!headerFitsRow(layout)) // a label such as "ion 1" makes blanks look like the separator
            if (TableLayout tabbed = tableLayoutAt(lines, at, tableRowOf(lines[at], '\t'));
                headerFitsRow(tabbed))
                return tabbed;
        const auto filled = std::ranges::count_if(row.fields, [](auto field) { return !field.empty(); });
        if (layout.header || 2 * row.numbers > static_cast<std::size_t>(filled))
            return layout;
    }
    return std::nullopt;
}

std::optional<std::size_t> firstLineUnlikeRows(const InputFile& file, const TableLayout& layout) {
    const Fields& lines = file.headLines();
    const TableRow& first = layout.firstRow;
    for (std::size_t at = layout.firstLine + 1; at < lines.size(); ++at) {
        if (isTableFiller(lines[at]))
            continue;
        // Only separators other than blanks can leave a cell empty, but a label may hold blanks.
        const TableRow row = tableRowOf(lines[at], first.separator);
        if (row.numbers < 3 || (first.separator == ' ' && row.numbers != first.numbers &&
                                row.fields.size() != first.fields.size()))
            return at;
    }
    return std::nullopt;
}

TableRow bestSplitOf(std::string_view line) {
    TableRow best;
    for (const char separator : tableSeparators)
        if (TableRow row = tableRowOf(line, separator); row.numbers > best.numbers)
            best = std::move(row);
    return best;
}

void splitTableRow(std::string_view line, char separator, Fields& fields) {
    splitDelimited(separator == ' ' ? before(line, '#') : line, separator, fields);
}

std::size_t widthOfTableRow(const Fields& fields) {
    return std::find_if(fields.rbegin(), fields.rend(), [](auto field) { return !field.empty(); }).base() -
           fields.begin();
}

bool isTableFiller(std::string_view line) {
    return line.find_first_not_of(";,|\t \"-=+:`") == std::string_view::npos || isTableComment(line);
}

} // namespace p3m::io
