#include "core/engines/files_beside.h"

#include "core/io/input/text_reader.h"

#include <algorithm>

namespace p3m::engines {
namespace {

std::filesystem::path unpackedNameOf(const std::filesystem::path& file) {
    const bool isPacked =
        std::ranges::any_of(io::packedExtensions, [&](const char* end) { return file.extension() == end; });
    return isPacked ? file.stem() : file.filename();
}

} // namespace

std::vector<std::filesystem::path> filesBeside(const std::filesystem::path& file,
                                               std::string_view extension) {
    return filesBeside(file, [&](const std::filesystem::path& path) {
        return unpackedNameOf(path).extension() == extension;
    });
}

std::vector<std::filesystem::path>
filesBeside(const std::filesystem::path& file,
            const std::function<bool(const std::filesystem::path&)>& fits) {
    std::vector<std::filesystem::path> found;
    std::error_code fault;
    for (std::filesystem::directory_iterator entry(file.has_parent_path() ? file.parent_path() : ".", fault),
         end;
         !fault && entry != end; entry.increment(fault)) {
        const std::filesystem::path name = entry->path().filename();
        if (std::error_code unread; name != file.filename() && !name.string().starts_with('.') &&
                                    entry->is_regular_file(unread) && fits(entry->path()))
            found.push_back(file.parent_path() / name);
    }
    // A file and its packed copy count as one, and the plain one sorts first.
    std::ranges::sort(found);
    const auto isCopy = [](const auto& one, const auto& next) {
        return unpackedNameOf(one) == unpackedNameOf(next);
    };
    found.erase(std::unique(found.begin(), found.end(), isCopy), found.end());
    return found;
}

std::vector<std::filesystem::path> namesakesOf(const std::filesystem::path& file,
                                               std::vector<std::filesystem::path> files) {
    std::erase_if(files, [&](const std::filesystem::path& other) {
        return unpackedNameOf(other).stem() != unpackedNameOf(file).stem();
    });
    return files;
}

std::string namesOfFiles(const std::vector<std::filesystem::path>& files) {
    const std::size_t named = files.size() <= 5 ? files.size() : 4;
    std::string names;
    for (std::size_t index = 0; index < named; ++index)
        names += (index == 0                  ? ""
                  : index + 1 == files.size() ? " and "
                                              : ", ") +
                 io::printable(files[index].filename().string());
    return named == files.size() ? names : names + " and " + std::to_string(files.size() - named) + " more";
}

} // namespace p3m::engines
