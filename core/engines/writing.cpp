#include "core/engines/writing.h"

#include "core/support/number_text.h"

namespace p3m::engines {

ExportRequest converted(const ExportRequest& request, UnitSystem units) {
    const Units& from = unitsOf(request.units);
    const Units& to = unitsOf(units);
    const bool sized = from.nanometres && to.nanometres;
    const double length = sized ? *from.nanometres / *to.nanometres : 1;
    // In SI and CGS a charge is not counted in e, but the engine's own system is the same one.
    constexpr double elementaryCharge = 1.602176634e-19;
    constexpr double statcoulombs = 2.99792458e9;
    const double charge = units == request.units               ? 1
                          : request.units == UnitSystem::si    ? 1 / elementaryCharge
                          : request.units == UnitSystem::cgs   ? 1 / (elementaryCharge * statcoulombs)
                          : request.units == UnitSystem::micro ? 1e-12 / elementaryCharge
                                                               : 1;
    ExportRequest result = request;
    result.units = units;
    const Cell& cell = request.ensemble.cell;
    result.ensemble.cell = Cell(length * cell.vector(0), length * cell.vector(1), length * cell.vector(2),
                                length * cell.origin());
    if (result.ensemble.height)
        *result.ensemble.height *= length;
    if (result.method.slab && result.method.slab->elcWaveNumber)
        *result.method.slab->elcWaveNumber /= length;
    result.method.cutoff *= length;
    result.alpha /= length;
    result.ensemble.prefactor =
        sized ? request.ensemble.prefactor * to.prefactor / from.prefactor : to.prefactor;
    const double force = result.ensemble.prefactor / request.ensemble.prefactor * squared(charge / length);
    result.error *= force;
    result.typicalForce *= force;
    return result;
}

ExportRequest inNanometres(Engine engine, const ExportRequest& request, std::vector<std::string>& warnings) {
    if (request.units == UnitSystem::reduced)
        warnings.push_back(
            "Reduced units have no size, so lengths are taken as nm and charges as e, with the "
            "prefactor of " +
            std::string(titleOf(engine)) + ". If they are Å, choose the units real.");
    return converted(request, UnitSystem::gromacs);
}

std::optional<double> dielectricOf(const ExportRequest& request) {
    const double dielectric = unitsOf(request.units).prefactor / request.ensemble.prefactor;
    // Engines differ in the sixth digit of their constants.
    return std::abs(dielectric - 1) > 1e-4 ? std::optional(dielectric) : std::nullopt;
}

bool isSameSetting(double value, double other) {
    return std::abs(value - other) <= 1e-6 * std::abs(other);
}

std::string number(double value) {
    return formatNumber(value, 12);
}

std::string joined(const MeshSize& mesh, std::string_view separator) {
    const std::string gap(separator);
    return std::to_string(mesh[0]) + gap + std::to_string(mesh[1]) + gap + std::to_string(mesh[2]);
}

std::string heading(std::string_view commentMark, const ExportRequest& request) {
    // Engines read ASCII, which the units' own symbols are not.
    const std::string unit = request.units == UnitSystem::gromacs      ? "kJ/mol/nm"
                             : request.units == UnitSystem::mdanalysis ? "kJ/mol/Angstrom"
                             : request.units == UnitSystem::real       ? "kcal/mol/Angstrom"
                             : request.units == UnitSystem::metal
                                 ? "eV/Angstrom"
                                 : "in " + std::string(nameOf(request.units)) + " units";
    const std::string mark(commentMark);
    return mark + " Written by P3M Explorer.\n" + mark +
           (request.errorIsMeasured ? " Measured" : " Estimated") + " rms force error " +
           formatNumber(request.error) + " " + unit + ".\n";
}

} // namespace p3m::engines
