// The entry points that can be compiled once, for amplitudes with values V of floating type T. With
// the linkage `extern` a macro tells a file not to compile them, and with none it compiles them.
#pragma once

#include <oscil/detail/core/config.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and keywords.
#define OSCIL_DETAIL_FOR_KINDS(entry, linkage, T, V) \
  entry(linkage, T, V, weight_kind::cos);            \
  entry(linkage, T, V, weight_kind::sin);            \
  entry(linkage, T, V, weight_kind::cis);            \
  entry(linkage, T, V, weight_kind::cosh);           \
  entry(linkage, T, V, weight_kind::sinh)

#define OSCIL_DETAIL_REFINE(linkage, T, V, family)                                              \
  linkage template outcome<T> refine(amplitude_ref<T, component_count<V>>, const T&, const T&,  \
                                     const options<T>&,                                         \
                                     frequency_goal<family<T>, T, component_count<V>>&, arena*, \
                                     const first_attempt<T, component_count<V>>*)

#define OSCIL_DETAIL_INTEGRATE_KIND(linkage, T, V, kind)                                      \
  linkage template result<product_t<kind, V>> integrate_amplitude<V>(                         \
      amplitude_ref<T, component_count<V>>, const basic_weight<T, kind>&, const T&, const T&, \
      const options<T>&)

#define OSCIL_DETAIL_INTEGRATE(linkage, T, V)        \
  OSCIL_DETAIL_REFINE(linkage, T, V, trigonometric); \
  OSCIL_DETAIL_REFINE(linkage, T, V, hyperbolic);    \
  OSCIL_DETAIL_FOR_KINDS(OSCIL_DETAIL_INTEGRATE_KIND, linkage, T, V)

#define OSCIL_DETAIL_SWEEP_KIND(linkage, T, V, kind)                                          \
  linkage template result<product_t<kind, V>> integral_of<V>(                                 \
      const model<T, component_count<V>>&, const basic_weight<T, kind>&, model_part);         \
  linkage template sweep_result<T> sweep<kind, V>(                                            \
      const model<T, component_count<V>>&, std::span<const T>, std::span<product_t<kind, V>>, \
      const sweep_options<T>&)

#define OSCIL_DETAIL_SWEEP(linkage, T, V) \
  OSCIL_DETAIL_FOR_KINDS(OSCIL_DETAIL_SWEEP_KIND, linkage, T, V)

#define OSCIL_DETAIL_SAMPLE(linkage, T, V)                                                    \
  linkage template void sample_into(model<T, component_count<V>>&,                            \
                                    amplitude_ref<T, component_count<V>>, const T&, const T&, \
                                    const options<T>&)

#define OSCIL_DETAIL_TABULATE(linkage, T, V)                                                       \
  linkage template void tabulate_into(model<T, component_count<V>>&, table<T, component_count<V>>, \
                                      const table_options<T>&)

#define OSCIL_DETAIL_PHASE(linkage, T, V)                                                       \
  linkage template void sample_with_phase(                                                      \
      model<T, component_count<V>>&, amplitude_ref<T, component_count<V>>, amplitude_ref<T, 1>, \
      const T&, const T&, const options<T>&, single_weight<T, component_count<V>>*)

#define OSCIL_DETAIL_INTEGRATE_BESSEL(linkage, T, V)                                      \
  linkage template result<V> integrate_bessel<V>(amplitude_ref<T, component_count<V>>,    \
                                                 const basic_bessel_weight<T>&, const T&, \
                                                 const T&, const options<T>&)

#define OSCIL_DETAIL_SWEEP_BESSEL(linkage, T, V)                                                  \
  linkage template result<V> bessel_integral_of<V>(const model<T, component_count<V>>&,           \
                                                   const basic_bessel_weight<T>&);                \
  linkage template sweep_result<T> hankel_sweep<V>(const model<T, component_count<V>>&, const T&, \
                                                   bool, std::span<const T>, std::span<V>,        \
                                                   const sweep_options<T>&)

#define OSCIL_DETAIL_ENGINE(V)                   \
  namespace oscil::inline OSCIL_TARGET::detail { \
  OSCIL_DETAIL_INTEGRATE(, double, V);           \
  OSCIL_DETAIL_INTEGRATE_BESSEL(, double, V);    \
  OSCIL_DETAIL_SAMPLE(, double, V);              \
  OSCIL_DETAIL_TABULATE(, double, V);            \
  OSCIL_DETAIL_PHASE(, double, V);               \
  OSCIL_DETAIL_SWEEP(, double, V);               \
  OSCIL_DETAIL_SWEEP_BESSEL(, double, V);        \
  }
// NOLINTEND(bugprone-macro-parentheses)

// With the CMake target oscil::compiled, a file whose flags differ from the engine's has functions
// of other names, and must compile them itself. cmake/oscil-mark.cmake makes the file that tells.
#if defined(OSCIL_DETAIL_LINKS_ENGINE) && !defined(OSCIL_DETAIL_COMPILED)
#if __has_include(OSCIL_DETAIL_TEXT(OSCIL_TARGET))
#define OSCIL_DETAIL_COMPILED
#else
#pragma message("oscil::compiled was built with other flags, so this file compiles its own engine")
#endif
#endif

// A public header ends with this, for each group of its entry points.
#if defined(OSCIL_DETAIL_COMPILED)
#define OSCIL_DETAIL_COMPILED_APART(entries)     \
  namespace oscil::inline OSCIL_TARGET::detail { \
  entries(extern, double, double);               \
  entries(extern, double, std::complex<double>); \
  }
#else
#define OSCIL_DETAIL_COMPILED_APART(entries)
#endif
