#include "core/engines/lammps/log_reports.h"

#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// Warnings may stand among its lines, and an indented command may follow them.
bool continuesReport(std::string_view line) {
    return line.starts_with("WARNING") ||
           (line[0] <= ' ' && !isCommandName(io::wordsOf(line).empty() ? "" : io::wordsOf(line)[0]));
}

std::optional<int> rankCountIn(std::string_view word) {
    const auto count = parseInteger(word);
    return count && *count > 0 && *count <= 100'000'000 ? std::optional(static_cast<int>(*count))
                                                        : std::nullopt;
}

/// The last number of "Pair | 0.1 | 0.1 | 0.1 | 0.0 | 19.00", or of "Pair time (%) = 0.1 (19.00)", as a
/// share.
std::optional<double> shareAtEndOf(std::string_view line) {
    if (line.ends_with(')'))
        line.remove_suffix(1);
    const auto percent = parseReal(line.substr(line.find_last_of("|(") + 1));
    return percent && *percent > 0 && *percent <= 100 ? std::optional(*percent / 100) : std::nullopt;
}

} // namespace

bool startsSumReport(std::string_view line) {
    return (line.starts_with("PPPM") || line.starts_with("Ewald")) &&
           line.find(" initialization") != std::string_view::npos;
}

std::optional<MeshChoice> readSumReport(io::TextReader& text) {
    const bool hasMesh = text.line().starts_with("PPPM");
    MeshChoice choice;
    while (text.nextFilledLine() && continuesReport(text.line())) {
        std::string_view name = trimmed(io::before(text.line(), '='));
        if (name.starts_with("Coulomb ")) // of pppm/disp
            name.remove_prefix(8);
        const std::string_view value = trimmed(io::after(text.line(), '='));
        const auto whole = [&](std::string_view field, int highest, const std::string& what) {
            const std::int64_t number = text.integer(field, what);
            if (number < 2 || number > highest)
                text.fail(what + " from 2 to " + std::to_string(highest), field);
            return static_cast<int>(number);
        };
        if (name.starts_with("G vector")) {
            choice.alpha = text.number(hasMesh ? value : io::before(value, ','), "a number for α");
            if (choice.alpha < limits::smallestMagnitude || choice.alpha > limits::largestMagnitude)
                text.fail("a positive α", value);
        } else if (name == "grid") {
            const io::Fields counts = io::wordsOf(value);
            if (counts.size() != 3)
                text.fail("three mesh counts");
            for (std::size_t axis = 0; axis < 3; ++axis)
                choice.mesh[axis] = whole(counts[axis], limits::meshPerAxis, "a mesh count");
        } else if (name == "stencil order") {
            choice.order = whole(value, 7, "an order");
        } else if (name == "estimated absolute RMS force accuracy") {
            choice.reportedError = io::numberIn(value);
        }
    }
    text.unread();
    return choice.alpha > 0 && (!hasMesh || (choice.mesh[0] > 0 && choice.order > 0)) ? std::optional(choice)
                                                                                      : std::nullopt;
}

void takeSummaryLine(std::string_view line, LoggedRun& run) {
    const io::Fields words = io::wordsOf(line);
    if (words.size() < 3)
        return;
    const bool isRow = words[1] == "|" || words[1] == "time";
    // Loop time of T on R procs for S steps with N atoms. R counts threads too, so it is the last resort.
    if (line.starts_with("Loop time of") && words.size() > 5) {
        run.ranks = run.ranks ? run.ranks : rankCountIn(words[5]);

    } else if (words.size() > 6 && words[1] == "CPU" && words[5] == "MPI") {
        run.ranks = rankCountIn(words[4]);
    } else if (const auto share = isRow ? shareAtEndOf(line) : std::nullopt) {
        if (words[0] == "Pair")
            run.times = LoggedTimes{.pairs = *share};
        else if (run.times && (words[0] == "Kspace" || words[0] == "Kspce"))
            run.times->mesh = *share;
        else if (run.times && words[0] == "FFT")
            run.times->transforms = *share * run.times->mesh;
    }
}

std::optional<int> releaseOfBanner(std::string_view line) {
    constexpr std::string_view months = "JanFebMarAprMayJunJulAugSepOctNovDec";
    const Words words = splitCommand(io::before(io::after(line, '('), ')'));
    if (!line.starts_with("LAMMPS (") || words.size() < 3)
        return std::nullopt;
    const std::int64_t day = parseInteger(words[0]).value_or(0);
    const std::size_t month = months.find(words[1].substr(0, 3));
    const std::int64_t year = parseInteger(words[2].substr(0, 4)).value_or(0);
    if (day < 1 || day > 31 || month == std::string_view::npos || year < 2000)
        return std::nullopt;
    return static_cast<int>(10'000 * year + day) + 100 * static_cast<int>(month / 3 + 1);
}

std::optional<int> ranksOfGrid(const Words& words) {
    if (words.size() < 7 || words[1] != "by" || words[3] != "by" || words.back() != "grid" ||
        words[words.size() - 2] != "processor")
        return std::nullopt;
    double ranks = 1;
    for (const std::size_t at : {0, 2, 4})
        ranks *= rankCountIn(words[at]).value_or(0);
    return ranks > 0 && ranks <= 1e8 ? std::optional(static_cast<int>(ranks)) : std::nullopt;
}

std::optional<Platform> platformPrinting(std::string_view line) {
    constexpr auto signs = std::to_array<std::pair<std::string_view, Platform>>(
        {{"KOKKOS mode", Platform::kokkos},
         {"PPPM Kokkos", Platform::kokkos},
         {"- Using acceleration for", Platform::gpu},
         {"Using Intel Package", Platform::intel},
         {"Using INTEL Package", Platform::intel},
         {"using multi-threaded neighbor list", Platform::openmp},
         {"Last active /omp style", Platform::openmp}});
    for (const auto& [start, platform] : signs)
        if (line.starts_with(start))
            return platform;
    return std::nullopt;
}

} // namespace p3m::engines::lammps
