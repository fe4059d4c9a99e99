#include "app/gui/lessons/lessons.h"

#include "app/gui/widgets/text.h"
#include "core/support/input_error.h"
#include "core/workbench/examples.h"

#include <QDir>
#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>

namespace p3m::gui {
namespace {

QByteArray resourceBytes(const QString& resource) {
    QFile file(resource);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

std::vector<BuiltInLesson> listLessons() {
    std::vector<BuiltInLesson> lessons;
    for (const QFileInfo& file : QDir(":/lessons").entryInfoList({"*.json"}, QDir::Files, QDir::Name)) {
        const QJsonDocument json = QJsonDocument::fromJson(resourceBytes(file.filePath()));
        lessons.push_back(
            {file.baseName().section('-', 1), json["lesson"]["title"].toString(), file.filePath()});
    }
    return lessons;
}

} // namespace

const std::vector<BuiltInLesson>& builtInLessons() {
    static const std::vector<BuiltInLesson> lessons = listLessons();
    return lessons;
}

Exploration loadLesson(const QString& name) {
    QStringList names;
    for (const BuiltInLesson& lesson : builtInLessons()) {
        if (lesson.name.compare(name, Qt::CaseInsensitive) == 0)
            return explorationFromJson(resourceBytes(lesson.resource).toStdString(), examplesFolder(),
                                       name.toStdString());
        names << lesson.name;
    }
    if (QFileInfo(name).isFile())
        return loadExploration(toPath(name));
    throw InputError("There is no lesson " + inQuotes(name.toStdString()) +
                     ": name a lesson file, or one of " + names.join(", ").toStdString() + ".");
}

} // namespace p3m::gui
