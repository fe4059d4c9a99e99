#pragma once

#include "app/gui/views/computed.h"
#include "core/measure/validation.h"

#include <map>

namespace p3m::gui {

/// The errors of one frame, or of one seed of a generated system, as the scenario shows them.
struct FrameErrors {
    double number = 0;
    double real = 0;
    double reciprocal = 0;
    double total = 0;
    double estimated = 0;
};

/// Measures frame after frame at one α. It keeps their exact forces, so that a slider repeats only the P3M
/// runs, and has a workbench of its own, so that the window's keeps the frame on show. For one thread at a
/// time.
class FrameSeries {
public:
    using Listener = std::function<void(const std::vector<FrameErrors>&)>;

    struct Request {
        Scenario scenario; ///< its system, frames or seeds, and whether errors are relative
        Method method;
        double alpha = 0;
        bool operator==(const Request&) const = default;
    };

    /// `onFrame` gets all results so far, after each frame that had to be read.
    std::vector<FrameErrors> measure(const Request& request, const Job& job, const Listener& onFrame);

private:
    Workbench workbench_;
    SystemSettings system_;
    std::map<double, std::shared_ptr<const Reference>> references_;
};

} // namespace p3m::gui
