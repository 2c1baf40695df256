/* One-loop amplitudes at single 2 -> 2 points. */
#ifndef DIPOLAR_TESTS_LOOPS_POINTS_H
#define DIPOLAR_TESTS_LOOPS_POINTS_H

#include "tests/operators/support.h"

typedef struct point {
    double momenta[4][4];
} point;

/* In the centre-of-mass frame, with leg 2 at this angle to leg 0. */
point scatter(const char *born, const setup *choices, double sqrt_s, double angle);

typedef struct loop_result {
    double born, loop[3], i[3];
    int status;
} loop_result;

/* Takes over the operators. */
loop_result evaluate_loop(dipolar_engine *engine, dipolar_operators *operators, const point *at, double mu);
loop_result loop_at(dipolar_engine *engine, const char *born, const setup *choices, const point *at,
                    double mu);

/* The finite part of V + I, in units of alpha_s / 2 pi times the Born. */
double remainder_of(loop_result result);

#endif
