#include "app/cli/interrupt.h"

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace p3m::cli {

std::stop_token stopOnInterrupt() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr); // threads that start later inherit this
    std::stop_source source;
    std::thread([signals, source]() mutable {
        int received = 0;
        if (sigwait(&signals, &received) == 0)
            source.request_stop();
        // Work stops within milliseconds, unless it waits for a pipe or a slow disk.
        std::this_thread::sleep_for(std::chrono::seconds(2));
        std::_Exit(interruptedStatus);
    }).detach();
    return source.get_token();
}

} // namespace p3m::cli
