#include "core/support/simd.h"

#include <algorithm>
#include <atomic>

namespace p3m::simd {
namespace {

std::atomic<InstructionSet> widestAllowed = InstructionSet::avx512;

InstructionSet detectInstructionSet() {
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return InstructionSet::baseline;
    const bool wide = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return wide ? InstructionSet::avx512 : InstructionSet::avx2;
#else
    return InstructionSet::baseline;
#endif
}

} // namespace

InstructionSet instructionSet() {
    static const InstructionSet detected = detectInstructionSet();
    return std::min(detected, widestAllowed.load(std::memory_order_relaxed));
}

void limitInstructionSet(InstructionSet widest) {
    widestAllowed = widest;
}

} // namespace p3m::simd
