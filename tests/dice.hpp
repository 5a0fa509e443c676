// Seeded draws for the property tests.
#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string_view>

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
  double decades(double low, double high) { return std::pow(10, uniform(low, high)); }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1)));
    return radius * std::cos(uniform(0, 6.283185307179586));
  }
  std::size_t below(std::size_t count) { return engine_() % count; }
  /// The origin is special both to users and to floating point.
  double place(double length) { return chance(0.4) ? 0 : length * signed_scale(0.01, 100); }

 private:
  std::mt19937_64 engine_;
};

/// `usual`, or thirty times as many if OSCIL_LONG_TESTS=1.
inline int draws(int usual) {
  const char* const setting = std::getenv("OSCIL_LONG_TESTS");  // NOLINT(concurrency-mt-unsafe)
  return setting != nullptr && std::string_view(setting) == "1" ? 30 * usual : usual;
}

/// A number in [-1, 1) that depends on every bit of x, and on nothing else.
inline double noise_at(double x) {
  auto bits = std::bit_cast<std::uint64_t>(x);
  for (int round = 0; round < 3; ++round) bits = (bits ^ (bits >> 31U)) * 0x9e3779b97f4a7c15U + 1;
  return std::ldexp(static_cast<double>(bits >> 11U), -52) - 1;
}
