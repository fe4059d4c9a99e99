#pragma once

#include <optional>
#include <string>
#include <vector>

namespace p3m {

/// Columns of numbers, for people or as CSV.
class Table {
public:
    struct Column {
        std::string key;     ///< in CSV
        std::string title;   ///< for people; without one, the column is in the CSV only
        bool isError = true; ///< shown as 1.234e-05, and not as a plain number
    };
    struct Entry {
        Entry(std::optional<double> number, bool isMarked = false) : value(number), marked(isMarked) {}
        Entry(double number) : value(number) {}
        std::optional<double> value;
        bool marked = false; ///< people see a star after it
    };

    std::vector<Column> columns;
    std::vector<std::vector<Entry>> rows;

    std::string aligned() const;
    std::string csv() const;
};

/// Rows of texts, each column as wide as its longest.
std::string inColumns(const std::vector<std::vector<std::string>>& rows);

/// "Label   text" on a line, with the text of successive lines aligned.
std::string labelledLine(std::string_view label, std::string_view text);
/// The same for a text that may need several lines.
std::string labelledParagraph(std::string_view label, std::string_view text);
/// A paragraph for each text that is not empty, with the label before the first.
std::string labelledList(std::string_view label, const std::vector<std::string>& texts);

} // namespace p3m
