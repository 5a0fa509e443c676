#include "amplitudes.hpp"

#include <algorithm>

#include "errors.hpp"
#include "options.hpp"

namespace oscil::detail_c {
namespace {

using points = std::span<const double>;

void call_each(const char* name, double (*f)(double, void*), void* params, points xs, double* out) {
  try {
    for (const double x : xs) *out++ = f(x, params);
  } catch (...) {
    blame_callback(name);
  }
}

void call_real(const void* owner, points xs, const boundary::values<double>& out) {
  const auto& f = *static_cast<const stored_amplitude*>(owner);
  call_each("f", f.real, f.params, xs, out.numbers);
}

void call_phase(const void* owner, points xs, const boundary::values<double>& out) {
  const auto& f = *static_cast<const stored_amplitude*>(owner);
  call_each("phi", f.phi, f.phi_params, xs, out.numbers);
}

void call_complex(const void* owner, points xs, const boundary::values<double>& out) {
  const auto& f = *static_cast<const stored_amplitude*>(owner);
  // A part that f forgets to set must not pass for a value.
  std::fill_n(out.numbers, 2 * xs.size(), not_a_number);
  try {
    for (std::size_t i = 0; i < xs.size(); ++i) f.complex(xs[i], f.params, out.numbers + 2 * i);
  } catch (...) {
    blame_callback("f");
  }
}

oscil_amplitude without_phase(double (*real)(double, void*),
                              void (*complex)(double, void*, double*), void* params) {
  return pack<oscil_amplitude>(
      stored_amplitude{stamp::amplitude, 0, real, complex, params, nullptr, nullptr, {}});
}

}  // namespace

checked_amplitude::checked_amplitude(const char* name, const oscil_amplitude& f)
    : stored_(unpack<stored_amplitude>(f)) {
  if (stored_.mark != stamp::amplitude) fail(name, " was not made by oscil_function or its like");
  if (stored_.real == nullptr && !complex()) fail("the function of ", name, " must not be NULL");
  if (stored_.phases > 1) fail(name, " has more than one phase");
  if (phased() && stored_.phi == nullptr) fail("phi must not be NULL");
}

boundary::amplitude<double> checked_amplitude::value() const {
  return {&stored_, complex() ? call_complex : call_real};
}

boundary::sampling<double> checked_amplitude::sampling(double a, double b,
                                                       const oscil_options* options) const {
  const boundary::amplitude<double> phase{&stored_, phased() ? call_phase : nullptr};
  return {layout_of(complex()), value(), phase, a, b, settings_of(options)};
}

}  // namespace oscil::detail_c

using namespace oscil::detail_c;

oscil_amplitude oscil_function(double (*f)(double, void*), void* params) {
  return without_phase(f, nullptr, params);
}

oscil_amplitude oscil_complex_function(void (*f)(double, void*, double*), void* params) {
  return without_phase(nullptr, f, params);
}

oscil_amplitude oscil_with_phase(oscil_amplitude f, double (*phi)(double, void*), void* params,
                                 oscil_weight factor) {
  auto stored = unpack<stored_amplitude>(f);
  ++stored.phases;
  stored.phi = phi;
  stored.phi_params = params;
  stored.factor = unpack<stored_weight>(factor);
  return pack<oscil_amplitude>(stored);
}
