/* States of versions 1 and 2. Their points are kept, but their grids were for other variables, so an
 * unfinished run warms up again. */
#include <string.h>

#include "host/integrator/run/run.h"

typedef struct earlier_position {
    uint64_t fingerprint;
    int64_t pass, integral, done;
} earlier_position;

typedef struct earlier_integral {
    int64_t warm_up_points, points, round, planned, training_points;
    double mean, variance;
} earlier_integral;

static void *place_in(void *copy, const dipolar_run *run, const void *own) {
    return (char *)copy + ((const char *)own - (const char *)run->state.position);
}

/* They had the same parts in the same order, but no point_sum entries. */
bool dp_lay_out_earlier_state(const dipolar_run *run, const void *earlier, size_t bytes, void *state) {
    const run_state *own = &run->state;
    const size_t integrals = (size_t)run->integral_count, sums = (size_t)(own->sum_count - POINT_SUMS);
    const size_t bins = (size_t)END_OF_BINS(run->integrals[0].table, &run->analysis);
    const size_t grid_bytes = integrals * (size_t)own->dimensions * sizeof(vegas_grid);
    if (bytes != sizeof(earlier_position) + integrals * (sizeof(earlier_integral) + sums * sizeof(double)) +
                     grid_bytes + sums * sizeof(exact_sum))
        return false;
    const char *next = earlier;
    earlier_position position;
    memcpy(&position, next, sizeof position);
    *(run_position *)state =
        (run_position){.pass = position.pass, .integral = position.integral, .done = position.done};
    next += sizeof position;
    for (int number = 0; number < run->integral_count; number++, next += sizeof(earlier_integral)) {
        earlier_integral was;
        memcpy(&was, next, sizeof was);
        *(integral_state *)place_in(state, run, &own->integrals[number]) =
            (integral_state){.warm_up_points = was.warm_up_points,
                             .points = was.points,
                             .round = was.round,
                             .planned = was.planned,
                             .mean = was.mean,
                             .variance = was.variance};
    }
    memcpy(place_in(state, run, own->grids), next, grid_bytes);
    next += grid_bytes;
    for (int number = 0; number < run->integral_count; number++, next += sums * sizeof(double))
        memcpy(place_in(state, run, dp_sums_of(own, number)), next, bins * sizeof(double));
    memcpy(place_in(state, run, own->round), next, bins * sizeof(exact_sum));
    return true;
}

/* In version 1 every point was a replica, and the sums held squares where they now hold variances. */
static void turn_squares_into_variances(dipolar_run *run) {
    const int end = END_OF_BINS(run->integrals[0].table, &run->analysis);
    for (int number = 0; number < run->integral_count; number++) {
        double *sums = dp_sums_of(&run->state, number);
        for (int n = SUMS_OF_WEIGHTS; n < end; n += 2)
            sums[n + 1] = dp_sum_replicas(sums[n], sums[n + 1], run->state.integrals[number].points).variance;
    }
}

/* What version 2 took for the round under way: the largest power of two from 8 to 1024 that left 32 replicas.
 */
static int32_t earlier_replica_points(const dipolar_run *run) {
    const integral_table *table = run->integrals[run->state.position->integral].table;
    const integral_state *state = &run->state.integrals[run->state.position->integral];
    int32_t points = 1024;
    while (points >= 8 && state->points + state->round < INT64_C(32) * points)
        points /= 2;
    const bool uses_lattices = !table->keeps_events && (table->dimensions > 1 || !table->is_differential);
    return points >= 8 && uses_lattices ? points : 1;
}

/* Accepted points were not counted, so all are taken to be. But where every weight was 0 although the cuts
 * can be passed, the points would only dilute later ones. Returns whether they were dropped for that reason.
 */
static bool count_or_drop_points(dipolar_run *run, int number) {
    integral_state *state = &run->state.integrals[number];
    double *sums = dp_sums_of(&run->state, number);
    const weight_sum total = dp_weight_sum_at(sums, SUMS_OF_WEIGHTS);
    if (total.value != 0 || total.variance != 0) {
        dp_point_sums_of(&run->state, number)[SUM_OF_OUTCOMES + OUTCOME_ACCEPTED] = (double)state->points;
        return false;
    }
    if (state->points == 0 || !run->integrals[number].can_pass || run->settings.analyse)
        return false;
    state->warm_up_points += state->points;
    state->points = 0;
    memset(sums, 0, (size_t)run->state.sum_count * sizeof *sums);
    return true;
}

void dp_upgrade_state(dipolar_run *run, int version) {
    run_position *position = run->state.position;
    if (version == 1)
        turn_squares_into_variances(run);
    if (position->done > 0)
        dp_accumulate_round(run, version == 1 ? 1 : earlier_replica_points(run));
    bool goes_on = position->integral < run->integral_count;
    for (int number = 0; number < run->integral_count; number++) {
        goes_on = count_or_drop_points(run, number) || goes_on;
        position->has_earlier_sectors |=
            run->integrals[number].table->space.is_sector && run->state.integrals[number].points > 0;
    }
    if (!goes_on)
        return;
    dp_start_grids(run);
    dp_warm_up_again(run);
}
