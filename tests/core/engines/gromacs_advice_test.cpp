#include "core/system/random.h"
#include "tests/core/engines/run_files.h"

namespace p3m::test {

/// What a GROMACS run tells of its hardware and its motion, and what may be advised for it.
class GromacsAdviceTest : public QObject {
    Q_OBJECT

    static constexpr const char* manyRanks = R"(
Domain decomposition grid 6 x 2 x 1, separate PME ranks 4
PME domain decomposition: 4 x 1 x 1
Using 16 MPI processes
Using 2 OpenMP threads per MPI process

      R E A L   C Y C L E   A N D   T I M E   A C C O U N T I N G

 Activity:              Num   Num      Call    Wall time         Giga-Cycles
                        Ranks Threads  Count      (s)         total sum    %
--------------------------------------------------------------------------------
 Force                    12    2       5001      10.000        480.000  48.0
 PME mesh *                4    2       5001      12.500        200.000  20.0
 PME wait for PP *                                 3.125         50.000   5.0
 Rest                                              5.625        270.000  27.0
--------------------------------------------------------------------------------
 Total                                            15.625       1000.000 100.0
--------------------------------------------------------------------------------
 Breakdown of PME mesh activities
--------------------------------------------------------------------------------
 PME redist. X/F           4    2      10002       1.250         20.000   2.0
 PME spread                4    2       5001       3.125         50.000   5.0
 PME gather                4    2       5001       2.500         40.000   4.0
 PME 3D-FFT                4    2      10002       3.125         50.000   5.0
 PME 3D-FFT Comm.          4    2      10002       1.875         30.000   3.0
 PME solve Elec            4    2       5001       0.625         10.000   1.0
)";

    Run runOfLog(const std::string& end, std::optional<Platform> platform = {}) const {
        return openRun({folder_.write("md.log", smallMdrunLog + end), {}, {}, {.platform = platform}}).run;
    }

    Run runOfMdp(const std::string& lines) const {
        return openRun({folder_.write("run.mdp", "coulombtype = PME\n" + lines)}).run;
    }

    static std::pair<int, int> ordersOf(const Run& run) {
        const EngineLimits limits = adviceLimitsOf(run, Cell::cubic(5));
        return {limits.lowestOrder, limits.highestOrder};
    }

    static EngineInput inputFor(const Run& run, const Method& method, double alpha = 3) {
        return exportTo(Engine::gromacs, {.ensemble = {Cell::cubic(5), {100, 0, 100, 100}, run.prefactor},
                                          .method = method,
                                          .alpha = alpha,
                                          .error = 0.1,
                                          .typicalForce = 100,
                                          .units = UnitSystem::gromacs,
                                          .epsilon = run.epsilon,
                                          .run = std::make_shared<Run>(run)});
    }

    static std::string withEdits(const std::string& text, const std::vector<Edit>& edits) {
        QStringList lines = QString::fromStdString(text).split('\n');
        for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit) {
            const auto at = static_cast<qsizetype>(edit->line - 1);
            lines.remove(at, static_cast<qsizetype>(edit->remove));
            if (!edit->insert.empty())
                lines.insert(at, QString::fromStdString(edit->insert).chopped(1));
        }
        return lines.join('\n').toStdString();
    }

    RunFolder folder_;

private slots:
    void initTestCase() { folder_.writeWater(); }

    void readsTheTableOfCycles() {
        for (const char* heading : {"activities", "computation"}) {
            const Run run = runOfLog(edited(manyRanks, "activities", heading));
            QVERIFY(run.platform == Platform::cpu && run.ranks == 16);
            const LoggedTimes times = run.times.value_or(LoggedTimes{});
            QVERIFY(times.pairs == 0.48 && times.mesh == 0.2 && times.transforms == 0.09);
        }
        QVERIFY(
            !runOfLog("\noptimal pme grid 16 16 14, coulomb cutoff 1.125" + std::string(manyRanks)).times);
        QVERIFY(!runOfLog(manyRanks, Platform::gpu).times);
        const Run unstarted = runOfLog("");
        QVERIFY(!unstarted.platform && !unstarted.ranks && !unstarted.times);
    }

    void readsARealLog() {
        if (!canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
        const ModelSystem water = threeSiteWater();
        const GromacsFolder folder(water);
        folder.forces(edited(usualMdpOf(water).c_str(), "nsteps = 0", "nsteps = 3\ndt = 0.0001") +
                      "tcoupl = v-rescale\ntc-grps = System\ntau-t = 1\nref-t = 330\n");
        const Run run = openRun({folder.path("md.log")}).run;
        QVERIFY(run.platform == Platform::cpu && run.ranks == 1 && run.dynamics.temperature == 330);
        QVERIFY(mentions(run.warnings, "topol.tpr"));
        const auto printed = [&](const QString& row) {
            return numbersMatching(folder.read("md.log"), "\n " + row + "  .* ([\\d.]+)\n").at(0) / 100;
        };
        const LoggedTimes times = run.times.value_or(LoggedTimes{});
        P3M_COMPARE_ABSOLUTE(times.pairs, printed("Force"), 0.01);
        P3M_COMPARE_ABSOLUTE(times.mesh, printed("PME mesh"), 0.01);
        P3M_COMPARE_ABSOLUTE(times.transforms.value_or(0), printed("PME 3D-FFT") + printed("PME solve Elec"),
                             0.02);
    }

    void advisesTheOrdersOfThePlatform() {
        const std::string pairs = "\nPP tasks will do (non-perturbed) short-ranged interactions on the GPU";
        const Run onGpu = runOfLog(pairs + "\nPME tasks will do all aspects on the GPU" + manyRanks);
        QVERIFY(onGpu.platform == Platform::gpu && !onGpu.times && ordersOf(onGpu) == std::pair(4, 4));
        const Run split = runOfLog(pairs + manyRanks);
        QVERIFY(split.platform == Platform::gpu && !split.times && ordersOf(split) == std::pair(4, 5));
        QVERIFY(ordersOf(runOfLog(pairs + manyRanks, Platform::gpu)) == std::pair(4, 4));
        QVERIFY(ordersOf(runOfLog(manyRanks)) == std::pair(4, 5));
        Run unknown = runOfMdp("pme-order = 6\n");
        QVERIFY(ordersOf(unknown) == std::pair(4, 4) && limitsOf(unknown, Cell::cubic(5)).highestOrder == 12);
        QVERIFY(mentions(inputFor(unknown, unknown.method).warnings, "GPU"));
        unknown.platform = Platform::cpu;
        QVERIFY(ordersOf(unknown) == std::pair(4, 5) && inputFor(unknown, unknown.method).warnings.empty());
        QVERIFY(ordersOf(runOfMdp("pme-order = 6\nvdwtype = PME\n")) == std::pair(6, 6));
    }

    void leavesEachThreadedRankItsPlanes() {
        QVERIFY(adviceLimitsOf(runOfLog(manyRanks), Cell::cubic(5)).leastMesh == MeshSize({20, 1, 1}));
        const Run plain = runOfLog(edited(manyRanks, "2 OpenMP threads", "1 OpenMP thread"));
        QVERIFY(adviceLimitsOf(plain, Cell::cubic(5)).leastMesh == MeshSize({1, 1, 1}));
    }

    void keepsTheCutoffThatLennardJonesDemands() {
        for (const std::string type : {"Switch", "Shift", "PME"}) {
            const Run run = runOfMdp("vdwtype = " + type);
            Method longer = run.method;
            longer.cutoff = 1.2;
            P3M_VERIFY_REFUSED(inputFor(run, longer), "use cutoff 1.");
        }
        QVERIFY(adviceLimitsOf(runOfMdp("vdw-modifier = force-switch"), Cell::cubic(5)).longestCutoff > 2);
        const std::string log = edited(smallMdrunLog, "= 0.8", "= 0.9\n   vdw-modifier = Force-switch");
        QCOMPARE(adviceLimitsOf(openRun({folder_.write("md.log", log)}).run, Cell::cubic(5)).longestCutoff,
                 0.9);
    }

    void readsTheMotion() {
        const std::string bath = "tc-grps = A B\nref-t = 300\t323\n";
        QVERIFY(!runOfMdp(bath).dynamics.temperature);
        QCOMPARE(runOfMdp(bath + "gen-vel = yes\ngen-temp = 250").dynamics.temperature, 250);
        QCOMPARE(runOfMdp(bath + "gen-vel = yes\ntcoupl = nose-hoover").dynamics.temperature, 323);
        QCOMPARE(runOfMdp(bath + "integrator = sd\nannealing-temp = 500").dynamics.temperature, 323);
        const Dynamics relaxed =
            runOfMdp(bath + "integrator = steep\ntcoupl = v-rescale\npcoupl = c-rescale").dynamics;
        QVERIFY(relaxed.isMinimisation && !relaxed.hasBarostat && !relaxed.temperature && !relaxed.timeStep);
        const Dynamics plain = runOfMdp("").dynamics;
        QVERIFY(plain.isAtomistic && plain.timeStep == 1 && plain.masses == std::vector(648, 20.0));
        QVERIFY(!runOfMdp("dt = 0.02").dynamics.isAtomistic &&
                !runOfMdp("epsilon-r = 15").dynamics.isAtomistic);
        QCOMPARE(runOfMdp("mts = yes").stepsPerMeshForce, 2);
        QVERIFY(!runOfMdp("deform = 0.1 0 0\nnsteps = -1").deformation.value().finalCell);
    }

    void gromppTakesTheEdits() {
        if (!isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed");
        const GromacsFolder folder({"ions", {Cell::cubic(5), {{1, 1, 1}, {2, 1, 1}}, {1, -1}, {}}, 1, 1});
        Random random(8);
        for (int trial = 0; trial < 8; ++trial) {
            std::string mdp = "; kept\n";
            for (const char* line :
                 {"Fourier_Spacing = 0.15 ; coarse", "fourier-ny = 30", "pme_order=4",
                  "ewald-rtol =", "rcoulomb = 1.0", "verlet-buffer-tolerance = -1\nrlist = 1.1"})
                if (random.below(2) == 0)
                    mdp += std::string(line) + "\n";
            mdp += trial % 4 == 0 ? "vdwtype = Switch\nrvdw-switch = 0.9\n" : "";
            mdp += "coulombtype = pme ; mine"; // and no line break
            folder.write("run.mdp", mdp);
            const Run run =
                openRun({folder.path("run.mdp"), folder.path("conf.gro"), {folder.path("topol.top")}}).run;
            Method method = run.method;
            method.mesh = {28, 30, 32};
            method.order = 4 + trial % 2;
            method.cutoff = std::min(1.25, limitsOf(run, Cell::cubic(5)).longestCutoff);
            const double alpha = random.uniform(2.4, 3);
            const std::string after = withEdits(mdp, inputFor(run, method, alpha).edits);
            QVERIFY2(after.starts_with("; kept\n") && after.ends_with("; mine"), after.c_str());
            folder.preprocess(after);
            const Run taken = openRun({folder.path("topol.tpr")}).run;
            QCOMPARE(describe(taken.method), describe(method));
            P3M_COMPARE_RELATIVE(taken.alpha, alpha, 1e-7);
        }
        QVERIFY(inputFor(runOfLog(""), runOfLog("").method).edits.empty());
    }

    void readsTheTopologyAsGromppDoes() {
        if (!isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed");
        const GromacsFolder folder(
            {"two",
             {Cell::cubic(3), {{1, 1, 1}, {1.1, 1, 1}, {2, 1, 1}, {2.1, 1, 1}}, {1, -1, 1, -1}, {}},
             2,
             1});
        std::filesystem::create_directory(folder.path("parts"));
        folder.write("parts/types.itp", "[ defaults ]\n1 2\n[ atomtypes ]\nX 20 0 A 0.1 0.1\n");
        folder.write("topol.top",
                     "#include \"types.itp\"\n"
                     "[ moleculetype ]\nA 1\n[ atoms ]\n#ifdef WEAK\n1 X 1 MOL X 1 WEAK\n"
                     "#else\n1 X 1 MOL X 1 0.5\n#endif\n2 X 1 MOL HX 1 -0.5 2\n[ bonds ]\n1 2 1 0.1 10\n"
                     "[ moleculetype ]\nB 1\n[ atoms ]\n1 X 1 MOL X 1 1\n2 X 1 MOL X 1 -1\n"
                     "[ bonds ]\n1 2 1 0.1 10\n[ system ]\ntwo\n[ molecules ]\nA 1\nB 1\n");
        const std::string start = "coulombtype = PME\ninclude = -I" + folder.path("parts").string() + "\n";
        const std::string coupled = "couple-moltype = B\ncouple-lambda0 = vdw\ninit-lambda = 0\n";
        for (const std::string& lines : {coupled + "constraints = all-bonds", coupled + "free-energy = yes",
                                         std::string("define = -DWEAK=0.25\nconstraints = h-bonds")}) {
            folder.preprocess(start + lines + "\n", 5);
            const OpenedRun ours = openRun({folder.path("grompp.mdp")});
            const OpenedRun theirs = openRun({folder.path("topol.tpr")});
            QVERIFY(mentions(ours.run.warnings, "topol.top"));
            QVERIFY2(ours.trajectory->readFrame(0).charges == theirs.trajectory->readFrame(0).charges,
                     lines.c_str());
            QVERIFY(ours.run.dynamics.masses == theirs.run.dynamics.masses);
            QVERIFY(ours.run.dynamics.constraints == theirs.run.dynamics.constraints);
        }
        // grompp has written out every key that it knows.
        const RunSource echo{folder.path("mdout.mdp"), folder.path("conf.gro"), {folder.path("topol.top")}};
        QVERIFY(!mentions(openRun(echo).run.warnings, "unknown"));
    }
};

P3M_TEST_SUITE(GromacsAdviceTest)

} // namespace p3m::test

#include "gromacs_advice_test.moc"
