#pragma once

#include <array>
#include <string_view>

// The names that a saved file or a lesson may use. docs/window.md lists them for users.
namespace p3m::gui {

/// For Lesson::control. Each is the object name of a widget, whose section opens when a lesson names it.
/// The object name of a widget inside a view works too.
inline constexpr auto controlNames = std::to_array<std::string_view>(
    {"alpha",       "mesh",      "order",    "cutoff",         "box",      "charges", "size",
     "arrangement", "disorder",  "collapse", "seed",           "seeds",    "frame",   "scheme",
     "interlaced",  "influence", "engine",   "target",         "relative", "units",   "prefactor",
     "epsilon",     "ewald",     "validate", "keep-measuring", "pin",      "tune"});

/// For Presentation::hiddenCurves. Each is an entry of the legend, and hides its measured points too.
/// Pins draw whichever of `total`, else `full`, is shown; with `total` hidden they draw `analytic` and
/// `real` as well, if those are shown. `measured` hides all points.
inline constexpr auto curveNames =
    std::to_array<std::string_view>({"real", "full", "analytic", "total", "ewald", "measured"});

} // namespace p3m::gui
