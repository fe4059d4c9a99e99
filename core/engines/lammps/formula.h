#pragma once

#include <functional>
#include <optional>
#include <string_view>

namespace p3m::engines::lammps {

/// What the names in a formula stand for.
struct FormulaNames {
    /// Gives the formula or the number that a variable holds.
    std::function<std::string_view(std::string_view name)> variable;
    /// Gives a thermodynamic keyword such as lx, if it can be known.
    std::function<std::optional<double>(std::string_view name)> keyword;
};

/// An equal-style formula of numbers, names, PI, operators and the plain mathematical functions. Throws
/// UnknownValue for anything else, such as a compute. Adds its work to `steps`.
double evaluateFormula(std::string_view formula, const FormulaNames& names, std::size_t& steps);

} // namespace p3m::engines::lammps
