#pragma once

#include <filesystem>
#include <string_view>

namespace p3m {

/// Writes the file whole, or leaves what was there and throws an InputError with the cause.
void writeFileAtomically(const std::filesystem::path& path, std::string_view contents);

} // namespace p3m
