#pragma once

#include "core/engines/lammps/command.h"

// What `replicate`, `change_box` and `fix deform` do to a box, by their pages in LAMMPS's manual.
namespace p3m::engines::lammps {

struct BoxStep {
    enum class Kind {
        final,
        delta,
        scale,
        shear,      ///< adds this share of the edge across to a tilt
        noteVolume, ///< for the next keepVolume
        keepVolume, ///< `axis` is a set of bits
        noteBox,    ///< for the next remap
        remap,
        flip, ///< takes each tilt back to within half an edge
        triclinic,
        orthogonal
    };

    Kind kind{};
    std::size_t axis = 0; ///< x, y, z, then xy, xz, yz
    double low = 0;       ///< for the lower bound; or the only value
    double high = 0;
    double share = 1; ///< of the way to a final value that is gone
};

struct BoxChange {
    InputLine line;
    std::array<std::size_t, 3> copies{1, 1, 1};
    std::vector<BoxStep> steps = {};
    std::optional<std::string> whyUnknown = {}; ///< with its file and line

    std::size_t copyCount() const { return copies[0] * copies[1] * copies[2]; }
    /// It does more than to set the boundaries, or to make the box triclinic.
    bool resizes() const;
};

/// For `replicate` or `change_box`. `spacing` is that of the lattice, if it is known.
BoxChange boxChangeOf(const Command& command, std::optional<double> spacing);
/// For `fix deform`, over a run that lasts this long. It acts for the last time at this share of the run.
BoxChange deformationOf(const Command& fix, std::optional<double> spacing, std::optional<double> duration,
                        double share);

/// Gives the new box, and moves or copies the positions. Copies are numbered along x first, as LAMMPS numbers
/// their atoms. Throws an InputError if no box is left.
Cell applyChange(const BoxChange& change, const Cell& cell, std::vector<Vec3>& positions);
Cell cellAfter(std::span<const BoxChange> changes, Cell cell);

/// LAMMPS keeps a along x, and b in the xy plane.
Cell uprightCell(const Cell& cell);

} // namespace p3m::engines::lammps
