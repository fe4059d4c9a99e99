#include "core/engines/lammps/atoms.h"

#include "core/engines/lammps/selection.h"
#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

void noteFirst(std::optional<std::string>& why, const std::string& cause) {
    if (!why)
        why = cause;
}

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
void replicateIds(const Command& command, std::vector<std::int64_t>& ids, std::size_t copies) {
    const std::int64_t highest = ids.empty() ? 0 : std::ranges::max(ids);
    if (highest > std::numeric_limits<std::int64_t>::max() / static_cast<std::int64_t>(copies))
        command.fail("the ids are too large to replicate");
    appendCopies(ids, copies, [&](std::int64_t id, std::size_t copy) {
        return id > 0 ? id + highest * static_cast<std::int64_t>(copy) : id;
    });
}

class AtomReplay {
public:
    AtomReplay(Atoms& atoms, const Job& job)
        : atoms_(atoms), frame_(atoms.frame), selector_(atoms.frame, atoms.topology.moleculeIds), job_(job) {}

    void take(const Command& command, io::LammpsDataHints& hints) {
        const std::string& name = command.name();
        if (name == "atom_style") {
            hints.atomStyle.clear();
            for (std::size_t at = 1; at < command.size(); ++at)
                hints.atomStyle += command.word(at) + " ";
        } else if (name.starts_with("bond_") || name.starts_with("angle_")) {
            atoms_.bondedCommands.push_back(command);
        } else if (name == "read_data") {
            readData(command, hints);
        } else if (name == "read_restart") {
            noteFirst(atoms_.whyUnlisted, command.located("a restart file cannot be read"));
        } else if (io::isOneOf(
                       name, {"create_box", "create_atoms", "delete_atoms", "reset_atom_ids", "reset_ids"}) ||
                   (name == "reset_atoms" && command.holds("id"))) {
            noteFirst(atoms_.whyUnlisted,
                      command.located("which atoms there are after " + name + " takes a run to tell"));
        } else if (name == "change_box") {
            changeBox(command);
        } else if (io::isOneOf(name, {"displace_atoms", "read_dump", "rerun"})) {
            noteFirst(atoms_.whyMoved, command.located(name + " moves the atoms"));
        } else if (name == "create_bonds" || (name == "delete_bonds" && command.holds("special"))) {
            noteFirst(atoms_.whyRebonded, command.located(name + " changes the bonds"));
        } else if (name.starts_with("reset_")) {
            selector_.whyMoleculesUnknown = command.located(name + " numbers the molecules anew");
        } else if (name == "replicate" && areListed(command)) {
            replicate(command);
        } else if ((name == "set" || name == "group") && areListed(command)) {
            takeSelecting(command);
        }
    }

    void takeSelecting(const Command& command) {
        job_.throwIfCancelled();
        if (command.name() == "group")
            selector_.takeGroup(command);
        // Values are numbers or variables, so a keyword is known by its name wherever it stands.
        for (std::size_t at = 3; command.name() == "set" && at < command.size(); ++at) {
            const std::string& keyword = command.words[at];
            if (keyword == "charge")
                setCharge(command, at + 1);
            else if (keyword == "type")
                setType(command, at + 1);
            else if (keyword.starts_with("type/"))
                selector_.whyTypesUnknown = command.located("types are set at random");
            else if (keyword == "mol")
                selector_.whyMoleculesUnknown = command.located("molecule ids are set anew");
            else if (io::isOneOf(keyword, {"x", "y", "z"}))
                noteFirst(atoms_.whyMoved, command.located("set moves atoms"));
        }
    }

private:
    bool areListed(const Command& command) const {
        if (!atoms_.whyUnlisted && !frame_.cell)
            command.fail(command.name() + " comes before there are any atoms");
        return !atoms_.whyUnlisted;
    }

    void readData(const Command& command, const io::LammpsDataHints& hints) {
        if (frame_.cell || command.holds("add"))
            return noteFirst(atoms_.whyUnlisted,
                             command.located("data files that add to other atoms are not merged"));
        if (command.size() > 1 && !command.isKnown(1))
            return noteFirst(atoms_.whyUnlisted, command.located(command.whyUnknown));
        const std::filesystem::path path = command.folder / command.word(1);
        std::optional<io::InputFile> file;
        try {
            file.emplace(path, job_);
        } catch (const InputError& error) {
            std::string cause = io::printable(error.what());
            if (cause.ends_with('.'))
                cause.pop_back();
            return noteFirst(atoms_.whyUnlisted, command.located("its data file cannot be read. " + cause));
        }
        io::LammpsData data = io::readLammpsData(*file, hints, job_);
        if (!data.frame.cell)
            command.fail(file->name() + " gives no box");
        frame_ = std::move(data.frame);
        atoms_.topology = std::move(data.topology);
        atoms_.files.push_back(path);
        atoms_.hasTiltFactors = frame_.cell->hasTiltFactors();
        if (hints.atomStyle.find("template") != std::string::npos)
            noteFirst(atoms_.whyRebonded,
                      command.located("atom style template keeps the bonds in molecule files"));
        else if (!atoms_.topology.bonds && atoms_.topology.moleculeIds.empty())
            atoms_.topology.bonds.emplace();
        else if (!atoms_.topology.bonds)
            noteFirst(atoms_.whyRebonded, command.located("the bonds of the data file cannot be used"));
        if (!command.holds("nocoeff")) {
            addCoefficients("bond_coeff", atoms_.topology.bondCoefficients, file->name());
            addCoefficients("angle_coeff", atoms_.topology.angleCoefficients, file->name());
        }
    }

    void addCoefficients(const std::string& name, const std::vector<io::CoefficientRow>& rows,
                         const std::string& fileName) {
        for (const io::CoefficientRow& row : rows) {
            Command command{{fileName, row.line}, {name}};
            command.words.insert(command.words.end(), row.words.begin(), row.words.end());
            atoms_.bondedCommands.push_back(std::move(command));
        }
    }

    void changeBox(const Command& command) {
        for (std::size_t at = 2; at < command.size(); ++at) {
            const std::string& keyword = command.words[at];
            if (keyword == "triclinic" || keyword == "ortho")
                atoms_.hasTiltFactors = keyword == "triclinic";
            else if (keyword == "boundary")
                at += 3;
            else
                noteFirst(atoms_.whyMoved, command.located("change_box resizes the box"));
        }
    }

    /// Copies are numbered along x first, as LAMMPS numbers their atoms.
    void replicate(const Command& command) {
        if (!command.whyUnknown.empty())
            return noteFirst(atoms_.whyUnlisted, command.located(command.whyUnknown));
        if (command.holds("bond/periodic"))
            noteFirst(atoms_.whyRebonded, command.located("bond/periodic joins the copies"));
        const std::size_t original = frame_.positions.size();
        std::array<std::size_t, 3> counts{};
        std::size_t copies = 1;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            counts[axis] = command.integer(1 + axis, 1, limits::particles);
            copies *= counts[axis];
            if (copies > limits::particles / original)
                command.fail("this makes more atoms than the limit of " + std::to_string(limits::particles));
        }
        const Cell cell = frame_.cell.value_or(Cell());
        const auto inCells = [](std::size_t x, std::size_t y, std::size_t z) {
            return Vec3{static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)};
        };
        const Vec3 scale = inCells(counts[0], counts[1], counts[2]);
        try {
            frame_.cell = Cell(scale.x * cell.vector(0), scale.y * cell.vector(1), scale.z * cell.vector(2),
                               cell.origin());
        } catch (const InputError& error) {
            throw InputError(command.located(error.what()));
        }
        appendCopies(frame_.positions, copies, [&](const Vec3& position, std::size_t copy) {
            return position + cell.displacement(inCells(copy % counts[0], copy / counts[0] % counts[1],
                                                        copy / counts[0] / counts[1]));
        });
        const auto same = [](auto value, std::size_t /*copy*/) { return value; };
        appendCopies(frame_.charges, copies, same);
        appendCopies(frame_.types, copies, same);
        replicateIds(command, frame_.ids, copies);
        io::LammpsTopology& topology = atoms_.topology;
        replicateIds(command, topology.moleculeIds, copies);
        const auto inCopy = [&](const Bond& pair, std::size_t copy) {
            const auto offset = static_cast<std::uint32_t>(copy * original);
            return Bond{pair[0] + offset, pair[1] + offset};
        };
        if (topology.bonds)
            appendCopies(*topology.bonds, copies, inCopy);
        appendCopies(topology.angleEnds, copies, inCopy);
        appendCopies(topology.dihedralEnds, copies, inCopy);
        selector_.replicate(original, copies);
    }

    /// The atoms of a `set`, which are unknown also where the value at `index` is.
    Selection targetsOf(const Command& command, std::size_t index) const {
        if (index < command.size() && !command.isKnown(index))
            return {{}, command.located(command.whyUnknown)};
        if (command.word(index).starts_with("v_"))
            return {{}, command.located("a value for each atom takes a run to tell")};
        return selector_.selectedBySet(command);
    }

    void setCharge(const Command& command, std::size_t index) {
        const Selection targets = targetsOf(command, index);
        if (targets.whyUnknown)
            return noteFirst(atoms_.whyRecharged, *targets.whyUnknown);
        const double charge = command.number(index);
        frame_.charges.resize(frame_.positions.size());
        for (const std::uint32_t atom : targets.members)
            frame_.charges[atom] = charge;
    }

    void setType(const Command& command, std::size_t index) {
        const Selection targets = targetsOf(command, index);
        if (targets.whyUnknown)
            return noteFirst(selector_.whyTypesUnknown, *targets.whyUnknown);
        const auto known = typeIndexOf(frame_, command.word(index));
        const std::uint32_t type = known.value_or(static_cast<std::uint32_t>(frame_.typeNames.size()));
        if (!known) {
            frame_.typeNames.push_back(io::printable(command.word(index)));
            frame_.typeAliases.emplace_back();
        }
        frame_.types.resize(frame_.positions.size());
        for (const std::uint32_t atom : targets.members)
            frame_.types[atom] = type;
    }

    Atoms& atoms_;
    Frame& frame_;
    Selector selector_;
    const Job& job_;
};

} // namespace

Atoms replayAtoms(const Transcript& transcript, const ScriptState& settings,
                  const std::vector<std::string>& columns, const Job& job) {
    const SpecialBonds special = settings.specialBonds.value_or(SpecialBonds());
    io::LammpsDataHints hints{"atomic", columns, special.needsAngle || special.needsDihedral};
    Atoms atoms;
    AtomReplay replay(atoms, job);
    for (const Command& command : transcript.commands) {
        replay.take(command, hints);
        const bool isMeshRun = transcript.isComplete() && &command == &transcript.commands.back();
        const bool takesNoStep = command.name() == "run" && command.size() > 1 && command.words[1] == "0";
        if (startsRun(command.name()) && !isMeshRun && !takesNoStep)
            noteFirst(atoms.earlierRun, command.located("a run without a mesh moves the atoms first"));
    }
    if (!atoms.frame.cell)
        noteFirst(atoms.whyUnlisted, transcript.fileName + " reads no data file");
    return atoms;
}

std::optional<std::vector<double>> chargesSetOn(const Frame& snapshot, const Transcript& transcript,
                                                const Job& job) {
    Atoms atoms{snapshot};
    atoms.frame.charges.assign(snapshot.positions.size(), std::numeric_limits<double>::quiet_NaN());
    AtomReplay replay(atoms, job);
    // The snapshot has the types that the script ends up with.
    for (const Command& command : transcript.commands)
        if (command.name() == "group" || (command.name() == "set" && command.holds("charge")))
            replay.takeSelecting(command);
    if (atoms.whyRecharged ||
        std::ranges::any_of(atoms.frame.charges, [](double charge) { return std::isnan(charge); }))
        return std::nullopt;
    return std::move(atoms.frame.charges);
}

Molecules moleculesOf(const io::LammpsTopology& topology, std::size_t atoms, const SpecialBonds& special) {
    Molecules molecules{topology.bonds.value_or(std::vector<Bond>())};
    molecules.exclusions = exclusionsAlongBonds(molecules.bonds, atoms, special.keptShares);
    const auto pairOf = [](const Exclusion& exclusion) { return Bond{exclusion.first, exclusion.second}; };
    // Pairs that are this many bonds apart keep their whole force, unless they are listed.
    const auto keepOnlyListed = [&](std::size_t bonds, std::vector<Bond> listed) {
        std::vector<double> shares(bonds, 1);
        shares.back() = 0;
        const std::vector<Exclusion> apart = exclusionsAlongBonds(molecules.bonds, atoms, shares);
        std::ranges::sort(listed);
        std::erase_if(molecules.exclusions, [&](const Exclusion& exclusion) {
            return std::ranges::binary_search(apart, pairOf(exclusion), {}, pairOf) &&
                   !std::ranges::binary_search(listed, pairOf(exclusion));
        });
    };
    if (special.needsAngle)
        keepOnlyListed(2, topology.angleEnds);
    if (special.needsDihedral)
        keepOnlyListed(3, topology.dihedralEnds);
    return molecules;
}

} // namespace p3m::engines::lammps
