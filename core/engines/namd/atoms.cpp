#include "core/engines/namd/atoms.h"

#include "core/engines/namd/settings.h"
#include "core/engines/named_files.h"
#include "core/engines/run_particles.h"
#include "core/io/formats/namd_coor.h"
#include "core/io/input/fields.h"
#include "core/io/rows/cell_text.h"
#include "core/io/topology/prmtop.h"
#include "core/io/topology/psf.h"
#include "core/support/number_text.h"
#include "core/system/charges.h"

#include <algorithm>

namespace p3m::engines::namd {
namespace {

/// NAMD tells a lone pair and a hydrogen by their masses. A Drude particle lies between them.
constexpr double heaviestSite = 0.1;
bool isHydrogen(double mass) {
    return mass >= 1 && mass <= 3.5;
}

/// NAMD takes the 1-4 pairs from the bonds and its own keywords, also with a prmtop file.
io::Psf readStructure(const std::filesystem::path& path, const Job& job) {
    const io::InputFile file(path, job);
    io::Stream stream(file, job);
    io::Psf psf;
    if (io::isPsf(file)) {
        psf = io::readWholePsf(stream, std::nullopt);
    } else if (io::isPrmtop(file)) {
        io::Prmtop prmtop = io::readWholePrmtop(stream, std::nullopt);
        psf = {std::move(prmtop.topology), std::move(prmtop.masses)};
        if (const auto& molecules = psf.topology.particles.molecules)
            psf.bonds = molecules->bonds;
    } else {
        throw InputError(shownName(path) +
                         " is neither a PSF nor a prmtop file, which a run of NAMD needs as --topology.");
    }
    file.requireWhole(job);
    for (double& mass : psf.masses)
        if (mass < heaviestSite)
            mass = 0;
    if (psf.bonds && !psf.masses.empty()) // the site of four-site water is only bonded to its oxygen
        for (const auto& [first, second] : *psf.bonds)
            if ((psf.masses[first] == 0) != (psf.masses[second] == 0))
                psf.hosts.emplace(psf.masses[first] == 0 ? first : second,
                                  psf.masses[first] == 0 ? second : first);
    return psf;
}

/// rigidBonds holds the bonds of hydrogens: all, or those in water. It also holds water's angle.
std::optional<std::vector<Bond>> constraintsOf(const Keywords& keywords, const io::Psf& psf) {
    if (keywords.find("rigidbonds") != nullptr && !keywords.isKnown("rigidbonds"))
        return std::nullopt;
    const std::string which = lowerCase(keywords.text("rigidbonds").value_or("none"));
    std::vector<Bond> held;
    if (which == "none")
        return held;
    if (which != "all" && which != "water")
        keywords.fail("rigidbonds", "expected none, water or all for rigidBonds, found " + inQuotes(which));
    if (!psf.bonds || psf.masses.empty())
        return std::nullopt;
    const std::vector<double>& masses = psf.masses;
    std::vector<std::vector<std::uint32_t>> hydrogensOf(masses.size());
    std::vector<bool> hasHeavyPartner(masses.size());
    for (const Bond& bond : *psf.bonds)
        for (const auto& [atom, partner] : {bond, Bond{bond[1], bond[0]}})
            if (masses[atom] > 3.5 && isHydrogen(masses[partner]))
                hydrogensOf[atom].push_back(partner);
            else if (masses[partner] > 3.5)
                hasHeavyPartner[atom] = true;
    for (std::uint32_t atom = 0; atom < masses.size(); ++atom) {
        const std::vector<std::uint32_t>& hydrogens = hydrogensOf[atom];
        const bool isWater = hydrogens.size() == 2 && !hasHeavyPartner[atom] && masses[atom] < 18.1;
        if (isWater || which == "all")
            for (const std::uint32_t hydrogen : hydrogens)
                held.push_back({atom, hydrogen});
        if (isWater)
            held.push_back({hydrogens[0], hydrogens[1]});
    }
    return held;
}

/// Empty unless all three vectors are set and known.
std::optional<Cell> statedCellOf(const Keywords& keywords) {
    const auto vectorOf = [&](const std::string& name) {
        const std::vector<double> parts = keywords.numbers(name, 3);
        return Vec3{parts[0], parts[1], parts[2]};
    };
    std::array<Vec3, 3> vectors;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string name = "cellbasisvector" + std::to_string(axis + 1);
        if (!keywords.isKnown(name))
            return std::nullopt;
        vectors[axis] = vectorOf(name);
    }
    const Vec3 centre = keywords.isKnown("cellorigin") ? vectorOf("cellorigin") : Vec3{};
    return io::cellFromVectors(vectors, centre - (vectors[0] + vectors[1] + vectors[2]) / 2, keywords.file);
}

class AtomFinder {
public:
    AtomFinder(const Keywords& keywords, const RunSource& source, std::filesystem::path anchor,
               const Job& job)
        : keywords_(keywords), source_(source), anchor_(std::move(anchor)), job_(job),
          isLog_(keywords.find("pmeewaldcoefficient") != nullptr) {}

    Atoms find() {
        const bool isAmber = keywords_.isOn("amber");
        const std::filesystem::path topology =
            fileOf(source_.options.topology, isAmber ? "parmfile" : "structure",
                   {Need::charges, "charges", isAmber ? "its prmtop file" : "its PSF file", "--topology"});
        const std::filesystem::path positions =
            fileOf(source_.snapshot,
                   isSet("bincoordinates") ? "bincoordinates"
                   : isSet("ambercoor")    ? "ambercoor"
                                           : "coordinates",
                   {Need::positions, "positions", "a .coor, PDB or DCD file", "--snapshot"});
        const io::Psf psf = readStructure(topology, job_);
        RunParticles particles{.files = {topology},
                               .frame = psf.topology.particles,
                               .units = UnitSystem::real,
                               .keepsCentre = true};
        particles.files.insert(particles.files.end(), keywords_.files.begin(), keywords_.files.end());
        particles.frame.molecules = io::moleculesOf(psf, keptSharesOf(keywords_), topology.string());
        particles.frame.cell = startingCell(particles.files);

        auto snapshot = openTrajectory(positions, {.columns = source_.options.columns}, job_);
        Frame first = snapshot->readFrame(0, job_);
        io::requireMatchingCount(shownName(topology), psf.topology.count, first.positions.size());
        if (!particles.frame.cell && (source_.snapshot.empty() || !first.cell))
            refuseWithoutCell();
        if (!particles.frame.cell) {
            const Cell& cell = *first.cell;
            particles.frame.cell =
                Cell(cell.vector(0), cell.vector(1), cell.vector(2),
                     cell.origin() != Vec3{} ? cell.origin() : cell.displacement({-0.5, -0.5, -0.5}));
            atoms_.notes.push_back("The run's own cell is not known, so that of " + shownName(positions) +
                                   " stands for it.");
        }
        if (source_.snapshot.empty()) { // NAMD takes no cell from the file of the positions
            particles.format = snapshot->format();
            particles.files.push_back(positions);
            particles.frame.positions = std::move(first.positions);
            snapshot.reset();
        }
        if (isLog_ && !named_.empty())
            atoms_.notes.insert(atoms_.notes.begin(), named_ + ", as " + shownName(source_.path) + " says.");
        describeParticles(psf);
        atoms_.cell = *particles.frame.cell;
        atoms_.trajectory = trajectoryOf(std::move(particles), std::move(snapshot), job_);
        return std::move(atoms_);
    }

private:
    bool isSet(std::string_view name) const { return keywords_.find(name) != nullptr; }

    std::filesystem::path fileOf(const std::filesystem::path& given, std::string_view keyword,
                                 const WantedFile& wanted) {
        if (!given.empty())
            return given;
        std::filesystem::path found =
            findFile(anchor_, keywords_.text(keyword).value_or(""), wanted, atoms_.notes);
        named_ += (named_.empty() ? "The " + wanted.content + " are" : " and the " + wanted.content) +
                  " those of " + shownName(found);
        return found;
    }

    /// An extended system file overrules the vectors. A log has printed them, but only to six digits.
    std::optional<Cell> startingCell(std::vector<std::filesystem::path>& files) {
        if (!isSet("extendedsystem"))
            return statedCellOf(keywords_);
        const std::optional<Cell> logged = isLog_ ? statedCellOf(keywords_) : std::nullopt;
        const std::filesystem::path path = keywords_.isKnown("extendedsystem")
                                               ? fileNamedBy(anchor_, *keywords_.text("extendedsystem"))
                                               : "";
        if (path.empty())
            return logged;
        files.push_back(path);
        const std::optional<Cell> cell = io::readXscCell(path, job_);
        if (cell && logged && source_.snapshot.empty() &&
            std::abs(cell->volume() / logged->volume() - 1) > 2e-5)
            atoms_.notes.push_back("The cell in " + shownName(path) +
                                   " is not the one that the run started with.");
        return cell;
    }

    [[noreturn]] void refuseWithoutCell() const {
        const std::string remedy = " Give the log of the run, or positions with a cell as --snapshot.";
        if (const auto name = keywords_.text("extendedsystem"))
            throw InputError(keywords_.file + " takes its cell from " + inQuotes(*name) +
                             ", which is not there or holds none." + remedy);
        for (const char* const name : {"cellbasisvector1", "cellbasisvector2", "cellbasisvector3"})
            keywords_.text(name); // it names the line of one that is unknown
        throw InputError(keywords_.file + " gives no cell of three vectors, which PME needs." + remedy);
    }

    void describeParticles(const io::Psf& psf) {
        atoms_.count = psf.topology.count;
        atoms_.masses = psf.masses;
        atoms_.constraints = constraintsOf(keywords_, psf);
        if (std::abs(sumsOf(psf.topology.particles.charges).net) > 0.01)
            atoms_.unmodelled.emplace_back("NAMD seems to have no energy term for the background that "
                                           "offsets a net charge. The energy here has one.");
        if (std::ranges::count(psf.masses, 0.0) > 0)
            atoms_.unmodelled.emplace_back(
                "Lone pairs and the fourth site of water count as particles here. NAMD hands their "
                "forces, and the errors in them, on to the atoms that they are built from.");
    }

    const Keywords& keywords_;
    const RunSource& source_;
    std::filesystem::path anchor_;
    const Job& job_;
    bool isLog_;
    std::string named_;
    Atoms atoms_;
};

} // namespace

Atoms atomsOf(const Keywords& keywords, const RunSource& source, const std::filesystem::path& anchor,
              const Job& job) {
    return AtomFinder(keywords, source, anchor, job).find();
}

} // namespace p3m::engines::namd
