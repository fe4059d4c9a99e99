#include "core/io/input/fields.h"

#include "core/support/number_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace p3m::io {
namespace {

constexpr std::string_view noBreakSpace = "\xC2\xA0";
constexpr std::string_view typographicMinus = "\xE2\x88\x92";

/// The length of the blank that starts here, or 0.
std::size_t blankAt(std::string_view line, std::size_t at) {
    const auto letter = static_cast<unsigned char>(line[at]);
    if (letter <= ' ')
        return letter == 0 ? 0 : 1;
    return letter == 0xC2 && line.substr(at).starts_with(noBreakSpace) ? noBreakSpace.size() : 0;
}

std::string_view withoutPadding(std::string_view field) {
    field = trimmed(field);
    while (field.starts_with(noBreakSpace))
        field = trimmed(field.substr(noBreakSpace.size()));
    while (field.ends_with(noBreakSpace))
        field = trimmed(field.substr(0, field.size() - noBreakSpace.size()));
    return field;
}

std::optional<double> respelledNumberIn(std::string_view field) {
    std::string plain(field);
    for (std::size_t at = 0; (at = plain.find(typographicMinus, at)) != std::string::npos;)
        plain.replace(at, typographicMinus.size(), "-");
    for (std::size_t at = 0; at < plain.size(); ++at) {
        if (plain[at] == 'd' || plain[at] == 'D')
            plain[at] = 'e';
        else if (plain[at] == ',' && at + 1 < plain.size() && isDigit(plain[at + 1]))
            plain[at] = '.';
    }
    return parseReal(plain);
}

/// Unsigned numbers part only if they have the same decimals and fill columns of one width.
void appendEqualWidths(std::string_view field, Fields& parts) {
    const std::size_t first = field.find('.');
    const std::size_t width = first == std::string_view::npos ? 0 : field.rfind('.') - first;
    const std::size_t step = width == 0 ? 0 : field.find('.', first + 1) - first;
    const std::size_t firstEnd = field.size() - width;
    if (step < 6 || width % step != 0 || firstEnd > step || !isDigit(field[firstEnd])) {
        parts.push_back(field);
        return;
    }
    parts.push_back(field.substr(0, firstEnd));
    for (std::size_t start = firstEnd; start < field.size(); start += step)
        parts.push_back(field.substr(start, step));
}

char lowerLetter(char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

} // namespace

void splitWords(std::string_view line, Fields& fields) {
    fields.clear();
    for (std::size_t at = 0; at < line.size();) {
        if (const std::size_t blank = blankAt(line, at)) {
            at += blank;
            continue;
        }
        const std::size_t start = at;
        while (at < line.size() && blankAt(line, at) == 0)
            ++at;
        fields.emplace_back(line.data() + start, at - start);
    }
}

void splitDelimited(std::string_view line, char separator, Fields& fields) {
    const auto unquoted = [](std::string_view field) {
        const bool quoted =
            field.size() >= 2 && (field[0] == '"' || field[0] == '\'') && field.back() == field[0];
        return quoted ? withoutPadding(field.substr(1, field.size() - 2)) : field;
    };
    if (separator == ' ') {
        splitWords(line, fields);
        std::ranges::transform(fields, fields.begin(), unquoted);
        return;
    }
    fields.clear();
    bool inQuote = false;
    std::size_t start = 0;
    for (std::size_t at = 0; at <= line.size(); ++at) {
        if (at == line.size() || (line[at] == separator && !inQuote)) {
            fields.push_back(unquoted(withoutPadding(line.substr(start, at - start))));
            start = at + 1;
        } else if (line[at] == '"') {
            inQuote = !inQuote;
        }
    }
}

void partJoinedNumbers(Fields& fields) {
    const auto isJoined = [](std::string_view field) {
        return field.find('.') != field.rfind('.') && !isLetter(field[0]);
    };
    if (std::ranges::none_of(fields, isJoined))
        return;
    Fields parts;
    for (const std::string_view field : fields) {
        if (!isJoined(field)) {
            parts.push_back(field);
            continue;
        }
        std::size_t start = 0;
        for (std::size_t at = 1; at <= field.size(); ++at) {
            if (at == field.size() || ((field[at] == '-' || field[at] == '+') && isDigit(field[at - 1]))) {
                appendEqualWidths(field.substr(start, at - start), parts);
                start = at;
            }
        }
    }
    fields = std::move(parts);
}

Fields wordsOf(std::string_view line) {
    Fields words;
    splitWords(line, words);
    partJoinedNumbers(words);
    return words;
}

std::optional<double> numberIn(std::string_view field) {
    if (field.empty() || isLetter(field[0]))
        return std::nullopt;
    double value = 0;
    const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), value);
    if (error == std::errc() && end == field.data() + field.size() && std::isfinite(value))
        return value;
    return field.size() < 400 ? respelledNumberIn(field) : std::nullopt;
}

std::optional<std::int64_t> integerIn(std::string_view field) {
    return field.empty() ? std::nullopt : parseInteger(field);
}

std::size_t countNumbers(const Fields& fields) {
    return std::ranges::count_if(fields, [](std::string_view field) { return numberIn(field).has_value(); });
}

std::size_t decimalsOf(std::string_view field) {
    const std::size_t mark = field.find_first_of(".,");
    if (mark == std::string_view::npos)
        return 0;
    return std::min(field.find_first_not_of("0123456789", mark + 1), field.size()) - mark - 1;
}

bool sameWord(std::string_view text, std::string_view word) {
    return std::ranges::equal(text, word, {}, lowerLetter, lowerLetter);
}

bool startsWithWord(std::string_view text, std::string_view word) {
    return sameWord(text.substr(0, word.size()), word);
}

bool isOneOf(std::string_view text, std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return sameWord(text, word); });
}

std::string_view fixedField(std::string_view line, std::size_t start, std::size_t width) {
    return trimmed(line.substr(std::min(start, line.size()), width));
}

} // namespace p3m::io
