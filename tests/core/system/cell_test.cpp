#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

class CellTest : public QObject {
    Q_OBJECT
private slots:
    void shapeAndCoordinatesRoundTrip() {
        Random random(1);
        for (int trial = 0; trial < 50; ++trial) {
            const Cell cell = test::randomCell(random, true);
            const Cell rebuilt(cell.shape(), cell.origin());
            const Vec3 fractional = random.inUnitCube();
            QVERIFY(norm(rebuilt.toWrappedFractional(cell.toCartesian(fractional + Vec3{3, -2, 0})) -
                         fractional) < 1e-13);
        }
    }

    void skewedLeftHandedCellReducesToItsCube() {
        const Cell reduced = Cell({20, 10, 10}, {10, 10, 0}, {20, 0, 10}).reduced();
        QVERIFY(reduced.isOrthorhombic());
        QCOMPARE(reduced.longestEdge(), 10.0);
        QCOMPARE(reduced.volume(), 1000.0);
    }

    void impossibleCellsAreRefused() {
        P3M_VERIFY_REFUSED(parseCellShape("10,-1,10"), "must be positive");
        P3M_VERIFY_REFUSED(parseCellShape("10,10"), "three edges");
        P3M_VERIFY_REFUSED(parseCellShape("10,10,10,120,120,120"), "no volume");
        P3M_VERIFY_REFUSED(parseCellShape("1e-9,10,10"), "too thin");
        P3M_VERIFY_REFUSED(Cell({1, 0, 0}, {0, 1, 0}, {1, 1, 0}), "flat");
    }
};

P3M_TEST_SUITE(CellTest)
#include "cell_test.moc"
