#include "core/output/table.h"

#include "core/support/number_text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace p3m {
namespace {

std::size_t lettersIn(std::string_view text) {
    return static_cast<std::size_t>(
        std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

std::string entryForPeople(const Table::Entry& entry, bool isError) {
    if (!entry.value)
        return "- ";
    if (!isError)
        return formatNumber(*entry.value, 6) + " ";
    std::array<char, 32> buffer{};
    char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), *entry.value,
                                    std::chars_format::scientific, 3)
                          .ptr;
    return std::string(buffer.data(), end) + (entry.marked ? "*" : " ");
}

} // namespace

std::string Table::aligned() const {
    std::vector<std::string> lines(rows.size() + 1);
    for (std::size_t column = 0; column < columns.size(); ++column) {
        if (columns[column].title.empty())
            continue;
        std::vector<std::string> texts{columns[column].title + " "};
        for (const std::vector<Entry>& row : rows)
            texts.push_back(entryForPeople(row[column], columns[column].isError));
        const std::size_t width = 1 + lettersIn(std::ranges::max(texts, {}, lettersIn));
        for (std::size_t line = 0; line < lines.size(); ++line)
            lines[line] += std::string(width - lettersIn(texts[line]), ' ') + texts[line];
    }
    std::string text;
    for (const std::string& line : lines)
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    return text;
}

std::string Table::csv() const {
    std::string text;
    for (const Column& column : columns)
        text += column.key + (&column == &columns.back() ? '\n' : ',');
    for (const std::vector<Entry>& row : rows)
        for (const Entry& entry : row)
            text += (entry.value ? formatExact(*entry.value) : "") + (&entry == &row.back() ? '\n' : ',');
    return text;
}

std::string inColumns(const std::vector<std::vector<std::string>>& rows) {
    std::string text;
    for (const std::vector<std::string>& row : rows) {
        std::string line;
        for (std::size_t column = 0; column < row.size(); ++column) {
            const auto widthOf = [column](const std::vector<std::string>& other) {
                return lettersIn(other[column]);
            };
            line += row[column] +
                    std::string(3 + widthOf(std::ranges::max(rows, {}, widthOf)) - widthOf(row), ' ');
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

std::string labelledLine(std::string_view label, std::string_view text) {
    constexpr std::size_t width = 11;
    return std::string(label) + std::string(width - std::min(lettersIn(label), width - 1), ' ') +
           std::string(text) + '\n';
}

std::string labelledParagraph(std::string_view label, std::string_view text) {
    constexpr std::size_t width = 88;
    std::string lines;
    std::string line;
    for (const std::string_view word : splitAt(text, ' ')) {
        if (!line.empty() && lettersIn(line) + lettersIn(word) >= width)
            lines += labelledLine(std::exchange(label, {}), std::exchange(line, {}));
        line.append(line.empty() ? "" : " ").append(word);
    }
    return lines + labelledLine(label, line);
}

std::string labelledList(std::string_view label, const std::vector<std::string>& texts) {
    std::string lines;
    for (const std::string& text : texts)
        if (!text.empty())
            lines += labelledParagraph(std::exchange(label, {}), text);
    return lines;
}

} // namespace p3m
