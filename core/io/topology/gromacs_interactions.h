#pragma once

#include "core/io/input/text_reader.h"
#include "core/io/topology/gromacs.h"
#include "core/io/topology/molecules_builder.h"

#include <span>

namespace p3m::io {

/// The lines of a GROMACS molecule type, or of [ intermolecular_interactions ], that bear on Coulomb forces.
/// Virtual sites do not: grompp excludes them only by their bonds and by [ exclusions ].
class GromacsInteractions {
public:
    /// A section's name is in lower case, without underscores.
    static bool readsSection(std::string_view section);

    /// The line may name atoms from 1 to `atoms`. Without [ defaults ], there is no `fudge` for 1-4 pairs.
    void addLine(const TextReader& text, std::string_view section, const Fields& fields, std::size_t atoms,
                 std::optional<double> fudge);

    /// Gives the builder the bonds, the exclusions up to `depth` bonds apart, and the pairs.
    void addTo(MoleculesBuilder& builder, std::size_t depth, std::span<const double> charges) const;

    /// The pairs at a fixed distance. grompp takes an atom whose name starts with H for a hydrogen.
    std::vector<Bond> constraints(ConstrainedBonds constrained, std::span<const std::string> atomNames) const;

    bool lacksFudge() const { return lacksFudge_; }
    /// A pair gives a charge of its own to a neutral atom, which no share of the atoms' force can express.
    bool chargesNeutralAtom(std::span<const double> charges) const;

private:
    struct Pair {
        Bond atoms{};
        double factor = 1;
        std::optional<double> chargeProduct; ///< in place of the atoms' own
    };

    std::vector<Bond> chemicalBonds_;
    std::vector<Bond> settledBonds_; ///< these make no exclusions
    std::vector<Bond> constraints_;
    std::vector<Bond> springs_; ///< the bonds that can become constraints
    std::vector<Bond> exclusions_;
    std::vector<Pair> pairs_;
    bool lacksFudge_ = false;
};

} // namespace p3m::io
