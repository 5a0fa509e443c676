// A table for one order of a Bessel weight. For the usual orders it is a constant, which the first
// call that needs it makes, as making it takes longer than most integrals.
#pragma once

#include <array>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <exception>
#include <memory>

#include <oscil/detail/core/real.hpp>
#include <oscil/detail/special/tuning.hpp>

namespace oscil::inline OSCIL_TARGET::detail {

/// A Table is made from an order and whether it is spherical. It may grow as it is used, until
/// complete() is called. So each thread needs an order_table of its own.
///
/// If `Spares`, the last one of any other order is left for the next call, which mostly has the
/// same.
template <class Table, bool Spares = true>
class order_table {
 public:
  template <real T>
  order_table(const T& order, bool spherical) {
    // In wider types a whole table would take far longer than the part that is needed.
    if constexpr (std::floating_point<T>) {
      const T place = 2 * order + 1;
      if (order <= tuning::highest_usual_order && place == floor(place) &&
          order == (place - 1) / 2) {
        table_ = constant(constants[spherical][static_cast<std::size_t>(place)], order, spherical);
        return;
      }
    }
    if constexpr (Spares) {
      own_.reset(spare.exchange(nullptr));
      if (own_ && !own_->is_for(order, spherical)) own_.reset();
    }
    if (!own_) own_ = std::make_unique<Table>(order, spherical);
    table_ = own_.get();
  }

  order_table(const order_table&) = delete;
  order_table& operator=(const order_table&) = delete;
  ~order_table() {
    // An exception may have left it half grown.
    if (Spares && own_ && std::uncaught_exceptions() == 0)
      own_.reset(spare.exchange(own_.release()));
  }

  const Table& operator*() const { return *table_; }
  const Table* operator->() const { return table_; }

 private:
  using slot = std::atomic<const Table*>;

  /// They are never freed, for the reason that core/arena.hpp gives.
  static inline std::array<std::array<slot, 2 * tuning::highest_usual_order + 2>, 2> constants{};
  static inline std::atomic<Table*> spare{};

  template <real T>
  static const Table* constant(slot& kept, const T& order, bool spherical) {
    const Table* known = kept.load(std::memory_order_acquire);
    if (known != nullptr) return known;
    auto made = std::make_unique<Table>(order, spherical);
    made->complete();
    return kept.compare_exchange_strong(known, made.get()) ? made.release() : known;
  }

  std::unique_ptr<Table> own_;
  const Table* table_;
};

}  // namespace oscil::inline OSCIL_TARGET::detail
