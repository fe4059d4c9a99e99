#include "core/io/rows/columns.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// "Position.X [nm]" becomes "positionx".
std::string plainColumnName(std::string_view name) {
    std::string plain = lowerCase(name.substr(0, name.find_first_of("([/")));
    for (const std::string_view unit : {"_nm", "_angstrom", "_ang", "_a", "_e", " nm"})
        if (plain.ends_with(unit))
            plain.resize(plain.size() - unit.size());
    std::erase_if(plain, [](char letter) { return !isLetter(letter) && !isDigit(letter); });
    return plain;
}

using ColumnTriple = std::array<std::size_t, 3>;

class ColumnFinder {
public:
    explicit ColumnFinder(const Fields& names) {
        std::ranges::transform(names, std::back_inserter(names_), plainColumnName);
    }

    /// The column with the first of these names that occurs.
    std::size_t find(std::initializer_list<std::string_view> wanted) const {
        for (const std::string_view name : wanted)
            if (const auto found = std::ranges::find(names_, name); found != names_.end())
                return found - names_.begin();
        return Columns::none;
    }

    std::size_t findUnique(std::initializer_list<std::string_view> wanted, std::string& doubled) const {
        if (std::ranges::count_if(names_, [&](const std::string& name) { return isOneOf(name, wanted); }) > 1)
            doubled = *wanted.begin();
        return find(wanted);
    }

    ColumnTriple findTriple(const std::string& prefix, const std::string& suffix,
                            std::string& doubled) const {
        return {findUnique({prefix + "x" + suffix}, doubled), findUnique({prefix + "y" + suffix}, doubled),
                findUnique({prefix + "z" + suffix}, doubled)};
    }

private:
    std::vector<std::string> names_;
};

} // namespace

Columns columnsNamed(const Fields& names) {
    struct Spelling {
        const char* prefix;
        const char* suffix;
        bool scaled = false;
        bool unwrapped = false;
    };
    static constexpr std::array<Spelling, 12> spellings{{{"", "u", false, true},
                                                         {"", ""},
                                                         {"", "su", true, true},
                                                         {"", "s", true},
                                                         {"pos", ""},
                                                         {"position", ""},
                                                         {"r", ""},
                                                         {"coord", ""},
                                                         {"", "pos"},
                                                         {"", "position"},
                                                         {"", "coord"},
                                                         {"", "coordinate"}}};
    const ColumnFinder finder(names);
    Columns columns{names.size()};
    for (const Spelling& spelling : spellings) {
        columns.position = finder.findTriple(spelling.prefix, spelling.suffix, columns.doubled);
        if (!columns.hasPositions())
            continue;
        columns.scaled = spelling.scaled;
        if (!spelling.unwrapped)
            columns.image = finder.findTriple("i", "", columns.doubled);
        break;
    }
    columns.id = finder.find({"id", "atomid", "particleid", "particleidentifier"});
    columns.charge =
        finder.findUnique({"q", "charge", "charges", "partialcharge", "valence"}, columns.doubled);
    columns.type = finder.find({"type", "typelabel", "atomtype", "particletype", "name", "atomname", "atom"});
    columns.element = finder.find({"element", "species", "symbol"});
    if (columns.type == Columns::none)
        std::swap(columns.type, columns.element);
    return columns;
}

Fields headerNames(std::string_view line, char separator) {
    line.remove_prefix(std::min(line.find_first_not_of("#%!@ "), line.size()));
    Fields names;
    splitDelimited(line, separator, names);
    if (separator == ' ') {
        std::erase_if(names,
                      [](std::string_view name) { return name.starts_with('(') || name.starts_with('['); });
        if (!names.empty() && names[0].ends_with(':')) // "columns: x y z q"
            names.erase(names.begin());
    }
    return names;
}

Columns columnsFromOption(const std::vector<std::string>& names) {
    Columns columns = columnsNamed(Fields(names.begin(), names.end()));
    if (!columns.hasPositions())
        throw MissingInput(Need::columns,
                           "The names in --columns must include x, y and z, as in id,x,y,z,q.");
    if (!columns.doubled.empty())
        throw MissingInput(Need::columns, "The names in --columns give " + columns.doubled + " twice.");
    columns.allowsMore = true;
    return columns;
}

void askForColumns(const TextReader& text, const std::string& reason, std::string_view example) {
    throw MissingInput(Need::columns, text.where() + ": " + reason + ". The first row is " +
                                          inQuotes(printable(trimmed(text.line()))) +
                                          ". Name the columns with --columns, such as " +
                                          std::string(example) + ".");
}

} // namespace p3m::io
