#include "core/workbench/examples.h"

namespace p3m {

std::filesystem::path examplesFolder() {
    // The build folder has the same layout as an installation, so one rule serves both. Without Linux's
    // /proc, the folder that the build was configured for stands.
    std::error_code unknown;
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", unknown);
    const std::filesystem::path beside = program.parent_path().parent_path() / "share/p3m-explorer/examples";
    return std::filesystem::exists(beside, unknown) ? beside : P3M_INSTALLED_EXAMPLES;
}

} // namespace p3m
