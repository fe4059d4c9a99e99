// Amber's inpcrd and rst7: a title, the count and time, then positions, velocities and box, six to a line.
#include "core/io/format.h"
#include "core/io/input/text_reader.h"
#include "core/io/rows/cell_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// The line of the count, which follows the title and precedes a line of the format 6F12.7.
std::optional<std::size_t> amberCountLine(const InputFile& file) {
    const auto& lines = file.headLines();
    const bool namedSo = isOneOf(file.extension(), {".rst7", ".inpcrd", ".rst", ".restrt", ".crd"});
    for (std::size_t at = 1; at < std::min<std::size_t>(lines.size(), 6); ++at) {
        const Fields words = wordsOf(lines[at]);
        if (words.empty() || words.size() > 3 || !integerIn(words[0]) || countNumbers(words) != words.size())
            continue;
        const auto next =
            std::find_if(lines.begin() + at + 1, lines.end(), [](auto line) { return !line.empty(); });
        const Fields first = next == lines.end() ? Fields() : wordsOf(*next);
        if (first.size() == (words[0] == "1" ? 3 : 6) &&
            (namedSo || std::ranges::all_of(first, [](auto field) { return decimalsOf(field) == 7; })))
            return at;
    }
    return std::nullopt;
}

bool isAmberRestart(const InputFile& file) {
    return amberCountLine(file).has_value();
}

/// The next line's numbers, of which `left` remain in this block.
const Fields& nextAmberLine(TextReader& text, std::size_t left, std::string_view what) {
    const std::size_t count = std::min<std::size_t>(left, 6);
    text.requireRow(what);
    const Fields& fields = text.words(count);
    if (fields.size() != count)
        text.fail(std::to_string(count) + " numbers for " + std::string(what));
    return fields;
}

class AmberRestartReader final : public FrameReader {
public:
    Frame read(Stream& stream, std::size_t /*index*/) const override {
        TextReader text(stream);
        for (std::size_t line = 0; line <= amberCountLine(stream.file()).value_or(0); ++line)
            text.nextLine();
        const std::size_t count = text.particleCount(text.words()[0]);
        Frame frame;
        while (frame.positions.size() < count) {
            const Fields& fields = nextAmberLine(text, 3 * (count - frame.positions.size()), "the positions");
            for (std::size_t first = 0; first < fields.size(); first += 3)
                frame.positions.push_back(text.position(fields, first));
        }
        readBox(text, frame);
        return frame;
    }

private:
    /// Only the number of lines left tells whether there are velocities, a box, or both.
    static void readBox(TextReader& text, Frame& frame) {
        const std::size_t velocityLines = (frame.positions.size() + 1) / 2;
        std::size_t lines = 0;
        Place last;
        for (; text.nextRow(); ++lines)
            last = text.lineStart();
        if (lines == 0 || (lines == velocityLines && lines > 1))
            return;
        if (lines != 1 && lines != velocityLines + 1)
            throw InputError(text.where() + ": expected a box, " + std::to_string(velocityLines) +
                             " lines of velocities, or both after the positions, found " +
                             std::to_string(lines) + " lines.");
        text.stream().seek(last);
        text.nextLine();
        std::vector<double> box;
        for (const std::string_view field : text.words(6))
            box.push_back(text.number(field, "a number of the box"));
        if (box.size() != 3 && box.size() != 6)
            text.fail("three edges and three angles for the box");
        const bool mayBeVelocities = lines == velocityLines && box.size() == 3 * frame.positions.size();
        if (!mayBeVelocities || (box.size() == 6 && arePlausibleAngles({box[3], box[4], box[5]})))
            frame.cell = cellFromShape(box, text.where());
    }
};

} // namespace

extern const Format amberRestartFormat{.name = "Amber restart",
                                       .recognises = isAmberRestart,
                                       .open = openReader<AmberRestartReader>,
                                       .units = UnitSystem::real,
                                       .singleFrame = true};

} // namespace p3m::io
