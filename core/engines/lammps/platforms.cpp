#include "core/engines/lammps/platforms.h"

#include "core/io/input/fields.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// A package's name or its suffix.
std::optional<Platform> platformNamed(std::string_view name) {
    constexpr auto names = std::to_array<std::pair<std::string_view, Platform>>({{"kokkos", Platform::kokkos},
                                                                                 {"kk", Platform::kokkos},
                                                                                 {"gpu", Platform::gpu},
                                                                                 {"intel", Platform::intel},
                                                                                 {"omp", Platform::openmp}});
    for (const auto& [known, platform] : names)
        if (io::before(name, '/') == known)
            return platform;
    return std::nullopt;
}

} // namespace

std::optional<Platform> platformOfStyle(std::string_view style) {
    const std::size_t plain = withoutAccelerator(style).size();
    return plain < style.size() ? platformNamed(style.substr(plain + 1)) : std::nullopt;
}

std::optional<Platform> platformOf(const Transcript& transcript) {
    // Where there are several, the last in the order of Platform rules out the most.
    std::optional<Platform> platform = transcript.loggedPlatform;
    for (const Command& command : transcript.commands) {
        const std::string& name = command.name();
        if (name == "package")
            platform = std::max(platform, platformNamed(command.peek(1)));
        else if (name == "fix" || name == "compute")
            platform = std::max(platform, platformOfStyle(command.peek(3)));
        else if (name == "suffix" || name.ends_with("_style"))
            for (const std::string& word : command.words)
                platform = std::max(platform, name == "suffix" ? platformNamed(word) : platformOfStyle(word));
    }
    return platform;
}

bool hasIntelMesh(const Command& style, std::optional<Platform> platform) {
    const std::string_view name = style.peek(1);
    return name.ends_with("/intel") ||
           (platform == Platform::intel && (name == "pppm" || name == "pppm/disp"));
}

} // namespace p3m::engines::lammps
