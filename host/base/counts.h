/* Arithmetic on counts of events and points. */
#ifndef DIPOLAR_HOST_BASE_COUNTS_H
#define DIPOLAR_HOST_BASE_COUNTS_H

#include <stdint.h>

static inline int64_t dp_fewer(int64_t a, int64_t b) { return a < b ? a : b; }

#endif
