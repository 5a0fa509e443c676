// Families of random amplitudes whose integrals have closed forms.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <iomanip>
#include <limits>
#include <sstream>
#include <string>

#include "closed_forms.hpp"
#include "dice.hpp"

namespace problems {

namespace exact = closed_forms;
using exact::complex;
using exact::exponential;
using exact::real;

inline constexpr double infinite = std::numeric_limits<double>::infinity();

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

inline problem pole(dice& d) {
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

inline problem gaussian(dice& d) {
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

inline problem singular_end(dice& d) {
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
inline problem rough(dice& d) {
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

inline problem exponential_tail(dice& d) {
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

inline problem algebraic_tail(dice& d) {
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

inline problem two_lines(dice& d) {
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

inline constexpr std::array families{
    pole, gaussian, singular_end, rough, exponential_tail, algebraic_tail, two_lines};

}  // namespace problems
