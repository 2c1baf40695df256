/* A sample in which every path is taken: ordinary, repaired, rescued and refused events, side by side. */
#ifndef DIPOLAR_TESTS_MIXED_EVENTS_H
#define DIPOLAR_TESTS_MIXED_EVENTS_H

#include "tests/support/outputs.h"

#define MIXED_PROCESS "g g > t t~ g"
enum { MIXED_ROWS = 20 };

/* [count][5][4], to be given to free(). */
double *mixed_events(int64_t count);

/* The same numbers as [row][count], to be given to free(). */
double *transposed(const double *events, int64_t count, int64_t rows);

#endif
