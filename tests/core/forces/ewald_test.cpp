#include "core/forces/ewald.h"
#include "core/forces/real_space_sum.h"
#include "core/support/simd.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

class EwaldTest : public QObject {
    Q_OBJECT
private slots:
    void cleanup() { simd::limitInstructionSet(simd::InstructionSet::avx512); }

    void madelungConstants() {
        const Cell faceCentred({0, 1, 1}, {1, 0, 1}, {1, 1, 0});
        const EwaldResult rockSalt = ewaldSum({faceCentred, {{0, 0, 0}, {1, 0, 0}}, {1, -1}});
        P3M_COMPARE_ABSOLUTE(rockSalt.energy, -1.747564594633182, 1e-12);
        QVERIFY(norm(rockSalt.forces[0]) < 1e-12);
        const EwaldResult caesiumChloride = ewaldSum({Cell::cubic(2), {{0, 0, 0}, {1, 1, 1}}, {1, -1}});
        P3M_COMPARE_ABSOLUTE(caesiumChloride.energy * std::sqrt(3), -1.762674773070988, 1e-12);
    }

    void resultDependsOnNeitherAlphaNorInstructionSet() {
        Random random(1);
        for (int trial = 0; trial < 9; ++trial) {
            const Configuration system =
                generate(allArrangements[trial % allArrangements.size()], {{40, 1}, {13, -2.5}, {3, 0}},
                         test::randomCell(random, trial % 2 == 0), {random.below(99)});
            simd::limitInstructionSet(static_cast<simd::InstructionSet>(trial % 3));
            const EwaldResult expected = ewaldSum(system, {2, 5});
            const double rms = test::rmsDifference(expected.forces, std::vector<Vec3>(system.size()));
            simd::limitInstructionSet(simd::InstructionSet::avx512);
            for (const double alpha : {0.2, 0.7, 1.9}) {
                const EwaldResult other = ewaldSum(system, {2, 5}, {alpha});
                P3M_COMPARE_ABSOLUTE(test::rmsDifference(other.forces, expected.forces), 0, 1e-12 * rms);
                P3M_COMPARE_RELATIVE(other.energy, expected.energy, 1e-11);
            }
        }
    }

    void forceIsTheGradientOfTheEnergy() {
        Random random(2);
        Configuration system =
            generate(Arrangement::random, {{9, 1}, {4, -2}}, test::randomCell(random, true));
        const Interaction inVacuum{3, 1};
        const Vec3 step = 1e-4 * random.direction();
        const Vec3 force = ewaldSum(system, inVacuum).forces[3];
        system.positions[3] += step;
        const double ahead = ewaldSum(system, inVacuum).energy;
        system.positions[3] -= 2 * step;
        P3M_COMPARE_ABSOLUTE((ewaldSum(system, inVacuum).energy - ahead) / 2, dot(force, step), 1e-10);
    }

    /// In vacuum, a dipole in a large box feels its images only to the order of 1/L⁵.
    void dipoleTermGivesTheVacuumLimit() {
        const Configuration pair{Cell::cubic(100), {{99.5, 0, 0}, {100.5, 0, 0}}, {1, -1}}; // across a face
        P3M_COMPARE_ABSOLUTE(ewaldSum(pair, {1, 1}).forces[0].x, 1, 1e-8);
        P3M_COMPARE_ABSOLUTE(ewaldSum(pair).forces[0].x, 1 - 4 * std::numbers::pi / 3e6, 1e-8);
    }

    void chargesInOnePlaceAreAnExcludedPair() {
        Configuration merged = test::paperSystem();
        Configuration split = merged;
        split.positions.push_back(split.positions[0] + split.cell.vector(1));
        split.charges.push_back(2);
        merged.charges[0] += 2;
        EwaldResult sum = ewaldSum(split);
        QCOMPARE(sum.coincidentCharges, 2U);
        P3M_COMPARE_RELATIVE(sum.energy, ewaldSum(merged).energy, 1e-11);
        sum.forces[0] += sum.forces.back();
        sum.forces.pop_back();
        P3M_COMPARE_ABSOLUTE(test::largestDifference(sum.forces, ewaldSum(merged).forces), 0, 1e-11);
    }

    void cellListMatchesAPlainLoop() {
        Random random(3);
        for (int trial = 0; trial < 16; ++trial) {
            const Configuration system =
                generate(trial % 3 == 0 ? Arrangement::clusters : Arrangement::random, test::unitCharges(60),
                         test::randomCell(random, trial % 2 == 0), {random.below(99)});
            const double cutoff = std::exp(random.uniform(-0.5, 2.6));
            const std::array requests{RealSpaceRequest{0.02}, RealSpaceRequest{0.5, true},
                                      RealSpaceRequest{9, true}};
            const auto results = realSpaceSums(system, allIndices(system.size()), cutoff, requests);
            for (std::size_t request = 0; request < requests.size(); ++request) {
                const double alpha = requests[request].alpha;
                P3M_COMPARE_ABSOLUTE(norm(results[request].forces[7] - plainForce(system, 7, cutoff, alpha)),
                                     0, 1e-11);
                const RealSpaceByTarget alone =
                    realSpaceSum(system, allIndices(system.size()), cutoff, alpha);
                P3M_COMPARE_ABSOLUTE(test::largestDifference(alone.forces, results[request].forces), 0,
                                     1e-11);
                P3M_COMPARE_ABSOLUTE(std::reduce(alone.energies.begin(), alone.energies.end()),
                                     results[request].energy, 1e-11);
            }
        }
    }

    void pairsExactlyAtTheCutoffAreOutside() {
        const Configuration pair{Cell::cubic(40), {{1, 1, 1}, {5, 1, 1}}, {1, -1}};
        const auto result =
            realSpaceSums(pair, allIndices(2), 4, std::array{RealSpaceRequest{0.3, true}}).front();
        QCOMPARE(result.forces[0].x, 0.0);
        QCOMPARE(realSpaceSum(pair, allIndices(2), 4, 0.3).forces[0].x, 0.0);
        P3M_COMPARE_RELATIVE(result.tailForces[0].x, plainForce(pair, 0, 5, 0.3).x, 1e-12);
    }

private:
    static Vec3 plainForce(const Configuration& system, std::size_t target, double cutoff, double alpha) {
        Vec3 force;
        for (std::size_t source = 0; source < system.size(); ++source) {
            for (int image = 0; image < 9 * 9 * 9; ++image) {
                const std::array shift{image % 9 - 4, image / 9 % 9 - 4, image / 81 - 4};
                const Vec3 apart = system.positions[target] - system.positions[source] +
                                   system.cell.displacement({1.0 * shift[0], 1.0 * shift[1], 1.0 * shift[2]});
                if (const double r = norm(apart); r > 0 && r < cutoff)
                    force += system.charges[target] * system.charges[source] / (r * r) *
                             (std::erfc(alpha * r) / r +
                              2 * alpha * std::numbers::inv_sqrtpi * std::exp(-squared(alpha * r))) *
                             apart;
            }
        }
        return force;
    }
};

P3M_TEST_SUITE(EwaldTest)
#include "ewald_test.moc"
