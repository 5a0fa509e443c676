// All that a transform holds, and its integral against one weight.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>

#include <oscil/detail/piecewise/piecewise.hpp>
#include <oscil/detail/piecewise/report.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
using sweeper = sweep_result<T> (*)(const boundary::sweep<T>&);

template <real T, std::size_t K>
struct model : boundary::transform<T> {
  model() : boundary::transform<T>{} {}

  piecewise<T, K> pieces;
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
  /// The panels that come from the samples of a table, if it is long enough to sweep in its own
  /// way.
  panel_range cells{};
  /// That of f(x) + f(-x), for omega = 0 if the integral of f diverges there.
  std::shared_ptr<model> folded;
  /// A producer that knows a faster way to sweep with cos, sin or J puts it here, and so only its
  /// own callers compile that. It is given the usual way, for what it cannot serve. Its type names
  /// only the boundary's, as a file with other flags may call it.
  std::function<sweep_result<T>(const boundary::sweep<T>&, sweeper<T>)> own_sweep;

  /// The status of a result that misses the tolerance. An unbounded weight can always use
  /// narrower panels.
  template <weight_family Family>
  [[nodiscard]] oscil::status shortfall() const {
    return std::max(sampling.status, coarse || !Family::bounded
                                         ? oscil::status::limited_by_resolution
                                         : oscil::status::limited_by_rounding);
  }
};

/// A transform, where fill(m) makes its model.
template <real T, std::size_t K>
std::shared_ptr<const boundary::transform<T>> make_model(const auto& fill) {
  const auto m = std::make_shared<model<T, K>>();
  fill(*m);
  m->status = m->sampling.status;
  m->evaluations = m->sampling.evaluations;
  return m;
}

template <weight_family Family, real T, std::size_t K>
OSCIL_DETAIL_NOINLINE report<T> integrate_model(const model<T, K>& m, const Family& w, bool negated,
                                                T* out) {
  const report<T> plain =
      conclude(m.sampling.failed() ? integrals<T, K>() : evaluate(m.pieces, w), w.mix, m.sampling,
               m.tolerance, m.reversed != negated, m.template shortfall<Family>(), out);
  const bool folds =
      m.folded && w.omega == 0 && plain.status == status::divergent && isinf(plain.where);
  return folds ? integrate_model(*m.folded, w, negated, out) : plain;
}

/// The weight of a request at any frequency. A thread needs one of its own.
template <weight_family Family>
class weight_source {
  using T = typename Family::real_type;

 public:
  weight_source(const boundary::weight<T>& w, bool complex)
      : delta_(w.delta), mix_{w.use, complex} {}

  [[nodiscard]] Family at(const T& omega) const { return {{omega, delta_, mix_}}; }

  /// The weight at omega is this times at(omega): 1 or -1, zero, or NaN if it is infinite.
  [[nodiscard]] static T sign(const T& /*omega*/) { return 1; }

  /// Writes the integral of a model to `out`.
  template <std::size_t K>
  report<T> integral(const model<T, K>& m, const T& omega, T* out) const {
    return integrate_model(m, at(omega), false, out);
  }

 private:
  T delta_;
  mixing mix_;
};

template <std::size_t K, boundary::family Name, real T>
requires(K != any_length) report<T> serve(form<K, Name> /*known*/,
                                          const boundary::evaluation<T>& request) {
  return weight_source<family_t<Name, T>>(request.w, request.shape.complex)
      .integral(static_cast<const model<T, K>&>(*request.source), request.w.omega,
                request.out.numbers);
}

}  // namespace oscil::inline OSCIL_TARGET::detail
