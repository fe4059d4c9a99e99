#pragma once

#include "core/io/input/fields.h"
#include "core/io/trajectory.h"

namespace p3m::io {

/// For formats whose order is that of their topology, and whose serials wrap or overflow in large systems:
/// the serials become ids only if they all ascend. Call it after adding the particle's position.
inline void appendSerial(Frame& frame, std::string_view field) {
    if (frame.ids.size() + 1 != frame.positions.size())
        return;
    const auto serial = integerIn(field);
    if (serial && (frame.ids.empty() || *serial > frame.ids.back()))
        frame.ids.push_back(*serial);
    else
        frame.ids.clear();
}

} // namespace p3m::io
