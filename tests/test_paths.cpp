// Every instruction set that this processor can run gives right results.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "dice.hpp"
#include "spectra.hpp"

namespace {

namespace detail = oscil::detail;
using detail::lane_path;
using spectra::wide;

constexpr double eps = std::numeric_limits<double>::epsilon();

/// Sends all kernels down one path for as long as it lives.
class detour {
 public:
  explicit detour(lane_path path) : usual_(std::exchange(detail::path_in_use(), path)) {}
  detour(const detour&) = delete;
  detour& operator=(const detour&) = delete;
  ~detour() { detail::path_in_use() = usual_; }

 private:
  lane_path usual_;
};

void on_every_path(const auto& body) {
  for (const lane_path path : {lane_path::compiled, lane_path::avx2, lane_path::avx512}) {
    if (path < detail::narrowest_path || path > detail::widest_path()) continue;
    const detour taken(path);
    INFO(oscil::instruction_set());
    body(path);
  }
}

/// function(phase, lanes) for lanes that all hold x, on the path in use.
std::array<double, 2> in_lanes(double x, const auto& function) {
  return detail::run_widest([&]<class Ops>(Ops) {
    const auto [first, second] = function(detail::lane_phase<Ops>(), typename Ops::lanes(x));
    std::array<double, 2 * Ops::width> both;
    Ops::store(both.data(), first);
    Ops::store(both.data() + Ops::width, second);
    return std::array{both.front(), both.back()};
  });
}

void check_sweeps(const oscil::amplitude_transform<double>& t, const spectra::spectrum& truth,
                  const std::vector<double>& omegas, int eta) {
  const spectra::audit found = spectra::compare(t, truth, omegas, eta);
  CAPTURE(eta, found.swept.omega, found.relative.omega);
  CHECK(found.swept.ratio <= 1);
  CHECK(found.relative.ratio <= 1e-10);
  CHECK(found.summaries_agree);
}

}  // namespace

TEST_CASE("the widest path runs, and is the one named") {
#if OSCIL_DETAIL_DISPATCH
  const std::string name = oscil::instruction_set();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool has_avx512 = __builtin_cpu_supports("avx512f");
  CHECK((name == "avx512f") == has_avx512);
  CHECK((name == "avx2") == (has_avx2 && !has_avx512));
#elif defined(OSCIL_NO_XSIMD)
  CHECK(std::string(oscil::instruction_set()) == "scalar");
#endif
  on_every_path([](lane_path path) {
    const std::array names{detail::simd<double>::name(), "avx2", "avx512f"};
    CHECK(std::string(oscil::instruction_set()) == names.at(static_cast<std::size_t>(path)));
  });
}

TEST_CASE("each path has cos and sin of the exact phase") {
  on_every_path([](lane_path) {
    dice d(1);
    spectra::worst error;
    spectra::worst small_sine;
    for (int draw = 0; draw < draws(20000); ++draw) {
      const double x = d.signed_scale(1e-3, 1e3);
      const double omega = d.signed_scale(1e-9, 1e15) / x;
      const auto place = detail::band_family<detail::trigonometric<double>>::place({x, 0});
      const bool huge = std::abs(place.hi * omega) > 2 * detail::tuning::twice_reduced_half_turns;
      const auto [c, s] = in_lanes(omega, [&](auto phase, const auto& lanes) {
        return phase.cos_sin(phase.reduce(lanes, place, huge));
      });
      const auto exact = spectra::wave(omega, x, -1);
      error.add(std::max(std::abs(c - exact[0]), std::abs(s - exact[1])), eps, omega * x);
      if (std::abs(omega * x) < 1) small_sine.add(std::abs(s / exact[1] - 1), eps, omega * x);
    }
    CAPTURE(error.omega, small_sine.omega);
    CHECK(error.ratio <= 2);
    CHECK(small_sine.ratio <= 2);
  });
}

TEST_CASE("each path has cosh and sinh of the exact product, and exp") {
  on_every_path([](lane_path) {
    dice d(2);
    spectra::worst hyperbolic;
    spectra::worst exponential;
    for (int draw = 0; draw < draws(20000); ++draw) {
      const double x = d.signed_scale(1e-3, 1e3);
      const double omega = d.signed_scale(d.chance(0.5) ? 1e-20 : 0.1, 690) / x;
      const auto g = in_lanes(omega, [&](auto phase, const auto& lanes) {
        return phase.cosh_sinh(lanes, {x, 0});
      });
      const auto exact = spectra::wave(omega, x, 1);
      for (std::size_t k = 0; k < 2; ++k)
        hyperbolic.add(std::abs(g[k] / exact[k] - 1), eps, omega * x);

      const double y = d.uniform(-745, 709.7);
      const auto e = in_lanes(y, [](auto phase, const auto& lanes) {
        return std::array{phase.exp(lanes), lanes};
      });
      const wide power = std::exp(static_cast<wide>(y));
      exponential.add(std::abs(e[0] - power),
                      eps * power + std::numeric_limits<double>::denorm_min(), y);
    }
    CAPTURE(hyperbolic.omega, exponential.omega);
    CHECK(hyperbolic.ratio <= 2.5);
    CHECK(exponential.ratio <= 2.5);
  });
}

TEST_CASE("each path's sweeps are within their errors") {
  on_every_path([](lane_path) {
    const auto wide_range = spectra::log_spaced(1e-3, 1e14, 1500);
    // Cosine and sine sweeps join the terms at -x and x of the ranges around the origin.
    for (const auto& range : {std::pair{0.0, 1.0}, {-2.0, 2.0}, {-1.0, 3.0}, {7.25, 8.0}}) {
      const double a = range.first;
      const double b = range.second;
      CAPTURE(a, b);
      const auto t = oscil::make_transform([a](double x) { return std::exp(a - x); }, a, b,
                                           {.rel_tol = 1e-12});
      const auto truth = spectra::exponential(1, -1, a, b);
      check_sweeps(t, truth, wide_range, -1);
      check_sweeps(t, truth, spectra::log_spaced(1.5, 40, 300), 1);
    }
    // Its many panels need the compensated sum.
    check_sweeps(oscil::make_transform([](double x) { return std::exp(-x) / std::sqrt(x); }, 0.0,
                                       std::numeric_limits<double>::infinity(), {.rel_tol = 1e-11}),
                 spectra::gamma_density(0.5, 1), spectra::log_spaced(1e-3, 1e4, 600), -1);
  });
}

TEST_CASE("mirror images of panels are joined for every kind of series") {
  on_every_path([](lane_path) {
    // The two sides differ in size and in degree, and the kink parts them.
    const auto f = [](double x) {
      return x < 0 ? std::exp(9 * x) : std::exp(-x) * std::cos(30 * x);
    };
    const auto t = oscil::make_transform(f, -2.0, 2.0, {.rel_tol = 1e-12});
    const auto truth = spectra::sum(spectra::exponential(std::exp(wide{-18}), 9, -2, 0),
                                    spectra::exponential(1, {-1, 30}, 0, 2));
    for (const int eta : {-1, 1}) {
      const auto omegas = spectra::log_spaced(0.01, eta < 0 ? 1e4 : 8, 500);
      const spectra::audit found = spectra::compare(t, truth, omegas, eta);
      CAPTURE(eta, found.swept.omega, found.estimate.omega);
      CHECK(found.swept.ratio <= 1);
      CHECK(found.estimate.ratio <= 1e-10 * found.peak.ratio);
    }
  });
}

TEST_CASE("on each path a frequency's bits depend on neither order nor threads") {
  on_every_path([](lane_path) {
    const auto f = [](double x) { return std::complex(1 / (1 + 25 * x * x), std::sqrt(x + 1)); };
    const auto t = oscil::make_transform(f, -1.0, 1.0);
    const auto omegas = spectra::log_spaced(0.5, 3000, 4000);
    std::vector<std::complex<double>> sorted(omegas.size());
    std::vector<double> errors(omegas.size());
    t.cis(omegas, sorted, {.errors = errors});

    dice d(3);
    for (const std::size_t count : std::array<std::size_t, 6>{1, 15, 17, 129, 1000, 9000}) {
      std::vector<std::size_t> picks(count);
      std::vector<double> picked(count);
      for (std::size_t i = 0; i < count; ++i) {
        picks[i] = (i > 0 && d.chance(0.97) ? picks[i - 1] + 1 : d.below(4000)) % omegas.size();
        picked[i] = omegas[picks[i]];
      }
      std::vector<std::complex<double>> values(count);
      std::vector<double> own_errors(count);
      t.cis(picked, values, {.errors = own_errors, .threads = 3});
      std::size_t differing = 0;
      for (std::size_t i = 0; i < count; ++i) {
        if (values[i] != sorted[picks[i]] || own_errors[i] != errors[picks[i]]) ++differing;
      }
      CHECK(differing == 0);
    }
  });
}

TEST_CASE("each path fits an amplitude for one integral") {
  on_every_path([](lane_path) {
    for (const double rate : {0.1, 3.0, 40.0, 500.0}) {
      const auto f = [rate](double x) { return std::exp(-x) * std::cos(rate * x); };
      const auto r = oscil::integrate(f, oscil::cos_weight(77.0), 0.0, 2.0, {.rel_tol = 1e-9});
      const wide exact = spectra::exponential(1, {-1, rate}, 0, 2)(77, -1)[0];
      CAPTURE(rate);
      CHECK(r.converged());
      CHECK(std::abs(r.value - exact) <= r.error);
    }
  });
}

#if OSCIL_DETAIL_DISPATCH

namespace {

/// The shape of AVX-512 in plain arithmetic, for the many processors that lack it.
struct imitation {
  using number = double;
  static constexpr bool fused = true;
  using vector = detail::avx512::vector;
  using words = detail::avx512::words;
  static constexpr std::size_t registers = detail::avx512::registers;

  static void fill(vector& out, double x) { out = vector{x, x, x, x, x, x, x, x}; }
  static void load(vector& out, const double* from) {
    for (int i = 0; i < 8; ++i) out[i] = from[i];
  }
  static void store(double* to, const vector& x) {
    for (int i = 0; i < 8; ++i) to[i] = x[i];
  }
  static void max(vector& out, const vector& x, const vector& y) {
    for (int i = 0; i < 8; ++i) out[i] = x[i] > y[i] ? x[i] : y[i];
  }
  static void fma(vector& out, const vector& a, const vector& b, const vector& c) {
    for (int i = 0; i < 8; ++i) out[i] = std::fma(a[i], b[i], c[i]);
  }
};

}  // namespace

TEST_CASE("the kernel is right with eight lanes, on any processor") {
  const auto f = [](double x) { return std::exp(-x) * std::cos(9 * x); };
  const auto truth = spectra::exponential(1, {-1, 9}, 0, 2);
  const auto* const pointer = &f;
  detail::model<double, 1> model;
  sample_into(model, detail::sampling_of(pointer, 0.0, 2.0, {.rel_tol = 1e-13}));
  detail::band_planner<detail::trigonometric<double>, double, 1> planner(model,
                                                                         {detail::usage::cis});
  using kernel = detail::band_kernel<-1, detail::vector_simd<imitation>>;

  for (int octave = -3; octave < 12; ++octave) {
    detail::band band;
    band.low = std::ldexp(1.0, octave);
    planner.plan(band);
    band.error_slope = 1;
    std::array<detail::chunk_row, 6> sums;
    detail::chunk chunk{{}, 45, 1, {true, true}, sums.data(), {}};
    std::ranges::copy(spectra::log_spaced(band.low, 1.99 * band.low, chunk.count),
                      chunk.omegas.at.begin());
    CHECK(kernel::integrate(band, chunk) == 64);
    spectra::worst error;
    for (std::size_t i = 0; i < chunk.count; ++i) {
      const auto exact = truth(chunk.omegas.at[i], -1);
      error.add(std::hypot(sums[0].at[i] - exact[0], sums[1].at[i] - exact[1]), 1,
                chunk.omegas.at[i]);
    }
    CAPTURE(error.omega);
    CHECK(error.ratio <= 1e-14);
    const detail::chunk_grade grade = kernel::grade(band, chunk, 2, {1.98 * band.low, 0, 0, 1e3});
    CHECK(grade.worst_error == std::abs(chunk.omegas.at[chunk.count - 1]));
    CHECK(grade.within_range);
    CHECK(!grade.within_tolerance);
  }
}

#endif
