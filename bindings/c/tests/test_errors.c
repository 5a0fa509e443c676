/* A mistake in a call gives a code and a message that names it, and leaves no plausible number. */
#include "check.h"

#define CHECK_INTEGRAL_REFUSED(f, w, a, options, text)             \
  do {                                                             \
    oscil_result r = {.value = 1};                                 \
    CHECK_REFUSED(oscil_integrate(f, w, a, 1, options, &r), text); \
    CHECK(is_spoilt(&r, OSCIL_INVALID_ARGUMENT));                  \
  } while (0)

static const size_t negative = (size_t)-1;

static void test_amplitudes(void) {
  const oscil_amplitude f = oscil_function(decay, NULL);
  const oscil_amplitude zeros = {{0}};
  const oscil_weight w = oscil_cos_weight(1, 0);
  const oscil_weight none = oscil_no_weight();
  const oscil_amplitude phased = oscil_with_phase(f, square, NULL, none);
  CHECK_REFUSED(oscil_integrate(f, w, 0, 1, NULL, NULL), "result must not be NULL");
  CHECK_INTEGRAL_REFUSED(zeros, w, 0, NULL, "f was not made by oscil_function");
  CHECK_INTEGRAL_REFUSED(oscil_with_phase(zeros, square, NULL, none), w, 0, NULL, "f was not made");
  CHECK_INTEGRAL_REFUSED(oscil_function(NULL, NULL), w, 0, NULL, "function of f must not be NULL");
  CHECK_INTEGRAL_REFUSED(oscil_complex_function(NULL, NULL), w, 0, NULL, "must not be NULL");
  CHECK_INTEGRAL_REFUSED(oscil_with_phase(f, NULL, NULL, none), w, 0, NULL, "phi must not be NULL");
  CHECK_INTEGRAL_REFUSED(oscil_with_phase(phased, square, NULL, none), w, 0, NULL, "one phase");
  CHECK_INTEGRAL_REFUSED(oscil_with_phase(f, square, NULL, oscil_cosh_weight(1, 0)), w, 0, NULL,
                         "a factor must not be a cosh");
  CHECK_INTEGRAL_REFUSED(phased, oscil_bessel_weight(0, 1), 0, NULL, "under a phase");
  CHECK_INTEGRAL_REFUSED(phased, oscil_sinh_weight(1, 0), 0, NULL, "under a phase");
  CHECK_INTEGRAL_REFUSED(phased, oscil_product_weight(w, w), 0, NULL, "under a phase");
  CHECK_INTEGRAL_REFUSED(phased, none, 0, NULL, "under a phase");
}

static void test_weights(void) {
  const oscil_amplitude f = oscil_function(decay, NULL);
  const oscil_weight zeros = {{0}};
  const oscil_weight w = oscil_cos_weight(1, 0);
  const oscil_weight two = oscil_product_weight(w, w);
  const oscil_weight four = oscil_product_weight(two, two);
  CHECK_INTEGRAL_REFUSED(f, zeros, 0, NULL, "w was not made by oscil_cos_weight");
  CHECK_INTEGRAL_REFUSED(f, oscil_product_weight(w, zeros), 0, NULL, "w was not made");
  CHECK_INTEGRAL_REFUSED(f, oscil_cos_weight(NAN, 0), 0, NULL, "omega must be finite");
  CHECK_INTEGRAL_REFUSED(f, oscil_sinh_weight(1, INFINITY), 0, NULL, "delta must be finite");
  CHECK_INTEGRAL_REFUSED(f, oscil_bessel_weight(-1.5, 1), 0, NULL, "but is -1.5");
  CHECK_INTEGRAL_REFUSED(f, oscil_spherical_bessel_weight(-1, 1), 0, NULL, "l must be from 0");
  CHECK_INTEGRAL_REFUSED(f, oscil_bessel_weight(0, 1), -1, NULL, "needs x >= 0");
  CHECK_INTEGRAL_REFUSED(f, four, 0, NULL, "at most three factors");
  CHECK_INTEGRAL_REFUSED(f, oscil_product_weight(four, w), 0, NULL, "at most three factors");
  CHECK_INTEGRAL_REFUSED(f, oscil_product_weight(w, oscil_cosh_weight(1, 0)), 0, NULL,
                         "a factor must not be a cosh");
  CHECK_INTEGRAL_REFUSED(f, w, NAN, NULL, "the limit a must be a number");
}

static void test_options(void) {
  const oscil_amplitude f = oscil_function(decay, NULL);
  const oscil_weight w = oscil_cos_weight(1, 0);
  const double outside = 2;
  oscil_options options = {.rel_tol = 1e-8, .max_evaluations = 1000, .reach = INFINITY};
  CHECK_INTEGRAL_REFUSED(f, w, 0, &options, "must start from oscil_default_options");
  options.header = sizeof options;
  CHECK_INTEGRAL_REFUSED(f, w, 0, &options, "must start from oscil_default_options");

  oscil_default_options(&options, sizeof options);
  options.pole_count = 2;
  CHECK_INTEGRAL_REFUSED(f, w, 0, &options, "poles is NULL, but should have 2 entries");
  options.pole_count = 0;
  options.breakpoints = &outside;
  options.breakpoint_count = negative;
  CHECK_INTEGRAL_REFUSED(f, w, 0, &options, "breakpoints cannot have");
  options.breakpoint_count = 1;
  CHECK_INTEGRAL_REFUSED(f, w, 0, &options, "breakpoints[0] = 2");

  /* As a language without C's types could pass them. */
  oscil_table_options other;
  oscil_default_table_options(&other, sizeof other);
  CHECK_INTEGRAL_REFUSED(f, w, 0, (const oscil_options*)&other, "must start from");
}

static void test_making_transforms(void) {
  const oscil_amplitude f = oscil_function(decay, NULL);
  const double xs[] = {0, 1, 1};
  oscil_transform* t = (oscil_transform*)&t;
  CHECK_REFUSED(oscil_make_transform(f, 0, NAN, NULL, &t), "the limit b");
  CHECK(t == NULL);
  oscil_free_transform(t);
  CHECK_REFUSED(oscil_make_transform(f, 0, 1, NULL, NULL), "t must not be NULL");
  CHECK_REFUSED(oscil_make_transform(oscil_with_phase(f, square, NULL, oscil_cos_weight(1, 0)), 0,
                                     1, NULL, &t),
                "only oscil_integrate takes a phase with a factor");
  CHECK_REFUSED(oscil_make_table_transform(NULL, xs, 2, NULL, &t), "xs is NULL");
  CHECK_REFUSED(oscil_make_complex_table_transform(xs, NULL, 2, NULL, &t), "ys is NULL");
  CHECK_REFUSED(oscil_make_table_transform(NULL, NULL, 0, NULL, &t), "at least two samples");
  CHECK_REFUSED(oscil_make_table_transform(xs, xs, negative, NULL, &t), "xs cannot have");
  CHECK_REFUSED(oscil_make_table_transform(xs, xs, 3, NULL, &t), "xs[2] = 1 repeats");

  oscil_table_options options = {0};
  CHECK_REFUSED(oscil_make_table_transform(xs, xs, 2, &options, &t), "oscil_default_table_options");
  oscil_default_table_options(&options, sizeof options);
  options.upper = 260;
  CHECK_REFUSED(oscil_make_table_transform(xs, xs, 2, &options, &t), "upper must be a table_end");
  options.upper = OSCIL_CUT;
  options.axes = -1;
  CHECK_REFUSED(oscil_make_table_transform(xs, xs, 2, &options, &t), "axes must be a table_axes");
}

static void test_using_transforms(void) {
  const oscil_weight w = oscil_cos_weight(1, 0);
  double omegas[] = {1, 2};
  double out[4];
  oscil_result r;
  oscil_transform* t;
  CHECK(!oscil_make_transform(oscil_function(decay, NULL), 0, 1, NULL, &t));
  CHECK_REFUSED(oscil_transform_integrate(NULL, w, &r), "t must not be NULL");
  CHECK_REFUSED(oscil_transform_integrate(t, w, NULL), "result must not be NULL");
  CHECK_REFUSED(oscil_transform_sweep(NULL, w, omegas, 2, out, 2, NULL, NULL), "t must not be");
  CHECK_REFUSED(oscil_transform_sweep(t, w, NULL, 2, out, 2, NULL, NULL), "omegas is NULL");
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, 2, NULL, 2, NULL, NULL), "out is NULL");
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, negative, out, negative, NULL, NULL),
                "omegas cannot have");
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, 2, out, 4, NULL, NULL),
                "out_length is 4, but 2 real numbers take 2 doubles");
  CHECK_REFUSED(oscil_transform_sweep(t, oscil_cos_weight(2, 0), omegas, 2, out, 2, NULL, NULL),
                "must have omega = 1 and delta = 0");
  CHECK_REFUSED(oscil_transform_sweep(t, oscil_cos_weight(1, 1), omegas, 2, out, 2, NULL, NULL),
                "must have omega = 1 and delta = 0");
  CHECK_REFUSED(oscil_transform_sweep(t, oscil_product_weight(w, w), omegas, 2, out, 2, NULL, NULL),
                "a single weight");
  CHECK_REFUSED(oscil_transform_sweep(t, oscil_no_weight(), omegas, 2, out, 2, NULL, NULL),
                "a single weight");
  CHECK_REFUSED(oscil_transform_hilbert(NULL, omegas, 2, out, 2, NULL, NULL), "t must not be");
  CHECK_REFUSED(oscil_transform_hilbert(t, NULL, 2, out, 2, NULL, NULL), "ys is NULL");
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, 2, omegas, 2, NULL, NULL), "must not overlap");

  double levels[] = {1, 1};
  CHECK_REFUSED(oscil_transform_end_levels(NULL, &levels[0], &levels[1]), "t must not be NULL");
  CHECK(all_nan(levels, 2));
  CHECK_REFUSED(oscil_transform_end_levels(t, NULL, levels), "lower must not be NULL");
  CHECK_REFUSED(oscil_transform_end_levels(t, levels, NULL), "upper must not be NULL");
  oscil_free_transform(t);

  const double ys[] = {0.25, 0.5};
  CHECK(!oscil_make_transform(
      oscil_with_phase(oscil_function(decay, NULL), square, NULL, oscil_no_weight()), 0, 1, NULL,
      &t));
  CHECK_REFUSED(oscil_transform_integrate(t, oscil_cosh_weight(1, 0), &r), "under a phase");
  CHECK_REFUSED(oscil_transform_sweep(t, oscil_bessel_weight(0, 1), ys, 2, out, 2, NULL, NULL),
                "under a phase");
  CHECK_REFUSED(oscil_transform_hilbert(t, ys, 2, out, 2, NULL, NULL), "no Hilbert transform");
  oscil_free_transform(t);
}

static void test_what_a_failed_sweep_leaves(void) {
  const double omegas[] = {1, NAN};
  double out[] = {7, 7, 7};
  double errors[] = {7, 7};
  int statuses[] = {0, 0};
  double error = 7;
  oscil_transform* t;
  CHECK(!oscil_make_transform(oscil_function(decay, NULL), 0, 1, NULL, &t));
  const oscil_weight w = oscil_cos_weight(1, 0);

  oscil_sweep_options options = {.threads = 1};
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, 1, out, 1, &options, NULL),
                "oscil_default_sweep_options");
  oscil_default_sweep_options(&options, sizeof options);
  options.errors = errors;
  options.statuses = statuses;
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, 2, out, 2, &options, &error), "omegas[1]");
  CHECK(all_nan(out, 2) && all_nan(errors, 2) && isnan(error));
  CHECK(statuses[0] == OSCIL_INVALID_ARGUMENT && statuses[1] == OSCIL_INVALID_ARGUMENT);

  /* Complex results do not overrun an array for real ones. */
  CHECK_REFUSED(oscil_transform_sweep(t, oscil_cis_weight(1, 0), omegas, 2, out, 2, NULL, NULL),
                "out_length is 2, but 2 complex numbers take 4 doubles");
  CHECK(out[2] == 7);

  /* Nor does a count that out_length contradicts overrun the others. */
  errors[1] = 7;
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, 2, out, 1, &options, NULL), "out_length is 1");
  CHECK(errors[1] == 7);

  options.threads = 0;
  CHECK_REFUSED(oscil_transform_sweep(t, w, omegas, 1, out, 1, &options, NULL), "threads must be");
  oscil_free_transform(t);
}

static void test_plans(void) {
  const oscil_amplitude f = oscil_function(decay, NULL);
  const oscil_amplitude phased = oscil_with_phase(f, square, NULL, oscil_no_weight());
  oscil_weight weights[] = {oscil_cos_weight(1, 0), oscil_sin_weight(2, 0)};
  oscil_plan* plan = (oscil_plan*)&plan;
  CHECK_REFUSED(oscil_make_plan(f, weights, 2, 0, 1, NULL, &plan), "weights[1] differs");
  CHECK(plan == NULL);
  oscil_free_plan(plan);
  weights[1] = oscil_cos_weight(NAN, 0);
  CHECK_REFUSED(oscil_make_plan(f, weights, 2, 0, 1, NULL, &plan), "weights[1]: omega must be");
  weights[1] = oscil_cos_weight(2, 0);
  CHECK_REFUSED(oscil_make_plan(f, NULL, 2, 0, 1, NULL, &plan), "weights is NULL");
  CHECK_REFUSED(oscil_make_plan(f, weights, 0, 0, 1, NULL, &plan), "at least one weight");
  CHECK_REFUSED(oscil_make_plan(f, weights, negative, 0, 1, NULL, &plan), "weights cannot have");
  CHECK_REFUSED(oscil_make_plan(f, weights, 2, 0, 1, NULL, NULL), "plan must not be NULL");
  CHECK_REFUSED(oscil_make_plan(phased, weights, 2, 0, 1, NULL, &plan), "no phase");

  double out[] = {7, 7};
  oscil_result r;
  CHECK(!oscil_make_plan(f, weights, 2, 0, 1, NULL, &plan));
  CHECK_REFUSED(oscil_plan_integrate(plan, f, &r), "the plan has 2 weights");
  CHECK_REFUSED(oscil_plan_integrate(NULL, f, &r), "plan must not be NULL");
  CHECK_REFUSED(oscil_plan_apply(NULL, out, 2, &r), "plan must not be NULL");
  CHECK_REFUSED(oscil_plan_sweep(NULL, f, out, 2, NULL, NULL), "plan must not be NULL");
  CHECK(all_nan(out, 2));
  CHECK_REFUSED(oscil_plan_sweep(plan, f, out, 1, NULL, NULL), "out_length is 1");
  CHECK_REFUSED(oscil_plan_sweep(plan, phased, out, 2, NULL, NULL), "no phase");
  CHECK_REFUSED(
      oscil_plan_sweep(plan, oscil_complex_function(complex_decay, NULL), out, 2, NULL, NULL),
      "f must be real");
  CHECK_REFUSED(oscil_plan_apply_sweep(plan, out, 2, out, 2, NULL, NULL), "values_length is 2");
  CHECK_REFUSED(oscil_plan_apply_sweep(plan, NULL, 2, out, 2, NULL, NULL), "values is NULL");

  const double* nodes = out;
  size_t count = 1;
  CHECK_REFUSED(oscil_plan_nodes(NULL, &nodes, &count), "plan must not be NULL");
  CHECK(nodes == NULL && count == 0);
  CHECK_REFUSED(oscil_plan_nodes(plan, NULL, &count), "nodes must not be NULL");
  CHECK_REFUSED(oscil_plan_nodes(plan, &nodes, NULL), "count must not be NULL");
  oscil_free_plan(plan);
}

static void test_words(void) {
  CHECK(strcmp(oscil_to_string(OSCIL_CONVERGED), "converged") == 0);
  CHECK(strcmp(oscil_to_string(OSCIL_INVALID_ARGUMENT), "invalid argument") == 0);
  CHECK(strcmp(oscil_to_string(OSCIL_OUT_OF_MEMORY), "out of memory") == 0);
  CHECK(strcmp(oscil_to_string(OSCIL_EXCEPTION), "exception") == 0);
  CHECK(strcmp(oscil_to_string(-4), "unknown status") == 0);
  CHECK(strcmp(oscil_to_string(7), "unknown status") == 0);
}

int main(void) {
  CHECK(strcmp(oscil_message(), "") == 0);
  test_amplitudes();
  test_weights();
  test_options();
  test_making_transforms();
  test_using_transforms();
  test_what_a_failed_sweep_leaves();
  test_plans();
  test_words();
  return verdict();
}
