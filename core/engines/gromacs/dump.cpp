#include "core/engines/gromacs/dump.h"

#include "core/io/input/text_reader.h"
#include "core/io/limits.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::gromacs {
namespace {

/// The dump's lines, trimmed, with the fields that they are made of.
class DumpLines {
public:
    DumpLines(std::string name, const LineSource& source) : name_(std::move(name)), source_(&source) {}

    void next(std::string_view expected) {
        const auto line = (*source_)();
        if (!line)
            throw InputError(name_ + ": expected " + std::string(expected) +
                             " from gmx dump, found its end.");
        line_ = trimmed(*line);
        ++number_;
    }

    void skipTo(std::string_view start) {
        while (!startsWith(start))
            next(start);
    }

    /// The line must hold that text.
    void dropBeforeLast(std::string_view text) { line_.remove_prefix(line_.rfind(text)); }

    const std::string& name() const { return name_; }
    std::string_view line() const { return line_; }
    bool startsWith(std::string_view start) const { return line_.starts_with(start); }
    bool holds(std::string_view text) const { return line_.find(text) != std::string_view::npos; }

    /// What stands in the line's first square brackets.
    std::string_view subscript() const { return io::before(io::after(line_, '['), ']'); }

    /// The word after a label such as " q=".
    std::string_view field(std::string_view label) const {
        if (!holds(label))
            fail(trimmed(label));
        const std::string_view rest = trimmed(line_.substr(line_.find(label) + label.size()));
        return rest.substr(0, rest.find_first_of(" ,)}"));
    }

    double number(std::string_view word, double limit = limits::largestMagnitude) const {
        const auto value = parseReal(word);
        if (!value || std::abs(*value) > limit)
            fail("a finite number");
        return *value;
    }

    std::uint32_t index(std::string_view word, std::size_t count) const {
        const auto value = parseInteger(word);
        if (!value || *value < 0 || static_cast<std::size_t>(*value) >= count)
            fail("a whole number below " + std::to_string(count));
        return static_cast<std::uint32_t>(*value);
    }

    /// Moves on to a line such as "x[    7]={ 1.0e+00,  2.0e+00,  3.0e+00}".
    Vec3 nextVector(std::string_view start) {
        next(start);
        const auto parts = splitAt(io::before(io::after(line_, '{'), '}'), ',');
        if (!startsWith(start) || parts.size() != 3)
            fail("three numbers in " + std::string(start) + "]");
        return {number(parts[0], limits::coordinate), number(parts[1], limits::coordinate),
                number(parts[2], limits::coordinate)};
    }

    [[noreturn]] void fail(std::string_view expected) const {
        throw InputError(name_ + ", line " + std::to_string(number_) + " of gmx dump: expected " +
                         std::string(expected) + ", found " + inQuotes(io::printable(line_)) + ".");
    }

private:
    std::string name_;
    const LineSource* source_;
    std::string_view line_;
    std::size_t number_ = 0;
};

/// Reads the section "topology:".
class DumpTopology {
public:
    explicit DumpTopology(DumpLines& lines) : lines_(&lines), gathered_(lines.name()) {
        readBlocks();
        readFunctions();
        while (lines.startsWith("moltype ("))
            readMoleculeType();
    }

    const TprTopology& gathered() const { return gathered_; }

private:
    void readBlocks() {
        DumpLines& lines = *lines_;
        std::size_t type = 0;
        for (; !lines.startsWith("ffparams:"); lines.next("ffparams:"))
            if (lines.startsWith("moltype "))
                type = lines.index(lines.field("="), limits::moleculeTypes);
            else if (lines.startsWith("#molecules"))
                gathered_.addBlock(type, lines.index(lines.field("="), limits::particles + 1));
            else if (holdsInteraction())
                gathered_.addKindBetweenMolecules(lines.field("("));
    }

    void readFunctions() {
        DumpLines& lines = *lines_;
        const auto value = [&](std::string_view label) { return lines.number(lines.field(label)); };
        for (; !lines.startsWith("moltype ("); lines.next("a type of molecule")) {
            if (lines.startsWith("fudgeQQ"))
                gathered_.setFudge(value("="));
            if (!lines.startsWith("functype["))
                continue;
            lines.dropBeforeLast("functype["); // a function with no parameters does not end its line
            const auto keep = [&](const std::array<double, 3>& numbers) {
                gathered_.defineFunction(lines.index(lines.subscript(), mostFunctions), numbers);
            };
            const std::string_view kind = lines.field("]=");
            if (kind == "VSITE3")
                keep({value(" a="), value(" b=")});
            else if (kind == "LJC14_Q")
                keep({value(" fqq="), value(" qi="), value(" qj=")});
            else if (kind == "LJC_NB")
                keep({value(" qi="), value(" qj=")});
        }
    }

    void readMoleculeType() {
        DumpLines& lines = *lines_;
        std::vector<TprAtom> atoms;
        for (lines.skipTo("atom["); lines.startsWith("atom["); lines.next("atoms"))
            atoms.push_back({.charge = lines.number(lines.field(" q=")),
                             .mass = std::max(0.0, lines.number(lines.field(" m="))),
                             .isShell = lines.field("ptype=") == "Shell"});
        gathered_.addType(atoms);
        for (; !lines.startsWith("moltype (") && !lines.startsWith("grp["); lines.next("groups"))
            if (lines.startsWith("excls["))
                readExclusions(atoms.size());
            else if (holdsInteraction())
                readInteraction(atoms.size());
    }

    /// "excls[2][num=3]={0, 1, 2}", where a long list goes on over several lines.
    void readExclusions(std::size_t count) {
        DumpLines& lines = *lines_;
        const std::uint32_t atom = lines.index(lines.subscript(), count);
        for (std::string_view list = io::after(lines.line(), '{');; list = lines.line()) {
            for (const std::string_view other : splitAt(io::before(list, '}'), ','))
                if (!other.empty())
                    gathered_.exclude({atom, lines.index(other, count)});
            if (lines.holds("}"))
                return;
            lines.next("the rest of the exclusions");
        }
    }

    /// "0 type=19 (LJ14)   0   3".
    bool holdsInteraction() const {
        return !lines_->line().empty() && io::isDigit(lines_->line()[0]) && lines_->holds(" type=");
    }

    void readInteraction(std::size_t count) {
        const DumpLines& lines = *lines_;
        const std::string_view kind = lines.field("(");
        std::vector<std::uint32_t> atoms(TprTopology::atomsOfKept(kind));
        if (atoms.empty())
            return;
        const io::Fields words = io::wordsOf(io::after(lines.line(), ')'));
        for (std::size_t place = 0; place < atoms.size(); ++place)
            atoms[place] = lines.index(place < words.size() ? words[place] : "", count);
        gathered_.addInteraction(kind, lines.index(lines.field(" type="), mostFunctions), atoms);
    }

    static constexpr std::size_t mostFunctions = 1U << 31;

    DumpLines* lines_;
    TprTopology gathered_;
};

} // namespace

RunInput readDump(const std::filesystem::path& tpr, const LineSource& nextLine) {
    const std::string name = tpr.filename().string();
    DumpLines lines(name, nextLine);
    RunInput input{Parameters(name, false), {"GROMACS run input", {tpr}, {}, {}}};
    for (lines.skipTo("inputrec:"); !lines.startsWith("header:"); lines.next("header:"))
        input.parameters.addListedLine(lines.line(), 0);
    lines.skipTo("natoms");
    const std::size_t count = lines.index(lines.field("="), limits::particles + 1);
    const DumpTopology topology(lines);

    Frame& frame = input.particles.frame;
    lines.skipTo("box (");
    frame.cell =
        cellOfBox({lines.nextVector("box["), lines.nextVector("box["), lines.nextVector("box[")}, name);
    lines.skipTo("x (");
    while (frame.positions.size() < count)
        frame.positions.push_back(lines.nextVector("x["));
    std::vector<double> squaredSpeeds;
    lines.next("the velocities");
    if (lines.startsWith("v ("))
        while (squaredSpeeds.size() < count)
            squaredSpeeds.push_back(squaredNorm(lines.nextVector("v[")));
    topology.gathered().expandInto(input, squaredSpeeds);
    return input;
}

} // namespace p3m::engines::gromacs
