#include "core/io/input/decoder.h"

#include <algorithm>
#include <array>

namespace p3m::io {
namespace {

class WideTextDecoder final : public Decoder {
public:
    WideTextDecoder(std::size_t unitBytes, bool bigEndian) : unitBytes_(unitBytes), bigEndian_(bigEndian) {}

    std::unique_ptr<Decoder> copy() const override { return std::make_unique<WideTextDecoder>(*this); }
    std::uint64_t consumed() const override { return consumed_; }

    std::size_t decode(const ByteSource& encoded, std::span<char> buffer, const Job& job) override {
        std::size_t done = 0;
        while (done < buffer.size() && (!pending_.empty() || decodeBlock(encoded, job))) {
            const std::size_t count = pending_.copy(buffer.data() + done, buffer.size() - done);
            pending_.erase(0, count);
            done += count;
        }
        return done;
    }

private:
    bool decodeBlock(const ByteSource& encoded, const Job& job) {
        std::array<char, 1 << 13> block;
        const std::size_t units = encoded.readAt(consumed_, block, job) / unitBytes_;
        for (std::size_t unit = 0; unit < units; ++unit) {
            std::uint32_t code = 0;
            for (std::size_t byte = 0; byte < unitBytes_; ++byte)
                code =
                    code << 8 | static_cast<unsigned char>(
                                    block[unit * unitBytes_ + (bigEndian_ ? byte : unitBytes_ - 1 - byte)]);
            append(code);
        }
        consumed_ += units * unitBytes_;
        return units > 0;
    }

    // No format gives a meaning to a letter beyond the basic plane, so those become U+FFFD.
    void append(std::uint32_t code) {
        if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000))
            code = 0xFFFD;
        const auto put = [&](std::uint32_t byte) { pending_.push_back(static_cast<char>(byte)); };
        if (code < 0x80)
            return put(code);
        if (code < 0x800) {
            put(0xC0 | code >> 6);
        } else {
            put(0xE0 | code >> 12);
            put(0x80 | (code >> 6 & 0x3F));
        }
        put(0x80 | (code & 0x3F));
    }

    std::size_t unitBytes_;
    bool bigEndian_;
    std::uint64_t consumed_ = 0;
    std::string pending_;
};

} // namespace

std::unique_ptr<Decoder> makeWideTextDecoder(std::size_t unitBytes, bool bigEndian) {
    return std::make_unique<WideTextDecoder>(unitBytes, bigEndian);
}

} // namespace p3m::io
