/* Whether a result is real or complex, and which part of it is wanted, follows from f and from each
 * factor. Here every pair of cos, sin and cis meets a real and a complex f, in every call. */
#include <complex.h>

#include "check.h"

/** A weight is up exp(i t) + down exp(-i t). */
struct kind {
  oscil_weight (*make)(double omega, double delta);
  double complex up;
  double complex down;
};

static const struct kind kinds[] = {
    {oscil_cos_weight, 0.5, 0.5}, {oscil_sin_weight, -0.5 * I, 0.5 * I}, {oscil_cis_weight, 1, 0}};

/** The integral of exp(-x) exp(i (omega x + delta)). */
static long double complex wave(long double omega, long double delta) {
  return cexpl(delta * I) / (1 - omega * I);
}

/** The same times the weight of this kind at 2 x + 0.25. */
static long double complex wave_times(long double omega, long double delta, const struct kind* k) {
  return k->up * wave(omega + 2, delta + 0.25L) + k->down * wave(omega - 2, delta - 0.25L);
}

static double identity(double x, void* params) {
  (void)params;
  return x;
}

static void check_pair(oscil_amplitude f, double complex height, const struct kind* first,
                       const struct kind* second) {
  const long double complex truth = height * (first->up * wave_times(5, 0.5L, second) +
                                              first->down * wave_times(-5, -0.5L, second));
  const long double value = creall(truth);
  const long double imag = cimagl(truth);
  const oscil_weight w = first->make(5, 0.5);
  const oscil_weight factor = second->make(2, 0.25);
  const oscil_weight product = oscil_product_weight(w, factor);
  oscil_result r;
  CHECK(!oscil_integrate(f, product, 0, INFINITY, NULL, &r) && is_right(&r, value, imag));
  CHECK(!oscil_integrate(oscil_with_phase(f, identity, NULL, factor), w, 0, INFINITY, NULL, &r) &&
        is_right(&r, value, imag));

  oscil_transform* t;
  CHECK(!oscil_make_transform(f, 0, INFINITY, NULL, &t));
  CHECK(!oscil_transform_integrate(t, product, &r) && is_right(&r, value, imag));
  oscil_free_transform(t);

  oscil_plan* plan;
  double out[] = {0, 0};
  double error;
  const size_t length = cimag(height) != 0 || first->down == 0 || second->down == 0 ? 2 : 1;
  CHECK(!oscil_make_plan(f, &product, 1, 0, INFINITY, NULL, &plan));
  CHECK(!oscil_plan_integrate(plan, f, &r) && is_right(&r, value, imag));
  CHECK(!oscil_plan_sweep(plan, f, out, length, NULL, &error) &&
        covers(out[0], out[1], error, value, imag, USUAL_TOL));
  oscil_free_plan(plan);
}

int main(void) {
  for (size_t i = 0; i < LENGTH(kinds); ++i) {
    for (size_t j = 0; j < LENGTH(kinds); ++j) {
      check_pair(oscil_function(decay, NULL), 1, &kinds[i], &kinds[j]);
      check_pair(oscil_complex_function(complex_decay, NULL), 2 + 3 * I, &kinds[i], &kinds[j]);
    }
  }
  return verdict();
}
