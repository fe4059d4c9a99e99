#include "core/engines/amber/mdout.h"
#include "core/engines/amber/mesh_choice.h"
#include "core/mesh/assignment.h"
#include "core/mesh/influence.h"
#include "core/system/random.h"
#include "tests/core/engines/angstrom_runs.h"

#include <numbers>

namespace p3m::test {

class AmberRunsTest : public QObject {
    Q_OBJECT

    OpenedRun open(const std::string& mdin, std::optional<Platform> platform = {}) const {
        return openRun({.path = folder_.write("run.in", mdin), .runOptions = {.platform = platform}});
    }
    OpenedRun openWith(const std::string& control, const std::string& ewald = "") const {
        return open("title\n &cntrl " + control + " /\n &ewald " + ewald + " /\n");
    }

    RunFolder folder_;

private slots:
    void initTestCase() { writeSmallAtoms(folder_); }

    // Amber multiplies the inverse squared B-spline modulus of each axis by λ², with λ = γ_P/γ_2P.
    void hasAmbersInfluenceFunction() {
        constexpr double pi = std::numbers::pi;
        const Cell cell(CellShape{{20, 22, 25}, {80, 95, 110}});
        Random random(1);
        for (int trial = 0; trial < 50; ++trial) {
            const Method method =
                nearestAccepted(Engine::amber, {{16, 20, 15}, trial % 2 == 0 ? 4 : 6, 8}, cell);
            std::array<int, 3> mode{};
            Vec3 wave;
            double factor = 1;
            for (std::size_t axis = 0; axis < 3; ++axis) {
                mode[axis] = (trial % 3 == 0 ? -1 : 1) * (1 + static_cast<int>(random.below(7)));
                wave += 2 * pi * mode[axis] * cell.reciprocal(axis);
                const double x = 1.0 * mode[axis] / method.mesh[axis];
                double modulus = 0;
                double single = 0;
                double twice = 0;
                for (int j = -50; j <= 50; ++j) {
                    modulus += assignmentFunction(method.order, j) * std::cos(2 * pi * j * x);
                    single += std::pow(x / (x + j), method.order);
                    twice += std::pow(x / (x + j), 2 * method.order);
                }
                factor *= squared(single / twice / modulus);
            }
            const double expected =
                factor * 4 * pi * std::exp(-squaredNorm(wave) / (4 * 0.25)) / squaredNorm(wave);
            P3M_COMPARE_RELATIVE(influenceAt(cell, method, 0.5, mode), expected, 1e-6);
        }
    }

    void readsAnMdinAndItsMdoutAlike() {
        const OpenedRun input = open(smallMdin, Platform::cpu);
        const OpenedRun log = openRun({folder_.write("run.out", smallMdout)});
        for (const OpenedRun* const opened : {&input, &log}) {
            const Run& run = opened->run;
            QCOMPARE(run.engine, Engine::amber);
            QVERIFY(
                run.method ==
                Method({{24, 24, 27}, 4, 9, Scheme::spme, false, Influence::lammps, MeshOrigin::cellCentre}));
            P3M_COMPARE_RELATIVE(std::erfc(9 * run.alpha) / 9, 1e-6, 1e-12);
            P3M_COMPARE_RELATIVE(run.prefactor, 332.05221729, 1e-14);
            QCOMPARE(run.dynamics.temperature, std::optional(310.0));
            QCOMPARE(run.dynamics.timeStep, std::optional(2.0));
            QVERIFY(run.dynamics.hasBarostat && !run.dynamics.isMinimisation &&
                    !run.dynamics.hasOtherConstraints);
            QCOMPARE(run.dynamics.constraints, (std::vector<Bond>{{0, 1}, {0, 2}, {1, 2}, {3, 4}, {5, 6}}));
            QCOMPARE(run.dynamics.masses.at(4), 12.01);
            QCOMPARE(run.meshLines.size(), 2U);
            QVERIFY(mentions(run.warnings, "small.parm7") && mentions(run.warnings, "small.rst7"));
            QCOMPARE(opened->trajectory->units(), UnitSystem::real);
        }
        QCOMPARE(log.run.ranks, std::optional(4));
        QCOMPARE(log.run.platform, std::optional(Platform::cpu));
        QVERIFY(log.run.times && log.run.times->pairs == 0.6 && log.run.times->mesh == 0.2 &&
                log.run.times->transforms == 0.1);
    }

    void offersTheRestartFileThatALogHasWritten() {
        const auto log = folder_.write("run.out", edited(smallMdout, "|   PARM", "| RESTRT: end\n|   PARM"));
        QVERIFY(!openRun({log}).run.laterFrame);
        const auto restart = folder_.write("end", smallInpcrd);
        QCOMPARE(openRun({log}).run.laterFrame.value().path, restart);
        QVERIFY(!openRun({log, restart}).run.laterFrame);
    }

    void followsTheDefaultsAndTheProgram() {
        const Run plain = openWith("").run;
        P3M_COMPARE_ABSOLUTE(plain.alpha, 0.348639, 5e-7);
        QCOMPARE(plain.method.mesh, (MeshSize{24, 24, 28}));
        QVERIFY(!plain.platform && !plain.dynamics.temperature &&
                mentions(plain.warnings, "sander would take 20,24,25"));
        QCOMPARE(open("&cntrl /\n", Platform::cpu).run.method.mesh, (MeshSize{24, 24, 27}));
        QCOMPARE(openWith("cut=9, es_cutoff=7").run.method.cutoff, 7.0);
        QCOMPARE(openWith("", "dsum_tol=1e-8, ew_coeff=.3").run.alpha, 0.3);
        QCOMPARE(openWith("ntc=3").run.dynamics.constraints.size(), 6U);
        QVERIFY(openWith("ntc=2, noshakemask=':1'").run.dynamics.hasOtherConstraints);
        QVERIFY(openWith("imin=1").run.dynamics.isMinimisation);
        QCOMPARE(openWith("nrespa=2").run.stepsPerMeshForce, 2);
        QVERIFY(mentions(openWith("icfe=1").run.unmodelled, "icfe"));
        QVERIFY(mentions(openWith("", "nfft_1=32").run.warnings, "line 3: nfft_1"));
    }

    void removesOnlyASmallNetCharge() {
        for (const auto& [last, net] : {std::pair{"1.91334150E+00", 0.0}, {"3.64446000E+00", 0.1}}) {
            const auto topology =
                folder_.write("charged", edited(smallPrmtop, "  1.82223000E+00", QString("  ") + last));
            const OpenedRun opened = openRun({folder_.write("run.in", smallMdin), {}, {topology}});
            P3M_COMPARE_ABSOLUTE(sumsOf(atomsOfRun(opened).charges).net, net, 1e-12);
        }
    }

    void refusesWhatItCannotRead() {
        for (const char* const setting : {"ntb=0", "igb=5", "ips=2"})
            P3M_VERIFY_REFUSED(openWith(setting), QString("run.in, line 2: ") + setting);
        for (const char* const setting : {"use_pme=0", "ew_type=1"})
            P3M_VERIFY_REFUSED(openWith("", setting), QString("run.in, line 3: ") + setting);
        P3M_VERIFY_REFUSED(openWith("", "eedmeth=4"), "eedmeth");
        P3M_VERIFY_REFUSED(openWith("cut=8,5"), "one number for cut");
        P3M_VERIFY_REFUSED(openWith("cut=$CUT"), "one number for cut");
        P3M_VERIFY_REFUSED(openWith("cut=-8"), "must be positive");
        P3M_VERIFY_REFUSED(openWith("cut=4000"), "past the limit");
        P3M_VERIFY_REFUSED(openWith("ntx=1, # cut=12"), "starts with !");
        P3M_VERIFY_REFUSED(openWith("ntx=1,\u00A0cut=12"), "plain letters");
        P3M_VERIFY_REFUSED(openWith("nfft1=32"), "belongs in &ewald");
        P3M_VERIFY_REFUSED(openWith("", "dsum_tol=1"), "no α");
        P3M_VERIFY_REFUSED(open("t\n &cntrl cut=9\n &ewald order=6 /\n"),
                           "line 3: expected the end of &cntrl");
        P3M_VERIFY_REFUSED(open("t\n &cntrl cut=9 / &ewald order=6 /\n"), "a line of its own");
        P3M_VERIFY_REFUSED(open("t\n &cntrl cut=1"), "has no end");
        const std::string log = smallMdout;
        P3M_VERIFY_REFUSED(openRun({folder_.write("run.out", log.substr(0, log.find("0.34883") + 4))}),
                           "ends before");
        P3M_VERIFY_REFUSED(
            openRun({folder_.write("run.out", edited(smallMdout, "      7 NTYPES", "      8 NTYPES"))}),
            "ran 8 atoms");
    }

    void asksWhereFilesAreMissingOrSeveral() {
        const RunFolder folder;
        const auto mdin = folder.write("run.in", smallMdin);
        QCOMPARE(lackOf({mdin}), std::optional(Need::charges));
        folder.write("prmtop", smallPrmtop);
        folder.write("gromacs.top", "[ system ]\n");
        QCOMPARE(lackOf({mdin}), std::optional(Need::positions));
        const auto first = folder.write("a.rst7", smallInpcrd);
        folder.write("b.inpcrd", smallInpcrd);
        P3M_VERIFY_REFUSED(openRun({mdin}), "a.rst7 and b.inpcrd. Give one as --snapshot");
        QCOMPARE(lackOf({mdin, first}), std::nullopt);
    }

    void editsGiveTheSettingAndKeepTheRest() {
        for (const char* const mdin :
             {smallMdin, "title\n &cntrl cut=9,\n /\n", "title\n &cntrl cut=9 /\nGroup\n"}) {
            const OpenedRun opened = open(mdin);
            Method method = opened.run.method;
            method.mesh = {32, 36, 40};
            method.order = 6;
            const EngineInput input = exportedFor(opened, method, 0.3712);
            QVERIFY(mentions(input.warnings, "have not been run"));
            const std::string pasted = withEditsTo("run.in", mdin, input.edits);
            const Run after = open(pasted).run;
            QVERIFY(after.method == method && after.alpha == 0.3712);
            QCOMPARE(after.dynamics.temperature, opened.run.dynamics.temperature);
            QCOMPARE(mentions({pasted}, "skinnb=1.0"), mentions({mdin}, "skinnb"));
            QVERIFY(!mentions({pasted}, "dsum_tol"));
            P3M_VERIFY_REFUSED(exportedFor(opened, method, 0.8), "from 0.1 to 0.7");
        }
    }

    void aLogEditsOnlyTheMdinThatItRan() {
        const auto editsWith = [&](const std::string& mdin) {
            folder_.write("run.in", mdin);
            const OpenedRun opened = openRun({folder_.write("run.out", smallMdout)});
            return exportedFor(opened, opened.run.method, 0.35).edits.size();
        };
        QCOMPARE(editsWith(smallMdin), 1U);
        QCOMPARE(editsWith(edited(smallMdin, "9.0", "8.0")), 0U);
    }

    void advisesOnlyWhatRunsOnThePlatform() {
        const Cell cell = Cell::cubic(30);
        QCOMPARE(adviceLimitsOf(open(smallMdin).run, cell).highestOrder, 4);
        QVERIFY(adviceLimitsOf(open(smallMdin, Platform::cpu).run, cell).highestOrder > 4);
        using namespace engines::amber;
        for (int points = 1; points <= 512; ++points) {
            const int count = nextAcceptedMeshCount(Engine::amber, points, 4);
            for (const Program program : {Program::sander, Program::pmemd, Program::pmemdCuda})
                QVERIFY(count >= points && takesMesh(program, {count, count, count}));
        }
    }

    void givesThePrintedEnergies() {
        P3M_REQUIRE_SAMPLES();
        const auto verify = [](const OpenedRun& opened, std::int64_t frame, double energy, double error,
                               int terms) {
            const RunFigures figures = figuresOf(opened, frame);
            P3M_COMPARE_ABSOLUTE(figures.energy, energy, terms * 5e-5); // each term is rounded
            if (error > 0)
                P3M_COMPARE_ABSOLUTE(figures.forceError, error, 5e-6);
        };
        verify(openRun({samplePath("runs/amber/alanine/01_Min.out")}), 0, -5502.6684 + 48.9355, 0.01026, 2);
        verify(openRun({samplePath("runs/amber/alanine/02_Heat.out")}), 0, -9931.8105 + 46.0732, 0.01036, 2);
        verify(openRun({samplePath("runs/amber/tip4p/mdout.tip4p.save")}), 0, -2511.3511, 0.01976, 1);
        const OpenedRun octahedron =
            openRun({folder_.write("run.in", "t\n &cntrl /\n &ewald nfft1=48, nfft2=45, nfft3=45 /\n"),
                     samplePath("runs/amber/tz2/force.nc.save"),
                     {samplePath("runs/amber/tz2/tz2.truncoct.parm7")}});
        QCOMPARE(meshChosenBy(engines::amber::Program::sander, atomsOfRun(octahedron).cell),
                 octahedron.run.method.mesh);
        verify(octahedron, 0, -21563.5670 + 665.9690, 0.00972, 2);
        verify(octahedron, 1, -21457.2687 + 655.7783, 0, 2);
    }

    void choosesTheMeshesOfTheLogs() {
        P3M_REQUIRE_SAMPLES();
        using namespace engines::amber;
        for (const auto& [name, program] :
             {std::pair{"alanine/01_Min.out", Program::sander},
              {"logs/out.0.save", Program::sander},
              {"logs/eq1.out", Program::pmemd},
              {"logs/ti-0.00.out.bz2", Program::pmemdCuda},
              {"logs/high_and_wrong_number_of_mbar_windows.out.bz2", Program::pmemdCuda}}) {
            const Mdout log = readMdout(io::InputFile(samplePath("runs/amber") / name, {}), {});
            const Cell cell(CellShape{
                {*log.printed.real("box_x"), *log.printed.real("box_y"), *log.printed.real("box_z")}});
            QCOMPARE(meshChosenBy(program, cell),
                     (MeshSize{*log.printed.integer("nfft1"), *log.printed.integer("nfft2"),
                               *log.printed.integer("nfft3")}));
            QCOMPARE(log.isOnGpu, program == Program::pmemdCuda);
        }
        P3M_COMPARE_RELATIVE(openRun({samplePath("runs/amber/alanine/02_Heat.out")}).run.times.value().mesh,
                             32.19 / 147.26, 1e-12);
        P3M_VERIFY_REFUSED(openRun({samplePath("runs/amber/logs/md.initial.out")}), "igb=1");
        P3M_VERIFY_REFUSED(openRun({samplePath("runs/amber/logs/mdout.dhfr_ips.save")}), "ips=2");
    }
};

P3M_TEST_SUITE(AmberRunsTest)

} // namespace p3m::test

#include "amber_runs_test.moc"
