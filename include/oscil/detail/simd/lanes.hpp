// simd/: arithmetic on several doubles at once.
//
// simd<T> gives the same operations for any T. For double it has as many "lanes" as the compiler's
// flags allow. Otherwise it has one.
//
// A "kernel" is a loop that is written for any such set of operations, and is built for several.
//
//   dispatch.hpp     runs a kernel on the widest lanes that the processor has
//   vectors.hpp      the operations of each instruction set, whatever the compiler's flags
//   rows.hpp         linear combinations of the rows of a constant matrix
//   paired_rows.hpp  the same, where even and odd columns take different weights
//   horner.hpp       one polynomial, with its coefficients across the lanes
//   lane_phase.hpp   cos, sin, cosh and sinh of an exact product, in lanes
#pragma once

#include <concepts>
#include <type_traits>

#include <oscil/detail/core/config.hpp>
#include <oscil/detail/core/real.hpp>
#include <oscil/detail/simd/vectors.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The instruction set that the compiler's flags allow.
#if OSCIL_DETAIL_LANES && defined(__x86_64__) && defined(__AVX512F__) && defined(__FMA__)
using compiled_isa = avx512;
#elif OSCIL_DETAIL_LANES && defined(__x86_64__) && defined(__AVX2__) && defined(__FMA__)
using compiled_isa = avx2;
#elif OSCIL_DETAIL_LANES
using compiled_isa = two_lanes;
#else
using compiled_isa = scalar<double>;
#endif

template <class T>
using simd = vector_simd<std::conditional_t<std::same_as<T, double>, compiled_isa, scalar<T>>>;

}  // namespace oscil::inline OSCIL_TARGET::detail
