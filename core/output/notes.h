#pragma once

#include "core/reports/estimate_report.h"

namespace p3m {

enum class Urgency { high, medium, low };

/// A check shows its notes in this order, and those of low urgency only among its details.
Urgency urgencyOf(NoteKind kind);
/// For scripts.
std::string_view nameOf(Urgency urgency);
std::string_view nameOf(NoteKind kind);

/// Whole sentences. They name options by their flags, for which the window puts its controls.
std::string describe(const Note& note);
std::vector<std::string> describe(const Notes& notes);

/// Their notes, after one on guessed units. The window asks for those instead.
Notes notesOf(const Inspection& inspection);
Notes notesOf(const EstimateReport& report);

} // namespace p3m
