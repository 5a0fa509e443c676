// The pilot's mesh, and its integrals against some of a plan's weights, the "guides". Nodes are
// chosen for one real function: an irregular blend of the pilot's components, which has the
// features of them all.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>

#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/blocks/sample_rows.hpp>
#include <oscil/detail/planner/exact_weight.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class blend {
 public:
  explicit blend(sample_rows<T>& pilot) : pilot_(&pilot) {}

  /// The share of component k. They add up to about 1.
  [[nodiscard]] T share(std::size_t k) const {
    const T turns = as_real<T>(k) * (sqrt(T(5)) - 1) / 2;
    return (2 - (turns - floor(turns))) / as_real<T>(2 * pilot_->width());
  }

  /// For as long as this lasts.
  [[nodiscard]] boundary::amplitude<T> amplitude() const {
    return {this,
            [](const void* self, std::span<const T> xs, const boundary::values<T>& out) {
              const blend& b = *static_cast<const blend*>(self);
              b.pilot_->take(xs);
              std::fill_n(out.numbers, xs.size(), T(0));
              for (std::size_t k = 0; k < b.pilot_->width(); ++k) {
                const T factor = b.share(k);
                for (std::size_t i = 0; i < xs.size(); ++i)
                  out.numbers[i] += factor * b.pilot_->found(i)[k];
              }
            },
            false, pilot_->amplitude().batched};
  }

 private:
  sample_rows<T>* pilot_;
};

template <real T>
struct guide {
  weight_pointer<T> w;
  weight_goal<T> goal;
  /// The error that each part of the plan may have under it, for an f wider than the pilot and for
  /// a narrower one.
  T allowed = 0;
  T allowed_if_narrower = 0;

  [[nodiscard]] bool diverges() const { return goal.answer->diverges(w->phase.mix); }
};

/// Refines for all the guides at once.
template <real T>
class pilot_goal final : public refinement_goal<T, 1> {
 public:
  /// The guides come by rising frequency. then(mesh) takes the last mesh.
  pilot_goal(std::span<guide<T>> guides, std::function<void(mesh<T, 1>&)> then)
      : guides_(guides), then_(std::move(then)) {}

  [[nodiscard]] end_needs<T> needs() const override {
    end_needs<T> all = guides_.back().goal.goal->needs();
    all.integral_from = guides_.front().goal.goal->needs().integral_from;
    for (const guide<T>& g : guides_) all.origin_levels |= g.goal.goal->needs().origin_levels;
    return all;
  }

  [[nodiscard]] T faintest_jump() const override { return guides_[0].goal.goal->faintest_jump(); }

  [[nodiscard]] std::array<T, 2> lengths() const override {
    std::array<T, 2> all = guides_.back().goal.goal->lengths();
    for (const guide<T>& g : guides_) all[1] = std::max(all[1], g.goal.goal->lengths()[1]);
    return all;
  }

  void start() override {
    for (guide<T>& g : guides_) g.goal.goal->start();
  }

  review<T> look_at(const mesh<T, 1>& m, selection& chosen) override {
    review<T> all{review<T>::step::give_up, infinity<T>()};
    for (guide<T>& g : guides_) {
      const review<T> one = g.goal.goal->look_at(m, chosen);
      if (one.next == review<T>::step::go_on) all = {one.next, std::min(all.allowed, one.allowed)};
    }
    return all;
  }

  T thinnest_layer(const cell<T, 1>& c) override {
    T thinnest = infinity<T>();
    for (guide<T>& g : guides_) thinnest = std::min(thinnest, g.goal.goal->thinnest_layer(c));
    return thinnest;
  }

  void finish(mesh<T, 1>& m) override {
    for (guide<T>& g : guides_) g.goal.goal->finish(m);
    then_(m);
  }

 private:
  std::span<guide<T>> guides_;
  std::function<void(mesh<T, 1>&)> then_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
