#include "core/reports/analytic_validity.h"
#include "core/snapshot/shuffled_charges.h"
#include "core/structure/nearest_image.h"
#include "core/structure/pair_distribution.h"
#include "tests/app/gui/views/lesson_scene.h"

namespace p3m::test {
namespace {

/// The pins lie in their order from the top down, or from the bottom up, and the user's curve on one of them.
void checkFamily(const LessonScene& scene, StatedNumbers& stated, std::size_t own, bool descends = true) {
    for (std::size_t index = 1; index < scene.document.scenario().pins.size(); ++index)
        stated.expect((scene.measured(scene.pin(index), 1.2) < scene.measured(scene.pin(index - 1), 1.2)) ==
                          descends,
                      "the pins lie in another order");
    stated.expect(scene.pin(own).method == scene.document.scenario().method &&
                      scene.pin(own).system == scene.document.scenario().system,
                  "the user's curve lies on another pin");
}

/// For each charge, the first of those that a chain of near neighbours joins it to.
std::vector<std::size_t> globulesOf(const Configuration& charged, const auto& distance) {
    std::vector<std::size_t> globules(charged.size());
    std::iota(globules.begin(), globules.end(), 0);
    for (std::size_t first = 0; first < charged.size(); ++first)
        for (std::size_t second = 0; second < first; ++second)
            if (const std::size_t one = globules[first], other = globules[second];
                one != other && distance(first, second) < 4)
                std::ranges::replace(globules, std::max(one, other), std::min(one, other));
    return globules;
}

void checkGlobules(const Configuration& configuration, StatedNumbers& stated) {
    const Configuration charged = chargedPart(configuration);
    const double edge = charged.cell.edge(0);
    const auto distance = [&](std::size_t first, std::size_t second) {
        const Vec3 step = charged.positions[first] - charged.positions[second];
        return std::hypot(std::remainder(step.x, edge), std::remainder(step.y, edge),
                          std::remainder(step.z, edge));
    };
    const std::vector<std::size_t> globules = globulesOf(charged, distance);
    std::array<std::array<double, 2>, 2> pairs{}; // by whether they are close, and in one globule
    std::map<std::size_t, std::pair<double, double>> netAndAll;
    for (std::size_t first = 0; first < charged.size(); ++first) {
        netAndAll[globules[first]].first += charged.charges[first];
        netAndAll[globules[first]].second += std::abs(charged.charges[first]);
        for (std::size_t second = 0; second < first; ++second)
            ++pairs[distance(first, second) < edge / 20][globules[first] == globules[second]];
    }
    stated.expect(pairs[1][1] > 9 * pairs[1][0] && pairs[0][0] > 9 * pairs[0][1],
                  "the peaks have another cause");
    for (const auto& [globule, sums] : netAndAll)
        stated.expect(sums.second < 10 || std::abs(sums.first) < 0.15 * sums.second,
                      "a globule is far from neutral");
}

void checkFigure1(LessonScene& scene, StatedNumbers& stated) {
    checkFamily(scene, stated, 6);
    const double flank =
        measureErrors(*scene.document.workbench()->reference(scene.document.scenario().system),
                      scene.estimate().method, std::array{0.2})
            .front()
            .real.value;
    for (const Pin& pin : scene.document.scenario().pins)
        stated.expect(std::abs(scene.measured(pin, 0.2) / flank - 1) < 0.01,
                      "the flank is not the real-space error");
    const double from = stated.setting();
    const double scatter = stated.setting();
    for (const Pin& pin : scene.document.scenario().pins)
        for (const double alpha : scene.document.alphaRange().values())
            stated.expect(alpha < from - 1e-9 ||
                              std::abs(scene.measured(pin, alpha) / scene.estimated(pin, alpha).full - 1) <
                                  scatter,
                          QString("%1 strays at α = %2").arg(pin.name.c_str()).arg(alpha));
    std::vector<double> errors;
    for (const int order : {1, 7}) {
        stated.result(scene.withOrder(order).optimum.alpha);
        stated.result(order);
        errors.push_back(scene.estimate().optimum.total);
    }
    for (const double error : errors)
        stated.result(error);
}

double analyticOverFull(const EstimatePoint& point) {
    return point.analytic.value_or(qQNaN()) / point.full;
}

void checkFigure2(LessonScene& scene, StatedNumbers& stated) {
    checkFamily(scene, stated, 6);
    for (std::size_t pin = 3; pin < 7; ++pin)
        stated.expect(analyticOverFull(scene.estimated(scene.pin(pin), 3)) >
                          analyticOverFull(scene.estimated(scene.pin(pin - 1), 3)),
                      "a higher order does not overshoot more");
    const double alpha = stated.setting();
    stated.result(scene.spacing() * alpha);
    for (const int order : {7, 3}) {
        stated.result(analyticOverFull(scene.estimated(scene.pin(order - 1), alpha)));
        stated.result(order);
    }
    stated.result(std::abs(analyticOverFull(scene.withOrder(stated.wholeSetting()).chosen) - 1));
}

void checkFigure3(LessonScene& scene, StatedNumbers& stated) {
    checkFamily(scene, stated, 3);
    double alpha = stated.setting();
    const int coarse = stated.wholeSetting();
    const int fine = stated.wholeSetting();
    const double gain = scene.estimated(scene.pinOfMesh(coarse), alpha).full /
                        scene.estimated(scene.pinOfMesh(fine), alpha).full;
    stated.result(gain);
    stated.expect(std::abs(std::log2(gain) - scene.estimate().method.order) < 0.1,
                  "the power is not the order");
    stated.result(std::pow(fine / coarse, 3));
    const Pin& coarsest = scene.pinOfMesh(stated.wholeSetting());
    alpha = stated.setting();
    stated.result(scene.estimated(coarsest, alpha).full);
    stated.result(scene.measured(coarsest, alpha));
}

void checkFigure4(LessonScene& scene, StatedNumbers& stated) {
    checkFamily(scene, stated, 2);
    const double edge = scene.estimate().system.ensemble.cell.edge(0);
    const double limit = stated.setting();
    const double agreement = stated.setting();
    for (const int mesh : {4, 8, 16}) {
        const auto at = [&](double share) {
            return scene.estimated(scene.pinOfMesh(mesh), share * limit * mesh / edge);
        };
        stated.expect(analyticHolds(at(0.99)) && !analyticHolds(at(1.01)), "the shading starts elsewhere");
        stated.expect(std::abs(analyticOverFull(at(1)) - 1) < agreement &&
                          analyticOverFull(at(1.25)) > 1 + agreement,
                      QString("mesh %1 has %2, then %3")
                          .arg(mesh)
                          .arg(analyticOverFull(at(1)))
                          .arg(analyticOverFull(at(1.25))));
    }
    const double beyond = stated.setting();
    std::vector<double> overMeasured;
    for (const int mesh : {4, 8}) {
        const double alpha = beyond * mesh / edge;
        stated.result(alpha);
        stated.result(mesh);
        const Pin& pin = scene.pinOfMesh(mesh);
        overMeasured.push_back(scene.estimated(pin, alpha).analytic.value_or(0) / scene.measured(pin, alpha));
    }
    for (const double ratio : overMeasured)
        stated.result(ratio);
    const Pin& coarsest = scene.pinOfMesh(stated.wholeSetting());
    stated.result(analyticOverFull(scene.estimated(coarsest, stated.setting())));
}

void checkFigure5(LessonScene& scene, StatedNumbers& stated) {
    checkFamily(scene, stated, 0, false);
    const auto lowest = scene.document.pins().estimateOf(scene.pin(0));
    for (const Pin& pin : scene.document.scenario().pins) {
        const auto report = scene.document.pins().estimateOf(pin);
        const ChargeSums& sums = report->system.ensemble.charges;
        stated.expect(pin.name == QString("Q² = %1").arg(sums.squares).toStdString(),
                      "a pin has the wrong name");
        const double factor = sums.squares / std::sqrt(sums.charged) / 10;
        stated.expect(std::abs(report->chosen.real / lowest->chosen.real / factor - 1) < 1e-3 &&
                          std::abs(report->chosen.full / lowest->chosen.full / factor - 1) < 1e-3,
                      "the errors scale otherwise");
    }
    for (const std::size_t upper : {1, 2})
        stated.result(scene.estimated(scene.pin(upper), 1).total / scene.estimated(scene.pin(0), 1).total);
    const double alpha = stated.setting();
    for (const std::size_t upper : {1, 2})
        stated.result(scene.measured(scene.pin(upper), alpha) / scene.measured(scene.pin(0), alpha));
    stated.result(scene.document.pins().estimateOf(scene.pin(2))->optimum.alpha);
}

void checkFigure6(LessonScene& scene, StatedNumbers& stated) {
    const auto configuration = [&] {
        return scene.document.workbench()->configuration(scene.document.scenario().system);
    };
    checkGlobules(*configuration(), stated);
    const PairDistribution pairs = measurePairDistribution(*configuration());
    stated.result(pairs.measuredShareWithin(pairs.length / 20));
    stated.result(NearestImage(configuration()->cell).randomShareWithin(pairs.length / 20));
    const QList<QPointF> line = scene.plotted("Total");
    const double point = scene.plotted("Measured").value(0).y();
    scene.type("frame-field", QString::number(stated.wholeSetting()));
    stated.result(measurePairDistribution(*configuration()).measuredShareWithin(pairs.length / 20));
    stated.expect(!line.isEmpty() && scene.plotted("Total") == line, "the lines follow the frame");
    stated.expect(scene.document.validationIsCurrent() &&
                      scene.plotted("Measured").value(0).y() > 1.3 * point,
                  "the points ignore the frame");
}

void checkFigure7(LessonScene& scene, StatedNumbers& stated) {
    const OperatingPoint best = scene.document.validation()->comparison.measuredBest;
    const auto reference = scene.document.workbench()->reference(scene.document.scenario().system);
    checkGlobules(reference->charged, stated);
    const EstimatePoint low = scene.at(stated.setting());
    stated.result(scene.measuredNow(low.alpha) / low.total);
    const Reference shuffled = computeReference(shuffledCharges(reference->charged), reference->interaction);
    stated.result(
        measureErrors(shuffled, scene.estimate().method, std::array{low.alpha}).front().total.value /
        low.total);
    const EstimatePoint high = scene.at(stated.setting());
    stated.result(scene.measuredNow(high.alpha) / high.total);
    stated.expect(low.real > 10 * low.full && high.full > 10 * high.real, "the other branch is to blame");
    const OperatingPoint crossing = scene.estimate().crossing;
    stated.result(crossing.alpha);
    stated.result(crossing.total);
    stated.result(scene.measuredNow(crossing.alpha));
    stated.result(best.total);
    stated.result(best.alpha);
}

} // namespace

LessonChecks figureChecks() {
    return {{"figure-1", checkFigure1}, {"figure-2", checkFigure2}, {"figure-3", checkFigure3},
            {"figure-4", checkFigure4}, {"figure-5", checkFigure5}, {"figure-6", checkFigure6},
            {"figure-7", checkFigure7}};
}

} // namespace p3m::test
