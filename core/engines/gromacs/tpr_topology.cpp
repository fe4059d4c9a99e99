#include "core/engines/gromacs/tpr_body.h"

#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::gromacs {
namespace {

/// A kind of interaction: how many atoms it names, and the size of its parameters.
struct InteractionKind {
    std::string_view name = {}; ///< empty for what is only a term of the energy
    std::size_t atoms = 0;
    std::size_t reals = 0;
    std::size_t integers = 0;
};

/// In the order of their numbers in the file.
std::vector<InteractionKind> interactionKindsIn(const TprBody& body) {
    const std::size_t states = body.has(TprVersion::perturbedMartiniTerms) ? 2 : 1;
    const std::size_t thole = body.has(TprVersion::shorterThole) ? 3 : 4;
    std::vector<InteractionKind> kinds;
    const auto add = [&](std::initializer_list<InteractionKind> more, std::size_t energyTerms = 0) {
        kinds.insert(kinds.end(), more);
        kinds.resize(kinds.size() + energyTerms);
    };
    // clang-format off
    add({{"BONDS", 2, 4}, {"G96BONDS", 2, 4}, {"MORSE", 2, 6}, {"CUBICBONDS", 2, 3}, {"CONNBONDS", 2},
         {"HARMONIC", 2, 4}, {"FENEBONDS", 2, 2}, {"TABBONDS", 2, 2, 1}, {"TABBONDSNC", 2, 2, 1},
         {"RESTRAINTPOT", 2, 8}});
    add({{"ANGLES", 3, 4}, {"G96ANGLES", 3, 4}, {"RESTRANGLES", 3, 2 * states}, {"LINEAR_ANGLES", 3, 4},
         {"CROSS_BOND_BOND", 3, 3}, {"CROSS_BOND_ANGLE", 3, 4}, {"UREY_BRADLEY", 3, 8}, {"QANGLES", 3, 6},
         {"TABANGLES", 3, 2, 1}});
    add({{"PDIHS", 4, 4, 1}, {"RBDIHS", 4, 12}, {"RESTRDIHS", 4, 2 * states}, {"CBTDIHS", 4, 6 * states},
         {"FOURDIHS", 4, 12}, {"IDIHS", 4, 4}, {"PIDIHS", 4, 4, 1}, {"TABDIHS", 4, 2, 1}, {"CMAP", 5, 0, 2}}, 5);
    add({{"LJ14", 2, 4}}, 1);
    add({{"LJC14_Q", 2, 5}, {"LJC_NB", 2, 4}, {"LJ_SR", 2, 2}, {"BHAM", 2, 3}}, 9);
    add({{"POLARIZATION", 2, 1}, {"WATERPOL", 5, 6}, {"THOLE", 4, thole}, {"ANHARM_POL", 2, 3},
         {"POSRES", 1, 12}, {"FBPOSRES", 1, 5, 1}, {"DISRES", 2, 4, 2}}, 1);
    add({{"ORIRES", 2, 3, 3}}, 1);
    add({{"ANGRES", 4, 4, 1}, {"ANGRESZ", 2, 4, 1}, {"DIHRES", 4, 6}}, 1);
    add({{"CONSTR", 2, 2}, {"CONSTRNC", 2, 2}, {"SETTLE", 3, 2}});
    if (body.has(TprVersion::siteOnOneAtom))
        add({{"VSITE1", 2}});
    add({{"VSITE2", 3, 1}, {"VSITE2FD", 3, 1}, {"VSITE3", 4, 2}, {"VSITE3FD", 4, 2}, {"VSITE3FAD", 4, 2},
         {"VSITE3OUT", 4, 3}, {"VSITE4FD", 5, 3}, {"VSITE4FDN", 5, 3}, {"VSITEN", 2, 1, 1}},
        body.has(TprVersion::neuralNetworkEnergy) ? 20 : 19);
    // clang-format on
    return kinds;
}

class BinaryTopology {
public:
    explicit BinaryTopology(TprBody& body)
        : body_(&body), kinds_(interactionKindsIn(body)), gathered_(body.file()) {}

    TprTopology read() && {
        TprBody& body = *body_;
        for (std::size_t left = body.count("names"); left > 0; --left)
            body.skipText();
        body.skipIntegers(1); // the system's name
        readFunctions();
        for (std::size_t left = body.count("molecule types"); left > 0; --left)
            readMoleculeType();
        for (std::size_t left = body.count("blocks of molecules"); left > 0; --left)
            readBlock();
        body.skipIntegers(1); // the number of atoms
        if (body.flag())
            readListsBetweenMolecules();
        skipTablesAndGroups();
        return std::move(gathered_);
    }

private:
    void readFunctions() {
        TprBody& body = *body_;
        body.skipIntegers(1); // the number of atom types
        for (std::size_t left = body.count("functions"); left > 0; --left)
            kindOfFunction_.push_back(
                static_cast<std::uint8_t>(body.index(kinds_.size(), "a kind of function")));
        body.skipLongs(1); // the power of the repulsion
        gathered_.setFudge(body.finiteReal("fudgeQQ"));
        for (std::uint32_t function = 0; function < kindOfFunction_.size(); ++function) {
            const InteractionKind& kind = kinds_[kindOfFunction_[function]];
            std::array<double, 3> numbers{};
            const bool isKept = kind.name == "VSITE3" || kind.name == "LJC14_Q" || kind.name == "LJC_NB";
            const std::size_t kept = isKept ? std::min(kind.reals, numbers.size()) : 0;
            for (std::size_t place = 0; place < kept; ++place)
                numbers.at(place) = body.finiteReal("parameter");
            if (isKept)
                gathered_.defineFunction(function, numbers);
            body.skipReals(kind.reals - kept);
            body.skipIntegers(kind.integers);
        }
    }

    TprAtom readAtom() {
        constexpr std::int32_t shell = 2;
        TprBody& body = *body_;
        TprAtom atom;
        atom.mass = body.finiteReal("mass");
        if (atom.mass < 0)
            body.fail("a mass of 0 or more", formatNumber(atom.mass));
        atom.charge = body.finiteReal("charge");
        body.skipReals(2);    // the same in state B
        body.skipIntegers(1); // two short numbers of its type
        atom.isShell = body.integer() == shell;
        body.skipIntegers(2); // residue and element
        return atom;
    }

    void readMoleculeType() {
        TprBody& body = *body_;
        body.skipIntegers(1); // its name
        const std::size_t count = body.index(limits::particles + 1, "a number of atoms");
        const std::size_t residues = body.count("residues");
        std::vector<TprAtom> atoms;
        while (atoms.size() < count)
            atoms.push_back(readAtom());
        gathered_.addType(atoms);
        body.skipIntegers(3 * count); // the names of atoms and types
        body.skipBytes(9 * residues); // name, number and insertion code
        for (const InteractionKind& kind : kinds_)
            readList(kind, count);
        body.skipIntegers(body.count("charge groups") + 1);
        readExclusions(count);
    }

    /// Each entry is the number of a function and those of its atoms.
    void readList(const InteractionKind& kind, std::size_t atomCount) {
        TprBody& body = *body_;
        const std::size_t numbers = body.count("interactions");
        if (numbers % (1 + kind.atoms) != 0)
            body.fail("a multiple of " + std::to_string(1 + kind.atoms), std::to_string(numbers));
        if (TprTopology::atomsOfKept(kind.name) == 0) {
            body.skipIntegers(numbers);
            return;
        }
        std::vector<std::uint32_t> atoms(kind.atoms);
        for (std::size_t left = numbers / (1 + kind.atoms); left > 0; --left) {
            const std::uint32_t function = body.index(kindOfFunction_.size(), "a function's number");
            for (std::uint32_t& atom : atoms)
                atom = body.index(atomCount, "an atom's number");
            gathered_.addInteraction(kind.name, function, atoms);
        }
    }

    /// Where each atom's list starts, and then all the lists.
    void readExclusions(std::size_t atomCount) {
        TprBody& body = *body_;
        const std::size_t lists = body.index(atomCount + 1, "a number of exclusion lists");
        const std::size_t entries = body.count("exclusions");
        std::vector<std::uint32_t> starts(lists + 1);
        for (std::uint32_t& start : starts)
            start = body.index(entries + 1, "the start of a list");
        if (starts.front() != 0 || starts.back() != entries || !std::ranges::is_sorted(starts))
            body.fail("lists of exclusions that follow each other", "others");
        for (std::uint32_t atom = 0; atom < lists; ++atom)
            for (std::uint32_t entry = starts[atom]; entry < starts[atom + 1]; ++entry)
                gathered_.exclude({atom, body.index(atomCount, "an atom's number")});
    }

    void readBlock() {
        TprBody& body = *body_;
        const std::size_t type = body.index(limits::particles, "a molecule's type");
        gathered_.addBlock(type, body.index(limits::particles + 1, "a number of molecules"));
        body.skipIntegers(1); // the atoms of one
        for (int state = 0; state < 2; ++state)
            body.skipReals(3 * body.count("restrained positions"));
    }

    void readListsBetweenMolecules() {
        for (const InteractionKind& kind : kinds_)
            if (const std::size_t numbers = body_->count("interactions"); numbers > 0) {
                gathered_.addKindBetweenMolecules(kind.name);
                body_->skipIntegers(numbers);
            }
    }

    void skipTablesAndGroups() {
        constexpr int usesOfGroups = 10;
        TprBody& body = *body_;
        if (!body.has(TprVersion::noAtomTypes))
            body.skipIntegers(body.count("atom types"));
        const std::size_t maps = body.count("CMAP tables");
        const std::int32_t side = body.integer(); // it may be unset where there is no table
        for (std::size_t map = 0; map < maps; ++map) {
            if (side < 1 || side > 10'000)
                body.fail("the side of a CMAP table", std::to_string(side));
            body.skipReals(std::uint64_t{4} * side * side);
        }
        for (int use = 0; use < usesOfGroups; ++use)
            body.skipIntegers(body.count("groups"));
        body.skipIntegers(body.count("names of groups"));
        for (int use = 0; use < usesOfGroups; ++use)
            body.skipBytes(body.count("atoms in groups"));
        if (body.has(TprVersion::exclusionGroup))
            body.skipIntegers(body.fitting(body.longInteger(), "atoms"));
    }

    TprBody* body_;
    std::vector<InteractionKind> kinds_;
    std::vector<std::uint8_t> kindOfFunction_;
    TprTopology gathered_;
};

} // namespace

TprTopology readTprTopology(TprBody& body) {
    return BinaryTopology(body).read();
}

} // namespace p3m::engines::gromacs
