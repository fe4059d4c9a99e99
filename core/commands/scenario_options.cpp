#include "core/commands/scenario_options.h"

#include "core/engines/run.h"
#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/names.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/workbench/scenario_edits.h"

#include <map>

namespace p3m {
namespace {

std::int64_t requireCount(std::string_view text, std::string_view name, std::int64_t lowest) {
    auto value = parseInteger(text);
    if (const auto real = parseReal(text);
        !value && real && std::abs(*real) < 0x1p53 && *real == std::floor(*real))
        value = static_cast<std::int64_t>(*real); // such as 1e6
    if (!value || *value < lowest)
        throw InputError(std::string(name) + " must be a whole number from " + std::to_string(lowest) +
                         " on, not " + inQuotes(text) + ".");
    return *value;
}

} // namespace

const std::vector<OptionText>& scenarioOptions() {
    static const std::vector<OptionText> options{
        {generatorGroup, "--charges", "SET", "Count:charge groups, such as 50:+1,50:-1"},
        {generatorGroup, "--particles", "N", "The number of charges: unit ones, or with --q2 by their sums"},
        {generatorGroup, "--q2", "Q2", "The sum of q², for estimates"},
        {generatorGroup, "--q4", "SUM", "The sum of q⁴, for spme's self-force (default Q2²/N)"},
        {generatorGroup, "--generate", "KIND",
         "paper, random, crystal, dipoles, clusters, slab or polyelectrolyte"},
        {generatorGroup, "--seed", "S", "The generator's seed (default 1)"},
        {generatorGroup, "--seeds", "K", "Average a measurement over K seeds, from S on"},
        {generatorGroup, "--disorder", "X", "Of the crystal, from 0 to 1 (default 0.1)"},
        {generatorGroup, "--collapse", "X", "Of the polyelectrolyte, from 0 to 1 (default 0.8)"},
        {systemGroup, "--box", "BOX",
         "10, or 10,12,30, or with angles 10,12,30,80,95,110; replaces a file's cell"},
        {systemGroup, "--shuffle", "", "Permute the charges over the same positions"},
        {systemGroup, "--slab", "F|auto",
         "Periodic in x and y only; the mesh spans F times the cell's height"},
        {systemGroup, "--units", "NAME",
         "reduced, real, metal, si, cgs, electron, micro, nano, gromacs or mdanalysis"},
        {systemGroup, "--prefactor", "C", "Forces are C·q·q/r², whatever the units"},
        {systemGroup, "--epsilon", "E", "ε′ of the dipole term (default metallic)"},
        {snapshotGroup, "--snapshot", "FILE", "Positions for a run that has none, or in place of its own"},
        {snapshotGroup, "--topology", "FILE", "Where the charges and bonds are, if FILE has none"},
        {snapshotGroup, "--type-charges", "LIST", "Charges by type or element, such as O:-0.8476,H:0.4238"},
        {snapshotGroup, "--columns", "LIST", "A table's leading columns, such as id,x,y,z,q"},
        {snapshotGroup, "--frame", "K", "From 0; negative counts from the end"},
        {snapshotGroup, "--frames", "A:B:STEP", "Measure the frames from A to B, both included"},
        {snapshotGroup, "--stage", "K",
         "Which of a script's runs with a mesh, from 0; negative counts from the end"},
        {snapshotGroup, "--platform", "NAME", "Where the run goes: cpu, openmp, intel, gpu or kokkos"},
        {snapshotGroup, "--var", "NAME=VALUE", "A variable of the script, as for lmp -var; repeatable"},
        {snapshotGroup, "--no-lmp", "", "Never start lmp to build a script's atoms"},
        {methodGroup, "--mesh", "M", "32, or 32,36,90"},
        {methodGroup, "--order", "P", "Mesh points per axis that a charge touches, 1 to 12"},
        {methodGroup, "--cutoff", "R", "Of the real-space sum"},
        {methodGroup, "--free-cutoff", "", "Tuning may move a cutoff that it keeps for the force field"},
        {methodGroup, "--scheme", "NAME", "ik (default), fd2, fd4, fd6, ad or spme"},
        {methodGroup, "--interlaced", "", "Average two meshes, half a mesh spacing apart"},
        {methodGroup, "--influence", "NAME", "The influence function: standard, lammps, espresso or plain"},
        {methodGroup, "--elc", "K", "With --slab: add the layer correction up to this wave number"},
        {methodGroup, "--engine", "NAME",
         "Use the influence function and limits of an engine: " + engineNames()},
        {methodGroup, "--alpha", "A[,A...]", "The splitting parameter"},
        {methodGroup, "--alpha-range", "LO:HI:COUNT",
         "Evenly spaced, ends included (default around the optimum)"},
        {errorGroup, "--quantity", "NAME",
         "What the best alpha and the target are about: force, energy or pressure"},
        {errorGroup, "--target", "DF", "The rms error to reach"},
        {errorGroup, "--relative", "", "Errors and the target are relative"},
        {errorGroup, "--temperature", "T", "In kelvin: grade a run at this one, in place of its own"},
        {errorGroup, "--k-cutoff", "K",
         "Also give the error of a plain Ewald sum cut off at this wave number"},
        {errorGroup, "--sample", "N|all", "Measure on N random charges (default 4000 beyond 150000 charges)"},
        {"Options", "--threads", "T", "All cores by default"},
    };
    return options;
}

template <class Target, class Parse>
void ScenarioOptions::apply(const std::string& name, Target& target, const Parse& parse) const {
    if (!has(name))
        return;
    if constexpr (std::is_invocable_v<Parse, std::string_view, std::string_view>)
        target = parse(text(name), name);
    else
        target = parse(text(name));
}

void ScenarioOptions::refuse(std::initializer_list<const char*> names, const std::string& reason) const {
    for (const char* const name : names)
        if (has(name))
            throw InputError(name + (" " + reason));
}

void ScenarioOptions::applySnapshot(SnapshotSource& snapshot) const {
    apply("--snapshot", snapshot.path, [](const std::string& path) { return path; });
    apply("--topology", snapshot.options.topology, [](const std::string& path) { return path; });
    apply("--type-charges", snapshot.options.typeCharges, parseTypeCharges);
    apply("--columns", snapshot.options.columns, [](const std::string& list) {
        const auto names = splitAt(list, ',');
        return std::vector<std::string>(names.begin(), names.end());
    });
    apply("--frame", snapshot.frame, requireInteger);
    RunOptions& run = snapshot.runOptions;
    apply("--stage", run.stage, requireInteger);
    apply("--platform", run.platform,
          [](const std::string& name) { return choiceNamed(name, allPlatforms, "platform"); });
    for (auto [given, end] = options_.equal_range("--var"); given != end; ++given) {
        const std::string& pair = given->second;
        const std::size_t mark = pair.find('=');
        if (mark == 0 || mark == std::string::npos)
            throw InputError("--var takes NAME=VALUE, not " + inQuotes(pair) + ".");
        run.variables[pair.substr(0, mark)] = pair.substr(mark + 1);
    }
    run.mayStartEngine = run.mayStartEngine && !has("--no-lmp");
    if (has("--frames"))
        refuse({"--frame"}, "and --frames cannot go together.");
}

void ScenarioOptions::applyCharges(SystemSettings& system) const {
    if (has("--charges")) {
        refuse({"--particles", "--q2", "--q4"}, "and --charges cannot go together.");
        system.charges = parseChargeSet(text("--charges"));
        system.sums.reset();
    }
    if (!has("--particles"))
        return refuse({"--q2", "--q4"}, "needs --particles.");
    const std::int64_t count =
        requireCount(text("--particles"), "--particles, the number of charged particles,", 1);
    if (!has("--q2")) {
        refuse({"--q4"}, "needs --q2.");
        system.charges = {{count - count / 2, 1}, {count / 2, -1}};
        system.sums.reset();
        return;
    }
    const double squares = requireReal(text("--q2"), "--q2");
    system.sums = ChargeSums{count, 0, squares, squares * squares / static_cast<double>(count)};
    apply("--q4", system.sums->fourthPowers, requireReal);
}

void ScenarioOptions::applyTo(SystemSettings& system) const {
    if (!system.snapshot)
        refuse({"--snapshot"}, "needs a run as FILE.");
    if (!system.snapshot || system.snapshot->run.empty())
        refuse({"--stage", "--platform", "--var"}, "needs a run as FILE.");
    if (system.snapshot) {
        refuse(
            {"--charges", "--particles", "--q2", "--q4", "--generate", "--disorder", "--collapse", "--seeds"},
            "describes a generated system, and cannot go with a snapshot. For a file without charges, "
            "use "
            "--topology or --type-charges.");
        if (system.snapshot->run.empty() && has("--snapshot"))
            throw InputError("--snapshot gives positions to a run, but " + whyNoRun(system.snapshot->path));
        applySnapshot(*system.snapshot);
    } else {

        refuse({"--topology", "--type-charges", "--columns", "--frame", "--frames"},
               "needs a snapshot FILE.");
        applyCharges(system);
    }
    apply("--generate", system.arrangement, parseArrangement);
    if (!system.arrangement && (has("--seed") || has("--seeds")))
        system.arrangement = Arrangement::random;
    if (has("--seed"))
        system.generator.seed = static_cast<std::uint64_t>(requireCount(text("--seed"), "--seed", 0));
    apply("--disorder", system.generator.disorder, requireReal);
    apply("--collapse", system.generator.collapse, requireReal);
    system.shuffle = system.shuffle || has("--shuffle");
    apply("--box", system.box, parseCellShape);
    apply("--units", system.units, parseUnitSystem);
    apply("--prefactor", system.prefactor, requireReal);
    apply("--epsilon", system.epsilon, [](const std::string& value) -> std::optional<double> {
        if (const std::string word = lowerCase(value); word == "metallic" || word == "inf")
            return std::nullopt;
        return requireReal(value, "--epsilon");
    });
    apply("--sample", system.sampling, [](const std::string& value) {
        return lowerCase(value) == "all"
                   ? Sampling::never()
                   : Sampling{0, static_cast<std::size_t>(requireCount(value, "--sample", 10))};
    });
}

bool ScenarioOptions::givesSlabFactor() const {
    return has("--slab") && lowerCase(text("--slab")) != "auto";
}

void ScenarioOptions::applySlab(Scenario& scenario) const {
    if (has("--slab")) {
        scenario.system.periodicity = Periodicity::xy;
        const std::optional<double> factor = parseReal(text("--slab"));
        if (givesSlabFactor() && !factor)
            throw InputError("--slab takes a factor or auto, not " + inQuotes(text("--slab")) + ".");
        // A run's mesh spans its own padding, which therefore stays until tuning chooses both.
        if (const auto& source = scenario.system.snapshot; factor || !source || source->run.empty())
            scenario.method.slabFactor = factor;
        scenario.locks.slab = scenario.locks.slab && factor;
    }
    if (scenario.system.periodicity != Periodicity::xy)
        refuse({"--elc"}, "needs --slab.");
    apply("--elc", scenario.method.elcWaveNumber, requireReal);
}

void ScenarioOptions::applyMethod(Scenario& scenario) const {
    GivenMethod& method = scenario.method;
    // A run's engine and scheme give way to options that cannot go with them.
    if (scenario.system.snapshot && !scenario.system.snapshot->run.empty()) {
        if (has("--influence"))
            method.engine.reset();
        if (has("--engine") && parseEngine(text("--engine")) != method.engine) {
            method.scheme.reset();
            method.interlaced = false;
        }
    }
    apply("--mesh", method.mesh, parseMeshSize);
    apply("--order", method.order, requireInteger);
    apply("--cutoff", method.cutoff, requireReal);
    apply("--scheme", method.scheme, parseScheme);
    apply("--influence", method.influence, parseInfluence);
    apply("--engine", method.engine, parseEngine);
    method.interlaced = method.interlaced || has("--interlaced");
    if (method.engine)
        refuse({"--influence"}, "cannot go with an engine, which has its own.");
}

Exploration ScenarioOptions::exploration(Workbench& workbench, const Exploration& start,
                                         const Job& job) const {
    if (has("--threads"))
        setThreadCount(static_cast<int>(
            std::min<std::int64_t>(requireCount(text("--threads"), "--threads", 1), 1'000'000)));
    Exploration exploration = start;
    if (!file().empty()) {
        SnapshotSource additions;
        applySnapshot(additions);
        exploration = openExploration(workbench, file(), start, additions, job);
    }
    applyTo(exploration.scenario);
    return exploration;
}

void ScenarioOptions::applyTo(Scenario& scenario) const {
    applyTo(scenario.system);

    applySlab(scenario);
    applyMethod(scenario);
    if (has("--alpha"))
        refuse({"--alpha-range"}, "and --alpha cannot go together.");
    if (const std::vector<double> given = alphas(); given.size() == 1)
        scenario.alpha = given.front();
    apply("--alpha-range", scenario.alphaRange, parseAlphaRange);
    if (has("--quantity"))
        scenario = withQuantity(scenario, parseQuantity(text("--quantity")));
    apply("--target", scenario.target, requireReal);
    apply("--temperature", scenario.temperature, requireReal);
    apply("--k-cutoff", scenario.ewaldWaveCutoff, requireReal);
    apply("--seeds", scenario.seeds, requireInteger);
    apply("--frames", scenario.frames, parseFrameRange);
    if (has("--frame"))
        scenario.frames.reset();
    scenario.relative = scenario.relative || has("--relative");
    scenario.freeCutoff = scenario.freeCutoff || has("--free-cutoff");
    requireValid(scenario);
}

std::vector<double> ScenarioOptions::alphas() const {
    std::vector<double> alphas;
    if (!has("--alpha"))
        return alphas;
    const std::string list = text("--alpha");
    for (const std::string_view field : splitAt(list, ',')) {
        alphas.push_back(requireReal(field, "α (--alpha)"));
        requirePositive(alphas.back(), "α (--alpha)");
    }
    if (alphas.size() > limits::alphaCount)
        throw InputError("--alpha takes at most " + std::to_string(limits::alphaCount) + " values.");
    return alphas;
}

Locks ScenarioOptions::locks() const {
    return {has("--mesh"), has("--order"), has("--cutoff"), has("--alpha"), givesSlabFactor()};
}

} // namespace p3m
