#include "core/output/disagreement_words.h"
#include "core/output/verdict.h"
#include "core/reports/disagreement.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

/// No reason is given without evidence for it.
class ReasonsTest : public QObject {
    Q_OBJECT
    Workbench workbench_;

    static SystemSettings sample(const char* file, const char* topology = nullptr) {
        return {.snapshot = SnapshotSource{test::samplePath(file),
                                           {.topology = topology ? test::samplePath(topology) : ""}}};
    }

private slots:
    void aGapWithoutEvidenceHasNoCause() {
        ValidationReport report = validateScenario(workbench_, {}, std::array{0.85});
        report.comparison.real = Measurement{1, 0.01};
        report.comparison.reciprocal = Measurement{2, 0.01};
        const auto causeWith = [&](const Inhomogeneity& structure) {
            report.inhomogeneity = structure;
            return disagreementsOf(report).at(0).cause;
        };
        QVERIFY(causeWith({1, 1, 1}) == Disagreement::Cause::unknown);
        QVERIFY(causeWith({1, 1, 0.1}) == Disagreement::Cause::unknown); // screening cannot raise an error
        QVERIFY(causeWith({3, 1, 1}) == Disagreement::Cause::closePairs);
        QVERIFY(causeWith({1, 1, 1, 0.9}) == Disagreement::Cause::lattice);
        QVERIFY(findingOf(report) == Finding::doesNotHold);
    }

    void aNarrowGapExplainsASlabsRealSpaceError() {
        const auto gapsAt = [&](double factor) {
            Scenario scenario;
            scenario.system.periodicity = Periodicity::xy;
            scenario.method.slabFactor = factor;
            return disagreementsOf(validateScenario(workbench_, scenario, std::array{0.8}));
        };
        QVERIFY(gapsAt(1.2).at(0).cause == Disagreement::Cause::imagesWithinCutoff);
        QVERIFY(gapsAt(1.5).empty());
    }

    void onlyCrystalsAreLattices() {
        for (const Arrangement arrangement : allArrangements)
            for (const std::int64_t charges : {64, 512, 8000}) {
                const SystemSettings system{.charges = test::unitCharges(charges),
                                            .arrangement = arrangement,
                                            .box = CellShape{{40, 40, 40}}};
                QVERIFY2(workbench_.inhomogeneity(system).isLattice() ==
                             (arrangement == Arrangement::crystal),
                         nameOf(arrangement).data());
            }
    }

    void collapsedChainsAreNoLattice() {
        const auto chains = test::sourcePath("resources/examples/polyelectrolyte/polyelectrolyte.lammpstrj");
        for (const std::int64_t frame : {5, 10, 15, 20})
            QVERIFY(workbench_.inhomogeneity({.snapshot = SnapshotSource{chains, {}, frame}}).latticeOrder <
                    0.35);
    }

    void aLatticeMayHaveALargeUnitCell() {
        const Configuration unit = generate(Arrangement::random, test::unitCharges(50), Cell::cubic(5));
        Configuration crystal{Cell::cubic(15), {}, {}, {}};
        for (const double a : {0, 1, 2})
            for (const double b : {0, 1, 2})
                for (const double c : {0, 1, 2})
                    for (std::size_t charge = 0; charge < unit.size(); ++charge) {
                        crystal.positions.push_back(unit.positions[charge] +
                                                    unit.cell.displacement({a, b, c}));
                        crystal.charges.push_back(unit.charges[charge]);
                    }
        QVERIFY(measureInhomogeneity(crystal, 1).isLattice());
    }

    void realCrystalsAreLattices() {
        P3M_REQUIRE_SAMPLES();
        for (const char* file : {"lammps-data/data.NaCl", "lammps-data/mil53al.data"})
            QVERIFY2(workbench_.inhomogeneity(sample(file)).isLattice(), file);
    }

    void liquidWaterIsNoLattice() {
        P3M_REQUIRE_SAMPLES();
        for (const SystemSettings& water :
             {sample("extxyz/nist_spce_2.extxyz"), sample("amber/tip4p.rst7", "amber/tip4p.parm7"),
              sample("vtf/dna_water.vtf.gz")})
            QVERIFY(workbench_.inhomogeneity(water).latticeOrder < 0.35);

        const Scenario scenario{.system = sample("amber/tip4p.rst7", "amber/tip4p.parm7"),
                                .method = {.cutoff = 12},
                                .target = 1,
                                .locks = {.cutoff = true}};
        const TuningReport report = tuneScenario(workbench_, scenario, TuningBasis::measured);
        QVERIFY(report.tuning.best.total > 4 * report.goal.target); // its errors do cancel
        QVERIFY(!hasNote(report.estimate.notes, NoteKind::latticeCancels));
    }

    void aMissedTargetHasACause() {
        const auto causeFor = [](const SearchSpace& space,
                                 double target) -> std::optional<OutOfReach::Cause> {
            try {
                tune(space, target);
            } catch (const OutOfReach& miss) {
                return miss.cause();
            }
            return std::nullopt;
        };
        SearchSpace space{test::ensembleOf(test::paperSystem())};
        QVERIFY(causeFor(space, 1e-30) == OutOfReach::Cause::rounding);
        space.mesh = MeshSize{8, 8, 8};
        QVERIFY(causeFor(space, 1e-10) == OutOfReach::Cause::estimatedError);
    }
};

P3M_TEST_SUITE(ReasonsTest)
#include "reasons_test.moc"
