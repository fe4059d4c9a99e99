#include "core/engines/lammps/script.h"
#include "core/engines/lammps/setup/restart_header.h"
#include "core/engines/lammps/setup/set_up_input.h"
#include "core/engines/lammps/setup/vocabulary.h"
#include "core/forces/p3m.h"
#include "core/support/process.h"
#include "tests/support/lammps_systems.h"
#include "tests/support/suite.h"

#include <QDirIterator>
#include <QRegularExpression>
#include <QScopeGuard>

namespace p3m::test {

/// Scripts whose atoms only LAMMPS can build. The oracle is the same lmp, running the script as it stands.
class LammpsSetUpTest : public QObject {
    Q_OBJECT

    static constexpr const char* box = "units real\natom_style full\nregion cell block 0 20 0 20 0 22\n"
                                       "create_box 2 cell bond/types 1 angle/types 1 extra/bond/per/atom 6 "
                                       "extra/angle/per/atom 2 extra/special/per/atom 60\nmass * 20\n";
    static constexpr const char* ions =
        "create_atoms 1 random 40 311 cell\ncreate_atoms 2 random 40 977 cell\n"
        "set type 1 charge 1\nset type 2 charge -1\n";
    static constexpr const char* pairs =
        "pair_style coul/long 8\npair_coeff * *\npair_modify table 0\n"
        "bond_style zero\nbond_coeff * 1\nangle_style zero\nangle_coeff * 109.47\n";
    static constexpr const char* mesh = "kspace_style pppm 1e-4\n";
    static constexpr const char* waterTemplate =
        "water\n\n3 atoms\n2 bonds\n1 angles\n\nCoords\n\n1 0 0 0\n2 0.8165 0.5773 0\n3 -0.8165 0.5773 0\n\n"
        "Types\n\n1 1\n2 2\n3 2\n\nCharges\n\n1 -0.8\n2 0.4\n3 0.4\n\nBonds\n\n1 1 1 2\n2 1 1 "
        "3\n\nAngles\n\n1 1 2 1 3\n";
    static constexpr const char* waters =
        "molecule water water.mol\nlattice sc 5\nregion inner block 0.5 3.5 0.5 3.5 0.5 3.5\n"
        "create_atoms 0 region inner mol water 77\n";

    static std::string text(std::initializer_list<const char*> parts) {
        std::string joined;
        for (const char* part : parts)
            joined += part;
        return joined;
    }

    static QString runIn(const EngineFolder& folder, const std::string& script) {
        folder.write("oracle", script);
        return folder.run("lmp", {"-in", "oracle", "-log", "none", "-nocite"});
    }

    static QMap<QString, QByteArray> contentsOf(const EngineFolder& folder) {
        QMap<QString, QByteArray> contents;
        for (QDirIterator files(folder.path("").c_str(),
                                QDir::AllEntries | QDir::NoDotAndDotDot | QDir::Hidden,
                                QDirIterator::Subdirectories);
             files.hasNext();) {
            QFile file(files.next());
            contents[file.fileName()] = file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
        }
        return contents;
    }

    static bool saysThatLammpsBuilt(const Run& run) {
        return std::ranges::any_of(
            run.warnings, [](const std::string& warning) { return warning.starts_with("LAMMPS built"); });
    }

    static std::optional<Need> needOf(const RunSource& source) {
        try {
            openRun(source);
        } catch (const MissingInput& missing) {
            return missing.need();
        }
        return std::nullopt;
    }

    static std::string inputFor(const EngineFolder& folder, const std::string& script) {
        folder.write("in", script);
        const auto transcript = engines::lammps::readScript(io::InputFile(folder.path("in"), {}), {}, {});
        return engines::lammps::setUpInputOf(transcript.commands, 8, {}).text();
    }

    /// P3M on the atoms that we read, less their excluded pairs, is the force that LAMMPS applies.
    static void compareWithLammps(const EngineFolder& folder, const std::string& script) {
        folder.write("in", script + "run 0\n");
        const auto before = contentsOf(folder);
        const OpenedRun opened = openRun({folder.path("in")});
        QVERIFY(contentsOf(folder) == before);
        QVERIFY(saysThatLammpsBuilt(opened.run));

        const QString output =
            runIn(folder, script + "dump forces all custom 1 forces fx fy fz\n"
                                   "dump_modify forces sort id format float %.15g\nrun 0\n");
        // delete_atoms makes LAMMPS report a mesh too, for the atoms before it.
        const LoggedMesh logged = loggedMeshIn(output.sliced(output.lastIndexOf("PPPM initialization")));
        QCOMPARE(opened.run.method.mesh, logged.mesh);
        P3M_COMPARE_RELATIVE(opened.run.alpha, logged.alpha, 1e-6);
        const Frame frame = opened.trajectory->readFrame(0);
        const Configuration atoms{frame.cell.value_or(Cell()), frame.positions, frame.charges};
        std::vector<Vec3> forces =
            p3mSum(atoms, opened.run.method, opened.run.alpha, {opened.run.prefactor}).forces;
        QVERIFY(frame.molecules);
        for (const Exclusion& pair : frame.molecules->exclusions) {
            Vec3 offset = atoms.cell.toFractional(atoms.positions[pair.first]) -
                          atoms.cell.toFractional(atoms.positions[pair.second]);
            for (std::size_t axis = 0; axis < 3; ++axis)
                offset[axis] -= std::round(offset[axis]);
            offset = atoms.cell.displacement(offset);
            const Vec3 force = opened.run.prefactor * atoms.charges[pair.first] * atoms.charges[pair.second] *
                               (1 - pair.keptShare) / std::pow(norm(offset), 3) * offset;
            forces[pair.first] -= force;
            forces[pair.second] += force;
        }
        const std::vector<Vec3> theirs = vectorsIn(folder.read("forces"), 9);
        QCOMPARE(forces.size(), theirs.size());
        // LAMMPS's erfc is a fit, good to about 1e-7 of each pair's force.
        P3M_COMPARE_ABSOLUTE(rmsDifference(forces, theirs), 0,
                             1e-5 * rmsDifference(theirs, std::vector<Vec3>(theirs.size())));
    }

private slots:
    void init() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
    }

    void givesTheForcesOfLammps_data() {
        QTest::addColumn<QString>("setUp");
        const auto row = [](const char* name, std::initializer_list<const char*> parts) {
            QTest::newRow(name) << QString::fromStdString(text(parts));
        };
        row("random ions, some deleted",
            {box, ions, pairs, mesh,
             "delete_atoms overlap 2.5 all all\nregion hole sphere 5 5 5 4\ndelete_atoms region hole\n"});
        row("a lattice, shaken and sheared",
            {box,
             "lattice bcc 5\ncreate_atoms 1 box basis 2 2\nset type 1 charge 1 vx 3\nset type 2 charge -1\n"
             "displace_atoms all random 0.4 0.4 0.4 12 units box\nchange_box all triclinic xy final 3 remap "
             "units box\n",
             pairs});
        row("molecules", {box, waters, ions, "special_bonds coul 0 0.5 1\n", pairs});
        row("new bonds",
            {box, ions, "pair_style zero 8\npair_coeff * *\n",
             "group plus type 1\ngroup minus type 2\ncreate_bonds many plus minus 1 0 3.5\n", pairs});
        row("charges by formula and region",
            {box, ions,
             "variable scale equal 0.5*lz\nvariable q atom \"(z > 3 && type == 1) * z / v_scale - 0.4\"\n"
             "set group all charge v_q\nregion top block INF INF INF INF 18 INF\nset region top charge 0.3\n",
             pairs});
        row("atoms where a formula says",
            {box,
             "lattice sc 3\nvariable x internal 0\nvariable left equal v_x<10\n"
             "create_atoms 1 box var left set x x\ndisplace_atoms all random 0.2 0.2 0.2 5\n",
             ions, pairs});
    }

    void givesTheForcesOfLammps() {
        QFETCH(QString, setUp);
        const EngineFolder folder;
        folder.write("water.mol", waterTemplate);
        compareWithLammps(folder, setUp.toStdString() + mesh);
    }

    void mergesDataFilesWithSectionsForFixes() {
        const EngineFolder folder;
        folder.write("water.mol", waterTemplate);
        const char* property = "fix own all property/atom i_mark\n";
        runIn(folder, text({box, waters, pairs, mesh, "write_data plain\n"}));
        QString data = folder.read("plain") + "\nMarks\n\n";
        for (int atom = 1; atom <= 81; ++atom)
            data += QString::number(atom) + " 7\n";
        folder.write("marked", data.toStdString());
        folder.run("gzip", {"plain"});
        compareWithLammps(
            folder,
            text({"units real\natom_style full\npair_style coul/long 8\nbond_style zero\nangle_style zero\n",
                  property, "read_data marked fix own NULL Marks\nset type 1 i_mark 3\n",
                  "read_data plain.gz add append shift 2.5 2.5 2.5 group second\n",
                  "set group second charge 0.1\n", pairs, mesh}));
    }

    void readsARestartFileWithItsSettings() {
        const EngineFolder folder;
        folder.write("water.mol", waterTemplate);
        runIn(folder,
              text({box, waters, ions, "special_bonds coul 0 0.5 1\ngroup few id 90:100\ntimestep 2.5\n",
                    pairs, mesh, "write_restart state.9\nset type 2 charge -0.5\nwrite_restart state.10\n"}));
        const std::string script = text({"read_restart state.*\nset group few charge 0.7\n", mesh});
        compareWithLammps(folder, script);
        const OpenedRun opened = openRun({folder.path("in")});
        QVERIFY(opened.trajectory->units() == UnitSystem::real);
        // No line holds the cutoff, so none can change it.
        const EngineLimits limits = limitsOf(opened.run, Cell::cubic(20));
        QVERIFY(limits.shortestCutoff == 8 && limits.longestCutoff == 8);
    }

    void placesTip4pSitesFromARestartFile() {
        const EngineFolder folder;
        const LammpsSystem water = tip4pWater(5);
        const OpenedRun original = openRun({water.writeInto(folder)});
        runIn(folder, water.setup + "write_restart state\n");
        folder.write("again", "read_restart state\nkspace_style pppm/tip4p 1e-4\nrun 0\n");
        const OpenedRun again = openRun({folder.path("again")});
        P3M_COMPARE_RELATIVE(again.run.alpha, original.run.alpha, 1e-12);
        P3M_COMPARE_ABSOLUTE(largestDifference(again.trajectory->readFrame(0).positions,
                                               original.trajectory->readFrame(0).positions),
                             0, 1e-9);
    }

    void aDumpGetsTheChargesOfTheBuiltAtomsIfItsTypesAgree() {
        const EngineFolder folder;
        folder.write("water.mol", waterTemplate);
        const std::string script = text({box, waters, pairs, mesh});
        folder.write("in", script + "run 0\n");
        runIn(folder, script + "write_dump all atom same\nset atom 1 type 2\nwrite_dump all atom other\n");
        const Frame frame = openRun({folder.path("in"), folder.path("same")}).trajectory->readFrame(0);
        QVERIFY(frame.charges.at(0) == -0.8 && frame.molecules && frame.molecules->bonds.size() == 54);
        QVERIFY(needOf({folder.path("in"), folder.path("other")}) == Need::charges);
    }

    void runsNothingOfTheScriptOrItsNames() {
        const EngineFolder folder;
        const std::string mark = folder.path("mark").string();
        const std::string name = "a`touch mark`$(touch mark);touch mark &.mol";
        folder.write(name.c_str(), waterTemplate);
        folder.run("gzip", {name.c_str()});
        const std::string script = "shell touch " + mark + "\nlog " + mark + "\nprint x file " + mark +
                                   "\npython f here \"open('" + mark + "', 'w')\"\n" + box +
                                   "molecule water '" + name +
                                   ".gz'\ncreate_atoms 0 random 9 1 NULL mol water 2\n"
                                   "group 'x\"y' type 1\nregion moving sphere 1 1 1 v_r\nwrite_data " +
                                   mark + "\ndump d all atom 1 " + mark + "\n" + pairs + mesh +
                                   "run 1 every 1 \"shell touch " + mark + "\"\n";
        const QString input = inputFor(folder, script).c_str();
        QVERIFY2(!input.contains(QRegularExpression("[$&`'\"#;]|mark|shell|python|run")), qPrintable(input));
        const auto before = contentsOf(folder);
        QCOMPARE(openRun({folder.path("in")}).trajectory->readFrame(0).positions.size(), 27U);
        QVERIFY(contentsOf(folder) == before);
    }

    void refusesWordsThatAreNotOnTheList() {
        const EngineFolder folder;
        folder.write("dump", "x\n");
        for (const char* line :
             {"create_atoms 1 mesh part.stl", "region mesh block 0 1 0 1 0 1\ncreate_atoms 1 mesh cell",
              "read_dump dump 0 x y z format molfile dcd .", "set type 1 charge \"\"\"1\nshell\"\"\"",
              "set type 1 charge '${x}'", "displace_atoms all move 1 1 1 '&'",
              "group '$g' type 1\ndelete_atoms group '$g'", "variable p python f\nset type 1 charge v_p",
              "variable q atom py_f(x)\nset type 1 charge v_q",
              "variable q atom v_q\nvariable r atom 'is_file(x)'\nset type 1 charge v_r",
              "group some dynamic all every 1\ndelete_atoms group some"})
            QVERIFY2(refusalOf([&] {
                         inputFor(folder, text({box, line, "\n"}));
                     }).contains("in, line "),
                     line);
    }

    void anyWordThatPassesIsPlain() {
        const EngineFolder folder;
        Random random(3);
        const std::string script =
            text({box, ions,
                  "group g type 1\nvariable q atom x*2\nset group g charge v_q\ndelete_atoms group g\n"});
        const std::string_view signs = "$&'\"`;|#\\{}()<> \n";
        int passed = 0;
        for (int trial = 0; trial < 300; ++trial) {
            std::string changed = script;
            for (int count = 0; count < 2; ++count)
                changed.insert(random.below(changed.size()), 1, signs[random.below(signs.size())]);
            QString input;
            if (!refusalOf([&] { input = inputFor(folder, changed).c_str(); }).isEmpty())
                continue;
            ++passed;
            input.remove(QRegularExpression("variable q atom [(][x*2&|<>()]*[)]\n"));
            QVERIFY2(!input.contains(QRegularExpression("[^\\w\\s*./+-]")), qPrintable(input));
        }
        QVERIFY(passed > 10);
    }

    void saysWhatToDoWithoutLammps() {
        const EngineFolder folder;
        folder.write("in", text({box, ions, pairs, mesh, "run 0\n"}));
        RunSource source{folder.path("in")};
        source.runOptions.mayStartEngine = false;
        QVERIFY(needOf(source) == Need::engine);

        const QByteArray path = qgetenv("PATH");
        auto restore = qScopeGuard([&] { qputenv("PATH", path); });
        qputenv("PATH", "/nowhere");
        QVERIFY(needOf(source) == Need::positions && needOf({source.path}) == Need::positions);
        P3M_VERIFY_REFUSED(openRun({source.path}), "\"write_data atoms.data\" before line 18 of in,");
        qputenv("PATH", path);

        runIn(folder, text({box, ions, pairs, mesh, "write_data atoms.data\n"}));
        source.snapshot = folder.path("atoms.data");
        const Run followed = openRun(source).run;
        QVERIFY(!saysThatLammpsBuilt(followed));
        QCOMPARE(followed.alpha, openRun({source.path}).run.alpha);
    }

    void namesTheLineAtWhichLammpsStops() {
        const EngineFolder folder;
        folder.write("in", text({box, "create_atoms 7 random 5 1 cell\n", pairs, mesh, "run 0\n"}));
        P3M_VERIFY_REFUSED(openRun({folder.path("in")}), "in, line 6: LAMMPS said");
    }

    void startsLammpsOnceWhileTheFilesStay() {
        const EngineFolder folder;
        const EngineFolder programs;
        programs.write("lmp", "#!/bin/sh\necho >> '" + programs.path("starts").string() + "'\nexec '" +
                                  findProgram("lmp").value_or("").string() + "' \"$@\"\n");
        QFile::setPermissions(programs.path("lmp").c_str(), QFile::ReadOwner | QFile::ExeOwner);
        const QByteArray path = qgetenv("PATH");
        auto restore = qScopeGuard([&] { qputenv("PATH", path); });
        qputenv("PATH", programs.path("").c_str() + (":" + path));
        folder.write("water.mol", waterTemplate);
        folder.write("in", text({box, waters, pairs, mesh, "run 0\nkspace_style pppm 1e-5\nrun 0\n"}));
        openRun({folder.path("in")});
        openRun({.path = folder.path("in"), .runOptions = {.stage = 1}});
        QCOMPARE(programs.read("starts").count('\n'), 1);
        folder.write("water.mol", QString(waterTemplate).replace("-0.8\n", "-0.75\n").toStdString());
        QCOMPARE(openRun({folder.path("in")}).trajectory->readFrame(0).charges.at(0), -0.75);
        QCOMPARE(programs.read("starts").count('\n'), 2);
    }

    void survivesACutOffOrDamagedRestartFile() {
        const EngineFolder folder;
        runIn(folder, text({box, ions, pairs, mesh, "write_restart state\n"}));
        const std::string whole = contentsOf(folder)[folder.path("state").c_str()].first(1500).toStdString();
        const engines::lammps::Command command{
            .line = {"in", 1}, .words = {"read_restart", "damaged"}, .folder = folder.path("")};
        Random random(7);
        int refused = 0;
        for (int trial = 0; trial < 400; ++trial) {
            std::string bytes = whole;
            if (trial % 2 == 0)
                bytes.resize(random.below(bytes.size()));
            else
                bytes[random.below(bytes.size())] = static_cast<char>(random.below(256));
            folder.write("damaged", bytes);
            const QString refusal = refusalOf([&] { engines::lammps::readRestartHeader(command, {}); });
            QVERIFY2(refusal.isEmpty() || refusal.startsWith("in, line 1: "), qPrintable(refusal));
            refused += refusal.isEmpty() ? 0 : 1;
        }
        QVERIFY(refused > 50 && refused < 400);
    }
};

P3M_TEST_SUITE(LammpsSetUpTest)

} // namespace p3m::test

#include "lammps_set_up_test.moc"
