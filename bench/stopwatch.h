/* Timing a call by the wall clock. */
#ifndef DIPOLAR_BENCH_STOPWATCH_H
#define DIPOLAR_BENCH_STOPWATCH_H

#include "dipolar.h"

/* Nanoseconds. On a shared machine the best sample is the steadier figure. */
typedef struct timing {
    double median;
    double best;
} timing;

typedef dipolar_status timed_call(void *argument, dipolar_error *error);

/* The time per unit of a call that does `units` of work, from samples over about `seconds`. */
dipolar_status time_call(timed_call *call, void *argument, int64_t units, double seconds, timing *result,
                         dipolar_error *error);

/* The time of a floating-point addition that waits for the one before: a measure of the core's speed. */
timing time_dependent_add(double seconds);

#endif
