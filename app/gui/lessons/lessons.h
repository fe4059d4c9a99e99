#pragma once

#include "core/scenario/saved/exploration.h"

#include <QString>

#include <vector>

namespace p3m::gui {

struct BuiltInLesson {
    QString name; ///< "figure-1"
    QString title;
    QString resource;

    /// It redraws a figure of the paper, and is no part of the course.
    bool isFigure() const { return name.startsWith("figure"); }
};

/// The course in its order, and then the figures.
const std::vector<BuiltInLesson>& builtInLessons();

/// A built-in lesson by its name, or else a lesson file by its path. Throws an InputError that lists the
/// names.
Exploration loadLesson(const QString& name);

} // namespace p3m::gui
