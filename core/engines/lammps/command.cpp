#include "core/engines/lammps/command.h"

#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::lammps {

bool Command::holds(std::string_view word) const {
    return std::find(words.begin() + 1, words.end(), word) != words.end();
}

std::size_t Command::after(std::string_view keyword) const {
    return std::min<std::size_t>(std::find(words.begin() + 1, words.end(), keyword) - words.begin() + 1,
                                 size());
}

std::optional<bool> Command::switchOf(std::string_view keyword) const {
    if (after(keyword) == size())
        return std::nullopt;
    return !io::isOneOf(peek(after(keyword)), {"no", "off", "false", "0"});
}

const std::string& Command::word(std::size_t index) const {
    if (index >= size())
        failExpecting("more arguments", index);
    if (!isKnown(index))
        askForLog(whyUnknown.empty() ? "a value is missing" : whyUnknown);
    return words[index];
}

double Command::number(std::size_t index) const {
    const auto value = parseReal(word(index));
    if (!value || std::abs(*value) > limits::largestMagnitude)
        failExpecting("a number", index);
    return *value;
}

double Command::positive(std::size_t index) const {
    if (number(index) < limits::smallestMagnitude)
        failExpecting("a positive number", index);
    return number(index);
}

std::int64_t Command::integer(std::size_t index, std::int64_t lowest, std::int64_t highest) const {
    const auto value = parseInteger(word(index));
    if (!value || *value < lowest || *value > highest)
        failExpecting("a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest),
                      index);
    return *value;
}

std::string Command::located(const std::string& cause) const {
    return line.file + ", line " + std::to_string(line.number) + ": " + cause;
}

void Command::fail(const std::string& cause) const {
    throw InputError(located(cause) + ".");
}

void Command::failExpecting(const std::string& expected, std::size_t index) const {
    fail("expected " + expected + " for " + io::printable(name()) + ", found " +
         (index < size() ? inQuotes(io::printable(words[index])) : "the end of the line"));
}

void Command::askForLog(const std::string& cause) const {
    fail(cause + ". Scripts are read and never run, so give the log of this run, with its commands echoed");
}

const Command* lastCommand(Commands commands, std::string_view name) {
    const auto found = std::find_if(commands.rbegin(), commands.rend(),
                                    [&](const Command& command) { return command.name() == name; });
    return found == commands.rend() ? nullptr : &*found;
}

std::string causeOf(const InputError& error) {
    std::string cause = io::printable(error.what());
    if (cause.ends_with('.'))
        cause.pop_back();
    return cause;
}

std::size_t QuoteTracker::take(std::string_view rest) {
    if (isOpen())
        return rest.starts_with(mark_) ? std::exchange(mark_, {}).size() : 0;
    for (const std::string_view mark : {R"(""")", "\"", "'"})
        if (rest.starts_with(mark))
            return (mark_ = mark).size();
    return 0;
}

std::string_view withoutComment(std::string_view line) {
    QuoteTracker quotes;
    for (std::size_t at = 0; at < line.size(); at += std::max<std::size_t>(quotes.take(line.substr(at)), 1))
        if (line[at] == '#' && !quotes.isOpen())
            return line.substr(0, at);
    return line;
}

bool hasOpenTripleQuote(std::string_view text) {
    bool isOpen = false;
    for (std::size_t at = text.find(R"(""")"); at != std::string_view::npos; at = text.find(R"(""")", at + 3))
        isOpen = !isOpen;
    return isOpen;
}

std::string withPlainMarks(std::string_view line) {
    // Those of utf8_subst in LAMMPS's src/utils.cpp.
    static constexpr auto marks = std::to_array<std::pair<std::string_view, char>>(
        {{"\u00A0", ' '}, {"\u2000", ' '}, {"\u2001", ' '}, {"\u2002", ' '}, {"\u2003", ' '},
         {"\u2004", ' '}, {"\u2005", ' '}, {"\u2006", ' '}, {"\u2007", ' '}, {"\u2008", ' '},
         {"\u2009", ' '}, {"\u200A", ' '}, {"\u200B", ' '}, {"\u202F", ' '}, {"\u205F", ' '},
         {"\u2060", ' '}, {"\u2063", ' '}, {"\uFEFF", ' '}, {"\u02D6", '+'}, {"\u2064", '+'},
         {"\u02D7", '-'}, {"\u2212", '-'}, {"\u201C", '"'}, {"\u201D", '"'}, {"\u2018", '\''},
         {"\u2019", '\''}});
    std::string plain;
    plain.reserve(line.size());
    while (!line.empty()) {
        const auto* mark =
            static_cast<unsigned char>(line[0]) < 0xC2
                ? marks.end()
                : std::ranges::find_if(marks, [&](const auto& one) { return line.starts_with(one.first); });
        plain += mark == marks.end() ? line[0] : mark->second;
        line.remove_prefix(mark == marks.end() ? 1 : mark->first.size());
    }
    return plain;
}

Words splitCommand(std::string_view line) {
    constexpr std::string_view blanks = " \t\r\n\f\v";
    Words words;
    for (std::size_t at = line.find_first_not_of(blanks); at < line.size();
         at = line.find_first_not_of(blanks, at)) {
        const std::string_view mark = line.substr(at, QuoteTracker().take(line.substr(at)));
        at += mark.size();
        const std::size_t end =
            std::min(mark.empty() ? line.find_first_of(blanks, at) : line.find(mark, at), line.size());
        words.emplace_back(line.substr(at, end - at));
        at = end + mark.size();
    }
    return words;
}

std::optional<Range> starRangeIn(std::string_view word) {
    const std::size_t star = word.find('*');
    const std::string_view from = word.substr(0, star);
    const std::string_view to = star == std::string_view::npos ? word : word.substr(star + 1);
    const auto first = from.empty() ? std::optional<std::int64_t>(1) : parseInteger(from);
    const auto last = to.empty() ? std::optional(std::numeric_limits<std::int64_t>::max()) : parseInteger(to);
    if (word.empty() || !first || !last || *first < 0)
        return std::nullopt;
    return Range{*first, *last};
}

std::string_view withoutAccelerator(std::string_view style) {
    for (const std::string_view suffix : {"/device", "/host", "/kk", "/omp", "/gpu", "/opt", "/intel"})
        if (style.ends_with(suffix))
            style.remove_suffix(suffix.size());
    return style;
}

} // namespace p3m::engines::lammps
