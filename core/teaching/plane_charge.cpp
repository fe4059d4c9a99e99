#include "core/teaching/plane_charge.h"

namespace p3m {

std::vector<PlaneCharge> defaultPlaneCharges() {
    return {{0.52, 0.51, 1},  {0.41, 0.66, 1},  {0.28, 0.18, -1},
            {0.82, 0.76, -1}, {0.85, 0.34, -1}, {0.56, 0.22, 1}};
}

} // namespace p3m
