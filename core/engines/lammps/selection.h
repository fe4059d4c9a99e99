#pragma once

#include "core/engines/lammps/command.h"

#include <map>

namespace p3m::engines::lammps {

/// Some of the atoms, by their ascending indices.
struct Selection {
    std::vector<std::uint32_t> members;
    std::optional<std::string> whyUnknown = {}; ///< with its file and line
};

struct Groups {
    std::map<std::string, Selection> byName;
    // From now on, selections by these are unknown.
    std::optional<std::string> whyTypesUnknown;
    std::optional<std::string> whyMoleculesUnknown;
    std::optional<std::string> whyIdsUnknown;

    /// The atoms are now `copies` times the `original` ones.
    void replicate(std::size_t original, std::size_t copies);
};

/// The type by its number or label, as an index into the frame's typeNames.
std::optional<std::uint32_t> typeIndexOf(const Frame& frame, const std::string& name);

/// Finds the atoms that `group` and `set` name. It follows the frame and molecule ids as they change.
class Selector {
public:
    Selector(const Frame& frame, const std::vector<std::int64_t>& moleculeIds, const Groups& groups)
        : frame_(frame), moleculeIds_(moleculeIds), groups_(groups) {}

    /// The members of its group after a `group` command.
    Selection groupAfter(const Command& command) const;
    Selection selectedBySet(const Command& command) const;
    Selection groupNamed(const Command& command, std::size_t index) const;

private:
    Selection selectedByGroup(const Command& command) const;
    Selection inRanges(const Command& command, std::string_view key, const std::vector<Range>& ranges) const;
    std::vector<Range> rangesOfGroup(const Command& command) const;
    Range rangeOfLabel(const Command& command, std::size_t index) const;

    const Frame& frame_;
    const std::vector<std::int64_t>& moleculeIds_;
    const Groups& groups_;
};

} // namespace p3m::engines::lammps
