// All that a transform holds, and its integral against one weight.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include <oscil/detail/piecewise/evaluate.hpp>
#include <oscil/detail/piecewise/extras.hpp>
#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/piecewise/report.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The panels [first, last) that come from a table's samples: cubics at most, which meet at their
/// ends, and constants of value zero that lie over them.
struct table_extent {
  std::size_t first;
  std::size_t last;
};

template <real T, std::size_t K>
struct model {
  piecewise<T, K> pieces;
  detail::extras<T, K> extras;
  detail::tolerance<T> tolerance{};
  /// The relative accuracy to which the panels were fitted, or would have been.
  T resolution = 0;
  bool reversed = false;
  /// The lower end of the range.
  T lowest = 0;
  /// How sampling ended.
  outcome<T> sampling;
  /// More samples would have made the panels much better.
  bool coarse = false;
  std::optional<table_extent> table;
  std::array<T, 2> end_levels{0, 0};

  /// The status of a result that misses the tolerance. An unbounded weight can always use
  /// narrower panels.
  template <weight_family Family>
  [[nodiscard]] status shortfall() const {
    return std::max(sampling.status, coarse || !Family::bounded ? status::limited_by_resolution
                                                                : status::limited_by_rounding);
  }
};

/// The one way to a transform's constructor, which is no part of the interface.
struct transform_factory {
  template <class Transform, class Contents>
  static Transform make(Contents contents) {
    return Transform(std::move(contents));
  }
};

/// Which parts of a model to integrate.
enum class model_part { all, pieces, extras };

template <weight_family Family, real T, std::size_t K>
integrals<T, K> evaluate(const model<T, K>& m, const Family& w, model_part part = model_part::all) {
  if (m.sampling.failed()) return {};
  integral_sum<Family, T, K> sum(w);
  if (part != model_part::extras) add_pieces(m.pieces, w, sum);
  if (part != model_part::pieces && !m.extras.empty())
    extras_sum<Family, T, K>().add(m.extras, w, sum);
  return sum.finish();
}

template <class V, weight W, real T, std::size_t K>
result<product_t<W::kind, V>> integral_of(const model<T, K>& m, const W& w,
                                          model_part part = model_part::all) {
  return conclude<W::kind, V>(evaluate(m, wave_for<V>(w), part), m.sampling, m.tolerance,
                              m.reversed, m.template shortfall<family_of_t<W>>());
}

}  // namespace oscil::inline OSCIL_TARGET::detail
