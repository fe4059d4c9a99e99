#include "core/forces/exact_sum.h"
#include "core/forces/p3m.h"
#include "core/forces/real_space_sum.h"
#include "core/forces/slab_terms.h"
#include "core/mesh/slab_geometry.h"
#include "tests/core/forces/parry_sum.h"
#include "tests/support/reference_tables.h"
#include "tests/support/slabs.h"

using namespace p3m;

class SlabSumTest : public QObject {
    Q_OBJECT

    static std::vector<Vec3> tableVectors(std::size_t first, std::size_t columns = 3) {
        std::vector<Vec3> vectors;
        for (const auto& row : test::referenceRows("slab-forces.tsv")) {
            Vec3& vector = vectors.emplace_back();
            for (std::size_t column = 0; column < columns; ++column)
                vector[3 - columns + column] = test::numberIn(row[first + column]);
        }
        return vectors;
    }

    static Method slabMethod(const Slab& slab) {
        return {.mesh = {32, 32, 48}, .order = 7, .cutoff = 4.9, .slab = slab};
    }

private slots:
    void matchesTheTable() {
        const std::vector<std::size_t> all = allIndices(100);
        for (const bool charged : {false, true}) {
            Configuration slab = test::paperSlab(charged);
            const EwaldResult exact = exactSum(slab, test::slabInteraction);
            P3M_COMPARE_ABSOLUTE(exact.energy, charged ? -29.163901822483 : -13.853828500272, 1e-10);
            P3M_COMPARE_ABSOLUTE(test::largestDifference(exact.forces, tableVectors(charged ? 7 : 0)), 0,
                                 1e-10);
            slab.cell = withHeight(slab.cell, 15);
            P3M_COMPARE_ABSOLUTE(
                test::largestDifference(slabDipoleTerm(slab, all).forces, tableVectors(charged ? 10 : 3, 1)),
                0, 1e-11);
            if (!charged)
                P3M_COMPARE_ABSOLUTE(test::largestDifference(layerTerms(slab, all).forces, tableVectors(4)),
                                     0, 1e-11);
        }
    }

    void squareLatticeHasItsMadelungConstant() {
        Configuration lattice{Cell(CellShape{{4, 6, 1}})};
        for (int x = 0; x < 4; ++x)
            for (int y = 0; y < 6; ++y) {
                lattice.positions.push_back({1.0 * x, 1.0 * y, 0.3});
                lattice.charges.push_back((x + y) % 2 == 0 ? 1 : -1);
            }
        const EwaldResult exact = exactSum(lattice, test::slabInteraction);
        P3M_COMPARE_ABSOLUTE(exact.energy / 12, -1.615542626713, 1e-11);
        P3M_COMPARE_ABSOLUTE(test::largestDifference(exact.forces, std::vector<Vec3>(24)), 0, 1e-11);
    }

    void agreesWithParrysSum() {
        Random random(4);
        for (const double height : {0.1, 3.0, 12.0, 40.0})
            for (const int excess : {0, 3}) {
                const CellShape shape{{random.uniform(8, 12), random.uniform(8, 12), height},
                                      {90, 90, random.uniform(55, 125)}};
                Configuration slab =
                    test::randomSlab({{8 + excess, 1}, {4, -2}}, shape, 1 + random.below(1000));
                for (Vec3& position : slab.positions) // far outside the cell, which must not matter
                    position.z += 100;
                const ForcesAndEnergy plain = test::parrySum(slab);
                const EwaldResult exact = exactSum(slab, {.prefactor = 2, .periodicity = Periodicity::xy});
                P3M_COMPARE_ABSOLUTE(exact.energy / 2, plain.energy, 1e-10);
                for (std::size_t particle = 0; particle < slab.size(); ++particle)
                    P3M_COMPARE_ABSOLUTE(norm(exact.forces[particle] / 2 - plain.forces[particle]), 0, 1e-10);
            }
    }

    void distantSheetsPullAsInACapacitor() {
        const Configuration sheets{Cell(CellShape{{10, 10, 2000}}), {{1, 2, 0}, {7, 3, 2000}}, {1, -1}};
        const double pull = 2 * std::numbers::pi / 100;
        P3M_COMPARE_ABSOLUTE(test::largestDifference(exactSum(sheets, test::slabInteraction).forces,
                                                     std::array{Vec3{0, 0, pull}, Vec3{0, 0, -pull}}),
                             0, 1e-11);
    }

    void turnsAndMirrorsWithTheCell() {
        const auto moved = [](const Vec3& vector) { return Vec3{vector.z, vector.y, vector.x}; };
        const Configuration slab = test::randomSlab({{12, 1}, {8, -1}}, {{9, 11, 6}, {90, 90, 40}});
        Configuration other = slab;
        other.cell = Cell(moved(slab.cell.vector(0)), moved(slab.cell.vector(1)), moved(slab.cell.vector(2)));
        std::ranges::transform(slab.positions, other.positions.begin(), moved);
        std::vector<Vec3> expected = exactSum(slab, test::slabInteraction).forces;
        std::ranges::transform(expected, expected.begin(), moved);
        P3M_COMPARE_ABSOLUTE(test::largestDifference(exactSum(other, test::slabInteraction).forces, expected),
                             0, 1e-10);
    }

    void p3mWithElcReachesTheExactSumAcrossANarrowGap() {
        const Configuration slab = test::paperSlab(true);
        const EwaldResult exact = exactSum(slab, test::slabInteraction);
        const ForcesAndEnergy sum = p3mSum(slab, slabMethod({1.1, 20}), 0.8);
        P3M_COMPARE_ABSOLUTE(test::rmsDifference(sum.forces, exact.forces), 0, 1e-6);
        P3M_COMPARE_ABSOLUTE(sum.energy, exact.energy, 1e-5);
    }

    void aSlabCutByTheBoundaryIsRefused() {
        Configuration whole = test::paperSlab(true);
        whole.cell = withHeight(whole.cell, 25);
        Configuration cut = whole;
        for (Vec3& position : cut.positions)
            position.z += position.z < 5 ? 20 : -5;
        P3M_VERIFY_REFUSED(p3mSum(cut, slabMethod({1}), 0.8), "cuts the slab in two");
        QVERIFY(!p3mSum(whole, slabMethod({1}), 0.8).forces.empty());
    }

    void refusesWhatWouldBeWrong() {
        Configuration slab = test::paperSlab(false);
        P3M_VERIFY_REFUSED(p3mSum(slab, slabMethod({0.9}), 1), "1 or more");
        P3M_VERIFY_REFUSED(p3mSum(slab, slabMethod({std::nan("")}), 1), "1 or more");
        P3M_VERIFY_REFUSED(p3mSum(slab, slabMethod({1e9}), 1), "as tall as");
        P3M_VERIFY_REFUSED(p3mSum(slab, slabMethod({2, -1}), 1), "ELC wave number");
        P3M_VERIFY_REFUSED(p3mSum(slab, slabMethod({2}), 1, {1, 80}), "dielectric constant");
        P3M_VERIFY_REFUSED(p3mSum(slab, {}, 1, test::slabInteraction), "needs a slab factor");
        P3M_VERIFY_REFUSED(ewaldSum(slab, test::slabInteraction), "cannot serve a slab");
        slab.positions[0].z = 25;
        P3M_VERIFY_REFUSED(p3mSum(slab, slabMethod({2}), 1), "no gap");
        slab.cell = Cell(CellShape{{10, 10, 10}, {80, 90, 90}});
        P3M_VERIFY_REFUSED(p3mSum(slab, slabMethod({4}), 1), "not at 80 degrees");
        P3M_VERIFY_REFUSED(exactSum(slab, test::slabInteraction), "perpendicular");
        QCOMPARE(describe(slabMethod({1.5, 2})),
                 "mesh 32,32,48, order 7, cutoff 4.9, ik, slab factor 1.5, ELC up to 2");
    }
};

P3M_TEST_SUITE(SlabSumTest)
#include "slab_sum_test.moc"
