#include "core/io/input/byte_source.h"

#include "core/support/input_error.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace p3m::io {
namespace {

class FileSource final : public ByteSource {
public:
    explicit FileSource(const std::filesystem::path& path) : path_(path) {
        std::error_code error;
        const auto status = std::filesystem::status(path, error);
        if (error)
            fail(error.message());
        if (is_directory(status))
            fail("it is a folder");
        if (!is_regular_file(status))
            fail("it is a pipe or a device, not a file");
        size_ = std::filesystem::file_size(path, error);
        descriptor_ = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
        if (descriptor_ < 0)
            fail(std::generic_category().message(errno));
    }
    FileSource(const FileSource&) = delete;
    FileSource& operator=(const FileSource&) = delete;
    ~FileSource() override { ::close(descriptor_); }

    // What a running simulation appends later is not seen, so the index stays true.
    std::size_t readAt(std::uint64_t offset, std::span<char> buffer, const Job& /*job*/) const override {
        const std::size_t wanted =
            offset < size_ ? std::min<std::uint64_t>(buffer.size(), size_ - offset) : 0;
        std::size_t done = 0;
        while (done < wanted) {
            const ssize_t count =
                ::pread(descriptor_, buffer.data() + done, wanted - done, static_cast<off_t>(offset + done));
            if (count == 0)
                break;
            if (count > 0)
                done += static_cast<std::size_t>(count);
            else if (errno != EINTR)
                fail(std::generic_category().message(errno));
        }
        return done;
    }

    double fractionAt(std::uint64_t offset) const override {
        return offset < size_ ? static_cast<double>(offset) / static_cast<double>(size_) : 1;
    }

private:
    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError("Cannot read " + path_.string() + ": " + cause + ".");
    }

    std::filesystem::path path_;
    std::uint64_t size_ = 0;
    int descriptor_ = -1;
};

} // namespace

std::unique_ptr<ByteSource> openFileSource(const std::filesystem::path& path) {
    return std::make_unique<FileSource>(path);
}

} // namespace p3m::io
