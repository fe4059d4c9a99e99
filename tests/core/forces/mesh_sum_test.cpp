#include "core/estimate/full.h"
#include "core/forces/ewald.h"
#include "core/forces/mesh_sum.h"
#include "core/forces/p3m.h"
#include "core/forces/real_space_sum.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

class MeshSumTest : public QObject {
    Q_OBJECT
private slots:
    void everySchemeConvergesToEwald() {
        const Configuration system = generate(Arrangement::random, {{30, 1}, {14, -2}},
                                              Cell(parseCellShape("9,11,14,80,95,110"), {1, -2, 3}));
        const Interaction interaction{2, 10};
        const EwaldResult exact = ewaldSum(system, interaction);
        for (const Scheme scheme : {Scheme::ik, Scheme::ad, Scheme::spme}) {
            const ForcesAndEnergy mesh =
                p3mSum(system, {{37, 44, 53}, 12, 11, scheme, scheme == Scheme::ad}, 0.5, interaction);
            P3M_COMPARE_ABSOLUTE(test::largestDifference(mesh.forces, exact.forces), 0, 1e-10);
            P3M_COMPARE_ABSOLUTE(mesh.energy, exact.energy, 1e-10);
        }
    }

    void aMeshAtZeroIgnoresTheCellsCorner() {
        Random random(5);
        for (int trial = 0; trial < 24; ++trial) {
            Method method = test::randomMethod(random, 3, 9);
            const Configuration system =
                generate(Arrangement::random, test::unitCharges(8), test::randomCell(random, trial % 2 == 0));
            const auto forcesOf = [&](const Configuration& placed, MeshOrigin origin) {
                method.meshOrigin = origin;
                return MeshSum(placed, allIndices(placed.size()), method).at(0.7).forces;
            };
            const std::vector<Vec3> atZero = forcesOf(system, MeshOrigin::zero);
            const std::vector<Vec3> atCorner = forcesOf(system, MeshOrigin::cellCorner);
            QVERIFY(test::largestDifference(atZero, atCorner) > 1e-7);

            Configuration moved = system; // first the cell alone, and then the charges with it
            moved.cell = Cell(system.cell.vector(0), system.cell.vector(1), system.cell.vector(2));
            P3M_COMPARE_ABSOLUTE(test::largestDifference(forcesOf(moved, MeshOrigin::cellCorner), atZero), 0,
                                 1e-10);
            for (Vec3& position : moved.positions)
                position -= system.cell.origin();
            P3M_COMPARE_ABSOLUTE(test::largestDifference(forcesOf(moved, MeshOrigin::zero), atCorner), 0,
                                 1e-10);
            for (Vec3& position : moved.positions)
                position -= system.cell.displacement({0.5, 0.5, 0.5});
            P3M_COMPARE_ABSOLUTE(test::largestDifference(forcesOf(moved, MeshOrigin::zero),
                                                         forcesOf(system, MeshOrigin::cellCentre)),
                                 0, 1e-10);
        }
    }

    void aChargeNeverPushesItselfExceptInSpme() {
        Random random(1);
        for (int trial = 0; trial < 60; ++trial) {
            const Method method = test::randomMethod(random, 1, 13); // orders larger than the mesh too
            const Configuration lone = generate(Arrangement::random, {{1, 1}},
                                                test::randomCell(random, trial % 2 == 0), {random.below(99)});
            if (method.scheme != Scheme::spme)
                P3M_COMPARE_ABSOLUTE(norm(MeshSum(lone, allIndices(1), method).at(0.6).forces[0]), 0, 1e-10);
        }
    }

    void estimatedSelfForceIsTheMeanOverACell() {
        const Cell cell(parseCellShape("9,11,14,80,95,110"));
        for (const Method& method :
             {Method{{9, 11, 13}, 4, 4, Scheme::spme}, Method{{9, 11, 13}, 5, 4, Scheme::spme, true},
              Method{{9, 11, 13}, 4, 4, Scheme::spme, false, Influence::lammps},
              Method{{7, 9, 9}, 5, 4, Scheme::ad, false, Influence::lammps}}) {
            constexpr int steps = 10; // the force is smooth and periodic, so even steps converge quickly
            double meanSquare = 0;
            for (int point = 0; point < steps * steps * steps; ++point) {
                const std::array place{point % steps, point / steps % steps, point / steps / steps};
                Vec3 fractional;
                for (std::size_t axis = 0; axis < 3; ++axis)
                    fractional[axis] = (place[axis] + 0.25) / steps / method.mesh[axis];
                const Configuration lone{cell, {cell.toCartesian(fractional)}, {1}};
                meanSquare += squaredNorm(MeshSum(lone, allIndices(1), method).at(0.7).forces[0]) /
                              (steps * steps * steps);
            }
            P3M_COMPARE_RELATIVE(FullEstimate({cell, {1, 1, 1, 1}}, method).selfForceError(0.7),
                                 std::sqrt(meanSquare), 5e-3);
        }
    }

    void symmetricSchemesConserveMomentum() {
        Random random(2);
        for (int trial = 0; trial < 30; ++trial) {
            const Method method = test::randomMethod(random, 2, 17);
            if (differentiatesAnalytically(method.scheme))
                continue;
            const Configuration system = generate(Arrangement::random, paperCharges(),
                                                  test::randomCell(random, true), {random.below(99)});
            Vec3 total;
            for (const Vec3& force : p3mSum(system, method, 0.7).forces)
                total += force;
            P3M_COMPARE_ABSOLUTE(norm(total), 0, 1e-9);
        }
    }

    void meshPointZeroSitsAtTheOrigin() {
        const Configuration system = test::paperSystem();
        Configuration moved{Cell(CellShape{}, {0.123, -4, 7.7}), system.positions, system.charges};
        for (Vec3& position : moved.positions)
            position += moved.cell.origin();
        const Method coarse{{7, 8, 9}, 2, 4};
        P3M_COMPARE_ABSOLUTE(
            test::largestDifference(p3mSum(moved, coarse, 1).forces, p3mSum(system, coarse, 1).forces), 0,
            1e-11);
    }
};

P3M_TEST_SUITE(MeshSumTest)
#include "mesh_sum_test.moc"
