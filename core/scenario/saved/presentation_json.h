#pragma once

#include "core/scenario/presentation.h"
#include "core/scenario/saved/json_reader.h"

// The keys "presentation" and "lesson" of a saved file.
namespace p3m {

Presentation presentationFromJson(const JsonValue& json);
nlohmann::ordered_json presentationToJson(const Presentation& presentation);

Lesson lessonFromJson(const JsonValue& json);
nlohmann::ordered_json lessonToJson(const Lesson& lesson);

} // namespace p3m
