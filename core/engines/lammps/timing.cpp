// Each of two to four rounds gives every setting three short runs. A round's time is the median CPU time of
// the three, and the fastest round counts. Settings with one cutoff share one time for their pairs, so that
// its noise does not choose the mesh.
#include "core/engines/lammps/timing.h"

#include "core/engines/lammps/program.h"
#include "core/engines/writing.h"
#include "core/io/input/text_reader.h"
#include "core/support/atomic_file.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"
#include "core/support/temporary_folder.h"

#include <algorithm>
#include <cmath>

namespace p3m::engines::lammps {
namespace {

/// Lengths are scaled to make the longest cutoff 10. In any units, the pair list's skin and the inner end of
/// the erfc table then lie where they do in a usual run in Å.
constexpr double scaledCutoff = 10;
constexpr double pairListSkin = 2;

/// The input for one trial. Bonds and charge sites are left out: they add the same time to every entrant.
class TrialInput {
public:
    explicit TrialInput(const TimeTrial& trial) : trial_(trial) {
        const auto [shortest, longest] = std::ranges::minmax(
            trial.entrants, {}, [](const TimeTrial::Entrant& entrant) { return entrant.method.cutoff; });
        scale_ = scaledCutoff / longest.method.cutoff;
        lennardJonesCutoff_ = scale_ * shortest.method.cutoff;
        const CellShape shape = trial.configuration.cell.shape();
        box_ = Cell(CellShape{scale_ * shape.edges, shape.angles});
    }

    std::string data() const {
        const Configuration& system = trial_.configuration;
        std::string text = "Point charges\n\n" + std::to_string(system.size()) + " atoms\n1 atom types\n";
        text += "0 " + number(box_.vector(0).x) + " xlo xhi\n0 " + number(box_.vector(1).y) + " ylo yhi\n0 " +
                number(box_.vector(2).z) + " zlo zhi\n";
        if (system.cell.hasTiltFactors())
            text += number(box_.vector(1).x) + " " + number(box_.vector(2).x) + " " +
                    number(box_.vector(2).y) + " xy xz yz\n";
        text += "\nAtoms\n\n";
        const double largestCharge =
            std::abs(std::ranges::max(system.charges, {}, [](double charge) { return std::abs(charge); }));
        for (std::size_t index = 0; index < system.size(); ++index) {
            const Vec3 place = box_.toCartesian(system.cell.toWrappedFractional(system.positions[index]));
            text += std::to_string(index + 1) + " 1";
            for (const double value : {system.charges[index] / largestCharge, place.x, place.y, place.z})
                text += " " + number(value);
            text += "\n";
        }
        return text;
    }

    std::string script() const {
        std::string text = "units real\natom_style charge\n";
        if (trial_.configuration.cell.hasTiltFactors())
            text += "box tilt large\n";
        text += "read_data data\nmass 1 1\nneighbor " + number(pairListSkin) + " bin\n";
        text += "neigh_modify once yes one " + std::to_string(mostNeighbours()) + " page " +
                std::to_string(10 * mostNeighbours()) + "\nthermo_style custom step\ntimer full\n";
        // With these, the last step of a continued run would also sum the energy and the virial.
        text += "uncompute thermo_pe\nuncompute thermo_press\n";
        for (int round = 0; round < trial_.rounds; ++round)
            for (const TimeTrial::Entrant& entrant : trial_.entrants)
                text += turnOf(entrant);
        return text;
    }

private:
    /// Of one atom: every image of every other that could be in reach.
    int mostNeighbours() const {
        auto count = static_cast<double>(trial_.configuration.size());
        for (std::size_t axis = 0; axis < 3; ++axis)
            count *= std::ceil(2 * (scaledCutoff + pairListSkin) / box_.width(axis));
        return static_cast<int>(std::clamp(count, 1e4, 1e6));
    }

    /// A slab's mesh is timed as a periodic one with the same points.
    std::string turnOf(const TimeTrial::Entrant& entrant) const {
        const Method& method = entrant.method;
        std::string text = "pair_style lj/cut/coul/long " + number(lennardJonesCutoff_) + " " +
                           number(scale_ * method.cutoff) + "\npair_coeff * * 0.1 1\n";
        text += std::string("kspace_style ") + (method.interlaced ? "pppm/stagger" : "pppm") + " 1e-4\n";
        text += "kspace_modify gewald " + number(entrant.alpha / scale_) + " mesh " +
                joined(method.mesh, " ") + " order " + std::to_string(method.order) + " diff " +
                std::string(nameOf(method.scheme)) + "\n";
        for (std::size_t run = 0; run < TimeTrial::runsInTurn; ++run)
            text += "run " + std::to_string(entrant.steps) + (run == 0 ? "\n" : " pre no\n");
        return text;
    }

    const TimeTrial& trial_;
    double scale_ = 1;
    double lennardJonesCutoff_ = 0;
    Cell box_;
};

/// From a row "Pair | min | avg | max | %varavg | %CPU | %total" of the table that follows a run.
std::optional<double> cpuSecondsIn(std::string_view line, std::string_view section) {
    const auto columns = splitAt(line, '|');
    if (columns.size() != 7 || trimmed(columns[0]) != section)
        return std::nullopt;
    const auto elapsed = parseReal(trimmed(columns[1]));
    const auto percent = parseReal(trimmed(columns[5]));
    if (!elapsed || !percent)
        return std::nullopt;
    // A coarse clock may count no CPU time at all in a short run.
    return *percent > 0 ? *elapsed * *percent / 100 : *elapsed;
}

} // namespace

std::vector<StepTime> timeRuns(const std::filesystem::path& folder, std::size_t expected, const Job& job) {
    const auto program = findLammps();
    if (!program)
        throw InputError("Timing needs LAMMPS, but none of lmp, lmp_serial and lmp_mpi is on the PATH.");
    const ProgramCall call = lammpsCallIn(*program, folder);
    std::vector<StepTime> runs;
    double pairSeconds = 0;
    std::string complaint;
    Process process(call, job);
    while (const auto line = process.nextLine()) {
        if (line->starts_with("ERROR") && complaint.empty())
            complaint = *line;
        pairSeconds = cpuSecondsIn(*line, "Pair").value_or(pairSeconds);
        if (const auto meshSeconds = cpuSecondsIn(*line, "Kspace")) {
            runs.push_back({pairSeconds, *meshSeconds});
            job.report(std::min(1.0, static_cast<double>(runs.size()) / static_cast<double>(expected)),
                       "Timing in LAMMPS");
        }
    }
    const ProcessEnd end = process.finish();
    if (end.succeeded() && runs.size() == expected)
        return runs;
    if (complaint.empty())
        complaint = trimmed(end.errors);
    throw InputError(
        call.program.string() + " did not time the settings. " +
        (complaint.empty() ? "It gave no cause." : "It said: " + io::printable(complaint.substr(0, 400))));
}

std::vector<StepTime> timeSteps(const TimeTrial& trial, const Job& job) {
    job.report(0, "Timing in LAMMPS");
    const TemporaryFolder folder;
    const TrialInput input(trial);
    writeFileAtomically(folder.path() / "data", input.data());
    writeFileAtomically(folder.path() / "in", input.script());
    const std::size_t entrants = trial.entrants.size();
    const std::size_t runs = static_cast<std::size_t>(trial.rounds) * entrants * TimeTrial::runsInTurn;
    std::vector<StepTime> times = leastOfTurns(timeRuns(folder.path(), runs, job), entrants);
    for (std::size_t entrant = 0; entrant < entrants; ++entrant) {
        times[entrant].pairs /= trial.entrants[entrant].steps;
        times[entrant].mesh /= trial.entrants[entrant].steps;
    }
    return times;
}

} // namespace p3m::engines::lammps
