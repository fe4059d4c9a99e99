#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Numbers to and from text, whatever the locale.
namespace p3m {

/// The whole text as a finite number. A leading plus sign and surrounding blanks are allowed.
std::optional<double> parseReal(std::string_view text);
std::optional<std::int64_t> parseInteger(std::string_view text);

/// As above, but throws an InputError that starts with `what`, such as "The cutoff".
double requireReal(std::string_view text, std::string_view what);
int requireInteger(std::string_view text, std::string_view what);

/// Throws an InputError unless the value is positive and within the limits on magnitudes.
void requirePositive(double value, std::string_view what);

/// For people: 0.85, 1152, 6.7e-6.
std::string formatNumber(double value, int significantDigits = 3);
/// The double that a user would get by typing what formatNumber() shows.
double rounded(double value, int significantDigits);
/// The shortest text that reads back as the same double.
std::string formatExact(double value);
/// "1.5 GB".
std::string formatBytes(double bytes);

std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);
/// The trimmed fields between separators, empty ones included.
std::vector<std::string_view> splitAt(std::string_view text, char separator);
/// A user's text in quotes, for a message: shortened, on one line, and with no control characters.
std::string inQuotes(std::string_view text);

} // namespace p3m
