/* oscil for C99: oscillatory integrals with an error estimate. See docs/c.md.
 *
 *   oscil_result r;
 *   if (oscil_integrate(oscil_function(f, NULL), oscil_cos_weight(1e6, 0), 0, INFINITY, NULL, &r))
 *     puts(oscil_message());
 *
 * A complex number is two doubles, the real part first, as in a double _Complex. A `length` counts
 * doubles. NULL options mean the defaults. f must not leave by longjmp, but may call oscil. */
#ifndef OSCIL_H
#define OSCIL_H

/* NOLINTBEGIN(modernize-*): this is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Statuses ---- */

/** What a call returns. Only 0 means that all is well. After a positive status, read the value with
 *  its error; it is NaN if there is none. After a negative one, outputs are NaN or NULL. */
enum oscil_status {
  OSCIL_CONVERGED = 0,             /**< error <= max(abs_tol, rel_tol |value|), or plain success. */
  OSCIL_LIMITED_BY_ROUNDING = 1,   /**< Rounding, or noise in f, keeps the error larger. */
  OSCIL_LIMITED_BY_RESOLUTION = 2, /**< The samples are too few, and more cannot be had. */
  OSCIL_OUT_OF_EVALUATIONS = 3,    /**< max_evaluations came first. */
  OSCIL_DIVERGENT = 4,             /**< The integral does not exist; see `where`. */
  OSCIL_OVERFLOW = 5,              /**< The result or the phase is beyond a double. */
  OSCIL_NON_FINITE_AMPLITUDE = 6,  /**< f gave NaN or an infinity at `where`. */
  OSCIL_INVALID_ARGUMENT = -1,     /**< A mistake in the call. */
  OSCIL_OUT_OF_MEMORY = -2,        /**< Also for a plan of more than about a gigabyte. */
  OSCIL_EXCEPTION = -3             /**< A C++ exception, as from f, ended the call. */
};

/** The cause of the last status other than 0 in this thread. The next one overwrites it. */
const char* oscil_message(void);

/** A status in words, such as "limited by rounding". The text is constant. */
const char* oscil_to_string(int status);

/** The version of the library that is running: 10203 for 1.2.3. */
int oscil_version(void);

/* ---- Amplitudes and weights ----
 * These are plain values, with nothing to free and with room for later versions. Only the functions
 * below make them. A bad argument is reported by the call that uses the value. */

/** A function f to integrate. */
typedef struct oscil_amplitude {
  uint64_t opaque[24];
} oscil_amplitude;

/** What f is integrated against. */
typedef struct oscil_weight {
  uint64_t opaque[16];
} oscil_weight;

/** A real f, as in GSL. */
oscil_amplitude oscil_function(double (*f)(double x, void* params), void* params);

/** A complex f, which sets value[0] and value[1]. */
oscil_amplitude oscil_complex_function(void (*f)(double x, void* params, double* value),
                                       void* params);

/** Stands for f(x) factor(x) w(phi(x)), where w is the cos, sin or cis weight of a later call. For
 *  a transform the factor must be oscil_no_weight(), and plans take no phase. */
oscil_amplitude oscil_with_phase(oscil_amplitude f, double (*phi)(double x, void* params),
                                 void* params, oscil_weight factor);

/** 1, for the integral of f alone. */
oscil_weight oscil_no_weight(void);

/** cos(omega x + delta), and likewise the others. cis t is exp(i t), and makes results complex. */
oscil_weight oscil_cos_weight(double omega, double delta);
oscil_weight oscil_sin_weight(double omega, double delta);
oscil_weight oscil_cis_weight(double omega, double delta);
oscil_weight oscil_cosh_weight(double omega, double delta);
oscil_weight oscil_sinh_weight(double omega, double delta);

/** J_order(omega x) and j_l(omega x), for x >= 0. */
oscil_weight oscil_bessel_weight(double order, double omega);
oscil_weight oscil_spherical_bessel_weight(int l, double omega);

/** first times second. A product has at most three factors, none of them cosh or sinh. */
oscil_weight oscil_product_weight(oscil_weight first, oscil_weight second);

/* ---- Options ----
 * Start from the defaults, as in oscil_default_options(&options, sizeof options), and then set
 * fields. That records the struct's size in `header`, so later versions can add fields. Options
 * that did not start so are refused. Arrays are used only during the call that is given them. */

/** For integrals, plans and transforms of functions. */
typedef struct oscil_options {
  uint64_t header;
  double rel_tol;            /**< The aim is error <= max(abs_tol, rel_tol |value|). 2.9e-11. */
  double abs_tol;            /**< 0. An integral that may be zero needs more. */
  size_t max_evaluations;    /**< f is evaluated at no more points than this. 100000. */
  size_t min_evaluations;    /**< This many go to the search for narrow features. 0. */
  const double* breakpoints; /**< Where f jumps, bends, peaks or is singular. */
  size_t breakpoint_count;
  const double* poles; /**< Simple poles of f, for Cauchy's principal value. */
  size_t pole_count;
  double noise;   /**< The relative noise of f. 0. */
  double reach;   /**< On an infinite range, f is never called at a larger |x|. Infinite. */
  int find_lines; /**< 1. If 0, f has no narrow features. */
  int abel;       /**< 0. If 1, the limit under a factor exp(-eta |x|) as eta tends to 0. */
} oscil_options;

/** What to do about an f that has not decayed where its table stops. */
enum oscil_table_end {
  OSCIL_CUT = 0,         /**< Integrate over the table alone. */
  OSCIL_TAPER = 1,       /**< Bring the samples smoothly to zero. */
  OSCIL_EXTRAPOLATE = 2, /**< Continue them to infinity. */
  OSCIL_TO_ZERO = 3      /**< Continue them to x = 0. */
};

/** Where a table is interpolated: y against x, y against ln x, or ln |y| against ln x. */
enum oscil_table_axes { OSCIL_LINEAR = 0, OSCIL_LOG_X = 1, OSCIL_LOG_LOG = 2 };

/** For transforms of tables. */
typedef struct oscil_table_options {
  uint64_t header;
  double rel_tol; /**< These two decide the statuses; the table decides the accuracy. */
  double abs_tol;
  int degree;           /**< Of the interpolant, from 1 to 7. 3. */
  int axes;             /**< An oscil_table_axes. OSCIL_LINEAR. */
  int lower;            /**< The oscil_table_end of the smallest x. OSCIL_CUT. */
  int upper;            /**< That of the largest. */
  double taper_width;   /**< The share of the range over which a taper falls. 0.25. */
  const double* sigmas; /**< If not NULL, the standard deviation of each sample. */
} oscil_table_options;

/** For sweeps, which give many integrals at once. */
typedef struct oscil_sweep_options {
  uint64_t header;
  double* errors; /**< If not NULL, receives the error of each integral. */
  int* statuses;  /**< If not NULL, receives the status of each. */
  int threads;    /**< The threads to use, the caller's included. 1. */
} oscil_sweep_options;

/** Each sets the defaults in a struct of `size` bytes. */
int oscil_default_options(oscil_options* options, size_t size);
int oscil_default_table_options(oscil_table_options* options, size_t size);
int oscil_default_sweep_options(oscil_sweep_options* options, size_t size);

/* ---- One integral ---- */

/** It needs no initialising, and keeps its size in later versions. */
typedef struct oscil_result {
  double value;         /**< The integral, or its real part. */
  double imag;          /**< Its imaginary part; 0 if f and the weight are real. */
  double error;         /**< An estimate from above of the distance from the truth. */
  double where;         /**< The x at which f is not finite or the integral diverges, or NaN. */
  size_t evaluations;   /**< The number of points at which f was evaluated. */
  int status;           /**< What the call returned. */
  uint64_t reserved[6]; /**< Zeros, and the room for later fields. */
} oscil_result;

/** The integral of f(x) w(x) from a to b. Either limit may be infinite. */
int oscil_integrate(oscil_amplitude f, oscil_weight w, double a, double b,
                    const oscil_options* options, oscil_result* result);

/* ---- Transforms: one f, and any number of weights ---- */

/** It is immutable and refers to none of the caller's data, so threads may share it. */
typedef struct oscil_transform oscil_transform;

/** Samples f between a and b, finely enough for every frequency. It returns 0 if it has set *t. If
 *  sampling fell short, the status of every result says so. */
int oscil_make_transform(oscil_amplitude f, double a, double b, const oscil_options* options,
                         oscil_transform** t);

/** The transform of the function that interpolates `count` real samples ys[i] at xs[i]. */
int oscil_make_table_transform(const double* xs, const double* ys, size_t count,
                               const oscil_table_options* options, oscil_transform** t);

/** The same for `count` complex samples. */
int oscil_make_complex_table_transform(const double* xs, const double* ys, size_t count,
                                       const oscil_table_options* options, oscil_transform** t);

/** The integral of f(x) w(x). Its `evaluations` are those of the sampling. */
int oscil_transform_integrate(const oscil_transform* t, oscil_weight w, oscil_result* result);

/** Writes the integrals of f(x) w(omegas[i] x) to `out`, whose length must be `count`, or twice
 *  that if f or w is complex. w has omega = 1 and delta = 0, and is no product. It returns the
 *  worst status, and sets *error, unless that is NULL, to the largest error. */
int oscil_transform_sweep(const oscil_transform* t, oscil_weight w, const double* omegas,
                          size_t count, double* out, size_t out_length,
                          const oscil_sweep_options* options, double* error);

/** The same for the principal values of the integrals of f(x) / (ys[i] - x), over pi. */
int oscil_transform_hilbert(const oscil_transform* t, const double* ys, size_t count, double* out,
                            size_t out_length, const oscil_sweep_options* options, double* error);

/** For a table, the largest |f| near each end over the largest anywhere. 0 for a function. */
int oscil_transform_end_levels(const oscil_transform* t, double* lower, double* upper);

/** t may be NULL. */
void oscil_free_transform(oscil_transform* t);

/* ---- Plans: fixed weights, and any number of f ---- */

/** It is immutable and refers to none of the caller's data, so threads may share it. */
typedef struct oscil_plan oscil_plan;

/** Fixes the nodes that serve the pilot, and amplitudes near it, under `count` weights of one kind.
 *  It returns 0 if it has set *plan. Later amplitudes are complex if and only if the pilot is. */
int oscil_make_plan(oscil_amplitude pilot, const oscil_weight* weights, size_t count, double a,
                    double b, const oscil_options* options, oscil_plan** plan);

/** The integral of f, by a plan of one weight. If the nodes do not serve, it takes more samples. */
int oscil_plan_integrate(const oscil_plan* plan, oscil_amplitude f, oscil_result* result);

/** The same against each of the plan's weights. The rest is as in oscil_transform_sweep. */
int oscil_plan_sweep(const oscil_plan* plan, oscil_amplitude f, double* out, size_t out_length,
                     const oscil_sweep_options* options, double* error);

/** The points at which f is sampled, in rising order. They last as long as the plan. */
int oscil_plan_nodes(const oscil_plan* plan, const double** nodes, size_t* count);

/** oscil_plan_integrate and oscil_plan_sweep from the values of f at the nodes. Where those do not
 *  serve, the status is OSCIL_LIMITED_BY_RESOLUTION. */
int oscil_plan_apply(const oscil_plan* plan, const double* values, size_t values_length,
                     oscil_result* result);
int oscil_plan_apply_sweep(const oscil_plan* plan, const double* values, size_t values_length,
                           double* out, size_t out_length, const oscil_sweep_options* options,
                           double* error);

/** plan may be NULL. */
void oscil_free_plan(oscil_plan* plan);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
