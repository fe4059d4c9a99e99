#include "tests/support/model_runs.h"

#include "core/measure/validation.h"
#include "core/support/number_text.h"

#include <QFile>
#include <QRegularExpression>
#include <QStandardPaths>
#include <QSysInfo>

#include <algorithm>

namespace p3m::test {
namespace {

std::string pythonVector(const Vec3& vector) {
    return "openmm.Vec3(" + formatExact(vector.x) + ", " + formatExact(vector.y) + ", " +
           formatExact(vector.z) + ")";
}

/// Python that defines the model's numbers.
std::string pythonModelOf(const ModelSystem& system) {
    const Configuration& atoms = system.configuration;
    std::string text = "import itertools, openmm\nbox = [";
    for (std::size_t axis = 0; axis < 3; ++axis)
        text += pythonVector(atoms.cell.vector(axis)) + ", ";
    text += "]\nplaces, charges = zip(*[\n";
    for (std::size_t index = 0; index < atoms.size(); ++index)
        text +=
            "(" + pythonVector(atoms.positions[index]) + ", " + formatExact(atoms.charges[index]) + "),\n";
    return text + "])\nsize, cutoff, share, weight = " + std::to_string(system.moleculeSize) + ", " +
           formatExact(system.cutoff) + ", " + formatExact(system.shareOfEnds.value_or(0)) + ", " +
           formatExact(system.siteWeight.value_or(0)) + "\n";
}

constexpr const char* openMmFunctions = R"(
def build():
    system, nb = openmm.System(), openmm.NonbondedForce()
    system.setDefaultPeriodicBoxVectors(*box)
    for charge in charges:
        system.addParticle(1)
        nb.addParticle(charge, 1, 0)
    for start in range(0, len(charges), size):
        for i, j in itertools.combinations(range(start, start + size), 2):
            nb.addException(i, j, share * charges[i] * charges[j] if j == i + 3 else 0, 1, 0)
        if weight:
            system.setParticleMass(start + 3, 0)
            site = openmm.ThreeParticleAverageSite(start, start + 1, start + 2, 1 - 2 * weight, weight, weight)
            system.setVirtualSite(start + 3, site)
    nb.setNonbondedMethod(nb.PME)
    nb.setCutoffDistance(cutoff)
    system.addForce(openmm.CMMotionRemover())
    system.addForce(nb)
    return system, nb

def evaluate(system, nb, variant):
    platform = openmm.Platform.getPlatformByName('Reference')
    context = openmm.Context(system, openmm.VerletIntegrator(0.001), platform)
    context.setPositions(list(places))
    state = context.getState(getForces=True, getPositions=True)
    forces = state.getForces()
    texts = {'system%d.xml': openmm.XmlSerializer.serialize(system),
             'state%d.xml': openmm.XmlSerializer.serialize(state),
             'parameters%d': '%r %d %d %d' % tuple(nb.getPMEParametersInContext(context)),
             'forces%d': ''.join('%r %r %r\n' % tuple(force) for force in forces.value_in_unit(forces.unit))}
    for name, text in texts.items():
        with open(name % variant, 'w') as out:
            out.write(text)

)";

} // namespace

bool mdrunNeedsEmulator() {
    QFile processor("/proc/cpuinfo");
    return QSysInfo::currentCpuArchitecture() == "x86_64" && processor.open(QIODevice::ReadOnly) &&
           !processor.readAll().contains("rdtscp");
}

void runMdrun(const EngineFolder& folder, const QStringList& options) {
    const QStringList mdrun = QStringList{"-nobackup", "mdrun", "-nt", "1"} + options;
    if (mdrunNeedsEmulator())
        folder.run("qemu-x86_64",
                   QStringList{"-cpu", "max", QStandardPaths::findExecutable("gmx_d")} + mdrun);
    else
        folder.run("gmx_d", mdrun);
}

bool canRunGromacs() {
    return isInstalled("gmx_d") && (!mdrunNeedsEmulator() || isInstalled("qemu-x86_64"));
}

bool canRunOpenMm() {
    static const bool found =
        isInstalled(systemPython) &&
        EngineFolder()
            .run(systemPython, {"-c", "import importlib.util as u; print(u.find_spec('openmm') is not None)"})
            .contains("True");
    return found;
}

std::string groFileOf(const Configuration& configuration) {
    QString text = QString("model\n%1\n").arg(configuration.size());
    int serial = 0;
    for (const Vec3& place : configuration.positions)
        text += QString::asprintf("%5d%-5s%5s%5d%10.5f%10.5f%10.5f\n", 1, "MOL", "X", ++serial % 100000,
                                  place.x, place.y, place.z);
    const Cell& cell = configuration.cell;
    for (const double entry : {cell.vector(0).x, cell.vector(1).y, cell.vector(2).z, 0.0, 0.0,
                               cell.vector(1).x, 0.0, cell.vector(2).x, cell.vector(2).y})
        text += QString::asprintf(" %.5f", entry);
    return text.toStdString() + "\n";
}

std::string gromacsTopologyOf(const ModelSystem& system) {
    const std::vector<double>& charges = system.configuration.charges;
    const auto size = static_cast<std::ptrdiff_t>(system.moleculeSize);
    std::string text = "[ defaults ]\n1 2 yes 1 " + formatExact(system.shareOfEnds.value_or(1)) +
                       "\n[ atomtypes ]\nX 20 0 A 0 0\nM 0 0 V 0 0\n";
    std::string molecules;
    std::vector<std::vector<double>> types;
    for (auto start = charges.begin(); start != charges.end(); start += size) {
        const std::vector<double> own(start, start + size);
        const auto type = std::ranges::find(types, own);
        const std::string name = "MOL" + std::to_string(type - types.begin());
        molecules += name + " 1\n";
        if (type != types.end())
            continue;
        types.push_back(own);
        text += "[ moleculetype ]\n" + name + " 3\n[ atoms ]\n";
        for (std::size_t atom = 0; atom < own.size(); ++atom)
            text += std::to_string(atom + 1) + (system.isVirtual(atom) ? " M" : " X") + " 1 MOL X 1 " +
                    formatExact(own[atom]) + "\n";
        text += "[ bonds ]\n"; // of type 5, which excludes and has no force
        for (std::size_t atom = 1; atom < own.size(); ++atom)
            text += std::to_string(atom) + " " + std::to_string(atom + 1) + " 5\n";
        if (system.shareOfEnds)
            text += "[ pairs ]\n1 4 1\n";
        if (const auto weight = system.siteWeight)
            text +=
                "[ virtual_sites3 ]\n4 1 2 3 1 " + formatExact(*weight) + " " + formatExact(*weight) + "\n";
    }
    return text + "[ system ]\nmodel\n[ molecules ]\n" + molecules;
}

GromacsFolder::GromacsFolder(const ModelSystem& system) {
    write("conf.gro", groFileOf(system.configuration));
    write("topol.top", gromacsTopologyOf(system));
}

void GromacsFolder::preprocess(const std::string& mdp, int allowedWarnings) const {
    write("grompp.mdp", mdp);
    run("gmx_d", {"-nobackup", "grompp", "-maxwarn", QString::number(allowedWarnings)});
}

std::vector<Vec3> GromacsFolder::forces(const std::string& mdp, int allowedWarnings) const {
    preprocess(mdp, allowedWarnings);
    runMdrun(*this, {"-notunepme", "-noconfout"});
    // The dump has six digits. Its messages go elsewhere, or they would fall into the middle of a line.
    run("sh", {"-c", "gmx_d dump -f traj.trr > forces"});
    static const QRegularExpression row(R"( f\[ *\d+\]=\{([^,]+),([^,]+),([^}]+)\})");
    std::vector<Vec3> found;
    for (const QRegularExpressionMatch& match : row.globalMatch(read("forces")))
        found.push_back(
            {match.captured(1).toDouble(), match.captured(2).toDouble(), match.captured(3).toDouble()});
    return found;
}

std::string usualMdpOf(const ModelSystem& system) {
    const std::string cutoff = formatExact(system.cutoff);
    return "nsteps = 0\nnstxout = 1\nnstfout = 1\ncontinuation = yes\ncoulombtype = PME\nrcoulomb = " +
           cutoff + "\nrvdw = " + cutoff + "\n";
}

std::string tightMdpOf(const ModelSystem& system) {
    return usualMdpOf(system) + "ewald-rtol = 2e-8\nfourierspacing = 0.04\npme-order = 8\n";
}

std::vector<std::vector<Vec3>> openMmForces(const EngineFolder& folder, const ModelSystem& system,
                                            const std::vector<std::string>& variants) {
    std::string script = pythonModelOf(system) + openMmFunctions;
    for (std::size_t index = 0; index < variants.size(); ++index)
        script += "system, nb = build()\n" + variants[index] + "\nevaluate(system, nb, " +
                  std::to_string(index) + ")\n";
    folder.write("run.py", script);
    folder.run(systemPython, {"run.py"});
    std::vector<std::vector<Vec3>> forces(variants.size());
    for (std::size_t index = 0; index < variants.size(); ++index)
        forces[index] = vectorsIn(folder.read(QString("forces%1").arg(index)));
    return forces;
}

std::string tightOpenMmOf(const ModelSystem& system) {
    return "nb.setPMEParameters(" + formatExact(3.7 / system.cutoff) + ", 80, 80, 80)";
}

Reference referenceOf(const OpenedRun& opened) {
    const Frame frame = opened.trajectory->readFrame(0);
    return computeReference(
        {frame.cell.value_or(Cell()), frame.positions, frame.charges, frame.ids, frame.molecules},
        {opened.run.prefactor, opened.run.epsilon});
}

double measuredError(const Reference& reference, const Method& method, double alpha) {
    return measureErrors(reference, method, std::array{alpha}).front().total.value;
}

ExportRequest requestFor(const Run& run, const Reference& reference, const Method& method, double alpha) {
    return {.ensemble = {reference.charged.cell, sumsOf(reference.charged.charges), run.prefactor},
            .method = method,
            .alpha = alpha,
            .error = measuredError(reference, method, alpha),
            .errorIsMeasured = true,
            .typicalForce = reference.nonbondedForce.value_or(reference.rmsForce),
            .units = UnitSystem::gromacs,
            .epsilon = run.epsilon,
            .run = std::make_shared<Run>(run)};
}

std::string pastedInto(const std::string& text, const EngineInput& input) {
    std::string kept;
    std::size_t number = 0;
    for (const std::string_view line : splitAt(text, '\n'))
        if (std::ranges::find(input.replaces, ++number, &InputLine::number) == input.replaces.end())
            kept += std::string(line) + "\n";
    return kept + input.lines;
}

} // namespace p3m::test
