#include "core/snapshot/shuffled_charges.h"

#include "core/system/random.h"

namespace p3m {

Configuration shuffledCharges(const Configuration& configuration) {
    std::vector<double> pool = configuration.charges;
    std::erase(pool, 0.0);
    Random(1).shuffle(pool);

    Configuration shuffled = configuration;
    shuffled.molecules = nullptr;
    auto next = pool.begin();
    for (double& charge : shuffled.charges)
        if (charge != 0)
            charge = *next++;
    return shuffled;
}

} // namespace p3m
