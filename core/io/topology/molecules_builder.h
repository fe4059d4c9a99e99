#pragma once

#include "core/system/molecules.h"

#include <map>
#include <memory>
#include <string>

namespace p3m::io {

/// Collects a file's bonds and pairs, in any order, into Molecules. Indices must be below the number of
/// particles. What passes the limit on pairs is an InputError that names the file.
class MoleculesBuilder {
public:
    MoleculesBuilder(std::string fileName, std::size_t particles)
        : fileName_(std::move(fileName)), particles_(particles) {}

    void addBond(const Bond& bond);
    /// Excludes the pairs that are at most this many bonds apart, by the bonds so far.
    void excludeAlongBonds(std::size_t depth);
    /// The same with the share of its Coulomb force that a pair keeps, for each number of bonds from 1 on.
    void weakenAlongBonds(std::span<const double> keptShares);
    void exclude(const Bond& pair);
    /// A share of the pair's Coulomb force that the engine applies on its own, as for 1-4 pairs. It adds to
    /// the ordinary force, unless that is excluded.
    void addShare(const Bond& pair, double share);
    /// Makes Drude particles or lone pairs, given with their hosts, part of those atoms: each is excluded
    /// from its host, and takes the host's pairs so far in place of its own.
    void attach(const std::map<std::uint32_t, std::uint32_t>& hosts);
    /// Copies of a molecule, one after the other from the particle `first` on.
    void addCopies(const Molecules& molecule, std::size_t atoms, std::size_t first, std::size_t copies);

    std::shared_ptr<const Molecules> finish();

private:
    struct Term {
        Bond pair{}; ///< ascending
        bool excluded = false;
        double share = 0;
    };

    void add(const Term& term);
    void requireRoomFor(std::uint64_t pairs);

    std::string fileName_;
    std::size_t particles_;
    std::vector<Bond> bonds_;
    std::vector<Term> terms_;
    std::uint64_t room_ = 0; ///< so many pairs are known to be within the limit
};

} // namespace p3m::io
