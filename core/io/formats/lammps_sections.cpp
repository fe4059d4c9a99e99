#include "core/io/formats/lammps_sections.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

std::uint32_t indexOfAtomId(const TextReader& text, std::string_view field, const Frame& frame) {
    const std::int64_t id = text.integer(field, "the id of an atom");
    const auto found = std::ranges::lower_bound(frame.ids, id);
    if (found == frame.ids.end() || *found != id)
        text.fail("the id of an atom in the Atoms section", field);
    return static_cast<std::uint32_t>(found - frame.ids.begin());
}

/// Rows of an id, a type and `Size` atoms.
template <std::size_t Size>
std::vector<std::array<std::uint32_t, Size>> readAtomChains(TextReader& text, const std::string& name,
                                                            std::int64_t count, const Frame& frame,
                                                            std::vector<std::int32_t>& types) {
    types.clear();
    skipLegend(text);
    std::vector<std::array<std::uint32_t, Size>> chains;
    Fields fields;
    for (std::int64_t row = 1; row <= count; ++row) {
        const auto expected = [&] {
            return name + " " + std::to_string(row) + " of " + std::to_string(count);
        };
        if (!text.nextRow())
            text.failAtEnd(expected());
        splitWords(before(text.line(), '#'), fields);
        if (fields.size() < Size + 2)
            text.fail(expected());
        types.push_back(static_cast<std::int32_t>(
            std::clamp<std::int64_t>(integerIn(fields[1]).value_or(0), 0, 1'000'000'000)));
        auto& chain = chains.emplace_back();
        for (std::size_t place = 0; place < Size; ++place)
            chain[place] = indexOfAtomId(text, fields[place + 2], frame);
    }
    return chains;
}

Bond ascendingPair(std::uint32_t one, std::uint32_t other) {
    return {std::min(one, other), std::max(one, other)};
}

} // namespace

DataLine::DataLine(std::string_view line) {
    for (const std::string_view word : wordsOf(before(line, '#'))) {
        if (keyword.empty() && !isLabel(word))
            numbers.push_back(word);
        else
            keyword += (keyword.empty() ? "" : " ") + lowerCase(word);
    }
}

void skipLegend(TextReader& text) {
    if (!text.nextLine() || text.words().empty())
        return;
    if (numberIn(text.words()[0]) || isOneOf(DataLine(text.line()).keyword, {"atoms", "bonds"}))
        text.unread(); // a file without the blank line
}

bool readCoefficients(TextReader& text, const DataLine& heading, LammpsTopology& topology) {
    if (!heading.isHeading() || !isOneOf(heading.keyword, {"masses", "bond coeffs", "angle coeffs"}))
        return false;
    auto& rows = heading.keyword == "masses"        ? topology.masses
                 : heading.keyword == "bond coeffs" ? topology.bondCoefficients
                                                    : topology.angleCoefficients;
    skipLegend(text);
    while (text.nextRow()) {
        const Fields words = wordsOf(before(text.line(), '#'));
        if (countNumbers(words) == 0) {
            text.unread();
            break;
        }
        rows.push_back({static_cast<std::size_t>(text.lineStart().line + 1), {words.begin(), words.end()}});
    }
    return true;
}

void readBondedSections(TextReader& text, const BondedCounts& counts, const Frame& frame,
                        LammpsTopology& topology) {
    std::vector<std::int32_t> types;
    while (text.nextRow()) {
        if (!isLabel(trimmed(text.line())))
            continue;
        const DataLine heading(text.line());
        if (heading.keyword == "bonds" && counts.bonds > 0) {
            topology.bonds = readAtomChains<2>(text, "bond", counts.bonds, frame, topology.bondTypes);
        } else if (heading.keyword == "angles" && counts.angles > 0) {
            for (const auto& atoms : readAtomChains<3>(text, "angle", counts.angles, frame, types))
                topology.angles.push_back({atoms});
            for (std::size_t row = 0; row < types.size(); ++row) {
                LammpsAngle& angle = topology.angles[row];
                angle.type = types[row];
                topology.angleEnds.push_back(ascendingPair(angle.atoms[0], angle.atoms[2]));
            }
        } else if (heading.keyword == "dihedrals" && counts.dihedrals > 0) {
            for (const auto& atoms : readAtomChains<4>(text, "dihedral", counts.dihedrals, frame, types)) {
                topology.angleEnds.push_back(ascendingPair(atoms[0], atoms[2]));
                topology.angleEnds.push_back(ascendingPair(atoms[1], atoms[3]));
                topology.dihedralEnds.push_back(ascendingPair(atoms[0], atoms[3]));
            }
        } else {
            readCoefficients(text, heading, topology);
        }
    }
}

} // namespace p3m::io
