#pragma once

#include "core/tune/search/error_parts.h"
#include "core/tune/setting.h"

// Many settings at once, for choosing by eye. Estimates in here hold to about 1e-3. With the factors of
// a snapshot as their hints, settings have a snapshotTotal and are chosen by it: show expectedTotal().
namespace p3m {

/// The least error over α, for each mesh and order at one cutoff.
struct ErrorMap {
    std::vector<int> meshCounts; ///< along the longest edge, ascending
    std::vector<int> orders;     ///< ascending
    /// By order, then by mesh. Empty where the engine would not run the pair as it is.
    std::vector<std::vector<std::optional<Setting>>> cells;
};

/// Ignores the space's locks. The meshes depend on the system alone, so that a map holds still.
ErrorMap mapErrors(const SearchSpace& space, double cutoff, const Job& job = {},
                   const ErrorHints& hints = {});

/// The cheapest settings of each order for a series of accuracies, within the space's locks.
struct CostFront {
    std::vector<Setting> unbeaten; ///< by cost: no other is both cheaper and more accurate
    std::vector<Setting> beaten;
};

CostFront costFrontOf(const SearchSpace& space, const Job& job = {}, const ErrorHints& hints = {});

} // namespace p3m
