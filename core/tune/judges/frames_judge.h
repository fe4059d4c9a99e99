#pragma once

#include "core/tune/search/judged_search.h"

namespace p3m {

/// The largest estimated error of this method and α in any of the frames.
double worstErrorOf(const Method& method, double alpha, std::span<const Ensemble> frames,
                    const Job& job = {});

/// Judges by worstErrorOf(), for frames that differ in their cells or charges. The space becomes that of the
/// largest cell, where a mesh is coarsest, with a cutoff that fits them all.
JudgedSpace judgedOnFrames(SearchSpace space, const std::vector<Ensemble>& frames);

/// For a perfect lattice: the larger of the measured and the estimated error. Its symmetry can cancel errors,
/// which the first steps of a run undo, and can also add them up.
JudgedSpace judgedOnLattice(const SearchSpace& space, const std::vector<Ensemble>& frames,
                            const ErrorJudge& measuring);

} // namespace p3m
