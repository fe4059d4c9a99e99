#include "app/cli/terminal_progress.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <string>

#include "app/options/arguments.h"

namespace p3m::cli {

TerminalProgress::~TerminalProgress() {
    if (shown_)
        std::cerr << "\r\033[K" << std::flush;
}

Job TerminalProgress::job() {
    if (::isatty(STDERR_FILENO) == 0)
        return {};
    return {{}, [this](double fraction, std::string_view stage) { show(fraction, stage); }};
}

void TerminalProgress::show(double fraction, std::string_view stage) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    const auto now = std::chrono::steady_clock::now();
    if (!lock || now < due_)
        return;
    due_ = now + std::chrono::milliseconds(100);
    shown_ = true;
    const auto percent = static_cast<std::size_t>(100 * std::clamp(fraction, 0.0, 1.0));
    std::cerr << "\r[" + std::string(percent / 4, '#') + std::string(25 - percent / 4, '.') + "] " +
                     std::to_string(percent) + "% " + forTerminal(stage) + "\033[K"
              << std::flush;
}

} // namespace p3m::cli
