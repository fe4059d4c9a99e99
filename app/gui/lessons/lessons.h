#pragma once

#include "core/scenario/saved/exploration.h"

#include <QString>

#include <vector>

namespace p3m::gui {

struct BuiltInLesson {
    QString name; ///< "figure-1"
    QString title;
    QString resource;
};

/// In the order of the course.
const std::vector<BuiltInLesson>& builtInLessons();

/// A built-in lesson by its name, or else a lesson file by its path. Throws an InputError that lists the
/// names.
Exploration loadLesson(const QString& name);

} // namespace p3m::gui
