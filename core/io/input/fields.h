#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

// Taking a line of text apart.
namespace p3m::io {

using Fields = std::vector<std::string_view>;

/// Splits at runs of blanks. The vector is passed in so that a loop over rows reuses its memory.
void splitWords(std::string_view line, Fields& fields);
/// Splits at a separator, keeping empty fields and dropping quotes. A blank as the separator splits words.
void splitDelimited(std::string_view line, char separator, Fields& fields);
/// Parts fixed-width numbers that have run together: "1.500-12.250", "100.125100.250".
void partJoinedNumbers(Fields& fields);
/// The words of a line, with joined numbers parted.
Fields wordsOf(std::string_view line);

/// A finite number, also with a plus sign, a Fortran exponent, a decimal comma or a typographic minus.
std::optional<double> numberIn(std::string_view field);
std::optional<std::int64_t> integerIn(std::string_view field);
std::size_t countNumbers(const Fields& fields);
/// The digits after the decimal mark.
std::size_t decimalsOf(std::string_view field);

inline bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}
inline bool isLetter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

/// These compare in any letter case.
bool sameWord(std::string_view text, std::string_view word);
bool startsWithWord(std::string_view text, std::string_view word);
bool isOneOf(std::string_view text, std::initializer_list<std::string_view> words);

/// A word, as opposed to a number, even a damaged one or one that is not finite.
inline bool isLabel(std::string_view field) {
    return !field.empty() && isLetter(field[0]) && !isOneOf(field, {"nan", "inf", "infinity"});
}

inline std::string_view before(std::string_view line, char mark) {
    return line.substr(0, line.find(mark));
}
/// Empty if the mark is absent.
inline std::string_view after(std::string_view line, char mark) {
    const std::size_t at = line.find(mark);
    return at == std::string_view::npos ? std::string_view() : line.substr(at + 1);
}
/// The trimmed text in fixed columns, counted from 0, as far as the line reaches.
std::string_view fixedField(std::string_view line, std::size_t start, std::size_t width);

} // namespace p3m::io
