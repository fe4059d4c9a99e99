#include "core/output/verdict.h"
#include "core/scenario/saved/exploration.h"
#include "core/support/atomic_file.h"
#include "core/workbench/system_series.h"
#include "tests/core/reports/random_frames.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace p3m;

class ManySystemsTest : public QObject {
    Q_OBJECT
    QTemporaryDir folder_;

    Scenario onFrames(std::int64_t charges, const std::vector<double>& edges) const {
        const std::filesystem::path path = folder_.filePath("frames.xyz").toStdString();
        writeFileAtomically(path, test::randomFrames(charges, edges));
        return {.system = {.snapshot = SnapshotSource{path}}, .frames = FrameRange{}};
    }

private slots:
    void eachFrameIsComparedWithItsOwnEstimate() {
        Workbench workbench;
        Scenario scenario = onFrames(2000, {30, 31, 31, 31, 31, 31, 31, 31, 31, 31});
        scenario.method = {MeshSize{32, 32, 32}, 7, 9};
        const ValidationReport report = validateScenario(workbench, scenario, std::array{0.36});
        QVERIFY(findingOf(report) == Finding::holds);
        P3M_COMPARE_ABSOLUTE(report.comparison.reciprocal.value_or(Measurement{}).value, 1, 0.05);
        P3M_COMPARE_RELATIVE(report.measured[0].reciprocal.value, report.estimate.curve[0].full, 0.05);
        QVERIFY(report.estimate.curve[0].full > 1.15 * report.systems[0].estimated[0].full);
    }

    void tuningMeetsTheTargetOnEveryFrame() {
        Workbench workbench;
        Scenario scenario = onFrames(200, {11, 14, 9, 12});
        scenario.target = 1e-4;
        const TuningReport report = tuneScenario(workbench, scenario, TuningBasis::estimated);
        QCOMPARE(report.estimatedFrames, 4U);
        for (const Setting& setting : report.tuning.all()) {
            QVERIFY(setting.method.cutoff <= 4.5);
            double worst = 0;
            for (const Ensemble& frame : Case(workbench, scenario).ensembles())
                worst = std::max(worst,
                                 std::hypot(exactRealSpaceError(frame, setting.method.cutoff, setting.alpha),
                                            FullEstimate(frame, setting.method).at(setting.alpha)));
            P3M_COMPARE_RELATIVE(setting.total, worst, 1e-9);
            QVERIFY(worst <= 1e-4 && worst > 0.7e-4);
        }
    }

    void framesAreListedWithoutBeingStored() {
        Workbench workbench;
        Scenario scenario = onFrames(2, std::vector(10, 10.0));
        scenario.frames = FrameRange{-8, 1000000, 3};
        const SystemSeries frames(workbench, scenario);
        QCOMPARE(frames.size(), 3U);
        QCOMPARE(frames[2].snapshot.value_or(SnapshotSource{}).frame, 8);
    }

    void partialResultsAddUpToLinearWork() {
        constexpr std::size_t systems = 1000000;
        std::size_t work = 0;
        for (std::size_t done = 1; done <= systems; ++done)
            work += isPartialResultDue(done) ? done : 0;
        QVERIFY(work < 30 * systems);

        Workbench workbench;
        const Scenario scenario{
            .system = {.charges = test::unitCharges(4)}, .method = {MeshSize{8, 8, 8}, 3}, .seeds = 256};
        int averages = 0;
        validateScenario(workbench, scenario, std::array{0.6}, {},
                         {.onSystems = [&](const ValidationReport&) { ++averages; }});
        QCOMPARE(averages, 80);
    }

    void tooManyPinsAreRefusedOnOpening() {
        const auto withPins = [](std::size_t count) {
            const Pin pin{'"' + std::string(20, '[')}; // brackets in a name do not count as nesting
            return explorationFromJson(toJson({.scenario = {.pins = std::vector(count, pin)}}, "/"), "/",
                                       "pins.json");
        };
        QCOMPARE(withPins(14).scenario.pins.size(), 14U);
        P3M_VERIFY_REFUSED(withPins(15), "holds 14 pins, not 15");
    }
};

P3M_TEST_SUITE(ManySystemsTest)
#include "many_systems_test.moc"
