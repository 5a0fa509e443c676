// Samples of an amplitude whose length is known at run time, found by their x.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <oscil/detail/blocks/blocking.hpp>
#include <oscil/detail/blocks/sample_index.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <real T>
class sample_rows {
 public:
  sample_rows(const boundary::amplitude<T>& f, const boundary::layout& shape)
      : f_(f), shape_(shape) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Its extent is that of the first sample.
  [[nodiscard]] const boundary::layout& shape() const { return shape_; }
  /// The real components of a sample.
  [[nodiscard]] std::size_t width() const {
    return is_list() ? shape_.extent.size() * (shape_.complex ? 2 : 1) : shape_.components;
  }
  /// The samples are numbered in the order in which they were taken, and their rows lie side by
  /// side.
  [[nodiscard]] const T& x(std::size_t place) const { return index_[place]; }
  [[nodiscard]] const T* row(std::size_t place) const { return numbers_.data() + place * width(); }
  /// That of the i-th point of the last request.
  [[nodiscard]] const T* found(std::size_t i) const { return row(places_[i]); }

  /// Calls f where it has not been yet. False, and no call, if that would make more than `most`
  /// samples in all.
  bool take(std::span<const T> xs, std::size_t most = static_cast<std::size_t>(-1)) {
    find(xs);
    if (index_.size() > most) {
      index_.shrink_to(size_);
      return false;
    }
    std::vector<T> missing;
    for (std::size_t place = size_; place < index_.size(); ++place) missing.push_back(x(place));
    if (missing.empty()) return true;
    if (is_list()) {
      const auto room = [](void* self, std::size_t /*i*/, const list_extent& extent) {
        return static_cast<sample_rows*>(self)->add_row(extent);
      };
      f_.call(f_.f, missing, {nullptr, this, room});
    } else {
      numbers_.resize(index_.size() * width());
      f_.call(f_.f, missing, {numbers_.data() + size_ * width()});
      size_ = index_.size();
    }
    return true;
  }

  /// Starts with these samples of a fixed length, at different points.
  void start_with(std::span<const T> xs, const T* rows) {
    find(xs);
    size_ = xs.size();
    numbers_.assign(rows, rows + size_ * width());
  }

  /// f by way of these samples, for as long as they last.
  [[nodiscard]] boundary::amplitude<T> amplitude() {
    return {&self_,
            [](const void* self, std::span<const T> xs, const boundary::values<T>& out) {
              sample_rows& known = **static_cast<sample_rows* const*>(self);
              known.take(xs);
              for (std::size_t i = 0; i < xs.size(); ++i) {
                std::copy_n(known.found(i), known.width(),
                            known.is_list() ? out.room(out.owner, i, known.shape_.extent)
                                            : out.numbers + i * known.width());
              }
            },
            false, f_.batched};
  }

 private:
  [[nodiscard]] bool is_list() const { return shape_.components == any_length; }

  void find(std::span<const T> xs) {
    index_.make_room(xs.size());
    places_.clear();
    for (const T& point : xs) places_.push_back(index_.find_or_add(point));
  }

  T* add_row(const list_extent& extent) {
    if (size_ == 0) shape_.extent = extent;
    if (extent != shape_.extent) {
      fail("f has ", length_in_words(extent), " at x = ", x(size_), ", but had ",
           length_in_words(shape_.extent), " at x = ", x(0));
    }
    numbers_.resize(++size_ * width());
    return numbers_.data() + (size_ - 1) * width();
  }

  sample_rows* const self_ = this;
  boundary::amplitude<T> f_;
  boundary::layout shape_;
  sample_index<T> index_;
  std::size_t size_ = 0;
  std::vector<T> numbers_;
  std::vector<std::size_t> places_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
