// A closure is whatever stands for f where no panel does, or decides which panels count: a sliver,
// a tail, a wave, a pole, the strips and ends of a phase, or the errors of groups of cells.
//
// Each kind has one function, close(data, breakdown), that says what it comes to at some
// frequencies. Every consumer then reads the same two lists: the panels that count, and the
// `closure`s. A weight that is not integrable by itself adds one by close_weight(breakdown).
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <oscil/detail/core/vector.hpp>
#include <oscil/detail/family/family.hpp>
#include <oscil/detail/piecewise/sum.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The addition theorem for bounds.
template <real T>
g_pair<T> turn_bounds(const g_pair<T>& bound, const g_pair<T>& g) {
  return {scaled_bound<T>(bound.g1, abs(g.g1)) + scaled_bound<T>(bound.g2, abs(g.g2)),
          scaled_bound<T>(bound.g1, abs(g.g2)) + scaled_bound<T>(bound.g2, abs(g.g1))};
}

/// The values of a scaled weight times something that is relative to its size.
template <addition_family Family, real T>
g_pair<T> unscaled(const g_pair<T>& g, const scaled_weight<T>& size) {
  return {Family::unscale(g.g1, 1, size.exponent), Family::unscale(g.g2, 1, size.exponent)};
}

template <real T, std::size_t K>
struct closure_set;

template <real T, std::size_t K>
struct sliver;

/// How a closure enters a band of frequencies.
enum class closure_form : std::uint8_t {
  error_only,  ///< Its value is zero but at omega = 0, and the band's edges bound its error.
  series,      ///< It is known by moments, and so is a power series in omega.
  singly,      ///< It must be worked out for each frequency.
};

template <weight_family Family, std::size_t K, real T = typename Family::real_type>
struct closure {
  static constexpr auto no_end = static_cast<std::size_t>(-1);

  closure_form form;
  /// The x at which the integral diverges, if it does.
  T place;
  /// What it adds at any of the frequencies that it was made for.
  small_function<closure_share<T, K>, const Family&> share;
  /// The open end that could be advanced to reduce its error: the singular ones count from 0, and
  /// the two sides follow.
  std::size_t end = no_end;
  /// For a series, the moments about `place`, and +1 or -1 for the side on which they lie.
  const sliver<T, K>* moments = nullptr;
  T direction = 0;
};

/// An error that a panel has beside that of its misfit: fixed + min(slope |omega|, cap).
template <real T>
struct added_error {
  T fixed = 0;
  T slope = 0;
  T cap = infinity<T>();
};

template <weight_family Family, real T, std::size_t K>
inline g_pair<T> error_of_panel(const panel<T, K>& p, const added_error<T>* added,
                                const Family& w) {
  const g_pair<T> own = w.panel_error(p);
  if (added == nullptr) return own;
  const g_pair<T> fixed = w.for_both(added->fixed, p);
  const T growing = std::min(scaled_bound<T>(added->slope, abs(w.omega)), added->cap);
  return {own.g1 + fixed.g1 + growing, own.g2 + fixed.g2 + growing};
}

/// Neighbouring panels that count. `ends` concerns the first and the last.
template <real T>
struct panel_run : panel_range {
  included_ends ends;
  const added_error<T>* added;
};

/// What closures keep from one breakdown to the next, as it is dear: the shells of the two waves,
/// and whatever a family's own slivers need.
template <weight_family Family, real T, std::size_t K>
class shell_series;

template <weight_family Family, std::size_t K>
struct sliver_memory {};

/// What a piecewise function comes to at the frequencies from that of `slowest` to that of
/// `fastest`. The function may grow between two of them.
template <weight_family Family, real T, std::size_t K>
class breakdown {
 public:
  breakdown(const Family& w, arena* memory)
      : slowest(w), fastest(w), closures(memory), runs_(memory) {}
  breakdown(const breakdown&) = delete;
  breakdown& operator=(const breakdown&) = delete;

  Family slowest;
  Family fastest;
  /// If set, what panel i would add to the error, for those who know better than its misfit says.
  small_function<T, std::size_t> cost_of_panel;

  const closure_set<T, K>* f = nullptr;
  arena_vector<closure<Family, K>> closures;
  /// If not, each frequency must be integrated by itself.
  bool suits_bands = true;
  /// The errors of the levels that each tail has taken over.
  std::array<T, 2> skipped{};
  std::array<shell_series<Family, T, K>, 2> shells;
  sliver_memory<Family, K> slivers;

  template <class Piecewise>
  void make(const Piecewise& function) {
    f = &function;
    panels_ = function.panels.data();
    panel_count_ = function.panels.size();
    panel_at_ = [](const void* all, std::size_t i) -> const panel<T, K>& {
      return static_cast<const typename Piecewise::panel_type*>(all)[i];
    };
    close_all();
  }

  // The panels of the function, whose own type may be derived from `panel`.
  [[nodiscard]] std::size_t panel_count() const { return panel_count_; }
  [[nodiscard]] const panel<T, K>& panel_at(std::size_t i) const { return panel_at_(panels_, i); }

  /// Calls visit(i, ends, added) for the panels that count, in the order of the list.
  void for_each_panel(const auto& visit) const {
    for (const panel_run<T>& run : runs_) {
      for (std::size_t i = run.first; i < run.last; ++i)
        visit(i, included_ends{run.ends.a || i > run.first, run.ends.b || i + 1 < run.last},
              run.added);
    }
  }

  // For the closures, which must take over panels in rising order.

  /// These panels count only as the closure gives them back.
  void take_over(const panel_range& r) {
    const included_ends ends{outer_ends_.a || next_ > kept_.first,
                             outer_ends_.b || r.first < kept_.last};
    if (next_ < r.first) give_back({{next_, r.first}, ends, nullptr});
    next_ = r.last;
  }
  void give_back(const panel_run<T>& run) { runs_.push_back(run); }

  /// Leaves out all beyond panel i on side 0 or 1, and may continue its polynomial to infinity
  /// instead. It must come before the above.
  void end_at(std::size_t side, std::size_t i, bool continued) {
    (side == 0 ? outer_ends_.a : outer_ends_.b) = !continued;
    if (side == 0) next_ = kept_.first = i;
    if (side == 1) kept_.last = i + 1;
  }
  [[nodiscard]] std::size_t outermost(std::size_t side) const {
    return side == 0 ? kept_.first : kept_.last - 1;
  }

 private:
  OSCIL_DETAIL_NOINLINE void close_all() {
    closures.clear();
    runs_.clear();
    suits_bands = true;
    next_ = 0;
    outer_ends_ = {};
    kept_ = {0, panel_count_};
    f->close_all(*this);
    if constexpr (requires { close_weight(*this); }) close_weight(*this);
    take_over({kept_.last, kept_.last});
  }

  const void* panels_ = nullptr;
  std::size_t panel_count_ = 0;
  const panel<T, K>& (*panel_at_)(const void*, std::size_t) = nullptr;
  arena_vector<panel_run<T>> runs_;
  std::size_t next_ = 0;
  panel_range kept_{};
  included_ends outer_ends_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
