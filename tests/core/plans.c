/* Which dipoles a process has, and which processes and settings are refused. */
#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "tests/support/harness.h"

static int create_options(void **state) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    *state = options;
    return 0;
}

static int destroy_options(void **state) {
    dipolar_options_destroy(*state);
    return 0;
}

static void assert_counts(const char *process, const dipolar_options *options, int ff, int fi, int i_f,
                          int ii) {
    dipolar_plan *plan = plan_of(process, options);
    int counts[4] = {0};
    for (int number = 0; number < dipolar_plan_dipole_count(plan); number++)
        counts[dipolar_plan_dipole(plan, number)->kind]++;
    dipolar_plan_destroy(plan);
    if (counts[DIPOLAR_FF] != ff || counts[DIPOLAR_FI] != fi || counts[DIPOLAR_IF] != i_f ||
        counts[DIPOLAR_II] != ii)
        FAIL_TEST("%s has %d FF, %d FI, %d IF, %d II", process, counts[0], counts[1], counts[2], counts[3]);
}

/* Pairs that can merge, times spectators, as in 6.7. */
static void counts_follow_flavour(void **state) {
    assert_counts("g g > t t~ g", *state, 2, 4, 4, 2);
    assert_counts("u g > t t~ u", *state, 0, 0, 4, 2);
    assert_counts("u u~ > t t~ d d~", *state, 2, 2, 0, 0);
    assert_counts("e+ e- > t t~ g", *state, 2, 0, 0, 0);
    assert_counts("e+ e- > u u~ g", *state, 3, 0, 0, 0);
    assert_counts("e+ e- > b b~ g g", *state, 10, 0, 0, 0);
    assert_counts("e- g > e- b b~ g", *state, 2, 2, 2, 0);
    assert_counts("u u~ > z g", *state, 0, 0, 0, 2);
    assert_counts("z > b b~ g", *state, 2, 0, 0, 0);
    assert_counts("g g > t1 t1~ go go g", *state, 12, 8, 8, 2);
    assert_counts("e+ e- > w+ w-", *state, 0, 0, 0, 0);
    assert_counts("g g > g g", *state, 0, 0, 0, 0);
}

static void heavy_pairs_split_on_request(void **state) {
    assert_counts("g g > t t~ b b~", *state, 0, 0, 0, 0);
    assert_succeeds(dipolar_options_split_heavy(*state, -5, &error));
    assert_counts("g g > t t~ b b~", *state, 2, 2, 0, 0);
    assert_succeeds(dipolar_options_set_mass(*state, 5, 0, &error));
    assert_counts("g g > t t~ b b~", *state, 2, 2, 12, 4);
}

static void vanishing_borns_are_left_out(void **state) {
    (void)state;
    assert_counts("e+ e- > u u~ g", NULL, 2, 0, 0, 0);
}

static void the_largest_process_is_planned(void **state) {
    char process[128] = "g g >";
    int length = 5;
    for (int leg = 2; leg < DIPOLAR_MAX_LEGS; leg++)
        length += snprintf(process + length, sizeof process - (size_t)length, " g");
    const int n = DIPOLAR_MAX_LEGS - 2, pairs = n * (n - 1) / 2;
    assert_counts(process, *state, pairs * (n - 2), pairs * 2, 2 * n * (n - 1), 2 * n);

    dipolar_plan *plan = NULL;
    (void)snprintf(process + length, sizeof process - (size_t)length, " g");
    assert_fails(dipolar_plan_parse(process, NULL, &plan, &error), DIPOLAR_ERROR_PROCESS, "limit of 20 legs");
}

static const dipolar_dipole *find(const dipolar_plan *plan, int emitter, int emitted, int spectator) {
    for (int number = 0; number < dipolar_plan_dipole_count(plan); number++) {
        const dipolar_dipole *d = dipolar_plan_dipole(plan, number);
        if (d->emitter == emitter && d->emitted == emitted && d->spectator == spectator)
            return d;
    }
    FAIL_TEST("no dipole %d %d %d", emitter, emitted, spectator);
}

static void dipoles_follow_the_conventions(void **state) {
    dipolar_plan *plan = plan_of("U 21>g t g -6 u", *state);
    assert_string_equal(dipolar_plan_process(plan)->name, "u g > g t g t~ u");

    const dipolar_dipole *gluon_first = find(plan, 3, 2, 5);
    assert_int_equal(gluon_first->splitting, DIPOLAR_QUARK_TO_GLUON_QUARK);
    assert_string_equal(gluon_first->born->name, "u g > t g t~ u");
    assert_int_equal(gluon_first->born_emitter, 2);
    assert_int_equal(gluon_first->born_spectator, 4);
    assert_close(gluon_first->casimir, 4.0 / 3, 0);
    assert_close(gluon_first->symmetry, 0.5, 0);

    assert_int_equal(find(plan, 2, 4, 0)->splitting, DIPOLAR_GLUON_TO_GLUONS);
    assert_string_equal(find(plan, 0, 6, 1)->born->name, "g g > g t g t~");
    assert_close(find(plan, 0, 6, 1)->casimir, 3, 0);
    assert_close(find(plan, 0, 6, 1)->symmetry, 1, 0);
    assert_string_equal(find(plan, 1, 6, 3)->born->name, "u u~ > g t g t~");
    assert_null(dipolar_plan_dipole(plan, dipolar_plan_dipole_count(plan)));
    assert_null(dipolar_plan_dipole(plan, -1));
    dipolar_plan_destroy(plan);
}

static void bad_processes_name_their_fault(void **state) {
    static const char *const CASES[][2] = {
        {"g g > t t~ gluon", "leg 4 of 'g g > t t~ gluon': unknown particle 'gluon'"},
        {"g g > t t~ 21x", "unknown particle '21x'"},
        {"g g > t t~ 0", "unknown particle '0'"},
        {"g g > t t~ 99999999999999999999", "unknown particle"},
        {"g g > t t~ 2212", "leg 4 of 'g g > t t~ 2212': unknown particle 2212"},
        {"g g > t t~ n1", "n1 has no default mass"},
        {"p p > t t~", "several partons"},
        {"g g t t~", "needs one '>'"},
        {"e+ e- > h > u u~", "needs one '>'"},
        {"> t t~ g", "one or two incoming"},
        {"g g g > t t~", "one or two incoming"},
        {"g g >", "at least three legs"},
        {"g b > t w- g", "leg 1 of 'g b > t w- g': the incoming parton b is massive"},
        {"g g > t t g", "does not conserve colour"},
        {"u g > t t~ g", "does not conserve colour"},
        {"e+ e- > z g", "does not conserve colour"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        dipolar_plan *plan = NULL;
        assert_fails(dipolar_plan_parse(CASES[n][0], *state, &plan, &error), DIPOLAR_ERROR_PROCESS,
                     CASES[n][1]);
        assert_null(plan);
    }
    dipolar_plan *plan = NULL;
    const int codes[] = {21, 21, INT_MIN};
    assert_fails(dipolar_plan_create(3, 2, codes, NULL, &plan, &error), DIPOLAR_ERROR_PROCESS, "leg 2");
    assert_fails(dipolar_plan_parse(NULL, NULL, &plan, &error), DIPOLAR_ERROR_ARGUMENT, "process is NULL");
    assert_int_equal(dipolar_plan_parse("nonsense", NULL, &plan, NULL), DIPOLAR_ERROR_PROCESS);

    assert_succeeds(dipolar_options_set_amplitudes(*state, DIPOLAR_AMPLITUDES_CLOSED, &error));
    assert_fails(dipolar_plan_parse("g g > t t~ h g", *state, &plan, &error), DIPOLAR_ERROR_UNAVAILABLE,
                 "no closed form for 'g g > t t~ h'");
}

static void a_mass_declares_a_colourless_particle(void **state) {
    assert_succeeds(dipolar_options_set_mass(*state, -9000001, 750, &error));
    dipolar_plan *plan = plan_of("g g > 9000001 g", *state);
    assert_succeeds(dipolar_options_set_mass(*state, 9000001, 1, &error));
    assert_close(dipolar_plan_process(plan)->masses[2], 750, 0);
    assert_close(dipolar_options_mass(dipolar_plan_options(plan), 9000001), 750, 0);
    assert_int_equal(dipolar_plan_dipole_count(plan), 2);
    dipolar_plan_destroy(plan);
}

static void bad_settings_change_nothing(void **state) {
    const dipolar_status refused = DIPOLAR_ERROR_ARGUMENT;
    assert_fails(dipolar_options_set(*state, DIPOLAR_ALPHA_S, NAN, &error), refused, "alpha_s is");
    assert_fails(dipolar_options_set(*state, DIPOLAR_ALPHA_CUT_IF, 0, &error), refused, "IF alpha cut");
    assert_fails(dipolar_options_set(*state, DIPOLAR_ALPHA_CUT_FF, 1.5, &error), refused, "at most 1");
    assert_fails(dipolar_options_set(*state, DIPOLAR_NF, 4.5, &error), refused, "whole number");
    assert_fails(dipolar_options_set_mass(*state, 6, -1, &error), refused, "mass of t");
    assert_fails(dipolar_options_set_mass(*state, 21, 0.75, &error), refused, "gluon is massless");
    assert_fails(dipolar_options_set_mass(*state, 1000021, 0, &error), refused, "go cannot be massless");
    assert_fails(dipolar_options_split_heavy(*state, 11, &error), refused, "e- is not one");
    assert_close(dipolar_options_get(*state, DIPOLAR_ALPHA_S), 0.118, 0);
    assert_close(dipolar_options_mass(*state, -6), 173, 0);
}

static void derived_settings_follow_the_masses(void **state) {
    assert_close(dipolar_options_get(NULL, DIPOLAR_NF), 4, 0);
    assert_succeeds(dipolar_options_set_mass(*state, 5, 0, &error));
    assert_close(dipolar_options_get(*state, DIPOLAR_NF), 5, 0);
    assert_succeeds(dipolar_options_set(*state, DIPOLAR_NF, 3, &error));
    assert_close(dipolar_options_get(*state, DIPOLAR_NF), 3, 0);
    assert_succeeds(dipolar_options_set(*state, DIPOLAR_MW, 80, &error));
    assert_close(dipolar_options_mass(*state, -24), 80, 0);
}

#define WITH_OPTIONS(test) cmocka_unit_test_setup_teardown(test, create_options, destroy_options)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_OPTIONS(counts_follow_flavour),
        WITH_OPTIONS(heavy_pairs_split_on_request),
        WITH_OPTIONS(vanishing_borns_are_left_out),
        WITH_OPTIONS(the_largest_process_is_planned),
        WITH_OPTIONS(dipoles_follow_the_conventions),
        WITH_OPTIONS(bad_processes_name_their_fault),
        WITH_OPTIONS(a_mass_declares_a_colourless_particle),
        WITH_OPTIONS(bad_settings_change_nothing),
        WITH_OPTIONS(derived_settings_follow_the_masses),
    };
    return RUN_TESTS(tests);
}
