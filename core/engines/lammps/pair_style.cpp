#include "core/engines/lammps/pair_style.h"

#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// The arguments of a style, in their order. The Coulomb cutoff follows the other cutoffs, and where there
/// are others it may be left out.
struct ArgumentLayout {
    std::string_view style;
    std::size_t leading = 0;
    std::size_t otherCutoffs = 1;
    std::size_t trailing = 0;
};

// From the styles' pages in LAMMPS's manual. All other styles that end in /coul/long take one or two cutoffs.
constexpr auto argumentLayouts = std::to_array<ArgumentLayout>({
    {"coul/long", 0, 0},
    {"coul/long/soft", 2, 0},
    {"coul/slater/long", 1, 0},
    {"coul/streitz", 0, 0},
    {"tip4p/long", 5, 0},
    {"tip4p/long/soft", 7, 0},
    {"lj/charmm/coul/long", 0, 2},
    {"lj/charmmfsw/coul/long", 0, 2},
    {"lj/charmm/coul/long/soft", 3, 2},
    {"lj/cut/coul/long/soft", 3},
    {"lj/class2/coul/long/soft", 3},
    {"lj/long/coul/long", 2},
    {"buck/long/coul/long", 2},
    {"lj/long/tip4p/long", 7},
    {"lj/cut/tip4p/long", 5},
    {"lj/cut/tip4p/long/soft", 8},
    {"lj/cut/thole/long", 1},
    {"lj/cut/dipole/long"},
    {"buck6d/coul/gauss/long", 2},
    {"lj/switch3/coulgauss/long", 0, 1, 1},
    {"mm3/switch3/coulgauss/long", 0, 1, 1},
});

std::optional<ArgumentLayout> layoutOf(std::string_view style) {
    for (const std::string_view variant : {"/cs", "/dielectric"})
        if (style.ends_with(variant))
            style.remove_suffix(variant.size());
    const auto* layout = std::ranges::find(argumentLayouts, style, &ArgumentLayout::style);
    if (layout != argumentLayouts.end())
        return *layout;
    return style.ends_with("/coul/long") ? std::optional(ArgumentLayout{style}) : std::nullopt;
}

/// What the style does to the Coulomb force beyond the Ewald sum of point charges; empty if nothing.
std::string_view unmodelledEffectOf(std::string_view style) {
    constexpr auto effects = std::to_array<std::array<std::string_view, 2>>({
        {"thole", "Thole damping"},
        {"coul/tt", "Tang-Toennies damping"},
        {"long/soft", "a soft core"},
        {"slater", "smeared charges"},
        {"streitz", "smeared charges"},
        {"coulgauss", "Gaussian charges"},
        {"coul/gauss", "Gaussian charges"},
        {"dipole", "point dipoles"},
        {"dielectric", "local dielectric constants"},
        {"hybrid/scaled", "scale factors"},
    });
    for (const auto& [mark, effect] : effects)
        if (style.find(mark) != std::string_view::npos)
            return effect;
    return style.find("coul") != std::string_view::npos && !layoutOf(style) ? "a further Coulomb term" : "";
}

void takeCoulombStyle(std::size_t at, const ArgumentLayout& layout, PairStyle& pair) {
    const Command& command = pair.command;
    const std::size_t firstCutoff = at + 1 + layout.leading;
    // Styles with a dispersion mesh start with a flag for it and one for Coulomb.
    const bool hasFlags =
        layout.style.find("/long/") != std::string_view::npos && !layout.style.ends_with("/soft");
    if (hasFlags && command.word(at + 2) != "long")
        return;
    std::size_t end = firstCutoff;
    while (end < command.size() && !io::isLabel(command.word(end)))
        ++end;
    if (end < command.size() && command.words[1].starts_with("hybrid/scaled") &&
        !command.words[end].starts_with("v_"))
        --end; // the next style's factor
    const std::size_t own = firstCutoff + layout.otherCutoffs;
    const bool isShared = layout.otherCutoffs > 0 && end <= own + layout.trailing;
    const std::size_t index = isShared ? own - 1 : own;
    const double cutoff = command.positive(index);
    if (!pair.places.empty() && cutoff != pair.cutoff)
        command.fail("LAMMPS needs one Coulomb cutoff, and these styles have " +
                     formatNumber(pair.cutoff, 6) + " and " + formatNumber(cutoff, 6));
    pair.cutoff = cutoff;
    pair.places.push_back({index, isShared});
    pair.coulombStyles.emplace_back(withoutAccelerator(command.words[at]));
    pair.isForCoreShell = pair.isForCoreShell || pair.coulombStyles.back().ends_with("/cs");
    pair.usesCharmmPrefactor = pair.usesCharmmPrefactor || layout.style == "lj/charmmfsw/coul/long";
    if (layout.style.find("tip4p") != std::string_view::npos) {
        const std::size_t first = at + (hasFlags ? 3 : 1);
        pair.water = {command.word(first), command.word(first + 1), command.word(first + 2),
                      command.word(first + 3), command.number(first + 4)};
    }
}

} // namespace

Words PairStyle::withCutoff(const std::string& coulombCutoff) const {
    Words words;
    for (std::size_t at = 0; at < command.size(); ++at) {
        const auto place = std::ranges::find(places, at, &CutoffPlace::index);
        if (place == places.end() || place->isShared)
            words.push_back(command.word(at));
        if (place != places.end())
            words.push_back(coulombCutoff);
    }
    return words;
}

PairStyle readPairStyle(const Command& command) {
    PairStyle pair{command};
    const std::size_t end = command.word(1).starts_with("hybrid") ? command.size() : 2;
    for (std::size_t at = 1; at < end; ++at) {
        const std::string_view style = withoutAccelerator(command.words[at]);
        if (const auto layout = layoutOf(style))
            takeCoulombStyle(at, *layout, pair);
        if (const std::string_view effect = unmodelledEffectOf(style); !effect.empty())
            pair.unmodelled.push_back(command.located("the pair style " + io::printable(style) + " has " +
                                                      std::string(effect) +
                                                      ", which the measurement leaves out."));
    }
    if (pair.places.empty() && !command.whyUnknown.empty())
        command.askForLog(command.whyUnknown);
    if (pair.places.empty())
        command.fail(
            "this pair style has no long-range Coulomb part that is known here, such as "
            "lj/cut/coul/long, so there is no Coulomb cutoff. A mesh for dispersion alone is not modelled. "
            "For another Coulomb style, check a copy of the script that has coul/long with the same cutoff");
    return pair;
}

} // namespace p3m::engines::lammps
