// Reading scripts and logs, and fitting new lines into them. None of this needs lmp.
#include "tests/core/engines/run_files.h"
#include "tests/support/lammps_systems.h"
#include "tests/support/mutants.h"

#include <QDirIterator>
#include <QStringEncoder>

namespace p3m::test {

class LammpsScriptsTest : public QObject {
    Q_OBJECT

    static constexpr const char* start = "units real\natom_style full\nread_data data\n";
    static constexpr const char* forces = "pair_style lj/cut/coul/long 5\nkspace_style pppm 1e-4\n";
    static constexpr const char* involvedScript =
        "# water\nvariable rc index 5\nvariable a equal 10^(-2*2)\nvariable f string data\nunits real\n"
        "atom_style full\nspecial_bonds lj/coul 0 0 0.5\nread_data ${f}\nreplicate 1 1 2\ngroup h type 2\n"
        "set group h charge $(0.2*2)\nset type 1 charge -0.8\npair_style hybrid/overlay lj/cut 4 &\n"
        "  coul/long ${rc}\nif \"${rc} > 4\" then 'kspace_style pppm $a' else quit\nkspace_modify order "
        "4\nrun 10\n";
    static constexpr const char* log =
        "LAMMPS (29 Sep 2021)\nunits real\natom_style full\nread_data data\n  24 atoms\n  read_data CPU = "
        "0.1 seconds\n"
        "pair_style lj/cut/coul/long ${rc} # cutoff\npair_style lj/cut/coul/long 5 \nkspace_style pppm ${a}\n"
        "kspace_style pppm 1e-4\nprint 'run 1 starts'\nrun 1 starts\nrun 10\nPPPM initialization "
        "...\nWARNING: x\n"
        "  G vector (1/distance) = 0.51\n  grid = 8 9 10\n  stencil order = 4\n"
        "  estimated absolute RMS force accuracy = 0.03\nStep Temp\nrun 5\nPPPM initialization ...\n  grid = "
        "6 6 6\n";

    RunSource sourceOf(const std::string& script, const std::string& snapshot) const {
        folder_.write("in", script);
        if (!snapshot.empty())
            folder_.write("snapshot", snapshot);
        return {folder_.path("in"), snapshot.empty() ? std::filesystem::path() : folder_.path("snapshot")};
    }
    OpenedRun open(const std::string& script, const std::string& snapshot = {}) const {
        return openRun(sourceOf(script, snapshot));
    }
    Run runOf(const std::string& lines) const { return open(start + lines + "\nrun 1\n").run; }
    double cutoffOf(const std::string& lines) const {
        return runOf(lines + "\nkspace_style pppm 1e-4").method.cutoff;
    }

    std::optional<Need> needOf(const std::string& script, const std::string& snapshot = {}) const {
        return lackOf(sourceOf(script, snapshot));
    }

    static EngineInput linesFor(const Run& run, const std::function<void(ExportRequest&)>& change) {
        ExportRequest request{{Cell::cubic(30), sumsOf(ChargeSet{{500, 1}, {500, -1}}), run.prefactor},
                              run.method,
                              0.3,
                              0.01,
                              true,
                              20,
                              UnitSystem::real,
                              {},
                              std::make_shared<Run>(run)};
        request.method.mesh = {8, 9, 10};
        change(request);
        return exportTo(Engine::lammps, request);
    }

    /// Of the 24 atoms, in a box of edge 7.
    static std::string dump(bool hasCharges) {
        std::string text =
            "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n24\nITEM: BOX BOUNDS pp pp pp\n0 7\n0 7\n0 7\n"
            "ITEM: ATOMS id type x y z";
        text += hasCharges ? " q\n" : "\n";
        for (int id = 24; id > 0; --id)
            text += QString("%1 %2 %3 1 2%4\n")
                        .arg(id)
                        .arg(id % 3 == 1 ? 1 : 2)
                        .arg(0.25 * id)
                        .arg(hasCharges ? " 3" : "")
                        .toStdString();
        return text;
    }

    EngineFolder folder_;

private slots:
    void initTestCase() { folder_.write("data", spceWater(2).data); }

    void followsVariablesIncludesAndConditions() {
        folder_.write("part", involvedScript);
        const OpenedRun opened = open("shell touch executed\ninclude part\nkspace_style pppm 1e-6\nrun 5\n");
        QVERIFY(!std::filesystem::exists(folder_.path("executed")) && !std::filesystem::exists("executed"));
        QCOMPARE(opened.run.accuracy, std::string("pppm 1e-4"));
        QVERIFY(opened.run.method.cutoff == 5 && opened.run.method.order == 4);
        QVERIFY(opened.run.stages.size() == 2 && opened.run.stages[1].firstOfLines == 1);
        QCOMPARE(opened.run.meshLines.back(), InputLine({"part", 16, "kspace_modify order 4"}));
        QCOMPARE(opened.trajectory->files(),
                 std::vector({folder_.path("in"), folder_.path("part"), folder_.path("data")}));
        QVERIFY(opened.trajectory->units() == UnitSystem::real && !opened.trajectory->unitsAreGuessed());
        const Frame frame = opened.trajectory->readFrame(0);
        QVERIFY(frame.charges.size() == 48 && frame.charges[45] == -0.8 && frame.charges[47] == 0.4);
        QCOMPARE(frame.molecules->exclusions.size(), 48U);
    }

    void computesFormulasAsLammpsDoes() {
        const std::map<std::string, double> values{{"-2^2", 4},
                                                   {"2^3^2/16", 4},
                                                   {"1+2*3-8/4", 5},
                                                   {"sqrt(v_b)+7%4", 6},
                                                   {"(1<2)+(2<=1||!0)+round(PI)", 5},
                                                   {"10/3:%.2f", 3.33}};
        for (const auto& [formula, value] : values)
            QCOMPARE(cutoffOf("variable a index 3\nvariable a index 7\nvariable b equal v_a*$a\npair_style "
                              "coul/long $(" +
                              formula + ")"),
                     value);
        QCOMPARE(cutoffOf("variable s string ab\nif '$s == cd' then quit elif '$s == ab' 'jump SELF "
                          "on'\nquit\nlabel on\n"
                          "if $(step)>0 then 'print late'\npair_style coul/long 6"),
                 6.0);
    }

    void findsTheCoulombCutoffOfEachFamily() {
        for (const std::string style :
             {"lj/cut/coul/long/omp 4 6", "buck/coul/long/kk 6", "born/coul/long/cs 4 6",
              "lj/charmm/coul/long/intel 4 6", "lj/charmm/coul/long 3 4 6", "lj/cut/thole/long 2.6 4 6",
              "lj/cut/coul/long/soft 2 0.5 10 6", "lj/long/coul/long cut long 4 6",
              "mm3/switch3/coulgauss/long 6 4", "hybrid table linear 100 coul/long 6",
              "hybrid/scaled 1 lj/cut/coul/long 6 0.5 lj/cut 4"})
            QCOMPARE(cutoffOf("pair_style " + style), 6.0);
    }

    void namesWhatIsNotModelled() {
        const std::map<std::string, std::string> cases{
            {"pair_style hybrid/overlay coul/long 5 thole 2.6 5", "Thole"},
            {"neigh_modify exclude type 1 2", "neigh_modify exclude"},
            {"fix 1 all qeq/point 1 10 1e-6 100 p", "equilibrates"},
            {"fix 1 all adapt/fep 1 atom charge 1 v_q", "perturbs"},
            {"kspace_style pppm/disp 1e-2", "dispersion"}};
        for (const auto& [line, text] : cases)
            QVERIFY2(mentions(runOf(forces + line).unmodelled, text), line.c_str());
        QVERIFY(runOf(forces + std::string("fix 1 all qeq/point 1\nunfix 1\nfix 2 all nvt temp ${T}"))
                    .unmodelled.empty());
    }

    void namesChargedPairsThatAHybridLeavesWithoutCoulomb() {
        const auto names = [&](const std::string& style, const std::string& lines, const std::string& text) {
            return mentions(runOf("pair_style " + style + " lj/cut 4 coul/long 5\nkspace_style pppm 1e-4\n" +
                                  "pair_coeff * * coul/long\n" + lines)
                                .unmodelled,
                            text);
        };
        QVERIFY(names("hybrid", "pair_coeff 2 1 lj/cut 1 1", "line 7: the charged types 1 and 2"));
        QVERIFY(names("hybrid", "pair_coeff 2* * lj/cut ${a} 1", "types 2 and 2"));
        QVERIFY(names("hybrid/overlay", "pair_coeff 1 1 none\npair_coeff 1 1 lj/cut 1 1", "types 1 and 1"));
        QVERIFY(!names("hybrid/overlay", "pair_coeff * * lj/cut 1 1", "charged types"));
        QVERIFY(!names("hybrid", "pair_coeff 1 2 none\npair_coeff 1 * coul/long", "charged types"));
        QVERIFY(!names("hybrid", "pair_coeff 1 2 lj/cut 1 1\nset type 2 charge 0", "charged types"));
        QVERIFY(!names("hybrid", "pair_coeff ${a} 2 lj/cut 1 1", "charged types"));
    }

    void givesFileLineAndCause() {
        const std::map<std::string, QString> cases{
            {"kspace_style msm 1e-4", "line 6: this run uses \"msm\", multilevel summation"},
            {"kspace_style none\npair_style coul/dsf 0.2 9",
             "line 7: this run has no kspace_style, and so only the forces of the pair style \"coul/dsf\""},
            {"dielectric ${eps}", "line 6: the variable \"eps\" is not defined"},
            {"variable v equal pe\ndielectric $v", "line 7: a formula uses \"pe\""},
            {"variable v equal v_v\ndielectric $v", "refers to itself"},
            {"label a\njump SELF a", "line 7: this jump makes a loop"},
            {"include in", "nested deeper than the limit of 32"},
            {"include absent", "line 6: its file cannot be read"},
            {"if '$(temp) > 3' then 'dielectric 2'", "line 6: it is not known which branch"},
            {"kspace_modify order 9",
             "line 6: expected a whole number from 2 to 7 for kspace_modify, found \"9\""},
            {"kspace_modify slab 3", "p p f"},
            {"kspace_modify slab nozforce", "line 6: with nozforce, LAMMPS drops the mesh's force along z"},
            {"kspace_style pppm 1e-29", "beyond the limit of 4096"},
            {"replicate 9999 9999 9999", "line 6: this makes 2.39928e13 atoms, more than the limit"},
            {"kspace_style pppm/tip4p 1e-4", "TIP4P pair style"}};
        for (const auto& faulty : cases)
            P3M_VERIFY_REFUSED(runOf(forces + faulty.first), faulty.second);
    }

    void asksForASnapshotWhereOneHelps() {
        const std::string script = std::string(start) + forces;
        for (const std::string line :
             {"delete_atoms group a", "change_box all x scale $(pe)", "set region r charge 1"}) {
            QCOMPARE(needOf(script + line), std::optional(Need::positions));
            QCOMPARE(open(script + line, dump(true)).trajectory->readFrame(0).cell->edge(0), 7.0);
        }
        QVERIFY(mentions(runOf(std::string("minimize 0 0 9 9\n") + forces).warnings,
                         "line 4: a run without a mesh"));
        QCOMPARE(needOf(start + std::string("fix 1 all box/relax iso 0\nminimize 0 0 9 9\n") + forces),
                 std::optional(Need::positions));
        const std::string created =
            std::string("atom_style charge\ncreate_box 2 b\nset type 1 charge -2\n") + forces;
        QCOMPARE(needOf(created, dump(false)), std::optional(Need::charges));
        QCOMPARE(open(created + "set type 2* charge 1", dump(false)).trajectory->readFrame(0).charges[1],
                 1.0);
        QCOMPARE(open(script + "delete_atoms group a", spceWater(2).data)
                     .trajectory->readFrame(0)
                     .molecules->exclusions.size(),
                 24U);
    }

    void takesOnlyPositionsAndCellFromASnapshot() {
        const std::string script = std::string(start) + forces;
        const OpenedRun opened = open(script, dump(true));
        const Frame frame = opened.trajectory->readFrame(0);
        QVERIFY(frame.positions[1] == Vec3({0.5, 1, 2}) && frame.charges[1] == 0.4238 &&
                frame.warnings.empty());
        QCOMPARE(frame.molecules->bonds.size(), 16U);
        QCOMPARE(opened.run.alpha, open(script).run.alpha);
        P3M_VERIFY_REFUSED(open(script + "replicate 2 1 1", dump(true)),
                           "has 48 atoms, but the snapshot has 24");
    }

    void takesWhatALogReports() {
        const Run run = open(log).run;
        QVERIFY(run.alpha == 0.51 && run.method.mesh == MeshSize({8, 9, 10}) && run.method.order == 4);
        QVERIFY(run.method.cutoff == 5 && run.reportedError == 0.03 && run.stages.size() == 3);
        QCOMPARE(run.meshLines, std::vector<InputLine>({{"in", 9, "kspace_style pppm ${a}"}}));
        P3M_VERIFY_REFUSED(open(QString(log).replace("24 atoms", "30 atoms").toStdString()), "logs 30 atoms");
        const RunFolder alone;
        P3M_VERIFY_REFUSED(openRun({alone.write("log", "LAMMPS (29 Sep 2021)\nPPPM initialization ...\n")}),
                           "does not echo");
    }

    void fitsLinesIntoTheRun() {
        const Run slab = open("boundary p p f\n" + std::string(start) +
                              "kspace_style pppm/cg/omp 1e-5 0.001\npair_style lj/charmm/coul/long/omp 4 5\n"
                              "kspace_modify slab 3.0 order 4\nkspace_modify fftbench no\nrun 0\n")
                             .run;
        QCOMPARE(slab.slab, std::optional(3.0));
        const EngineInput kept = linesFor(slab, [](ExportRequest&) {});
        QVERIFY(kept.lines.ends_with(
            ".\n# In place of kspace_style:\nkspace_style pppm/cg/omp 1e-5 0.001\nkspace_modify "
            "gewald 0.3 mesh 8 9 10 order 4 diff ik slab 3.0 fftbench no\n"));
        QCOMPARE(kept.replaces, slab.meshLines);
        const EngineInput longer = linesFor(slab, [](ExportRequest& request) { request.method.cutoff = 7; });
        QVERIFY(longer.lines.find("\npair_style lj/charmm/coul/long/omp 4 5 7\n") != std::string::npos);
        QCOMPARE(longer.replaces.size(), 4U);
        const EngineLimits limits = limitsOf(slab, Cell());
        QVERIFY(limits.schemes == std::vector{Scheme::ik} && !limits.canInterlace);
        P3M_VERIFY_REFUSED(linesFor(slab, [](ExportRequest& request) { request.method.scheme = Scheme::ad; }),
                           "use ik");

        const Run plain = runOf(forces + std::string("pair_modify mix arithmetic table 10"));
        const std::string tight = linesFor(plain, [](ExportRequest& request) {
                                      request.method.interlaced = true;
                                      request.error = 1e-3;
                                  }).lines;
        QVERIFY(tight.find("\npair_modify mix arithmetic table 0\n") != std::string::npos);
        QVERIFY(tight.find("\nkspace_style pppm/stagger 1e-4\n") != std::string::npos);
        P3M_VERIFY_REFUSED(
            linesFor(runOf(forces + std::string("kspace_modify fftbench '$(x) #'")), [](ExportRequest&) {}),
            "cannot be repeated");
    }

    void takesTiltFactorsOfZeroAsTriclinic() {
        const EngineLimits limits = limitsOf(Engine::lammps, Cell().withTiltFactors());
        QVERIFY(limits.schemes == std::vector{Scheme::ik} && !limits.canInterlace);
    }

    void takesNoSnapshotForARun() {
        for (const char* folder : {"tests/data/snapshots", "resources/lessons"})
            for (QDirIterator files(sourcePath(folder).c_str(), QDir::Files, QDirIterator::Subdirectories);
                 files.hasNext();)
                QVERIFY2(engineOfRun(files.next().toStdString()) != Engine::lammps,
                         qPrintable(files.filePath()));
        for (const std::string& text :
             {std::string("1\nunits real\nNa 1 2 3\n"), "units real\n" + spceWater(2).data,
              "LAMMPS (29 Sep 2021)\n" + spceWater(2).data, std::string("include = -I.\n")}) {
            folder_.write("other", text);
            QVERIFY(engineOfRun(folder_.path("other")) != Engine::lammps);
        }
    }

    void readsEveryVariantOfTheText() {
        for (const QString text : {involvedScript, log}) {
            const Run plain = open(text.toStdString()).run;
            const QByteArray wide =
                QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(text);
            for (const std::string& variant :
                 {QString(text).replace("\n", "\r\n").toStdString(), "\xEF\xBB\xBF" + text.toStdString(),
                  wide.toStdString(), packedByGzip(text.toStdString()), text.trimmed().toStdString(),
                  (text.startsWith("LAMMPS") ? QString(text).replace("style p", "style\tp")
                                             : QString(text).replace(' ', '\t'))
                      .toStdString()}) {
                const Run run = open(variant).run;
                QVERIFY(run.method == plain.method && run.alpha == plain.alpha);
            }
        }
    }

    void survivesDamage() {
        const std::string tip4p =
            tip4pWater(2).setup + "bond_coeff * 9 1\ngroup g id 1:9:2\nset group g charge 1\n";
        const std::string staged =
            involvedScript + std::string("fix 1 all deform 2 x erate 0.01 y volume\nfix 2 all shake 1 9 0 b "
                                         "1 a 1\nvariable i loop 2\nlabel a\n"
                                         "change_box all z delta 0 $(lx/9) remap\nrun 5\nnext i\njump SELF "
                                         "a\nrun_style respa 2 2 pair 1\nreplicate 2 1 1\nrun 1\n");
        for (const std::string& original : {staged, std::string(log), tip4p}) {
            const MutantTally tally = tryMutants(original, {}, [&](const std::string& text) {
                RunSource source = sourceOf(text, {});
                source.runOptions.stage = original == staged ? -1 : 0;
                const OpenedRun opened = openRun(source);
                const Frame frame = opened.trajectory->readFrame(0);
                return opened.run.alpha > 0 && std::isfinite(opened.run.alpha) && !frame.charges.empty() &&
                       isSound(frame);
            });
            QCOMPARE(tally.fault, "");
            QVERIFY(tally.refused > 0 && tally.read > 0);
        }
    }
};

P3M_TEST_SUITE(LammpsScriptsTest)

} // namespace p3m::test

#include "lammps_scripts_test.moc"
