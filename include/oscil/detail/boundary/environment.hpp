// The processor's floating-point modes. The numerics round to nearest, and they and f must be free
// to overflow and to make NaN. A host may have set another rounding, or traps.
#pragma once

#include <cfenv>
#include <cstdint>

#include <oscil/detail/core/config.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// Whether rounding is to nearest and no exception traps. False where that cannot be read cheaply.
/// Flushing to zero may stay, as amplitude/underflow.hpp allows for it.
inline bool environment_is_default() {
#if defined(__GNUC__) && defined(__x86_64__)
  // Each has six bits that mask exceptions and two for the rounding. The x87, which serves long
  // double, has two more for the precision.
  std::uint32_t sse = 0;
  std::uint16_t x87 = 0;
  __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(sse), "=m"(x87));
  return (sse & 0x7f80U) == 0x1f80U && (x87 & 0xf3fU) == 0x33fU;
#elif defined(__GNUC__) && defined(__aarch64__)
  // Six bits that enable traps, and two for the rounding.
  std::uint64_t control = 0;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  return (control & 0xc09f00U) == 0;
#elif defined(__GLIBC__) && defined(_GNU_SOURCE)
  return std::fegetround() == FE_TONEAREST && fegetexcept() <= 0;
#else
  return false;
#endif
}

/// Sets the default environment, and puts the host's back with its flags as they were.
class default_environment {
 public:
  default_environment() {
    std::fegetenv(&host_);
    std::fesetenv(FE_DFL_ENV);
  }
  default_environment(const default_environment&) = delete;
  default_environment& operator=(const default_environment&) = delete;
  ~default_environment() { std::fesetenv(&host_); }

 private:
  std::fenv_t host_;
};

template <class Body>
OSCIL_DETAIL_NOINLINE auto switch_environment(Body body) {
  const default_environment scope;
  // Compilers move arithmetic across the switch, but not out of a call that they cannot see into.
  const volatile auto call = +[](const Body& hidden) { return hidden(); };
  return call(body);
}

/// body(), which every entry point and every thread of the library starts with. One that takes
/// nanoseconds should be an OSCIL_DETAIL_INLINE_LAMBDA, as it is called from two places.
template <class Body>
OSCIL_DETAIL_ALWAYS_INLINE inline auto in_default_environment(const Body& body) {
  if (environment_is_default()) [[likely]]
    return body();
  return switch_environment<Body>(body);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
