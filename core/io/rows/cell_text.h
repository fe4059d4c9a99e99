#pragma once

#include "core/system/cell.h"

#include <optional>
#include <span>

// Cells as files state them. `where` starts the error for an impossible one: "file, line 5".
namespace p3m::io {

/// Nothing if all vectors are zero, which is how writers say that there is no cell.
std::optional<Cell> cellFromVectors(const std::array<Vec3, 3>& vectors, const Vec3& origin,
                                    const std::string& where);
/// From three edges, and three angles if they follow. Nothing if all edges are zero.
std::optional<Cell> cellFromShape(std::span<const double> numbers, const std::string& where);

/// The cell that free text names beyond doubt: "cell: 20 20 20", "Len: 10", "Lx=1 Ly=2 Lz=3".
std::optional<Cell> cellInComment(std::string_view comment);

/// Angles in degrees that a simulation's cell may have, as opposed to some other three numbers.
bool arePlausibleAngles(const Vec3& angles);

} // namespace p3m::io
