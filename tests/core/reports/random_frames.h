#pragma once

#include "core/support/number_text.h"
#include "tests/support/systems.h"

#include <string>

namespace p3m::test {

/// An extended XYZ file with one frame of random unit charges for each edge of a cube.
inline std::string randomFrames(std::int64_t charges, const std::vector<double>& edges) {
    std::string text;
    GeneratorSettings generator;
    for (const double edge : edges) {
        const Configuration frame =
            generate(Arrangement::random, unitCharges(charges), Cell::cubic(edge), generator);
        ++generator.seed;
        text += std::to_string(charges) + "\nLattice=\"";
        for (const char* after : {" 0 0 0 ", " 0 0 0 ", "\""})
            text += formatExact(edge) + after;
        text += " Properties=species:S:1:pos:R:3:charge:R:1\n";
        for (std::size_t index = 0; index < frame.size(); ++index) {
            const Vec3& position = frame.positions[index];
            text += "X";
            for (const double value : {position.x, position.y, position.z, frame.charges[index]})
                text += " " + formatExact(value);
            text += "\n";
        }
    }
    return text;
}

} // namespace p3m::test
