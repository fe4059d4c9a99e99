#include "core/scenario/saved/presentation_json.h"

#include "core/support/limits.h"

namespace p3m {
namespace {

std::vector<PlaneCharge> planeChargesFromJson(const JsonValue& json) {
    std::vector<PlaneCharge> charges;
    for (const JsonValue& entry : json.items()) {
        const std::vector<JsonValue> numbers = entry.items(3);
        const PlaneCharge charge{numbers[0].real(), numbers[1].real(), numbers[2].real()};
        if (std::min(charge.a, charge.b) < 0 || std::max(charge.a, charge.b) > 1 ||
            std::abs(charge.charge) != 1)
            throw InputError("A charge of the sandbox is two coordinates from 0 to 1, and then 1 or -1.");
        charges.push_back(charge);
    }
    if (charges.empty() || charges.size() > mostPlaneCharges)
        throw InputError("The sandbox holds from 1 to " + std::to_string(mostPlaneCharges) + " charges.");
    return charges;
}

PipelineStep parsePipelineStep(std::string_view name) {
    const auto* const found = std::ranges::find(pipelineStepNames, name);
    if (found == pipelineStepNames.end())
        throw InputError("the pipeline has no step " + inQuotes(name) + ".");
    return static_cast<PipelineStep>(found - pipelineStepNames.begin());
}

Sandbox sandboxFromJson(const JsonValue& json) {
    // Earlier releases wrote a magnification of the arrows, which now have one fixed scale.
    json.allowKeys({"charges", "chosen", "magnification", "step", "wave"});
    Sandbox sandbox;
    json.read("charges", sandbox.charges, planeChargesFromJson);
    json.read("chosen", sandbox.chosen, &JsonValue::whole<std::size_t>);
    json.parse("step", sandbox.step, parsePipelineStep);
    json.read("wave", sandbox.wave, &JsonValue::real);
    if (sandbox.chosen >= sandbox.charges.size())
        throw InputError("The sandbox's chosen charge is not among its charges, which count from 0.");
    if (constexpr int most = 2 * limits::meshPerAxis; sandbox.wave < 0 || sandbox.wave > most)
        throw InputError("The sandbox's wave must have from 0 to " + std::to_string(most) + " wavelengths.");
    return sandbox;
}

nlohmann::ordered_json sandboxToJson(const Sandbox& sandbox) {
    nlohmann::ordered_json json{{"charges", nlohmann::ordered_json::array()},
                                {"chosen", sandbox.chosen},
                                {"step", pipelineStepNames[static_cast<std::size_t>(sandbox.step)]},
                                {"wave", sandbox.wave}};
    for (const PlaneCharge& charge : sandbox.charges)
        json["charges"].push_back({charge.a, charge.b, charge.charge});
    return json;
}

} // namespace

Presentation presentationFromJson(const JsonValue& json) {
    json.allowKeys(
        {"view", "hidden_curves", "measure", "error_range", "alpha_axis", "sandbox", "colour_by_error"});
    Presentation presentation;
    json.read("view", presentation.view, &JsonValue::text);
    json.read("hidden_curves", presentation.hiddenCurves, &JsonValue::texts);
    json.read("measure", presentation.measure, &JsonValue::boolean);
    json.read("error_range", presentation.errorRange, [](const JsonValue& range) {
        const std::array ends{range.items(2)[0].real(), range.items(2)[1].real()};
        if (!(ends[0] > 0 && ends[0] < ends[1]))
            throw InputError("The error range must be positive and go up.");
        return ends;
    });
    json.parse("alpha_axis", presentation.alphaAxis, [](std::string_view text) {
        const AlphaRange axis = parseAlphaRange(text);
        axis.values(); // refuses an impossible one
        return axis;
    });
    json.read("sandbox", presentation.sandbox, sandboxFromJson);
    json.read("colour_by_error", presentation.colourByError, &JsonValue::boolean);
    return presentation;
}

Lesson lessonFromJson(const JsonValue& json) {
    json.allowKeys({"title", "question", "answer", "control", "controls", "show_me", "scored", "hides"});
    Lesson lesson{json.at("title").text()};
    json.read("question", lesson.question, &JsonValue::text);
    json.read("answer", lesson.answer, &JsonValue::text);
    json.read("control", lesson.control, &JsonValue::text);
    json.read("controls", lesson.controls, &JsonValue::texts);
    json.read("show_me", lesson.solution, [](const JsonValue& patch) { return patch.objectText(); });
    json.read("scored", lesson.scored, &JsonValue::boolean);
    json.read("hides", lesson.hides, &JsonValue::texts);
    return lesson;
}

nlohmann::ordered_json presentationToJson(const Presentation& presentation) {
    nlohmann::ordered_json json{{"view", presentation.view},
                                {"hidden_curves", presentation.hiddenCurves},
                                {"measure", presentation.measure}};
    if (presentation.errorRange)
        json["error_range"] = *presentation.errorRange;
    if (presentation.alphaAxis)
        json["alpha_axis"] = formatAlphaRange(*presentation.alphaAxis);
    if (presentation.sandbox != Sandbox{})
        json["sandbox"] = sandboxToJson(presentation.sandbox);
    if (presentation.colourByError)
        json["colour_by_error"] = true;
    return json;
}

nlohmann::ordered_json lessonToJson(const Lesson& lesson) {
    nlohmann::ordered_json json{{"title", lesson.title},
                                {"question", lesson.question},
                                {"answer", lesson.answer},
                                {"control", lesson.control}};
    if (!lesson.controls.empty())
        json["controls"] = lesson.controls;
    if (!lesson.solution.empty())
        json["show_me"] = nlohmann::ordered_json::parse(lesson.solution);
    if (lesson.scored)
        json["scored"] = true;
    if (!lesson.hides.empty())
        json["hides"] = lesson.hides;
    return json;
}

} // namespace p3m
