#include "core/support/process.h"

#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef __linux__
extern char** environ;
#endif

namespace p3m {
namespace {

constexpr std::size_t longestOutputLine = 1'000'000;
constexpr std::size_t keptErrorBytes = 8192;

/// The array that exec takes. It points into the strings.
std::vector<char*> nullEnded(std::vector<std::string>& strings) {
    std::vector<char*> pointers(strings.size() + 1);
    std::ranges::transform(strings, pointers.begin(), [](std::string& text) { return text.data(); });
    return pointers;
}

std::vector<std::string> environmentWith(const std::vector<std::string>& additions) {
    std::vector<std::string> all = additions;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view ours = *entry;
        const std::string_view start = ours.substr(0, ours.find('=') + 1);
        if (std::ranges::none_of(additions,
                                 [&](const std::string& added) { return added.starts_with(start); }))
            all.emplace_back(ours);
    }
    return all;
}

/// A pipe that programs started later do not inherit. Returns 0 or an error number.
int openPipe(std::array<int, 2>& ends) {
#ifdef __linux__
    return pipe2(ends.data(), O_CLOEXEC) == 0 ? 0 : errno;
#else
    if (pipe(ends.data()) != 0)
        return errno;
    for (const int end : ends)
        fcntl(end, F_SETFD, FD_CLOEXEC);
    return 0;
#endif
}

/// Starts the program in a process group of its own. Returns 0 or an error number.
int spawnProgram(const ProgramCall& call, int output, int errors, pid_t& id) {
    std::vector<std::string> arguments = call.arguments;
    arguments.insert(arguments.begin(), call.program.string());
    std::vector<std::string> environment = environmentWith(call.environment);
    const std::vector<char*> argumentList = nullEnded(arguments);
    const std::vector<char*> environmentList = nullEnded(environment);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!call.folder.empty())
        posix_spawn_file_actions_addchdir_np(&actions, call.folder.c_str());
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int fault = posix_spawn(&id, call.program.c_str(), &actions, &attributes, argumentList.data(),
                                  environmentList.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return fault;
}

} // namespace

std::optional<std::filesystem::path> findProgram(std::string_view name) {
    const char* folders = std::getenv("PATH");
    for (const std::string_view folder : splitAt(folders != nullptr ? folders : "", ':')) {
        const std::filesystem::path path = std::filesystem::path(folder) / name;
        std::error_code ignored;
        if (path.is_absolute() && std::filesystem::is_regular_file(path, ignored) &&
            access(path.c_str(), X_OK) == 0)
            return path;
    }
    return std::nullopt;
}

void Process::Descriptor::close() {
    if (isOpen())
        ::close(std::exchange(number, -1));
}

Process::Process(const ProgramCall& call, Job job)
    : name_(call.program.filename().string()), job_(std::move(job)),
      deadline_(std::chrono::steady_clock::now() + call.timeLimit) {
    const auto require = [&](int fault) {
        if (fault != 0)
            throw InputError("Could not start " + name_ + ": " + std::generic_category().message(fault) +
                             ".");
    };
    const auto connect = [&](Descriptor& ours, Descriptor& theirs) {
        std::array<int, 2> ends{};
        require(openPipe(ends));
        ours.number = ends[0];
        theirs.number = ends[1];
    };
    // POSIX lets posix_spawn succeed for a missing program, and leave the failure to the child.
    require(access(call.program.c_str(), X_OK) == 0 ? 0 : errno);
    Descriptor theirOutput;
    Descriptor theirErrors;
    connect(outputPipe_, theirOutput);
    connect(errorPipe_, theirErrors);
    require(spawnProgram(call, theirOutput.number, theirErrors.number, id_));
#ifdef __linux__
    // posix_spawn sets no limits. These take hold while the program is still being loaded.
    if (call.memoryLimit) {
        const auto bytes = static_cast<rlim_t>(*call.memoryLimit);
        const rlimit memory{bytes, bytes};
        const rlimit noCoreDump{0, 0};
        prlimit(id_, RLIMIT_DATA, &memory, nullptr);
        prlimit(id_, RLIMIT_CORE, &noCoreDump, nullptr);
    }
#endif
}

Process::~Process() {
    if (id_ == 0)
        return;
    kill(-id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

void Process::receive() {
    job_.throwIfCancelled();
    if (std::chrono::steady_clock::now() > deadline_)
        throw InputError(name_ + " was stopped, since it ran past its time limit.");
    // poll passes over closed pipes, and with none left it only waits.
    std::array<pollfd, 2> pipes{{{outputPipe_.number, POLLIN, 0}, {errorPipe_.number, POLLIN, 0}}};
    if (poll(pipes.data(), pipes.size(), 5) <= 0)
        return;
    const auto append = [](Descriptor& source, std::string& text) {
        std::array<char, 1 << 16> bytes;
        const ssize_t count = read(source.number, bytes.data(), bytes.size());
        if (count > 0)
            text.append(bytes.data(), static_cast<std::size_t>(count));
        else if (count == 0 || errno != EINTR)
            source.close();
    };
    if (pipes[0].revents != 0)
        append(outputPipe_, output_);
    if (pipes[1].revents != 0)
        append(errorPipe_, end_.errors);
    if (end_.errors.size() > keptErrorBytes)
        end_.errors.erase(0, end_.errors.size() - keptErrorBytes);
}

std::optional<std::string_view> Process::nextLine() {
    std::size_t end = output_.find('\n', consumed_);
    while (end == std::string::npos && outputPipe_.isOpen()) {
        output_.erase(0, std::exchange(consumed_, 0));
        const std::size_t searched = output_.size();
        if (searched > longestOutputLine)
            throw InputError(name_ + " wrote a line of more than " + formatBytes(longestOutputLine) + ".");
        receive();
        end = output_.find('\n', searched);
    }
    if (consumed_ == output_.size())
        return std::nullopt;
    const std::string_view line = std::string_view(output_).substr(0, end).substr(consumed_);
    consumed_ = std::min(consumed_ + line.size() + 1, output_.size());
    return line;
}

ProcessEnd Process::finish() {
    while (id_ != 0) {
        receive();
        output_.clear();
        consumed_ = 0;
        if (outputPipe_.isOpen() || errorPipe_.isOpen())
            continue;
        int status = 0;
        const pid_t ended = waitpid(id_, &status, WNOHANG);
        if (ended == id_ && WIFEXITED(status))
            end_.exitCode = WEXITSTATUS(status);
        if (ended != 0)
            id_ = 0;
    }
    return end_;
}

} // namespace p3m
