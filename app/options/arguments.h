#pragma once

#include "core/commands/scenario_options.h"

#include <variant>

namespace p3m {

/// A program or one of its commands, as its help shows it. An option without a group is hidden.
struct Usage {
    std::string name;
    std::string summary;
    std::string footer;
    std::string file = {}; ///< what FILE is; empty if it takes none
    std::vector<OptionText> options = {};
};

inline constexpr int refusedStatus = 1; ///< the input is at fault
inline constexpr int misusedStatus = 2; ///< the command line itself is

/// The text with a question mark for each control character, which a terminal would act on. A file's name may
/// hold any.
std::string forTerminal(std::string_view text);

/// Prints the cause on standard error, and gives the status back.
int refuse(std::string_view program, std::string_view cause, int status);

/// The command, the file and the options. Otherwise it has printed the help, the version or a complaint, and
/// gives the exit status.
std::variant<Request, int> parseArguments(const Usage& program, const std::vector<Usage>& commands, int count,
                                          char** arguments);

} // namespace p3m
