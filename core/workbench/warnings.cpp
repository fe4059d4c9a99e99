#include "core/workbench/warnings.h"

#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// With three digits even where the last is 0, as in 2.40.
std::string withThreeDigits(double value) {
    std::string text = formatNumber(value);
    if (const std::size_t point = text.find('.'); point == 1 && text.size() == 3)
        text += '0';
    return text;
}

} // namespace

void warnOfNetCharge(const ChargeSums& charges, Warnings& warnings) {
    if (charges.hasNetCharge())
        warnings.push_back("The system has a net charge of " + formatNumber(charges.net, 4) +
                           ". A uniform background offsets it, which changes the energy and not the forces.");
}

void warnOfFewCharges(const ChargeSums& charges, Warnings& warnings) {
    if (charges.charged < 50)
        warnings.push_back("With so few charges (" + std::to_string(charges.charged) +
                           "), the error of one configuration scatters widely around the estimate.");
}

std::optional<std::size_t> vacuumAxisOf(const Vec3& gaps) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (gaps[axis] >= 0.25 && gaps[(axis + 1) % 3] == 0 && gaps[(axis + 2) % 3] == 0)
            return axis;
    return std::nullopt;
}

void warnOfSlab(const Vec3& gaps, bool isOpenAlongZ, Warnings& warnings) {
    if (const auto axis = vacuumAxisOf(gaps))
        warnings.push_back(
            "The charges form a slab: " + formatNumber(100 * gaps[*axis], 2) + "% of the cell along " +
            "abc"[*axis] +
            " is empty. The error of treating a slab as periodic in that direction is not included." +
            (*axis == 2
                 ? " To include it, give --slab 1 for this gap, or --slab auto for one that suits the width."
                 : ""));
    else if (isOpenAlongZ)
        warnings.emplace_back(
            "For a slab, which is periodic in x and y only, give --slab auto or your run's factor.");
}

void warnOfShuffle(bool isShuffled, Warnings& warnings) {
    if (isShuffled)
        warnings.emplace_back(
            "The charges are shuffled over their positions, so the errors are not those of the "
            "system itself.");
}

void warnOfReinterpretedLengths(UnitSystem ofFile, UnitSystem chosen, Warnings& warnings) {
    const Units& stated = unitsOf(ofFile);
    const Units& used = unitsOf(chosen);
    if (stated.nanometres && used.nanometres && stated.nanometres != used.nanometres)
        warnings.push_back("The file's lengths are in " + std::string(stated.length) + ", but the units " +
                           std::string(used.name) + " read them as " + std::string(used.length) +
                           ". They are not converted.");
}

void warnOfLongCutoff(const Cell& cell, double cutoff, Warnings& warnings) {
    if (const double width = cell.narrowestWidth(); cutoff > width / 2 * (1 + 1e-12))
        warnings.push_back("The cutoff " + formatNumber(cutoff, 6) +
                           " is beyond half the cell's narrowest width (half of " + withThreeDigits(width) +
                           "), so further periodic images are summed. Most engines refuse that.");
}

void warnOfBackgroundVirial(Engine engine, const Ensemble& ensemble, double alpha, UnitSystem units,
                            Warnings& warnings) {
    if (!recordOf(engine).virialOmitsBackground || !ensemble.charges.hasNetCharge() || ensemble.height)
        return;
    // The background's energy over the volume.
    const double excess = ensemble.prefactor * std::numbers::pi / 2 *
                          squared(ensemble.charges.net / (ensemble.cell.volume() * alpha));
    warnings.push_back(std::string(titleOf(engine)) +
                       " leaves the uniform background out of its virial. At α = " + formatNumber(alpha) +
                       " that raises its pressure by " +
                       formatNumber(excess * unitsOf(units).pressureFactor, 2) + " " +
                       std::string(unitsOf(units).pressure) + ", beyond the error given here.");
}

void warnOfMissingBonds(bool lacksBonds, Warnings& warnings) {
    if (lacksBonds)
        warnings.emplace_back(
            "The charges look like molecules, but no bonds are known. So the force that errors are relative "
            "to counts pairs that an engine excludes, and can be many times too large. Give the run's own "
            "input, a --topology with bonds, or an absolute target.");
}

void mergeWarnings(const Warnings& more, Warnings& warnings) {
    for (const std::string& warning : more)
        if (std::ranges::find(warnings, warning) == warnings.end())
            warnings.push_back(warning);
}

void warnOfReference(const Reference& reference, Warnings& warnings) {
    if (reference.sampled())
        warnings.push_back("The errors are measured on a random sample of " +
                           std::to_string(reference.targets.size()) + " of the " +
                           std::to_string(reference.charged.size()) +
                           " charges, which their uncertainty includes. The energy is "
                           "extrapolated from the sample, to ±" +
                           formatNumber(reference.energyUncertainty, 2) + ".");
    if (reference.coincidentCharges > 0)
        warnings.push_back(std::to_string(reference.coincidentCharges) +
                           (reference.sampled() ? " sampled" : "") +
                           " charges lie in the same place as another. Each such coincident pair counts as "
                           "an excluded pair.");
}

} // namespace p3m
