#include "core/reports/check/decision.h"
#include "tests/support/suite.h"

namespace p3m::test {

class DecisionTest : public QObject {
    Q_OBJECT

    static Setting costing(double pairs, double mesh, std::optional<double> timed = {}) {
        return {.cost = {.pairs = pairs, .transforms = mesh}, .timedSeconds = timed};
    }

private slots:
    void followsTheTable() {
        struct Row {
            const char* name;
            Findings findings;
            Decision expected;
        };
        const Setting now = costing(60, 40);
        const Setting faster = costing(60, 33);
        const Setting slower = costing(60, 80);
        for (const Row& row : std::vector<Row>{
                 {"nothing found", {.present = now}, Decision::keep},
                 {"nothing found, and α is free", {.mayMoveAlpha = true, .present = now}, Decision::tryAlpha},
                 {"within the model's error", {.present = now, .best = costing(60, 35)}, Decision::keep},
                 {"beyond the model's error",
                  {.mayMoveAlpha = true, .present = now, .best = faster},
                  Decision::speedUp},
                 {"half of a mesh that hardly counts",
                  {.present = costing(96, 4), .best = costing(96, 2)},
                  Decision::keep},
                 {"slower", {.present = now, .best = slower}, Decision::keep},
                 {"faster, in a box that changes",
                  {.mayPin = false, .mayMoveAlpha = true, .present = now, .best = faster},
                  Decision::keep},
                 {"marginal", {.grade = Grade::marginal, .present = now, .best = slower}, Decision::mend},
                 {"coarse, in a box that changes",
                  {.grade = Grade::coarse, .mayPin = false, .present = now, .best = slower},
                  Decision::mend},
                 {"coarse, and nothing found", {.grade = Grade::coarse, .present = now}, Decision::noRemedy},
                 {"coarse, but within the target",
                  {.grade = Grade::coarse, .meetsTarget = true, .present = now, .best = slower},
                  Decision::keep},
                 {"fine, but beyond the target",
                  {.meetsTarget = false, .present = now, .best = slower},
                  Decision::mend},
                 {"fine, but unsound",
                  {.meetsTarget = true, .needsOtherMethod = true, .present = now, .best = slower},
                  Decision::mend},
                 {"timed as faster",
                  {.present = costing(60, 40, 100), .best = costing(60, 50, 96)},
                  Decision::speedUp},
                 {"timed as hardly faster",
                  {.present = costing(60, 40, 100), .best = costing(60, 10, 98)},
                  Decision::keep},
             })
            QVERIFY2(decide(row.findings) == row.expected, row.name);
    }
};

P3M_TEST_SUITE(DecisionTest)

} // namespace p3m::test

#include "decision_test.moc"
