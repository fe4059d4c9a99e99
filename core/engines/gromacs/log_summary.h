#pragma once

#include "core/engines/run.h"

namespace p3m::engines::gromacs {

/// What the log of mdrun says beside its list of parameters: where and how the run went.
class LogSummary {
public:
    /// Takes each line in turn.
    void addLine(std::string_view line);

    /// Empty if the log ends before mdrun has chosen its hardware.
    std::optional<Platform> platform() const;
    /// The pairs are on a GPU, and the mesh is not.
    bool leavesMeshToCpu() const { return usesGpu_ && !hasMeshOnGpu_; }
    std::optional<int> ranks() const { return ranks_; }
    /// The ranks that share the mesh along x, if they use threads too; otherwise 1.
    int threadedMeshRanks() const { return usesThreads_ ? meshRanksAlongX_ : 1; }
    /// From the table of cycles. Empty with a GPU, whose work the table does not show.
    std::optional<LoggedTimes> times() const;
    /// The mesh and the cutoff that mdrun tuned to, if it did.
    const std::optional<Method>& retuned() const { return retuned_; }
    /// The name, without folders, of the .tpr file on the command line. Empty if there is no such line.
    const std::string& runInputName() const { return runInputName_; }
    /// It starts LINCS or SHAKE, so it has constraints other than those of rigid water.
    bool solvesConstraints() const { return solvesConstraints_; }

private:
    /// The table's giga-cycles, which unlike its seconds add up over all ranks.
    struct Cycles {
        double pairs = 0;
        double mesh = 0;
        double transforms = 0;
        double total = 0;
    };

    void addCommandLine(std::string_view line);
    void addHardwareLine(std::string_view line);
    void addTableRow(std::string_view line);

    bool followsCommandHeading_ = false;
    std::string runInputName_;
    bool hasChosenHardware_ = false;
    bool usesGpu_ = false;
    bool hasMeshOnGpu_ = false;
    bool usesThreads_ = false;
    std::optional<int> ranks_;
    int meshRanksAlongX_ = 1;
    bool solvesConstraints_ = false;
    std::optional<Method> retuned_;
    std::optional<Cycles> cycles_;
};

} // namespace p3m::engines::gromacs
