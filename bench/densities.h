/* Timing a PDF set, which the user must supply. */
#ifndef DIPOLAR_BENCH_DENSITIES_H
#define DIPOLAR_BENCH_DENSITIES_H

#include "stopwatch.h"

/* The time for all flavours at one point, and the number of points per call. */
dipolar_status time_densities(dipolar_engine *engine, const char *set, double seconds, int64_t *points,
                              timing *result, dipolar_error *error);

#endif
