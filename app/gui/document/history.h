#pragma once

#include "core/scenario/saved/exploration.h"

#include <QString>

#include <memory>
#include <vector>

namespace p3m::gui {

/// The steps that undo and redo walk along. It is cheap to copy.
class History {
public:
    History();

    const Exploration& current() const { return *steps_[position_].exploration; }
    /// Adds a step after the current one, in place of those that were undone.
    void push(const QString& name, Exploration exploration);
    /// Changes the current step.
    void amend(Exploration exploration);

    bool canUndo() const { return position_ > 0; }
    bool canRedo() const { return position_ + 1 < steps_.size(); }
    QString undoName() const { return canUndo() ? steps_[position_].name : QString(); }
    QString redoName() const { return canRedo() ? steps_[position_ + 1].name : QString(); }
    void undo() { position_ -= canUndo() ? 1 : 0; }
    void redo() { position_ += canRedo() ? 1 : 0; }

private:
    struct Step {
        QString name;
        std::shared_ptr<const Exploration> exploration;
    };
    std::vector<Step> steps_;
    std::size_t position_ = 0;
};

} // namespace p3m::gui
