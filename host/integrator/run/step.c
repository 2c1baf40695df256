/* Working through the rounds, in slices that suit the clock and the ranks. Sums are exact beyond the block,
 * so no result depends on the slices. */
#include <math.h>
#include <omp.h>
#include <string.h>

#include "host/base/error.h"
#include "host/integrator/run/blha_loops.h"
#include "host/integrator/run/run.h"

/* What the ranks add up beside their sums. These are the digits of one more exact_sum, so that a single
 * reduction carries everything. */
enum { SHARED_FAILURES, SHARED_NANOSECONDS, SHARED_PARALLEL_BLOCKS, SHARED_WAITING };

/* A slice stays below the 2^31 terms that an exact sum takes. Its time is extrapolated from the slice before,
 * so it may be only so many times as large. */
enum { MOST_POINTS_AT_ONCE = 1 << 30, MOST_GROWTH = 8 };

/* Even the least step gives a BLHA2 library this long, so that a fast one finishes its block. */
#define LEAST_LOOP_SECONDS 0.02

/* The points of the next slice, on all ranks together. All threads get equally many blocks. With no time to
 * spend, or no timing yet, each rank gets one. Threads do not speed up a BLHA2 library. */
static int64_t slice_points(const dipolar_run *run, const run_integral *integral, double seconds) {
    const run_position *position = run->state.position;
    const bool fills_threads = seconds > 0 && integral->seconds_per_point > 0 && !integral->blha;
    const int64_t blocks = fills_threads ? run->parallel_blocks_of_all_ranks : run->settings.ranks;
    const int64_t unit = blocks * BLOCK_POINTS;
    const double affordable =
        integral->seconds_per_point > 0
            ? fmin(seconds / integral->seconds_per_point, (double)integral->timed_points * MOST_GROWTH)
            : 0;
    const double most = integral->blha ? (double)MOST_LISTED_POINTS * run->settings.ranks : INFINITY;
    const double units = fmin(affordable, fmin(most, MOST_POINTS_AT_ONCE)) / (double)unit;
    return dp_fewer((int64_t)fmax(units, 1) * unit,
                    run->state.integrals[position->integral].round - position->done);
}

static point_range share_of_rank(const dipolar_run *run, int64_t points) {
    const run_position *position = run->state.position;
    const integral_state *state = &run->state.integrals[position->integral];
    const int64_t blocks = dp_count_blocks(points), rank = run->settings.rank;
    const int64_t first = blocks * rank / run->settings.ranks * BLOCK_POINTS;
    const int64_t end = dp_fewer(blocks * (rank + 1) / run->settings.ranks * BLOCK_POINTS, points);
    const bool delivers = run->settings.analyse && !dp_is_warming_up(&run->state);
    const uint64_t earlier = (uint64_t)(state->warm_up_points + state->points);
    return (point_range){.integral = &run->integrals[position->integral],
                         .grid = dp_grid_of(&run->state, position->integral),
                         .training_cap = state->training_cap,
                         .replicas = {earlier, dp_replica_points(run, position->integral)},
                         .first = earlier + (uint64_t)(position->done + first),
                         .count = end - first,
                         .event_factor = delivers ? 1 / (double)state->planned : 0};
}

static int64_t *shared_numbers(const dipolar_run *run) {
    return run->slice_sums[run->state.sum_count].digits;
}

/* A rank that has failed takes part too, or the others would wait for ever. */
static dipolar_status sum_over_ranks(dipolar_run *run, dipolar_status own, dipolar_error *error) {
    const dipolar_run_settings *settings = &run->settings;
    int64_t *shared = shared_numbers(run);
    shared[SHARED_FAILURES] = own != DIPOLAR_OK;
    shared[SHARED_PARALLEL_BLOCKS] = run->parallel_blocks;
    const size_t words = ((size_t)run->state.sum_count + 1) * DIGITS;
    const bool sum_failed = settings->ranks > 1 &&
                            settings->sum_over_ranks(settings->ranks_user, (int64_t *)run->slice_sums, words);
    TRY(own);
    if (sum_failed)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the sum over the ranks failed");
    if (shared[SHARED_FAILURES])
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the run failed on another rank");
    run->parallel_blocks_of_all_ranks = shared[SHARED_PARALLEL_BLOCKS];
    return DIPOLAR_OK;
}

static void clear_sums(const dipolar_run *run) {
    memset(run->slice_sums, 0, ((size_t)run->state.sum_count + 1) * sizeof *run->slice_sums);
}

/* Sums over the ranks what they have done since `start`. Lowers `seconds` by the time taken, which is their
 * mean and so the same for all. */
static dipolar_status end_work(dipolar_run *run, dipolar_status own, double start, double *seconds,
                               dipolar_error *error) {
    int64_t *nanoseconds = &shared_numbers(run)[SHARED_NANOSECONDS];
    *nanoseconds = 1 + (int64_t)(1e9 * fmax(omp_get_wtime() - start, 0)); /* 0 would mean untimed */
    TRY(sum_over_ranks(run, own, error));
    const double taken = 1e-9 * (double)*nanoseconds / run->settings.ranks;
    run->slice_seconds += taken;
    *seconds -= taken;
    return DIPOLAR_OK;
}

static dipolar_status wait_for_loops(dipolar_run *run, const point_range *range, double *seconds,
                                     bool *is_waiting, dipolar_error *error) {
    const double start = omp_get_wtime(), deadline = start + fmax(*seconds, LEAST_LOOP_SECONDS);
    bool has_all = true;
    const dipolar_status status =
        range->count > 0 ? dp_fetch_loops(run, range, deadline, &has_all, error) : DIPOLAR_OK;
    clear_sums(run);
    shared_numbers(run)[SHARED_WAITING] = !has_all;
    TRY(end_work(run, status, start, seconds, error));
    *is_waiting = shared_numbers(run)[SHARED_WAITING] > 0;
    return DIPOLAR_OK;
}

/* A slice whose loops take longer than `seconds` leaves the state as it was, and the next step goes on. */
static dipolar_status run_slice(dipolar_run *run, double *seconds, dipolar_error *error) {
    run_position *position = run->state.position;
    run_integral *integral = &run->integrals[position->integral];
    if (run->slice_points == 0) {
        run->slice_points = slice_points(run, integral, *seconds);
        run->slice_seconds = 0;
    }
    const int64_t points = run->slice_points;
    const point_range range = share_of_rank(run, points);
    bool is_waiting = false;
    if (integral->blha)
        TRY(wait_for_loops(run, &range, seconds, &is_waiting, error));
    if (is_waiting) {
        *seconds = 0;
        return DIPOLAR_OK;
    }
    const double start = omp_get_wtime();
    clear_sums(run);
    const dipolar_status status = range.count > 0 ? run->sampler->sample(run, &range, error) : DIPOLAR_OK;
    TRY(end_work(run, status, start, seconds, error));
    dp_forget_loops(integral);
    run->slice_points = 0;

    integral->seconds_per_point = run->slice_seconds / (double)points;
    integral->timed_points = points;
    dp_move_sums(run->state.round, run->slice_sums, run->state.sum_count);
    position->done += points;
    if (position->done == run->state.integrals[position->integral].round)
        dp_next_round(run);
    return position->integral == run->integral_count ? dp_check_accepted_points(run, error) : DIPOLAR_OK;
}

dipolar_status dipolar_run_step(dipolar_run *run, double seconds, dipolar_error *error) {
    REQUIRE(run, error);
    if (!(seconds >= 0))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a step cannot last %g seconds", seconds);
    if (run->has_failed)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "an earlier step failed; restore a state to go on");
    /* The last tenth would only be cut into ever smaller slices. */
    const double negligible = seconds / 10;
    dipolar_status status = DIPOLAR_OK;
    for (bool goes_on = true; goes_on && run->state.position->integral < run->integral_count;) {
        status = run_slice(run, &seconds, error);
        goes_on = status == DIPOLAR_OK && (seconds > negligible || isinf(seconds));
    }
    run->has_failed = status != DIPOLAR_OK;
    dp_update_results(run);
    return status;
}
