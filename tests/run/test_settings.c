/* What a run makes of its settings: its channels, its refusals, its state and its memory. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <zlib.h>

#include "host/integrator/run/run.h"
#include "host/integrator/run/state.h"
#include "host/integrator/run/statistics.h"
#include "tests/run/support.h"

/* Counts the flavour channels of a part, and their classes. */
static void assert_channels(dipolar_engine *engine, card run_card, dipolar_part part, int channels,
                            int classes) {
    set_mass(&run_card, 5, 0);
    run_card.settings.parts = 1u << part;
    dipolar_run *run = start_run(engine, &run_card);
    const dipolar_run_results *result = dipolar_run_result(run);
    for (int n = 0; n < result->integral_count; n++) {
        channels -= result->integrals[n]->sector == 0 ? result->integrals[n]->channels : 0;
        classes -= result->integrals[n]->sector == 0;
    }
    assert_int_equal(channels, 0);
    assert_int_equal(classes, 0);
    assert_string_equal(result->withheld, "only some of the parts were run");
    dipolar_run_destroy(run);
    free_card(&run_card);
}

static card with_cut(card run_card, const char *name, double min, double max) {
    add_cut(&run_card, name, min, max);
    return run_card;
}

static void channels_are_found_and_merged(void **engine) {
    assert_channels(*engine, new_card("p p > t t~", 13000, 1000), DIPOLAR_PART_BORN, 1 + 10, 2);
    assert_channels(*engine, new_card("p p > t t~", 13000, 1000), DIPOLAR_PART_REAL, 1 + 10 + 20, 4);
    assert_channels(*engine, new_card("p p~ > t t~", 2000, 1000), DIPOLAR_PART_REAL, 1 + 10 + 20, 7);
    assert_channels(*engine, with_cut(new_card("p p > e+ e-", 13000, 1000), "m(e+ e-)", 66, 116),
                    DIPOLAR_PART_REAL, 10 + 20, 6);
    assert_channels(*engine, new_card("e+ e- > j j", 91, 1000), DIPOLAR_PART_REAL, 5, 2);
    assert_channels(*engine, with_cut(new_card("e+ e- > t t~ j", 500, 1000), "m(t t~)", 0, 490),
                    DIPOLAR_PART_REAL, 1 + 5, 3);
    assert_channels(*engine, with_cut(new_card("e- p > e- j", 300, 1000), "q2", 10, INFINITY),
                    DIPOLAR_PART_REAL, 10 + 5, 6);
}

static void assert_refused(dipolar_engine *engine, card run_card, dipolar_status status, const char *words) {
    dipolar_run *run = NULL;
    assert_fails(dipolar_run_create(engine, &run_card.settings, &run, &error), status, words);
    assert_null(run);
    free_card(&run_card);
}

static void processes_are_refused_by_name(void **engine) {
    static const struct {
        const char *process;
        dipolar_status status;
        const char *words;
    } CASES[] = {
        {"e+ e- > t t~ t t~", DIPOLAR_ERROR_ARGUMENT, "threshold of 692 GeV"},
        {"t > b w+", DIPOLAR_ERROR_PROCESS, "two beams"},
        {"e+ e- > z", DIPOLAR_ERROR_PROCESS, "two beams"},
        {"b p > t t~", DIPOLAR_ERROR_PROCESS, "b cannot be a beam"},
        {"p p > t top", DIPOLAR_ERROR_PROCESS, "top"},
        {"e+ e- > t t", DIPOLAR_ERROR_PROCESS, "conserves colour and charge"},
        {"p p > w+ w-", DIPOLAR_ERROR_PROCESS, "w+"},
        {"p p > j j j j j", DIPOLAR_ERROR_PROCESS, "limit is 4"},
        {"e+ e- > t t~ j", DIPOLAR_ERROR_PROCESS, "soft or collinear"},
        {"p p > e+ e-", DIPOLAR_ERROR_PROCESS, "photon"},
        {"e- p > e- j", DIPOLAR_ERROR_PROCESS, "photon"},
        {"g p > t t~", DIPOLAR_ERROR_PROCESS, "also singular towards"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        assert_refused(*engine, new_card(CASES[n].process, 500, 1000), CASES[n].status, CASES[n].words);
}

static void cuts_that_leave_a_pole_are_refused(void **engine) {
    card leptons = new_card("p p > e+ e-", 2000, 1000), tops = new_card("p p > t t~ j", 2000, 1000);
    add_cut(&leptons, "m(e+ e-)", -INFINITY, 100);
    assert_refused(*engine, leptons, DIPOLAR_ERROR_PROCESS, "photon");
    add_cut(&tops, "m(t t~)", 400, INFINITY);
    assert_refused(*engine, tops, DIPOLAR_ERROR_PROCESS, "soft or collinear");
}

#define ASSERT_BAD_SETTING(member, value, words)                          \
    do {                                                                  \
        card run_card = new_card("p p > t t~", 2000, 1000);               \
        run_card.settings.member = (value);                               \
        assert_refused(*engine, run_card, DIPOLAR_ERROR_ARGUMENT, words); \
    } while (0)

static void settings_are_refused_by_name(void **engine) {
    ASSERT_BAD_SETTING(process, NULL, "needs a process");
    ASSERT_BAD_SETTING(pdf, NULL, "needs a pdf");
    ASSERT_BAD_SETTING(sqrt_s, 0, "sqrt_s or beam_energies");
    ASSERT_BAD_SETTING(sqrt_s, NAN, "energy");
    ASSERT_BAD_SETTING(sqrt_s, 346, "threshold");
    ASSERT_BAD_SETTING(beam_energies[1], 100, "not both");
    ASSERT_BAD_SETTING(events, 0, "a precision or a number of events");
    ASSERT_BAD_SETTING(events, -1, "events");
    ASSERT_BAD_SETTING(events, 3, "at least 3 integrals, which need 6");
    ASSERT_BAD_SETTING(precision, NAN, "precision");
    ASSERT_BAD_SETTING(alpha_s, -1, "alpha_s");
    ASSERT_BAD_SETTING(smearing, 1.5, "smearing");
    ASSERT_BAD_SETTING(parts, 16, "parts");
    ASSERT_BAD_SETTING(initial_states, 8, "initial_states");
    ASSERT_BAD_SETTING(batch, -1, "batch");
    ASSERT_BAD_SETTING(rank, 1, "no rank 1");
    ASSERT_BAD_SETTING(ranks, 2, "sum_over_ranks");
    card run_card = new_card("p p > t t~", 2000, 1000);
    set_parameter(&run_card, DIPOLAR_NF, 5);
    assert_refused(*engine, run_card, DIPOLAR_ERROR_ARGUMENT, "nf is 5, but b has the mass 4.7");
    run_card = new_card("p p > b b~", 2000, 1000);
    set_mass(&run_card, 6, 0);
    assert_refused(*engine, run_card, DIPOLAR_ERROR_ARGUMENT, "t is massless but b has the mass 4.7");
    run_card = new_card("e+ e- > t t~", 2000, 1000);
    run_card.settings.parts = PART(COLLINEAR);
    assert_refused(*engine, run_card, DIPOLAR_ERROR_ARGUMENT, "nothing in the parts");
}

static void a_total_without_loops_is_withheld(void **engine) {
    card run_card = new_card("p p > t1 t1~", 2000, 1000);
    dipolar_run *run = start_run(*engine, &run_card);
    assert_false(dipolar_run_result(run)->has_loops);
    assert_non_null(strstr(dipolar_run_result(run)->withheld, "no one-loop amplitude for 'g g > t1 t1~'"));
    dipolar_run_destroy(run);
    free_card(&run_card);
}

static void states_of_other_runs_are_refused(void **engine) {
    card run_card = busy_card(1000);
    dipolar_run *run = start_run(*engine, &run_card);
    size_t bytes = 0;
    const void *state = dipolar_run_state(run, &bytes);
    for (int change = 0; change < 6; change++) {
        card other = busy_card(change == 0 ? 1001 : 1000);
        other.settings.seed += change == 1;
        set_mass(&other, 6, change == 2 ? 172 : 173);
        set_parameter(&other, DIPOLAR_ALPHA_CUT_II, change == 3 ? 0.5 : 1);
        set_scales(&other, change == 4 ? "mt(t~)" : "mt(t)", "m(t t~)/2");
        if (change == 5)
            assert_succeeds(dipolar_options_exclude_s_channel(other.options, "z", &error));
        dipolar_run *second = start_run(*engine, &other);
        assert_fails(dipolar_run_restore(second, state, bytes, &error), DIPOLAR_ERROR_INPUT,
                     "other settings");
        dipolar_run_destroy(second);
        free_card(&other);
    }
    run_position *damaged = allocate((int64_t)bytes, 1);
    memcpy(damaged, state, bytes);
    assert_fails(dipolar_run_restore(run, damaged, 3, &error), DIPOLAR_ERROR_INPUT, "state");
    assert_fails(dipolar_run_restore(run, damaged, bytes - 8, &error), DIPOLAR_ERROR_INPUT, "damaged");
    damaged->integral = 1000;
    assert_fails(dipolar_run_restore(run, damaged, bytes, &error), DIPOLAR_ERROR_INPUT, "damaged");
    free(damaged);
    dipolar_run_destroy(run);
    free_card(&run_card);
}

/* The state was stored by the release of version 1, which gave 0.63395(5) pb for the whole run. */
static void a_first_state_with_the_recursion_is_taken(void **engine) {
    enum { BYTES = 56800, FINISHED_POINTS = 3 * 393216 };
    void *stored = allocate(BYTES, 1);
    gzFile file = gzopen(FIRST_STATE, "rb");
    assert_non_null(file);
    assert_int_equal(gzread(file, stored, BYTES), BYTES);
    assert_int_equal(gzclose(file), Z_OK);

    card run_card = new_card("e+ e- > t t~", 500, 20000000);
    assert_succeeds(dipolar_options_set_amplitudes(run_card.options, DIPOLAR_AMPLITUDES_RECURSION, &error));
    dipolar_run *run = start_run(*engine, &run_card);
    assert_fails(dipolar_run_restore(run, stored, BYTES, &error), DIPOLAR_ERROR_INPUT, "cannot be verified");
    /* This is what a job does, once its checkpoint's card has matched. */
    assert_succeeds(dp_restore_first_version(run, stored, BYTES, &error));
    assert_succeeds(dipolar_run_step(run, 0, &error));
    const dipolar_run_results *result = dipolar_run_result(run);
    assert_true(result->points[DIPOLAR_PART_SUM] >= FINISHED_POINTS);
    assert_agrees(result->totals[DIPOLAR_PART_SUM][0], ((dipolar_estimate){0.63395, 5e-5}), 1e-4);

    run_card.settings.seed++;
    dipolar_run *other = start_run(*engine, &run_card);
    size_t bytes = 0;
    const void *state = dipolar_run_state(run, &bytes);
    assert_fails(dipolar_run_restore(other, state, bytes, &error), DIPOLAR_ERROR_INPUT, "other settings");
    dipolar_run_destroy(other);
    dipolar_run_destroy(run);
    free_card(&run_card);
    free(stored);
}

static int sometimes_not_finite(void *user, const dipolar_points *at, double *squared) {
    for (int64_t event = 0; event < at->count; event++) {
        const double *top = at->momenta + (event * at->legs + 2) * 4;
        squared[event] = top[0] > 249 && top[0] < 251 && top[3] > 0 ? *(const double *)user : 1;
    }
    return 0;
}

static int unused_born(void *user, const dipolar_born_request *request) {
    (void)user, (void)request;
    return 1;
}

static void refused_points_are_counted(void **engine) {
    static double values[] = {NAN, 1e100};
    for (size_t n = 0; n < COUNT_OF(values); n++) {
        card run_card = new_card("e+ e- > t t~", 500, 4000);
        const dipolar_provider provider = {
            .size = sizeof provider, .user = &values[n], .born = unused_born, .real = sometimes_not_finite};
        assert_succeeds(dipolar_options_set_provider(run_card.options, &provider, &error));
        run_card.settings.parts = PART(BORN);
        dipolar_run *run = start_run(*engine, &run_card);
        assert_succeeds(dipolar_run_step(run, INFINITY, &error));
        const dipolar_run_results *result = dipolar_run_result(run);
        const int64_t refused = result->statuses[n ? DIPOLAR_EVENT_NOT_FINITE : DIPOLAR_EVENT_SINGULAR];
        assert_true(refused > 0 && refused + result->statuses[DIPOLAR_EVENT_OK] == 4000);
        const double half = PB_GEV2 / (2 * 250000.0) * sqrt(1 - pow(346 / 500.0, 2)) / (16 * PI_VALUE);
        assert_agrees(result->totals[DIPOLAR_PART_SUM][0], exactly(half), 0.02 * half);
        dipolar_run_destroy(run);
        free_card(&run_card);
    }
}

static void exact_sums_lose_nothing(void **state) {
    (void)state;
    exact_sum sum = {{0}}, total = {{0}};
    uint64_t seed = 5;
    double terms[200];
    for (size_t n = 0; n < COUNT_OF(terms); n++)
        add_exactly(&sum, terms[n] = (next_uniform(&seed) - 0.5) * pow(10, 120 * next_uniform(&seed) - 60));
    add_exactly(&sum, -0.1);
    dp_move_sums(&total, &sum, 1);
    for (size_t n = COUNT_OF(terms); n-- > 0;)
        add_exactly(&sum, -terms[n]);
    dp_move_sums(&total, &sum, 1);
    assert_true(round_sum(&total) == -0.1);
}

static long peak_kilobytes(void) {
    struct rusage usage;
    assert_int_equal(getrusage(RUSAGE_SELF, &usage), 0);
    return usage.ru_maxrss;
}

/* First, since the peak is that of the whole program. */
static void memory_does_not_grow(void **engine) {
    card run_card = busy_card(points(1e5));
    (void)run_total(*engine, &run_card);
    const long usual = peak_kilobytes();
    run_card.settings.events *= 10;
    (void)run_total(*engine, &run_card);
    print_message("peak memory: %ld kB, and %ld kB with ten times the points\n", usual, peak_kilobytes());
    assert_true(peak_kilobytes() < 500000);
#ifndef __SANITIZE_ADDRESS__ /* which keeps what is freed */
    assert_true(peak_kilobytes() < usual + 2000);
#endif
    free_card(&run_card);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memory_does_not_grow),
        cmocka_unit_test(channels_are_found_and_merged),
        cmocka_unit_test(processes_are_refused_by_name),
        cmocka_unit_test(cuts_that_leave_a_pole_are_refused),
        cmocka_unit_test(settings_are_refused_by_name),
        cmocka_unit_test(a_total_without_loops_is_withheld),
        cmocka_unit_test(states_of_other_runs_are_refused),
        cmocka_unit_test(a_first_state_with_the_recursion_is_taken),
        cmocka_unit_test(refused_points_are_counted),
        cmocka_unit_test(exact_sums_lose_nothing),
    };
    return RUN_WITH_ENGINE(tests);
}
