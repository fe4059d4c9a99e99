#include "core/system/configuration.h"

namespace p3m {

Configuration chargedPart(const Configuration& configuration) {
    Configuration charged{configuration.cell};
    for (std::size_t index = 0; index < configuration.size(); ++index) {
        if (configuration.charges[index] == 0)
            continue;
        charged.positions.push_back(configuration.positions[index]);
        charged.charges.push_back(configuration.charges[index]);
        charged.ids.push_back(configuration.idOf(index));
    }
    return charged;
}

} // namespace p3m
