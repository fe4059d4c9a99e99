#pragma once

#include "core/engines/run.h"

namespace p3m::engines::namd {

/// One keyword of a configuration, or the line of a log that stands for it.
struct Keyword {
    std::string name;                 ///< in lower case
    std::optional<std::string> value; ///< empty if only running the Tcl would tell it, or whether it is set
    std::vector<InputLine> lines;     ///< at least one
    bool standsAlone = true;          ///< its lines hold nothing else but a comment
    bool followsStart = false;        ///< it comes after the first `run` or `minimize`
};

/// Their values are those with which the run starts. To ask for one of the wrong
/// kind, or for one that is unknown, is an InputError.
struct Keywords {
    std::string file;
    std::vector<Keyword> all = {};
    std::vector<std::filesystem::path> files = {}; ///< the configuration or log, and what it sources
    std::vector<std::string> warnings = {};

    /// The last of that name, or null.
    const Keyword* find(std::string_view name) const;
    /// Whether it is set, and to a value that is known.
    bool isKnown(std::string_view name) const;
    std::optional<std::string> text(std::string_view name) const;
    /// Exactly `count` of them, or none.
    std::vector<double> numbers(std::string_view name, std::size_t count) const;
    std::optional<double> positive(std::string_view name) const;
    std::optional<int> integer(std::string_view name, int lowest, int highest) const;
    bool isOn(std::string_view name) const;
    /// At any time of the run, as far as that can be told.
    bool mayBeOn(std::string_view name) const;
    /// Throws an InputError with the line of a keyword that is set.
    [[noreturn]] void fail(std::string_view name, const std::string& cause) const;
};

/// Whether a keyword bears on the forces or the dynamics. The name is in lower case.
bool isUsedKeyword(std::string_view name);
/// It starts as those of PME do, and is none of them.
bool isUnknownPmeKeyword(std::string_view name);
/// Whether new lines replace it.
bool isMeshKeyword(std::string_view name);

} // namespace p3m::engines::namd
