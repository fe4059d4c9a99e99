#include "core/io/trajectory.h"

#include "core/io/limits.h"
#include "core/io/non_periodic_note.h"
#include "core/io/topology/topology_file.h"
#include "core/io/type_charges.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::io {
namespace {

class FileTrajectory final : public Trajectory {
public:
    FileTrajectory(const std::filesystem::path& path, const ReadOptions& options, const Job& job)
        : snapshot_(std::make_unique<InputFile>(path, job), "a snapshot", options, job), files_{path},
          typeCharges_(options.typeCharges), warnsOfOpenAxes_(options.warnsOfOpenAxes) {
        Frame first = snapshot_.readFirst(job);
        units_ = snapshot_.knownUnits();
        std::ranges::copy(snapshot_.reader().companions(), std::back_inserter(files_));
        if (!options.topology.empty()) {
            const TopologyFile& topology =
                topology_.emplace(options.topology, first.positions.size(), job.silent());
            files_.push_back(options.topology);
            files_.insert(files_.end(), topology.content().includes.begin(),
                          topology.content().includes.end());
            if (const auto units = topology.unitsFor(snapshot_, first))
                units_ = units;
            if (const auto& cell = topology.content().particles.cell;
                cell && snapshot_.reader().takeHint(*cell))
                first = snapshot_.readFirst(job.silent());
        }
        firstFrame_ = std::move(first);
    }

    std::string format() const override { return std::string(snapshot_.format().name); }
    UnitSystem units() const override { return units_.value_or(snapshot_.format().units); }
    bool unitsAreGuessed() const override { return !units_; }
    std::size_t frameCount(const Job& job) override { return snapshot_.index().count(job); }
    std::optional<std::size_t> knownFrameCount() const override { return snapshot_.index().knownCount(); }
    std::vector<std::string> warnings() const override { return snapshot_.index().warnings(); }
    std::vector<std::filesystem::path> files() const override { return files_; }

    Frame readFrame(std::int64_t index, const Job& job) override {
        const std::int64_t forward = index < 0 ? index + static_cast<std::int64_t>(frameCount(job)) : index;
        const auto start = forward < 0 ? std::nullopt : snapshot_.index().find(forward, job);
        if (!start)
            throw InputError("There is no frame " + std::to_string(index) + " in " + snapshot_.name() +
                             ": its frames run from 0 to " + std::to_string(frameCount(job) - 1) + ".");
        auto kept = takeFirstFrame();
        Frame frame = kept && forward == 0 ? std::move(*kept) : snapshot_.read(forward, *start, job);
        requireSoundNumbers(frame, forward);
        if (topology_)
            topology_->applyTo(frame, snapshot_);
        if (!typeCharges_.empty())
            applyTypeCharges(typeCharges_, snapshot_.name(), frame);
        else if (topology_ && topology_->content().particles.charges.empty())
            frame.warnings.push_back("The topology " + topology_->name() + " holds no charges.");
        noteAssumedExclusions(frame);
        if (warnsOfOpenAxes_ && frame.periodic != std::array{true, true, true})
            frame.warnings.push_back(nonPeriodicNote(frame.periodic));
        return frame;
    }

private:
    /// Opening has read the first frame, to refuse a bad file early. It is kept for one call.
    std::optional<Frame> takeFirstFrame() {
        const std::lock_guard lock(mutex_);
        return std::exchange(firstFrame_, std::nullopt);
    }

    void requireSoundNumbers(const Frame& frame, std::int64_t index) const {
        const std::string where = snapshot_.name() + ", frame " + std::to_string(index);
        if (frame.positions.empty())
            throw InputError(where + ": expected particles, found none.");
        const auto require = [&](std::size_t particle, const char* what, double value, double limit) {
            if (!(std::abs(value) <= limit))
                throw InputError(where + ", particle " +
                                 std::to_string(frame.ids.empty() ? static_cast<std::int64_t>(particle) + 1
                                                                  : frame.ids[particle]) +
                                 ": expected a finite " + what + " within the limit of ±" +
                                 formatNumber(limit) + ", found " + formatNumber(value) + ".");
        };
        const double reach =
            frame.cell ? std::min(limits::coordinate, limits::distanceInCells * frame.cell->longestEdge())
                       : limits::coordinate;
        for (std::size_t particle = 0; particle < frame.positions.size(); ++particle)
            for (std::size_t axis = 0; axis < 3; ++axis)
                require(particle, "coordinate", frame.positions[particle][axis], reach);
        for (std::size_t particle = 0; particle < frame.charges.size(); ++particle)
            require(particle, "charge", frame.charges[particle], limits::largestMagnitude);
    }

    void noteAssumedExclusions(Frame& frame) const {
        const bool fromTopology = topology_ && topology_->content().particles.molecules;
        const Format* const source = fromTopology ? topology_->snapshotFormat() : &snapshot_.format();
        if (frame.molecules && !frame.charges.empty() && source != nullptr &&
            !source->assumedExclusions.empty())
            frame.warnings.push_back(
                (fromTopology ? topology_->name() : snapshot_.name()) +
                " has bonds, but does not say which pairs the engine excludes. Relative errors leave out " +
                std::string(source->assumedExclusions) + ".");
    }

    SnapshotFile snapshot_;
    std::vector<std::filesystem::path> files_;
    std::map<std::string, double> typeCharges_;
    bool warnsOfOpenAxes_;
    std::optional<TopologyFile> topology_;
    std::optional<UnitSystem> units_;
    std::mutex mutex_;
    std::optional<Frame> firstFrame_;
};

} // namespace

} // namespace p3m::io

std::unique_ptr<p3m::Trajectory> p3m::openTrajectory(const std::filesystem::path& path,
                                                     const ReadOptions& options, const Job& job) {
    return std::make_unique<io::FileTrajectory>(path, options, job);
}
