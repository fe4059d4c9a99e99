#pragma once

#include "app/gui/document/document.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QToolButton;

namespace p3m::gui {

/// One line above an answer: what it is about, and a run's stage and platform or else the engine to write
/// for.
class RunChoices : public QWidget {
public:
    explicit RunChoices(Document& document);

    /// `isEdited`: the sliders have left the run's own settings.
    void display(const QString& subject, bool isEdited);

private:
    /// Opens the run again, with its own settings for these options.
    void reopen(const QString& step, const std::function<void(RunOptions&)>& change);

    Document& document_;
    QLabel* subject_;
    QToolButton* back_;
    QComboBox* stage_;
    QComboBox* platform_;
    QComboBox* engine_;
};

/// Invites a run, where there is nothing to answer yet.
QWidget* createDropZone(Document& document, const std::function<void()>& chooseFile);

} // namespace p3m::gui
