/* Steps that end while a block still waits for loops. With the fault "halting", every 700th loop takes longer
 * than the least step. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "tests/blha/support.h"

enum { EVENTS = 4096, RANKS = 2, MOST_WORDS = 1 << 16 };

/* The sum is exact, so it does not depend on the order. */
typedef struct delivery {
    int64_t groups;
    uint64_t bits;
} delivery;

static int receive(void *user, const dipolar_event_group *group) {
    delivery *self = user;
    uint64_t bits = 0;
    memcpy(&bits, group->events[0]->weights, sizeof bits);
    self->groups++;
    self->bits += bits;
    return 0;
}

typedef struct trial {
    card card;
    dipolar_blha *blha;
    dipolar_run *whole; /* done in one step */
    delivery delivered;
} trial;

static void begin_trial(dipolar_engine *engine, trial *self) {
    *self = (trial){.card = new_card("p p > e+ e-", 2000, EVENTS)};
    self->card.settings.parts = PART(VIRTUAL);
    self->card.settings.analyse = receive;
    self->card.settings.user = &self->delivered;
    set_mass(&self->card, 5, 0);
    add_cut(&self->card, "m(e+ e-)", 66, 116);
    add_cut(&self->card, "pt(e-)", 25, INFINITY);
    self->blha = new_blha(settings_for(ONLINE, self->card.options), "halting");
    assert_succeeds(dipolar_blha_add_run(self->blha, &self->card.settings, &error));
    assert_succeeds(dipolar_blha_start(self->blha, &error));
    self->card.settings.blha = self->blha;
    self->whole = finish_run(engine, &self->card);
    assert_true(self->delivered.groups > EVENTS / 2);
}

static void end_trial(trial *self) {
    dipolar_run_destroy(self->whole);
    dipolar_blha_destroy(self->blha);
    free_card(&self->card);
}

static bool has_state(const dipolar_run *run, const void *state) {
    size_t bytes = 0;
    const void *own = dipolar_run_state(run, &bytes);
    return memcmp(own, state, bytes) == 0;
}

/* One of the pauses is followed by a restore, which drops the loops in hand. */
static void pauses_change_no_bit_and_no_event(void **state) {
    trial self;
    begin_trial(*state, &self);
    delivery delivered = {0};
    self.card.settings.user = &delivered;
    dipolar_run *run = start_run(*state, &self.card);
    size_t bytes = 0;
    const void *expected = dipolar_run_state(self.whole, &bytes);
    void *before = malloc(bytes);
    assert_non_null(before);
    int pauses = 0;
    for (bool has_restored = false; !dipolar_run_result(run)->finished;) {
        memcpy(before, dipolar_run_state(run, &bytes), bytes);
        const int64_t groups = delivered.groups;
        assert_succeeds(dipolar_run_step(run, 0, &error));
        if (!has_state(run, before))
            continue;
        assert_int_equal(delivered.groups, groups);
        pauses++;
        if (groups > 0 && !has_restored)
            assert_succeeds(dipolar_run_restore(run, before, bytes, &error));
        has_restored = groups > 0;
    }
    assert_true(pauses >= 4);
    assert_true(has_state(run, expected));
    assert_memory_equal(&delivered, &self.delivered, sizeof delivered);
    free(before);
    dipolar_run_destroy(run);
    end_trial(&self);
}

typedef struct rank {
    struct rank *all;
    pthread_barrier_t *barrier;
    int64_t *words, sums[MOST_WORDS];
    dipolar_engine *engine;
    dipolar_run *run;
    delivery delivered;
} rank;

static int add_over_ranks(void *user, int64_t *words, size_t count) {
    rank *self = user;
    if (count > MOST_WORDS)
        return 1;
    self->words = words;
    (void)pthread_barrier_wait(self->barrier);
    for (size_t n = 0; n < count; n++)
        self->sums[n] = self->all[0].words[n] + self->all[1].words[n];
    (void)pthread_barrier_wait(self->barrier);
    memcpy(words, self->sums, count * sizeof *words);
    return 0;
}

static void *take_least_steps(void *user) {
    const rank *self = user;
    while (!dipolar_run_result(self->run)->finished && dipolar_run_step(self->run, 0, NULL) == DIPOLAR_OK)
        continue;
    return NULL;
}

static void a_rank_that_has_its_loops_waits_for_the_other(void **state) {
    trial self;
    begin_trial(*state, &self);
    static rank ranks[RANKS];
    pthread_barrier_t barrier;
    pthread_t threads[RANKS];
    assert_int_equal(pthread_barrier_init(&barrier, NULL, RANKS), 0);
    const dipolar_engine_settings settings = test_settings();
    for (int n = 0; n < RANKS; n++) {
        ranks[n].all = ranks;
        ranks[n].barrier = &barrier;
        dipolar_run_settings *shared = &self.card.settings;
        shared->rank = n;
        shared->ranks = RANKS;
        shared->sum_over_ranks = add_over_ranks;
        shared->ranks_user = &ranks[n];
        shared->user = &ranks[n].delivered;
        assert_succeeds(dipolar_engine_create(&settings, &ranks[n].engine, &error));
        ranks[n].run = start_run(ranks[n].engine, &self.card);
    }
    for (int n = 0; n < RANKS; n++)
        assert_int_equal(pthread_create(&threads[n], NULL, take_least_steps, &ranks[n]), 0);
    for (int n = 0; n < RANKS; n++)
        assert_int_equal(pthread_join(threads[n], NULL), 0);
    assert_int_equal(ranks[0].delivered.groups + ranks[1].delivered.groups, self.delivered.groups);
    assert_int_equal(ranks[0].delivered.bits + ranks[1].delivered.bits, self.delivered.bits);
    size_t bytes = 0;
    for (int n = 0; n < RANKS; n++) {
        assert_true(has_state(ranks[n].run, dipolar_run_state(self.whole, &bytes)));
        dipolar_run_destroy(ranks[n].run);
        dipolar_engine_destroy(ranks[n].engine);
    }
    assert_int_equal(pthread_barrier_destroy(&barrier), 0);
    end_trial(&self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pauses_change_no_bit_and_no_event),
        cmocka_unit_test(a_rank_that_has_its_loops_waits_for_the_other),
    };
    return RUN_WITH_ENGINE(tests);
}
