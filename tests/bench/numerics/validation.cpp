#include "tests/bench/numerics/timing.h"

#include "core/estimate/curve.h"
#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/support/atomic_file.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/system/generators.h"

#include <unistd.h>

#include <cstdio>

namespace p3m::bench {
namespace {

/// A LAMMPS run on random unit charges, whose files last as long as it does.
class LammpsPeer {
public:
    LammpsPeer(std::int64_t charges, double edge)
        : configuration(
              generate(Arrangement::random, {{charges / 2, 1}, {charges / 2, -1}}, Cell::cubic(edge))),
          folder_(std::filesystem::temp_directory_path() / ("p3m-bench-" + std::to_string(::getpid()))) {
        std::filesystem::create_directories(folder_);
        std::string data = "random charges\n\n" + std::to_string(charges) + " atoms\n1 atom types\n\n";
        for (const char* const bounds : {" xlo xhi\n", " ylo yhi\n", " zlo zhi\n"})
            data += "0 " + formatExact(edge) + bounds;
        data += "\nMasses\n\n1 1\n\nAtoms # charge\n\n";
        for (std::size_t index = 0; index < configuration.size(); ++index) {
            const Vec3& position = configuration.positions[index];
            data += std::to_string(index + 1) + " 1 " + formatExact(configuration.charges[index]) + " " +
                    formatExact(position.x) + " " + formatExact(position.y) + " " + formatExact(position.z) +
                    "\n";
        }
        writeFileAtomically(folder_ / "data", data);
    }
    ~LammpsPeer() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    ProcessRun run(double cutoff, const std::string& commands) const {
        writeFileAtomically(folder_ / "in",
                            "units lj\natom_style charge\nread_data " + (folder_ / "data").string() +
                                "\nneighbor 0 bin\npair_style coul/long " + formatExact(cutoff) +
                                "\npair_coeff * *\npair_modify table 0\n" + commands);
        return runProcess("lmp", "-log none -in " + (folder_ / "in").string());
    }

    Configuration configuration;

private:
    std::filesystem::path folder_;
};

std::string pppmLines(double alpha, const std::string& mesh) {
    return "kspace_style pppm 1e-4\nkspace_modify order 5 gewald " + formatExact(alpha) + " mesh " + mesh +
           " " + mesh + " " + mesh + "\n";
}

void curveAgainstLammps(const std::string& arguments) {
    std::string commands = "kspace_style ewald 1e-12\nrun 0\n";
    for (const double alpha : AlphaRange{0.15, 0.6, 32}.values())
        commands += pppmLines(alpha, "48") + "run 0\n";
    printRatio("16000 charges, 32 alpha, against lmp", fastestP3mx(3, arguments + " --threads 1"),
               LammpsPeer(16'000, 54).run(10, commands).seconds, 10);
}

void meshAgainstLammps() {
    constexpr int steps = 20;
    const LammpsPeer peer(54'000, 81);
    const std::string log = peer.run(3, pppmLines(0.3, "72") + "run " + std::to_string(steps) + "\n").output;
    const double kspace = requireReal(splitAt(std::string_view(log).substr(log.find("\nKspace ")), '|').at(1),
                                      "The Kspace time");
    setThreadCount(1);
    // Ours also plans, sorts and computes G each time, which LAMMPS does before its clock starts.
    const double ours = fastestOf(steps, [&] {
        MeshSum(peer.configuration, allIndices(peer.configuration.size()), {{72, 72, 72}, 5, 3}).at(0.3);
    });
    setThreadCount(0);
    printRatio("one mesh evaluation, against lmp's Kspace", ours, kspace / steps, 1);
}

} // namespace

void benchValidation() {
    std::puts("p3mx validate");
    const std::string arguments =
        "validate --json --generate random --charges 8000:+1,8000:-1 --box 54 --mesh 48 --order 5 "
        "--cutoff 10 --alpha-range 0.15:0.6:32";
    printRatio("two threads against one", fastestP3mx(5, arguments + " --threads 2"),
               fastestP3mx(5, arguments + " --threads 1"), 1.7);
    curveAgainstLammps(arguments);
    meshAgainstLammps();
}

void benchScale() {
    std::puts("p3mx validate at one alpha, density 0.1, spacing about 1.1, cutoff 10 (goals: exponent 1.5; "
              "60 s and 2 GB)");
    double before = 0;
    for (const int charges : {1'000, 10'000, 100'000, 1'000'000}) {
        const double edge = std::cbrt(charges / 0.1);
        const ProcessRun run = runProcess(
            P3MX, "validate --json --generate random --order 5 --cutoff 10 --alpha 0.31 --particles " +
                      std::to_string(charges) + " --box " + formatExact(edge) + " --mesh " +
                      std::to_string(nextSmoothCount(static_cast<int>(edge / 1.125))));
        const bool sampled = run.output.find("\"sampled\": true") != std::string::npos;
        std::printf("  %8d charges %8.2f s %8s  %-8s", charges, run.seconds,
                    formatBytes(run.peakBytes).c_str(), sampled ? "sampled" : "");
        std::printf(before > 0 ? "exponent %.2f\n" : "\n",
                    before > 0 ? std::log10(run.seconds / before) : 0.0);
        before = run.seconds;
    }
}

} // namespace p3m::bench
