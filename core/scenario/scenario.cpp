#include "core/scenario/scenario.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

void requireValidSystem(const SystemSettings& system) {
    if (!system.snapshot && system.sums)
        requireValid(*system.sums);
    else if (!system.snapshot)
        requireValid(system.charges);
    requireValid(system.generator);
    if (system.box)
        static_cast<void>(Cell(*system.box));
    requireValid(Interaction{system.prefactor.value_or(1), system.epsilon, system.periodicity});
    if (system.shuffle && system.sums && !system.snapshot)
        throw InputError("N and Q² alone give no charges to shuffle.");
}

void requireValidMethod(const GivenMethod& settings, const SystemSettings& system) {
    if (settings.cutoff)
        requirePositive(*settings.cutoff, "The cutoff");
    // A snapshot's cell is not known here, so its cutoff is held against the cell later.
    const Cell cell(system.box.value_or(CellShape{}));
    const bool cellIsKnown = system.box || !system.snapshot;
    Method method;
    method.mesh = settings.mesh.value_or(method.mesh);
    method.order = settings.order.value_or(method.order);
    method.cutoff = cellIsKnown && settings.cutoff ? *settings.cutoff : cell.narrowestWidth();
    method.scheme = settings.scheme.value_or(method.scheme);
    method.influence = settings.engine ? Influence::standard : settings.influence;
    if (settings.elcWaveNumber)
        requirePositive(*settings.elcWaveNumber, "The ELC wave number");
    if (settings.slabFactor && !(*settings.slabFactor >= 1))
        requireValid(Slab{*settings.slabFactor}, Cell());
    if (system.periodicity == Periodicity::xy) // its padded cell is not known here either
        method.cutoff = cell.narrowestWidth();
    requireValid(method, cell);
}

} // namespace

Arrangement arrangementOf(const SystemSettings& system) {
    return system.arrangement.value_or(system.charges == paperCharges() ? Arrangement::paper
                                                                        : Arrangement::random);
}

bool hasStructure(const SystemSettings& system) {
    const Arrangement arrangement = arrangementOf(system);
    return system.snapshot ||
           (!system.sums && arrangement != Arrangement::random && arrangement != Arrangement::paper);
}

FrameRange parseFrameRange(std::string_view text) {
    const auto fields = splitAt(text, ':');
    if (fields.size() != 2 && fields.size() != 3)
        throw InputError("A range of frames is FIRST:LAST:STEP, such as 0:-1:10, not " + inQuotes(text) +
                         ".");
    FrameRange range;
    const std::array targets{&range.first, &range.last, &range.step};
    for (std::size_t field = 0; field < fields.size(); ++field)
        if (!fields[field].empty())
            *targets[field] =
                requireInteger(fields[field], field < 2 ? "A frame" : "The step between frames");
    return range;
}

std::string formatFrameRange(const FrameRange& range) {
    return std::to_string(range.first) + ":" + std::to_string(range.last) + ":" + std::to_string(range.step);
}

std::string formatAlphaRange(const AlphaRange& range) {
    return formatExact(range.low) + ":" + formatExact(range.high) + ":" + std::to_string(range.count);
}

void GivenMethod::adopt(const Method& method) {
    mesh = method.mesh;
    order = method.order;
    cutoff = method.cutoff;
    scheme = method.scheme;
    interlaced = method.interlaced;
    influence = method.influence;
    slabFactor = method.slab ? std::optional(method.slab->factor) : std::nullopt;
    elcWaveNumber = method.slab ? method.slab->elcWaveNumber : std::nullopt;
}

void requireValid(const Scenario& scenario) {
    requireValidSystem(scenario.system);
    requireValidMethod(scenario.method, scenario.system);
    if (scenario.alpha)
        requirePositive(*scenario.alpha, "α");
    if (scenario.temperature)
        requirePositive(*scenario.temperature, "The temperature");
    if (scenario.alphaRange)
        scenario.alphaRange->values();
    if (scenario.target && !(*scenario.target > 0 && std::isfinite(*scenario.target)))
        throw InputError("The target must be positive, not " + formatNumber(*scenario.target, 6) + ".");
    if (scenario.relative && scenario.quantity != Quantity::force)
        throw InputError("Only the force's error can be relative. That of the " +
                         std::string(nameOf(scenario.quantity)) + " is in the system's units.");
    if (scenario.ewaldWaveCutoff)
        requirePositive(*scenario.ewaldWaveCutoff, "The Ewald sum's k cutoff");
    if (scenario.seeds < 1 || scenario.seeds > limits::seeds)
        throw InputError("The number of seeds must be from 1 to " + std::to_string(limits::seeds) + ", not " +
                         std::to_string(scenario.seeds) + ".");
    if (scenario.frames && scenario.frames->step < 1)
        throw InputError("The step between frames must be 1 or more, not " +
                         std::to_string(scenario.frames->step) + ".");
    requireRoomForPins(scenario.pins.size());
    for (const Pin& pin : scenario.pins) {
        try {
            requireValidSystem(pin.system);
            requireValidMethod(pin.method, pin.system);
            if (pin.alpha)
                requirePositive(*pin.alpha, "α");
        } catch (const InputError& error) {
            throw InputError("In the pin " + inQuotes(pin.name) + ": " + error.what());
        }
    }
}

void requireRoomForPins(std::size_t count) {
    if (count > mostPins)
        throw InputError("The plot holds " + std::to_string(mostPins) + " pins, not " +
                         std::to_string(count) + ". Remove some first.");
}

} // namespace p3m
