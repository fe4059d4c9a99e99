#include "core/engines/gromacs/motion.h"
#include "core/engines/gromacs/settings.h"
#include "core/engines/gromacs/tpr.h"
#include "tests/core/engines/run_files.h"
#include "tests/support/mutants.h"

#include <QScopeGuard>

namespace p3m::test {

/// Reading a .tpr file with no GROMACS, against what gmx dump prints of it.
class GromacsTprTest : public QObject {
    Q_OBJECT

    using RunInput = engines::gromacs::RunInput;

    static std::filesystem::path given(const std::string& name) {
        return sourcePath("tests/data/gromacs/" + name);
    }

    static std::string bytesOf(const std::filesystem::path& path) {
        QFile file(path);
        return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
    }

    static RunInput readWithNoProgram(const std::filesystem::path& path) {
        const auto restore = qScopeGuard([programs = qgetenv("PATH")] { qputenv("PATH", programs); });
        qputenv("PATH", given("").c_str());
        return engines::gromacs::readTpr(io::InputFile(path, {}), {});
    }

    static RunInput dumped(const std::filesystem::path& path) {
        return engines::gromacs::readTprThroughGmx(io::InputFile(path, {}), {});
    }

    static Run runIn(const RunInput& input) {
        const Cell cell = input.particles.frame.cell.value_or(Cell());
        Run run = engines::gromacs::runOf(input.parameters, cell);
        engines::gromacs::describeMotion(input.parameters, input.dynamics, cell, run);
        return run;
    }

    /// The dump has six digits.
    static bool isNear(double value, double other) {
        return std::abs(value - other) <= 1e-5 * std::abs(other);
    }

    static void compareAtoms(const RunInput& ours, const RunInput& theirs) {
        const Frame& frame = ours.particles.frame;
        const Frame& other = theirs.particles.frame;
        QVERIFY(std::ranges::equal(frame.charges, other.charges, isNear));
        QVERIFY(std::ranges::equal(ours.dynamics.masses, theirs.dynamics.masses, isNear));
        const auto isNearPlace = [](const Vec3& one, const Vec3& two) {
            return norm(one - two) <= 1e-5 * norm(two);
        };
        QVERIFY(std::ranges::equal(frame.positions, other.positions, isNearPlace));
        for (std::size_t axis = 0; axis < 3; ++axis)
            QVERIFY(isNearPlace(frame.cell->vector(axis), other.cell->vector(axis)));
        QVERIFY(std::ranges::equal(frame.molecules->exclusions, other.molecules->exclusions,
                                   [](const Exclusion& one, const Exclusion& two) {
                                       return one.first == two.first && one.second == two.second &&
                                              isNear(one.keptShare, two.keptShare);
                                   }));
        QVERIFY(std::ranges::equal(frame.molecules->sites, other.molecules->sites, {}, &ChargeSite::atom,
                                   &ChargeSite::atom));
        QVERIFY(ours.dynamics.constraints == theirs.dynamics.constraints);
        QCOMPARE(ours.dynamics.isAtomistic, theirs.dynamics.isAtomistic);
        QCOMPARE(ours.dynamics.temperature, theirs.dynamics.temperature);
        QVERIFY(ours.particles.unmodelled == theirs.particles.unmodelled);
    }

    static void compareRuns(const Run& ours, const Run& theirs) {
        QCOMPARE(describe(ours.method), describe(theirs.method));
        QVERIFY(isNear(ours.alpha, theirs.alpha) && ours.prefactor == theirs.prefactor);
        QVERIFY(ours.epsilon == theirs.epsilon && ours.slab == theirs.slab &&
                ours.potential == theirs.potential);
        QVERIFY(ours.unmodelled == theirs.unmodelled && ours.stepsPerMeshForce == theirs.stepsPerMeshForce);
        QCOMPARE(ours.dynamics.temperature, theirs.dynamics.temperature);
        QCOMPARE(ours.dynamics.timeStep, theirs.dynamics.timeStep);
        QCOMPARE(ours.dynamics.hasBarostat, theirs.dynamics.hasBarostat);
        QCOMPARE(ours.dynamics.hasOtherConstraints, theirs.dynamics.hasOtherConstraints);
        QCOMPARE(ours.deformation.has_value(), theirs.deformation.has_value());
        if (ours.deformation && theirs.deformation)
            QVERIFY(isNear(ours.deformation->finalCell.value_or(Cell()).volume(),
                           theirs.deformation->finalCell.value_or(Cell()).volume()));
    }

    static constexpr std::array runNames{"pulled", "expanded", "swapped"};

private slots:
    void agreesWithTheDump() {
        if (!isInstalled("gmx") || !isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx and gmx_d are not both installed");
        const EngineFolder folder;
        for (const std::string name : {"conf.gro", "index.ndx"})
            folder.write(name.c_str(), bytesOf(given(name)));
        // gmx dump stops at one kind of virtual site, so a plain one stands in for it.
        folder.write("topol.top",
                     edited(bytesOf(given("topol.top")).c_str(), "10 1 2 2 0.05", "10 1 2 1 0.05"));
        for (const std::string name : runNames)
            for (const char* program : {"gmx", "gmx_d"}) {
                folder.write("grompp.mdp", bytesOf(given(name + ".mdp")));
                folder.run(program, {"-nobackup", "grompp", "-n", "-r", "conf.gro", "-maxwarn", "20"});
                const RunInput theirs = dumped(folder.path("topol.tpr"));
                // The second is the same run, from the newest release.
                for (const auto& path : {folder.path("topol.tpr"), given(name + ".tpr")}) {
                    const RunInput ours = readWithNoProgram(path);
                    compareAtoms(ours, theirs);
                    compareRuns(runIn(ours), runIn(theirs));
                }
            }
    }

    void agreesWithItsOwnInput() {
        for (const std::string name : runNames) {
            const OpenedRun text = openRun({given(name + ".mdp"), given("conf.gro"), {given("topol.top")}});
            const RunInput binary = readWithNoProgram(given(name + ".tpr"));
            Run run = runIn(binary);
            run.unmodelled = text.run.unmodelled;
            compareRuns(run, text.run);
            QVERIFY(binary.particles.frame.charges == text.trajectory->readFrame(0).charges);
            QVERIFY(run.dynamics.masses == text.run.dynamics.masses);
            QVERIFY(std::ranges::is_permutation(run.dynamics.constraints, text.run.dynamics.constraints));
            QVERIFY(!run.dynamics.isAtomistic && !text.run.dynamics.isAtomistic);
        }
        const Run pulled = runIn(readWithNoProgram(given("pulled.tpr")));
        QVERIFY(pulled.dynamics.temperature == 310 && pulled.dynamics.timeStep == 2 &&
                pulled.dynamics.hasBarostat);
        QCOMPARE(pulled.dynamics.constraints.size(), 3 * 3 + 2U);
        const Run expanded = runIn(readWithNoProgram(given("expanded.tpr")));
        QCOMPARE(expanded.dynamics.temperature, 350);
        QCOMPARE(expanded.deformation.value_or(Deformation{}).finalCell.value_or(Cell()).volume(),
                 2.6 * 2.6 * 2.9);
        const Run swapped = runIn(readWithNoProgram(given("swapped.tpr")));
        QVERIFY(swapped.dynamics.temperature == 400 && swapped.stepsPerMeshForce == 4);
        QVERIFY(swapped.dynamics.hasOtherConstraints && !swapped.dynamics.hasBarostat);
    }

    void readsTheSamples() {
        P3M_REQUIRE_SAMPLES();
        for (const char* name : {"dummy_2024.tpr", "extra-interactions-2024.tpr"})
            QVERIFY(isSound(readWithNoProgram(samplePath("runs/gromacs") / name).particles.frame));
        const auto older = samplePath("runs/gromacs/2lyz_gmx_2021_double.tpr");
        const RunInput newer = readWithNoProgram(samplePath("runs/gromacs/2lyz_gmx_2023.tpr"));
        QVERIFY(std::ranges::equal(readWithNoProgram(older).particles.frame.charges,
                                   newer.particles.frame.charges, isNear));
        if (!isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed");
        const RunInput theirs = dumped(older);
        compareAtoms(readWithNoProgram(older), theirs);
        compareRuns(runIn(readWithNoProgram(older)), runIn(theirs));
    }

    void takesTheTemperatureOfTheFirstVelocities() {
        if (!isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed");
        const ModelSystem water = threeSiteWater();
        const GromacsFolder folder(water);
        folder.preprocess(
            edited(usualMdpOf(water).c_str(), "continuation = yes", "gen-vel = yes\ngen-temp = 450"), 1);
        P3M_COMPARE_RELATIVE(openRun({folder.path("topol.tpr")}).run.dynamics.temperature.value_or(0), 450,
                             0.02);
        compareAtoms(readWithNoProgram(folder.path("topol.tpr")), dumped(folder.path("topol.tpr")));
    }

    void leavesOtherLayoutsToGromacs() {
        const RunFolder folder;
        const std::string sound = bytesOf(given("pulled.tpr"));
        const std::size_t tag = sound.find("release");
        for (const std::size_t changed : {tag, tag - 13}) { // the last byte of the version is the second
            std::string bytes = sound;
            ++bytes.at(changed);
            const auto path = folder.write("other.tpr", bytes);
            P3M_VERIFY_REFUSED(readWithNoProgram(path), "is not of GROMACS 2020 to 2026");
            if (isInstalled("gmx_d"))
                P3M_VERIFY_REFUSED(openRun({path}), "of a later release. It said: ");
        }
    }

    void refusesEveryFileThatIsCutOff() {
        const RunFolder folder;
        const std::string sound = bytesOf(given("pulled.tpr"));
        for (std::size_t size = sound.size() - 4; size > 37; size -= 37)
            P3M_VERIFY_REFUSED(openRun({folder.write("cut.tpr", sound.substr(0, size))}), "It is cut off");
        QVERIFY(
            readWithNoProgram(folder.write("packed.tpr.gz", packedByGzip(sound))).particles.frame.positions ==
            readWithNoProgram(given("pulled.tpr")).particles.frame.positions);
    }

    void survivesDamagedFiles() {
        const RunFolder folder;
        const auto isReadSoundly = [&](const std::string& bytes) {
            const RunInput input = readWithNoProgram(folder.write("damaged.tpr", bytes));
            const std::size_t count = input.particles.frame.positions.size();
            const Run run = runIn(input);
            return isSound(input.particles.frame) && std::isfinite(run.alpha) &&
                   run.dynamics.masses.size() == count &&
                   std::ranges::all_of(run.dynamics.constraints,
                                       [&](const Bond& pair) { return std::ranges::max(pair) < count; });
        };
        for (const std::string name : runNames) {
            const std::string sound = bytesOf(given(name + ".tpr"));
            const MutantTally tally = tryMutants(sound, {"damaged.tpr"}, isReadSoundly);
            QCOMPARE(tally.fault, "");
            QVERIFY(tally.refused > 0 && tally.read > 0);
            // Most mutants shift all that follows. These leave each field in its place.
            for (std::size_t at = 0; at < sound.size(); at += 13) {
                std::string bytes = sound;
                bytes[at] = std::array{'\x7F', '\xFF', '\x02'}.at(at % 3);
                bool isFine = true;
                const QString refusal = refusalOf([&] { isFine = isReadSoundly(bytes); });
                QVERIFY2(isFine && (refusal.isEmpty() || refusal.contains("damaged.tpr")),
                         qPrintable(refusal));
            }
        }
    }
};

P3M_TEST_SUITE(GromacsTprTest)

} // namespace p3m::test

#include "gromacs_tpr_test.moc"
