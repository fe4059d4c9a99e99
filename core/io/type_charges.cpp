#include "core/io/type_charges.h"

#include "core/io/input/fields.h"
#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

using ChargeTable = std::map<std::string, double>;

bool isElementSymbol(std::string_view text) {
    static const Fields symbols = wordsOf(
        "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br "
        "Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho "
        "Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm");
    return std::ranges::any_of(symbols, [&](std::string_view symbol) { return sameWord(text, symbol); });
}

/// The elements that an atom's name may stand for, the likelier first: OW is O, but CA is Ca or C.
Fields elementsOfName(std::string_view name) {
    static const Fields charmmIons = wordsOf("LIT Li SOD Na POT K RUB Rb CES Cs CAL Ca BAR Ba CLA Cl");
    for (std::size_t ion = 0; ion < charmmIons.size(); ion += 2)
        if (sameWord(name, charmmIons[ion]))
            return {charmmIons[ion + 1]};
    while (!name.empty() && isDigit(name[0])) // 1HB
        name.remove_prefix(1);
    Fields elements;
    if (name.size() >= 2 && isElementSymbol(name.substr(0, 2)))
        elements.push_back(name.substr(0, 2));
    const bool spelledAsElement = !elements.empty() && name[0] <= 'Z' && name[1] >= 'a';
    if (!spelledAsElement && isElementSymbol(name.substr(0, 1)))
        elements.push_back(name.substr(0, 1));
    return elements;
}

/// The entry with this key or, failing that, the only one with it in another letter case.
std::optional<double> chargeInAnyCase(const ChargeTable& table, std::string_view key) {
    if (const auto exact = table.find(std::string(key)); exact != table.end())
        return exact->second;
    const auto matches = [&](const auto& entry) { return sameWord(entry.first, key); };
    if (std::ranges::count_if(table, matches) != 1)
        return std::nullopt;
    return std::ranges::find_if(table, matches)->second;
}

std::optional<double> chargeOfType(const ChargeTable& table, const std::string& label,
                                   const std::string& alias) {
    const bool suffixed = !alias.empty() && label.ends_with("/" + alias);
    const std::string name = label.substr(0, label.size() - (suffixed ? alias.size() + 1 : 0));
    for (const std::string& key : {label, name})
        if (table.contains(key))
            return table.at(key);
    if (!alias.empty()) {
        const auto charge = chargeInAnyCase(table, alias);
        return charge || isElementSymbol(name) ? charge : chargeInAnyCase(table, name);
    }
    const Fields elements = elementsOfName(name);
    const bool twoReadings = elements.size() == 2;
    if (twoReadings && chargeInAnyCase(table, elements[1]))
        return std::nullopt;
    if (const auto charge = chargeInAnyCase(table, name))
        return charge;
    if (elements.empty() || (twoReadings && std::ranges::count_if(name, isLetter) > 2))
        return std::nullopt;
    return chargeInAnyCase(table, elements[0]);
}

[[noreturn]] void failOnMissingTypes(const std::vector<std::string>& missing, const std::string& fileName) {
    constexpr std::size_t mostNamed = 8;
    std::string names;
    for (std::size_t index = 0; index < std::min(missing.size(), mostNamed); ++index)
        names += (index == 0 ? "" : ", ") + inQuotes(missing[index]);
    if (missing.size() > mostNamed)
        names += " and " + std::to_string(missing.size() - mostNamed) + " more";
    throw MissingInput(Need::charges, "No charge is given for the type" +
                                          std::string(missing.size() == 1 ? " " : "s ") + names + " of " +
                                          fileName + ". Add " + (missing.size() == 1 ? "it" : "them") +
                                          " to --type-charges, with 0 for a neutral type.");
}

} // namespace

void applyTypeCharges(const ChargeTable& table, const std::string& fileName, Frame& frame) {
    if (frame.types.empty())
        throw MissingInput(Need::charges, fileName + " names no types for --type-charges. Give a file with "
                                                     "types or charges as --topology.");
    std::vector<double> byType;
    std::vector<std::string> missing;
    for (std::size_t type = 0; type < frame.typeNames.size(); ++type) {
        const auto charge = chargeOfType(table, frame.typeNames[type], frame.typeAliases[type]);
        byType.push_back(charge.value_or(0));
        if (!charge)
            missing.push_back(frame.typeNames[type]);
    }
    if (!missing.empty())
        failOnMissingTypes(missing, fileName);
    if (!frame.charges.empty())
        frame.warnings.push_back("The charges by type replace those that were read for " + fileName + ".");
    frame.charges.resize(frame.types.size());
    std::ranges::transform(frame.types, frame.charges.begin(),
                           [&](std::uint32_t type) { return byType[type]; });
}

} // namespace p3m::io

std::map<std::string, double> p3m::parseTypeCharges(std::string_view text) {
    std::map<std::string, double> table;
    for (const std::string_view entry : splitAt(text, ',')) {
        if (entry.empty())
            continue;
        const std::size_t mark = entry.find_last_of(":=");
        const std::string type(trimmed(entry.substr(0, mark)));
        if (mark == std::string_view::npos || type.empty())
            throw InputError("Charges by type are written as O:-0.8476,H:0.4238, not " + inQuotes(entry) +
                             ".");
        const std::string what = "The charge of type " + inQuotes(type);
        const double charge = requireReal(entry.substr(mark + 1), what);
        if (std::abs(charge) > limits::largestMagnitude)
            throw InputError(what + " must lie within ±" + formatNumber(limits::largestMagnitude) + ".");
        if (!table.emplace(type, charge).second)
            throw InputError(what + " is given twice.");
    }
    return table;
}
