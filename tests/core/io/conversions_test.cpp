#include "core/support/input_error.h"
#include "tests/core/io/fixtures.h"
#include "tests/support/engine_runs.h"

#include <QRegularExpression>

namespace p3m::test {

/// Runs the command that a refusal advises, where its tool is installed, and opens what it writes.
class ConversionsTest : public QObject {
    Q_OBJECT

    static QString refusalOf(const std::filesystem::path& path) {
        try {
            openTrajectory(path);
        } catch (const InputError& error) {
            return error.what();
        }
        return {};
    }

private slots:
    void advisedCommandWorks_data() {
        QTest::addColumn<QString>("probe"); // succeeds if the tool is there
        QTest::addColumn<QString>("text");  // of a file with two atoms, the second at (1, 2, 3) Å
        QTest::addColumn<int>("frames");
        const QString vectors = "  9.0 0.0 0.0\n  0.0 9.0 0.0\n  0.0 0.0 9.0\n";
        const QString ase = "command -v ase";
        QTest::newRow("CONFIG") << ase << "salt\n0 3 2\n" + vectors + "Na 1\n0 0 0\nCl 2\n1 2 3\n" << 1;
        const QString step = "timestep 1 2 0 3 0.001\n" + vectors + "Na 1 23 1\n0 0 0\nCl 2 35.5 -1\n1 2 3\n";
        QTest::newRow("HISTORY") << ase << "salt\n0 3 2\n" + step + step << 2;
        const QString vasp = "salt\n1.0\n" + vectors + "Na Cl\n1 1\n";
        const QString direct = "Direct configuration= 1\n0 0 0\n0.111111 0.222222 0.333333\n";
        QTest::newRow("POSCAR") << ase << vasp + "Cartesian\n0 0 0\n1 2 3\n" << 1;
        QTest::newRow("XDATCAR") << ase << vasp + direct + direct << 2;
        QTest::newRow("CASTEP") << ase
                                << "%BLOCK LATTICE_CART\n" + vectors +
                                       "%ENDBLOCK LATTICE_CART\n%BLOCK POSITIONS_ABS\nNa 0 0 0\nCl 1 2 "
                                       "3\n%ENDBLOCK POSITIONS_ABS\n"
                                << 1;
        QTest::newRow("V_Sim") << ase << "salt\n9 0 9\n0 0 9\n#keyword: angstroem\n0 0 0 Na\n1 2 3 Cl\n" << 1;
        const QString cell = "data_salt\n_cell%1length_a 9\n_cell%1length_b 9\n_cell%1length_c 9\n"
                             "_cell%1angle_alpha 90\n_cell%1angle_beta 90\n_cell%1angle_gamma 90\nloop_\n";
        const auto tags = [](const QString& prefix, const QString& names) {
            return prefix + names.split(' ').join("\n" + prefix) + "\n";
        };
        QTest::newRow("CIF") << ase
                             << cell.arg("_") + tags("  _atom_site_", "label fract_x fract_y fract_z") +
                                    "Na1 0 0 0\nCl1 0.111111 0.222222 0.333333\n"
                             << 1;
        QTest::newRow("mmCIF")
            << "command -v gemmi"
            << cell.arg(".") +
                   tags("_atom_site.",
                        "id type_symbol label_atom_id label_alt_id label_comp_id "
                        "label_asym_id auth_seq_id Cartn_x Cartn_y Cartn_z occupancy B_iso_or_equiv") +
                   "1 Na NA . NA A 1 0 0 0 1 0\n2 Cl CL . CL A 2 1 2 3 1 0\n"
            << 1;
        QTest::newRow("MOL2")
            << "command -v obabel"
            << "@<TRIPOS>MOLECULE\nsalt\n2 0\nSMALL\nUSER_CHARGES\n\n@<TRIPOS>ATOM\n"
               "1 NA 0.0 0.0 0.0 Na 1 NA 1.0\n2 CL 1.0 2.0 3.0 Cl 2 CL -1.0\n@<TRIPOS>BOND\n"
            << 1;
        const QString tinker =
            "2 hydroxide\n9.0 9.0 9.0 90.0 90.0 90.0\n1 O 0.0 0.0 0.0 1 2\n2 H 1.0 2.0 3.0 2 1\n";
        QTest::newRow("Tinker")
            << "python3 -c 'import importlib.util as u; assert u.find_spec(\"MDAnalysis\")'"
            << tinker + tinker << 2;
        const auto reals = [](double x, double y, double z) {
            return QString::asprintf("%20.12E%20.12E%20.12E\n", x, y, z);
        };
        QTest::newRow("AMOEBA") << "python3 -c 'import importlib.util as u; assert u.find_spec(\"parmed\")'"
                                << "%VERSION\n%FLAG ATOMIC_COORDS_NUM_LIST\n%FORMAT(i8)\n       2\n"
                                   "%FLAG ATOMIC_COORDS_LIST\n%FORMAT(3e20.12)\n" +
                                       reals(0, 0, 0) + reals(1, 2, 3) +
                                       "%FLAG UNIT_CELL_PARAMETERS\n%FORMAT(3e20.12)\n" + reals(9, 9, 9) +
                                       reals(90, 90, 90)
                                << 1;
    }

    void advisedCommandWorks() {
        QFETCH(QString, probe);
        QFETCH(QString, text);
        QFETCH(int, frames);
        const EngineFolder folder;
        folder.write("FILE", text.toStdString());
        const QString refusal = refusalOf(folder.path("FILE"));
        const auto advice = QRegularExpression(R"(Convert it with [^:]+: (.*(out\.\w+).*)$)").match(refusal);
        QVERIFY2(advice.hasMatch(), qPrintable(refusal));
        const QString systemFirst = "PATH=/usr/bin:$PATH; "; // its Python has the system's packages
        if (folder.run("sh", {"-c", systemFirst + probe + " >/dev/null 2>&1 || echo absent"})
                .contains("absent"))
            P3M_SKIP_WITHOUT_ENGINE("The converter is not installed");
        folder.run("sh", {"-c", systemFirst + advice.captured(1)});
        const auto converted = openTrajectory(folder.path(advice.captured(2)));
        QCOMPARE(converted->frameCount(), static_cast<std::size_t>(frames));
        const Frame last = converted->readFrame(-1);
        QVERIFY(last.positions.size() == 2 && norm(last.positions[1] - Vec3{1, 2, 3}) < 1e-4);
        const QString format = QTest::currentDataTag();
        if (format == "HISTORY" || format == "MOL2")
            QVERIFY((last.charges == std::vector{1.0, -1.0}));
        if (format != "MOL2")
            P3M_COMPARE_RELATIVE(last.cell.value_or(Cell()).volume(), 729, 1e-9);
    }

    // gmx needs a run's .tpr file to write a GRO file, and knows no GENBOX block.
    void adviceAvoidsWhatGromacsCannotDo() {
        const Scratch scratch;
        P3M_VERIFY_REFUSED(scratch.read("a.cpt", bytesOf(171817, std::endian::big)), "-o out.trr");
        P3M_VERIFY_REFUSED(scratch.read("a.cnf", "TITLE\nsalt\nEND\nPOSITION\n1 NA NA 1 0.1 0.2 0.3\nEND\n"),
                           "GENBOX block, so then give --box");
    }
};

P3M_TEST_SUITE(ConversionsTest)

} // namespace p3m::test

#include "conversions_test.moc"
