#include "core/engines/gromacs/reader.h"

#include "core/engines/gromacs/atoms_of_text.h"
#include "core/engines/gromacs/motion.h"
#include "core/engines/gromacs/settings.h"
#include "core/engines/gromacs/tpr.h"

#include <utility>

namespace p3m::engines::gromacs {
namespace {

OpenedRun runWithAtoms(const Parameters& parameters, RunAtoms atoms, const RunOptions& options) {
    Run run = runOf(parameters, atoms.cell);
    describeMotion(parameters, std::move(atoms.dynamics), atoms.cell, run);
    run.platform = options.platform;
    run.unmodelled.insert(run.unmodelled.end(), atoms.unmodelled.begin(), atoms.unmodelled.end());
    run.warnings.insert(run.warnings.begin(), atoms.warnings.begin(), atoms.warnings.end());
    return {std::move(run), std::move(atoms.trajectory)};
}

/// What the log shows of its hardware does not hold where the user names another.
void takeHardwareFrom(const LogSummary& log, Run& run) {
    auto& details = std::any_cast<Details&>(run.details);
    run.ranks = log.ranks();
    details.threadedMeshRanks = log.threadedMeshRanks();
    if (!run.platform) {
        run.platform = log.platform();
        details.leavesMeshToCpu = log.leavesMeshToCpu();
    }
    if (run.platform == Platform::cpu || run.platform == Platform::openmp)
        run.times = log.times();
}

} // namespace

bool recognisesRun(const io::InputFile& file) {
    return isTpr(file) || isMdp(file) || isMdrunLog(file);
}

OpenedRun openRun(const RunSource& source, const Job& job) {
    const io::InputFile file(source.path, job);
    if (isTpr(file)) {
        RunInput input = readTpr(file, job);
        RunAtoms atoms{nullptr, input.particles.frame.cell.value_or(Cell()), std::move(input.dynamics),
                       input.particles.unmodelled};
        atoms.trajectory = trajectoryOf(std::move(input.particles), openPositions(source, job), job);
        OpenedRun opened = runWithAtoms(input.parameters, std::move(atoms), source.runOptions);
        warnOfUnusedCharges(source, opened.run);
        return opened;
    }
    const TextInput input = isMdp(file) ? readMdp(file, job) : readMdrunLog(file, job);
    requireMesh(input.parameters); // before the user is asked for more files
    OpenedRun opened = runWithAtoms(input.parameters, atomsOfText(input, source, job), source.runOptions);
    if (input.log)
        takeHardwareFrom(*input.log, opened.run);
    if (input.isRetuned)
        opened.run.times.reset();
    opened.run.warnings.insert(opened.run.warnings.end(), input.warnings.begin(), input.warnings.end());
    return opened;
}

} // namespace p3m::engines::gromacs
