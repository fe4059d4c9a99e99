#pragma once

#include "core/support/job.h"
#include "core/system/configuration.h"

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace p3m {

/// The options of p3mx by their names, such as {"--mesh", "32"}. A flag has an empty value. Of an option that
/// is given twice the last counts, unless it is repeatable.
using Options = std::multimap<std::string, std::string>;

/// One command of p3mx.
struct Request {
    std::string command;             ///< check, estimate, validate, inspect, tune or export
    std::filesystem::path file = {}; ///< a run, a snapshot or saved work; none for generated charges
    Options options = {};
    /// The caller's own charges, in place of a file. Their units are reduced, unless the options say
    /// otherwise.
    std::shared_ptr<const Configuration> particles = {};

    bool wantsJson = true;
    bool wantsText = false;
    bool wantsCsv = false;
};

/// Each form is empty unless it was wanted.
struct Answer {
    std::string json; ///< what p3mx prints with --json
    std::string text; ///< what it prints for people
    std::string csv;
    std::vector<std::string> warnings; ///< those that the text leaves out
};

/// Does all that p3mx does, and prints nothing. Throws an InputError that names the cause, or Cancelled.
/// --threads holds for the whole process from then on.
Answer runCommand(const Request& request, const Job& job = {});

} // namespace p3m
