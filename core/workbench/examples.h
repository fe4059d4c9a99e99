#pragma once

#include <filesystem>

namespace p3m {

/// The folder of the example systems that ship with the programs.
std::filesystem::path examplesFolder();

} // namespace p3m
