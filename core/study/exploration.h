#pragma once

#include "core/study/scenario.h"

namespace p3m {

/// What makes a saved exploration a lesson. All of it is plain text.
struct Lesson {
    std::string title;
    std::string question;
    std::string answer;
    std::string control; ///< the control to highlight: see docs/window.md
    bool operator==(const Lesson&) const = default;
};

/// What the window shows of a scenario.
struct Presentation {
    std::string view;                                ///< the secondary view in front; none if empty
    std::vector<std::string> hiddenCurves;           ///< by their names in docs/window.md
    bool measure = false;                            ///< validate on opening, the pins too
    std::optional<std::array<double, 2>> errorRange; ///< of the ΔF axis; automatic without one
    bool operator==(const Presentation&) const = default;
};

/// The contents of a saved file.
struct Exploration {
    Scenario scenario;
    Presentation presentation;
    std::optional<Lesson> lesson;
    bool operator==(const Exploration&) const = default;
};

inline constexpr std::string_view explorationFormat = "p3m-explorer";
inline constexpr int explorationVersion = 1;

/// Versioned JSON. Paths in the text are relative to `folder`, and those in the value absolute.
std::string toJson(const Exploration& exploration, const std::filesystem::path& folder);
/// Throws an InputError that starts with `name` and says which key is wrong, or that the version is newer.
Exploration explorationFromJson(std::string_view json, const std::filesystem::path& folder,
                                const std::string& name);

/// Judged by content, so that one argument can be a snapshot or saved work.
bool isExplorationFile(const std::filesystem::path& path);
/// Also refuses a file whose snapshot or topology is missing, and says where it looked.
Exploration loadExploration(const std::filesystem::path& path);
/// Writes the file whole or not at all.
void saveExploration(const Exploration& exploration, const std::filesystem::path& path);

} // namespace p3m
