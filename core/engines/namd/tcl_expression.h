#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace p3m::engines::namd {

/// Tcl's `expr`, of a text whose variables have been substituted: arithmetic, comparisons, logic and the
/// plain functions. Empty for anything else.
std::optional<std::string> evaluateExpression(std::string_view text);

/// Tcl's and NAMD's words for true and false, and numbers. Empty for any other text.
std::optional<bool> truthOf(std::string_view text);

} // namespace p3m::engines::namd
