// The GROMACS topology: molecule types with their [ atoms ], and [ molecules ], which says how many of each.
#include "core/io/topology/gromacs.h"

#include "core/io/limits.h"
#include "core/io/rows/type_list.h"
#include "core/io/topology/gromacs_interactions.h"
#include "core/io/topology/gromacs_preprocessor.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"
#include "core/system/pair_limit.h"

#include <algorithm>

namespace p3m::io {
namespace {

/// The name in "[ atoms ]", or an empty string. As in grompp, case, hyphens and underscores do not count.
std::string gromacsSectionOf(std::string_view line) {
    line = trimmed(line);
    std::string name =
        line.starts_with('[') ? lowerCase(trimmed(before(line.substr(1), ']'))) : std::string();
    std::erase_if(name, [](char letter) { return letter == '_' || letter == '-'; });
    return name;
}

struct GromacsAtomType {
    double charge = 0;
    std::optional<double> mass = {};
    bool isShell = false;
};

struct MoleculeType {
    std::string name;
    std::size_t excludedDepth = 0; ///< nrexcl
    std::vector<std::string> atomNames;
    std::vector<double> charges;
    GromacsInteractions interactions;
    std::vector<double> masses; ///< of those atoms whose mass is known
    bool isPolarisable = false;
    bool hasVirtualSites = false;
};

class GromacsSystem {
public:
    GromacsSystem(Stream& stream, const GromppOptions& options)
        : fileName_(stream.file().name()), options_(options) {
        GromacsPreprocessor preprocessor(options, [&](const TextReader& text, std::string_view line) {
            if (line.starts_with('[')) {
                section_ = gromacsSectionOf(line);
                betweenMolecules_ = betweenMolecules_ || section_ == "intermolecularinteractions";
            } else if (isOneOf(section_, {"defaults", "atomtypes", "moleculetype", "atoms", "molecules"}) ||
                       GromacsInteractions::readsSection(section_)) {
                addLine(text, wordsOf(preprocessor.expanded(text, line)));
            } else if (!types_.empty() &&
                       (section_.starts_with("virtualsites") || section_.starts_with("dummies"))) {
                types_.back().hasVirtualSites = true;
            } else if (!types_.empty() && section_ == "tholepolarization") {
                types_.back().isPolarisable = true;
            }
        });
        preprocessor.run(stream);
        includes_ = preprocessor.includes();
    }

    Topology topology(std::optional<std::size_t> particles, const Job& job) {
        Topology result{{}, particles.value_or(atomCount_), UnitSystem::gromacs, includes_};
        if (!particles)
            return result;
        Frame& frame = result.particles;
        if (molecules_.empty())
            repeatLoneMolecule(*particles, frame);
        requireMatchingCount(fileName_, atomCount_, particles);
        TypeList names;
        for (const auto& [type, copies] : molecules_) {
            const MoleculeType& molecule = types_[type];
            for (std::size_t atom = 0; atom < molecule.charges.size() * copies; ++atom) {
                frame.charges.push_back(molecule.charges[atom % molecule.charges.size()]);
                names.append(frame, molecule.atomNames[atom % molecule.charges.size()]);
            }
        }
        addMoleculesTo(frame, job);
        return result;
    }

    /// Call it after topology(), which settles the molecules.
    void addDynamicsTo(GromacsTopology& read) const {
        Dynamics& dynamics = read.dynamics;
        std::map<std::size_t, std::vector<Bond>> constraints;
        for (std::size_t first = 0; const auto& [index, copies] : molecules_) {
            const MoleculeType& type = types_[index];
            if (!constraints.contains(index))
                constraints[index] = constraintsOf(type);
            const std::vector<Bond>& pairs = constraints[index];
            requireFewPairs(dynamics.constraints.size() + copies * pairs.size(), atomCount_);
            for (std::size_t copy = 0; copy < copies; ++copy, first += type.charges.size()) {
                const auto start = static_cast<std::uint32_t>(first);
                dynamics.masses.insert(dynamics.masses.end(), type.masses.begin(), type.masses.end());
                for (const Bond& pair : pairs)
                    dynamics.constraints.push_back({start + pair[0], start + pair[1]});
            }
            dynamics.isAtomistic = dynamics.isAtomistic && !(type.isPolarisable && copies > 0);
            read.hasVirtualSites = read.hasVirtualSites || (type.hasVirtualSites && copies > 0);
        }
        if (dynamics.masses.size() != atomCount_)
            dynamics.masses.clear();
    }

private:
    /// grompp drops those of virtual sites.
    std::vector<Bond> constraintsOf(const MoleculeType& type) const {
        std::vector<Bond> pairs = type.interactions.constraints(options_.constrained, type.atomNames);
        if (type.masses.size() == type.charges.size())
            std::erase_if(pairs, [&](const Bond& pair) {
                return pair[0] == pair[1] || type.masses[pair[0]] == 0 || type.masses[pair[1]] == 0;
            });
        return pairs;
    }

    void addMoleculesTo(Frame& frame, const Job& job) const {
        bool lacksFudge = intermolecular_.lacksFudge();
        bool chargesNeutralAtom = intermolecular_.chargesNeutralAtom(frame.charges);
        MoleculesBuilder system(fileName_, atomCount_);
        std::vector<std::shared_ptr<const Molecules>> built(types_.size());
        for (std::size_t first = 0; const auto& [index, copies] : molecules_) {
            job.throwIfCancelled();
            const MoleculeType& type = types_[index];
            if (!built[index]) {
                MoleculesBuilder one(fileName_, type.charges.size());
                type.interactions.addTo(one, type.excludedDepth, type.charges);
                built[index] = one.finish();
                lacksFudge = lacksFudge || type.interactions.lacksFudge();
                chargesNeutralAtom = chargesNeutralAtom || type.interactions.chargesNeutralAtom(type.charges);
            }
            system.addCopies(*built[index], type.charges.size(), first, copies);
            first += type.charges.size() * copies;
        }
        intermolecular_.addTo(system, 0, frame.charges); // bonds between molecules exclude nothing
        frame.molecules = system.finish();
        if (lacksFudge)
            frame.warnings.push_back(fileName_ +
                                     " has [ pairs ] but no [ defaults ], so relative errors count 1-4 pairs "
                                     "in full. Give the .top file as --topology.");
        if (chargesNeutralAtom)
            frame.warnings.push_back(
                fileName_ +
                " has pairs that give a neutral atom a charge. Relative errors leave those pairs out.");
    }

    void addLine(const TextReader& text, const Fields& fields) {
        if (fields.empty())
            return;
        if (section_ == "defaults") {
            fudge_ = fields.size() > 4 ? text.number(fields[4], "a number for fudgeQQ") : 1;
        } else if (section_ == "atomtypes") {
            addAtomType(text, fields);
        } else if (section_ == "moleculetype") {
            addMoleculeType(text, fields);
        } else if (section_ == "atoms") {
            addAtom(text, fields);
        } else if (section_ == "molecules") {
            addMolecules(text, fields);
        } else if (betweenMolecules_) {
            intermolecular_.addLine(text, section_, fields, atomCount_, fudge_);
        } else {
            MoleculeType& molecule = currentType(text);
            molecule.interactions.addLine(text, section_, fields, molecule.charges.size(), fudge_);
        }
    }

    MoleculeType& currentType(const TextReader& text) {
        if (types_.empty())
            text.fail("[ moleculetype ] before [ " + section_ + " ]");
        return types_.back();
    }

    void addMoleculeType(const TextReader& text, const Fields& fields) {
        if (types_.size() == limits::moleculeTypes)
            text.fail("no more molecule types than the limit of " + std::to_string(limits::moleculeTypes));
        const std::int64_t depth =
            fields.size() > 1 ? text.integer(fields[1], "a whole number for nrexcl") : 0;
        typeIndices_[std::string(fields[0])] = types_.size();
        typeIndices_.emplace(lowerCase(fields[0]), types_.size());
        types_.push_back(
            {std::string(fields[0]), static_cast<std::size_t>(std::max<std::int64_t>(depth, 0))});
    }

    /// Two columns are optional, but mass and charge always stand before the one letter of the particle type.
    void addAtomType(const TextReader& text, const Fields& fields) {
        for (const std::size_t at : {5, 3, 4})
            if (at < fields.size() && fields[at].size() == 1 && isLetter(fields[at][0])) {
                atomTypes_[std::string(fields[0])] = {text.charge(fields[at - 1]), numberIn(fields[at - 2]),
                                                      sameWord(fields[at], "s")};
                return;
            }
    }

    /// Number, type, residue number, residue, name, charge group and, unless the type gives them, charge and
    /// mass.
    void addAtom(const TextReader& text, const Fields& fields) {
        MoleculeType& molecule = currentType(text);
        if (!molecules_.empty())
            text.fail("all [ atoms ] before [ molecules ]");
        const auto next = std::ssize(molecule.charges) + 1;
        if (fields.size() < 5 || integerIn(fields[0]) != next)
            text.fail("atom " + std::to_string(next) + " with its type, residue, name and charge");
        const auto byType = atomTypes_.find(fields[1]);
        if (fields.size() < 7 && byType == atomTypes_.end())
            text.fail("a charge here, or this atom's type in [ atomtypes ]");
        const GromacsAtomType type = byType == atomTypes_.end() ? GromacsAtomType{} : byType->second;
        const double charge = fields.size() < 7 ? type.charge : text.charge(fields[6]);
        const std::string& uncharged = options_.unchargedMolecule;
        molecule.charges.push_back(uncharged == molecule.name || sameWord(uncharged, "system") ? 0 : charge);
        if (const auto mass = fields.size() < 8 ? type.mass : numberIn(fields[7]); mass && *mass >= 0)
            molecule.masses.push_back(*mass);
        molecule.isPolarisable = molecule.isPolarisable || type.isShell;
        molecule.atomNames.emplace_back(fields[4]);
    }

    void addMolecules(const TextReader& text, const Fields& fields) {
        if (fields.size() < 2)
            text.fail("a molecule's name and count");
        auto type = typeIndices_.find(fields[0]);
        if (type == typeIndices_.end())
            type = typeIndices_.find(lowerCase(fields[0]));
        if (type == typeIndices_.end())
            text.fail("the name of a [ moleculetype ]", fields[0]);
        const std::size_t copies = text.particleCount(fields[1]);
        atomCount_ += copies * types_[type->second].charges.size();
        if (atomCount_ > limits::particles)
            text.fail("no more atoms than the limit of " + std::to_string(limits::particles));
        if (molecules_.empty() || copies * types_[type->second].charges.size() > 0)
            molecules_.emplace_back(type->second, copies);
    }

    void repeatLoneMolecule(std::size_t count, Frame& frame) {
        if (types_.size() != 1 || types_[0].charges.empty())
            throw InputError(
                fileName_ + ": expected [ molecules ], or one molecule type to repeat, found " +
                std::to_string(types_.size()) + " molecule types" +
                (types_.size() == 1 ? " without atoms." : ". Give the .top file as --topology."));
        const std::size_t size = types_[0].charges.size();
        if (count % size != 0)
            throw InputError("The molecule in " + fileName_ + " has " + std::to_string(size) +
                             " atoms, but the snapshot's " + std::to_string(count) +
                             " particles are no multiple of that.");
        molecules_.emplace_back(0, count / size);
        atomCount_ = count;
        if (count > size)
            frame.warnings.push_back(fileName_ + " has no [ molecules ], so the snapshot is taken to be " +
                                     std::to_string(count / size) + " copies of its molecule " +
                                     inQuotes(printable(types_[0].name)) + ".");
    }

    std::string fileName_;
    GromppOptions options_;
    std::vector<std::filesystem::path> includes_;
    std::string section_;
    std::optional<double> fudge_;
    std::map<std::string, GromacsAtomType, std::less<>> atomTypes_;
    std::vector<MoleculeType> types_;
    std::map<std::string, std::size_t, std::less<>> typeIndices_; ///< by name, and by name in lower case
    std::vector<std::pair<std::size_t, std::size_t>> molecules_;  ///< type and copies
    std::uint64_t atomCount_ = 0;
    bool betweenMolecules_ = false;
    GromacsInteractions intermolecular_;
};

Topology readWithoutOptions(Stream& stream, std::optional<std::size_t> particles) {
    return GromacsSystem(stream, {}).topology(particles, stream.job());
}

} // namespace

bool isGromacsTopology(const InputFile& file) {
    return std::ranges::any_of(file.headLines(), [](std::string_view line) {
        return isOneOf(gromacsSectionOf(line), {"moleculetype", "molecules", "defaults", "atomtypes"}) ||
               (startsWithWord(trimmed(line), "#include") &&
                line.find_first_of("\"<") != std::string_view::npos);
    });
}

GromacsTopology readGromacsTopology(Stream& stream, std::optional<std::size_t> particles,
                                    const GromppOptions& options) {
    GromacsSystem system(stream, options);
    GromacsTopology read{system.topology(particles, stream.job()), {}};
    system.addDynamicsTo(read);
    return read;
}

extern const TopologyFormat gromacsTopology{"GROMACS", isGromacsTopology, readWithoutOptions};

} // namespace p3m::io
