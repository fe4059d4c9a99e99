#include "core/engines/lammps/motion.h"

#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

std::optional<double> femtosecondsOf(UnitSystem units) {
    static const std::map<UnitSystem, double> times{
        {UnitSystem::real, 1},     {UnitSystem::metal, 1e3}, {UnitSystem::si, 1e15}, {UnitSystem::cgs, 1e15},
        {UnitSystem::electron, 1}, {UnitSystem::micro, 1e9}, {UnitSystem::nano, 1e6}};
    const auto found = times.find(units);
    return found == times.end() ? std::nullopt : std::optional(found->second);
}

double gramsPerMoleOf(UnitSystem units) {
    constexpr double avogadro = 6.02214076e23;
    static const std::map<UnitSystem, double> grams{
        {UnitSystem::si, 1e3}, {UnitSystem::cgs, 1}, {UnitSystem::micro, 1e-12}, {UnitSystem::nano, 1e-18}};
    const auto found = grams.find(units);
    return found == grams.end() ? 1 : avogadro * found->second;
}

std::optional<double> temperatureOf(const Course& course, const Command& run) {
    if (run.name() == "minimize")
        return std::nullopt;
    const auto thermostat = course.thermostatIn(run);
    return thermostat ? std::ranges::max(*thermostat) : course.temperature;
}

/// In the run's units, for each atom; empty unless all are known.
std::vector<double> massesOf(const Atoms& atoms) {
    const Frame& frame = atoms.frame;
    std::vector<std::optional<double>> byType(frame.typeNames.size());
    for (const Command& command : atoms.typeCommands) {
        if (command.name() != "mass")
            continue;
        const auto range = starRangeIn(command.peek(1));
        if (const auto type = typeIndexOf(frame, std::string(command.peek(1))))
            byType[*type] = parseReal(command.peek(2));
        else if (range && range->first != range->last)
            for (std::size_t other = 0; other < byType.size(); ++other)
                if (range->contains(parseInteger(frame.typeNames[other]).value_or(0)))
                    byType[other] = parseReal(command.peek(2));
    }
    std::vector<double> masses;
    masses.reserve(frame.types.size());
    for (const std::uint32_t type : frame.types) {
        if (byType[type].value_or(0) <= 0)
            return {};
        masses.push_back(byType[type].value_or(0));
    }
    return masses;
}

/// What `fix shake` lists after the letters b, a, t and m. Nothing if a value is no number.
std::optional<std::map<char, std::vector<double>>> shakeListsOf(const Command& fix) {
    std::map<char, std::vector<double>> lists;
    char letter = ' ';
    for (std::size_t at = 7; at < fix.size() && !io::isOneOf(fix.words[at], {"mol", "kbond", "store"}); ++at)
        if (io::isOneOf(fix.words[at], {"b", "a", "t", "m"}))
            letter = fix.words[at][0];
        else if (const auto value = parseReal(fix.words[at]))
            lists[letter].push_back(*value);
        else
            return std::nullopt;
    return lists;
}

/// By the page "fix shake command" of LAMMPS's manual. Nothing if they cannot be told.
std::optional<std::vector<Bond>> pairsFixedBy(const Command& fix, const Atoms& atoms,
                                              const std::vector<double>& masses) {
    const io::LammpsTopology& topology = atoms.topology;
    const Frame& frame = atoms.frame;
    auto lists = shakeListsOf(fix);
    if (!lists || !fix.whyUnknown.empty() || !topology.bonds ||
        topology.bondTypes.size() != topology.bonds->size() || frame.types.empty() ||
        (lists->contains('m') && masses.empty()) || std::ranges::count(topology.bondTypes, 0) > 0)
        return std::nullopt;
    const Selection group = Selector(frame, topology.moleculeIds, atoms.groups).groupNamed(fix, 2);
    if (group.whyUnknown)
        return std::nullopt;
    const auto isListed = [&](char letter, double value, double tolerance) {
        return std::ranges::any_of((*lists)[letter],
                                   [&](double listed) { return std::abs(listed - value) <= tolerance; });
    };
    const auto isMember = [&](std::uint32_t atom) { return std::ranges::binary_search(group.members, atom); };
    const auto isNamed = [&](std::uint32_t atom) {
        return isListed('t', parseReal(frame.typeNames[frame.types[atom]]).value_or(0), 0) ||
               (!masses.empty() && isListed('m', masses[atom], 0.1));
    };
    std::vector<Bond> pairs;
    std::vector<int> counts(frame.positions.size());
    for (std::size_t index = 0; index < topology.bondTypes.size(); ++index) {
        const Bond& bond = (*topology.bonds)[index];
        if (std::ranges::all_of(bond, isMember) &&
            (isListed('b', topology.bondTypes[index], 0) || std::ranges::any_of(bond, isNamed))) {
            pairs.push_back({std::ranges::min(bond), std::ranges::max(bond)});
            ++counts[bond[0]];
            ++counts[bond[1]];
        }
    }
    std::ranges::sort(pairs);
    const std::vector<Bond> bonds = pairs;
    const auto isFixed = [&](std::uint32_t one, std::uint32_t other) {
        return std::ranges::binary_search(bonds, Bond{std::min(one, other), std::max(one, other)});
    };
    // An angle is fixed only in a cluster of three atoms.
    for (const io::LammpsAngle& angle : topology.angles)
        if (const auto [first, apex, last] = angle.atoms;
            isListed('a', angle.type, 0) && counts[apex] == 2 && isFixed(first, apex) && isFixed(apex, last))
            pairs.push_back({std::min(first, last), std::max(first, last)});
    return pairs;
}

bool isCoarseOrPolarised(const Atoms& atoms, const ScriptState& settings, const std::vector<double>& masses) {
    const auto holdsAny = [](std::string_view text, std::initializer_list<std::string_view> parts) {
        return std::ranges::any_of(
            parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
    };
    constexpr double highestAtomisticDielectric =
        2.2; // beyond an electronic continuum, it stands for a solvent
    return settings.pair.isForCoreShell || settings.dielectric > highestAtomisticDielectric ||
           holdsAny(atoms.hints.atomStyle, {"sphere", "ellipsoid", "dipole"}) ||
           std::ranges::any_of(settings.pair.command.words,
                               [&](const std::string& word) {
                                   return holdsAny(word, {"thole", "sdk", "spica", "dpd", "slater"});
                               }) ||
           std::ranges::any_of(atoms.course.fixes,
                               [&](const auto& fix) { return holdsAny(styleOf(fix.second), {"drude"}); }) ||
           std::ranges::any_of(masses, [](double mass) { return mass > 0 && mass < 0.9; });
}

/// By how much `run_style respa` divides the time step at the level of this keyword. The default is the top.
double respaDivisorOf(const Course& course, const Command& run,
                      std::initializer_list<std::string_view> keywords) {
    if (!course.runStyle || !course.runStyle->peek(1).starts_with("respa") || run.name() == "minimize")
        return 1;
    const Command& style = *course.runStyle;
    const auto levels =
        static_cast<std::size_t>(std::clamp<std::int64_t>(parseInteger(style.peek(2)).value_or(1), 1, 100));
    double divisor = 1;
    for (const std::string_view keyword : keywords)
        if (const auto level = parseInteger(style.peek(style.after(keyword))); level && *level > 0) {
            for (auto below = static_cast<std::size_t>(*level); below < levels; ++below)
                divisor *= std::clamp(parseReal(style.peek(2 + below)).value_or(1), 1.0, 1e3);
            break;
        }
    return std::min(divisor, 1e6);
}

} // namespace

bool fixesDistances(const Command& command) {
    return command.name() == "fix" && (styleOf(command) == "shake" || styleOf(command) == "rattle");
}

int stepsPerMeshForceOf(const Course& course, const Command& run) {
    const double ofPairs = respaDivisorOf(course, run, {"pair", "outer"});
    return static_cast<int>(
        std::max(1.0, ofPairs / respaDivisorOf(course, run, {"kspace", "pair", "outer"})));
}

Dynamics dynamicsOf(const Atoms& atoms, const ScriptState& settings, UnitSystem units, const Command& run) {
    const Course& course = atoms.course;
    const auto thermostat = course.thermostatIn(run);
    Dynamics dynamics{.temperature = temperatureOf(course, run),
                      .coldestTemperature = thermostat && run.name() != "minimize"
                                                ? std::optional(std::ranges::min(*thermostat))
                                                : std::nullopt,
                      .isMinimisation = run.name() == "minimize",
                      .hasBarostat = course.hasBarostatIn(run)};
    if (const auto unit = femtosecondsOf(units);
        unit && course.timeStep && *course.timeStep > 0 && !dynamics.isMinimisation)
        dynamics.timeStep = *unit * *course.timeStep / respaDivisorOf(course, run, {"pair", "outer"});
    std::vector<double> masses = massesOf(atoms);
    for (const auto& [id, fix] : course.fixes) {
        const auto pairs = fixesDistances(fix) ? pairsFixedBy(fix, atoms, masses) : std::vector<Bond>();
        if (pairs)
            dynamics.constraints.insert(dynamics.constraints.end(), pairs->begin(), pairs->end());
        dynamics.hasOtherConstraints = dynamics.hasOtherConstraints || !pairs ||
                                       styleOf(fix).starts_with("rigid") ||
                                       io::isOneOf(styleOf(fix), {"poems", "ilves"});
    }
    constexpr double heaviestSite = 0.01; // LAMMPS takes no mass of 0
    for (double& mass : masses)
        mass = mass * gramsPerMoleOf(units) <= heaviestSite ? 0 : mass * gramsPerMoleOf(units);
    dynamics.isAtomistic = units != UnitSystem::reduced && !isCoarseOrPolarised(atoms, settings, masses);
    if (units != UnitSystem::reduced)
        dynamics.masses = std::move(masses);
    return dynamics;
}

std::string motionKeyOf(const Course& course, const Command& run) {
    std::string key = run.name() + " " + formatExact(temperatureOf(course, run).value_or(-1)) + " " +
                      formatExact(course.timeStep.value_or(-1)) + " " +
                      std::to_string(stepsPerMeshForceOf(course, run)) +
                      (course.hasBarostatIn(run) ? " barostat" : "");
    for (const auto& [id, fix] : course.fixes)
        if (fixesDistances(fix) || styleOf(fix).starts_with("rigid"))
            key += "\n" + fix.line.text;
    return key;
}

} // namespace p3m::engines::lammps
