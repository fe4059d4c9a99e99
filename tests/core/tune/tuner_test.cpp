#include "core/estimate/curve.h"
#include "core/estimate/real_space.h"
#include "core/system/generators.h"
#include "core/system/random.h"
#include "core/tune/landscape.h"
#include "core/tune/search/tuner.h"
#include "tests/support/suite.h"

using namespace p3m;

class TunerTest : public QObject {
    Q_OBJECT

    static Ensemble unitCharges(std::int64_t count, const Cell& cell) {
        return {cell, sumsOf(ChargeSet{{count / 2, 1}, {count / 2, -1}})};
    }

    static double totalOf(const Ensemble& ensemble, const Setting& setting) {
        return std::hypot(exactRealSpaceError(ensemble, setting.method.cutoff, setting.alpha),
                          FullEstimate(ensemble, setting.method).at(setting.alpha));
    }

    static double bestWithinReach(const SearchSpace& space, double target) {
        try {
            tune(space, target);
        } catch (const OutOfReach& miss) {
            return miss.bestError();
        }
        return 0;
    }

private slots:
    void countsPairs() {
        const ChargeSet charges{{600, 1}, {600, -1}};
        const Cell cell = Cell::cubic(30);
        for (const Arrangement arrangement : {Arrangement::random, Arrangement::slab}) {
            const Configuration system = generate(arrangement, charges, cell);
            double pairs = 0;
            for (std::size_t one = 0; one < system.size(); ++one)
                for (std::size_t other = 0; other < one; ++other) {
                    const Vec3 step = system.positions[one] - system.positions[other];
                    pairs += std::hypot(std::remainder(step.x, 30), std::remainder(step.y, 30),
                                        std::remainder(step.z, 30)) < 7;
                }
            P3M_COMPARE_RELATIVE(CostModel(system).pairsWithin(7), pairs, 0.01);
            if (arrangement == Arrangement::random)
                P3M_COMPARE_RELATIVE(CostModel(unitCharges(1200, cell)).pairsWithin(7), pairs, 0.02);
        }
    }

    void matchesAnExhaustiveSearch() {
        const Ensemble ensemble = unitCharges(2000, Cell::cubic(30));
        const double target = 1e-4;
        double least = unbounded;
        for (int order = 3; order <= 8; ++order)
            for (int points = 10; points <= 48; points = nextSmoothCount(points + 1)) {
                Method method{{points, points, points}, order};
                const std::vector<double> alphas = AlphaRange{0.15, 0.8, 131}.values();
                const std::vector<double> errors = FullEstimate(ensemble, method).along(alphas);
                for (std::size_t index = 0; index < alphas.size() && errors[index] < target; ++index)
                    for (method.cutoff = 15;
                         std::hypot(exactRealSpaceError(ensemble, method.cutoff, alphas[index]),
                                    errors[index]) <= target;
                         method.cutoff -= 0.02)
                        least = std::min(least, CostModel(ensemble).of(method).total());
            }
        P3M_COMPARE_RELATIVE(tune({ensemble}, target).best.cost.total(), least, 0.02);
    }

    void meetsTheTargetWithinLocksAndLimits() {
        Random random(11);
        for (int trial = 0; trial < 24; ++trial) {
            const auto count = 2 * static_cast<std::int64_t>(std::pow(10, random.uniform(2.5, 8)));
            const double edge = std::cbrt(static_cast<double>(count)) * random.uniform(0.3, 5);
            const Cell cell(
                CellShape{{edge, edge * random.uniform(0.7, 2), edge}, {90, trial % 5 == 4 ? 75.0 : 90, 90}});
            SearchSpace space{unitCharges(count, cell), allSchemes[trial % allSchemes.size()],
                              trial % 7 == 0};
            if (trial % 2 == 0 && cell.isOrthorhombic()) {
                space.engine = allEngines[trial / 2 % allEngines.size()];
                const Method accepted =
                    nearestAccepted(*space.engine, space.methodWith({8, 8, 8}, 5, 1), cell);
                space = {space.ensemble, accepted.scheme, accepted.interlaced, accepted.influence,
                         space.engine};
            }
            const double neighbour = space.ensemble.neighbourDistance();
            if (trial % 3 == 0)
                space.order = 5;
            if (trial % 4 == 1)
                space.cutoff = 3.7 * neighbour;
            if (trial % 8 == 2)
                space.alpha = 0.9 / neighbour;
            const double target = space.ensemble.neighbourForce() * std::pow(10, random.uniform(-5, -2));

            const Tuning tuning = tune(space, target);
            QVERIFY(tuning.best.total > 0.5 * target);
            for (const Setting& setting : tuning.all()) {
                const Method& method = setting.method;
                QVERIFY2(totalOf(space.ensemble, setting) <= target, qPrintable(QString::number(trial)));
                QVERIFY(setting.cost.total() >= tuning.best.cost.total());
                QCOMPARE(method.order, space.order.value_or(method.order));
                QCOMPARE(setting.alpha, space.alpha.value_or(setting.alpha));
                QVERIFY(space.cutoff ? method.cutoff == space.cutoff
                                     : method.cutoff <= 0.5 * cell.narrowestWidth());
                QVERIFY(!space.engine || objectionsOf(*space.engine, method, cell).empty());
            }
        }
    }

    void staysWithinThePairKernelOfGromacs() {
        SearchSpace space{unitCharges(2000, Cell::cubic(30)), Scheme::spme};
        space.engine = Engine::gromacs;
        // On a mesh that is far finer than needed, the least error lies at a far higher α.
        for (const std::optional<MeshSize>& mesh :
             {std::optional<MeshSize>(), std::optional(MeshSize{200, 200, 200})}) {
            for (const std::optional<double>& cutoff : {std::optional<double>(), std::optional(14.9)}) {
                space.mesh = mesh;
                space.cutoff = cutoff;
                for (const double target : {1e-4, 1e-6, 1e-7})
                    for (const Setting& setting : tune(space, target).all())
                        QVERIFY(setting.alpha * setting.method.cutoff <= 4 &&
                                totalOf(space.ensemble, setting) <= target);
                QVERIFY(bestWithinReach(space, 1e-10) > 1e-9);
            }
        }
    }

    void offersDifferentAlternatives() {
        const Tuning tuning = tune({unitCharges(20'000, Cell::cubic(60))}, 1e-5);
        std::set<std::pair<int, int>> distinct{{tuning.best.method.mesh[0], tuning.best.method.order}};
        for (const Setting& setting : tuning.alternatives)
            distinct.insert({setting.method.mesh[0], setting.method.order});
        QCOMPARE(distinct.size(), 4U);
    }

    void tunesVeryFewChargesAndRepeatsItself() {
        for (const auto& [ensemble, target] : {std::pair{unitCharges(2, Cell::cubic(1)), 1e-3},
                                               std::pair{unitCharges(10, Cell::cubic(100)), 1e-2}}) {
            const Setting first = tune({ensemble}, target).best;
            const Setting second = tune({ensemble}, target).best;
            QVERIFY(totalOf(ensemble, first) <= target);
            QCOMPARE(first.method, second.method);
            QCOMPARE(first.alpha, second.alpha);
        }
    }

    void choosesTheSameInAnyUnits() {
        const Ensemble reduced = unitCharges(5000, Cell::cubic(40));
        const Setting plain = tune({reduced}, 1e-4).best;
        const Setting strong = tune({{reduced.cell, reduced.charges, 332.06371}}, 332.06371e-4).best;
        QCOMPARE(strong.method, plain.method);
        QCOMPARE(strong.alpha, plain.alpha);
        P3M_COMPARE_RELATIVE(strong.total, 332.06371 * plain.total, 1e-12);

        const Setting tiny = tune({unitCharges(5000, Cell::cubic(40e-10))}, 1e16).best;
        QCOMPARE(tiny.method.mesh, plain.method.mesh);
        P3M_COMPARE_RELATIVE(tiny.method.cutoff, 1e-10 * plain.method.cutoff, 1e-12);
    }

    void followsPermutedAxes() {
        const MeshSize one = tune({unitCharges(1600, Cell(CellShape{{28, 35, 61}}))}, 1e-5).best.method.mesh;
        const MeshSize other =
            tune({unitCharges(1600, Cell(CellShape{{61, 28, 35}}))}, 1e-5).best.method.mesh;
        QCOMPARE(other, (MeshSize{one[2], one[0], one[1]}));
    }

    void refusesWithAnErrorThatCanBeHad() {
        const Ensemble paper = unitCharges(100, Cell::cubic(10));
        const SearchSpace locked{.ensemble = paper, .mesh = MeshSize{32, 32, 32}, .order = 5, .cutoff = 4};
        P3M_COMPARE_RELATIVE(bestWithinReach(locked, 1e-9),
                             ErrorCurve(paper, {}).optimum(RealSpaceFormula::exactMean).total, 1e-3);
        for (const SearchSpace& space :
             {locked, SearchSpace{paper}, SearchSpace{.ensemble = paper, .order = 1},
              SearchSpace{.ensemble = paper, .alpha = 0.3}}) {
            const double best = bestWithinReach(space, 1e-30);
            QVERIFY(best >= roundingFloorOf(paper));
            QVERIFY(tune(space, 1.001 * best).best.total <= 1.001 * best);
            QVERIFY(bestWithinReach(space, 0.9 * best) > 0);
        }
    }

    void refusesImpossibleRequests() {
        const Ensemble paper = unitCharges(100, Cell::cubic(10));
        P3M_VERIFY_REFUSED(tune({paper}, std::nan("")), "The target");
        P3M_VERIFY_REFUSED(tune({paper}, 0), "The target");
        P3M_VERIFY_REFUSED(tune({{paper.cell, {}}}, 1e-3), "charged");
        P3M_VERIFY_REFUSED(tune({.ensemble = paper,
                                 .influence = Influence::lammps,
                                 .engine = Engine::lammps,
                                 .mesh = MeshSize{14, 14, 14}},
                                1e-3),
                           "use mesh 15");
    }

    void stopsWhenCancelled() {
        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled,
                                 tune({unitCharges(100, Cell::cubic(10))}, 1e-4, {stop.get_token(), {}}));
    }

    void mapsTheOptimumOfEachCell() {
        const Ensemble paper = unitCharges(100, Cell::cubic(10));
        const ErrorMap map =
            mapErrors({.ensemble = paper, .influence = Influence::espresso, .engine = Engine::espresso}, 4);
        QCOMPARE(map.orders, (std::vector{1, 2, 3, 4, 5, 6, 7}));
        QVERIFY(!map.cells.back().front());
        for (std::size_t row = 1; row < map.orders.size(); ++row) {
            const Setting cell = map.cells[row][row + 2].value_or(Setting{});
            QCOMPARE(cell.method.mesh[0], map.meshCounts[row + 2]);
            QCOMPARE(cell.method.order, map.orders[row]);
            P3M_COMPARE_RELATIVE(
                cell.total, ErrorCurve(paper, cell.method).optimum(RealSpaceFormula::exactMean).total, 0.01);
        }
    }

    void findsAFrontThatTuningCannotBeat() {
        const SearchSpace space{unitCharges(4000, Cell::cubic(35))};
        const CostFront front = costFrontOf(space);
        QVERIFY(front.unbeaten.size() >= 15);
        for (std::size_t index = 0; index < front.unbeaten.size(); index += 3) {
            const Setting& setting = front.unbeaten[index];
            P3M_COMPARE_RELATIVE(totalOf(space.ensemble, setting), setting.total, 0.01);
            P3M_COMPARE_RELATIVE(tune(space, 1.01 * setting.total).best.cost.total(), setting.cost.total(),
                                 0.03);
        }
        for (const Setting& other : front.beaten)
            for (const Setting& setting : front.unbeaten)
                QVERIFY(other.cost.total() >= setting.cost.total() || other.total >= setting.total);
    }
};

P3M_TEST_SUITE(TunerTest)
#include "tuner_test.moc"
