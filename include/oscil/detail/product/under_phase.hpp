// The integral of f(x) factor(x) w(phi(x)).
//
// In each stage of the factor, each harmonic adds its phase to that of the weight, and the moduli
// go with f. That makes a few ordinary integrals for phase/, which share the samples of f.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <span>
#include <vector>

#include <oscil/detail/blocks/sample_rows.hpp>
#include <oscil/detail/phase/phase_goal.hpp>
#include <oscil/detail/product/single.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class phased_product_sum {
  using wide = wide_t<T>;

 public:
  phased_product_sum(const boundary::integral<T>& request, const factors<wide>& all)
      : request_(request), weight_(request.w.factors[0]), all_(all), f_(request.f, request.shape) {}

  integrals<T, K> total;
  outcome<T> sampling{.covered = true};
  status shortfall = status::limited_by_rounding;
  /// The sum of the sizes of its parts.
  T parts_size = 0;

  void run(const tolerance<T>& tol) {
    total = {};
    parts_size = 0;
    tolerance_ = tol;
    const auto [low, high] = std::minmax(request_.a, request_.b);
    for (std::size_t stage = all_.stage_at(0); stage <= all_.list().size(); ++stage) {
      const T inner = stage > 0 ? cut(stage - 1) : T(0);
      const T outer = stage < all_.list().size() ? cut(stage) : infinity<T>();
      if (inner == 0) {
        add_stage(stage, std::max<T>(low, -outer), std::min(high, outer));
      } else {
        add_stage(stage, std::max<T>(low, -outer), std::min<T>(high, -inner));
        add_stage(stage, std::max(low, inner), std::min(high, outer));
      }
    }
    sampling.evaluations = f_.size();
  }

 private:
  /// Where factor i takes its polar form. Beyond the caller's reach it need not.
  [[nodiscard]] T cut(std::size_t i) const {
    const auto x = static_cast<T>(all_.list()[i].polar_from * wide(tuning::cut_offset));
    const bool is_unbounded = isinf(request_.a) || isinf(request_.b);
    return is_unbounded && 2 * x > request_.opts.reach ? infinity<T>() : x;
  }

  void add_stage(std::size_t stage, const T& from, const T& to) {
    if (!(from < to)) return;
    stage_ = stage;
    from_ = from;
    to_ = to;
    for (harmonic<wide> h : all_.harmonics(stage)) {
      if (all_.is_complex()) {
        // The sine and the cosine of the phase are then sums of two parts as well.
        if (weight_.use == usage::cis) add_part(h, 1, {1, 0});
        for (T sign = -1; weight_.use != usage::cis && sign < 2; sign += 2)
          add_part(h, sign,
                   weight_.use == usage::g1 ? g_pair<T>{0.5, 0} : g_pair<T>{0, T(-0.5) * sign});
        continue;
      }
      add_part(h, 1, {stage > 0 ? T(0.5) : T(1), 0});
      for (int& sign : h.signs) sign = -sign;
      h.omega = -h.omega;
      h.turn.g2 = -h.turn.g2;
      if (stage > 0) add_part(h, 1, {0.5, 0});
    }
  }

  /// Adds `share` times the integral for one harmonic, and `sign` times the weight's phase.
  void add_part(const harmonic<wide>& h, const T& sign, const g_pair<T>& share) {
    const std::size_t budget = request_.opts.max_evaluations;
    if (f_.size() >= budget) sampling = {std::max(sampling.status, status::out_of_evaluations)};
    if (sampling.failed()) return;
    harmonic_ = h;
    omega_ = sign * weight_.omega;
    const boundary::sampling<T>& whole = request_;
    boundary::sampling<T> part = whole;
    part.f = {this, amplitude, request_.f.shared, request_.f.batched};
    part.phase = {this, phase, false, request_.phase.batched};
    // An infinite range is searched at every scale and a finite one is not, so the part keeps the
    // caller's infinite ends, with nothing beyond its stage.
    const auto [low, high] = std::minmax(request_.a, request_.b);
    part.a = isinf(low) && from_ < 0 ? low : from_;
    part.b = isinf(high) && to_ > 0 ? high : to_;
    std::vector<T> breakpoints;
    std::vector<T> poles;
    const auto is_inside = [this](const T& x) { return from_ < x && x < to_; };
    std::ranges::copy_if(request_.opts.poles, std::back_inserter(poles), is_inside);
    for (const T& x : request_.opts.breakpoints) {
      if (from_ <= x && x <= to_) breakpoints.push_back(x);
    }
    if (part.a != from_) breakpoints.push_back(from_);
    if (part.b != to_) breakpoints.push_back(to_);
    settings<T>& opts = part.opts;
    opts.breakpoints = breakpoints;
    opts.poles = poles;
    opts.rel_tol = tolerance_.relative;
    opts.abs_tol = tolerance_.absolute;
    opts.max_evaluations = budget - f_.size();
    opts.min_evaluations = std::min(opts.min_evaluations, opts.max_evaluations);

    single_weight<T, K> single{{{1, sign * weight_.delta, {usage::cis, false}}}};
    model<T, K> m;
    sample_with_phase(m, part, &single);
    if (m.sampling.status > sampling.status) sampling.where = m.sampling.where;
    sampling = {std::max(sampling.status, m.sampling.status), sampling.where, 0, m.sampling.covered,
                sampling.unexamined || m.sampling.unexamined};
    shortfall = std::max(shortfall, m.template shortfall<trigonometric<T>>());
    add(single.answer,
        add_phases<-1, T>(share, {static_cast<T>(h.turn.g1), static_cast<T>(h.turn.g2)}));
  }

  void add(const integrals<T, K>& part, const g_pair<T>& turn) {
    const auto add_to = [](g_pair<T>& sum, const g_pair<T>& term) {
      sum = {sum.g1 + term.g1, sum.g2 + term.g2};
    };
    T size = 0;
    for (std::size_t k = 0; k < K; ++k) {
      const g_pair<T> value = add_phases<-1>(part.value[k], turn);
      const T own = abs(value.g1) + abs(value.g2);
      const T rounding = tuning::end_term_roundings * epsilon<T>() * own;
      size = std::max(size, own);
      add_to(total.value[k], value);
      add_to(total.error[k], turn_bounds(part.error[k], turn));
      add_to(total.error[k], {rounding, rounding});
      add_to(total.divergence[k], turn_bounds(part.divergence[k], turn));
    }
    parts_size += size;
    if (!isnan(part.where)) total.where = part.where;
  }

  static void amplitude(const void* owner, std::span<const T> xs, const boundary::values<T>& out) {
    const auto& self = *static_cast<const phased_product_sum*>(owner);
    const auto is_inside = [&self](const T& x) { return self.from_ <= x && x <= self.to_; };
    std::vector<T> inside;
    std::ranges::copy_if(xs, std::back_inserter(inside), is_inside);
    self.f_.take(inside);
    for (std::size_t i = 0, n = 0; i < xs.size(); ++i) {
      std::fill_n(out.numbers + i * K, K, T(0));
      if (!is_inside(xs[i])) continue;
      const wide size = self.all_.at(xs[i], self.stage_).amplitude;
      for (std::size_t k = 0; k < K; ++k)
        out.numbers[i * K + k] = static_cast<T>(size * self.f_.found(n)[k]);
      ++n;
    }
  }

  static void phase(const void* owner, std::span<const T> xs, const boundary::values<T>& out) {
    const auto& self = *static_cast<const phased_product_sum*>(owner);
    self.request_.phase.call(self.request_.phase.f, xs, out);
    const harmonic<wide>& h = self.harmonic_;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      wide sum =
          h.omega * xs[i] + (self.omega_ != 0 ? wide(self.omega_ * wide(out.numbers[i])) : wide(0));
      for (std::size_t j = 0; j < self.stage_; ++j)
        sum += h.signs[j] * self.all_.list()[j].polar_at(xs[i]).bend.hi;
      out.numbers[i] = static_cast<T>(sum);
    }
  }

  const boundary::integral<T>& request_;
  boundary::weight<T> weight_;
  const factors<wide>& all_;
  mutable sample_rows<T> f_;
  tolerance<T> tolerance_{};
  // The part in hand.
  std::size_t stage_ = 0;
  T from_ = 0;
  T to_ = 0;
  harmonic<wide> harmonic_;
  T omega_ = 0;
};

template <std::size_t K, real T>
requires(K != any_length) report<T> serve(form<K, boundary::family::product, true> /*known*/,
                                          const boundary::integral<T>& request) {
  const tolerance<T> tol = check_integral(request);
  if (has_bessel_factor(request.w)) require_half_line(std::min(request.a, request.b));
  const factors<wide_t<T>> all(std::span(request.w.factors, request.w.factor_count).subspan(1));
  const mixing mix{request.w.use, request.shape.complex};
  if (!(abs(all.constant) > 0) && request.a != request.b)
    return zero_or_infinite<T>(static_cast<T>(all.constant), {request.out.numbers, mix.width(K)},
                               0);

  phased_product_sum<T, K> sum(request, all);
  const auto run = [&](const T& share) {
    sum.run({tol.relative * share, tol.absolute * share});
    return conclude(sum.total, mix, sum.sampling, tol, request.b < request.a,
                    std::max(sum.sampling.status, sum.shortfall), request.out.numbers);
  };
  const report<T> first = run(1);
  if (first.status == status::converged || first.status >= status::out_of_evaluations) return first;
  // The parts cancel, and each must be the more accurate.
  const T share = mix.size<-1>(sum.total.value) / sum.parts_size;
  return run(std::min<T>(1, share > 0 ? share : T(0)) / tuning::levels_sharing_error);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
