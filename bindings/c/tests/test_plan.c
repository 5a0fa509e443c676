/* Plans, on their nodes and beyond them. */
#include <stdlib.h>

#include "check.h"

enum { count = 5 };

/** f at the plan's nodes, with `width` doubles for each, to be freed. */
static double* at_nodes(const oscil_plan* plan, double rate, size_t width, size_t* length) {
  const double* nodes;
  size_t node_count;
  CHECK(!oscil_plan_nodes(plan, &nodes, &node_count) && node_count > 0);
  *length = width * node_count;
  double* const values = malloc(*length * sizeof *values);
  for (size_t i = 0; i < node_count; ++i) {
    CHECK(i == 0 || nodes[i] > nodes[i - 1]);
    if (width == 1) values[i] = decay(nodes[i], &rate);
    if (width == 2) complex_decay(nodes[i], &rate, values + 2 * i);
  }
  return values;
}

static void test_one_weight(void) {
  const oscil_weight w = oscil_cis_weight(3, 0);
  oscil_plan* plan;
  oscil_result r;
  size_t length;
  CHECK(!oscil_make_plan(oscil_function(decay, NULL), &w, 1, 0, INFINITY, NULL, &plan));

  double rate = 1.2;
  double* values = at_nodes(plan, rate, 1, &length);
  CHECK(!oscil_plan_integrate(plan, oscil_function(decay, &rate), &r) && r.evaluations == length &&
        is_right(&r, decay_cos(rate, 3), decay_sin(rate, 3)));
  CHECK(!oscil_plan_apply(plan, values, length, &r) &&
        is_right(&r, decay_cos(rate, 3), decay_sin(rate, 3)));
  free(values);

  /* Far from the pilot, only a function can be sampled further. */
  rate = 1e4;
  values = at_nodes(plan, rate, 1, &length);
  CHECK(!oscil_plan_integrate(plan, oscil_function(decay, &rate), &r) && r.evaluations > length &&
        is_right(&r, decay_cos(rate, 3), decay_sin(rate, 3)));
  CHECK_SAYS(oscil_plan_apply(plan, values, length, &r), OSCIL_LIMITED_BY_RESOLUTION,
             "limited by resolution");
  free(values);
  oscil_free_plan(plan);
}

static void test_many_weights_and_a_complex_pilot(void) {
  oscil_weight weights[count];
  for (int i = 0; i < count; ++i) weights[i] = oscil_bessel_weight(0, i + 1);
  oscil_plan* plan;
  CHECK(!oscil_make_plan(oscil_complex_function(complex_decay, NULL), weights, count, 0, INFINITY,
                         NULL, &plan));

  double out[2 * count];
  double errors[count];
  int statuses[count];
  oscil_sweep_options options;
  oscil_default_sweep_options(&options, sizeof options);
  options.errors = errors;
  options.statuses = statuses;

  double rates[] = {0.9, 1e4, 1.1};
  for (size_t k = 0; k < LENGTH(rates); ++k) {
    double error = -1;
    if (k < 2) {
      CHECK(!oscil_plan_sweep(plan, oscil_complex_function(complex_decay, &rates[k]), out,
                              LENGTH(out), &options, &error));
    } else {
      size_t length;
      double* const values = at_nodes(plan, rates[k], 2, &length);
      CHECK(!oscil_plan_apply_sweep(plan, values, length, out, LENGTH(out), &options, &error));
      free(values);
    }
    for (size_t i = 0; i < count; ++i) {
      const long double j0 = decay_j0(rates[k], i + 1);
      CHECK(statuses[i] == 0 && errors[i] <= error &&
            covers(out[2 * i], out[2 * i + 1], errors[i], 2 * j0, 3 * j0, USUAL_TOL));
    }
  }
  oscil_free_plan(plan);
}

/* The slow way needs the factors and the break points again, after the caller's have gone. */
static void test_a_plan_keeps_its_own_copies(void) {
  oscil_weight weights[count];
  for (int i = 0; i < count; ++i)
    weights[i] = oscil_product_weight(oscil_cos_weight(i + 2, 0), oscil_cos_weight(1, 0));
  double breakpoint = 0.5;
  oscil_options options;
  oscil_default_options(&options, sizeof options);
  options.breakpoints = &breakpoint;
  options.breakpoint_count = 1;
  oscil_plan* plan;
  CHECK(
      !oscil_make_plan(oscil_function(decay, NULL), weights, count, 0, INFINITY, &options, &plan));
  memset(weights, 0, sizeof weights);
  breakpoint = NAN;

  double rates[] = {1.1, 1e4};
  for (size_t k = 0; k < LENGTH(rates); ++k) {
    double out[count];
    double error;
    CHECK(!oscil_plan_sweep(plan, oscil_function(decay, &rates[k]), out, count, NULL, &error));
    for (int i = 0; i < count; ++i) {
      const long double truth = (decay_cos(rates[k], i + 3) + decay_cos(rates[k], i + 1)) / 2;
      CHECK(fabsl(out[i] - truth) <= error && error <= USUAL_TOL * out[0]);
    }
  }
  oscil_free_plan(plan);
}

static void test_a_pilot_that_no_nodes_serve(void) {
  const oscil_weight w = oscil_cos_weight(3, 0);
  oscil_plan* plan;
  oscil_result r;
  const double* nodes;
  size_t node_count = 1;
  CHECK(!oscil_make_plan(oscil_function(reciprocal, NULL), &w, 1, 0, INFINITY, NULL, &plan));
  CHECK(!oscil_plan_nodes(plan, &nodes, &node_count) && node_count == 0);
  CHECK(oscil_plan_apply(plan, NULL, 0, &r) == OSCIL_LIMITED_BY_RESOLUTION && isnan(r.value));
  CHECK(!oscil_plan_integrate(plan, oscil_function(decay, NULL), &r) && is_right(&r, 0.1L, 0));
  oscil_free_plan(plan);
}

int main(void) {
  test_one_weight();
  test_many_weights_and_a_complex_pilot();
  test_a_plan_keeps_its_own_copies();
  test_a_pilot_that_no_nodes_serve();
  return verdict();
}
