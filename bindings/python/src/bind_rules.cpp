// The derivatives, the fixed rules and 0F1.
#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "bind.hpp"
#include "components.hpp"
#include "problem.hpp"
#include "results.hpp"
#include "rules.hpp"
#include "weight.hpp"

namespace oscil_python {
namespace {

boundary::weight<double> used_as(const weight& w, boundary::usage use) {
  boundary::weight<double> value = w.value();
  value.use = use;
  return value;
}

/// finish(parts, out), once the shape of f is known. A rule over an empty range does not call f,
/// which is then asked for its shape at x.
nb::object by_components(nb::handle callable, const weight& w, double x,
                         const call_options& options, const auto& finish) {
  function f(callable, {.vectorized = options.vectorized}, likely_shape(w));
  return until_settled([&] {
    single_output out(weighted_shape(f.shape(), w.value().use));
    components parts(f, w.value().use);
    nb::object answer = finish(parts, out);
    if (f.evaluations() == 0) f.confirm_shape(x, x);
    return answer;
  });
}

/// For a rule(f, w) that gives a number.
nb::object plain_rule(nb::handle f, const weight& w, double x, const call_options& options,
                      const auto& rule) {
  return by_components(f, w, x, options, [&](components& parts, single_output& out) {
    parts.run(out.numbers(), [&](boundary::usage use, const rules::amplitude& part) {
      return rule(part, used_as(w, use));
    });
    return out.value();
  });
}

/// For a rule(f, w, tolerance, budget) that gives a result.
nb::object judged_rule(nb::handle f, const weight& w, double x, const call_options& options,
                       const auto& rule) {
  const auto operation = [&](boundary::usage use, const rules::amplitude& part,
                             const tolerance& goal, std::size_t budget, double& value) {
    const oscil::result<double> r = rule(part, used_as(w, use), goal, budget);
    value = r.value;
    return boundary::report<double>{r.error, r.evaluations, r.status, r.where};
  };
  return by_components(f, w, x, options, [&](components& parts, single_output& out) {
    return out.result(parts.run(out.numbers(), {options.rel_tol, options.abs_tol},
                                options.max_evaluations, operation));
  });
}

nb::object differentiate(nb::handle f, const weight& w, double x, int n,
                         const call_options& options) {
  return judged_rule(f, w, x, options,
                     [&](const auto& g, const auto& v, const tolerance& goal, std::size_t budget) {
                       return rules::differentiate(g, v, x, n, goal.relative, goal.absolute,
                                                   budget);
                     });
}

nb::object leibniz(nb::handle f, const weight& w, double x, double h, int n, int order, int side,
                   const call_options& options) {
  return plain_rule(f, w, x, options, [&](const auto& g, const auto& v) {
    return rules::leibniz(g, v, x, h, {n, order, side});
  });
}

/// The first axis of `samples` is that of the grid.
nb::object leibniz_on_grid(nb::handle samples, const weight& w, nb::handle grid, int n, int order) {
  const array ys = as_array(samples);
  const array xs = as_array(grid);
  const value_shape shape = ys.entry_shape();
  const std::size_t count = ys.shape.extents[0];
  const array out = new_array(count, weighted_shape(shape, w.value().use));
  const std::vector<part> parts = parts_of(shape, w.value().use);
  without_gil([&] {
    std::vector<double> column(2 * count);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      double* end = column.data();
      for (std::size_t i = 0; i < count; ++i)
        end = parts[k].select(ys.numbers + i * shape.width(), end);
      const std::vector<double> found =
          rules::leibniz({column.data(), end}, used_as(w, parts[k].use), xs.span(), {n, order});
      for (std::size_t i = 0; i < count; ++i) out.numbers[i * parts.size() + k] = found[i];
    }
  });
  return out.object;
}

nb::object simpson(nb::handle f, const weight& w, double a, std::optional<double> inner, double b,
                   const call_options& options) {
  return plain_rule(f, w, a, options, [&](const auto& g, const auto& v) {
    return rules::simpson(g, v, a, inner, b);
  });
}

nb::object composite_simpson(nb::handle f, const weight& w, double a, double b,
                             std::ptrdiff_t panels, const call_options& options) {
  return plain_rule(f, w, a, options, [&](const auto& g, const auto& v) {
    return rules::composite_simpson(g, v, a, b, panels);
  });
}

nb::object simpson5(nb::handle f, const weight& w, double a, double b,
                    const call_options& options) {
  return judged_rule(
      f, w, a, options,
      [&](const auto& g, const auto& v, const tolerance& goal, std::size_t /*budget*/) {
        return rules::simpson5(g, v, a, b, goal.relative, goal.absolute);
      });
}

/// Of two arrays of one shape.
nb::object hyp0f1(nb::handle parameters, nb::handle arguments) {
  // Some milliseconds of work, after which Ctrl-C is heard.
  constexpr std::size_t stretch = 4096;
  const array bs = as_array(parameters);
  const array zs = as_array(arguments);
  const array out = new_array(zs.shape);
  const std::size_t count = std::min(bs.span().size(), zs.span().size());
  for (std::size_t first = 0; first < count; first += stretch) {
    check_signals();
    const released_gil others_run;
    for (std::size_t i = first; i < std::min(count, first + stretch); ++i)
      out.numbers[i] = rules::hyp0f1(bs.numbers[i], zs.numbers[i]);
  }
  return out.object;
}

}  // namespace

void bind_rules(nb::module_& m) {
  m.def("differentiate", differentiate, scoped());
  m.def("leibniz", leibniz, scoped());
  m.def("leibniz_on_grid", leibniz_on_grid, scoped());
  m.def("simpson", simpson, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
        scoped());
  m.def("composite_simpson", composite_simpson, scoped());
  m.def("simpson5", simpson5, scoped());
  m.def("hyp0f1", rules::hyp0f1, scoped());
  m.def("hyp0f1_of_arrays", hyp0f1, scoped());
}

}  // namespace oscil_python
