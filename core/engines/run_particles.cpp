#include "core/engines/run_particles.h"

#include "core/support/input_error.h"

#include <utility>

namespace p3m::engines {
namespace {

class RunFrames final : public Trajectory {
public:
    RunFrames(RunParticles particles, std::unique_ptr<Trajectory> snapshot, const Job& job)
        : own_(std::move(particles)), snapshot_(std::move(snapshot)) {
        if (!snapshot_)
            return;
        const Frame first = snapshot_->readFrame(0, job);
        requireSameCount(first);
        chooseLengthUnit(first);
    }

    std::string format() const override { return snapshot_ ? snapshot_->format() : own_.format; }
    UnitSystem units() const override { return own_.units; }
    std::size_t frameCount(const Job& job) override { return snapshot_ ? snapshot_->frameCount(job) : 1; }
    std::optional<std::size_t> knownFrameCount() const override {
        return snapshot_ ? snapshot_->knownFrameCount() : 1;
    }

    std::vector<std::string> warnings() const override {
        std::vector<std::string> all = snapshot_ ? snapshot_->warnings() : std::vector<std::string>();
        if (!guessedUnit_.empty())
            all.push_back("The snapshot states no units, so its lengths are taken as " + guessedUnit_ + ".");
        return all;
    }

    std::vector<std::filesystem::path> files() const override {
        std::vector<std::filesystem::path> all = own_.files;
        if (snapshot_)
            for (const std::filesystem::path& path : snapshot_->files())
                all.push_back(path);
        return all;
    }

    Frame readFrame(std::int64_t index, const Job& job) override {
        if (!snapshot_) {
            if (index != 0 && index != -1)
                throw InputError("There is no frame " + std::to_string(index) + " in this " + own_.format +
                                 ", which holds one. Give a trajectory as --snapshot.");
            return own_.frame;
        }
        Frame frame = snapshot_->readFrame(index, job);
        requireSameCount(frame);
        for (Vec3& position : frame.positions)
            position = scale_ * position;
        if (const std::optional<Cell> cell = frame.cell)
            frame.cell = Cell(scale_ * cell->vector(0), scale_ * cell->vector(1), scale_ * cell->vector(2),
                              scale_ * cell->origin());
        else
            frame.cell = own_.frame.cell;
        if (own_.keepsCentre && own_.frame.cell) {
            const Cell cell = *frame.cell;
            constexpr Vec3 middle{0.5, 0.5, 0.5};
            frame.cell = Cell(cell.vector(0), cell.vector(1), cell.vector(2),
                              own_.frame.cell->toCartesian(middle) - cell.displacement(middle));
        }
        if (!own_.frame.charges.empty()) {
            frame.charges = own_.frame.charges;
            frame.molecules = own_.frame.molecules;
        }
        return frame;
    }

private:
    void requireSameCount(const Frame& frame) const {
        const std::size_t count = own_.frame.charges.size();
        if (count != 0 && count != frame.positions.size())
            throw InputError(own_.files.front().filename().string() + " describes " + std::to_string(count) +
                             " particles, but the snapshot has " + std::to_string(frame.positions.size()) +
                             ". It must hold all of them, virtual sites included.");
    }

    void chooseLengthUnit(const Frame& first) {
        const double ownUnit = *unitsOf(own_.units).nanometres;
        if (const auto stated = unitsOf(snapshot_->units()).nanometres;
            stated && !snapshot_->unitsAreGuessed()) {
            scale_ = *stated / ownUnit;
            return;
        }
        // In Å the same cell has 1000 times the volume.
        const double ratio =
            first.cell && own_.frame.cell ? first.cell->volume() / own_.frame.cell->volume() : 1;
        const double unit = ratio > 100 ? 0.1 : ratio < 0.01 ? 1 : ownUnit;
        scale_ = unit / ownUnit;
        guessedUnit_ =
            std::string(unit == 1 ? "nm" : "Å") + (unit == ownUnit ? "" : ", which fits the run's cell");
    }

    RunParticles own_;
    std::unique_ptr<Trajectory> snapshot_;
    double scale_ = 1; ///< the snapshot's unit of length, in that of the run
    std::string guessedUnit_;
};

} // namespace

std::unique_ptr<Trajectory> trajectoryOf(RunParticles particles, std::unique_ptr<Trajectory> snapshot,
                                         const Job& job) {
    return std::make_unique<RunFrames>(std::move(particles), std::move(snapshot), job);
}

std::unique_ptr<Trajectory> openPositions(const RunSource& source, const Job& job) {
    ReadOptions options;
    options.columns = source.options.columns;
    options.warnsOfOpenAxes = source.options.warnsOfOpenAxes;
    return source.snapshot.empty() ? nullptr : openTrajectory(source.snapshot, options, job);
}

void warnOfUnusedCharges(const RunSource& source, Run& run) {
    if (!source.options.topology.empty() || !source.options.typeCharges.empty())
        run.warnings.push_back(source.path.filename().string() +
                               " holds its own charges, so --topology and --type-charges are not used.");
}

} // namespace p3m::engines
