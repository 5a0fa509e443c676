// Plans, for one weight or many.
#include <memory>
#include <string_view>
#include <vector>

#include "amplitudes.hpp"
#include "results.hpp"
#include "weights.hpp"

using namespace oscil::detail_c;

struct oscil_plan {
  std::shared_ptr<const boundary::plan<double>> recipe;
  /// Only the family and the usage of its weights.
  boundary::weight<double> kind;
  std::size_t weight_count;
  /// Whether the pilot is.
  bool complex;

  [[nodiscard]] bool gives_complex() const { return complex || kind.use == boundary::usage::cis; }

  /// The request for an amplitude, which it refers to.
  [[nodiscard]] boundary::planned_integral<double> request_for(const checked_amplitude& f) const {
    if (f.phased()) fail("a plan takes no phase");
    if (f.complex() != complex)
      fail("f must be ", complex ? "complex" : "real", ", as the plan's pilot was");
    return {layout_of(complex), recipe.get(), f.value(), true, kind, {}};
  }

  /// The request for values at the nodes. It refers to the span.
  [[nodiscard]] boundary::planned_integral<double> request_for(
      const std::span<const double>& values) const {
    require_length("values_length", values.size(), recipe->nodes.size(), complex);
    const auto f = oscil::detail::amplitude_from<double>(values, values.size());
    return {layout_of(complex), recipe.get(), f, false, kind, {}};
  }
};

namespace {

/// Its message says which of the weights is at fault.
checked_weight weight_at(std::span<const oscil_weight> weights, std::size_t i) {
  try {
    return {"it", weights[i]};
  } catch (const std::invalid_argument& e) {
    const std::string_view message = e.what();
    fail("weights[", i, "]", message.substr(message.find(':')));
  }
}

/// Whether C++ would give them one type.
bool same_kind(const boundary::weight<double>& u, const boundary::weight<double>& w) {
  return u.family == w.family && u.use == w.use && u.factor_count == w.factor_count;
}

template <class Source>
boundary::report<double> integral_by(const oscil_plan* plan, const Source& source,
                                     const boundary::values<double>& place) {
  if (required("plan", plan).weight_count != 1)
    fail("the plan has ", plan->weight_count, " weights, and so needs a sweep");
  boundary::planned_integral<double> request = plan->request_for(source);
  request.out = place;
  return boundary::run(request);
}

template <class Source, class Run>
int sweep_by(const oscil_plan* plan, const Source& source, const Run& run) {
  const boundary::planned_sweep<double> request{required("plan", plan).request_for(source), {}, {}};
  return run(request, plan->gives_complex());
}

std::size_t weight_count_of(const oscil_plan* plan) {
  return plan != nullptr ? plan->weight_count : 0;
}

}  // namespace

int oscil_make_plan(oscil_amplitude pilot, const oscil_weight* weights, size_t count, double a,
                    double b, const oscil_options* options, oscil_plan** plan) {
  return deliver_handle("plan", plan, [&] {
    const checked_amplitude amplitude("pilot", pilot);
    if (amplitude.phased()) fail("a plan takes no phase");
    const std::span<const oscil_weight> given = array_of("weights", weights, count);
    if (count == 0) fail("a plan needs at least one weight");

    // The values of products refer to these, which therefore must not move.
    std::vector<checked_weight> checked;
    checked.reserve(count);
    std::vector<boundary::weight<double>> values;
    for (std::size_t i = 0; i < count; ++i) {
      values.push_back(checked.emplace_back(weight_at(given, i)).value());
      if (!same_kind(values[i], values[0]))
        fail("a plan's weights must be of one kind, but weights[", i, "] differs from weights[0]");
    }
    const boundary::weight<double> kind{values[0].family, values[0].use, 0};
    const boundary::planning<double> request{layout_of(amplitude.complex()),
                                             amplitude.sampling(a, b, options), kind, values};
    return oscil_plan{boundary::run(request), kind, count, amplitude.complex()};
  });
}

int oscil_plan_integrate(const oscil_plan* plan, oscil_amplitude f, oscil_result* result) {
  return deliver_result(result, [&](const boundary::values<double>& place) {
    return integral_by(plan, checked_amplitude("f", f), place);
  });
}

int oscil_plan_sweep(const oscil_plan* plan, oscil_amplitude f, double* out, size_t out_length,
                     const oscil_sweep_options* options, double* error) {
  return deliver_sweep(
      {weight_count_of(plan), out, out_length, options, error},
      [&](const auto& run) { return sweep_by(plan, checked_amplitude("f", f), run); });
}

int oscil_plan_nodes(const oscil_plan* plan, const double** nodes, size_t* count) {
  set_if_given(nodes, nullptr);
  set_if_given(count, 0);
  return guarded([&] {
    const std::span<const double> all = required("plan", plan).recipe->nodes;
    required("nodes", nodes);
    required("count", count) = all.size();
    *nodes = all.data();
    return OSCIL_CONVERGED;
  });
}

int oscil_plan_apply(const oscil_plan* plan, const double* values, size_t values_length,
                     oscil_result* result) {
  return deliver_result(result, [&](const boundary::values<double>& place) {
    return integral_by(plan, array_of("values", values, values_length), place);
  });
}

int oscil_plan_apply_sweep(const oscil_plan* plan, const double* values, size_t values_length,
                           double* out, size_t out_length, const oscil_sweep_options* options,
                           double* error) {
  return deliver_sweep({weight_count_of(plan), out, out_length, options, error},
                       [&](const auto& run) {
                         return sweep_by(plan, array_of("values", values, values_length), run);
                       });
}

void oscil_free_plan(oscil_plan* plan) { delete plan; }
