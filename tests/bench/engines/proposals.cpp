#include "core/reports/check/check_report.h"
#include "core/support/number_text.h"
#include "core/workbench/opening.h"
#include "tests/bench/engines/benchmarks.h"
#include "tests/bench/engines/molecular_runs.h"

#include <cstdio>

namespace p3m::bench {
namespace {

std::string meshInWords(const Method& method) {
    return formatMeshSize(method.mesh) + "/" + std::to_string(method.order) + " " +
           std::string(nameOf(method.scheme)) + (method.interlaced ? " stagger" : "");
}

std::vector<Vec3> forcesOf(const test::LammpsSystem& system, const std::string& lastLines = {}) {
    const test::EngineFolder folder;
    system.writeInto(folder, lastLines +
                                 "run 0 post no\n"
                                 "write_dump all custom forces fx fy fz modify sort id format float %.17g\n");
    folder.run("lmp", {"-in", "in", "-log", "none", "-nocite"});
    constexpr int dumpHeaderLines = 9;
    return test::vectorsIn(folder.read("forces"), dumpHeaderLines);
}

void printProposalFor(const test::LammpsSystem& system, const std::vector<Vec3>& exact,
                      const std::string& accuracy, Ranking ranking) {
    const test::LammpsSystem own = system.with("pppm 1e-4", "pppm " + accuracy);
    const test::EngineFolder folder;
    Workbench workbench;
    const CheckReport report =
        checkRun(workbench, openExploration(workbench, own.writeInto(folder)).scenario, {}, ranking);
    const double ownError = test::rmsDifference(forcesOf(own), exact);
    std::printf("%-12s %-5s %-9s %-9s %9.3g ", system.name.c_str(), accuracy.c_str(),
                ranking == Ranking::timed ? "--time" : "model", meshInWords(report.run->method).c_str(),
                ownError);
    if (!report.proposed) {
        std::puts("keep what you have");
        return;
    }
    const test::LammpsSystem proposed = own.withPasted(report.input);
    // LAMMPS's own choice runs twice, which shows the noise.
    const std::vector<StepTime> times = timeInTurns({own, proposed, own}, 5);
    std::printf("%-18s %9.3g %6.2f %6.2f %7.2f %7.2f\n", meshInWords(report.proposed->setting.method).c_str(),
                test::rmsDifference(forcesOf(proposed), exact), times[1].total() / times[0].total(),
                times[1].mesh / times[0].mesh, times[2].total() / times[0].total(),
                times[2].mesh / times[0].mesh);
}

} // namespace

void compareProposals() {
    std::printf("\nWhat check proposes, beside LAMMPS's own mesh/order: true errors in kcal/mol/Å, and CPU "
                "times over\n"
                "those of LAMMPS's choice. The last two columns are that choice timed again.\n");
    std::vector<test::LammpsSystem> systems{test::spceWater(10)};
    if (const auto peptide = examplePeptide())
        systems.push_back(*peptide);
    std::printf("%-12s %-5s %-9s %-9s %9s %-18s %9s %6s %6s %7s %7s\n", "system", "pppm", "ranked by", "own",
                "error", "proposal", "error", "step", "Kspace", "step", "Kspace");
    for (const test::LammpsSystem& system : systems) {
        const auto exact =
            forcesOf(system, "pair_modify table 0\nkspace_modify mesh 72 72 72 order 7 gewald " +
                                 formatNumber(4 / system.cutoff) + "\n");
        for (const char* accuracy : {"1e-4", "1e-5", "1e-6"})
            printProposalFor(system, exact, accuracy, Ranking::modelled);
        printProposalFor(system, exact, "1e-6", Ranking::timed);
    }
}

} // namespace p3m::bench
