/* All that the steps of a run change. It is contiguous and has no pointers, so it is also the saved form. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_STATE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_STATE_H

#include "kernels/integrator/run/exact_sum.h"
#include "kernels/integrator/run/tables.h"

/* In a pass, each integral in turn has a round: some points, all on the same grid. */
enum { WARM_UP_PASSES = 5 };

/* Raise it whenever a state's meaning changes: its layout, the schedule or a mapping. */
enum { STATE_VERSION = 3 };

/* From version 2 on, the low MARK_BITS of a fingerprint are STATE_MARK plus the version, which has the last
 * byte. */
enum { MARK_BITS = 24, STATE_MARK = 0xd1a000 };

static inline int dp_version_of(uint64_t fingerprint) {
    const uint64_t mark = fingerprint % (1 << MARK_BITS), version = mark % 256;
    return mark - version == STATE_MARK ? (int)version : 1;
}

/* How far the run has come. */
typedef struct run_position {
    uint64_t fingerprint; /* of all that decides the results */
    int64_t pass;
    int64_t integral;    /* the number of integrals once the run is finished */
    int64_t done;        /* the points done in that integral's round */
    double precise_cost; /* of the points with which it first reached its precision; 0 before that */
    /* Some points are from a state before version 3, when all sectors were divided by p_i.p_j. Later points
     * must have the same sectors. */
    int64_t has_earlier_sectors;
} run_position;

typedef struct integral_state {
    int64_t warm_up_points;
    int64_t points;          /* in the finished rounds after the warm-up */
    int64_t round;           /* its points in this pass, until they are accumulated */
    int64_t planned;         /* what `points` is heading for */
    double mean, variance;   /* of the sum of the weights, per point */
    double excess;           /* the fourth cumulant of that sum */
    double training_entries; /* the effective number on which its grids rest */
    double training_cap;     /* of its round; 0 before the first */
} integral_state;

typedef struct run_state {
    size_t bytes;
    int dimensions;         /* the most that any integral has */
    int sum_count;          /* likewise */
    run_position *position; /* the start of the memory */
    integral_state *integrals;
    vegas_grid *grids; /* [integrals][dimensions] */
    /* [integrals][sum_count], of the finished rounds after the warm-up, with variances for squares. */
    double *sums;
    exact_sum *round; /* [sum_count], of the round under way */
} run_state;

static inline vegas_grid *dp_grid_of(const run_state *state, int64_t integral) {
    return state->grids + integral * state->dimensions;
}

static inline double *dp_sums_of(const run_state *state, int64_t integral) {
    return state->sums + integral * state->sum_count;
}

/* Its point_sum entries. The outcomes are those of all rounds after the warm-up, and the training weights are
 * those since its grids last changed. */
static inline double *dp_point_sums_of(const run_state *state, int64_t integral) {
    return dp_sums_of(state, integral + 1) - state->dimensions * VEGAS_CELLS - POINT_SUMS;
}

static inline bool dp_is_warming_up(const run_state *state) { return state->position->pass < WARM_UP_PASSES; }

/* `dimensions` and `sum_count` must be set. */
dipolar_status dp_allocate_state(run_state *state, int integrals, dipolar_error *error);

#endif
