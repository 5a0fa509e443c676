/* What the tests share. Each is a program of its own, which ends with `return verdict();`. */
#ifndef OSCIL_TESTS_CHECK_H
#define OSCIL_TESTS_CHECK_H

/* NOLINTBEGIN(modernize-*,readability-implicit-bool-conversion,*-cstyle-cast): this is C. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <oscil.h>

#define PI 3.14159265358979323846
#define LENGTH(array) (sizeof(array) / sizeof *(array))

/** The default rel_tol. */
#define USUAL_TOL 0x1p-35

static int checks_made;
static int checks_failed;

static inline void check_at(int holds, const char* text, const char* file, int line) {
  ++checks_made;
  if (holds) return;
  ++checks_failed;
  fprintf(stderr, "%s:%d: failed: %s\n  last message: %s\n", file, line, text, oscil_message());
}

#define CHECK(condition) check_at(!!(condition), #condition, __FILE__, __LINE__)

/** The call returns this code, and its message holds this text. */
#define CHECK_SAYS(call, code, text) CHECK((call) == (code) && strstr(oscil_message(), text))
#define CHECK_REFUSED(call, text) CHECK_SAYS(call, OSCIL_INVALID_ARGUMENT, text)

/** Whether the error covers the distance from the truth, and is within this share of the truth. */
static inline int covers(double value, double imag, double error, long double true_value,
                         long double true_imag, double rel_tol) {
  return hypotl(value - true_value, imag - true_imag) <= error &&
         error <= rel_tol * (hypotl(true_value, true_imag) + error);
}

/** Whether a result has converged to the truth, at the default tolerance. */
static inline int is_right(const oscil_result* r, long double value, long double imag) {
  return r->status == OSCIL_CONVERGED && r->evaluations > 0 && isnan(r->where) &&
         covers(r->value, r->imag, r->error, value, imag, USUAL_TOL);
}

/** Whether it is what an error leaves. */
static inline int is_spoilt(const oscil_result* r, int code) {
  return r->status == code && isnan(r->value) && isnan(r->imag) && isnan(r->error);
}

static inline int all_nan(const double* numbers, size_t length) {
  for (size_t i = 0; i < length; ++i) {
    if (!isnan(numbers[i])) return 0;
  }
  return 1;
}

static inline int verdict(void) {
  printf("%d checks, %d failed\n", checks_made, checks_failed);
  return checks_failed > 0 || checks_made == 0;
}

/** exp(-rate x), where params points to the rate, or is NULL for 1. */
static inline double decay(double x, void* params) {
  return exp(-(params ? *(const double*)params : 1) * x);
}

/** (2 + 3i) times that. */
static inline void complex_decay(double x, void* params, double* value) {
  value[0] = 2 * decay(x, params);
  value[1] = 3 * decay(x, params);
}

/** The integrals of exp(-rate x) from 0 to infinity against cos(omega x), sin and J_0. */
static inline long double decay_cos(long double rate, long double omega) {
  return rate / (rate * rate + omega * omega);
}

static inline long double decay_sin(long double rate, long double omega) {
  return omega / (rate * rate + omega * omega);
}

static inline long double decay_j0(long double rate, long double omega) {
  return 1 / hypotl(rate, omega);
}

static inline double one(double x, void* params) {
  (void)x;
  (void)params;
  return 1;
}

static inline double reciprocal(double x, void* params) {
  (void)params;
  return 1 / x;
}

static inline double square(double x, void* params) {
  (void)params;
  return x * x;
}
/* NOLINTEND(modernize-*,readability-implicit-bool-conversion,*-cstyle-cast) */

#endif
