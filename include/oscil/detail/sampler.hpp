// The one way to the amplitude. It keeps every sample, so that f is never called twice at one x
// and earlier samples can check later fits, and it enforces the budget.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <vector>

#include <oscil/detail/amplitude.hpp>
#include <oscil/detail/piecewise.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A reference to an amplitude without its type, so that the engine is compiled once for all.
template <real T, std::size_t K>
class amplitude_ref {
 public:
  template <class F>
  static amplitude_ref to(F* const& f) {
    return {&f, [](const void* pointer, std::span<const T> xs, std::array<T, K>* values) {
              sample(**static_cast<F* const*>(pointer), xs, values);
            }};
  }

  void operator()(std::span<const T> xs, std::array<T, K>* values) const {
    call_(pointer_, xs, values);
  }

 private:
  using caller = void (*)(const void*, std::span<const T>, std::array<T, K>*);

  amplitude_ref(const void* pointer, caller call) : pointer_(pointer), call_(call) {}

  const void* pointer_;
  caller call_;
};

template <real T, std::size_t K>
struct sample_point {
  T x;
  std::array<T, K> value;
};

/// Why sampling cannot go on; `converged` while it can.
template <real T>
struct halt {
  oscil::status reason = status::converged;
  T where = not_a_number<T>();
  /// The non-finite sample had finite neighbours, so it may be a singularity to integrate around.
  bool isolated = false;
};

template <real T, std::size_t K>
class sampler {
 public:
  using value = std::array<T, K>;
  using point = sample_point<T, K>;

  sampler(amplitude_ref<T, K> f, std::size_t budget, std::pmr::memory_resource* memory)
      : f_(f), budget_(budget), blocks_(memory), others_(memory) {
    blocks_.emplace_back().reserve(block_length / 4);
    others_.reserve(max_degree<T>);
  }

  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }
  [[nodiscard]] std::size_t remaining() const { return budget_ - evaluations_; }
  [[nodiscard]] bool has_seen_nonzero() const { return seen_nonzero_; }
  [[nodiscard]] const halt<T>& halted() const { return halt_; }
  [[nodiscard]] bool running() const { return halt_.reason == status::converged; }

  /// Records the first reason to stop. Always false, so that a failing step can return it.
  bool stop(status reason, const T& where = not_a_number<T>(), bool isolated = false) {
    if (running()) halt_ = {reason, where, isolated};
    return false;
  }

  void resume() { halt_ = {}; }

  /// Sets values to f at up to max_degree + 1 strictly rising xs, and makes others() the rest of
  /// the samples in [low, high], which must contain the xs. False if the budget does not suffice.
  bool read(std::span<const T> xs, value* values, const T& low, const T& high) {
    std::array<T, max_degree<T> + 1> new_xs;
    std::array<std::size_t, max_degree<T> + 1> places;
    std::size_t count = 0;
    std::size_t next = 0;
    const auto take_new = [&] {
      new_xs[count] = xs[next];
      places[count++] = next++;
    };
    others_.clear();
    for (std::size_t b = block_of(low); b < blocks_.size(); ++b) {
      auto known = std::partition_point(blocks_[b].begin(), blocks_[b].end(),
                                        [&low](const point& p) { return p.x < low; });
      for (; known != blocks_[b].end() && known->x <= high; ++known) {
        while (next < xs.size() && xs[next] < known->x) take_new();
        if (next < xs.size() && xs[next] == known->x) {
          values[next++] = known->value;
        } else if (low < known->x && known->x < high && all_finite(known->value)) {
          others_.push_back(*known);
        }
      }
      if (known != blocks_[b].end()) break;
    }
    while (next < xs.size()) take_new();
    if (count == 0) return true;
    if (count > remaining()) return stop(status::out_of_evaluations);

    std::array<value, max_degree<T> + 1> new_values;
    f_({new_xs.data(), count}, new_values.data());
    evaluations_ += count;
    for (std::size_t i = 0; i < count; ++i) values[places[i]] = new_values[i];
    for (std::size_t i = 0; i < count && !seen_nonzero_; ++i) {
      seen_nonzero_ = all_finite(new_values[i]) && norm(new_values[i]) > 0;
    }
    remember(new_xs.data(), new_values.data(), count);
    return true;
  }

  /// f at one point.
  bool read(const T& x, value& out) { return read({&x, 1}, &out, x, x); }

  /// The finite samples strictly inside the last read's interval that it did not ask for.
  [[nodiscard]] std::span<const point> others() const { return others_; }

 private:
  // Samples are sorted in blocks, so that an insertion moves a bounded number of them.
  static constexpr std::size_t block_length = 256;

  [[nodiscard]] std::size_t block_of(const T& x) const {
    const auto after = std::partition_point(blocks_.begin() + 1, blocks_.end(),
                                            [&x](const auto& block) { return block[0].x <= x; });
    return static_cast<std::size_t>(after - blocks_.begin()) - 1;
  }

  void remember(const T* xs, const value* values, std::size_t count) {
    while (count > 0) {
      const std::size_t b = block_of(xs[count - 1]);
      std::pmr::vector<point>& block = blocks_[b];
      std::size_t first = 0;
      while (b > 0 && xs[first] < block[0].x) ++first;
      std::size_t from = block.size();
      block.resize(from + count - first);
      for (std::size_t to = block.size(); count > first; --count) {
        while (from > 0 && block[from - 1].x > xs[count - 1]) block[--to] = block[--from];
        block[--to] = {xs[count - 1], values[count - 1]};
      }
      if (block.size() > block_length) split_block(b);
    }
  }

  [[gnu::cold]] void split_block(std::size_t b) {
    blocks_.emplace_back();
    for (std::size_t i = blocks_.size() - 1; i > b + 1; --i) blocks_[i].swap(blocks_[i - 1]);
    const std::size_t kept = blocks_[b].size() / 2;
    for (std::size_t i = kept; i < blocks_[b].size(); ++i) blocks_[b + 1].push_back(blocks_[b][i]);
    blocks_[b].resize(kept);
  }

  amplitude_ref<T, K> f_;
  std::size_t budget_;
  std::size_t evaluations_ = 0;
  bool seen_nonzero_ = false;
  halt<T> halt_;
  std::pmr::vector<std::pmr::vector<point>> blocks_;
  std::pmr::vector<point> others_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
