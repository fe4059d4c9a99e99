#include "core/engines/amber/reader.h"

#include "core/engines/amber/settings.h"
#include "core/engines/named_files.h"
#include "core/engines/run_particles.h"
#include "core/io/input/fields.h"
#include "core/io/rows/cell_text.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numeric>

namespace p3m::engines::amber {
namespace {

/// By its extension, or by its whole name, as Amber's defaults have none.
bool isNamedAs(std::filesystem::path path, std::initializer_list<std::string_view> kinds) {
    if (std::ranges::count(io::packedExtensions, path.extension().string()) > 0)
        path = path.stem();
    const std::string name = path.filename().string();
    return io::isOneOf(std::string_view(name).substr(name.rfind('.') + 1), kinds);
}

bool mayBePrmtop(const std::filesystem::path& path) {
    try {
        return isNamedAs(path, {"prmtop", "parm7", "prm7", "parm", "top"}) &&
               io::isPrmtop(io::InputFile(path, {}));
    } catch (const InputError&) {
        return false;
    }
}

bool mayBeRestart(const std::filesystem::path& path) {
    return isNamedAs(path, {"rst7", "inpcrd", "ncrst", "rst", "restrt", "crd"});
}

/// Amber spreads a net charge below 0.01 over all atoms. Here the neutral ones stay so, or each would count
/// in every rms.
void forceNeutrality(std::vector<double>& charges) {
    const double net = std::accumulate(charges.begin(), charges.end(), 0.0);
    const auto charged = std::ranges::count_if(charges, [](double charge) { return charge != 0; });
    for (double& charge : charges)
        if (charge != 0 && std::abs(net) < 0.01 && charged > 1)
            charge -= net / static_cast<double>(charged);
}

std::optional<Cell> printedCellOf(const Mdout& log, const std::string& fileName) {
    std::vector<double> numbers;
    for (const char* const name : {"box_x", "box_y", "box_z", "alpha", "beta", "gamma"})
        if (const auto number = log.printed.real(name))
            numbers.push_back(*number);
    return numbers.size() == 6 ? io::cellFromShape(numbers, fileName) : std::nullopt;
}

bool hasEdgesOf(const Cell& cell, const Cell& printed) {
    return std::ranges::all_of(std::array{0, 1, 2}, [&](std::size_t axis) {
        return std::abs(cell.edge(axis) - printed.edge(axis)) < 1e-3;
    });
}

bool assignTheSame(const Namelist& one, const Namelist& other) {
    return std::ranges::equal(one.all, other.all, [](const Assignment& first, const Assignment& second) {
        return first.name == second.name && first.values == second.values;
    });
}

/// The mdin file that a log names gets the edits, if it is still the one that the log has copied.
Details detailsOf(const Mdout& log, const std::filesystem::path& path,
                  std::vector<std::filesystem::path>& files, const Job& job) {
    const std::filesystem::path named = fileNamedBy(path, log.mdin);
    if (named.empty() || !log.echo)
        return {log.echo};
    try {
        const io::InputFile file(named, job);
        Mdin mdin = readMdin(file, nameFrom(path, named), job);
        files.push_back(named);
        if (!isMdout(file) && assignTheSame(mdin.control, log.echo->control) &&
            assignTheSame(mdin.ewald, log.echo->ewald))
            return {std::move(mdin), true};
    } catch (const InputError&) {
        return {log.echo};
    }
    return {log.echo};
}

/// The topology and the positions of a run.
struct Atoms {
    io::Prmtop prmtop;
    std::unique_ptr<Trajectory> trajectory;
    Cell cell; ///< of the first frame
    std::vector<std::string> notes;
};

Atoms atomsOf(const RunSource& source, const Mdout* log, std::vector<std::filesystem::path> files,
              const Job& job) {
    Atoms atoms;
    const std::string runName = shownName(source.path);
    std::string named;
    const auto choose = [&](const std::filesystem::path& given, const std::string& name,
                            const WantedFile& wanted) {
        if (!given.empty())
            return given;
        std::filesystem::path found = findFile(source.path, name, wanted, atoms.notes);
        if (found == fileNamedBy(source.path, name))
            named += (named.empty() ? "The " + wanted.content + " are" : " and the " + wanted.content) +
                     " those of " + shownName(found);
        return found;
    };
    const std::filesystem::path topology =
        choose(source.options.topology, log != nullptr ? log->topology : "",
               {Need::charges, "charges", "its prmtop file", "--topology", mayBePrmtop});
    const std::filesystem::path positions =
        choose(source.snapshot, log != nullptr ? log->positions : "",
               {Need::positions, "positions", "a restart file or a trajectory", "--snapshot", mayBeRestart});
    if (!named.empty())
        atoms.notes.push_back(named + ", as " + runName + " says.");

    const io::InputFile file(topology, job);
    if (!io::isPrmtop(file))
        throw InputError(shownName(topology) +
                         " is no prmtop file, which a run of Amber needs as --topology.");
    io::Stream stream(file, job);
    atoms.prmtop = io::readWholePrmtop(stream, std::nullopt);
    file.requireWhole(job);
    const std::size_t count = atoms.prmtop.topology.count;
    if (log != nullptr && log->atoms && *log->atoms != static_cast<std::int64_t>(count))
        throw MissingInput(Need::charges, runName + " ran " + std::to_string(*log->atoms) + " atoms, but " +
                                              shownName(topology) + " has " + std::to_string(count) +
                                              ". Give the run's own prmtop file as --topology.");

    files.insert(files.begin(), topology);
    RunParticles particles{
        .files = std::move(files), .frame = atoms.prmtop.topology.particles, .units = UnitSystem::real};
    Frame& own = particles.frame;
    forceNeutrality(own.charges);
    // A text trajectory cannot be read without the topology.
    auto snapshot = openTrajectory(positions, {.topology = topology, .columns = source.options.columns}, job);
    const std::optional<Cell> printed = log != nullptr ? printedCellOf(*log, runName) : std::nullopt;
    const bool hasOwnCell = snapshot->readFrame(0, job).cell.has_value();
    if (printed)
        own.cell = printed;
    if (!hasOwnCell && !own.cell)
        throw InputError(shownName(positions) + " has no box, and " + runName +
                         " gives none. Give positions with a box as --snapshot.");
    if (!hasOwnCell)
        atoms.notes.push_back(shownName(positions) + " has no box, so that of " +
                              (printed ? runName : shownName(topology)) + " is used.");
    atoms.trajectory = trajectoryOf(std::move(particles), std::move(snapshot), job);
    atoms.cell = *atoms.trajectory->readFrame(0, job).cell;
    if (printed && source.snapshot.empty() && !hasEdgesOf(atoms.cell, *printed))
        atoms.notes.push_back("The box in " + shownName(positions) +
                              " is not the one that the run started with.");
    return atoms;
}

} // namespace

bool recognisesRun(const io::InputFile& file) {
    return isMdout(file) || isMdin(file);
}

OpenedRun readRun(const RunSource& source, const Job& job) {
    const io::InputFile file(source.path, job);
    const std::optional<Mdout> log = isMdout(file) ? std::optional(readMdout(file, job)) : std::nullopt;
    std::vector<std::filesystem::path> files{source.path};
    Details details =
        log ? detailsOf(*log, source.path, files, job) : Details{readMdin(file, file.name(), job), true};
    const Assignments settings = log ? settingsOf(*log, file.name()) : settingsOf(*details.mdin);
    requirePme(settings); // before the user is asked for more files
    details.skin = settings.real("skinnb").value_or(details.skin);

    Atoms atoms = atomsOf(source, log ? &*log : nullptr, std::move(files), job);
    std::optional<Platform> platform = source.runOptions.platform;
    if (log && !platform)
        platform = log->isOnGpu ? Platform::gpu : Platform::cpu;
    Run run = runOf(settings, atoms.prmtop, atoms.cell, platform, file.name());
    run.warnings.insert(run.warnings.begin(), atoms.notes.begin(), atoms.notes.end());
    if (log) {
        run.ranks = log->ranks;
        run.times = log->times;
        run.laterFrame = laterFrameNamed(source, log->restart, *atoms.trajectory);
    } else {
        run.warnings.insert(run.warnings.end(), details.mdin->warnings.begin(), details.mdin->warnings.end());
    }
    if (!source.options.typeCharges.empty())
        run.warnings.emplace_back("The prmtop file holds the charges, so --type-charges is not used.");
    if (details.isEditable)
        run.meshLines = details.mdin->ewald.lines;
    run.details = std::move(details);
    return {std::move(run), std::move(atoms.trajectory)};
}

} // namespace p3m::engines::amber
