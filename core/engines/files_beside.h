#pragma once

#include "core/support/input_error.h"

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

// What a run's file lacks often lies in the same folder.
namespace p3m::engines {

/// Several files could hold what is missing, so the user must choose.
class SeveralFiles : public MissingInput {
public:
    SeveralFiles(Need need, std::vector<std::filesystem::path> files, const std::string& message)
        : MissingInput(need, message), files_(std::move(files)) {}
    const std::vector<std::filesystem::path>& files() const { return files_; }

private:
    std::vector<std::filesystem::path> files_;
};

/// The other files in its folder that have this extension, packed or not, in the order of their names.
std::vector<std::filesystem::path> filesBeside(const std::filesystem::path& file, std::string_view extension);

/// The same for the files that fit, by their paths.
std::vector<std::filesystem::path> filesBeside(const std::filesystem::path& file,
                                               const std::function<bool(const std::filesystem::path&)>& fits);

/// Those of the files that are named as this one is, but for their extensions.
std::vector<std::filesystem::path> namesakesOf(const std::filesystem::path& file,
                                               std::vector<std::filesystem::path> files);

/// "em.gro, npt.gro and nvt.gro", fit to show. Only the first few of many are named.
std::string namesOfFiles(const std::vector<std::filesystem::path>& files);

} // namespace p3m::engines
