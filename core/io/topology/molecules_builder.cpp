#include "core/io/topology/molecules_builder.h"

#include "core/support/input_error.h"
#include "core/system/pair_limit.h"

#include <algorithm>

namespace p3m::io {
namespace {

Bond ascending(const Bond& pair) {
    return {std::min(pair[0], pair[1]), std::max(pair[0], pair[1])};
}

template <class Action>
auto namingTheFile(const std::string& fileName, const Action& action) {
    try {
        return action();
    } catch (const InputError& error) {
        throw InputError(fileName + " cannot be read. " + error.what());
    }
}

} // namespace

void MoleculesBuilder::requireRoomFor(std::uint64_t pairs) {
    if (pairs <= room_)
        return;
    namingTheFile(fileName_, [&] { requireFewPairs(pairs, particles_); });
    room_ = pairs + (1 << 20); // asking for memory takes time
}

void MoleculesBuilder::addBond(const Bond& bond) {
    requireRoomFor(bonds_.size() + 1);
    if (bond[0] != bond[1])
        bonds_.push_back(ascending(bond));
}

void MoleculesBuilder::add(const Term& term) {
    requireRoomFor(terms_.size() + 1);
    if (term.pair[0] != term.pair[1])
        terms_.push_back({ascending(term.pair), term.excluded, term.share});
}

void MoleculesBuilder::exclude(const Bond& pair) {
    add({pair, true});
}

void MoleculesBuilder::addShare(const Bond& pair, double share) {
    add({pair, false, share});
}

void MoleculesBuilder::excludeAlongBonds(std::size_t depth) {
    weakenAlongBonds(std::vector<double>(std::min(depth, particles_)));
}

void MoleculesBuilder::weakenAlongBonds(std::span<const double> keptShares) {
    for (const Exclusion& pair :
         namingTheFile(fileName_, [&] { return exclusionsAlongBonds(bonds_, particles_, keptShares); }))
        add({{pair.first, pair.second}, true, pair.keptShare});
}

void MoleculesBuilder::attach(const std::map<std::uint32_t, std::uint32_t>& hosts) {
    if (hosts.empty())
        return;
    std::map<std::uint32_t, std::vector<std::uint32_t>> guests;
    for (const auto& [guest, host] : hosts)
        guests[host].push_back(guest);
    const auto groupOf = [&](std::uint32_t atom) {
        const auto found = guests.find(atom);
        std::vector<std::uint32_t> group =
            found == guests.end() ? std::vector<std::uint32_t>() : found->second;
        group.push_back(atom);
        return group;
    };
    std::vector<Term> amongHosts;
    amongHosts.swap(terms_);
    std::erase_if(amongHosts, [&](const Term& term) {
        return hosts.contains(term.pair[0]) || hosts.contains(term.pair[1]);
    });
    for (const auto& entry : guests)
        amongHosts.push_back({{entry.first, entry.first}, true});
    for (const Term& term : amongHosts) {
        const std::vector<std::uint32_t> others = groupOf(term.pair[1]);
        for (const std::uint32_t one : groupOf(term.pair[0]))
            for (const std::uint32_t other : others)
                add({{one, other}, term.excluded, term.share});
    }
}

void MoleculesBuilder::addCopies(const Molecules& molecule, std::size_t atoms, std::size_t first,
                                 std::size_t copies) {
    requireRoomFor(bonds_.size() + molecule.bonds.size() * copies);
    requireRoomFor(terms_.size() + molecule.exclusions.size() * copies);
    for (std::size_t copy = 0; copy < copies; ++copy) {
        const auto start = static_cast<std::uint32_t>(first + copy * atoms);
        for (const Bond& bond : molecule.bonds)
            bonds_.push_back({start + bond[0], start + bond[1]});
        for (const Exclusion& pair : molecule.exclusions)
            terms_.push_back({{start + pair.first, start + pair.second}, true, pair.keptShare});
    }
}

std::shared_ptr<const Molecules> MoleculesBuilder::finish() {
    auto molecules = std::make_shared<Molecules>();
    std::ranges::sort(bonds_);
    bonds_.erase(std::unique(bonds_.begin(), bonds_.end()), bonds_.end());
    molecules->bonds = std::move(bonds_);
    if (!std::ranges::is_sorted(terms_, {}, &Term::pair))
        std::ranges::stable_sort(terms_, {}, &Term::pair);
    for (auto term = terms_.begin(); term != terms_.end();) {
        Term sum{term->pair};
        for (; term != terms_.end() && term->pair == sum.pair; ++term) {
            sum.excluded = sum.excluded || term->excluded;
            sum.share += term->share;
        }
        if (const double kept = sum.share + (sum.excluded ? 0 : 1); kept != 1)
            molecules->exclusions.push_back({sum.pair[0], sum.pair[1], kept});
    }
    return molecules;
}

} // namespace p3m::io
