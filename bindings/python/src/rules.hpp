// The derivatives and fixed rules, with their template arguments as run-time values.
//
// A weight is trigonometric or hyperbolic and not cis. f writes two numbers at each point if that
// is a pair, and otherwise one. Each function throws std::invalid_argument as its template does,
// and for an order that is not compiled.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <oscil/compiled.hpp>

namespace oscil_python::rules {

using amplitude = oscil::detail_boundary::amplitude<double>;
using weight = oscil::detail_boundary::weight<double>;

/// Which Leibniz rule. `side` is the number of an oscil::stencil.
struct difference {
  int n;
  int order;
  int side = 0;
};

oscil::result<double> differentiate(const amplitude& f, const weight& w, double x, int n,
                                    double rel_tol, double abs_tol, std::size_t max_evaluations);

double leibniz(const amplitude& f, const weight& w, double x, double h, const difference& rule);

/// `ys` holds what f would write at `xs`.
std::vector<double> leibniz(std::span<const double> ys, const weight& w, std::span<const double> xs,
                            const difference& rule);

double simpson(const amplitude& f, const weight& w, double a, std::optional<double> inner,
               double b);

double composite_simpson(const amplitude& f, const weight& w, double a, double b,
                         std::ptrdiff_t panels);

oscil::result<double> simpson5(const amplitude& f, const weight& w, double a, double b,
                               double rel_tol, double abs_tol);

double hyp0f1(double b, double z);

}  // namespace oscil_python::rules
