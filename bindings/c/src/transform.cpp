// Transforms of functions and tables, and their sweeps.
#include <memory>

#include "amplitudes.hpp"
#include "results.hpp"
#include "weights.hpp"

using namespace oscil::detail_c;

struct oscil_transform {
  std::shared_ptr<const boundary::transform<double>> model;
  bool complex;
  bool phased;

  /// The request for one weight, which it refers to.
  [[nodiscard]] boundary::evaluation<double> evaluation(
      const checked_weight& w, const boundary::values<double>& place = {}) const {
    if (phased) w.require_trigonometric();
    return {layout_of(complex), model.get(), w.value(), place};
  }
};

namespace {

int make_table_transform(const double* xs, const double* ys, std::size_t count, bool complex,
                         const oscil_table_options* options, oscil_transform** t) {
  return deliver_handle("t", t, [&] {
    const std::span<const double> abscissae = array_of("xs", xs, count);
    const std::span<const double> parts(array_of("ys", ys, count).data(),
                                        count * width_of(complex));
    boundary::tabulation<double> request{
        layout_of(complex), oscil::detail::column_of<double>(abscissae),
        oscil::detail::column_of<double>(parts), table_options_of(options, count)};
    request.ys.count = count;
    return oscil_transform{boundary::run(request), complex, false};
  });
}

/// The engine takes only the kind and the order from a sweep's weight, and would ignore the rest.
void require_unit_frequency(const checked_weight& w) {
  if (w.factor_count() != 1)
    fail("a sweep takes a single weight, but w has ", w.factor_count(), " factors");
  const boundary::weight<double> value = w.value();
  if (value.omega != 1 || value.delta != 0)
    fail("a sweep's weight must have omega = 1 and delta = 0, but has ", value.omega, " and ",
         value.delta);
}

}  // namespace

int oscil_make_transform(oscil_amplitude f, double a, double b, const oscil_options* options,
                         oscil_transform** t) {
  return deliver_handle("t", t, [&] {
    const checked_amplitude amplitude("f", f);
    if (amplitude.phased() && amplitude.factor().factor_count() > 0)
      fail("only oscil_integrate takes a phase with a factor");
    return oscil_transform{boundary::run(amplitude.sampling(a, b, options)), amplitude.complex(),
                           amplitude.phased()};
  });
}

int oscil_make_table_transform(const double* xs, const double* ys, size_t count,
                               const oscil_table_options* options, oscil_transform** t) {
  return make_table_transform(xs, ys, count, false, options, t);
}

int oscil_make_complex_table_transform(const double* xs, const double* ys, size_t count,
                                       const oscil_table_options* options, oscil_transform** t) {
  return make_table_transform(xs, ys, count, true, options, t);
}

int oscil_transform_integrate(const oscil_transform* t, oscil_weight w, oscil_result* result) {
  return deliver_result(result, [&](const boundary::values<double>& place) {
    const checked_weight weight("w", w);
    return boundary::run(required("t", t).evaluation(weight, place));
  });
}

int oscil_transform_sweep(const oscil_transform* t, oscil_weight w, const double* omegas,
                          size_t count, double* out, size_t out_length,
                          const oscil_sweep_options* options, double* error) {
  return deliver_sweep({count, out, out_length, options, error}, [&](const auto& run) {
    const oscil_transform& source = required("t", t);
    const checked_weight weight("w", w);
    require_unit_frequency(weight);
    boundary::sweep<double> request{source.evaluation(weight), {}, {}, {}};
    request.omegas = array_of("omegas", omegas, count);
    return run(request, source.complex || weight.complex());
  });
}

int oscil_transform_hilbert(const oscil_transform* t, const double* ys, size_t count, double* out,
                            size_t out_length, const oscil_sweep_options* options, double* error) {
  return deliver_sweep({count, out, out_length, options, error}, [&](const auto& run) {
    const oscil_transform& source = required("t", t);
    if (source.phased) fail("a transform with a phase has no Hilbert transform");
    boundary::hilbert_sweep<double> request{};
    request.shape = layout_of(source.complex);
    request.source = source.model.get();
    request.ys = array_of("ys", ys, count);
    return run(request, source.complex);
  });
}

int oscil_transform_end_levels(const oscil_transform* t, double* lower, double* upper) {
  set_if_given(lower, not_a_number);
  set_if_given(upper, not_a_number);
  return guarded([&] {
    const auto& levels = required("t", t).model->end_levels;
    required("lower", lower);
    required("upper", upper) = levels[1];
    *lower = levels[0];
    return OSCIL_CONVERGED;
  });
}

void oscil_free_transform(oscil_transform* t) { delete t; }
