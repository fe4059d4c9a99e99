#pragma once

#include <optional>
#include <string>
#include <vector>

// LAMMPS scripts for a small salt that mix later runs, changes of the box, barostats, computes and suffixes.
namespace p3m::test {

struct SeededScript {
    std::string data;                       ///< the file "data"
    std::string script;                     ///< with each run and minimisation on a line of its own
    std::vector<int> firstStagesOfLines{0}; ///< the first run after each kspace_style
    bool isSlab = false;

    // What its user tells `check`.
    std::string platform = {};
    std::optional<double> target = {};
    bool takesAnyScheme = false; ///< its platform is known, and is no GPU

    /// The commands for a tight Ewald sum of another data file, with the same Lennard-Jones forces.
    std::string tightSetUp(const std::string& dataFile) const {
        return atomsFrom(dataFile) +
               "pair_style lj/cut/coul/long 7 12\npair_coeff * * 0.1 2.5\npair_modify table 0\n"
               "kspace_style ewald 1e-9\n" +
               (isSlab ? "kspace_modify slab 6\n" : "");
    }

    std::string atomsFrom(const std::string& dataFile) const {
        return std::string("units real\natom_style charge\n") + (isSlab ? "boundary p p f\n" : "") +
               "read_data " + dataFile + "\nmass * 30\n";
    }
};

/// Odd seeds have a target.
SeededScript seededScript(int seed, bool hasOpenMp);

} // namespace p3m::test
