#include "components.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace oscil_python {

double* part::select(const double* row, double* out) const {
  *out++ = row[first];
  if (use == boundary::usage::pair) *out++ = sign * row[second];
  return out;
}

std::vector<part> parts_of(const value_shape& f, boundary::usage use) {
  using enum boundary::usage;
  const std::size_t width = f.width();
  std::vector<part> parts;
  for (std::size_t k = 0; k < (use == pair ? width / 2 : width); ++k) {
    if (use == pair) {
      parts.push_back({pair, k, width / 2 + k});
    } else if (use != cis) {
      parts.push_back({use, k});
    } else if (f.complex) {
      // (u + iv)(cos + i sin) is (u cos - v sin) + i (v cos + u sin).
      parts.push_back(k % 2 == 0 ? part{pair, k, k + 1, -1} : part{pair, k, k - 1});
    } else {
      parts.insert(parts.end(), {{g1, k}, {g2, k}});
    }
  }
  return parts;
}

components::components(function& f, boundary::usage use)
    : f_(f),
      complex_(f.shape().complex || use == boundary::usage::cis),
      parts_(parts_of(f.shape(), use)) {}

boundary::amplitude<double> components::amplitude() const {
  const auto call = [](const void* self, std::span<const double> xs,
                       const boundary::values<double>& out) {
    (*static_cast<components* const*>(self))->sample(xs, out.numbers);
  };
  return {.f = &self_, .call = call, .shared = true, .batched = f_.amplitude().batched};
}

void components::sample(std::span<const double> xs, double* out) {
  // A lone part has none to share with, and a composite rule may take very many samples.
  if (parts_.size() == 1) places_.clear();
  const std::size_t width = f_.shape().width();
  const std::size_t known = places_.size();
  std::vector<double> missing;
  for (const double x : xs) {
    if (places_.try_emplace(x, places_.size()).second) missing.push_back(x);
  }
  rows_.resize(places_.size() * width);
  f_.sample(missing, rows_.data() + known * width);
  evaluations_ += missing.size();
  for (const double x : xs) out = parts_[present_].select(&rows_[places_.at(x) * width], out);
}

boundary::report<double> components::starved(double& value) {
  using limits = std::numeric_limits<double>;
  value = limits::quiet_NaN();
  return {limits::infinity(), 0, oscil::status::out_of_evaluations, limits::quiet_NaN()};
}

boundary::report<double> components::joined(std::span<double> value,
                                            std::span<const boundary::report<double>> reports,
                                            const tolerance& goal) const {
  constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
  boundary::report<double> whole{0, evaluations_, oscil::status::converged, no_value};
  for (const boundary::report<double>& r : reports) {
    if (r.status > whole.status) whole = {0, evaluations_, r.status, r.where};
  }
  double size = 0;
  for (std::size_t k = 0; k < value.size(); k += complex_ ? 2 : 1) {
    size = std::max(size, std::hypot(value[k], complex_ ? value[k + 1] : 0));
    whole.error =
        std::max(whole.error, std::hypot(reports[k].error, complex_ ? reports[k + 1].error : 0));
  }
  // As in C++, all components have a value or none has, and a small one may miss its own tolerance.
  if (std::ranges::any_of(value, [](double v) { return std::isnan(v); })) {
    std::ranges::fill(value, no_value);
  } else if (whole.status <= oscil::status::limited_by_resolution &&
             whole.error <= std::max(goal.absolute, goal.relative * size)) {
    whole.status = oscil::status::converged;
  }
  return whole;
}

}  // namespace oscil_python
