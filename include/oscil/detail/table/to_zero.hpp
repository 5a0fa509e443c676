// Continues a table from the sample nearest to the origin down to x = 0.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/table/table_ends.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// One component as a function of t, which is x over that of the first sample. It is a polynomial,
/// or a power times the exponential of one, through the first few samples.
template <real T>
class origin_law {
 public:
  origin_law() = default;

  /// Takes the law that the next two of its kind bear out best.
  origin_law(const std::vector<T>& ts, const std::vector<T>& ys) : first_(ys[0]) {
    std::vector<T> logs;
    std::vector<T> log_ts;
    for (std::size_t i = 0; i < ts.size() && ys[i] / first_ > 0; ++i) {
      logs.push_back(log(T(ys[i] / first_)));
      log_ts.push_back(log(ts[i]));
    }
    ts_ = ts;
    of_y_ = differences(ys);
    of_log_ = differences(logs);
    of_log_t_ = differences(log_ts);
    T least = infinity<T>();
    law best{false, 1};
    for (const bool is_power : {false, true}) {
      for (std::size_t terms = is_power ? 2 : 1; terms + 2 <= (is_power ? logs.size() : ys.size());
           ++terms) {
        law_ = {is_power, terms};
        T score = 0;
        for (const T& t : {T(0.5), T(0.125), T(1) / 64})
          score += t * doubt(t) / std::max<T>({abs((*this)(t)), abs(first_), smallest_normal<T>()});
        if (score < least) best = law_;
        least = std::min(least, score);
      }
    }
    law_ = best;
  }

  [[nodiscard]] T operator()(const T& t) const { return at(t, law_.terms); }

  [[nodiscard]] T doubt(const T& t) const {
    const T own = (*this)(t);
    return tuning::origin_safety *
           std::max<T>(abs(at(t, law_.terms + 1) - own), abs(at(t, law_.terms + 2) - own));
  }

  /// The doubt in the integral of t^j times the law up to t, over that integral.
  [[nodiscard]] T moment_doubt(const T& t, std::size_t j) const {
    if (!law_.is_power)
      return doubt(t) /
             std::max<T>(abs((*this)(t)), doubt(t) / tuning::origin_safety + smallest_normal<T>());
    const T drift =
        tuning::origin_safety * std::max<T>(abs(power(law_.terms + 1) - power(law_.terms)),
                                            abs(power(law_.terms + 2) - power(law_.terms)));
    const T room = abs(power(law_.terms) + as_real<T>(j + 1));
    return drift < room ? T(expm1(T(drift * abs(log(t)))) + drift / (room - drift)) : infinity<T>();
  }

 private:
  struct law {
    bool is_power;
    std::size_t terms;
  };

  [[nodiscard]] std::vector<T> differences(std::vector<T> values) const {
    for (std::size_t level = 1; level < values.size(); ++level) {
      for (std::size_t i = values.size() - 1; i >= level; --i)
        values[i] = (values[i] - values[i - 1]) / (ts_[i] - ts_[i - level]);
    }
    return values;
  }

  /// It takes the place of the polynomial's last term.
  [[nodiscard]] T power(std::size_t terms) const {
    return of_log_[terms - 1] / of_log_t_[terms - 1];
  }

  [[nodiscard]] T at(const T& t, std::size_t terms) const {
    const T p = law_.is_power ? power(terms) : T(0);
    T sum = 0;
    for (std::size_t n = law_.is_power ? terms - 1 : terms; n-- > 0;)
      sum = sum * (t - ts_[n]) + (law_.is_power ? T(of_log_[n] - p * of_log_t_[n]) : of_y_[n]);
    return law_.is_power ? T(first_ * exp(sum) * pow(t, p)) : sum;
  }

  T first_ = 0;
  std::vector<T> ts_;
  /// Newton's divided differences.
  std::vector<T> of_y_;
  std::vector<T> of_log_;
  std::vector<T> of_log_t_;
  law law_{};
};

/// From the end on one side of a run.
template <real T, std::size_t K>
std::array<origin_law<T>, K> fit_origin(const table_part<T, K>& run, std::size_t side) {
  if (run.size() < 4)
    fail("table_end::to_zero needs four samples before any step, but there are ", run.size());
  const auto t = [&](std::size_t i) -> T {
    return run.xs[run.from_end(side, i)] / run.xs[run.from_end(side, 0)];
  };
  const std::size_t count = std::min(run.size(), tuning::origin_samples);
  const T step =
      std::min<T>(T(tuning::origin_step), (t(run.size() - 1) - 1) / as_real<T>(count - 1));
  std::vector<T> ts;
  std::array<std::vector<T>, K> ys;
  for (std::size_t i = 0; ts.size() < count; ++i) {
    if (t(i) < 1 + step * as_real<T>(ts.size()) && i + count < run.size() + ts.size()) continue;
    ts.push_back(t(i));
    for (std::size_t k = 0; k < K; ++k) ys[k].push_back(run.ys[run.from_end(side, i)][k]);
  }
  std::array<origin_law<T>, K> laws;
  for (std::size_t k = 0; k < K; ++k) laws[k] = origin_law<T>(ts, ys[k]);
  return laws;
}

/// The panels and closures between 0 and the end on one side of a run, which must face the origin.
template <real T, std::size_t K>
piecewise<T, K> continued_to_zero(const table_part<T, K>& run, std::size_t side) {
  const T& end = run.xs[run.from_end(side, 0)];
  if (end == 0) return piecewise<T, K>();
  if ((end < 0) == (side == 0))
    fail(side == 0 ? "lower" : "upper", " is table_end::to_zero, but that end is x = ", end,
         ", beyond 0");
  const std::array<origin_law<T>, K> laws = fit_origin(run, side);
  const std::array<T, K>& first = run.ys[run.from_end(side, 0)];
  piecewise<T, K> f = sample_beyond<T, K>(end, T(0), [&](const T& x) {
    std::array<T, K> value = first;
    for (std::size_t k = 0; k < K && x != end; ++k) value[k] = laws[k](x / end);
    return value;
  });
  const auto doubt = [&](const T& x) {
    T most = 0;
    // A power that is zero but for rounding leaves a panel that reaches the origin.
    const T t = x == 0 ? epsilon<T>() : T(x / end);
    for (const origin_law<T>& law : laws) most = std::max(most, law.doubt(t));
    return most;
  };
  // A group counts also where a sliver stands in for its panel.
  for (const panel<T, K>& p : f.panels) {
    const T most = std::max({doubt(p.a), doubt(p.a + p.h()), doubt(p.b)});
    f.groups.push_back({p.a, p.b, most / 2, p.h(), 1, 1, decay::linear, scatter_kind::bias});
  }
  for (singularity<T, K>& origin : f.singularities) {
    for (sliver<T, K>& s : origin.slivers) {
      for (std::size_t j = 0; j < sliver_moments<T>; ++j) {
        for (std::size_t k = 0; k < K; ++k)
          s.errors[j][k] +=
              scaled_bound<T>(laws[k].moment_doubt(s.width / abs(end), j), abs(s.moments[j][k]));
      }
    }
  }
  for (origin_levels<T, K>& levels : f.origins) {
    for (panel<T, K>& p : levels.panels) p.misfit += std::max(doubt(p.a), doubt(p.b));
  }
  return f;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
