// Sends groups of frequencies through the kernel, gives the results a status and delivers them.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>

#include <oscil/detail/sweep/band_kernel.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// For float and double. The lanes hold doubles in either case.
template <weight_kind Kind, class V>
class lane_groups {
  using T = real_of_t<V>;
  using R = product_t<Kind, V>;
  static constexpr std::size_t K = component_count<V>;
  using wave = family_t<Kind, T>;
  using kernel = band_kernel<wave, K>;
  using ops = typename kernel::ops;
  using lanes = typename ops::lanes;

 public:
  static constexpr std::size_t group = kernel::group;
  using batches = typename kernel::template each<lanes>;

  explicit lane_groups(const sweep_job<Kind, V>& job) : job_(job) {}

  template <class X>
  static batches load(const X* omegas) {
    if constexpr (std::same_as<X, double>) {
      batches loaded;
      kernel::for_batches([&](std::size_t i) { loaded[i] = ops::load(omegas + i * ops::width); });
      return loaded;
    } else {
      std::array<double, group> wide;
      for (std::size_t i = 0; i < group; ++i) wide[i] = static_cast<double>(omegas[i]);
      return load(wide.data());
    }
  }

  /// Integrates at a group of frequencies, of which the first `count` go to place(i).
  void evaluate(const band& b, const batches& omega, std::size_t count, const auto& place) {
    const auto sums = kernel::run(b, omega);
    const tolerance<T>& tol = job_.source.tolerance;
    group_results results;
    lanes total(0);
    lanes worst = worst_error_;
    lanes excess(0);
    kernel::for_batches([&](std::size_t i) {
      const auto components = combine_components<Kind, V>(sums[i]);
      lanes size(0);
      for (std::size_t k = 0; k < components.size(); ++k) {
        ops::store(&results.values[k][i * ops::width], components[k]);
        size = k == 0 ? ops::abs(components[k]) : ops::max(size, ops::abs(components[k]));
        total += ops::abs(components[k]);
      }
      lanes error = band_family<wave>::from_chord(
          ops::fma(ops::abs(omega[i]), lanes(b.error_slope), lanes(b.error_offset)));
      error = ops::fma(size, lanes(2 * static_cast<double>(epsilon<T>())), error);
      ops::store(&results.errors[i * ops::width], error);
      worst = ops::max(worst, error);
      excess = ops::max(excess, error - ops::max(lanes(static_cast<double>(tol.absolute)),
                                                 size * static_cast<double>(tol.relative)));
    });
    if (!wave::bounded && b.loose && !ops::all(excess <= lanes(0))) {
      for (std::size_t i = 0; i < count; ++i)
        redo_if_missed(place(i), results.value(i), results.errors[i]);
      return;
    }
    worst_error_ = worst;
    R* const out = job_.out.data();
    for (std::size_t i = 0; i < count; ++i) out[place(i)] = results.value(i);
    if (T* const errors = job_.errors.data(); !job_.errors.empty()) {
      for (std::size_t i = 0; i < count; ++i) errors[place(i)] = static_cast<T>(results.errors[i]);
    }
    // The lanes' tests are on the safe side, so a miss needs a second look.
    if (!ops::all(total <= lanes(static_cast<double>(largest<T>()))) ||
        (summary_.converged() && !ops::all(excess <= lanes(0)))) {
      for (std::size_t i = 0; i < count; ++i) set_status(place(i), results.errors[i]);
    }
  }

  /// For frequencies that no band serves.
  [[gnu::noinline]] void run_singly(const std::size_t* places, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) job_.run_one(places[i], summary_);
  }

  /// Of all frequencies so far.
  sweep_result<T> summary() {
    std::array<double, ops::width> worst;
    ops::store(worst.data(), worst_error_);
    merge(summary_, static_cast<T>(*std::max_element(worst.begin(), worst.end())),
          status::converged);
    return summary_;
  }

 private:
  /// The results of one group, a row for each real component.
  struct group_results {
    std::array<std::array<double, group>, component_count<R>> values;
    std::array<double, group> errors;

    [[nodiscard]] R value(std::size_t i) const {
      std::array<T, component_count<R>> components;
      for (std::size_t k = 0; k < components.size(); ++k)
        components[k] = static_cast<T>(values[k][i]);
      return unflatten<R>(components.data());
    }
  };

  [[gnu::noinline]] void set_status(std::size_t place, double error) {
    const model<T, K>& m = job_.source;
    job_.deliver(place,
                 with_status(job_.out[place], static_cast<T>(error), 0, m.tolerance,
                             m.template shortfall<wave>()),
                 summary_);
  }

  [[gnu::noinline]] void redo_if_missed(std::size_t place, const R& value, double error) {
    const result<R> r = with_status(value, static_cast<T>(error), 0, job_.source.tolerance,
                                    status::limited_by_resolution);
    if (r.converged()) {
      job_.deliver(place, r, summary_);
    } else {
      job_.run_one(place, summary_);
    }
  }

  lanes worst_error_ = lanes(0.0);
  const sweep_job<Kind, V>& job_;
  sweep_result<T> summary_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
