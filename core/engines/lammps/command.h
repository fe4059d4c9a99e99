#pragma once

#include "core/engines/run.h"
#include "core/support/input_error.h"

#include <span>

namespace p3m::engines::lammps {

using Words = std::vector<std::string>;

/// Stands in a word for a value that cannot be known without running the script.
inline constexpr std::string_view unknownValue = "$?";

/// One command of the user's input, with its variables filled in.
struct Command {
    InputLine line;
    Words words;                       ///< the name, then the arguments
    std::string whyUnknown = {};       ///< why some word holds an unknownValue
    std::filesystem::path folder = {}; ///< where LAMMPS looks for its file, if it names one
    std::string branch = {};           ///< where the line is an `if`, the quoted text that gives the command
    std::string relativeFile = {};     ///< the path of its file, from the folder of the script
    Words pieces = {};                 ///< the lines as written, where it is continued over several
    bool isFromRestart =
        false; ///< it stands for a setting in the file that its line reads, and cannot be edited

    const std::string& name() const { return words.front(); }
    std::size_t size() const { return words.size(); }
    bool isKnown(std::size_t index) const { return words[index].find(unknownValue) == std::string::npos; }
    bool holds(std::string_view word) const;
    /// The word as it is, or an empty one past the end.
    std::string_view peek(std::size_t index) const {
        return index < size() ? words[index] : std::string_view();
    }
    /// The index of the word after this keyword, or size().
    std::size_t after(std::string_view keyword) const;
    /// The keyword is followed by yes, or by no. Nothing if it is absent.
    std::optional<bool> switchOf(std::string_view keyword) const;

    /// These throw an InputError if the word is missing, unknown or of another kind.
    const std::string& word(std::size_t index) const;
    double number(std::size_t index) const;
    double positive(std::size_t index) const;
    std::int64_t integer(std::size_t index, std::int64_t lowest, std::int64_t highest) const;

    /// "in.water, line 12: " and the cause.
    std::string located(const std::string& cause) const;
    [[noreturn]] void fail(const std::string& cause) const;
    [[noreturn]] void failExpecting(const std::string& expected, std::size_t index) const;
    /// For what the log of a run would tell.
    [[noreturn]] void askForLog(const std::string& cause) const;
};

using Commands = std::span<const Command>;

const Command* lastCommand(Commands commands, std::string_view name);
/// An error's message without its full stop, to go on from.
std::string causeOf(const InputError& error);

/// Follows the quotes of a line: '…', "…" and """…""".
class QuoteTracker {
public:
    /// Takes the mark at the front of `rest`, if it opens or closes a quote. Returns its length, or 0.
    std::size_t take(std::string_view rest);
    bool isOpen() const { return !mark_.empty(); }

private:
    std::string_view mark_;
};

std::string_view withoutComment(std::string_view line);
bool hasOpenTripleQuote(std::string_view text);
/// With ASCII for the blanks, signs and quotes of typeset text that LAMMPS replaces.
std::string withPlainMarks(std::string_view line);
/// A quoted text is one word, without its quotes.
Words splitCommand(std::string_view line);

/// Whole numbers from `first` to `last`, `step` apart.
struct Range {
    std::int64_t first = 0;
    std::int64_t last = 0;
    std::int64_t step = 1;

    bool contains(std::int64_t value) const {
        return value >= first && value <= last && (value - first) % step == 0;
    }
};

/// Reads "3", "*", "2*", "*4" and "2*4". Nothing for another word, such as a type's label.
std::optional<Range> starRangeIn(std::string_view word);

/// A style's name without an accelerator's suffix such as /omp.
std::string_view withoutAccelerator(std::string_view style);

} // namespace p3m::engines::lammps
