// The user's amplitudes, tables, options and results in the forms of boundary/requests.hpp.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <oscil/detail/amplitude/amplitude.hpp>
#include <oscil/detail/boundary/submit.hpp>
#include <oscil/options.hpp>
#include <oscil/result.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

template <class V>
inline constexpr std::size_t length_of = component_count<V>;

template <list V>
inline constexpr std::size_t length_of<V> = any_length;

template <class V>
inline boundary::layout layout_of() {
  if constexpr (list<V>) {
    return {any_length, has_complex<V>, extent_of(V())};
  } else {
    return {component_count<V>, has_complex<V>, {}};
  }
}

/// Writes the i-th of some values.
template <real T, class R>
OSCIL_DETAIL_ALWAYS_INLINE inline void write_value(const R& value, std::size_t i,
                                                   const boundary::values<T>& out) {
  if constexpr (fixed_length<R, T>) {
    shape<T, R>::flatten(value, out.numbers + i * shape<T, R>::count);
  } else {
    const list_extent extent = extent_of(value);
    const boundary::values<T> elements{out.room(out.owner, i, extent)};
    for (std::size_t j = 0; j < extent.size(); ++j)
      write_value<T, element_t<R>>(element_of(value, j), j, elements);
  }
}

/// It refers to the pointer, as that of a plain function cannot be made a void*.
template <real T, class F>
inline boundary::amplitude<T> amplitude_of(F* const& f) {
  return {&f,
          [](const void* pointer, std::span<const T> xs, const boundary::values<T>& place) {
            const boundary::values<T> out = place;
            std::size_t i = 0;
            for_each_value(**static_cast<F* const*>(pointer), xs,
                           [&](const returned_t<F, T>& value) { write_value(value, i++, out); });
          },
          false, !std::invocable<F&, const T&>};
}

/// It refers to the span.
template <real T, class Y>
boundary::column<T> column_of(const std::span<const Y>& entries) {
  return {entries.size(), &entries, [](const void* owner, const boundary::values<T>& out) {
            std::size_t i = 0;
            for (const Y& y : *static_cast<const std::span<const Y>*>(owner))
              write_value(y, i++, out);
          }};
}

template <real T, class F>
inline boundary::sampling<T> sampling_of(F* const& f, const T& a, const T& b,
                                         const options<T>& opts,
                                         const boundary::amplitude<T>& phase = {}) {
  return {layout_of<value_t<F, T>>(),
          amplitude_of<T>(f),
          phase,
          a,
          b,
          {opts.rel_tol, opts.abs_tol, opts.max_evaluations, opts.breakpoints, opts.poles,
           opts.min_evaluations, opts.find_lines, opts.noise, opts.reach, opts.abel}};
}

/// Lets the engine write values of type R. Most are nothing but their components, and are written
/// where they are. Multiprecision complex numbers and arrays go by way of a buffer.
template <class R>
class receiver {
  using T = real_of_t<R>;
  using element =
      typename std::conditional_t<list<R>, list_traits<R>, list_traits<std::vector<R>>>::element;
  static constexpr std::size_t width = component_count<element>;
  static constexpr bool direct =
      std::same_as<element, T> || (std::floating_point<T> && sizeof(element) == width * sizeof(T));

 public:
  explicit receiver(std::span<R> out) : out_(out) {}

  [[nodiscard]] boundary::values<T> place() {
    if constexpr (list<R>) {
      return {nullptr, this, [](void* self, std::size_t i, const list_extent& extent) -> T* {
                receiver& r = *static_cast<receiver*>(self);
                if (extent_of(r.out_[i]) != extent) reshape(r.out_[i], extent);
                if (extent.size() == 0) return nullptr;
                return r.numbers_of(&element_of(r.out_[i], 0), i, extent.size());
              }};
    } else {
      return {numbers_of(out_.data(), 0, 1)};
    }
  }

  /// Once the engine has written them.
  void finish() {
    if constexpr (!direct) {
      const T* next = buffer_.data();
      const auto take = [&next] { return unflatten<element>(std::exchange(next, next + width)); };
      for (R& value : out_) {
        if constexpr (list<R>) {
          for (std::size_t j = 0; j < extent_of(value).size(); ++j) element_of(value, j) = take();
        } else {
          value = take();
        }
      }
    }
  }

 private:
  /// The place of value i, whose `count` elements start at `first`.
  T* numbers_of(element* first, std::size_t i, std::size_t count) {
    if constexpr (direct) {
      return reinterpret_cast<T*>(first);
    } else {
      buffer_.resize(out_.size() * count * width);
      return buffer_.data() + i * count * width;
    }
  }

  std::span<R> out_;
  std::conditional_t<direct, std::nullptr_t, std::vector<T>> buffer_{};
};

/// The result with values R of a request of type Request, which is `lead` with a weight and a
/// place.
template <class R, bool Linked, class Request, class Form, class... Lead>
inline result<R> result_of(Form known, const boundary::weight<real_of_t<R>>& w,
                           const Lead&... lead) {
  result<R> r;
  receiver<R> value({&r.value, 1});
  const report<real_of_t<R>> found = submit<Linked>(known, Request{lead..., w, value.place()});
  value.finish();
  r.error = found.error;
  r.evaluations = found.evaluations;
  r.status = found.status;
  r.where = found.where;
  return r;
}

}  // namespace oscil::inline OSCIL_TARGET::detail
