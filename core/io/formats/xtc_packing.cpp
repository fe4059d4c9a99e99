// An atom is stored either in full, as its place in the frame's bounding box, or as a short step from the
// atom before. Either way its three integers are the digits of one number, in as few bits as that needs.
#include "core/io/formats/xtc_packing.h"

#include <cmath>

namespace p3m::io {
namespace {

__extension__ using XtcNumber = unsigned __int128;
using LatticePoint = std::array<std::int64_t, 3>;

constexpr int fewestStepBits = 9;
constexpr int mostStepBits = 72;

/// The range of each component of a step of this many bits: 2^(bits/3), rounded down. The format fixes
/// three values that stray from the rule.
std::int64_t xtcStepRange(int bits) {
    static const auto ranges = [] {
        std::array<std::int64_t, mostStepBits + 1> table{};
        for (std::size_t index = 0; index < table.size(); ++index)
            table[index] = static_cast<std::int64_t>(std::exp2(static_cast<double>(index) / 3) + 1e-6);
        table[37] = 5060;
        table[57] = 524287;
        table[69] = 8388607;
        return table;
    }();
    return ranges[bits];
}

class XtcBits {
public:
    XtcBits(const BinaryReader& in, std::string_view bytes) : in_(in), bytes_(bytes) {}

    /// Up to 40 bits, the highest first.
    std::uint64_t take(int count) {
        for (; held_ < count; held_ += 8) {
            if (bytes_.empty())
                in_.fail("packed positions for all atoms", "too few");
            window_ = window_ << 8 | static_cast<unsigned char>(bytes_.front());
            bytes_.remove_prefix(1);
        }
        held_ -= count;
        return window_ >> held_ & ((std::uint64_t{1} << count) - 1);
    }

    /// A number whose bytes come lowest first, as three digits with these bases.
    LatticePoint takeDigits(int count, const LatticePoint& bases) {
        return count <= 64 ? takeDigitsAs<std::uint64_t>(count, bases)
                           : takeDigitsAs<XtcNumber>(count, bases);
    }

private:
    template <class Number>
    LatticePoint takeDigitsAs(int count, const LatticePoint& bases) {
        Number number = 0;
        for (int done = 0; done < count; done += 8)
            number |= Number{take(std::min(8, count - done))} << done;
        LatticePoint digits{};
        for (const std::size_t axis : {2, 1, 0}) {
            digits[axis] = static_cast<std::int64_t>(number % static_cast<Number>(bases[axis]));
            number /= static_cast<Number>(bases[axis]);
        }
        if (number != 0)
            in_.fail("packed positions within their stated range", "one outside it");
        return digits;
    }

    const BinaryReader& in_;
    std::string_view bytes_;
    std::uint64_t window_ = 0;
    int held_ = 0;
};

class XtcBoundingBox {
public:
    XtcBoundingBox(const BinaryReader& in, const XtcPacking& packing) : lowest_(packing.lowest) {
        XtcNumber points = 1;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            sizes_[axis] = std::int64_t{packing.highest[axis]} - packing.lowest[axis] + 1;
            if (sizes_[axis] < 1)
                in.fail("a range of positions", "an empty one");
            points *= static_cast<XtcNumber>(sizes_[axis]);
        }
        if (std::ranges::max(sizes_) < 1 << 24)
            for (; points != 0; points >>= 1)
                ++jointBits_;
    }

    LatticePoint takePoint(XtcBits& bits) const {
        LatticePoint point = jointBits_ > 0 ? bits.takeDigits(jointBits_, sizes_) : LatticePoint{};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (jointBits_ == 0)
                point[axis] = static_cast<std::int64_t>(
                    bits.take(static_cast<int>(std::bit_width(static_cast<std::uint64_t>(sizes_[axis])))));
            point[axis] += lowest_[axis];
        }
        return point;
    }

private:
    std::array<std::int32_t, 3> lowest_;
    LatticePoint sizes_{};
    int jointBits_ = 0; ///< 0 in a box so large that each axis is stored alone
};

LatticePoint takeXtcStep(XtcBits& bits, int stepBits, const LatticePoint& from) {
    const std::int64_t range = xtcStepRange(stepBits);
    LatticePoint point = bits.takeDigits(stepBits, {range, range, range});
    for (std::size_t axis = 0; axis < 3; ++axis)
        point[axis] += from[axis] - range / 2;
    return point;
}

} // namespace

std::vector<Vec3> unpackXtcPositions(BinaryReader& in, const XtcPacking& packing, std::size_t count) {
    const XtcBoundingBox box(in, packing);
    XtcBits bits(in, in.bytes(packing.bytes));
    std::vector<Vec3> positions;
    const auto append = [&](const LatticePoint& point) {
        positions.push_back(Vec3{static_cast<double>(point[0]), static_cast<double>(point[1]),
                                 static_cast<double>(point[2])} /
                            packing.precision);
    };
    int stepBits = packing.stepBits;
    std::size_t steps = 0; // after each full atom, until a new number is given
    while (positions.size() < count) {
        LatticePoint point = box.takePoint(bits);
        append(point);
        int change = 0;
        if (bits.take(1) == 1) {
            const std::uint64_t code = bits.take(5);
            steps = code / 3;
            change = static_cast<int>(code % 3) - 1;
        }
        if (steps > count - positions.size())
            in.fail("packed positions for " + std::to_string(count) + " atoms", "more");
        if (steps > 0 && (stepBits < fewestStepBits || stepBits > mostStepBits))
            in.fail("packed steps of 9 to 72 bits", std::to_string(stepBits));
        for (std::size_t step = 0; step < steps; ++step) {
            point = takeXtcStep(bits, stepBits, point);
            append(point);
            if (step == 0) // the writer swaps these two, so that the oxygen of a water is in the middle
                std::swap(positions.back(), positions[positions.size() - 2]);
        }
        stepBits = std::clamp(stepBits, 0, 1000) + change;
    }
    return positions;
}

} // namespace p3m::io
