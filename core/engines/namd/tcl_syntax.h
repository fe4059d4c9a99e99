#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Tcl's rules for commands and words. Nothing here substitutes or runs anything.
namespace p3m::engines::namd {

struct TclWord {
    std::string_view text; ///< without its braces or quotes
    bool isBraced = false; ///< so nothing in it is substituted
};

struct TclCommand {
    std::vector<TclWord> words; ///< at least one
    std::string_view text;
};

/// A brace, bracket or quote that is never closed, or brackets past the limit on their depth.
struct UnclosedTcl {
    std::string_view from;
};

/// Takes the next command off the script, past any comments. Empty at the end. Throws UnclosedTcl.
std::optional<TclCommand> takeCommand(std::string_view& script);

/// Of a text that starts with "[", up to and with its "]". Throws UnclosedTcl.
std::size_t lengthOfBrackets(std::string_view text);

} // namespace p3m::engines::namd
