#pragma once

#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <string>
#include <string_view>

namespace p3m {

/// Finds the choice whose nameOf() is the text, in any letter case. The error lists the names.
template <class Choices>
auto choiceNamed(std::string_view text, const Choices& choices, std::string_view what) {
    std::string known;
    for (const auto choice : choices) {
        if (nameOf(choice) == lowerCase(trimmed(text)))
            return choice;
        known += (known.empty() ? "" : ", ") + std::string(nameOf(choice));
    }
    throw InputError("Unknown " + std::string(what) + " " + inQuotes(text) + ": choose one of " + known +
                     ".");
}

} // namespace p3m
