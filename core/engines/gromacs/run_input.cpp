#include "core/engines/gromacs/run_input.h"

#include "core/io/input/fields.h"
#include "core/io/limits.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m::engines::gromacs {
namespace {

void addOnce(std::vector<std::string>& sentences, const std::string& sentence) {
    if (std::ranges::find(sentences, sentence) == sentences.end())
        sentences.push_back(sentence);
}

/// By equipartition over what the constraints and the fixed centre of mass leave free.
std::optional<double> temperatureOfSpeeds(const Dynamics& dynamics, std::span<const double> squaredSpeeds) {
    constexpr double boltzmann = 0.00831446261815; // kJ/mol/K
    double twiceKinetic = 0;
    double freedom = -3 - static_cast<double>(dynamics.constraints.size());
    for (std::size_t atom = 0; atom < std::min(squaredSpeeds.size(), dynamics.masses.size()); ++atom) {
        twiceKinetic += dynamics.masses[atom] * squaredSpeeds[atom];
        freedom += dynamics.masses[atom] > 0 ? 3 : 0;
    }
    if (freedom <= 0 || twiceKinetic <= 0 || !std::isfinite(twiceKinetic))
        return std::nullopt;
    return rounded(twiceKinetic / (freedom * boltzmann), 3);
}

} // namespace

std::size_t TprTopology::atomsOfKept(std::string_view kind) {
    if (io::isOneOf(kind, {"LJ14", "LJC14_Q", "LJC_NB", "CONSTR", "CONSTRNC"}))
        return 2;
    if (kind == "SETTLE")
        return 3;
    if (kind == "VSITE3")
        return 4;
    return kind.starts_with("VSITE") || kind == "THOLE" ? 1 : 0;
}

void TprTopology::defineFunction(std::uint32_t index, const std::array<double, 3>& numbers) {
    functions_[index] = numbers;
}

void TprTopology::addType(std::span<const TprAtom> atoms) {
    if (types_.size() == limits::moleculeTypes)
        throw InputError(file_ + ": expected no more molecule types than the limit of " +
                         std::to_string(limits::moleculeTypes) + ".");
    std::vector<double> charges(atoms.size());
    std::ranges::transform(atoms, charges.begin(), &TprAtom::charge);
    Type type{{file_, std::move(charges)}, std::vector<double>(atoms.size())};
    std::ranges::transform(atoms, type.masses.begin(), &TprAtom::mass);
    type.hasShells = std::ranges::any_of(atoms, &TprAtom::isShell);
    types_.push_back(std::move(type));
}

void TprTopology::addInteraction(std::string_view kind, std::uint32_t function,
                                 std::span<const std::uint32_t> atoms) {
    Type& type = types_.back();
    const std::vector<double>& charges = type.listed.charges();
    const auto number = [&](std::size_t place) {
        const auto found = functions_.find(function);
        if (found == functions_.end())
            throw InputError(file_ + ": expected a function of the kind " + std::string(kind) +
                             " under the number " + std::to_string(function) + ", found none.");
        return found->second.at(place);
    };
    if (kind == "LJ14")
        type.listed.addPairForce({atoms[0], atoms[1]}, fudge_ * charges[atoms[0]] * charges[atoms[1]]);
    else if (kind == "LJC14_Q")
        type.listed.addPairForce({atoms[0], atoms[1]}, number(0) * number(1) * number(2));
    else if (kind == "LJC_NB")
        type.listed.addPairForce({atoms[0], atoms[1]}, number(0) * number(1));
    else if (kind == "VSITE3")
        type.listed.addAverageSite(atoms[0], {atoms[1], atoms[2], atoms[3]}, {number(0), number(1)});
    else if (kind.starts_with("VSITE"))
        type.listed.addOtherSite(atoms[0]);
    else if (kind == "THOLE")
        type.hasThole = true;
    else if (kind == "SETTLE")
        type.constraints.insert(type.constraints.end(),
                                {{atoms[0], atoms[1]}, {atoms[0], atoms[2]}, {atoms[1], atoms[2]}});
    else if (atoms[0] != atoms[1])
        type.constraints.push_back({atoms[0], atoms[1]});
}

void TprTopology::addKindBetweenMolecules(std::string_view kind) {
    hasPairsBetweenMolecules_ = hasPairsBetweenMolecules_ || kind == "LJ14" || kind == "LJC14_Q";
}

void TprTopology::failOnCount(std::size_t positions) const {
    throw InputError(file_ + ": expected molecules with " + std::to_string(positions) +
                     " atoms in all, one for each position, found others.");
}

void TprTopology::expandInto(RunInput& input, std::span<const double> squaredSpeeds) const {
    Frame& frame = input.particles.frame;
    Dynamics& dynamics = input.dynamics;
    std::vector<std::string>& unmodelled = input.particles.unmodelled;
    const std::size_t count = frame.positions.size();
    io::MoleculesBuilder pairs(file_, count);
    std::vector<ChargeSite> sites;
    std::map<std::size_t, Molecules> built;
    for (const Block& block : blocks_) {
        if (block.type >= types_.size())
            failOnCount(count);
        const Type& type = types_[block.type];
        const std::size_t size = type.masses.size();
        if (block.copies * size > count - frame.charges.size())
            failOnCount(count);
        if (block.copies * size == 0)
            continue;
        if (!built.contains(block.type))
            built[block.type] = type.listed.molecules();
        const Molecules& one = built[block.type];
        // No sound molecule comes near this, and copies of a damaged one could fill the memory.
        if (one.sites.size() > size || type.constraints.size() > 20 * size)
            throw InputError(file_ + ": a molecule has more virtual sites or constraints than its " +
                             std::to_string(size) + " atoms can have.");
        pairs.addCopies(one, size, frame.charges.size(), block.copies);
        for (std::size_t copy = 0; copy < block.copies; ++copy) {
            const auto start = static_cast<std::uint32_t>(frame.charges.size());
            frame.charges.insert(frame.charges.end(), type.listed.charges().begin(),
                                 type.listed.charges().end());
            dynamics.masses.insert(dynamics.masses.end(), type.masses.begin(), type.masses.end());
            for (const Bond& pair : type.constraints)
                dynamics.constraints.push_back({start + pair[0], start + pair[1]});
            for (const ChargeSite& site : one.sites)
                sites.push_back({start + site.atom,
                                 {start + site.partners[0], start + site.partners[1]},
                                 site.partnerShare});
        }
        dynamics.isAtomistic = dynamics.isAtomistic && !type.hasShells && !type.hasThole;
        for (const std::string& sentence : type.listed.unmodelled())
            addOnce(unmodelled, sentence);
        if (type.hasThole)
            addOnce(unmodelled, "Thole damping between Drude pairs is not modelled.");
    }
    if (frame.charges.size() != count || count == 0)
        failOnCount(count);
    if (hasPairsBetweenMolecules_)
        unmodelled.emplace_back(
            "The force that errors are relative to leaves out the pairs that are listed between molecules.");
    const auto whole = std::make_shared<Molecules>(*pairs.finish());
    whole->sites = std::move(sites);
    frame.molecules = whole;
    dynamics.temperature = temperatureOfSpeeds(dynamics, squaredSpeeds);
}

Cell cellOfBox(const std::array<Vec3, 3>& box, const std::string& file) {
    try {
        return {box[0], box[1], box[2]};
    } catch (const InputError& error) {
        throw InputError(file + ": " + error.what());
    }
}

} // namespace p3m::engines::gromacs
