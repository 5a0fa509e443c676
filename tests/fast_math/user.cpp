// The file that uses oscil, and is linked after one built with -ffast-math.
#include <array>
#include <cmath>
#include <iostream>
#include <limits>
#include <stdexcept>

#include <oscil/integrate.hpp>

namespace {

bool expect(bool holds, const char* what) {
  if (!holds) std::cout << "wrong: " << what << '\n';
  return holds;
}

template <class T>
bool refuses(T omega) {
  try {
    (void)oscil::cos_weight(omega);
  } catch (const std::invalid_argument&) {
    return true;
  }
  return false;
}

template <class T>
bool check() {
  using limits = std::numeric_limits<T>;
  // The C function has no inline copy.
  const auto decay = [](T x) { return static_cast<T>(::expl(-x)); };
  const auto integral = oscil::integrate(decay, oscil::cos_weight(T(3)), 0, limits::infinity());
  const auto hole = [](T x) { return std::abs(2 * x - 3) < 1 ? limits::quiet_NaN() : x; };
  const auto over_hole = oscil::integrate(hole, oscil::cos_weight(T(3)), 0, 3);
  std::cout << integral << '\n' << over_hole << '\n';
  const auto cosh_80 = static_cast<T>(2.7703111921967550262855866979158306e34L);
  const std::array results{
      expect(integral.converged() && std::abs(integral.value - T(1) / 10) <= integral.error,
             "the integral over a half-line"),
      expect(!over_hole.converged() && over_hole.where > 1 && over_hole.where < 2, "a NaN in f"),
      expect(refuses(limits::quiet_NaN()) && refuses(limits::infinity()), "a bad frequency"),
      expect(oscil::cosh_weight(limits::max())(1) == limits::infinity(), "an overflow of cosh"),
      expect(std::abs(oscil::cosh_weight(T(80))(1) / cosh_80 - 1) <= 2 * limits::epsilon(),
             "the digits of cosh")};
  bool all_right = true;
  for (const bool right : results) all_right = all_right && right;
  return all_right;
}

}  // namespace

int main() { return check<float>() && check<double>() && check<long double>() ? 0 : 1; }
