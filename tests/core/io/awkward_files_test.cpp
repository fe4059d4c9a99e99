#include "tests/core/io/fixtures.h"

#include <QFile>

namespace p3m::test {

/// Files that could be taken for something else. Those in tests/data/awkward were made for this project.
class AwkwardFilesTest : public QObject {
    Q_OBJECT

    static std::filesystem::path pathOf(const char* name) { return sourcePath("tests/data/awkward") / name; }
    static Frame frameOf(const char* name, std::int64_t index = 0) {
        return openTrajectory(pathOf(name))->readFrame(index);
    }

    /// A DCD file with another cell record and title.
    Frame dcdWith(const char* name, const std::array<double, 6>& record, const char* writer,
                  const ReadOptions& options = {}) const {
        QFile file(pathOf(name));
        std::string bytes = file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
        for (std::size_t at = 0; at < record.size(); ++at)
            bytes.replace(200 + 8 * at, 8, bytesOf(record[at]));
        return scratch_.read("a.dcd", replaced(bytes, "Cpptraj", writer), options);
    }

    static std::string shapeOf(const Frame& frame) {
        return formatCellShape(frame.cell.value().shape(), 4) +
               (anyHolds(frame.warnings, "two ways") ? "?" : "");
    }

    Scratch scratch_;

private slots:
    void dcdCellsOfCpptraj() {
        QCOMPARE(shapeOf(frameOf("octahedron.dcd")), "80,80,80,109.5,109.5,109.5");
        QCOMPARE(shapeOf(frameOf("octahedron-cosines.dcd")), "80,80,80,109.5,109.5,109.5");
        QCOMPARE(shapeOf(dcdWith("octahedron.dcd", {50, 60, 70, 80, 95, 100}, "Cpptraj")),
                 "50,60,70,80,95,100");
        QCOMPARE(shapeOf(dcdWith("octahedron.dcd", {50, 0.5, 60, 0, 0, 70}, "Cpptraj")), "50,60,70,90,90,60");
        QCOMPARE(shapeOf(dcdWith("octahedron.dcd", {50, 65, 70, 90, 90, 90}, "My own ")), "50,65,70");
        QCOMPARE(shapeOf(dcdWith("octahedron.dcd", {50, 60, 70, 90, 90, 90}, "My own ")),
                 "50,70,90,90,90,60?");
        QCOMPARE(shapeOf(dcdWith("octahedron.dcd", {50, 90, 60, 90, 90, 75}, "My own ")), "50,60,75");
    }

    void dcdCellOfTwoMeaningsIsHeldAgainstTheTopology() {
        const std::array<double, 6> record{50, 0.2, 50, 0, 0, 50};
        QCOMPARE(shapeOf(dcdWith("octahedron-cosines.dcd", record, "Cpptraj")), "50,50,50,90,90,78.46?");
        QCOMPARE(shapeOf(dcdWith("octahedron-cosines.dcd", record, "CHARMM ")), "50,50,50,90,90,89.54?");
        const ReadOptions topology{
            scratch_.write("a.xyz", "4\ncell: 51 51 51 90 90 78.5\n" + repeated("A 0 0 0 1\n", 4))};
        QCOMPARE(shapeOf(dcdWith("octahedron-cosines.dcd", record, "CHARMM ", topology)),
                 "50,50,50,90,90,78.46");
    }

    void dcdTitleGoesByItsCountOfLines() { QCOMPARE(frameOf("title-length.dcd").positions.size(), 2U); }

    void pdbCellsMayFollowTheirModels() {
        QCOMPARE(openTrajectory(pathOf("cell-after-model.pdb"))->frameCount(), 3U);
        for (const int index : {0, 1, 2})
            QCOMPARE(frameOf("cell-after-model.pdb", index).cell.value().edge(0), 20 + 2 * index);
    }

    void pdbAlternatesMayBeNumbered() { QCOMPARE(frameOf("numbered-alternates.pdb").positions.size(), 2U); }

    void damagedGroIsNoXyz() {
        P3M_VERIFY_REFUSED(frameOf("blank-atom.gro"), "blank-atom.gro, line 5: expected the box");
        P3M_VERIFY_REFUSED(
            scratch_.read("a", replaced(fixtureBytes("chain.gro"), "    1CHN     C1    1", "")),
            "line 3: expected residue, name, number");
    }

    void extendedXyzOfOtherWriters() {
        const Frame charged = frameOf("zero-charges-column.xyz");
        QCOMPARE(charged.charges, std::vector({1.0, -1.0}));
        QVERIFY(anyHolds(charged.warnings, "Column 5, initial_charges, is used"));
        QVERIFY(anyHolds(scratch_.read("a", "1\nProperties=pos:R:3:q:R:1:charge:R:1\n0 0 0 1 2\n").warnings,
                         "charge, q"));
        const Frame repeatedCell = frameOf("repeated-ids.extxyz");
        QVERIFY(repeatedCell.ids.empty() && repeatedCell.positions[2].x == 11);
        QCOMPARE(shapeOf(frameOf("three-number-lattice.extxyz")), "10,12,14");
    }

    void otherFormatsAreNamed() {
        P3M_VERIFY_REFUSED(frameOf("POSCAR"), "is a VASP file");
        const std::string vectors = "9 0 0\n0 9 0\n0 0 9\n";
        const std::string counts = repeated("     3", 12) + "\n";
        const std::string tinker = "1 O 0.0 0.0 0.0 1 2\n2 H 1.0 0.0 0.0 2 1\n";
        const std::vector<std::pair<std::string, const char*>> files{
            {"salt\n1.0\n" + vectors + "1 1\nSelective dynamics\nCartesian\n0 0 0 T T T\n", "VASP"},
            {"salt\n0 3 2\n" + vectors + "Na+ 1\n0 0 0\nCl- 2\n1 1 1\n", "DL_POLY"},
            {"salt\n1 0\nNa+\n0 0 0\n0 0 0\nCl-\n1 1 1\n0 0 0\n", "DL_POLY"},
            {"salt\n0 3 2\ntimestep 1 2 0 3 0.001\n" + vectors +
                 "Na 1 23.0 1.0\n0 0 0\nCl 2 35.5 -1.0\n1 1 1\n",
             "DL_POLY"},
            {"2 hydroxide\n" + tinker, "Tinker"},
            {"2\n9.0 9.0 9.0 90.0 90.0 90.0\n" + tinker, "Tinker"},
            {"TITLE\nsalt\nEND\nPOSITION\n1 NA NA 1 0.1 0.2 0.3\nEND\n", "GROMOS"},
            {"water\n" + counts + counts + "     0     0\nO   H1  H2\n", "old layout"},
            {"%VERSION\n%FLAG ATOMIC_COORDS_NUM_LIST\n%FORMAT(i8)\n3\n", "AMOEBA"},
            {"%BLOCK LATTICE_CART\n" + vectors + "%ENDBLOCK LATTICE_CART\n", "CASTEP"},
            {"salt\n9 0 9\n0 0 9\n#keyword: reduced\n0.0 0.5 0.5 Na\n", "V_Sim"},
            {"species Na11 Na.xml\natom Na1 Na11 0.0 5.3 5.3 bohr\n", "expected"}, // Qbox, and no PDB
            {fixtureBytes("brine.xsc"), "Open the .coor file"}};
        for (const auto& file : files)
            P3M_VERIFY_REFUSED(scratch_.read("a", file.first), file.second);
        QCOMPARE(
            scratch_.read("a", "2\n\n" + tinker, {.columns = {"id", "type", "x", "y", "z"}}).positions.size(),
            2U);
    }

    void columnsAreAskedOnlyOfATable() {
        const std::string vectors = "9.0 0.0 0.0\n0.0 9.0 0.0\n0.0 0.0 9.0\n";
        for (const std::string& other :
             {"CRYSTAL\nPRIMVEC\n" + vectors + "PRIMCOORD\n1 1\n11 0.0 0.0 0.0\n",     // XSF
              "2 S\nNa Cl\n1 1 0.0 0.0 0.0\n2 2 1.0 1.0 1.0\n0.0 0.0 0.0\n" + vectors, // DFTB+
              std::string("[ System ]\n1 2 3 4 5\n[ Water ]\n1 2 3\n")})               // a GROMACS index
            P3M_VERIFY_REFUSED(scratch_.read("a", other), "If the file is no table");
        for (const char* table :
             {"1 0 0 0 1 first ion\n\n# next\n2 1 1 1 -1 second\n", "1,0,0,0,1,5\n2,1,1,1,-1,\n"})
            QCOMPARE(needOf([&] { scratch_.read("a", table); }), std::optional(Need::columns));
    }
};

P3M_TEST_SUITE(AwkwardFilesTest)

} // namespace p3m::test

#include "awkward_files_test.moc"
