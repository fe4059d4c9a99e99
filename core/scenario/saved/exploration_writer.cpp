#include "core/scenario/saved/exploration.h"

#include "core/scenario/saved/presentation_json.h"
#include "core/support/atomic_file.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <nlohmann/json.hpp>

namespace p3m {
namespace {

using SavedJson = nlohmann::ordered_json;

template <class Value>
void writeIfSet(SavedJson& json, const char* key, const std::optional<Value>& value) {
    if (!value)
        return;
    if constexpr (std::is_enum_v<Value>)
        json[key] = nameOf(*value);
    else
        json[key] = *value;
}

SavedJson snapshotToJson(const SnapshotSource& snapshot, const std::filesystem::path& folder) {
    const auto relative = [&](const std::filesystem::path& path) {
        return std::filesystem::absolute(path)
            .lexically_normal()
            .lexically_proximate(folder.lexically_normal())
            .generic_string();
    };
    SavedJson json = SavedJson::object();
    if (!snapshot.run.empty())
        json["run"] = relative(snapshot.run);
    if (!snapshot.path.empty())
        json["path"] = relative(snapshot.path);
    json["frame"] = snapshot.frame;
    if (!snapshot.options.topology.empty())
        json["topology"] = relative(snapshot.options.topology);
    if (!snapshot.options.typeCharges.empty())
        json["type_charges"] = snapshot.options.typeCharges;
    if (!snapshot.options.columns.empty())
        json["columns"] = snapshot.options.columns;
    if (snapshot.runOptions.stage != 0)
        json["stage"] = snapshot.runOptions.stage;
    writeIfSet(json, "platform", snapshot.runOptions.platform);
    if (!snapshot.runOptions.variables.empty())
        json["variables"] = snapshot.runOptions.variables;
    return json;
}

SavedJson systemToJson(const SystemSettings& system, const std::filesystem::path& folder) {
    SavedJson json = SavedJson::object();
    if (system.snapshot)
        json["snapshot"] = snapshotToJson(*system.snapshot, folder);
    json["charges"] = formatChargeSet(system.charges);
    if (system.sums)
        json["sums"] = {{"particles", system.sums->charged},
                        {"sum_q", system.sums->net},
                        {"sum_q2", system.sums->squares},
                        {"sum_q4", system.sums->fourthPowers}};
    writeIfSet(json, "generate", system.arrangement);
    json["seed"] = system.generator.seed;
    json["disorder"] = system.generator.disorder;
    json["collapse"] = system.generator.collapse;
    if (system.box)
        json["box"] = formatCellShapeExactly(*system.box);
    writeIfSet(json, "units", system.units);
    writeIfSet(json, "prefactor", system.prefactor);
    writeIfSet(json, "epsilon", system.epsilon);
    if (system.sampling != Sampling{})
        json["sampling"] = {{"above", system.sampling.above}, {"size", system.sampling.size}};
    json["shuffle"] = system.shuffle;
    json["slab"] = system.periodicity == Periodicity::xy;
    return json;
}

SavedJson methodToJson(const GivenMethod& method) {
    SavedJson json = SavedJson::object();
    if (method.mesh)
        json["mesh"] = formatMeshSize(*method.mesh);
    writeIfSet(json, "order", method.order);
    writeIfSet(json, "cutoff", method.cutoff);
    writeIfSet(json, "scheme", method.scheme);
    json["interlaced"] = method.interlaced;
    json["influence"] = nameOf(method.influence);
    writeIfSet(json, "engine", method.engine);
    writeIfSet(json, "slab_factor", method.slabFactor);
    writeIfSet(json, "elc", method.elcWaveNumber);
    return json;
}

} // namespace

std::string toJson(const Exploration& exploration, const std::filesystem::path& folder) {
    SavedJson json{{"format", explorationFormat}, {"version", explorationVersion}};
    if (exploration.lesson)
        json["lesson"] = lessonToJson(*exploration.lesson);

    const Scenario& scenario = exploration.scenario;
    json["system"] = systemToJson(scenario.system, folder);
    json["method"] = methodToJson(scenario.method);
    writeIfSet(json, "alpha", scenario.alpha);
    if (scenario.alphaRange)
        json["alpha_range"] = formatAlphaRange(*scenario.alphaRange);
    json["quantity"] = nameOf(scenario.quantity);
    json["relative"] = scenario.relative;
    writeIfSet(json, "target", scenario.target);
    json["locks"] = {{"mesh", scenario.locks.mesh},     {"order", scenario.locks.order},
                     {"cutoff", scenario.locks.cutoff}, {"alpha", scenario.locks.alpha},
                     {"slab", scenario.locks.slab},     {"scheme", scenario.locks.scheme}};
    writeIfSet(json, "temperature", scenario.temperature);
    json["free_cutoff"] = scenario.freeCutoff;
    json["seeds"] = scenario.seeds;
    if (const auto& frames = scenario.frames)
        json["frames"] = formatFrameRange(*frames);
    writeIfSet(json, "ewald_k_cutoff", scenario.ewaldWaveCutoff);
    json["pins"] = SavedJson::array();
    for (const Pin& pin : scenario.pins) {
        json["pins"].push_back({{"name", pin.name},
                                {"system", systemToJson(pin.system, folder)},
                                {"method", methodToJson(pin.method)}});
        writeIfSet(json["pins"].back(), "alpha", pin.alpha);
    }

    json["presentation"] = presentationToJson(exploration.presentation);
    try {
        return json.dump(2) + "\n";
    } catch (const SavedJson::type_error&) {
        throw InputError(
            "A file name or a type name is not valid UTF-8, so the exploration cannot be saved.");
    }
}

void saveExploration(const Exploration& exploration, const std::filesystem::path& path) {
    requireValid(exploration.scenario); // what is saved must open again
    writeFileAtomically(path, toJson(exploration, std::filesystem::absolute(path).parent_path()));
}

} // namespace p3m
