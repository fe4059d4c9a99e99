#include "core/engines/lammps/transcript.h"

#include "core/engines/lammps/limits.h"
#include "core/engines/lammps/setup/restart_header.h"
#include "core/support/input_error.h"

#include <algorithm>
#include <set>

namespace p3m::engines::lammps {
namespace {

using Names = std::set<std::string_view>;

LongRange longRangeOf(const Command& kspaceStyle) {
    const std::string_view style = kspaceStyle.peek(1);
    if (style.starts_with("pppm") || style.find(unknownValue) != std::string_view::npos)
        return LongRange::mesh;
    return isEwaldFamily(withoutAccelerator(style)) ? LongRange::ewald : LongRange::other;
}

} // namespace

bool isEwaldFamily(std::string_view family) {
    return family == "ewald" || family == "ewald/disp";
}

bool startsRun(std::string_view name) {
    static const Names names{"run", "minimize", "rerun", "temper", "temper/npt", "temper/grem",
                             "neb", "prd",      "tad",   "hyper",  "mdi",        "mdi/engine"};
    return names.contains(name);
}

bool Transcript::matters(std::string_view name) {
    // clang-format off
    static const Names names{
        "units", "atom_style", "boundary", "dielectric", "special_bonds", "suffix", "package", "neigh_modify",
        "pair_style", "pair_modify", "kspace_style", "kspace_modify", "fix", "unfix",
        "bond_style", "bond_coeff", "angle_style", "angle_coeff",
        "read_data", "read_restart", "read_dump", "create_box", "create_atoms", "delete_atoms", "replicate",
        "change_box", "displace_atoms", "reset_atom_ids", "reset_atoms", "reset_ids", "reset_mol_ids",
        "create_bonds", "delete_bonds", "group", "set", "clear", "include", "jump", "next", "if"};
    // clang-format on
    return startsRun(name) || names.contains(name);
}

bool isCommandName(std::string_view name) {
    // clang-format off
    static const Names names{
        "atom_modify", "balance", "bond_write", "box", "comm_modify", "comm_style", "compute",
        "compute_modify",
        "dihedral_coeff", "dihedral_style", "dimension", "dump", "dump_modify", "dynamical_matrix", "echo",
        "fix_modify", "improper_coeff", "improper_style", "info", "kim", "label", "labelmap", "lattice", "log",
        "mass", "min_modify", "min_style", "molecule", "neighbor", "newton", "pair_coeff", "pair_write",
        "partition", "plugin", "print", "processors", "python", "quit", "region", "reset_timestep", "restart",
        "run_style", "shell", "thermo", "thermo_modify", "thermo_style", "timer", "timestep", "uncompute",
        "undump", "variable", "velocity", "write_coeff", "write_data", "write_dump", "write_restart"};
    // clang-format on
    return Transcript::matters(name) || names.contains(name);
}

void Transcript::add(Command command) {
    const std::string& name = command.name();
    if (name == "fix" || name == "compute")
        fixes_.insert(name + std::string(command.peek(1)));
    if ((startsRun(name) || name == "kspace_style") && (fixVisits_ += fixes_.size()) > limits::fixVisits)
        command.fail("the script's runs times its fixes and computes pass the limit of " +
                     std::to_string(limits::fixVisits));
    if (name == "kspace_style") {
        longRange_ = longRangeOf(command);
    } else if (name == "clear") {
        longRange_ = LongRange::other;
        first_ = commands.size() + 1;
    } else if (name == "shell" && command.size() == 3 && command.words[1] == "cd") {
        folder_ = (folder_ / command.word(2)).lexically_normal();
    } else if (startsRun(name)) {
        runs.push_back({commands.size(), first_, longRange_});
        hasStarted_ = hasStarted_ || longRange_ != LongRange::other;
    }
    if (name.starts_with("read_") || name.starts_with("write_") || name == "rerun" || name == "dump" ||
        name == "molecule")
        command.folder = folder_;
    commands.push_back(std::move(command));
    if (commands.back().name() == "read_restart" && ++restarts_ <= limits::stages)
        try {
            std::ranges::move(readRestartHeader(Command(commands.back()), {}).commands,
                              std::back_inserter(commands));
        } catch (const InputError& error) {
            commands.back().whyUnknown = causeOf(error); // a snapshot and the script may still tell all
        }
}

void Transcript::addGap(const InputLine& line, const std::string& why, bool mayRepeat) {
    if (!gap)
        gap = {commands.size(), line, why};
    gap->mayRepeat = gap->mayRepeat || mayRepeat;
}

std::vector<RunStart> Transcript::stageStarts() const {
    for (const LongRange longRange : {LongRange::mesh, LongRange::ewald}) {
        std::vector<RunStart> starts;
        std::ranges::copy_if(runs, std::back_inserter(starts),
                             [&](const RunStart& run) { return run.longRange == longRange; });
        if (!starts.empty() && (!gap || starts.front().command < gap->command))
            return starts;
    }
    return {{commands.size(), first_, longRange_}};
}

Commands Transcript::upTo(const RunStart& start) const {
    return Commands(commands).first(std::min(start.command + 1, commands.size())).subspan(start.first);
}

} // namespace p3m::engines::lammps
