#include "core/scenario/saved/exploration.h"

#include "core/io/input/input_file.h"
#include "core/scenario/saved/json_reader.h"
#include "core/scenario/saved/presentation_json.h"
#include "core/support/names.h"

namespace p3m {
namespace {

constexpr std::size_t largestExplorationBytes = 16'000'000;

SnapshotSource snapshotFromJson(const JsonValue& json, const std::filesystem::path& folder) {
    json.allowKeys(
        {"run", "path", "frame", "topology", "type_charges", "columns", "stage", "platform", "variables"});
    const auto resolve = [&](const JsonValue& path) { return (folder / path.text()).lexically_normal(); };
    SnapshotSource snapshot;
    json.read("run", snapshot.run, resolve);
    if (snapshot.run.empty() || json.find("path"))
        snapshot.path = resolve(json.at("path"));
    json.read("frame", snapshot.frame, &JsonValue::whole<std::int64_t>);
    json.read("topology", snapshot.options.topology, resolve);
    json.read("columns", snapshot.options.columns, &JsonValue::texts);
    if (const auto charges = json.find("type_charges"))
        for (const std::string& type : charges->keys())
            snapshot.options.typeCharges[type] = charges->at(type).real();
    json.read("stage", snapshot.runOptions.stage, &JsonValue::whole<std::int64_t>);
    json.parse("platform", snapshot.runOptions.platform,
               [](std::string_view name) { return choiceNamed(name, allPlatforms, "platform"); });
    if (const auto variables = json.find("variables"))
        for (const std::string& name : variables->keys())
            snapshot.runOptions.variables[name] = variables->at(name).text();
    return snapshot;
}

SystemSettings systemFromJson(const JsonValue& json, const std::filesystem::path& folder) {
    json.allowKeys({"snapshot", "charges", "sums", "generate", "seed", "disorder", "collapse", "box", "units",
                    "prefactor", "epsilon", "sampling", "shuffle", "slab"});
    SystemSettings system;
    json.read("snapshot", system.snapshot,
              [&](const JsonValue& value) { return snapshotFromJson(value, folder); });
    json.parse("charges", system.charges, parseChargeSet);
    json.read("sums", system.sums, [](const JsonValue& sums) {
        sums.allowKeys({"particles", "sum_q", "sum_q2", "sum_q4"});
        return ChargeSums{sums.at("particles").whole<std::int64_t>(), sums.at("sum_q").real(),
                          sums.at("sum_q2").real(), sums.at("sum_q4").real()};
    });
    json.parse("generate", system.arrangement, parseArrangement);
    json.read("seed", system.generator.seed, &JsonValue::whole<std::uint64_t>);
    json.read("disorder", system.generator.disorder, &JsonValue::real);
    json.read("collapse", system.generator.collapse, &JsonValue::real);
    json.parse("box", system.box, parseCellShape);
    json.parse("units", system.units, parseUnitSystem);
    json.read("prefactor", system.prefactor, &JsonValue::real);
    json.read("epsilon", system.epsilon, &JsonValue::real);
    json.read("sampling", system.sampling, [](const JsonValue& sampling) {
        sampling.allowKeys({"above", "size"});
        return Sampling{sampling.at("above").whole<std::size_t>(), sampling.at("size").whole<std::size_t>()};
    });
    json.read("shuffle", system.shuffle, &JsonValue::boolean);
    json.read("slab", system.periodicity,
              [](const JsonValue& isSlab) { return isSlab.boolean() ? Periodicity::xy : Periodicity::xyz; });
    return system;
}

GivenMethod methodFromJson(const JsonValue& json) {
    json.allowKeys(
        {"mesh", "order", "cutoff", "scheme", "interlaced", "influence", "engine", "slab_factor", "elc"});
    GivenMethod method;
    json.parse("mesh", method.mesh, parseMeshSize);
    json.read("order", method.order, &JsonValue::whole<int>);
    json.read("cutoff", method.cutoff, &JsonValue::real);
    json.parse("scheme", method.scheme, parseScheme);
    json.read("interlaced", method.interlaced, &JsonValue::boolean);
    json.parse("influence", method.influence, parseInfluence);
    json.parse("engine", method.engine, parseEngine);
    json.read("slab_factor", method.slabFactor, &JsonValue::real);
    json.read("elc", method.elcWaveNumber, &JsonValue::real);
    return method;
}

Locks locksFromJson(const JsonValue& json) {
    json.allowKeys({"mesh", "order", "cutoff", "alpha", "slab", "scheme"});
    Locks locks;
    json.read("mesh", locks.mesh, &JsonValue::boolean);
    json.read("order", locks.order, &JsonValue::boolean);
    json.read("cutoff", locks.cutoff, &JsonValue::boolean);
    json.read("alpha", locks.alpha, &JsonValue::boolean);
    json.read("slab", locks.slab, &JsonValue::boolean);
    json.read("scheme", locks.scheme, &JsonValue::boolean);
    return locks;
}

Scenario scenarioFromJson(const JsonValue& json, const std::filesystem::path& folder) {
    const auto system = [&](const JsonValue& value) { return systemFromJson(value, folder); };
    Scenario scenario;
    json.read("system", scenario.system, system);
    json.read("method", scenario.method, methodFromJson);
    json.read("alpha", scenario.alpha, &JsonValue::real);
    json.parse("alpha_range", scenario.alphaRange, parseAlphaRange);
    json.read("relative", scenario.relative, &JsonValue::boolean);
    json.parse("quantity", scenario.quantity, parseQuantity);
    json.read("target", scenario.target, &JsonValue::real);
    json.read("temperature", scenario.temperature, &JsonValue::real);
    json.read("locks", scenario.locks, locksFromJson);
    json.read("free_cutoff", scenario.freeCutoff, &JsonValue::boolean);
    json.read("seeds", scenario.seeds, &JsonValue::whole<int>);
    json.parse("frames", scenario.frames, parseFrameRange);
    json.read("ewald_k_cutoff", scenario.ewaldWaveCutoff, &JsonValue::real);
    if (const auto pins = json.find("pins")) {
        const auto entries = pins->items();
        requireRoomForPins(entries.size());
        for (const JsonValue& entry : entries) {
            entry.allowKeys({"name", "system", "method", "alpha"});
            Pin& pin =
                scenario.pins.emplace_back(Pin{entry.at("name").text(), scenario.system, scenario.method});
            entry.read("system", pin.system, system);
            entry.read("method", pin.method, methodFromJson);
            entry.read("alpha", pin.alpha, &JsonValue::real);
        }
    }
    requireValid(scenario);
    return scenario;
}

/// The parser's own callback could tell the depth, but makes it quadratic in the length of a list.
void requireShallow(std::string_view text) {
    constexpr int deepest = 16;
    int depth = 0;
    bool inString = false;
    for (std::size_t place = 0; place < text.size(); ++place) {
        const char letter = text[place];
        if (letter == '"')
            inString = !inString;
        else if (inString)
            place += letter == '\\' ? 1 : 0;
        else if (letter == '[' || letter == '{')
            ++depth;
        else if (letter == ']' || letter == '}')
            --depth;
        if (depth > deepest)
            throw InputError("it is nested more deeply than any saved exploration.");
    }
}

nlohmann::json parseJsonText(std::string_view text) {
    requireShallow(text);
    try {
        return nlohmann::json::parse(text);
    } catch (const nlohmann::json::exception& error) {
        const std::string_view message = error.what(); // "[json.exception.…] parse error at line 3, …"
        const std::string_view cause = message.substr(message.find(' ') + 1);
        throw InputError("it is not valid JSON: " + std::string(cause.substr(0, cause.find("; last read"))) +
                         ".");
    }
}

/// In UTF-8, whatever the file's encoding. Empty if it cannot be read.
std::string readStart(const std::filesystem::path& path, std::size_t mostBytes) {
    if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown))
        return {}; // a pipe is left alone
    try {
        const io::InputFile file(path, {});
        if (file.headIsWhole() || file.head().size() >= mostBytes)
            return std::string(file.head().substr(0, mostBytes));
        std::string text(mostBytes, '\0');
        text.resize(file.bytes().readAt(0, text, {}));
        return text;
    } catch (const InputError&) {
        return {};
    }
}

void requireSnapshotFiles(const SystemSettings& system, const std::filesystem::path& saved) {
    if (!system.snapshot)
        return;
    for (const auto& [kind, path] :
         {std::pair{"run", system.snapshot->run}, std::pair{"snapshot", system.snapshot->path},
          std::pair{"topology", system.snapshot->options.topology}})
        if (std::error_code unknown; !path.empty() && !std::filesystem::exists(path, unknown))
            throw InputError(saved.string() + " needs the " + kind + " " + path.string() +
                             ", which is missing. Put it back there, or correct its path in the saved file.");
}

} // namespace

Exploration explorationFromJson(std::string_view json, const std::filesystem::path& folder,
                                const std::string& name) {
    try {
        const nlohmann::json document = parseJsonText(json);
        const JsonValue root(document, "");
        if (const auto format = root.find("format"); !format || format->text() != explorationFormat)
            throw InputError("it is JSON, but not an exploration saved by P3M Explorer.");
        const int version = root.at("version").whole<int>();
        if (version > explorationVersion)
            throw InputError("it was saved by a newer P3M Explorer, in format version " +
                             std::to_string(version) + ". This one reads up to version " +
                             std::to_string(explorationVersion) + ": please update it.");
        if (version < 1)
            throw InputError("there is no format version " + std::to_string(version) + ".");
        root.allowKeys({"format", "version", "lesson", "system", "method", "alpha", "alpha_range", "relative",
                        "target", "locks", "free_cutoff", "seeds", "frames", "ewald_k_cutoff", "pins",
                        "presentation", "quantity", "temperature"});
        Exploration exploration{scenarioFromJson(root, folder)};
        root.read("presentation", exploration.presentation, presentationFromJson);
        root.read("lesson", exploration.lesson, lessonFromJson);
        return exploration;
    } catch (const InputError& error) {
        throw InputError(name + ": " + error.what());
    }
}

bool isExplorationFile(const std::filesystem::path& path) {
    const std::string start = readStart(path, 4096);
    // A brace and then a quote: a Tcl block file has a bare word there.
    const std::string_view text =
        trimmed(std::string_view(start).substr(start.starts_with("\xEF\xBB\xBF") ? 3 : 0));
    return text.starts_with('{') && (trimmed(text.substr(1)).starts_with('"') || path.extension() == ".json");
}

Exploration loadExploration(const std::filesystem::path& path) {
    const std::string text = readStart(path, largestExplorationBytes + 1);
    if (text.empty())
        throw InputError("Cannot read " + path.string() + ": it is missing, empty or not readable.");
    if (text.size() > largestExplorationBytes)
        throw InputError(path.string() + " is larger than a saved exploration may be, " +
                         formatBytes(largestExplorationBytes) + ".");
    Exploration exploration =
        explorationFromJson(text, std::filesystem::absolute(path).parent_path(), path.string());
    requireSnapshotFiles(exploration.scenario.system, path);
    for (const Pin& pin : exploration.scenario.pins)
        requireSnapshotFiles(pin.system, path);
    return exploration;
}

} // namespace p3m
