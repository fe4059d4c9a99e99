#include "core/engines/lammps/reader.h"

#include "core/engines/lammps/exclusion_floor.h"
#include "core/engines/lammps/hybrid_pairs.h"
#include "core/engines/lammps/own_choice.h"
#include "core/engines/lammps/run_trajectory.h"
#include "core/engines/lammps/self_force_phase.h"
#include "core/engines/lammps/water_sites.h"
#include "core/io/input/text_reader.h"
#include "core/io/type_charges.h"
#include "core/support/number_text.h"
#include "core/system/charges.h"

namespace p3m::engines::lammps {
namespace {

class RunAssembly {
public:
    RunAssembly(const RunSource& source, const io::InputFile& file, const Job& job)
        : source_(source), job_(job), transcript_(isLog(file) ? readLog(file, job) : readScript(file, job)),
          settings_(readSettings(transcript_)),
          atoms_(replayAtoms(transcript_, settings_,
                             source.snapshot.empty() ? source.options.columns : std::vector<std::string>(),
                             job)) {}

    OpenedRun read() {
        RunParticles particles{.hasTiltFactors = atoms_.hasTiltFactors,
                               .format = transcript_.isLog ? "LAMMPS log" : "LAMMPS input script",
                               .files = transcript_.files};
        particles.files.insert(particles.files.end(), atoms_.files.begin(), atoms_.files.end());
        if (source_.snapshot.empty())
            requireOwnAtoms();
        else
            takeSnapshot(particles);
        requireLoggedAtoms();
        takeCharges(particles);
        takeMolecules();
        particles.units = unitsWith(particles.snapshot.get());

        // LAMMPS chooses for the box that the run starts with, which a later snapshot may not have.
        std::optional<Cell> firstBox = atoms_.frame.cell;
        if (atoms_.whyUnlisted || atoms_.whyMoved || atoms_.earlierRun)
            firstBox.reset();
        else if (firstBox && atoms_.hasTiltFactors)
            firstBox = firstBox->withTiltFactors();
        if (atoms_.whyMoved)
            atoms_.frame.cell.reset();
        atoms_.frame.periodic = settings_.periodic;
        particles.frame = std::move(atoms_.frame);
        auto trajectory = trajectoryOf(std::move(particles));
        const Frame frame = trajectory->readFrame(0, job_);
        Run run = describeRun(frame, firstBox.value_or(frame.cell.value_or(Cell())), trajectory->units());
        return {std::move(run), std::move(trajectory)};
    }

private:
    void requireOwnAtoms() {
        const std::string writeOne = " as --snapshot, such as a file from write_data just before the run.";
        if (const auto& why = atoms_.whyUnlisted ? atoms_.whyUnlisted : atoms_.whyMoved)
            throw MissingInput(Need::positions, *why + ". Give the atoms" + writeOne);
        if (atoms_.whyRecharged && source_.options.typeCharges.empty())
            throw MissingInput(Need::positions, *atoms_.whyRecharged +
                                                    ", so the charges are not known. Give the atoms" +
                                                    writeOne);
        if (atoms_.earlierRun && !transcript_.logged)
            throw MissingInput(Need::positions,
                               *atoms_.earlierRun + ". Give the log, or the atoms" + writeOne);
        if (atoms_.earlierRun)
            warn(*atoms_.earlierRun + ". The positions of the data file are used; --snapshot gives others.");
    }

    void takeSnapshot(RunParticles& particles) {
        particles.snapshot = openTrajectory(source_.snapshot, source_.options, job_);
        const auto files = particles.snapshot->files();
        particles.files.insert(particles.files.end(), files.begin(), files.end());
        if (!atoms_.whyUnlisted && !atoms_.whyRecharged && !atoms_.whyRebonded &&
            !atoms_.frame.charges.empty())
            return;
        Frame first = particles.snapshot->readFrame(0, job_);
        if (atoms_.whyUnlisted || atoms_.whyRecharged || atoms_.frame.charges.empty())
            particles.snapshotHasCharges = !first.charges.empty();
        if (const auto& why = atoms_.whyUnlisted ? atoms_.whyUnlisted : atoms_.whyRebonded) {
            const bool mustFit = !atoms_.whyUnlisted;
            const bool hasBonds =
                first.molecules && (!mustFit || first.positions.size() == atoms_.frame.positions.size());
            atoms_.topology = {};
            if (hasBonds)
                atoms_.topology.bonds = first.molecules->bonds;
            atoms_.whyRebonded = hasBonds ? std::nullopt : why;
        }
        if (atoms_.whyUnlisted) {
            atoms_.frame = std::move(first);
            atoms_.frame.cell.reset();
            atoms_.frame.molecules.reset();
            const auto charges =
                particles.snapshotHasCharges ? std::nullopt : chargesSetOn(atoms_.frame, transcript_, job_);
            atoms_.whyRecharged = charges ? std::nullopt : atoms_.whyUnlisted;
            if (charges)
                atoms_.frame.charges = *charges;
        }
    }

    void requireLoggedAtoms() const {
        const auto count = std::ssize(atoms_.frame.positions);
        if (!atoms_.whyUnlisted && transcript_.loggedAtoms.value_or(count) != count)
            throw InputError(transcript_.fileName + " logs " +
                             std::to_string(transcript_.loggedAtoms.value_or(0)) +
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
            molecules.sites = waterSitesOf(settings_.pair, *water, frame, atoms_.bondedCommands);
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

    Run describeRun(const Frame& frame, const Cell& firstBox, UnitSystem units) {
        const KspaceSettings& kspace = settings_.kspace;
        constexpr double charmmPrefactor = 332.0716;
        const bool isCharmm = settings_.pair.usesCharmmPrefactor && units == UnitSystem::real;
        const double prefactor =
            (isCharmm ? charmmPrefactor : unitsOf(units).prefactor) / settings_.dielectric;
        const EstimatedSystem system{firstBox, static_cast<double>(frame.positions.size()),
                                     prefactor * sumsOf(frame.charges).squares};
        if (system.chargeStrength == 0)
            kspace.style.fail("no atom of this run has a charge");
        const MeshChoice choice =
            transcript_.logged ? *transcript_.logged : ownChoice(settings_, units, system, job_);
        warnOfRuns();
        settings_.exclusionFloor = exclusionFloorOf(frame, prefactor, settings_.pair);

        Run run{.engine = Engine::lammps,
                .method = {choice.mesh, choice.order, settings_.pair.cutoff, kspace.scheme,
                           kspace.isStaggered(), Influence::lammps},
                .alpha = choice.alpha,
                .prefactor = prefactor,
                .slab = kspace.slab,
                .accuracy = io::printable(kspace.family) + " " + kspace.style.word(2),
                .reportedError = choice.reportedError,
                .errorFloor = settings_.exclusionFloor,
                .meshLines = {kspace.style.line},
                .unmodelled = settings_.unmodelled,
                .warnings = settings_.warnings,
                .details = settings_};
        if (kspace.absoluteAccuracy)
            run.accuracy =
                io::printable(kspace.family) + ", force " + formatNumber(*kspace.absoluteAccuracy, 6);
        for (const Command& modifier : kspace.modifiers)
            if (modifier.line != run.meshLines.back())
                run.meshLines.push_back(modifier.line);
        if (choice.reportedError &&
            tableMatters(settings_.tableBits, system, run.method.cutoff, *choice.reportedError))
            run.unmodelled.push_back(
                "At this accuracy LAMMPS's table of the real-space force adds to the error, which "
                "the measurement leaves out. pair_modify table 0 switches it off.");
        if (const auto floor = choice.reportedError
                                   ? exclusionFloorWarning(settings_.exclusionFloor, *choice.reportedError)
                                   : std::nullopt)
            run.unmodelled.push_back(*floor);
        if (const auto missing = missingCoulombWarning(settings_.pair, transcript_.commands, frame))
            run.unmodelled.push_back(*missing);
        if (const auto phase = selfForcePhaseWarning(run.method, frame.cell.value_or(firstBox)))
            run.unmodelled.push_back(*phase);
        return run;
    }

    void warnOfRuns() {
        const std::string& name = transcript_.fileName;
        if (transcript_.isLog && !transcript_.logged)
            warn(name + " ends before LAMMPS reports its mesh, so α and the mesh come from LAMMPS's rule.");
        else if (!transcript_.isComplete())
            warn(name + " starts no run. These are the settings at its end.");
        if (transcript_.laterRuns > 0)
            warn(name + " has more runs with a mesh, and this is the first.");
        if (const auto& line = transcript_.laterMeshLine)
            warn(Command{*line}.located("the mesh is set again after the first run."));
    }

    void warn(std::string sentence) { settings_.warnings.push_back(std::move(sentence)); }

    const RunSource& source_;
    const Job& job_;
    Transcript transcript_;
    ScriptState settings_;
    Atoms atoms_;
};

} // namespace

bool recognisesRun(const io::InputFile& file) {
    return isLog(file) || isScript(file);
}

OpenedRun readRun(const RunSource& source, const Job& job) {
    return RunAssembly(source, io::InputFile(source.path, job), job).read();
}

} // namespace p3m::engines::lammps
