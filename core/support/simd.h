#pragma once

#include <cstddef>
#include <cstring>
#include <new>
#include <utility>
#include <vector>

// Compilers warn that a wide register is returned differently with and without AVX. Only Register::load
// returns one, and it is always inlined. GCC reports this at the end of the file, so the pragma cannot be
// popped.
#pragma GCC diagnostic ignored "-Wpsabi"

// A kernel gets the wider instructions only where it is inlined into simd::run. GCC's flatten does that at
// every depth, and Clang's only for the first call. So define kernels, and all that they call, between these
// two.
#if defined(__clang__)
#define P3M_KERNELS_BEGIN _Pragma("clang attribute push(__attribute__((always_inline)), apply_to = function)")
#define P3M_KERNELS_END _Pragma("clang attribute pop")
#else
#define P3M_KERNELS_BEGIN
#define P3M_KERNELS_END
#endif

// Stands for "omp simd" before a loop over the lanes of one block. Clang would unroll so short a loop first,
// and then fail to vectorise it.
#if defined(__clang__)
#define P3M_EACH_LANE _Pragma("clang loop vectorize(assume_safety) unroll(disable)")
#else
#define P3M_EACH_LANE _Pragma("omp simd")
#endif

// SIMD chosen at run time. A kernel is written once, and the compiler builds it for each instruction set.
namespace p3m::simd {

/// Arrays that kernels read are padded to a multiple of this, the doubles in the widest register.
inline constexpr std::size_t lanes = 8;

constexpr std::size_t padded(std::size_t count) {
    return (count + lanes - 1) / lanes * lanes;
}

/// Starts every array on a cache line, so that no load of a register straddles two.
template <class Value>
struct CacheLineAllocator {
    using value_type = Value;
    static constexpr std::align_val_t alignment{lanes * sizeof(double)};

    Value* allocate(std::size_t count) {
        return static_cast<Value*>(::operator new(count * sizeof(Value), alignment));
    }
    void deallocate(Value* values, std::size_t /*count*/) { ::operator delete(values, alignment); }
    bool operator==(const CacheLineAllocator&) const = default;
};

using AlignedDoubles = std::vector<double, CacheLineAllocator<double>>;

template <std::size_t Width>
struct Lanes;
template <>
struct Lanes<2> {
    using Type [[gnu::vector_size(16)]] = double;
};
template <>
struct Lanes<4> {
    using Type [[gnu::vector_size(32)]] = double;
};
template <>
struct Lanes<8> {
    using Type [[gnu::vector_size(64)]] = double;
};

/// A register of doubles, for the few kernels that must keep sums in registers by hand.
template <std::size_t Width>
struct Register {
    static constexpr std::size_t width = Width;
    using Pack = typename Lanes<Width>::Type;

    // The address needs no more alignment than a double's. Each copy compiles to one unaligned move.
    [[gnu::always_inline]] static Pack load(const double* address) {
        Pack pack;
        std::memcpy(&pack, address, sizeof(Pack));
        return pack;
    }
    [[gnu::always_inline]] static void store(double* address, const Pack& pack) {
        std::memcpy(address, &pack, sizeof(Pack));
    }
    [[gnu::always_inline]] static void addTo(double* address, const Pack& pack) {
        store(address, load(address) + pack);
    }

    /// Multiplies the lanes whose number has this bit.
    template <std::size_t Bit>
    [[gnu::always_inline]] static void scaleLanesWithBit(Pack& pack, double factor) {
        scaleLanesWithBit<Bit>(pack, factor, std::make_index_sequence<Width>());
    }
    template <std::size_t Bit, std::size_t... Lane>
    [[gnu::always_inline]] static void scaleLanesWithBit(Pack& pack, double factor,
                                                         std::index_sequence<Lane...> /*lanes*/) {
        pack = __builtin_shufflevector(pack, factor * pack, ((Lane & Bit) != 0 ? Width + Lane : Lane)...);
    }

    [[gnu::always_inline]] static double sum(const Pack& pack) {
        if constexpr (Width == 2) {
            return pack[0] + pack[1];
        } else {
            using Half = Register<Width / 2>;
            const auto* const halves = reinterpret_cast<const double*>(&pack);
            return Half::sum(Half::load(halves) + Half::load(halves + Width / 2));
        }
    }
};

enum class InstructionSet { baseline, avx2, avx512 };

InstructionSet instructionSet();
/// Uses nothing wider than this, so that one machine can test every version.
void limitInstructionSet(InstructionSet widest);

#if defined(__x86_64__)
template <class Kernel>
[[gnu::target("avx512f,avx512dq,avx512vl,avx2,fma"), gnu::flatten]] void runWithAvx512(const Kernel& kernel) {
    kernel(Register<8>());
}

template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] void runWithAvx2(const Kernel& kernel) {
    kernel(Register<4>());
}
#endif

/// Calls kernel(Register<W>()), with all that it calls inlined and built for the best instruction set.
template <class Kernel>
void run(const Kernel& kernel) {
#if defined(__x86_64__)
    if (instructionSet() == InstructionSet::avx512)
        return runWithAvx512(kernel);
    if (instructionSet() == InstructionSet::avx2)
        return runWithAvx2(kernel);
#endif
    kernel(Register<2>());
}

} // namespace p3m::simd
