#pragma once

#include "core/engines/namd/tcl_source.h"
#include "core/engines/namd/tcl_syntax.h"

#include <functional>
#include <map>
#include <span>

namespace p3m::engines::namd {

/// Empty where only running the Tcl would tell.
using TclValue = std::optional<std::string>;
using TclWords = std::span<const TclWord>;

/// A piece of Tcl. It is certain if it runs exactly once, and otherwise all that it sets is unknown.
struct TclScript {
    const TclSource* source = nullptr;
    std::string_view text;
    bool isCertain = true;

    TclScript part(std::string_view inner, bool runsOnce = true) const {
        return {source, inner, isCertain && runsOnce};
    }
    /// Throws an InputError with its line.
    [[noreturn]] void fail(const std::string& cause) const;
};

/// The variables whose values are known, and the values of words. `at` is the command that they stand in.
class TclValues {
public:
    using Variables = std::map<std::string, std::string>;

    /// `follow` gives the value of a script in brackets. The given variables are also those of the
    /// environment.
    TclValues(const Variables& given, std::function<TclValue(const TclScript&)> follow, const Job& job);

    /// Counts work, and throws an InputError once there has been too much.
    void spend(const TclScript& at, std::size_t letters);

    TclValue valueOf(const TclScript& at, const TclWord& word);
    /// With `again`, the text in braces is substituted too, as `expr` and `if` do.
    TclValue joinedValueOf(const TclScript& at, TclWords words, bool again = false);
    TclValue expressionOf(const TclScript& at, TclWords words);

    TclValue valueOfVariable(const TclScript& at, std::string_view name);
    TclValue assign(const TclScript& at, const TclWord& variable, TclValue value);
    /// Makes it unknown, and its elements if it is an array.
    void forget(std::string_view name);
    void swapVariables(Variables& others) { variables_.swap(others); }

private:
    /// Replaces $name, ${name}, $name(index) and [command].
    TclValue substituted(const TclScript& word);
    TclValue takeVariable(const TclScript& word, std::string_view& rest);

    std::function<TclValue(const TclScript&)> follow_;
    const Job& job_;
    Variables variables_;
    std::size_t spent_ = 0;
};

} // namespace p3m::engines::namd
