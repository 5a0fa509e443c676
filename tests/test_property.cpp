// Random integrals with closed forms, against which the error estimates are held. Set
// OSCIL_LONG_TESTS=1 for thirty times as many.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <oscil/integrate.hpp>
#include <oscil/transform.hpp>

#include "catch.hpp"
#include "problems.hpp"

using namespace problems;

namespace {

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
  for (int i = 0; i < draws(200); ++i) {
    CAPTURE(i);
    try_one(draw(d), d, single, shared);
  }
  CHECK(single.covered() >= 0.99);
  CHECK(shared.covered() >= 0.99);
  CHECK(single.converged() >= 0.95);
  CHECK(shared.converged() >= 0.8);
}

/// Holds a sweep's values against integrate, frequency by frequency.
class agreement {
 public:
  template <class V>
  void add(const V& swept, double error, const oscil::result<V>& single, double rel_tol,
           bool blind) {
    INFO(text(swept, " +- ", error, " against ", single));
    const double allowed = rel_tol * std::abs(single.value);
    const double gap = std::abs(swept - single.value);
    CHECK(gap <= std::max(error + single.error, blind ? allowed : 0));
    if (!single.converged()) return;
    ++solved_;
    matched_ += error <= allowed ? 1 : 0;
  }

  [[nodiscard]] double solved() const { return solved_; }
  /// The share of what integrate solves that the sweeps solve too.
  [[nodiscard]] double matched() const { return matched_ / solved_; }

 private:
  double solved_ = 0;
  double matched_ = 0;
};

}  // namespace

TEST_CASE("Random poles near the range", "[slow]") { try_family(pole, 1); }
TEST_CASE("Random Gaussians") { try_family(gaussian, 2); }
TEST_CASE("Random powers and logarithms at an end", "[slow]") { try_family(singular_end, 3); }
TEST_CASE("Random steps, kinks and cusps") { try_family(rough, 4); }
TEST_CASE("Random exponential tails", "[slow]") { try_family(exponential_tail, 5); }
TEST_CASE("Random algebraic tails") { try_family(algebraic_tail, 6); }
TEST_CASE("Random pairs of Lorentzians on the whole line", "[slow]") { try_family(two_lines, 7); }

TEST_CASE("Random sweeps agree with integrate", "[slow]") {
  // More than one group of the widest lanes, in no order and of either sign.
  constexpr std::size_t count = 40;
  constexpr std::size_t compared = 4;
  dice d(8);
  for (std::size_t family = 0; family < families.size(); ++family) {
    agreement trigonometric;
    agreement hyperbolic;
    const int problem_count = draws(40);
    for (int i = 0; i < problem_count; ++i) {
      const problem p = families[family](d);
      const oscil::options<double> opts{.rel_tol = d.scale(1e-10, 1e-3)};
      INFO(text(p.formula, " on [", p.a, ", ", p.b, "], rel_tol ", opts.rel_tol));
      const auto t = oscil::make_transform(p.f, p.a, p.b, opts);
      std::vector<double> omegas(count);
      std::vector<double> errors(count);
      std::vector<std::complex<double>> turning(count);
      for (double& omega : omegas) omega = d.signed_scale(1e-6, p.fastest) / p.length;
      t.cis(omegas, turning, {errors});
      for (std::size_t j = 0; j < count; j += count / compared) {
        CAPTURE(omegas[j]);
        trigonometric.add(turning[j], errors[j],
                          oscil::integrate(p.f, oscil::cis_weight(omegas[j]), p.a, p.b, opts),
                          opts.rel_tol, p.jump < opts.rel_tol);
      }
      if (p.steepest == 0) continue;
      // A sweep has no phase with which to bring a distant range back from overflow.
      const double anchor = std::isfinite(p.a) ? p.a : (std::isfinite(p.b) ? p.b : 0);
      const double top = std::min(p.steepest / p.length, 50 / std::abs(anchor));
      std::vector<double> growing(count);
      for (double& omega : omegas) omega = top * d.signed_scale(1e-6, 1);
      t.cosh(omegas, growing, {errors});
      for (std::size_t j = 0; j < count; j += count / compared) {
        CAPTURE(omegas[j]);
        hyperbolic.add(growing[j], errors[j],
                       oscil::integrate(p.f, oscil::cosh_weight(omegas[j]), p.a, p.b, opts),
                       opts.rel_tol, p.jump < opts.rel_tol);
      }
    }
    CAPTURE(family);
    CHECK(trigonometric.solved() >= 0.95 * problem_count * compared);
    CHECK(trigonometric.matched() >= 0.9);
    if (hyperbolic.solved() > 0) CHECK(hyperbolic.matched() >= 0.9);
  }
}
