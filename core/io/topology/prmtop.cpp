// Amber's prmtop or parm7: sections opened by %FLAG, each with the Fortran format of its values.
#include "core/io/topology/prmtop.h"

#include "core/io/input/text_reader.h"
#include "core/io/rows/type_list.h"
#include "core/io/topology/prmtop_molecules.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m::io {
namespace {

bool isPrmtopFlag(std::string_view line) {
    return startsWithWord(trimmed(line), "%flag");
}

/// Moves to the next line of values. False at the end of the section.
bool nextPrmtopValues(TextReader& text) {
    while (text.nextFilledLine()) {
        if (isPrmtopFlag(text.line())) {
            text.unread();
            return false;
        }
        if (!trimmed(text.line()).starts_with('%'))
            return true;
    }
    return false;
}

/// The first pointer, in a field of eight.
std::size_t readPrmtopCount(TextReader& text) {
    if (!nextPrmtopValues(text))
        text.fail("the number of atoms");
    const Fields& words = text.words();
    return text.particleCount(words.empty() ? "" : words[0].substr(0, 8));
}

/// Names are four letters wide. They only label the atoms, so a list that is out of shape is dropped.
Frame readPrmtopNames(TextReader& text, std::size_t count) {
    TypeList types;
    Frame named;
    while (nextPrmtopValues(text))
        for (std::size_t start = 0; start < text.line().size() && named.types.size() <= count; start += 4)
            types.append(named, fixedField(text.line(), start, 4));
    return named.types.size() == count ? named : Frame{};
}

std::vector<double> readPrmtopCharges(TextReader& text, std::size_t count, double scale) {
    std::vector<double> charges;
    while (charges.size() <= count && nextPrmtopValues(text))
        for (const std::string_view field : text.words(5))
            charges.push_back(text.charge(field) / scale);
    if (charges.size() != count)
        throw InputError(text.where() + ": expected " + std::to_string(count) + " charges, found " +
                         (charges.size() > count ? "more" : std::to_string(charges.size())) + ".");
    return charges;
}

/// Fields are eight columns wide, and large numbers run together.
void appendPrmtopIntegers(TextReader& text, std::vector<std::int32_t>& numbers) {
    const auto append = [&](std::string_view field) {
        numbers.push_back(static_cast<std::int32_t>(
            std::clamp<std::int64_t>(text.integer(field, "a whole number"), -INT32_MAX, INT32_MAX)));
    };
    while (nextPrmtopValues(text)) {
        const Fields& words = text.words();
        if (std::ranges::all_of(words, [](std::string_view word) { return word.size() <= 8; }))
            std::ranges::for_each(words, append);
        else
            for (std::size_t start = 0; start < text.line().size(); start += 8)
                append(fixedField(text.line(), start, 8));
    }
}

std::vector<double> readPrmtopReals(TextReader& text) {
    std::vector<double> numbers;
    while (nextPrmtopValues(text))
        for (const std::string_view field : text.words(5))
            numbers.push_back(text.number(field, "a finite number"));
    return numbers;
}

/// Only a run's dynamics needs them, so a list that is out of shape is dropped.
std::vector<double> readPrmtopMasses(TextReader& text, std::size_t count) {
    std::vector<double> masses;
    while (masses.size() <= count && nextPrmtopValues(text))
        for (const std::string_view field : text.words(5))
            masses.push_back(numberIn(field).value_or(-1));
    if (masses.size() != count || std::ranges::any_of(masses, [](double mass) { return mass < 0; }))
        masses.clear();
    return masses;
}

std::vector<bool> extraPointsAmong(const Frame& typed) {
    std::vector<bool> marks;
    marks.reserve(typed.types.size());
    for (const std::uint32_t type : typed.types)
        marks.push_back(sameWord(typed.typeNames[type], "EP"));
    return marks;
}

/// IFBOX, the 28th pointer, is 3 for a box that is neither rectangular nor a truncated octahedron. The reader
/// stands on the first line of the pointers, which holds ten.
bool hasGeneralBox(TextReader& text) {
    for (int line = 1; line < 3; ++line)
        if (!nextPrmtopValues(text))
            return false;
    const Fields& words = text.words();
    return words.size() > 7 && words[7] == "3";
}

/// One angle and three edges. That is a whole cell only if it is rectangular or a truncated octahedron.
std::optional<Cell> prmtopCell(const std::vector<double>& box) {
    const double octahedral = std::acos(-1.0 / 3) * 180 / std::numbers::pi;
    for (const double angle : {90.0, octahedral})
        if (box.size() == 4 && std::abs(box[0] - angle) < 0.01)
            try {
                return Cell(CellShape{{box[1], box[2], box[3]}, {angle, angle, angle}});
            } catch (const InputError&) {
                break; // the snapshot's edges are the ones that count
            }
    return std::nullopt;
}

Topology readPrmtop(Stream& stream, std::optional<std::size_t> particles) {
    return readWholePrmtop(stream, particles).topology;
}

} // namespace

bool isPrmtop(const InputFile& file) {
    return std::ranges::any_of(file.headLines(), isPrmtopFlag);
}

Prmtop readWholePrmtop(Stream& stream, std::optional<std::size_t> particles) {
    TextReader text(stream);
    Prmtop prmtop{{{}, particles.value_or(0), UnitSystem::real}};
    Topology& topology = prmtop.topology;
    std::vector<double> charges;
    std::optional<Cell> cell;
    bool boxIsGeneral = false;
    PrmtopLists lists;
    while (text.nextLine()) {
        if (!isPrmtopFlag(text.line()))
            continue;
        const std::string flag = lowerCase(trimmed(trimmed(text.line()).substr(5)));
        if (flag == "ctitle") {
            prmtop.coulombConstant = 332.0716;
            lists.usualDivisor = 1;
        } else if (flag == "pointers") {
            topology.count = readPrmtopCount(text);
            requireMatchingCount(stream.file().name(), topology.count, particles);
            particles = topology.count;
            boxIsGeneral = hasGeneralBox(text);
        } else if (flag == "atom_name") {
            topology.particles = readPrmtopNames(text, topology.count);
        } else if (flag == "charge") {
            charges = readPrmtopCharges(text, topology.count, std::sqrt(prmtop.coulombConstant));
        } else if (flag == "mass") {
            prmtop.masses = readPrmtopMasses(text, topology.count);
        } else if (flag == "amber_atom_type") {
            lists.isExtraPoint = extraPointsAmong(readPrmtopNames(text, topology.count));
        } else if (flag == "number_excluded_atoms") {
            appendPrmtopIntegers(text, lists.excludedCounts);
        } else if (flag == "excluded_atoms_list") {
            appendPrmtopIntegers(text, lists.excludedAtoms);
        } else if (flag == "bonds_inc_hydrogen") {
            appendPrmtopIntegers(text, lists.bondsOfHydrogen);
        } else if (flag == "bonds_without_hydrogen") {
            appendPrmtopIntegers(text, lists.bonds);
        } else if (isOneOf(flag, {"dihedrals_inc_hydrogen", "dihedrals_without_hydrogen"})) {
            appendPrmtopIntegers(text, lists.dihedrals);
        } else if (flag == "scee_scale_factor") {
            lists.divisors = readPrmtopReals(text);
        } else if (flag == "box_dimensions" && !boxIsGeneral) {
            cell = prmtopCell(readPrmtopReals(text));
        }
    }
    if (charges.empty())
        text.failAtEnd("%FLAG CHARGE");
    topology.particles.charges = std::move(charges);
    topology.particles.cell = cell;
    if (!lists.excludedAtoms.empty()) {
        topology.particles.molecules = moleculesOf(lists, stream.file().name(), topology.count);
        prmtop.bondsOfHydrogen = bondsOfHydrogenIn(lists, stream.file().name(), topology.count);
    }
    if (prmtop.masses.size() != topology.count)
        prmtop.masses.clear();
    for (std::size_t atom = 0; atom < lists.isExtraPoint.size(); ++atom) {
        prmtop.hasExtraPoints = prmtop.hasExtraPoints || lists.isExtraPoint[atom];
        if (lists.isExtraPoint[atom] && atom < prmtop.masses.size())
            prmtop.masses[atom] = 0;
    }
    return prmtop;
}

extern const TopologyFormat prmtopTopology{"Amber prmtop", isPrmtop, readPrmtop};

} // namespace p3m::io
