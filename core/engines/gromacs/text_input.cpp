#include "core/engines/gromacs/text_input.h"

#include "core/engines/gromacs/known_keys.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::gromacs {
namespace {

constexpr std::string_view listingHeading = "Input Parameters:";

std::size_t lineNumberOf(const io::TextReader& reader) {
    return static_cast<std::size_t>(reader.lineStart().line + 1);
}

} // namespace

bool isMdp(const io::InputFile& file) {
    if (file.extension() == ".mdp")
        return file.head().empty() || !file.headLines().empty(); // it is not binary
    bool hasOwnKey = false;
    for (const std::string_view line : file.headLines()) {
        const std::string_view content = trimmed(io::before(line, ';'));
        if (!content.empty() && content.find('=') == std::string_view::npos)
            return false;
        hasOwnKey =
            hasOwnKey || io::isOneOf(plainSpelling(io::before(content, '=')), {"coulombtype", "rcoulomb"});
    }
    return hasOwnKey;
}

TextInput readMdp(const io::InputFile& file, const Job& job) {
    io::Stream stream(file, job);
    io::TextReader reader(stream);
    TextInput input{Parameters(file.name(), true)};
    while (reader.nextFilledLine())
        input.parameters.addInputLine(reader.line(), lineNumberOf(reader));
    if (file.bytes().endsEarly())
        reader.failAtEnd("more gzip data");
    if (const auto warning = warningOnUnknownKeys(input.parameters))
        input.warnings.push_back(*warning);
    return input;
}

bool isMdrunLog(const io::InputFile& file) {
    return std::ranges::any_of(file.headLines(), [](std::string_view line) {
        line = trimmed(line);
        return line == listingHeading ||
               (line.starts_with(":-)") && line.find("mdrun") != std::string_view::npos);
    });
}

TextInput readMdrunLog(const io::InputFile& file, const Job& job) {
    io::Stream stream(file, job, {}, "Reading");
    io::TextReader reader(stream);
    TextInput input{Parameters(file.name(), false)};
    LogSummary& summary = input.log.emplace();
    do {
        reader.requireLine("mdrun's list of input parameters");
        summary.addLine(reader.line());
    } while (trimmed(reader.line()) != listingHeading);

    while (!trimmed(reader.line()).starts_with("grpopts:")) {
        reader.requireLine("the rest of the input parameters");
        input.parameters.addListedLine(reader.line(), lineNumberOf(reader));
    }
    // A listing leaves nothing to a default.
    for (const std::string_view key : {"coulombtype", "rcoulomb", "ewald-rtol", "pme-order", "epsilon-r"})
        if (!input.parameters.has(key))
            input.parameters.fail(key, "a value");

    bool isListing = true;
    bool hasMoreRuns = false;
    while (!hasMoreRuns && reader.nextLine()) {
        isListing = isListing && reader.line().find(':') != std::string_view::npos;
        if (isListing)
            input.parameters.addListedLine(reader.line(), lineNumberOf(reader));
        summary.addLine(reader.line());
        hasMoreRuns = reader.line() == listingHeading;
    }
    const MeshSize given{input.parameters.integer("fourier-nx", 0, 0, 1 << 20),
                         input.parameters.integer("fourier-ny", 0, 0, 1 << 20),
                         input.parameters.integer("fourier-nz", 0, 0, 1 << 20)};
    if (const std::optional<Method>& tuned = summary.retuned(); tuned && tuned->mesh != given) {
        input.isRetuned = true;
        input.warnings.push_back(
            "mdrun retuned this run to mesh " + formatMeshSize(tuned->mesh) + " and cutoff " +
            formatNumber(tuned->cutoff, 4) +
            " nm, which keeps its accuracy. The settings here are those that it started from.");
    }
    if (hasMoreRuns)
        input.warnings.push_back(file.name() + " holds more than one run. This is the first.");
    return input;
}

} // namespace p3m::engines::gromacs
