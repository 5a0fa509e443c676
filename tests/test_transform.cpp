// Transforms of real functions in float and double, and their sweeps.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <limits>
#include <numbers>
#include <random>
#include <set>
#include <span>
#include <stdexcept>
#include <vector>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "spectra.hpp"

using namespace spectra;

namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// One type of amplitude for all tests saves compile time.
template <class T>
using amplitude = std::function<T(T)>;

/// The transform of f, whose values are correctly rounded.
template <class T = double>
oscil::amplitude_transform<T> sample(const std::function<wide(wide)>& f, double a, double b,
                                     const oscil::options<T>& opts = {}) {
  return oscil::make_transform(amplitude<T>([&f](T x) { return static_cast<T>(f(x)); }),
                               static_cast<T>(a), static_cast<T>(b), opts);
}

wide grows(wide x) { return std::exp(x); }
wide decays(wide x) { return std::exp(-x); }

template <class T>
const double tolerance = static_cast<double>(oscil::options<T>{}.rel_tol);

/// Errors cover the truth, and one measure of their size is at most `limit`.
void check_sizes(const audit& found, const worst& size, double limit) {
  CAPTURE(found.swept.omega, found.single.omega, size.omega);
  CHECK(found.swept.ratio <= 1);
  CHECK(found.single.ratio <= 1);
  CHECK(found.summaries_agree);
  CHECK(size.ratio <= limit);
}

/// They stay within `relative` times the modulus of the spectrum.
void check(const audit& found, double relative) { check_sizes(found, found.relative, relative); }

/// For a spectrum that falls below rounding: they stay below `absolute`.
void check_absolute(const audit& found, double absolute) {
  check_sizes(found, found.estimate, absolute);
}

template <class T>
bool all_nan(const std::vector<T>& values) {
  return std::ranges::all_of(values, [](T value) { return std::isnan(value); });
}

}  // namespace

TEMPLATE_TEST_CASE("all five sweeps meet the tolerance", "", float, double) {
  using T = TestType;
  const auto smooth = sample<T>(grows, -0.5, 1);
  const spectrum truth = exponential(grows(-0.5L), 1, -0.5L, 1);
  CHECK(smooth.status() == oscil::status::converged);
  CHECK(smooth.end_levels() == std::array<T, 2>{0, 0});
  check(compare(smooth, truth, log_spaced<T>(1e-12, 1e15, 700), -1), tolerance<T>);
  check(compare(smooth, truth, log_spaced<T>(1e-12, 80, 300), 1), tolerance<T>);

  // At low frequencies the twelve turns of this f cancel to a hundredth.
  const double wavy_tolerance = 100 * tolerance<T>;
  const wide_complex rate(-0.5L, 12);
  const auto wavy = sample<T>([rate](wide x) { return std::exp(rate * x).real(); }, 0, 6);
  check(compare(wavy, exponential(1, rate, 0, 6), log_spaced<T>(1e-6, 1e9, 500), -1),
        wavy_tolerance);
  check(compare(wavy, exponential(1, rate, 0, 6), log_spaced<T>(1e-6, 13, 200), 1), wavy_tolerance);
}

TEST_CASE("sweeps agree with integrate, also where there is no closed form") {
  const amplitude<double> runge = [](double x) { return 1 / (1 + 25 * x * x); };
  const auto t = oscil::make_transform(runge, -1.0, 2.0);
  const std::vector<double> omegas = log_spaced(1e-3, 200, 25);
  std::vector<double> errors(omegas.size());
  std::vector<std::complex<double>> turning(omegas.size());
  std::vector<double> growing(omegas.size());
  const auto agree = [&](std::size_t i, const auto& value, const auto& w) {
    CAPTURE(omegas[i]);
    const auto r = oscil::integrate(runge, w, -1.0, 2.0);
    CHECK(r.converged());
    CHECK(std::abs(value - r.value) <= errors[i] + r.error);
    CHECK(std::abs(t(w).value - r.value) <= t(w).error + r.error);
  };
  CHECK(t.cis(omegas, turning, {errors}).converged());
  for (std::size_t i = 0; i < omegas.size(); ++i)
    agree(i, turning[i], oscil::cis_weight(omegas[i]));
  CHECK(t.sinh(omegas, growing, {errors}).converged());
  for (std::size_t i = 0; i < omegas.size(); ++i)
    agree(i, growing[i], oscil::sinh_weight(omegas[i]));
}

TEST_CASE("f is sampled once, within the range, and not kept") {
  std::multiset<double> seen;
  const auto t = sample(
      [&seen](wide x) {
        seen.insert(static_cast<double>(x));
        return 1 / (1 + 25 * x * x);
      },
      -1, 2);
  std::vector<double> out(100);
  t.cos(log_spaced(1, 1e9, out.size()), out);
  CHECK(t(oscil::sin_weight(3)).evaluations == seen.size());
  CHECK(t.evaluations() == seen.size());
  CHECK(std::ranges::adjacent_find(seen) == seen.end());
  CHECK((*seen.begin() >= -1 && *seen.rbegin() <= 2));
}

TEMPLATE_TEST_CASE("a frequency's bits depend on no other frequency", "", float, double) {
  using T = TestType;
  const auto t = sample<T>([](wide x) { return 1 / (1 + 25 * x * x); }, -1, 2);
  std::vector<T> omegas = log_spaced<T>(0.3, 30, 500);
  for (const T extra : log_spaced<T>(1e-30, 1e30, 61)) omegas.push_back(extra);
  omegas.insert(omegas.end(), 3, 0);
  const auto swept = [&t](std::span<const T> some) {
    std::vector<std::complex<T>> out(some.size());
    std::vector<T> errors(some.size());
    t.cis(some, out, {errors});
    std::vector<std::array<T, 3>> rows(some.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i] = {out[i].real(), out[i].imag(), errors[i]};
    return rows;
  };
  auto expected = swept(omegas);
  for (std::size_t count = 0; count <= 70; ++count) {
    CAPTURE(count);
    CHECK(std::ranges::equal(swept(std::span(omegas).subspan(count, count)),
                             std::span(expected).subspan(count, count)));
  }
  // Equal seeds give equal permutations.
  std::ranges::shuffle(omegas, std::mt19937(1));
  std::ranges::shuffle(expected, std::mt19937(1));
  CHECK(std::ranges::equal(swept(omegas), expected));
}

TEMPLATE_TEST_CASE("zero, tiny and huge frequencies keep the tolerance", "", float, double) {
  using T = TestType;
  using limits = std::numeric_limits<T>;
  const auto t = sample<T>(grows, 0, 1);
  const auto extreme = static_cast<double>(limits::max() * limits::epsilon());
  std::vector<T> omegas = log_spaced<T>(1 / extreme, extreme, 200);
  omegas.insert(omegas.end(), {T(0), -T(0)});
  check(compare(t, exponential(1, 1, 0, 1), omegas, -1), tolerance<T>);

  // A sine of small phase is accurate relative to itself, not just to the cosine.
  omegas = log_spaced<T>(1 / extreme, 1e-9, 50);
  std::vector<T> out(omegas.size());
  for (const auto sweep :
       {&oscil::amplitude_transform<T>::sin, &oscil::amplitude_transform<T>::sinh}) {
    CHECK((t.*sweep)(omegas, out, {}).converged());
    for (std::size_t i = 0; i < out.size(); ++i) {
      CHECK(std::abs(out[i] / omegas[i] - 1) <= 8 * limits::epsilon());
    }
  }
}

TEST_CASE("a result that underflows is not exact") {
  const auto t = sample<float>([](wide x) { return 1e-30L * grows(x); }, 0, 1);
  check_absolute(compare(t, exponential(1e-30L, 1, 0, 1), log_spaced<float>(1e6, 1e17, 12), -1),
                 1e-36 * tolerance<float>);
}

TEST_CASE("the phase is exact far from the origin") {
  // Some C libraries reduce so large an angle with too few digits of pi.
  constexpr long double cos_1e8 = -0.363385089355690553872375352547100111L;
  constexpr long double sin_1e8 = 0.931639027109726008027516653612042970L;
  for (const double a : {0.1, -12345.678, 1e9 + 0.1}) {
    CAPTURE(a);
    const double b = a + 1.3;
    const auto t = sample([a](wide x) { return grows(x - a); }, a, b);
    const spectrum truth = exponential(1, 1, a, b);
    check(compare(t, truth, log_spaced(1e-3, 1e15, 400), -1), tolerance<double>);

    const auto [c, s] = truth(1e15, -1);
    const auto r = t(oscil::cos_weight(1e15, 1e8));
    CHECK(std::abs(r.value - (c * cos_1e8 - s * sin_1e8)) <= r.error);
    CHECK(r.converged());
  }
}

TEST_CASE("hyperbolic sweeps overflow only where the result does") {
  const auto t = sample([](wide x) { return 1e-200L * grows(x); }, 0, 1);
  const spectrum truth = exponential(1e-200L, 1, 0, 1);
  check(compare(t, truth, log_spaced(300, 1170, 100), 1), tolerance<double>);

  const std::vector<double> omegas{2, -1200, 1000};
  std::vector<double> out(3);
  const auto summary = t.sinh(omegas, out);
  CHECK(summary.status == oscil::status::overflow);
  CHECK(summary.error == infinite);
  CHECK(!std::isfinite(out[1]));
  CHECK(std::abs(out[0] / truth(2, 1)[1] - 1) < 1e-14);
  CHECK(std::abs(out[2] / truth(1000, 1)[1] - 1) < 1e-14);

  // Here the lanes, which hold doubles, do not overflow, but their results do.
  std::vector<float> narrow(1);
  CHECK(sample<float>(grows, 0, 1).cosh(std::array{100.0F}, narrow).status ==
        oscil::status::overflow);
}

TEST_CASE("reversed ranges change the sign, and empty ones give zero") {
  for (const int eta : {-1, 1}) {
    check(compare(sample(grows, 1, 0), exponential(-1, 1, 0, 1), log_spaced(1e-3, 300, 100), eta),
          tolerance<double>);
    check(compare(sample(decays, infinite, 0), exponential(-1, -1, 0, infinite),
                  log_spaced(1e-3, 0.5, 20), eta),
          tolerance<double>);
  }
  const auto empty = sample(grows, 2, 2);
  const std::vector<double> omegas{0, 1, -1e3, 1e300};
  for (const auto sweep :
       {&oscil::amplitude_transform<double>::cos, &oscil::amplitude_transform<double>::sinh}) {
    std::vector<double> out(4, 1);
    const auto summary = (empty.*sweep)(omegas, out, {});
    CHECK((summary.converged() && summary.error == 0));
    CHECK(out == std::vector<double>(4, 0));
  }
  CHECK(empty.evaluations() == 0);
}

TEMPLATE_TEST_CASE("one sampling of a half-line serves every frequency", "", float, double) {
  using T = TestType;
  std::vector<T> omegas = log_spaced<T>(1e-9, 1e9, 120);
  omegas.push_back(0);
  for (const wide rate : {1e-6L, 1.0L, 1e6L}) {
    CAPTURE(rate);
    const auto t = sample<T>([rate](wide x) { return decays(rate * x); }, 0, infinite);
    check(compare(t, exponential(1, -rate, 0, infinite), omegas, -1), tolerance<T>);
  }
  const spectrum mirrored = [](wide omega, int eta) {
    return exponential(grows(2), -1, -2, infinite)(-omega, eta);
  };
  check(compare(sample<T>(grows, -infinite, 2), mirrored, omegas, -1), tolerance<T>);
}

TEST_CASE("a damped wave keeps the tolerance at high frequencies") {
  const auto t = sample([](wide x) { return decays(x) * std::cos(10 * x); }, 0, infinite);
  check(compare(t, exponential(1, {-1, 10}, 0, infinite), log_spaced(1e3, 1e9, 40), -1),
        tolerance<double>);
}

TEST_CASE("hyperbolic sweeps on a half-line do not depend on its scale") {
  for (const double rate : {1e-3, 1.0, 1e3, 3e4}) {
    CAPTURE(rate);
    const auto t = sample([rate](wide x) { return decays(rate * x); }, 0, infinite);
    check(compare(t, exponential(1, -rate, 0, infinite), log_spaced(rate / 1e9, rate * 0.7, 40), 1),
          tolerance<double>);
    std::vector<double> out(2);
    CHECK(t.cosh(std::array{rate / 2, rate * 1.5}, out).status == oscil::status::divergent);
    CHECK((std::isfinite(out[0]) && std::isnan(out[1])));
  }
}

TEST_CASE("peaks on the whole line are found, narrow or broad, near or far") {
  constexpr wide pi = std::numbers::pi_v<wide>;
  for (const std::array<wide, 2>& peak : {std::array{0.0L, 1e-5L}, {0.5L, 1.0L}, {3e5L, 1e5L}}) {
    const wide centre = peak[0];
    const wide width = peak[1];
    CAPTURE(centre, width);
    const auto check_peak = [&](wide (*shape)(wide), wide (*transformed)(wide)) {
      const auto t =
          sample([&](wide x) { return shape((x - centre) / width); }, -infinite, infinite);
      const spectrum truth = [&](wide omega, int) {
        const wide size = width * transformed(std::abs(omega) * width);
        const auto [c, s] = wave(omega, centre, -1);
        return std::array{size * c, size * s};
      };
      check(compare(t, truth, log_spaced(1e-9, static_cast<double>(3 / width), 40), -1),
            tolerance<double>);
      check_absolute(compare(t, truth, log_spaced(1e-9, 1e9, 40), -1),
                     tolerance<double> * static_cast<double>(width));
    };
    check_peak([](wide u) { return decays(u * u); },
               [](wide k) { return std::sqrt(pi) * decays(k * k / 4); });
    check_peak([](wide u) { return 1 / (1 + u * u); }, [](wide k) { return pi * decays(k); });
  }
}

TEMPLATE_TEST_CASE("singular ends and slow decay serve every frequency", "", float, double) {
  using T = TestType;
  for (const wide s : {0.25L, 0.5L}) {
    CAPTURE(s);
    std::vector<T> omegas = log_spaced<T>(1e-9, 1e9, 100);
    const auto power = sample<T>([s](wide x) { return std::pow(x, s - 1); }, 0, infinite);
    check(compare(power, gamma_density(s, 0), omegas, -1), tolerance<T>);
    CHECK(power(oscil::cos_weight(T(0))).status == oscil::status::divergent);

    omegas.push_back(0);
    const auto damped =
        sample<T>([s](wide x) { return std::pow(x, s - 1) * decays(x); }, 0, infinite);
    check(compare(damped, gamma_density(s, 1), omegas, -1), tolerance<T>);
  }
}

TEST_CASE("the error at a singular end holds in every octave") {
  // The high moments of the last sliver matter only in a narrow band of each octave.
  constexpr double s = 0.0988;
  for (const double rel_tol : {6.27e-5, 3.11e-10}) {
    const auto t = sample<double>([](wide x) { return std::pow(x, s - 1.0L); }, 0, infinite,
                                  {.rel_tol = rel_tol});
    check(compare(t, gamma_density(s, 0), log_spaced(1e-2, 1e9, 400), -1), rel_tol);
  }
}

TEST_CASE("a pole that only the sine cancels") {
  const auto t = sample([](wide x) { return 1 / x; }, 0, infinite);
  const std::vector<double> omegas = log_spaced(1e-9, 1e9, 60);
  std::vector<double> out(omegas.size());
  std::vector<double> errors(omegas.size());
  CHECK(t.sin(omegas, out, {errors}).converged());
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    CAPTURE(omegas[i]);
    CHECK(std::abs(out[i] - std::copysign(std::numbers::pi / 2, omegas[i])) <= errors[i]);
  }
  CHECK(t.cos(omegas, out).status == oscil::status::divergent);
  CHECK(all_nan(out));
  CHECK(t(oscil::cos_weight(1)).where == 0);
}

TEST_CASE("jumps and kinks serve every frequency") {
  constexpr double c = 0.3;
  const std::vector<double> omegas = log_spaced(1e-9, 1e9, 150);
  const auto jump = [](wide x) { return x < c ? grows(x) : grows(x) * 1.25L; };
  const spectrum truth = sum(exponential(1, 1, 0, c), exponential(1.25L * grows(c), 1, c, 1));
  const auto told = sample<double>(jump, 0, 1, {.breakpoints = {c}});
  check(compare(told, truth, omegas, -1), tolerance<double>);
  // No sampling places a jump better than between two doubles, which costs epsilon omega.
  const auto found = sample(jump, 0, 1);
  check(compare(found, truth, omegas, -1), 1e-6);
  check(compare(found, truth, log_spaced(1e-9, 1e4, 50), -1), tolerance<double>);
  CHECK(told.evaluations() < found.evaluations());

  const auto kink = sample([](wide x) { return decays(std::abs(x - c)); }, 0, 1);
  check(compare(kink, sum(exponential(decays(c), 1, 0, c), exponential(1, -1, c, 1)), omegas, -1),
        tolerance<double>);
}

TEST_CASE("the error at a jump allows for the spacing of machine numbers") {
  constexpr float c = -2652.112F;
  const auto f = [](wide x) { return decays(0.00352L * (x + 2710)) * (x < c ? 1 : 1.01L); };
  const spectrum truth =
      sum(exponential(1, -0.00352L, -2710, c), exponential(f(c), -0.00352L, c, -2442));
  const std::vector<float> omegas = log_spaced<float>(1, 1e7, 60);
  // The spectrum is about 1 at omega = 1.
  check_absolute(compare(sample<float>(f, -2710, -2442, {.rel_tol = 0.00534F}), truth, omegas, -1),
                 0.00534);
  check(compare(sample<float>(f, -2710, -2442, {.breakpoints = {c}}), truth, omegas, -1), 1e-4);
}

TEST_CASE("failed sampling gives no numbers") {
  const std::vector<double> omegas = log_spaced(1, 100, 40);
  const auto check_failure = [&](const oscil::amplitude_transform<double>& t, oscil::status why) {
    CAPTURE(why);
    std::vector<double> out(omegas.size());
    std::vector<double> errors(omegas.size());
    const auto summary = t.cos(omegas, out, {errors});
    CHECK(summary.status == why);
    CHECK(summary.error == infinite);
    CHECK(all_nan(out));
    CHECK(std::ranges::min(errors) == infinite);
    const auto r = t(oscil::cos_weight(1));
    CHECK((r.status == why && std::isnan(r.value) && r.error == infinite));
  };
  const auto root = sample([](wide x) { return std::sqrt(x); }, -infinite, 0);
  check_failure(root, oscil::status::non_finite_amplitude);
  CHECK(root.status() == oscil::status::non_finite_amplitude);
  CHECK(root(oscil::cos_weight(1)).where < 0);
  check_failure(sample(grows, 0, infinite), oscil::status::divergent);
  check_failure(sample([](wide) { return 1; }, 0, infinite), oscil::status::divergent);
  check_failure(sample<double>(grows, 0, 1, {.max_evaluations = 1}),
                oscil::status::out_of_evaluations);
  CHECK_THROWS_AS(sample([](wide) -> wide { throw std::range_error("from f"); }, 0, 1),
                  std::range_error);
}

TEST_CASE("a short budget gives honest errors") {
  const auto f = [](wide x) { return decays(x) * std::cos(40 * x); };
  for (const std::size_t budget : {20U, 50U, 120U}) {
    CAPTURE(budget);
    const auto t = sample<double>(f, 0, 8, {.max_evaluations = budget});
    CHECK(t.status() == oscil::status::out_of_evaluations);
    CHECK(t.evaluations() <= budget);
    std::vector<double> out(1);
    CHECK(t.cos(std::array{40.0}, out).status == oscil::status::out_of_evaluations);
    // So few samples of fifty turns leave the shape of f unknown.
    CHECK(t(oscil::cos_weight(40)).error == infinite);
  }
  const std::size_t budget = sample(f, 0, 8).evaluations() - 1;
  const auto t = sample<double>(f, 0, 8, {.max_evaluations = budget});
  CHECK(t.status() == oscil::status::out_of_evaluations);
  check_absolute(compare(t, exponential(1, {-1, 40}, 0, 8), log_spaced(0.1, 1e6, 60), -1), 1e-2);
}

TEST_CASE("a zero of the spectrum needs an absolute tolerance") {
  const auto one = [](wide) { return 1; };
  const std::array omegas{1.0, std::numbers::pi};
  std::array<double, 2> out{};
  CHECK(sample(one, -1, 1).cos(omegas, out).status == oscil::status::limited_by_rounding);
  CHECK(sample<double>(one, -1, 1, {.abs_tol = 1e-13}).cos(omegas, out).converged());
}

#if defined(__linux__)
TEST_CASE("a sweep's memory does not grow with the number of frequencies") {
  const auto peak_bytes = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<std::size_t>(usage.ru_maxrss) * 1024;
  };
  const auto t = sample(grows, 0, 1);
  constexpr std::size_t count = 4'000'000;
  std::vector<double> omegas(count);
  for (std::size_t i = 0; i < count; ++i) omegas[i] = static_cast<double>(i * 7919 % 10'007 + 1);
  std::vector<double> out(count, 1);
  t.cos(std::span(omegas).first(20'000), std::span(out).first(20'000));
  const std::size_t before = peak_bytes();
  t.cos(omegas, out);
  CHECK(peak_bytes() - before < count);
}
#endif

TEST_CASE("bad arguments throw and are named") {
  CHECK_THROWS_WITH(sample(grows, no_number, 1), mentions("a must"));
  CHECK_THROWS_WITH(sample(grows, 0, no_number), mentions("b must"));
  CHECK_THROWS_WITH(sample<double>(grows, 0, 1, {.rel_tol = -1}), mentions("rel_tol"));
  CHECK_THROWS_WITH(sample<double>(grows, 0, 1, {.abs_tol = -1}), mentions("abs_tol"));
  CHECK_THROWS_WITH(sample<double>(grows, 0, 1, {.breakpoints = {2}}), mentions("breakpoints"));

  const auto t = sample(grows, 0, 1);
  std::vector<double> omegas(100, 1.5);
  std::vector<double> out(100);
  std::vector<double> too_short(99);
  CHECK_THROWS_AS(t.cos(omegas, too_short), std::invalid_argument);
  CHECK_THROWS_WITH(t.cos(omegas, too_short), mentions("out has length 99"));
  CHECK_THROWS_WITH(t.cos(omegas, out, {too_short}), mentions("errors has length 99"));
  CHECK_THROWS_WITH(t.cos(omegas, out, {.threads = 0}), mentions("threads"));
  CHECK_THROWS_WITH(t.cos(omegas, omegas), mentions("overlap"));
  CHECK_THROWS_WITH(t.cos(omegas, out, {out}), mentions("overlap"));
  for (const double bad : {no_number, infinite, -infinite}) {
    omegas[37] = bad;
    CHECK_THROWS_WITH(t.sin(omegas, out), mentions("omegas[37]"));
    CHECK_THROWS_WITH(t.cosh(omegas, out), mentions("omegas[37]"));
  }
}
