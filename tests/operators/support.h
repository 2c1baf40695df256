/* What the tests of the operators share: settings, batches with every output, Born points and quadrature. */
#ifndef DIPOLAR_TESTS_OPERATORS_SUPPORT_H
#define DIPOLAR_TESTS_OPERATORS_SUPPORT_H

#include <math.h>
#include <stdlib.h>

#include "tests/support/kinematics.h"

#define PI 3.14159265358979323846
#define CA 3.0
#define CF (4.0 / 3)
#define TR 0.5
#define COUPLING (0.118 / (2 * PI))
#define GAMMA_G(nf) (11 * CA / 6 - 2 * TR * (nf) / 3)

enum { PER_BEAM = DIPOLAR_PARENTS * DIPOLAR_PIECES };

/* Settings by name, in which 0 stands for the default; but a mass of MASSLESS is 0, and so is such a kappa.
 */
#define MASSLESS (-1.0)
typedef struct setup {
    double c, b, t, squark, gluino; /* the masses of c, b, t, ul and go */
    int heavy[2];
    int nf;
    double kappa;
    double cut[4]; /* by dipolar_kind */
    dipolar_operator_settings settings;
} setup;

dipolar_options *options_of(const setup *choices);
dipolar_operators *operators_of(const char *borns, const setup *choices);

/* A batch in the layout DIPOLAR_EVENTS_FIRST that owns its arrays, and the operators that it is for. */
typedef struct sample {
    dipolar_operators *operators;
    const dipolar_operators_info *info;
    dipolar_operator_batch batch;
    double *momenta, *mu_r, *mu_f, *x, *fractions, *random;
} sample;

typedef struct named_output {
    const char *name;
    double **data;
    int64_t rows;
    bool needs_borns;
} named_output;

enum { OUTPUTS = 16 };
named_output output_number(sample *points, int which);

/* Takes over the operators. Allocates the inputs, fills all but the momenta with seeded values, and asks for
 * no output but the status. */
sample make_sample(dipolar_operators *operators, int64_t count);
void free_sample(sample *points);

/* Asks for the outputs named in a list like "i pair_i", or for all that are possible if it is NULL. */
void want(sample *points, const char *names);

/* Evaluates, and fails if an event is refused. */
void evaluate(dipolar_engine *engine, sample *points);

/* Both ask for the same outputs, and those agree to the bit. */
void assert_same_samples(sample *a, sample *b);

/* Fills in the momenta with generated ones, the same on every back end. */
void generate(sample *points, double sqrt_s);

/* Gives "h a > j a a", with photons, the momenta along z at which 2 p_a.p_j = s. */
void place_mixed_pair(sample *points, int64_t event, double s);

/* Uses correlators for a Born of 1 with just two coloured legs, so that contracted outputs can be had. */
void give_unit_born(sample *points);

/* 2 p_j.p_k */
double invariant(const sample *points, int64_t event, int j, int k);

/* The tanh-sinh rule, which copes with logarithms and square roots at the ends. */
enum { NODES = 59 };
typedef struct rule {
    double x[NODES], weight[NODES];
} rule;
rule tanh_sinh(double low, double high);

/* For x <= 1, from its integral. */
double dilogarithm(double x);

#endif
