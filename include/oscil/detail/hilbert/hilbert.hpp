// hilbert/: principal values of a model at many points.
//
// A sweep sets out[i] to the integral of f(x) / (ys[i] - x), over pi. Each result depends on
// neither the other points nor the number of threads.
//
//   point_sum.hpp   the sum at one point, with its error, and the exact share of a panel
//   tree.hpp        the share of all panels, where the distant ones count in clusters
//   closures.hpp    that of slivers, tails, poles and waves
//   power_law.hpp   f where the panels have stopped short of an open end
//   groups.hpp      the errors of a table that no panel carries
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/hilbert/closures.hpp>
#include <oscil/detail/hilbert/groups.hpp>
#include <oscil/detail/sweep/sweep_job.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the points of one sweep share. It refers to f.
template <real T, std::size_t K>
class cauchy_integral {
 public:
  explicit cauchy_integral(const piecewise<T, K>& f) : f_(f), tree_(f) {
    for (const singularity<T, K>& end : f.singularities) slivers_.emplace_back(f, tree_, end);
    for (std::size_t side = 0; side < 2; ++side) {
      if (f.tails[side].present) tails_.emplace_back(f, tree_, side);
      if (f.waves[side]) waves_.emplace_back(*f.waves[side], side);
    }
  }

  [[nodiscard]] point_sum<T, K> at(const T& y) const {
    point_sum<T, K> sum;
    std::size_t next = 0;
    for (const cauchy_sliver<T, K>& s : slivers_) {
      const panel_range covered = s.add(y, sum);
      tree_.add(y, {next, covered.first}, sum);
      next = covered.last;
    }
    tree_.add(y, {next, f_.panels.size()}, sum);
    for (const cauchy_tail<T, K>& t : tails_) t.add(y, sum);
    for (const pole<T, K>& p : f_.poles) add_cauchy_pole(p, y, sum);
    for (const cauchy_wave<T, K>& wave : waves_) wave.add(y, sum);
    sum.error += cauchy_error(f_.groups, y);
    sum.diverges = sum.diverges || norm(sum.jump) > sum.slack;
    sum.error += tuning::unseen_heights * norm(sum.jump);
    return sum;
  }

 private:
  const piecewise<T, K>& f_;
  cluster_tree<T, K> tree_;
  std::vector<cauchy_sliver<T, K>> slivers_;
  std::vector<cauchy_tail<T, K>> tails_;
  std::vector<cauchy_wave<T, K>> waves_;
};

/// Writes the result for a sum.
template <real T, std::size_t K>
report<T> conclude_point(const point_sum<T, K>& sum, const model<T, K>& m, bool complex,
                         std::span<T> value) {
  if (m.sampling.failed()) return valueless(value, m.sampling.status, 0);
  if (sum.diverges) return valueless(value, status::divergent, 0);
  static const T share = 1 / pi<T>();
  for (std::size_t k = 0; k < K; ++k) value[k] = (m.reversed ? -share : share) * sum.value[k];
  T error = share * (sum.error + epsilon<T>() * norm(sum.value));
  if (complex) error *= sqrt(T(2));
  if (norm(sum.value) > 0 && error < flushed_terms * smallest_normal<T>())
    error = above_underflow<T>(error + flushed_terms * epsilon<T>() * smallest_normal<T>(), 1);
  if (m.sampling.unexamined) error = infinity<T>();
  const bool coarse = m.coarse || !(2 * sum.unseen < sum.error);
  return with_status<T>(value, complex, error, 0, m.tolerance,
                        std::max(m.sampling.status, coarse ? status::limited_by_resolution
                                                           : status::limited_by_rounding));
}

template <std::size_t K, real T>
requires(K != any_length) sweep_result<T> serve(form<K> /*known*/,
                                                const boundary::hilbert_sweep<T>& request) {
  const std::span<const T> ys = request.ys;
  check_sweep<T>({request.out.numbers, request.count * K}, request.count, request.opts, "ys", ys);
  for (std::size_t i = 0; i < ys.size(); ++i) {
    if (!isfinite(ys[i])) fail("ys[", i, "] must be finite, but is ", ys[i]);
  }
  const auto& m = static_cast<const model<T, K>&>(*request.source);
  owned<cauchy_integral<T, K>> f;
  if (!m.sampling.failed() && !ys.empty()) f = owned(new cauchy_integral<T, K>(m.pieces));
  return share_work<T>(ys.size(), request.opts.threads, [&](const stretches& work) {
    sweep_result<T> summary{};
    work.drain([&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        const report<T> r =
            conclude_point<T, K>(f ? f->at(ys[i]) : point_sum<T, K>(), m, request.shape.complex,
                                 {request.out.numbers + i * K, K});
        record_result(request.opts, i, r, summary);
      }
    });
    return summary;
  });
}

}  // namespace oscil::inline OSCIL_TARGET::detail
