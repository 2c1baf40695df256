/* Whether a run could have reached a state. A checksum does not show that, and the steps trust what they
 * find. */
#include <math.h>
#include <string.h>

#include "host/integrator/run/run.h"

/* Both are far above what a run reaches, and far enough below overflow for all that the steps do. */
#define MOST_POINTS (INT64_C(1) << 61)
#define LARGEST_SUM 0x1p400

enum { LARGEST_WARM_UP_ROUND = 1 << 20 };

/* The state has the layout of the run's own, but may lie at any address. */
typedef struct saved_state {
    const dipolar_run *run;
    const char *bytes;
    run_position position;
} saved_state;

/* Copies the field of the saved state that lies where `own` does in the run's. */
static void read_field(const saved_state *saved, const void *own, void *copy, size_t size) {
    memcpy(copy, saved->bytes + ((const char *)own - (const char *)saved->run->state.position), size);
}

static bool is_count(int64_t count) { return count >= 0 && count <= MOST_POINTS; }

static bool is_size(double size) { return size >= 0 && size <= LARGEST_SUM; }

static bool is_valid_position(const saved_state *saved) {
    const run_position *position = &saved->position;
    if (!(position->precise_cost >= 0) || (position->has_earlier_sectors & ~1) != 0)
        return false;
    if (position->integral == saved->run->integral_count)
        return is_count(position->pass) && position->pass >= WARM_UP_PASSES && position->done == 0;
    return position->integral >= 0 && position->integral < saved->run->integral_count &&
           is_count(position->pass) && is_count(position->done) && position->done % BLOCK_POINTS == 0;
}

static bool is_valid_integral(const saved_state *saved, int number, const integral_state *state) {
    if (!(is_count(state->warm_up_points) && is_count(state->points) && is_count(state->round) &&
          is_count(state->planned) && fabs(state->mean) <= LARGEST_SUM && state->variance >= 0 &&
          state->variance <= LARGEST_SUM && isfinite(state->excess) && is_size(state->training_entries) &&
          is_size(state->training_cap)))
        return false;
    if (number == saved->position.integral && saved->position.done >= state->round)
        return false;
    return saved->position.pass < WARM_UP_PASSES
               ? state->points <= state->planned && state->round <= LARGEST_WARM_UP_ROUND
               : state->points + state->round <= state->planned;
}

/* Statuses and outcomes are counts. Only the weights of bins and subsamples have a sign. */
static bool is_valid_sum(const dipolar_run *run, int place, double sum, int64_t points) {
    const int beyond = place - END_OF_BINS(run->integrals[0].table, &run->analysis);
    if (place < SUMS_OF_WEIGHTS || (beyond >= SUM_OF_OUTCOMES && beyond < SUM_OF_SUBSAMPLES))
        return sum >= 0 && sum <= (double)points;
    const bool has_sign = beyond < 0 ? (place - SUMS_OF_WEIGHTS) % 2 == 0 : beyond < SUM_OF_SIZES;
    return is_size(has_sign ? fabs(sum) : sum);
}

static bool has_valid_sums(const saved_state *saved, int number, int64_t points) {
    const run_state *own = &saved->run->state;
    for (int place = 0; place < own->sum_count; place++) {
        double sum = 0;
        read_field(saved, dp_sums_of(own, number) + place, &sum, sizeof sum);
        if (!is_valid_sum(saved->run, place, sum, points))
            return false;
    }
    return true;
}

static bool has_valid_grids(const saved_state *saved, int number) {
    const double rounding = 1e-12;
    const run_state *own = &saved->run->state;
    for (int dimension = 0; dimension < own->dimensions; dimension++) {
        vegas_grid grid;
        read_field(saved, dp_grid_of(own, number) + dimension, &grid, sizeof grid);
        if (grid.edges[0] != 0 || grid.edges[VEGAS_CELLS] != 1)
            return false;
        for (int cell = 0; cell < VEGAS_CELLS; cell++)
            if (!(grid.edges[cell] <= grid.edges[cell + 1] + rounding))
                return false;
    }
    return true;
}

/* A run saves the sums of its round with their digits carried. */
static bool has_valid_round(const saved_state *saved) {
    const run_state *own = &saved->run->state;
    for (int place = 0; place < own->sum_count; place++) {
        exact_sum sum;
        read_field(saved, &own->round[place], &sum, sizeof sum);
        for (int n = 0; n < DIGITS - 1; n++)
            if (sum.digits[n] < 0 || sum.digits[n] >> DIGIT_BITS)
                return false;
        if (sum.digits[DIGITS - 1] < -MOST_POINTS || sum.digits[DIGITS - 1] > MOST_POINTS ||
            !is_valid_sum(saved->run, place, round_sum(&sum), saved->position.done))
            return false;
    }
    return true;
}

bool dp_is_valid_state(const dipolar_run *run, const void *state) {
    saved_state saved = {.run = run, .bytes = state};
    memcpy(&saved.position, state, sizeof saved.position);
    if (!is_valid_position(&saved))
        return false;
    int64_t warm_up_left = MOST_POINTS / 2,
            left = run->settings.events > 0 ? run->settings.events : MOST_POINTS;
    for (int number = 0; number < run->integral_count; number++) {
        integral_state own;
        read_field(&saved, &run->state.integrals[number], &own, sizeof own);
        if (!is_valid_integral(&saved, number, &own) || own.warm_up_points > warm_up_left ||
            own.planned > left || !has_valid_sums(&saved, number, own.points) ||
            !has_valid_grids(&saved, number))
            return false;
        warm_up_left -= own.warm_up_points;
        left -= own.planned;
    }
    return has_valid_round(&saved);
}
