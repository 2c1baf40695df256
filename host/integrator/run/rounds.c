/* The end of a round: its sums join those of its integral, and refine that integral's grids. */
#include <string.h>

#include "host/integrator/run/run.h"
#include "host/integrator/run/vegas.h"

static void refine_grids(const dipolar_run *run, int64_t number) {
    const integral_table *table = run->integrals[number].table;
    const exact_sum *cells = run->state.round + CELL_SUMS(table, &run->analysis);
    for (int dimension = 0; dimension < table->dimensions; dimension++) {
        double squares[VEGAS_CELLS];
        for (int cell = 0; cell < VEGAS_CELLS; cell++)
            squares[cell] = round_sum(cells++);
        dp_refine_grid(&dp_grid_of(&run->state, number)[dimension], squares);
    }
}

/* All points after the warm-up count alike. Weighting rounds by their own variances would bias the mean. */
static void add_to_sums(const dipolar_run *run, int64_t number, round_size size) {
    const run_state *whole = &run->state;
    const int cells = CELL_SUMS(run->integrals[number].table, &run->analysis);
    double *sums = dp_sums_of(whole, number);
    for (int n = 0; n < SUMS_OF_WEIGHTS; n++)
        sums[n] += round_sum(&whole->round[n]);
    for (int n = SUMS_OF_WEIGHTS; n < cells; n += 2) {
        const weight_sum sum =
            dp_add_round(dp_weight_sum_at(sums, n), whole->integrals[number].points, &whole->round[n], size);
        sums[n] = sum.value;
        sums[n + 1] = sum.variance;
    }
    whole->integrals[number].points += size.points;
}

void dp_accumulate_round(dipolar_run *run, int32_t replica) {
    const run_state *whole = &run->state;
    const int64_t number = whole->position->integral;
    const round_size size = {whole->position->done, replica};
    integral_state *state = &whole->integrals[number];
    weight_sum total;
    if (dp_is_warming_up(whole)) {
        state->warm_up_points += size.points;
        total = dp_add_round((weight_sum){0, 0}, 0, whole->round + SUMS_OF_WEIGHTS, size);
    } else {
        add_to_sums(run, number, size);
        total = dp_weight_sum_at(dp_sums_of(whole, number), SUMS_OF_WEIGHTS);
    }
    const double points = (double)(dp_is_warming_up(whole) ? size.points : state->points);
    state->mean = total.value / points;
    state->variance = total.variance / points;
    /* A smaller round, such as the rest of a plan, would only add noise to the grid. */
    if (size.points >= state->training_points) {
        refine_grids(run, number);
        state->training_points = size.points;
    }
    state->round -= size.points;
    whole->position->done = 0;
    memset(whole->round, 0, (size_t)whole->sum_count * sizeof *whole->round);
}
