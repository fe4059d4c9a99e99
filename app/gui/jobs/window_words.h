#pragma once

#include <QString>
#include <string_view>

namespace p3m::gui {

/// A message of core, for the window. Core names an option by its flag, and this puts the control that does
/// the same in its place. Text in quotes, which may be from a user's file, stays as it is.
QString inWindowWords(std::string_view message);

} // namespace p3m::gui
