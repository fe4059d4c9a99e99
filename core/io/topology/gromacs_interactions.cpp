// Pairs up to nrexcl chemical bonds apart are excluded, and those of [ exclusions ]. Chemical bonds are [
// bonds ] of functions 1 to 5, 7 and 8, [ constraints ] of function 1, and [ polarization ]. As in grompp,
// settles, virtual sites and intermolecular bonds exclude nothing by themselves. [ pairs ] add fudgeQQ of
// their force; function 2 and [ pairs_nb ] bring their own charges.
#include "core/io/topology/gromacs_interactions.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// Harmonic potentials (6), tables without exclusions (9), restraints (10) and constraints of type 2 join
/// atoms without a chemical bond.
bool isChemicalBond(std::string_view section, std::int64_t function) {
    if (section == "bonds")
        return function != 6 && function < 9;
    return section == "polarization" || function == 1;
}

} // namespace

bool GromacsInteractions::readsSection(std::string_view section) {
    return isOneOf(section,
                   {"bonds", "constraints", "polarization", "settles", "exclusions", "pairs", "pairsnb"});
}

void GromacsInteractions::addLine(const TextReader& text, std::string_view section, const Fields& fields,
                                  std::size_t atoms, std::optional<double> fudge) {
    const auto field = [&](std::size_t at) { return at < fields.size() ? fields[at] : std::string_view(); };
    const auto atom = [&](std::size_t at, std::int64_t followers = 0) {
        const std::int64_t last = static_cast<std::int64_t>(atoms) - followers;
        const std::int64_t number = integerIn(field(at)).value_or(0);
        if (number < 1 || number > last)
            text.fail("an atom's number from 1 to " + std::to_string(last), field(at));
        return static_cast<std::uint32_t>(number - 1);
    };
    if (section == "settles") {
        const std::uint32_t oxygen = atom(0, 2);
        settledBonds_.insert(settledBonds_.end(), {{oxygen, oxygen + 1}, {oxygen, oxygen + 2}});
        constraints_.insert(constraints_.end(),
                            {{oxygen, oxygen + 1}, {oxygen, oxygen + 2}, {oxygen + 1, oxygen + 2}});
        return;
    }
    if (section == "exclusions") { // as in grompp, the list ends at the first word that is no number
        for (std::size_t at = 1; integerIn(field(at)) && integerIn(field(0)); ++at)
            exclusions_.push_back({atom(0), atom(at)});
        return;
    }
    const Bond both{atom(0), atom(1)};
    const std::int64_t function = integerIn(field(2)).value_or(1);
    if (section == "constraints")
        constraints_.push_back(both);
    else if (section == "bonds" && function <= 4)
        springs_.push_back(both);
    if (section == "pairsnb") {
        pairs_.push_back({both, 1, text.charge(field(3)) * text.charge(field(4))});
    } else if (section == "pairs" && function == 2 && fields.size() > 3) {
        pairs_.push_back({both, text.number(field(3), "the pair's fudgeQQ"),
                          text.charge(field(4)) * text.charge(field(5))});
    } else if (section == "pairs") {
        pairs_.push_back({both, fudge.value_or(1)});
        lacksFudge_ = lacksFudge_ || !fudge;
    } else if (isChemicalBond(section, function)) {
        chemicalBonds_.push_back(both);
    }
}

void GromacsInteractions::addTo(MoleculesBuilder& builder, std::size_t depth,
                                std::span<const double> charges) const {
    for (const Bond& bond : chemicalBonds_)
        builder.addBond(bond);
    if (depth > 0)
        builder.excludeAlongBonds(depth);
    for (const Bond& bond : settledBonds_)
        builder.addBond(bond);
    for (const Bond& pair : exclusions_)
        builder.exclude(pair);
    for (const Pair& pair : pairs_) {
        const double own = charges[pair.atoms[0]] * charges[pair.atoms[1]];
        const double share = pair.factor * (pair.chargeProduct ? *pair.chargeProduct / own : 1);
        if (std::isfinite(share))
            builder.addShare(pair.atoms, share);
    }
}

std::vector<Bond> GromacsInteractions::constraints(ConstrainedBonds constrained,
                                                   std::span<const std::string> atomNames) const {
    const auto isHydrogen = [&](std::uint32_t atom) { return sameWord(atomNames[atom].substr(0, 1), "h"); };
    std::vector<Bond> pairs = constraints_;
    for (const Bond& bond : springs_)
        if (constrained == ConstrainedBonds::all ||
            (constrained == ConstrainedBonds::withHydrogen && std::ranges::any_of(bond, isHydrogen)))
            pairs.push_back(bond);
    return pairs;
}

bool GromacsInteractions::chargesNeutralAtom(std::span<const double> charges) const {
    return std::ranges::any_of(pairs_, [&](const Pair& pair) {
        return pair.factor * pair.chargeProduct.value_or(0) != 0 &&
               charges[pair.atoms[0]] * charges[pair.atoms[1]] == 0;
    });
}

} // namespace p3m::io
