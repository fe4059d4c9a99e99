#include "core/support/number_text.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace p3m {
namespace {

template <class Number>
std::optional<Number> parseWhole(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
        return std::nullopt;
    return value;
}

template <class... Format>
std::string toText(double value, Format... format) {
    std::array<char, 64> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr};
}

} // namespace

std::optional<double> parseReal(std::string_view text) {
    const auto value = parseWhole<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
    return parseWhole<std::int64_t>(text);
}

double requireReal(std::string_view text, std::string_view what) {
    if (const auto value = parseReal(text))
        return *value;
    throw InputError(std::string(what) + " must be a finite number, not " + inQuotes(text) + ".");
}

int requireInteger(std::string_view text, std::string_view what) {
    const auto value = parseInteger(text);
    if (!value)
        throw InputError(std::string(what) + " must be a whole number, not " + inQuotes(text) + ".");
    if (*value > std::numeric_limits<int>::max() || *value < -std::numeric_limits<int>::max())
        throw InputError(std::string(what) + " is far out of range: " + inQuotes(text) + ".");
    return static_cast<int>(*value);
}

void requirePositive(double value, std::string_view what) {
    if (!(value > 0))
        throw InputError(std::string(what) + " must be positive, not " + formatNumber(value, 6) + ".");
    if (value < limits::smallestMagnitude || value > limits::largestMagnitude)
        throw InputError(std::string(what) + " must be from " + formatNumber(limits::smallestMagnitude) +
                         " to " + formatNumber(limits::largestMagnitude) + ", not " + formatNumber(value, 6) +
                         ".");
}

std::string formatNumber(double value, int significantDigits) {
    const double size = std::abs(value);
    if (size >= std::pow(10.0, significantDigits) - 0.5 && size < 1e6)
        return toText(value, std::chars_format::fixed, 0);
    const bool small = size > 0 && size < 1e-3;
    std::string text = small ? toText(value, std::chars_format::scientific, significantDigits - 1)
                             : toText(value, std::chars_format::general, significantDigits);
    const std::size_t mark = text.find('e');
    if (mark == std::string::npos)
        return text;
    std::string mantissa = text.substr(0, mark);
    if (mantissa.find('.') != std::string::npos) {
        mantissa.erase(mantissa.find_last_not_of('0') + 1);
        if (mantissa.ends_with('.'))
            mantissa.pop_back();
    }
    return mantissa + 'e' + std::to_string(parseInteger(std::string_view(text).substr(mark + 1)).value_or(0));
}

double rounded(double value, int significantDigits) {
    return parseReal(formatNumber(value, significantDigits)).value_or(value);
}

std::string formatExact(double value) {
    return toText(value);
}

std::string formatBytes(double bytes) {
    constexpr std::array units{" bytes", " kB", " MB", " GB", " TB"};
    std::size_t unit = 0;
    for (; bytes >= 1000 && unit + 1 < units.size(); ++unit)
        bytes /= 1000;
    return formatNumber(bytes) + units[unit];
}

std::string_view trimmed(std::string_view text) {
    const auto isBlank = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
    while (!text.empty() && isBlank(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && isBlank(text.back()))
        text.remove_suffix(1);
    return text;
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return lower;
}

std::vector<std::string_view> splitAt(std::string_view text, char separator) {
    std::vector<std::string_view> fields;
    for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        fields.push_back(trimmed(text.substr(0, end)));
        text.remove_prefix(end + 1);
    }
    fields.push_back(trimmed(text));
    return fields;
}

std::string inQuotes(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::size_t length = std::min(text.size(), longest);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) // inside a UTF-8 letter
        --length;
    std::string shown(text.substr(0, length));
    std::ranges::replace_if(
        shown, [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
    return '"' + shown + (length < text.size() ? "…\"" : "\"");
}

} // namespace p3m
