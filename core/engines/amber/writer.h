#pragma once

#include "core/engines/export.h"

namespace p3m::engines::amber {

EngineInput write(const ExportRequest& given);
std::optional<AlphaLine> writeAlpha(const ExportRequest& request);

} // namespace p3m::engines::amber
