#pragma once

#include <stdexcept>
#include <string>

namespace p3m {

/// A fault in what the user gave. The message names the cause and is fit to show as it is.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What an input can lack, and the user can supply. `engine` is the permission to start an installed one.
enum class Need { cell, charges, columns, positions, engine };

/// The input is sound but incomplete. The message names the option that completes it.
class MissingInput : public InputError {
public:
    MissingInput(Need need, const std::string& message) : InputError(message), need_(need) {}
    Need need() const { return need_; }

private:
    Need need_;
};

} // namespace p3m
