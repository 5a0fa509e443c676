// Sorts the frequencies of a sweep into octaves, and sends them through the kernel in groups.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <oscil/detail/band_kernel.hpp>
#include <oscil/detail/band_planner.hpp>
#include <oscil/detail/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One thread's part of a sweep in float or double. The lanes hold doubles in either case.
template <weight_kind Kind, class V>
class lane_sweep {
  using T = real_of_t<V>;
  using R = product_t<Kind, V>;
  static constexpr std::size_t K = component_count<V>;
  static constexpr int eta = basic_weight<T, Kind>::eta;
  using kernel = band_kernel<eta, K>;
  using ops = typename kernel::ops;
  using lanes = typename ops::lanes;
  static constexpr std::size_t group = kernel::group;

 public:
  explicit lane_sweep(const sweep_job<Kind, V>& job)
      : job_(job),
        planner_(job.source, Kind),
        keeps_bands_(job.source.shape.panels.size() <= most_cached_panels),
        // A large amplitude's band is planned anew for each batch of waiting frequencies.
        capacity_(keeps_bands_
                      ? group
                      : std::min<std::size_t>(4096, (job.omegas.size() / group + 1) * group)) {}

  void run(std::size_t first, std::size_t last) {
    const T* omegas = job_.omegas.data();
    for (; first + group <= last && keeps_bands_; first += group) {
      std::array<double, group> wide;
      std::copy_n(omegas + first, group, wide.begin());
      octave& o = octave_of(wide[0]);
      if (o.recipe.usable && within(wide.data(), o.recipe.low)) {
        evaluate_group(o.recipe, wide.data(), group, [first](std::size_t i) { return first + i; });
      } else {
        for (std::size_t i = 0; i < group; ++i) enqueue(first + i, wide[i]);
      }
    }
    for (; first < last; ++first) enqueue(first, static_cast<double>(omegas[first]));
  }

  sweep_result<T> finish() {
    for (const std::unique_ptr<octave>& o : octaves_) flush(*o);
    std::array<double, ops::width> worst;
    ops::store(worst.data(), worst_error_);
    merge(summary_, static_cast<T>(*std::max_element(worst.begin(), worst.end())),
          status::converged);
    return summary_;
  }

 private:
  /// A band, and the frequencies that wait to fill a group.
  struct octave {
    band recipe;
    std::size_t waiting = 0;
    std::vector<double> omegas;
    std::vector<std::size_t> places;
  };

  static constexpr int fraction_bits = std::numeric_limits<double>::digits - 1;
  static constexpr std::size_t exponents = 2 * std::numeric_limits<double>::max_exponent;

  static bool within(const double* omegas, double low) {
    const auto inside = [&](std::size_t i) {
      const lanes size = ops::abs(ops::load(omegas + i * ops::width));
      return (size >= lanes(low)) & (size < lanes(2 * low));
    };
    return ops::all(inside(0) & inside(1) & inside(2) & inside(3));
  }

  octave& octave_of(double omega) {
    const std::size_t exponent = (std::bit_cast<std::uint64_t>(omega) >> fraction_bits) % exponents;
    if (by_exponent_[exponent] == nullptr) open_octave(exponent);
    return *by_exponent_[exponent];
  }

  [[gnu::noinline]] void open_octave(std::size_t exponent) {
    octave& o = *octaves_.emplace_back(std::make_unique<octave>());
    by_exponent_[exponent] = &o;
    o.recipe.low = std::bit_cast<double>(std::uint64_t{exponent} << fraction_bits);
    o.omegas.resize(capacity_);
    o.places.resize(capacity_);
    if (keeps_bands_) plan(o.recipe);
  }

  void plan(band& b) {
    // Zero, and the far ends of the range, where the series' coefficients might leave it.
    const auto extreme = static_cast<double>(sqrt(largest<T>()));
    b.usable = b.low < extreme && b.low > 1 / extreme;
    if (!b.usable) return;
    const auto errors = planner_.plan(b);
    for (std::size_t edge = 0; edge < 2; ++edge) {
      using wide_value = typename shape<double, V>::type;
      b.error[edge] = combine_errors<Kind, wide_value>(errors[edge]);
      b.usable &= isfinite(b.error[edge]) && (eta < 0 || b.error[edge] > 0);
    }
    if (eta > 0) b.error = {log(b.error[0]), log(b.error[1])};
  }

  void enqueue(std::size_t place, double omega) {
    octave& o = octave_of(omega);
    const std::size_t slot = o.waiting++;
    o.omegas[slot] = omega;
    o.places[slot] = place;
    if (slot + 1 == capacity_) flush(o);
  }

  [[gnu::noinline]] void flush(octave& o) {
    const std::size_t count = std::exchange(o.waiting, 0);
    if (count == 0) return;
    if (!keeps_bands_ && scratch_.low != o.recipe.low) {
      scratch_.low = o.recipe.low;
      plan(scratch_);
    }
    const band& b = keeps_bands_ ? o.recipe : scratch_;
    if (!b.usable) {
      for (std::size_t i = 0; i < count; ++i) job_.run_one(o.places[i], summary_);
      return;
    }
    for (std::size_t i = count; i % group != 0; ++i) o.omegas[i] = o.omegas[0];
    for (std::size_t start = 0; start < count; start += group) {
      const std::size_t* places = &o.places[start];
      evaluate_group(b, &o.omegas[start], std::min(group, count - start),
                     [places](std::size_t i) { return places[i]; });
    }
  }

  /// Integrates at a group of frequencies, of which the first `count` go to place(i).
  void evaluate_group(const band& b, const double* omegas, std::size_t count, const auto& place) {
    typename kernel::template each<parts<lanes, K>> sums;
    kernel::run(b, omegas, sums);
    std::array<std::array<double, group>, component_count<R>> values;
    std::array<double, group> errors;
    const tolerance<T>& tol = job_.source.tolerance;
    bool met = true;
    bool finite = true;
    kernel::for_batches([&](std::size_t i) {
      const auto components = combine_components<Kind, V>(sums[i]);
      lanes size(0);
      for (std::size_t k = 0; k < components.size(); ++k) {
        ops::store(&values[k][i * ops::width], components[k]);
        size = ops::max(size, ops::abs(components[k]));
      }
      const double slope = b.error[1] - b.error[0];
      lanes error = ops::fma(ops::abs(ops::load(omegas + i * ops::width)), lanes(slope / b.low),
                             lanes(b.error[0] - slope));
      if constexpr (eta > 0) error = ops::exp(error);
      error = ops::fma(size, lanes(2 * static_cast<double>(epsilon<T>())), error);
      ops::store(&errors[i * ops::width], error);
      worst_error_ = ops::max(worst_error_, error);
      met &= ops::all(error <= ops::max(lanes(static_cast<double>(tol.absolute)),
                                        size * static_cast<double>(tol.relative)));
      finite &= ops::all(size + error <= lanes(static_cast<double>(largest<T>())));
    });
    const auto value_of = [&values](std::size_t i) {
      std::array<T, component_count<R>> components;
      for (std::size_t k = 0; k < components.size(); ++k)
        components[k] = static_cast<T>(values[k][i]);
      return unflatten<R>(components.data());
    };
    // The lanes' test is on the safe side for complex values, so a miss needs a second look.
    if (!finite || (!met && summary_.converged())) {
      for (std::size_t i = 0; i < count; ++i) {
        job_.deliver(place(i),
                     judged(value_of(i), static_cast<T>(errors[i]), 0, tol, job_.source.shortfall),
                     summary_);
      }
      return;
    }
    R* const out = job_.out.data();
    for (std::size_t i = 0; i < count; ++i) out[place(i)] = value_of(i);
    if (job_.errors.empty()) return;
    for (std::size_t i = 0; i < count; ++i) job_.errors[place(i)] = static_cast<T>(errors[i]);
  }

  lanes worst_error_ = lanes(0.0);
  const sweep_job<Kind, V>& job_;
  band_planner<eta, T, K> planner_;
  bool keeps_bands_;
  std::size_t capacity_;
  std::array<octave*, exponents> by_exponent_{};
  std::vector<std::unique_ptr<octave>> octaves_;
  band scratch_;
  sweep_result<T> summary_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
