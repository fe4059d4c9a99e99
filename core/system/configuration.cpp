#include "core/system/configuration.h"

#include "core/support/input_error.h"
#include "core/system/charges.h"

namespace p3m {

void requireValid(const Configuration& configuration) {
    if (configuration.charges.size() != configuration.size())
        throw InputError("There are " + std::to_string(configuration.size()) + " positions but " +
                         std::to_string(configuration.charges.size()) + " charges.");
    requireValid(sumsOf(configuration.charges));
    for (std::size_t particle = 0; particle < configuration.size(); ++particle)
        if (!(norm(configuration.cell.toFractional(configuration.positions[particle])) < 1e9))
            throw InputError("Particle " + std::to_string(configuration.idOf(particle)) +
                             " lies so far outside the cell that its place within it is lost. Check the "
                             "units of the box.");
}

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
