#include "core/system/generators.h"

#include "core/support/limits.h"
#include "core/support/memory.h"
#include "core/support/names.h"
#include "core/system/random.h"

#include <algorithm>
#include <functional>

namespace p3m {
namespace {

/// The charges with the signs spread evenly, a negative one first, and the neutral ones last.
/// Any run of them is then close to neutral.
std::vector<double> alternatingCharges(const ChargeSet& groups) {
    std::array<std::vector<double>, 2> bySign;
    for (const ChargeGroup& group : groups)
        if (group.charge != 0)
            bySign[group.charge > 0 ? 1 : 0].insert(bySign[group.charge > 0 ? 1 : 0].end(), group.count,
                                                    group.charge);
    auto& [negative, positive] = bySign;
    std::ranges::sort(negative, std::greater());
    std::ranges::sort(positive);
    std::vector<double> charges;
    for (std::size_t minus = 0, plus = 0; minus < negative.size() || plus < positive.size();) {
        const bool negativeIsDue =
            minus < negative.size() && minus * positive.size() <= plus * negative.size();
        charges.push_back(negativeIsDue ? negative[minus++] : positive[plus++]);
    }
    charges.resize(particleCount(groups), 0.0);
    return charges;
}

/// Places `count` particles, whose charges are the first of the configuration's.
struct Placer {
    Configuration& configuration;
    std::size_t count;
    const GeneratorSettings& settings;
    Random random{settings.seed};

    double spacing() const { return std::cbrt(configuration.cell.volume() / static_cast<double>(count)); }
    Vec3 anywhere() { return configuration.cell.toCartesian(random.inUnitCube()); }
    void add(const Vec3& position) { configuration.positions.push_back(position); }

    void scatterUpTo(std::size_t total) {
        while (configuration.size() < total)
            add(anywhere());
    }

    void paper() {
        auto state = static_cast<std::uint32_t>(settings.seed);
        const auto next = [&] {
            state = 1103515245U * state + 12345U;
            return ((state >> 16U) % 32768U) / 32769.0;
        };
        while (configuration.size() < count)
            add(configuration.cell.toCartesian({next(), next(), next()}));
    }

    /// Rock salt. Sites that the charges do not fill are vacancies at random.
    void crystal() {
        const Cell& cell = configuration.cell;
        std::array<int, 3> sites{2, 2, 2};
        while (1.0 * sites[0] * sites[1] * sites[2] < static_cast<double>(count)) {
            const auto widest = std::ranges::max(std::array{0, 1, 2}, {},
                                                 [&](int axis) { return cell.edge(axis) / sites[axis]; });
            sites[widest] += 2;
        }
        std::array<std::vector<Vec3>, 2> sublattices;
        for (int i = 0; i < sites[0]; ++i)
            for (int j = 0; j < sites[1]; ++j)
                for (int k = 0; k < sites[2]; ++k)
                    sublattices[(i + j + k) % 2].push_back(
                        cell.toCartesian({(i + 0.5) / sites[0], (j + 0.5) / sites[1], (k + 0.5) / sites[2]}));
        random.shuffle(sublattices[0]);
        random.shuffle(sublattices[1]);
        const double step = std::cbrt(cell.volume() / (1.0 * sites[0] * sites[1] * sites[2]));
        for (std::size_t index = 0; index < count; ++index) {
            const std::size_t own = configuration.charges[index] > 0 ? 1 : 0;
            std::vector<Vec3>& free = sublattices[sublattices[own].empty() ? 1 - own : own];
            add(free.back() + settings.disorder * step * random.inUnitBall());
            free.pop_back();
        }
    }

    /// Neighbouring charges are paired a quarter of the mean spacing apart.
    void dipoles() {
        for (std::size_t index = 0; index < count; ++index)
            add(index % 2 == 0 ? anywhere()
                               : configuration.positions.back() + 0.25 * spacing() * random.direction());
    }

    /// Nearly neutral droplets, up to eight, that fill a twentieth of the cell.
    void clusters() {
        const std::size_t droplets = std::clamp<std::size_t>(count / 25, 1, 8);
        const double radius = std::cbrt(0.05 * configuration.cell.volume() / static_cast<double>(droplets) *
                                        3 / (4 * std::numbers::pi));
        for (std::size_t droplet = 1; droplet <= droplets; ++droplet)
            for (const Vec3 centre = anywhere(); configuration.size() < count * droplet / droplets;)
                add(centre + radius * random.inUnitBall());
    }

    /// The lowest quarter of the cell along its third vector.
    void slab() {
        while (configuration.size() < count)
            add(configuration.cell.toCartesian(
                {random.uniform(), random.uniform(), random.uniform(0, 0.25)}));
    }

    /// The sign with more particles forms chains of 36, as in the paper, and the other gives the counterions.
    void polyelectrolyte() {
        constexpr std::size_t chainLength = 36;
        const auto charges = std::span(configuration.charges).first(count);
        const auto positives =
            static_cast<std::size_t>(std::ranges::count_if(charges, [](double q) { return q > 0; }));
        const double chainSign = 2 * positives >= count ? 1 : -1;
        std::stable_partition(charges.begin(), charges.end(), [&](double q) { return q * chainSign > 0; });
        const std::size_t beads = std::max(positives, count - positives);

        const double bond = spacing() * std::lerp(0.2, 0.08, settings.collapse);
        const double globuleRadius =
            bond * std::lerp(static_cast<double>(chainLength), 2.0, std::pow(settings.collapse, 0.2));
        Vec3 start;
        Vec3 heading;
        for (std::size_t bead = 0; bead < beads; ++bead) {
            if (bead % chainLength == 0) {
                add(start = anywhere());
                heading = random.direction();
                continue;
            }
            const Vec3 last = configuration.positions.back();
            const bool strayed = norm(last - start) > globuleRadius;
            const Vec3 bias =
                strayed ? (start - last) / norm(start - last) : (1 - settings.collapse) * heading;
            heading = 2 * bias + random.direction();
            heading = heading / norm(heading);
            add(last + bond * heading);
        }
        while (configuration.size() < count) {
            const bool condensed = random.uniform() < settings.collapse;
            const Vec3 host = configuration.positions[random.below(beads)];
            add(condensed ? host + 0.7 * bond * random.direction() : anywhere());
        }
    }
};

} // namespace

std::string_view nameOf(Arrangement arrangement) {
    constexpr std::array names{"paper",    "random", "crystal",        "dipoles",
                               "clusters", "slab",   "polyelectrolyte"};
    return names.at(static_cast<std::size_t>(arrangement));
}

Arrangement parseArrangement(std::string_view name) {
    return choiceNamed(name, allArrangements, "kind of system to generate");
}

void requireValid(const GeneratorSettings& settings) {
    for (const auto& [name, value] :
         {std::pair{"disorder", settings.disorder}, std::pair{"collapse", settings.collapse}})
        if (!(value >= 0 && value <= 1))
            throw InputError(std::string("The ") + name + " must be from 0 to 1, not " +
                             formatNumber(value, 6) + ".");
}

Configuration generate(Arrangement arrangement, const ChargeSet& charges, const Cell& cell,
                       const GeneratorSettings& settings) {
    requireValid(charges);
    requireValid(settings);
    const std::int64_t total = particleCount(charges);
    if (total > limits::particles)
        throw InputError("A configuration holds at most " + std::to_string(limits::particles) +
                         " particles, not " + std::to_string(total) + ".");
    requireMemory(100.0 * static_cast<double>(total), "A system of " + std::to_string(total) + " particles");

    Configuration configuration{cell, {}, alternatingCharges(charges)};
    configuration.positions.reserve(configuration.charges.size());
    Placer placer{configuration, static_cast<std::size_t>(sumsOf(charges).charged), settings};
    switch (arrangement) {
    case Arrangement::paper:
        placer.paper();
        break;
    case Arrangement::random:
        break;
    case Arrangement::crystal:
        placer.crystal();
        break;
    case Arrangement::dipoles:
        placer.dipoles();
        break;
    case Arrangement::clusters:
        placer.clusters();
        break;
    case Arrangement::slab:
        placer.slab();
        break;
    case Arrangement::polyelectrolyte:
        placer.polyelectrolyte();
        break;
    }
    placer.scatterUpTo(configuration.charges.size());
    return configuration;
}

} // namespace p3m
