#pragma once

#include "core/engines/acceptance.h"
#include "core/engines/run.h"
#include "core/estimate/ensemble.h"
#include "core/system/units.h"

#include <optional>

namespace p3m {

/// A setting to hand to an engine, with what is known of its system. All of it is in `units`.
struct ExportRequest {
    Ensemble ensemble;
    Method method;
    double alpha = 0;
    double error = 0; ///< the rms force error to expect
    bool errorIsMeasured = false;
    double typicalForce = 0; ///< the rms force, or that between neighbours
    UnitSystem units = UnitSystem::reduced;
    std::optional<double> epsilon = {};  ///< ε′; metallic without one
    std::shared_ptr<const Run> run = {}; ///< the user's input that the lines go into, if it is known
    double allowedError = 0; ///< what was asked for; an engine's shortcuts may use up the room to it
};

/// One change to one of the user's files. Its line numbers are those before any edit.
struct Edit {
    std::string file;       ///< its path, from the folder of the run's own file
    std::size_t line = 0;   ///< from 1; one past the last appends
    std::size_t remove = 0; ///< how many lines go, from that one on
    std::string insert;     ///< whole lines, each with its line break

    bool operator==(const Edit&) const = default;
};

struct EngineInput {
    std::string lines; ///< in the engine's own syntax and units, comments included
    std::vector<std::string> warnings;
    std::vector<InputLine> replaces = {}; ///< the lines of the run that must go
    double pairTimeFactor = 1;            ///< above 1 if the lines switch off a shortcut of the pair forces
    std::vector<Edit> edits = {};         ///< the same change line by line; empty without a text to edit
};

/// Settings from which an engine chooses α and the mesh anew for each box.
struct AccuracyRule {
    double accuracy = 0; ///< in the engine's own terms
    int order = 0;

    bool operator==(const AccuracyRule&) const = default;
};

/// What the engine makes of an AccuracyRule in one stage.
struct RuleOutcome {
    Method method;
    double alpha = 0;
    /// The error that the engine believes in, over the one that the rule asks for. In a box of another size
    /// the mesh is rounded otherwise, and this may come out at 1.
    double usedShare = 1;
};

/// One line that changes a run's α, and nothing else.
struct AlphaLine {
    std::string text;            ///< without a line break
    std::string place;           ///< where it goes: "in place of any ewald-rtol"
    std::string sideEffect = {}; ///< a whole sentence, if the engine adjusts something to α by itself
};

/// The replaced lines, fit to show. A binary input has none: a comment in the new lines names its keys.
std::vector<std::string> describeReplaced(const EngineInput& input);

/// The lines. Where they would not be safe to paste as one block, each edit under a comment on its place.
std::string linesOrEditsOf(const EngineInput& input);

/// Lines that fix α, mesh, order and cutoff. Throws an InputError that names the nearest setting that works,
/// if the engine would refuse this one or silently change it.
EngineInput exportTo(Engine engine, const ExportRequest& request);

/// Says so if the engine's own erfc or precision keeps it from delivering the error.
std::optional<std::string> precisionWarningOf(Engine engine, const ExportRequest& request);

} // namespace p3m
