#include "core/forces/ewald.h"
#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/io/trajectory.h"
#include "core/support/simd.h"
#include "tests/support/reference_tables.h"
#include "tests/support/systems.h"

#include <sstream>

using namespace p3m;

class ReferenceForcesTest : public QObject {
    Q_OBJECT

    static std::vector<Vec3> paperColumn(std::size_t first) {
        std::vector<Vec3> vectors;
        for (const auto& row : test::referenceRows("paper-system.tsv"))
            vectors.push_back(
                {test::numberIn(row[first]), test::numberIn(row[first + 1]), test::numberIn(row[first + 2])});
        return vectors;
    }

    static Configuration sampleSystem(const char* name) {
        Frame frame = openTrajectory(test::samplePath(name))->readFrame(0);
        return {frame.cell.value_or(Cell()), frame.positions, frame.charges};
    }

    static std::vector<Vec3> publishedForces(const char* name) {
        std::ifstream file(test::samplePath(name));
        std::vector<Vec3> forces;
        std::string line;
        for (int number = 0; std::getline(file, line); ++number) {
            std::istringstream fields(line);
            std::string skipped;
            if (Vec3 force; number >= 2 && fields >> skipped >> skipped >> skipped >> skipped >> skipped >>
                                               force.x >> force.y >> force.z)
                forces.push_back(force);
        }
        return forces;
    }

private slots:
    void cleanup() { simd::limitInstructionSet(simd::InstructionSet::avx512); }

    void paperSystemOnEveryInstructionSet() {
        const Configuration system = test::paperSystem();
        const std::vector<std::size_t> all = allIndices(100);
        P3M_COMPARE_ABSOLUTE(test::largestDifference(system.positions, paperColumn(0)), 0, 1e-12);
        for (const auto set :
             {simd::InstructionSet::baseline, simd::InstructionSet::avx2, simd::InstructionSet::avx512}) {
            simd::limitInstructionSet(set);
            const EwaldResult exact = ewaldSum(system);
            P3M_COMPARE_ABSOLUTE(exact.energy, -15.4305922208075, 1e-10);
            P3M_COMPARE_ABSOLUTE(test::largestDifference(exact.forces, paperColumn(4)), 0, 1e-10);
            const auto real = realSpaceSums(system, all, 4, std::array{RealSpaceRequest{1}});
            P3M_COMPARE_ABSOLUTE(test::largestDifference(real[0].forces, paperColumn(7)), 0, 1e-10);
            for (const auto& [scheme, column] :
                 {std::pair{Scheme::ik, 10}, {Scheme::ad, 13}, {Scheme::spme, 16}})
                P3M_COMPARE_ABSOLUTE(
                    test::largestDifference(MeshSum(system, all, {{16, 16, 16}, 4, 4, scheme}).at(1).forces,
                                            paperColumn(column)),
                    0, 1e-10);
        }
    }

    void publishedSamples() {
        P3M_REQUIRE_SAMPLES();
        const EwaldResult wall = ewaldSum(sampleSystem("extxyz/wall_skewed.extxyz"));
        P3M_COMPARE_ABSOLUTE(
            test::largestDifference(wall.forces, publishedForces("extxyz/wall_skewed.extxyz")), 0, 1e-10);
        P3M_COMPARE_ABSOLUTE(wall.energy, 148.9431235768, 1e-10);

        const EwaldResult triclinic = ewaldSum(sampleSystem("extxyz/triclinic_228.extxyz"));
        const std::vector<Vec3> published = publishedForces("extxyz/triclinic_228.extxyz");
        QCOMPARE(published.size(), 228U);
        P3M_COMPARE_ABSOLUTE(test::rmsDifference(triclinic.forces, published), 0, 2 * 8e-6);
        P3M_COMPARE_ABSOLUTE(triclinic.energy, -2.855345735, 2 * 2e-6);
        P3M_COMPARE_ABSOLUTE(triclinic.energy, -2.8553442335, 1e-10);

        P3M_COMPARE_RELATIVE(ewaldSum(sampleSystem("extxyz/nist_spce_2.extxyz")).energy, -129.206077005,
                             1e-11);
        P3M_COMPARE_ABSOLUTE(ewaldSum(sampleSystem("lammps-data/data.NaCl")).energy, -13.9805167571, 1e-10);
    }
};

P3M_TEST_SUITE(ReferenceForcesTest)
#include "reference_forces_test.moc"
