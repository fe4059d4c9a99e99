#include "core/engines/run.h"

#include "core/engines/writing.h"
#include "core/io/input/input_file.h"
#include "core/io/input/text_reader.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

std::optional<Engine> engineThatRecognises(const io::InputFile& file) {
    for (const Engine engine : allEngines)
        if (const auto recognises = recordOf(engine).recognisesRun; recognises != nullptr && recognises(file))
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
    if (const auto narrow = recordOf(run.engine).narrowFor)
        narrow(run, accepted);
    return accepted;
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

std::string whyNoRun(const std::filesystem::path& path) {
    return path.string() + (io::InputFile(path, {}).head().empty() ? " is empty" : " describes no run") +
           ". Give a LAMMPS input script or log, a GROMACS .tpr, .mdp or md.log, or a serialised OpenMM "
           "System.";
}

OpenedRun openRun(const RunSource& source, const Job& job) {
    const std::optional<Engine> engine = engineThatRecognises(io::InputFile(source.path, job));
    if (!engine)
        throw InputError(whyNoRun(source.path));
    OpenedRun opened = recordOf(*engine).openRun(source, job);
    if (opened.run.slab)
        opened.run.method.slab = Slab{*opened.run.slab};
    return opened;
}

} // namespace p3m
