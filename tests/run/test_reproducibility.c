/* Nothing but the settings decides a bit of a run's state, and so of its results. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "host/integrator/run/run.h"
#include "tests/run/support.h"

/* Several blocks to a round on lanes; binary128 and a simulated device are a thousand times slower. */
static bool is_slow(const dipolar_engine *engine) {
    return engine->info.backend == DIPOLAR_BACKEND_REFERENCE || engine->info.simulated;
}

static card usual_card(const dipolar_engine *engine) {
    if (!is_slow(engine))
        return busy_card(20000);
    card made = new_card("e+ e- > t t~", 500, 5000);
    add_histogram(&made, "thrust", 4, 0.6, 1);
    made.settings.parts = engine->info.simulated ? 0 : PART(BORN);
    return made;
}

static void assert_same_state(const dipolar_run *a, const dipolar_run *b) {
    size_t bytes = 0, other_bytes = 0;
    const void *first = dipolar_run_state(a, &bytes), *second = dipolar_run_state(b, &other_bytes);
    assert_int_equal(bytes, other_bytes);
    assert_true(memcmp(first, second, bytes) == 0);
    assert_memory_equal(dipolar_run_result(a)->totals, dipolar_run_result(b)->totals,
                        sizeof dipolar_run_result(a)->totals);
}

static dipolar_engine *engine_with(int threads) {
    dipolar_engine_settings settings = test_settings();
    settings.threads = threads;
    return engine_of(&settings);
}

/* Depends on the order of the groups. */
static int digest(void *user, const dipolar_event_group *group) {
    double *sum = user;
    for (int n = 0; n < group->count; n++)
        *sum = 0.999 * *sum +
               group->events[n]->weights[0] * (group->events[n]->momenta[9] + group->events[n]->flavours[0]);
    return 0;
}

static void threads_and_batches_change_no_bit(void **engine) {
    for (int with_events = 0; with_events < 2; with_events++) {
        double digests[2] = {0, 0};
        card run_card = usual_card(*engine);
        run_card.settings.analyse = with_events ? digest : NULL;
        dipolar_engine *engines[2] = {engine_with(1), engine_with(3)};
        dipolar_run *runs[2];
        for (int n = 0; n < 2; n++) {
            run_card.settings.user = &digests[n];
            run_card.settings.batch = n ? 333 : 0;
            runs[n] = finish_run(engines[n], &run_card);
        }
        assert_same_state(runs[0], runs[1]);
        assert_true(digests[0] == digests[1] && (digests[0] != 0) == with_events);
        for (int n = 0; n < 2; n++) {
            dipolar_run_destroy(runs[n]);
            dipolar_engine_destroy(engines[n]);
        }
        free_card(&run_card);
    }
}

/* Two runs take turns, each going on from the other's state after the shortest step there is. */
static void interruptions_change_no_bit(void **engine) {
    card run_card = usual_card(*engine);
    run_card.settings.precision = 1e-4;
    dipolar_run *whole = finish_run(*engine, &run_card);
    dipolar_run *turns[2] = {start_run(*engine, &run_card), start_run(*engine, &run_card)};
    int step = 0;
    for (; !dipolar_run_result(turns[step % 2])->finished; step++) {
        size_t bytes = 0;
        assert_succeeds(dipolar_run_step(turns[step % 2], 0, &error));
        const void *state = dipolar_run_state(turns[step % 2], &bytes);
        assert_succeeds(dipolar_run_restore(turns[1 - step % 2], state, bytes, &error));
    }
    assert_true(step > 6 * dipolar_run_result(whole)->integral_count);
    assert_same_state(turns[step % 2], whole);
    dipolar_run_destroy(turns[0]);
    dipolar_run_destroy(turns[1]);
    dipolar_run_destroy(whole);
    free_card(&run_card);
}

/* Threads stand in for the ranks. */
enum { RANKS = 3 };

typedef struct rank {
    struct rank *all;
    pthread_barrier_t *barrier;
    const int64_t *words;
    dipolar_run *run;
    dipolar_error error;
} rank;

static int sum_over_threads(void *user, int64_t *words, size_t count) {
    rank *self = user;
    int64_t *sums = allocate((int64_t)count, sizeof *sums);
    self->words = words;
    pthread_barrier_wait(self->barrier);
    for (int other = 0; other < RANKS; other++)
        for (size_t n = 0; n < count; n++)
            sums[n] += self->all[other].words[n];
    pthread_barrier_wait(self->barrier);
    memcpy(words, sums, count * sizeof *sums);
    free(sums);
    return 0;
}

static void *work(void *user) {
    rank *self = user;
    while (!dipolar_run_result(self->run)->finished &&
           dipolar_run_step(self->run, 0.002, &self->error) == DIPOLAR_OK)
        continue;
    return NULL;
}

static int refuse(void *user, const dipolar_event_group *group) {
    (void)group;
    return user != NULL;
}

/* The last rank gets `last_user`. Each must end with `whole`'s state or, without one, with an error. */
static void run_on_ranks(card run_card, void *last_user, const dipolar_run *whole) {
    pthread_barrier_t barrier;
    pthread_t threads[RANKS];
    rank ranks[RANKS];
    dipolar_engine *engines[RANKS];
    assert_int_equal(pthread_barrier_init(&barrier, NULL, RANKS), 0);
    run_card.settings.ranks = RANKS;
    run_card.settings.sum_over_ranks = sum_over_threads;
    for (int n = 0; n < RANKS; n++) {
        run_card.settings.rank = n;
        run_card.settings.ranks_user = &ranks[n];
        run_card.settings.user = n + 1 == RANKS ? last_user : NULL;
        engines[n] = engine_with(1 + n % 2);
        ranks[n] = (rank){.all = ranks, .barrier = &barrier, .run = start_run(engines[n], &run_card)};
    }
    for (int n = 0; n < RANKS; n++)
        assert_int_equal(pthread_create(&threads[n], NULL, work, &ranks[n]), 0);
    for (int n = 0; n < RANKS; n++)
        assert_int_equal(pthread_join(threads[n], NULL), 0);
    for (int n = 0; n < RANKS; n++) {
        if (whole)
            assert_same_state(ranks[n].run, whole);
        else
            assert_non_null(strstr(ranks[n].error.message, n + 1 == RANKS ? "`analyse`" : "another rank"));
        dipolar_run_destroy(ranks[n].run);
        dipolar_engine_destroy(engines[n]);
    }
    pthread_barrier_destroy(&barrier);
}

static void ranks_change_no_bit_and_fail_together(void **engine) {
    card run_card = usual_card(*engine);
    dipolar_run *whole = finish_run(*engine, &run_card);
    run_on_ranks(run_card, NULL, whole);
    run_card.settings.analyse = refuse;
    run_on_ranks(run_card, &run_card, NULL);
    dipolar_run_destroy(whole);
    free_card(&run_card);
}

/* All back ends draw the same points. Rounding moves the grids' edges a little, and with them the sums. */
static void back_ends_differ_by_rounding(void **engine) {
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_SIMD};
    dipolar_engine *lanes = engine_of(&settings);
    card cards[2] = {busy_card(500), new_card("e- p > e- j", 300, 200)};
    add_cut(&cards[1], "q2", 100, INFINITY);
    add_histogram(&cards[1], "x", 4, 0, 0.2);
    for (int n = 0; n < 2; n++) {
        dipolar_run *ours = finish_run(*engine, &cards[n]), *theirs = finish_run(lanes, &cards[n]);
        const dipolar_run_results *a = dipolar_run_result(ours), *b = dipolar_run_result(theirs);
        const double size = b->totals[DIPOLAR_PART_BORN][0].value;
        for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
            for (int place = 0; place < a->variations * (a->histograms[0]->bins + 2); place++) {
                assert_near(a->histograms[0]->parts[part][place].value,
                            b->histograms[0]->parts[part][place].value, 1e-7, size);
                assert_near(a->histograms[0]->parts[part][place].error,
                            b->histograms[0]->parts[part][place].error, 1e-7, size);
            }
        dipolar_run_destroy(ours);
        dipolar_run_destroy(theirs);
        free_card(&cards[n]);
    }
    dipolar_engine_destroy(lanes);
}

/* Takes a run with one integral to 2000 points before its end, as if it had had `earlier` points of weight 0.
 */
static double sum_after(dipolar_engine *engine, int64_t earlier) {
    card run_card = new_card("e+ e- > t t~", 500, earlier + 2000);
    run_card.settings.parts = PART(BORN);
    dipolar_run *run = start_run(engine, &run_card);
    run->state.position->pass = WARM_UP_PASSES;
    run->state.integrals[0] = (integral_state){.points = earlier, .round = 2000, .planned = earlier + 2000};
    run->state.sums[DIPOLAR_EVENT_OK] = (double)earlier;
    assert_succeeds(dipolar_run_step(run, INFINITY, &error));
    const dipolar_run_results *result = dipolar_run_result(run);
    assert_true(result->finished && result->points[DIPOLAR_PART_SUM] == earlier + 2000);
    assert_true(result->statuses[DIPOLAR_EVENT_OK] == earlier + 2000);
    const double sum = result->totals[DIPOLAR_PART_SUM][0].value * (double)(earlier + 2000);
    dipolar_run_destroy(run);
    free_card(&run_card);
    return sum;
}

static void counts_go_beyond_32_bits(void **engine) {
    const int64_t wrap = (int64_t)1 << 32;
    const double first = sum_after(*engine, 1000),
                 later[] = {sum_after(*engine, wrap - 1000), sum_after(*engine, wrap + 1000),
                            sum_after(*engine, 5 * wrap + 1000)};
    for (size_t n = 0; n < COUNT_OF(later); n++) {
        assert_close(later[n], first, 0.06);
        assert_true(fabs(later[n] / first - 1) > 1e-9); /* other points, not the same ones again */
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_and_batches_change_no_bit),
        cmocka_unit_test(interruptions_change_no_bit),
        cmocka_unit_test(ranks_change_no_bit_and_fail_together),
        cmocka_unit_test(back_ends_differ_by_rounding),
        cmocka_unit_test(counts_go_beyond_32_bits),
    };
    return RUN_WITH_ENGINE(tests);
}
