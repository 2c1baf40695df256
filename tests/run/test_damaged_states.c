/* A state that no run reaches is refused, and changes nothing. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/integrator/run/run.h"
#include "tests/run/support.h"

static void assert_refused(dipolar_run *run, const void *member, const void *word) {
    size_t bytes = 0;
    const char *state = dipolar_run_state(run, &bytes);
    char *before = memcpy(allocate((int64_t)bytes, 1), state, bytes);
    char *unaligned = allocate((int64_t)bytes + 1, 1);
    memcpy(unaligned + 1, state, bytes);
    assert_succeeds(dipolar_run_restore(run, unaligned + 1, bytes, &error));
    memcpy(unaligned + 1 + ((const char *)member - state), word, sizeof(int64_t));
    assert_fails(dipolar_run_restore(run, unaligned + 1, bytes, &error), DIPOLAR_ERROR_INPUT, "damaged");
    assert_memory_equal(state, before, bytes);
    free(unaligned);
    free(before);
}

static void refuses_count(dipolar_run *run, const int64_t *member, int64_t count) {
    assert_refused(run, member, &count);
}

static void refuses_number(dipolar_run *run, const double *member, double number) {
    assert_refused(run, member, &number);
}

static void wild_states_are_refused(void **engine) {
    card run_card = new_card("e+ e- > t t~", 500, 4000);
    run_card.settings.parts = PART(BORN);
    dipolar_run *run = start_run(*engine, &run_card);
    const run_state *state = &run->state;
    refuses_count(run, &state->position->integral, run->integral_count);
    refuses_count(run, &state->integrals->points, 1);
    refuses_count(run, &state->integrals->round, INT64_C(1) << 40);

    while (state->position->pass < WARM_UP_PASSES || state->position->done == 0)
        assert_succeeds(dipolar_run_step(run, 0, &error));
    refuses_count(run, &state->position->done, state->position->done - 1);
    refuses_count(run, &state->integrals->points, state->integrals->planned);
    refuses_count(run, &state->integrals->planned, 4001);
    refuses_count(run, &state->integrals->warm_up_points, INT64_C(1) << 61);
    refuses_number(run, &state->integrals->variance, 1e308);
    refuses_number(run, &state->grids->edges[1], NAN);
    refuses_number(run, &state->grids->edges[1], 2);
    refuses_number(run, &state->sums[DIPOLAR_EVENT_OK], 1e70);
    refuses_number(run, &state->sums[SUMS_OF_WEIGHTS], INFINITY);
    refuses_number(run, &state->sums[SUMS_OF_WEIGHTS + 1], -1);
    refuses_count(run, &state->round[SUMS_OF_WEIGHTS].digits[9], INT64_MAX);
    refuses_count(run, &state->round[SUMS_OF_WEIGHTS].digits[DIGITS - 1], INT64_MAX);
    refuses_count(run, &state->round[SUMS_OF_WEIGHTS + 1].digits[DIGITS - 1], -1);
    refuses_count(run, &state->round[DIPOLAR_EVENT_OK].digits[DIGITS - 1], 1);
    dipolar_run_destroy(run);
    free_card(&run_card);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(wild_states_are_refused)};
    return RUN_WITH_ENGINE(tests);
}
