// The PSF of CHARMM, X-PLOR and NAMD, in any of its column widths.
//
// The 1-2 and 1-3 pairs are excluded, and those of !NNB. 1-4 pairs count in full, as in CHARMM's force
// fields. Drude particles and lone pairs take their atom's pairs.
#include "core/io/topology/psf.h"

#include "core/io/input/text_reader.h"
#include "core/io/rows/type_list.h"
#include "core/io/topology/molecules_builder.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

bool opensPsfSection(std::string_view line, std::string_view name) {
    return startsWithWord(trimmed(after(line, '!')), name);
}

bool opensPsfAtoms(std::string_view line) {
    return integerIn(before(line, '!')) && opensPsfSection(line, "natom");
}

/// A row is: id, segment, residue number, residue, name, type, charge, mass. The segment may be blank and
/// long names may run together, so the charge is found as the first of two numbers with decimals.
std::size_t psfChargeColumn(const Fields& fields) {
    constexpr std::size_t usual = 6;
    for (std::size_t at = 3; at + 1 < fields.size() && at <= usual; ++at)
        if (decimalsOf(fields[at]) > 0 && numberIn(fields[at]) && numberIn(fields[at + 1]))
            return at;
    return usual;
}

class PsfReader {
public:
    explicit PsfReader(Stream& stream) : text_(stream) {}

    Psf read(std::optional<std::size_t> particles) {
        bool polarisable = false;
        do {
            text_.requireLine("the line with !NATOM");
            if (startsWithWord(trimmed(text_.line()), "psf"))
                polarisable = lowerCase(text_.line()).find("drude") != std::string::npos;
        } while (!opensPsfAtoms(text_.line()));
        count_ = text_.particleCount(trimmed(before(text_.line(), '!')));
        requireMatchingCount(text_.stream().file().name(), count_, particles);
        psf_.topology = {readAtoms(polarisable), count_, UnitSystem::real};
        while (text_.nextFilledLine()) {
            if (opensPsfSection(text_.line(), "nbond"))
                readBonds();
            else if (opensPsfSection(text_.line(), "nnb"))
                readExclusions();
            else if (opensPsfSection(text_.line(), "numlp"))
                readLonePairs();
        }
        if (std::ranges::any_of(psf_.masses, [](double mass) { return mass < 0; }))
            psf_.masses.clear();
        return std::move(psf_);
    }

private:
    Frame readAtoms(bool polarisable) {
        Frame frame;
        TypeList types;
        for (std::uint32_t row = 0; row < count_; ++row) {
            text_.requireParticleRow(row, count_);
            const Fields& fields = text_.words(9);
            const std::size_t column = psfChargeColumn(fields);
            if (fields.size() < column + 2)
                text_.fail("an atom with its name, type, charge and mass");
            frame.charges.push_back(text_.charge(fields[column]));
            psf_.masses.push_back(numberIn(fields[column + 1]).value_or(-1));
            types.append(frame, fields[column - 2]);
            // A Drude particle follows its atom, is named after it, and is lighter than hydrogen.
            if (polarisable && row > 0 && startsWithWord(fields[column - 2], "d") &&
                numberIn(fields[column + 1]).value_or(1) < 1)
                psf_.hosts[row] = row - 1;
        }
        return frame;
    }

    /// One of the numbers before the "!" of a section's first line.
    std::size_t statedCount(std::size_t at) const {
        const Fields counts = wordsOf(before(text_.line(), '!'));
        const std::int64_t count = at < counts.size() ? integerIn(counts[at]).value_or(-1) : -1;
        if (count < 0 || count > UINT32_MAX)
            text_.fail("the length of this section");
        return static_cast<std::size_t>(count);
    }

    std::uint32_t numberWithin(std::string_view field, std::size_t lowest, std::size_t highest,
                               std::string_view what) const {
        const auto number = static_cast<std::uint64_t>(integerIn(field).value_or(-1));
        if (number < lowest || number > highest)
            text_.fail(std::string(what) + " from " + std::to_string(lowest) + " to " +
                           std::to_string(highest),
                       field);
        return static_cast<std::uint32_t>(number);
    }

    /// From the next lines. What is left of the last one is padding.
    std::vector<std::uint32_t> readNumbers(std::size_t count, std::size_t lowest, std::size_t highest,
                                           std::string_view what) {
        std::vector<std::uint32_t> numbers;
        while (numbers.size() < count) {
            text_.requireRow(what);
            for (const std::string_view field : text_.words())
                if (numbers.size() < count)
                    numbers.push_back(numberWithin(field, lowest, highest, what));
        }
        return numbers;
    }

    /// A list of excluded atoms, then for each atom the place in it where its own partners end.
    void readExclusions() {
        const std::size_t listed = statedCount(0);
        if (listed == 0)
            return;
        const auto numbers = readNumbers(listed + count_, 0, std::max(listed, count_), "a number of !NNB");
        for (std::uint32_t atom = 0, next = 0; atom < count_; ++atom)
            for (; next < numbers[listed + atom]; ++next) {
                if (next >= listed || numbers[next] < 1 || numbers[next] > count_)
                    text_.fail("!NNB to list atoms, and then places in that list");
                psf_.exclusions.push_back({atom, numbers[next] - 1});
            }
    }

    /// Each row points into a list of atoms, where the lone pair stands before its host.
    void readLonePairs() {
        const std::size_t rows = statedCount(0);
        const std::size_t listed = rows > 0 ? statedCount(1) : 0;
        std::vector<std::uint32_t> places;
        while (places.size() < rows) {
            text_.requireRow("a lone pair");
            const Fields& fields = text_.words();
            places.push_back(numberWithin(fields.size() > 1 ? fields[1] : "", 1,
                                          std::max<std::size_t>(listed, 1) - 1,
                                          "a place in the list of hosts"));
        }
        const auto atoms = readNumbers(listed, 1, count_, "the number of a lone pair or its host");
        for (const std::uint32_t place : places)
            psf_.hosts[atoms[place - 1] - 1] = atoms[place] - 1;
    }

    void readBonds() {
        const auto atoms = readNumbers(2 * statedCount(0), 1, count_, "the number of a bonded atom");
        psf_.bonds.emplace().reserve(atoms.size() / 2);
        for (std::size_t at = 0; at < atoms.size(); at += 2)
            psf_.bonds->push_back({atoms[at] - 1, atoms[at + 1] - 1});
    }

    TextReader text_;
    std::size_t count_ = 0;
    Psf psf_;
};

/// CHARMM's force fields leave out 1-2 and 1-3 pairs, and keep all of a 1-4 pair's Coulomb force.
Topology readPsf(Stream& stream, std::optional<std::size_t> particles) {
    Psf psf = readWholePsf(stream, particles);
    psf.topology.particles.molecules = moleculesOf(psf, std::array{0.0, 0.0}, stream.file().name());
    return std::move(psf.topology);
}

} // namespace

bool isPsf(const InputFile& file) {
    return std::ranges::any_of(file.headLines(), opensPsfAtoms);
}

Psf readWholePsf(Stream& stream, std::optional<std::size_t> particles) {
    return PsfReader(stream).read(particles);
}

std::shared_ptr<const Molecules> moleculesOf(const Psf& psf, std::span<const double> keptShares,
                                             const std::string& fileName) {
    if (!psf.bonds)
        return nullptr;
    MoleculesBuilder builder(fileName, psf.topology.count);
    for (const Bond& bond : *psf.bonds)
        if (!psf.hosts.contains(bond[0]) && !psf.hosts.contains(bond[1]))
            builder.addBond(bond);
    builder.weakenAlongBonds(keptShares);
    builder.attach(psf.hosts);
    for (const auto& [guest, host] : psf.hosts)
        builder.addBond({host, guest});
    for (const Bond& pair : psf.exclusions)
        builder.exclude(pair);
    return builder.finish();
}

extern const TopologyFormat psfTopology{"PSF", isPsf, readPsf};

} // namespace p3m::io
