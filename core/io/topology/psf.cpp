// The PSF of CHARMM, X-PLOR and NAMD, in any of its column widths.
#include "core/io/format.h"
#include "core/io/input/text_reader.h"
#include "core/io/rows/type_list.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

bool opensPsfAtoms(std::string_view line) {
    return integerIn(before(line, '!')) && startsWithWord(trimmed(after(line, '!')), "natom");
}

bool isPsf(const InputFile& file) {
    return std::ranges::any_of(file.headLines(), opensPsfAtoms);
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

Frame readPsf(Stream& stream, std::size_t particles) {
    TextReader text(stream);
    do
        text.requireLine("the line with !NATOM");
    while (!opensPsfAtoms(text.line()));
    requireMatchingCount(stream.file().name(), text.particleCount(trimmed(before(text.line(), '!'))),
                         particles);
    Frame frame;
    TypeList types;
    for (std::size_t row = 0; row < particles; ++row) {
        text.requireParticleRow(row, particles);
        const Fields& fields = text.words(9);
        const std::size_t column = psfChargeColumn(fields);
        if (fields.size() < column + 2)
            text.fail("an atom with its name, type, charge and mass");
        frame.charges.push_back(text.charge(fields[column]));
        types.append(frame, fields[column - 2]);
    }
    return frame;
}

} // namespace

extern const TopologyFormat psfTopology{"PSF", isPsf, readPsf};

} // namespace p3m::io
