/* Sums of weights and their variances, from the scatter of independent replicas. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_STATISTICS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_STATISTICS_H

#include "kernels/integrator/run/exact_sum.h"

/* Adds `from` to `to` and clears it. The digits are carried. */
void dp_move_sums(exact_sum *to, exact_sum *from, int count);

/* A sum of weights, and the variance of that sum. */
typedef struct weight_sum {
    double value, variance;
} weight_sum;

static inline weight_sum dp_weight_sum_at(const double *sums, int place) {
    return (weight_sum){sums[place], sums[place + 1]};
}

/* From the sums over replicas of one size, of their weights and of the squares of those. */
weight_sum dp_sum_replicas(double sum, double squares, int64_t replicas);

/* Whole replicas, or a single one that is cut short. */
typedef struct round_size {
    int64_t points;
    int32_t replica; /* the points of each */
} round_size;

/* `round` is the first of two such sums. A single replica is held against the earlier mean. */
weight_sum dp_add_round(weight_sum earlier, int64_t earlier_points, const exact_sum *round, round_size size);

#endif
