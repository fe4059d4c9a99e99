#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// All that an input of ours may say to LAMMPS when it builds a script's atoms. Nothing here starts a program
// or a run, or writes a file. The keywords are from each command's page in LAMMPS's manual.
namespace p3m::engines::lammps {

struct ListedCommand {
    std::string_view name;
    std::string_view keywords; ///< separated by blanks
    /// Its arguments may be groups, regions, molecule templates, type labels and variables.
    bool takesNames = false;
    /// It looks at the atoms around an atom, which LAMMPS does only as far as a pair style reaches.
    bool needsCutoff = false;

    bool hasKeyword(std::string_view word) const;
};

/// Null for a command that is not on the list.
const ListedCommand* listedCommand(std::string_view name);

/// Whether the word is one of a list that is separated by blanks.
bool isInList(std::string_view word, std::string_view list);

/// A number, or a range such as "2*4" or "1:9:2".
bool isNumeric(std::string_view word);
/// It holds only letters, digits and "_+-.", none of which LAMMPS or a shell acts on.
bool isPlainName(std::string_view word);

/// A keyword of `set` that changes nothing of the Coulomb forces, such as a velocity or a fix's own property.
bool isIdleSetKeyword(std::string_view word);

/// A formula that holds only numbers, operators, listed functions and variables.
struct PlainFormula {
    std::string text; ///< as one word
    std::vector<std::string> variables;
};

std::optional<PlainFormula> plainFormula(std::string_view formula);

} // namespace p3m::engines::lammps
