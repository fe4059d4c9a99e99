#include "core/engines/gromacs/log_summary.h"

#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::gromacs {
namespace {

/// What mdrun tuned to, if the line says so. It does when tuning ends, and again in a table when the run
/// does:
///     optimal pme grid 48 48 48, coulomb cutoff 1.333
///     final    1.333 nm  1.335 nm      48  48  48   0.163 nm  0.427 nm
std::optional<Method> retunedIn(std::string_view line) {
    const bool isTableRow = line.starts_with("final ");
    if (!isTableRow && !line.starts_with("optimal pme grid "))
        return std::nullopt;
    const io::Fields words = io::wordsOf(line);
    if (words.size() != (isTableRow ? 12 : 9))
        return std::nullopt;
    Method tuned;
    for (std::size_t axis = 0; axis < 3; ++axis)
        tuned.mesh[axis] =
            static_cast<int>(parseInteger(io::before(words[(isTableRow ? 5 : 3) + axis], ',')).value_or(0));
    tuned.cutoff = parseReal(words[isTableRow ? 1 : 8]).value_or(0);
    return tuned;
}

/// A number of ranks or threads.
std::optional<int> countAt(const io::Fields& words, std::size_t place) {
    const std::int64_t count = place < words.size() ? parseInteger(words[place]).value_or(0) : 0;
    return count >= 1 && count <= 10'000'000 ? std::optional(static_cast<int>(count)) : std::nullopt;
}

} // namespace

void LogSummary::addLine(std::string_view line) {
    line = trimmed(line);
    if (followsCommandHeading_ && runInputName_.empty())
        addCommandLine(line);
    followsCommandHeading_ = line == "Command line:";
    if (line.empty() || !io::isLetter(line[0])) // most lines of a log are rows of energies
        return;
    if (line.starts_with("R E A L   C Y C L E") ||
        (line.starts_with("Computing:") && line.ends_with("Giga-Cycles")))
        cycles_ = Cycles{};
    if (cycles_)
        addTableRow(line);
    addHardwareLine(line);
    if (const auto tuned = retunedIn(line))
        retuned_ = tuned;
    solvesConstraints_ = solvesConstraints_ || line.ends_with("LINear Constraint Solver") ||
                         line.starts_with("Initializing SHAKE");
}

void LogSummary::addCommandLine(std::string_view line) {
    io::Fields words;
    io::splitWords(line, words);
    const auto valueOf = [&](std::string_view flag) {
        const auto found = std::ranges::find(words, flag);
        return words.end() - found > 1 ? found[1] : std::string_view();
    };
    std::string_view given = valueOf("-s");
    if (given.empty())
        given = valueOf("-deffnm");
    runInputName_ = given.empty() ? "topol" : given.substr(given.rfind('/') + 1);
    if (!runInputName_.ends_with(".tpr"))
        runInputName_ += ".tpr";
}

void LogSummary::addHardwareLine(std::string_view line) {
    const auto holds = [&](std::string_view text) { return line.find(text) != std::string_view::npos; };
    if (line.starts_with("PME tasks will do") ||
        ((line.starts_with("PP:") || line.starts_with("PME:")) && holds("PME:")))
        usesGpu_ = hasMeshOnGpu_ = true;
    else if (line.starts_with("PP tasks will do") || line.starts_with("Mapping of GPU"))
        usesGpu_ = true;
    else if (line.starts_with("PME domain decomposition:"))
        meshRanksAlongX_ = countAt(io::wordsOf(io::after(line, ':')), 0).value_or(1);
    else if (line.starts_with("Started mdrun"))
        hasChosenHardware_ = true;
    else if (line.starts_with("Using ") &&
             (holds(" MPI thread") || holds(" MPI process") || holds(" OpenMP thread"))) {
        // "Using 4 MPI threads", "Using 2 OpenMP threads per tMPI thread", "Using 1 - 2 OpenMP threads".
        const io::Fields words = io::wordsOf(line);
        hasChosenHardware_ = true;
        if (holds(" OpenMP thread"))
            usesThreads_ = usesThreads_ || holds(" OpenMP threads");
        else
            ranks_ = countAt(words, 1);
    }
}

/// "PME mesh *   4   2   5001   12.345   345.678   21.3": ranks, threads, calls, seconds, cycles and share.
void LogSummary::addTableRow(std::string_view line) {
    const io::Fields words = io::wordsOf(line);
    const double cycles = words.size() < 4 ? 0 : parseReal(words[words.size() - 2]).value_or(0);
    if (!cycles_ || cycles <= 0)
        return;
    Cycles& sums = *cycles_;
    const bool isBreakdown = sums.total > 0; // whose heading differs between releases
    if (isBreakdown) {
        if (line.starts_with("PME 3D-FFT") || line.starts_with("PME solve"))
            sums.transforms += cycles;
    } else if (words[0] == "Force" && words.size() == 7) {
        if (parseInteger(words[3]).value_or(0) > 1) // a lone step is mostly set-up
            sums.pairs = cycles;
    } else if (line.starts_with("PME mesh")) {
        sums.mesh = cycles;
    } else if (words[0] == "Total") {
        sums.total = cycles;
    }
}

std::optional<Platform> LogSummary::platform() const {
    if (usesGpu_)
        return Platform::gpu;
    return hasChosenHardware_ || cycles_ ? std::optional(Platform::cpu) : std::nullopt;
}

std::optional<LoggedTimes> LogSummary::times() const {
    const Cycles sums = cycles_.value_or(Cycles{});
    if (usesGpu_ || sums.pairs <= 0 || sums.mesh <= 0 || sums.pairs + sums.mesh > 1.01 * sums.total)
        return std::nullopt;
    const double total = std::max(sums.total, sums.pairs + sums.mesh); // the rows are rounded
    LoggedTimes shares{.pairs = sums.pairs / total, .mesh = sums.mesh / total};
    if (sums.transforms > 0 && sums.transforms < sums.mesh)
        shares.transforms = sums.transforms / total;
    return shares;
}

} // namespace p3m::engines::gromacs
