// What refinement is for: a small error at one frequency, at all, or under a phase.
#pragma once

#include <array>
#include <cstddef>

#include <oscil/detail/adapt/mesh.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// What a goal concludes from one look at the mesh.
template <real T>
struct review {
  enum class step {
    go_on,    ///< Refine what it has chosen. If that is nothing, it is content.
    give_up,  ///< No refinement could change its answer, as when the integral diverges.
  };

  step next = step::go_on;
  /// The absolute error that a new level may have; zero if unknown.
  T allowed = 0;
};

/// A goal sees the mesh but cannot change it, and keeps its working state to itself. Its functions
/// are virtual so that the loop is compiled once.
template <real T, std::size_t K>
class refinement_goal {
 public:
  [[nodiscard]] virtual end_needs<T> needs() const = 0;
  /// A smaller jump, relative to f, counts as rounding.
  [[nodiscard]] virtual T faintest_jump() const = 0;
  /// The usual and the greatest length to go by if f has no scale of its own.
  [[nodiscard]] virtual std::array<T, 2> lengths() const = 0;

  /// For each new mesh.
  virtual void start() {}
  /// For every state of it.
  virtual review<T> look_at(const mesh<T, K>& m, selection& chosen) = 0;
  /// Once it is content: the least length at which a layer in this cell could matter. Infinite if
  /// none could.
  virtual T thinnest_layer(const cell<T, K>& c) = 0;
  /// For the last state, if that covers the range. It may take from that what it wants to keep.
  virtual void finish(mesh<T, K>& m) = 0;

 protected:
  ~refinement_goal() = default;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
