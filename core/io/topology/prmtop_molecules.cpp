// The file lists the excluded atoms. The ends of each dihedral keep 1/SCEE of their force: without SCEE
// values 1/1.2, or all of it in a CHAMBER file. Extra points take their atom's pairs, as in sander.
#include "core/io/topology/prmtop_molecules.h"

#include "core/io/topology/molecules_builder.h"
#include "core/support/input_error.h"

#include <cmath>

namespace p3m::io {
namespace {

struct PrmtopMolecules {
    const PrmtopLists& lists;
    const std::string& fileName;
    std::size_t atoms;
    MoleculesBuilder builder{fileName, atoms};

    void require(bool holds, const std::string& section, const std::string& expected,
                 std::int64_t found) const {
        if (!holds)
            throw InputError(fileName + ", %FLAG " + section + ": expected " + expected + ", found " +
                             std::to_string(found) + ".");
    }

    /// Bonds and dihedrals name an atom by three times its index.
    std::uint32_t atomAt(std::int64_t offset, const char* section) const {
        if (offset < 0 || offset % 3 != 0 || static_cast<std::size_t>(offset / 3) >= atoms)
            require(false, section, "a multiple of 3 below " + std::to_string(3 * atoms), offset);
        return static_cast<std::uint32_t>(offset / 3);
    }

    std::vector<Bond> bondsIn(const std::vector<std::int32_t>& numbers) const {
        require(numbers.size() % 3 == 0, "BONDS", "numbers in threes", std::ssize(numbers));
        std::vector<Bond> bonds;
        bonds.reserve(numbers.size() / 3);
        for (std::size_t at = 0; at < numbers.size(); at += 3)
            bonds.push_back({atomAt(numbers[at], "BONDS"), atomAt(numbers[at + 1], "BONDS")});
        return bonds;
    }

    /// Returns the atom that each extra point is bonded to.
    std::map<std::uint32_t, std::uint32_t> addBonds() {
        std::map<std::uint32_t, std::uint32_t> hosts;
        for (const auto* const numbers : {&lists.bondsOfHydrogen, &lists.bonds})
            for (const Bond& bond : bondsIn(*numbers)) {
                builder.addBond(bond);
                for (const std::size_t end : {0, 1})
                    if (!lists.isExtraPoint.empty() && lists.isExtraPoint[bond[end]] &&
                        !lists.isExtraPoint[bond[1 - end]])
                        hosts.emplace(bond[end], bond[1 - end]);
            }
        return hosts;
    }

    /// An atom without partners lists a single 0.
    void addExclusions() {
        require(lists.excludedCounts.size() == atoms, "NUMBER_EXCLUDED_ATOMS",
                std::to_string(atoms) + " numbers", std::ssize(lists.excludedCounts));
        std::int64_t announced = 0;
        for (const std::int64_t count : lists.excludedCounts)
            announced += std::abs(count);
        require(announced <= std::ssize(lists.excludedAtoms), "EXCLUDED_ATOMS_LIST",
                std::to_string(announced) + " numbers", std::ssize(lists.excludedAtoms));
        auto partner = lists.excludedAtoms.begin();
        for (std::uint32_t atom = 0; atom < atoms; ++atom)
            for (std::int32_t left = lists.excludedCounts[atom]; left > 0; --left, ++partner) {
                if (*partner > static_cast<std::int64_t>(atoms))
                    require(false, "EXCLUDED_ATOMS_LIST", "an atom up to " + std::to_string(atoms), *partner);
                if (*partner > 0)
                    builder.exclude({atom, static_cast<std::uint32_t>(*partner - 1)});
            }
    }

    /// A negative third atom marks ends that are counted elsewhere, and a negative fourth an improper
    /// dihedral.
    void addOneFourPairs() {
        require(lists.dihedrals.size() % 5 == 0, "DIHEDRALS", "numbers in fives",
                std::ssize(lists.dihedrals));
        for (std::size_t at = 0; at < lists.dihedrals.size(); at += 5) {
            const auto dihedral = std::span(lists.dihedrals).subspan(at, 5);
            if (dihedral[2] < 0 || dihedral[3] < 0)
                continue;
            const std::int32_t type = dihedral[4];
            if (!lists.divisors.empty() && (type < 1 || type > std::ssize(lists.divisors)))
                require(false, "DIHEDRALS", "a type that has an SCEE_SCALE_FACTOR", type);
            const double share = 1 / (lists.divisors.empty() ? lists.usualDivisor : lists.divisors[type - 1]);
            if (std::isfinite(share))
                builder.addShare({atomAt(dihedral[0], "DIHEDRALS"), atomAt(dihedral[3], "DIHEDRALS")}, share);
        }
    }
};

} // namespace

std::shared_ptr<const Molecules> moleculesOf(const PrmtopLists& lists, const std::string& fileName,
                                             std::size_t atoms) {
    PrmtopMolecules molecules{lists, fileName, atoms};
    const auto hosts = molecules.addBonds();
    molecules.addExclusions();
    molecules.addOneFourPairs();
    molecules.builder.attach(hosts); // as sander and pmemd do, whatever the file lists for extra points
    return molecules.builder.finish();
}

std::vector<Bond> bondsOfHydrogenIn(const PrmtopLists& lists, const std::string& fileName,
                                    std::size_t atoms) {
    return PrmtopMolecules{lists, fileName, atoms}.bondsIn(lists.bondsOfHydrogen);
}

} // namespace p3m::io
