#include "core/engines/run.h"

#include "core/engines/run_reader.h"
#include "core/engines/writing.h"
#include "core/io/input/input_file.h"
#include "core/io/input/text_reader.h"
#include "core/io/other_programs.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

std::optional<Engine> engineThatRecognises(const io::InputFile& file) {
    for (const Engine engine : allEngines)
        if (const RunReader* reader = recordOf(engine).runs; reader != nullptr && reader->recognises(file))
            return engine;
    return std::nullopt;
}

} // namespace

std::string describe(const InputLine& line) {
    std::string text(trimmed(line.text));
    std::ranges::replace(text, '\t', ' ');
    return io::printable(line.file + (line.number > 0 ? ", line " + std::to_string(line.number) : "") + ": " +
                         text);
}

EngineLimits limitsOf(const Run& run, const Cell& cell) {
    EngineLimits accepted = limitsOf(run.engine, cell);
    if (const auto narrow = readerOf(run).narrow)
        narrow(run, accepted);
    return accepted;
}

EngineLimits adviceLimitsOf(const Run& run, const Cell& cell) {
    EngineLimits advised = limitsOf(run, cell);
    if (run.meshServesDispersion) { // that error is not measured, so its mesh must not get worse
        advised.leastMesh = run.method.mesh;
        advised.lowestOrder = advised.highestOrder = run.method.order;
    }
    if (const auto narrow = readerOf(run).narrowAdvice)
        narrow(run, cell, advised);
    return advised;
}

void requireFitting(const Run& run, const Method& method, const Cell& cell) {
    const EngineLimits accepted = limitsOf(run, meshCellOf(cell, method));
    const std::string title(titleOf(run.engine));
    if (!accepted.schemes.empty() && std::ranges::count(accepted.schemes, method.scheme) == 0)
        throw InputError(title + " has no sound " + std::string(nameOf(method.scheme)) +
                         (run.slab ? " for a slab" : " for this run's styles or on its GPU") + ": use " +
                         std::string(nameOf(accepted.schemes.front())) + ".");
    if (method.interlaced && !accepted.canInterlace)
        throw InputError(title + " cannot interlace with the styles of this run: use one mesh.");
    if (const auto& slab = method.slab; slab && slab->factor > accepted.highestSlabFactor)
        throw InputError("This run of " + title +
                         " cannot pad its cell, so its slab factor is 1. For a wider gap, "
                         "make the box taller.");
    if (const auto& slab = method.slab; slab && slab->factor < accepted.lowestSlabFactor)
        throw InputError("This run of " + title + " needs a slab factor of " +
                         formatNumber(accepted.lowestSlabFactor) + " or more.");
    const double nearest = std::max(std::min(method.cutoff, accepted.longestCutoff), accepted.shortestCutoff);
    if (!engines::isSameSetting(method.cutoff, nearest))
        throw InputError(
            "With the cutoff " + formatNumber(method.cutoff, 6) + ", " + title +
            " needs another Lennard-Jones cutoff than this run's, which changes the force field: "
            "use cutoff " +
            formatNumber(nearest, 6) + ".");
}

std::optional<Engine> engineOfRun(const std::filesystem::path& path) {
    try {
        return engineThatRecognises(io::InputFile(path, {}));
    } catch (const InputError&) {
        return std::nullopt; // whoever opens it as a snapshot gives the cause
    }
}

const RunReader* readerOfTopology(const std::filesystem::path& path) {
    try {
        const io::InputFile file(path, {});
        for (const Engine engine : allEngines)
            if (const RunReader* reader = recordOf(engine).runs;
                reader != nullptr && reader->isTopology != nullptr && reader->isTopology(file))
                return reader;
        return nullptr;
    } catch (const InputError&) {
        return nullptr; // whoever opens it as a topology gives the cause
    }
}

std::vector<std::string> filesOfRuns() {
    std::vector<std::string> lines;
    for (const Engine engine : allEngines)
        if (const RunReader* reader = recordOf(engine).runs)
            lines.push_back(std::string(titleOf(engine)) + ": " + std::string(reader->files));
    return lines;
}

std::string askForRun() {
    std::string sentence = "Give the run of one of these engines.";
    for (const std::string& line : filesOfRuns())
        sentence += " " + line + ".";
    return sentence;
}

std::string whyNoRun(const std::filesystem::path& path) {
    const io::InputFile file(path, {});
    return io::wayForOtherProgram(file).value_or(
        file.name() + (file.head().empty() ? " is empty" : " describes no run") + ". " + askForRun());
}

OpenedRun openRun(const RunSource& source, const Job& job) {
    const std::optional<Engine> engine = engineThatRecognises(io::InputFile(source.path, job));
    if (!engine)
        throw InputError(whyNoRun(source.path));
    OpenedRun opened = recordOf(*engine).runs->open(source, job);
    if (opened.run.slab)
        opened.run.method.slab = Slab{*opened.run.slab};
    return opened;
}

} // namespace p3m
