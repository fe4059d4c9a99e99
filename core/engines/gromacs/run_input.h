#pragma once

#include "core/engines/gromacs/parameters.h"
#include "core/engines/listed_molecules.h"
#include "core/engines/run_particles.h"

#include <span>

// What a .tpr file holds, whether it is read by itself or through gmx dump.
namespace p3m::engines::gromacs {

struct RunInput {
    Parameters parameters;
    RunParticles particles; ///< with a cell, positions, charges and molecules
    /// What the atoms tell: masses, constraints, shells, and the temperature of the first velocities.
    Dynamics dynamics = {};
};

struct TprAtom {
    double charge = 0;
    double mass = 0;
    bool isShell = false;
};

/// Gathers a topology that lists each type of molecule once, and how often it occurs. A kind of interaction
/// has the name that gmx dump gives it, such as "LJ14".
class TprTopology {
public:
    explicit TprTopology(std::string file) : file_(std::move(file)) {}

    /// How many atoms an interaction of this kind names, or 0 if it bears on nothing that is measured here.
    static std::size_t atomsOfKept(std::string_view kind);

    void setFudge(double fudge) { fudge_ = fudge; }
    /// The leading numbers of a function: a and b of VSITE3, fqq, qi and qj of LJC14_Q, qi and qj of LJC_NB.
    void defineFunction(std::uint32_t index, const std::array<double, 3>& numbers);

    void addType(std::span<const TprAtom> atoms);
    /// These two add to the last type, and must name atoms of it.
    void exclude(const Bond& pair) { types_.back().listed.exclude(pair); }
    void addInteraction(std::string_view kind, std::uint32_t function, std::span<const std::uint32_t> atoms);

    void addBlock(std::size_t type, std::size_t copies) { blocks_.push_back({type, copies}); }
    void addKindBetweenMolecules(std::string_view kind);

    /// Gives an input that has its positions the charges, molecules and dynamics. `squaredSpeeds` may be
    /// empty.
    void expandInto(RunInput& input, std::span<const double> squaredSpeeds) const;

private:
    struct Type {
        ListedMolecules listed;
        std::vector<double> masses = {};
        std::vector<Bond> constraints = {};
        bool hasShells = false;
        bool hasThole = false;
    };
    struct Block {
        std::size_t type = 0;
        std::size_t copies = 0;
    };

    [[noreturn]] void failOnCount(std::size_t positions) const;

    std::string file_;
    double fudge_ = 1;
    std::map<std::uint32_t, std::array<double, 3>> functions_;
    std::vector<Type> types_;
    std::vector<Block> blocks_;
    bool hasPairsBetweenMolecules_ = false;
};

/// Throws an InputError that names the file, if the rows span no cell.
Cell cellOfBox(const std::array<Vec3, 3>& box, const std::string& file);

} // namespace p3m::engines::gromacs
