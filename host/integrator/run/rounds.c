/* The end of a round: its sums join those of its integral, and wait to train its grids. */
#include <string.h>

#include "host/integrator/run/run.h"

/* All points after the warm-up count alike. Weighting rounds by their own variances would bias the mean. */
static void add_to_sums(const dipolar_run *run, int64_t number, round_size size) {
    const run_state *whole = &run->state;
    const int cells = END_OF_BINS(run->integrals[number].table, &run->analysis);
    double *sums = dp_sums_of(whole, number);
    for (int n = 0; n < SUMS_OF_WEIGHTS; n++)
        sums[n] += round_sum(&whole->round[n]);
    for (int n = SUMS_OF_WEIGHTS; n < cells; n += 2) {
        const weight_sum sum =
            dp_add_round(dp_weight_sum_at(sums, n), whole->integrals[number].points, &whole->round[n], size);
        sums[n] = sum.value;
        sums[n + 1] = sum.variance;
    }
    for (int n = cells + SUM_OF_OUTCOMES; n < cells + SUM_OF_OUTCOMES + OUTCOMES; n++)
        sums[n] += round_sum(&whole->round[n]);
    whole->integrals[number].excess += dp_fourth_cumulant(whole->round + cells + SUM_OF_SUBSAMPLES, size);
    whole->integrals[number].points += size.points;
}

void dp_accumulate_round(dipolar_run *run, int32_t replica) {
    const run_state *whole = &run->state;
    const int64_t number = whole->position->integral;
    const round_size size = {whole->position->done, replica};
    integral_state *state = &whole->integrals[number];
    if (dp_is_warming_up(whole))
        state->warm_up_points += size.points;
    else
        add_to_sums(run, number, size);
    const weight_sum total = state->points > 0
                                 ? dp_weight_sum_at(dp_sums_of(whole, number), SUMS_OF_WEIGHTS)
                                 : dp_add_round((weight_sum){0, 0}, 0, whole->round + SUMS_OF_WEIGHTS, size);
    const double points = (double)(state->points > 0 ? state->points : size.points);
    state->mean = total.value / points;
    state->variance = total.variance / points;
    dp_keep_for_training(run, number, size.points);
    state->round -= size.points;
    whole->position->done = 0;
    memset(whole->round, 0, (size_t)whole->sum_count * sizeof *whole->round);
}
