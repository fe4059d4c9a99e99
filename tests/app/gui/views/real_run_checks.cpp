#include "app/gui/document/measurer.h"
#include "app/gui/document/snapshot_estimator.h"
#include "core/reports/check/check_report.h"
#include "tests/app/gui/views/lesson_scene.h"

namespace p3m::test {
namespace {

void checkSnapshot(LessonScene& scene, StatedNumbers& stated) {
    const auto overRandom = [&](double alpha) {
        std::array<double, 2> ratios{};
        for (const bool shuffled : {false, true}) {
            scene.change([=](Scenario& scenario) { scenario.system.shuffle = shuffled; });
            const double random = scene.at(alpha).total;
            const double own =
                scene.document.snapshot().curve()->chosen.errors.value_or(SnapshotErrors{}).total;
            stated.expect(std::abs(own / scene.measuredNow(alpha) - 1) < 0.15, "the measurement disagrees");
            stated.result(ratios.at(shuffled ? 1 : 0) = own / random);
        }
        return ratios;
    };
    const std::array left = overRandom(stated.setting());
    stated.expect(left[0] < 0.6 && left[1] > 0.8, "the left difference does not go");
    const std::array right = overRandom(stated.setting());
    stated.expect(right[0] > 1.5 && right[1] > right[0], "the right difference does not grow");
}

void checkSlab(LessonScene& scene, StatedNumbers& stated) {
    const Cell cell = scene.estimate().system.ensemble.cell;
    const auto floorAt = [&](double factor) {
        scene.type("slab-factor-field", QString::number(factor));
        const double layers = scene.estimate().chosen.layers;
        const double measured = scene.plotted("Measured").at(7).y() / scene.estimate().curve.at(100).total;
        stated.expect(measured > 0.6 && measured < 1.5, "the measurement disagrees");
        return layers;
    };
    stated.result(cell.edge(0) / cell.edge(2));
    const double narrow = stated.setting();
    const double floor = floorAt(narrow);
    stated.result(floor);
    stated.expect(scene.withMesh(64).optimum.total >= floor, "a mesh lowers the floor");
    const double wide = stated.setting();
    stated.result((wide - 1) * cell.edge(2) / cell.edge(0));
    stated.result(floorAt(wide));
    floorAt(narrow);
    scene.type("elc", QString::number(stated.setting()));
    stated.result(scene.estimate().chosen.layers);
}

void checkPressure(LessonScene& scene, StatedNumbers& stated) {
    const auto estimated = [&] {
        return scene.estimate().quantity.value_or(QuantityEstimate{}).chosen.total();
    };
    const auto measured = [&] {
        const QuantityValidation found = scene.document.validation()->quantity.value_or(QuantityValidation{});
        return found.atChosenAlpha.value_or(QuantityMeasurement{}).error;
    };
    scene.change([](Scenario& scenario) { scenario.quantity = Quantity::pressure; });
    stated.expect(scene.estimate().targetUnit() == "atm", "the unit is another");
    scene.at(stated.setting());
    stated.result(estimated().bias);
    stated.result(estimated().deviation);
    stated.result(measured());
    scene.click("shuffle");
    stated.expect(std::abs(measured() - estimated().bias) < 2 * estimated().deviation,
                  "the bias is not back");
    scene.click("shuffle");
    scene.at(stated.setting());
    stated.result(estimated().bias);
    stated.result(-measured());
}

void checkGrade(LessonScene& scene, StatedNumbers& stated) {
    const auto withMesh = [&](Grade meant) {
        Scenario scenario = scene.document.scenario();
        const int mesh = stated.wholeSetting();
        scenario.method.mesh = {mesh, mesh, mesh};
        const Case prepared(*scene.document.workbench(), scenario, {});
        const Assessment found = judgeStages(prepared, {}).front().lead().present;
        stated.expect(found.grade == meant, QString("mesh %1 has another grade").arg(mesh));
        return found;
    };
    const Assessment start = withMesh(Grade::fine);
    stated.expect(start.setting.method == scene.estimate().method, "the lesson starts elsewhere");
    stated.result(start.error.value);
    const Assessment fine = withMesh(Grade::fine);
    stated.result(fine.error.value);
    stated.expect(std::abs(fine.error.value / start.error.value / 100 - 1) < 0.3, "it is no hundredfold");
    stated.result(fine.effects.distortion.value_or(0));
    withMesh(Grade::marginal);
    const Assessment coarse = withMesh(Grade::coarse);
    stated.result(coarse.effects.heating.value_or(0));
    stated.result(1 - coarse.setting.cost.total() / fine.setting.cost.total());
    stated.result(fine.setting.method.mesh[0]);
}

} // namespace

LessonChecks realRunChecks() {
    return {
        {"snapshot", checkSnapshot}, {"slab", checkSlab}, {"pressure", checkPressure}, {"grade", checkGrade}};
}

} // namespace p3m::test
