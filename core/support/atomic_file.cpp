#include "core/support/atomic_file.h"

#include "core/support/input_error.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

namespace p3m {
namespace {

/// Writes, flushes and closes. Returns 0 or the errno.
int writeAndClose(int descriptor, std::string_view contents) {
    int failure = 0;
    while (!contents.empty() && failure == 0) {
        const ssize_t written = ::write(descriptor, contents.data(), contents.size());
        if (written >= 0)
            contents.remove_prefix(static_cast<std::size_t>(written));
        else if (errno != EINTR)
            failure = errno;
    }
    if (failure == 0 && ::fsync(descriptor) != 0 && errno != EINVAL) // pipes cannot be synced
        failure = errno;
    if (::close(descriptor) != 0 && failure == 0)
        failure = errno;
    return failure;
}

int replaceFile(const std::filesystem::path& path, std::string_view contents) {
    struct stat existing {};
    const bool exists = ::stat(path.c_str(), &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) { // a pipe or a device must not be renamed over
        const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
        return descriptor < 0 ? errno : writeAndClose(descriptor, contents);
    }
    if (exists && ::access(path.c_str(), W_OK) != 0)
        return errno;
    std::error_code unresolved;
    std::filesystem::path target = std::filesystem::canonical(path, unresolved); // a link stays a link
    if (unresolved)
        target = path;

    static std::atomic<int> serial = 0;
    const std::filesystem::path draft =
        target.parent_path() / (".p3m-" + std::to_string(::getpid()) + "-" + std::to_string(serial++));
    const int descriptor = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    if (exists)
        ::fchmod(descriptor, existing.st_mode & 0777);
    int failure = writeAndClose(descriptor, contents);
    if (failure == 0 && ::rename(draft.c_str(), target.c_str()) != 0)
        failure = errno;
    if (failure != 0)
        ::unlink(draft.c_str());
    return failure;
}

} // namespace

void writeFileAtomically(const std::filesystem::path& path, std::string_view contents) {
    if (const int failure = replaceFile(path, contents))
        throw InputError("Cannot write " + path.string() + ": " + std::generic_category().message(failure) +
                         ".");
}

} // namespace p3m
