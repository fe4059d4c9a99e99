#include "tests/bench/numerics/timing.h"

#include "core/estimate/curve.h"
#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/measure/quantity_errors.h"
#include "core/measure/validation.h"
#include "core/support/atomic_file.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/system/generators.h"

#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <stdexcept>

namespace p3m::bench {
namespace {

Configuration randomUnitCharges(std::int64_t charges, double edge) {
    return generate(Arrangement::random, {{charges / 2, 1}, {charges / 2, -1}}, Cell::cubic(edge));
}

/// A LAMMPS run on random unit charges, whose files last as long as it does.
class LammpsPeer {
public:
    LammpsPeer(std::int64_t charges, double edge)
        : configuration(randomUnitCharges(charges, edge)),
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

std::string pppmLines(double alpha, const std::string& mesh, int order = 5) {
    return "kspace_style pppm 1e-4\nkspace_modify order " + std::to_string(order) + " gewald " +
           formatExact(alpha) + " mesh " + mesh + " " + mesh + " " + mesh + "\n";
}

void curveAgainstLammps(const std::string& arguments) {
    std::string commands = "kspace_style ewald 1e-12\nrun 0\n";
    for (const double alpha : AlphaRange{0.15, 0.6, 32}.values())
        commands += pppmLines(alpha, "48") + "run 0\n";
    const auto ours = [&] { return fastestP3mx(5, arguments + " --threads 1"); };
    const double before = ours();
    const double peer = LammpsPeer(16'000, 54).run(10, commands).seconds;
    printRatio("16000 charges, 32 alpha, against lmp", std::min(before, ours()), peer, 35);
}

void meshAgainstLammps() {
    constexpr int steps = 10;
    const LammpsPeer peer(54'000, 81);
    const auto kspace = [&] {
        const std::string log =
            peer.run(3, pppmLines(0.3, "72") + "run " + std::to_string(steps) + "\n").output;
        return requireReal(splitAt(std::string_view(log).substr(log.find("\nKspace ")), '|').at(1),
                           "The Kspace time") /
               steps;
    };
    // Ours also plans, sorts and computes G each time, which LAMMPS does before its clock starts.
    const auto ours = [&] {
        return fastestOf(steps, [&] {
            MeshSum(peer.configuration, allIndices(peer.configuration.size()), {{72, 72, 72}, 5, 3}).at(0.3);
        });
    };
    setThreadCount(1);
    printRatioInTurns("one mesh evaluation, against lmp's Kspace", 8, ours, kspace, 3);
    setThreadCount(0);
}

void realSizeAgainstLammps() {
    constexpr int steps = 8;
    const LammpsPeer peer(100'000, 100);
    const std::string log = peer.run(10, "pair_modify table 12\n" + pppmLines(0.27, "90", 4) + "run " +
                                             std::to_string(steps) + "\n")
                                .output;
    const double loop = requireReal(
        splitAt(std::string_view(log).substr(log.find("Loop time of ")), ' ').at(3), "The loop time");
    printRatio("100000 charges, against 8 steps of lmp",
               fastestP3mx(3, "validate --json --generate random --particles 100000 --box 100 --scheme spme "
                              "--mesh 90 --order 4 --cutoff 10 --threads 2"),
               loop, 1);
    printRatio(
        "tuning them, against 8 steps of lmp",
        fastestP3mx(3, "tune --measured --json --generate random --particles 100000 --box 100 --scheme spme "
                       "--cutoff 10 --target 1e-4 --threads 2"),
        loop, 1);

    setThreadCount(2);
    const double sampled = fastestOf(5, [&] {
        measureErrors(computeFastReference(peer.configuration, {}, {0, 2000}),
                      {{90, 90, 90}, 4, 10, Scheme::spme}, AlphaRange{0.11, 0.5, 24}.values());
    });
    setThreadCount(0);
    printRatio("2000 of them at 24 alpha, against 0.5 s", sampled, 0.5, 1);
}

} // namespace

void benchValidation() {
    std::puts("p3mx validate");
    const std::string arguments =
        "validate --json --generate random --charges 8000:+1,8000:-1 --box 54 --mesh 48 --order 5 "
        "--cutoff 10 --alpha-range 0.15:0.6:32";
    printRatioInTurns(
        "two threads against one", 10, [&] { return fastestP3mx(1, arguments + " --threads 2"); },
        [&] { return fastestP3mx(1, arguments + " --threads 1"); }, 1.7);
    curveAgainstLammps(arguments);
    meshAgainstLammps();
    realSizeAgainstLammps();
}

void benchScale() {
    std::puts(
        "Force, energy and pressure errors of all charges at one alpha, density 0.1, spacing about 1.1, "
        "cutoff 10,\ntwo threads (goals: exponent 1.15 from 10000 on; 20 s and 3 GB)");
    setThreadCount(2);
    double before = 0;
    for (const int charges : {1'000, 10'000, 100'000, 1'000'000}) {
        const double edge = std::cbrt(charges / 0.1);
        const Configuration configuration = randomUnitCharges(charges, edge);
        const int points = nextSmoothCount(static_cast<int>(edge / 1.125));
        const Method method{{points, points, points}, 5, 10};
        const double seconds = fastestOf(3, [&] {
            const Reference reference = computeFastReference(configuration, {}, Sampling::never());
            if (needsPlainSum(reference, measureErrors(reference, method, std::array{0.31})))
                throw std::runtime_error("the reference's residual is too large");
            measureQuantities(reference, method, std::array{0.31});
        });
        rusage usage{};
        ::getrusage(RUSAGE_SELF, &usage);
        std::printf("  %8d charges %8.2f s %8s  ", charges, seconds,
                    formatBytes(1024.0 * static_cast<double>(usage.ru_maxrss)).c_str());
        std::printf(before > 0 ? "exponent %.2f\n" : "\n", before > 0 ? std::log10(seconds / before) : 0.0);
        before = seconds;
    }
    setThreadCount(0);
}

} // namespace p3m::bench
