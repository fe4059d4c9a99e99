#include "core/engines/gromacs/mesh_choice.h"
#include "core/support/number_text.h"
#include "core/system/random.h"
#include "tests/core/engines/run_files.h"

namespace p3m::test {

/// From a run's files to the forces that GROMACS itself computes.
class GromacsRunsTest : public QObject {
    Q_OBJECT

    static ModelSystem ionPairIn(const Cell& cell) {
        return {"ion pair", {cell, {{0.5, 0.5, 0.5}, {0.9, 0.5, 0.5}}, {1, -1}, {}}, 1, 0.5};
    }

private slots:
    void init() {
        if (!canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
    }

    void measuresAndDelivers_data() {
        QTest::addColumn<int>("index");
        int index = 0;
        for (const ModelSystem& system : modelSystems())
            QTest::newRow(system.name.c_str()) << index++;
    }

    void measuresAndDelivers() {
        QFETCH(int, index);
        const ModelSystem system = modelSystems().at(index);
        const GromacsFolder folder(system);
        const auto tight = folder.forces(tightMdpOf(system));
        const std::string mdp = usualMdpOf(system) + "fourierspacing = 0.12\npme_order = 4\n";
        const double trueError = rmsOverAtoms(system, folder.forces(mdp), tight);
        const double trueForce = rmsOverAtoms(system, tight);

        for (const QString name : {"topol.tpr", "md.log", "grompp.mdp"}) {
            // Only the .tpr file says how virtual sites hand on their forces.
            RunSource source{folder.path(name)};
            if (system.siteWeight && name != "topol.tpr")
                source.options.topology = folder.path("topol.tpr");
            const OpenedRun opened = openRun(source);
            const Run& run = opened.run;
            const Reference reference = referenceOf(opened);
            const double error = measuredError(reference, run.method, run.alpha);
            qInfo("%s: error %.4g, true %.4g; force %.6g, true %.6g", qPrintable(name), error, trueError,
                  reference.nonbondedForce.value_or(0), trueForce);
            QVERIFY(run.unmodelled.empty());
            P3M_COMPARE_RELATIVE(error, trueError, 0.05);
            P3M_COMPARE_RELATIVE(reference.nonbondedForce.value_or(0), trueForce, 0.01);
            if (name != "grompp.mdp")
                continue;
            Method proposed = run.method;
            proposed.mesh = {18, 20, 21};
            proposed.order = 6;
            const ExportRequest request = requestFor(run, reference, proposed, 3 / system.cutoff);
            const double delivered = rmsOverAtoms(
                system, folder.forces(pastedInto(mdp, exportTo(Engine::gromacs, request))), tight);
            qInfo("promised %.4g, delivered %.4g", request.error, delivered);
            P3M_COMPARE_RELATIVE(delivered, request.error, 0.05);
        }
    }

    void dielectricsGiveTheForcesOfGromacs() {
        // The dipole term needs molecules that the box does not cut.
        const ModelSystem system{"dipole", ionPairIn(Cell::cubic(1.5)).configuration, 2, 0.6};
        const GromacsFolder folder(system);
        const auto forces = folder.forces(tightMdpOf(system) + "epsilon-r = 4\nepsilon-surface = 8\n", 1);
        const Reference reference = referenceOf(openRun({folder.path("topol.tpr")}));
        QCOMPARE(reference.interaction.epsilon, 2);
        P3M_COMPARE_RELATIVE(reference.nonbondedForce.value_or(0), rmsOverAtoms(system, forces), 1e-3);
    }

    void takesFramesFromASnapshot() {
        const ModelSystem system = meltOfChains();
        const GromacsFolder folder(system);
        folder.forces(usualMdpOf(system) + "nstxout-compressed = 1\n");
        folder.run("sh",
                   {"-c", "gzip -c topol.tpr > packed.tpr.gz && gmx_d editconf -f conf.gro -o conf.pdb"});
        const auto tpr = folder.path("packed.tpr.gz");
        const Frame own = openRun({tpr}).trajectory->readFrame(0);
        QCOMPARE(own.molecules->exclusions.size(), 6 * 216U);
        QVERIFY(own.molecules->exclusions.at(8) == Exclusion({4, 7, 0.5}));
        for (const char* name : {"traj_comp.xtc", "conf.pdb"}) {
            const OpenedRun opened = openRun({tpr, folder.path(name)});
            const Frame frame = opened.trajectory->readFrame(-1);
            QVERIFY(opened.trajectory->files() == std::vector({tpr, folder.path(name)}));
            QVERIFY(frame.charges == system.configuration.charges && *frame.molecules == *own.molecules);
            P3M_COMPARE_RELATIVE(frame.cell->volume(), own.cell->volume(), 1e-3);
            QVERIFY(norm(frame.positions.at(400) - own.positions.at(400)) < 1e-3);
        }
        P3M_VERIFY_REFUSED(openRun({tpr, sourcePath("tests/data/snapshots/brine.xtc")}),
                           "describes 864 particles");
        folder.run("sh", {"-c", "head -c 500 topol.tpr > cut.tpr"});
        P3M_VERIFY_REFUSED(openRun({folder.path("cut.tpr")}), "It is cut off");
    }

    void readsLongExclusionsAndPairsWithChargesOfTheirOwn() {
        ModelSystem system = threeSiteWater();
        system.configuration.positions.resize(40);
        for (Vec3& position : system.configuration.positions)
            position = 0.3 * position; // excluded atoms must lie within the cutoff
        const GromacsFolder folder(system);
        std::string topology =
            "[ defaults ]\n1 2\n[ atomtypes ]\nX 20 0 A 0 0\n[ moleculetype ]\nM 0\n[ atoms ]\n";
        std::string others;
        for (int atom = 1; atom <= 40; ++atom) {
            topology += std::to_string(atom) + " X 1 MOL X 1 " + (atom % 2 == 0 ? "0.5\n" : "-0.5\n");
            others += " " + std::to_string(atom);
        }
        folder.write("topol.top",
                     topology + "[ bonds ]\n1 2 5\n[ pairs ]\n1 2 2 0.5 0.25 -0.5 0 0\n[ exclusions ]\n" +
                         others + "\n[ system ]\nm\n[ molecules ]\nM 1\n");
        folder.preprocess(usualMdpOf(system), 1);
        const auto molecules = openRun({folder.path("topol.tpr")}).trajectory->readFrame(0).molecules;
        QCOMPARE(molecules->exclusions.size(), 39U);
        QVERIFY(molecules->exclusions.front() == Exclusion({0, 1, 0.25}));
    }

    void choosesTheMeshOfGrompp() {
        Random random(3);
        for (int trial = 0; trial < 16; ++trial) {
            const auto edge = [&] { return rounded(1.5 * std::pow(20, random.uniform()), 4); };
            const double lean = trial % 2 == 0 ? 0 : 0.5;
            const ModelSystem system =
                ionPairIn(Cell({edge(), 0, 0}, {lean, edge(), 0}, {-lean, lean, edge()}));
            std::string mdp = usualMdpOf(system) +
                              "fourierspacing = " + formatNumber(random.uniform(0.06, 0.3)) +
                              "\npme-order = " + std::to_string(3 + random.below(10)) + "\n";
            if (trial % 8 == 0)
                mdp += "pbc = xy\nnwall = 2\nwall-atomtype = X X\nwall-density = 1 1\nwall-ewald-zfac = 2.5\n"
                       "ewald-geometry = 3dc\n";
            const GromacsFolder folder(system);
            folder.preprocess(mdp);
            const Run theirs = openRun({folder.path("topol.tpr")}).run;
            const Run ours = openRun({folder.path("grompp.mdp")}).run;
            QCOMPARE(describe(ours.method), describe(theirs.method));
            QCOMPARE(theirs.slab, trial % 8 == 0 ? std::optional(2.5) : std::nullopt);
        }
    }

    void passesOverTheCountsThatGromppDoes() {
        for (const Vec3& edges : {Vec3{4.5, 8.5, 13.7}, Vec3{4.9, 5.3, 6.9}, Vec3{16.1, 17.7, 27.9}}) {
            const ModelSystem system = ionPairIn(Cell(CellShape{edges}));
            const GromacsFolder folder(system);
            folder.preprocess(usualMdpOf(system) + "fourierspacing = 0.1\n");
            const MeshSize theirs = openRun({folder.path("topol.tpr")}).run.method.mesh;
            for (std::size_t axis = 0; axis < 3; ++axis)
                QCOMPARE(engines::gromacs::chosenMeshCount(edges[axis], 0.1, 4), theirs[axis]);
        }
    }
};

P3M_TEST_SUITE(GromacsRunsTest)

} // namespace p3m::test

#include "gromacs_runs_test.moc"
