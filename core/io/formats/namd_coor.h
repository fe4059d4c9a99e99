#pragma once

#include "core/support/job.h"
#include "core/system/cell.h"

#include <filesystem>
#include <optional>

namespace p3m::io {

/// The cell in NAMD's extended system file. Empty unless it is periodic along all three axes.
std::optional<Cell> readXscCell(const std::filesystem::path& path, const Job& job);

} // namespace p3m::io
