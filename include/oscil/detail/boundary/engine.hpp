// The entry points of the compiled engine. Each finds the form of a request from its values.
#pragma once

#include <cstddef>

#include <oscil/detail/boundary/submit.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <std::size_t K, class Request>
typename Request::answer submit_by_weight(const Request& request) {
  using enum boundary::family;
  if constexpr (requires { request.phase; }) {
    if constexpr (requires { request.w; }) {
      if (request.phase.call != nullptr && request.w.family == product)
        return submit<false>(form<K, product, true>(), request);
    }
    if (request.phase.call != nullptr)
      return submit<false>(form<K, trigonometric, true>(), request);
  }
  if constexpr (requires { request.w; }) {
    if (request.w.family == hyperbolic) return submit<false>(form<K, hyperbolic>(), request);
  }
  if constexpr (requires {
                  request.w;
                  request.shape;
                }) {
    if (request.w.family == bessel) return submit<false>(form<K, bessel>(), request);
    // A transform has no sweep with products.
    if constexpr (!requires { request.omegas; }) {
      if (request.w.family == product) return submit<false>(form<K, product>(), request);
    }
  }
  return submit<false>(form<K>(), request);
}

}  // namespace oscil::inline OSCIL_TARGET::detail

namespace oscil::detail_boundary {

template <template <class> class Request, class T>
typename Request<T>::answer run(const Request<T>& request) {
  if constexpr (requires { request.shape; } && is_compiled<T, any_length>) {
    if (request.shape.components == any_length)
      return detail::submit_by_weight<any_length>(request);
    if (request.shape.components == 2) return detail::submit_by_weight<2>(request);
  }
  return detail::submit_by_weight<1>(request);
}

}  // namespace oscil::detail_boundary

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
/// Compiles them all for the floating type T.
#define OSCIL_DETAIL_COMPILE_ENGINE(T)                                  \
  namespace oscil::detail_boundary {                                    \
  template sampling<T>::answer run(const sampling<T>&);                 \
  template integral<T>::answer run(const integral<T>&);                 \
  template tabulation<T>::answer run(const tabulation<T>&);             \
  template evaluation<T>::answer run(const evaluation<T>&);             \
  template sweep<T>::answer run(const sweep<T>&);                       \
  template hilbert_sweep<T>::answer run(const hilbert_sweep<T>&);       \
  template weighing<T>::answer run(const weighing<T>&);                 \
  template planning<T>::answer run(const planning<T>&);                 \
  template planned_integral<T>::answer run(const planned_integral<T>&); \
  template planned_sweep<T>::answer run(const planned_sweep<T>&);       \
  }
// NOLINTEND(bugprone-macro-parentheses)
