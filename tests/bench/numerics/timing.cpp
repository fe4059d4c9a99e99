#include "tests/bench/numerics/timing.h"

#include "core/support/number_text.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <limits>
#include <stdexcept>

namespace p3m::bench {

ProcessRun runProcess(const std::string& program, const std::string& arguments) {
    std::vector<std::string> words{program};
    for (const std::string_view word : splitAt(arguments, ' '))
        words.emplace_back(word);
    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t word = 0; word < words.size(); ++word)
        pointers[word] = words[word].data();

    std::array<int, 2> ends{};
    if (::pipe(ends.data()) != 0)
        throw std::runtime_error("cannot open a pipe");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    ProcessRun run;
    int status = -1;
    run.seconds = fastestOf(1, [&] {
        pid_t child = 0;
        const bool started =
            ::posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ) == 0;
        ::close(ends[1]);
        std::array<char, 65536> buffer{};
        for (ssize_t count = 0; (count = ::read(ends[0], buffer.data(), buffer.size())) > 0;)
            run.output.append(buffer.data(), static_cast<std::size_t>(count));
        if (started)
            ::waitpid(child, &status, 0);
    });
    ::close(ends[0]);
    posix_spawn_file_actions_destroy(&actions);
    if (status != 0)
        throw std::runtime_error(program + " is missing or failed. " + run.output);
    return run;
}

double fastestOf(int runs, const std::function<void()>& work) {
    double fastest = std::numeric_limits<double>::infinity();
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        work();
        fastest = std::min(fastest,
                           std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return fastest;
}

double fastestP3mx(int runs, const std::string& arguments) {
    return fastestOf(runs, [&] { runProcess(P3MX, arguments); });
}

void printRatio(const std::string& work, double ours, double peer, double goal) {
    std::printf("  %-44s %9.1f ms  peer %9.1f ms  ratio %8.2f  goal %5.4g  %s\n", work.c_str(), 1e3 * ours,
                1e3 * peer, peer / ours, goal, peer / ours >= goal ? "met" : "MISSED");
    std::fflush(stdout);
}

void printRatioInTurns(const std::string& work, int turns, const std::function<double()>& ours,
                       const std::function<double()>& peer, double goal) {
    double fastest = std::numeric_limits<double>::infinity();
    double fastestOfPeer = fastest;
    for (int turn = 0; turn < turns; ++turn) {
        fastest = std::min(fastest, ours());
        fastestOfPeer = std::min(fastestOfPeer, peer());
    }
    printRatio(work, fastest, fastestOfPeer, goal);
}

} // namespace p3m::bench
