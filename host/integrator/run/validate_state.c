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
typedef struct candidate {
    const dipolar_run *run;
    const char *bytes;
    run_cursor cursor;
} candidate;

static void fetch(const candidate *given, const void *own, void *copy, size_t size) {
    memcpy(copy, given->bytes + ((const char *)own - (const char *)given->run->state.cursor), size);
}

static bool is_count(int64_t count) { return count >= 0 && count <= MOST_POINTS; }

static bool is_sound_cursor(const candidate *given) {
    const run_cursor *cursor = &given->cursor;
    if (cursor->integral == given->run->integral_count)
        return is_count(cursor->pass) && cursor->pass >= WARM_UP_PASSES && cursor->done == 0;
    return cursor->integral >= 0 && cursor->integral < given->run->integral_count && is_count(cursor->pass) &&
           is_count(cursor->done) && cursor->done % BLOCK_POINTS == 0;
}

static bool is_sound_integral(const candidate *given, int number, const integral_state *state) {
    if (!(is_count(state->warm_up_points) && is_count(state->points) && is_count(state->round) &&
          is_count(state->planned) && fabs(state->mean) <= LARGEST_SUM && state->variance >= 0 &&
          state->variance <= LARGEST_SUM))
        return false;
    if (number == given->cursor.integral && given->cursor.done >= state->round)
        return false;
    return given->cursor.pass < WARM_UP_PASSES ? state->points == 0 && state->round <= LARGEST_WARM_UP_ROUND
                                               : state->points + state->round <= state->planned;
}

/* The sums are counts of statuses, then weights and their squares in turn, then squares for the grid. */
static bool is_sound_sum(const dipolar_run *run, int place, double sum, int64_t points) {
    if (place < SUMS_OF_WEIGHTS)
        return sum >= 0 && sum <= (double)points;
    const bool has_sign =
        place < CELL_SUMS(run->integrals[0].table, &run->analysis) && (place - SUMS_OF_WEIGHTS) % 2 == 0;
    return (has_sign || sum >= 0) && fabs(sum) <= LARGEST_SUM;
}

static bool has_sound_sums(const candidate *given, int number, int64_t points) {
    const run_state *own = &given->run->state;
    for (int place = 0; place < own->sum_count; place++) {
        double sum = 0;
        fetch(given, dp_sums_of(own, number) + place, &sum, sizeof sum);
        if (!is_sound_sum(given->run, place, sum, points))
            return false;
    }
    return true;
}

static bool has_sound_grid(const candidate *given, int number) {
    const double rounding = 1e-12;
    const run_state *own = &given->run->state;
    for (int dimension = 0; dimension < own->dimensions; dimension++) {
        vegas_grid grid;
        fetch(given, dp_grid_of(own, number) + dimension, &grid, sizeof grid);
        if (grid.edges[0] != 0 || grid.edges[VEGAS_CELLS] != 1)
            return false;
        for (int cell = 0; cell < VEGAS_CELLS; cell++)
            if (!(grid.edges[cell] <= grid.edges[cell + 1] + rounding))
                return false;
    }
    return true;
}

/* Its digits have been carried. */
static bool has_sound_round(const candidate *given) {
    const run_state *own = &given->run->state;
    for (int place = 0; place < own->sum_count; place++) {
        exact_sum sum;
        fetch(given, &own->round[place], &sum, sizeof sum);
        for (int n = 0; n < DIGITS - 1; n++)
            if (sum.digits[n] < 0 || sum.digits[n] >> DIGIT_BITS)
                return false;
        if (sum.digits[DIGITS - 1] < -MOST_POINTS || sum.digits[DIGITS - 1] > MOST_POINTS ||
            !is_sound_sum(given->run, place, round_sum(&sum), given->cursor.done))
            return false;
    }
    return true;
}

bool dp_is_sound(const dipolar_run *run, const void *state) {
    candidate given = {.run = run, .bytes = state};
    memcpy(&given.cursor, state, sizeof given.cursor);
    if (!is_sound_cursor(&given))
        return false;
    int64_t warm_up_left = MOST_POINTS / 2,
            left = run->settings.events > 0 ? run->settings.events : MOST_POINTS;
    for (int number = 0; number < run->integral_count; number++) {
        integral_state own;
        fetch(&given, &run->state.integrals[number], &own, sizeof own);
        if (!is_sound_integral(&given, number, &own) || own.warm_up_points > warm_up_left ||
            own.planned > left || !has_sound_sums(&given, number, own.points) ||
            !has_sound_grid(&given, number))
            return false;
        warm_up_left -= own.warm_up_points;
        left -= own.planned;
    }
    return has_sound_round(&given);
}
