/* The program around a call: its traps, rounding and threads, and calls within calls. */
#define _GNU_SOURCE /* For feenableexcept. */

#include <fenv.h>
#include <pthread.h>

#include "check.h"

/** Planck's law, which is 0/0 at 0 and overflows far out. */
static double planck(double x, void* params) {
  (void)params;
  return x * x * x / expm1(x);
}

/** What gfortran's -finit-real=snan leaves in a variable. Even == traps on it. */
static double signalling_nan(void) {
  const uint64_t bits = 0x7ff4000000000000;
  double x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

static void test_traps_rounding_and_flags(void) {
  const oscil_amplitude f = oscil_function(planck, NULL);
  const double bad[] = {NAN, INFINITY, signalling_nan()};
  oscil_result plain;
  CHECK(!oscil_integrate(f, oscil_no_weight(), 0, INFINITY, NULL, &plain) &&
        is_right(&plain, powl(acosl(-1), 4) / 15, 0));

  fesetround(FE_UPWARD);
  feclearexcept(FE_ALL_EXCEPT);
  feraiseexcept(FE_INEXACT);
#if defined(__GLIBC__)
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW);
  const int traps = fegetexcept();
#endif

  oscil_result r;
  oscil_result other;
  oscil_transform* t;
  oscil_options options;
  const double omega = 1;
  double out;
  CHECK(!oscil_integrate(f, oscil_no_weight(), 0, INFINITY, NULL, &r));
  CHECK(oscil_integrate(oscil_function(reciprocal, NULL), oscil_no_weight(), 0, 1, NULL, &other) ==
        OSCIL_DIVERGENT);
  CHECK(!oscil_make_transform(f, 0, INFINITY, NULL, &t));
  for (size_t i = 0; i < LENGTH(bad); ++i) {
    CHECK_REFUSED(oscil_transform_integrate(t, oscil_bessel_weight(bad[i], 1), &other), "order");
    CHECK_REFUSED(oscil_transform_sweep(t, oscil_cos_weight(bad[i], 0), &omega, 1, &out, 1, 0, 0),
                  "omega");
    CHECK_REFUSED(oscil_transform_sweep(t, oscil_cos_weight(1, 0), &bad[i], 1, &out, 1, 0, 0),
                  "omegas[0]");
    oscil_default_options(&options, sizeof options);
    options.rel_tol = bad[i];
    CHECK_REFUSED(oscil_integrate(f, oscil_no_weight(), 0, 1, &options, &other), "rel_tol");
  }
  oscil_free_transform(t);

  CHECK(fegetround() == FE_UPWARD && fetestexcept(FE_ALL_EXCEPT) == FE_INEXACT);
#if defined(__GLIBC__)
  CHECK(fegetexcept() == traps);
#endif
  fesetenv(FE_DFL_ENV);
  CHECK(r.value == plain.value && r.error == plain.error);
}

/** The integral of exp(-y) cos(x y) over y, which is 1 / (1 + x^2), after a call that fails. */
static double inner_integral(double x, void* params) {
  oscil_result r;
  if (oscil_plan_integrate(NULL, oscil_function(decay, params), &r) >= 0) return NAN;
  if (oscil_integrate(oscil_function(decay, NULL), oscil_cos_weight(x, 0), 0, INFINITY, NULL, &r))
    return NAN;
  return r.value;
}

static void test_nested_calls(void) {
  oscil_result r;
  CHECK(!oscil_integrate(oscil_function(inner_integral, NULL), oscil_no_weight(), 0, 1, NULL, &r) &&
        is_right(&r, atanl(1), 0));
}

enum { workers = 4, frequencies = 3000, rounds = 20 };

struct job {
  const oscil_transform* t;
  const oscil_plan* plan;
  pthread_barrier_t* all_have_failed;
  int number;
  int faults;
  double omegas[frequencies];
  double out[frequencies];
  double errors[frequencies];
};

static void* work(void* argument) {
  struct job* const job = argument;
  oscil_result r;
  for (int round = 0; round < rounds; ++round) {
    double rate = 1 + 0.01 * (job->number + round);
    oscil_plan_integrate(job->plan, oscil_function(decay, &rate), &r);
    job->faults += !is_right(&r, decay_sin(rate, 3), 0);
  }

  oscil_sweep_options options;
  oscil_default_sweep_options(&options, sizeof options);
  options.errors = job->errors;
  options.threads = 1 + job->number;
  for (int i = 0; i < frequencies; ++i) job->omegas[i] = 1 + job->number + 0.01 * i;
  job->faults += oscil_transform_sweep(job->t, oscil_sin_weight(1, 0), job->omegas, frequencies,
                                       job->out, frequencies, &options, NULL) != 0;
  for (int i = 0; i < frequencies; ++i)
    job->faults +=
        !covers(job->out[i], 0, job->errors[i], decay_sin(1, job->omegas[i]), 0, USUAL_TOL);

  char own[32];
  snprintf(own, sizeof own, "but is %d", -1 - job->number);
  oscil_transform_integrate(job->t, oscil_spherical_bessel_weight(-1 - job->number, 1), &r);
  pthread_barrier_wait(job->all_have_failed);
  job->faults += strstr(oscil_message(), own) == NULL;
  return NULL;
}

static void test_threads_share_handles_but_no_message(void) {
  const oscil_amplitude f = oscil_function(decay, NULL);
  const oscil_weight w = oscil_sin_weight(3, 0);
  oscil_transform* t;
  oscil_plan* plan;
  CHECK(!oscil_make_transform(f, 0, INFINITY, NULL, &t));
  CHECK(!oscil_make_plan(f, &w, 1, 0, INFINITY, NULL, &plan));

  static struct job jobs[workers];
  pthread_t threads[workers];
  pthread_barrier_t barrier;
  pthread_barrier_init(&barrier, NULL, workers);
  for (int i = 0; i < workers; ++i) {
    jobs[i] = (struct job){.t = t, .plan = plan, .all_have_failed = &barrier, .number = i};
    CHECK(!pthread_create(&threads[i], NULL, work, &jobs[i]));
  }
  for (int i = 0; i < workers; ++i) CHECK(!pthread_join(threads[i], NULL) && jobs[i].faults == 0);
  pthread_barrier_destroy(&barrier);
  oscil_free_plan(plan);
  oscil_free_transform(t);
}

static double end_thread(double x, void* params) {
  (void)x;
  pthread_exit(params);
}

static void* integrate_until_ended(void* farewell) {
  oscil_result r;
  oscil_integrate(oscil_function(end_thread, farewell), oscil_no_weight(), 0, 1, NULL, &r);
  return NULL;
}

/* A thread that is cancelled while f reads or writes ends in the same way. */
static void test_a_thread_may_end_in_f(void) {
  pthread_t thread;
  char farewell[] = "from f";
  void* returned = NULL;
  CHECK(!pthread_create(&thread, NULL, integrate_until_ended, farewell));
  CHECK(!pthread_join(thread, &returned) && returned == farewell);
}

int main(void) {
  test_traps_rounding_and_flags();
  test_nested_calls();
  test_threads_share_handles_but_no_message();
  test_a_thread_may_end_in_f();
  return verdict();
}
