#pragma once

#include "core/support/simd.h"

#include <bit>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace p3m::simd {

#if defined(__x86_64__)
/// storeBelow() by the instruction that AVX-512 has for it.
template <std::size_t Count>
[[gnu::target("avx512f")]] std::size_t compressBelow(double limit, std::size_t used,
                                                     const Lanes<8>::Type (&packs)[Count], double* streams,
                                                     std::size_t stride) {
    const auto kept = _mm512_mask_cmp_pd_mask(static_cast<__mmask8>((1U << used) - 1), packs[0],
                                              _mm512_set1_pd(limit), _CMP_LT_OQ);
    // The form that fills with zeros waits for its destination on some processors.
    for (std::size_t pack = 0; pack < Count; ++pack)
        _mm512_storeu_pd(streams + pack * stride, _mm512_mask_compress_pd(packs[pack], kept, packs[pack]));
    return static_cast<std::size_t>(std::popcount(kept));
}
#endif

P3M_KERNELS_BEGIN

/// Keeps those of the first `used` lanes in which the first pack is below the limit, and returns their
/// number. Each pack's go to the start of its stream. The streams lie `stride` apart, with room for a whole
/// register.
template <class Register, std::size_t Count>
std::size_t storeBelow(double limit, std::size_t used, const typename Register::Pack (&packs)[Count],
                       double* streams, std::size_t stride) {
#if defined(__x86_64__)
    if constexpr (Register::width == 8)
        return compressBelow(limit, used, packs, streams, stride);
#endif
    std::size_t kept = 0;
    for (std::size_t lane = 0; lane < Register::width; ++lane) {
        for (std::size_t pack = 0; pack < Count; ++pack)
            streams[pack * stride + kept] = packs[pack][lane];
        kept += static_cast<std::size_t>(lane < used) & static_cast<std::size_t>(packs[0][lane] < limit);
    }
    return kept;
}

P3M_KERNELS_END

} // namespace p3m::simd
