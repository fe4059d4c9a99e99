#pragma once

#include "core/io/input/stream.h"
#include "core/system/vec3.h"

#include <algorithm>
#include <array>
#include <bit>

namespace p3m::io {

/// The number at the front of these bytes.
template <class Number>
Number decodeNumber(const char* bytes, std::endian order) {
    std::array<char, sizeof(Number)> raw;
    std::copy_n(bytes, raw.size(), raw.begin());
    if (order != std::endian::native)
        std::ranges::reverse(raw);
    return std::bit_cast<Number>(raw);
}

/// Reads a stream as binary numbers, and words its errors: "file, byte 92: expected X, found Y".
class BinaryReader {
public:
    BinaryReader(Stream& stream, std::endian order) : stream_(&stream), order_(order) {}

    /// Valid until the next read. This and all that follow throw CutOff at the end of the file.
    std::string_view bytes(std::size_t count);
    void skip(std::uint64_t count);

    template <class Number>
    Number read() {
        return decodeNumber<Number>(bytes(sizeof(Number)).data(), order_);
    }
    /// A float or a double, by its width in bytes.
    double real(std::size_t width) { return width == 4 ? read<float>() : read<double>(); }
    Vec3 vector(std::size_t width) { return {real(width), real(width), real(width)}; }
    /// A 32-bit count, from 1 to the limit on particles.
    std::size_t particleCount();
    /// A 32-bit number that must have this value.
    void require(std::int64_t value, std::string_view what);

    /// "file, byte 92", at the last thing read.
    std::string where() const;
    [[noreturn]] void fail(std::string_view expected, const std::string& found) const;

private:
    [[noreturn]] void failAtEnd(std::uint64_t count) const;

    Stream* stream_;
    std::endian order_;
    std::uint64_t lastRead_ = 0;
};

} // namespace p3m::io
