/* oscil_integrate: every weight, every option and every status. */
#include <complex.h>

#include "check.h"

static int half_line(oscil_amplitude f, oscil_weight w, oscil_result* r) {
  return oscil_integrate(f, w, 0, INFINITY, NULL, r);
}

static void test_weights(void) {
  double rate = 2;
  const oscil_amplitude f = oscil_function(decay, &rate);
  const long double complex cis = cexpl(0.5L * I) / (2 - 1e6L * I);
  oscil_result r;
  CHECK(!half_line(f, oscil_no_weight(), &r) && is_right(&r, 0.5L, 0) && r.imag == 0);
  CHECK(!half_line(f, oscil_cos_weight(1e6, 0.5), &r) && is_right(&r, creall(cis), 0));
  CHECK(!half_line(f, oscil_sin_weight(1e6, 0.5), &r) && is_right(&r, cimagl(cis), 0));
  CHECK(!half_line(f, oscil_cis_weight(1e6, 0.5), &r) && is_right(&r, creall(cis), cimagl(cis)));

  const long double up = expl(0.25L) / 2;
  const long double down = expl(-0.25L) / 6;
  CHECK(!half_line(f, oscil_cosh_weight(1, 0.25), &r) && is_right(&r, up + down, 0));
  CHECK(!half_line(f, oscil_sinh_weight(1, 0.25), &r) && is_right(&r, up - down, 0));

  const long double radius = sqrtl(13);
  CHECK(!half_line(f, oscil_bessel_weight(1.5, 3), &r) &&
        is_right(&r, powl((radius - 2) / 3, 1.5L) / radius, 0));
  CHECK(!half_line(f, oscil_spherical_bessel_weight(1, 3), &r) &&
        is_right(&r, (1 - atanl(1.5L) / 1.5L) / 3, 0));

  CHECK(!oscil_integrate(f, oscil_no_weight(), 1, 0, NULL, &r) && is_right(&r, expm1l(-2) / 2, 0));
  for (size_t i = 0; i < LENGTH(r.reserved); ++i) CHECK(r.reserved[i] == 0);
}

static void test_complex_amplitudes(void) {
  const oscil_amplitude f = oscil_complex_function(complex_decay, NULL);
  const long double complex cis = (2 + 3 * I) / (1 - 5.0L * I);
  oscil_result r;
  CHECK(!half_line(f, oscil_cos_weight(5, 0), &r) && is_right(&r, 2 / 26.0L, 3 / 26.0L));
  CHECK(!half_line(f, oscil_cis_weight(5, 0), &r) && is_right(&r, creall(cis), cimagl(cis)));
  CHECK(!half_line(f, oscil_bessel_weight(0, 5), &r) &&
        is_right(&r, 2 * decay_j0(1, 5), 3 * decay_j0(1, 5)));
}

static void test_products(void) {
  const oscil_amplitude f = oscil_function(decay, NULL);
  const oscil_weight two = oscil_product_weight(oscil_sin_weight(3, 0), oscil_cos_weight(2, 0));
  oscil_result r;
  CHECK(!half_line(f, two, &r) && is_right(&r, (decay_sin(1, 5) + decay_sin(1, 1)) / 2, 0));

  /* sin 3x cos 2x exp(7ix) has the frequencies 12, 2, 8 and 6. */
  const long double complex three =
      (1 / (1 - 12.0L * I) - 1 / (1 - 2.0L * I) + 1 / (1 - 8.0L * I) - 1 / (1 - 6.0L * I)) /
      (4 * I);
  CHECK(!half_line(f, oscil_product_weight(two, oscil_cis_weight(7, 0)), &r) &&
        is_right(&r, creall(three), cimagl(three)));
  CHECK(!half_line(f, oscil_product_weight(oscil_cis_weight(7, 0), two), &r) &&
        is_right(&r, creall(three), cimagl(three)));

  const oscil_weight j = oscil_spherical_bessel_weight(30, 1);
  CHECK(!half_line(oscil_function(reciprocal, NULL), oscil_product_weight(j, j), &r) &&
        is_right(&r, 1 / 1860.0L, 0));
  CHECK(!half_line(f, oscil_product_weight(oscil_no_weight(), oscil_sin_weight(2, 0)), &r) &&
        is_right(&r, 0.4L, 0));
}

static double line(double x, void* slope) { return *(const double*)slope * x; }

static void test_phases(void) {
  const oscil_amplitude fresnel =
      oscil_with_phase(oscil_function(one, NULL), square, NULL, oscil_no_weight());
  const long double spiral = sqrtl(acosl(-1) / 8);
  oscil_result r;
  CHECK(!half_line(fresnel, oscil_cis_weight(1, 0), &r) && is_right(&r, spiral, spiral));

  /* f and phi have their own params, and the factor is taken at x: exp(-2x) cos x sin 12x. */
  double rate = 2;
  double slope = 3;
  const oscil_amplitude f = oscil_function(decay, &rate);
  const oscil_weight w = oscil_sin_weight(4, 0);
  CHECK(!half_line(oscil_with_phase(f, line, &slope, oscil_cos_weight(1, 0)), w, &r) &&
        is_right(&r, (decay_sin(2, 13) + decay_sin(2, 11)) / 2, 0));

  /* The longest factor, which is exp(7ix) in all, makes the result complex. */
  const oscil_weight factor = oscil_product_weight(
      oscil_cis_weight(1, 0), oscil_product_weight(oscil_cis_weight(2, 0), oscil_cis_weight(4, 0)));
  const long double complex truth = (1 / (2 - 19.0L * I) - 1 / (2 + 5.0L * I)) / (2 * I);
  CHECK(!half_line(oscil_with_phase(f, line, &slope, factor), w, &r) &&
        is_right(&r, creall(truth), cimagl(truth)));
}

/** exp(-x), which notes how it is called. */
struct watch {
  size_t calls;
  double farthest;
};

static double watched(double x, void* params) {
  struct watch* const watch = params;
  ++watch->calls;
  watch->farthest = fmax(watch->farthest, x);
  return exp(-x);
}

static oscil_options usual(void) {
  oscil_options options;
  CHECK(!oscil_default_options(&options, sizeof options));
  return options;
}

static struct watch watch_with(const oscil_options* options) {
  struct watch watch = {0, 0};
  oscil_result r;
  CHECK(!oscil_integrate(oscil_function(watched, &watch), oscil_cos_weight(2, 0), 0, INFINITY,
                         options, &r));
  CHECK(is_right(&r, 0.2L, 0) && r.evaluations == watch.calls);
  return watch;
}

static void test_sampling_options(void) {
  const struct watch plain = watch_with(NULL);
  oscil_options options = usual();
  CHECK(watch_with(&options).calls == plain.calls);
  options.find_lines = 0;
  CHECK(watch_with(&options).calls < plain.calls);
  options = usual();
  options.min_evaluations = 5000;
  CHECK(plain.calls < 5000 && watch_with(&options).calls >= 5000);
  options = usual();
  options.reach = 200;
  CHECK(plain.farthest > 200 && watch_with(&options).farthest <= 200);
}

static double rounded_decay(double x, void* params) { return (float)decay(x, params); }

static double narrow_box(double x, void* params) {
  (void)params;
  return x > 0.3 && x < 0.3000001 ? 2 : 1;
}

static void test_other_options(void) {
  const oscil_weight w = oscil_cos_weight(2, 0);
  oscil_result r;

  const double edges[] = {0.3, 0.3000001};
  oscil_options options = usual();
  options.breakpoints = edges;
  options.breakpoint_count = LENGTH(edges);
  CHECK(!oscil_integrate(oscil_function(narrow_box, NULL), oscil_no_weight(), 0, 1, &options, &r) &&
        is_right(&r, 1.0L + (edges[1] - edges[0]), 0));

  const double pole = 0;
  options = usual();
  options.poles = &pole;
  options.pole_count = 1;
  CHECK(
      !oscil_integrate(oscil_function(reciprocal, NULL), oscil_no_weight(), -1, 2, &options, &r) &&
      is_right(&r, logl(2), 0));

  options = usual();
  options.abel = 1;
  CHECK(!oscil_integrate(oscil_function(one, NULL), oscil_sin_weight(2, 0), 0, INFINITY, &options,
                         &r) &&
        is_right(&r, 0.5L, 0));

  /* Without `noise`, the error of a noisy f does not fall with omega. */
  const oscil_amplitude noisy = oscil_function(rounded_decay, NULL);
  const oscil_weight fast = oscil_sin_weight(1e6, 0);
  options = usual();
  options.rel_tol = 1e-5;
  CHECK(oscil_integrate(noisy, fast, 0, INFINITY, &options, &r) > 0);
  options.noise = 1e-7;
  CHECK(!oscil_integrate(noisy, fast, 0, INFINITY, &options, &r) &&
        covers(r.value, r.imag, r.error, decay_sin(1, 1e6), 0, 1e-5));

  /* An odd integrand, whose integral is zero. */
  const oscil_amplitude even = oscil_function(square, NULL);
  options = usual();
  CHECK_SAYS(oscil_integrate(even, oscil_sin_weight(2, 0), -1, 1, &options, &r),
             OSCIL_LIMITED_BY_ROUNDING, "limited by rounding");
  CHECK(r.status == OSCIL_LIMITED_BY_ROUNDING && fabs(r.value) <= r.error);
  options.abs_tol = 1e-12;
  CHECK(!oscil_integrate(even, oscil_sin_weight(2, 0), -1, 1, &options, &r) &&
        fabs(r.value) <= r.error && r.error <= 1e-12);

  options = usual();
  options.max_evaluations = 40;
  CHECK_SAYS(oscil_integrate(oscil_function(decay, NULL), w, 0, INFINITY, &options, &r),
             OSCIL_OUT_OF_EVALUATIONS, "out of evaluations");
  CHECK(r.evaluations <= 40);
}

static double root(double x, void* params) {
  (void)params;
  return sqrt(x);
}

static void forgets_a_part(double x, void* params, double* value) { value[0] = decay(x, params); }

static void test_integrals_without_a_value(void) {
  const oscil_weight w = oscil_cos_weight(2, 0);
  oscil_result r;
  CHECK_SAYS(half_line(oscil_function(reciprocal, NULL), w, &r), OSCIL_DIVERGENT,
             "divergent at x = 0");
  CHECK(r.status == OSCIL_DIVERGENT && isnan(r.value) && r.where == 0);
  CHECK_SAYS(oscil_integrate(oscil_function(root, NULL), w, -1, 1, NULL, &r),
             OSCIL_NON_FINITE_AMPLITUDE, "non-finite amplitude at x = -");
  CHECK(isnan(r.value) && r.where < 0);
  CHECK(oscil_integrate(oscil_complex_function(forgets_a_part, NULL), w, 0, 1, NULL, &r) ==
        OSCIL_NON_FINITE_AMPLITUDE);
  CHECK_SAYS(oscil_integrate(oscil_function(one, NULL), oscil_cosh_weight(1000, 0), 0, 1, NULL, &r),
             OSCIL_OVERFLOW, "overflow");
}

int main(void) {
  test_weights();
  test_complex_amplitudes();
  test_products();
  test_phases();
  test_sampling_options();
  test_other_options();
  test_integrals_without_a_value();
  return verdict();
}
