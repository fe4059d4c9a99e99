#pragma once

#include "core/engines/lammps/stages.h"

namespace p3m::engines::lammps {

/// Which commands get their mesh from the same lines. A `kspace_style` starts a stretch that lasts until the
/// next one, and stretches that have any kspace line in common form a family.
class KspaceStretches {
public:
    explicit KspaceStretches(const Transcript& transcript);

    /// The same number for all commands of a family; nothing where no `kspace_style` holds.
    std::optional<std::size_t> familyAt(std::size_t command) const;
    std::vector<KspaceLines> linesOf(std::size_t family) const;

private:
    struct Stretch {
        std::size_t first = 0;
        std::size_t end = 0;
        std::size_t family = 0;
    };

    const Transcript& transcript_;
    std::vector<Stretch> stretches_;
};

/// The same text for all commands that come from one place. A log shows no more of that than its text.
std::string placeOf(const Command& command);

} // namespace p3m::engines::lammps
