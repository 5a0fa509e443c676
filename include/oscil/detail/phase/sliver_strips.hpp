// A singular end of f at which the phase has a limit.
//
// A sliver is known by its moments. The cubic that has the same first four stands for it while the
// weight is nearly a cubic in x. So each sliver serves up to some frequency, and for higher ones
// gives way to the next level and the next sliver.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/adapt/mesh.hpp>
#include <oscil/detail/phase/strip_store.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class sliver_strips {
 public:
  /// Whether the slivers so far serve all frequencies.
  bool suffice(const singularity<T, K>& end, phase_sampler<T>& phi, const strip_needs<T>& needs) {
    while (fits_.size() < end.slivers.size()) {
      segment<T, 1> s = segment_of(end, fits_.size());
      s.at_a = {phi.at(s.a)};
      s.at_b = {phi.at(s.b)};
      T pole = 0;
      fits_.push_back(phi.fit(s, pole));
    }
    if (order_of(end) > 1) return end.slivers.size() > 1;
    return served_below(end, fits_.size() - 1, needs, 0) > needs.highest;
  }

  /// Adds the slivers, and raises `from` for the cells that they stand in for.
  void add_to(strip_store<T, K>& store, const mesh<T, K>& m, const singularity<T, K>& end,
              const strip_needs<T>& needs, arena_vector<T>& from,
              arena_vector<divergent_end<T>>& out) const {
    const std::size_t count = fits_.size();
    // A wide sliver may be better than all within it, where f is noisy.
    std::vector<T> rival(count, T(0));
    for (std::size_t i = count - 1; i-- > 0;) {
      rival[i] = fixed_error(end, i + 1);
      if (i + 2 < count) rival[i] = std::min(rival[i], rival[i + 1]);
      for (const cell<T, K>& c : m.cells()) {
        if (is_within(c, end, i) && !is_within(c, end, i + 1))
          rival[i] += tuning::misfit_safety * c.h() * c.misfit;
      }
    }
    T served = needs.lowest;
    for (std::size_t i = 0; i < count && served <= needs.highest; ++i) {
      const T below = served_below(end, i, needs, isfinite(rival[i]) ? rival[i] : T(0));
      if (below > served) add(store, end, i, served, below);
      served = std::max(served, below);
      for (std::size_t c = 0; c < from.size(); ++c) {
        if (is_within(m.cells()[c], end, i))
          from[c] = served > needs.highest ? infinity<T>() : served;
      }
    }
    // Beyond what it serves well, the last sliver errs ever more, and at last by all of its mass.
    const std::size_t last = count - 1;
    if (served == 0 && fits_[last]) {
      served = served_below(end, last, needs, 2 * fixed_error(end, last));
      add(store, end, last, 0, served);
    }
    while (served <= needs.highest && served > 0 &&
           truncation(end, last, 4 * served) < mass(end, last)) {
      add(store, end, last, served, 4 * served);
      served *= 4;
    }
    const segment<T, 1> whole = segment_of(end, 0);
    store.add_error(
        served <= needs.highest ? mass(end, last) + fixed_error(end, last) : infinity<T>(),
        {whole.a, whole.b, 0}, served);
    if (order_of(end) > 0 && fits_[last]) {
      const phase_fit<T>& phi = *fits_[last];
      // Where the phase is stationary, the odd part of the weight vanishes to a higher order.
      const bool flat = phi.sum_from(2) * 4 >= phi.sum_from(1) - phi.sum_from(2);
      out.push_back(
          {end.x, end.direction > 0 ? phi.at_a : phi.at_b, order_of(end) < 2 || flat, false});
    }
  }

 private:
  static int order_of(const singularity<T, K>& end) {
    return *std::max_element(end.divergent.begin(), end.divergent.end());
  }

  static segment<T, 1> segment_of(const singularity<T, K>& end, std::size_t i) {
    const T edge = end.x + end.direction * end.slivers[i].width;
    return {std::min(end.x, edge), std::max(end.x, edge), {}, {}};
  }

  static bool is_within(const cell<T, K>& c, const singularity<T, K>& end, std::size_t i) {
    const segment<T, 1> s = segment_of(end, i);
    return s.a <= c.a && c.b <= s.b;
  }

  /// The sum of the errors of the moments from `first` to `last` that exist.
  static T moment_errors(const singularity<T, K>& end, std::size_t i, std::size_t first,
                         std::size_t last) {
    T sum = 0;
    for (std::size_t j = first; j <= last; ++j) {
      T worst = 0;
      for (std::size_t k = 0; k < K; ++k) {
        if (j > 0 || end.divergent[k] == 0) worst = std::max(worst, end.slivers[i].errors[j][k]);
      }
      sum += worst;
    }
    return sum;
  }

  static T fixed_error(const singularity<T, K>& end, std::size_t i) {
    return moment_errors(end, i, 0, 0);
  }

  /// The integrals of |f| and of the cubic's size, together.
  static T mass(const singularity<T, K>& end, std::size_t i) {
    return 4 * (norm(end.slivers[i].moments[0]) + end.slivers[i].mass);
  }

  /// The error that grows with the frequency.
  [[nodiscard]] T truncation(const singularity<T, K>& end, std::size_t i, const T& omega) const {
    if (!fits_[i]) return infinity<T>();
    const phase_fit<T>& phi = *fits_[i];
    const T all = omega * phi.sum_from(1);
    const T bend = omega * phi.sum_from(2);
    const T rest = omega * (phi.sum_from(4) + (phi.is_final ? T(0) : phi.error));
    // The terms of the fourth degree and above, in the exponential of the phase's series.
    const T beyond = rest + bend * bend + all * omega * phi.sum_from(3) + all * all * all * all / 3;
    return scaled_bound(mass(end, i), beyond) +
           scaled_bound<T>(moment_errors(end, i, 1, 3), 2 * all);
  }

  /// The octave from which sliver i errs by more than is negligible, and than `rival`.
  [[nodiscard]] T served_below(const singularity<T, K>& end, std::size_t i,
                               const strip_needs<T>& needs, const T& rival) const {
    if (!fits_[i] || !isfinite(mass(end, i))) return 0;
    const T own = T(tuning::spectrum_margin) / tuning::dear_spectrum_margin *
                  needs.accuracy.relative * end.slivers[i].mass;
    const auto allowed = [&](const T& omega) {
      return std::max({own, rival, needs.negligible(omega)});
    };
    if (!(fixed_error(end, i) <= allowed(needs.lowest))) return 0;
    const T span = fits_[i]->sum_from(1);
    T omega = std::max<T>(2 * needs.highest, smallest_normal<T>());
    if (omega * span > 1) omega = octave_below<T>(1 / span);
    for (int step = 0; step < 2 * bits<T> && omega > needs.lowest; ++step, omega /= 2) {
      if (std::max(fixed_error(end, i), truncation(end, i, omega)) <= allowed(omega)) return omega;
    }
    return 0;
  }

  void add(strip_store<T, K>& store, const singularity<T, K>& end, std::size_t i, const T& from,
           const T& below) const {
    const sliver<T, K>& own = end.slivers[i];
    const segment<T, 1> place = segment_of(end, i);
    panel<T, K> p{};
    p.a = place.a;
    p.b = place.b;
    std::array<std::array<T, K>, 4> cubic;
    for (std::size_t k = 0; k < K; ++k) {
      const auto m = [&](std::size_t j) { return T(own.moments[j][k] / own.width); };
      cubic[0][k] = m(0);
      cubic[1][k] = 3 * end.direction * (2 * m(1) - m(0));
      cubic[2][k] = 5 * (6 * m(2) - 6 * m(1) + m(0));
      cubic[3][k] = 7 * end.direction * (20 * m(3) - 30 * m(2) + 12 * m(1) - m(0));
    }
    strip<T, K> s(p.a, p.b, *fits_[i]);
    s.take_moments({p, cubic});
    store.add_unresolved(
        s, {p.a, p.b, 0},
        {.from = from,
         .below = below,
         .error = {.fixed = fixed_error(end, i),
                   .slope = below > 0 ? T(truncation(end, i, below) / below) : T(0)}});
  }

  /// The phase on each sliver.
  std::vector<std::optional<phase_fit<T>>> fits_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
