// New settings as edits to a script. Each is read again, as LAMMPS would read it, stage by stage.
#include "core/engines/run_reader.h"
#include "core/system/charges.h"
#include "tests/core/engines/run_files.h"
#include "tests/support/lammps_systems.h"

namespace p3m::test {

class LammpsEditsTest : public QObject {
    Q_OBJECT

    static constexpr const char* start =
        "units real\natom_style full\nread_data data\npair_style coul/long 5\n";

    Run open(const std::string& script, const RunOptions& options = {}) const {
        folder_.write("in", script);
        return openRun({folder_.path("in"), {}, {}, options}).run;
    }

    /// For α = 0.6, order 6 and a mesh of 8, 9 and 10 points.
    static EngineInput pinned(const Run& run, double error = 0.01, std::optional<double> slab = {}) {
        ExportRequest request{{Cell::cubic(30), sumsOf(ChargeSet{{500, 1}, {500, -1}}), run.prefactor},
                              run.method,
                              0.6,
                              error,
                              true,
                              20,
                              UnitSystem::real,
                              {},
                              std::make_shared<Run>(run)};
        request.method.mesh = {8, 9, 10};
        request.method.order = 6;
        if (slab)
            request.method.slab = Slab{*slab};
        return exportTo(Engine::lammps, request);
    }

    static std::string edited(const std::string& lines, const EngineInput& input) {
        return withEdits(start + lines, "in", input.edits).substr(std::string_view(start).size());
    }

    EngineFolder folder_;

private slots:
    void initTestCase() { folder_.write("data", spceWater(2).data); }

    void editsEveryLineThatTheStagesShare() {
        const std::string mesh = "kspace_modify gewald 0.6 mesh 8 9 10 order 6 diff ik";
        const std::string style = "kspace_style pppm 1e-4\n";
        struct Case {
            std::string before;
            std::string after;
            bool hasLines = true;
        };
        const std::vector<Case> cases{
            {"kspace_style &\n  pppm 1e-4\nkspace_modify order 4 &\n fftbench no\nrun 1\n",
             style + mesh + " fftbench no\nrun 1\n"},
            {style + "run 1\nkspace_modify order 7\nrun 1\n" + style + "kspace_modify order 3\nrun 1\n",
             style + mesh + "\nrun 1\nrun 1\n" + style + "kspace_modify order 3\nrun 1\n"},
            {style + "run 1\nkspace_modify mesh 4 4 4 fftbench no\nrun 1\n",
             style + mesh + "\nrun 1\nkspace_modify fftbench no\nrun 1\n", false},
            {"if '1 > 0' then 'print a' \"kspace_style pppm 1e-4\" else 'kspace_style pppm "
             "1e-6'\nkspace_modify fftbench no\nrun 1\n",
             "if '1 > 0' then 'print a' \"kspace_style pppm 1e-4\" \"" + mesh +
                 "\" else 'kspace_style pppm 1e-6'\nkspace_modify fftbench no\nrun 1\n"},
            {style + "if 1 then 'kspace_modify order 3'\nrun 1\n",
             style + mesh + "\nif 1 then 'kspace_modify order 6'\nrun 1\n", false},
            {"variable a index 1e-4 1e-5\nlabel a\nkspace_style pppm $a\nrun 1\nnext a\njump SELF a\n",
             "variable a index 1e-4 1e-5\nlabel a\n" + style + mesh + "\nrun 1\nnext a\njump SELF a\n"},
            {"kspace_style ewald 1e-4\nkspace_modify kmax/ewald 3 3 3\nrun 1\n", style + mesh + "\nrun 1\n"}};
        for (const Case& one : cases) {
            const EngineInput input = pinned(open(start + one.before));
            QCOMPARE(edited(one.before, input), one.after);
            QCOMPARE(!input.lines.empty(), one.hasLines);
            QCOMPARE(!input.replaces.empty(), one.hasLines);
        }
        QCOMPARE(pinned(open(start + cases[0].before)).replaces.size(), 4U);
    }

    void namesTheFileOfEachEdit() {
        std::filesystem::create_directory(folder_.path("parts"));
        folder_.write("parts/mesh", "\nkspace_style pppm 1e-4\n");
        const EngineInput input = pinned(
            open(start + std::string("include parts/mesh\nrun 1\npair_style coul/long/soft 1 1 5\nrun 1\n")),
            1e-4);
        QCOMPARE(input.edits.size(), 3U);
        QCOMPARE(input.edits[0], Edit({"in", 4, 1, "pair_style coul/long 5\npair_modify table 0\n"}));
        QCOMPARE(input.edits[1],
                 Edit({"in", 7, 1, "pair_style coul/long/soft 1 1 5\npair_modify table 0\n"}));
        QVERIFY(input.edits[2].file == "parts/mesh" && input.edits[2].line == 2 && input.lines.empty());
    }

    void givesNothingWhereNoEditFits() {
        const EngineInput input =
            pinned(open(start + std::string("variable a index pppm pppm/cg\nlabel a\nkspace_style $a "
                                            "1e-4\nrun 1\nnext a\njump SELF a\n")));
        QVERIFY(input.edits.empty() && input.lines.empty() &&
                mentions(input.warnings, "line 7: this line gives other settings"));
        const EngineInput ofLog =
            pinned(open("LAMMPS (29 Sep 2021)\n" + std::string(start) + "kspace_style pppm 1e-4\nrun 1\n"));
        QVERIFY(ofLog.edits.empty() && !ofLog.lines.empty());
    }

    void warnsWhereAPinnedMeshWillNotHold() {
        const std::string script = start + std::string("kspace_style pppm 1e-4\nrun 1\n");
        QVERIFY(mentions(pinned(open(script + "replicate 2 2 2\nrun 1\n")).warnings,
                         "in, line 7: runs that share these lines"));
        QVERIFY(mentions(pinned(open(script + "include absent\n")).warnings,
                         "holds only for runs with this box"));
        QVERIFY(
            pinned(open(script + "replicate 2 2 2\nkspace_style pppm 1e-4\nrun 1\n"), 0.1).warnings.size() ==
            pinned(open(script), 0.1).warnings.size());
    }

    void switchesIntelsTableOffWhereItMatters() {
        const std::string lines = start + std::string("kspace_style pppm/intel 1e-6\nrun 1\n");
        const Run run = open("package intel 0\n" + lines);
        QCOMPARE(pinned(run, 1e-3).edits.front(), Edit({"in", 1, 1, "package intel 0 pppm_table no\n"}));
        QVERIFY(pinned(run, 0.1).edits.size() == 1 && mentions(run.unmodelled, "INTEL"));
        QVERIFY(open(lines).errorFloor > 1e-3 &&
                mentions(pinned(open(lines), 1e-3).warnings, "pppm_table no"));
        QVERIFY(!mentions(open("package intel 0 pppm_table no\n" + lines).unmodelled, "INTEL"));
    }

    void writesTheRuleThatItApplies() {
        const std::string script =
            start + std::string("kspace_style pppm/stagger 1e-4\nkspace_modify force 0.01 diff ad\nrun 1\n"
                                "replicate 2 1 3\nkspace_modify gewald 0.5 mesh 8 8 8\nrun 1\n");
        for (const auto platform : {std::optional<Platform>(), std::optional(Platform::cpu)}) {
            const Run first = open(script, {.platform = platform});
            const RunReader& reader = readerOf(first);
            P3M_COMPARE_RELATIVE(reader.ruleOf(first).value_or(AccuracyRule()).accuracy, 0.01 / 332.06371,
                                 1e-9);
            const AccuracyRule rule{2e-7, 6};
            const std::string after = withEdits(script, "in", reader.writeRule(first, rule).edits);
            QVERIFY(after.find("table 0") != std::string::npos);
            for (const int stage : {0, 1}) {
                const Run before = open(script, {stage, platform});
                QCOMPARE(reader.ruleOf(before).has_value(), stage == 0);
                const RuleOutcome outcome = reader.applyRule(before, rule, {});
                const Run again = open(after, {stage, platform});
                QVERIFY(again.method == outcome.method && again.alpha == outcome.alpha &&
                        reader.ruleOf(again) == rule);
                QVERIFY(again.method.scheme == Scheme::ik && again.method.interlaced == platform.has_value());
                P3M_COMPARE_RELATIVE(outcome.usedShare, again.reportedError.value_or(0) / (2e-7 * 332.06371),
                                     1e-9);
            }
        }
    }

    void saysWhatASlabDoesToEnergyAndPressure() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        const auto runWith = [&](const std::string& secondCharge, const std::string& factor) {
            folder_.write("ions", "Two sheets\n\n2 atoms\n1 atom types\n0 12 xlo xhi\n0 12 ylo yhi\n0 20 zlo "
                                  "zhi\n\nAtoms\n\n1 1 2 3 3 4\n2 1 " +
                                      secondCharge + " 6 6 15\n");
            folder_.write("in", "units real\natom_style charge\nboundary p p f\nread_data ions\nmass 1 "
                                "1\npair_style coul/long 5\npair_coeff * *\n"
                                "kspace_style pppm 1e-7\nkspace_modify order 7 slab " +
                                    factor +
                                    "\nthermo_style custom step pe pxx\nrun 0\nprint 'found $(pe) $(pxx)'\n");
            const QString output = folder_.run("lmp", {"-in", "in", "-nocite"});
            return std::tuple(openRun({folder_.path("log.lammps")}).run,
                              numbersMatching(output, R"(found (\S+))").at(0),
                              numbersMatching(output, R"(found \S+ (\S+))").at(0));
        };
        // The true energy of a slab does not depend on its padding.
        const auto [narrow, narrowEnergy, unused] = runWith("1", "3");
        const auto [wide, wideEnergy, alsoUnused] = runWith("1", "5");
        P3M_COMPARE_ABSOLUTE(narrowEnergy - narrow.slabEnergyOffset.value_or(0),
                             wideEnergy - wide.slabEnergyOffset.value_or(0), 0.01);
        QCOMPARE(mentions(narrow.warnings, "net charge 3"), narrow.slabEnergyOffset.has_value());

        const double widePressure = std::get<2>(runWith("-2", "6"));
        const auto [neutral, energy, pressure] = runWith("-2", "3");
        QString warnings;
        for (const std::string& warning : pinned(neutral, 0.01, 6).warnings)
            warnings += warning.c_str();
        P3M_COMPARE_RELATIVE(numbersMatching(warnings, R"(moves that: by (\S+))").at(0),
                             std::abs(widePressure - pressure), 0.04);
    }

    void choosesTheFactorOfSlabAuto() {
        // As LAMMPS of 4 July 2026 logs it for this box and accuracy.
        const Run run = open(
            start + std::string("change_box all x final 0 22 y final 0 22 z final 0 22 remap boundary p p f\n"
                                "kspace_style pppm 1e-5\nkspace_modify slab auto\nrun 1\n"));
        P3M_COMPARE_RELATIVE(run.slab.value_or(0), 2.832339, 1e-6);
        P3M_VERIFY_REFUSED(open(start + std::string("kspace_style pppm 1e-5\nkspace_modify slab ew2d\n")),
                           "line 6: slab ew2d is the exact");
    }
};

P3M_TEST_SUITE(LammpsEditsTest)

} // namespace p3m::test

#include "lammps_edits_test.moc"
