#pragma once

#include "core/support/job.h"
#include "core/system/cell.h"
#include "core/system/molecules.h"
#include "core/system/units.h"

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace p3m {

/// What the user adds to a file that does not say everything.
struct ReadOptions {
    std::filesystem::path topology;            ///< where the charges are; may be empty
    std::map<std::string, double> typeCharges; ///< by type or element
    std::vector<std::string> columns;          ///< a table's leading columns, such as id, x, y, z, q
    bool warnsOfOpenAxes = true;               ///< false for a caller that looks at Frame::periodic itself
    bool operator==(const ReadOptions&) const = default;
};

/// Reads "O:-0.8476,H:0.4238".
std::map<std::string, double> parseTypeCharges(std::string_view text);

/// One frame as read, sorted by id where the file has ids. Every number in it is finite.
struct Frame {
    std::optional<Cell> cell;
    std::vector<Vec3> positions;        ///< Cartesian, with image flags applied; neither wrapped nor shifted
    std::vector<double> charges;        ///< empty if neither the file nor the options give them
    std::vector<std::int64_t> ids;      ///< empty where the file has none
    std::vector<std::string> typeNames; ///< the distinct types or elements that typeCharges can name
    std::vector<std::uint32_t> types;   ///< indices into typeNames; empty where the file has none
    std::array<bool, 3> periodic{true, true, true};
    std::vector<std::string> warnings; ///< whole sentences, such as on an axis that is not periodic
    /// Beside typeNames: the element or second name that the file gives each type, or an empty string.
    std::vector<std::string> typeAliases;
    std::shared_ptr<const Molecules> molecules; ///< null where no bonds are known
};

/// An open snapshot file of one frame or many. Frames are indexed on demand and not kept in memory.
/// Any thread may call it, and a frame already indexed can be read while another thread counts.
/// A fault in the file is an InputError: "file, line 12: expected X, found Y".
class Trajectory {
public:
    virtual ~Trajectory() = default;

    /// For people: "LAMMPS dump".
    virtual std::string format() const = 0;
    /// What the format implies or the file states; reduced where neither does.
    virtual UnitSystem units() const = 0;
    /// Indexes the whole file, the first time.
    virtual std::size_t frameCount(const Job& job = {}) = 0;
    /// The count, if it is known without more reading.
    virtual std::optional<std::size_t> knownFrameCount() const = 0;
    /// From 0; a negative index counts from the end. Reads no further into the file than it must.
    virtual Frame readFrame(std::int64_t index, const Job& job = {}) = 0;
    /// On the file as a whole, as far as it is indexed, such as a last frame that is cut off.
    virtual std::vector<std::string> warnings() const = 0;

    /// Every file that the frames depend on: the snapshot, its topology, and what that includes.
    virtual std::vector<std::filesystem::path> files() const { return {}; }

    /// Neither the format nor any file states the units, so units() may well be wrong.
    virtual bool unitsAreGuessed() const { return false; }
};

/// Recognises the format by content, and reads the first frame and the topology.
/// Throws MissingInput if a table's columns need naming.
std::unique_ptr<Trajectory> openTrajectory(const std::filesystem::path& path, const ReadOptions& options = {},
                                           const Job& job = {});

} // namespace p3m
