#include "app/options/scenario_options.h"

#include "core/engines/run.h"
#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/names.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/workbench/scenario_edits.h"

#include <CLI/CLI.hpp>

#include <map>

namespace p3m {
namespace {

struct OptionText {
    const char* group;
    const char* name;
    const char* value; ///< null for a flag
    const char* help;
};

constexpr auto optionTexts = std::to_array<OptionText>({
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
    {systemGroup, "--shuffle", nullptr, "Permute the charges over the same positions"},
    {systemGroup, "--slab", "F|auto", "Periodic in x and y only; the mesh spans F times the cell's height"},
    {systemGroup, "--units", "NAME", "reduced, real, metal, si, cgs, electron, micro, nano or gromacs"},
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
    {snapshotGroup, "--no-lmp", nullptr, "Never start lmp to build a script's atoms"},
    {methodGroup, "--mesh", "M", "32, or 32,36,90"},
    {methodGroup, "--order", "P", "Mesh points per axis that a charge touches, 1 to 12"},
    {methodGroup, "--cutoff", "R", "Of the real-space sum"},
    {methodGroup, "--free-cutoff", nullptr, "Tuning may move a cutoff that it keeps for the force field"},
    {methodGroup, "--scheme", "NAME", "ik (default), fd2, fd4, fd6, ad or spme"},
    {methodGroup, "--interlaced", nullptr, "Average two meshes, half a mesh spacing apart"},
    {methodGroup, "--influence", "NAME", "The influence function: standard, lammps, espresso or plain"},
    {methodGroup, "--elc", "K", "With --slab: add the layer correction up to this wave number"},
    {methodGroup, "--engine", "NAME", "Use the influence function and limits of an engine: "},
    {methodGroup, "--alpha", "A[,A...]", "The splitting parameter"},
    {methodGroup, "--alpha-range", "LO:HI:COUNT",
     "Evenly spaced, ends included (default around the optimum)"},
    {errorGroup, "--quantity", "NAME",
     "What the best alpha and the target are about: force, energy or pressure"},
    {errorGroup, "--target", "DF", "The rms error to reach"},
    {errorGroup, "--relative", nullptr, "Errors and the target are relative"},
    {errorGroup, "--k-cutoff", "K", "Also give the error of a plain Ewald sum cut off at this wave number"},
    {errorGroup, "--sample", "N|all", "Measure on N random charges (default 4000 beyond 150000 charges)"},
    {"Options", "--threads", "T", "All cores by default"},
});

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

/// Every value is kept as text and parsed here, so that messages are ours and the locale plays no part.
struct ScenarioOptions::Values {
    std::string file;
    std::map<std::string, CLI::Option*> options;

    bool has(const std::string& name) const { return options.at(name)->count() > 0; }
    std::string text(const std::string& name) const { return options.at(name)->results().back(); }

    template <class Target, class Parse>
    void apply(const std::string& name, Target& target, const Parse& parse) const {
        if (!has(name))
            return;
        if constexpr (std::is_invocable_v<Parse, std::string_view, std::string_view>)
            target = parse(text(name), name);
        else
            target = parse(text(name));
    }

    void refuse(std::initializer_list<const char*> names, const std::string& reason) const {
        for (const char* const name : names)
            if (has(name))
                throw InputError(name + (" " + reason));
    }

    void applySnapshot(SnapshotSource& snapshot) const {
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
        for (const std::string& pair : options.at("--var")->results()) {
            const std::size_t mark = pair.find('=');
            if (mark == 0 || mark == std::string::npos)
                throw InputError("--var takes NAME=VALUE, not " + inQuotes(pair) + ".");
            run.variables[pair.substr(0, mark)] = pair.substr(mark + 1);
        }
        run.mayStartEngine = run.mayStartEngine && !has("--no-lmp");
        if (has("--frames"))
            refuse({"--frame"}, "and --frames cannot go together.");
    }

    void applyCharges(SystemSettings& system) const {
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

    void applySystem(SystemSettings& system) const {
        if (system.snapshot) {
            refuse({"--charges", "--particles", "--q2", "--q4", "--generate", "--disorder", "--collapse",
                    "--seeds"},
                   "describes a generated system, and cannot go with a snapshot. For a file without charges, "
                   "use "
                   "--topology or --type-charges.");
            if (system.snapshot->run.empty() && has("--snapshot"))
                throw InputError("--snapshot gives positions to a run, but " +
                                 whyNoRun(system.snapshot->path));
            applySnapshot(*system.snapshot);
        } else {
            refuse({"--snapshot"}, "needs a run as FILE.");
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

    bool givesSlabFactor() const { return has("--slab") && lowerCase(text("--slab")) != "auto"; }

    void applySlab(Scenario& scenario) const {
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

    /// A run's engine and scheme give way to options that cannot go with them.
    void releaseFromRun(GivenMethod& method) const {
        if (has("--influence"))
            method.engine.reset();
        if (has("--engine") && parseEngine(text("--engine")) != method.engine) {
            method.scheme.reset();
            method.interlaced = false;
        }
    }

    void applyMethod(GivenMethod& method) const {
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
};

ScenarioOptions::ScenarioOptions(CLI::App& command) : values_(std::make_unique<Values>()) {
    command.add_option("FILE", values_->file, "An engine's run, a snapshot, or a saved exploration")
        ->type_name("");
    for (const OptionText& text : optionTexts) {
        const std::string help = text.help + (text.name == std::string_view("--engine") ? engineNames() : "");
        CLI::Option* const option =
            text.value != nullptr
                ? command.add_option(text.name, CLI::callback_t(), help)->type_name(text.value)
                : command.add_flag(text.name, help)->disable_flag_override();
        values_->options[text.name] =
            option->group(text.group)
                ->multi_option_policy(text.value != nullptr ? CLI::MultiOptionPolicy::TakeAll
                                                            : CLI::MultiOptionPolicy::TakeLast);
    }
}

ScenarioOptions::~ScenarioOptions() = default;

Exploration ScenarioOptions::exploration(const Exploration& start) const {
    Workbench workbench;
    return exploration(workbench, start);
}

Exploration ScenarioOptions::exploration(Workbench& workbench, const Exploration& start,
                                         const Job& job) const {
    const Values& values = *values_;
    if (values.has("--threads"))
        setThreadCount(static_cast<int>(
            std::min<std::int64_t>(requireCount(values.text("--threads"), "--threads", 1), 1'000'000)));
    Exploration exploration = start;
    if (!file().empty()) {
        SnapshotSource additions;
        values.applySnapshot(additions);
        exploration = openExploration(workbench, file(), start, additions, job);
    }
    applyTo(exploration.scenario);
    return exploration;
}

void ScenarioOptions::applyTo(SystemSettings& system) const {
    values_->applySystem(system);
}

void ScenarioOptions::applyTo(Scenario& scenario) const {
    const Values& values = *values_;
    values.applySystem(scenario.system);
    if (scenario.system.snapshot && !scenario.system.snapshot->run.empty())
        values.releaseFromRun(scenario.method);
    values.applySlab(scenario);
    values.applyMethod(scenario.method);
    if (values.has("--alpha"))
        values.refuse({"--alpha-range"}, "and --alpha cannot go together.");
    if (const std::vector<double> given = alphas(); given.size() == 1)
        scenario.alpha = given.front();
    values.apply("--alpha-range", scenario.alphaRange, parseAlphaRange);
    if (values.has("--quantity"))
        scenario = withQuantity(scenario, parseQuantity(values.text("--quantity")));
    values.apply("--target", scenario.target, requireReal);
    values.apply("--k-cutoff", scenario.ewaldWaveCutoff, requireReal);
    values.apply("--seeds", scenario.seeds, requireInteger);
    values.apply("--frames", scenario.frames, parseFrameRange);
    if (values.has("--frame"))
        scenario.frames.reset();
    scenario.relative = scenario.relative || values.has("--relative");
    scenario.freeCutoff = scenario.freeCutoff || values.has("--free-cutoff");
    requireValid(scenario);
}

std::filesystem::path ScenarioOptions::file() const {
    return values_->file;
}

std::vector<double> ScenarioOptions::alphas() const {
    std::vector<double> alphas;
    if (!values_->has("--alpha"))
        return alphas;
    const std::string list = values_->text("--alpha");
    for (const std::string_view field : splitAt(list, ',')) {
        alphas.push_back(requireReal(field, "α (--alpha)"));
        requirePositive(alphas.back(), "α (--alpha)");
    }
    if (alphas.size() > limits::alphaCount)
        throw InputError("--alpha takes at most " + std::to_string(limits::alphaCount) + " values.");
    return alphas;
}

Locks ScenarioOptions::given() const {
    return {values_->has("--mesh"), values_->has("--order"), values_->has("--cutoff"),
            values_->has("--alpha"), values_->givesSlabFactor()};
}

} // namespace p3m
