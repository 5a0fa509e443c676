#include "rules.hpp"

#include <array>
#include <stdexcept>
#include <string>
#include <type_traits>

#include <oscil/differentiate.hpp>
#include <oscil/hyp0f1.hpp>
#include <oscil/leibniz.hpp>
#include <oscil/simpson.hpp>

namespace oscil_python::rules {
namespace {

using oscil::detail_boundary::family;
using oscil::detail_boundary::usage;
using pair = std::array<double, 2>;

/// In double, higher derivatives keep few digits, and the rules add to the time of the build as the
/// product of these two.
constexpr int highest_derivative = 8;
constexpr int highest_leibniz_derivative = 4;
constexpr int highest_leibniz_order = 8;

/// body(constant), for the one of First, First + Step, ..., Last that equals `value`.
template <int First, int Last, int Step = 1, int Present = First>
auto with_constant(const char* name, int value, const auto& body) {
  if (value == Present) return body(std::integral_constant<int, Present>());
  if constexpr (Present < Last) {
    return with_constant<First, Last, Step, Present + Step>(name, value, body);
  } else {
    throw std::invalid_argument(std::string("oscil: ") + name + " must be " +
                                (Step == 2 ? "even and " : "") + "from " + std::to_string(First) +
                                " to " + std::to_string(Last) + ", but is " +
                                std::to_string(value));
  }
}

auto with_orders(const difference& rule, const auto& body) {
  return with_constant<1, highest_leibniz_derivative>("n", rule.n, [&](auto n) {
    return with_constant<2, highest_leibniz_order, 2>("order", rule.order,
                                                      [&](auto order) { return body(n, order); });
  });
}

// The fixed rules are linear in f, so one weight is its pair with a zero for the other half.

auto with_pair(const weight& w, const auto& body) {
  if (w.family == family::hyperbolic) return body(oscil::hyperbolic_pair(w.omega, w.delta));
  return body(oscil::trig_pair(w.omega, w.delta));
}

void make_pairs(const double* numbers, usage use, std::span<pair> pairs) {
  for (pair& p : pairs) {
    p[0] = use == usage::g2 ? 0 : *numbers++;
    p[1] = use == usage::g1 ? 0 : *numbers++;
  }
}

struct pair_amplitude {
  const amplitude& f;
  usage use;

  void operator()(std::span<const double> xs, std::span<pair> values) const {
    std::array<double, 2 * oscil::detail::longest_span> numbers{};
    f.call(f.f, xs, {numbers.data()});
    make_pairs(numbers.data(), use, values);
  }
};

struct real_amplitude {
  const amplitude& f;

  void operator()(std::span<const double> xs, std::span<double> values) const {
    f.call(f.f, xs, {values.data()});
  }
};

}  // namespace

oscil::result<double> differentiate(const amplitude& f, const weight& w, double x, int n,
                                    double rel_tol, double abs_tol, std::size_t max_evaluations) {
  const oscil::derivative_options<double> options{rel_tol, abs_tol, max_evaluations};
  return with_constant<1, highest_derivative>("n", n, [&](auto constant) {
    const auto of = [&](const auto& g, const auto& v) {
      return oscil::differentiate<decltype(constant)::value>(g, v, x, options);
    };
    // Here a zero would not do, as the search for its scale calls f out to the end of the type.
    if (w.use == usage::pair)
      return with_pair(w, [&](const auto& v) { return of(pair_amplitude{f, w.use}, v); });
    const real_amplitude g{f};
    if (w.family == family::hyperbolic) {
      return w.use == usage::g1 ? of(g, oscil::cosh_weight(w.omega, w.delta))
                                : of(g, oscil::sinh_weight(w.omega, w.delta));
    }
    return w.use == usage::g1 ? of(g, oscil::cos_weight(w.omega, w.delta))
                              : of(g, oscil::sin_weight(w.omega, w.delta));
  });
}

double leibniz(const amplitude& f, const weight& w, double x, double h, const difference& rule) {
  const pair_amplitude g{f, w.use};
  return with_orders(rule, [&]<int N, int Order>(std::integral_constant<int, N> /*n*/,
                                                 std::integral_constant<int, Order> /*order*/) {
    return with_pair(w, [&](const auto& v) {
      using oscil::stencil;
      const auto side = static_cast<stencil>(rule.side);
      if (side == stencil::forward) return oscil::leibniz<N, Order, stencil::forward>(g, v, x, h);
      if (side == stencil::backward) return oscil::leibniz<N, Order, stencil::backward>(g, v, x, h);
      return oscil::leibniz<N, Order>(g, v, x, h);
    });
  });
}

std::vector<double> leibniz(std::span<const double> ys, const weight& w, std::span<const double> xs,
                            const difference& rule) {
  std::vector<pair> pairs(w.use == usage::pair ? ys.size() / 2 : ys.size());
  make_pairs(ys.data(), w.use, pairs);
  return with_orders(rule, [&]<int N, int Order>(std::integral_constant<int, N> /*n*/,
                                                 std::integral_constant<int, Order> /*order*/) {
    return with_pair(w, [&](const auto& v) { return oscil::leibniz<N, Order>(pairs, v, xs); });
  });
}

double simpson(const amplitude& f, const weight& w, double a, std::optional<double> inner,
               double b) {
  const pair_amplitude g{f, w.use};
  return with_pair(w, [&](const auto& v) {
    return inner ? oscil::simpson(g, v, a, *inner, b) : oscil::simpson(g, v, a, b);
  });
}

double composite_simpson(const amplitude& f, const weight& w, double a, double b,
                         std::ptrdiff_t panels) {
  const pair_amplitude g{f, w.use};
  return with_pair(w, [&](const auto& v) { return oscil::composite_simpson(g, v, a, b, panels); });
}

oscil::result<double> simpson5(const amplitude& f, const weight& w, double a, double b,
                               double rel_tol, double abs_tol) {
  const pair_amplitude g{f, w.use};
  return with_pair(w, [&](const auto& v) {
    return oscil::simpson5(g, v, a, b, {.rel_tol = rel_tol, .abs_tol = abs_tol});
  });
}

double hyp0f1(double b, double z) { return oscil::hyp0f1(b, z); }

}  // namespace oscil_python::rules
