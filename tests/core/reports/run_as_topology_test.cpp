#include "core/output/notes.h"
#include "core/workbench/loaded_frame.h"
#include "tests/core/engines/run_files.h"

namespace p3m::test {

class RunAsTopologyTest : public QObject {
    Q_OBJECT

private slots:
    void tprGivesASnapshotItsChargesAndMolecules() {
        if (!canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
        const ModelSystem water = threeSiteWater();
        const GromacsFolder folder(water);
        folder.forces(usualMdpOf(water) + "nstxout-compressed = 1\n");
        const auto load = [&](const ReadOptions& options) {
            return loadFrame(openSnapshot({.path = folder.path("traj_comp.xtc"), .options = options}, {}), 0,
                             std::nullopt, {});
        };
        const LoadedFrame fromTpr = load({folder.path("topol.tpr")});
        const LoadedFrame fromText = load({folder.path("topol.top")});
        QVERIFY(!fromTpr.inspection.run && fromTpr.inspection.notes.empty());
        QCOMPARE(fromTpr.inspection.files.size(), 2U);
        QVERIFY(fromTpr.configuration.positions == fromText.configuration.positions);
        QVERIFY(fromTpr.configuration.charges == water.configuration.charges);
        QVERIFY(fromTpr.configuration.molecules->exclusions == fromText.configuration.molecules->exclusions);
        QVERIFY(mentions(describe(load({folder.path("topol.tpr"), {{"O", -1}}}).inspection.notes),
                         "--type-charges"));
        P3M_VERIFY_REFUSED(openSnapshot({.path = sourcePath("tests/data/snapshots/brine.xtc"),
                                         .options = {folder.path("topol.tpr")}},
                                        {}),
                           "but the snapshot has 14");
    }
};

P3M_TEST_SUITE(RunAsTopologyTest)

} // namespace p3m::test

#include "run_as_topology_test.moc"
