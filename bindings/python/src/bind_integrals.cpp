// integrate.
#include <algorithm>
#include <cstddef>

#include "bind.hpp"
#include "components.hpp"
#include "problem.hpp"
#include "results.hpp"
#include "weight.hpp"

namespace oscil_python {
namespace {

/// For a pair of complex numbers or of arrays, which the compiled engine does not hold.
boundary::report<double> integrate_pairs(problem& p, boundary::integral<double> request,
                                         single_output& out) {
  const boundary::settings<double> whole = request.opts;
  request.shape = {2, false, {}};
  return components(p.f(), boundary::usage::pair)
      .run(out.numbers(), {whole.rel_tol, whole.abs_tol}, whole.max_evaluations,
           [&](boundary::usage /*use*/, const boundary::amplitude<double>& f, const tolerance& goal,
               std::size_t budget, double& value) {
             request.f = f;
             request.opts.rel_tol = goal.relative;
             request.opts.abs_tol = goal.absolute;
             request.opts.max_evaluations = budget;
             request.opts.min_evaluations = std::min(whole.min_evaluations, budget);
             request.out = {&value};
             return boundary::run(request);
           });
}

nb::tuple integrate(nb::handle f, nb::handle phi, const weight& w, double a, double b,
                    const call_options& options) {
  problem p(f, phi, a, b, options, likely_shape(w));
  return until_settled([&] {
    single_output out(weighted_shape(p.f().shape(), w.value().use));
    const boundary::integral<double> request{p.sampling(w.is_pair()), w.value(), out.place()};
    const boundary::report<double> report = w.is_pair() && !p.f().shape().is_real_pair()
                                                ? integrate_pairs(p, request, out)
                                                : boundary::run(request);
    p.confirm(report.status);
    return out.result(report);
  });
}

}  // namespace

void bind_integrals(nb::module_& m) {
  m.def("integrate", integrate, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(),
        nb::arg(), scoped());
}

}  // namespace oscil_python
