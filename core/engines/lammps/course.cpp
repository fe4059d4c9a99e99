#include "core/engines/lammps/course.h"

#include "core/engines/lammps/transcript.h"
#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m::engines::lammps {
namespace {

constexpr std::int64_t longestRun = 1'000'000'000'000;

bool isBarostat(const Command& fix) {
    // Every barostat takes one of these keywords, or a pressure for single axes.
    const auto styleHolds = [&](std::string_view part) {
        return styleOf(fix).find(part) != std::string_view::npos;
    };
    const auto isKeyword = [](const std::string& word) {
        return word == "iso" || word == "aniso" || word == "tri";
    };
    return std::ranges::any_of(std::array{"npt", "nph", "press/", "/pressure", "box/relax", "msst", "qbmsst"},
                               styleHolds) ||
           (fix.size() > 4 && std::any_of(fix.words.begin() + 4, fix.words.end(), isKeyword));
}

/// Where a thermostat has its first temperature. The last one follows it, except for Drude particles.
std::size_t temperatureIndexOf(const Command& fix) {
    const std::string_view style = styleOf(fix);
    if (style.starts_with("langevin") ||
        io::isOneOf(style, {"temp/berendsen", "temp/csvr", "temp/csld", "gld", "gjf"}))
        return 4;
    if (io::isOneOf(style, {"temp/rescale", "gle", "ffl"}))
        return 5;
    if (style.starts_with("rigid") && fix.holds("langevin"))
        return fix.after("langevin");
    const bool isNoseHoover =
        style.find("nvt") != std::string_view::npos || style.find("npt") != std::string_view::npos;
    return isNoseHoover || style.starts_with("pimd") || style == "bocs" ? fix.after("temp") : fix.size();
}

std::optional<double> spacingOfLattice(const Command& lattice, UnitSystem units) {
    static const std::map<std::string_view, double> atomsInCell{
        {"sc", 1}, {"bcc", 2}, {"fcc", 4}, {"diamond", 8}};
    const auto scale = parseReal(lattice.peek(2));
    const auto cubic = atomsInCell.find(lattice.peek(1));
    if (lattice.peek(1) == "none")
        return scale;
    if (!scale || *scale <= 0 || cubic == atomsInCell.end() || lattice.holds("orient") ||
        lattice.holds("spacing"))
        return std::nullopt;
    return units == UnitSystem::reduced ? std::cbrt(cubic->second / *scale) : *scale; // that is a density
}

} // namespace

std::string_view styleOf(const Command& command) {
    return withoutAccelerator(command.peek(3));
}

bool takesNoStep(const Command& run) {
    return run.name() == "run" && run.peek(1) == "0";
}

std::optional<BoxChange> Course::take(const Command& command) {
    const std::string& name = command.name();
    const std::string id(command.peek(1));
    if (name == "replicate" || name == "change_box")
        return boxChangeOf(command, spacing_);
    if (startsRun(name))
        return takeRun(command);
    if (name == "clear")
        *this = {};
    else if (name == "fix" || name == "compute")
        (name == "fix" ? fixes : computes).insert_or_assign(id, command);
    else if (name == "unfix" || name == "uncompute")
        (name == "unfix" ? fixes : computes).erase(id);
    else if (name == "run_style")
        runStyle = command;
    else if (name == "units")
        takeUnits(command);
    else if (name == "timestep")
        timeStep = parseReal(id);
    else if (name == "reset_timestep")
        step = parseInteger(id) >= 0 && parseInteger(id) <= longestRun ? parseInteger(id) : std::nullopt;
    else if (name == "read_restart" || name == "read_dump")
        step.reset();
    else if (name == "lattice")
        spacing_ = spacingOfLattice(command, units);
    else if (name == "velocity" && (command.peek(2) == "create" || command.peek(2) == "scale"))
        temperature = id == "all" || !temperature ? parseReal(command.peek(3))
                                                  : std::max(temperature, parseReal(command.peek(3)));
    if (name == "read_restart")
        timeStep.reset();
    return std::nullopt;
}

void Course::takeUnits(const Command& command) {
    static const std::map<std::string_view, double> timeSteps{
        {"lj", 0.005}, {"real", 1},         {"metal", 0.001}, {"si", 1e-8},
        {"cgs", 1e-8}, {"electron", 0.001}, {"micro", 2},     {"nano", 0.00045}};
    if (const auto found = timeSteps.find(command.peek(1)); found != timeSteps.end()) {
        units = parseUnitSystem(found->first);
        timeStep = found->second;
    }
}

std::optional<std::int64_t> Course::stepsOf(const Command& run) const {

    const auto count = parseInteger(run.peek(1));
    const bool mayHalt =
        std::ranges::any_of(fixes, [](const auto& fix) { return styleOf(fix.second) == "halt"; });
    if (run.name() != "run" || !count || *count < 0 || *count > longestRun || (mayHalt && *count > 0))
        return std::nullopt;
    if (!run.holds("upto"))
        return count;
    return step && *step <= *count ? std::optional(*count - *step) : std::nullopt;
}

std::optional<BoxChange> Course::deformationIn(const Command& run) const {
    const auto found = std::ranges::find_if(fixes, [](const auto& fix) {
        return styleOf(fix.second).starts_with("deform") && fix.second.peek(4) != "0";
    });
    if (found == fixes.end() || run.name() == "minimize" || takesNoStep(run))
        return std::nullopt;
    const Command& fix = found->second;
    // With these, the fix counts from another box than the one that the run starts with.
    if (run.holds("start") || run.holds("stop") || !run.switchOf("pre").value_or(true))
        return BoxChange{.line = fix.line,
                         .whyUnknown = fix.located("a change of the box over several runs is not followed")};
    const auto steps = stepsOf(run);
    const bool hasFixedStep = timeStep && std::ranges::none_of(fixes, [](const auto& one) {
                                  return styleOf(one.second) == "dt/reset";
                              });
    // It acts on the steps that are multiples of its first argument.
    const std::int64_t every = std::max<std::int64_t>(parseInteger(fix.peek(4)).value_or(1), 1);
    const double share =
        step && steps && *steps > 0
            ? std::max(0.0, 1 - static_cast<double>((*step + *steps) % every) / static_cast<double>(*steps))
            : 1;
    return deformationOf(fix, spacing_,
                         steps && hasFixedStep
                             ? std::optional(static_cast<double>(*steps) * timeStep.value_or(0))
                             : std::nullopt,
                         share);
}

bool Course::hasBarostatIn(const Command& run) const {
    return std::ranges::any_of(fixes, [&](const auto& fix) {
        return isBarostat(fix.second) && (styleOf(fix.second) == "box/relax") == (run.name() == "minimize");
    });
}

std::optional<std::array<double, 2>> Course::thermostatIn(const Command& run) const {
    std::optional<std::array<double, 2>> hottest;
    for (const auto& [id, fix] : fixes) {
        const std::size_t index = temperatureIndexOf(fix);
        const auto first = parseReal(fix.peek(index));
        const auto last = styleOf(fix) == "langevin/drude" || styleOf(fix).starts_with("pimd")
                              ? first
                              : parseReal(fix.peek(index + 1));
        if (!first && !last)
            continue;
        const std::array span{first.value_or(last.value_or(0)), last.value_or(first.value_or(0))};
        if (!hottest || std::ranges::max(span) > std::ranges::max(*hottest))
            hottest = span;
    }
    return run.name() == "minimize" ? std::nullopt : hottest;
}

std::optional<BoxChange> Course::takeRun(const Command& run) {
    if (takesNoStep(run))
        return std::nullopt;
    std::optional<BoxChange> deformation = deformationIn(run);
    followsBarostat = followsBarostat || hasBarostatIn(run);
    if (const auto thermostat = thermostatIn(run))
        temperature = thermostat->back();
    for (const auto& [id, fix] : fixes)
        if (!whyAtomsDiffer && run.name() != "minimize" &&
            io::isOneOf(styleOf(fix), {"gcmc", "gemc", "deposit", "evaporate", "pour", "append/atoms",
                                       "charge/regulation"}))
            whyAtomsDiffer = fix.located("this fix adds or removes atoms");
    const auto steps = stepsOf(run);
    step = step && steps ? std::optional(*step + *steps) : std::nullopt;
    return deformation;
}

} // namespace p3m::engines::lammps
