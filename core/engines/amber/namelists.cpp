#include "core/engines/amber/namelists.h"

#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::amber {
namespace {

[[noreturn]] void failAt(const InputLine& line, const std::string& cause) {
    throw InputError(io::printable(line.file) + ", line " + std::to_string(line.number) + ": " + cause + ".");
}

bool isNameLetter(char letter) {
    return io::isLetter(letter) || io::isDigit(letter) || letter == '_';
}

/// "cntrl" for a text that starts with "&cntrl" or "$CNTRL". Empty if it starts otherwise.
std::string namelistOpenedBy(std::string_view text) {
    text = trimmed(text);
    if (!text.starts_with('&') && !text.starts_with('$'))
        return {};
    text.remove_prefix(1);
    return lowerCase({text.begin(), std::ranges::find_if_not(text, isNameLetter)});
}

/// Reads one namelist, from the line that opens it.
class NamelistParser {
public:
    explicit NamelistParser(std::string name) : name_(std::move(name)) {}

    Namelist parse(std::span<const InputLine> lines) {
        for (const InputLine& line : lines) {
            list_.lines.push_back(line);
            rest_ = trimmed(line.text);
            if (list_.lines.size() == 1)
                rest_.remove_prefix(name_.size() + 1);
            if (!readsToEnd())
                continue;
            if (const std::string next = namelistOpenedBy(rest_); next == "ewald" || next == "cntrl")
                failAt(line, "Amber may not find &" + next + " here. Start it on a line of its own");
            return std::move(list_);
        }
        failAt(lines.front(), "&" + name_ + " has no end. Close it with a line that holds /");
    }

private:
    /// Reads the rest of a line. True if the namelist ends in it.
    bool readsToEnd() {
        if (quote_ != 0)
            readQuoted();
        while (!rest_.empty() && rest_.front() != '!') {
            const char letter = rest_.front();
            if (letter == '/' ||
                namelistOpenedBy(rest_.substr(0, letter == '&' || letter == '$' ? 5 : 0)) == "end") {
                rest_.remove_prefix(letter == '/' ? 1 : 4);
                closeAssignment();
                return true;
            }
            if (letter == '&')
                fail("expected the end of &" + name_ + ", which is /, found " + inQuotes(rest_));
            if (letter == '#')
                fail("a comment in a namelist starts with !, and not with #");
            if (letter == '=') {
                rest_.remove_prefix(1);
                beginAssignment();
            } else if (letter == ',' || static_cast<unsigned char>(letter) <= ' ') {
                rest_.remove_prefix(1);
            } else if (letter == '\'' || letter == '"') {
                rest_.remove_prefix(1);
                quote_ = letter;
                words_.emplace_back(1, letter);
                readQuoted();
            } else {
                words_.emplace_back(rest_.substr(0, rest_.find_first_of(" \t,=/!&'\"")));
                rest_.remove_prefix(words_.back().size());
            }
        }
        return false;
    }

    /// A string may run over several lines.
    void readQuoted() {
        const std::size_t end = rest_.find(quote_);
        const std::string_view part = rest_.substr(0, end == std::string_view::npos ? end : end + 1);
        words_.back() += part;
        rest_.remove_prefix(part.size());
        if (end != std::string_view::npos)
            quote_ = 0;
    }

    /// The word before an equals sign is a name, and those before that are the values of the last one.
    void beginAssignment() {
        if (words_.empty())
            fail("expected a name before =");
        const std::string name = lowerCase(words_.back());
        words_.pop_back();
        if (!io::isLetter(name.front()) || !std::ranges::all_of(io::before(name, '('), isNameLetter))
            fail("expected a name of plain letters before =, found " + inQuotes(name));
        closeAssignment();
        list_.all.push_back({name, {}, {list_.lines.back().file, list_.lines.back().number, name}});
    }

    /// Hands the words so far to the last name.
    void closeAssignment() {
        if (list_.all.empty() && !words_.empty())
            fail("expected name=value, found " + inQuotes(words_.front()));
        if (!list_.all.empty())
            list_.all.back().values = std::exchange(words_, {});
    }

    [[noreturn]] void fail(const std::string& cause) const { failAt(list_.lines.back(), cause); }

    std::string name_;
    Namelist list_;
    std::string_view rest_;
    std::vector<std::string> words_;
    char quote_ = 0; ///< of a string that is open
};

std::string valuesOf(const Assignment& assignment) {
    std::string text;
    for (const std::string& value : assignment.values)
        text += (text.empty() ? "" : ", ") + value;
    return text;
}

void warnOfUnknownEwaldNames(Mdin& mdin) {
    const auto isUnknown = [](const Assignment& assignment) {
        return !io::isOneOf(io::before(assignment.name, '('), {"a",
                                                               "b",
                                                               "c",
                                                               "alpha",
                                                               "beta",
                                                               "gamma",
                                                               "nfft1",
                                                               "nfft2",
                                                               "nfft3",
                                                               "order",
                                                               "verbose",
                                                               "ew_type",
                                                               "dsum_tol",
                                                               "rsum_tol",
                                                               "mlimit",
                                                               "maxexp",
                                                               "ew_coeff",
                                                               "nbflag",
                                                               "skinnb",
                                                               "nbtell",
                                                               "netfrc",
                                                               "use_pme",
                                                               "vdwmeth",
                                                               "eedmeth",
                                                               "eedtbdns",
                                                               "opt_infl",
                                                               "column_fft",
                                                               "frameon",
                                                               "chngmask",
                                                               "indmeth",
                                                               "diptol",
                                                               "maxiter",
                                                               "dipmass",
                                                               "diptau",
                                                               "irstdip",
                                                               "scaldip",
                                                               "nquench",
                                                               "ischrgd",
                                                               "block_fft",
                                                               "excl_recip",
                                                               "excl_master",
                                                               "use_axis_opt",
                                                               "skin_permit",
                                                               "fft_grids_per_ang",
                                                               "fft_blk_y_divisor",
                                                               "atm_redist_freq"});
    };
    if (const auto unknown = std::ranges::find_if(mdin.ewald.all, isUnknown); unknown != mdin.ewald.all.end())
        mdin.warnings.push_back(describe(unknown->line) +
                                " is not known as a name of &ewald, and is not used. Check its spelling.");
}

} // namespace

const Assignment* Assignments::find(std::string_view name) const {
    for (auto assignment = all.rbegin(); assignment != all.rend(); ++assignment)
        if (assignment->name == name && !assignment->values.empty())
            return &*assignment;
    return nullptr;
}

void Assignments::fail(std::string_view name, const std::string& cause) const {
    failAt(find(name)->line, cause);
}

std::optional<double> Assignments::real(std::string_view name) const {
    const Assignment* const assignment = find(name);
    if (assignment == nullptr)
        return std::nullopt;
    const std::optional<double> value = io::numberIn(assignment->values.front());
    if (!value || assignment->values.size() > 1 || std::abs(*value) > limits::largestMagnitude)
        fail(name,
             "expected one number for " + std::string(name) + ", found " + inQuotes(valuesOf(*assignment)));
    return value;
}

std::optional<double> Assignments::positive(std::string_view name) const {
    const std::optional<double> value = real(name);
    if (value && *value < limits::smallestMagnitude)
        fail(name, std::string(name) + " must be positive, not " + formatNumber(*value, 6));
    return value;
}

std::optional<int> Assignments::integer(std::string_view name, int lowest, int highest) const {
    const Assignment* const assignment = find(name);
    if (assignment == nullptr)
        return std::nullopt;
    const std::optional<std::int64_t> value = io::integerIn(assignment->values.front());
    if (!value || assignment->values.size() > 1)
        fail(name, "expected one whole number for " + std::string(name) + ", found " +
                       inQuotes(valuesOf(*assignment)));
    if (*value < lowest || *value > highest)
        fail(name, std::string(name) + " must be from " + std::to_string(lowest) + " to " +
                       std::to_string(highest) + " here, not " + std::to_string(*value));
    return static_cast<int>(*value);
}

bool isMdin(const io::InputFile& file) {
    return std::ranges::any_of(file.headLines(),
                               [](std::string_view line) { return namelistOpenedBy(line) == "cntrl"; });
}

Mdin parseMdin(const std::string& fileName, std::span<const InputLine> lines) {
    Mdin mdin;
    for (std::size_t at = 0; at < lines.size(); ++at) {
        const std::string name = namelistOpenedBy(lines[at].text);
        Namelist* const list = name == "cntrl" ? &mdin.control : name == "ewald" ? &mdin.ewald : nullptr;
        if (list == nullptr)
            continue;
        if (!list->lines.empty()) {
            mdin.warnings.push_back(describe(lines[at]) +
                                    " comes a second time. Amber reads only the first.");
            if (list == &mdin.control) // what follows belongs to another run
                break;
            continue;
        }
        *list = NamelistParser(name).parse(lines.subspan(at));
        at += list->lines.size() - 1;
    }
    if (mdin.control.lines.empty())
        throw InputError(io::printable(fileName) + " has no namelist &cntrl.");
    mdin.warnings.resize(std::min<std::size_t>(mdin.warnings.size(), 2));
    warnOfUnknownEwaldNames(mdin);
    return mdin;
}

Mdin readMdin(const io::InputFile& file, const std::string& name, const Job& job) {
    constexpr std::uint64_t mostBytes = 1'000'000;
    io::Stream stream(file, job);
    std::vector<InputLine> lines;
    for (io::TextReader text(stream); text.nextLine();) {
        if (stream.place().offset > mostBytes)
            throw InputError(text.where() + ": an mdin file may hold at most " + formatBytes(mostBytes) +
                             ".");
        lines.push_back({name, lines.size() + 1, std::string(text.line())});
    }
    file.requireWhole(job);
    return parseMdin(name, lines);
}

} // namespace p3m::engines::amber
