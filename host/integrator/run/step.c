/* Working through the rounds, in pieces that suit the clock and the ranks. Sums are exact beyond the block,
 * so the pieces leave no trace. */
#include <math.h>
#include <omp.h>
#include <string.h>

#include "host/base/error.h"
#include "host/integrator/run/run.h"

/* What the ranks add up beside their sums. */
enum { SHARED_FAILURES, SHARED_NANOSECONDS, SHARED_HANDS };

/* A piece stays below the 2^31 terms that an exact sum takes, and follows a measured pace only so far. */
enum { MOST_POINTS_AT_ONCE = 1 << 30, MOST_GROWTH = 8 };

/* The points of the next piece, on all ranks together. Given any time, each hand gets equally many blocks.
 */
static int64_t size_piece(const dipolar_run *run, const integral *of, double seconds) {
    const run_cursor *cursor = run->state.cursor;
    const int64_t hands = seconds > 0 && of->pace > 0 ? run->all_hands : run->settings.ranks;
    const int64_t unit = hands * BLOCK_POINTS;
    const double affordable =
        of->pace > 0 ? fmin(seconds / of->pace, (double)of->last_piece * MOST_GROWTH) : 0;
    const double units = fmin(affordable, MOST_POINTS_AT_ONCE) / (double)unit;
    return dp_fewer((int64_t)fmax(units, 1) * unit,
                    run->state.integrals[cursor->integral].round - cursor->done);
}

static point_range own_share(const dipolar_run *run, int64_t points) {
    const run_cursor *cursor = run->state.cursor;
    const integral_state *state = &run->state.integrals[cursor->integral];
    const int64_t blocks = dp_count_blocks(points), rank = run->settings.rank;
    const int64_t first = blocks * rank / run->settings.ranks * BLOCK_POINTS;
    const int64_t end = dp_fewer(blocks * (rank + 1) / run->settings.ranks * BLOCK_POINTS, points);
    const bool delivers = run->settings.analyse && !dp_is_warming_up(&run->state);
    const uint64_t earlier = (uint64_t)(state->warm_up_points + state->points);
    return (point_range){.integral = &run->integrals[cursor->integral],
                         .grid = dp_grid_of(&run->state, cursor->integral),
                         .replicas = {earlier, dp_replica_points(run, cursor->integral)},
                         .first = earlier + (uint64_t)(cursor->done + first),
                         .count = end - first,
                         .event_factor = delivers ? 1 / (double)state->planned : 0};
}

/* A rank that has failed takes part too, or the others would wait for ever. */
static dipolar_status exchange(dipolar_run *run, dipolar_status own, dipolar_error *error) {
    const dipolar_run_settings *settings = &run->settings;
    int64_t *shared = run->harvest[run->state.sum_count].digits;
    shared[SHARED_FAILURES] = own != DIPOLAR_OK;
    shared[SHARED_HANDS] = run->hands;
    const size_t words = ((size_t)run->state.sum_count + 1) * DIGITS;
    const bool is_lost =
        settings->ranks > 1 && settings->sum_over_ranks(settings->ranks_user, (int64_t *)run->harvest, words);
    TRY(own);
    if (is_lost)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the sum over the ranks failed");
    if (shared[SHARED_FAILURES])
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the run failed on another rank");
    run->all_hands = shared[SHARED_HANDS];
    return DIPOLAR_OK;
}

/* Lowers `seconds` by the time taken, which is the ranks' mean and so the same for all. */
static dipolar_status work_piece(dipolar_run *run, double *seconds, dipolar_error *error) {
    const double start = omp_get_wtime();
    run_cursor *cursor = run->state.cursor;
    integral *of = &run->integrals[cursor->integral];
    const int64_t points = size_piece(run, of, *seconds);
    const point_range range = own_share(run, points);
    memset(run->harvest, 0, ((size_t)run->state.sum_count + 1) * sizeof *run->harvest);
    const dipolar_status status = range.count > 0 ? run->sampler->sample(run, &range, error) : DIPOLAR_OK;
    int64_t *nanoseconds = &run->harvest[run->state.sum_count].digits[SHARED_NANOSECONDS];
    *nanoseconds = 1 + (int64_t)(1e9 * fmax(omp_get_wtime() - start, 0));
    TRY(exchange(run, status, error));

    const double taken = 1e-9 * (double)*nanoseconds / run->settings.ranks;
    of->pace = taken / (double)points;
    of->last_piece = points;
    *seconds -= taken;
    dp_move_sums(run->state.round, run->harvest, run->state.sum_count);
    cursor->done += points;
    if (cursor->done == run->state.integrals[cursor->integral].round)
        dp_next_round(run);
    return DIPOLAR_OK;
}

dipolar_status dipolar_run_step(dipolar_run *run, double seconds, dipolar_error *error) {
    REQUIRE(run, error);
    if (!(seconds >= 0))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a step cannot last %g seconds", seconds);
    if (run->is_broken)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "an earlier step failed; restore a state to go on");
    /* The last tenth would only be cut into ever smaller pieces. */
    const double enough = seconds / 10;
    dipolar_status status = DIPOLAR_OK;
    for (bool goes_on = true; goes_on && run->state.cursor->integral < run->integral_count;) {
        status = work_piece(run, &seconds, error);
        goes_on = status == DIPOLAR_OK && (seconds > enough || isinf(seconds));
    }
    run->is_broken = status != DIPOLAR_OK;
    dp_update_results(run);
    return status;
}
