#include "core/workbench/file_identity.h"

#include <sys/stat.h>

#include <algorithm>

namespace p3m {

FileIdentity identityOf(const std::filesystem::path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return {path};
    std::error_code vanished;
    return {path, status.st_size, std::filesystem::last_write_time(path, vanished), status.st_ino};
}

bool areUnchanged(const FileIdentities& files) {
    return std::ranges::all_of(files, [](const FileIdentity& file) { return identityOf(file.path) == file; });
}

} // namespace p3m
