#include "core/structure/pair_distribution.h"

#include "core/structure/nearest_image.h"
#include "core/system/random.h"

#include <algorithm>
#include <cmath>

namespace p3m {

double PairDistribution::measuredShareWithin(double distance) const {
    double share = 0;
    for (std::size_t bin = 0; bin < measured.size(); ++bin)
        share += measured[bin] * std::clamp(distance / length - bin * binWidth, 0.0, binWidth);
    return share;
}

PairDistribution measurePairDistribution(const Configuration& configuration, const Job& job) {
    constexpr std::size_t mostPairs = 4'000'000;
    const NearestImage images(configuration.cell);
    std::vector<Vec3> places;
    std::vector<double> charges;
    double squares = 0;
    for (std::size_t index = 0; index < configuration.size(); ++index) {
        if (configuration.charges[index] != 0) {
            places.push_back(images.cell().toWrappedFractional(configuration.positions[index]));
            squares += squared(charges.emplace_back(configuration.charges[index]));
        }
    }
    const std::size_t count = places.size();
    const std::size_t allPairs = count * (count - 1) / 2;

    PairDistribution result{.length = std::cbrt(configuration.cell.volume()),
                            .sampled = allPairs > mostPairs};
    const auto bins = static_cast<std::size_t>(std::clamp(std::sqrt(allPairs) / 2, 20.0, 240.0));
    result.binWidth = images.longestDistance() / result.length / bins;
    result.measured.resize(bins);
    result.correlation.resize(bins);
    const auto countPair = [&](std::size_t first, std::size_t second) {
        if (result.pairs++ % 65536 == 0)
            job.throwIfCancelled();
        const double scaled = images.distance(places[first] - places[second]) / result.length;
        const std::size_t bin = std::min(bins - 1, static_cast<std::size_t>(scaled / result.binWidth));
        ++result.measured[bin];
        result.correlation[bin] += charges[first] * charges[second];
    };
    if (result.sampled) {
        Random random(1);
        // The first of each pair goes round in order, which halves the cache misses and the scatter.
        for (std::size_t pair = 0; pair < (mostPairs + count - 1) / count * count; ++pair)
            countPair(pair % count, (pair + 1 + random.below(count - 1)) % count);
    } else {
        for (std::size_t first = 0; first < count; ++first)
            for (std::size_t second = 0; second < first; ++second)
                countPair(first, second);
    }
    for (std::size_t bin = 0; bin < bins; ++bin) {
        constexpr double fewestPairs = 10;
        const double found = result.measured[bin];
        result.correlation[bin] =
            found < fewestPairs ? std::nan("") : result.correlation[bin] / found / (squares / count);
        result.measured[bin] /= std::max<std::size_t>(result.pairs, 1) * result.binWidth;
        result.random.push_back(result.length * images.randomDensity(result.length * result.middleOf(bin)));
    }
    return result;
}

} // namespace p3m
