#pragma once

#include "core/engines/lammps/command.h"
#include "core/io/input/input_file.h"

#include <set>

namespace p3m::engines::lammps {

/// What LAMMPS settles on when a run starts. A plain Ewald sum has no mesh and no order.
struct MeshChoice {
    double alpha = 0;
    MeshSize mesh{};
    int order = 0;
    std::optional<double> reportedError;
};

/// What a log reports of one run.
struct LoggedRun {
    std::optional<MeshChoice> choice = {};
    std::optional<std::int64_t> atoms = {};
    std::optional<int> ranks = {};
    std::optional<LoggedTimes> times = {};
};

/// How the long-range Coulomb force is summed.
enum class LongRange { other, ewald, mesh };

/// A command that starts a run. The indices are those of Transcript::commands.
struct RunStart {
    std::size_t command = 0;
    std::size_t first = 0; ///< the command after the last `clear`
    LongRange longRange = LongRange::other;
    LoggedRun logged = {};
};

/// The first place, after a run with a long-range sum, from which on it is not known what LAMMPS does.
/// The commands that follow are those that stand there, each taken once.
struct Gap {
    std::size_t command = 0; ///< the first after it
    InputLine line;
    std::string why;        ///< a whole sentence
    bool mayRepeat = false; ///< earlier commands may come again
};

/// All commands but `print` and those that steer the script, in the order in which LAMMPS would run them.
class Transcript {
public:
    explicit Transcript(const io::InputFile& file)
        : fileName(file.name()), files{file.path()}, folder_(file.path().parent_path()) {}

    /// Whether a command of this name can change the Coulomb forces, or which commands are read.
    static bool matters(std::string_view name);

    void add(Command command);
    void addGap(const InputLine& line, const std::string& why, bool mayRepeat);
    const std::filesystem::path& folder() const { return folder_; }

    /// A run with a mesh or an Ewald sum has started. No later fault may keep that from being read.
    bool hasStarted() const { return hasStarted_; }
    /// The runs with a mesh. Where there is none, those with a plain Ewald sum; where there is none either,
    /// one that stands for the end of the commands.
    std::vector<RunStart> stageStarts() const;
    /// From the last `clear` on, up to and with the command that starts the run.
    Commands upTo(const RunStart& start) const;
    /// Those of the first stage.
    Commands setUp() const { return upTo(stageStarts().front()); }

    std::string fileName;
    std::vector<Command> commands;
    std::vector<RunStart> runs;
    std::optional<Gap> gap;
    std::vector<std::filesystem::path> files;
    std::vector<std::string> warnings;
    bool isLog = false;                     ///< the commands are a log's echo
    std::optional<int> loggedRelease;       ///< by the day, as 20210929
    std::optional<Platform> loggedPlatform; ///< by what a log prints; cpu where it has no sign

private:
    std::filesystem::path folder_;
    LongRange longRange_ = LongRange::other;
    std::size_t first_ = 0;
    std::size_t restarts_ = 0;
    bool hasStarted_ = false;
    std::set<std::string> fixes_; ///< and computes, which each run looks through
    std::size_t fixVisits_ = 0;
};

/// The kspace styles that can be a plain Ewald sum of charges.
bool isEwaldFamily(std::string_view family);
/// It computes forces, and may move the atoms.
bool startsRun(std::string_view name);
/// One of LAMMPS's own, or of its usual packages.
bool isCommandName(std::string_view name);

} // namespace p3m::engines::lammps
