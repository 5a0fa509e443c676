// What a call without a plan spends: samples without find_lines, and calls of a batched f.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "integral_checks.hpp"

using namespace integral_checks;
using oscil::cos_weight;

namespace {

/// Lewis's amplitude for the model of Fang and Oosterlee (2008), at a maturity of one year.
std::complex<double> heston(double u) {
  const double sigma = 0.5751;
  const double kappa = 1.5768;
  const double square = u * u + 0.25;
  const std::complex<double> b = kappa + 0.5711 * sigma * std::complex(0.5, u);
  const std::complex<double> d = std::sqrt(b * b + sigma * sigma * square);
  const std::complex<double> root = -square / (b + d);
  const std::complex<double> g = sigma * sigma * root / (b + d);
  const std::complex<double> rest = 1.0 - g * std::exp(-d);
  return std::exp(kappa * 0.0398 * (root - 2 / (sigma * sigma) * std::log(rest / (1.0 - g))) +
                  0.0175 * root * (1.0 - std::exp(-d)) / rest) /
         square;
}

}  // namespace

TEST_CASE("Without find_lines, one maturity of Heston's model takes under 400 samples") {
  const double at_the_money = pi * (1 - 0.05785155434376);
  for (const auto& opts : {oscil::options<double>{.rel_tol = 1e-7, .find_lines = false},
                           {.abs_tol = 1e-7, .find_lines = false}}) {
    CAPTURE(opts.rel_tol, opts.abs_tol);
    const auto t = oscil::make_transform(heston, 0, infinite, opts);
    for (const auto& r :
         {oscil::integrate(heston, cos_weight(0), 0, infinite, opts), t(cos_weight(0))}) {
      CHECK(r.converged());
      CHECK(std::abs(r.value.real() - at_the_money) <= r.error + 1e-13);
      CHECK(r.evaluations < 400);
    }
    for (const double strike : {80.0, 120.0})
      CHECK(t(oscil::cis_weight(std::log(100 / strike))).converged());
  }
}

TEST_CASE("A batched f gets few calls, no point twice, and the same result") {
  struct sample {
    std::function<double(double)> f;
    std::size_t most_calls;
  };
  for (const sample& s :
       std::vector<sample>{{[](double x) { return std::exp(-x); }, 40},
                           {[](double x) { return std::exp(-x * x); }, 40},
                           {[](double x) { return 1 / (1 + x * x); }, 40},
                           {[](double x) { return x / (4 + x * x * x); }, 40},

                           // Two slow ends take 2,300 samples, which are 36 full batches.
                           {[](double x) { return 1 / std::sqrt(x); }, 56}}) {
    CAPTURE(s.f(2));
    std::size_t calls = 0;
    std::vector<double> all;
    const auto batched = [&](std::span<const double> xs, std::span<double> values) {
      ++calls;
      CHECK(xs.size() <= 64);
      all.insert(all.end(), xs.begin(), xs.end());
      std::ranges::transform(xs, values.begin(), s.f);
    };
    const auto t = oscil::make_transform(batched, 0.0, infinite, {.rel_tol = 1e-10});
    const auto plain = oscil::make_transform(s.f, 0.0, infinite, {.rel_tol = 1e-10});
    CHECK(calls <= s.most_calls);
    CHECK(t(cos_weight(3)).value == plain(cos_weight(3)).value);
    CHECK(t.evaluations() == all.size());
    CHECK(4 * t.evaluations() < 5 * plain.evaluations());
    std::ranges::sort(all);
    CHECK(std::ranges::adjacent_find(all) == all.end());
  }
}
