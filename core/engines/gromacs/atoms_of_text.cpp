#include "core/engines/gromacs/atoms_of_text.h"

#include "core/engines/files_beside.h"
#include "core/engines/gromacs/tpr.h"
#include "core/io/input/fields.h"
#include "core/io/topology/gromacs.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::gromacs {
namespace {

using Paths = std::vector<std::filesystem::path>;

/// The values that follow a flag such as -D in the key's words.
std::vector<std::string> flaggedWordsOf(const Parameters& parameters, std::string_view key,
                                        std::string_view flag) {
    const std::string list = parameters.text(key, "");
    std::vector<std::string> values;
    for (const std::string_view word : splitAt(list, ' '))
        if (word.starts_with(flag) && word.size() > flag.size())
            values.emplace_back(word.substr(flag.size()));
    return values;
}

io::GromppOptions gromppOptionsOf(const Parameters& parameters, const std::filesystem::path& mdp) {
    io::GromppOptions options;
    // Position restraints bear on nothing here, so their files need not be at hand.
    for (const std::string& macro : flaggedWordsOf(parameters, "define", "-D"))
        if (!macro.starts_with("POSRES"))
            options.macros[std::string(io::before(macro, '='))] = io::after(macro, '=');
    for (const std::string& folder : flaggedWordsOf(parameters, "include", "-I"))
        options.includeFolders.push_back(mdp.parent_path() / folder);
    if (!parameters.is("constraints", "none", {"none"}))
        options.constrained = parameters.is("constraints", "", {"h-bonds"})
                                  ? io::ConstrainedBonds::withHydrogen
                                  : io::ConstrainedBonds::all;
    if (!parameters.is("free-energy", "no", {"no"}) &&
        parameters.is("couple-lambda0", "vdw-q", {"vdw", "none"}))
        options.unchargedMolecule = parameters.text("couple-moltype", "");
    return options;
}

class AtomFinder {
public:
    AtomFinder(const TextInput& input, RunSource source, const Job& job)
        : input_(&input), source_(std::move(source)), job_(job) {}

    RunAtoms find() && {
        const std::filesystem::path given = source_.options.topology;
        if (!given.empty() && isTpr(io::InputFile(given, job_)))
            return fromTpr(given);
        if (!given.empty() || !source_.options.typeCharges.empty() || snapshotHasCharges())
            return fromSnapshot();

        const Paths runInputs = filesBeside(source_.path, ".tpr");
        const bool hasTextFiles =
            (!source_.snapshot.empty() || candidates(".gro").size() == 1) && candidates(".top").size() == 1;
        Paths own = namesakesOf(source_.path, runInputs);
        if (own.empty() && input_->log)
            own = namesakesOf(input_->log->runInputName(), runInputs);
        if (own.empty() && !hasTextFiles)
            own = runInputs;
        if (own.size() > 1)
            askAmong(own, Need::charges, "atoms", "--topology");
        if (own.empty())
            return fromSnapshot();
        try {
            RunAtoms atoms = fromTpr(own.front());
            atoms.warnings.insert(
                atoms.warnings.begin(),
                choiceOf(source_.snapshot.empty() ? "atoms" : "charges", own.front(), "--topology"));
            return atoms;
        } catch (const InputError& error) {
            if (!hasTextFiles)
                throw;
            choices_.push_back(namesOfFiles(own) + " is not used. " + error.what());
        }
        return fromSnapshot();
    }

private:
    const Parameters& parameters() const { return input_->parameters; }

    bool snapshotHasCharges() const {
        return !source_.snapshot.empty() &&
               !openTrajectory(source_.snapshot, source_.options, job_)->readFrame(0, job_).charges.empty();
    }

    /// The files beside the run that have its name and this extension, or else all with the extension.
    Paths candidates(std::string_view extension) const {
        Paths all = filesBeside(source_.path, extension);
        Paths namesakes = namesakesOf(source_.path, all);
        return namesakes.empty() ? all : namesakes;
    }

    std::string choiceOf(const std::string& what, const std::filesystem::path& file,
                         const std::string& option) const {
        return "The " + what + " are those of " + namesOfFiles({file}) + ", which lies beside " +
               parameters().file() + ". " + option + " names another file.";
    }

    [[noreturn]] void askAmong(const Paths& files, Need need, const std::string& what,
                               const std::string& option) const {
        throw SeveralFiles(need, files,
                           parameters().file() + " holds no " + what + ", and " + namesOfFiles(files) +
                               " lie beside it. Give the run's own as " + option + ".");
    }

    std::filesystem::path choose(const std::string& extension, Need need, const std::string& what,
                                 const std::string& option) {
        const Paths files = candidates(extension);
        if (files.empty())
            throw MissingInput(need, parameters().file() + " holds no " + what + ". Give a " + extension +
                                         " file or the like as " + option + ", or open the .tpr file.");
        if (files.size() > 1)
            askAmong(files, need, what, option);
        choices_.push_back(choiceOf(what, files.front(), option));
        return files.front();
    }

    RunAtoms fromTpr(const std::filesystem::path& path) const {
        RunInput tpr = readTpr(io::InputFile(path, job_), job_);
        RunAtoms atoms{nullptr, tpr.particles.frame.cell.value_or(Cell()), std::move(tpr.dynamics),
                       tpr.particles.unmodelled};
        const auto differs = [&](std::string_view key) {
            return parameters().number(key, 0) != tpr.parameters.number(key, 0);
        };
        if (input_->log && (differs("fourier-nx") || differs("fourier-ny") || differs("fourier-nz")))
            atoms.warnings.push_back(tpr.parameters.file() + " has another mesh than " + parameters().file() +
                                     ", so it may be of another run. The settings here are the log's.");
        tpr.particles.files.push_back(source_.path);
        atoms.trajectory = trajectoryOf(std::move(tpr.particles), openPositions(source_, job_), job_);
        return atoms;
    }

    RunAtoms fromSnapshot() {
        if (source_.snapshot.empty())
            source_.snapshot = choose(".gro", Need::positions, "positions", "--snapshot");
        std::filesystem::path& topology = source_.options.topology;
        if (topology.empty() && !snapshotHasCharges())
            topology = choose(".top", Need::charges, "charges", "--topology");
        RunAtoms atoms;
        if (!topology.empty() && source_.options.typeCharges.empty() &&
            io::isGromacsTopology(io::InputFile(topology, job_)))
            readAsGrompp(atoms);
        else
            atoms.trajectory = trajectoryOf({{}, {source_.path}, {}, {}},
                                            openTrajectory(source_.snapshot, source_.options, job_), job_);
        const std::optional<Cell> cell = atoms.trajectory->readFrame(0, job_).cell;
        if (!cell)
            throw InputError(namesOfFiles({source_.snapshot}) + " has no box, and " + parameters().file() +
                             " gives none. Give a snapshot with a box.");
        atoms.cell = *cell;
        atoms.warnings.insert(atoms.warnings.begin(), choices_.begin(), choices_.end());
        return atoms;
    }

    void readAsGrompp(RunAtoms& atoms) const {
        auto positions = openPositions(source_, job_);
        const io::InputFile file(source_.options.topology, job_);
        io::Stream stream(file, job_);
        io::GromacsTopology read =
            io::readGromacsTopology(stream, positions->readFrame(0, job_).positions.size(),
                                    gromppOptionsOf(parameters(), source_.path));
        file.requireWhole(job_);
        atoms.dynamics = std::move(read.dynamics);
        // A log does not say which bonds grompp has turned into constraints.
        atoms.dynamics.hasOtherConstraints = parameters().is("constraints", "", {"h-angles", "all-angles"}) ||
                                             (input_->log && input_->log->solvesConstraints());
        if (parameters().number("mass-repartition-factor", 1) != 1)
            atoms.dynamics.masses.clear(); // grompp changes them
        if (read.hasVirtualSites)
            atoms.unmodelled.emplace_back(
                "The topology defines virtual sites, which count as particles here. In "
                "four-site water that overstates the error on the atoms: open the .tpr file.");
        atoms.warnings = read.topology.particles.warnings;
        RunParticles particles{{}, {file.path()}, std::move(read.topology.particles), {}};
        particles.files.insert(particles.files.end(), read.topology.includes.begin(),
                               read.topology.includes.end());
        particles.files.push_back(source_.path);
        atoms.trajectory = trajectoryOf(std::move(particles), std::move(positions), job_);
    }

    const TextInput* input_;
    RunSource source_;
    Job job_;
    std::vector<std::string> choices_;
};

} // namespace

RunAtoms atomsOfText(const TextInput& input, const RunSource& source, const Job& job) {
    return AtomFinder(input, source, job).find();
}

} // namespace p3m::engines::gromacs
