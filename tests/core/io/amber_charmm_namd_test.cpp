#include "tests/core/io/fixtures.h"

namespace p3m::test {

class AmberCharmmNamdTest : public QObject {
    Q_OBJECT

    static bool holdsBrine(const Frame& frame, std::size_t index = 0) {
        return std::ranges::equal(
            frame.positions, brine(index).positions,
            [](const Vec3& read, const Vec3& expected) { return norm(read - expected) < 1e-5; });
    }

    /// The brine's prmtop, with another angle and another IFBOX for its box.
    ReadOptions prmtopWith(const std::string& angle, const std::string& kind) const {
        const std::string text =
            replaced(fixtureBytes("brine.prmtop"), "3       3       0\n", kind + "       3       0\n");
        return {scratch_.write("a.prmtop", replaced(text, "8.30653849E+01", angle))};
    }

    Scratch scratch_;

private slots:
    void netcdfTakesNoPathForAUrl() {
        QVERIFY(holdsBrine(scratch_.read("[mode=bytes]file:/a.nc#mode=nczarr", fixtureBytes("brine.nc"))));
    }

    void netcdfOfAnotherKindIsRefused() {
        P3M_VERIFY_REFUSED(
            scratch_.read("a.nc", replaced(fixtureBytes("brine.nc"), "coordinates", "temperature")),
            "a.nc: expected Amber's variable \"coordinates\"");
        P3M_VERIFY_REFUSED(scratch_.read("a.nc", fixtureBytes("brine.nc").substr(0, 200)),
                           "found the end of the file");
    }

    void netcdfInOtherUnitsIsAGuess() {
        QVERIFY(scratch_.open("a.nc", replaced(fixtureBytes("brine.nc"), "angstrom", "lj      "))
                    ->unitsAreGuessed());
    }

    void netcdfThatIsOverwrittenIsRefused() {
        const auto path = scratch_.write("a.nc", fixtureBytes("brine.nc"));
        const auto trajectory = openTrajectory(path);
        std::filesystem::resize_file(path, 0);
        P3M_VERIFY_REFUSED(trajectory->readFrame(2), "has become shorter");
    }

    void textTrajectoryTakesCountAndAnglesFromItsTopology() {
        const auto path = fixturePath("brine.mdcrd");
        QCOMPARE(needOf([&] { openTrajectory(path); }), std::optional(Need::charges));
        const auto trajectory = openTrajectory(path, prmtopWith("1.09471219E+02", "2"));
        QCOMPARE(trajectory->frameCount(), 3U);
        const Frame last = trajectory->readFrame(2);
        QVERIFY(holdsBrine(last, 2) && last.warnings.empty());
        P3M_COMPARE_RELATIVE(last.cell->volume(), 32 * 32 * 34 * 4 / std::sqrt(27), 1e-12);
        QVERIFY(openTrajectory(path, prmtopWith("9.00000000E+01", "1"))->readFrame(0).cell ==
                Cell(parseCellShape("30,32,34")));
        QVERIFY(anyHolds(openTrajectory(path, {fixturePath("brine.top")})->readFrame(0).warnings,
                         "right angles"));
    }

    // ParmEd writes only α, so a hexagonal box looks rectangular but for the pointer IFBOX.
    void textTrajectoryInAGeneralBoxIsNotSilentlyRectangular() {
        const ReadOptions general = prmtopWith("9.00000000E+01", "3");
        QVERIFY(anyHolds(openTrajectory(fixturePath("brine.mdcrd"), general)->readFrame(0).warnings,
                         "right angles"));
    }

    void textTrajectoryMayLackItsBoxOrHaveReplicaHeaders() {
        const std::string frame = repeated("-100.125", 10) + "\n" + repeated("1000.250", 2) + "\n";
        const ReadOptions four{scratch_.write("four.xyz", "4\n\n" + repeated("A 0 0 0 1\n", 4))};
        const auto bare = scratch_.open("a", "title\n" + repeated(frame, 3), four);
        QCOMPARE(bare->frameCount(), 3U);
        QVERIFY((!bare->readFrame(2).cell &&
                 bare->readFrame(2).positions[3] == Vec3{-100.125, 1000.25, 1000.25}));
        const auto replica =
            scratch_.open("a",
                          "title\n" + repeated("REMD  1 2 500 300.00\n" + frame +
                                                   "  10.000  11.000  12.000  60.000  60.000  90.000\n",
                                               2),
                          four);
        QVERIFY(replica->readFrame(1).cell == Cell(parseCellShape("10,11,12,60,60,90")));
        P3M_VERIFY_REFUSED(openTrajectory(fixturePath("brine.mdcrd"), four),
                           "line 3: expected 2 coordinates of the 4 atoms in four.xyz");
    }

    void tableOfTenColumnsIsNoTextTrajectory() {
        QCOMPARE(scratch_.open("a", "x y z q a b c d e f\n" + repeated(repeated("   1.000", 10) + "\n", 3))
                     ->format(),
                 "table");
    }

    void charmmCoordinatesInBothWidths() {
        for (const std::string name : {"brine.crd", "brine-wide.crd"}) {
            const Frame frame = scratch_.read("a", fixtureBytes(name));
            QVERIFY(holdsBrine(frame) && !frame.cell);
            QCOMPARE(frame.typeNames[frame.types[13]], "CL");
        }
        const std::string atom = "    1    1 ALA  HT1A-100.00000-200.00000   3.00000 A    1      0.00000\n";
        QCOMPARE(scratch_.read("a", "* all that follow\n*\n    0\n" + atom + atom).positions[1].y, -200);
        P3M_VERIFY_REFUSED(scratch_.read("a", "*\n    2\n" + atom), "line 4: expected atom 2 of 2");
        P3M_VERIFY_REFUSED(scratch_.read("a", "*\n 1\n1 1 ALA H 9999.0 9999.0 9999.0\n"), "unknown");
    }

    void namdCoordinatesTakeTheCellBesideThem() {
        const auto trajectory = openTrajectory(fixturePath("brine.coor"));
        const Frame frame = trajectory->readFrame(0);
        QVERIFY(holdsBrine(frame));
        QVERIFY(frame.cell == Cell({30, 0, 0}, {6, 32, 0}, {-4, 5, 34}, {-15, -16.5, -14}));
        QVERIFY((trajectory->files() == std::vector{fixturePath("brine.coor"), fixturePath("brine.xsc")}));

        const std::string bytes = fixtureBytes("brine.coor");
        QVERIFY(anyHolds(scratch_.read("run.coor.old", bytes).warnings, "run.xsc.old"));
        scratch_.write("run.xsc", fixtureBytes("brine.xsc"));
        QVERIFY(!scratch_.read("run.coor.old", bytes).cell);
        QVERIFY(scratch_.read("run.coor.gz", gzipped(bytes)).cell == frame.cell);
        P3M_VERIFY_REFUSED(scratch_.read("run.vel", bytes), "velocities");
        P3M_VERIFY_REFUSED(scratch_.read("run.coor", bytes.substr(0, 100)), "found the end of the file");
        scratch_.write("open.xsc", "#$LABELS step o_x o_y o_z\n0 0 0 0\n");
        const std::string swapped =
            bytesOf(1, std::endian::big) + repeated(bytesOf(1.5, std::endian::big), 3);
        const Frame lone = scratch_.read("open.coor", swapped);
        QVERIFY((!lone.cell && lone.positions == std::vector{Vec3{1.5, 1.5, 1.5}}));
    }
};

P3M_TEST_SUITE(AmberCharmmNamdTest)

} // namespace p3m::test

#include "amber_charmm_namd_test.moc"
