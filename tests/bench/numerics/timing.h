#pragma once

#include <functional>
#include <string>

namespace p3m::bench {

struct ProcessRun {
    double seconds = 0; ///< of the clock on the wall, from start to exit
    std::string output;
};

/// Runs a program with arguments separated by spaces. Throws if it cannot start or fails.
ProcessRun runProcess(const std::string& program, const std::string& arguments);

/// The shortest time of several runs, which is the one least disturbed.
double fastestOf(int runs, const std::function<void()>& work);
double fastestP3mx(int runs, const std::string& arguments);

/// Prints our time, the peer's, their ratio, and whether that reaches the goal.
void printRatio(const std::string& work, double ours, double peer, double goal);
/// The same for the least seconds that each returns. They take turns, so that a busy spell hits both.
void printRatioInTurns(const std::string& work, int turns, const std::function<double()>& ours,
                       const std::function<double()>& peer, double goal);

void benchEstimates();
void benchValidation();
void benchScale();

} // namespace p3m::bench
