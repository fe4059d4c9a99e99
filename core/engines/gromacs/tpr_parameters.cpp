#include "core/engines/gromacs/tpr_extras.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::gromacs {
namespace {

/// Keeps the keys that a Run is made from, under the names and in the words of gmx dump.
class BinaryParameters {
public:
    explicit BinaryParameters(TprBody& body) : body_(&body), kept_(body.file(), false) {}

    Parameters read() && {
        keepChoice("pbc", {"xyz", "no", "xy", "screw"});
        body_->skipFlags(1); // periodic molecules
        readSteps();
        readInteractions();
        readCoupling();
        readMethods();
        readGroups();
        readWallsAndModules();
        return std::move(kept_);
    }

private:
    void keepReal(std::string_view key) { kept_.addListed(key, formatExact(body_->real())); }
    void keepInteger(std::string_view key) { kept_.addListed(key, std::to_string(body_->integer())); }

    /// Beyond this many numbers under one key, the file is damaged: GROMACS has at most 256 groups.
    void keepReals(std::string_view key, std::size_t count) {
        if (count > 100'000)
            body_->fail("a short list for " + std::string(key), std::to_string(count) + " numbers");
        std::string list;
        for (; count > 0; --count)
            list += formatExact(body_->real()) + " ";
        kept_.extendListed(key, list);
    }

    bool keepFlag(std::string_view key) {
        const bool isSet = body_->flag();
        kept_.addListed(key, isSet ? "true" : "false");
        return isSet;
    }

    void keepChoice(std::string_view key, std::initializer_list<std::string_view> names) {
        const auto choice = static_cast<std::uint32_t>(body_->integer());
        kept_.addListed(key, choice < names.size() ? std::string(std::data(names)[choice])
                                                   : "number " + std::to_string(choice));
    }

    void keepModifier(std::string_view key) {
        keepChoice(key, {"Potential-shift-Verlet", "Potential-shift", "None", "Potential-switch",
                         "Exact-cutoff", "Force-switch"});
    }

    void readTimeLevels() {
        const std::size_t levels = body_->count("levels of time steps");
        for (std::size_t level = 0; level < levels; ++level) {
            const auto forces = static_cast<std::uint32_t>(body_->integer());
            const std::int32_t factor = body_->integer();
            if (level != 1)
                continue;
            kept_.addListed("mts-level2-forces",
                            std::string((forces & 1U) != 0 ? "longrange-nonbonded" : "other") +
                                ((forces & 2U) != 0 ? " nonbonded" : ""));
            kept_.addListed("mts-level2-factor", std::to_string(factor));
        }
    }

    void readSteps() {
        TprBody& body = *body_;
        keepChoice("integrator", {"md", "steep", "cg", "bd", "sd2", "nm", "l-bfgs", "tpi", "tpic", "sd",
                                  "md-vv", "md-vv-avek", "mimic"});
        kept_.addListed("nsteps", std::to_string(body.longInteger()));
        body.skipLongs(1);    // init-step
        body.skipIntegers(1); // simulation-part
        if (body.has(TprVersion::multipleTimeSteps) && keepFlag("mts"))
            readTimeLevels();
        if (body.has(TprVersion::massRepartitioning))
            body.skipReals(1);
        if (body.has(TprVersion::ensembleTemperature)) {
            body.skipIntegers(1);
            body.skipReals(1);
        }
        body.skipIntegers(1); // nstcalcenergy
        keepChoice("cutoff-scheme", {"Verlet", "Group"});
        body.skipIntegers(3);  // nstlist, between two unused numbers
        body.skipReals(1);     // rtpi
        body.skipIntegers(10); // nstcomm to nstxout-compressed
        body.skipLongs(1);     // tinit
        kept_.addListed("dt", formatExact(body.longReal()));
        body.skipReals(1); // compressed-x-precision
    }

    void readInteractions() {
        TprBody& body = *body_;
        keepReal("verlet-buffer-tolerance");
        if (body.has(TprVersion::pressureTolerance))
            body.skipReals(1);
        keepReal("rlist");
        body.skipIntegers(1); // unused
        keepChoice("coulombtype",
                   {"Cut-off", "Reaction-Field", "Generalized-Reaction-Field", "PME", "Ewald", "P3M-AD",
                    "Poisson", "Switch", "Shift", "User", "Generalized-Born", "Reaction-Field-nec",
                    "Encad-shift", "PME-User", "PME-Switch", "PME-User-Switch", "Reaction-Field-zero"});
        keepModifier("coulomb-modifier");
        body.skipReals(1); // rcoulomb-switch
        keepReal("rcoulomb");
        keepChoice("vdwtype", {"Cut-off", "Switch", "Shift", "User", "Encad-shift", "PME"});
        keepModifier("vdw-modifier");
        body.skipReals(1); // rvdw-switch
        keepReal("rvdw");
        body.skipIntegers(1); // DispCorr
        keepReal("epsilon-r");
        body.skipReals(2); // epsilon-rf, table-extension
        keepReal("fourierspacing");
        for (const std::string_view key : {"fourier-nx", "fourier-ny", "fourier-nz", "pme-order"})
            keepInteger(key);
        keepReal("ewald-rtol");
        body.skipReals(1); // ewald-rtol-lj
        keepChoice("ewald-geometry", {"3d", "3dc"});
        keepReal("epsilon-surface");
        body.skipIntegers(1); // lj-pme-comb-rule
        body.skipFlags(1);    // continuation
    }

    void readCoupling() {
        TprBody& body = *body_;
        keepChoice("tcoupl",
                   {"No", "Berendsen", "Nose-Hoover", "yes", "Andersen", "Andersen-massive", "V-rescale"});
        body.skipFlags(1);    // print-nose-hoover-chain-variables
        body.skipIntegers(1); // nsttcouple
        keepChoice("pcoupl", {"No", "Berendsen", "Parrinello-Rahman", "Isotropic", "MTTK", "C-rescale"});
        body.skipIntegers(2); // pcoupltype, nstpcouple
        body.skipReals(19);   // tau-p, ref-p, compressibility
        body.skipIntegers(1); // refcoord-scaling
        body.skipReals(6 *
                       (body.has(TprVersion::severalRestraintCentres) ? body.count("centres of mass") : 1));
        body.skipReals(1); // shake-tol
    }

    void readMethods() {
        TprBody& body = *body_;
        keepChoice("free-energy", {"no", "yes", "static", "slow-growth", "expanded"});
        const std::size_t states = skipFreeEnergy(body);
        if (keepFlag("simulated-tempering")) {
            body.skipIntegers(1);
            keepReal("sim-temp-high");
            body.skipReals(1 + states);
        }
        if (body.flag())
            skipExpandedEnsemble(body, states);
        // Restraints, minimisers, constraint solvers and Brownian dynamics, up to ld-seed.
        body.skipIntegers(8);
        body.skipReals(9);
        body.skipFlags(2);
        body.skipLongs(1);
        keepReals("deform", 9);
        body.skipReals(5); // cos-acceleration, and the user's own numbers
        body.skipIntegers(4);
        for (const auto skip : {skipPulling, skipAwh, skipRotation})
            if (body.flag())
                skip(body);
        if (body.flag())
            body.skipIntegers(body.count("interactive atoms"));
    }

    void readGroups() {
        constexpr std::size_t mostGroups = 1000;
        TprBody& body = *body_;
        const auto groups = [&] { return std::size_t{body.index(mostGroups, "a number of groups")}; };
        const std::size_t thermostats = groups();
        body.skipIntegers(1); // nh-chain-length
        const bool canAccelerate =
            !body.has(TprVersion::noAcceleration) || body.has(TprVersion::accelerationAgain);
        const std::size_t accelerated = canAccelerate ? groups() : 0;
        const std::size_t frozen = groups();
        const std::size_t energies = groups();
        body.skipReals(thermostats); // nrdf
        keepReals("ref-t", thermostats);
        body.skipReals(thermostats); // tau-t
        for (std::size_t axis = 0; axis < 3 * frozen; ++axis)
            kept_.extendListed("nfreeze", body.integer() != 0 ? "Y" : "N");
        body.skipReals(3 * accelerated);
        body.skipIntegers(energies * energies);
        for (std::size_t group = 0; group < thermostats; ++group)
            kept_.extendListed("annealing", body.integer() != 0 ? "Single" : "No");
        std::vector<std::size_t> points(thermostats);
        std::ranges::generate(points, [&] { return body.count("points of annealing"); });
        for (const std::size_t count : points) {
            body.skipReals(count); // the times
            keepReals("annealing-temp", count);
        }
    }

    void readWallsAndModules() {
        TprBody& body = *body_;
        keepInteger("nwall");
        body.skipIntegers(3); // the kind of the walls, their types and densities
        body.skipReals(3);
        keepReal("wall-ewald-zfac");
        if (body.integer() != 0)
            skipSwapping(body);
        const bool isQuantum = keepFlag("QMMM");
        body.skipIntegers(1); // its scheme and scale
        body.skipReals(1);
        if (const std::size_t regions = body.count("quantum regions"); isQuantum) {
            body.skipIntegers(9 * regions);
            body.skipFlags(regions);
        }
        readTreeObject("", 0); // the modules' keys
        readTreeObject("", 0); // what grompp has worked out for them
    }

    /// Of a tree of named values, keeps only whether each module is active.
    void readTreeObject(const std::string& name, int depth) {
        for (std::size_t left = body_->count("keys"); left > 0; --left)
            readTreeValue(name, body_->text(), depth);
    }

    void readTreeValue(const std::string& parent, const std::string& key, int depth) {
        TprBody& body = *body_;
        if (depth > 16)
            body.fail("keys that are nested 16 deep at most", "deeper ones");
        switch (const std::uint8_t type = body.byte()) {
        case 'O':
            readTreeObject(key, depth + 1);
            break;
        case 'A':
            for (std::size_t left = body.count("values"); left > 0; --left)
                readTreeValue({}, {}, depth + 1);
            break;
        case 'b':
            if (key == "active")
                keepFlag(parent + "-active");
            else
                body.skipFlags(1);
            break;
        case 's':
            body.skipText();
            break;
        case 'c':
        case 'u':
            body.skipBytes(1);
            break;
        case 'i':
        case 'f':
            body.skipIntegers(1);
            break;
        case 'l':
        case 'd':
            body.skipLongs(1);
            break;
        default:
            body.fail("the type of a value", "the byte " + std::to_string(type));
        }
    }

    TprBody* body_;
    Parameters kept_;
};

} // namespace

Parameters readTprParameters(TprBody& body) {
    return BinaryParameters(body).read();
}

} // namespace p3m::engines::gromacs
