#include "tests/support/engine_runs.h"

#include "core/support/atomic_file.h"
#include "core/support/number_text.h"

#include <QFile>
#include <QProcess>
#include <QRegularExpression>
#include <QStandardPaths>

#include <algorithm>

namespace p3m::test {
namespace {

std::string lammpsDataOf(const Configuration& charged) {
    std::string text = "Point charges\n\n" + std::to_string(charged.size()) + " atoms\n1 atom types\n" +
                       lammpsBoxOf(charged.cell) + "\nAtoms # charge\n\n";
    for (std::size_t atom = 0; atom < charged.size(); ++atom)
        text += std::to_string(atom + 1) + " 1 " + lammpsChargeAndPlaceOf(charged, atom) + "\n";
    return text;
}

std::string lammpsScriptOf(const LammpsInput& input) {
    std::string script = "units " + input.units + "\natom_style charge\nread_data data\nmass 1 1\n";
    script += "dielectric " + formatExact(input.dielectric) + "\n";
    script += "neighbor " + formatExact(0.15 * input.cutoff) + " bin\nneigh_modify one 20000 page 400000\n";
    script += "pair_style coul/long " + formatExact(input.cutoff) + "\npair_coeff * *\n" + input.lines;
    script += "thermo_style custom step\ntimer full\nrun 0 post no\n"
              "write_dump all custom forces fx fy fz modify sort id format float %.17g\n";
    for (int repeat = 0; repeat < 3 && input.timedSteps > 0; ++repeat)
        script += "run " + std::to_string(input.timedSteps) + " pre no\n";
    return script;
}

/// From the rows "Pair | min | avg | max | %varavg | %CPU | %total" of the timing breakdown.
double leastCpuSeconds(const QString& log, const QString& section) {
    const auto walls = numbersMatching(log, "\n" + section + R"( *\| *(\S+))");
    const auto shares = numbersMatching(log, "\n" + section + R"( *(?:\|[^|]+){4}\| *(\S+))");
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t run = 0; run < walls.size(); ++run)
        least = std::min(least, walls[run] * shares.at(run) / 100);
    return least;
}

} // namespace

bool isInstalled(const QString& program) {
    return !QStandardPaths::findExecutable(program).isEmpty();
}

void EngineFolder::write(const QString& name, const std::string& text) const {
    writeFileAtomically(folder_.filePath(name).toStdString(), text);
}

QString EngineFolder::read(const QString& name) const {
    QFile file(folder_.filePath(name));
    if (!file.open(QIODevice::ReadOnly))
        throw std::runtime_error("The engine wrote no " + name.toStdString());
    return QString::fromUtf8(file.readAll());
}

QString EngineFolder::run(const QString& program, const QStringList& arguments) const {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("OMP_NUM_THREADS", "1");
    // Without these, Open MPI starts a helper daemon and probes for network hardware.
    environment.insert("OMPI_MCA_ess_singleton_isolated", "1");
    environment.insert("OMPI_MCA_pml", "ob1");
    environment.insert("OMPI_MCA_btl", "self");
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder_.path());
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(program, arguments);
    process.closeWriteChannel();
    const bool finished = process.waitForFinished(300'000);
    QString output = QString::fromUtf8(process.readAll());
    if (!finished || process.exitStatus() != QProcess::NormalExit || process.exitCode() != 0)
        throw std::runtime_error((program + " failed:\n" + output.right(1500)).toStdString());
    return output;
}

std::vector<double> numbersMatching(const QString& text, const QString& pattern) {
    std::vector<double> numbers;
    for (const QRegularExpressionMatch& match : QRegularExpression(pattern).globalMatch(text))
        numbers.push_back(requireReal(match.captured(1).toStdString(), "The engine's number"));
    return numbers;
}

std::vector<Vec3> vectorsIn(const QString& text, int skipped) {
    const auto numbers = numbersMatching(text.section('\n', skipped), R"((\S+))");
    std::vector<Vec3> vectors;
    for (std::size_t index = 0; index + 2 < numbers.size(); index += 3)
        vectors.push_back({numbers[index], numbers[index + 1], numbers[index + 2]});
    return vectors;
}

std::string lammpsBoxOf(const Cell& cell) {
    std::string text;
    for (std::size_t axis = 0; axis < 3; ++axis)
        text += formatExact(cell.origin()[axis]) + " " +
                formatExact(cell.origin()[axis] + cell.vector(axis)[axis]) + " " + "xyz"[axis] + "lo " +
                "xyz"[axis] + "hi\n";
    if (!cell.isOrthorhombic())
        text += formatExact(cell.vector(1).x) + " " + formatExact(cell.vector(2).x) + " " +
                formatExact(cell.vector(2).y) + " xy xz yz\n";
    return text;
}

std::string lammpsChargeAndPlaceOf(const Configuration& atoms, std::size_t atom) {
    const Vec3 place = atoms.cell.toCartesian(atoms.cell.toWrappedFractional(atoms.positions[atom]));
    return formatExact(atoms.charges[atom]) + " " + formatExact(place.x) + " " + formatExact(place.y) + " " +
           formatExact(place.z);
}

LoggedMesh loggedMeshIn(const QString& wholeOutput) {
    // For a later and very fine staggered mesh, LAMMPS's estimate can be lost in rounding, and print as nan.
    const QString output = wholeOutput.left(wholeOutput.indexOf("estimated relative force accuracy"));
    LoggedMesh logged{numbersMatching(output, R"(G vector \S+ ?= (\S+))").at(0)};
    for (std::size_t axis = 0; axis < 3; ++axis)
        logged.mesh[axis] = static_cast<int>(
            numbersMatching(output, QString(R"( grid =(?: \d+){%1} (\d+))").arg(axis)).at(0));
    logged.reportedError = numbersMatching(output, R"(absolute RMS force accuracy = (\S+))").at(0);
    return logged;
}

LammpsResult runLammps(const LammpsInput& input) {
    const EngineFolder folder;
    folder.write("data", lammpsDataOf(input.charged));
    folder.write("in", lammpsScriptOf(input));
    const QString log = folder.run("lmp", {"-in", "in", "-log", "none", "-nocite"});

    constexpr int dumpHeaderLines = 9;
    const LoggedMesh logged = loggedMeshIn(log);
    LammpsResult result{vectorsIn(folder.read("forces"), dumpHeaderLines), logged.alpha, logged.mesh};
    if (input.timedSteps > 0) {
        result.pairSeconds = leastCpuSeconds(log, "Pair") / input.timedSteps;
        result.meshSeconds = leastCpuSeconds(log, "Kspace") / input.timedSteps;
    }
    return result;
}

std::vector<UnevenSystem> unevenSystems(const std::filesystem::path& sourceFolder) {
    const auto generated = [](Arrangement arrangement) {
        return SystemSettings{
            .charges = {{1000, 1}, {1000, -1}}, .arrangement = arrangement, .box = CellShape{{40, 40, 40}}};
    };
    const auto trajectory = sourceFolder / "resources/examples/polyelectrolyte/polyelectrolyte.lammpstrj";
    return {{"slab", generated(Arrangement::slab), 1e-4},
            {"clusters", generated(Arrangement::clusters), 1e-4},
            {"polyelectrolyte", {.snapshot = SnapshotSource{trajectory, {}, -1}, .prefactor = 3}, 1e-4}};
}

} // namespace p3m::test
