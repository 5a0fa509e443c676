// Random integrals with closed forms, against which the error estimates are held. Set
// OSCIL_LONG_TESTS=1 for thirty times as many.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <iomanip>
#include <limits>
#include <random>
#include <sstream>
#include <string>
#include <string_view>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "closed_forms.hpp"

namespace {

namespace exact = closed_forms;
using exact::complex;
using exact::exponential;
using exact::real;

constexpr double infinite = std::numeric_limits<double>::infinity();

/// The standard distributions differ between libraries, and the cases should not.
class dice {
 public:
  explicit dice(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  double scale(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  bool chance(double p) { return uniform(0, 1) < p; }
  double sign() { return chance(0.5) ? 1 : -1; }
  double signed_scale(double low, double high) {
    const double size = scale(low, high);
    return sign() * size;
  }
  /// The origin is special both to users and to floating point.
  double place(double length) { return chance(0.4) ? 0 : length * signed_scale(0.01, 100); }

 private:
  std::mt19937_64 engine_;
};

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream out;
  ((out << std::setprecision(17) << parts), ...);
  return out.str();
}

struct problem {
  std::string formula;
  std::function<double(double)> f;
  double a;
  double b;
  /// The integral of f(x) exp(k x).
  std::function<complex(const complex&)> laplace;
  /// Frequencies are drawn in units of 1 / length, up to these limits.
  double length;
  double fastest = 1e9;
  double steepest = 40;
  /// The height of a jump inside the range, over the largest |f|.
  double jump = infinite;
};

problem pole(dice& d) {
  const double length = d.scale(1e-4, 1e4);
  const double a = d.place(length);
  const double b = a + length;
  const double c = a + length * d.uniform(-0.3, 1.3);
  const double w = length * d.scale(1e-4, 1);
  const bool even = d.chance(0.5);
  return {text(even ? "w" : "(x - c)", " / ((x - c)^2 + w^2), c = ", c, ", w = ", w),
          [=](double x) { return (even ? w : x - c) / ((x - c) * (x - c) + w * w); },
          a,
          b,
          [=](const complex& k) {
            const auto part = [&](const complex& p) {
              return exponential(k * p) * exact::reciprocal(k, real(a) - p, real(b) - p);
            };
            const complex above = part({c, w});
            const complex below = part({c, -w});
            return even ? (above - below) * complex(0, -0.5) : (above + below) / real(2);
          },
          length};
}

problem gaussian(dice& d) {
  const double w = d.scale(1e-6, 1e6);
  const double c = d.chance(0.2) ? 0 : w * d.signed_scale(0.1, 50);
  const double a = d.chance(0.4) ? -infinite : c - w * d.scale(0.1, 100);
  const double b = d.chance(0.4) ? infinite : c + w * d.scale(0.1, 100);
  // Beyond a few periods per width the integral drowns in the rounding of f.
  return {text("exp(-((x - c) / w)^2), c = ", c, ", w = ", w),
          [=](double x) { return std::exp(-((x - c) / w) * ((x - c) / w)); },
          a,
          b,
          [=](const complex& k) {
            return real(w) * exponential(k * real(c)) *
                   exact::gaussian(k * real(w), (real(a) - c) / w, (real(b) - c) / w);
          },
          w,
          std::min(c - a, b - c) < 2 * w ? 1e9 : 5,
          4};
}

problem singular_end(dice& d) {
  const double length = d.scale(1e-4, 1e4);
  const double end = d.place(length);
  const double side = d.sign();
  const double other = end + side * length;
  const bool with_log = d.chance(0.4);
  const double p = with_log && d.chance(0.4) ? 0 : d.uniform(-0.9, 1.5);
  const double rate = d.chance(0.5) ? 0 : d.uniform(-3, 10) / length;
  return {text("u^p exp(-r u)", with_log ? " log u" : "", ", u = |x - ", end, "|, p = ", p,
               ", r = ", rate),
          [=](double x) {
            const double u = std::abs(x - end);
            return std::pow(u, p) * std::exp(-rate * u) * (with_log ? std::log(u) : 1);
          },
          std::min(end, other),
          std::max(end, other),
          [=](const complex& k) {
            const auto form = with_log ? exact::power_log_up_to : exact::power_up_to;
            return exponential(k * real(end)) *
                   form(real(p) + 1, k * real(side) - real(rate), abs(real(other) - end));
          },
          length};
}

/// A jump in the value or in a derivative of order p, on a smooth background.
problem rough(dice& d) {
  const double length = d.scale(1e-4, 1e4);
  const double a = d.place(length);
  const double b = a + length;
  const double c = a + length * d.uniform(0.001, 0.999);
  const double p = d.chance(0.7) ? std::floor(d.uniform(0, 4)) : d.uniform(0.1, 3);
  const double height = d.signed_scale(1e-6, 10);
  const double rate = d.uniform(-3, 3) / length;
  return {text("exp(r (x - a)) + (x > c) h ((x - c) / l)^p, r = ", rate, ", c = ", c,
               ", h = ", height, ", l = ", length, ", p = ", p),
          [=](double x) {
            return std::exp(rate * (x - a)) + (x > c ? height * std::pow((x - c) / length, p) : 0);
          },
          a,
          b,
          [=](const complex& k) {
            return exponential(k * real(a)) * exact::power_up_to(1, k + real(rate), real(b) - a) +
                   real(height / pow(real(length), p)) * exponential(k * real(c)) *
                       exact::power_up_to(real(p) + 1, k, real(b) - c);
          },
          length,
          1e4,
          40,
          p == 0 ? std::abs(height) / std::max(1.0, std::exp(rate * length)) : infinite};
}

problem exponential_tail(dice& d) {
  const double length = d.scale(1e-6, 1e6);
  const double end = d.place(length);
  const double side = d.sign();
  const double p = d.chance(0.5) ? std::floor(d.uniform(0, 3)) : d.uniform(-0.9, 3);
  // A second, slower decay that takes over far out.
  const double slow = length * d.scale(1, 1e3);
  const double height = d.chance(0.6) ? 0 : d.scale(1e-8, 1);
  return {text("u^p exp(-u) + h exp(-u l / m), u = |x - ", end, "| / l, l = ", length, ", p = ", p,
               ", h = ", height, ", m = ", slow),
          [=](double x) {
            const double u = std::abs(x - end);
            return std::pow(u / length, p) * std::exp(-u / length) + height * std::exp(-u / slow);
          },
          side > 0 ? end : -infinite,
          side > 0 ? infinite : end,
          [=](const complex& k) {
            const complex outward = k * real(side);
            return exponential(k * real(end)) *
                   (real(length) *
                        exact::power_on_half_line(real(p) + 1, outward * real(length) - real(1)) +
                    real(height) * exact::inverse(real(1 / real(slow)) - outward));
          },
          length,
          p < 1 ? 1e9 : 1e3,
          height == 0 ? 0.8 : 0.8 * length / slow};
}

problem algebraic_tail(dice& d) {
  const double length = d.scale(1e-6, 1e6);
  const double end = d.place(length);
  const double side = d.sign();
  const double p = d.scale(0.2, 6);
  return {text("(1 + |x - ", end, "| / l)^-p, l = ", length, ", p = ", p),
          [=](double x) { return std::pow(1 + std::abs(x - end) / length, -p); },
          side > 0 ? end : -infinite,
          side > 0 ? infinite : end,
          [=](const complex& k) {
            return real(length) * exponential(k * real(end - side * real(length))) *
                   exact::power_beyond(1 - real(p), k * real(side * length), 1);
          },
          length,
          1e9,
          0};
}

problem two_lines(dice& d) {
  const double w = d.scale(1e-6, 1e6);
  const double c = d.place(w);
  const double v = w * d.scale(0.1, 10);
  const double e = c + w * d.signed_scale(0.1, 100);
  const double height = d.scale(1e-3, 1);
  return {text("w / ((x - c)^2 + w^2) + h v / ((x - e)^2 + v^2), c = ", c, ", w = ", w, ", e = ", e,
               ", v = ", v, ", h = ", height),
          [=](double x) {
            return w / ((x - c) * (x - c) + w * w) + height * v / ((x - e) * (x - e) + v * v);
          },
          -infinite,
          infinite,
          [=](const complex& k) {
            const auto line = [&k](double centre, double width) {
              return exact::pi * exponential(k * real(centre) - real(abs(k.imag()) * width));
            };
            return line(c, w) + real(height) * line(e, v);
          },
          w,
          5,
          0};
}

/// The results of one method over one family.
class score {
 public:
  /// With `blind`, the estimate is not expected to see everything, but the tolerance must hold.
  void add(const oscil::result<double>& r, const real& truth, double rel_tol, bool blind = false) {
    const auto miss = static_cast<double>(abs(r.value - truth));
    INFO(text(r, ", truth ", truth, ", miss ", miss));
    ++cases_;
    converged_ += r.converged() ? 1 : 0;
    covered_ += miss <= r.error ? 1 : 0;
    // Every integral here exists. An estimate may fall short now and then, but never by far.
    CHECK(r.status <= oscil::status::out_of_evaluations);
    CHECK(miss <= std::max(10 * r.error, blind ? rel_tol * std::abs(r.value) : 0));
    if (r.converged()) CHECK(r.error <= rel_tol * std::abs(r.value));
  }

  [[nodiscard]] double converged() const { return converged_ / cases_; }
  [[nodiscard]] double covered() const { return covered_ / cases_; }

 private:
  double cases_ = 0;
  double converged_ = 0;
  double covered_ = 0;
};

bool long_mode() {
  const char* const setting = std::getenv("OSCIL_LONG_TESTS");  // NOLINT(concurrency-mt-unsafe)
  return setting != nullptr && std::string_view(setting) == "1";
}

void try_one(const problem& p, dice& d, score& single, score& shared) {
  const bool hyperbolic = p.steepest > 0 && d.chance(0.25);
  const bool odd = d.chance(0.5);
  const double top =
      hyperbolic ? p.steepest : (d.chance(0.5) ? p.fastest : std::min(p.fastest, 1e2));
  const double omega = d.signed_scale(top * (d.chance(0.2) ? 1e-10 : 1e-3), top) / p.length;
  // A steep weight far from the origin overflows unless the phase brings it back.
  const double anchor = std::isfinite(p.a) ? p.a : (std::isfinite(p.b) ? p.b : 0);
  const double shift = hyperbolic && std::abs(omega * anchor) > 50 ? -omega * anchor : 0;
  const double delta = shift + (d.chance(0.4) ? 0 : d.uniform(-3, 3));
  const double rel_tol = d.scale(1e-11, 1e-3);
  const double factor = d.chance(0.5) ? 1 : d.signed_scale(1e-30, 1e30);

  real truth;
  if (hyperbolic) {
    const real rising = exp(real(delta)) * p.laplace({omega, 0}).real();
    const real falling = exp(real(-delta)) * p.laplace({-omega, 0}).real();
    truth = factor * (rising + (odd ? -1 : 1) * falling) / 2;
  } else {
    const complex both = exponential({0, delta}) * p.laplace({0, omega});
    truth = factor * (odd ? both.imag() : both.real());
  }

  INFO(text(factor, " times ", p.formula, " on [", p.a, ", ", p.b, "], ", odd ? "sin" : "cos",
            hyperbolic ? "h(" : "(", omega, ", ", delta, "), rel_tol ", rel_tol));
  const auto f = [&](double x) { return factor * p.f(x); };
  const auto run = [&](const auto& w) {
    {
      INFO("integrate");
      single.add(oscil::integrate(f, w, p.a, p.b, {.rel_tol = rel_tol}), truth, rel_tol);
    }
    INFO("make_transform");
    // As docs/accuracy.md says, a transform takes a jump below its tolerance for rounding.
    shared.add(oscil::make_transform(f, p.a, p.b, {.rel_tol = rel_tol})(w), truth, rel_tol,
               p.jump < rel_tol);
  };
  if (hyperbolic) {
    odd ? run(oscil::sinh_weight(omega, delta)) : run(oscil::cosh_weight(omega, delta));
  } else {
    odd ? run(oscil::sin_weight(omega, delta)) : run(oscil::cos_weight(omega, delta));
  }
}

// Some draws ask for more than rounding allows, where the integral nearly cancels. A transform
// cannot refine for the weight at hand, so less is asked of it.
void try_family(problem (*draw)(dice&), std::uint64_t seed) {
  dice d(seed);
  score single;
  score shared;
  for (int i = 0; i < (long_mode() ? 6000 : 200); ++i) {
    CAPTURE(i);
    try_one(draw(d), d, single, shared);
  }
  CHECK(single.covered() >= 0.99);
  CHECK(shared.covered() >= 0.99);
  CHECK(single.converged() >= 0.95);
  CHECK(shared.converged() >= 0.8);
}

}  // namespace

TEST_CASE("Random poles near the range") { try_family(pole, 1); }
TEST_CASE("Random Gaussians") { try_family(gaussian, 2); }
TEST_CASE("Random powers and logarithms at an end") { try_family(singular_end, 3); }
TEST_CASE("Random steps, kinks and cusps") { try_family(rough, 4); }
TEST_CASE("Random exponential tails") { try_family(exponential_tail, 5); }
TEST_CASE("Random algebraic tails") { try_family(algebraic_tail, 6); }
TEST_CASE("Random pairs of Lorentzians on the whole line") { try_family(two_lines, 7); }
