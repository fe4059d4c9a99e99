#pragma once

#include "core/io/input/fields.h"
#include "core/io/input/stream.h"
#include "core/system/vec3.h"

namespace p3m::io {

/// Reads a stream by lines, and words its errors: "file, line 12: expected X, found Y".
class TextReader {
public:
    explicit TextReader(Stream& stream) : stream_(&stream), lineStart_(stream.place()) {}

    /// These move on, and return false at the end of the file. A row is neither blank nor a # comment.
    bool nextLine();
    bool nextFilledLine();
    bool nextRow();
    /// These throw CutOff at the end of the file.
    void requireLine(std::string_view expected);
    void requireRow(std::string_view expected);
    /// Row `index`, from 0, of the `count` particles that the file has announced.
    void requireParticleRow(std::size_t index, std::size_t count);
    void skipParticleRows(std::size_t count);
    /// The current line, joined to those that follow for as long as they end in a backslash.
    std::string continuedLine(std::string_view joint);
    /// Makes the current line the next one.
    void unread() { stream_->seek(lineStart_); }

    /// Valid until the reader moves on.
    std::string_view line() const { return line_; }
    Place lineStart() const { return lineStart_; }
    /// False for a last line without a line break.
    bool lineIsEnded() const { return ended_; }
    Stream& stream() const { return *stream_; }
    /// The words of the line. Joined numbers are parted if there would be fewer than `expected`.
    const Fields& words(std::size_t expected = 0);

    double number(std::string_view field, std::string_view expected) const;
    std::int64_t integer(std::string_view field, std::string_view expected) const;
    double coordinate(std::string_view field) const;
    double charge(std::string_view field) const;
    Vec3 position(const Fields& fields, std::size_t first) const;
    /// From 0 to the limit on particles.
    std::size_t particleCount(std::string_view field) const;

    /// "file, line 12".
    std::string where() const;
    /// Quotes the whole line, or a field of it, as what was found.
    [[noreturn]] void fail(std::string_view expected) const { fail(expected, line_); }
    [[noreturn]] void fail(std::string_view expected, std::string_view field) const;
    [[noreturn]] void failAtEnd(std::string_view expected) const;

private:
    Stream* stream_;
    Place lineStart_;
    std::string_view line_;
    bool ended_ = true;
    Fields words_;
};

/// Fit for a label: valid UTF-8 without control characters. Other bytes are taken as Latin-1.
std::string printable(std::string_view text);

} // namespace p3m::io
