#include "tests/support/seeded_scripts.h"

#include "core/support/number_text.h"
#include "core/system/random.h"

#include <algorithm>
#include <cmath>

namespace p3m::test {
namespace {

class ScriptDrawing {
public:
    ScriptDrawing(int seed, bool hasOpenMp) : random_(static_cast<std::uint64_t>(seed)) {
        drawn_.isSlab = random_.below(6) == 0;
        drawIons();
        drawn_.platform = oneOf({"", "", "cpu", "cpu", "cpu", "kokkos", "gpu"});
        const std::string suffix = drawn_.platform.empty() ? oneOf({"", "opt", "omp"}) : "";
        if (suffix == "opt" || (suffix == "omp" && hasOpenMp))
            add((suffix == "omp" ? "package omp 1\nsuffix " : "suffix ") + suffix);
        drawn_.takesAnyScheme = drawn_.platform == "cpu" || (suffix == "omp" && hasOpenMp);
        if (seed % 2 == 1)
            drawn_.target = rounded(std::pow(10, random_.uniform(-3, -1.3)), 2);

        drawn_.script += drawn_.atomsFrom("data");
        add("pair_style lj/cut/coul/long 7 " + oneOf({"7", "8", "9"}) + "\npair_coeff * * 0.1 2.5");
        addMesh();
        add("velocity all create 900 1\ntimestep 0.2\nmin_modify dmax 0.002\nfix move all nve");
        for (std::size_t step = 0, count = 2 + random_.below(3); step < count; ++step)
            addStep(step == 0);
    }

    SeededScript take() { return std::move(drawn_); }

private:
    std::string oneOf(const std::vector<std::string>& choices) {
        return choices[random_.below(choices.size())];
    }
    void add(const std::string& lines) { drawn_.script += lines + "\n"; }
    void addRun(const std::string& lines) {
        add(lines);
        ++runs_;
    }

    /// At random, no two closer than 2.8 Å.
    void drawIons() {
        const Vec3 edges{std::round(random_.uniform(15, 20)), std::round(random_.uniform(15, 20)),
                         std::round(random_.uniform(15, 20))};
        std::vector<Vec3> places;
        std::string rows;
        while (places.size() < 80) {
            const Vec3 place{random_.uniform(0, edges.x), random_.uniform(0, edges.y),
                             drawn_.isSlab ? random_.uniform(1, edges.z - 1) : random_.uniform(0, edges.z)};
            const auto isNear = [&](const Vec3& other) {
                const Vec3 arm = place - other;
                return std::hypot(std::remainder(arm.x, edges.x), std::remainder(arm.y, edges.y),
                                  std::remainder(arm.z, edges.z)) < 2.8;
            };
            if (std::ranges::any_of(places, isNear))
                continue;
            places.push_back(place);
            rows += std::to_string(places.size()) + (places.size() % 2 == 0 ? " 1 1 " : " 2 -1 ") +
                    formatExact(place.x) + " " + formatExact(place.y) + " " + formatExact(place.z) + "\n";
        }
        drawn_.data = "Ions\n\n80 atoms\n2 atom types\n0 " + formatExact(edges.x) + " xlo xhi\n0 " +
                      formatExact(edges.y) + " ylo yhi\n0 " + formatExact(edges.z) + " zlo zhi\n\nAtoms\n\n" +
                      rows;
    }

    void addMesh() {
        const std::string style = "kspace_style pppm " + oneOf({"1e-2", "1e-3", "1e-4", "1e-5", "1e-6"});
        add(oneOf({style, style, "kspace_style &\n  " + style.substr(13),
                   "if '2 > 1' then '" + style + "' else 'kspace_style none'"}));
        if (random_.below(3) == 0)
            add("kspace_modify order " + oneOf({"3", "4", "6", "7"}));
        if (drawn_.isSlab)
            add("kspace_modify slab 3");
    }

    void addStep(bool isFirst) {
        const std::string stretch = oneOf({"0.9", "1.2", "1.6"});
        switch (random_.below(isFirst ? 5 : 15)) {
        case 0:
            return addRun("minimize 0 0 2 4");
        case 1:
            return addRun("unfix move\nfix move all npt temp 900 900 20 x 1 1 20 y 1 1 20\nrun 4\nunfix "
                          "move\nfix move all nve");
        case 2:
            // The box changes after a step's forces, so it must not do so in the last step.
            return addRun("reset_timestep 0\nfix pull all deform 4 x scale " + stretch +
                          "\nrun 5\nunfix pull");
        case 5:
            hasCopies_ = !hasCopies_; // which keeps the system small
            return addRun(hasCopies_ ? "replicate " + oneOf({"2 1 1", "1 2 1", "2 2 1"}) + "\nrun 2"
                                     : "run 2");
        case 6:
            return addRun("change_box all y scale " + stretch + oneOf({" remap", " x volume remap"}) +
                          "\nrun 2");
        case 7:
            return addRun("group plus type 1\ngroup minus type 2\ncompute pair" + std::to_string(runs_) +
                          " plus group/group minus kspace yes\nrun 2");
        case 8:
            return addRun("kspace_modify " + oneOf({"order 7", "force 0.002", "order 4 fftbench no"}) +
                          "\nrun 2");
        case 9:
            drawn_.firstStagesOfLines.push_back(runs_);
            addMesh();
            return addRun("run 2");
        case 10:
            ++runs_;
            return addRun("variable round loop 2\nlabel again" + std::to_string(runs_) +
                          "\nchange_box all x scale 1.15 remap\nrun 2\nnext round\njump SELF again" +
                          std::to_string(runs_));
        case 11:
            return addRun("pair_style lj/cut/coul/long 7 " + oneOf({"6", "10"}) + "\nrun 2");
        case 12:
            return addRun("set type 1 charge " + stretch + "\nset type 2 charge -" + stretch + "\nrun 2");
        case 13: // which moves the box by some per cent
            return addRun(
                "unfix move\nfix move all nph x 1 1 12 y 1 1 12\nrun 12\nunfix move\nfix move all nve");
        default:
            return addRun("run 2");
        }
    }

    Random random_;
    SeededScript drawn_;
    int runs_ = 0;
    bool hasCopies_ = false;
};

} // namespace

SeededScript seededScript(int seed, bool hasOpenMp) {
    return ScriptDrawing(seed, hasOpenMp).take();
}

} // namespace p3m::test
