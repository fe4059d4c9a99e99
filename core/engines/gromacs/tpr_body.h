#pragma once

#include "core/engines/gromacs/run_input.h"
#include "core/io/input/binary_reader.h"

// The binary layout of a .tpr file, as GROMACS's src/gromacs/fileio/tpxio.cpp defines it. A header in XDR is
// followed by a body of big-endian numbers with no padding, no names and no sizes of its parts. So every
// field must be passed over in turn, and the body must then end where the header says.
namespace p3m::engines::gromacs {

/// The versions of the layout, by what each has changed.
enum class TprVersion {
    oldestKnown = 119, ///< GROMACS 2020
    exclusionGroup = 120,
    siteOnOneAtom = 121,
    multipleTimeSteps = 122,
    noAcceleration = 123,
    pullExpressions = 124,
    gapsysSoftCore = 125,
    accelerationAgain = 126,
    shorterThole = 127,
    noAtomTypes = 128,
    ensembleTemperature = 129,
    awhGrowthFactor = 130,
    massRepartitioning = 131,
    awhMetricScaling = 132,
    pressureTolerance = 133,
    perturbedMartiniTerms = 134,
    severalRestraintCentres = 135,
    histogramCounts = 136,
    neuralNetworkEnergy = 137,
    awhHistogramTolerance = 138,
    newestKnown = awhHistogramTolerance, ///< GROMACS 2026
};

/// Reads the fields of the body. No count can ask for more than the body has left.
class TprBody {
public:
    TprBody(io::Stream& stream, int version, std::size_t realBytes, std::uint64_t size);

    bool has(TprVersion change) const { return version_ >= static_cast<int>(change); }
    const std::string& file() const { return stream_->file().name(); }

    std::int32_t integer() { return reader_.read<std::int32_t>(); }
    std::int64_t longInteger() { return reader_.read<std::int64_t>(); }
    std::uint8_t byte() { return reader_.read<std::uint8_t>(); }
    bool flag();
    double longReal() { return reader_.read<double>(); }
    /// A number of the file's precision. A float becomes the shortest decimal that gives it, as it was typed.
    double real();
    /// The same, which must lie within the limit on magnitudes.
    double finiteReal(std::string_view what);
    Vec3 position();
    Vec3 vector() { return reader_.vector(realBytes_); }
    std::string text();

    /// How many things follow. Each takes a byte at least.
    std::size_t count(std::string_view things) { return fitting(integer(), things); }
    std::size_t fitting(std::int64_t count, std::string_view things) const;
    std::uint32_t index(std::size_t count, std::string_view what);

    void skipBytes(std::uint64_t count);
    void skipIntegers(std::uint64_t count) { skipBytes(4 * count); }
    void skipReals(std::uint64_t count) { skipBytes(realBytes_ * count); }
    void skipLongs(std::uint64_t count) { skipBytes(8 * count); }
    void skipFlags(std::uint64_t count) { skipBytes(count); }
    void skipText() { skipBytes(fitting(longInteger(), "letters")); }

    void requireEnd() const;
    [[noreturn]] void fail(std::string_view expected, const std::string& found) const;

private:
    std::uint64_t bytesLeft() const;

    io::Stream* stream_;
    io::BinaryReader reader_;
    int version_;
    std::size_t realBytes_;
    std::uint64_t end_;
};

/// The parts of the body, on either side of the positions and velocities.
TprTopology readTprTopology(TprBody& body);
Parameters readTprParameters(TprBody& body);

} // namespace p3m::engines::gromacs
