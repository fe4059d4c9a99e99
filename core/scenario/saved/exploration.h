#pragma once

#include "core/scenario/presentation.h"

namespace p3m {

/// The contents of a saved file.
struct Exploration {
    Scenario scenario;
    Presentation presentation;
    std::optional<Lesson> lesson;
    bool operator==(const Exploration&) const = default;
};

inline constexpr std::string_view explorationFormat = "p3m-explorer";
inline constexpr int explorationVersion = 3;

/// Versioned JSON. Paths in the text are relative to `folder`, and those in the value absolute.
std::string toJson(const Exploration& exploration, const std::filesystem::path& folder);
/// Throws an InputError that starts with `name` and says which key is wrong, or that the version is newer.
Exploration explorationFromJson(std::string_view json, const std::filesystem::path& folder,
                                const std::string& name);

/// Judged by content, so that one argument can be a snapshot or saved work.
bool isExplorationFile(const std::filesystem::path& path);
/// Also refuses a file whose run, snapshot or topology is missing, and says where it looked.
Exploration loadExploration(const std::filesystem::path& path);
/// Writes the file whole or not at all.
void saveExploration(const Exploration& exploration, const std::filesystem::path& path);

} // namespace p3m
