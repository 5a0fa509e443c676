// The fit of one panel and its judgement, as pure functions of samples.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include <oscil/detail/fit/judge.hpp>

#include "../../catch.hpp"
#include "../../dice.hpp"

namespace {

namespace detail = oscil::detail;
using detail::decay;
using detail::resolution;
using function = std::function<double(double)>;
using polynomial = detail::interpolant<double, 1>;
using point = detail::sample_point<double, 1>;

constexpr double eps = std::numeric_limits<double>::epsilon();
constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

polynomial sampled(const function& f, double a, double b, std::size_t degree) {
  polynomial p(a, b, degree);
  for (std::size_t j = 0; j <= degree; ++j) p.samples[j] = {f(p.xs[j])};
  return p;
}

polynomial fitted(const function& f, double a, double b, std::size_t degree) {
  polynomial p = sampled(f, a, b, degree);
  REQUIRE(p.interpolate());
  return p;
}

auto judged(const polynomial& p, const std::vector<point>& witnesses = {},
            const detail::prior<double>& prior = {.misfit = 1}) {
  return detail::judge<double, 1>(p, witnesses, prior, 1e-10);
}

/// The mean of |f - p| on an even grid, with p summed from the definition of T_n.
double mean_miss(const function& f, const polynomial& p) {
  constexpr int points = 500;
  long double total = 0;
  for (int i = 0; i < points; ++i) {
    const double x = p.a + (p.b - p.a) * (i + 0.5) / points;
    const long double angle = std::acos((2.0L * x - p.a - p.b) / (p.b - p.a));
    long double value = 0;
    for (std::size_t n = 0; n <= p.degree; ++n) value += p.chebyshev[n][0] * std::cos(n * angle);
    total += std::abs(f(x) - value);
  }
  return static_cast<double>(total / points);
}

double growth(double x) { return std::exp(x); }

}  // namespace

TEST_CASE("The Chebyshev coefficients of exp are Bessel functions") {
  const polynomial p = fitted(growth, -1, 1, 32);
  for (std::size_t n = 0; n <= p.degree; ++n) {
    const long double truth = (n == 0 ? 1 : 2) * std::cyl_bessel_il(n, 1);
    CHECK(std::abs(p.chebyshev[n][0] - truth) <= 2 * eps);
  }
}

TEST_CASE("A missing end is extrapolated, and any other missing sample is refused") {
  polynomial p = sampled([](double x) { return std::expm1(x) / x; }, 0, 1, 16);
  REQUIRE(p.interpolate());
  CHECK(std::abs(p.samples[0][0] - 1) <= 100 * eps);
  p.samples[5] = {no_number};
  CHECK_FALSE(p.interpolate());
}

TEST_CASE("A narrow panel far from the origin is fitted at the knots as they were rounded") {
  const function f = [](double x) { return std::exp(x - 1e9); };
  const polynomial p = fitted(f, 1e9, 1e9 + 1, 16);
  CHECK(mean_miss(f, p) <= 8 * eps);
  CHECK(judged(p).misfit <= 8 * eps);
}

TEST_CASE("Each state comes with its decay") {
  const auto settled = judged(fitted(growth, 0, 1, 16));
  CHECK((settled.state == resolution::settled && settled.frozen));
  CHECK(settled.decay == decay::quadratic);
  CHECK(settled.count < 17);

  const function pole = [](double x) { return 1 / (2 + x); };
  const auto loose = judged(fitted(pole, -1, 1, 8));
  CHECK((loose.state == resolution::falling && !loose.frozen));
  CHECK(loose.decay == decay::linear);
  const auto tight = judged(fitted([](double x) { return 1 / (4 + x); }, -1, 1, 16));
  CHECK(tight.state == resolution::falling);
  CHECK(tight.decay == decay::delayed);

  const auto coarse = judged(fitted(growth, 0, 1, 4));
  CHECK((coarse.unresolved() && !coarse.frozen && coarse.decay == decay::none));
  CHECK(judged(fitted(growth, 1, std::nextafter(1.0, 2.0), 1)).frozen);
}

TEST_CASE("A kink is unresolved however faint, and a clear one is located") {
  for (const double height : {1.0, 1e-4, 1e-9}) {
    CAPTURE(height);
    const polynomial p =
        fitted([=](double x) { return growth(x) + height * std::abs(x - 0.3); }, 0, 1, 32);
    const auto found = judged(p);
    CHECK((found.unresolved() && found.decay == decay::none));
    // The eighth differences of the smooth part are about 1e-7.
    if (height > 1e-6) CHECK(std::abs(p.xs[found.features.trouble] - 0.3) < 0.05);
  }
}

TEST_CASE("The misfit bounds the mean error of random fits, and not by far", "[slow]") {
  dice d(1);
  int sharp = 0;
  const int count = draws(300);
  for (int i = 0; i < count; ++i) {
    const double c = d.uniform(-0.9, 0.9);
    const double width = d.scale(0.2, 3);
    const std::vector<function> shapes{
        [=](double x) { return 1 / (1 + std::pow((x - c) / width, 2)); },
        [=](double x) { return std::cos((x - c) / width); },
        [=](double x) { return std::pow(std::abs(x - c), width); },
        [=](double x) { return x > c ? width : 0; }};
    const function& f = shapes[d.below(shapes.size())];
    const polynomial p = fitted(f, -1, 1, std::size_t{16} << d.below(3));
    const double misfit = judged(p).misfit;
    const double miss = mean_miss(f, p);
    CAPTURE(i, c, width, p.degree, misfit, miss);
    // The integral of the miss, 2 h miss, is taken to be at most 4 h misfit.
    CHECK(miss <= 2 * misfit);
    sharp += misfit <= 100 * miss ? 1 : 0;
  }
  CHECK(sharp >= 0.9 * count);
}

TEST_CASE("The judgement depends on neither the unit of x nor that of f") {
  const function runge = [](double x) { return 1 / (1 + 25 * x * x); };
  const auto plain = judged(fitted(runge, -1, 2, 32));
  const auto scaled =
      judged(fitted([&](double x) { return 0x1p-200 * runge(x / 0x1p70); }, -0x1p70, 0x1p71, 32));
  CHECK(scaled.state == plain.state);
  CHECK(scaled.misfit == 0x1p-200 * plain.misfit);
  CHECK(scaled.end_noise == plain.end_noise);
}

TEST_CASE("A witness refutes a polynomial that misses it, and no other") {
  const polynomial p = fitted(growth, 0, 1, 16);
  CHECK_FALSE(judged(p, {{0.37, {growth(0.37)}}}).refuted());
  const auto found = judged(p, {{0.2, {growth(0.2)}}, {0.37, {growth(0.37) + 1e-9}}});
  CHECK((found.witness == 0.37 && found.suspect()));
  CHECK(std::abs(found.misfit / 1e-9 - 1) < 1e-5);
}

TEST_CASE("A misfit that grows, or a new spike, makes a panel suspect for a few splits") {
  const polynomial kink = fitted([](double x) { return 5 + std::abs(x - 0.3); }, 0, 1, 16);
  const double misfit = judged(kink).misfit;
  CHECK_FALSE(judged(kink, {}, {.misfit = misfit}).suspect());
  auto found = judged(kink, {}, {.misfit = misfit / 100});
  int splits = 0;
  for (; found.suspect() && splits < 10; ++splits)
    found = judged(kink, {}, prior_of_part(found, 0.0));
  CHECK(splits == detail::tuning::suspect_splits);

  const polynomial foot =
      fitted([](double x) { return std::exp(-1e4 * (x - 0.45) * (x - 0.45)); }, 0, 1, 16);
  CHECK(judged(foot).suspect());
  CHECK_FALSE(judged(foot, {}, {.misfit = 1, .spike = foot.size}).suspect());
}

TEST_CASE("Only noise that cannot be a ripple keeps the omega^-2 law") {
  const auto with_noise = [](double level) {
    const auto found = judged(fitted([=](double x) { return 1 + level * noise_at(x); }, 0, 1, 32));
    return detail::as_noise(found, 1.0);
  };
  CHECK(with_noise(1e-12).decay == decay::quadratic);
  CHECK(with_noise(1e-12).end_noise >= 1e-12);
  CHECK((with_noise(1e-6).decay == decay::none && with_noise(1e-6).frozen));
  CHECK_FALSE(is_beyond_resolution(with_noise(1e-6)));
  CHECK(is_beyond_resolution(with_noise(1)));
}

TEST_CASE("A witness too close to refute the polynomial still raises its misfit") {
  const function runge = [](double x) { return 1 / (1 + x * x); };
  const polynomial p = fitted(runge, 0, 1, 16);
  const auto alone = judged(p);
  const double bump = 15 * alone.top;
  const auto witnessed = judged(p, {{0.45, {runge(0.45) + bump}}});
  CHECK_FALSE(witnessed.refuted());
  CHECK(16 * witnessed.misfit > 0.9 * bump);
  CHECK(witnessed.misfit > alone.misfit);
}

TEST_CASE("Roughness as large as f is not put down to the rounding of x") {
  int settled = 0;
  for (int i = 0; i < 50; ++i) {
    const double a = 1 + i / 64.0;
    settled +=
        judged(fitted([](double x) { return 2 + noise_at(x); }, a, a + 256 * eps, 8)).state ==
                resolution::settled
            ? 1
            : 0;
  }
  CHECK(settled == 0);
}
