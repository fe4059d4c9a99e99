// What a whole script does, stage by stage.
#include "core/engines/run_reader.h"
#include "core/system/charges.h"
#include "tests/core/engines/run_files.h"
#include "tests/support/lammps_systems.h"

namespace p3m::test {

class LammpsStagesTest : public QObject {
    Q_OBJECT

    /// Four lines, for 24 atoms of water.
    static constexpr const char* start =
        "units real\natom_style full\nread_data data\npair_style coul/long 5\n";
    static constexpr const char* mesh = "kspace_style pppm 1e-4\n";

    OpenedRun open(const std::string& lines, const RunOptions& options = {},
                   const std::string& snapshot = {}) const {
        folder_.write("in", start + lines + "\n");
        return openRun({folder_.path("in"),
                        snapshot.empty() ? std::filesystem::path() : folder_.path(snapshot.c_str()),
                        {},
                        options});
    }
    Run runOf(const std::string& lines, const RunOptions& options = {}) const {
        return open(mesh + lines, options).run;
    }

    template <class Value>
    std::vector<Value> each(const std::string& lines, Value Stage::*member) const {
        std::vector<Value> values;
        for (const Stage& stage : runOf(lines).stages)
            values.push_back(stage.*member);
        return values;
    }
    using Indices = std::vector<std::size_t>;

    /// "ik", with " ad" and " stagger" where the limits have them.
    static QString schemesOf(const EngineLimits& limits) {
        return QString("ik") + (limits.schemes.size() > 1 ? " ad" : "") +
               (limits.canInterlace ? " stagger" : "");
    }

    EngineFolder folder_;

private slots:
    void initTestCase() { folder_.write("data", spceWater(2).data); }

    void tellsWhichStagesAreAlike() {
        const std::string lines =
            "run 1\nrun 2\nkspace_modify order 4\nrun 1\nreplicate 2 1 1\nrun 1\n"
            "kspace_style pppm 1e-5\nfix 1 all npt temp 300 300 9 iso 1 1 99\nrun 1\nrun 1\nrun 1\n"
            "kspace_style none\nrun 1";
        QCOMPARE(each(lines, &Stage::firstOfLines), Indices({0, 0, 0, 0, 4, 4, 4}));
        QCOMPARE(each(lines, &Stage::firstAlike), Indices({0, 0, 2, 3, 4, 5, 5}));
        QCOMPARE(each(lines, &Stage::firstOfSystem), Indices({0, 0, 0, 3, 3, 3, 3}));
        QCOMPARE(each(lines, &Stage::followsBarostat),
                 std::vector<bool>({false, false, false, false, false, true, true}));
        const Run last = runOf(lines, {.stage = -1});
        QVERIFY(last.stage == 6 && last.accuracy == "pppm 1e-5" && !last.stages[2].changedBy);
        QCOMPARE(last.stages[6].changedBy, std::optional(InputLine{"in", 10, "replicate 2 1 1"}));
        P3M_VERIFY_REFUSED(runOf(lines, {.stage = 7}), "its stages are 0 to 6");
        QCOMPARE(each("run 1\npair_style coul/long 6\nrun 1", &Stage::changedBy)[1],
                 std::optional(InputLine{"in", 7, "pair_style coul/long 6"}));
        QCOMPARE(each("run 1\nclear\n" + std::string(start) + mesh + "run 1", &Stage::firstOfSystem),
                 Indices({0, 0}));
    }

    void unrollsLoops() {
        const std::string nested =
            "variable a index 3 4\nlabel outer\nvariable b loop 2 4\nlabel inner\n"
            "kspace_modify order $a\nrun $b\nif '$b == 3' then 'jump SELF out'\nnext b\njump SELF inner\n"
            "label out\nvariable b delete\nnext a\njump in outer\nrun 1";
        QCOMPARE(each(nested, &Stage::firstAlike), Indices({0, 0, 2, 2, 2}));
        QCOMPARE(runOf(nested, {.stage = 2}).method.order, 4);
        QCOMPARE(runOf(nested, {.variables = {{"a", "6"}}}).stages.size(), 3U);
    }

    void marksWhatCannotBeFollowed() {
        const std::map<std::string, QString> cases{
            {"run 9 every 3 NULL", "line 7: the pieces of a run"},
            {"label a\nrun 1\njump SELF a", "no more than 200 runs"},
            {"label a\njump SELF a", "more rounds than the limit"},
            {"label a\nif '$(pe) < 0' then 'jump SELF a'", "which branch"},
            {"include absent", "line 7: its file cannot be read"},
            {"delete_atoms group all\nrun 1", "line 7: which atoms there are"},
            {"change_box all x scale $(pe)\nrun 1", "line 7: a formula uses"},
            {"group r region r\nset group r charge 1\nrun 1", "line 7: a group of the style"},
            {"fix 1 all gcmc 1 1 1 1 1 300 0 1\nrun 1\nrun 1", "line 7: this fix adds"},
            {"fix 1 all deform 1 x wiggle 1 9\nrun 1\nrun 1", "line 7: the box that this leads to"},
            {"kspace_modify order 9\nrun 1", "line 7: expected a whole number"},
            {"replicate 999 999 999\nrun 1", "line 7: this makes"}};
        for (const auto& faulty : cases) {
            const Run run = runOf("run 1\n" + faulty.first);
            const Stage& last = run.stages.back();
            QVERIFY2(!run.stages[0].whyUnknown && last.whyUnknown && last.firstOfLines == 0,
                     faulty.first.c_str());
            QVERIFY(run.stages.size() <= 202);
            QVERIFY2(QString::fromStdString(last.whyUnknown.value_or("")).contains(faulty.second),
                     faulty.first.c_str());
            if (last.isRun)
                P3M_VERIFY_REFUSED(runOf("run 1\n" + faulty.first, {.stage = -1}), faulty.second);
        }
    }

    void followsBoxesAndChoicesAsLammpsDoes() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        // No fix moves the atoms, so they are just where the commands put them.
        const std::vector<std::string> steps{
            "",
            "replicate 2 1 2",
            "set type 1 charge -0.5\nset atom 30 charge 1",
            "change_box all x scale 1.3 y volume z volume remap",
            "lattice sc 2\nchange_box all y delta -1 2 remap z final -1 $(lz/2+3)",
            "fix d all deform 1 x erate 0.01 y vel 0.1 z volume units box\ntimestep 2",
            "timestep 1",
            "fix d all deform 7 x trate 0.02 y scale 1.2 z final 0 9",
            "unfix d\nkspace_modify order 4",
            std::string("change_box all triclinic\nchange_box all xy final 1 xz delta 2 remap units box\n") +
                "kspace_style pppm 1e-3",
            "fix d all deform 1 xy erate 0.01 yz delta 1 z scale 1.1 units box",
            "unfix d"};
        std::string lines = std::string("pair_coeff * *\n") + mesh;
        for (std::size_t step = 0; step < steps.size(); ++step)
            lines += steps[step] + "\nwrite_dump all custom dump" + std::to_string(step) +
                     " id q x y z modify sort id format float %.12g\nrun 10\n";
        folder_.write(
            "plain",
            QString(start)
                    .replace("read_data", "bond_style zero nocoeff\nangle_style zero nocoeff\nread_data")
                    .toStdString() +
                lines);
        folder_.run("lmp", {"-in", "plain", "-log", "log", "-nocite"});
        std::optional<Cell> announced;
        for (std::int64_t stage = 0; stage < std::ssize(steps); ++stage) {
            const Frame theirs = openTrajectory(folder_.path("dump" + QString::number(stage)))->readFrame(0);
            const Cell cell = theirs.cell.value_or(Cell());
            const auto compareBox = [&](const Cell& ours) {
                for (std::size_t axis = 0; axis < 3; ++axis)
                    P3M_COMPARE_ABSOLUTE(norm(ours.vector(axis) - cell.vector(axis)) +
                                             norm(ours.origin() - cell.origin()),
                                         0, 1e-8);
            };
            if (announced)
                compareBox(*announced);
            const Run logged = openRun({folder_.path("log"), {}, {}, {.stage = stage}}).run;
            for (const std::string snapshot : {"", "dump0"}) {
                const OpenedRun ours = open(lines, {.stage = stage}, snapshot);
                const Frame frame = ours.trajectory->readFrame(0);
                QCOMPARE(ours.run.method, logged.method);
                P3M_COMPARE_RELATIVE(ours.run.alpha, logged.alpha, 1e-6);
                compareBox(frame.cell.value_or(Cell()));
                QCOMPARE(frame.charges.size(), theirs.charges.size());
                P3M_COMPARE_ABSOLUTE(sumsOf(frame.charges).squares, sumsOf(theirs.charges).squares, 1e-9);
                // With a snapshot, molecules that the box cuts are joined, so their copies are numbered
                // otherwise.
                for (std::size_t atom = 0; snapshot.empty() && stage < 4 && atom < frame.positions.size();
                     ++atom)
                    for (std::size_t axis = 0; axis < 3; ++axis)
                        P3M_COMPARE_ABSOLUTE(
                            std::remainder(
                                dot(frame.positions[atom] - theirs.positions[atom], cell.reciprocal(axis)),
                                1.0),
                            0, 1e-8);
                announced = ours.run.deformation ? ours.run.deformation->finalCell : std::nullopt;
                QCOMPARE(announced.has_value(), (stage >= 5 && stage <= 7) || stage == 10);
            }
            QVERIFY(logged.platform == Platform::cpu && logged.ranks == 1 &&
                    logged.stages.size() == steps.size());
            QVERIFY(logged.times && logged.times->mesh > 0 && logged.times->mesh + logged.times->pairs <= 1);
        }
    }

    void keepsTheMeshOfARunWithoutSetUp() {
        const std::string lines = "fix 1 all deform 1 x scale 3\nrun 9\nunfix 1\nrun 9 pre no\nrun 9";
        QCOMPARE(runOf(lines, {.stage = 1}).method, runOf(lines).method);
        QVERIFY(runOf(lines, {.stage = 2}).method.mesh[0] > runOf(lines).method.mesh[0]);
    }

    void readsHowTheAtomsMove() {
        const std::string lines = "mass 1 16\nmass 2* 1.008\nfix r all box/relax iso 0\nminimize 0 0 1 "
                                  "1\nvelocity all create 250 1\n"
                                  "fix s all shake 1e-4 9 0 m 1.0 a 1\nrun 1\ntimestep 2\nfix 1 all langevin "
                                  "400 300 9 1\nfix 2 all press/berendsen x 1 1 9\n"
                                  "run 1\nunfix 1\ngroup one molecule 1\nfix s one rattle 1e-4 9 0 b "
                                  "1\nrun_style respa 3 2 4 pair 2 kspace 3\nrun 1";
        const auto dynamics = [&](int stage) { return runOf(lines, {.stage = stage}).dynamics; };
        QVERIFY(dynamics(0).isMinimisation && dynamics(0).hasBarostat && !dynamics(0).temperature);
        QVERIFY(dynamics(1).temperature == 250 && !dynamics(1).hasBarostat && dynamics(1).timeStep == 1);
        QVERIFY(dynamics(1).constraints.size() == 24 && dynamics(1).constraints.back() == Bond({22, 23}));
        QVERIFY(dynamics(2).temperature == 400 && dynamics(2).hasBarostat && dynamics(2).timeStep == 2);
        QVERIFY(dynamics(2).masses.size() == 24 && dynamics(2).masses[3] == 16 &&
                dynamics(2).masses[4] == 1.008);
        QVERIFY(dynamics(3).temperature == 300 && dynamics(3).timeStep == 0.5 && dynamics(3).isAtomistic);
        QCOMPARE(dynamics(3).constraints, std::vector<Bond>({{0, 1}, {0, 2}}));
        const Run respa = runOf(lines, {.stage = 3});
        QVERIFY(respa.stepsPerMeshForce == 4 && mentions(respa.unmodelled, "respa"));
        QVERIFY(runOf("fix 1 all rigid/nvt/small molecule temp 9 9 1\nrun 1").dynamics.hasOtherConstraints);
        QVERIFY(!runOf("fix 1 all drude C D\nrun 1").dynamics.isAtomistic);
        QVERIFY(mentions(runOf("compute 1 all fep 300 atom charge 1 v_q\nrun 1").unmodelled, "compute fep"));
    }

    void offersAFrameThatTheScriptHasWritten() {
        folder_.write("after", "atoms");
        const auto offered = [&](const std::string& lines) { return runOf(lines).laterFrame; };
        QCOMPARE(offered("run 9\nwrite_data after\nwrite_data absent").value_or(LaterFrame()).path,
                 folder_.path("after"));
        QVERIFY(offered("dump 1 all atom 9 after\nrun 9").value_or(LaterFrame()).isTrajectory);
        for (const char* lines :
             {"write_data after\nrun 9", "run 0\nwrite_data after", "run 9\nwrite_data data",
              "run 9\nreplicate 2 1 1\nwrite_data after", "dump 1 all custom 9 after id q\nrun 9"})
            QVERIFY2(!offered(lines), lines);
    }

    void advisesOnlyWhatAllStagesBear() {
        const std::map<std::string, std::array<QString, 2>> cases{
            // what LAMMPS takes, and what is advised
            {"run 1", {"ik ad stagger", "ik ad stagger"}},
            {"compute 1 all group/group all kspace yes", {"ik", "ik"}},
            {"compute 1 all group/group all kspace no\nrun 1", {"ik ad stagger", "ik ad stagger"}},
            {"kspace_style pppm 1e-4\ncompute 1 all group/group all kspace yes\nrun 1",
             {"ik ad stagger", "ik ad stagger"}},
            {"fix 1 all nph iso 1 1 9\nrun 1", {"ik ad stagger", "ik"}},
            {"fix 1 all deform 1 x scale 2\nrun 1", {"ik ad stagger", "ik"}},
            {"fix 1 all widom 1 1 1 1 300\nrun 1", {"ik ad stagger", "ik ad"}},
            {"replicate 1 1 2\nrun 1", {"ik ad stagger", "ik stagger"}},
            {"include absent", {"ik ad stagger", "ik"}}};
        for (const auto& [lines, expected] : cases) {
            const Run run = runOf("run 1\n" + lines, {.platform = Platform::cpu});
            QCOMPARE(schemesOf(limitsOf(run, Cell())) + " for " + lines.c_str(),
                     expected[0] + " for " + lines.c_str());
            QCOMPARE(schemesOf(adviceLimitsOf(run, Cell())) + " for " + lines.c_str(),
                     expected[1] + " for " + lines.c_str());
        }
        QCOMPARE(adviceLimitsOf(runOf("kspace_modify overlap no order 4\nrun 1"), Cell()).highestOrder, 4);
        QCOMPARE(limitsOf(runOf("kspace_modify minorder 4\nrun 1"), Cell()).lowestOrder, 4);
        QCOMPARE(adviceLimitsOf(runOf("run 1\nkspace_style ewald 1e-4\nrun 1"), Cell()).longestCutoff, 5.0);
        const EngineLimits slab = adviceLimitsOf(
            runOf("change_box all boundary p p f\nkspace_modify slab 3\nrun 1\nfix 1 all nph x 1 1 9\nrun 1"),
            Cell());
        QVERIFY(slab.lowestSlabFactor == 3 && slab.highestSlabFactor == 3);
    }

    void readsThePlatform() {
        const std::map<std::string, std::pair<std::optional<Platform>, QString>> cases{
            {"", {std::nullopt, "ik"}},
            {"package kokkos neigh half", {Platform::kokkos, "ik"}},
            {"fix 1 all nve/kk/host", {Platform::kokkos, "ik"}},
            {"suffix gpu\npackage omp 2", {Platform::gpu, "ik"}},
            {"suffix hybrid intel omp", {Platform::intel, "ik ad"}},
            {"pair_style coul/long/omp 5", {Platform::openmp, "ik ad"}}};
        for (const auto& [lines, expected] : cases) {
            Run run = runOf(lines + "\nrun 1");
            QCOMPARE(run.platform, expected.first);
            QCOMPARE(schemesOf(adviceLimitsOf(run, Cell())), expected.second);
            QCOMPARE(run.method.order, run.platform == Platform::intel ? 7 : 5);
            run.platform = Platform::cpu;
            QCOMPARE(schemesOf(adviceLimitsOf(run, Cell())), "ik ad stagger");
        }
        QCOMPARE(runOf("suffix gpu\nrun 1", {.platform = Platform::intel}).method.order, 7);
    }
};

P3M_TEST_SUITE(LammpsStagesTest)

} // namespace p3m::test

#include "lammps_stages_test.moc"
