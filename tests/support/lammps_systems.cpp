#include "tests/support/lammps_systems.h"

#include "core/support/number_text.h"
#include "core/system/random.h"
#include "tests/support/model_systems.h"

#include <algorithm>
#include <numbers>

namespace p3m::test {
namespace {

/// The model in Å, as LAMMPS lists it: the charge of a virtual site belongs to its molecule's first atom.
Configuration listedAtomsOf(const ModelSystem& model) {
    const Configuration& sites = model.configuration;
    Configuration atoms{
        Cell(10 * sites.cell.vector(0), 10 * sites.cell.vector(1), 10 * sites.cell.vector(2)), {}, {}, {}};
    for (std::size_t site = 0; site < sites.size(); ++site) {
        if (model.isVirtual(site)) {
            atoms.charges[atoms.size() - 3] += sites.charges[site];
        } else {
            atoms.positions.push_back(10 * sites.positions[site]);
            atoms.charges.push_back(sites.charges[site]);
        }
    }
    return atoms;
}

/// A section of bonds or angles, all of type 1.
struct BondedSection {
    /// `links` are the atoms of each within a molecule, from 1.
    BondedSection(const std::vector<std::vector<std::size_t>>& links, std::size_t atoms,
                  std::size_t moleculeSize) {
        for (std::size_t first = 0; first < atoms; first += moleculeSize)
            for (const std::vector<std::size_t>& link : links) {
                rows += std::to_string(++count) + " 1";
                for (const std::size_t atom : link)
                    rows += " " + std::to_string(first + atom);
                rows += "\n";
            }
    }

    std::string rows;
    std::size_t count = 0;
};

/// How the atoms of one molecule are joined.
struct Bonding {
    std::vector<std::vector<std::size_t>> bonds;
    std::vector<std::vector<std::size_t>> angles = {};
    std::string coefficients = {}; ///< whole sections
};

/// Of atom style full, with a type for each charge in the order of their first atoms. The atoms are wrapped
/// without image flags, as in many files.
std::string dataFileOf(const Configuration& atoms, const Bonding& bonding) {
    const std::size_t moleculeSize = bonding.bonds.size() + 1;
    std::vector<double> types;
    std::string masses;
    std::string rows;
    for (std::size_t atom = 0; atom < atoms.size(); ++atom) {
        const auto type =
            static_cast<std::size_t>(std::ranges::find(types, atoms.charges[atom]) - types.begin());
        if (type == types.size()) {
            types.push_back(atoms.charges[atom]);
            masses += std::to_string(type + 1) + " 10\n";
        }
        rows += std::to_string(atom + 1) + " " + std::to_string(atom / moleculeSize + 1) + " " +
                std::to_string(type + 1) + " " + lammpsChargeAndPlaceOf(atoms, atom) + "\n";
    }
    const BondedSection bonds(bonding.bonds, atoms.size(), moleculeSize);
    const BondedSection angles(bonding.angles, atoms.size(), moleculeSize);
    return "A test system\n\n" + std::to_string(atoms.size()) + " atoms\n" + std::to_string(types.size()) +
           " atom types\n" + std::to_string(bonds.count) + " bonds\n1 bond types\n" +
           (angles.count > 0 ? std::to_string(angles.count) + " angles\n1 angle types\n" : "") +
           lammpsBoxOf(atoms.cell) + "\nMasses\n\n" + masses + bonding.coefficients + "\nAtoms\n\n" + rows +
           "\nBonds\n\n" + bonds.rows + (angles.count > 0 ? "\nAngles\n\n" + angles.rows : "");
}

/// Each bond and angle is at rest.
std::string waterData(const ModelSystem& water) {
    const Configuration atoms = listedAtomsOf(water);
    const Vec3 arm = atoms.positions[1] - atoms.positions[0];
    const double degrees = std::acos(dot(arm, atoms.positions[2] - atoms.positions[0]) / squaredNorm(arm)) *
                           180 / std::numbers::pi;
    return dataFileOf(atoms, {{{1, 2}, {1, 3}},
                              {{2, 1, 3}},
                              "\nBond Coeffs\n\n1 450 " + formatNumber(norm(arm), 6) +
                                  "\n\nAngle Coeffs\n\n1 55 " + formatNumber(degrees, 6) + "\n"});
}

std::string waterSetup(const std::string& pairStyle, const std::string& oxygen,
                       const std::string& kspaceStyle) {
    return "units real\natom_style full\nbond_style harmonic\nangle_style harmonic\npair_style " + pairStyle +
           "\nread_data data\npair_coeff * * 0 1\npair_coeff 1 1 " + oxygen + "\nkspace_style " +
           kspaceStyle + " 1e-4\n";
}

} // namespace

std::filesystem::path LammpsSystem::writeInto(const EngineFolder& folder, const std::string& run) const {
    folder.write("data", data);
    folder.write("in", setup + run);
    return folder.path("in");
}

LammpsSystem LammpsSystem::with(const std::string& text, const std::string& replacement) const {
    LammpsSystem changed = *this;
    changed.setup.replace(setup.find(text), text.size(), replacement);
    return changed;
}

LammpsSystem LammpsSystem::withPasted(const EngineInput& input) const {
    const QStringList groups = QString::fromStdString(input.lines).split("# In place of ");
    LammpsSystem changed = *this;
    changed.setup.clear();
    std::size_t number = 0;
    for (const QString& line : QString::fromStdString(setup).split('\n')) {
        if (std::ranges::count(input.replaces, ++number, &InputLine::number) == 0)
            changed.setup += line.toStdString() + "\n";
        else
            for (const QString& group : groups)
                if (group.startsWith(line.section(' ', 0, 0) + ":\n"))
                    changed.setup += group.section('\n', 1).toStdString();
    }
    return changed;
}

LammpsSystem spceWater(int perEdge) {
    return {"SPC/E water", waterData(threeSiteWater(perEdge)),
            waterSetup("lj/cut/coul/long 9", "0.1553 3.166", "pppm"), 9};
}

LammpsSystem tip4pWater(int perEdge) {
    return {"TIP4P water", waterData(fourSiteWater(perEdge)),
            waterSetup("lj/cut/tip4p/long 1 2 1 1 0.15 8.5", "0.155 3.1536", "pppm/tip4p"), 8.5};
}

LammpsSystem coreShellSalt(int perEdge) {
    // With all shells as close as the model's, the error of LAMMPS's erfc would hide that of its mesh.
    Configuration salt = listedAtomsOf(saltWithShells(perEdge));
    Random random(2);
    for (std::size_t core = 0; core < salt.size(); core += 2)
        salt.positions[core + 1] += random.uniform(0, 2) * (salt.positions[core + 1] - salt.positions[core]);
    return {"core-shell salt", dataFileOf(salt, {{{1, 2}}}),
            "units metal\natom_style full\nread_data data\ncomm_modify vel yes\nkspace_style pppm 1e-4\n"
            "pair_style lj/cut/coul/long/cs 8 9\npair_coeff * * 0 1\npair_coeff 2 2 0.005 2.3\n"
            "pair_coeff 2 4 0.005 3.0\npair_coeff 4 4 0.005 4.0\nbond_style harmonic\nbond_coeff 1 30 0\n",
            9};
}

LammpsSystem triclinicMelt(int perEdge) {
    const ModelSystem melt = meltOfChains(perEdge);
    return {
        melt.name, dataFileOf(listedAtomsOf(melt), {{{1, 2}, {2, 3}, {3, 4}}}),
        "units real\natom_style full\npair_style lj/cut/coul/long 10\nspecial_bonds coul 0 0 " +
            formatExact(melt.shareOfEnds.value_or(0)) +
            "\nread_data data\npair_coeff * * 0.1 1\nbond_style zero\nbond_coeff 1\nkspace_style pppm 1e-4\n",
        10};
}

std::string withEdits(const std::string& text, const std::string& file, std::vector<Edit> edits) {
    QStringList lines = QString::fromStdString(text).split('\n');
    std::ranges::sort(edits, std::greater(), &Edit::line);
    for (const Edit& edit : edits) {
        if (edit.file != file)
            continue;
        const auto first = static_cast<qsizetype>(edit.line - 1);
        lines.remove(first, static_cast<qsizetype>(edit.remove));
        if (!edit.insert.empty())
            lines.insert(first, QString::fromStdString(edit.insert).chopped(1));
    }
    return lines.join('\n').toStdString();
}

LammpsTruth measureInLammps(const LammpsSystem& system) {
    const auto forcesInto = [](const std::string& file) {
        return "run 0 post no\nwrite_dump all custom " + file +
               " fx fy fz modify sort id format float %.17g\n";
    };
    // A new kspace_style, since LAMMPS cannot change from diff ad to ik within one.
    const std::size_t style = system.setup.rfind("kspace_style");
    const std::string tight = system.setup.substr(style, system.setup.find('\n', style) - style) +
                              "\npair_modify table 0\nkspace_modify gewald " +
                              formatNumber(4 / system.cutoff, 6) + " mesh 54 54 54 order 7 diff ik\n";
    const EngineFolder folder;
    system.writeInto(folder, forcesInto("given") + tight + forcesInto("tight") +
                                 "set group all charge 0\nkspace_modify mesh 8 8 8\n" +
                                 forcesInto("neutral"));
    const QString output = folder.run("lmp", {"-in", "in", "-log", "none", "-nocite"});
    constexpr int dumpHeaderLines = 9;
    const auto forcesIn = [&](const QString& file) { return vectorsIn(folder.read(file), dumpHeaderLines); };
    return {loggedMeshIn(output), rmsDifference(forcesIn("given"), forcesIn("tight")),
            rmsDifference(forcesIn("tight"), forcesIn("neutral"))};
}

} // namespace p3m::test
