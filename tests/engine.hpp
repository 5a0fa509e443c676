// Most tests use real amplitudes in float and long double too, so engine/ compiles those once.
#pragma once

#include <oscil/detail/boundary/requests.hpp>

template <>
inline constexpr bool oscil::detail_boundary::is_compiled<float, 1> = true;
template <>
inline constexpr bool oscil::detail_boundary::is_compiled<long double, 1> = true;
