// make_plan, and the calls of a plan.
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "bind.hpp"
#include "problem.hpp"
#include "results.hpp"
#include "weight.hpp"

namespace oscil_python {
namespace {

struct plan {
  std::shared_ptr<const boundary::plan<double>> model;
  value_shape pilot;
  /// Only the family and the usage of the weights.
  boundary::weight<double> type;
  /// Nothing for a plan of one weight.
  std::optional<std::size_t> count;
  /// The limits come first.
  std::vector<double> landmarks;
  double noise;

  [[nodiscard]] bool is_paired() const { return type.use == boundary::usage::pair; }

  void require_like_pilot(const value_shape& shape) const {
    if (shape.complex == pilot.complex && shape.extents.empty() == pilot.extents.empty()) return;
    throw nb::type_error(("oscil: f gives " + in_words(shape) + ", but the plan's pilot gave " +
                          in_words(pilot) + "; make the plan with a pilot like f")
                             .c_str());
  }
};

/// `like` has the type of all the weights, of which there may be none.
plan make_plan(nb::handle pilot, const weight& like, const std::optional<std::vector<weight>>& many,
               double a, double b, const call_options& options) {
  std::vector<boundary::weight<double>> weights;
  if (many) {
    for (const weight& w : *many) weights.push_back(w.value());
  } else {
    weights.push_back(like.value());
  }
  const boundary::weight<double> type{like.value().family, like.value().use, 0};
  problem p(pilot, nb::none(), a, b, options, likely_shape(like));
  return until_settled([&] {
    weighted_whole(p.f().shape(), type.use);
    const boundary::sampling<double> sampling = p.sampling(like.is_pair());
    auto model = boundary::run(boundary::planning<double>{sampling.shape, sampling, type, weights});
    // A pilot that has no integral gets no nodes.
    p.confirm(model->nodes.empty() ? oscil::status::divergent : oscil::status::converged);
    return plan{.model = std::move(model),
                .pilot = p.f().shape(),
                .type = type,
                .count = many ? std::optional(many->size()) : std::nullopt,
                .landmarks = landmarks_of(a, b, options),
                .noise = options.noise};
  });
}

/// The result for values of this shape. amplitude(gil) gives them, where `gil` may be null.
/// finish(status) is called with the GIL afterwards, and gives the number of evaluations.
nb::tuple run_plan(const plan& p, const value_shape& shape, bool refines, int threads,
                   const auto& amplitude, const auto& finish) {
  p.require_like_pilot(shape);
  const value_shape result = weighted_whole(shape, p.type.use);
  boundary::planned_integral<double> request{
      shape.layout(p.is_paired()), p.model.get(), {}, refines, p.type, {}};
  if (!p.count) {
    single_output out(result);
    request.f = amplitude(nullptr);
    request.out = out.place();
    const boundary::report<double> report = boundary::run(request);
    finish(report.status);
    return out.result(report);
  }
  sweep_output out(*p.count, result);
  request.out = out.place();
  const oscil::sweep_result<double> summary = [&] {
    released_gil others_run;
    request.f = amplitude(&others_run);
    return boundary::run(boundary::planned_sweep<double>{request, *p.count, out.options(threads)});
  }();
  return out.result(summary, finish(summary.status));
}

nb::tuple call_plan(const plan& p, nb::handle callable, std::optional<bool> vectorized,
                    int threads) {
  function f(callable, {"f", vectorized, p.landmarks, p.noise}, p.pilot);
  return until_settled([&] {
    const std::size_t before = f.evaluations();
    nb::tuple result = run_plan(
        p, value_shape(f.shape()), true, threads,
        [&](released_gil* gil) { return f.amplitude(gil); },
        [&](oscil::status outcome) {
          f.confirm_domain(outcome);
          return f.evaluations() - before;
        });
    f.confirm_shape(p.landmarks[0], p.landmarks[1]);
    return result;
  });
}

/// The first axis of `samples` is that of the nodes, and they are complex if the pilot was.
nb::tuple apply_plan(const plan& p, nb::handle samples, int threads) {
  const array values = as_array(samples);
  const std::size_t count = p.model->nodes.size();
  if (values.shape.extents.at(0) != count)
    throw std::invalid_argument("oscil: values has length " +
                                std::to_string(values.shape.extents[0]) + ", but the plan has " +
                                std::to_string(count) + " nodes");
  const value_shape shape = values.entry_shape();
  const input_rows rows{values.numbers, count, shape.layout(p.is_paired())};
  const auto write = [](const void* self, std::span<const double> /*xs*/,
                        const boundary::values<double>& out) {
    static_cast<const input_rows*>(self)->write(out);
  };
  return run_plan(
      p, shape, false, threads,
      [&](released_gil* /*gil*/) {
        return boundary::amplitude<double>{&rows, write};
      },
      [&](oscil::status /*outcome*/) { return count; });
}

}  // namespace

void bind_plans(nb::module_& m) {
  nb::class_<plan>(m, "Plan")
      .def("call", call_plan, nb::arg(), nb::arg().none(), nb::arg(), scoped())
      .def("apply", apply_plan, scoped())
      .def("nodes", [](const plan& p) { return copy_to_array(p.model->nodes); })
      .def("node_count", [](const plan& p) { return p.model->nodes.size(); })
      .def("is_complex", [](const plan& p) { return p.pilot.complex; });
  m.def("make_plan", make_plan, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
        nb::arg(), scoped());
}

}  // namespace oscil_python
