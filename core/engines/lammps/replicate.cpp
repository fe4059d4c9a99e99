#include "core/engines/lammps/replicate.h"

#include "core/engines/lammps/limits.h"
#include "core/support/limits.h"
#include "core/support/memory.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// Appends `copies` − 1 copies of the values, each made from the original and the copy's number.
template <class Value, class Shift>
void appendCopies(std::vector<Value>& values, std::size_t copies, const Shift& shifted) {
    const std::size_t count = values.size();
    values.reserve(count * copies);
    for (std::size_t copy = 1; copy < copies; ++copy)
        for (std::size_t index = 0; index < count; ++index)
            values.push_back(shifted(values[index], copy));
}

/// Each copy's ids follow the highest of the copy before. An id of 0 stands for none.
void replicateIds(const BoxChange& change, std::vector<std::int64_t>& ids, std::size_t copies) {
    const std::int64_t highest = ids.empty() ? 0 : std::ranges::max(ids);
    if (highest > std::numeric_limits<std::int64_t>::max() / static_cast<std::int64_t>(copies))
        Command{change.line}.fail("the ids are too large to replicate");
    appendCopies(ids, copies, [&](std::int64_t id, std::size_t copy) {
        return id > 0 ? id + highest * static_cast<std::int64_t>(copy) : id;
    });
}

} // namespace

void requireRoomFor(double atoms, const InputLine& line) {
    const std::string count =
        atoms < 1e6 || atoms >= 1e9 ? formatNumber(atoms, 6) : formatNumber(atoms / 1e6) + " million";
    if (atoms > limits::particles)
        Command{line}.fail("this makes " + count + " atoms, more than the limit of " +
                           std::to_string(limits::particles));
    requireMemory(atoms * limits::bytesPerAtom,
                  Command{line}.located("this makes " + count + " atoms, and checking them"));
}

void replicateLists(const BoxChange& change, Atoms& atoms) {
    Frame& frame = atoms.frame;
    io::LammpsTopology& topology = atoms.topology;
    const std::size_t original = frame.positions.size();
    const std::size_t copies = change.copyCount();
    requireRoomFor(static_cast<double>(original) * static_cast<double>(copies), change.line);
    const auto same = [](auto value, std::size_t /*copy*/) { return value; };
    appendCopies(frame.charges, copies, same);
    appendCopies(frame.types, copies, same);
    appendCopies(topology.bondTypes, copies, same);
    replicateIds(change, frame.ids, copies);
    replicateIds(change, topology.moleculeIds, copies);
    const auto inCopy = [&](auto chain, std::size_t copy) {
        for (std::uint32_t& atom : chain)
            atom += static_cast<std::uint32_t>(copy * original);
        return chain;
    };
    if (topology.bonds)
        appendCopies(*topology.bonds, copies, inCopy);
    appendCopies(topology.angleEnds, copies, inCopy);
    appendCopies(topology.dihedralEnds, copies, inCopy);
    appendCopies(topology.angles, copies, [&](const io::LammpsAngle& angle, std::size_t copy) {
        return io::LammpsAngle{inCopy(angle.atoms, copy), angle.type};
    });
    atoms.groups.replicate(original, copies);
}

} // namespace p3m::engines::lammps
