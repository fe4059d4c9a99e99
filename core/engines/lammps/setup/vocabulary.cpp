#include "core/engines/lammps/setup/vocabulary.h"

#include "core/io/input/fields.h"

#include <algorithm>
#include <array>

namespace p3m::engines::lammps {
namespace {

// clang-format off
constexpr auto listedCommands = std::to_array<ListedCommand>({
    {"units", "lj real metal si cgs electron micro nano"},
    {"dimension", ""},
    {"newton", "on off"},
    {"boundary", "p f s m ff fs fm sf ss sm mf ms mm pp"},
    {"box", "tilt small large"},
    {"atom_style", "atomic charge bond angle molecular full dipole sphere ellipsoid dielectric spin template "
                   "hybrid", true},
    {"atom_modify", "id map sort yes no array hash"},
    {"special_bonds", "amber charmm dreiding fene lj coul lj/coul angle dihedral one/five yes no"},
    {"lattice", "none sc bcc fcc hcp diamond sq sq2 hex custom origin orient x y z spacing a1 a2 a3 basis "
                "triclinic/general"},
    {"region", "delete block cone cylinder ellipsoid plane prism sphere union intersect x y z INF EDGE side in "
               "out units lattice box open", true},
    {"group", "delete clear empty region type id molecule variable include subtract union intersect "
              "< <= > >= == != <>", true},
    {"molecule", "offset toff boff aoff doff ioff scale"},
    {"labelmap", "atom bond angle dihedral improper clear", true},
    {"mass", "", true},
    {"create_box", "NULL bond/types angle/types dihedral/types improper/types extra/bond/per/atom "
                   "extra/angle/per/atom extra/dihedral/per/atom extra/improper/per/atom "
                   "extra/special/per/atom", true},
    {"create_atoms", "box region single random NULL mol basis ratio subset remap var set x y z rotate overlap "
                     "maxtry units lattice group yes no", true},
    {"read_data", "add append merge offset shift group nocoeff extra/atom/types extra/bond/types "
                  "extra/angle/types extra/dihedral/types extra/improper/types extra/bond/per/atom "
                  "extra/angle/per/atom extra/dihedral/per/atom extra/improper/per/atom "
                  "extra/special/per/atom", true},
    {"read_restart", "remap noremap"},
    {"read_dump", "x y z vx vy vz fx fy fz q ix iy iz box timestep replace purge trim add keep scaled wrapped "
                  "format native xyz yes no"},
    {"replicate", "bbox bond/periodic"},
    {"change_box", "x y z xy xz yz final delta scale volume boundary p f s m ff fs fm sf ss sm mf ms mm ortho "
                   "triclinic set remap units lattice box", true},
    {"displace_atoms", "move ramp random rotate x y z units lattice box", true},
    {"set", "atom type mol group region type/fraction type/ratio type/subset x y z charge mass image NULL bond "
            "angle dihedral improper", true, true},
    {"delete_atoms", "group region overlap porosity random fraction count variable NULL compress condense bond "
                     "mol yes no", true, true},
    {"create_bonds", "many single/bond single/angle single/dihedral single/improper special yes no", true, true},
    {"delete_bonds", "multi atom bond angle dihedral improper stats any undo remove special", true, true},
    {"reset_atoms", "id mol image sort compress offset single yes no", true, true},
    {"reset_atom_ids", "sort yes no", false, true},
    {"reset_ids", "sort yes no", false, true},
    {"reset_mol_ids", "compress offset single yes no", true, true},
});

constexpr std::string_view formulaWords =
    "PI x y z id type mol mass q atoms vol lx ly lz xlo xhi ylo yhi zlo zhi xy xz yz xlat ylat zlat "
    "sqrt exp ln log abs sign sin cos tan asin acos atan atan2 ceil floor round random normal";
// clang-format on

bool isWordLetter(char letter) {
    return io::isLetter(letter) || io::isDigit(letter) || letter == '_' || letter == '.';
}

} // namespace

bool isInList(std::string_view word, std::string_view list) {
    io::Fields words;
    io::splitWords(list, words);
    return std::ranges::find(words, word) != words.end();
}

bool ListedCommand::hasKeyword(std::string_view word) const {
    return isInList(word, keywords);
}

const ListedCommand* listedCommand(std::string_view name) {
    const auto* const found = std::ranges::find(listedCommands, name, &ListedCommand::name);
    return found == listedCommands.end() ? nullptr : found;
}

bool isNumeric(std::string_view word) {
    return !word.empty() && !io::isLetter(word.front()) &&
           word.find_first_not_of("0123456789+-.eE*:") == std::string_view::npos;
}

bool isPlainName(std::string_view word) {
    return !word.empty() && std::ranges::all_of(word, [](char letter) {
        return isWordLetter(letter) || letter == '+' || letter == '-';
    });
}

bool isIdleSetKeyword(std::string_view word) {
    return isInList(io::before(word, '_'), "i d i2 d2") ||
           isInList(word,
                    "vx vy vz dipole dipole/random quat quat/random spin spin/random spin/atom "
                    "spin/atom/random theta theta/random angmom omega diameter shape length tri density "
                    "density/disc volume temperature epsilon");
}

std::optional<PlainFormula> plainFormula(std::string_view formula) {
    PlainFormula plain{"("}; // within brackets, it cannot end in the & that continues a line
    while (!formula.empty()) {
        const auto length =
            static_cast<std::size_t>(std::ranges::find_if_not(formula, isWordLetter) - formula.begin());
        const std::string_view piece = formula.substr(0, std::max<std::size_t>(length, 1));
        formula.remove_prefix(piece.size());
        if (piece == " " || piece == "\t")
            continue;
        if (piece.starts_with("v_"))
            plain.variables.emplace_back(piece.substr(2));
        else if (!isNumeric(piece) && !isInList(piece, formulaWords) &&
                 !isInList(piece, "/ ^ % ( ) , < > = ! & |"))
            return std::nullopt;
        // Two words that only a blank has parted must not become a third.
        if (length > 0 && isWordLetter(plain.text.back()))
            return std::nullopt;
        plain.text += piece;
    }
    plain.text += ')';
    return plain;
}

} // namespace p3m::engines::lammps
