#pragma once

#include "core/engines/run.h"
#include "core/io/input/input_file.h"

#include <span>

// The Fortran namelists of an mdin file, and the "name = value" pairs that an mdout file prints.
namespace p3m::engines::amber {

struct Assignment {
    std::string name;                ///< in lower case
    std::vector<std::string> values; ///< as written; none leaves the default
    InputLine line;
};

/// The last assignment to a name counts. A value of the wrong kind is an InputError.
struct Assignments {
    std::vector<Assignment> all;

    /// Null if the name has no value.
    const Assignment* find(std::string_view name) const;
    std::optional<double> real(std::string_view name) const;
    std::optional<double> positive(std::string_view name) const;
    std::optional<int> integer(std::string_view name, int lowest = -1'000'000, int highest = 1'000'000) const;
    /// Throws an InputError with the line of a name that has a value.
    [[noreturn]] void fail(std::string_view name, const std::string& cause) const;
};

struct Namelist : Assignments {
    std::vector<InputLine> lines; ///< from its name to its end; none if it is absent
};

struct Mdin {
    Namelist control; ///< &cntrl
    Namelist ewald;
    std::vector<std::string> warnings;
};

bool isMdin(const io::InputFile& file);
/// There must be a &cntrl among the lines.
Mdin parseMdin(const std::string& fileName, std::span<const InputLine> lines);
/// Its lines get `name` as that of their file.
Mdin readMdin(const io::InputFile& file, const std::string& name, const Job& job);

} // namespace p3m::engines::amber
