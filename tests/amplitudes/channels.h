/* The processes that the tests of the closed forms share. */
#ifndef DIPOLAR_TESTS_AMPLITUDES_CHANNELS_H
#define DIPOLAR_TESTS_AMPLITUDES_CHANNELS_H

#include <math.h>

#include "tests/support/outputs.h"

/* Every family of five legs, in each of its crossings. */
static const char *const REAL_CHANNELS[] = {
    "g g > t t~ g",  "g g > g u u~",    "u g > g u g",    "u~ u > g g g",   "u u~ > t t~ g",
    "u g > t t~ u",  "g d~ > t~ d~ t",  "u u~ > d d~ g",  "u d > u d g",    "u d~ > g d~ u",
    "u g > u d d~",  "e+ e- > t t~ g",  "e- e+ > g d~ d", "u u~ > e+ e- g", "d g > ve ve~ d",
    "e- u > e- u g", "d~ e+ > g e+ d~", "e- g > e- u u~", "vm g > t t~ vm",
};

/* With this mass for the top quark, which gets dipoles for g -> t t~ if it is `split`. */
static inline dipolar_plan *plan_with_top(const char *process, double mass, bool split) {
    dipolar_options *options;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_mass(options, 6, mass, &error));
    if (split)
        assert_succeeds(dipolar_options_split_heavy(options, 6, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_CLOSED, &error));
    dipolar_plan *plan = plan_of(process, options);
    dipolar_options_destroy(options);
    return plan;
}

/* The smallest p_i.p_j of four legs, each as a part of E_i E_j, or of `floor` if that is larger. */
static inline double smallest_product(const double *born, double floor) {
    double smallest = 1;
    for (const double *p = born; p < born + 16; p += 4)
        for (const double *q = born; q < p; q += 4) {
            const double pq = p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3];
            smallest = fmin(smallest, pq / fmax(p[0] * q[0], floor));
        }
    return smallest;
}

#endif
