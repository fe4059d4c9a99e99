#include "core/engines/gromacs/known_keys.h"

#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numeric>

namespace p3m::engines::gromacs {
namespace {

/// Those that grompp writes into mdout.mdp, and the obsolete ones that it still accepts.
constexpr std::string_view knownKeys =
    "acc-grps accelerate andersen-seed annealing annealing-npoints annealing-temp annealing-time bd-fric "
    "bonded-lambdas bopt bts bulk-offseta bulk-offsetb calc-lambda-neighbors caselectrons casorbitals "
    "comm-grps comm-mode compressed-x-grps compressed-x-precision compressibility constraint-algorithm "
    "constraints continuation cos-acceleration coul-lambdas coulomb-modifier coulombtype coupl-steps "
    "couple-intramol couple-lambda0 couple-lambda1 couple-moltype cpp cutoff-scheme define deform "
    "deform-init-flow delta-lambda dh-hist-size dh-hist-spacing dhdl-derivatives dhdl-print-energy dihre "
    "dihre-fc dihre-tau dispcorr disre disre-fc disre-mixed disre-tau disre-weighting "
    "domain-decomposition dt electric-field-x electric-field-y electric-field-z emstep emtol "
    "energygrp-excl energygrp-table energygrps ensemble-temperature ensemble-temperature-setting "
    "epsilon-r epsilon-rf epsilon-surface ewald-geometry ewald-rtol ewald-rtol-lj fcstep fep-lambdas "
    "foreign-lambda fourier-nx fourier-ny fourier-nz fourierspacing free-energy freezedim freezegrps "
    "gb-algorithm gb-dielectric-offset gb-epsilon-solvent gb-obc-alpha gb-obc-beta gb-obc-gamma "
    "gb-saltconc gen-seed gen-temp gen-vel imd-group implicit-solvent include init-lambda "
    "init-lambda-counts init-lambda-state init-lambda-weights init-step init-wl-delta "
    "init-wl-histogram-counts integrator ld-seed lincs-iter lincs-order lincs-warnangle lj-pme-comb-rule "
    "mass-lambdas mass-repartition-factor massw-split0 massw-split1 mc-temperature mininum-var-min "
    "mmchargescalefactor morse mts mts-level2-factor mts-level2-forces mts-levels nbfgscorr "
    "nh-chain-length niter ns-type nst-transition-matrix nstcalcenergy nstcalclr nstcgsteep nstcheckpoint "
    "nstcomm nstdhdl nstdihreout nstdisreout nstenergy nsteps nstexpanded nstfout nstgbradii nstlist "
    "nstlog nstorireout nstpcouple nsttcouple nstvout nstxout nstxout-compressed nstxtcout nwall "
    "optimize-fft orire orire-fc orire-fitgrp orire-tau pbc pcoupl pcoupltype periodic-molecules "
    "pme-order print-nose-hoover-chain-variables qmbasis qmcharge qmmethod qmmult rcoulomb "
    "rcoulomb-switch ref-p ref-t refcoord-scaling restraint-lambdas rgbradii rlist rlistlong rtpi rvdw "
    "rvdw-switch sa-algorithm sa-surface-tension saoff saon sasteps sc-alpha sc-coul sc-function "
    "sc-gapsys-scale-linpoint-lj sc-gapsys-scale-linpoint-q sc-gapsys-sigma-lj sc-power sc-r-power "
    "sc-sigma separate-dhdl-file sh shake-sor shake-tol sim-temp-high sim-temp-low simulated-tempering "
    "simulated-tempering-scaling simulation-part solvent-group split-group0 split-group1 swap-frequency "
    "swapcoords symmetrized-transition-matrix table-extension tau-p tau-t tc-grps tcoupl "
    "temperature-lambdas threshold tinit title unconstrained-start user1-grps user2-grps userint1 "
    "userint2 userint3 userint4 userreal1 userreal2 userreal3 userreal4 vdw-lambdas vdw-modifier vdwtype "
    "verlet-buffer-drift verlet-buffer-pressure-tolerance verlet-buffer-tolerance wall-atomtype "
    "wall-density wall-ewald-zfac wall-r-linpot wall-type xtc-grps xtc-precision";

/// The keys of these features start so. Many hold a number of the user's, and none bears on the mesh.
constexpr std::string_view knownStarts =
    "adress awh colvars cyl0 cyl1 density-guided-simulation fmm iontype lmc nnpot pull qmmm rot weight wl";

/// How many letters must be added, dropped or changed: Wagner and Fischer, J. ACM 21, 168 (1974).
std::size_t editDistance(std::string_view word, std::string_view other) {
    std::vector<std::size_t> row(other.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : word) {
        std::size_t diagonal = row[0]++;
        for (std::size_t place = 1; place < row.size(); ++place) {
            const std::size_t changed = diagonal + (letter == other[place - 1] ? 0 : 1);
            diagonal = row[place];
            row[place] = std::min({changed, row[place] + 1, row[place - 1] + 1});
        }
    }
    return row.back();
}

std::string guessFor(const std::string& plainKey, const std::vector<std::string_view>& known) {
    if (plainKey.size() < 5 || plainKey.size() > 50)
        return {};
    const auto distanceTo = [&](std::string_view key) { return editDistance(plainKey, plainSpelling(key)); };
    const std::string_view nearest = *std::ranges::min_element(known, {}, distanceTo);
    return distanceTo(nearest) <= 2 ? " Did you mean " + std::string(nearest) + "?" : "";
}

} // namespace

std::optional<std::string> warningOnUnknownKeys(const Parameters& parameters) {
    constexpr std::size_t mostNamed = 5;
    const std::vector<std::string_view> known = splitAt(knownKeys, ' ');
    std::vector<std::string> plainKeys(known.size());
    std::ranges::transform(known, plainKeys.begin(), plainSpelling);
    const std::vector<std::string_view> starts = splitAt(knownStarts, ' ');

    std::string warning;
    std::size_t unknown = 0;
    for (const InputLine& line : parameters.lines()) {
        const std::string_view key = trimmed(io::before(line.text, '='));
        const std::string plain = plainSpelling(key);
        if (std::ranges::find(plainKeys, plain) != plainKeys.end() ||
            std::ranges::any_of(
                starts, [&](std::string_view start) { return plain.starts_with(plainSpelling(start)); }))
            continue;
        if (++unknown <= mostNamed)
            warning += parameters.where(key) + ": the key " + inQuotes(key) + " is unknown." +
                       guessFor(plain, known) + " ";
    }
    if (unknown == 0)
        return std::nullopt;
    if (unknown > mostNamed)
        warning += "So are " + std::to_string(unknown - mostNamed) + " more. ";
    return warning + "grompp stops at an unknown key; here it has no effect.";
}

} // namespace p3m::engines::gromacs
