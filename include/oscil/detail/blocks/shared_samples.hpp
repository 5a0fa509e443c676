// Samples a list once for all its blocks. The numerics choose their points from lattices that
// hardly depend on f, so most blocks find all their samples taken.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include <oscil/detail/adapt/refine.hpp>
#include <oscil/detail/blocks/blocking.hpp>
#include <oscil/detail/blocks/sample_rows.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class shared_samples {
 public:
  explicit shared_samples(const boundary::sampling<T>& request)
      : request_(request), layout_(request.shape), rows_(request.f, request.shape) {}

  [[nodiscard]] const blocking& blocks() const { return layout_; }
  [[nodiscard]] std::size_t evaluations() const { return rows_.size(); }

  /// Gives run(request) for each block of f, or `starved` for one that can get no sample. The
  /// budget is that of all blocks together.
  template <class Part>
  std::vector<Part> run_blocks(const Part& starved, const auto& run) {
    const std::size_t budget = request_.opts.max_evaluations;
    limit_ = budget;
    run_block(0, std::clamp<std::size_t>(budget / tuning::pilot_share, 1, tuning::pilot_samples),
              starved, run);
    // Over an empty range, f is asked only for its length.
    const T x =
        std::clamp(T(0), std::min(request_.a, request_.b), std::max(request_.a, request_.b));
    if (std::array<T, blocking::components> value; rows_.size() == 0 && isfinite(x))
      read({&x, 1}, value.data());
    layout_.reference = heaviest();

    std::vector<Part> parts;
    parts.reserve(layout_.count());
    // Half of the budget goes to whichever blocks ask first, as the others will want the same
    // samples. The rest is divided, and a block that this has cut short gets what is left at the
    // end.
    std::vector<std::size_t> cut_short;
    for (std::size_t i = 0; i < layout_.count(); ++i) {
      limit_ = std::max(budget / 2, rows_.size() + (budget - rows_.size()) / (layout_.count() - i));
      refused_ = false;
      parts.push_back(run_block(i, budget, starved, run));
      if (refused_) cut_short.push_back(i);
    }
    limit_ = budget;
    for (const std::size_t i : cut_short) parts[i] = run_block(i, budget, starved, run);
    return parts;
  }

 private:
  struct over_budget {};

  /// The present block at xs.
  void read(std::span<const T> xs, T* values) {
    if (!rows_.take(xs, limit_)) {
      refused_ = true;
      throw over_budget();
    }
    layout_.extent = rows_.shape().extent;
    for (std::size_t i = 0; i < xs.size(); ++i)
      layout_.gather(block_, rows_.found(i), values + i * blocking::components);
    served_ += xs.size();
  }

  /// A block counts its samples whether they are new or not, so it cannot know its share of the
  /// budget in advance. If it asks too much, it starts again with what it could be given.
  template <class Part>
  Part run_block(std::size_t block, std::size_t share, const Part& starved, const auto& run) {
    block_ = block;
    shared_samples* const self = this;
    const auto call = [](const void* f, std::span<const T> xs, const boundary::values<T>& out) {
      (*static_cast<shared_samples* const*>(f))->read(xs, out.numbers);
    };
    boundary::sampling<T> own = request_;
    own.shape = layout_.shape();
    own.f = {&self, call, true, request_.f.batched};
    for (; share > 0; share = served_ + (limit_ - rows_.size())) {
      own.opts.max_evaluations = share;
      own.opts.min_evaluations = std::min(own.opts.min_evaluations, share);
      served_ = 0;
      try {
        return run(own);
      } catch (const over_budget&) {
        // What it asked for was within its share, so the next share is smaller.
      }
    }
    return starved;
  }

  /// The element with the largest integral of |f|, by a rough rule on the samples so far.
  std::size_t heaviest() {
    std::vector<std::size_t> order(rows_.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    const auto x = [this](std::size_t place) { return rows_.x(place); };
    std::sort(order.begin(), order.end(),
              [&](std::size_t i, std::size_t j) { return x(i) < x(j); });
    std::vector<T> masses(layout_.extent.size());
    for (std::size_t n = 0; n < order.size(); ++n) {
      const T h =
          half_width(x(order[n > 0 ? n - 1 : n]), x(order[std::min(n + 1, order.size() - 1)]));
      const std::span<const T> row(rows_.row(order[n]), rows_.width());
      for (std::size_t k = 0; k < row.size(); ++k) {
        if (isfinite(row[k])) masses[k / layout_.width] += h * abs(row[k]);
      }
    }
    return static_cast<std::size_t>(std::max_element(masses.begin(), masses.end()) -
                                    masses.begin());
  }

  const boundary::sampling<T>& request_;
  blocking layout_;
  /// The most samples that there may be for now, and whether a block has asked for more.
  std::size_t limit_ = 0;
  bool refused_ = false;
  sample_rows<T> rows_;
  /// The block that is running, and the samples that it has had.
  std::size_t block_ = 0;
  std::size_t served_ = 0;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
