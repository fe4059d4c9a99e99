#pragma once

#include "app/gui/document/document.h"

class QWidget;

namespace p3m::gui {

/// Shows one notice at a time, the most urgent, over the top of `results` or of `host` while that is hidden.
/// So a notice moves nothing.
void addNotices(Document& document, QWidget& host, QWidget& results);
/// Asks for what a snapshot or a run lacks, and opens it with the answer.
QWidget* createQuestionCard(Document& document);
/// Asks for the units for as long as they are only a guess.
QWidget* createUnitsCard(Document& document);
/// Offers to treat a file as a slab, if it is open along z or leaves a vacuum there.
QWidget* createSlabCard(Document& document);
/// Shows the document's announcements for a few seconds, over the foot of `host`.
void addToast(Document& document, QWidget& host);

} // namespace p3m::gui
