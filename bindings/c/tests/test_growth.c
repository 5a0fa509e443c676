/* Callers that were built with shorter or longer structs than the library's. */
#include "check.h"

/* The layout of the first release on 64-bit machines, which programs in other languages repeat. */
static void test_no_field_has_moved(void) {
  CHECK(sizeof(oscil_amplitude) == 192 && sizeof(oscil_weight) == 128);
  if (sizeof(size_t) != 8) return;
#define AT(type, field, offset) CHECK(offsetof(type, field) == (offset))
  AT(oscil_options, rel_tol, 8);
  AT(oscil_options, abs_tol, 16);
  AT(oscil_options, max_evaluations, 24);
  AT(oscil_options, min_evaluations, 32);
  AT(oscil_options, breakpoints, 40);
  AT(oscil_options, breakpoint_count, 48);
  AT(oscil_options, poles, 56);
  AT(oscil_options, pole_count, 64);
  AT(oscil_options, noise, 72);
  AT(oscil_options, reach, 80);
  AT(oscil_options, find_lines, 88);
  AT(oscil_options, abel, 92);
  AT(oscil_table_options, rel_tol, 8);
  AT(oscil_table_options, abs_tol, 16);
  AT(oscil_table_options, degree, 24);
  AT(oscil_table_options, axes, 28);
  AT(oscil_table_options, lower, 32);
  AT(oscil_table_options, upper, 36);
  AT(oscil_table_options, taper_width, 40);
  AT(oscil_table_options, sigmas, 48);
  AT(oscil_sweep_options, errors, 8);
  AT(oscil_sweep_options, statuses, 16);
  AT(oscil_sweep_options, threads, 24);
  AT(oscil_result, value, 0);
  AT(oscil_result, imag, 8);
  AT(oscil_result, error, 16);
  AT(oscil_result, where, 24);
  AT(oscil_result, evaluations, 32);
  AT(oscil_result, status, 40);
  CHECK(sizeof(oscil_result) == 96);
}

/* A short struct is followed by bytes that would be refused if they were read as its fields. */
enum { poison = 0xff };

static int is_untouched_from(const void* object, size_t first, size_t size) {
  for (size_t i = first; i < size; ++i) {
    if (((const unsigned char*)object)[i] != poison) return 0;
  }
  return 1;
}

static void test_shorter_options(void) {
  const size_t size = offsetof(oscil_options, max_evaluations);
  oscil_options options;
  memset(&options, poison, sizeof options);
  CHECK(!oscil_default_options(&options, size));
  CHECK(options.rel_tol == USUAL_TOL && is_untouched_from(&options, size, sizeof options));

  const oscil_amplitude f = oscil_function(decay, NULL);
  oscil_result r;
  oscil_result by_default;
  CHECK(!oscil_integrate(f, oscil_cos_weight(2, 0), 0, INFINITY, NULL, &by_default));
  CHECK(!oscil_integrate(f, oscil_cos_weight(2, 0), 0, INFINITY, &options, &r));
  CHECK(is_right(&r, 0.2L, 0) && r.evaluations == by_default.evaluations);
  options.rel_tol = 1e-20;
  CHECK(oscil_integrate(f, oscil_cos_weight(2, 0), 0, INFINITY, &options, &r) ==
        OSCIL_LIMITED_BY_ROUNDING);
}

static void test_shorter_options_of_tables_and_sweeps(void) {
  oscil_table_options table;
  oscil_sweep_options sweep;
  memset(&table, poison, sizeof table);
  memset(&sweep, poison, sizeof sweep);
  CHECK(!oscil_default_table_options(&table, offsetof(oscil_table_options, degree)));
  CHECK(!oscil_default_sweep_options(&sweep, offsetof(oscil_sweep_options, threads)));
  CHECK(is_untouched_from(&table, offsetof(oscil_table_options, degree), sizeof table));
  CHECK(is_untouched_from(&sweep, offsetof(oscil_sweep_options, threads), sizeof sweep));

  const double xs[] = {0, 1, 2, 3, 4, 5};
  const double omega = 2;
  double out;
  double error = -1;
  sweep.errors = &error;
  oscil_transform* t;
  CHECK(!oscil_make_table_transform(xs, xs, LENGTH(xs), &table, &t));
  CHECK(!oscil_transform_sweep(t, oscil_sin_weight(1, 0), &omega, 1, &out, 1, &sweep, NULL));
  CHECK(covers(out, 0, error, (sinl(10) - 10 * cosl(10)) / 4, 0, USUAL_TOL));
  oscil_free_transform(t);
}

static void test_longer_options(void) {
  struct {
    oscil_options known;
    double later;
  } options;
  memset(&options, poison, sizeof options);
  CHECK(!oscil_default_options(&options.known, sizeof options));
  CHECK(options.later == 0);

  const oscil_amplitude f = oscil_function(decay, NULL);
  oscil_result r;
  CHECK(!oscil_integrate(f, oscil_cos_weight(2, 0), 0, INFINITY, &options.known, &r) &&
        is_right(&r, 0.2L, 0));
  options.later = 1;
  CHECK_REFUSED(oscil_integrate(f, oscil_cos_weight(2, 0), 0, INFINITY, &options.known, &r),
                "does not know");
}

static void test_impossible_sizes(void) {
  const size_t sizes[] = {0, sizeof(void*), sizeof(oscil_options) - 1, (size_t)-8};
  oscil_options options;
  memset(&options, poison, sizeof options);
  for (size_t i = 0; i < LENGTH(sizes); ++i)
    CHECK_REFUSED(oscil_default_options(&options, sizes[i]), "size must be that of the struct");
  CHECK(is_untouched_from(&options, 0, sizeof options));
  CHECK_REFUSED(oscil_default_options(NULL, sizeof options), "options must not be NULL");
}

int main(void) {
  test_no_field_has_moved();
  test_shorter_options();
  test_shorter_options_of_tables_and_sweeps();
  test_longer_options();
  test_impossible_sizes();
  return verdict();
}
