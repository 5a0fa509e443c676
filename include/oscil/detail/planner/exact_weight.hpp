// A weight of any family, for those who make a plan. Its functions are virtual so that they are
// compiled once, as most of their time goes to the family.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include <oscil/detail/adapt/frequency_goal.hpp>
#include <oscil/detail/blocks/tuning.hpp>
#include <oscil/detail/hankel/single.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// The polynomials that a weight integrates in one go.
inline constexpr std::size_t moments_at_once = tuning::block_components;

/// The goal of integrate for one weight, and where it will leave its answer.
template <real T>
struct weight_goal {
  std::shared_ptr<refinement_goal<T, 1>> goal;
  const integrals<T, 1>* answer;
};

/// family/family.hpp says what the members mean.
template <real T>
class exact_weight {
 public:
  exact_weight(const linear_phase<T>& w, const T& factor, bool is_bounded)
      : phase(w), sign(factor), bounded(is_bounded) {}
  exact_weight(const exact_weight&) = delete;
  exact_weight& operator=(const exact_weight&) = delete;
  virtual ~exact_weight() = default;

  linear_phase<T> phase;
  /// The weight is this times the family's: 1 or -1, zero, or NaN if it is infinite.
  T sign;
  bool bounded;

  [[nodiscard]] virtual bool damps_growth(const T& power) const = 0;
  [[nodiscard]] virtual g_pair<T> beside(const T& x, const T& offset) const = 0;
  [[nodiscard]] virtual g_pair<T> panel_error(const panel<T, 1>& p) const = 0;
  [[nodiscard]] virtual panel_share<T, moments_at_once> integrate(
      const panel<T, moments_at_once>& p, series<T, moments_at_once> legendre,
      included_ends ends) const = 0;
  [[nodiscard]] virtual tail_bound<T> bound_tail(const tail<T, 1>& t, const panel<T, 1>& p,
                                                 const T& edge) const = 0;
  [[nodiscard]] virtual closure_share<T, 1> share_of(const pole<T, 1>& p) const = 0;
  [[nodiscard]] virtual weight_goal<T> goal(const tolerance<T>& tol) const = 0;
};

template <weight_family Family, real T>
class family_weight final : public exact_weight<T> {
 public:
  /// It keeps the tables of w alive.
  family_weight(const Family& w, const T& factor, std::shared_ptr<const void> tables)
      : exact_weight<T>(w, factor, Family::bounded || w.omega == 0),
        w_(w),
        tables_(std::move(tables)) {}

  [[nodiscard]] bool damps_growth(const T& power) const override { return w_.damps(false, power); }
  [[nodiscard]] g_pair<T> beside(const T& x, const T& offset) const override {
    return w_.beside(x, offset);
  }
  [[nodiscard]] g_pair<T> panel_error(const panel<T, 1>& p) const override {
    return w_.panel_error(p);
  }
  [[nodiscard]] panel_share<T, moments_at_once> integrate(const panel<T, moments_at_once>& p,
                                                          series<T, moments_at_once> legendre,
                                                          included_ends ends) const override {
    return w_.integrate(p, legendre, ends);
  }
  [[nodiscard]] tail_bound<T> bound_tail(const tail<T, 1>& t, const panel<T, 1>& p,
                                         const T& edge) const override {
    return w_.bound_tail(t, p, edge);
  }
  [[nodiscard]] closure_share<T, 1> share_of(const pole<T, 1>& p) const override {
    return pole_share(p, w_);
  }
  [[nodiscard]] weight_goal<T> goal(const tolerance<T>& tol) const override {
    const auto made = std::make_shared<frequency_goal<Family, T, 1>>(w_, tol, nullptr);
    return {made, &made->answer()};
  }

 private:
  Family w_;
  std::shared_ptr<const void> tables_;
};

template <real T>
using weight_pointer = std::unique_ptr<const exact_weight<T>>;

/// Makes the weights of one family, for one real component. Neighbours of one order share its
/// tables.
template <weight_family Family, real T>
class weight_maker {
 public:
  weight_pointer<T> operator()(boundary::weight<T> w) {
    if (w.use == usage::pair) w.use = usage::cis;
    if (!source_ || w.factor_count > 0 || w.delta != last_.delta || w.order != last_.order ||
        w.spherical != last_.spherical)
      source_ = std::make_shared<const weight_source<Family>>(w, false);
    last_ = w;
    if constexpr (requires { source_->one(); }) {
      if (w.omega == 0)
        return std::make_unique<family_weight<trigonometric<T>, T>>(source_->one(),
                                                                    source_->sign(0), nullptr);
    }
    return std::make_unique<family_weight<Family, T>>(source_->at(w.omega), source_->sign(w.omega),
                                                      source_);
  }

 private:
  std::shared_ptr<const weight_source<Family>> source_;
  boundary::weight<T> last_{};
};

}  // namespace oscil::inline OSCIL_TARGET::detail
