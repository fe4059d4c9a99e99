#include "core/structure/structure_factor.h"

#include "core/structure/inhomogeneity.h"
#include "core/system/charges.h"
#include "tests/core/measure/scattered_charges.h"
#include "tests/support/suite.h"

#include <complex>

namespace p3m::test {

class StructureFactorTest : public QObject {
    Q_OBJECT

    /// Pairs of opposite charges, this far apart, for which S(k) = 1 − sin(kd)/kd.
    static Configuration dipoles(const Cell& cell, std::size_t count, double length, std::uint64_t seed = 7) {
        Configuration configuration = scatteredCharges(cell, count, seed);
        Random random(100 + seed);
        for (std::size_t index = 1; index < count; index += 2)
            configuration.positions[index] = configuration.positions[index - 1] + length * random.direction();
        return configuration;
    }

    static double plainStructure(const Configuration& configuration, const Vec3& wave) {
        std::complex<double> sum;
        for (std::size_t index = 0; index < configuration.size(); ++index)
            sum += configuration.charges[index] * std::polar(1.0, dot(wave, configuration.positions[index]));
        return std::norm(sum) / sumsOf(configuration.charges).squares;
    }

private slots:
    void equalsAPlainSumOverEveryWave() {
        const Cell cell(parseCellShape("14,10,12,80,95,110"), {1, -2, 3});
        for (const std::size_t count : {60, 3000}) { // a layer for each charge, and shared layers
            const Configuration configuration = dipoles(cell, count, 1);
            std::vector<double> sums(5);
            std::vector<std::size_t> waves(5);
            for (int index = 0; index < 13 * 13 * 13 / 2; ++index) {
                const std::array mode{index / 169 - 6, index / 13 % 13 - 6, index % 13 - 6};
                const Vec3 wave = 2 * std::numbers::pi *
                                  (mode[0] * cell.reciprocal(0) + mode[1] * cell.reciprocal(1) +
                                   mode[2] * cell.reciprocal(2));
                if (const auto shell = static_cast<std::size_t>(norm(wave) / 0.55); shell < 5) {
                    sums[shell] += plainStructure(configuration, wave);
                    ++waves[shell];
                }
            }
            const StructureFactor structure = measureStructureFactor(configuration, 2.75, 5);
            QVERIFY(!structure.sampled);
            QCOMPARE(structure.shells.size(), std::size_t{5});
            for (std::size_t shell = 0; shell < 5; ++shell) {
                QCOMPARE(structure.shells[shell].waves, waves[shell]);
                P3M_COMPARE_RELATIVE(structure.shells[shell].value, sums[shell] / waves[shell], 5e-3);
            }
        }
    }

    void sampledDipolesFollowTheirFormulaWithinTheStatedUncertainty() {
        constexpr int seeds = 6;
        constexpr int shells = 16;
        double bias = 0; // both in units of the uncertainty
        double scatter = 0;
        for (int seed = 1; seed <= seeds; ++seed) {
            const StructureFactor structure =
                measureStructureFactor(dipoles(Cell::cubic(50), 40'000, 1, seed), 8, shells);
            QVERIFY(structure.sampled);
            QCOMPARE(structure.shells.size(), std::size_t{shells});
            for (const StructureShell& shell : structure.shells) {
                const double k = shell.waveNumber;
                const double miss = (shell.value - 1 + std::sin(k) / k) / shell.uncertainty;
                bias += miss / (seeds * shells);
                scatter += squared(miss) / (seeds * shells);
                QVERIFY(shell.uncertainty < 0.2 * shell.value);
            }
        }
        P3M_COMPARE_ABSOLUTE(bias, 0, 0.3);
        P3M_COMPARE_ABSOLUTE(std::sqrt(scatter), 1, 0.25);
    }

    void randomChargesAreHomogeneous() {
        for (const char* box : {"10", "10,12,14,80,95,110", "5,5,200"}) {
            for (const std::size_t count : {400, 5000}) {
                constexpr int seeds = 8;
                Vec3 mean;
                for (int seed = 1; seed <= seeds; ++seed) {
                    const Inhomogeneity found = measureInhomogeneity(
                        scatteredCharges(Cell(parseCellShape(box)), count, seed), seed % 2 == 0 ? 2 : 6);
                    mean +=
                        Vec3{found.pairsWithinRadius, found.densityContrast, found.longWaveStructure} / seeds;
                }
                P3M_COMPARE_ABSOLUTE(mean.x, 1, 0.03);
                P3M_COMPARE_ABSOLUTE(mean.y, 1, 0.2);
                P3M_COMPARE_ABSOLUTE(mean.z, 1, 0.2);
            }
        }
    }

    void closePairsEqualAPlainCount() {
        const Cell cell(parseCellShape("10,12,14,80,95,110"));
        Configuration configuration = dipoles(cell, 120, 1);
        for (std::size_t index = 0; index < 40; ++index)
            configuration.charges[index] *= 3;
        double close = 0;
        double all = 0;
        for (std::size_t i = 0; i < configuration.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const double weight = squared(configuration.charges[i] * configuration.charges[j]);
                all += weight;
                if (distanceByTrial(cell, configuration.positions[i] - configuration.positions[j], 2) < 2)
                    close += weight;
            }
        }
        P3M_COMPARE_RELATIVE(measureInhomogeneity(configuration, 2).pairsWithinRadius,
                             close / all / (4 * std::numbers::pi / 3 * 8 / cell.volume()), 1e-12);
    }

    void aSlabAndDipolesAreToldApart() {
        Configuration slab = scatteredCharges(Cell::cubic(60), 21'600);
        for (Vec3& position : slab.positions)
            position.z /= 2;
        const Inhomogeneity found = measureInhomogeneity(slab, 4);
        // Twice the density, less the 3r/8d of the sphere that sticks out of a slab of thickness d.
        P3M_COMPARE_RELATIVE(found.pairsWithinRadius, 2 * (1 - 3.0 * 4 / (8 * 30)), 0.03);
        P3M_COMPARE_RELATIVE(found.densityContrast, 101, 0.02); // 0 or 200 in each of 216 sub-cells
        QVERIFY(measureInhomogeneity(dipoles(Cell::cubic(60), 2000, 1), 4).longWaveStructure < 0.02);
    }

    void oneChargeIsNotInhomogeneous() {
        const Inhomogeneity found = measureInhomogeneity(scatteredCharges(Cell(), 1), 4);
        QCOMPARE(found.pairsWithinRadius, 1.0);
        QCOMPARE(found.densityContrast, 1.0);
        QCOMPARE(found.longWaveStructure, 1.0);
    }

    void stopsWhenCancelled() {
        std::stop_source source;
        source.request_stop();
        const Configuration configuration = scatteredCharges(Cell(), 100);
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 measureStructureFactor(configuration, 5, 8, {source.get_token()}));
        QVERIFY_THROWS_EXCEPTION(Cancelled, measureInhomogeneity(configuration, 4, {source.get_token()}));
    }
};

P3M_TEST_SUITE(StructureFactorTest)

} // namespace p3m::test

#include "structure_factor_test.moc"
