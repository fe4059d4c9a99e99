#include "core/engines/gromacs/tpr_body.h"

#include "core/io/limits.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <charconv>
#include <cmath>

namespace p3m::engines::gromacs {

TprBody::TprBody(io::Stream& stream, int version, std::size_t realBytes, std::uint64_t size)
    : stream_(&stream), reader_(stream, std::endian::big), version_(version), realBytes_(realBytes),
      end_(stream.place().offset + size) {}

bool TprBody::flag() {
    const std::uint8_t value = byte();
    if (value > 1)
        fail("0 or 1", std::to_string(value));
    return value == 1;
}

double TprBody::real() {
    if (realBytes_ == sizeof(double))
        return longReal();
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), reader_.read<float>()).ptr;
    double value = 0;
    std::from_chars(digits.data(), end, value);
    return value;
}

double TprBody::finiteReal(std::string_view what) {
    const double value = real();
    if (!(std::abs(value) <= limits::largestMagnitude))
        fail("a finite " + std::string(what), formatNumber(value));
    return value;
}

Vec3 TprBody::position() {
    const Vec3 place = vector();
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (!(std::abs(place[axis]) <= limits::coordinate))
            fail("a finite coordinate", formatNumber(place[axis]));
    return place;
}

std::string TprBody::text() {
    const std::size_t letters = fitting(longInteger(), "letters");
    if (letters > limits::lineBytes)
        fail("a name", std::to_string(letters) + " letters");
    return std::string(reader_.bytes(letters));
}

std::size_t TprBody::fitting(std::int64_t count, std::string_view things) const {
    if (count < 0 || static_cast<std::uint64_t>(count) > bytesLeft())
        fail("a number of " + std::string(things) + " that fit into the file", std::to_string(count));
    return static_cast<std::size_t>(count);
}

std::uint32_t TprBody::index(std::size_t count, std::string_view what) {
    const std::int32_t value = integer();
    if (value < 0 || static_cast<std::size_t>(value) >= count)
        fail(std::string(what) + " below " + std::to_string(count), std::to_string(value));
    return static_cast<std::uint32_t>(value);
}

void TprBody::skipBytes(std::uint64_t count) {
    if (count > bytesLeft())
        fail("no more than the " + std::to_string(bytesLeft()) + " bytes that are left",
             "a list of " + std::to_string(count));
    reader_.skip(count);
}

std::uint64_t TprBody::bytesLeft() const {
    return end_ - std::min(end_, stream_->place().offset);
}

void TprBody::requireEnd() const {
    if (stream_->place().offset != end_)
        fail("the parameters to end at byte " + std::to_string(end_), "their end here");
}

void TprBody::fail(std::string_view expected, const std::string& found) const {
    reader_.fail(expected, found);
}

} // namespace p3m::engines::gromacs
