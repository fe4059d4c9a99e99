#pragma once

#include "core/io/trajectory.h"

#include <QStringList>

#include <functional>

// Files as accidents leave them, for the tests of every reader.
namespace p3m::test {

/// Its lists fit each other, its numbers are finite, and its bonds and exclusions name its own particles.
bool isSound(const Frame& frame);

struct MutantTally {
    QString fault; ///< the seed of the first mutant that was misread or badly refused; empty if there is none
    int read = 0;
    int refused = 0;
};

/// Damages the bytes in 200 seeded ways, or in as many as P3M_MUTATIONS says. Each mutant must be read
/// soundly, or be refused with an InputError that holds one of the names, if any are given.
MutantTally tryMutants(const std::string& original, const QStringList& names,
                       const std::function<bool(const std::string&)>& isReadSoundly);

} // namespace p3m::test
