/* The form factor of a hydrogen-like atom, which scatters X-rays: the transform of its density
 * exp(-2 Z r) Z^3 / pi. Each result is checked against the closed form 1 / (1 + (q / 2Z)^2)^2.
 *
 *   cc -std=c99 form_factor.c $(pkg-config --cflags --libs oscil-c) -lm
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <oscil.h>

/* The charge in the shell at r. Its weight is sin(q r) / (q r), the spherical Bessel function j0.
 */
static double shell(double r, void* params) {
  const double z = *(const double*)params;
  return 4 * z * z * z * r * r * exp(-2 * z * r);
}

static int is_right(double z, double q, double value, double error) {
  printf("Z = %3.1f  q = %3.1f  F = %.12f +- %.0e\n", z, q, value, error);
  return fabs(value - pow(1 + q * q / (4 * z * z), -2)) <= error;
}

static int one_integral(void) {
  double z = 1;
  const oscil_weight w = oscil_spherical_bessel_weight(0, 3);
  oscil_result r;
  return !oscil_integrate(oscil_function(shell, &z), w, 0, INFINITY, NULL, &r) &&
         is_right(z, 3, r.value, r.error);
}

/* One sampling serves every q. */
static int many_frequencies(void) {
  enum { count = 5 };
  const double qs[count] = {0, 1, 2, 4, 8};
  double values[count];
  double errors[count];
  oscil_sweep_options options;
  oscil_default_sweep_options(&options, sizeof options);
  options.errors = errors;

  double z = 1;
  oscil_transform* t;
  int good = !oscil_make_transform(oscil_function(shell, &z), 0, INFINITY, NULL, &t) &&
             !oscil_transform_sweep(t, oscil_spherical_bessel_weight(0, 1), qs, count, values,
                                    count, &options, NULL);
  for (int i = 0; good && i < count; ++i) good = is_right(z, qs[i], values[i], errors[i]);
  oscil_free_transform(t);
  return good;
}

/* One choice of nodes serves every Z, as in a fit of the screened charge. */
static int many_amplitudes(void) {
  double z = 1.7;
  const oscil_amplitude f = oscil_function(shell, &z);
  const oscil_weight w = oscil_spherical_bessel_weight(0, 3);
  oscil_plan* plan;
  int good = !oscil_make_plan(f, &w, 1, 0, INFINITY, NULL, &plan);
  for (int i = 0; good && i < 3; ++i) {
    z = 1.6 + 0.1 * i;
    oscil_result r;
    good = !oscil_plan_integrate(plan, f, &r) && is_right(z, 3, r.value, r.error);
  }
  oscil_free_plan(plan);
  return good;
}

int main(void) {
  if (one_integral() && many_frequencies() && many_amplitudes()) return EXIT_SUCCESS;
  fprintf(stderr, "failed: %s\n", oscil_message());
  return EXIT_FAILURE;
}
