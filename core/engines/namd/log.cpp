#include "core/engines/namd/log.h"

#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::namd {
namespace {

struct LoggedKeyword {
    std::string_view label;
    std::string_view name;
    std::string_view value = {}; ///< where the label is the whole line
};

constexpr auto loggedKeywords = std::to_array<LoggedKeyword>({
    {"PARTICLE MESH EWALD (PME) ACTIVE", "pme", "on"},
    {"PME TOLERANCE", "pmetolerance"},
    {"PME EWALD COEFFICIENT", "pmeewaldcoefficient"},
    {"PME INTERPOLATION ORDER", "pmeinterporder"},
    {"PME MAXIMUM GRID SPACING", "pmegridspacing"},
    {"FULL ELECTROSTATIC EVALUATION FREQUENCY", "fullelectfrequency"},
    {"SWITCHING OFF", "cutoff"},
    {"CUTOFF", "cutoff"},
    {"DIELECTRIC", "dielectric"},
    {"EXCLUDE NONE", "exclude", "none"},
    {"EXCLUDE ONETWO", "exclude", "1-2"},
    {"EXCLUDE ONETHREE", "exclude", "1-3"},
    {"EXCLUDE ONE-FOUR", "exclude", "1-4"},
    {"EXCLUDE SCALED ONE-FOUR", "exclude", "scaled1-4"},
    {"1-4 ELECTROSTATICS SCALED BY", "1-4scaling"},
    {"1-4 SCALE FACTOR", "1-4scaling"},
    {"PERIODIC CELL BASIS 1", "cellbasisvector1"},
    {"PERIODIC CELL BASIS 2", "cellbasisvector2"},
    {"PERIODIC CELL BASIS 3", "cellbasisvector3"},
    {"PERIODIC CELL CENTER", "cellorigin"},
    {"EXTENDED SYSTEM FILE", "extendedsystem"},
    {"OUTPUT FILENAME", "outputname"},
    {"STRUCTURE FILE", "structure"},
    {"COORDINATE PDB", "coordinates"},
    {"BINARY COORDINATES", "bincoordinates"},
    {"Using AMBER format force field!", "amber", "on"},
    {"Using GROMACS format force field!", "gromacs", "on"},
    {"AMBER PARM FILE", "parmfile"},
    {"AMBER COORDINATE FILE", "ambercoor"},
    {"TIMESTEP", "timestep"},
    {"RIGID BONDS TO HYDROGEN :", "rigidbonds"},
    {"FIXED ATOMS ACTIVE", "fixedatoms", "on"},
    {"INITIAL TEMPERATURE", "temperature"},
    {"LANGEVIN DYNAMICS ACTIVE", "langevin", "on"},
    {"LANGEVIN TEMPERATURE", "langevintemp"},
    {"TEMPERATURE COUPLING ACTIVE", "tcouple", "on"},
    {"COUPLING TEMPERATURE", "tcoupletemp"},
    {"STOCHASTIC RESCALING ACTIVE", "stochrescale", "on"},
    {"STOCHASTIC RESCALING TEMPERATURE", "stochrescaletemp"},
    {"LOWE-ANDERSEN DYNAMICS ACTIVE", "loweandersen", "on"},
    {"LOWE-ANDERSEN TEMPERATURE", "loweandersentemp"},
    {"VELOCITY RESCALE TEMP", "rescaletemp"},
    {"VELOCITY REASSIGNMENT TEMP", "reassigntemp"},
    {"VELOCITY REASSIGNMENT HOLD", "reassignhold"},
    {"LANGEVIN PISTON PRESSURE CONTROL ACTIVE", "langevinpiston", "on"},
    {"BERENDSEN PRESSURE COUPLING ACTIVE", "berendsenpressure", "on"},
    {"MONTE CARLO PRESSURE CONTROL ACTIVE", "montecarlopressure", "on"},
    {"CONJUGATE GRADIENT MINIMIZATION ACTIVE", "minimization", "on"},
    {"ALCHEMICAL FEP ON", "alch", "on"},
    {"THERMODYNAMIC INTEGRATION (TI) ON", "alch", "on"},
    {"DRUDE MODEL DUAL THERMOSTAT IS ACTIVE", "drude", "on"},
    {"QM FORCES ACTIVE", "qmforces", "on"},
    {"Minimizing for", "minimize"},
    {"Running for", "run"},
});

/// What follows the label, whose blanks stand for any number of them. Empty if the line starts otherwise.
std::optional<std::string_view> afterLabel(std::string_view line, std::string_view label) {
    for (line = trimmed(line); !label.empty(); label = io::after(label, ' ')) {
        const std::string_view word = io::before(label, ' ');
        if (line.substr(0, line.find_first_of(" \t")) != word)
            return std::nullopt;
        line = trimmed(line.substr(word.size()));
    }
    return line;
}

/// "Info: NAMD 3.0.1 for Linux-x86_64-multicore".
bool isBanner(std::string_view line) {
    const auto rest = afterLabel(line, "Info: NAMD");
    return rest && afterLabel(rest->substr(std::min(rest->size(), rest->find_first_of(" \t"))), "for");
}

void readInformation(std::string_view text, const InputLine& line, Log& log) {
    const auto add = [&](std::string_view name, std::string_view value) {
        if (log.keywords.find(name) == nullptr)
            log.keywords.all.push_back({std::string(name), std::string(value), {line}});
    };
    for (const auto& [label, name, value] : loggedKeywords)
        if (const auto rest = afterLabel(text, label); rest && rest->empty() != value.empty())
            return add(name, value.empty() ? *rest : value);
    io::Fields words;
    io::splitWords(text, words);
    if (afterLabel(text, "PME GRID DIMENSIONS") && words.size() == 6)
        for (std::size_t axis = 0; axis < 3; ++axis)
            add(std::string("pmegridsize") + "xyz"[axis], words[3 + axis]);
    else if (const auto name = afterLabel(text, "Configuration file is"); name && log.configuration.empty())
        log.configuration = *name;
    else if (afterLabel(text, "Running on") && words.size() > 3 && words[3] == "processors,")
        log.ranks =
            static_cast<int>(std::clamp<std::int64_t>(io::integerIn(words[2]).value_or(1), 1, 10'000'000));
    else if (words.size() == 2 && words[1] == "ATOMS" && !log.atoms)
        log.atoms = io::integerIn(words[0]);
}

} // namespace

bool isLog(const io::InputFile& file) {
    return std::ranges::any_of(file.headLines(), isBanner);
}

Log readLog(const io::InputFile& file, const Job& job) {
    Log log{{.file = io::printable(file.name()), .files = {file.path()}}};
    io::Stream stream(file, job, {}, "Reading");
    io::TextReader reader(stream);
    bool hasBanner = false;
    for (std::size_t number = 1; reader.nextLine() && reader.lineIsEnded(); ++number) {
        const std::string_view line = trimmed(reader.line());
        if (!line.starts_with("Info:") && !line.starts_with("TCL:"))
            continue;
        if (isBanner(line)) {
            if (std::exchange(hasBanner, true)) // another run's output follows
                break;
            log.isOnGpu =
                line.find("CUDA") != std::string_view::npos || line.find("HIP") != std::string_view::npos;
        }
        // A script may print anything after "TCL:", but NAMD says there when it runs or minimises.
        const std::string_view text = io::after(line, ':');
        if (line.starts_with("Info:") || afterLabel(text, "Running for") ||
            afterLabel(text, "Minimizing for"))
            readInformation(text, {file.name(), number, std::string(line)}, log);
    }
    const auto has = [&](const char* name) { return log.keywords.find(name) != nullptr; };
    const bool namesPositions =
        has("coordinates") || has("ambercoor") || has("bincoordinates") || has("gromacs");
    if (!namesPositions ||
        (has("pme") && !(has("pmeewaldcoefficient") && has("pmeinterporder") && has("pmegridsizez"))))
        throw InputError(
            log.keywords.file +
            " lacks some of the settings that NAMD prints at its start. Give the configuration file.");
    return log;
}

} // namespace p3m::engines::namd
