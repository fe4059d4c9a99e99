#pragma once

#include "core/scenario/scenario.h"
#include "core/teaching/plane_charge.h"

namespace p3m {

/// What makes a saved exploration a lesson. All of it is plain text.
struct Lesson {
    std::string title;
    std::string question;
    std::string answer;
    std::string control; ///< the control to move first: see docs/lessons.md
    /// The few controls that the lesson shows. Without any, that is `control` alone.
    std::vector<std::string> controls = {};
    /// What "Show me" changes: a JSON merge patch (RFC 7396) on the saved exploration. Empty for nothing.
    std::string solution = {};
    bool scored = false; ///< compares the cost of the settings with the least that meets the target
    std::vector<std::string> hides = {}; ///< the parts of the stage that it does without, such as "plot"
    bool operator==(const Lesson&) const = default;
};

/// The steps of one force calculation, as the Box shows them.
enum class PipelineStep { charges, spread, spectrum, influence, field, forces, error };
inline constexpr std::array<std::string_view, 7> pipelineStepNames{
    "charges", "spread", "spectrum", "influence", "field", "forces", "error"};

/// What the user has arranged in the Box and Aliasing views. It leaves the estimates alone.
struct Sandbox {
    std::vector<PlaneCharge> charges = defaultPlaneCharges(); ///< at least one
    std::size_t chosen = 0;                                   ///< the charge whose cutoff is drawn
    PipelineStep step = PipelineStep::charges;
    double wave = 5; ///< how many wavelengths fit across the cell
    bool operator==(const Sandbox&) const = default;
};

/// What the window shows of a scenario.
struct Presentation {
    std::string view;                                ///< the secondary view in front; none if empty
    std::vector<std::string> hiddenCurves;           ///< by their names in docs/lessons.md
    bool measure = false;                            ///< validate on opening, the pins too
    std::optional<std::array<double, 2>> errorRange; ///< of the ΔF axis; automatic without one
    std::optional<AlphaRange> alphaAxis = {}; ///< as last fitted, where the scenario has no range of its own
    Sandbox sandbox = {};
    bool colourByError = false; ///< the Particles view shows the error on each, and not its charge
    bool operator==(const Presentation&) const = default;
};

} // namespace p3m
