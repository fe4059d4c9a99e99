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
        for (const Row& row : std::vector<Row>{
                 {"nothing found", {false, now}, Decision::keep},
                 {"nothing found, and α is free", {false, now, {}, true}, Decision::tryAlpha},
                 {"within the model's error", {false, now, costing(60, 35)}, Decision::keep},
                 {"the same, and α is free", {false, now, costing(60, 35), true}, Decision::tryAlpha},
                 {"beyond the model's error", {false, now, costing(60, 33), true}, Decision::speedUp},
                 {"half of a mesh that hardly counts",
                  {false, costing(96, 4), costing(96, 2)},
                  Decision::keep},
                 {"slower", {false, now, costing(60, 80)}, Decision::keep},
                 {"slower, but needed", {true, now, costing(60, 80)}, Decision::mend},
                 {"needed, and not found", {true, now, {}, true}, Decision::noRemedy},
                 {"timed as faster", {false, costing(60, 40, 100), costing(60, 50, 96)}, Decision::speedUp},
                 {"timed as hardly faster",
                  {false, costing(60, 40, 100), costing(60, 10, 98)},
                  Decision::keep},
             })
            QVERIFY2(decide(row.findings) == row.expected, row.name);
    }
};

P3M_TEST_SUITE(DecisionTest)

} // namespace p3m::test

#include "decision_test.moc"
