#include "core/system/units.h"

#include "core/support/names.h"

namespace p3m {

const Units& unitsOf(UnitSystem system) {
    // The factors are the engines' own, digit for digit, so that exported settings reproduce.
    static const std::array<Units, allUnitSystems.size()> table{{
        {"reduced", "length", "charge²/length²", "charge²/length", 1, std::nullopt, "charge²/length⁴", 1},
        {"real", "Å", "kcal/mol/Å", "kcal/mol", 332.06371, 0.1, "atm", 68568.415},
        {"metal", "Å", "eV/Å", "eV", 14.399645, 0.1, "bar", 1.6021765e6},
        {"si", "m", "N", "J", 8.9876e9, 1e9, "Pa", 1},
        {"cgs", "cm", "dyn", "erg", 1, 1e7, "dyn/cm²", 1},
        {"electron", "bohr", "hartree/bohr", "hartree", 1, 0.052917721, "Pa", 2.94210108e13},
        {"micro", "µm", "pg·µm/µs²", "pg·µm²/µs²", 8.987556e6, 1e3, "pg/µm/µs²", 1},
        {"nano", "nm", "ag·nm/ns²", "ag·nm²/ns²", 230.7078669, 1, "ag/nm/ns²", 1},
        {"gromacs", "nm", "kJ/mol/nm", "kJ/mol", 138.935458, 1, "bar", 16.6053907},
        {"mdanalysis", "Å", "kJ/mol/Å", "kJ/mol", 1389.35458, 0.1, "bar", 16605.3907},
    }};
    return table.at(static_cast<std::size_t>(system));
}

UnitSystem parseUnitSystem(std::string_view name) {
    const std::string lower = lowerCase(trimmed(name));
    if (lower == "lj" || lower == "espresso")
        return UnitSystem::reduced;
    if (lower == "amber" || lower == "charmm")
        return UnitSystem::real;
    if (lower == "openmm")
        return UnitSystem::gromacs;
    return choiceNamed(name, allUnitSystems, "units");
}

} // namespace p3m
