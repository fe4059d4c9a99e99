#include "core/io/input/text_reader.h"

#include "core/io/limits.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <bit>

namespace p3m::io {

bool TextReader::nextLine() {
    lineStart_ = stream_->place();
    const char lineEnd = stream_->file().lineEnd();
    std::string_view bytes = stream_->peek(1);
    std::size_t end = bytes.find(lineEnd);
    while (end == std::string_view::npos && bytes.size() <= limits::lineBytes) {
        const std::size_t searched = bytes.size();
        bytes = stream_->peek(searched + 1);
        if (bytes.size() == searched)
            break;
        end = bytes.find(lineEnd, searched);
    }
    line_ = bytes.substr(0, end);
    if (line_.size() > limits::lineBytes)
        throw InputError(where() + ": expected a line of at most " + formatBytes(limits::lineBytes) +
                         ", which is the limit, found a longer one.");
    if (bytes.empty())
        return false;
    ended_ = end != std::string_view::npos;
    stream_->advance(line_.size() + (ended_ ? 1 : 0), 1);
    line_ = cleanedLine(line_);
    return true;
}

bool TextReader::nextFilledLine() {
    while (nextLine())
        if (!line_.empty())
            return true;
    return false;
}

bool TextReader::nextRow() {
    while (nextFilledLine())
        if (*std::ranges::find_if(line_, [](unsigned char letter) { return letter > ' '; }) != '#')
            return true;
    return false;
}

void TextReader::requireLine(std::string_view expected) {
    if (!nextLine())
        failAtEnd(expected);
}

void TextReader::requireRow(std::string_view expected) {
    if (!nextRow())
        failAtEnd(expected);
}

void TextReader::requireParticleRow(std::size_t index, std::size_t count) {
    if (!nextRow())
        failAtEnd("particle " + std::to_string(index + 1) + " of " + std::to_string(count));
}

void TextReader::skipParticleRows(std::size_t count) {
    for (std::size_t index = 0; index < count; ++index)
        requireParticleRow(index, count);
}

std::string TextReader::continuedLine(std::string_view joint) {
    std::string joined(line_);
    while (joined.ends_with('\\') && nextLine()) {
        joined.pop_back();
        joined.append(joint).append(line_);
        if (joined.size() > limits::lineBytes)
            fail("a continued line within the limit of " + formatBytes(limits::lineBytes));
    }
    return joined;
}

const Fields& TextReader::words(std::size_t expected) {
    splitWords(line_, words_);
    if (words_.size() < expected)
        partJoinedNumbers(words_);
    return words_;
}

double TextReader::number(std::string_view field, std::string_view expected) const {
    const auto value = numberIn(field);
    if (!value)
        fail(expected, field);
    // Beside numbers with a decimal point, the comma in 1,250 may as well group thousands.
    if (std::ranges::find(field, ',') != field.end())
        for (std::size_t at = 1; at + 1 < line_.size(); ++at)
            if (line_[at] == '.' && isDigit(line_[at - 1]) && isDigit(line_[at + 1]))
                fail("decimal points or decimal commas, not both in one line", field);
    return *value;
}

std::int64_t TextReader::integer(std::string_view field, std::string_view expected) const {
    if (const auto value = integerIn(field))
        return *value;
    const double value = number(field, expected); // NumPy writes ids as 1.000e+00
    if (value != std::floor(value) || std::abs(value) > 0x1p53)
        fail(expected, field);
    return static_cast<std::int64_t>(value);
}

double TextReader::coordinate(std::string_view field) const {
    const double value = number(field, "a finite number for a coordinate");
    if (std::abs(value) > limits::coordinate)
        fail("a coordinate within the limit of ±" + formatNumber(limits::coordinate), field);
    return value;
}

double TextReader::charge(std::string_view field) const {
    const double value = number(field, "a finite number for the charge");
    if (std::abs(value) > limits::largestMagnitude)
        fail("a charge within the limit of ±" + formatNumber(limits::largestMagnitude), field);
    return value;
}

Vec3 TextReader::position(const Fields& fields, std::size_t first) const {
    if (fields.size() < first + 3)
        fail("three coordinates");
    return {coordinate(fields[first]), coordinate(fields[first + 1]), coordinate(fields[first + 2])};
}

std::size_t TextReader::particleCount(std::string_view field) const {
    const auto count = integerIn(field);
    if (!count && (field.empty() || !std::ranges::all_of(field, isDigit)))
        fail("the number of particles");
    if (!count || *count < 0 || *count > limits::particles)
        fail("a number of particles up to the limit of " + std::to_string(limits::particles), field);
    return static_cast<std::size_t>(*count);
}

std::string TextReader::where() const {
    return stream_->file().name() + ", line " + std::to_string(lineStart_.line + 1);
}

void TextReader::fail(std::string_view expected, std::string_view field) const {
    const std::string found = trimmed(field).empty() ? "nothing" : inQuotes(printable(trimmed(field)));
    const std::string message = where() + ": expected " + std::string(expected) + ", found " + found + ".";
    if (!ended_)
        throw CutOff(message);
    throw InputError(message);
}

void TextReader::failAtEnd(std::string_view expected) const {
    throw CutOff(where() + ": expected " + std::string(expected) + ", found the end of the file.");
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const auto lead = static_cast<unsigned char>(text[0]);
        const auto length = static_cast<std::size_t>(std::countl_one(lead));
        const bool wellFormed =
            lead >= 0xC2 && lead <= 0xF4 && length <= text.size() &&
            std::ranges::all_of(text.substr(1, length - 1), [](char next) { return (next & 0xC0) == 0x80; });
        if (wellFormed)
            shown += text.substr(0, length);
        else if (lead >= 0xA0)
            shown += {static_cast<char>(0xC0 | lead >> 6), static_cast<char>(lead & 0xBF)};
        else
            shown += lead < ' ' || lead >= 0x7F ? ' ' : text[0];
        text.remove_prefix(wellFormed ? length : 1);
    }
    return shown;
}

} // namespace p3m::io
