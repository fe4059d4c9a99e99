// From a script to our numbers and back to pasted lines, each compared with what lmp does.
#include "core/measure/validation.h"
#include "tests/support/lammps_systems.h"
#include "tests/support/suite.h"

namespace p3m::test {

class LammpsRunsTest : public QObject {
    Q_OBJECT

    struct Checked {
        std::shared_ptr<const Run> run;
        UnitSystem units;
        Reference reference;

        double errorOf(const Method& method, double alpha) const {
            return measureErrors(reference, method, std::array{alpha}).front().total.value;
        }
        ExportRequest requestFor(const Method& method, double alpha) const {
            return {.ensemble = {reference.charged.cell, sumsOf(reference.charged.charges), run->prefactor},
                    .method = method,
                    .alpha = alpha,
                    .error = errorOf(method, alpha),
                    .errorIsMeasured = true,
                    .typicalForce = reference.nonbondedForce.value_or(0),
                    .units = units,
                    .run = run};
        }
    };

    static Checked check(const LammpsSystem& system) {
        const EngineFolder folder;
        const OpenedRun opened = openRun({system.writeInto(folder)});
        const Frame frame = opened.trajectory->readFrame(0);
        const Configuration atoms{frame.cell.value_or(Cell()), frame.positions, frame.charges, frame.ids,
                                  frame.molecules};
        return {std::make_shared<Run>(opened.run), opened.trajectory->units(),
                computeReference(atoms, {opened.run.prefactor})};
    }

    static std::vector<LammpsSystem> systems() {
        return {spceWater(), tip4pWater(), coreShellSalt(), triclinicMelt()};
    }

private slots:
    void initTestCase() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
    }

    void measuresWhatLammpsDelivers() {
        for (const LammpsSystem& system : systems()) {
            const Checked ours = check(system);
            const LammpsTruth theirs = measureInLammps(system);
            const double error = ours.errorOf(ours.run->method, ours.run->alpha);
            const double force = ours.reference.nonbondedForce.value_or(0);
            qInfo("%s: error %.4g, true %.4g, reported %.4g; force %.6g, true %.6g", system.name.c_str(),
                  error, theirs.error, theirs.logged.reportedError, force, theirs.coulombForce);
            P3M_COMPARE_RELATIVE(error, theirs.error, 0.05);
            P3M_COMPARE_RELATIVE(force, theirs.coulombForce, 0.01);
        }
    }

    void excludesThePairsThatLammpsDoes() {
        // Chains of four, of which only every other one lists its angles and its dihedral.
        std::string atoms;
        std::array<std::string, 3> lists;
        std::array<int, 3> counts{};
        for (int atom = 0; atom < 32; ++atom) {
            const int chain = atom / 4;
            const int place = atom % 4;
            atoms += QString("%1 %2 1 %3 %4 %5 %6\n")
                         .arg(atom + 1)
                         .arg(chain + 1)
                         .arg(place % 3 == 0 ? 0.5 : -0.5)
                         .arg(1 + 6 * (chain % 2) + 0.9 * place)
                         .arg(1 + 6 * (chain / 2 % 2) + place % 2)
                         .arg(1 + 6 * std::floor(chain / 4.0) + 0.1 * place * place)
                         .toStdString();
            for (int bonds = 1; bonds <= place && (bonds == 1 || chain % 2 == 0); ++bonds) {
                lists[bonds - 1] += std::to_string(++counts[bonds - 1]) + " 1";
                for (int member = atom - bonds; member <= atom; ++member)
                    lists[bonds - 1] += " " + std::to_string(member + 1);
                lists[bonds - 1] += "\n";
            }
        }
        const std::string data =
            "chains\n\n32 atoms\n24 bonds\n8 angles\n4 dihedrals\n1 atom types\n1 bond types\n"
            "1 angle types\n1 dihedral types\n0 12 xlo xhi\n0 12 ylo yhi\n0 12 zlo zhi\n\nAtoms\n\n" +
            atoms + "\nBonds\n\n" + lists[0] + "\nAngles\n\n" + lists[1] + "\nDihedrals\n\n" + lists[2];
        for (const std::string special :
             {"amber", "fene", "lj 1 1 1 coul 0.1 0.3 0.6", "coul 0 0.2 0.5 angle yes dihedral yes"}) {
            const LammpsSystem chains{
                "chains", data,
                "units real\natom_style full\nspecial_bonds " + special +
                    "\nread_data data\nmass 1 1\ngroup some molecule 1:5:2\nreplicate 2 1 2\n"
                    "set group some charge 0.3\nset mol 10*12 charge -0.4\nset atom 70 charge 2\n"
                    "dielectric 2\npair_style coul/long 5.5\npair_coeff * *\nkspace_style pppm 1e-3\n",
                5.5};
            P3M_COMPARE_RELATIVE(check(chains).reference.nonbondedForce.value_or(0),
                                 measureInLammps(chains).coulombForce, 1e-4);
        }
    }

    void pastedLinesDeliverWhatTheyPromise() {
        for (const LammpsSystem& system : systems()) {
            const Checked ours = check(system);
            // A new cutoff at a usual accuracy, then the old one where the table would matter.
            for (const bool isTight : {false, true}) {
                Method method = ours.run->method;
                method.cutoff = isTight ? system.cutoff : 9.5;
                method.mesh = isTight ? MeshSize{48, 48, 50} : MeshSize{16, 18, 20};
                method.order = isTight ? 7 : 4;
                const ExportRequest request = ours.requestFor(method, (isTight ? 3.5 : 2.6) / method.cutoff);
                const EngineInput input = exportTo(Engine::lammps, request);
                LammpsSystem pasted = system.withPasted(input);
                pasted.cutoff = method.cutoff;
                const LammpsTruth theirs = measureInLammps(pasted);
                qInfo("%s: promised %.4g, delivered %.4g", system.name.c_str(), request.error, theirs.error);
                QCOMPARE(theirs.logged.mesh, method.mesh);
                QCOMPARE(input.lines.find("table 0") != std::string::npos, isTight);
                // Shells are so close to their cores that LAMMPS cannot subtract their force precisely
                // enough.
                const bool warnsOfFloor = std::ranges::any_of(input.warnings, [](const std::string& warning) {
                    return warning.find("excluded pairs") != std::string::npos;
                });
                QCOMPARE(warnsOfFloor, isTight && system.name == "core-shell salt");
                if (warnsOfFloor)
                    QVERIFY(theirs.error > 1.05 * request.error);
                else
                    P3M_COMPARE_RELATIVE(theirs.error, request.error, 0.05);
            }
        }
    }

    void measuresAPlainEwaldSum() {
        const LammpsSystem water = spceWater(4).with("read_data data", "read_data data\nreplicate 1 1 2");

        const std::vector<std::pair<LammpsSystem, std::string>> cases{
            {water, "1e-3"},
            {triclinicMelt(4), "1e-4"},
            {water, "1e-3\nkspace_modify gewald 0.35 kmax/ewald 3 4 5"}};
        for (const auto& [system, settings] : cases) {
            const LammpsSystem plain = system.with("pppm 1e-4", "ewald " + settings);
            const EngineFolder folder;
            const std::string dump =
                "run 0 post no\nwrite_dump all custom %1 fx fy fz modify sort id format float %.17g\n";
            plain.writeInto(folder, QString(dump.c_str()).arg("given").toStdString() +
                                        "kspace_style ewald 1e-9\npair_modify table 0\n" +
                                        QString(dump.c_str()).arg("tight").toStdString());
            const QString output = folder.run("lmp", {"-in", "in", "-nocite"});
            const double error =
                rmsDifference(vectorsIn(folder.read("given"), 9), vectorsIn(folder.read("tight"), 9));
            for (const char* name : {"in", "log.lammps"}) {
                const Run run = openRun({folder.path(name)}).run;
                QVERIFY(run.isPlainEwald);
                P3M_COMPARE_RELATIVE(run.alpha, numbersMatching(output, R"(G vector.*= (\S+))").at(0), 1e-6);
                P3M_COMPARE_RELATIVE(run.reportedError.value_or(0),
                                     numbersMatching(output, R"(absolute RMS.*= (\S+))").at(0), 1e-4);
                P3M_COMPARE_RELATIVE(run.plainEwaldError.value_or(0), error, 0.002);
            }
        }
    }

    void choosesAsLammpsDoes() {
        const LammpsSystem water = spceWater(4).with("read_data data", "read_data data\nreplicate 1 2 3");
        const auto modified = [](const LammpsSystem& system, const std::string& lines) {
            return system.with("pppm 1e-4", lines);
        };
        const LammpsSystem slab = water.with("3\n", "3\nchange_box all boundary p p f\n");
        const std::vector<LammpsSystem> variants{
            modified(water, "pppm 1e-2"),
            modified(water, "pppm/cg 1e-6\npair_modify table 8"),
            modified(water, "pppm 1e-5\nkspace_modify order 7\ndielectric 78"),
            modified(water, "pppm 1e-4\nkspace_modify mesh 11 22 31 order 3"),
            modified(water, "pppm 1e-4\nkspace_modify gewald 0.35\npair_modify table 0"),
            modified(water, "pppm 1e-4\nkspace_modify force 0.002"),
            modified(water, "pppm 1e-4\nkspace_modify diff ad"),
            modified(water, "pppm 1e-3\nkspace_modify diff ad order 3"),
            modified(water, "pppm/stagger 1e-4"),
            modified(water, "pppm/stagger 1e-4\nkspace_modify diff ad order 4"),
            modified(water, "pppm/disp 1e-4\nkspace_modify gewald/disp 0.3 mesh/disp 8 8 8")
                .with("lj/cut/coul/long 9", "lj/long/coul/long long long 9"),
            modified(slab, "pppm 1e-4\nkspace_modify slab 3"),
            modified(slab, "pppm/stagger 1e-3\nkspace_modify slab 2.5"),
            water.with("3\n", "3\nchange_box all triclinic\n"),
            water.with("units real", "units lj"),
            water.with("units real", "units electron"),
            water.with("units real", "units nano\nneighbor 1 bin"),
            water.with("pair_coeff * *", "set type 2 charge 0\npair_coeff * *"),
            tip4pWater(5),
            coreShellSalt(4),
            triclinicMelt(4),
            modified(triclinicMelt(4), "pppm 1e-6"),
            modified(triclinicMelt(4), "pppm 1e-4\nkspace_modify mesh 12 15 16")};
        // One process takes all, since starting it costs the most.
        const EngineFolder folder;
        std::string script;
        for (std::size_t index = 0; index < variants.size(); ++index) {
            const std::string number = std::to_string(index);
            const std::string setup =
                variants[index].with("read_data data", "read_data data" + number).setup + "run 0 post no\n";
            folder.write(("data" + number).c_str(), variants[index].data);
            folder.write(("in" + number).c_str(), setup);
            script.append("clear\nlog log").append(number).append("\n").append(setup);
        }
        folder.write("all", script);
        folder.run("timeout", {"20", "lmp", "-in", "all", "-nocite"});
        for (std::size_t index = 0; index < variants.size(); ++index) {
            const QString number = QString::number(index);
            const LoggedMesh logged = loggedMeshIn(folder.read("log" + number));
            for (const QString& name : {"in" + number, "log" + number}) {
                const Run run = openRun({folder.path(name)}).run;
                const QByteArray miss =
                    missOf(run.alpha, logged.alpha, 1e-5 * logged.alpha) +
                    missOf(run.reportedError.value_or(0), logged.reportedError, 1e-4 * logged.reportedError);
                QVERIFY2(run.method.mesh == logged.mesh && miss.isEmpty(),
                         qPrintable(name + ": mesh " + formatMeshSize(run.method.mesh).c_str() + " for " +
                                    formatMeshSize(logged.mesh).c_str() + " " + miss));
            }
        }
    }
};

P3M_TEST_SUITE(LammpsRunsTest)

} // namespace p3m::test

#include "lammps_runs_test.moc"
