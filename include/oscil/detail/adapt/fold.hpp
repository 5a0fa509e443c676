// Abel's limit over the whole line at omega = 0, where each tail by itself may have none. The
// damping is even, so it is that of f(x) + f(-x) over a half-line.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/fit/sampler.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
inline bool may_fold(const boundary::sampling<T>& request) {
  return request.opts.abel && isinf(request.a) && isinf(request.b);
}

/// Turns a request into that for the half-line, while it lasts. Each sample then counts twice.
template <real T, std::size_t K>
class fold {
 public:
  /// `spent` samples of the budget are gone.
  OSCIL_DETAIL_COLD fold(boundary::sampling<T>& request, std::size_t spent) : f_{request.f} {
    settings<T>& opts = request.opts;
    for (const T& x : opts.breakpoints) breakpoints_.push_back(abs(x));
    for (const T& x : opts.poles) {
      if (x != 0) poles_.push_back(abs(x));
    }
    opts.breakpoints = breakpoints_;
    opts.poles = poles_;
    opts.witnesses = {};
    opts.max_evaluations = (opts.max_evaluations - spent) / 2;
    opts.min_evaluations = std::min(opts.min_evaluations / 2, opts.max_evaluations);
    (request.a < 0 ? request.a : request.b) = 0;
    request.f = {this, call, request.f.shared, request.f.batched};
  }
  fold(const fold&) = delete;
  fold& operator=(const fold&) = delete;

 private:
  OSCIL_DETAIL_COLD static void call(const void* self, std::span<const T> xs,
                                     const boundary::values<T>& out) {
    const amplitude_ref<T, K>& f = static_cast<const fold*>(self)->f_;
    arena_vector<T> both(2 * xs.size(), 0);
    arena_vector<std::array<T, K>> values(both.size(), {});
    for (std::size_t i = 0; i < both.size(); ++i) both[i] = i % 2 == 0 ? xs[i / 2] : T(-xs[i / 2]);
    f(both, values.data());
    for (std::size_t i = 0; i < xs.size() * K; ++i)
      out.numbers[i] = values[i / K * 2][i % K] + values[i / K * 2 + 1][i % K];
  }

  amplitude_ref<T, K> f_;
  arena_vector<T> breakpoints_;
  arena_vector<T> poles_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
