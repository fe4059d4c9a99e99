#include "core/engines/lammps/atoms.h"

#include "core/engines/lammps/read_dump.h"
#include "core/engines/lammps/replicate.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

void noteFirst(std::optional<std::string>& why, const std::string& cause) {
    if (!why)
        why = cause;
}

class AtomReplay {
public:
    AtomReplay(Atoms& atoms, const Job& job)
        : atoms_(atoms), frame_(atoms.frame),
          selector_(atoms.frame, atoms.topology.moleculeIds, atoms.groups), job_(job) {}

    void take(const Command& command) {
        const std::string& name = command.name();
        const bool isLater = atoms_.haveRun;
        if (const auto change = atoms_.course.take(command))
            changeBox(command, *change);
        if (const auto& why = atoms_.course.whyAtomsDiffer)
            noteFirst(atoms_.whyUnlisted, *why);
        if (name == "atom_style") {
            atoms_.hints.atomStyle.clear();
            for (std::size_t at = 1; at < command.size(); ++at)
                atoms_.hints.atomStyle += command.word(at) + " ";
        } else if (name.starts_with("bond_") || name.starts_with("angle_") || name == "mass") {
            atoms_.typeCommands.push_back(command);
        } else if (name == "read_data") {
            readData(command);
        } else if (name == "read_restart") {
            noteFirst(atoms_.whyUnlisted,
                      command.located("the atoms are in a restart file, which only LAMMPS reads"));
        } else if (io::isOneOf(name, {"create_box", "create_atoms", "delete_atoms"})) {
            noteFirst(atoms_.whyUnlisted,
                      command.located("which atoms there are after " + name + " takes a run to tell"));
        } else if (name == "reset_atom_ids" || name == "reset_ids" ||
                   (name == "reset_atoms" && command.holds("id"))) {
            noteFirst(isLater ? atoms_.groups.whyIdsUnknown : atoms_.whyUnlisted,
                      command.located(name + " numbers the atoms anew"));
        } else if (name == "reset_mol_ids" || name == "reset_atoms") {
            atoms_.groups.whyMoleculesUnknown = command.located(name + " numbers the molecules anew");
        } else if (name == "read_dump" && !isLater && !atoms_.isSketch && areListed(command)) {
            readDump(command, atoms_, job_);
        } else if (name == "read_dump" || name == "rerun") {
            noteFirst(atoms_.whyMoved, command.located(name + " takes the atoms from " +
                                                       inQuotes(io::printable(command.peek(1)))));
        } else if (name == "displace_atoms" && !isLater) {
            noteFirst(atoms_.whyMoved, command.located(name + " moves the atoms"));
        } else if (!isLater &&
                   (name == "create_bonds" || (name == "delete_bonds" && command.holds("special")))) {
            noteFirst(atoms_.whyRebonded, command.located(name + " changes the bonds"));
        } else if ((name == "set" || name == "group") && areListed(command)) {
            takeSelecting(command);
        } else if (startsRun(name) && !isLater && !takesNoStep(command)) {
            noteFirst(atoms_.earlierRun, command.located("a run without a mesh moves the atoms first"));
        }
    }

    void takeSelecting(const Command& command) {
        job_.throwIfCancelled();
        if (command.name() == "group")
            takeGroup(command);
        // Values are numbers or variables, so a keyword is known by its name wherever it stands.
        for (std::size_t at = 3; command.name() == "set" && at < command.size(); ++at) {
            const std::string& keyword = command.words[at];
            if (keyword == "charge")
                setCharge(command, at + 1);
            else if (keyword == "type")
                setType(command, at + 1);
            else if (keyword.starts_with("type/"))
                atoms_.groups.whyTypesUnknown = command.located("types are set at random");
            else if (keyword == "mol")
                atoms_.groups.whyMoleculesUnknown = command.located("molecule ids are set anew");
            else if (io::isOneOf(keyword, {"x", "y", "z"}) && !atoms_.haveRun)
                noteFirst(atoms_.whyMoved, command.located("set moves atoms"));
        }
    }

private:
    bool areListed(const Command& command) const {
        if (!atoms_.isSketch && !atoms_.whyUnlisted && !frame_.cell)
            command.fail(command.name() + " comes before there are any atoms");
        return atoms_.isSketch || !atoms_.whyUnlisted;
    }

    void takeGroup(const Command& command) {
        if (command.size() < 3)
            command.failExpecting("a name and a style", command.size());
        if (command.words[2] == "delete") {
            atoms_.groups.byName.erase(command.words[1]);
            return;
        }
        Selection members = command.words[2] == "clear" ? Selection() : selector_.groupAfter(command);
        atoms_.groups.byName[command.words[1]] = std::move(members);
    }

    void readData(const Command& command) {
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
            return noteFirst(atoms_.whyUnlisted,
                             command.located("its data file cannot be read. " + causeOf(error)));
        }
        if (!atoms_.isSketch)
            takeData(command, *file);
        if (const std::size_t name = command.after("group"); name < command.size())
            atoms_.groups.byName[command.word(name)] =
                selector_.groupNamed({command.line, {"group", "all"}}, 1);
    }

    void takeData(const Command& command, const io::InputFile& file) {
        io::LammpsData data = io::readLammpsData(file, atoms_.hints, job_);
        if (!data.frame.cell)
            command.fail(file.name() + " gives no box");
        frame_ = std::move(data.frame);
        atoms_.topology = std::move(data.topology);
        atoms_.files.push_back(file.path());
        atoms_.hasTiltFactors = frame_.cell->hasTiltFactors();
        if (atoms_.hints.atomStyle.find("template") != std::string::npos)
            noteFirst(atoms_.whyRebonded,
                      command.located("atom style template keeps the bonds in molecule files"));
        else if (!atoms_.topology.bonds && atoms_.topology.moleculeIds.empty())
            atoms_.topology.bonds.emplace();
        else if (!atoms_.topology.bonds)
            noteFirst(atoms_.whyRebonded, command.located("the bonds of the data file cannot be used"));
        std::ranges::move(typeCommandsOf(atoms_.topology, file.name(), !command.holds("nocoeff")),
                          std::back_inserter(atoms_.typeCommands));
    }

    void changeBox(const Command& command, const BoxChange& change) {
        const bool replicates = command.name() == "replicate";
        if (command.name() == "change_box" && (command.holds("triclinic") || command.holds("ortho")))
            atoms_.hasTiltFactors = command.holds("triclinic");
        if (change.whyUnknown)
            return noteFirst(replicates ? atoms_.whyUnlisted : atoms_.whyMoved, *change.whyUnknown);
        if (atoms_.haveRun)
            atoms_.changes.push_back(change);
        if (atoms_.isSketch || !areListed(command))
            return;
        if (command.holds("bond/periodic"))
            noteFirst(atoms_.whyRebonded, command.located("bond/periodic joins the copies"));
        if (replicates)
            replicateLists(change, atoms_);
        frame_.cell = applyChange(change, frame_.cell.value_or(Cell()), frame_.positions);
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
            return noteFirst(atoms_.groups.whyTypesUnknown, *targets.whyUnknown);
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

Atoms sketchOfAtoms() {
    Atoms atoms{
        .frame = {.positions = {Vec3()}, .ids = {1}, .typeNames = {"1"}, .types = {0}, .typeAliases = {""}},
        .isSketch = true};
    atoms.topology.moleculeIds = {1};
    return atoms;
}

void replay(Commands commands, Atoms& atoms, const Job& job) {
    AtomReplay replaying(atoms, job);
    for (const Command& command : commands)
        replaying.take(command);
}

std::optional<std::vector<double>> chargesSetOn(const Frame& snapshot, Commands commands, const Job& job) {
    Atoms atoms{snapshot};
    atoms.frame.charges.assign(snapshot.positions.size(), std::numeric_limits<double>::quiet_NaN());
    AtomReplay replaying(atoms, job);
    // The snapshot has the types that the script ends up with.
    for (const Command& command : commands)
        if (command.name() == "group" || (command.name() == "set" && command.holds("charge")))
            replaying.takeSelecting(command);
    if (atoms.whyRecharged ||
        std::ranges::any_of(atoms.frame.charges, [](double charge) { return std::isnan(charge); }))
        return std::nullopt;
    return std::move(atoms.frame.charges);
}

void regroup(Commands commands, Atoms& atoms, const Job& job) {
    atoms.groups = {};
    AtomReplay replaying(atoms, job);
    for (const Command& command : commands)
        if (command.name() == "group")
            replaying.takeSelecting(command);
}

std::vector<Command> typeCommandsOf(const io::LammpsTopology& topology, const std::string& fileName,
                                    bool withCoefficients) {
    std::vector<Command> commands;
    const auto add = [&](const std::string& name, const std::vector<io::CoefficientRow>& rows) {
        for (const io::CoefficientRow& row : rows) {
            Command& command = commands.emplace_back(Command{{fileName, row.line}, {name}});
            command.words.insert(command.words.end(), row.words.begin(), row.words.end());
        }
    };
    add("mass", topology.masses);
    if (withCoefficients) {
        add("bond_coeff", topology.bondCoefficients);
        add("angle_coeff", topology.angleCoefficients);
    }
    return commands;
}

} // namespace p3m::engines::lammps
