// What each file of a program with the compiled engine does, whichever header it has included, and
// what passes between them. The functions are static, so that each file has its own.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <iostream>
#include <limits>
#include <numbers>
#include <span>
#include <sstream>
#include <stdexcept>
#include <vector>

struct parcel {
  oscil::amplitude_transform<double> function;
  oscil::amplitude_transform<double> table;
  oscil::amplitude_transform<std::vector<std::complex<double>>> list;
  oscil::integral_plan<double, decltype(oscil::cos_weight(3.0))> plan;
};

parcel pack_header_only();
bool check_header_only(const parcel& p);
bool check_with_both_headers(const parcel& p);

/// Made in a file without -ffast-math, which may take any that it sees for granted.
double unbounded();
double not_a_number();

static double decay(double x) { return std::exp(-x); }

static bool expect(bool holds, const char* what) {
  if (!holds) std::cout << "wrong: " << what << '\n';
  return holds;
}

static bool is_near(std::complex<double> value, std::complex<double> exact,
                    double tolerance = 1e-10) {
  return std::abs(value - exact) <= tolerance * std::abs(exact);
}

static parcel pack() {
  std::vector<double> xs;
  std::vector<double> ys;
  for (int i = 0; i <= 4000; ++i) {
    xs.push_back(i / 100.0);
    ys.push_back(decay(xs.back()));
  }
  const auto list = [](double x) {
    std::vector<std::complex<double>> values;
    for (int n = 1; n <= 5; ++n) values.emplace_back(0, decay(n * x));
    return values;
  };
  return {oscil::make_transform(decay, 0, unbounded()), oscil::make_transform(xs, ys),
          oscil::make_transform(list, 0, unbounded()),
          oscil::make_plan(decay, oscil::cos_weight(3.0), 0, unbounded())};
}

static bool check_transforms(const parcel& p) {
  std::vector<double> ks(64);
  for (std::size_t i = 0; i < ks.size(); ++i) ks[i] = static_cast<double>(i) / 8;
  std::vector<double> cosine(ks.size());
  std::vector<double> hankel(ks.size());
  std::vector<double> tabulated(ks.size());
  std::vector<std::vector<std::complex<double>>> lists(ks.size());
  bool right = p.function.cos(ks, cosine).converged() &&
               p.function.bessel(0, ks, hankel).converged() && p.list.cis(ks, lists).converged() &&
               p.table.cos(ks, tabulated).error < 1e-7;
  for (std::size_t i = 0; i < ks.size(); ++i) {
    const double k = ks[i];
    right = right && is_near(cosine[i], 1 / (1 + k * k)) &&
            is_near(tabulated[i], 1 / (1 + k * k), 1e-7) &&
            is_near(hankel[i], 1 / std::sqrt(1 + k * k)) && lists[i].size() == 5 &&
            is_near(lists[i][4], std::complex(0.0, 1.0) / std::complex(5.0, -k));
  }
  const auto planned = p.plan([](double x) { return decay(1.125 * x); });
  return expect(right && is_near(p.function(oscil::sinh_weight(0.5)).value, 2 / 3.0), "a sweep") &&
         expect(planned.evaluations == p.plan.nodes().size() &&
                    is_near(planned.value, 1.125 / (9 + 1.125 * 1.125)),
                "a plan");
}

static bool check_integrals() {
  const auto r = oscil::integrate(decay, oscil::cos_weight(1e6), 0, unbounded());
  std::ostringstream printed;
  printed << r;
  const auto pair = [](double x) { return std::array{decay(x), decay(2 * x)}; };
  const auto chirp =
      oscil::with_phase([](double x) { return decay(x * x); }, [](double x) { return x * x; });
  const auto forgetful = [](std::span<const double> /*xs*/, std::span<double> /*values*/) {};
  bool refused = false;
  try {
    (void)oscil::cos_weight(not_a_number());
  } catch (const std::invalid_argument&) {
    refused = true;
  }
  const std::array results{
      expect(r.converged() && is_near(r.value, 1 / (1 + 1e12)), "an integral"),
      expect(printed.str().find(" at x") == std::string::npos, "its printed form"),
      expect(is_near(oscil::integrate(pair, oscil::trig_pair(1), 0, unbounded()).value, 0.7),
             "a pair"),
      expect(
          is_near(
              oscil::integrate(decay, oscil::spherical_bessel_weight(0, 1), 0, unbounded()).value,
              std::numbers::pi / 4),
          "a Bessel weight"),
      expect(is_near(oscil::integrate(chirp, oscil::cis_weight(1e3), -7, 7).value,
                     std::sqrt(std::numbers::pi / std::complex(1.0, -1e3))),
             "a phase"),
      expect(is_near(oscil::integrate(decay, oscil::cos_weight(2) * oscil::sin_weight(2), 0,
                                      unbounded())
                         .value,
                     2 / 17.0),
             "a product"),
      expect(is_near(oscil::integrate(
                         oscil::with_phase([](double) { return 1.0; },
                                           [](double x) { return x * x; }, oscil::cos_weight(1)),
                         oscil::sin_weight(1), 0, unbounded())
                         .value,
                     std::sqrt(std::numbers::pi) / 2 * std::sin(std::numbers::pi / 4 - 0.25)),
             "a phase with a factor"),
      // cos(2^53 + 1), whose argument is no double.
      expect(is_near(oscil::cos_weight(0x1p53, 1)(1), 0.428790431844704477, 1e-15),
             "an exact phase"),
      expect(oscil::integrate(forgetful, oscil::cos_weight(1), 0, 1).status ==
                 oscil::status::non_finite_amplitude,
             "an f that fills in nothing"),
      expect(refused, "a NaN frequency")};
  bool all_right = true;
  for (const bool right : results) all_right = all_right && right;
  return all_right;
}
