// The share of many panels at one point, in a time that grows as the logarithm of their number.
//
// Neighbouring panels form "clusters" in a binary tree. With t in [-1, 1] across a cluster and y at
// z outside it, 1 / (z - t) is a series in u^n T_n(t), where u = z - sqrt(z^2 - 1). So from afar a
// cluster is known by the integrals of f T_n.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <oscil/detail/hilbert/point_sum.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T, std::size_t K>
class cluster_tree {
 public:
  /// The list must outlive the tree.
  explicit cluster_tree(const panel_list<T, K>& list) : list_(list) {
    std::vector<row> rows(2);
    if (!list.panels.empty()) build({0, list.panels.size()}, rows.data());
  }

  /// Adds the panels of a range.
  void add(const T& y, const panel_range& r, point_sum<T, K>& sum) const {
    if (r.first < r.last) visit(0, y, r, sum);
  }

 private:
  /// A quarter of them is an even number.
  static constexpr std::size_t terms =
      ((bits<T> + 2) * tuning::cluster_terms_per_100_bits / 100 + 7) / 8 * 8;
  using row = std::array<T, terms + 1>;

  /// 2 t B_m = up[m] B_(m+1) + down[m] B_(m-1), for Chebyshev's or Legendre's polynomials.
  struct basis {
    explicit basis(bool legendre) {
      for (std::size_t m = 0; m <= terms; ++m) {
        down[m] = legendre ? T(as_real<T>(2 * m) / as_real<T>(2 * m + 1)) : T(m > 0);
        up[m] = 2 - down[m];
      }
    }
    row up;
    row down;
  };

  struct cluster : panel_range {
    T a;
    T b;
    /// The errors of its panels as two masses at its ends, which give more than they do.
    std::array<T, 2> errors;
    /// Its second half, or zero. The first follows it.
    std::size_t second;
  };

  /// Where a part lies in a cluster.
  struct placement {
    placement(const T& a, const T& b, const cluster& whole)
        : scale(half_width(a, b) / half_width(whole.a, whole.b)),
          centre((half_width(whole.a, a) - half_width(b, whole.b)) / half_width(whole.a, whole.b)) {
    }
    T scale;
    T centre;
  };

  std::size_t build(const panel_range& r, row* rows) {
    const std::size_t index = clusters_.size();
    cluster c{r, infinity<T>(), -infinity<T>(), {0, 0}, 0};
    clusters_.push_back(c);
    moments_.resize(moments_.size() + terms * K);
    std::size_t count = 0;
    for (std::size_t i = r.first; i < r.last && count <= tuning::leaf_coefficients; ++i) {
      count += list_.panels[i].count;
      c.a = std::min(c.a, list_.panels[i].a);
      c.b = std::max(c.b, list_.panels[i].b);
    }
    if (count > tuning::leaf_coefficients && r.last - r.first > 1) {
      const std::size_t middle = (r.first + r.last) / 2;
      build({r.first, middle}, rows);
      c.second = build({middle, r.last}, rows);
      c.a = std::min(clusters_[index + 1].a, clusters_[c.second].a);
      c.b = std::max(clusters_[index + 1].b, clusters_[c.second].b);
      for (const std::size_t half : {index + 1, c.second}) gather_half(half, index, c, rows);
    } else {
      for (std::size_t i = r.first; i < r.last; ++i) gather_panel(list_.panels[i], index, c, rows);
    }
    clusters_[index] = c;
    return index;
  }

  static void gather_errors(const std::array<T, 2>& errors, const placement& at, cluster& c) {
    for (std::size_t end = 0; end < 2; ++end) {
      const T t =
          std::clamp<T>(end == 0 ? T(at.centre - at.scale) : T(at.centre + at.scale), -1, 1);
      c.errors[0] += scaled_bound<T>(errors[end], at.scale * (1 - t) / 2);
      c.errors[1] += scaled_bound<T>(errors[end], at.scale * (1 + t) / 2);
    }
  }

  /// Adds a part to the moments of its cluster. rows[0] has its own integrals of f B_m, which are
  /// zero from m = count on. The recurrence of T_n leads from those to the integrals of f B_m T_n.
  static void gather(const basis& b, std::size_t count, const placement& at, row* rows,
                     T* moments) {
    T* now = rows[0].data();
    T* before = rows[1].data();
    std::fill(now + count, now + terms + 1, T(0));
    rows[1].fill(0);
    for (std::size_t n = 0; n < terms; ++n) {
      moments[n] += at.scale * now[0];
      const T scale = n == 0 ? T(at.scale / 2) : at.scale;
      const T centre = n == 0 ? at.centre : T(2 * at.centre);
      T below = 0;
      for (std::size_t m = 0, last = std::min(count + n + 1, terms - n - 1); m < last; ++m) {
        before[m] =
            scale * (b.up[m] * now[m + 1] + b.down[m] * below) + (centre * now[m] - before[m]);
        below = now[m];
      }
      std::swap(now, before);
    }
  }

  void gather_panel(const panel<T, K>& p, std::size_t index, cluster& c, row* rows) {
    static const basis legendre(true);
    const placement at(p.a, p.b, c);
    const T error = mean_misfit(p) + tuning::cauchy_roundings * epsilon<T>() * p.size;
    gather_errors({error, error}, at, c);
    const std::size_t count = std::min<std::size_t>(p.count, terms);
    for (std::size_t k = 0; k < K; ++k) {
      for (std::size_t m = 0; m < count; ++m)
        rows[0][m] = 2 * list_.legendre(p)[m][k] / as_real<T>(2 * m + 1);
      gather(legendre, count, at, rows, &moments_[(index * K + k) * terms]);
    }
  }

  void gather_half(std::size_t half, std::size_t index, cluster& c, row* rows) {
    static const basis chebyshev(false);
    const placement at(clusters_[half].a, clusters_[half].b, c);
    gather_errors(clusters_[half].errors, at, c);
    for (std::size_t k = 0; k < K; ++k) {
      std::copy_n(&moments_[(half * K + k) * terms], terms, rows[0].begin());
      gather(chebyshev, terms, at, rows, &moments_[(index * K + k) * terms]);
    }
  }

  void visit(std::size_t index, const T& y, const panel_range& r, point_sum<T, K>& sum) const {
    const cluster& c = clusters_[index];
    if (c.last <= r.first || r.last <= c.first) return;
    const T h = half_width(c.a, c.b);
    const T offset = half_width(c.a, y) + half_width(c.b, y);
    if (r.first <= c.first && c.last <= r.last && abs(offset) > T(tuning::cluster_distance) * h) {
      add_series(index, h / offset, sum);
    } else if (c.second > 0) {
      visit(index + 1, y, r, sum);
      visit(c.second, y, r, sum);
    } else {
      for (std::size_t i = std::max(c.first, r.first); i < std::min(c.last, r.last); ++i)
        add_panel(i, y, sum);
    }
  }

  /// Where w is 1 / z.
  void add_series(std::size_t index, const T& w, point_sum<T, K>& sum) const {
    const T square = (1 - w) * (1 + w);
    const T root = sqrt(square);
    const T u = w / (1 + root);
    std::size_t count = abs(w) * tuning::half_terms_distance > 1 ? terms : terms / 2;
    if (abs(w) * tuning::quarter_terms_distance <= 1) count = terms / 4;
    for (std::size_t k = 0; k < K; ++k) {
      const T* const moments = &moments_[(index * K + k) * terms];
      T odd = 0;
      T even = 0;
      for (std::size_t n = count; n > 0; n -= 2) {
        odd = moments[n - 1] + u * u * odd;
        even = moments[n - 2] + u * u * even;
      }
      sum.value[k] += w / root * (2 * (even + u * odd) - moments[0]);
      if (abs(w) < smallest_normal<T>()) sum.error += 4 * abs(even) * smallest_normal<T>();
    }
    const std::array<T, 2>& errors = clusters_[index].errors;
    sum.error += abs(w) / square * (errors[0] * (1 - w) + errors[1] * (1 + w));
  }

  void add_panel(std::size_t i, const T& y, point_sum<T, K>& sum) const {
    const panel<T, K>& p = list_.panels[i];
    const bool at_a = y - p.a < p.b - y;
    T joined = 0;
    // A panel that is there for its error alone may lie between two neighbours.
    for (std::size_t step = 1; step <= 2 && joined == 0; ++step) {
      const std::size_t j = at_a ? i - step : i + step;
      if (j >= list_.panels.size()) break;
      const panel<T, K>& q = list_.panels[j];
      if ((at_a ? q.b == p.a : q.a == p.b) &&
          (p.size == 0 || (at_a ? q.at_b == p.at_a : q.at_a == p.at_b)))
        joined = q.b - q.a;
    }
    sum.add_panel(y, p, list_.legendre(p), joined);
    if (p.a <= y && y <= p.b && holds_jump(i)) sum.diverges = true;
  }

  /// Whether a panel stands for a jump somewhere in it: the step of a table, or what bisection has
  /// left around a jump that no break point names.
  [[nodiscard]] bool holds_jump(std::size_t i) const {
    const panel<T, K>& p = list_.panels[i];
    const T rise = distance(p.at_a, p.at_b);
    if (p.decay > decay::linear || rise > tuning::pointwise_misfit * p.misfit) return false;
    // What the slopes of its neighbours would make of its rise.
    T around = 0;
    T widest = 0;
    const std::size_t last = std::min(i + 3, list_.panels.size());
    for (std::size_t j = i - std::min<std::size_t>(i, 2); j < last; ++j) {
      const panel<T, K>& q = list_.panels[j];
      if (j != i)
        around = std::max<T>(around, distance(q.at_a, q.at_b) * std::min<T>(1, p.h() / q.h()));
      widest = std::max(widest, q.h());
    }
    if (!(rise > sqrt(epsilon<T>()) * p.size)) return false;
    if (p.decay == decay::linear) return p.count == 2 && p.h() * tuning::jump_narrowness <= widest;
    const T length = std::max<T>(abs(p.a), half_width(clusters_[0].a, clusters_[0].b));
    return rise > tuning::jump_steepness * around &&
           p.h() <= std::max<T>(T(tuning::bisected_share), max_degree<T> * epsilon<T>()) * length;
  }

  const panel_list<T, K>& list_;
  std::vector<cluster> clusters_;
  /// By cluster, component and degree.
  std::vector<T> moments_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
