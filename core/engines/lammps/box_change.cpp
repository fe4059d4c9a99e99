#include "core/engines/lammps/box_change.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace p3m::engines::lammps {
namespace {

using Kind = BoxStep::Kind;

std::optional<std::size_t> boxAxisNamed(std::string_view word) {
    constexpr std::array<std::string_view, 6> names{"x", "y", "z", "xy", "xz", "yz"};
    const auto* found = std::ranges::find(names, word);
    return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

/// Reads the steps of one command. Each fault is an InputError.
class StepReader {
public:
    StepReader(const Command& command, std::optional<double> spacing, std::optional<double> duration,
               double share)
        : command_(command), spacing_(command.peek(command.after("units")) == "box" ? 1 : spacing),
          duration_(duration), share_(share) {}

    std::vector<BoxStep> ofChangeBox() {
        std::vector<BoxStep> steps;
        for (at_ = 2; at_ < command_.size();) {
            const std::string& keyword = command_.word(at_++);
            if (const auto axis = boxAxisNamed(keyword)) {
                const BoxStep step = stepAlong(*axis);
                if (step.kind != Kind::keepVolume)
                    steps.insert(steps.end(), {{Kind::noteVolume}, step});
                else if (steps.empty())
                    command_.fail("no change comes before the keyword volume");
                else if (steps.back().kind == Kind::keepVolume)
                    steps.back().axis |= step.axis;
                else
                    steps.push_back(step);
            } else if (keyword == "remap" && command_.word(1) != "all") {
                command_.fail("only some of the atoms move with the box");
            } else if (keyword == "remap" || keyword == "set") {
                steps.push_back({keyword == "set" ? Kind::noteBox : Kind::remap});
            } else if (keyword == "triclinic" || keyword == "ortho") {
                steps.push_back({keyword == "ortho" ? Kind::orthogonal : Kind::triclinic});
            } else if (keyword == "boundary" || keyword == "units") {
                at_ += keyword == "units" ? 1 : 3;
            } else {
                command_.failExpecting("a keyword such as x or remap", at_ - 1);
            }
        }
        return steps;
    }

    /// All changes count from the box at the start, so tilts come before lengths, and the volume last.
    std::vector<BoxStep> ofDeform() {
        std::vector<BoxStep> steps{{Kind::noteVolume}};
        BoxStep volume{Kind::keepVolume};
        for (at_ = 5; const auto axis = boxAxisNamed(command_.peek(at_));) {
            ++at_;
            const BoxStep step = stepAlong(*axis);
            if (step.kind == Kind::keepVolume)
                volume.axis |= step.axis;
            else
                steps.insert(*axis < 3 ? steps.end() : steps.begin(), step);
        }
        if (volume.axis != 0)
            steps.push_back(volume);
        steps.push_back({Kind::remap}); // a fluid follows the box, whatever the keyword remap says
        if (command_.switchOf("flip").value_or(true))
            steps.push_back({Kind::flip});
        return steps;
    }

private:
    BoxStep stepAlong(std::size_t axis) {
        const std::string& style = command_.word(at_++);
        const bool isTilt = axis >= 3;
        if (style == "final")
            return {Kind::final, axis, length(), isTilt ? 0 : length(), share_};
        if (style == "delta")
            return {Kind::delta, axis, share_ * length(), isTilt ? 0 : share_ * length()};
        if (style == "scale" && !isTilt)
            return {Kind::scale, axis, std::lerp(1.0, command_.positive(at_++), share_)};
        if (style == "volume" && !isTilt)
            return {Kind::keepVolume, std::size_t{1} << axis};
        if (style == "vel") {
            const double way = length() * duration();
            return {Kind::delta, axis, isTilt ? way : -way / 2, way / 2};
        }
        if (style == "erate") {
            const double strain = command_.number(at_++) * duration();
            return isTilt ? BoxStep{Kind::shear, axis, strain} : BoxStep{Kind::scale, axis, 1 + strain};
        }
        if (style == "trate")
            return {Kind::scale, axis, std::exp(command_.number(at_++) * duration())};
        command_.fail("the box that this leads to takes a run to tell");
    }

    double length() {
        if (!spacing_)
            command_.fail("its lengths count in the spacings of a lattice that is not followed");
        return *spacing_ * command_.number(at_++);
    }

    double duration() const {
        if (!duration_)
            command_.fail("it is not known for how long this changes the box");
        return share_ * *duration_;
    }

    const Command& command_;
    std::optional<double> spacing_;
    std::optional<double> duration_;
    double share_;
    std::size_t at_ = 0;
};

template <class Read>
BoxChange changeReadBy(const Command& command, const Read& read) {
    BoxChange change{command.line};
    try {
        if (!command.whyUnknown.empty())
            command.fail(command.whyUnknown);
        read(change);
    } catch (const InputError& error) {
        return {.line = command.line, .whyUnknown = causeOf(error)};
    }
    return change;
}

/// A box by its bounds and tilts.
struct Bounds {
    Vec3 low;
    Vec3 high;
    Vec3 tilts; ///< xy, xz, yz
    bool isTriclinic = false;

    double volume() const { return (high.x - low.x) * (high.y - low.y) * (high.z - low.z); }

    void scale(std::size_t axis, double factor) {
        const double growth = (factor - 1) * (high[axis] - low[axis]) / 2;
        low[axis] -= growth;
        high[axis] += growth;
    }

    Cell cell() const {
        const Vec3 edges = high - low;
        if (!(edges.x > 0 && edges.y > 0 && edges.z > 0))
            throw InputError("this leaves no box.");
        const Cell plain({edges.x, 0, 0}, {tilts.x, edges.y, 0}, {tilts.y, tilts.z, edges.z}, low);
        return isTriclinic ? plain.withTiltFactors() : plain;
    }

    void resize(const BoxStep& step) {
        if (step.axis >= 3) {
            const std::size_t across = step.axis == 3 ? 1 : 2;
            double& tilt = tilts[step.axis - 3];
            tilt = step.kind == Kind::final   ? std::lerp(tilt, step.low, step.share)
                   : step.kind == Kind::scale ? tilt * step.low
                   : step.kind == Kind::shear ? tilt + step.low * (high[across] - low[across])
                                              : tilt + step.low;
        } else if (step.kind == Kind::scale) {
            scale(step.axis, step.low);
        } else if (step.kind == Kind::delta) {
            low[step.axis] += step.low;
            high[step.axis] += step.high;
        } else {
            low[step.axis] = std::lerp(low[step.axis], step.low, step.share);
            high[step.axis] = std::lerp(high[step.axis], step.high, step.share);
        }
    }

    void keepVolume(std::size_t axes, double wanted) {
        const double factor = std::pow(wanted / volume(), 1.0 / std::popcount(axes));
        for (std::size_t axis = 0; axis < 3; ++axis)
            if ((axes >> axis & 1) != 0)
                scale(axis, factor);
    }

    void flip() {
        const Vec3 edges = high - low;
        const double turns = std::nearbyint(tilts.z / edges.y);
        tilts = {std::remainder(tilts.x, edges.x), std::remainder(tilts.y - turns * tilts.x, edges.x),
                 tilts.z - turns * edges.y};
    }
};

void remapPositions(const Cell& from, const Cell& to, std::vector<Vec3>& positions) {
    for (Vec3& position : positions)
        position = to.toCartesian(from.toFractional(position));
}

Cell replicatedCell(const BoxChange& change, const Cell& cell, std::vector<Vec3>& positions) {
    const auto [alongX, alongY, alongZ] = change.copies;
    const auto inCells = [](std::size_t x, std::size_t y, std::size_t z) {
        return Vec3{static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)};
    };
    const Vec3 scale = inCells(alongX, alongY, alongZ);
    const Cell larger(scale.x * cell.vector(0), scale.y * cell.vector(1), scale.z * cell.vector(2),
                      cell.origin());
    const std::size_t count = positions.size();
    positions.reserve(count * change.copyCount());
    for (std::size_t copy = 1; count > 0 && copy < change.copyCount(); ++copy) {
        const Vec3 shift =
            cell.displacement(inCells(copy % alongX, copy / alongX % alongY, copy / alongX / alongY));
        for (std::size_t atom = 0; atom < count; ++atom)
            positions.push_back(positions[atom] + shift);
    }
    return cell.hasTiltFactors() ? larger.withTiltFactors() : larger;
}

Cell steppedCell(const BoxChange& change, const Cell& given, std::vector<Vec3>& positions) {
    Cell noted = uprightCell(given);
    if (noted != given)
        remapPositions(given, noted, positions);
    // Where atoms stay behind, it is their place within the box that stays, and not that of an image.
    if (change.resizes() && std::ranges::count(change.steps, Kind::remap, &BoxStep::kind) == 0)
        for (Vec3& position : positions)
            position = noted.toCartesian(noted.toWrappedFractional(position));
    Bounds box{noted.origin(),
               noted.origin() + Vec3{noted.vector(0).x, noted.vector(1).y, noted.vector(2).z},
               {noted.vector(1).x, noted.vector(2).x, noted.vector(2).y},
               given.hasTiltFactors()};
    double volume = box.volume();
    for (const BoxStep& step : change.steps) {
        if (step.kind == Kind::remap)
            remapPositions(noted, box.cell(), positions);
        if (step.kind == Kind::remap || step.kind == Kind::noteBox)
            noted = box.cell();
        else if (step.kind == Kind::noteVolume)
            volume = box.volume();
        else if (step.kind == Kind::keepVolume)
            box.keepVolume(step.axis, volume);
        else if (step.kind == Kind::flip)
            box.flip();
        else if (step.kind == Kind::triclinic || step.kind == Kind::orthogonal)
            box.isTriclinic = step.kind == Kind::triclinic;
        else
            box.resize(step);
    }
    return box.cell();
}

} // namespace

bool BoxChange::resizes() const {
    return whyUnknown || copyCount() > 1 || std::ranges::count(steps, Kind::noteVolume, &BoxStep::kind) > 0;
}

BoxChange boxChangeOf(const Command& command, std::optional<double> spacing) {
    return changeReadBy(command, [&](BoxChange& change) {
        if (command.name() == "change_box")
            change.steps = StepReader(command, spacing, std::nullopt, 1).ofChangeBox();
        for (std::size_t axis = 0; command.name() == "replicate" && axis < 3; ++axis)
            change.copies[axis] = command.integer(1 + axis, 1, 1'000'000);
    });
}

BoxChange deformationOf(const Command& fix, std::optional<double> spacing, std::optional<double> duration,
                        double share) {
    return changeReadBy(
        fix, [&](BoxChange& change) { change.steps = StepReader(fix, spacing, duration, share).ofDeform(); });
}

Cell applyChange(const BoxChange& change, const Cell& cell, std::vector<Vec3>& positions) {
    try {
        return change.steps.empty() ? replicatedCell(change, cell, positions)
                                    : steppedCell(change, cell, positions);
    } catch (const InputError& error) {
        throw InputError(Command{change.line}.located(error.what()));
    }
}

Cell cellAfter(std::span<const BoxChange> changes, Cell cell) {
    std::vector<Vec3> none;
    for (const BoxChange& change : changes)
        cell = applyChange(change, cell, none);
    return cell;
}

Cell uprightCell(const Cell& cell) {
    const bool isUpright = cell.vector(0).y == 0 && cell.vector(0).z == 0 && cell.vector(1).z == 0 &&
                           cell.vector(0).x > 0 && cell.vector(1).y > 0 && cell.vector(2).z > 0;
    return isUpright ? cell : Cell(cell.shape());
}

} // namespace p3m::engines::lammps
