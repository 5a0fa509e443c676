// European calls under Heston's model, for many strikes from one transform. In Lewis's formula
//   C = S - sqrt(S K) exp(-r T / 2) / pi  Re integral over u > 0 of exp(i u k) f(u),
// the amplitude f(u) = phi(u - i/2) / (u^2 + 1/4) knows nothing of the strike, which enters as the
// frequency k = log(S / K) + r T. The range is the true half-line: a fixed cutoff fails for short
// maturities, where f decays slowly.
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <limits>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

namespace {

using complex = std::complex<double>;

struct heston {
  double rate, v0, theta, sigma, rho, kappa, maturity;

  /// Lewis's amplitude, in the form whose logarithm stays on one branch.
  complex operator()(double u) const {
    const double square = u * u + 0.25;
    const complex b = kappa - rho * sigma * complex(0.5, u);
    const complex d = std::sqrt(b * b + sigma * sigma * square);
    const complex root = -square / (b + d);  // (b - d) / sigma^2, without the cancellation.
    const complex g = sigma * sigma * root / (b + d);
    const complex decay = std::exp(-d * maturity);
    const complex logarithm = std::log((1.0 - g * decay) / (1.0 - g));
    return std::exp(kappa * theta * (root * maturity - 2 / (sigma * sigma) * logarithm) +
                    v0 * root * (1.0 - decay) / (1.0 - g * decay)) /
           square;
  }
};

/// Prices the strikes 80, 81, ..., 120, and checks the one at the money.
bool price_calls(const heston& model, double reference) {
  constexpr double spot = 100;
  const double growth = model.rate * model.maturity;
  std::vector<double> strikes;
  std::vector<double> moneyness;
  for (int strike = 80; strike <= 120; ++strike) {
    strikes.push_back(strike);
    moneyness.push_back(std::log(spot / strike) + growth);
  }

  const auto lewis =
      oscil::make_transform(model, 0, std::numeric_limits<double>::infinity(), {.rel_tol = 1e-12});
  std::vector<complex> integrals(strikes.size());
  const auto summary = lewis.cis(moneyness, integrals);
  const auto price = [&](std::size_t i) {
    return spot - std::sqrt(spot * strikes[i]) * std::exp(-growth / 2) * integrals[i].real() /
                      std::numbers::pi;
  };

  std::printf("T = %g: %zu strikes from %zu evaluations, %s\n", model.maturity, strikes.size(),
              lewis.evaluations(), to_string(summary.status).c_str());
  for (std::size_t i = 0; i < strikes.size(); i += 10) {
    std::printf("  K = %3g  %15.12f\n", strikes[i], price(i));
  }
  return summary.converged() && std::abs(price(20) - reference) < 1e-10;
}

}  // namespace

int main() {
  const heston year{.rate = 0,
                    .v0 = 0.0175,
                    .theta = 0.0398,
                    .sigma = 0.5751,
                    .rho = -0.5711,
                    .kappa = 1.5768,
                    .maturity = 1};
  const heston week{.rate = 0.05,
                    .v0 = 0.04,
                    .theta = 0.04,
                    .sigma = 0.3,
                    .rho = -0.7,
                    .kappa = 1.5,
                    .maturity = 0.02};
  return price_calls(year, 5.785155434376) && price_calls(week, 1.177515623836) ? 0 : 1;
}
