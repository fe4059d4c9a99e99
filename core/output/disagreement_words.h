#pragma once

#include "core/reports/disagreement.h"

namespace p3m {

/// Whole sentences. A cause that two disagreements share is given once.
std::vector<std::string> describe(const std::vector<Disagreement>& disagreements);

} // namespace p3m
