#pragma once

#include "core/io/rows/columns.h"

namespace p3m::io {

struct TableRow {
    char separator = ' ';
    Fields fields;
    std::size_t numbers = 0;
};

/// What the head of a file shows of a table.
struct TableLayout {
    std::size_t firstLine = 0; ///< of the rows, from 0
    TableRow firstRow;
    std::optional<Columns> header;
    std::size_t headerLine = 0; ///< where there is a header
};

/// Nothing if no line of the head is a row of numbers.
std::optional<TableLayout> findTableLayout(const InputFile& file);

/// The first line of the head, from 0, that follows the first row and cannot be a row of the same table.
std::optional<std::size_t> firstLineUnlikeRows(const InputFile& file, const TableLayout& layout);

/// The line, split in the way that gives the most numbers.
TableRow bestSplitOf(std::string_view line);
void splitTableRow(std::string_view line, char separator, Fields& fields);
/// Less the empty cells at its end.
std::size_t widthOfTableRow(const Fields& fields);
/// A blank line, a comment, a rule, or what a spreadsheet makes of an empty row.
bool isTableFiller(std::string_view line);

} // namespace p3m::io
