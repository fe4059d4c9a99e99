#include "core/engines/gromacs/parameters.h"

#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::gromacs {
namespace {

constexpr std::size_t mostParameters = 10'000;

/// Logs from before GROMACS 5 have other names for some keys.
std::string presentNameOf(const std::string& key) {
    static const std::map<std::string, std::string> renamed{{"nkx", "fouriernx"},
                                                            {"nky", "fourierny"},
                                                            {"nkz", "fouriernz"},
                                                            {"epbc", "pbc"},
                                                            {"efep", "freeenergy"}};
    const auto found = renamed.find(key);
    return found == renamed.end() ? key : found->second;
}

} // namespace

std::string plainSpelling(std::string_view word) {
    std::string plain = lowerCase(trimmed(word));
    std::erase_if(plain, [](char letter) { return letter == '-' || letter == '_'; });
    return plain;
}

Parameters::Parameters(std::string file, bool isEditable) : file_(std::move(file)), isEditable_(isEditable) {}

void Parameters::addInputLine(std::string_view line, std::size_t number) {
    const std::string_view content = trimmed(io::before(line, ';'));
    if (content.empty())
        return;
    const std::string place = file_ + ", line " + std::to_string(number);
    const std::string_view key = trimmed(io::before(content, '='));
    if (key.empty() || key.size() == content.size())
        throw InputError(place + ": expected key = value, found " + inQuotes(io::printable(content)) + ".");
    const std::string_view value = trimmed(io::after(content, '='));
    if (value.empty()) // grompp takes the default
        return;
    if (const Entry* earlier = find(key))
        throw InputError(place + ": " + inQuotes(io::printable(key)) + " is set on line " +
                         std::to_string(earlier->line.number) + " too, which grompp refuses.");
    if (entries_.size() == mostParameters)
        throw InputError(place + ": expected at most " + std::to_string(mostParameters) +
                         " keys, found more.");
    entries_[plainSpelling(key)] = {io::printable(value), {file_, number, io::printable(line)}};
}

void Parameters::addListedLine(std::string_view line, std::size_t number) {
    if (line.ends_with(':')) {
        heading_ = plainSpelling(io::before(line, ':'));
        isInGroupOptions_ = isInGroupOptions_ || heading_ == "grpopts";
    }
    const char mark = isInGroupOptions_ && line.find('=') == std::string_view::npos ? ':' : '=';
    const std::string_view name = io::before(line, mark);
    const std::string key = presentNameOf(plainSpelling(io::before(name, '[')));
    std::string value(trimmed(io::after(line, mark)));
    if (name.find('[') != std::string_view::npos) { // a row, as in "deform[ 0]={ 0, 0, 0}"
        std::erase_if(value, [](char letter) { return letter == '{' || letter == '}' || letter == ','; });
        extendListed(key, value, number);
    } else { // each module lists whether it is active under its own heading
        addListed(key == "active" ? heading_ + key : key, value, number);
    }
}

void Parameters::addListed(std::string_view key, std::string_view value, std::size_t number) {
    if (!value.empty() && entries_.size() < mostParameters)
        entries_.try_emplace(plainSpelling(key), Entry{io::printable(value), {file_, number, {}}});
}

void Parameters::extendListed(std::string_view key, std::string_view words, std::size_t number) {
    if (const auto found = entries_.find(plainSpelling(key)); found != entries_.end())
        found->second.value += " " + io::printable(words);
    else
        addListed(key, words, number);
}

const Parameters::Entry* Parameters::find(std::string_view key) const {
    const auto found = entries_.find(plainSpelling(key));
    return found == entries_.end() ? nullptr : &found->second;
}

std::string Parameters::text(std::string_view key, std::string_view absent) const {
    const Entry* entry = find(key);
    return entry != nullptr ? entry->value : std::string(absent);
}

bool Parameters::is(std::string_view key, std::string_view absent,
                    std::initializer_list<std::string_view> values) const {
    const std::string given = plainSpelling(text(key, absent));
    return std::ranges::any_of(values, [&](std::string_view value) { return plainSpelling(value) == given; });
}

double Parameters::number(std::string_view key, double absent) const {
    const Entry* entry = find(key);
    const std::optional<double> value = entry != nullptr ? parseReal(entry->value) : absent;
    if (!value)
        fail(key, "a finite number");
    return *value;
}

double Parameters::positive(std::string_view key, double absent) const {
    const double value = number(key, absent);
    if (value < limits::smallestMagnitude || value > limits::largestMagnitude)
        fail(key, "a positive number");
    return value;
}

int Parameters::integer(std::string_view key, int absent, int lowest, int highest) const {
    const Entry* entry = find(key);
    const std::optional<std::int64_t> value = entry != nullptr ? parseInteger(entry->value) : absent;
    if (!value || *value < lowest || *value > highest)
        fail(key, "a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest));
    return static_cast<int>(*value);
}

std::vector<double> Parameters::numbers(std::string_view key) const {
    const std::string list = text(key, "");
    std::vector<double> values;
    for (const std::string_view word : splitAt(list, ' '))
        if (const std::optional<double> value = parseReal(word))
            values.push_back(*value);
        else if (!word.empty())
            fail(key, "finite numbers");
    return values;
}

bool Parameters::lists(std::string_view key, std::string_view absent,
                       std::initializer_list<std::string_view> words) const {
    const std::string list = text(key, absent);
    return std::ranges::any_of(splitAt(list, ' '), [&](std::string_view given) {
        return std::ranges::any_of(
            words, [&](std::string_view word) { return plainSpelling(word) == plainSpelling(given); });
    });
}

std::vector<InputLine> Parameters::lines() const {
    std::vector<InputLine> all;
    all.reserve(entries_.size());
    for (const auto& entry : entries_)
        all.push_back(entry.second.line);
    std::ranges::sort(all, {}, &InputLine::number);
    return all;
}

std::vector<InputLine> Parameters::linesOf(const std::vector<std::string_view>& keys) const {
    std::vector<InputLine> lines;
    for (const std::string_view key : keys)
        if (!isEditable_)
            lines.push_back({file_, 0, std::string(key)});
        else if (const Entry* entry = find(key))
            lines.push_back(entry->line);
    std::ranges::stable_sort(lines, {}, &InputLine::number);
    return lines;
}

std::string Parameters::where(std::string_view key) const {
    const Entry* entry = find(key);
    return entry != nullptr && entry->line.number != 0
               ? file_ + ", line " + std::to_string(entry->line.number)
               : file_;
}

void Parameters::fail(std::string_view key, const std::string& expected) const {
    throw InputError(where(key) + ": expected " + expected + " for " + std::string(key) + ", found " +
                     (has(key) ? inQuotes(text(key, "")) : "nothing") + ".");
}

} // namespace p3m::engines::gromacs
