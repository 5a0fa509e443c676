// Replaces neighbouring panels of a table by wide ones, round after round.
//
// A merge is "slow" if the weight is so slow across it that the moments which it keeps are all that
// counts. Any table can be merged so. Otherwise it must be "smooth": what it leaves is within the
// misfit of the cells, and is added to their error.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <oscil/detail/merge/group_writer.hpp>
#include <oscil/detail/merge/partial_sweep.hpp>
#include <oscil/detail/merge/projection.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What the weight allows.
struct merge_terms {
  /// The highest frequency, and the highest power of x that the weight goes like.
  double top = infinity<double>();
  double power = 0;
  /// A residual below both this height and this mass over the width is negligible.
  double least_height = 0;
  double least_mass = 0;
  /// No other may exceed this share of f.
  double roughest = infinity<double>();
  /// Errors stay in the panels and out of groups, as a filter reads them point by point. That
  /// limits a panel to some 64 cells.
  bool keeps_errors = false;
  /// With that, noise may be smoothed away, and then counts in full.
  bool blurs = false;
};

template <real T, std::size_t K>
class panel_merger {
 public:
  /// It keeps `out` up to date, which starts as the closures of f.
  panel_merger(const piecewise<T, K>& f, const panel_range& table, piecewise<T, K>& out)
      : in_(&f),
        table_(table),
        out_(out),
        own_groups_(f.groups.size()),
        cells_(table.last - table.first) {
    copy_closures<T, K>(f, out);
  }

  /// Whether leaves at a few places are smooth, which tells if the rest is worth trying.
  [[nodiscard]] bool starts_smooth(const merge_terms& terms) {
    terms_ = terms;
    const std::size_t step = (table_.last - table_.first) / tuning::trial_leaves;
    std::size_t rough = 0;
    for (std::size_t first = table_.first; first + step <= table_.last; first += step) {
      std::size_t last = first;
      while (last < first + tuning::leaf_cells && may_merge(last, true)) ++last;
      rough += last > first && !project({first, last}, true, false) ? 1U : 0U;
    }
    biases_.clear();
    return rough <= 1;
  }

  /// A later call must allow all that an earlier one did.
  void merge(const merge_terms& terms) {
    terms_ = terms;
    round(true);
    while (round(false)) {
    }
    regroup();
  }

 private:
  struct state {
    /// What a later step may leave of a merged panel. A cell has none.
    double slack = -1;
    /// It has failed to merge smoothly with its neighbours.
    bool is_rough = false;
    /// The size of f on its lowest part.
    double least_size = infinity<double>();
  };

  [[nodiscard]] state state_of(std::size_t i) const {
    return states_.empty() ? state{} : states_[i];
  }

  [[nodiscard]] bool may_merge(std::size_t i, bool leaves) const {
    const panel<T, K>& p = in_->panels[i];
    return i >= table_.first && i < table_.last && p.decay == decay::quadratic && p.count > 1 &&
           p.count <= (leaves ? 4 : merged_terms) && !(leaves && state_of(i).slack >= 0);
  }

  /// The end of the longest stretch from `first` on, up to `last`, that is slow.
  [[nodiscard]] std::size_t slow_end(std::size_t first, std::size_t last, double lambda) const {
    const double a = in_->panels[first].a;
    const double reach = a + 2 * lambda / (terms_.top + terms_.power / a);
    std::size_t end = first;
    while (a > 0 && end < last && in_->panels[end].b <= reach) ++end;
    return end;
  }

  /// Whether it has merged any.
  bool round(bool leaves) {
    next_ = panel_list<T, K>();
    next_states_.clear();
    const std::size_t size = in_->panels.size();
    for (std::size_t first = 0; first < size;) {
      std::size_t last = first;
      std::size_t terms = 0;
      bool is_rough = false;
      for (; last < size && may_merge(last, leaves) &&
             (leaves ? last - first < tuning::leaf_cells : terms <= 2 * merged_terms - 2);
           ++last) {
        terms += in_->panels[last].count;
        is_rough = is_rough || state_of(last).is_rough;
      }
      first = leaves ? take_leaf(first, last, is_rough) : take_panels(first, last, is_rough);
    }
    table_.last -= size - next_.panels.size();
    static_cast<panel_list<T, K>&>(out_) = std::move(next_);
    std::swap(states_, next_states_);
    in_ = &out_;
    return out_.panels.size() < size;
  }

  // These take some of the panels from `first` to `last`, or else the first, and say where to go
  // on.

  std::size_t take_leaf(std::size_t first, std::size_t last, bool is_rough) {
    const std::size_t slow = slow_end(first, last, tuning::slow_leaf_lambda);
    is_rough = is_rough || (!terms_.blurs && deviation_at(first) > 2 * in_->panels[first].misfit);
    if (last >= first + tuning::least_leaf_cells && (slow == last || !is_rough) &&
        project({first, last}, true, slow == last))
      return last;
    if (slow >= first + tuning::least_leaf_cells && project({first, slow}, true, true)) return slow;
    return keep({first, std::max(last, first + 1)}, is_rough);
  }

  std::size_t take_panels(std::size_t first, std::size_t last, bool is_rough) {
    if (last < first + 2) return keep({first, first + 1}, false);
    const std::size_t slow = slow_end(first, last, tuning::slow_lambda);
    if ((slow == last || !is_rough) && project({first, last}, false, slow == last)) return last;
    if (slow > first + 1 && project({first, slow}, false, true)) return slow;
    // Two wide panels may merge where three or four do not.
    if (!is_rough && last > first + 2 && state_of(first).slack >= 0 &&
        project({first, first + 2}, false, false))
      return first + 2;
    return keep({first, is_rough || state_of(first).slack >= 0 ? first + 1 : last}, true);
  }

  std::size_t keep(const panel_range& r, bool is_rough) {
    for (std::size_t i = r.first; i < r.last; ++i) {
      next_.append(in_->panels[i], in_->legendre(in_->panels[i]));
      if (terms_.blurs && in_ != &out_ && may_merge(i, false))
        next_.panels.back().misfit += static_cast<T>(deviation_at(i) / 2);
      next_states_.push_back(state_of(i));
      next_states_.back().is_rough |= is_rough;
    }
    return r.last;
  }

  /// The standard deviation of the samples around a panel.
  [[nodiscard]] double deviation_at(std::size_t i) const {
    const T& x = in_->panels[i].a;
    const cell_group<T>* const g =
        std::partition_point(out_.groups.begin(), out_.groups.begin() + own_groups_,
                             [&x](const cell_group<T>& other) { return other.b <= x; });
    const bool found =
        g != out_.groups.begin() + own_groups_ && g->a <= x && g->kind != scatter_kind::bias;
    return found ? 2 * g->misfit * sqrt(as_real<double>(g->cells)) : 0;
  }

  /// What some panels come to together.
  struct summary {
    panel<T, K> whole;
    state next{infinity<double>(), false};
    double mean_misfit = 0;
    double largest_misfit = 0;
    std::size_t bandwidth = 0;
    /// Those of the first and the second half of the panels.
    std::array<T, 2> sizes{};
  };

  [[nodiscard]] summary summarise(const panel_range& r) const {
    summary s{in_->panels[r.first]};
    s.whole.b = in_->panels[r.last - 1].b;
    s.whole.at_b = in_->panels[r.last - 1].at_b;
    s.whole.misfit = 0;
    const double inverse = 1 / double{s.whole.h()};
    for (std::size_t i = r.first; i < r.last; ++i) {
      const panel<T, K>& p = in_->panels[i];
      const state own = state_of(i);
      T& size = s.sizes[2 * i < r.first + r.last ? 0 : 1];
      size = std::max(size, p.size);
      s.bandwidth += p.bandwidth;
      s.largest_misfit = std::max<double>(s.largest_misfit, p.misfit);
      if (own.slack >= 0) s.whole.misfit = std::max(s.whole.misfit, p.misfit);
      s.mean_misfit += p.misfit * (p.h() * inverse);
      s.next = {
          std::min(s.next.slack, own.slack >= 0 ? own.slack : tuning::step_allowance * p.misfit),
          s.next.is_rough || own.is_rough, std::min(s.next.least_size, own.least_size)};
    }
    s.whole.size = std::max(s.sizes[0], s.sizes[1]);
    s.next.least_size = std::min<double>({s.next.least_size, s.sizes[0], s.sizes[1]});
    return s;
  }

  /// Whether a merge would spread errors to where f is far smaller, and the weight may be heavy.
  [[nodiscard]] bool smears(const summary& s, bool is_leaf, bool is_slow) const {
    if (terms_.power == 0) return false;
    if (is_leaf && !is_slow && s.largest_misfit > tuning::group_levels * s.mean_misfit) return true;
    // The error of a group falls as that of its first cell does.
    if (is_leaf)
      return s.whole.size > tuning::steepest_leaf * s.next.least_size || s.whole.b > 2 * s.whole.a;
    return s.whole.size > tuning::steepest_merge * s.next.least_size &&
           epsilon<T>() * s.whole.size > s.next.slack;
  }

  /// Appends one panel for a range, if it may.
  bool project(const panel_range& r, bool is_leaf, bool is_slow) {
    summary s = summarise(r);
    if (smears(s, is_leaf, is_slow) || (terms_.keeps_errors && s.bandwidth > 256)) return false;
    if (is_leaf) s.next.slack = tuning::step_allowance * s.mean_misfit;
    const std::span<const panel<T, K>> parts(&in_->panels[r.first], r.last - r.first);
    const double grain = std::max<double>(s.next.slack / merged_terms, epsilon<T>() * s.whole.size);
    std::array<std::array<T, K>, merged_terms> terms{};
    std::array<double, merged_terms> residuals{};
    double dropped = 0;
    s.whole.count = 0;
    for (std::size_t k = 0; k < K; ++k) {
      projection<T, K> fit(*in_, parts, k);
      if (is_leaf) residuals[0] = std::max(fit.fit_leaf(grain), residuals[0]);
      if (!is_leaf) fit.fit(grain, residuals);
      if (!isfinite(residuals[0])) return false;
      fit.finish();
      for (std::size_t n = 0; n < fit.count; ++n) terms[n][k] = static_cast<T>(fit.terms[n][0]);
      s.whole.count = std::max(s.whole.count, static_cast<std::uint8_t>(fit.count));
      dropped = std::max(dropped, fit.dropped);
    }
    s.whole.bandwidth = s.whole.count;
    if (!is_slow && !is_smooth(r, s, is_leaf, residuals)) return false;
    if (is_slow) {
      for (double& residual : residuals)
        residual = std::min(residual, tuning::slow_share * residual + dropped);
    }
    if (terms_.keeps_errors) {
      // The panel's law of decay is that of its cells.
      const double noise = terms_.blurs ? deviation_at(r.first) : 0;
      const double own =
          (is_leaf ? s.mean_misfit : s.largest_misfit) + std::ranges::max(residuals) / 2;
      s.whole.misfit =
          static_cast<T>(std::max({own, noise / 2, double{epsilon<T>() * s.whole.size}}));
      s.whole.bandwidth =
          static_cast<std::uint8_t>(std::clamp<std::size_t>(s.bandwidth, s.whole.count, 255));
      s.next.is_rough = s.next.is_rough || noise > 0;
    } else {
      charge(r, is_leaf, residuals, s);
    }
    next_.append(s.whole, {terms.data(), s.whole.count});
    next_states_.push_back(s.next);
    return true;
  }

  [[nodiscard]] bool is_smooth(const panel_range& r, const summary& s, bool is_leaf,
                               std::span<const double> residuals) const {
    const double negligible = std::min(terms_.least_height, terms_.least_mass / s.whole.h());
    const auto allows = [&](double residual, double allowance, double size) {
      const double rounding = tuning::projection_roundings * epsilon<T>() * size;
      return residual <=
             std::max({std::min(allowance, terms_.roughest * size), rounding, negligible});
    };
    if (is_leaf) {
      const double noise = terms_.blurs ? tuning::noise_allowance * deviation_at(r.first) : 0;
      return allows(residuals[0], tuning::cell_allowance * s.mean_misfit + noise, s.whole.size);
    }
    for (std::size_t i = r.first; i < r.last; ++i) {
      const panel<T, K>& p = in_->panels[i];
      const double slack = state_of(i).slack;
      if (!allows(residuals[i - r.first], slack >= 0 ? slack : tuning::cell_allowance * p.misfit,
                  p.size))
        return false;
    }
    return true;
  }

  /// What is left of cells goes with their own errors into groups. The rest is the new panel's.
  void charge(const panel_range& r, bool is_leaf, std::span<const double> residuals, summary& s) {
    // The integral of a mean residual is that of half of it as a misfit.
    const auto add_bias = [&](const panel<T, K>& p, double misfit, const T& h, std::size_t cells) {
      biases_.push_back({p.a, p.b, static_cast<T>(misfit), h, cells, in_->panels[r.first].bandwidth,
                         decay::quadratic, scatter_kind::bias});
    };
    double left = 0;
    if (is_leaf)
      add_bias(s.whole, s.mean_misfit + residuals[0] / 2, typical_width(r, s), r.last - r.first);
    for (std::size_t i = r.first; i < r.last && !is_leaf; ++i) {
      const panel<T, K>& p = in_->panels[i];
      if (state_of(i).slack >= 0) left = std::max(left, residuals[i - r.first]);
      if (state_of(i).slack < 0) add_bias(p, p.misfit + residuals[i - r.first] / 2, p.h(), 1);
    }
    s.whole.misfit =
        std::max<T>(s.whole.misfit + static_cast<T>(left / 2), epsilon<T>() * s.whole.size);
  }

  /// The half-width of cells that would have the same error at high frequencies.
  [[nodiscard]] T typical_width(const panel_range& r, const summary& s) const {
    const double whole = s.whole.h();
    double decayed = 0;
    for (std::size_t i = r.first; i < r.last; ++i)
      decayed += in_->panels[i].misfit * (whole / in_->panels[i].h());
    const double share = sqrt(s.mean_misfit / decayed);
    return static_cast<T>(whole * (share > 0 ? share : 1 / as_real<double>(r.last - r.first)));
  }

  void regroup() {
    std::ranges::sort(biases_, {}, &cell_group<T>::a);
    out_.groups.resize(own_groups_);
    group_writer<T> writer(out_.groups, cells_);
    for (const cell_group<T>& g : biases_) writer.add(g);
    writer.finish();
    biases_.assign(out_.groups.begin() + own_groups_, out_.groups.end());
  }

  const panel_list<T, K>* in_;
  panel_range table_;
  piecewise<T, K>& out_;
  std::size_t own_groups_;
  std::size_t cells_;
  merge_terms terms_;
  /// Of the panels, or empty while all are cells.
  std::vector<state> states_;
  panel_list<T, K> next_;
  std::vector<state> next_states_;
  std::vector<cell_group<T>> biases_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
