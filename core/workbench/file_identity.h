#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace p3m {

/// What tells one version of a file from another without reading it. The numbers are 0 for a missing file.
struct FileIdentity {
    std::filesystem::path path;
    std::int64_t size = 0;
    std::filesystem::file_time_type modified = {};
    std::uint64_t inode = 0;
    bool operator==(const FileIdentity&) const = default;
};

using FileIdentities = std::vector<FileIdentity>;

FileIdentity identityOf(const std::filesystem::path& path);

/// Every file is still the version that is listed.
bool areUnchanged(const FileIdentities& files);

} // namespace p3m
