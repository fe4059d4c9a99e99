// Amber's prmtop or parm7: sections opened by %FLAG, each with the Fortran format of its values.
#include "core/io/format.h"
#include "core/io/input/text_reader.h"
#include "core/io/rows/type_list.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

bool isPrmtopFlag(std::string_view line) {
    return startsWithWord(trimmed(line), "%flag");
}

bool isPrmtop(const InputFile& file) {
    return std::ranges::any_of(file.headLines(), isPrmtopFlag);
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

Frame readPrmtop(Stream& stream, std::size_t particles) {
    // Charges are stored times the root of the Coulomb constant: Amber's, or CHARMM's in a CHAMBER file.
    double scale = 18.2223;
    TextReader text(stream);
    Frame frame;
    for (bool done = false; !done;) {
        text.requireLine("%FLAG CHARGE");
        if (!isPrmtopFlag(text.line()))
            continue;
        const std::string flag = lowerCase(trimmed(trimmed(text.line()).substr(5)));
        if (flag == "ctitle")
            scale = std::sqrt(332.0716);
        else if (flag == "pointers")
            requireMatchingCount(stream.file().name(), readPrmtopCount(text), particles);
        else if (flag == "atom_name")
            frame = readPrmtopNames(text, particles);
        else if (flag == "charge")
            frame.charges = readPrmtopCharges(text, particles, scale);
        done = flag == "charge";
    }
    return frame;
}

} // namespace

extern const TopologyFormat prmtopTopology{"Amber prmtop", isPrmtop, readPrmtop};

} // namespace p3m::io
