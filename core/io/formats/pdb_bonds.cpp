// CONECT records count only if those before the second frame name every atom that is not alone in its
// residue, since most files list only their unusual bonds. The 1-2 and 1-3 pairs are then excluded.
#include "core/io/formats/pdb_bonds.h"

#include "core/io/formats/pdb_record.h"
#include "core/io/topology/molecules_builder.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// An atom and up to four partners, in fields of five columns that may run together.
Fields connectedSerials(std::string_view line) {
    line = trimmed(line).substr(6);
    Fields serials = wordsOf(line);
    if (std::ranges::any_of(serials, [](std::string_view serial) { return serial.size() > 5; })) {
        serials.clear();
        for (std::size_t start = 0; start < line.size(); start += 5)
            serials.push_back(fixedField(line, start, 5));
    }
    serials.resize(std::min<std::size_t>(serials.size(), 5));
    return serials;
}

struct PdbConnections {
    std::vector<std::int64_t> serials;
    std::vector<bool> lacksBond; ///< shares its residue with another atom, and no record has named it

    /// False unless the serials ascend, as they do until they overflow.
    bool addAtom(std::string_view line) {
        const auto serial = integerIn(splitPdbAtom(line, scratch).serial);
        if (!serial || (!serials.empty() && *serial <= serials.back()))
            return false;
        const std::string_view own = fixedField(line, 17, 10);
        const bool shared = !serials.empty() && own == residue;
        if (shared)
            lacksBond.back() = true;
        serials.push_back(*serial);
        lacksBond.push_back(shared);
        residue = own;
        return true;
    }

    /// False if the record names an unknown atom.
    bool addRecord(std::string_view line, MoleculesBuilder& builder) {
        std::optional<std::uint32_t> first;
        for (const std::string_view field : connectedSerials(line)) {
            const std::int64_t serial = integerIn(field).value_or(-1);
            const auto found = std::ranges::lower_bound(serials, serial);
            if (found == serials.end() || *found != serial)
                return false;
            const auto atom = static_cast<std::uint32_t>(found - serials.begin());
            if (first) {
                builder.addBond({*first, atom});
                lacksBond[*first] = lacksBond[atom] = false;
            }
            first = first.value_or(atom);
        }
        return true;
    }

    std::string residue;
    Fields scratch;
};

} // namespace

std::shared_ptr<const Molecules> readPdbBonds(Stream& stream, std::size_t atoms) {
    TextReader text(stream);
    MoleculesBuilder builder(stream.file().name(), atoms);
    PdbConnections connections;
    while (text.nextLine()) {
        if (pdbRecordOf(text.line()) == PdbRecord::atom) {
            if (connections.serials.size() == atoms)
                break;
            if (!connections.addAtom(text.line()))
                return nullptr;
        } else if (isPdbConnection(text.line()) && !connections.addRecord(text.line(), builder)) {
            return nullptr;
        }
    }
    if (std::ranges::count(connections.lacksBond, true) > 0)
        return nullptr;
    builder.excludeAlongBonds(2);
    auto molecules = builder.finish();
    return molecules->bonds.empty() ? nullptr : molecules;
}

} // namespace p3m::io
