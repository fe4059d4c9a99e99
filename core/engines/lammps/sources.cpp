#include "core/engines/lammps/sources.h"

#include "core/engines/lammps/log.h"
#include "core/engines/lammps/platforms.h"
#include "core/engines/lammps/script.h"
#include "core/io/input/text_reader.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

constexpr std::size_t mostNeighbours = 200;
constexpr std::uintmax_t largestNeighbour = 1'000'000; ///< in bytes

std::vector<std::filesystem::path> scriptsBeside(const std::filesystem::path& log, const Job& job) {
    std::vector<std::filesystem::path> paths;
    std::error_code fault;
    const std::filesystem::path folder = log.parent_path();
    for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, fault), end;
         !fault && entry != end; entry.increment(fault))
        if (std::error_code ignored;
            entry->is_regular_file(ignored) && entry->file_size(ignored) <= largestNeighbour)
            paths.push_back(folder / entry->path().filename());
    // Where there are too many to look at, those named as scripts usually are come first.
    std::ranges::sort(paths, {}, [](const std::filesystem::path& path) {
        const bool isUsual = path.filename().string().starts_with("in") ||
                             io::isOneOf(path.extension().string(), {".in", ".lmp", ".lammps", ".inp"});
        return std::pair(!isUsual, path);
    });
    paths.resize(std::min(paths.size(), mostNeighbours));
    std::erase_if(paths, [&](const std::filesystem::path& path) {
        try {
            const io::InputFile file(path, job);
            return isLog(file) || !isScript(file);
        } catch (const InputError&) {
            return true;
        }
    });
    return paths;
}

/// Its runs have a mesh, or a plain Ewald sum, just where the log's have.
bool couldHaveWritten(const Transcript& script, const Log& log) {
    const std::size_t known =
        script.gap ? std::ranges::count_if(
                         script.runs, [&](const RunStart& run) { return run.command < script.gap->command; })
                   : script.runs.size();
    for (std::size_t run = 0; run < std::min(known, log.runs.size()); ++run)
        if (const auto& choice = log.runs[run].choice;
            choice && script.runs[run].longRange != (choice->order > 0 ? LongRange::mesh : LongRange::ewald))
            return false;
    return script.hasStarted() && (script.gap || log.runs.size() <= script.runs.size());
}

Transcript scriptOf(const Log& log, const RunSource& source, const Job& job) {
    std::vector<Transcript> scripts;
    std::vector<std::filesystem::path> included;
    std::string faults;
    for (const std::filesystem::path& path : scriptsBeside(source.path, job))
        try {
            Transcript script = readScript(io::InputFile(path, job), source.runOptions.variables, job);
            included.insert(included.end(), script.files.begin() + 1, script.files.end());
            if (couldHaveWritten(script, log))
                scripts.push_back(std::move(script));
        } catch (const InputError& error) {
            faults = faults.empty() ? std::string(" One beside it cannot be read. ") + error.what() : faults;
        }
    std::erase_if(
        scripts, [&](const Transcript& script) { return std::ranges::count(included, script.files[0]) > 0; });
    const std::string start = log.transcript.fileName + " does not echo the commands that set up its run";
    if (scripts.empty())
        throw InputError(
            start +
            ", as after \"echo none\" or \"log\", or in output to the screen. Give the input script." +
            faults);
    if (scripts.size() > 1) {
        std::string names;
        for (std::size_t index = 0; index < std::min<std::size_t>(scripts.size(), 8); ++index)
            names += (index == 0 ? "" : ", ") + io::printable(scripts[index].fileName);
        throw InputError(start + ", and several scripts beside it could have written it: " + names +
                         (scripts.size() > 8 ? " and more" : "") + ". Give the one that did.");
    }
    Transcript& script = scripts.front();
    script.warnings.push_back(start + ", so they are taken from " + io::printable(script.fileName) +
                              ", which lies beside it.");
    return std::move(script);
}

} // namespace

Transcript readTranscript(const RunSource& source, const Job& job) {
    const io::InputFile file(source.path, job);
    if (!isLog(file))
        return readScript(file, source.runOptions.variables, job);
    Log log = readLog(file, job);
    if (log.echoesSetUp)
        return std::move(log.transcript);
    Transcript script = scriptOf(log, source, job);
    for (std::size_t run = 0; run < std::min(script.runs.size(), log.runs.size()); ++run)
        script.runs[run].logged = log.runs[run];
    script.files.push_back(file.path());
    script.loggedPlatform = platformOf(log.transcript);
    script.loggedRelease = log.transcript.loggedRelease;
    return script;
}

} // namespace p3m::engines::lammps
