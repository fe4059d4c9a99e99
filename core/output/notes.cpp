#include "core/output/notes.h"

#include "core/io/non_periodic_note.h"
#include "core/support/number_text.h"

namespace p3m {
namespace {

struct KindRecord {
    NoteKind kind;
    std::string_view name;
    Urgency urgency;
};

const KindRecord& recordOfKind(NoteKind kind) {
    static constexpr auto records = std::to_array<KindRecord>({
        {NoteKind::file, "file", Urgency::medium},
        {NoteKind::run, "run", Urgency::medium},
        {NoteKind::leftOut, "left_out", Urgency::high},
        {NoteKind::engine, "engine", Urgency::medium},
        {NoteKind::guessedUnits, "guessed_units", Urgency::high},
        {NoteKind::reinterpretedLengths, "reinterpreted_lengths", Urgency::high},
        {NoteKind::openAxes, "open_axes", Urgency::high},
        {NoteKind::vacuumGap, "vacuum_gap", Urgency::high},
        {NoteKind::openAlongZ, "open_along_z", Urgency::medium},
        {NoteKind::netCharge, "net_charge", Urgency::medium},
        {NoteKind::fewCharges, "few_charges", Urgency::low},
        {NoteKind::shuffled, "shuffled", Urgency::high},
        {NoteKind::missingBonds, "missing_bonds", Urgency::medium},
        {NoteKind::longCutoff, "long_cutoff", Urgency::medium},
        {NoteKind::backgroundVirial, "background_virial", Urgency::high},
        {NoteKind::sampled, "sampled", Urgency::low},
        {NoteKind::coincident, "coincident", Urgency::low},
        {NoteKind::rounding, "rounding", Urgency::low},
        {NoteKind::vanishingForce, "vanishing_force", Urgency::low},
        {NoteKind::noVirial, "no_virial", Urgency::low},
        {NoteKind::assumedCutoff, "assumed_cutoff", Urgency::medium},
        {NoteKind::quantityFloor, "quantity_floor", Urgency::medium},
        {NoteKind::latticeCancels, "lattice_cancels", Urgency::high},
        {NoteKind::assumesRandom, "assumes_random", Urgency::medium},
        {NoteKind::builderGrid, "builder_grid", Urgency::high},
        {NoteKind::temperatureRamp, "temperature_ramp", Urgency::high},
        {NoteKind::laterFrame, "later_frame", Urgency::medium},
        {NoteKind::deformation, "deformation", Urgency::high},
        {NoteKind::unjudgedStage, "unjudged_stage", Urgency::high},
        {NoteKind::boxChanges, "box_changes", Urgency::medium},
        {NoteKind::fasterElsewhere, "faster_elsewhere", Urgency::medium},
    });
    return records.at(
        static_cast<std::size_t>(std::ranges::find(records, kind, &KindRecord::kind) - records.begin()));
}

/// With three digits even where the last is 0, as in 2.40.
std::string withThreeDigits(double value) {
    const std::string text = formatNumber(value);
    return text.find('.') == 1 && text.size() == 3 ? text + '0' : text;
}

Notes afterNoteOnUnits(const Inspection& inspection, Notes notes) {
    if (inspection.unitsAreGuessed)
        notes.insert(notes.begin(), {NoteKind::guessedUnits, {}, {std::string(nameOf(inspection.units))}});
    return notes;
}

} // namespace

Urgency urgencyOf(NoteKind kind) {
    return recordOfKind(kind).urgency;
}

std::string_view nameOf(Urgency urgency) {
    return urgency == Urgency::high ? "high" : urgency == Urgency::medium ? "medium" : "low";
}

std::string_view nameOf(NoteKind kind) {
    return recordOfKind(kind).name;
}

std::string describe(const Note& note) {
    const auto number = [&](std::size_t index, int digits) {
        return formatNumber(note.numbers.at(index), digits);
    };
    const auto count = [&](std::size_t index) {
        return std::to_string(std::llround(note.numbers.at(index)));
    };
    const auto isSet = [&](std::size_t index) { return note.numbers.at(index) != 0; };
    const auto name = [&](std::size_t index) { return note.names.at(index); };
    switch (note.kind) {
    case NoteKind::file:
    case NoteKind::run:
    case NoteKind::leftOut:
    case NoteKind::engine:
        break;
    case NoteKind::guessedUnits:
        return "The file does not state its units, so they are taken as " + name(0) +
               ". If they are others, every force here is wrong by a large factor: give --units, such as "
               "real or metal.";
    case NoteKind::reinterpretedLengths:
        return "The file's lengths are in " + name(0) + ", but the units " + name(1) + " read them as " +
               name(2) + ". They are not converted.";
    case NoteKind::openAxes:
        return io::nonPeriodicNote({isSet(0), isSet(1), isSet(2)});
    case NoteKind::vacuumGap:
        return "The charges form a slab: " + formatNumber(100 * note.numbers.at(0), 2) +
               "% of the cell along " + "abc"[std::lround(note.numbers.at(1))] +
               " is empty. The error of treating a slab as periodic in that direction is not included." +
               (note.numbers.at(1) == 2 ? " To include it, use --slab 1 for this gap, or --slab auto for one "
                                          "that suits the width."
                                        : "");
    case NoteKind::openAlongZ:
        return "For a slab, which is periodic in x and y only, use --slab auto or your run's factor.";
    case NoteKind::netCharge:
        return "The system has a net charge of " + number(0, 4) +
               ". A uniform background offsets it, which changes the energy and not the forces.";
    case NoteKind::fewCharges:
        return "With so few charges (" + count(0) +
               "), the error of one configuration scatters widely around the estimate.";
    case NoteKind::shuffled:
        return "The charges are shuffled over their positions, so the errors are not those of the system "
               "itself.";
    case NoteKind::missingBonds:
        return "The charges look like molecules, but no bonds are known. So the force that errors are "
               "relative to counts pairs that an engine excludes, and can be many times too large. Give the "
               "run's own input, a file with bonds as --topology, or an absolute target.";
    case NoteKind::longCutoff:
        return "The cutoff " + number(0, 6) + " is beyond half the cell's narrowest width (half of " +
               withThreeDigits(note.numbers.at(1)) +
               "), so further periodic images are summed. Most engines refuse that.";
    case NoteKind::backgroundVirial:
        return name(0) +
               " offsets the net charge by a uniform background, but leaves that out of its virial. At α = " +
               number(0, 3) + " that raises its pressure by " + number(1, 2) + " " + name(1) +
               ", which no mesh removes.";
    case NoteKind::sampled:
        return "The errors are measured on a random sample of " + count(0) + " of the " + count(1) +
               " charges, which their uncertainty includes. The energy is extrapolated from the sample, to "
               "±" +
               number(2, 2) + ".";
    case NoteKind::coincident:
        return count(0) + (isSet(1) ? " sampled" : "") +
               " charges lie in the same place as another. Each such coincident pair counts as an excluded "
               "pair.";
    case NoteKind::rounding:
        return "Measured errors below about " + number(0, 1) + " " + name(0) +
               " show only rounding: the Ewald sum is no more exact than that.";
    case NoteKind::vanishingForce:
        return "The exact forces vanish, so errors are relative to the force between typical neighbours.";
    case NoteKind::noVirial:
        return describe(static_cast<QuantityObstacle>(std::lround(note.numbers.at(0))));
    case NoteKind::assumedCutoff:
        return "The cutoff belongs to the force field, so it is kept at " + number(0, 6) + " " + name(0) +
               (isSet(1) ? ", the most that this cell allows" : ", a usual value") +
               ". Set your own with --cutoff, or let it move with --free-cutoff.";
    case NoteKind::quantityFloor:
        return name(0) + " may not deliver this target: its own erfc and precision can add " + number(0, 1) +
               " " + name(1) + ".";
    case NoteKind::latticeCancels:
        return "The charges lie on a lattice, where errors cancel. At random places they would miss the "
               "target " +
               number(0, 2) +
               " times over with this setting. If this is an ordered start that will melt, tune on frames of "
               "the run itself.";
    case NoteKind::assumesRandom:
        return "The estimates hold for charges at random places, and this system's error can be several "
               "times theirs. Tune on the measured error to be sure.";
    case NoteKind::builderGrid:
        return "The atoms start on a builder's grid, whose errors are not those of the run. A later frame, "
               "as --snapshot, gives firmer advice.";
    case NoteKind::temperatureRamp:
        return "The grade is for the hottest thermostat. At " + number(0, 4) + " K the distortion is up to " +
               formatNumber(100 * note.numbers.at(1), 2) +
               "%. To get settings for that end, give it as --temperature.";
    case NoteKind::laterFrame:
        return "The run has written " + inQuotes(name(0)) +
               ". To judge the atoms as they are there, give it as --snapshot" +
               (isSet(0) ? ", with --frame -1." : ".");
    case NoteKind::deformation:
        return name(0) + " changes the box while the mesh stays. " +
               (note.numbers.size() > 1 ? "The force error goes from " + number(0, 2) + " to " +
                                              number(1, 2) + " " + name(1) + ", and the larger is graded."
                                        : "Where that ends cannot be told, so only its start is graded.");
    case NoteKind::unjudgedStage:
        return "Part of the run is not graded. " + name(0);
    case NoteKind::boxChanges:
        return (note.names.empty() ? "A barostat changes the box between stages"
                                   : name(0) + " changes the system between stages") +
               (isSet(0) ? ", so the lines give an accuracy, and no fixed mesh."
                         : ", so no fixed mesh is proposed.");
    case NoteKind::fasterElsewhere:
        return "On a plain CPU, " + name(0) + " would make a step " +
               formatNumber(std::round(100 * note.numbers.at(0))) +
               "% shorter than this advice does. If the run goes there, choose cpu as --platform.";
    }
    return name(0);
}

std::vector<std::string> describe(const Notes& notes) {
    std::vector<std::string> sentences(notes.size());
    std::ranges::transform(notes, sentences.begin(), [](const Note& note) { return describe(note); });
    return sentences;
}

Notes notesOf(const Inspection& inspection) {
    return afterNoteOnUnits(inspection, inspection.notes);
}

Notes notesOf(const EstimateReport& report) {
    return report.system.snapshot ? afterNoteOnUnits(*report.system.snapshot, report.notes) : report.notes;
}

} // namespace p3m
