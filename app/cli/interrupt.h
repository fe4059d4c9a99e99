#pragma once

#include <stop_token>

namespace p3m::cli {

inline constexpr int interruptedStatus = 130; // as a shell reports Ctrl+C

/// From now on Ctrl+C and SIGTERM stop this token and no longer end the program, so that work can clean up
/// after itself. Call it once, before any other thread has started.
std::stop_token stopOnInterrupt();

} // namespace p3m::cli
