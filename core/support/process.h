#pragma once

#include "core/support/job.h"

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace p3m {

/// The first executable file of that name on the PATH. Relative folders on it do not count.
std::optional<std::filesystem::path> findProgram(std::string_view name);

/// A program and its arguments, which reach it as they are: no shell reads them.
struct ProgramCall {
    std::filesystem::path program;
    std::vector<std::string> arguments = {};
    std::filesystem::path folder = {};         ///< where it runs; ours if empty
    std::vector<std::string> environment = {}; ///< "NAME=value", on top of ours
    std::chrono::milliseconds timeLimit = std::chrono::minutes(10);
    std::optional<double> memoryLimit = {}; ///< in bytes, past which its allocations fail; on Linux only
};

struct ProcessEnd {
    std::optional<int> exitCode; ///< none if a signal ended it
    std::string errors;          ///< the last few kB of its standard error

    bool succeeded() const { return exitCode == 0; }
};

/// A running program with no input, whose output is read line by line and not kept. Destroying it kills the
/// program and all that it started. Waiting throws Cancelled once the job stops, and an InputError past the
/// time limit or for a line of more than a megabyte.
class Process {
public:
    /// Throws an InputError if the program cannot be started.
    Process(const ProgramCall& call, Job job);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    /// The next line of its standard output, valid until the next call. None at the end.
    std::optional<std::string_view> nextLine();
    /// Drops the rest of the output, and waits for the program to end.
    ProcessEnd finish();

private:
    /// Owns one end of a pipe.
    struct Descriptor {
        int number = -1;
        Descriptor() = default;
        Descriptor(const Descriptor&) = delete;
        Descriptor& operator=(const Descriptor&) = delete;
        ~Descriptor() { close(); }
        void close();
        bool isOpen() const { return number >= 0; }
    };

    /// Waits a few milliseconds at most for more output.
    void receive();

    std::string name_;
    Job job_;
    std::chrono::steady_clock::time_point deadline_;
    int id_ = 0; ///< 0 once it has ended
    Descriptor outputPipe_;
    Descriptor errorPipe_;
    std::string output_;
    std::size_t consumed_ = 0; ///< of output_
    ProcessEnd end_;
};

} // namespace p3m
