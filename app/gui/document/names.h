#pragma once

#include <array>
#include <string_view>

// The names that a saved file or a lesson may use. docs/lessons.md lists them for users.
namespace p3m::gui {

/// For Lesson::control. Each is the object name of a widget, whose section opens when a lesson names it.
/// The object name of a widget inside a view works too.
inline constexpr auto controlNames = std::to_array<std::string_view>(
    {"alpha",    "mesh",     "order",    "cutoff",  "box",       "charges",     "size",       "arrangement",
     "disorder", "collapse", "seed",     "seeds",   "frame",     "scheme",      "interlaced", "influence",
     "engine",   "target",   "relative", "units",   "prefactor", "epsilon",     "ewald",      "validate",
     "pin",      "tune",     "quantity", "shuffle", "slab",      "slab-factor", "elc"});

/// For Presentation::hiddenCurves. Each is an entry of the legend. `measured` is the measured total, and
/// `measured-parts` the measured real-space and mesh errors, which appear only beside their own lines and
/// without pins. A pin draws its `snapshot` or its `total`, or else whichever of the other lines are shown.
inline constexpr auto curveNames =
    std::to_array<std::string_view>({"real", "full", "analytic", "total", "ewald", "measured",
                                     "measured-parts", "snapshot", "layers", "bias", "scatter", "bound"});

} // namespace p3m::gui
