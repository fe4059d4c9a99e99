#include "core/support/memory.h"

#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace p3m {

double availableMemory() {
    double bytes =
        static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
    std::string word;
    for (std::ifstream status("/proc/meminfo"); status >> word;) {
        if (word == "MemAvailable:" && status >> word) {
            bytes = 1024 * parseReal(word).value_or(bytes / 1024);
            break;
        }
    }
    for (const char* limitFile : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
        if (std::ifstream(limitFile) >> word)
            bytes = std::min(bytes, parseReal(word).value_or(bytes));
    if (rlimit limit{}; ::getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    return bytes;
}

void requireMemory(double bytes, const std::string& what) {
    if (bytes < 64e6) // not worth reading three files for
        return;
    if (const double available = availableMemory(); bytes > 0.9 * available)
        throw InputError(what + " needs " + formatBytes(bytes) + " of memory, and " + formatBytes(available) +
                         " is available.");
}

} // namespace p3m
