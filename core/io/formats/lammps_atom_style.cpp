// Without a comment that names the style, the rows must fit exactly one. In a file without bonds, a column
// that is positive throughout and exceeds 4, like a temperature, is not taken for charges.
#include "core/io/formats/lammps_atom_style.h"

#include "core/support/number_text.h"

#include <algorithm>
#include <set>

namespace p3m::io {
namespace {

struct AtomStyle {
    std::string_view name;
    std::string_view columns;
    bool inferred = false; ///< considered for a file without a style comment
};

// From the table in the documentation of read_data.
constexpr auto atomStyles = std::to_array<AtomStyle>({
    {"atomic", "id type x y z", true},
    {"charge", "id type q x y z", true},
    {"molecular", "id mol type x y z", true},
    {"full", "id mol type q x y z", true},
    {"sphere", "id type diameter density x y z", true},
    {"dipole", "id type q x y z mux muy muz", true},
    {"electron", "id type q espin eradius x y z", true},
    {"wavepacket", "id type q espin eradius etag csre csim x y z", true},
    {"dielectric", "id mol type q x y z mux muy muz area ed em epsilon curvature", true},
    {"amoeba", "id mol type q x y z"},
    {"angle", "id mol type x y z"},
    {"bond", "id mol type x y z"},
    {"body", "id type bodyflag mass x y z"},
    {"bpm/sphere", "id mol type diameter density x y z"},
    {"dpd", "id type theta x y z"},
    {"edpd", "id type edpdtemp edpdcv x y z"},
    {"ellipsoid", "id type ellipsoidflag density x y z"},
    {"line", "id mol type lineflag density x y z", true}, // and so tri, whose rows look the same,
    {"mdpd", "id type rho x y z"},
    {"oxdna", "id type x y z"},
    {"peri", "id type volume density x y z"},
    {"sph", "id type rho esph cv x y z"},
    {"spin", "id type x y z spx spy spz sp"},
    {"template", "id mol templateindex templateatom type x y z"},
    {"tri", "id mol type triangleflag density x y z"},
});

const AtomStyle* atomStyleNamed(std::string_view name) {
    for (const std::string_view accelerator : {"/kk", "/omp"})
        name = name.substr(0, name.find(accelerator));
    const auto* style =
        std::ranges::find_if(atomStyles, [&](auto& known) { return sameWord(name, known.name); });
    return style == atomStyles.end() ? nullptr : style;
}

/// A hybrid row holds id, type and position, then what each sub-style adds. Nothing if one is unknown.
std::optional<Fields> hybridColumnNames(const Fields& comment) {
    Fields names = wordsOf("id type x y z");
    for (std::size_t at = 1; at < comment.size(); ++at) {
        const AtomStyle* style = atomStyleNamed(comment[at]);
        if (style == nullptr)
            return std::nullopt;
        if (style->name == "template" && at + 1 < comment.size() &&
            atomStyleNamed(comment[at + 1]) == nullptr)
            ++at; // the name of its molecules
        for (const std::string_view name : wordsOf(style->columns))
            if (std::ranges::count(names, name) == 0)
                names.push_back(name);
    }
    return names;
}

/// Adds the image flags if the row has room for them. False if the width fits neither way.
bool fitToRowWidth(Fields& names, std::size_t width) {
    if (width == names.size() + 3)
        names.insert(names.end(), {"ix", "iy", "iz"});
    return width == names.size();
}

bool canBeAtomField(std::string_view name, std::string_view field, const AtomsSection& section) {
    const auto whole = integerIn(field);
    if (name == "type") // or a label
        return whole ? *whole >= 1 && (section.types == 0 || *whole <= section.types) : !numberIn(field);
    if (isOneOf(name, {"mol", "etag", "ix", "iy", "iz"}))
        return whole && (name != "mol" || *whole >= 0);
    if (name == "lineflag")
        return whole && (*whole == 0 || *whole == 1);
    if (name == "espin")
        return whole && *whole >= -1 && *whole <= 4;
    if (name == "density" || name == "diameter")
        return numberIn(field).value_or(-1) >= (name == "density" ? 1e-300 : 0);
    return true;
}

struct StyleCandidate {
    std::string_view style;
    Fields names;
};

std::vector<StyleCandidate> stylesOfWidth(std::size_t width, const AtomsSection& section) {
    std::vector<StyleCandidate> candidates;
    for (const AtomStyle& style : atomStyles) {
        Fields names = wordsOf(style.columns);
        if (style.inferred && fitToRowWidth(names, width) && (!section.hasBonds || names[1] == "mol"))
            candidates.push_back({style.name, names});
    }
    return candidates;
}

/// Reads rows, from the current one, until at most one style fits all of them.
void narrowStyles(TextReader& text, const AtomsSection& section, std::vector<StyleCandidate>& candidates) {
    const std::size_t width = candidates[0].names.size();
    Fields fields;
    for (std::size_t row = 1;; ++row) {
        splitAtomRow(text, width, fields);
        if (fields.size() != width)
            text.fail("a particle's row of " + std::to_string(width) + " columns");
        std::erase_if(candidates, [&](const StyleCandidate& candidate) {
            return !std::ranges::equal(candidate.names, fields, [&](auto name, auto field) {
                return canBeAtomField(name, field, section);
            });
        });
        // Dipole moments that are all whole numbers are image flags. Charges and sites are the same either
        // way.
        const bool chargeOrDipole =
            candidates.size() == 2 && candidates[0].style == "charge" && candidates[1].style == "dipole";
        if (row == section.count && chargeOrDipole)
            candidates.pop_back();
        if (candidates.size() <= 1 || row == section.count)
            return;
        text.requireParticleRow(row, section.count);
    }
}

/// write_data names no sub-styles. Between position and image flags, a lone column with negative values can
/// only be the charge: dipoles and spins come in threes.
std::optional<Fields> inferredHybridNames(TextReader& text, const AtomsSection& section, std::size_t width) {
    Fields names = wordsOf("id type x y z");
    const std::size_t first = names.size();
    if (width < first + 4)
        return std::nullopt;
    std::set<std::size_t> signedColumns;
    Fields fields;
    for (std::size_t row = 0; row < section.count; ++row) {
        if (row > 0)
            text.requireParticleRow(row, section.count);
        splitAtomRow(text, width, fields);
        if (fields.size() != width || !std::all_of(fields.end() - 3, fields.end(),
                                                   [](auto flag) { return integerIn(flag).has_value(); }))
            return std::nullopt;
        for (std::size_t column = first; column < width - 3; ++column)
            if (numberIn(fields[column]).value_or(0) < 0)
                signedColumns.insert(column);
    }
    // With room for a dipole after a charge, the signed column may be one of its components.
    if (signedColumns.size() != 1 || (*signedColumns.begin() > first && width - 3 - first >= 4))
        return std::nullopt;
    names.resize(width - 3);
    names[*signedColumns.begin()] = "q";
    return names;
}

Fields inferredColumnNames(TextReader& text, const AtomsSection& section, std::size_t width) {
    const Place firstRow = text.lineStart();
    auto candidates = stylesOfWidth(width, section);
    if (!candidates.empty())
        narrowStyles(text, section, candidates);
    if (candidates.size() == 1)
        return candidates[0].names;
    text.stream().seek(firstRow);
    text.nextRow();
    if (candidates.empty())
        askForColumns(text, "expected the rows of an atom style, found rows that fit none",
                      "id,mol,type,q,x,y,z");
    std::string example;
    for (const std::string_view name : candidates[0].names)
        example += (example.empty() ? "" : ",") + std::string(name);
    const std::string first(candidates[0].style);
    askForColumns(text,
                  "the rows fit both atom style " + first + " and " + std::string(candidates[1].style) +
                      ", and no comment such as \"Atoms # " + first + "\" says which",
                  example);
}

} // namespace

void splitAtomRow(const TextReader& text, std::size_t expected, Fields& fields) {
    splitWords(before(text.line(), '#'), fields);
    if (fields.size() < expected)
        partJoinedNumbers(fields);
}

void checkInferredCharges(TextReader& text, const AtomsSection& section, Frame& frame) {
    const Fields comment = wordsOf(section.styleComment);
    if (frame.charges.size() < 2 ||
        (!comment.empty() && (atomStyleNamed(comment[0]) != nullptr || startsWithWord(comment[0], "hybrid"))))
        return;
    const std::set sample(frame.charges.begin(),
                          frame.charges.begin() + std::min<std::ptrdiff_t>(std::ssize(frame.charges), 200));
    const auto [lowest, highest] = std::ranges::minmax(frame.charges);
    if (std::max(-lowest, highest) > 4 && sample.size() >= 8 &&
        2 * sample.size() > std::min<std::size_t>(frame.charges.size(), 200)) {
        text.nextRow();
        askForColumns(
            text,
            "no comment names the atom style, and the column that would hold charges looks like a coordinate",
            "id,type,x,y,z,q");
    }
    // Style dpd has a temperature, and others a density, where style charge has the charge.
    // Values that could be valences are a one-component plasma's, and only get the warning.
    if (lowest > 0 && highest > 4 && !section.hasBonds) {
        text.nextRow();
        askForColumns(text,
                      "no comment names the atom style, and the column that would hold charges is positive "
                      "throughout, like a temperature or a density",
                      "id,type,q,x,y,z");
    }
    if (lowest > 0 || highest < 0)
        frame.warnings.emplace_back(
            "No comment names the atom style, and the column taken for the charge has one sign "
            "throughout. If it holds something else, name the columns with --columns.");
}

Fields atomStyleColumns(TextReader& text, const AtomsSection& section) {
    const Place start = text.stream().place();
    text.requireParticleRow(0, section.count);
    const std::size_t width = wordsOf(before(text.line(), '#')).size();
    const Fields comment = wordsOf(section.styleComment);
    std::optional<Fields> names;
    if (!comment.empty() && startsWithWord(comment[0], "hybrid")) {
        const Place firstRow = text.lineStart();
        names = comment.size() > 1 ? hybridColumnNames(comment) : inferredHybridNames(text, section, width);
        text.stream().seek(firstRow);
        text.nextRow();
        if (!names)
            askForColumns(text, "atom style hybrid does not say which column holds the charge",
                          "id,type,x,y,z,q");
    } else if (const AtomStyle* style = comment.empty() ? nullptr : atomStyleNamed(comment[0])) {
        names = wordsOf(style->columns);
    }
    if (!names)
        names = inferredColumnNames(text, section, width);
    else if (!fitToRowWidth(*names, width))
        text.fail(std::to_string(names->size()) + " or " + std::to_string(names->size() + 3) +
                  " columns for atom style " + lowerCase(printable(comment[0])));
    text.stream().seek(start);
    return *names;
}

} // namespace p3m::io
