// What slivers, tails, poles and waves add to the principal value at a point.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include <oscil/detail/hilbert/power_law.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class cauchy_sliver {
 public:
  cauchy_sliver(const piecewise<T, K>& f, const cluster_tree<T, K>& tree,
                const singularity<T, K>& end)
      : end_(end) {
    const std::size_t start = f.first_from(end.x);
    panel_range covered{start, start};
    T saved = 0;
    T least = infinity<T>();
    for (std::size_t i = end.slivers.size(); i-- > 0;) {
      const T edge = end.x + end.direction * end.slivers[i].width;
      const auto save = [&](const panel<T, K>& p) { saved += mean_misfit(p) * (p.b - p.a); };
      while (end.direction > 0 && covered.last < f.panels.size() && f.panels[covered.last].a < edge)
        save(f.panels[covered.last++]);
      while (end.direction < 0 && covered.first > 0 && f.panels[covered.first - 1].b > edge)
        save(f.panels[--covered.first]);
      // A wider sliver is of use only if it is better from afar.
      const T error = norm(end.slivers[i].errors[0]) - saved;
      if (choices_.empty() || error < least) choices_.push_back({&end.slivers[i], covered, saved});
      least = std::min(least, error);
    }
    const sliver<T, K>& last = end.slivers.back();
    const std::size_t beside = end.direction > 0 ? start : start - 1;
    if (beside >= f.panels.size() || end.divergent != std::array<int, K>{}) return;
    law_.emplace(f, tree, beside, end.direction > 0 ? f.panels[beside].a : f.panels[beside].b,
                 end.x, &last, norm(last.errors[0]) / last.width);
  }

  /// Gives the panels that it has stood in for.
  panel_range add(const T& y, point_sum<T, K>& sum) const {
    if (end_.divergent != std::array<int, K>{}) sum.diverges = true;
    const T offset = end_.direction * (y - end_.x);
    const choice* best = nullptr;
    T error = infinity<T>();
    for (const choice& c : choices_) {
      if (2 * c.part->width > abs(offset)) break;
      const T own = error_of(*c.part, abs(c.part->width / offset));
      if (best != nullptr && !(own - c.saved < error - best->saved)) continue;
      best = &c;
      error = own;
    }
    // Nearby, the higher moments count, which are known only roughly.
    if (best != nullptr && law_ && error > 2 * error_of(*best->part, 0)) {
      point_sum<T, K> trial;
      law_->add(y, trial);
      if (trial.error * abs(offset) < error - best->saved) best = nullptr;
    }
    if (best == nullptr) {
      if (law_) law_->add(y, sum);
      if (!law_) sum.add_unseen(infinity<T>());
      return choices_[0].covered;
    }
    for (std::size_t k = 0; k < K; ++k) {
      T series = 0;
      for (std::size_t j = sliver_moments<T>; j-- > 0;)
        series = best->part->moments[j][k] + series * (best->part->width / offset);
      sum.value[k] += series / (y - end_.x);
    }
    sum.error += error / abs(offset);
    return best->covered;
  }

 private:
  struct choice {
    const sliver<T, K>* part;
    panel_range covered;
    /// The integral of their misfits.
    T saved;
  };

  /// The terms that are left out fall by half each, or faster.
  static T error_of(const sliver<T, K>& s, const T& ratio) {
    T error = 2 * s.mass;
    for (std::size_t j = sliver_moments<T>; j-- > 0;)
      error = norm(s.errors[j]) + scaled_bound(error, ratio);
    return error + tuning::cauchy_roundings * epsilon<T>() * norm(s.moments[0]);
  }

  const singularity<T, K>& end_;
  /// From narrow to wide.
  std::vector<choice> choices_;
  std::optional<power_law<T, K>> law_;
};

template <real T, std::size_t K>
class cauchy_tail {
 public:
  cauchy_tail(const piecewise<T, K>& f, const cluster_tree<T, K>& tree, std::size_t side)
      : tail_(f.tails[side]), direction_(side == 0 ? -1 : 1) {
    const std::size_t i = side == 0 ? 0 : f.panels.size() - 1;
    edge_ = side == 0 ? f.panels[i].a : f.panels[i].b;
    at_edge_ = side == 0 ? f.panels[i].at_a : f.panels[i].at_b;
    if (tail_.faded || tail_.rate > 0 || !tail_.decays) return;
    // The probes ahead may have seen f rise again.
    law_.emplace(f, tree, i, edge_, tail_.origin, nullptr,
                 std::max<T>(0, tail_.height - f.panels[i].size));
  }

  void add(const T& y, point_sum<T, K>& sum) const {
    const T gap = direction_ * (edge_ - y);
    if (!tail_.decays) {
      sum.diverges = true;
    } else if (law_) {
      law_->add(y, sum);
      sum.add_unseen(tail_.rough_mass / std::max<T>(abs(gap), abs(edge_ - tail_.origin)));
    } else {
      const T height = std::max(tail_.height, norm(at_edge_));
      const T anywhere = tuning::unseen_heights * height;
      sum.add_unseen(gap > 0 ? std::min<T>(anywhere, tail_.mass / gap) : anywhere);
      if (gap == 0) sum.slack += height;
    }
  }

 private:
  const tail<T, K>& tail_;
  T direction_;
  T edge_;
  std::array<T, K> at_edge_;
  std::optional<power_law<T, K>> law_;
};

/// 1 / ((x - p) (y - x)) is the sum of its factors over y - p, and the first has no integral.
template <real T, std::size_t K>
void add_cauchy_pole(const pole<T, K>& p, const T& y, point_sum<T, K>& sum) {
  const panel<T, K>& rest = p.rest.panels[0];
  const T offset = y - p.x;
  if (abs(offset) <= p.shift) sum.diverges = true;
  sum.add_panel(y, rest, p.rest.legendre(rest), 0);
  const T whole =
      2 * abs(offset) < p.radius
          ? T(log1p(T(2 * offset / (p.radius - offset))))
          : T(sum.logarithm(y, rest.a, rest.b) - log(T((p.x - rest.a) / (rest.b - p.x))));
  std::array<T, K> at;
  for (std::size_t k = 0; k < K; ++k) {
    at[k] = p.residue[k] / offset;
    sum.value[k] += at[k] * whole;
  }
  const T doubt = p.residue_error +
                  norm(p.residue) * (tuning::cauchy_roundings * epsilon<T>() + p.shift / p.radius);
  sum.error += doubt * (abs(whole / offset) + 2 / std::max<T>(abs(offset), p.radius));
  if (y == rest.a || y == rest.b) sum.meet(at, y == rest.a ? -1 : 1, doubt / p.radius);
}

/// The shells of a wave vanish once they are far from y, but for a part that does not oscillate.
/// That makes a geometric series of them.
template <real T, std::size_t K>
class cauchy_wave {
 public:
  cauchy_wave(const wavy_tail<T, K>& wave, std::size_t side)
      : wave_(wave), direction_(side == 0 ? -1 : 1), falling_(wave.falling), rising_(wave.rising) {}

  void add(const T& y, point_sum<T, K>& sum) const {
    const std::size_t count = wave_.octaves.size();
    if (count == 0) return sum.add_unseen(infinity<T>());
    if (!wave_.decays && !wave_.damped && wave_.growth > 1 - T(tuning::growth_margin))
      sum.diverges = true;
    // Shell j begins with octave j - 1.
    std::size_t first = count;
    while (first > 1 && count - first < tuning::cauchy_shells &&
           direction_ * (wave_.octaves[first - 2].start - y) > wave_.octaves[first - 2].width / 4)
      --first;
    falling_.add(y, {0, start_of(first)}, sum);
    rising_.add(y, {0, start_of(wave_.ends && first == count ? count : first - 1)}, sum);
    // The windows meet only to their misfit.
    if (direction_ * (y - wave_.octaves[0].start) > 0) sum.slack = infinity<T>();
    if (wave_.ends) {
      falling_.add(y, {start_of(first), start_of(count)}, sum);
      if (first < count) rising_.add(y, {start_of(first - 1), start_of(count)}, sum);
      const wavy_octave<T>& last = wave_.octaves.back();
      return sum.add_unseen(wave_.cut_off / std::max<T>(abs(y - last.start), last.width));
    }
    add_shells(y, first, sum);
  }

 private:
  [[nodiscard]] std::size_t start_of(std::size_t octave) const {
    return octave == 0 ? 0 : wave_.octaves[octave - 1].end;
  }

  /// Those from `first` on, which lie beyond y, and all that would follow them.
  void add_shells(const T& y, std::size_t first, point_sum<T, K>& sum) const {
    const std::size_t count = wave_.octaves.size() - first;
    std::array<std::array<T, tuning::cauchy_shells>, K> terms;
    T noise = 0;
    for (std::size_t j = 0; j < count; ++j) {
      point_sum<T, K> shell;
      rising_.add(y, {start_of(first + j - 1), start_of(first + j)}, shell);
      falling_.add(y, {start_of(first + j), start_of(first + j + 1)}, shell);
      for (std::size_t k = 0; k < K; ++k) sum.value[k] += terms[k][j] = shell.value[k];
      sum.error += noise = shell.error;
    }
    const wavy_octave<T>& last = wave_.octaves.back();
    if (count < tuning::least_cauchy_shells || !last.far_enough)
      return sum.add_unseen(wave_.decays && last.far_enough
                                ? T(tuning::unseen_heights * last.height)
                                : infinity<T>());
    T error = 0;
    for (std::size_t k = 0; k < K; ++k) {
      remainder<T> rest{0, tuning::vanishing_shell * noise, 0};
      if (abs(terms[k][count - 1]) > rest.error) rest = extrapolate<T>({terms[k].data(), count});
      if (isfinite(rest.error)) sum.value[k] += rest.value;
      error = std::max<T>(error, rest.error + rest.sensitivity * noise);
    }
    sum.add_unseen(error);
  }

  const wavy_tail<T, K>& wave_;
  T direction_;
  cluster_tree<T, K> falling_;
  cluster_tree<T, K> rising_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
