#pragma once

#include "core/io/trajectory.h"

#include <unordered_map>
#include <unordered_set>

namespace p3m::io {

/// Numbers the types of a frame in the order in which they appear.
class TypeList {
public:
    /// Appends one particle's type to the frame. A name that returns with another alias, as CA does for
    /// carbon and calcium, becomes the type "name/alias".
    void append(Frame& frame, std::string_view name, std::string_view alias = {});

private:
    std::unordered_map<std::string, std::uint32_t> indices_;
    std::unordered_set<std::string> names_;
    std::string key_;
};

} // namespace p3m::io
