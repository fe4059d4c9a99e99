#pragma once

#include "core/io/formats/lammps_data.h"
#include "core/io/input/text_reader.h"

// The sections of a data file that describe its molecules.
namespace p3m::io {

/// A line as its leading numbers and the lower-case words after them: "0 10" and "xlo xhi".
struct DataLine {
    Fields numbers;
    std::string keyword;

    explicit DataLine(std::string_view line);
    bool isHeading() const { return numbers.empty() && !keyword.empty(); }
};

/// As the header announces them.
struct BondedCounts {
    std::int64_t bonds = 0;
    std::int64_t angles = 0;
    std::int64_t dihedrals = 0;
};

/// LAMMPS skips the line after a section's name, so some files keep a legend there. Starts on the name.
void skipLegend(TextReader& text);

/// Reads the section Masses, Bond Coeffs or Angle Coeffs, if the reader stands on its name.
bool readCoefficients(TextReader& text, const DataLine& heading, LammpsTopology& topology);

/// Reads all that follows the rows of Atoms. Sections that it does not know, such as those of a fix, and
/// those whose count is 0, are passed over.
void readBondedSections(TextReader& text, const BondedCounts& counts, const Frame& frame,
                        LammpsTopology& topology);

} // namespace p3m::io
