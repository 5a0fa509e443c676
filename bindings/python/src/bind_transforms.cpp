// make_transform, and what a transform gives.
#include <cstddef>
#include <limits>
#include <memory>
#include <vector>

#include "bind.hpp"
#include "problem.hpp"
#include "results.hpp"
#include "weight.hpp"

namespace oscil_python {
namespace {

struct transform {
  std::shared_ptr<const boundary::transform<double>> model;
  value_shape shape;

  [[nodiscard]] boundary::layout layout() const { return shape.layout(true); }
};

transform sample(nb::handle f, nb::handle phi, double a, double b, const call_options& options) {
  problem p(f, phi, a, b, options, {});
  return until_settled([&] {
    transform t{boundary::run(p.sampling(true)), p.f().shape()};
    p.confirm(t.model->status);
    return t;
  });
}

using table_options = oscil::table_options<double>;

/// The first axis of `samples` is that of the table's rows.
transform tabulate(nb::handle abscissae, nb::handle samples, nb::handle deviations,
                   table_options options) {
  const array xs = as_array(abscissae);
  const array ys = as_array(samples);
  const array sigmas = as_array(deviations);
  options.sigmas = sigmas.span();
  const value_shape shape = ys.entry_shape();
  const input_rows x_rows{xs.numbers, xs.span().size(), value_shape().layout(false)};
  const input_rows y_rows{ys.numbers, ys.shape.extents[0], shape.layout(true)};
  const boundary::tabulation<double> request{y_rows.layout, x_rows.column(), y_rows.column(),
                                             options};
  return {without_gil([&] { return boundary::run(request); }), shape};
}

nb::tuple evaluate(const transform& t, const weight& w) {
  single_output out(weighted_whole(t.shape, w.value().use));
  const boundary::evaluation<double> request{t.layout(), t.model.get(), w.value(), out.place()};
  return out.result(without_gil([&] { return boundary::run(request); }));
}

/// A sweep does not say where an integral diverges or f is not finite, but t(w) does.
void locate_failures(const transform& t, const boundary::sweep<double>& done, double* places) {
  std::vector<double> value(weighted_shape(t.shape, done.w.use).width());
  output_rows unused{value.data(), value.size()};
  boundary::evaluation<double> request{done.shape, done.source, done.w, unused.place()};
  for (std::size_t i = 0; i < done.count; ++i) {
    request.w.omega = done.omegas[i];
    const oscil::status status = done.opts.statuses[i];
    const bool has_place =
        status == oscil::status::divergent || status == oscil::status::non_finite_amplitude;
    places[i] = has_place ? boundary::run(request).where : std::numeric_limits<double>::quiet_NaN();
  }
}

nb::tuple sweep(const transform& t, const weight& w, nb::handle frequencies, int threads) {
  const array omegas = as_array(frequencies);
  const std::size_t count = omegas.span().size();
  sweep_output out(count, weighted_whole(t.shape, w.value().use));
  const boundary::sweep<double> request{{t.layout(), t.model.get(), w.value(), out.place()},
                                        count,
                                        omegas.span(),
                                        out.options(threads)};
  const auto summary = without_gil([&] { return boundary::run(request); });
  if (summary.status < oscil::status::divergent) return out.result(summary, t.model->evaluations);
  const array places = new_array(count, {});
  without_gil([&] { locate_failures(t, request, places.numbers); });
  return out.result(summary, t.model->evaluations, places.object);
}

nb::tuple hilbert(const transform& t, nb::handle points, int threads) {
  const array ys = as_array(points);
  const std::size_t count = ys.span().size();
  sweep_output out(count, t.shape);
  const boundary::hilbert_sweep<double> request{t.layout(), t.model.get(), out.place(),
                                                count,      ys.span(),     out.options(threads)};
  return out.result(without_gil([&] { return boundary::run(request); }), t.model->evaluations);
}

/// An enumeration of the options, as its number.
template <class Enum>
void def_choice(nb::class_<table_options>& type, const char* name, Enum table_options::*field) {
  type.def_prop_rw(
      name, [field](const table_options& o) { return static_cast<int>(o.*field); },
      [field](table_options& o, int number) { o.*field = static_cast<Enum>(number); });
}

}  // namespace

void bind_transforms(nb::module_& m) {
  nb::class_<table_options> options(m, "TableOptions");
  options.def(nb::init<>())
      .def_rw("degree", &table_options::degree)
      .def_rw("rel_tol", &table_options::rel_tol)
      .def_rw("abs_tol", &table_options::abs_tol)
      .def_rw("taper_width", &table_options::taper_width);
  def_choice(options, "lower", &table_options::lower);
  def_choice(options, "upper", &table_options::upper);
  def_choice(options, "axes", &table_options::axes);

  nb::class_<transform>(m, "Transform")
      .def("evaluate", evaluate, scoped())
      .def("sweep", sweep, scoped())
      .def("hilbert", hilbert, scoped())
      .def("status", [](const transform& t) { return static_cast<int>(t.model->status); })
      .def("evaluations", [](const transform& t) { return t.model->evaluations; })
      .def("end_levels", [](const transform& t) {
        return nb::make_tuple(t.model->end_levels[0], t.model->end_levels[1]);
      });
  m.def("sample", sample, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), scoped());
  m.def("tabulate", tabulate, scoped());
}

}  // namespace oscil_python
