#pragma once

#include "core/engines/export.h"
#include "core/output/verdict.h"
#include "core/reports/validation_report.h"

#include <nlohmann/json.hpp>

// The objects of --json. Scripts rely on every key: add to them, and never rename or remove one.
namespace p3m {

using Json = nlohmann::ordered_json;

Json jsonOf(const Inspection& inspection);
Json jsonOf(const SystemSummary& system);
Json jsonOf(const Method& method);
Json jsonOf(const Run& run, double divisor);
Json jsonOf(const Reference& reference);
Json costJson(const Setting& setting);
Json exportJson(Engine engine, const std::optional<double>& alpha, const EngineInput& input);
Json jsonOf(const Verdict& verdict);
Json notesJson(const Notes& notes);
/// Whole reports. Their errors are relative if the scenario says so.
Json jsonOf(const EstimateReport& report);
Json jsonOf(const ValidationReport& report);

template <class Value>
Json valueOrNull(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

/// Bytes from a user's file that are not UTF-8 are replaced.
std::string printed(const Json& json);

} // namespace p3m
