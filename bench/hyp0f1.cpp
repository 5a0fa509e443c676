// The 0F1 basis beside GSL's spherical Bessel functions, and single values beside Boost.Math.
#include <array>
#include <cmath>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <oscil/hyp0f1.hpp>

#include <gsl/gsl_sf_bessel.h>
#include <boost/math/special_functions/hypergeometric_0F1.hpp>

#include "cases.hpp"

namespace {

constexpr int orders = 33;

void add_basis(const char* name, double lambda) {
  add("basis", name, "oscil", [=](benchmark::State& state) {
    std::array<double, orders> values{};
    double x = lambda;
    for ([[maybe_unused]] auto _ : state) {
      benchmark::DoNotOptimize(&x);
      oscil::hyp0f1_basis<-1>(x, std::span(values));
      benchmark::DoNotOptimize(values.data());
    }
  });
  add("basis", name, "peer", [=](benchmark::State& state) {
    std::vector<double> bessel(orders);
    for ([[maybe_unused]] auto _ : state) {
      gsl_sf_bessel_jl_steed_array(orders - 1, lambda, bessel.data());
      benchmark::DoNotOptimize(bessel.data());
    }
    // j_n = lambda^n / (2n + 1)!! 0F1(n + 3/2; -lambda^2 / 4).
    std::vector<double> ours(orders + 1);
    oscil::hyp0f1_basis<-1>(lambda, std::span(ours));
    ours.erase(ours.begin());
    double factor = 1;
    for (std::size_t n = 0; n < ours.size(); ++n) {
      ours[n] *= factor;
      factor *= lambda / static_cast<double>(2 * n + 3);
    }
    require_agreement(state, ours, bessel,
                      [&](std::size_t n) { return 1e-10 * std::abs(bessel[n]); });
  });
}

void add_single(const std::string& name, double b, double z) {
  const auto timed = [=](auto function) {
    return [=](benchmark::State& state) {
      std::array arguments{b, z};
      double value = 0;
      for ([[maybe_unused]] auto _ : state) {
        benchmark::DoNotOptimize(arguments.data());
        value = function(arguments[0], arguments[1]);
        benchmark::DoNotOptimize(&value);
      }
      require_agreement(state, {value}, {boost::math::hypergeometric_0F1(b, z)},
                        [&](std::size_t) { return 1e-13 * std::abs(value); });
    };
  };
  add("hyp0f1", name, "oscil", timed([](double p, double q) { return oscil::hyp0f1(p, q); }));
  add("hyp0f1", name, "peer",
      timed([](double p, double q) { return boost::math::hypergeometric_0F1(p, q); }));
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& [name, lambda] :
       {std::pair{"0.5", 0.5}, {"5", 5.0}, {"20", 20.0}, {"200", 200.0}}) {
    add_basis(name, lambda);
    for (const auto& [order, b] : {std::pair{"b=2.5@", 2.5}, {"b=10.5@", 10.5}}) {
      add_single(std::string(order) + name, b, -lambda * lambda / 4);
    }
  }
  return true;
}();

}  // namespace
