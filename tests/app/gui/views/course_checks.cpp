#include "core/mesh/mesh_rules.h"
#include "core/reports/lesson_solution.h"
#include "core/teaching/mesh_response.h"
#include "core/teaching/mesh_wave.h"
#include "core/teaching/plane_maps.h"
#include "tests/app/gui/views/lesson_scene.h"

namespace p3m::test {
namespace {

void checkBox(LessonScene& scene, StatedNumbers& stated) {
    stated.expect(scene.document.presentation().sandbox.charges.size() == 6, "there are not six charges");
    const auto errors = [&] {
        return std::pair(scene.forceOnFirst("cutoff error"), scene.forceOnFirst("mesh error"));
    };
    const auto [real, mesh] = errors();
    scene.withMesh(stated.wholeSetting());
    const auto [sameReal, finerMesh] = errors();
    stated.result(mesh);
    stated.result(finerMesh);
    stated.result(real);
    scene.withCutoff(stated.setting());
    const auto [longerReal, sameMesh] = errors();
    stated.expect(longerReal < 1e-5 * real, "the cutoff's error stays");
    stated.expect(sameReal == real && std::abs(sameMesh / finerMesh - 1) < 1e-6,
                  "the other arrow changes too");
}

void checkPipeline(LessonScene& scene, StatedNumbers& stated) {
    const auto goToStep = [&](PipelineStep meant) {
        stated.result(static_cast<int>(meant) + 1);
        scene.document.present([=](Presentation& shown) { shown.sandbox.step = meant; });
        scene.settle();
    };
    goToStep(PipelineStep::influence);
    const EstimateReport report = scene.estimate();
    const MeshLine line(report.system.ensemble.cell, report.method.mesh);
    stated.result(line.keptBySpreading(report.method.order, line.nyquist() / 2));
    stated.result(longRangeShare(line.nyquist() / 2, report.chosen.alpha));
    const PlaneForce force =
        planeForces(PlaneSystem::of(report.system.ensemble, report.method, report.chosen.alpha,
                                    scene.document.presentation().sandbox.charges))
            .front();
    stated.result(norm(force.mesh));
    stated.result(norm(force.exact));
    goToStep(PipelineStep::forces);
    stated.expect(scene.forceOnFirst("pairs") == norm(force.pairs), "the view shows other pairs");
    stated.result(norm(force.mesh + force.pairs - force.exact));
}

void checkSplit(LessonScene& scene, StatedNumbers& stated) {
    std::vector<double> peaks;
    std::vector<double> meshErrors;
    for (int setting = 0; setting < 2; ++setting) {
        meshErrors.push_back(scene.at(stated.setting()).full);
        const QPointF atCutoff = scene.series("Dropped tail").front();
        stated.result(atCutoff.x() * atCutoff.y());
        peaks.push_back(scene.series("Smooth").front().y());
    }
    for (const double peak : peaks)
        stated.result(peak);
    stated.expect(meshErrors[1] > meshErrors[0], "the sharper peak needs no finer mesh");
}

void checkAlpha(LessonScene& scene, StatedNumbers& stated) {
    const OperatingPoint best = scene.estimate().optimum;
    stated.result(best.alpha);
    stated.result(best.total);
    const double miss = stated.setting();
    stated.expect(std::abs(scene.estimate().crossing.alpha / best.alpha - 1) < 0.05,
                  "the errors cross elsewhere");
    const EstimatePoint low = scene.at(best.alpha - miss);
    const EstimatePoint high = scene.at(best.alpha + miss);
    stated.result(low.total / best.total);
    stated.result(high.total / best.total);
    stated.expect(low.real > 5 * low.full && high.full > 5 * high.real, "the other branch is to blame");
}

void checkSpreading(LessonScene& scene, StatedNumbers& stated) {
    stated.expect(scene.series("Share") == QList<QPointF>{{0, 1}}, "the nearest point does not get it all");
    for (const int order : {1, 3, 7}) {
        stated.result(scene.withOrder(order).optimum.total);
        stated.result(order);
    }
    stated.result(std::pow(scene.series("Share").size(), 3));
}

void checkAliasing(LessonScene& scene, StatedNumbers& stated) {
    const auto hasAlias = [&] {
        return std::ranges::any_of(scene.view().figure().table().rows, [](const QVariantList& row) {
            return std::abs(row[1].toDouble() - row[2].toDouble()) > 1e-9;
        });
    };
    const auto limit = [&] {
        return MeshLine(scene.estimate().system.ensemble.cell, scene.estimate().method.mesh).nyquist();
    };
    const EstimatePoint coarse = scene.withMesh(stated.wholeSetting()).chosen;
    stated.expect(hasAlias(), "the wave has no alias");
    stated.result(limit());
    stated.result(longRangeShare(limit(), coarse.alpha));
    const EstimatePoint fine = scene.withMesh(stated.wholeSetting()).chosen;
    stated.expect(!hasAlias(), "the wave keeps its alias");
    stated.result(limit());
    stated.expect(longRangeShare(limit(), fine.alpha) < 1e-6, "strong waves lie beyond the limit");
    stated.result(coarse.full);
    stated.result(fine.full);
    const ErrorSpectrum rest =
        FullEstimate(scene.estimate().system.ensemble, scene.estimate().method).spectrum(fine.alpha);
    stated.expect(longRangeShare(rest.quantile(0.5), fine.alpha) > 0.1, "the rest lies in weak waves");
    stated.result(scene.withOrder(stated.wholeSetting()).chosen.full);
}

void checkInfluence(LessonScene& scene, StatedNumbers& stated) {
    const auto arriving = [&] { return scene.series("What arrives").at(4).y(); };
    const auto bestOfPin = [&](std::size_t pin) {
        return scene.document.pins().estimateOf(scene.pin(pin))->optimum.total;
    };
    const double plain = scene.estimate().optimum.total;
    stated.expect(bestOfPin(0) < plain && plain < bestOfPin(1), "a higher order does not make it worse");
    const double blurred = arriving();
    scene.withOrder(7);
    stated.expect(arriving() < blurred && blurred < 0.8, "a higher order does not blur more");
    const EstimateReport before = scene.withOrder(stated.wholeSetting());
    stated.result(before.optimum.total);
    scene.change([](Scenario& scenario) { scenario.method.influence = Influence::standard; });
    stated.result(scene.estimate().optimum.total);
    stated.expect(std::abs(arriving() - 1) < 1e-3, "the blur stays");
    stated.expect(settingOf(scene.estimate()).cost.total() == settingOf(before).cost.total(),
                  "the work differs");
}

void checkChallenge(LessonScene& scene, StatedNumbers& stated) {
    const Scenario start = scene.document.scenario();
    stated.expect(scene.estimate().optimum.total > start.target, "the target is met at the start");
    scene.withMesh(stated.wholeSetting());
    scene.withOrder(stated.wholeSetting());
    const EstimateReport answer = scene.withCutoff(stated.setting());
    stated.result(answer.optimum.total);
    stated.expect(answer.optimum.total <= start.target, "the answer misses the target");
    const Setting cheapest =
        tuneScenario(*scene.document.workbench(), challengeOf(start), TuningBasis::estimated).tuning.best;
    stated.expect(answer.method.order == cheapest.method.order && Score(answer, cheapest).overLeast < 1.05,
                  "the cheapest is " + QString::fromStdString(describe(cheapest.method)));
    stated.expect(solved(scene.document.exploration()).scenario == answer.scenario, "Show me goes elsewhere");
    Method higher = answer.method;
    higher.order = limits::order;
    const Cost spent = CostModel(answer.system.ensemble).of(higher);
    stated.expect(spent.assignment > spent.pairs + spent.transforms, "spreading never takes over");

    scene.withOrder(stated.wholeSetting());
    scene.withMesh(stated.wholeSetting());
    const EstimateReport& brute = scene.withCutoff(stated.setting());
    const CostModel costs(answer.system.ensemble);
    stated.result(costs.pairsWithin(brute.method.cutoff) / costs.pairsWithin(answer.method.cutoff));
    stated.result(brute.optimum.total);
}

void checkSchemes(LessonScene& scene, StatedNumbers& stated) {
    const auto transforms = [&] {
        const MeshRules rules(scene.estimate().method);
        return (rules.interlaced ? 2 : 1) * (1 + rules.backTransforms);
    };
    const auto pinned = [&](std::size_t pin) {
        return scene.document.pins().estimateOf(scene.pin(pin))->method;
    };
    stated.expect(scene.estimate().method.scheme == Scheme::ad, "the user's curve is not ad");
    stated.expect(scene.withScheme(Scheme::ik).method == pinned(0), "the first pin is not ik");
    const int ikTransforms = transforms();
    std::vector<double> errors;
    for (const Scheme scheme : {Scheme::ik, Scheme::ad, Scheme::spme})
        stated.result(errors.emplace_back(scene.withScheme(scheme).optimum.total));
    stated.expect(scene.estimate().method == pinned(1), "the second pin is not smooth PME");
    stated.expect(std::ranges::is_sorted(errors), "the schemes rank otherwise");
    stated.expect(MeshRules(scene.estimate().method).influence != InfluenceFormula::optimal,
                  "its G is optimal");
    stated.result(ikTransforms);
    stated.result(transforms());
    const Cost single = settingOf(scene.withScheme(Scheme::ad)).cost;
    const Cost twice = settingOf(scene.withScheme(Scheme::ad, true)).cost;
    stated.expect(
        qFuzzyCompare(twice.transforms + twice.assignment, 2 * (single.transforms + single.assignment)),
        "interlacing does not double the work");
    stated.result(scene.estimate().optimum.total);
    stated.result(transforms());
    stated.expect(scene.estimate().optimum.total < errors.front(), "it does not catch up");
}

} // namespace

LessonChecks courseChecks() {
    return {{"box", checkBox},
            {"pipeline", checkPipeline},
            {"split", checkSplit},
            {"alpha", checkAlpha},
            {"spreading", checkSpreading},
            {"aliasing", checkAliasing},
            {"influence", checkInfluence},
            {"schemes", checkSchemes},
            {"challenge", checkChallenge}};
}

} // namespace p3m::test
