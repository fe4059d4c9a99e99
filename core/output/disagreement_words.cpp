#include "core/output/disagreement_words.h"

#include "core/support/number_text.h"

namespace p3m {
namespace {

bool liesInSettings(Disagreement::Cause cause) {
    return cause == Disagreement::Cause::fewCharges || cause == Disagreement::Cause::periodicImages ||
           cause == Disagreement::Cause::largeAlpha;
}

std::string disagreementInWords(const Disagreement& disagreement) {
    const std::string finding =
        std::string(disagreement.part == Disagreement::Part::mesh ? "The mesh" : "The cutoff") +
        " error is " + (disagreement.isAbove ? "above" : "below") + " its estimate";
    const std::string evidence = formatNumber(disagreement.evidence, 2);
    switch (disagreement.cause) {
    case Disagreement::Cause::fewCharges:
        return "The estimate is a mean over random places, and so few charges can lie far from it.";
    case Disagreement::Cause::periodicImages:
        return "At this α and cutoff the sums extend around the cell, so a few periodic images and long "
               "waves "
               "decide the error, and it is far from a mean.";
    case Disagreement::Cause::largeAlpha:
        return "At so large an α the error comes from a few very close pairs, which one configuration may or "
               "may not have.";
    case Disagreement::Cause::closePairs:
        return finding + ": close pairs are " + evidence +
               " times as common as in a random system, and the mesh errs most for close pairs.";
    case Disagreement::Cause::bunching:
        return finding + ": the charges are bunched (their density varies " + evidence +
               " times as much as at random), " +
               (disagreement.isAbove
                    ? "which can put more of them just beyond the cutoff."
                    : "so that fewer lie just beyond the cutoff, or they come in nearly neutral groups.");
    case Disagreement::Cause::screening:
        return finding + ": the charges screen each other (at long waves S(k) is " + evidence +
               ", against 1 at random), so the errors that they cause partly cancel.";
    case Disagreement::Cause::lattice:
        return finding + ": the charges lie on a lattice (" + formatNumber(100 * disagreement.evidence, 3) +
               "% have a neighbour at the same offset), so the errors that they cause " +
               (disagreement.isAbove ? "add up." : "partly cancel.");
    case Disagreement::Cause::imagesWithinCutoff:
        return finding + ": the slab's gap is narrower than the cutoff, so the pair sum misses images that "
                         "are nearer than the estimate assumes.";
    case Disagreement::Cause::unknown:
        break;
    }
    return finding +
           ". Close pairs, bunching, screening and lattice order were measured, and none explains it.";
}

} // namespace

std::vector<std::string> describe(const std::vector<Disagreement>& disagreements) {
    if (disagreements.empty())
        return {};
    const Disagreement& first = disagreements.front();
    std::vector<std::string> sentences{disagreementInWords(first)};
    if (disagreements.size() == 1 || liesInSettings(first.cause))
        return sentences;
    const Disagreement& second = disagreements.back();
    if (second.cause == first.cause && second.isAbove == first.isAbove)
        sentences.emplace_back("The same goes for the cutoff error.");
    else
        sentences.push_back(disagreementInWords(second));
    return sentences;
}

} // namespace p3m
