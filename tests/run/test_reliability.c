/* What a run does about errors that rest on a few points, and about points outside the PDF's grid. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/run/support.h"

/* 1, and `height` more on thin stripes that take up `share` of the phase space and that no grid can follow.
 */
typedef struct stripes {
    double share, height;
} stripes;

static int striped_amplitude(void *user, const dipolar_points *at, double *squared) {
    const stripes *own = user;
    for (int64_t event = 0; event < at->count; event++) {
        const double *last = at->momenta + 4 * ((event + 1) * at->legs - 1);
        squared[event] = 1 + (fmod(1e6 * last[0], 1) < own->share ? own->height : 0);
    }
    return 0;
}

static int no_born(void *user, const dipolar_born_request *request) {
    (void)user;
    memset(request->colour, 0, (size_t)request->points->count * sizeof(double));
    return 0;
}

static card striped(stripes *pattern, int64_t events) {
    card made = new_card("e+ e- > mu+ mu- a", 100, events);
    const dipolar_provider provider = {
        .size = sizeof provider, .user = pattern, .born = no_born, .real = striped_amplitude};
    assert_succeeds(dipolar_options_set_provider(made.options, &provider, &error));
    made.settings.parts = PART(BORN);
    return made;
}

/* The volume of three massless particles is s / (256 pi^3), and the flux 1 / (2 s). */
static dipolar_estimate exact_total(stripes pattern) {
    return exactly(PB_GEV2 / (512 * pow(PI_VALUE, 3)) * (1 + pattern.share * pattern.height));
}

static void a_few_large_weights_bring_a_warning(void **engine) {
    enum { EVENTS = 20000 };
    static const double EXPECTED_WEIGHTS[] = {0, 3, 300};
    for (size_t n = 0; n < COUNT_OF(EXPECTED_WEIGHTS); n++) {
        stripes pattern = {EXPECTED_WEIGHTS[n] / EVENTS, 1000};
        card run_card = striped(&pattern, EVENTS);
        dipolar_run *run = finish_run(*engine, &run_card);
        assert_int_equal(note_with(run, "the error of the Born cannot be trusted") != NULL, n == 1);
        dipolar_run_destroy(run);
        free_card(&run_card);
    }
}

/* The first few thousand points reach this precision, with about three of the large weights. */
static void a_run_goes_on_while_a_few_weights_dominate(void **engine) {
    stripes pattern = {1.5e-3, 100};
    card run_card = striped(&pattern, 0);
    run_card.settings.precision = 0.2;
    for (run_card.settings.seed = 1; run_card.settings.seed <= 5; run_card.settings.seed++) {
        dipolar_run *run = finish_run(*engine, &run_card);
        const dipolar_run_results *result = dipolar_run_result(run);
        assert_true((double)result->points[DIPOLAR_PART_SUM] * pattern.share > 10);
        assert_int_equal(result->note_count, 0);
        assert_agrees(result->totals[DIPOLAR_PART_SUM][0], exact_total(pattern),
                      0.05 * exact_total(pattern).value);
        dipolar_run_destroy(run);
    }
    free_card(&run_card);
}

static void too_few_events_bring_a_warning(void **engine) {
    card run_card = new_card("e+ e- > t t~", 500, 20);
    dipolar_run *run = finish_run(*engine, &run_card);
    assert_non_null(note_with(run, "fewer than 10 points that pass the cuts"));
    dipolar_run_destroy(run);
    free_card(&run_card);
}

/* This cut is a thin surface that lies askew to all variables. */
static void an_integral_with_few_accepted_points_is_sampled_on_or_fails(void **engine) {
    card run_card = new_card("p p > t t~", 2000, 4000);
    run_card.settings.parts = PART(BORN);
    run_card.settings.initial_states = DIPOLAR_INITIAL_GG;
    add_cut(&run_card, "e(t)", 300, 300.003);
    dipolar_run *run = start_run(*engine, &run_card);
    assert_fails(dipolar_run_step(run, INFINITY, &error), DIPOLAR_ERROR_PROCESS, "too few for an estimate");
    dipolar_run_destroy(run);
    free_card(&run_card);

    dipolar_estimate densities[2];
    for (int n = 0; n < 2; n++) {
        const double half = n ? 0.02 : 1;
        card precise = new_card("p p > t t~", 2000, 0);
        precise.settings.parts = PART(BORN);
        precise.settings.initial_states = DIPOLAR_INITIAL_GG;
        precise.settings.precision = n ? 1 : 0.03;
        add_cut(&precise, "e(t)", 300 - half, 300 + half);
        const dipolar_estimate total = run_total(*engine, &precise);
        densities[n] = (dipolar_estimate){total.value / half, total.error / half};
        free_card(&precise);
    }
    assert_agrees(densities[1], densities[0], 0.2 * densities[0].value);
}

typedef struct census {
    double all, small_x, low_scale, low_varied_scale;
} census;

/* The toy grid starts at x = 1e-6 and at 0.01 GeV. */
static int count_outside(void *user, const dipolar_event_group *group) {
    census *counts = user;
    const dipolar_subevent *event = group->events[0];
    counts->all++;
    counts->small_x += fmin(event->fractions[0], event->fractions[1]) < 1e-6;
    counts->low_scale += event->mu_f < 0.01;
    counts->low_varied_scale += event->mu_f < 0.02;
    return 0;
}

static double number_after(const char *text, const char *words) {
    assert_non_null(text);
    assert_non_null(strstr(text, words));
    return strtod(strstr(text, words) + strlen(words), NULL);
}

static void the_share_of_points_outside_the_grid_is_noted(void **engine) {
    census counts = {0};
    card run_card = new_card("p p > e+ e-", 1e4, 5000);
    run_card.settings.parts = PART(BORN);
    run_card.settings.vary_scales = 1;
    run_card.settings.analyse = count_outside;
    run_card.settings.user = &counts;
    set_scales(&run_card, "10", "m(e+ e-)/200");
    add_cut(&run_card, "m(e+ e-)", 1.5, INFINITY);
    dipolar_run *run = finish_run(*engine, &run_card);
    assert_true(counts.small_x > 0 && counts.low_scale > 0 && counts.low_varied_scale < counts.all);
    assert_close(number_after(note_with(run, "have an x outside"), ""), 100 * counts.small_x / counts.all,
                 5e-3);
    const char *scales = note_with(run, "mu_f = m(e+ e-)/200 lies outside");
    assert_close(number_after(scales, "GeV for "), 100 * counts.low_scale / counts.all, 5e-3);
    assert_close(number_after(scales, "points, and "), 100 * counts.low_varied_scale / counts.all, 5e-3);
    dipolar_run_destroy(run);

    add_cut(&run_card, "m(e+ e-)", 20, INFINITY);
    run = finish_run(*engine, &run_card);
    assert_null(note_with(run, "outside"));
    dipolar_run_destroy(run);
    free_card(&run_card);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_large_weights_bring_a_warning),
        cmocka_unit_test(a_run_goes_on_while_a_few_weights_dominate),
        cmocka_unit_test(too_few_events_bring_a_warning),
        cmocka_unit_test(an_integral_with_few_accepted_points_is_sampled_on_or_fails),
        cmocka_unit_test(the_share_of_points_outside_the_grid_is_noted),
    };
    return RUN_WITH_ENGINE(tests);
}
