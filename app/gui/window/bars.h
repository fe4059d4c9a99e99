#pragma once

#include "app/gui/document/document.h"

class QWidget;

// The rows of buttons around the plot.
namespace p3m::gui {

class ErrorPlot;

/// One line on what the program is, and the two ways in.
QWidget* createWelcomeBar(Document& document);

/// What acts on the ΔF plot. `showViews` opens the views again after they were closed.
QWidget* createPlotBar(Document& document, ErrorPlot& plot, const std::function<void()>& showViews);

} // namespace p3m::gui
