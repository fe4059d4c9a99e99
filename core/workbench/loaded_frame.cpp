#include "core/workbench/loaded_frame.h"

#include "core/engines/run_particles.h"
#include "core/engines/run_reader.h"
#include "core/mesh/slab_geometry.h"
#include "core/structure/vacuum_gap.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

/// A caller's own arrays, as a trajectory of one frame.
class GivenParticles final : public Trajectory {
public:
    explicit GivenParticles(std::shared_ptr<const Configuration> particles)
        : particles_(std::move(particles)) {
        requireValid(*particles_);
    }

    std::string format() const override { return "arrays"; }
    UnitSystem units() const override { return UnitSystem::reduced; }
    std::size_t frameCount(const Job& /*job*/) override { return 1; }
    std::optional<std::size_t> knownFrameCount() const override { return 1; }
    std::vector<std::string> warnings() const override { return {}; }

    Frame readFrame(std::int64_t index, const Job& /*job*/) override {
        if (index != 0 && index != -1)
            throw InputError("The arrays hold one frame, so there is no frame " + std::to_string(index) +
                             ".");
        return {.cell = particles_->cell,
                .positions = particles_->positions,
                .charges = particles_->charges,
                .ids = particles_->ids,
                .molecules = particles_->molecules};
    }

private:
    std::shared_ptr<const Configuration> particles_;
};

/// Takes the particles of a run's file and none of its settings, so it need not use a mesh.
void openWithRunAsTopology(const RunReader& reader, const SnapshotSource& source, OpenSnapshot& opened,
                           const Job& job) {
    const io::InputFile topology(source.options.topology, job);
    auto positions = engines::openPositions({topology.path(), source.path, source.options}, job);
    engines::RunParticles particles = reader.readTopology(topology, job);
    opened.warnings = particles.unmodelled;
    if (!source.options.typeCharges.empty())
        opened.warnings.push_back(topology.name() + " holds its own charges, so --type-charges is not used.");
    opened.trajectory = engines::trajectoryOf(std::move(particles), std::move(positions), job);
}

} // namespace

OpenSnapshot openSnapshot(SnapshotSource source, const Job& job) {
    source.options.warnsOfOpenAxes = false; // a slab needs no such warning, so the Workbench decides
    // Identities are taken before reading where that is possible, so that a change meanwhile is noticed.
    OpenSnapshot opened;
    for (const std::filesystem::path& path : {source.run, source.path, source.options.topology})
        if (!path.empty())
            opened.files.push_back(identityOf(path));
    if (source.particles) {
        opened.trajectory = std::make_unique<GivenParticles>(source.particles);
    } else if (!source.run.empty()) {
        OpenedRun read = openRun({source.run, source.path, source.options, source.runOptions}, job);
        opened.trajectory = std::move(read.trajectory);
        opened.run = std::make_shared<const Run>(std::move(read.run));
    } else if (const RunReader* reader = readerOfTopology(source.options.topology)) {
        openWithRunAsTopology(*reader, source, opened, job);
    } else {
        opened.trajectory = openTrajectory(source.path, source.options, job);
    }
    for (const std::filesystem::path& path : opened.trajectory->files())
        if (std::ranges::find(opened.files, path, &FileIdentity::path) == opened.files.end())
            opened.files.push_back(identityOf(path));
    return opened;
}

LoadedFrame loadFrame(const OpenSnapshot& file, std::int64_t index, const std::optional<CellShape>& box,
                      const Job& job) {
    Frame read = file.trajectory->readFrame(index, job);
    if (box)
        read.cell = Cell(*box, read.cell ? read.cell->origin() : Vec3{});
    LoadedFrame loaded;
    Inspection& inspection = loaded.inspection;
    inspection.format = file.trajectory->format();
    inspection.files = file.files;
    inspection.run = file.run;
    inspection.particles = read.positions.size();
    inspection.cell = read.cell;
    if (!read.charges.empty())
        inspection.charges = sumsOf(read.charges);
    inspection.typeNames = std::move(read.typeNames);
    inspection.firstPosition = read.positions.empty() ? Vec3{} : read.positions.front();
    addSentences(NoteKind::file, read.warnings, inspection.notes);
    addSentences(NoteKind::file, file.warnings, inspection.notes);
    loaded.configuration = {read.cell.value_or(Cell()), std::move(read.positions), std::move(read.charges),
                            std::move(read.ids), std::move(read.molecules)};
    loaded.periodic = read.periodic;
    if (inspection.cell && inspection.charges) {
        loaded.gaps = vacuumGaps(loaded.configuration);
        inspection.filledHeight = filledHeight(loaded.configuration);
    }
    return loaded;
}

void requireComplete(const Inspection& inspection, const SnapshotSource& source) {
    const std::string name = source.mainFile().string();
    const std::string noCell = "no cell. Give one with --box, such as 30 or 30,30,45";
    std::string noCharges = "no charges. Give them with --topology";
    if (!inspection.typeNames.empty()) {
        noCharges += ", or with --type-charges, as NAME:CHARGE,… for its types";
        for (std::size_t type = 0; type < std::min<std::size_t>(inspection.typeNames.size(), 8); ++type)
            noCharges += (type == 0 ? " " : ", ") + inQuotes(inspection.typeNames[type]);
        noCharges += inspection.typeNames.size() > 8 ? " and more" : "";
    }
    if (!inspection.charges)
        throw MissingInput(Need::charges, name + " has " + noCharges +
                                              (inspection.cell ? "." : ". It also has " + noCell + "."));
    if (!inspection.cell)
        throw MissingInput(Need::cell, name + " has " + noCell + ".");
    if (inspection.charges->charged == 0)
        throw MissingInput(Need::charges, name +
                                              " has no charged particle, so there is no force and no error. "
                                              "Give charges with --topology or --type-charges.");
}

} // namespace p3m
