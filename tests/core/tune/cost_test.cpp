#include "core/engines/run.h"
#include "core/system/generators.h"
#include "core/system/random.h"
#include "core/tune/cost.h"
#include "tests/support/suite.h"

using namespace p3m;

class CostTest : public QObject {
    Q_OBJECT

    static CostModel model() {
        return CostModel(Ensemble{Cell::cubic(40), sumsOf(ChargeSet{{3000, 1}, {3000, -1}})});
    }

    static Run runOf(Engine engine, Scheme scheme) {
        Run run;
        run.engine = engine;
        run.method = {{30, 30, 30}, 5, 9, scheme};
        return run;
    }

private slots:
    void ownMethodTakesTheLoggedShares() {
        Random random(5);
        for (int trial = 0; trial < 100; ++trial) {
            Run run =
                trial % 2 == 0 ? runOf(Engine::lammps, Scheme::ik) : runOf(Engine::gromacs, Scheme::spme);
            LoggedTimes times{.pairs = random.uniform(0.05, 0.6), .mesh = random.uniform(0.02, 0.39)};
            if (trial % 3 == 0)
                times.transforms = random.uniform(0.1, 0.9) * times.mesh;
            run.times = times;
            run.dynamics.hasBarostat = trial % 5 < 2;
            run.stepsPerMeshForce = 1 + trial % 7 / 5;
            const CostModel costs = model().forRun(run);
            const Cost own = costs.of(run.method);
            P3M_COMPARE_RELATIVE(own.pairs / own.total(), times.pairs, 1e-12);
            P3M_COMPARE_RELATIVE((own.mesh() - own.rebuild) / own.total(), times.mesh, 1e-12);
            if (times.transforms)
                P3M_COMPARE_RELATIVE(own.transforms / own.total(), *times.transforms, 1e-12);
            QVERIFY(own.rest >= 0);

            Method finer = run.method;
            finer.mesh = {60, 60, 60};
            const Cost other = costs.of(finer);
            QVERIFY(other.pairs == own.pairs && other.assignment == own.assignment && other.rest == own.rest);
            QVERIFY(other.transforms > 4 * own.transforms);
        }
    }

    void aChangingBoxRebuildsOnlyAnOptimalInfluenceFunction() {
        for (const Scheme scheme : {Scheme::ik, Scheme::ad, Scheme::spme}) {
            Run run = runOf(Engine::lammps, scheme);
            const Cost still = model().forRun(run).of(run.method);
            QCOMPARE(still.total(), model().of(run.method).total());
            run.deformation = Deformation{};
            const Cost stretched = model().forRun(run).of(run.method);
            QCOMPARE(stretched.mesh() > still.mesh(), scheme != Scheme::spme);
            QCOMPARE(stretched.total() - stretched.rebuild, still.total());
        }
    }

    void gromacsSpreadsFastestAtOrderFour() {
        Method method = runOf(Engine::gromacs, Scheme::spme).method;
        method.order = 4;
        const CostModel costs = model().forEngine(Engine::gromacs);
        const double least = costs.of(method).assignment;
        for (const int order : {3, 5, 6, 12}) {
            method.order = order;
            QVERIFY(costs.of(method).assignment > least);
        }
    }

    void severalTimeStepsShareOneMeshForce() {
        Run run = runOf(Engine::lammps, Scheme::ik);
        const Cost each = model().forRun(run).of(run.method);
        run.stepsPerMeshForce = 4;
        const Cost fourth = model().forRun(run).of(run.method);
        QCOMPARE(fourth.pairs, each.pairs);
        QCOMPARE(4 * fourth.mesh(), each.mesh());
    }

    void theTimeOfAPlainEwaldSumDoesNotScaleTheMesh() {
        Run run = runOf(Engine::lammps, Scheme::ik);
        const Method mesh = run.method;
        run.isPlainEwald = true;
        run.method.mesh = {};
        run.times = LoggedTimes{.pairs = 0.1, .mesh = 0.85};
        const Cost cost = model().forRun(run).of(mesh);
        QCOMPARE(cost.mesh(), model().of(mesh).mesh());
        QCOMPARE(cost.rest, cost.pairs / 2);
    }
};

P3M_TEST_SUITE(CostTest)
#include "cost_test.moc"
