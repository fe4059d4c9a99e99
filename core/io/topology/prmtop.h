#pragma once

#include "core/io/format.h"

namespace p3m::io {

/// A prmtop file, with what only a run needs of it.
struct Prmtop {
    Topology topology;
    std::vector<double> masses = {}; ///< 0 for an extra point; empty unless each atom has one
    std::vector<Bond> bondsOfHydrogen = {};
    bool hasExtraPoints = false;
    /// The file's charges hold its root: Amber's, or CHARMM's in a CHAMBER file. In kcal·Å/mol.
    double coulombConstant = 18.2223 * 18.2223;
};

bool isPrmtop(const InputFile& file);
/// As TopologyFormat::read.
Prmtop readWholePrmtop(Stream& stream, std::optional<std::size_t> particles);

} // namespace p3m::io
