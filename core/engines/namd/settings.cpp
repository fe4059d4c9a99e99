#include "core/engines/namd/settings.h"

#include "core/engines/direct_tolerance.h"
#include "core/io/input/fields.h"
#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m::engines::namd {
namespace {

constexpr double coulombConstant = 332.0636;

MeshSize meshOf(const Keywords& keywords, const Cell& cell, std::vector<std::string>& warnings) {
    const std::optional<double> spacing = keywords.positive("pmegridspacing");
    MeshSize mesh{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        mesh[axis] =
            keywords.integer(std::string("pmegridsize") + "xyz"[axis], 0, limits::meshPerAxis).value_or(0);
        if (mesh[axis] == 0 && !spacing)
            throw InputError(keywords.file + " sets neither PMEGridSpacing nor PMEGridSize" + "XYZ"[axis] +
                             ". NAMD needs one of them: add it, or give the log of the run.");
        if (mesh[axis] == 0)
            mesh[axis] = meshCountFor(cell.edge(axis) / *spacing);
    }
    const bool hasRun = keywords.find("pmeewaldcoefficient") != nullptr;
    if (!hasRun && largestSpacing(cell, mesh) > spacing.value_or(1.5) * (1 + 1e-9))
        warnings.push_back("The mesh points are " + formatNumber(largestSpacing(cell, mesh)) +
                           " Å apart. NAMD stops at that, unless PMEGridSpacing is raised from " +
                           formatNumber(spacing.value_or(1.5)) + ".");
    return mesh;
}

/// A log prints α to six digits. It is solved for again where the printed tolerance gives those.
double alphaOf(const Keywords& keywords, double tolerance, double cutoff) {
    const std::optional<double> solved = alphaOfDirectTolerance(tolerance, cutoff);
    if (const auto printed = keywords.positive("pmeewaldcoefficient"))
        return solved && rounded(*solved, 6) == *printed ? *solved : *printed;
    if (!solved)
        keywords.fail(keywords.find("pmetolerance") != nullptr ? "pmetolerance" : "cutoff",
                      "no α gives PMETolerance " + formatNumber(tolerance) + " at the cutoff " +
                          formatNumber(cutoff));
    return *solved;
}

/// The highest positive number that any of these keywords is known to be given.
std::optional<double> highestOf(const Keywords& keywords, const std::vector<std::string>& names) {
    std::optional<double> highest;
    for (const Keyword& keyword : keywords.all)
        if (keyword.value && std::ranges::count(names, keyword.name) > 0)
            if (const double number = parseReal(*keyword.value).value_or(0);
                number > 0 && number < limits::largestMagnitude)
                highest = std::max(highest.value_or(0), number);
    return highest;
}

Dynamics dynamicsOf(const Keywords& keywords) {
    const auto has = [&](std::string_view name) {
        return std::ranges::count(keywords.all, name, &Keyword::name) > 0;
    };
    Dynamics dynamics{.isMinimisation = !has("run") && (has("minimize") || keywords.mayBeOn("minimization")),
                      .isAtomistic = !keywords.mayBeOn("drude"),
                      .hasOtherConstraints = keywords.mayBeOn("fixedatoms")};
    if (dynamics.isMinimisation)
        return dynamics;
    std::vector<std::string> thermostats{"rescaletemp", "reassigntemp", "reassignhold"};
    for (const char* const kind : {"langevin", "tcouple", "stochrescale", "loweandersen"})
        if (keywords.mayBeOn(kind))
            thermostats.push_back(std::string(kind) + "temp");
    dynamics.temperature = highestOf(keywords, thermostats);
    if (!dynamics.temperature)
        dynamics.temperature = highestOf(keywords, {"temperature", "reinitvels"});
    dynamics.hasBarostat = keywords.mayBeOn("langevinpiston") || keywords.mayBeOn("berendsenpressure") ||
                           keywords.mayBeOn("montecarlopressure");
    dynamics.timeStep = has("timestep") ? highestOf(keywords, {"timestep"}) : 1;
    return dynamics;
}

} // namespace

int meshCountFor(double spacings) {
    // A product 2^a·3^b·5^c·7^d·11^e, with few of the larger primes, and a factor of 2 to spare for each.
    for (int count = static_cast<int>(std::clamp(std::ceil(spacings), 5.0, 2.0 * limits::meshPerAxis));;
         ++count) {
        int rest = count;
        const auto powerOf = [&](int prime) {
            int power = 0;
            for (; rest % prime == 0; rest /= prime)
                ++power;
            return power;
        };
        const int twos = powerOf(2);
        const int fives = powerOf(5);
        const int sevens = powerOf(7);
        const int elevens = powerOf(11);
        powerOf(3);
        if (rest == 1 && fives <= 2 && sevens <= 1 && elevens <= 1 && twos > fives + sevens + elevens)
            return count;
    }
}

void requirePme(const Keywords& keywords) {
    if (!keywords.isOn("pme")) {
        std::string message = keywords.file + " does not turn PME on, so this run has no mesh to check.";
        if (!keywords.warnings.empty())
            message += " " + keywords.warnings.front();
        throw InputError(message);
    }
    if (keywords.isOn("gromacs"))
        keywords.fail("gromacs", "a run of NAMD with the files of GROMACS is not read. Open its .gro file, "
                                 "with its .top file as --topology");
    if (!keywords.positive("cutoff"))
        throw InputError(keywords.file +
                         " sets no cutoff, which NAMD needs: add it, or give the log of the run.");
}

std::vector<double> keptSharesOf(const Keywords& keywords) {
    const std::string policy = lowerCase(keywords.text("exclude").value_or("scaled1-4"));
    if (policy == "scaled1-4") {
        const std::vector<double> share =
            keywords.numbers(keywords.find("onefourscaling") != nullptr ? "onefourscaling" : "1-4scaling", 1);
        return {0, 0, share.empty() ? 1 : share.front()};
    }
    constexpr std::array<std::string_view, 4> policies{"none", "1-2", "1-3", "1-4"};
    const auto depth = static_cast<std::size_t>(std::ranges::find(policies, policy) - policies.begin());
    if (depth == policies.size())
        keywords.fail("exclude",
                      "expected none, 1-2, 1-3, 1-4 or scaled1-4 for exclude, found " + inQuotes(policy));
    std::vector<double> nothingKept(depth);
    return nothingKept;
}

Run runOf(const Keywords& keywords, const Cell& cell) {
    Run run{.engine = Engine::namd, .warnings = keywords.warnings};
    run.method = {.mesh = meshOf(keywords, cell, run.warnings),
                  .order = keywords.integer("pmeinterporder", 4, 10).value_or(4),
                  .cutoff = *keywords.positive("cutoff"),
                  .scheme = Scheme::spme,
                  .meshOrigin = recordOf(run.engine).meshOrigin};
    try {
        requireValid(run.method, cell);
    } catch (const InputError& error) {
        throw InputError(keywords.file + " cannot be checked. " + error.what());
    }
    const double tolerance = keywords.positive("pmetolerance").value_or(1e-6);
    run.alpha = alphaOf(keywords, tolerance, run.method.cutoff);
    run.accuracy = "PMETolerance " + formatNumber(tolerance);
    run.prefactor = coulombConstant / keywords.positive("dielectric").value_or(1);
    run.dynamics = dynamicsOf(keywords);
    if (keywords.mayBeOn("cudasoaintegrate") || keywords.mayBeOn("gpuresident"))
        run.platform = Platform::gpu;

    const auto stepsOf = [&](const char* name) { return keywords.integer(name, 0, 1'000'000).value_or(0); };
    if (!run.dynamics.isMinimisation)
        run.stepsPerMeshForce = std::max(1, stepsOf("fullelectfrequency") > 0 ? stepsOf("fullelectfrequency")
                                                                              : stepsOf("nonbondedfreq"));
    if (run.stepsPerMeshForce > 1)
        run.unmodelled.push_back(noteOnSeveralTimeSteps("fullElectFrequency", run.stepsPerMeshForce));
    for (const auto& [name, sentence] :
         {std::pair{"alch", "The run mixes two states (alch). The charges here are all those of the "
                            "topology, at full strength."},
          {"drude", "Drude particles count as point charges here, without Thole's screening."},
          {"qmforces", "The quantum region (qmForces) counts here with the charges of the topology."},
          {"ljpme", "The mesh for the dispersion force (LJPME) has an error of its own."}})
        if (keywords.mayBeOn(name))
            run.unmodelled.emplace_back(sentence);
    for (const Keyword& keyword : keywords.all)
        if (keyword.name.starts_with("pme") && keyword.followsStart) {
            run.warnings.push_back(describe(keyword.lines.front()) +
                                   " comes after the run has started, and is not used.");
            break;
        }
    return run;
}

Details detailsOf(const Keywords& configuration) {
    Details details;
    for (const Keyword& keyword : configuration.all)
        if (isMeshKeyword(keyword.name) && !keyword.followsStart)
            details.meshKeywords.push_back(keyword);
    return details;
}

} // namespace p3m::engines::namd
