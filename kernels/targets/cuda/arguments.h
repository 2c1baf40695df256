/* What the host and the device's entry points agree on, whether nvcc or NVRTC compiled those. Their
 * parameters:
 *
 *     run_events            (const leg_table *, event_arrays, flagged_events *, int64_t threads)
 *     generate_events       (const leg_table *, generator_table, field momenta, int64_t threads)
 *     the stages of a run   (run_arrays, sum_copies, int64_t threads) */
#ifndef DIPOLAR_KERNELS_TARGETS_CUDA_ARGUMENTS_H
#define DIPOLAR_KERNELS_TARGETS_CUDA_ARGUMENTS_H

#include <stdint.h>

#include "kernels/base/event/threads.h"

/* The events that a kernel leaves to the rescue. Their numbers follow in memory, in any order. */
typedef struct flagged_events {
    int32_t count;
} flagged_events;

#define FLAGGED_NUMBERS(flagged) ((int32_t *)((flagged) + 1))

/* Successive replicas add into successive copies of a run's sums, in a ring. */
typedef struct sum_copies {
    struct exact_sum *data; /* [copies][count] */
    int32_t copies, count;
    /* The sums from `first_cell` on are not kept by replica, and use only the first `cell_copies` copies. */
    int32_t first_cell, cell_copies;
    int32_t points;    /* This many go into a copy before the next has its turn. */
    int32_t preceding; /* the points that have gone into the ring before this batch */
} sum_copies;

#endif
