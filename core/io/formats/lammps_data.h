#pragma once

#include "core/io/input/input_file.h"
#include "core/io/trajectory.h"

namespace p3m::io {

/// A row of the section Masses, Bond Coeffs or Angle Coeffs.
struct CoefficientRow {
    std::size_t line = 0;
    std::vector<std::string> words; ///< the type, then its coefficients
};

struct LammpsAngle {
    std::array<std::uint32_t, 3> atoms{}; ///< the apex is in the middle
    std::int32_t type = 0;                ///< 0 where it is a label
};

/// What a data file holds beside its particles, which are named by their index in the frame.
struct LammpsTopology {
    /// Nothing if the file should have bonds and lists none, or if its atom style has no place for any.
    std::optional<std::vector<Bond>> bonds;
    std::vector<Bond> angleEnds;           ///< the 1-3 pairs of angles and dihedrals, lower index first
    std::vector<Bond> dihedralEnds;        ///< the 1-4 pairs of dihedrals, likewise
    std::vector<std::int64_t> moleculeIds; ///< empty where the atom style has none
    std::vector<CoefficientRow> bondCoefficients;
    std::vector<CoefficientRow> angleCoefficients;
    std::vector<CoefficientRow> masses;
    std::vector<std::int32_t> bondTypes; ///< beside the bonds; 0 where it is a label
    std::vector<LammpsAngle> angles;
};

struct LammpsData {
    Frame frame; ///< without molecules, since the exclusions are up to the script
    LammpsTopology topology;
};

/// What an input script knows of its data file.
struct LammpsDataHints {
    std::string atomStyle;            ///< with any sub-styles; it overrules the file's comment
    std::vector<std::string> columns; ///< as in ReadOptions; they overrule both
    bool wantsAngles = false;         ///< read the section Angles
    bool wantsDihedrals = false;
};

struct LammpsHeader {
    std::optional<Cell> cell;
    std::size_t atoms = 0;
};

bool isLammpsData(const InputFile& file);
LammpsHeader readLammpsHeader(const InputFile& file, const Job& job);
LammpsData readLammpsData(const InputFile& file, const LammpsDataHints& hints, const Job& job);

} // namespace p3m::io
