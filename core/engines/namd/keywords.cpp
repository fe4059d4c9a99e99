#include "core/engines/namd/keywords.h"

#include "core/engines/namd/tcl_expression.h"
#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::namd {

bool isMeshKeyword(std::string_view name) {
    return io::isOneOf(name, {"pmetolerance", "pmeinterporder", "pmegridsizex", "pmegridsizey",
                              "pmegridsizez", "pmegridspacing"});
}

bool isUsedKeyword(std::string_view name) {
    return isMeshKeyword(name) ||
           io::isOneOf(name, {"pme", "cutoff", "dielectric", "exclude", "1-4scaling", "onefourscaling",
                              "fullelectfrequency", "nonbondedfreq", "ljpme"}) ||
           io::isOneOf(name, {"structure", "coordinates", "bincoordinates", "amber", "parmfile", "ambercoor",
                              "gromacs", "outputname", "extendedsystem", "cellbasisvector1",
                              "cellbasisvector2", "cellbasisvector3", "cellorigin"}) ||
           io::isOneOf(name, {"timestep",        "rigidbonds",        "fixedatoms",
                              "minimization",    "minimize",          "run",
                              "langevinpiston",  "berendsenpressure", "montecarlopressure",
                              "temperature",     "reinitvels",        "langevin",
                              "langevintemp",    "rescaletemp",       "reassigntemp",
                              "reassignhold",    "tcouple",           "tcoupletemp",
                              "stochrescale",    "stochrescaletemp",  "loweandersen",
                              "loweandersentemp"}) ||
           io::isOneOf(name, {"alch", "drude", "qmforces", "cudasoaintegrate", "gpuresident"});
}

bool isUnknownPmeKeyword(std::string_view name) {
    return name.starts_with("pme") && !isUsedKeyword(name) && !name.starts_with("pmepencils") &&
           !io::isOneOf(name, {"pmeprocessors", "pmeminslices", "pmeminpoints", "pmebarrier", "pmeoffload",
                               "pmesendorder"});
}

const Keyword* Keywords::find(std::string_view name) const {
    for (auto keyword = all.rbegin(); keyword != all.rend(); ++keyword)
        if (keyword->name == name && !keyword->followsStart)
            return &*keyword;
    return nullptr;
}

bool Keywords::isKnown(std::string_view name) const {
    const Keyword* const keyword = find(name);
    return keyword != nullptr && keyword->value;
}

void Keywords::fail(std::string_view name, const std::string& cause) const {
    const InputLine& line = find(name)->lines.front();
    throw InputError(io::printable(line.file) + ", line " + std::to_string(line.number) + ": " + cause + ".");
}

std::optional<std::string> Keywords::text(std::string_view name) const {
    const Keyword* const keyword = find(name);
    if (keyword == nullptr)
        return std::nullopt;
    if (!keyword->value)
        fail(name, "only running the Tcl would tell the value of " + std::string(name) +
                       ", and it is never run here. Give the log of the run");
    for (const Keyword& other : all)
        if (other.name == name && !other.followsStart && other.value != keyword->value)
            fail(name, std::string(name) + " is also set in " + io::printable(other.lines.front().file) +
                           ", line " + std::to_string(other.lines.front().number) +
                           ". NAMD takes a keyword only once, so delete one");
    return keyword->value;
}

std::vector<double> Keywords::numbers(std::string_view name, std::size_t count) const {
    const std::optional<std::string> value = text(name);
    if (!value)
        return {};
    // NAMD ends a number at a comma, so that it is no decimal mark.
    std::string spaced = *value;
    std::ranges::replace(spaced, ',', ' ');
    io::Fields words;
    io::splitWords(spaced, words);
    std::vector<double> found;
    for (const std::string_view word : words)
        if (const auto number = parseReal(word); number && std::abs(*number) <= limits::largestMagnitude)
            found.push_back(*number);
    if (found.size() != count || words.size() != count)
        fail(name, std::string("expected ") + (count == 1 ? "a number" : "three numbers") + " for " +
                       std::string(name) + ", found " + inQuotes(*value));
    return found;
}

std::optional<double> Keywords::positive(std::string_view name) const {
    const std::vector<double> found = numbers(name, 1);
    if (found.empty())
        return std::nullopt;
    if (found.front() < limits::smallestMagnitude)
        fail(name, std::string(name) + " must be positive, not " + formatNumber(found.front(), 6));
    return found.front();
}

std::optional<int> Keywords::integer(std::string_view name, int lowest, int highest) const {
    const std::vector<double> found = numbers(name, 1);
    if (found.empty())
        return std::nullopt;
    if (found.front() < lowest || found.front() > highest || found.front() != std::floor(found.front()))
        fail(name, std::string(name) + " must be a whole number from " + std::to_string(lowest) + " to " +
                       std::to_string(highest) + ", not " + formatNumber(found.front(), 6));
    return static_cast<int>(found.front());
}

bool Keywords::isOn(std::string_view name) const {
    const std::string value = text(name).value_or("off");
    const std::optional<bool> truth = truthOf(value);
    if (!truth)
        fail(name, "expected on or off for " + std::string(name) + ", found " + inQuotes(value));
    return *truth;
}

bool Keywords::mayBeOn(std::string_view name) const {
    return std::ranges::any_of(all, [&](const Keyword& keyword) {
        return keyword.name == name && (!keyword.value || truthOf(*keyword.value).value_or(true));
    });
}

} // namespace p3m::engines::namd
