#include "core/engines/lammps/water_sites.h"

#include "core/engines/lammps/selection.h"
#include "core/io/input/text_reader.h"
#include "core/structure/nearest_image.h"
#include "core/support/number_text.h"

#include <numbers>

namespace p3m::engines::lammps {
namespace {

/// Which coefficient of a bond or angle style, from 0, is the length or angle at rest.
std::optional<std::size_t> restValueIndexOf(std::string_view style) {
    if (io::isOneOf(style, {"zero", "class2"}))
        return 0;
    if (io::isOneOf(style, {"harmonic", "harmonic/shift", "gromos", "charmm", "cosine/squared",
                            "cosine/delta", "mm3"}))
        return 1;
    return style == "morse" ? std::optional<std::size_t>(2) : std::nullopt;
}

/// `kind` is "bond" or "angle".
double restValueOf(const std::string& kind, const std::string& type, std::span<const Command> commands,
                   const Command& pairStyle) {
    const Command* style = nullptr;
    const Command* coefficients = nullptr;
    for (const Command& command : commands) {
        if (command.name() == kind + "_style")
            style = &command;
        // Cross terms of class2 follow a word of their own.
        if (command.name() != kind + "_coeff" || command.holds("bb") || command.holds("ba"))
            continue;
        const auto range = starRangeIn(command.word(1));
        if (range ? range->contains(parseInteger(type).value_or(0)) : command.word(1) == type)
            coefficients = &command;
    }
    if (style == nullptr || coefficients == nullptr)
        pairStyle.fail("the TIP4P site needs the style and coefficients of " + kind + " type " +
                       inQuotes(io::printable(type)) + ", which neither a command nor the data file gives");
    const bool isHybrid = style->word(1).starts_with("hybrid");
    const std::string_view name = withoutAccelerator(isHybrid ? coefficients->word(2) : style->word(1));
    const auto index = restValueIndexOf(name);
    if (!index)
        style->fail("the TIP4P site needs the " + kind + " at rest, which is not known for the style " +
                    inQuotes(io::printable(name)));
    return coefficients->positive((isHybrid ? 3 : 2) + *index);
}

} // namespace

std::vector<ChargeSite> waterSitesOf(const PairStyle& pair, const WaterModel& water, const Frame& frame,
                                     std::span<const Command> bondedCommands) {
    const double length = restValueOf("bond", water.bondType, bondedCommands, pair.command);
    const double degrees = restValueOf("angle", water.angleType, bondedCommands, pair.command);
    // The site lies this share of the way from the oxygen to the middle of its hydrogens.
    const double share = water.siteDistance / (length * std::cos(degrees * std::numbers::pi / 360));
    if (!(std::abs(share) <= 1))
        pair.command.fail("the TIP4P site lies outside its molecule");
    if (frame.types.empty())
        pair.command.fail("TIP4P needs the atoms' types, which the snapshot does not give");

    const auto oxygen = typeIndexOf(frame, water.oxygenType);
    const auto hydrogen = typeIndexOf(frame, water.hydrogenType);
    std::vector<ChargeSite> sites;
    for (std::uint32_t atom = 0; atom < frame.types.size(); ++atom) {
        if (frame.types[atom] != oxygen)
            continue;
        if (atom + 2 >= frame.types.size() || frame.types[atom + 1] != hydrogen ||
            frame.types[atom + 2] != hydrogen)
            pair.command.fail("TIP4P needs two hydrogens after each oxygen, and atom " +
                              std::to_string(frame.ids.empty() ? atom + 1 : frame.ids[atom]) + " lacks them");
        sites.push_back({atom, {atom + 1, atom + 2}, share / 2});
    }
    if (sites.empty())
        pair.command.fail("no atom has TIP4P's oxygen type " + inQuotes(io::printable(water.oxygenType)));
    return sites;
}

void moveToSites(std::span<const ChargeSite> sites, const Cell& cell, std::vector<Vec3>& positions) {
    const NearestImage nearest(cell);
    for (const ChargeSite& site : sites) {
        const Vec3 oxygen = positions[site.atom];
        for (const std::uint32_t partner : site.partners)
            positions[site.atom] += site.partnerShare * nearest.of(positions[partner] - oxygen);
    }
}

} // namespace p3m::engines::lammps
