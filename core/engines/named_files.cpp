#include "core/engines/named_files.h"

#include "core/engines/files_beside.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines {

std::string shownName(const std::filesystem::path& path) {
    return io::printable(path.filename().string());
}

std::string nameFrom(const std::filesystem::path& run, const std::filesystem::path& path) {
    const std::filesystem::path relative = path.lexically_relative(run.parent_path());
    return (relative.empty() ? path : relative).lexically_normal().string();
}

std::filesystem::path fileNamedBy(const std::filesystem::path& run, const std::string& name) {
    const std::filesystem::path folder = run.parent_path();
    const std::string lastPart = name.substr(name.find_last_of("/\\") + 1);
    for (const std::filesystem::path& path : {folder / name, folder / lastPart})
        if (std::error_code fault; !lastPart.empty() && std::filesystem::is_regular_file(path, fault))
            return path;
    return {};
}

std::optional<LaterFrame> laterFrameNamed(const RunSource& source, const std::string& name,
                                          const Trajectory& inUse) {
    const std::filesystem::path path = fileNamedBy(source.path, name);
    if (path.empty() || !source.snapshot.empty() || std::ranges::count(inUse.files(), path) > 0)
        return std::nullopt;
    return LaterFrame{path};
}

std::filesystem::path findFile(const std::filesystem::path& run, const std::string& name,
                               const WantedFile& wanted, std::vector<std::string>& notes) {
    if (std::filesystem::path named = fileNamedBy(run, name); !named.empty())
        return named;
    const std::vector<std::filesystem::path> found =
        wanted.fits != nullptr ? filesBeside(run, wanted.fits) : std::vector<std::filesystem::path>();
    if (found.size() == 1) {
        notes.push_back("The " + wanted.content + " are those of " + shownName(found.front()) +
                        ", which lies beside " + shownName(run) +
                        (name.empty() ? "" : ", since " + inQuotes(name) + " does not") + ". " +
                        wanted.option + " names another file.");
        return found.front();
    }
    const std::string lack = shownName(run) + (name.empty() ? " holds no " + wanted.content + "."
                                                            : " takes its " + wanted.content + " from " +
                                                                  inQuotes(name) + ", which is not there.");
    if (found.empty())
        throw MissingInput(wanted.need, lack + " Give " + wanted.kind + " as " + wanted.option + ".");
    throw MissingInput(wanted.need, lack + " Several files beside it may hold them: " + namesOfFiles(found) +
                                        ". Give one as " + wanted.option + ".");
}

} // namespace p3m::engines
