#include "core/scenario/saved/exploration.h"
#include "core/support/atomic_file.h"
#include "core/system/random.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace p3m;

class ExplorationTest : public QObject {
    Q_OBJECT

    static Exploration parsed(const std::string& keys) {
        return explorationFromJson(R"({"format": "p3m-explorer", )" + keys + "}", "/data", "saved.json");
    }

private slots:
    void versionOneOpensWhole() {
        const std::filesystem::path path = test::sourcePath("tests/data/saved/version-1.json");
        QVERIFY(isExplorationFile(path));
        Exploration expected{{},
                             {"", {"analytic"}, true, std::array{1e-9, 1e-3}},
                             Lesson{"Every key of version 1", "Does this file still open?",
                                    "It must, in every later release.", "mesh"}};
        Scenario& scenario = expected.scenario;
        scenario = {
            .method = {MeshSize{32, 32, 32}, 7, 43.5, Scheme::ik, false, Influence::standard, Engine::lammps},
            .alpha = 0.0715,
            .alphaRange = AlphaRange{0.05, 0.1, 11},
            .relative = true,
            .target = 1e-6,
            .locks = {true, false, true, false},
            .seeds = 3,
            .frames = FrameRange{0, -1, 10},
            .ewaldWaveCutoff = 0.5};
        scenario.system = {
            .snapshot = SnapshotSource{test::sourcePath(
                                           "resources/examples/polyelectrolyte/polyelectrolyte.lammpstrj"),
                                       {{}, {{"1", 0}, {"2", 1}, {"3", -3}}},
                                       -1},
            .box = CellShape{{179, 179, 179}},
            .units = UnitSystem::reduced,
            .prefactor = 3,
            .epsilon = 80,
            .sampling = {1000, 500}};
        scenario.pins = {{"Crystal, α free",
                          {.charges = {{288, 1}, {96, -3}},
                           .sums = ChargeSums{384, 0, 1152, 8064},
                           .arrangement = Arrangement::crystal,
                           .generator = {7, 0.25, 0.5},
                           .box = CellShape{{170, 180, 190}, {80, 95, 110}}},
                          {.mesh = MeshSize{30, 32, 36},
                           .scheme = Scheme::fd4,
                           .interlaced = true,
                           .influence = Influence::plain}}};
        QVERIFY(loadExploration(path) == expected);
        QVERIFY(explorationFromJson(toJson(expected, "/elsewhere"), "/elsewhere", "copy") == expected);
    }

    void versionTwoOpensWhole() {
        const std::filesystem::path run = test::sourcePath("tests/data/saved/in.pairs");
        const auto methodWith = [](int points, int order) {
            return GivenMethod{.mesh = MeshSize{points, points, points},
                               .order = order,
                               .cutoff = 7,
                               .scheme = Scheme::ik,
                               .engine = Engine::lammps};
        };
        const Exploration expected{
            {.system = {SnapshotSource{.path = test::sourcePath("tests/data/cases/drude-pairs.data"),
                                       .run = run}},
             .method = methodWith(12, 6),
             .alpha = 0.38,
             .pins = {{"Your settings", {SnapshotSource{.run = run}}, methodWith(16, 4), 0.4}},
             .freeCutoff = true}};
        QVERIFY(loadExploration(test::sourcePath("tests/data/saved/version-2.json")) == expected);
        QVERIFY(explorationFromJson(toJson(expected, "/elsewhere"), "/elsewhere", "copy") == expected);
    }

    void opensVersion3() {
        const Exploration expected{
            {.system = {SnapshotSource{.run = test::sourcePath("tests/data/saved/in.pairs"),
                                       .runOptions = {-1, Platform::gpu, {{"seed", "7"}}}}},
             .locks = {.scheme = true},
             .temperature = 350}};
        QVERIFY(loadExploration(test::sourcePath("tests/data/saved/version-3.json")) == expected);
        QVERIFY(explorationFromJson(toJson(expected, "/elsewhere"), "/elsewhere", "copy") == expected);
    }

    void opensUtf16() {
        const std::filesystem::path path = test::sourcePath("tests/data/cases/saved-utf16.json");
        QVERIFY(isExplorationFile(path) && loadExploration(path) == Exploration{});
    }

    void aFolderCanMoveWithItsSnapshot() {
        const QTemporaryDir temporary;
        const std::filesystem::path root = temporary.path().toStdString();
        std::filesystem::create_directories(root / "before/data");
        writeFileAtomically(root / "before/data/table.txt", "0 0 0\n");
        writeFileAtomically(root / "before/charges.psf", "PSF\n");
        Exploration exploration;
        exploration.scenario.system.snapshot = SnapshotSource{
            root / "before/data/table.txt", {root / "before/charges.psf", {}, {"x", "y", "z"}}};
        exploration.scenario.alpha = 0.1 + 0.2;
        saveExploration(exploration, root / "before/saved.json");
        QVERIFY(loadExploration(root / "before/saved.json") == exploration);

        std::filesystem::rename(root / "before", root / "after");
        QVERIFY(loadExploration(root / "after/saved.json").scenario.system.snapshot->path ==
                root / "after/data/table.txt");
        std::filesystem::remove(root / "after/data/table.txt");
        P3M_VERIFY_REFUSED(loadExploration(root / "after/saved.json"),
                           "after/data/table.txt, which is missing");
    }

    void faultsNameTheirCause() {
        QVERIFY(parsed(R"("version": 1)") == Exploration{});
        P3M_VERIFY_REFUSED(parsed(R"("version": 4, "future": 1)"), "newer P3M Explorer");
        P3M_VERIFY_REFUSED(parsed(R"("version": 1, "method": {"order": "five"})"),
                           "\"method.order\": expected a whole number");
        P3M_VERIFY_REFUSED(parsed(R"("version": 1, "method": {"order": 13})"),
                           "saved.json: The order must be from 1 to 12");
        P3M_VERIFY_REFUSED(parsed(R"("version": 1, "mehtod": {})"), "unknown key \"mehtod\"");
        P3M_VERIFY_REFUSED(parsed(R"("version": 1,)"), "not valid JSON");
        P3M_VERIFY_REFUSED(parsed(R"("version": )" + std::string(100'000, '[')), "nested");
    }

    void damagedFilesAreReadOrRefused() {
        const std::string whole =
            toJson(loadExploration(test::sourcePath("tests/data/saved/version-1.json")), "/data");
        Random random(1);
        int refused = 0;
        for (int trial = 0; trial < 1500; ++trial) {
            std::string damaged = whole;
            damaged[random.below(damaged.size())] = "-09e.\"[{}:,x\xff"[random.below(13)];
            refused +=
                test::refusalOf([&] { explorationFromJson(damaged, "/data", "damaged"); }).isEmpty() ? 0 : 1;
        }
        QVERIFY(refused > 1000); // and any other exception fails the test
    }
};

P3M_TEST_SUITE(ExplorationTest)
#include "exploration_test.moc"
