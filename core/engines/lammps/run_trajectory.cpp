#include "core/engines/lammps/run_trajectory.h"

#include "core/engines/lammps/water_sites.h"
#include "core/structure/nearest_image.h"
#include "core/support/input_error.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// Types with other names, such as the elements of an XYZ file, tell nothing.
bool typesDisagree(const Frame& snapshot, const Frame& run) {
    const auto isKnown = [&](const std::string& name) { return std::ranges::count(run.typeNames, name) > 0; };
    if (snapshot.types.empty() || run.types.empty() || !std::ranges::all_of(snapshot.typeNames, isKnown))
        return false;
    return !std::ranges::equal(snapshot.types, run.types, [&](std::uint32_t theirs, std::uint32_t ours) {
        return snapshot.typeNames[theirs] == run.typeNames[ours];
    });
}

/// Moves atoms to the images that their bonds lead to, as image flags would. Copies then keep their bonds.
void joinMolecules(const std::vector<Bond>& bonds, const Cell& cell, std::vector<Vec3>& positions) {
    std::vector<std::vector<std::uint32_t>> partners(positions.size());
    for (const Bond& bond : bonds) {
        partners[bond[0]].push_back(bond[1]);
        partners[bond[1]].push_back(bond[0]);
    }
    const NearestImage nearest(cell);
    std::vector<bool> isPlaced(positions.size());
    for (std::uint32_t root = 0; root < positions.size(); ++root)
        for (std::vector<std::uint32_t> open(isPlaced[root] ? 0 : 1, root); !open.empty();) {
            const std::uint32_t atom = open.back();
            open.pop_back();
            isPlaced[atom] = true;
            for (const std::uint32_t partner : partners[atom])
                if (!isPlaced[partner]) {
                    positions[partner] = positions[atom] + nearest.of(positions[partner] - positions[atom]);
                    isPlaced[partner] = true;
                    open.push_back(partner);
                }
        }
}

class RunTrajectory final : public Trajectory {
public:
    explicit RunTrajectory(RunParticles particles)
        : run_(std::move(particles)), snapshot_(run_.snapshot.get()) {}

    std::string format() const override { return snapshot_ ? snapshot_->format() : run_.format; }
    UnitSystem units() const override { return run_.units; }
    std::size_t frameCount(const Job& job) override { return snapshot_ ? snapshot_->frameCount(job) : 1; }
    std::optional<std::size_t> knownFrameCount() const override {
        return snapshot_ ? snapshot_->knownFrameCount() : 1;
    }
    std::vector<std::string> warnings() const override {
        return snapshot_ ? snapshot_->warnings() : std::vector<std::string>();
    }
    std::vector<std::filesystem::path> files() const override { return run_.files; }

    Frame readFrame(std::int64_t index, const Job& job) override {
        if (!snapshot_ && index != 0 && index != -1)
            throw InputError("There is no frame " + std::to_string(index) + " in " + nameOfRun() +
                             ": a run has only frame 0. Give a trajectory as --snapshot.");
        Frame frame = snapshot_ ? fitted(snapshot_->readFrame(index, job)) : run_.frame;
        if (!frame.cell)
            throw MissingInput(Need::positions,
                               "Neither " + nameOfRun() +
                                   " nor the snapshot gives the box. Give a --snapshot that has one.");
        if (run_.hasTiltFactors && !frame.cell->hasTiltFactors())
            frame.cell = frame.cell->withTiltFactors();
        if (frame.molecules)
            moveToSites(frame.molecules->sites, *frame.cell, frame.positions);
        return frame;
    }

private:
    std::string nameOfRun() const { return run_.files.front().filename().string(); }

    Frame fitted(Frame frame) const {
        const Frame& own = run_.first ? *run_.first : run_.frame;
        if (frame.positions.size() != own.positions.size())
            throw InputError(nameOfRun() + " has " + std::to_string(own.positions.size()) +
                             " atoms, but the snapshot has " + std::to_string(frame.positions.size()) + ".");
        convertLengths(frame, snapshot_->units(), run_.units);
        if ((!frame.ids.empty() && !own.ids.empty() && frame.ids != own.ids) || typesDisagree(frame, own))
            frame.warnings.push_back(
                "The snapshot's ids or types differ from those of " + nameOfRun() +
                ". Its atoms are taken in order; if they are others, the charges are wrong.");
        if (!run_.snapshotHasCharges)
            frame.charges = own.charges;
        if (frame.types.empty()) {
            frame.types = own.types;
            frame.typeNames = own.typeNames;
            frame.typeAliases = own.typeAliases;
        }
        if (!frame.cell)
            frame.cell = own.cell;
        frame.molecules = own.molecules;
        frame.periodic = own.periodic;
        if (const std::optional<Cell> cell = frame.cell; cell && run_.first)
            return carriedOn(std::move(frame), *cell);
        return frame;
    }

    /// The first stage's frame, as the script takes it to this one.
    Frame carriedOn(Frame first, Cell cell) const {
        if (first.molecules)
            joinMolecules(first.molecules->bonds, cell, first.positions);
        for (const BoxChange& change : run_.changes)
            cell = applyChange(change, cell, first.positions);
        Frame frame = run_.frame;
        frame.cell = cell;
        frame.positions = std::move(first.positions);
        frame.warnings = std::move(first.warnings);
        return frame;
    }

    RunParticles run_;
    Trajectory* snapshot_;
};

} // namespace

void convertLengths(Frame& frame, UnitSystem ofSnapshot, UnitSystem ofRun) {
    const auto nanometres = unitsOf(ofRun).nanometres;
    if (ofSnapshot != UnitSystem::gromacs || !nanometres)
        return;
    for (Vec3& position : frame.positions)
        position = position / *nanometres;
    if (const std::optional<Cell> cell = frame.cell)
        frame.cell = Cell(cell->vector(0) / *nanometres, cell->vector(1) / *nanometres,
                          cell->vector(2) / *nanometres, cell->origin() / *nanometres);
}

std::unique_ptr<Trajectory> trajectoryOf(RunParticles particles) {
    return std::make_unique<RunTrajectory>(std::move(particles));
}

} // namespace p3m::engines::lammps
