#include "core/engines/lammps/reader.h"

#include "core/engines/lammps/description.h"
#include "core/engines/lammps/later_frame.h"
#include "core/engines/lammps/log.h"
#include "core/engines/lammps/motion.h"
#include "core/engines/lammps/platforms.h"
#include "core/engines/lammps/replicate.h"
#include "core/engines/lammps/run_trajectory.h"
#include "core/engines/lammps/script.h"
#include "core/engines/lammps/setup/built_atoms.h"
#include "core/engines/lammps/sources.h"
#include "core/engines/lammps/special_bonds.h"
#include "core/engines/lammps/water_sites.h"
#include "core/io/type_charges.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::lammps {
namespace {

std::size_t indexOfStage(const Stages& stages, std::int64_t wanted, const std::string& fileName) {
    auto count = std::ssize(stages.plans);
    while (count > 1 && !stages.plans[static_cast<std::size_t>(count - 1)].stage.isRun)
        --count;
    if (wanted >= count || wanted < -count)
        throw InputError(
            "There is no stage " + std::to_string(wanted) + " in " + fileName + ": " +
            (count == 1 ? "it has only stage 0." : "its stages are 0 to " + std::to_string(count - 1) + "."));
    const auto index = static_cast<std::size_t>(wanted < 0 ? wanted + count : wanted);
    if (const auto& why = stages.plans[index].stage.whyUnknown)
        throw InputError("Stage " + std::to_string(index) + " cannot be checked. " + *why);
    return index;
}

/// Finds the atoms of the first stage since the last `clear`, and carries them on to the stage that is
/// wanted.
class RunAssembly {
public:
    RunAssembly(RunSource source, const Job& job)
        : source_(std::move(source)), job_(job), transcript_(readTranscript(source_, job)),
          platform_(source_.runOptions.platform ? source_.runOptions.platform : platformOf(transcript_)),
          stages_(planStages(transcript_, platform_, job)),
          index_(indexOfStage(stages_, source_.runOptions.stage, transcript_.fileName)),
          plan_(stages_.plans[index_]), setUp_(transcript_.upTo(plan_.base)),
          settings_(readSettings(transcript_.upTo(plan_.start), transcript_.fileName, platform_)) {
        if (!plan_.hasFirstAtoms) { // what the user adds is for those
            source_.snapshot.clear();
            source_.options = {};
        }
    }

    OpenedRun read() {
        replaySetUp();
        RunParticles particles{.format = transcript_.isLog ? "LAMMPS log" : "LAMMPS input script",
                               .files = transcript_.files};

        if (source_.snapshot.empty())
            requireOwnAtoms();
        else
            takeSnapshot(particles);
        particles.files.insert(particles.files.end(), atoms_.files.begin(), atoms_.files.end());
        requireLoggedAtoms();
        takeCharges(particles);
        particles.units = unitsWith(particles.snapshot.get());
        markHugeStages();

        // LAMMPS chooses for the box that the run starts with, which a later snapshot may not have.
        if (particles.snapshot && (atoms_.whyUnlisted || atoms_.whyMoved || atoms_.course.followsBarostat))
            takeBoxOfSnapshot(particles);
        if (atoms_.hasTiltFactors)
            atoms_.frame.cell = boxNow().withTiltFactors();
        const Cell meshBox = carryOn(particles);
        takeMolecules();

        const Command command = runCommandOf(transcript_, plan_.start);
        Dynamics dynamics = dynamicsOf(atoms_, settings_, particles.units, command);
        const std::optional<Deformation> deformation = deformationIn(command);
        atoms_.frame.periodic = settings_.periodic;
        particles.hasTiltFactors = atoms_.hasTiltFactors;
        particles.frame = std::move(atoms_.frame);
        auto trajectory = trajectoryOf(std::move(particles));
        const Frame frame = trajectory->readFrame(0, job_);
        Run run = describeRun(
            {transcript_, stages_, index_, settings_, frame, meshBox, trajectory->units(), platform_}, job_);
        run.dynamics = std::move(dynamics);
        run.deformation = deformation;
        run.stepsPerMeshForce = stepsPerMeshForceOf(atoms_.course, command);
        if (plan_.hasFirstAtoms)
            run.laterFrame = laterFrameOf(transcript_, plan_.base, trajectory->files());
        return {std::move(run), std::move(trajectory)};
    }

private:
    Cell boxNow() const { return atoms_.frame.cell.value_or(Cell()); }
    Commands between(std::size_t first, std::size_t end) const {
        return Commands(transcript_.commands).subspan(first, end - first);
    }

    void replaySetUp() {
        const SpecialBonds special = settings_.specialBonds.value_or(SpecialBonds());
        atoms_.hints.wantsDihedrals = special.needsAngle || special.needsDihedral;
        atoms_.hints.wantsAngles =
            atoms_.hints.wantsDihedrals || std::ranges::any_of(transcript_.upTo(plan_.start), fixesDistances);
        if (source_.snapshot.empty())
            atoms_.hints.columns = source_.options.columns;
        replay(between(plan_.base.first, plan_.base.command), atoms_, job_);
        if (const Command run = runCommandOf(transcript_, plan_.base); run.name() == "rerun")
            replay({&run, 1}, atoms_, job_);
        if (!atoms_.frame.cell && !atoms_.whyUnlisted)
            atoms_.whyUnlisted = transcript_.fileName + " reads no data file";
    }

    SetUp setUp() const {
        return {between(plan_.base.first, plan_.base.command), runCommandOf(transcript_, plan_.base),
                settings_.pair.cutoff, source_.runOptions.mayStartEngine};
    }

    std::optional<Atoms> builtIfPossible() const {
        try {
            return builtAtoms(setUp(), atoms_, job_);
        } catch (const MissingInput&) {
            return std::nullopt;
        }
    }

    void takeBuilt(Atoms built) {
        atoms_ = std::move(built);
        warn("LAMMPS built the atoms, from our own copy of the set-up commands. " + transcript_.fileName +
             " itself was not run.");
    }

    void requireOwnAtoms() {
        const bool needsCharges = atoms_.whyRecharged && source_.options.typeCharges.empty();
        if (atoms_.whyUnlisted || atoms_.whyMoved || needsCharges)
            takeBuilt(builtAtoms(setUp(), atoms_, job_));
        else if (auto built = atoms_.whyRebonded ? builtIfPossible() : std::nullopt)
            takeBuilt(std::move(*built));
        if (atoms_.earlierRun && atoms_.course.followsBarostat && !plan_.base.logged.choice)
            throw MissingInput(Need::positions, *atoms_.earlierRun +
                                                    ", and a barostat the box. Give the log, or the atoms. " +
                                                    howToWriteAtoms(setUp()));
        if (atoms_.earlierRun)
            warn(*atoms_.earlierRun + ". The positions before it are used; --snapshot gives others.");
    }

    void takeSnapshot(RunParticles& particles) {
        particles.snapshot = openTrajectory(source_.snapshot, source_.options, job_);
        const auto files = particles.snapshot->files();
        particles.files.insert(particles.files.end(), files.begin(), files.end());
        if (!atoms_.whyUnlisted && !atoms_.whyRecharged && !atoms_.whyRebonded &&
            !atoms_.frame.charges.empty())
            return;
        Frame first = particles.snapshot->readFrame(0, job_);
        if (whyHidden(atoms_) != nullptr && !io::isLammpsData(io::InputFile(source_.snapshot, job_)))
            if (auto built = builtIfPossible();
                built && !built->frame.charges.empty() && listsSameAtoms(first, built->frame, setUp_))
                return takeBuilt(std::move(*built));
        if (atoms_.whyUnlisted || atoms_.whyRecharged || atoms_.frame.charges.empty())
            particles.snapshotHasCharges = !first.charges.empty();
        if (const auto& why = atoms_.whyUnlisted ? atoms_.whyUnlisted : atoms_.whyRebonded) {
            const bool mustFit = !atoms_.whyUnlisted;
            const bool hasBonds =
                first.molecules && (!mustFit || first.positions.size() == atoms_.frame.positions.size());
            atoms_.topology = {};
            if (!mustFit || hasBonds)
                takeTopologyOf(io::InputFile(source_.snapshot, job_));
            atoms_.topology.bonds = hasBonds ? std::optional(first.molecules->bonds) : std::nullopt;
            atoms_.whyRebonded = hasBonds ? std::nullopt : why;
        }
        if (atoms_.whyUnlisted) {
            atoms_.frame = std::move(first);
            atoms_.frame.cell.reset();
            atoms_.frame.molecules.reset();
            regroup(setUp_, atoms_, job_);
            const auto charges =
                particles.snapshotHasCharges ? std::nullopt : chargesSetOn(atoms_.frame, setUp_, job_);
            atoms_.whyRecharged = charges ? std::nullopt : atoms_.whyUnlisted;
            if (charges)
                atoms_.frame.charges = *charges;
        }
    }

    /// A data file has the masses, and the types of bonds and angles.
    void takeTopologyOf(const io::InputFile& snapshot) {
        if (!io::isLammpsData(snapshot))
            return;
        io::LammpsDataHints hints = atoms_.hints;
        hints.atomStyle.clear();
        hints.columns = source_.options.columns;
        atoms_.topology = io::readLammpsData(snapshot, hints, job_).topology;
        const std::vector<Command> commands = typeCommandsOf(atoms_.topology, snapshot.name(), true);
        atoms_.typeCommands.insert(atoms_.typeCommands.begin(), commands.begin(), commands.end());
    }

    void takeBoxOfSnapshot(const RunParticles& particles) {
        Frame first = particles.snapshot->readFrame(0, job_);
        convertLengths(first, particles.snapshot->units(), particles.units);
        if (!first.cell && (atoms_.whyUnlisted || atoms_.whyMoved))
            throw MissingInput(Need::positions,
                               "Neither " + transcript_.fileName +
                                   " nor the snapshot gives the box. Give a --snapshot that has one.");
        if (first.cell)
            atoms_.frame.cell = first.cell;
    }

    void requireLoggedAtoms() const {
        const auto count = std::ssize(atoms_.frame.positions);
        if (const std::int64_t logged = plan_.base.logged.atoms.value_or(count);
            !atoms_.whyUnlisted && logged != count)
            throw InputError(source_.path.filename().string() + " logs " + std::to_string(logged) +
                             " atoms, but its data file now gives " + std::to_string(count) + ".");
    }

    void takeCharges(RunParticles& particles) {
        const auto& typeCharges = source_.options.typeCharges;
        if (!typeCharges.empty() && particles.snapshot)
            particles.snapshotHasCharges = true;
        else if (!typeCharges.empty())
            io::applyTypeCharges(typeCharges, transcript_.fileName, atoms_.frame);
        else if (!particles.snapshotHasCharges && (atoms_.whyRecharged || atoms_.frame.charges.empty()))
            throw MissingInput(
                Need::charges,
                atoms_.whyRecharged.value_or(transcript_.fileName + " has an atom style without charges") +
                    ". Give a --snapshot that has the charges, or give them with --type-charges.");
    }

    void markHugeStages() {
        for (StagePlan& plan : stages_.plans)
            try {
                if (plan.copies > 1 && plan.lastReplicate && plan.base.command == plan_.base.command &&
                    &plan != &plan_)
                    requireRoomFor(plan.copies * static_cast<double>(atoms_.frame.positions.size()),
                                   *plan.lastReplicate);
            } catch (const InputError& error) {
                plan.stage.whyUnknown = error.what();
            }
    }

    /// Replays the commands from the base to the stage. Returns the box for which its mesh was chosen.
    Cell carryOn(RunParticles& particles) {
        if (particles.snapshot && plan_.stage.firstOfSystem != 0) {
            if (std::exchange(particles.snapshotHasCharges, false))
                atoms_.frame.charges = particles.snapshot->readFrame(0, job_).charges;
            particles.first = atoms_.frame;
            if (atoms_.topology.bonds)
                particles.first->molecules = std::make_shared<Molecules>(Molecules{*atoms_.topology.bonds});
        }
        atoms_.haveRun = true;
        atoms_.whyUnlisted = atoms_.whyMoved = atoms_.whyRecharged = atoms_.course.whyAtomsDiffer =
            std::nullopt;
        replay(between(plan_.base.command, plan_.meshCommand), atoms_, job_);
        const Cell meshBox = boxNow();
        replay(between(plan_.meshCommand, plan_.start.command), atoms_, job_);
        for (const auto* why : {&atoms_.whyUnlisted, &atoms_.whyMoved, &atoms_.whyRecharged})
            if (*why)
                throw InputError("Stage " + std::to_string(index_) + " cannot be checked. " + **why + ".");
        particles.changes = std::move(atoms_.changes);
        return meshBox;
    }

    std::optional<Deformation> deformationIn(const Command& run) const {
        const std::optional<BoxChange> change = atoms_.course.deformationIn(run);
        if (!change)
            return std::nullopt;
        try {
            return Deformation{change->line, change->whyUnknown
                                                 ? std::nullopt
                                                 : std::optional(cellAfter({&*change, 1}, boxNow()))};
        } catch (const InputError&) {
            return Deformation{change->line}; // the box shrinks to nothing, or grows past all limits
        }
    }

    void takeMolecules() {
        Frame& frame = atoms_.frame;
        const bool bondsAreKnown = atoms_.topology.bonds && !atoms_.whyRebonded;
        if (!bondsAreKnown)
            warn(atoms_.whyRebonded.value_or(transcript_.fileName + " gives no bonds") +
                 ". So no pair is known to be excluded; a --snapshot from write_data has the bonds.");
        else if (!settings_.specialBonds)
            warn("The special_bonds are in the restart file. 1-2, 1-3 and 1-4 pairs are taken as excluded.");
        Molecules molecules;
        if (bondsAreKnown)
            molecules = moleculesOf(atoms_.topology, frame.positions.size(),
                                    settings_.specialBonds.value_or(SpecialBonds()));
        if (const auto& water = settings_.pair.water)
            molecules.sites = waterSitesOf(settings_.pair, *water, frame, atoms_.typeCommands);
        if (!bondsAreKnown && !molecules.sites.empty()) { // at least the water's own are plain
            for (const ChargeSite& site : molecules.sites)
                for (const std::uint32_t partner : site.partners)
                    molecules.bonds.push_back({site.atom, partner});
            molecules.exclusions =
                exclusionsAlongBonds(molecules.bonds, frame.positions.size(),
                                     settings_.specialBonds.value_or(SpecialBonds()).keptShares);
        }
        if (bondsAreKnown || !molecules.sites.empty())
            frame.molecules = std::make_shared<Molecules>(std::move(molecules));
    }

    UnitSystem unitsWith(const Trajectory* snapshot) const {
        if (settings_.units)
            return *settings_.units;
        if (snapshot == nullptr || snapshot->unitsAreGuessed() || snapshot->units() == UnitSystem::gromacs)
            throw InputError(
                transcript_.fileName +
                " takes its units from a restart file, which cannot be read. State them with a units "
                "command, or give a --snapshot that states them.");
        return snapshot->units();
    }

    void warn(std::string sentence) { settings_.warnings.push_back(std::move(sentence)); }

    RunSource source_;
    const Job& job_;
    Transcript transcript_;
    std::optional<Platform> platform_;
    Stages stages_;
    std::size_t index_;
    const StagePlan& plan_;
    Commands setUp_;       ///< up to and with the run of the stage's base
    ScriptState settings_; ///< of the stage itself
    Atoms atoms_;
};

} // namespace

bool recognisesRun(const io::InputFile& file) {
    return isLog(file) || isScript(file);
}

OpenedRun readRun(const RunSource& source, const Job& job) {
    return RunAssembly(source, job).read();
}

} // namespace p3m::engines::lammps
