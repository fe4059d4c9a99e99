#pragma once

#include "core/io/format.h"

#include <span>

namespace p3m::io {

/// A PSF file. It leaves it to the run which bonded pairs are excluded, so its topology has no molecules.
struct Psf {
    Topology topology;
    std::vector<double> masses = {}; ///< empty unless each atom has one
    std::optional<std::vector<Bond>> bonds = {};
    std::vector<Bond> exclusions = {};                 ///< those that it lists besides
    std::map<std::uint32_t, std::uint32_t> hosts = {}; ///< of Drude particles and lone pairs
};

bool isPsf(const InputFile& file);
/// As TopologyFormat::read.
Psf readWholePsf(Stream& stream, std::optional<std::size_t> particles);

/// With the shares of the Coulomb force that pairs keep which are 1, 2, … bonds apart. Null without bonds.
std::shared_ptr<const Molecules> moleculesOf(const Psf& psf, std::span<const double> keptShares,
                                             const std::string& fileName);

} // namespace p3m::io
