#include "core/reports/lesson_solution.h"

#include "tests/support/suite.h"

namespace p3m::test {

class LessonSolutionTest : public QObject {
    Q_OBJECT

    static Exploration savedWith(const std::string& keys) {
        return explorationFromJson(R"({"format": "p3m-explorer", "version": 2, )" + keys + "}", "/data",
                                   "saved.json");
    }

private slots:
    void aSolutionChangesOnlyWhatItNames() {
        const Exploration lesson = savedWith(R"("alpha": 0.5, "method": {"mesh": 16, "order": 3},
            "system": {"snapshot": {"path": "runs/a.xyz", "frame": 4}},
            "lesson": {"title": "T", "controls": ["order"], "scored": true,
                       "show_me": {"alpha": null, "method": {"order": 6}, "system": {"snapshot": {"frame": 0}}}})");
        Exploration expected = lesson;
        expected.scenario.alpha.reset();
        expected.scenario.method.order = 6;
        expected.scenario.system.snapshot = SnapshotSource{"/data/runs/a.xyz"};
        QVERIFY(solved(lesson) == expected);
    }

    void aPinCanBeTheSolution() {
        Exploration lesson = savedWith(R"("method": {"mesh": 16, "scheme": "ad", "interlaced": true},
            "pins": [{"name": "P", "method": {"order": 7}}])");
        lesson.lesson = Lesson{.title = "T", .solution = solutionLeadingTo(lesson.scenario, 0)};
        QVERIFY(solved(lesson).scenario.method == lesson.scenario.pins[0].method);
    }

    void everyPlaceOnTheWayIsPossible() {
        Workbench workbench;
        const Scenario start = savedWith(R"("method": {"mesh": 8, "order": 5, "scheme": "ad"})").scenario;
        const Scenario end = savedWith(R"("method": {"mesh": 16, "order": 1}, "alpha": 2)").scenario;
        const EstimateReport from = estimateScenario(workbench, start, std::array{1.0});
        for (const double share : {0.0, 0.5, 0.999})
            QCOMPARE(
                refusalOf([&] { resolveMethod(onTheWay(from, end, share).method, from.system.ensemble); }),
                "");
        QVERIFY(onTheWay(from, end, 0.5).method.mesh == (MeshSize{12, 12, 12}));
        QVERIFY(onTheWay(from, end, 1) == end);
    }

    void anImpossibleSandboxIsRefused() {
        const auto withSandbox = [](const std::string& keys) {
            return savedWith(R"("presentation": {"sandbox": {)" + keys + "}}");
        };
        P3M_VERIFY_REFUSED(withSandbox(R"("charges": [])"), "from 1 to 12");
        P3M_VERIFY_REFUSED(withSandbox(R"("charges": [[0.5, 2, 1]])"), "from 0 to 1");
        P3M_VERIFY_REFUSED(withSandbox(R"("charges": [[0.5, 0.5, 1]], "chosen": 1)"), "chosen");
        QVERIFY(withSandbox(R"("magnification": 500)").presentation.sandbox == Sandbox{}); // an earlier key
        P3M_VERIFY_REFUSED(withSandbox(R"("step": "last")"), "no step");
        P3M_VERIFY_REFUSED(withSandbox(R"("wave": -1)"), "wavelengths");
        P3M_VERIFY_REFUSED(savedWith(R"("lesson": {"title": "T", "show_me": 3})"), "an object");
    }
};

P3M_TEST_SUITE(LessonSolutionTest)

} // namespace p3m::test

#include "lesson_solution_test.moc"
