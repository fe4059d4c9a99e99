#include "core/io/trajectory.h"
#include "core/structure/looks_molecular.h"
#include "core/system/generators.h"
#include "tests/core/measure/scattered_charges.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

class LooksMolecularTest : public QObject {
    Q_OBJECT

    static Configuration salt(double disorder) {
        return generate(Arrangement::crystal, test::unitCharges(512), Cell::cubic(22.6),
                        {.disorder = disorder});
    }

    /// Gives every ion this many partners, at distances in the range.
    static Configuration withPartners(Configuration system, int partners, double nearest, double furthest) {
        Random random(2);
        for (std::size_t ion = system.size(); ion-- > 0;)
            for (int partner = 0; partner < partners; ++partner) {
                const Vec3 offset = random.uniform(nearest, furthest) * random.direction();
                system.positions.push_back(system.positions[ion] + offset);
                system.charges.push_back(0.4);
            }
        return system;
    }

private slots:
    void bondsAndShellsAreSeen() {
        QVERIFY(looksMolecular(withPartners(salt(0.1), 2, 0.92, 1)));
        QVERIFY(looksMolecular(withPartners(salt(0.1), 1, 0, 0.3)));
        QVERIFY(looksMolecular(withPartners(salt(0), 1, 0, 0)));
    }

    void randomChargesAreNot() {
        for (const std::size_t count : {2, 6, 10, 20, 50, 100, 5000})
            for (std::uint64_t seed = 1; seed <= 20; ++seed)
                QVERIFY(!looksMolecular(
                    test::scatteredCharges(Cell(parseCellShape("9,12,30,70,80,100")), count, seed)));
        for (const Arrangement arrangement : {Arrangement::clusters, Arrangement::slab})
            QVERIFY(!looksMolecular(generate(arrangement, test::unitCharges(2000), Cell::cubic(40))));
    }

    void saltIsNotEvenInAVacuum() {
        for (const double disorder : {0.0, 0.1, 0.3, 1.0}) {
            Configuration crystal = salt(disorder);
            QVERIFY(!looksMolecular(crystal));
            crystal.cell = Cell::cubic(200);
            QVERIFY(!looksMolecular(crystal));
        }
    }

    void publicSystemsAreToldApart() {
        P3M_REQUIRE_SAMPLES();
        const auto judge = [](const char* name, const char* topology = nullptr) {
            const Frame frame =
                openTrajectory(test::samplePath(name), {topology ? test::samplePath(topology) : ""})
                    ->readFrame(0);
            return looksMolecular({frame.cell.value_or(Cell::cubic(200)), frame.positions, frame.charges});
        };
        for (const char* name : {"xyz/nist_spce_2.xyz", "pqr/adk_open.pqr", "lammps-data/data.coreshell",
                                 "lammps-data/data.dreiding"})
            QVERIFY2(judge(name), name);
        QVERIFY(judge("amber/tip4p.rst7", "amber/tip4p.parm7"));
        QVERIFY(judge("gro/methanol/conf.gro", "gro/methanol/topol.top"));
        for (const char* name :
             {"table/ini_struct_deserno.dat", "lammps-data/data.NaCl", "extxyz/wall_skewed.extxyz"})
            QVERIFY2(!judge(name), name);
    }
};

P3M_TEST_SUITE(LooksMolecularTest)
#include "looks_molecular_test.moc"
