/* Specialised kernels give the bits of the general ones, which the other tests hold against the reference. */
#include "tests/core/mixed_events.h"
#include "tests/operators/support.h"
#include "tests/run/support.h"

enum { EVENTS = 100 };

static dipolar_engine *engine_that(dipolar_specialise specialise) {
    dipolar_engine_settings settings = test_settings();
    settings.specialise = specialise;
    return engine_of(&settings);
}

static void finish_with(dipolar_engine *specialising, int kernels) {
    assert_int_equal(dipolar_engine_describe(specialising)->specialised, kernels);
    assert_null(dipolar_engine_describe(specialising)->note);
    dipolar_engine_destroy(specialising);
}

/* Some of these events are repaired, some rescued and some refused. */
static void every_output_of_a_plan(void **general) {
    dipolar_engine *specialising = engine_that(DIPOLAR_SPECIALISE_ALWAYS);
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    double *momenta = mixed_events(EVENTS);
    dipolar_batch expected = evaluate_events(*general, plan, momenta, EVENTS);
    for (int call = 0; call < 2; call++) {
        dipolar_batch found = evaluate_events(specialising, plan, momenta, EVENTS);
        assert_same_outputs(plan, &found, &expected);
        assert_memory_equal(found.totals, expected.totals, sizeof *found.totals);
        free_outputs(&found);
    }
    free_outputs(&expected);
    free(momenta);
    dipolar_plan_destroy(plan);
    finish_with(specialising, 1);
}

/* A decay with squarks, the recursion, and a plan that is too long to unroll. */
static void generated_events_of_other_plans(void **general) {
    const char *const processes[] = {"z > t1 t1~ g", "e+ ve > u d~ g", "g g > g g g g g g"};
    dipolar_engine *specialising = engine_that(DIPOLAR_SPECIALISE_ALWAYS);
    dipolar_options *options = options_of(&(setup){.cut = {0.5}});
    assert_succeeds(dipolar_options_set_mass(options, 1000006, 30, &error));
    for (size_t n = 0; n < COUNT_OF(processes); n++) {
        dipolar_plan *plan = plan_of(processes[n], options);
        dipolar_batch expected = evaluate_generated(*general, plan, 1000, 3, EVENTS),
                      found = evaluate_generated(specialising, plan, 1000, 3, EVENTS);
        assert_same_outputs(plan, &found, &expected);
        free_outputs(&found);
        free_outputs(&expected);
        dipolar_plan_destroy(plan);
    }
    dipolar_options_destroy(options);
    finish_with(specialising, COUNT_OF(processes));
}

static void operators_and_loops(void **general) {
    dipolar_engine *specialising = engine_that(DIPOLAR_SPECIALISE_ALWAYS);
    sample points[2];
    for (int n = 0; n < 2; n++) {
        points[n] = make_sample(
            operators_of("u u~ > t t~", &(setup){.heavy = {5}, .cut = {1, 1, 0.779, 0.34}}), EVENTS);
        generate(&points[n], 500);
        want(&points[n], "born i one_loop k weights");
        evaluate(n ? specialising : *general, &points[n]);
    }
    assert_same_samples(&points[1], &points[0]);
    free_sample(&points[0]);
    free_sample(&points[1]);
    finish_with(specialising, 1);
}

/* With densities, jets, dynamic scales and smearing. */
static void the_stages_of_a_run(void **general) {
    dipolar_engine *specialising = engine_that(DIPOLAR_SPECIALISE_ALWAYS);
    card run_card = new_card("p p > e+ e-", 2000, 2000);
    run_card.settings.parts = PART(REAL);
    run_card.settings.initial_states = DIPOLAR_INITIAL_QQ;
    run_card.settings.vary_scales = 1;
    run_card.settings.smearing = 0.2;
    set_scales(&run_card, "m(e+ e-)", "ht");
    set_jets(&run_card,
             (dipolar_jet_settings){.algorithm = DIPOLAR_JETS_ANTI_KT, .radius = 0.4, .pt_min = 20});
    add_cut(&run_card, "m(e+ e-)", 60, 120);
    add_histogram(&run_card, "pt(j1)", 4, 20, 100);
    dipolar_run *expected = finish_run(*general, &run_card), *found = finish_run(specialising, &run_card);
    size_t bytes = 0;
    const void *state = dipolar_run_state(found, &bytes);
    assert_memory_equal(state, dipolar_run_state(expected, NULL), bytes);
    assert_true(dipolar_run_result(found)->histograms[0]->parts[DIPOLAR_PART_REAL][1].value > 0);
    const int integrals = dipolar_run_result(found)->integral_count;
    dipolar_run_destroy(found);
    dipolar_run_destroy(expected);
    free_card(&run_card);
    finish_with(specialising, 2 * integrals);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_output_of_a_plan),
        cmocka_unit_test(generated_events_of_other_plans),
        cmocka_unit_test(operators_and_loops),
        cmocka_unit_test(the_stages_of_a_run),
    };
    return RUN_WITH_ENGINE(tests);
}
