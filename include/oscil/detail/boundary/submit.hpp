// Hands a request to the compiled engine, or to the templates of this file.
//
// Those are the overloads of serve(form, request), each at the end of the header that does its
// work. A file compiles only the ones that it calls.
#pragma once

#include <cstddef>

#include <oscil/detail/boundary/environment.hpp>
#include <oscil/detail/boundary/requests.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

using boundary::any_length;
using boundary::report;
using boundary::settings;
using boundary::usage;

/// What a request says by its values, as far as that decides which code is needed.
template <std::size_t K, boundary::family Family = boundary::family::trigonometric,
          bool Phased = false>
struct form {};

/// A function of its own, so that the compiler says this once however many calls there are.
template <class T>
void refuse_type() {
  static_assert(
      sizeof(T) == 0,
      "oscil: <oscil/compiled.hpp> serves only double, with an f that gives a real or complex "
      "number, two real ones, or a vector of run-time length; for other types include "
      "<oscil/oscil.hpp>");
}

template <bool Linked, std::size_t K, boundary::family Family, bool Phased,
          template <class> class Request, class T>
OSCIL_DETAIL_ALWAYS_INLINE inline typename Request<T>::answer submit(form<K, Family, Phased> known,
                                                                     const Request<T>& request) {
  if constexpr (Linked && boundary::is_compiled<T, K>) {
    return boundary::run(request);
  } else if constexpr (requires { serve(known, request); }) {
    return in_default_environment([&] { return serve(known, request); });
  } else {
    refuse_type<T>();
    return {};
  }
}

}  // namespace oscil::inline OSCIL_TARGET::detail
