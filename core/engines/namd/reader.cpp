#include "core/engines/namd/reader.h"

#include "core/engines/namd/atoms.h"
#include "core/engines/namd/configuration.h"
#include "core/engines/namd/log.h"
#include "core/engines/namd/settings.h"
#include "core/engines/named_files.h"

#include <cmath>

namespace p3m::engines::namd {
namespace {

/// The files of a run are named from the folder of its configuration, and the log may lie above that.
std::filesystem::path anchorOf(const Log& log, const std::filesystem::path& path) {
    const std::filesystem::path configuration = fileNamedBy(path, log.configuration);
    return (configuration.empty() ? path : configuration).parent_path() / path.filename();
}

/// The configuration that a log names gets the edits, if it still gives the log's mesh and α.
Details detailsBehind(const Log& log, const RunSource& source, const Run& logged, const Cell& cell,
                      const Job& job) {
    const std::filesystem::path path = fileNamedBy(source.path, log.configuration);
    if (path.empty())
        return {};
    try {
        const Keywords configuration = readConfiguration(io::InputFile(path, job), source, job);
        requirePme(configuration);
        const Run run = runOf(configuration, cell);
        const bool isSame = configuration.warnings.empty() && run.method == logged.method &&
                            std::abs(run.alpha / logged.alpha - 1) < 1e-5;
        return isSame ? detailsOf(configuration) : Details{};
    } catch (const InputError&) {
        return {}; // which is why the log is needed
    }
}

} // namespace

bool recognisesRun(const io::InputFile& file) {
    return isLog(file) || isConfiguration(file);
}

OpenedRun readRun(const RunSource& source, const Job& job) {
    const io::InputFile file(source.path, job);
    const std::optional<Log> log = isLog(file) ? std::optional(readLog(file, job)) : std::nullopt;
    Keywords keywords = log ? log->keywords : readConfiguration(file, source, job);
    requirePme(keywords); // before the user is asked for more files
    if (const auto configuration = log ? fileNamedBy(source.path, log->configuration) : "";
        !configuration.empty())
        keywords.files.push_back(configuration);

    Atoms atoms = atomsOf(keywords, source, log ? anchorOf(*log, source.path) : source.path, job);
    if (log && log->atoms && *log->atoms != static_cast<std::int64_t>(atoms.count))
        throw MissingInput(Need::charges, keywords.file + " ran " + std::to_string(*log->atoms) +
                                              " atoms, but the topology has " + std::to_string(atoms.count) +
                                              ". Give the run's own as --topology.");
    Run run = runOf(keywords, atoms.cell);
    run.warnings.insert(run.warnings.begin(), atoms.notes.begin(), atoms.notes.end());
    if (!source.options.typeCharges.empty())
        run.warnings.emplace_back("The topology holds the charges, so --type-charges is not used.");
    run.unmodelled.insert(run.unmodelled.end(), atoms.unmodelled.begin(), atoms.unmodelled.end());
    run.dynamics.masses = std::move(atoms.masses);
    run.dynamics.hasOtherConstraints = run.dynamics.hasOtherConstraints || !atoms.constraints;
    if (atoms.constraints && !run.dynamics.isMinimisation)
        run.dynamics.constraints = std::move(*atoms.constraints);
    if (log) {
        run.platform = log->isOnGpu ? Platform::gpu : Platform::cpu;
        run.ranks = log->ranks;
    }
    if (const Keyword* const output = keywords.find("outputname"); output != nullptr && output->value)
        run.laterFrame = laterFrameNamed(source, *output->value + ".coor", *atoms.trajectory);
    if (source.runOptions.platform)
        run.platform = source.runOptions.platform;

    Details details = log ? detailsBehind(*log, source, run, atoms.cell, job) : detailsOf(keywords);
    for (const Keyword& keyword : details.meshKeywords)
        run.meshLines.insert(run.meshLines.end(), keyword.lines.begin(), keyword.lines.end());
    run.details = std::move(details);
    return {std::move(run), std::move(atoms.trajectory)};
}

} // namespace p3m::engines::namd
