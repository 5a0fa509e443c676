/* Transforms of functions and tables, and their sweeps. */
#include <complex.h>

#include "check.h"

enum { count = 4, samples = 200 };

static const double omegas[count] = {0.5, 3, 0.125, 40};

static double errors[count];
static int statuses[count];

static oscil_sweep_options with_arrays(void) {
  oscil_sweep_options options;
  CHECK(!oscil_default_sweep_options(&options, sizeof options));
  options.errors = errors;
  options.statuses = statuses;
  return options;
}

static long double decay_cosh(long double rate, long double omega) {
  return rate / (rate * rate - omega * omega);
}

static long double decay_sinh(long double rate, long double omega) {
  return omega / (rate * rate - omega * omega);
}

static long double decay_j1(long double rate, long double omega) {
  return omega / (hypotl(rate, omega) + rate) / hypotl(rate, omega);
}

static long double decay_spherical_j0(long double rate, long double omega) {
  return atanl(omega / rate) / omega;
}

static void check_real_sweep(const oscil_transform* t, oscil_weight w, double rate,
                             long double (*truth)(long double, long double)) {
  const oscil_sweep_options options = with_arrays();
  double out[count];
  double error = -1;
  double largest = 0;
  for (size_t i = 0; i < count; ++i) statuses[i] = OSCIL_EXCEPTION;
  CHECK(!oscil_transform_sweep(t, w, omegas, count, out, count, &options, &error));
  for (size_t i = 0; i < count; ++i) {
    CHECK(statuses[i] == 0 && covers(out[i], 0, errors[i], truth(rate, omegas[i]), 0, USUAL_TOL));
    largest = fmax(largest, errors[i]);
  }
  CHECK(error == largest);
}

static void test_real_function(void) {
  double rate = 100;
  oscil_transform* t;
  CHECK(!oscil_make_transform(oscil_function(decay, &rate), 0, INFINITY, NULL, &t));
  rate = NAN; /* The transform does not refer to it. */
  check_real_sweep(t, oscil_cos_weight(1, 0), 100, decay_cos);
  check_real_sweep(t, oscil_sin_weight(1, 0), 100, decay_sin);
  check_real_sweep(t, oscil_cosh_weight(1, 0), 100, decay_cosh);
  check_real_sweep(t, oscil_sinh_weight(1, 0), 100, decay_sinh);
  check_real_sweep(t, oscil_bessel_weight(1, 1), 100, decay_j1);
  check_real_sweep(t, oscil_spherical_bessel_weight(0, 1), 100, decay_spherical_j0);

  double complex out[count];
  double error;
  CHECK(!oscil_transform_sweep(t, oscil_cis_weight(1, 0), omegas, count, (double*)out,
                               2 * LENGTH(out), NULL, &error));
  for (size_t i = 0; i < count; ++i)
    CHECK(cabsl(out[i] - 1 / (100.0L - omegas[i] * I)) <= error && error <= USUAL_TOL / 100);

  oscil_result r;
  CHECK(!oscil_transform_integrate(t, oscil_no_weight(), &r) && is_right(&r, 0.01L, 0));
  const oscil_weight w = oscil_product_weight(oscil_sin_weight(30, 0), oscil_cos_weight(20, 0));
  CHECK(!oscil_transform_integrate(t, w, &r) &&
        is_right(&r, (decay_sin(100, 50) + decay_sin(100, 10)) / 2, 0));
  CHECK(!oscil_transform_sweep(t, oscil_cos_weight(1, 0), NULL, 0, NULL, 0, NULL, NULL));
  oscil_free_transform(t);
}

static void test_complex_function(void) {
  const oscil_sweep_options options = with_arrays();
  oscil_transform* t;
  double out[2 * count];
  CHECK(!oscil_make_transform(oscil_complex_function(complex_decay, NULL), 0, INFINITY, NULL, &t));
  CHECK(!oscil_transform_sweep(t, oscil_cis_weight(1, 0), omegas, count, out, LENGTH(out), &options,
                               NULL));
  for (size_t i = 0; i < count; ++i) {
    const long double complex truth = (2 + 3 * I) / (1.0L - omegas[i] * I);
    CHECK(covers(out[2 * i], out[2 * i + 1], errors[i], creall(truth), cimagl(truth), USUAL_TOL));
  }
  CHECK(!oscil_transform_sweep(t, oscil_bessel_weight(0, 1), omegas, count, out, LENGTH(out),
                               &options, NULL));
  for (size_t i = 0; i < count; ++i) {
    const long double j0 = decay_j0(1, omegas[i]);
    CHECK(covers(out[2 * i], out[2 * i + 1], errors[i], 2 * j0, 3 * j0, USUAL_TOL));
  }
  oscil_free_transform(t);
}

static void test_phase(void) {
  const oscil_sweep_options options = with_arrays();
  const oscil_amplitude f =
      oscil_with_phase(oscil_function(one, NULL), square, NULL, oscil_no_weight());
  oscil_transform* t;
  double out[count];
  CHECK(!oscil_make_transform(f, 0, INFINITY, NULL, &t));
  CHECK(
      !oscil_transform_sweep(t, oscil_sin_weight(1, 0), omegas, count, out, count, &options, NULL));
  for (size_t i = 0; i < count; ++i)
    CHECK(covers(out[i], 0, errors[i], sqrtl(acosl(-1) / (8 * omegas[i])), 0, USUAL_TOL));
  oscil_free_transform(t);
}

static void complex_lorentzian(double x, void* params, double* value) {
  (void)params;
  value[0] = 1 / (1 + x * x);
  value[1] = -2 * value[0];
}

static void test_hilbert(void) {
  const oscil_sweep_options options = with_arrays();
  oscil_transform* t;
  double out[2 * count];
  CHECK(!oscil_make_transform(oscil_complex_function(complex_lorentzian, NULL), -INFINITY, INFINITY,
                              NULL, &t));
  CHECK(!oscil_transform_hilbert(t, omegas, count, out, LENGTH(out), &options, NULL));
  for (size_t i = 0; i < count; ++i) {
    const long double truth = decay_sin(1, omegas[i]);
    CHECK(covers(out[2 * i], out[2 * i + 1], errors[i], truth, -2 * truth, USUAL_TOL));
  }
  oscil_free_transform(t);

  /* A box from 0 to 3 has no value at its edge, and that spoils no other point. */
  CHECK(!oscil_make_transform(oscil_function(one, NULL), 0, 3, NULL, &t));
  CHECK_SAYS(oscil_transform_hilbert(t, omegas, count, out, count, &options, NULL), OSCIL_DIVERGENT,
             "divergent");
  CHECK(statuses[1] == OSCIL_DIVERGENT && isnan(out[1]));
  CHECK(statuses[0] == 0 && covers(out[0], 0, errors[0], -logl(5) / acosl(-1), 0, USUAL_TOL));
  oscil_free_transform(t);
}

/* Making it returns 0, so every way to use it must tell. */
static void test_failed_sampling(void) {
  oscil_options options;
  oscil_default_options(&options, sizeof options);
  options.max_evaluations = 40;
  oscil_transform* t;
  oscil_result r;
  double out[count];
  CHECK(!oscil_make_transform(oscil_function(decay, NULL), 0, INFINITY, &options, &t));
  CHECK(oscil_transform_integrate(t, oscil_cos_weight(1, 0), &r) == OSCIL_OUT_OF_EVALUATIONS);
  CHECK(oscil_transform_sweep(t, oscil_cos_weight(1, 0), omegas, count, out, count, NULL, NULL) ==
        OSCIL_OUT_OF_EVALUATIONS);
  CHECK(oscil_transform_hilbert(t, omegas, count, out, count, NULL, NULL) ==
        OSCIL_OUT_OF_EVALUATIONS);
  oscil_free_transform(t);
}

static oscil_table_options usual(void) {
  oscil_table_options options;
  CHECK(!oscil_default_table_options(&options, sizeof options));
  return options;
}

static oscil_result of_table(const double* xs, const double* ys, const oscil_table_options* options,
                             oscil_weight w) {
  oscil_transform* t;
  oscil_result r;
  CHECK(!oscil_make_table_transform(xs, ys, samples, options, &t));
  CHECK(oscil_transform_integrate(t, w, &r) >= 0);
  oscil_free_transform(t);
  return r;
}

static void test_logarithmic_table(void) {
  double xs[samples];
  double ys[samples];
  for (int i = 0; i < samples; ++i) {
    xs[i] = 1e-3 * pow(5e3, i / (samples - 1.0));
    ys[i] = exp(-xs[i]);
  }
  /* Cut at either end, or interpolated in a simpler way, it would miss this tolerance. */
  oscil_table_options options = usual();
  options.rel_tol = 1e-6;
  options.degree = 7;
  options.axes = OSCIL_LOG_LOG;
  options.lower = OSCIL_TO_ZERO;
  options.upper = OSCIL_EXTRAPOLATE;
  oscil_result r = of_table(xs, ys, &options, oscil_cos_weight(3, 0));
  CHECK(r.status == 0 && r.evaluations == samples && covers(r.value, 0, r.error, 0.1L, 0, 1e-6));
  options.degree = 1;
  r = of_table(xs, ys, &options, oscil_cos_weight(3, 0));
  CHECK(r.status == OSCIL_LIMITED_BY_RESOLUTION && fabsl(r.value - 0.1L) <= r.error);
  options.abs_tol = 1e-2;
  CHECK(of_table(xs, ys, &options, oscil_cos_weight(3, 0)).status == 0);
  options.axes = OSCIL_LOG_X;
  CHECK(of_table(xs, ys, &options, oscil_cos_weight(3, 0)).value != r.value);
}

static void test_even_table(void) {
  double xs[samples];
  double ones[samples];
  double sigmas[samples];
  for (int i = 0; i < samples; ++i) {
    xs[i] = i / (samples - 1.0);
    ones[i] = 1;
    sigmas[i] = 0.01;
  }
  oscil_result r = of_table(xs, ones, NULL, oscil_cos_weight(3, 0));
  CHECK(is_right(&r, sinl(3) / 3, 0));

  /* A raised cosine keeps half of what it covers. */
  oscil_table_options options = usual();
  options.upper = OSCIL_TAPER;
  options.taper_width = 0.5;
  r = of_table(xs, ones, &options, oscil_no_weight());
  CHECK(covers(r.value, 0, r.error, 0.75L, 0, 1e-6));

  /* The error holds three standard deviations of the samples' mean. */
  options = usual();
  options.sigmas = sigmas;
  r = of_table(xs, ones, &options, oscil_no_weight());
  CHECK(r.error >= 3 * 0.01 / sqrt(samples) && r.error < 0.01);
}

static void test_complex_table(void) {
  double xs[samples];
  double complex ys[samples];
  for (int i = 0; i < samples; ++i) {
    xs[i] = i / (samples - 1.0);
    ys[i] = (2 + 3 * I) * xs[i];
  }
  oscil_transform* t;
  oscil_result r;
  CHECK(!oscil_make_complex_table_transform(xs, (const double*)ys, samples, NULL, &t));
  const long double truth = (sinl(3) - 3 * cosl(3)) / 9;
  CHECK(!oscil_transform_integrate(t, oscil_sin_weight(3, 0), &r) &&
        is_right(&r, 2 * truth, 3 * truth));
  double lower;
  double upper;
  CHECK(!oscil_transform_end_levels(t, &lower, &upper));
  CHECK(lower > 0 && lower < 0.04 && upper == 1);
  oscil_free_transform(t);
}

int main(void) {
  test_real_function();
  test_complex_function();
  test_phase();
  test_hilbert();
  test_failed_sampling();
  test_logarithmic_table();
  test_even_table();
  test_complex_table();
  return verdict();
}
