#include "tests/core/io/fixtures.h"
#include "tests/support/mutants.h"

namespace p3m::test {

/// A damaged file is read to sound frames or refused with an InputError.
class MutationTest : public QObject {
    Q_OBJECT

    void verifyMutants(const std::string& name, const std::string& original, bool isTopology = false,
                       const ReadOptions& options = {}) {
        QStringList names{name.c_str()};
        if (!options.topology.empty())
            names << options.topology.filename().c_str();
        const MutantTally tally = tryMutants(original, names, [&](const std::string& bytes) {
            const auto path = scratch_.write(name, bytes);
            const auto trajectory =
                isTopology ? openTrajectory(fixturePath("brine.xtc"), {path}) : openTrajectory(path, options);
            return isSound(trajectory->readFrame(0)) && isSound(trajectory->readFrame(-1)) &&
                   (trajectory->frameCount() < 2 || isSound(trajectory->readFrame(1)));
        });
        QCOMPARE(tally.fault, "");
        QVERIFY2(tally.refused > 0, name.c_str());
    }

    Scratch scratch_;

private slots:
    void survivesDamagedSnapshots() {
        for (const Fixture& fixture : snapshotFixtures())
            verifyMutants(fixture.name, fixtureBytes(fixture.name));
    }

    void survivesDamagedTopologies() {
        for (const std::string& name : topologyFixtures())
            verifyMutants(name, fixtureBytes(name), true);
        for (const std::string& name : chainTopologies())
            verifyMutants(name, fixtureBytes(name), true);
        verifyMutants("brine.vsf",
                      "atom default q 1\natom 0:12 name A\nbond 0::5,7:9\natom 13 type 2 q -13\n", true);
    }

    void survivesDamageInTheRarerPaths() {
        for (const std::string name : {"chain.gsd", "brine.crd", "brine-wide.crd", "brine.coor",
                                       "brine.extxyz.bz2", "brine.extxyz.xz", "brine.extxyz.zst"})
            verifyMutants(name, fixtureBytes(name));
        verifyMutants("brine.mdcrd", fixtureBytes("brine.mdcrd"), false, {fixturePath("brine.psf")});
        verifyMutants("packed.gz", gzipped(fixtureBytes("brine.xyz")));
        verifyMutants("wide.xyz",
                      "\xFF\xFE" +
                          QByteArray(reinterpret_cast<const char*>(u"1\nÅ\nO 1 2 3 -1\n"), 30).toStdString());
        verifyMutants("bare.data", replaced(fixtureBytes("brine.data"), " # full", ""));
        verifyMutants(
            "hybrid.data",
            "\n2 atoms\n0 9 xlo xhi\nAtoms # hybrid\n\n1 1 1.5 2 3 7 -2 0 0 0\n2 1 4.5 5 6 7 2 0 0 0\n");
        verifyMutants("loose.pdb", replaced(replaced(fixtureBytes("brine.pdb"), "    ", " "), "  ", " "));
        verifyMutants("loose.gro", replaced(fixtureBytes("brine.gro"), "  ", " "));
        verifyMutants(
            "blocks.txt",
            repeated("{variable\n {box_l 5 5 5}\n}\n{particles {id pos q}\n {1 4 5 6 -1}\n {0 1 2 3 1}\n}\n",
                     2));
    }
};

P3M_TEST_SUITE(MutationTest)

} // namespace p3m::test

#include "mutation_test.moc"
