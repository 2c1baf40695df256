/* All that the steps of a run change. It is one piece of memory without pointers, which is also its saved
 * form. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_STATE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_STATE_H

#include "kernels/integrator/run/exact_sum.h"
#include "kernels/integrator/run/tables.h"

/* In a pass, each integral in turn has a round: some points, all on the same grid. */
enum { WARM_UP_PASSES = 5 };

/* From version 2 on, the low bits of a fingerprint are a mark that ends in the version. */
enum { MARK_BITS = 24, STATE_MARK = 0xd1a000 };

static inline bool dp_is_marked(uint64_t fingerprint) {
    return fingerprint % (1 << MARK_BITS) >> 8 == STATE_MARK >> 8;
}

typedef struct run_cursor {
    uint64_t fingerprint; /* of all that decides the results */
    int64_t pass;
    int64_t integral; /* the number of integrals once the run is finished */
    int64_t done;     /* of that integral's round */
} run_cursor;

typedef struct integral_state {
    int64_t warm_up_points;
    int64_t points;        /* in the finished rounds after the warm-up */
    int64_t round;         /* its points in this pass, until they are entered */
    int64_t planned;       /* what `points` is heading for */
    int64_t trained;       /* the points of the round that last shaped the grid */
    double mean, variance; /* of the sum of the weights, per point */
} integral_state;

typedef struct run_state {
    size_t bytes;
    int dimensions;     /* of the integral with the most */
    int sum_count;      /* likewise */
    run_cursor *cursor; /* the start of the memory */
    integral_state *integrals;
    vegas_grid *grids; /* [integrals][dimensions] */
    double *sums; /* [integrals][sum_count], of the finished rounds after the warm-up; variances in place of
                     squares */
    exact_sum *round; /* [sum_count], of the round under way */
} run_state;

static inline vegas_grid *dp_grid_of(const run_state *state, int64_t integral) {
    return state->grids + integral * state->dimensions;
}

static inline double *dp_sums_of(const run_state *state, int64_t integral) {
    return state->sums + integral * state->sum_count;
}

static inline bool dp_is_warming_up(const run_state *state) { return state->cursor->pass < WARM_UP_PASSES; }

/* `dimensions` and `sum_count` must be set. The grids start uniform. */
dipolar_status dp_allocate_state(run_state *state, int integrals, dipolar_error *error);

#endif
