#pragma once

#include "core/system/charges.h"

#include <algorithm>
#include <cmath>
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
    builderGrid,
    temperatureRamp, ///< the lowest temperature, and the distortion there
    laterFrame,      ///< 1 for a trajectory; the file
    deformation,     ///< the error at its start and, if known, at its end; the line, the unit
    unjudgedStage,   ///< why the first of them is not
    boxChanges,      ///< 1 if an accuracy is proposed; the line that changes it, or none for a barostat
    fasterElsewhere, ///< the share of a step saved; the setting

};

/// core/output/notes.h puts it in words.
struct Note {
    NoteKind kind = NoteKind::file;
    std::vector<double> numbers = {};
    std::vector<std::string> names = {};

    bool operator==(const Note&) const = default;
};
using Notes = std::vector<Note>;

/// Force fields round their charges, which leaves a net charge of no consequence.
inline bool hasChargeBeyondRounding(const ChargeSums& charges) {
    return std::abs(charges.net) > 0.01 * std::sqrt(charges.squares / static_cast<double>(charges.charged));
}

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
