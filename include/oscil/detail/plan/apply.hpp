// The entry points of a plan. They try its nodes, and go on as integrate or make_transform would if
// those do not serve.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/adapt/spectrum_goal.hpp>
#include <oscil/detail/blocks/sample_rows.hpp>
#include <oscil/detail/plan/delivery.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The samples that the nodes gave, if they did not serve.
template <real T>
using kept_samples = std::unique_ptr<sample_rows<T>>;

/// Samples f at the nodes, and gives finish(sums, extent, memory). That has a status.
template <std::size_t K, real T>
OSCIL_DETAIL_NOINLINE auto use_nodes(const recipe<T>& r,
                                     const boundary::planned_integral<T>& request,
                                     kept_samples<T>& kept, const auto& finish) {
  stack_arena<K * sizeof(T) <= 2 * sizeof(double) ? tuning::plan_arena_bytes : 1> memory;
  if constexpr (K == any_length) {
    kept = std::make_unique<sample_rows<T>>(request.f, request.shape);
    kept->take(r.nodes);
    plan_sums<T, K> sums(r, kept->width(), memory);
    sums.judge(kept->row(0));
    return finish(sums, kept->shape().extent, &memory);
  } else {
    plan_sums<T, K> sums(r, K, memory);
    T* const rows = sums.place();
    request.f.call(request.f.f, r.nodes, {rows});
    sums.judge(rows);
    const auto found = finish(sums, list_extent(), &memory);
    if (found.status > status::limited_by_rounding) {
      kept = std::make_unique<sample_rows<T>>(request.f, request.shape);
      kept->start_with(r.nodes, rows);
    }
    return found;
  }
}

/// The first node at which f is not finite, or NaN.
template <real T>
T first_non_finite(sample_rows<T>& known) {
  for (std::size_t j = 0; j < known.size(); ++j) {
    if (!std::all_of(known.row(j), known.row(j) + known.width(),
                     [](const T& y) { return isfinite(y); }))
      return known.x(j);
  }
  return not_a_number<T>();
}

/// The plan's own call, for f. No sample is taken twice, and all count toward the budget.
template <real T>
boundary::sampling<T> call_for(const plan_data<T>& p, const boundary::layout& shape,
                               sample_rows<T>& known) {
  boundary::sampling<T> call = p.call;
  call.shape = shape;
  call.f = known.amplitude();
  call.opts.max_evaluations -= known.size() - p.witnesses.size();
  call.opts.min_evaluations = std::min(call.opts.min_evaluations, call.opts.max_evaluations);
  return call;
}

/// Value i of a list or of a fixed length, which is to have no value.
template <real T>
std::span<T> value_at(const boundary::planned_integral<T>& request, const sample_rows<T>& known,
                      std::size_t i) {
  const std::size_t width = mixing{request.w.use, request.shape.complex}.width(known.width());
  const bool is_list = request.shape.components == any_length;
  return {is_list ? request.out.room(request.out.owner, i, known.shape().extent)
                  : request.out.numbers + i * width,
          width};
}

template <std::size_t K, boundary::family Name, real T>
OSCIL_DETAIL_NOINLINE report<T> go_beyond_nodes(const plan_data<T>& p,
                                                const boundary::planned_integral<T>& request,
                                                kept_samples<T> kept, report<T> found) {
  if (!kept) kept = std::make_unique<sample_rows<T>>(request.f, request.shape);
  if (request.refines) {
    found = serve(form<K, Name>(), boundary::integral<T>{call_for(p, request.shape, *kept),
                                                         p.weights[0], request.out});
    found.evaluations = kept->size();
    return found;
  }
  const T where = first_non_finite(*kept);
  if (p.fast.usable && isnan(where)) return found;
  return valueless(value_at(request, *kept, 0),
                   isnan(where) ? status::limited_by_resolution : status::non_finite_amplitude,
                   kept->size(), where);
}

template <std::size_t K, boundary::family Name, real T>
report<T> serve(form<K, Name> /*known*/, const boundary::planned_integral<T>& request) {
  const auto& p = static_cast<const plan_data<T>&>(*request.source);
  kept_samples<T> kept;
  report<T> found{};
  if (p.fast.usable) {
    found = use_nodes<K>(
        p.fast, request, kept,
        [&](plan_sums<T, K>& sums, const list_extent& extent, arena* /*memory*/)
            OSCIL_DETAIL_INLINE_LAMBDA {
              const weight_group<T>& only = p.fast.groups[0];
              sums.add_up(only);
              T* const out = K == any_length ? request.out.room(request.out.owner, 0, extent)
                                             : request.out.numbers;
              report<T> r = sums.conclude(only, 0, out);
              if (r.status == status::limited_by_rounding && request.refines &&
                  r.error <=
                      tuning::near_miss * p.fast.tolerance.allowed(magnitude<T>(
                                              {out, p.fast.mix.width(sums.components())}, false)))
                r.status = status::limited_by_resolution;
              return r;
            });
    if (found.status <= status::limited_by_rounding) [[likely]]
      return found;
  }
  return go_beyond_nodes<K, Name>(p, request, std::move(kept), found);
}

/// Sets each result of a sweep to what one(i, place) gives.
template <real T>
sweep_result<T> for_each_weight(const boundary::planned_sweep<T>& request, std::size_t width,
                                const auto& one) {
  struct shifted {
    const boundary::values<T>* all;
    std::size_t index;
  };
  const auto room = [](void* owner, std::size_t /*i*/, const list_extent& extent) {
    const shifted& s = *static_cast<shifted*>(owner);
    return s.all->room(s.all->owner, s.index, extent);
  };
  sweep_result<T> summary{};
  for (std::size_t i = 0; i < request.count; ++i) {
    shifted place{&request.out, i};
    const report<T> found =
        one(i, boundary::values<T>{request.out.numbers + i * width, &place, room});
    record_result(request.opts, i, found, summary);
  }
  return summary;
}

template <std::size_t K, boundary::family Name, real T>
OSCIL_DETAIL_NOINLINE sweep_result<T> go_beyond_nodes(const plan_data<T>& p,
                                                      const boundary::planned_sweep<T>& request,
                                                      kept_samples<T> kept,
                                                      const sweep_result<T>& found) {
  if (!kept) kept = std::make_unique<sample_rows<T>>(request.f, request.shape);
  const std::size_t width = p.fast.mix.width(K);
  if (!request.refines) {
    const bool finite = isnan(first_non_finite(*kept));
    if (p.fast.usable && finite) return found;
    return for_each_weight(
        request, width, [&](std::size_t i, const boundary::values<T>& /*place*/) {
          return valueless(value_at(request, *kept, i),
                           finite ? status::limited_by_resolution : status::non_finite_amplitude,
                           0);
        });
  }
  const boundary::sampling<T> call = call_for(p, request.shape, *kept);
  if (request.count == 1) {
    return for_each_weight(request, width, [&](std::size_t i, const boundary::values<T>& place) {
      return serve(form<K, Name>(), boundary::integral<T>{call, p.weights[i], place});
    });
  }
  const auto transform = serve(form<K>(), call);
  const boundary::weight<T>& first = p.weights[0];
  const auto differs = [&first](const boundary::weight<T>& w) {
    return w.factor_count > 0 || w.delta != 0 || w.order != first.order ||
           w.spherical != first.spherical;
  };
  if (std::any_of(p.weights.begin(), p.weights.end(), differs)) {
    return for_each_weight(request, width, [&](std::size_t i, const boundary::values<T>& place) {
      return serve(form<K, Name>(),
                   boundary::evaluation<T>{request.shape, transform.get(), p.weights[i], place});
    });
  }
  std::vector<T> omegas;
  for (const boundary::weight<T>& w : p.weights) omegas.push_back(w.omega);
  // Products have no sweep, and do not come here.
  return serve(form < K,
               Name == boundary::family::product ? boundary::family::trigonometric : Name > (),
               boundary::sweep<T>{{request.shape, transform.get(), first, request.out},
                                  request.count,
                                  omegas,
                                  request.opts});
}

template <std::size_t K, boundary::family Name, real T>
sweep_result<T> serve(form<K, Name> /*known*/, const boundary::planned_sweep<T>& request) {
  const auto& p = static_cast<const plan_data<T>&>(*request.source);
  check_results<T>({request.out.numbers, request.count * p.fast.mix.width(K)}, request.count,
                   request.opts, "weights", p.weights.size());
  if (request.count == 0) return {};
  kept_samples<T> kept;
  sweep_result<T> found{};
  if (p.fast.usable) {
    found = use_nodes<K>(p.fast, request, kept,
                         [&](plan_sums<T, K>& sums, const list_extent& extent, arena* memory) {
                           return delivery<T, K>(p.fast, sums, request.out, extent, request.opts,
                                                 memory)
                               .run(request.refines);
                         });
    if (found.status <= status::limited_by_rounding) return found;
  }
  return go_beyond_nodes<K, Name>(p, request, std::move(kept), found);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
