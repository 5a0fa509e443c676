// Calibrates Heston's model to European calls. In Lewis's formula
//   C = S - sqrt(S K) / pi  Re integral over u > 0 of exp(i u k) f(u),
// the amplitude f(u) = phi(u - i/2) / (u^2 + 1/4) knows nothing of the strike, which enters as the
// frequency k = log(S / K). So each maturity has one plan for all its strikes, and every trial of
// the parameters is another f. The range is the true half-line: a fixed cutoff fails for short
// maturities, where f decays slowly. There is no interest.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdio>
#include <numbers>
#include <vector>

#include <oscil/oscil.hpp>

namespace {

using complex = std::complex<double>;
using weight = decltype(oscil::cis_weight(1.0));
/// The variance now and in the long run, its volatility, its correlation and its rate of return.
using parameters = std::array<double, 5>;

constexpr double spot = 100;
constexpr std::array strikes{80.0, 90.0, 95.0, 100.0, 105.0, 110.0, 120.0};
constexpr std::array maturities{1.0, 0.1, 0.25, 3.0};

/// Lewis's amplitude, in the form whose logarithm stays on one branch.
auto lewis(const parameters& p, double maturity) {
  return [=](double u) {
    const auto [v0, theta, sigma, rho, kappa] = p;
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
  };
}

double price(double strike, const complex& integral) {
  return spot - std::sqrt(spot * strike) * integral.real() / std::numbers::pi;
}

class pricer {
 public:
  explicit pricer(const parameters& pilot) {
    std::vector<weight> weights;
    weights.reserve(strikes.size());
    for (const double strike : strikes)
      weights.push_back(oscil::cis_weight(std::log(spot / strike)));
    for (const double maturity : maturities)
      plans_.push_back(
          oscil::make_plan(lewis(pilot, maturity), weights, 0, INFINITY, {.rel_tol = 1e-10}));
  }

  /// By maturity, and then by strike.
  std::vector<double> operator()(const parameters& p) {
    std::vector<double> prices;
    std::array<complex, strikes.size()> integrals;
    for (std::size_t m = 0; m < maturities.size(); ++m) {
      const auto f = lewis(p, maturities[m]);
      const auto counted = [&](double u) { return ++samples, f(u); };
      converged = plans_[m](counted, integrals).converged() && converged;
      for (std::size_t i = 0; i < strikes.size(); ++i)
        prices.push_back(price(strikes[i], integrals[i]));
    }
    ++surfaces;
    return prices;
  }

  bool converged = true;
  std::size_t samples = 0;
  std::size_t surfaces = 0;

 private:
  std::vector<oscil::sweep_plan<complex, weight>> plans_;
};

/// One step of Gauss and Newton, by Gram and Schmidt's method. Gives the largest misfit before it.
double improve(parameters& p, pricer& model, const std::vector<double>& quotes) {
  const std::vector<double> prices = model(p);
  // The derivatives by each parameter, and then what the prices lack.
  std::array<std::vector<double>, 6> columns;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    parameters moved = p;
    const double step = j < p.size() ? 1e-6 * p[j] : 1;
    if (j < p.size()) moved[j] += step;
    columns[j] = j < p.size() ? model(moved) : quotes;
    for (std::size_t i = 0; i < prices.size(); ++i)
      columns[j][i] = (columns[j][i] - prices[i]) / step;
  }
  const double misfit =
      std::max(std::ranges::max(columns.back()), -std::ranges::min(columns.back()));

  const auto dot = [&columns](std::size_t j, std::size_t k) {
    double sum = 0;
    for (std::size_t i = 0; i < columns[j].size(); ++i) sum += columns[j][i] * columns[k][i];
    return sum;
  };
  std::array<std::array<double, 6>, 5> shares{};
  for (std::size_t j = 0; j < p.size(); ++j) {
    for (std::size_t k = j + 1; k < columns.size(); ++k) {
      shares[j][k] = dot(j, k) / dot(j, j);
      for (std::size_t i = 0; i < prices.size(); ++i) columns[k][i] -= shares[j][k] * columns[j][i];
    }
  }
  for (std::size_t j = p.size(); j-- > 0;) {
    p[j] += shares[j].back();
    for (std::size_t k = 0; k < j; ++k) shares[k].back() -= shares[k][j] * shares[j].back();
  }
  return misfit;
}

}  // namespace

int main() {
  // The market is the model of Fang and Oosterlee (2008), priced without a plan.
  const parameters truth{0.0175, 0.0398, 0.5751, -0.5711, 1.5768};
  std::vector<double> quotes;
  for (const double maturity : maturities) {
    const auto t = oscil::make_transform(lewis(truth, maturity), 0, INFINITY);
    for (const double strike : strikes)
      quotes.push_back(price(strike, t(oscil::cis_weight(std::log(spot / strike))).value));
  }

  parameters p{0.02, 0.035, 0.5, -0.5, 1.8};
  pricer model(p);
  std::printf("%10s %10s %10s %10s %10s %10s\n", "misfit", "v0", "theta", "sigma", "rho", "kappa");
  for (int i = 0; i < 6; ++i) {
    const double misfit = improve(p, model, quotes);
    std::printf("%10.1e %10.7f %10.7f %10.7f %10.7f %10.7f\n", misfit, p[0], p[1], p[2], p[3],
                p[4]);
  }
  const double at_the_money = model(p)[3];
  std::printf("%zu surfaces, at %zu samples for each maturity\n", model.surfaces,
              model.samples / (model.surfaces * maturities.size()));

  bool good = model.converged && std::abs(at_the_money - 5.785155434376) < 1e-9;
  for (std::size_t j = 0; j < p.size(); ++j) good = good && std::abs(p[j] / truth[j] - 1) < 1e-7;
  return good ? 0 : 1;
}
