// What the property tests ask of many results at once.
#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <iomanip>
#include <vector>

#include <oscil/transform.hpp>

#include "catch.hpp"

/// One frequency, by way of a sweep.
template <class Transform>
auto swept_cis(const Transform& t, double omega) {
  const std::vector<double> omegas{omega};
  std::vector<std::complex<double>> out(1);
  const auto summary = t.cis(omegas, out);
  return oscil::result<std::complex<double>>{out[0], summary.error, t.evaluations(),
                                             summary.status};
}

/// Every error must cover the truth, and a share of the results must converge.
class scorecard {
 public:
  template <class V>
  void add(const oscil::result<V>& r, const std::complex<long double>& truth) {
    INFO(std::setprecision(17) << r << ", truth " << truth);
    const long double miss = std::abs(std::complex<long double>(r.value) - truth);
    CHECK(miss <= r.error + 2e-16L * std::abs(truth));
    ++count_;
    converged_ += r.converged() ? 1 : 0;
  }

  [[nodiscard]] double converged_share() const { return converged_ / count_; }

 private:
  double count_ = 0;
  double converged_ = 0;
};
