// Samples in the form that the table's internals take.
#pragma once

#include <span>

#include <oscil/detail/table/table.hpp>

inline oscil::detail::table<double, 1> table_of(std::span<const double> xs,
                                                std::span<const double> ys) {
  oscil::detail::table<double, 1> t{{xs.begin(), xs.end()}, {}};
  for (const double y : ys) t.ys.push_back({y});
  return checked_table(t);
}
