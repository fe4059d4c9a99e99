// The Tcl block file of ESPResSo 3: "{variable {box_l …}}", then "{particles {id pos q type} {…} {…} }".
#include "core/io/format.h"
#include "core/io/input/bookmarks.h"
#include "core/io/rows/cell_text.h"
#include "core/io/rows/row_collector.h"
#include "core/support/number_text.h"

namespace p3m::io {
namespace {

/// The words inside the innermost braces of a line.
Fields innermostBlock(std::string_view line) {
    return wordsOf(before(line.substr(line.rfind('{') + 1), '}'));
}

bool opensParticleBlock(std::string_view line) {
    return startsWithWord(trimmed(line), "{particles");
}

bool isEspressoBlockFile(const InputFile& file) {
    return std::ranges::any_of(file.headLines(), opensParticleBlock);
}

Columns particleBlockColumns(const TextReader& text) {
    Fields names;
    for (const std::string_view name : innermostBlock(text.line())) {
        if (isOneOf(name, {"pos", "position", "p", "folded_position"}))
            names.insert(names.end(), {"x", "y", "z"});
        else if (isOneOf(name, {"v", "f", "force", "omega", "torque", "dip", "fix", "ext_force"}))
            names.insert(names.end(), 3, "");
        else
            names.push_back(name);
    }
    Columns columns = columnsNamed(names);
    if (!columns.hasPositions())
        text.fail("pos among the properties of the particles");
    return columns;
}

class EspressoBlockReader final : public FrameReader {
public:
    bool skim(Stream& stream, std::size_t /*index*/) override {
        TextReader text(stream);
        do {
            if (!text.nextRow())
                return false;
            if (text.line().find("{box_l") != std::string_view::npos)
                cells_.add(text.lineStart());
        } while (!opensParticleBlock(text.line()));
        while (nextParticle(text)) {
        }
        return true;
    }

    Frame read(Stream& stream, std::size_t /*index*/) const override {
        TextReader text(stream);
        do
            text.requireRow("a block of particles");
        while (!opensParticleBlock(text.line()));
        RowCollector rows(particleBlockColumns(text), Frame{cellBefore(stream)});
        while (nextParticle(text))
            rows.add(text, innermostBlock(text.line()));
        return rows.finish(stream.file().name());
    }

private:
    static bool nextParticle(TextReader& text) {
        text.requireRow("a particle or a closing brace");
        return !trimmed(text.line()).starts_with('}');
    }

    std::optional<Cell> cellBefore(const Stream& stream) const {
        const auto place = cells_.lastBefore(stream.place().offset);
        if (!place)
            return std::nullopt;
        Stream branch = stream.branch(*place);
        TextReader text(branch);
        text.nextLine();
        const Vec3 edges = text.position(innermostBlock(text.line()), 1);
        return cellFromShape(std::array{edges.x, edges.y, edges.z}, text.where());
    }

    Bookmarks cells_;
};

} // namespace

extern const Format espressoBlockFormat{"ESPResSo block file", isEspressoBlockFile,
                                        openReader<EspressoBlockReader>};

} // namespace p3m::io
