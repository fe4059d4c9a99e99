#include "core/forces/ewald.h"
#include "core/forces/p3m.h"
#include "core/mesh/assignment.h"
#include "core/mesh/influence.h"
#include "core/mesh/mesh_rules.h"
#include "core/paper/mesh_method.h"
#include "core/system/random.h"
#include "core/teaching/mesh_wave.h"
#include "core/teaching/plane_maps.h"
#include "tests/support/suite.h"

#include <complex>
#include <numbers>

namespace p3m::test {

class PlaneTest : public QObject {
    Q_OBJECT

    static PlaneSystem planeIn(const char* box, const Method& method, double alpha) {
        Random random(7);
        std::vector<PlaneCharge> charges;
        for (const double charge : {1, -1, 1, 1, -1})
            charges.push_back({random.uniform(), random.uniform(), charge});
        return PlaneSystem::of({Cell(parseCellShape(box), {3, -2, 1}), {}, 2.5}, method, alpha, charges);
    }

    /// Every scheme, in a cubic and a skewed cell, at an odd and an even order.
    static std::vector<PlaneSystem> variedPlanes() {
        std::vector<PlaneSystem> systems;
        for (const char* box : {"10", "10,12,9,80,95,110"})
            for (const Scheme scheme : allSchemes)
                for (const int order : {4, 5})
                    systems.push_back(
                        planeIn(box, {{16, 15, 12}, order, 4, scheme}, order == 4 ? 0.15 : 0.8));
        return systems;
    }

private slots:
    void thePartsAddUpToP3mAndItsErrorToTheDifferenceFromEwald() {
        std::vector<PlaneSystem> systems = variedPlanes();
        systems.push_back(planeIn("10", {{12, 12, 12}, 3, 7, Scheme::ad, true}, 0.6));
        for (const PlaneSystem& system : systems) {
            const Interaction interaction{system.prefactor};
            const auto p3m = p3mSum(system.configuration(), system.method, system.alpha, interaction).forces;
            const auto exact = ewaldSum(system.configuration(), interaction).forces;
            const std::vector<PlaneForce> forces = planeForces(system);
            for (std::size_t index = 0; index < forces.size(); ++index) {
                const PlaneForce& force = forces[index];
                P3M_COMPARE_ABSOLUTE(norm(force.pairs + force.mesh - p3m[index]), 0, 1e-12);
                P3M_COMPARE_ABSOLUTE(norm(force.realError + force.meshError - (p3m[index] - exact[index])), 0,
                                     1e-12);
            }
        }
    }

    void theCutoffErrorIsThePapersDroppedPairs() {
        for (const double alpha : {0.19, 0.6}) {
            const PlaneSystem system = planeIn("10", {}, alpha);
            const paper::System plain{10, system.configuration().charges, system.configuration().positions};
            const Vec3 dropped =
                paper::realSpaceForce(plain, 0, alpha, 40) - paper::realSpaceForce(plain, 0, alpha, 4);
            P3M_COMPARE_ABSOLUTE(norm(planeForces(system)[0].realError + system.prefactor * dropped), 0,
                                 1e-11);
        }
    }

    void readingTheLastMapBackGivesTheForceOfP3m() {
        for (const PlaneSystem& system : variedPlanes()) {
            if (MeshRules(system.method).subtractsSelfForce())
                continue;
            const MeshStages stages = meshStages(system);
            const MeshSize& mesh = system.method.mesh;
            const int order = system.method.order;
            const PlaneCharge& charge = system.charges[0];
            const AssignmentStencil a = assignmentStencil(order, charge.a * mesh[0] - system.meshShift());
            const AssignmentStencil b = assignmentStencil(order, charge.b * mesh[1] - system.meshShift());
            Vec3 field;
            for (int i = 0; i < order; ++i) {
                for (int j = 0; j < order; ++j) {
                    const int first = (a.firstPoint + i + mesh[0]) % mesh[0];
                    const int second = (b.firstPoint + j + mesh[1]) % mesh[1];
                    field += stages.field.values.empty()
                                 ? -stages.potential.at(first, second) *
                                       (a.slopes[i] * b.weights[j] * mesh[0] * system.cell.reciprocal(0) +
                                        a.weights[i] * b.slopes[j] * mesh[1] * system.cell.reciprocal(1))
                                 : a.weights[i] * b.weights[j] * stages.field.at(first, second);
                }
            }
            const Vec3 miss =
                charge.charge * field + planeForces(system)[0].pairs -
                p3mSum(system.configuration(), system.method, system.alpha, {system.prefactor}).forces[0];
            P3M_COMPARE_ABSOLUTE(std::hypot(miss.x, miss.y), 0, 1e-11);
        }
    }

    void theEarlierMapsFollowFromEachOther() {
        const PlaneSystem system = planeIn("10,12,9,80,95,110", {{16, 15, 12}, 5}, 0.8);
        const MeshStages stages = meshStages(system);
        std::vector<double> spread(stages.charge.values.size());
        for (const PlaneCharge& charge : system.charges) {
            for (const TouchedPoint& point : touchedPoints(system, charge)) {
                const Vec3 place = system.cell.toFractional(point.position);
                spread[std::lround(place.x * 16 + 16) % 16 * 15 + std::lround(place.y * 15 + 15) % 15] +=
                    charge.charge * point.share;
            }
        }
        const Vec3 k = stages.spectrum.placeOf(8 + 2, 7 - 1);
        std::complex<double> wave;
        for (int point = 0; point < 16 * 15; ++point) {
            P3M_COMPARE_ABSOLUTE(stages.charge.values[point], spread[point], 1e-14);
            wave += spread[point] * std::polar(1.0, dot(k, stages.charge.placeOf(point / 15, point % 15)));
        }
        P3M_COMPARE_RELATIVE(stages.spectrum.at(10, 6), std::abs(wave), 1e-12);
        P3M_COMPARE_RELATIVE(stages.weighted.at(10, 6),
                             std::abs(wave) * influenceAt(system.cell, system.method, 0.8, {2, -1, 0}),
                             1e-10);
    }

    void theErrorMapsAreWhatAWeakChargeFeels() {
        for (const double alpha : {0.4, 0.9}) {
            PlaneSystem system = planeIn("10,12,9,80,95,110", {{16, 15, 12}, 4, 3}, alpha);
            const ErrorMaps maps = errorMaps(system, 12);
            const Vec3 place = system.cell.toFractional(maps.real.placeOf(3, 7));
            system.charges.push_back({place.x, place.y, 1e-9});
            const PlaneForce felt = planeForces(system).back();
            P3M_COMPARE_RELATIVE(maps.real.at(3, 7), norm(felt.realError) / 1e-9, 1e-4);
            P3M_COMPARE_RELATIVE(maps.mesh.at(3, 7), norm(felt.meshError) / 1e-9, 1e-4);
        }
    }

    void aLargeCellIsCutDownWhateverTheMesh() {
        Ensemble ensemble{Cell(parseCellShape("80,10,20"))};
        ensemble.charges.charged = 16'000; // one in each unit of volume
        const auto withMesh = [&](const MeshSize& mesh) {
            return PlaneSystem::of(ensemble, {mesh}, 1, defaultPlaneCharges());
        };
        const PlaneSystem coarse = withMesh({64, 8, 16});
        QVERIFY(coarse.cutDown && !planeIn("10", {{256, 256, 256}}, 1).cutDown);
        QCOMPARE(coarse.method.mesh, (MeshSize{16, 8, 16}));
        P3M_COMPARE_ABSOLUTE(norm(coarse.cell.shape().edges - Vec3{20, 10, 20}), 0, 1e-12);
        QVERIFY(withMesh({1000, 128, 256}).cell == coarse.cell);
    }

    void aMeshTooLargeToRunLeavesTheOtherForces() {
        const PlaneForce run = planeForces(planeIn("10", {{16, 16, 16}, 5, 4}, 1)).front();
        const PlaneForce left = planeForces(planeIn("10", {{256, 256, 256}, 5, 4}, 1)).front();
        QVERIFY(left.exact == run.exact && left.realError == run.realError && std::isnan(left.meshError.x));
    }

    void aMeshLineFollowsThePaper() {
        const MeshLine line(Cell::cubic(10), {8, 8, 8});
        for (const double k : {0.7, 3.1, 6.0}) {
            P3M_COMPARE_RELATIVE(line.keptBySpreading(3, k), std::abs(paper::Mesh{10, 8, 3}.U({k, 0, 0})),
                                 1e-13);
            QVERIFY(std::abs(line.aliasOf(k)) <= std::numbers::pi / 1.25);
            P3M_COMPARE_ABSOLUTE(waveAt(line.aliasOf(k), 3 * 1.25), waveAt(k, 3 * 1.25), 1e-13);
        }
    }
};

P3M_TEST_SUITE(PlaneTest)

} // namespace p3m::test

#include "plane_test.moc"
