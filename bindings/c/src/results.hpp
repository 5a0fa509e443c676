// How the engine's answers reach the caller, and what takes their place after an error.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "common.hpp"
#include "errors.hpp"
#include "options.hpp"

namespace oscil::detail_c {

// Programs that have been built depend on these. A new field of a result comes out of `reserved`.
static_assert(sizeof(oscil_amplitude) == 192 && sizeof(oscil_weight) == 128);
static_assert(sizeof(oscil_result) == (sizeof(std::size_t) == 8 ? 96 : 88));

/// Sets *result from body(place), which writes a real or complex value and gives its report.
template <class Body>
int deliver_result(oscil_result* result, const Body& body) {
  oscil_result r{not_a_number, not_a_number, not_a_number, not_a_number, 0, 0, {}};
  r.status = guarded([&] {
    required("result", result);
    std::array<double, 2> value{};
    const boundary::report<double> found = body(boundary::values<double>{value.data()});
    r = {value[0], value[1], found.error, found.where, found.evaluations, 0, {}};
    return code_of(found.status, found.error, found.where);
  });
  set_if_given(result, r);
  return r.status;
}

/// The caller's arguments for the `count` results of a sweep.
struct sweep_outputs {
  std::size_t count;
  double* out;
  std::size_t out_length;
  const oscil_sweep_options* options;
  double* error;
};

/// Leaves no number that could pass for a result. `arrays` has the arrays of the options.
inline void spoil(const sweep_outputs& to, const oscil_sweep_options& arrays, int code) {
  set_if_given(to.error, not_a_number);
  if (to.out_length > longest_array) return;
  if (to.out != nullptr) std::fill_n(to.out, to.out_length, not_a_number);
  // Unless out_length bears out the count, the other arrays may be shorter than that.
  if (to.count != to.out_length && to.count != to.out_length / 2) return;
  if (arrays.errors != nullptr) std::fill_n(arrays.errors, to.count, not_a_number);
  if (arrays.statuses != nullptr) std::fill_n(arrays.statuses, to.count, code);
}

/// Sets the outputs of a sweep. body(run) checks its own arguments, and returns run(request,
/// complex), which completes the request and runs it for real or complex results.
template <class Body>
int deliver_sweep(const sweep_outputs& to, const Body& body) {
  oscil_sweep_options o{};
  const auto run = [&](auto request, bool complex) {
    require_length("out_length", to.out_length, to.count, complex);
    // An int is no oscil::status, and may not be written as one.
    std::vector<status> statuses(o.statuses != nullptr ? to.count : 0);
    request.out = {array_of("out", to.out, to.out_length).data()};
    request.count = to.count;
    request.opts = {std::span(o.errors, o.errors != nullptr ? to.count : 0), o.threads, statuses};
    const sweep_result<double> summary = boundary::run(request);
    std::transform(statuses.begin(), statuses.end(), o.statuses,
                   [](status outcome) { return static_cast<int>(outcome); });
    set_if_given(to.error, summary.error);
    return code_of(summary.status, summary.error);
  };
  const int code = guarded([&] {
    o = sweep_options_of(to.options);
    return body(run);
  });
  if (code < 0) spoil(to, o, code);
  return code;
}

/// Sets *handle, the argument of this name, to a new copy of what body() gives.
template <class Handle, class Body>
int deliver_handle(const char* name, Handle** handle, const Body& body) {
  Handle* made = nullptr;
  const int code = guarded([&] {
    required(name, handle);
    made = std::make_unique<Handle>(body()).release();
    return OSCIL_CONVERGED;
  });
  set_if_given(handle, made);
  return code;
}

}  // namespace oscil::detail_c
