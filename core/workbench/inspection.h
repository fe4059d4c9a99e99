#pragma once

#include "core/engines/run.h"
#include "core/estimate/ensemble.h"
#include "core/workbench/file_identity.h"
#include "core/workbench/note.h"

namespace p3m {

/// What was understood of a snapshot file. A cell or the charges may still be missing.
struct Inspection {
    std::string format;
    std::optional<std::size_t> frames; ///< unknown until the file is indexed: see Workbench::frameCount()
    std::size_t particles = 0;
    std::optional<Cell> cell; ///< the file's own, or the box that replaces it
    std::optional<ChargeSums> charges;
    std::vector<std::string> typeNames;
    Vec3 firstPosition;
    UnitSystem units = UnitSystem::reduced;
    double prefactor = 1;
    Notes notes;
    FileIdentities files;                ///< all that were read, as they were then
    std::shared_ptr<const Run> run = {}; ///< null for a snapshot alone
    /// No file states the units, and the user gave neither them nor a prefactor. It is not among the
    /// notes.
    bool unitsAreGuessed = false;
    double filledHeight = 0; ///< from the lowest charge to the highest, along c
    /// It is taken as periodic, but the file says that z is not, or leaves a vacuum gap along c.
    bool suggestsSlab = false;
};

/// A complete system, generated or read.
struct SystemSummary {
    Ensemble ensemble;
    std::int64_t particles = 0; ///< neutral ones too
    UnitSystem units = UnitSystem::reduced;
    std::optional<Inspection> snapshot;
    Notes notes; ///< the snapshot's included

    /// Null unless the system is that of a run.
    std::shared_ptr<const Run> run() const { return snapshot ? snapshot->run : nullptr; }
    bool isSlab() const { return ensemble.height.has_value(); }
};

} // namespace p3m
