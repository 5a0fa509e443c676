// The transform of any amplitude: one model, or a model for each block.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include <oscil/detail/blocks/block_integral.hpp>
#include <oscil/detail/hankel/hankel_sweep.hpp>
#include <oscil/detail/piecewise/model.hpp>
#include <oscil/detail/sweep/sweep.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <list V>
struct block_models {
  using T = real_of_t<V>;
  using part = model<T, blocking<V>::components>;

  blocking<V> blocks;
  std::vector<part> parts;
  /// As in a model, for the whole list.
  detail::tolerance<T> tolerance{};
  outcome<T> sampling;
  std::array<T, 2> end_levels{0, 0};

  /// Sets those from the parts. Each has the reference, so their end levels compare.
  void sum_up(const detail::tolerance<T>& goal, std::size_t evaluations) {
    tolerance = goal;
    sampling.evaluations = evaluations;
    for (const part& m : parts) {
      sampling.status = std::max(sampling.status, m.sampling.status);
      for (std::size_t side = 0; side < 2; ++side) {
        end_levels[side] = std::max(end_levels[side], m.end_levels[side]);
      }
    }
  }
};

/// What a transform holds.
template <class V>
struct contents {
  using type = model<real_of_t<V>, component_count<V>>;
};
template <list V>
struct contents<V> {
  using type = block_models<V>;
};
template <class V>
using contents_t = typename contents<V>::type;

/// Samples f, where run(m, g, options) samples an amplitude_ref g into the model m.
template <class F, real T>
std::shared_ptr<contents_t<value_t<F, T>>> sample_any(F& f, const T& a, const T& b,
                                                      const options<T>& opts, const auto& run) {
  using V = value_t<F, T>;
  auto made = std::make_shared<contents_t<V>>();
  if constexpr (list<V>) {
    using part = typename block_models<V>::part;
    part starved;
    starved.sampling.status = status::out_of_evaluations;
    shared_samples<F, T> samples(f);
    made->parts = samples.run_blocks(a, b, opts, starved, [&run](auto g, const options<T>& own) {
      part m;
      run(m, g, own);
      return m;
    });
    made->blocks = samples.blocks();
    made->sum_up(checked_tolerance(opts), samples.evaluations());
  } else {
    auto* const pointer = std::addressof(f);
    run(*made, amplitude_ref<T, component_count<V>>::to(pointer), opts);
  }
  return made;
}

/// One integral with values R, where run(type_identity<U>, m) gives that of a model with values U.
template <class R, class V>
result<R> evaluate_any(const contents_t<V>& all, const auto& run) {
  if constexpr (list<V>) {
    return join_blocks<R>(all.blocks, all.tolerance, all.sampling.evaluations, [&](std::size_t b) {
      return run(std::type_identity<typename blocking<V>::block>(), all.parts[b]);
    });
  } else {
    return run(std::type_identity<V>(), all);
  }
}

/// A sweep, where run(type_identity<U>, m, out, options) is that of a model with values U.
template <weight_kind Kind, class V, real T>
sweep_result<T> sweep_any(const contents_t<V>& all, std::span<const T> omegas,
                          std::span<product_t<Kind, V>> out, const sweep_options<T>& opts,
                          const auto& run) {
  if constexpr (list<V>) {
    using block = typename blocking<V>::block;
    check_sweep(omegas, out, opts);
    std::vector<product_t<Kind, block>> values(omegas.size());
    std::vector<T> errors(omegas.size());
    std::vector<block_tally<T>> tallies(omegas.size());
    sweep_result<T> summary;
    for (std::size_t b = 0; b < all.parts.size(); ++b) {
      const sweep_result<T> part = run(std::type_identity<block>(), all.parts[b], std::span(values),
                                       sweep_options<T>{errors, opts.threads});
      merge(summary, part.error, part.status);
      for (std::size_t i = 0; i < omegas.size(); ++i) {
        all.blocks.scatter(b, values[i], out[i]);
        tallies[i].add(errors[i], magnitude(values[i]));
      }
    }
    bool met = true;
    for (std::size_t i = 0; i < omegas.size(); ++i) {
      if (isnan(tallies[i].size)) invalidate(out[i]);
      if (!opts.errors.empty()) opts.errors[i] = tallies[i].error;
      met = met && tallies[i].meets(all.tolerance);
    }
    if (met) summary.status = status::converged;
    return summary;
  } else {
    return run(std::type_identity<V>(), all, out, opts);
  }
}

template <weight_kind Kind, class V, real T>
sweep_result<T> sweep_weight(const contents_t<V>& all, std::span<const T> omegas,
                             std::span<product_t<Kind, V>> out, const sweep_options<T>& opts) {
  return sweep_any<Kind, V>(
      all, omegas, out, opts,
      [&]<class U>(std::type_identity<U>, const auto& m, auto values, const auto& own) {
        return sweep<Kind, U>(m, omegas, values, own);
      });
}

template <class V, real T>
sweep_result<T> sweep_bessel(const contents_t<V>& all, const T& order, bool spherical,
                             std::span<const T> omegas, std::span<V> out,
                             const sweep_options<T>& opts) {
  return sweep_any<weight_kind::cos, V>(
      all, omegas, out, opts,
      [&]<class U>(std::type_identity<U>, const auto& m, auto values, const auto& own) {
        return hankel_sweep<U>(m, order, spherical, omegas, values, own);
      });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
