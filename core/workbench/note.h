#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace p3m {

/// What a user is told of a case that is allowed but special. Each kind's comment lists its numbers and
/// names.
enum class NoteKind {
    // A reader or an engine's own folder knows these, and gives the sentence as the one name.
    file,
    run,
    leftOut, ///< something changes the run's forces, and is not modelled
    engine,  ///< it objects to the settings, or its lines need care

    guessedUnits,         ///< the units taken
    reinterpretedLengths, ///< the file's length, the units, their length
    openAxes,             ///< 1 or 0 for each axis that the file calls periodic or not
    vacuumGap,            ///< the empty share of the cell, the axis
    openAlongZ,
    netCharge,  ///< the charge
    fewCharges, ///< their count
    shuffled,
    missingBonds,
    longCutoff,       ///< the cutoff, the cell's narrowest width
    backgroundVirial, ///< α, the pressure; the engine, the unit
    sampled,          ///< the sample's size, the count of charges, the energy's uncertainty
    coincident,       ///< their count, 1 if among a sample
    rounding,         ///< the least error that means anything; its unit
    vanishingForce,
    noVirial,       ///< the QuantityObstacle
    assumedCutoff,  ///< the cutoff, 1 if the cell limits it; its unit
    quantityFloor,  ///< what the engine's arithmetic adds; the engine, the unit
    latticeCancels, ///< the error of random charges over the target
    assumesRandom,
};

/// core/output/notes.h puts it in words.
struct Note {
    NoteKind kind = NoteKind::file;
    std::vector<double> numbers = {};
    std::vector<std::string> names = {};

    bool operator==(const Note&) const = default;
};
using Notes = std::vector<Note>;

inline bool hasNote(const Notes& notes, NoteKind kind) {
    return std::ranges::count(notes, kind, &Note::kind) > 0;
}

/// Adds a note for each sentence that none has yet.
inline void addSentences(NoteKind kind, const std::vector<std::string>& sentences, Notes& notes) {
    for (const std::string& sentence : sentences)
        if (std::ranges::count(notes, std::vector{sentence}, &Note::names) == 0)
            notes.push_back({kind, {}, {sentence}});
}

} // namespace p3m
