#pragma once

#include "core/engines/lammps/command.h"

#include <functional>
#include <map>
#include <set>
#include <stdexcept>

namespace p3m::engines::lammps {

/// A value that only a run would give. The text says why, without a full stop.
class UnknownValue : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The variables of a script, as far as they can be known without running it.
class Variables {
public:
    using KeywordLookup = std::function<std::optional<double>(std::string_view name)>;
    /// The first values of a file-style variable, and whether those are all.
    using FileReader = std::function<std::pair<Words, bool>(const Command& command)>;

    /// `given` are those of the command line.
    Variables(const std::map<std::string, std::string>& given, KeywordLookup keywords, FileReader readFile);

    /// Takes a `variable` command.
    void define(const Command& command);
    /// Moves on to the next value, as `next` does. At the end it deletes the variable, and returns false.
    /// Throws UnknownValue.
    bool advance(const std::string& name);
    void forget(const std::string& name, const std::string& why);

    /// Fills in $x, ${name} and $(formula) outside quotes. What cannot be known becomes an unknownValue,
    /// and `whyUnknown` gets the first cause.
    std::string substituted(std::string_view line, std::string& whyUnknown) const;
    /// The condition of an `if`. Throws UnknownValue.
    bool isTrue(std::string_view condition) const;

    /// All formulas together have passed their limit, so that no more is computed.
    bool areExhausted() const;
    /// The given names that the script has never asked for.
    Words unused() const { return {unused_.begin(), unused_.end()}; }

private:
    struct Variable {
        enum class Kind { text, formula, unknown } kind;
        std::string content; ///< for an unknown one, the cause
        Words later = {};    ///< the values to come, the next one last
        bool hasUnreadValues = false;
        std::optional<std::int64_t> loopEnd = {};
        std::size_t width = 0; ///< to which a loop's count is padded
    };

    static Variable listOf(Words values, bool isWhole);
    static Variable loopOf(const Command& command);

    const Variable& named(std::string_view name) const;
    double evaluate(std::string_view formula) const;
    std::string textOf(std::string_view reference) const;

    std::map<std::string, std::string> given_;
    KeywordLookup keywords_;
    FileReader readFile_;
    std::map<std::string, Variable, std::less<>> variables_;
    mutable std::set<std::string, std::less<>> unused_;
    mutable std::size_t steps_ = 0;
};

} // namespace p3m::engines::lammps
