#pragma once

#include "core/engines/export.h"

namespace p3m::engines::gromacs {

EngineInput write(const ExportRequest& request);
std::optional<AlphaLine> writeAlpha(const ExportRequest& request);

} // namespace p3m::engines::gromacs
