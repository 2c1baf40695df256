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

/* Reads such a pair from the sums of a run_state. */
static inline weight_sum dp_weight_sum_at(const double *sums, int place) {
    return (weight_sum){sums[place], sums[place + 1]};
}

/* Takes the sums of W and of W^2 over n replicas of one size, where W is a replica's weight. The variance of
 * the first sum is n times the sample variance,
 *
 *     (n sum W^2 - (sum W)^2) / (n - 1).
 *
 * A single replica has no scatter, so W^2 stands in for its variance. */
weight_sum dp_sum_replicas(double sum, double squares, int64_t replicas);

/* A round has whole replicas, or a single one that is cut short. */
typedef struct round_size {
    int64_t points;
    int32_t replica; /* the points of each */
} round_size;

/* Adds a round, whose sums of W and W^2 are round[0] and round[1], to the earlier ones. If it is a single
 * replica, its variance is its squared distance from what the earlier mean predicts. */
weight_sum dp_add_round(weight_sum earlier, int64_t earlier_points, const exact_sum *round, round_size size);

/* The fourth cumulant of a round's sum, from the sums of its subsamples. It vanishes for a normal
 * distribution, and is sum w^4 for rare weights w. So if n equal weights make up a variance V, then n = V^2 /
 * cumulant. */
double dp_fourth_cumulant(const exact_sum *subsamples, round_size size);

#endif
