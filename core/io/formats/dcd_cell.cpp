// Writers agree on where the six numbers stand, but not on what they are:
// - a symmetric matrix whose rows are the cell vectors: CHARMM since version 25, and cpptraj at version 35;
// - a, cos γ, b, cos β, cos α, c: NAMD, LAMMPS and OpenMM at 24, and cpptraj at 21 or 35;
// - a, γ, b, β, α, c: older programs;
// - a, b, c, α, β, γ: cpptraj at 21.
// Of two possible readings, the one with the topology's angles is taken, or else one with usual angles.
// Failing both, a warning gives the two.
#include "core/io/formats/dcd_cell.h"

#include "core/io/rows/cell_text.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m::io {
namespace {

enum class DcdReading { matrix, cosines, degrees, edgesFirst };

std::array<Vec3, 3> dcdMatrixOf(const std::array<double, 6>& record) {
    return {Vec3{record[0], record[1], record[3]}, Vec3{record[1], record[2], record[4]},
            Vec3{record[3], record[4], record[5]}};
}

std::optional<Cell> dcdCellAs(DcdReading reading, const std::array<double, 6>& record,
                              const std::string& where) {
    if (reading == DcdReading::matrix)
        return cellFromVectors(dcdMatrixOf(record), {}, where);
    std::array shape{record[0], record[2], record[5], record[4], record[3], record[1]};
    if (reading == DcdReading::cosines)
        for (double& angle : std::span(shape).last(3))
            angle = 90 - std::asin(angle) * 180 / std::numbers::pi;
    return cellFromShape(reading == DcdReading::edgesFirst ? record : shape, where);
}

/// Those of rectangular and hexagonal cells, truncated octahedra and rhombic dodecahedra.
bool areUsualAngles(const Vec3& angles) {
    return std::ranges::all_of(std::array{angles.x, angles.y, angles.z}, [](double angle) {
        return std::ranges::any_of(std::array{60.0, 70.5288, 90.0, 109.4712, 120.0},
                                   [&](double usual) { return std::abs(angle - usual) < 0.01; });
    });
}

/// The likelier first.
std::vector<DcdReading> possibleReadings(const std::array<double, 6>& record, const DcdWriter& writer) {
    using enum DcdReading;
    const std::array rows = dcdMatrixOf(record);
    const Vec3 angles{record[4], record[3], record[1]};
    const bool definite =
        record[0] * record[2] > squared(record[1]) && dot(rows[0], cross(rows[1], rows[2])) > 0;
    if (std::max({std::abs(angles.x), std::abs(angles.y), std::abs(angles.z)}) <= 1) {
        if (writer.version <= 24 || !definite)
            return {cosines};
        return writer.isCpptraj ? std::vector{cosines, matrix} : std::vector{matrix, cosines};
    }
    if (writer.version < 24 && record[1] > 1 && arePlausibleAngles({record[3], record[4], record[5]}))
        return writer.isCpptraj || !arePlausibleAngles(angles) ? std::vector{edgesFirst}
                                                               : std::vector{degrees, edgesFirst};
    return {definite && (writer.version > 24 ? !areUsualAngles(angles) : !arePlausibleAngles(angles))
                ? matrix
                : degrees};
}

} // namespace

void readDcdCell(const std::array<double, 6>& record, const DcdWriter& writer, const std::string& where,
                 Frame& frame) {
    if (record[0] == 1 && record[2] == 1 && record[5] == 1)
        return;
    std::vector<Cell> cells;
    const std::vector<DcdReading> readings = possibleReadings(record, writer);
    for (const DcdReading reading : readings)
        try {
            if (const auto cell = dcdCellAs(reading, record, where))
                cells.push_back(*cell);
        } catch (const InputError&) {
            if (cells.empty() && reading == readings.back())
                throw;
        }
    if (cells.empty())
        return;
    const auto hasAngles = [](const Cell& cell, const Vec3& angles) {
        return norm(cell.shape().angles - angles) < 0.1;
    };
    frame.cell = cells.front();
    const Cell& other = cells.back();
    if (hasAngles(other, cells.front().shape().angles))
        return;
    for (const Cell& cell : cells)
        if (writer.topologyAngles && hasAngles(cell, *writer.topologyAngles)) {
            frame.cell = cell;
            return;
        }
    if (areUsualAngles(cells.front().shape().angles) != areUsualAngles(other.shape().angles))
        frame.cell = areUsualAngles(other.shape().angles) ? other : cells.front();
    else
        frame.warnings.push_back(
            "DCD writers differ, and this cell could be read in two ways. It is taken as " +
            formatCellShape(cells[0].shape(), 6) + ". If it is " + formatCellShape(cells[1].shape(), 6) +
            ", give that as --box, or a topology with the cell.");
}

} // namespace p3m::io
